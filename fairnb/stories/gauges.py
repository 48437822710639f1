"""The shelf of bundles: each agent's bar, each bundle with its gauge, and the charity.

Agents are on the left of `FOLD` and bundles on its right, so that a phone can stack the two.
"""

from collections.abc import Sequence
from fractions import Fraction

from fairnb.drawing import colours
from fairnb.drawing.colours import ALERT, FAINT, GREY, INK, PAPER, tint
from fairnb.drawing.lettering import drawable, fitting
from fairnb.drawing.sheet import WIDTH, Look, Picture, Sheet
from fairnb.drawing.tiles import CHIP, at_most, brief, chip, describe, share
from fairnb.exact import Number, show
from fairnb.markup import series
from fairnb.model import Allocation, Bundle, Instance
from fairnb.paper.state import State

ROWS, CHIPS = 6, 4  # most agents shown; most items shown in a bundle
TOP, PITCH, FOOT = 0.58, 0.72, 0.6  # inches: above the rows, for each row, and below them
MARGIN, COLUMNS, NODE, FOLD, GAUGE = 0.1, 1.12, 3.6, 3.75, 7.04  # where things begin, from the left
SLOT, TALLEST = CHIP + 0.04, 0.52  # the room for an item; the height of the tallest column
HALF, UNDER = Fraction(1, 2), "under the bar"
ALARM: Look = {"color": ALERT, "weight": "bold"}
QUIET: Look = {"color": GREY}


def shelf_picture(start: Allocation, now: Allocation, title: str = "") -> Picture:
    """Draw what is left of the bundles of `start`, with the bars, the gauges and the charity."""
    instance, agents = start.instance, range(len(start.held))
    at_most(len(agents), ROWS, "agents")
    state = State(start, now.held, frozenset(), ())
    under = [i for i in agents if state.own(i) < state.bar(i)]
    (sheet, rows), right = blank_shelf(agents), NODE - 0.2
    sheet.heading(MARGIN, 0.18, title)
    headings(sheet, instance, agents, right)
    sheet.text(FOLD, 0.46, "bundles, valued by their owners", 8.5, ha="left", **QUIET)
    for i, y in rows.items():
        agent_card(sheet, instance, i, y, right, UNDER if i in under else "")
        outlook(sheet, state, i, agents, y, right)
        bundle_row(sheet, instance, i, y, start.held[i], now.held[i], eyes=i)
        gauge(sheet, i, y, instance.worth(i, now.held[i]), instance.worth(i, start.held[i]))
    legend(sheet)
    charity(sheet, instance, now.pool)
    bars = series(f"{instance.agents[i]} {show(state.bar(i))}" for i in agents)
    short = series(instance.agents[i] for i in under) or "nobody"
    return sheet.picture(f"{describe(now)} Bars: {bars}. Under the bar: {short}.")


def blank_shelf(agents: Sequence[int]) -> tuple[Sheet, dict[int, float]]:
    """Return a sheet with a row for each of these agents, and the middle of each row."""
    height, header = TOP + PITCH * len(agents) + FOOT, 0.35
    left = (0, header, FOLD - 0.02, height - header)
    right = (FOLD - 0.03, header, WIDTH - FOLD, height - header)
    rows = {i: TOP + PITCH * (row + 0.5) for row, i in enumerate(agents)}
    return Sheet(height, [left, right]), rows


def token(sheet: Sheet, instance: Instance, j: int, x: float, y: float, r: float = 0.11) -> None:
    """Draw the disc that stands for bundle j: its owner's initial, or else her number."""
    initials = [str(name)[:1] for name in instance.agents]
    distinct = len(set(initials)) == len(initials) and drawable("".join(initials))
    numbered = isinstance(instance.agents[j], int) and len(str(instance.agents[j])) <= 3
    sign = str(instance.agents[j] if numbered else j + 1)
    colour = colours.agent(j)
    sheet.box(x - r, y - r, 2 * r, 2 * r, r, fc=tint(colour, 0.3), ec=colour, zorder=4)
    sheet.text(x, y, initials[j] if distinct else sign, 72 * r, weight="bold")


def _columns(shown: Sequence[int], right: float) -> tuple[dict[int, float], float]:
    """Return where each bundle's column is centred in a card, and the room that it has."""
    pitch = min((right - 0.52 - COLUMNS) / len(shown), 0.44)
    return {j: COLUMNS + pitch * (k + 0.5) for k, j in enumerate(shown)}, pitch


def headings(sheet: Sheet, instance: Instance, shown: Sequence[int], right: float) -> None:
    """Say whose bundle each column of the agents' cards is, and what the gauges are."""
    sheet.text(MARGIN, 0.49, "value of bundle", 8.5, ha="left", **QUIET)
    for j, x in _columns(shown, right)[0].items():
        with sheet.part(f"heading {j}"):
            token(sheet, instance, j, x, 0.49, 0.09)
    sheet.text(GAUGE, 0.46, "owner keeps", 8.5, ha="left", **QUIET)


def agent_card(
    sheet: Sheet, instance: Instance, i: int, y: float, right: float, warning: str
) -> None:
    """Draw agent i's name, at the head of a card that has room for her `outlook`."""
    colour, name = colours.agent(i), sheet.label(instance.agents, i, 11)
    with sheet.part(f"agent {i}"):
        sheet.box(MARGIN, y - 0.33, right - MARGIN, 0.66, 0.08, ec=colour, lw=1.4)
        sheet.box(MARGIN, y - 0.33, 0.96, 0.66, 0.08, fc=tint(colour), ec=colour, lw=1.4)
        sheet.text(MARGIN + 0.48, y - 0.06, name, fitting(name, 0.88, 9.5, "bold"), weight="bold")
    with sheet.part(f"warning {i}", late=warning == UNDER):
        sheet.text(MARGIN + 0.48, y + 0.14, warning, 8.5, color=ALERT)


def outlook(
    sheet: Sheet,
    state: State,
    i: int,
    shown: Sequence[int],
    y: float,
    right: float,
    old_bar: Number | None = None,
) -> None:
    """Draw a column for what each bundle is worth to agent i, and her bar across them."""
    instance, bar, ground = state.start.instance, state.bar(i), y + 0.29
    # The scale is the start's, so that columns and bars can be seen to fall.
    scale = max(instance.worth(i, bundle) for bundle in state.start.held)
    middles, pitch = _columns(shown, right)
    lift = TALLEST * share(bar, scale)
    for j, x in middles.items():
        worth = instance.worth(i, state.bundles[j])
        height, look = TALLEST * share(worth, scale), _column_look(j, worth >= bar, i == j)
        with sheet.part(f"column {i} {j}"):
            sheet.box(x - 0.44 * pitch, ground - height, 0.88 * pitch, height, **look)
            _write_value(sheet, x, ground - _clear_of(height, lift), pitch, brief(worth))
    start, end = COLUMNS - 0.02, COLUMNS + pitch * len(shown) + 0.04
    if old_bar is not None and old_bar != bar:
        level = ground - TALLEST * share(old_bar, scale)
        sheet.line((start, level), (end, level), ls=":", color=GREY, zorder=3)
    with sheet.part(f"bar {i}"):
        sheet.line((start, ground - lift), (end, ground - lift), lw=2, zorder=4)
        words = f"bar {brief(bar)}" if len(brief(bar)) <= 2 else brief(bar)
        size = fitting(words, 0.44, 8, "bold")
        sheet.text(end + 0.02, ground - max(lift, 0.05), words, size, ha="left", weight="bold")


def _column_look(j: int, reaches: bool, own: bool) -> Look:
    colour = colours.agent(j)
    fill = tint(colour, 0.6 if reaches else 0.1)
    return {"fc": fill, "ec": INK if own else tint(colour, 0.6), "lw": 1.1 if own else 0.7}


def _clear_of(*levels: float) -> float:
    """Return the lowest height at which no line at these levels strikes through a number."""
    foot = 0.0
    for level in sorted(levels):
        if level < foot + 0.135:
            foot = level
    return foot


def _write_value(sheet: Sheet, x: float, foot: float, room: float, words: str) -> None:
    size = fitting(words, 0.9 * room, 8)
    if size >= 6:  # Anything smaller could not be read.
        sheet.text(x, foot - 0.07, words, size)


def legend(sheet: Sheet, edges: bool = False) -> None:
    """Say, under the agents, how to read their columns."""
    y = sheet.height - FOOT + 0.11

    def explain(x: float, y: float, meaning: str) -> None:
        sheet.text(x + 0.27, y, meaning, 8.5, ha="left", **QUIET)

    sheet.line((MARGIN, y), (MARGIN + 0.2, y), lw=2)
    explain(MARGIN, y, "bar: the largest robust value")
    sheet.line((2.25, y), (2.45, y), ls=":", color=GREY)
    explain(2.25, y, "earlier bar")
    for x, meaning, fill, outline in (
        (MARGIN, "reaches it", tint(GREY, 0.6), "none"),
        (1.2, "misses it", tint(GREY, 0.1), FAINT),
        (2.25, "own bundle", PAPER, INK),
    ):
        sheet.box(x, y + 0.12, 0.2, 0.12, fc=fill, ec=outline)
        explain(x, y + 0.18, meaning)
    if edges:
        sheet.line((MARGIN, y + 0.39), (MARGIN + 0.2, y + 0.33), color=GREY, lw=1.4)
        explain(MARGIN, y + 0.36, "edge: reaches the bar, and is her own or beats it")


def bundle_row(
    sheet: Sheet,
    instance: Instance,
    j: int,
    y: float,
    whole: Bundle,
    kept: Bundle,
    eyes: int,
    remark: str = "",
    chosen: int | None = None,
) -> None:
    """Draw what is `kept` of bundle j, valued by the agent `eyes`. `chosen` is always shown."""
    colour = colours.agent(j)
    with sheet.part(f"bundle {j}"):
        look: Look = {"fc": tint(colour, 0.1), "ec": colour, "lw": 1.6}
        look["ls"] = "-" if kept == whole else "--"
        sheet.box(FOLD, y - 0.18, SLOT * CHIPS + 0.06, 0.48, 0.08, **look)
        token(sheet, instance, j, NODE, y + 0.06)
        name = f"{sheet.label(instance.agents, j, 11)}'s{remark}"
        sheet.text(FOLD + 0.05, y - 0.27, name, 8.5, ha="left")
    slots = _slots(instance, j, whole, kept, chosen)
    for slot, g in enumerate(slots):
        x, name = FOLD + 0.05 + SLOT * slot, sheet.label(instance.items, g, 10.5)
        if g in kept:
            with sheet.part(f"item {g}"):
                chip(sheet, x, y + 0.06, name, brief(instance.rows[eyes][g]))
        else:
            with sheet.part(f"gap {g}"):
                chip(sheet, x, y + 0.06, name, fc="none", ls=":", color=GREY, zorder=3)
    if hidden := len(set(kept).difference(slots)):
        with sheet.part(f"more {j}"):
            sheet.text(FOLD + SLOT * (CHIPS - 0.5) + 0.03, y + 0.06, f"+{hidden} more", 8.5)


def _slots(instance: Instance, j: int, whole: Bundle, kept: Bundle, chosen: int | None) -> Bundle:
    """Return the items that have a place in the row. With room, donated ones leave a gap."""
    if len(whole) <= CHIPS:
        return whole
    items = [g for g in whole if g == chosen or g in kept]
    if len(items) > CHIPS:
        items = sorted(items, key=lambda g: (g != chosen, -instance.rows[j][g]))[: CHIPS - 1]
    return tuple(sorted(items))


def gauge(
    sheet: Sheet, i: int, y: float, now: Number, whole: Number, floor: Fraction = HALF
) -> None:
    """Draw how much of her first value agent i keeps, against the share that she is promised."""
    length, name = WIDTH - MARGIN - GAUGE, "half" if floor == HALF else "floor"
    mark = GAUGE + length * float(floor)
    words = f"{brief(now)} of {brief(whole)}" if now <= whole else f"{brief(whole)} → {brief(now)}"
    with sheet.part(f"gauge {i}"):
        sheet.box(GAUGE, y, length, 0.12, 0.06, fc=tint(GREY, 0.2), ec="none")
        full = length * min(share(now, whole), 1)
        sheet.box(GAUGE, y, full, 0.12, 0.06, fc=colours.agent(i), ec="none")
        sheet.line((mark, y - 0.03), (mark, y + 0.15), lw=1.2, zorder=4)
        sheet.text(GAUGE, y - 0.13, words, fitting(words, 0.92, 9), ha="left")
        if now < floor * whole:
            sheet.text(mark, y + 0.24, f"below {name}", 8, **ALARM)
        else:
            sheet.text(mark, y + 0.24, name, 8, **QUIET)


def charity(
    sheet: Sheet, instance: Instance, pile: Sequence[int], fresh: int | None = None
) -> None:
    """Draw the donated items, or the latest of them, under the bundles."""
    top, room = sheet.height - FOOT + 0.02, 2 * CHIPS
    sheet.box(FOLD, top, WIDTH - MARGIN - FOLD, FOOT - 0.06, 0.08, fc=tint(GREY, 0.1), ec="none")
    sheet.text(GAUGE + 0.4, top + 0.18, "charity", weight="bold")
    count = {0: "nothing", 1: "1 item"}.get(len(pile), f"{len(pile)} items")
    sheet.text(GAUGE + 0.4, top + 0.37, count, 8.5, **QUIET)
    for place, g in enumerate(pile[-room:]):
        row, slot = divmod(place, CHIPS)
        y = top + (0.27 if len(pile) <= CHIPS else 0.14 + 0.26 * row)
        look: Look = {"ec": ALERT, "lw": 2, "zorder": 8} if g == fresh else {}
        with sheet.part(f"item {g}"):
            chip(sheet, FOLD + 0.05 + SLOT * slot, y, sheet.label(instance.items, g, 10.5), **look)
