"""Who envies whom, and by how much."""

from collections.abc import Sequence
from functools import partial
from math import cos, hypot, sin, tau

from fairnb.checks import violations
from fairnb.drawing.colours import ALERT, GREY, INK, PAPER, colour_of, tint
from fairnb.drawing.lettering import inches
from fairnb.drawing.marks import Point
from fairnb.drawing.sheet import WIDTH, Look, Picture, Sheet
from fairnb.drawing.tiles import badge, brief, describe, share
from fairnb.figures.side_by_side import caption
from fairnb.model import Allocation, require

IN_GRAPH, IN_BARS = 6, 12  # most agents in each panel
BESIDE = 3.35  # inches: where the bars begin, beside the graph
MOST_PIECES = 12  # a longer bundle is drawn as one block and its least item
BAR, SLIVER, NAME = 0.22, 0.13, 0.8  # inches: a bar's pitch; the thinnest hatching, and its name

_ARROWS: dict[str, tuple[str, Look]] = {  # each is a worse kind of envy than the one before
    "EF": ("envy, but within EFX", {"color": GREY, "lw": 1.1}),
    "EFX": ("breaks EFX", {"color": ALERT, "lw": 2.4}),
    "EF1": ("breaks EF1 too", {"color": INK, "lw": 4.2}),
}


def envy(allocation: Allocation) -> Picture:
    """Draw the envy graph, and beside it the bundles as each agent sees them.

    Each bar is a bundle, with the item that the agent values least hatched at its end. The
    allocation is EFX when no solid part passes the line of her own value.
    """
    require(allocation, Allocation)
    n = len(allocation.bundles)
    sheet = Sheet(bars_height(n))
    if n <= IN_GRAPH:
        graph(sheet, allocation, 0, list(_ARROWS))
    bars(sheet, allocation, BESIDE if n <= IN_GRAPH else 0.15)
    return sheet.picture(in_words(allocation))


def in_words(allocation: Allocation) -> str:
    """Return alt text for the bars."""
    broken = violations(allocation, "EFX")
    told = "".join(f"{witness}. " for witness in (broken or violations(allocation, "EF"))[:4])
    verdict = "That breaks EFX." if broken else "The allocation is EFX."
    return f"Envy between the agents. {describe(allocation)} {told}{verdict}"


def _rivals(n: int) -> int:
    return min(n - 1, 2 if n <= 4 else 1)


def _pitch(n: int) -> float:
    return BAR * (_rivals(n) + 1) + 0.14


def bars_height(n: int) -> float:
    """Return the height of a sheet that holds the bars of n agents."""
    return max(3.05, 0.65 + _pitch(n) * min(n, IN_BARS))


def bars(sheet: Sheet, allocation: Allocation, left: float) -> None:
    """Draw the bundles as each agent sees them, from `left` to the sheet's right edge."""
    n = len(allocation.bundles)
    which = f"the eyes of the first {IN_BARS} of {n} agents" if n > IN_BARS else "each agent's eyes"
    sheet.heading(left, 0.18, f"Through {which}")
    if _rivals(n) < n - 1:
        sheet.text(WIDTH - 0.05, 0.18, "(closest rivals only)", 8.5, ha="right", color=GREY)
    for i in range(min(n, IN_BARS)):
        _Eyes(sheet, allocation, i, left).draw(0.42 + _pitch(n) * i)
    y = bars_height(n) - 0.15
    sheet.box(left, y - 0.08, SLIVER, 0.16, hatch="//////", ec=GREY, lw=0.6)
    sheet.text(left + 0.2, y, "least valued item (wider if tiny)", 8.5, ha="left")
    sheet.line((left + 2.25, y - 0.09), (left + 2.25, y + 0.09), lw=1.6)
    sheet.text(left + 2.33, y, "own value: EFX if no solid part passes", 8.5, ha="left")


def graph(sheet: Sheet, allocation: Allocation, left: float, kinds: Sequence[str] = ()) -> None:
    """Draw an arrow for each envy, with a legend if it is to tell these `kinds` apart."""
    instance, n = allocation.instance, len(allocation.bundles)
    worst = {(e.agent, e.envied): k for k in kinds or ["EF"] for e in violations(allocation, k)}
    sheet.heading(left + 0.15, 0.18, "Who envies whom" if worst else "Nobody envies anybody")
    room = bars_height(n) - (1.7 if kinds else 1.3)
    at, radius = {}, min(room / (1 - cos(tau * (n // 2) / n) or 1), 1.2)
    for i, (agent, utility) in enumerate(allocation.utilities.items()):
        at[agent] = left + 1.65 - 0.97 * sin(tau * i / n), 0.68 + radius * (1 - cos(tau * i / n))
        with sheet.part(f"agent {i}"):
            badge(sheet, instance, i, *at[agent], f"has {brief(utility)}")
    for (agent, envied), kind in worst.items():
        ends = _arrow_ends(at[agent], at[envied], mutual=(envied, agent) in worst)
        with sheet.part(f"envy {agent} {envied}"):
            sheet.arrow(*ends, **_ARROWS[kind if kinds else "EFX"][1])
    for row, kind in enumerate(kinds):
        y, (meaning, look) = sheet.height - 0.55 + 0.2 * row, _ARROWS[kind]
        sheet.arrow((0.2, y), (0.7, y), head=0.05, **look)
        sheet.text(0.82, y, meaning, 8.5, ha="left")


def _arrow_ends(tail: Point, head: Point, mutual: bool) -> tuple[Point, Point]:
    """Leave and arrive at the edge of each name's box, and make way for an arrow coming back."""
    (x0, y0), (x1, y1) = tail, head
    dx, dy = x1 - x0, y1 - y0
    inset = min(0.61 / (abs(dx) or 1e-9), 0.31 / (abs(dy) or 1e-9), 0.4)
    aside = 0.07 / hypot(dx, dy) if mutual else 0
    return (
        (x0 + inset * dx - aside * dy, y0 + inset * dy + aside * dx),
        (x1 - inset * dx - aside * dy, y1 - inset * dy + aside * dx),
    )


class _Eyes:
    """Agent i's own bundle as a bar, and those that she has most to complain about."""

    def __init__(self, sheet: Sheet, allocation: Allocation, i: int, left: float) -> None:
        self.sheet, self.instance, self.i, self.left = sheet, allocation.instance, i, left
        self.worth = worth = partial(self.instance.worth, i)
        ranked = [sorted(bundle, key=lambda g: -worth([g])) for bundle in allocation.held]
        self.own = own = worth(ranked[i])
        # First those that break EFX for her, and then the most valued.
        others = [j for j in range(len(ranked)) if j != i]
        others.sort(key=lambda j: (worth(ranked[j][:-1]) > own, worth(ranked[j])), reverse=True)
        self.bars = {j: ranked[j] for j in [i, *sorted(others[: _rivals(len(ranked))])]}
        # The longest bar fills the panel, but for the name of any thin last item.
        self.longest, self.start = max(map(worth, self.bars.values())), left + 1.35
        self.length = WIDTH - 0.85 - self.start
        named = (bar for j, bar in self.bars.items() if j != i and self._thin(bar[-1:]))
        if any(self._inches(bar) > self.length - NAME for bar in named):
            self.length -= NAME
        self.own_line = self.start + self._inches(ranked[i])

    def draw(self, top: float) -> None:
        sheet, agents, line = self.sheet, self.instance.agents, self.own_line
        viewer = sheet.label(agents, self.i, 11)
        sheet.text(self.left, top + BAR / 2, viewer, ha="left", weight="bold")
        for place, (j, bundle) in enumerate(self.bars.items()):
            y = top + BAR * (place + 0.5)
            name = f"{sheet.label(agents, j)}'s" if place else "own"
            sheet.text(self.start - 0.07, y, name, 8.5, ha="right")
            self._bar(j, bundle, y)
            self._verdict(bundle, y)
        with sheet.part(f"own value {self.i}"):
            sheet.line((line, top - 0.02), (line, y + 0.13), lw=1.6, zorder=4)

    def _inches(self, items: list[int]) -> float:
        return self.length * share(self.worth(items), self.longest)

    def _thin(self, piece: list[int]) -> bool:
        """Is a piece too thin to hold its name?"""
        return 12 * self.worth(piece) <= self.longest

    def _bar(self, j: int, bundle: list[int], y: float) -> None:
        """Draw agent j's bundle, best item first. In another's eyes, its least item is hatched."""
        sheet, x, colour = self.sheet, self.start, colour_of(j)
        pieces = [[g] for g in bundle] if len(bundle) <= MOST_PIECES else [bundle[:-1], bundle[-1:]]
        for piece in pieces:
            width, fill, hatch = self._inches(piece), tint(colour, 0.4), ""
            if j != self.i and piece == bundle[-1:]:
                width, fill, hatch = max(width, SLIVER), PAPER, "//////"
            sheet.box(x, y - 0.09, width, 0.18, ec=colour, fc=fill, hatch=hatch)
            end = x + width
            if hatch and self._thin(piece):
                # Its name follows the bar, or the line of her own value if that is near.
                x = self.own_line if end < self.own_line < end + NAME else end
                name = sheet.label(self.instance.items, piece[0])
                sheet.text(x + 0.04, y, name, 7.5, ha="left")
            else:
                self._name_inside(piece, x, y, fill)
            x = end

    def _name_inside(self, piece: list[int], x: float, y: float, fill: str) -> None:
        """Write what fits on a piece, on the roomier side of the line of her own value."""
        value, width, line = brief(self.worth(piece)), self._inches(piece), self.own_line
        room, edge = max((min(width, line - x), x), (min(width, x + width - line), max(x, line)))
        name = str(self.instance.items[piece[0]]) if len(piece) == 1 else f"{len(piece)} items"
        alone = [] if name.isdecimal() else [name]  # A bare number would read as the value.
        if words := caption(room, f"{name}: {value}", *alone, value):
            x, patch = edge + room / 2, inches(words, 7.5) + 0.02  # The patch hides any hatching.
            self.sheet.box(x - patch / 2, y - 0.05, patch, 0.12, fc=fill, zorder=5)
            self.sheet.text(x, y, words, 7.5)

    def _verdict(self, bundle: list[int], y: float) -> None:
        """Write what the bundle is worth to her, or else the inequality that breaks EFX."""
        words, colour, weight = brief(self.worth(bundle)), GREY, "normal"
        if (without_least := self.worth(bundle[:-1])) > self.own:
            excess = f"{brief(without_least)} > {brief(self.own)}"
            words, colour, weight = f"✗ {excess if len(excess) < 9 else 'not EFX'}", ALERT, "bold"
        self.sheet.text(WIDTH - 0.05, y, words, 8.5, ha="right", color=colour, weight=weight)
