"""The one picture of every story: agents, their links to bundles, the bundles, and the charity.

A scene names whom and what it is about. Those come forward with their numbers, and the rest recedes
where it stands. Agents are left of `FOLD` and bundles right of it, so that a phone can stack them.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain

from fairnb.drawing.colours import ACCENT, ALERT, GREY, INK, colour_of, tint
from fairnb.drawing.lettering import drawable, fitting
from fairnb.drawing.sheet import WIDTH, Look, Picture, Sheet
from fairnb.drawing.tiles import GAP, brief, describe, gauge, link, share, tray
from fairnb.exact import Number, show
from fairnb.model import Allocation, Instance
from fairnb.paper.state import State
from fairnb.stories.story import Frame

ROWS, TILES = 6, 6  # most agents shown; most items shown in a tray, if there are over 12 in all
TOP, PITCH = 0.52, 0.68  # the middle of the first row, and the distance between rows, in inches
MARGIN, COLUMNS, CARD, NODE, FOLD, GAUGE = 0.1, 1.04, 2.46, 3.9, 4.06, 7.08  # from the left
TALLEST = 0.42  # the height of the tallest column
HALF = Fraction(1, 2)
TAKEN = "Each took the outlined items from the bundle that she points to."

# From an agent and a bundle to a kind of `tiles.link`, or to "new": an edge that comes late.
Links = Mapping[tuple[int, int], str]
_STRENGTH = {"edge": 0, "new": 0, "envy": 0, "match": 1}  # the other kinds have 2


@dataclass(frozen=True)
class Tableau:
    """One scene. Agents, bundles and items are positions."""

    title: str
    sentence: str
    now: Allocation
    before: Allocation | None = None  # if given, what has changed since then is picked out
    stage: str = ""  # the tab that it is under
    sign: str = ""  # how to read what is new in it
    overview: bool = False  # nothing recedes, and every item shows its value to its holder
    links: Links = field(default_factory=dict)  # all but the strongest recede
    glances: Mapping[int, Sequence[int]] = field(default_factory=dict)  # who is valuing which items
    loans: Mapping[int, int] = field(default_factory=dict)  # pool items, and who tries each on
    marked: Collection[int] = ()  # items to pick out although they have not moved
    bundles: Collection[int] = ()  # bundles to bring forward for no other reason
    remarks: Mapping[int, str] = field(default_factory=dict)  # words under an agent's name
    asides: Mapping[int, str] = field(default_factory=dict)  # words over a bundle
    notes: Mapping[int, str] = field(default_factory=dict)  # words under a gauge
    corner: Mapping[str, bool] = field(default_factory=dict)  # last lines, and whether each is lit
    state: State | None = None  # if given, each agent's card has her columns and her bar
    columns: Mapping[int, Collection[int]] = field(default_factory=dict)  # those to be read
    start: Allocation | None = None  # what the gauges measure against
    floor: Fraction | None = None  # if given, the bundles are on the shelf, and promised this share
    full: Sequence[Number] = ()  # for each agent, a value that her gauge must have room for
    cast: Sequence[int] = range(ROWS)  # the rows
    pile: Sequence[int] = ()  # donated items in the order of their coming, so that none moves
    charity: str = "charity"
    unseen: str = ""  # what the alt text adds

    @cached_property
    def givers(self) -> dict[int, int]:
        """Who had each item before."""
        return holders(self.before or self.now)

    @property
    def changed(self) -> list[int]:
        """The agents whose bundles are not as they were before."""
        then = (self.before or self.now).held
        return [i for i, bundle in enumerate(self.now.held) if bundle != then[i]]

    @property
    def strength(self) -> int:
        """How strong the strongest link is."""
        return max((_STRENGTH.get(kind, 2) for kind in self.links.values()), default=0)

    def about(self) -> tuple[list[int], list[int]]:
        """Return the agents and the bundles that the scene is about."""
        least = max(self.strength, 1)
        bold = [pair for pair, kind in self.links.items() if _STRENGTH.get(kind, 2) >= least]
        both = [*self.changed, *self.loans.values()]
        eyed, holder = chain(self.marked, *self.glances.values()), holders(self.now)
        return (
            [*self.glances, *(i for i, _ in bold), *both, *self.remarks, *self.columns],
            [
                *(holder[g] for g in eyed if g in holder),
                *(j for _, j in bold),
                *both,
                *self.bundles,
            ],
        )

    def frame(self) -> Frame:
        """Draw the scene, to go with its words."""
        return Frame(draw(self), self.sentence, self.title, self.stage, self.sign)


def frames(scenes: Sequence[Tableau], lead: Sequence[int] = ()) -> list[Frame]:
    """Draw scenes on one scale, with the agents of `lead` on top, and each scene's own in sight."""
    totals = [sum(row) or 1 for row in scenes[0].now.instance.rows]  # so that units do not matter
    most = max(
        Fraction(own(scene.now, i), total) for scene in scenes for i, total in enumerate(totals)
    )
    full = [most * total for total in totals]
    film, order = [], list(dict.fromkeys([*lead, *range(len(full))]))
    cast = order
    for scene in scenes:
        cast = sorted(list(dict.fromkeys(chain(*scene.about(), cast)))[:ROWS], key=order.index)
        film.append(
            replace(scene, start=scene.start or scenes[0].now, full=full, cast=cast).frame()
        )
    return film


def own(allocation: Allocation, i: int) -> Number:
    """Return what agent i's bundle is worth to her."""
    return allocation.utilities[allocation.instance.agents[i]]


def score(*allocations: Allocation) -> dict[str, bool]:
    """Return a corner with the Nash product, or with how it changes."""
    return {f"Nash product {' → '.join(show(x.nash_product, digits=9) for x in allocations)}": True}


def holders(allocation: Allocation) -> dict[int, int]:
    """Return who has each item that is not in the pool."""
    return {g: i for i, bundle in enumerate(allocation.held) for g in bundle}


def draw(scene: Tableau) -> Picture:
    """Draw a scene without its sentence, which is in the alt text."""
    n, (whom, what) = len(scene.now.held), scene.about()
    ys = {i: TOP + PITCH * row for row, i in enumerate(scene.cast[:n])}
    bottom, front = TOP + PITCH * len(ys), ys if scene.overview else what
    sheet = Sheet(bottom + 0.48, fold=FOLD - 0.03)
    for i, y in ys.items():
        read = scene.overview or i in scene.notes or i in scene.changed
        with sheet.receding(not (read or i in whom)):
            _card(sheet, scene, i, y)
        if scene.state:
            _outlook(sheet, scene, scene.state, i, ys)
        else:
            read = read or i in scene.glances
        with sheet.receding(not read), sheet.part(f"gauge {i}", late=not scene.floor):
            _gauge(sheet, scene, i, y, read)
        with sheet.receding(i not in front):
            _bundle(sheet, scene, i, y)
    _charity(sheet, scene, bottom)
    strongest = scene.strength
    for (i, j), kind in scene.links.items():
        if i in ys and j in ys:
            with sheet.receding(j not in front or _STRENGTH.get(kind, 2) < strongest):
                _link(sheet, kind, i, j, ys)
    _corner(sheet, scene.corner, bottom)
    if len(ys) < n:
        sheet.text(WIDTH - MARGIN, 0.07, f"{len(ys)} of {n:,} people", 8, ha="right", color=GREY)
    told = scene.title and f"{scene.title}.", scene.sentence, describe(scene.now), scene.unseen
    return sheet.picture(" ".join(filter(None, told)))


def _card(sheet: Sheet, scene: Tableau, i: int, y: float) -> None:
    colour, name = colour_of(i), sheet.label(scene.now.instance.agents, i)
    remark, x = scene.remarks.get(i, ""), (MARGIN + COLUMNS) / 2 - 0.02
    with sheet.part(f"agent {i}"):
        sheet.box(MARGIN, y - 0.3, CARD - MARGIN, 0.6, 0.08, ec=colour, lw=1.4)
        sheet.box(MARGIN, y - 0.3, 0.9, 0.6, 0.08, fc=tint(colour), ec=colour, lw=1.4)
        sheet.text(x, y - 0.08 * bool(remark), name, 10, weight="bold", room=0.82)
        sheet.text(x, y + 0.12, remark, 8.5, color=ALERT, room=0.8)


def _token(sheet: Sheet, instance: Instance, j: int, x: float, y: float, r: float) -> None:
    """Draw the disc that stands for bundle j: its owner's initial, or else her number."""
    initials = [str(name)[:1] for name in instance.agents]
    distinct = len(set(initials)) == len(initials) and drawable("".join(initials))
    numbered = isinstance(instance.agents[j], int) and len(str(instance.agents[j])) <= 3
    sign = str(instance.agents[j] if numbered else j + 1)
    colour = colour_of(j)
    with sheet.part(f"token {j} {r}"):
        sheet.box(x - r, y - r, 2 * r, 2 * r, r, fc=tint(colour, 0.3), ec=colour, zorder=4)
        sheet.text(x, y, initials[j] if distinct else sign, 76 * r, weight="bold")


def _outlook(sheet: Sheet, scene: Tableau, state: State, i: int, ys: Mapping[int, float]) -> None:
    """Draw a column for what each bundle is worth to agent i, and her bar across them."""
    instance, bar, ground = state.instance, state.bar(i), ys[i] + 0.26
    # The scale is the start's, so that columns and bars can be seen to fall.
    scale = max(instance.worth(i, bundle) for bundle in state.start.held)
    pitch, lift, end = 0.96 / len(ys), TALLEST * share(bar, scale), COLUMNS + 0.98
    with sheet.receding(not scene.columns):
        _token(sheet, instance, i, COLUMNS + pitch * (list(ys).index(i) + 0.5), 0.11, 0.08)
    with sheet.receding(i not in scene.columns):
        for place, j in enumerate(ys):
            x, worth = COLUMNS + pitch * (place + 0.5), instance.worth(i, state.bundles[j])
            height, colour = TALLEST * share(worth, scale), colour_of(j)
            look: Look = {"fc": tint(colour, 0.6 if worth >= bar else 0.1)}
            look |= {"ec": INK, "lw": 1.1} if i == j else {"ec": tint(colour, 0.6), "lw": 0.7}
            size = fitting(brief(worth), 0.9 * pitch, 8)
            with sheet.part(f"column {i} {j}"):
                sheet.box(x - 0.45 * pitch, ground - height, 0.9 * pitch, height, **look)
                if j in scene.columns.get(i, ()) and size >= 6:  # Smaller could not be read.
                    sheet.text(x, ground - _clear_of(height, lift) - 0.07, brief(worth), size)
        with sheet.part(f"bar {i}"):
            sheet.line((COLUMNS - 0.02, ground - lift), (end, ground - lift), lw=2, zorder=4)
            if i in scene.columns:
                words = f"bar {brief(bar)}" if len(brief(bar)) <= 2 else brief(bar)
                sheet.text(end + 0.21, ground - max(lift, 0.05), words, 8, weight="bold", room=0.39)


def _clear_of(*levels: float) -> float:
    """Return the lowest height at which no line at these levels strikes through a number."""
    foot = 0.0
    for level in sorted(levels):
        if level < foot + 0.135:
            foot = level
    return foot


def _gauge(sheet: Sheet, scene: Tableau, i: int, y: float, read: bool) -> None:
    """Show agent i's own value on a track as long as her first: in her card, if that is free."""
    x, length = (GAUGE, WIDTH - MARGIN - GAUGE) if scene.state else (COLUMNS + 0.08, 1.2)
    value, first = own(scene.now, i), own(scene.start or scene.now, i)
    full, tick = max(value, first, *scene.full[i : i + 1]), first * (scene.floor or 0)
    gauge(sheet, i, x, y + 0.02, *(length * share(part, full) for part in (first, value, tick)))
    if not read:
        return
    was = first if scene.floor else own(scene.before or scene.now, i)
    words = brief(value) if value == was else f"{brief(was)} → {brief(value)}"
    note, colour = scene.notes.get(i, ""), ACCENT
    if scene.floor:
        name = "half" if scene.floor == HALF else "floor"
        note, colour = (f"below {name}", ALERT) if value < tick else (name, GREY)
        if value <= first:
            words = f"{brief(value)} of {brief(first)}"
    sheet.text(x, y - 0.175, words, ha="left", weight="bold", room=length)
    middle = x + max(length * share(tick, full), 0.04 * len(note))
    sheet.text(min(middle, x + length - 0.04 * len(note)), y + 0.2, note, 8.5, color=colour)


def _bundle(sheet: Sheet, scene: Tableau, j: int, y: float) -> None:
    """Draw bundle j. On the shelf, what it has lost leaves a gap."""
    now, start, instance = scene.now, scene.start or scene.now, scene.now.instance
    items = [*now.held[j], *(g for g in scene.loans if scene.loans[g] == j)]
    first, pool = set(start.held[j]), set(start.pool)
    lost = first.difference(items) if scene.floor and first.issuperset(items) else set()
    tiles = {g: _look(scene, g, j) for g in items}
    if len(first) <= 4:
        tiles |= dict.fromkeys(lost.intersection(now.pool), GAP)
    # Newcomers go to the end, and those from the pool last, so that bundles keep their shape.
    order = sorted(tiles, key=lambda g: (g not in first, g in pool, g))
    title = f"{sheet.label(instance.agents, j)}'s{' · touched' * bool(lost and scene.title)}"
    _token(sheet, instance, j, NODE, y + 0.04, 0.11)
    _tray(sheet, scene, j, y, {g: tiles[g] for g in order}, title, "--" if lost else "-")


def _charity(sheet: Sheet, scene: Tableau, y: float) -> None:
    came = {g: when for when, g in enumerate(scene.pile)}
    items = sorted(set(scene.now.pool).difference(scene.loans), key=lambda g: (came.get(g, -1), g))
    tiles = {g: _look(scene, g, None) for g in items}
    with sheet.receding(not (scene.overview or any(tiles.values()))):
        _tray(sheet, scene, None, y, tiles, scene.charity)


def _tray(
    sheet: Sheet,
    scene: Tableau,
    j: int | None,
    y: float,
    tiles: dict[int, Look],
    title: str,
    ls: str = "-",
) -> None:
    """Draw a tray. Of a long one, first show the items that the scene is about."""
    instance, aside = scene.now.instance, "" if j is None else scene.asides.get(j, "")
    right = GAUGE - 0.12 if scene.state and j is not None else WIDTH - MARGIN
    for viewer, eyed in scene.glances.items():
        here = [g for g in eyed if tiles.get(g, GAP) is not GAP]
        if here and not (scene.state and j is None):
            name = sheet.label(instance.agents, viewer)
            whole = len(here) == sum(look is not GAP for look in tiles.values())
            worth = f"{brief(instance.worth(viewer, here))} to {name}"
            aside = aside or f"{'worth' if whole else 'the shaded part:'} {worth}"
    if len(instance.items) > 2 * TILES and len(tiles) > TILES:
        shown = sorted(tiles, key=lambda g: (not tiles[g].get("zorder"), not tiles[g]))[:TILES]
        title += f" · {TILES} of {len(tiles):,}"
        tiles = {g: look for g, look in tiles.items() if g in shown}
    tray(sheet, instance, j, (FOLD, y - 0.2, right - FOLD, 0.48), tiles, title, ls)
    room = right - FOLD - 0.07 * len(title) - 0.1
    sheet.text(
        right - 0.03, y - 0.29, aside, 8.5, ha="right", color=ACCENT, weight="bold", room=room
    )


def _look(scene: Tableau, g: int, holder: int | None) -> Look:
    """Return how to draw an item. It has a value only if the scene gives a reason to read one."""
    rows, look = scene.now.instance.rows, Look()
    giver = scene.givers.get(g) if scene.before else holder
    if holder is not None and (scene.overview or giver != holder):
        look["value"] = brief(rows[holder][g])
    for viewer, eyed in scene.glances.items():
        if g in eyed:
            colour = colour_of(viewer)
            look = {"value": brief(rows[viewer][g]), "fc": tint(colour, 0.3), "ec": colour}
    if giver != holder or g in scene.marked or g in scene.loans:
        look |= {"ec": ACCENT, "lw": 2.2, "ls": "--" if g in scene.loans else "-", "zorder": 8}
    return look


def _link(sheet: Sheet, kind: str, i: int, j: int, ys: Mapping[int, float]) -> None:
    lean = 0.09 * ((ys[j] > ys[i]) - (ys[j] < ys[i]))  # so that no two ends coincide
    # A line never turns into an arrow, so they are different parts.
    name = "edge" if kind in ("edge", "new", "match", "own") else "arrow"
    with sheet.part(f"{name} {i} {j}", late=kind in ("new", "envy")):
        link(
            sheet,
            kind.replace("new", "edge"),
            i,
            (CARD, ys[i] + 0.04 + lean),
            (NODE - 0.1, ys[j] + 0.04 - lean / 1.5),
        )


def _corner(sheet: Sheet, lines: Mapping[str, bool], y: float) -> None:
    for row, (words, lit) in enumerate(lines.items()):
        middle = y + 0.07 + 0.152 * (row - (len(lines) - 1) / 2)
        if lit:
            with sheet.part("lit line"):
                sheet.box(MARGIN, middle - 0.08, 3.6, 0.16, 0.04, fc=tint(ACCENT, 0.1))
        with sheet.part(f"line {words}"):
            colour = ACCENT if lit else tint(GREY, 0.8)
            sheet.text(MARGIN + 0.06, middle, words, 8.5, ha="left", color=colour, room=3.5)
