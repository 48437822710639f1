"""The picture that three stories share: people, their bundles and the pool, with items that travel.

An item shows its value to whoever holds it, and so is valued afresh when it changes hands.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, permutations

from fairnb.drawing import colours
from fairnb.drawing.colours import ACCENT, FAINT, GREY, tint
from fairnb.drawing.sheet import WIDTH, Look, Picture, Sheet
from fairnb.drawing.tiles import badge, brief, chip, describe, share
from fairnb.exact import Number, geometric_mean, show
from fairnb.markup import series
from fairnb.model import Allocation, Instance
from fairnb.paper.narration import who
from fairnb.stories.story import Frame

ROWS, CHIPS = 6, 5  # most agents shown; most items shown in a bundle or the pool
TOP, PITCH = 0.74, 0.63  # the first row's centre and the distance between rows, in inches
BADGE, GAUGE, TRAY = 1.4, 2.1, 3.7  # the centre of the names; where gauges and bundles begin
GAUGE_LENGTH, SLOT = 1.4, 0.82


@dataclass(frozen=True)
class Tableau:
    """One scene. Agents and items are positions."""

    title: str
    sentence: str
    now: Allocation
    before: Allocation | None = None  # if given, what has changed since then is picked out
    glances: Mapping[int, Sequence[int]] = field(default_factory=dict)  # who is eyeing which items
    arrows: Sequence[tuple[int, int]] = ()  # who wants whose bundle, in bold
    loans: Mapping[int, int] = field(default_factory=dict)  # pool items, and who tries each on
    marked: frozenset[int] = frozenset()  # items to pick out although they have not moved
    notes: Mapping[int, str] = field(default_factory=dict)  # a word beside an agent's value
    midway: bool = False  # a move is half done, so there is no point in scoring it


def frames(
    scenes: Sequence[Tableau], *, envy: bool = False, lead: Sequence[int] = ()
) -> list[Frame]:
    """Draw scenes on one scale, with the agents of `lead` on top, and on request all envy."""
    values = (scene.now.utilities.values() for scene in scenes)
    full = [max(each) for each in zip(*values, strict=True)]
    order = list(dict.fromkeys([*lead, *range(len(full))]))
    stage = _Stage(scenes[0].now, full, envy)
    film, cast = [], order
    for scene in scenes:
        cast = sorted(_cast(scene, cast), key=order.index)
        film.append(Frame(_draw(stage, scene, cast), scene.sentence, scene.title))
    return film


def own(allocation: Allocation, i: int) -> Number:
    """Return what agent i's bundle is worth to her."""
    return allocation.utilities[allocation.instance.agents[i]]


def welfare(allocation: Allocation) -> str:
    """Write the Nash welfare, however large it is."""
    return show(geometric_mean(list(allocation.utilities.values())))


def holders(allocation: Allocation) -> dict[int, int]:
    """Return who has each item that is not in the pool."""
    return {g: i for i, bundle in enumerate(allocation.held) for g in bundle}


@dataclass(frozen=True)
class _Stage:
    """What stays the same through a story."""

    start: Allocation
    full: Sequence[Number]  # for each agent, the value that fills her gauge
    envy: bool


def _draw(stage: _Stage, scene: Tableau, cast: Sequence[int]) -> Picture:
    instance = scene.now.instance
    ys = {i: TOP + PITCH * row for row, i in enumerate(cast)}
    bottom = TOP + PITCH * len(cast)
    height, cut = bottom + 0.3, TRAY - 0.08
    sheet = Sheet(height, panels=[(0, 0, cut, height), (cut, 0.3, WIDTH - cut, height - 0.3)])
    sheet.heading(0.15, 0.18, scene.title)
    arrows = _arrows(sheet, scene, ys, stage.envy)
    for i, y in ys.items():
        with sheet.part(f"agent {i}"):
            badge(sheet, instance, i, BADGE, y)
        _gauge(sheet, stage, scene, i, y)
        _tray(sheet, stage, scene, i, y)
    _tray(sheet, stage, scene, None, bottom)
    _footer(sheet, scene, bottom)
    return sheet.picture(f"{scene.title}. {scene.sentence} {describe(scene.now)} {arrows}".strip())


def _cast(scene: Tableau, previous: Sequence[int]) -> list[int]:
    """Choose the agents to show: those who take part in the scene, then those shown before."""
    then = scene.before or scene.now
    changed = [i for i, bundle in enumerate(scene.now.held) if bundle != then.held[i]]
    parts = chain(*scene.arrows, scene.glances, scene.loans.values(), changed, previous)
    return list(dict.fromkeys(parts))[:ROWS]


def _footer(sheet: Sheet, scene: Tableau, y: float) -> None:
    now, legend = scene.now, "Each gauge has its own scale. Its tick marks the start."
    if len(now.held) > ROWS:
        legend = f"Showing {ROWS} of {len(now.held):,} people. A gauge's tick marks the start."
    sheet.text(0.15, y + 0.14, legend, 8.5, ha="left", color=GREY)
    if not scene.midway:
        score = f"Nash product {show(now.nash_product, digits=9)}, welfare {welfare(now)}"
        with sheet.part("score", late=True):
            sheet.text(0.15, y - 0.08, score, 9, ha="left", color=ACCENT, weight="bold")


def _arrows(sheet: Sheet, scene: Tableau, ys: Mapping[int, float], envy: bool) -> str:
    """Draw who wants whose bundle, in arcs to the left of the names. Return it in words."""
    now, instance, told = scene.now, scene.now.instance, []
    for i, j in permutations(ys, 2):
        bold = (i, j) in scene.arrows
        if not bold and not (envy and instance.worth(i, now.held[j]) > own(now, i)):
            continue
        drop = ys[j] - ys[i]
        # Arrows that go up swing wider, so that two between the same people do not coincide.
        swing = (0.06 if drop > 0 else 0.24) + 0.14 * abs(drop)
        inset = 0.1 if drop > 0 else 0
        ends = (BADGE - 0.54, ys[i] + inset), (BADGE - 0.54, ys[j] - inset)
        look: Look = {"color": ACCENT, "lw": 2.4} if bold else {"color": GREY, "lw": 1.2}
        with sheet.part(f"arrow {i} {j}", late=scene.before is not None):
            sheet.arrow(*ends, bend=2 * swing / drop, gap=0.05, **look)
        told.append(f"from {who(instance, i)} to {who(instance, j)}")
    return f"Arrows run {series(told, most=30)}." if told else ""


def _gauge(sheet: Sheet, stage: _Stage, scene: Tableau, i: int, y: float) -> None:
    """Show agent i's own value, with a tick where she began."""
    value, was = own(scene.now, i), own(scene.before or scene.now, i)
    tick = GAUGE + GAUGE_LENGTH * share(own(stage.start, i), stage.full[i])
    with sheet.part(f"gauge {i}", late=True):
        sheet.box(GAUGE, y - 0.04, GAUGE_LENGTH, 0.18, fc=tint(GREY, 0.1), ec="none")
        length = GAUGE_LENGTH * share(value, stage.full[i])
        sheet.box(GAUGE, y - 0.04, length, 0.18, fc=colours.agent(i), ec="none")
        sheet.line((tick, y - 0.06), (tick, y + 0.18), lw=1.4, zorder=4)
        words = brief(value) if value == was else f"{brief(was)} → {brief(value)}"
        sheet.text(GAUGE, y - 0.15, words, 9.5, ha="left", weight="bold")
        if i in scene.notes:
            end = GAUGE + GAUGE_LENGTH
            sheet.text(end, y + 0.25, scene.notes[i], 9, ha="right", color=ACCENT, weight="bold")


def _tray(sheet: Sheet, stage: _Stage, scene: Tableau, i: int | None, y: float) -> None:
    """Draw agent i's bundle, or for None the pool."""
    instance = scene.now.instance
    if i is None:
        items = [g for g in scene.now.pool if g not in scene.loans]
        name, colour, edge = "donated (the pool)", GREY, FAINT
    else:
        items = [*scene.now.held[i], *(g for g in scene.loans if scene.loans[g] == i)]
        # Newcomers go to the end, and those from the pool last, so that bundles keep their shape.
        first, pool = set(stage.start.held[i]), set(stage.start.pool)
        items.sort(key=lambda g: (g not in first, g in pool))
        name = f"{sheet.label(instance.agents, i, 11)}'s"
        colour = edge = colours.agent(i)
    with sheet.part(f"tray {i}"):
        sheet.box(TRAY, y - 0.22, SLOT * CHIPS + 0.08, 0.44, 0.08, fc=tint(colour, 0.1), ec=edge)
        sheet.text(TRAY + 0.05, y - 0.3, name, 8.5, ha="left")
    for viewer, eyed in scene.glances.items():
        if eyed and eyed[0] in items:
            worth = brief(instance.worth(viewer, eyed))
            words = f"in {sheet.label(instance.agents, viewer, 11)}'s eyes: {worth}"
            sheet.text(WIDTH - 0.17, y - 0.3, words, 8.5, ha="right", color=ACCENT, weight="bold")
    _items(sheet, scene, items, i, y)


def _items(sheet: Sheet, scene: Tableau, items: Sequence[int], i: int | None, y: float) -> None:
    """Lay out the items of a tray, or as many as fit."""
    if len(items) > CHIPS:
        shown = _most_telling(scene, items, i)
        sheet.text(TRAY + SLOT * (CHIPS - 0.5), y, f"+{len(items) - len(shown):,} more", 8.5)
        items = shown
    for slot, g in enumerate(items):
        with sheet.part(f"item {g}"):
            value, look = _face(scene, g, i)
            name = sheet.label(scene.now.instance.items, g, 10.5)
            chip(sheet, TRAY + 0.08 + SLOT * slot, y, name, value, **look)


def _most_telling(scene: Tableau, items: Sequence[int], i: int | None) -> list[int]:
    """Choose what to show of a long tray: first the items that the scene is about."""
    about, eyed = {*scene.loans, *scene.marked}, set(chain(*scene.glances.values()))
    if scene.before:
        about |= set(items).difference(scene.before.pool if i is None else scene.before.held[i])
    chosen = sorted(items, key=lambda g: (g not in about, g not in eyed))[: CHIPS - 1]
    return [g for g in items if g in chosen]


def _face(scene: Tableau, g: int, holder: int | None) -> tuple[str, Look]:
    """Return the value to write on an item, and its look."""
    look: Look = {"ls": "--"} if g in scene.loans else {}
    for viewer, eyed in scene.glances.items():
        if g in eyed:
            colour, value = colours.agent(viewer), brief(scene.now.instance.rows[viewer][g])
            return value, look | {"fc": tint(colour, 0.4), "ec": colour, "lw": 2}
    giver = holders(scene.before).get(g) if scene.before else holder
    if giver != holder or g in scene.marked or g in scene.loans:
        look |= {"ec": ACCENT, "lw": 2, "zorder": 8}
    return _value(scene.now.instance, g, giver, holder), look


def _value(instance: Instance, g: int, giver: int | None, holder: int | None) -> str:
    """Write an item's value to its holder and, if there is room, to whoever just gave it up."""
    if holder is None:
        return "–"
    value = brief(instance.rows[holder][g])
    if giver is None or giver == holder:
        return value
    revalued = f"{brief(instance.rows[giver][g])} → {value}"
    return revalued if len(revalued) <= 9 else value
