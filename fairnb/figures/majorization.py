"""Pictures for majorization, Karamata's inequality and the √ε lemma."""

from collections.abc import Iterable, Mapping, Sequence
from math import log1p

from fairnb.drawing.colours import ACCENT, ALERT, FAINT, GREY, PAPER, tint
from fairnb.drawing.marks import Point
from fairnb.drawing.plot import Plot, around, dot, round_numbers
from fairnb.drawing.sheet import Look, Picture, Sheet
from fairnb.drawing.tiles import at_most, brief
from fairnb.exact import Number, parameter, show
from fairnb.markup import words
from fairnb.theory.karamata import majorizes, numbers, partial_sums
from fairnb.theory.markets import Move
from fairnb.theory.smoothing import Smoothing, foot_length

_BARS: dict[str, Look] = {
    "a": {"ec": GREY, "fc": tint(GREY, 0.3), "hatch": "///"},
    "b": {"ec": ACCENT, "fc": ACCENT},
}
_CURVES: dict[str, Look] = {
    "a": {"color": GREY, "marker": "s", "ls": "--"},
    "b": {"color": ACCENT, "marker": "o"},
}


def majorization(a: Iterable[Number | float], b: Iterable[Number | float]) -> Picture:
    """Draw two sequences, and their sorted partial sums."""
    first, second = numbers("a", a), numbers("b", b)
    if not first or len(first) != len(second):
        raise ValueError(f"a and b need equally many entries, not {len(first)} and {len(second)}.")
    at_most(len(first), 12, "entries")
    sheet = Sheet(3.2, "The entries")
    _entries(sheet, {"a": first, "b": second})
    verdict = sum_curves(sheet, first, second)
    return sheet.picture(
        f"Bars for a = {words(first)} and b = {words(second)}, and curves of their sorted partial "
        f"sums, {words(partial_sums(first))} and {words(partial_sums(second))}: {verdict}."
    )


def _half(
    sheet: Sheet, left: float, lists: Mapping[str, Sequence[Number]], name: str, first: int = 1
) -> Plot:
    """Draw an axis for the positions in a and b, on a scale that holds both and 0."""
    values, m = [0, *lists["a"], *lists["b"]], len(lists["a"])
    plot = Plot(
        sheet, (left, 0.7, 3.6, 1.9), (first - 0.5, m + 0.5), (min(values), max(values) or 1)
    )
    plot.x_axis(name, range(first, m + 1))
    plot.level(0, color=GREY, lw=0.8)
    return plot


def _entries(sheet: Sheet, lists: Mapping[str, Sequence[Number]]) -> None:
    """Draw the entries of a and b as pairs of bars."""
    plot = _half(sheet, 0.2, lists, "position")
    for place, (name, values) in enumerate(lists.items()):
        for s, value in enumerate(values):
            middle = s + 0.8 + 0.4 * place
            plot.box((middle - 0.19, middle + 0.19), (0, value), **_BARS[name])
            x, y = plot.at(middle, max(value, 0))
            sheet.text(x, y - 0.1, brief(value), 8.5)
        sheet.box(2.6 + 0.6 * place, 0.15, 0.25, 0.14, **_BARS[name])
        sheet.text(2.95 + 0.6 * place, 0.22, name)


def sum_curves(sheet: Sheet, a: Sequence[Number], b: Sequence[Number]) -> str:
    """Draw the sorted partial sums on the right half of a sheet, and return what they show.

    The numbers of the higher curve are above it, and those of the other below.
    """
    verdict = "a majorizes b" if majorizes(a, b) else "a does not majorize b"
    sheet.heading(4.1, 0.22, f"Sorted partial sums: {verdict}")
    sums = {"a": partial_sums(a), "b": partial_sums(b)}
    plot = _half(sheet, 4.2, sums, "s: the curves add up the s largest entries", first=0)
    for name, curve in sums.items():
        with sheet.part(f"sums {name}"):
            plot.curve(enumerate([0, *curve]), name, **_CURVES[name])
            for s, total in enumerate(curve):
                x, y = plot.at(s + 1, total)
                higher = "a" if sums["a"][s] >= sums["b"][s] else "b"
                offset = -0.14 if name == higher else 0.16
                sheet.text(x, y + offset, brief(total), 8.5, color=_CURVES[name]["color"])
    plot.legend(7, 2.1)
    return verdict


def _numbered(sheet: Sheet, xs: list[float], ys: list[float], across: str, up: str) -> Plot:
    """Fill a sheet with named axes that hold these values."""
    plot = Plot(sheet, (0.8, 0.5, 6.95, sheet.height - 1.05), around(xs), around(ys))
    plot.x_axis(across, round_numbers(0, max(xs)))
    plot.y_axis(up, round_numbers(0, max(ys)))
    return plot


def transfer(rich: Number | float, poor: Number | float, amount: Number | float) -> Picture:
    """Draw, on the curve ln(1 + x), what one entry loses and another gains in a transfer."""
    high, low, step = map(float, map(parameter, ("rich", "poor", "amount"), (rich, poor, amount)))
    if not 0 <= low < low + step <= high:
        raise ValueError("A transfer needs poor ≥ 0 and an amount above 0, up to rich − poor.")
    sheet = Sheet(3.0, "The same step is worth more lower down the curve")
    xs = [1.3 * high * t / 200 for t in range(201)]
    plot = _numbered(sheet, xs, list(map(log1p, xs)), "x", "ln(1 + x)")
    plot.curve((x, log1p(x)) for x in xs)
    told = []
    for start, end, verb, colour in (
        (low, low + step, "the poor entry gains", ACCENT),
        (high, high - step, "the rich entry loses", ALERT),
    ):
        left, right = sorted((start, end))
        bottom, top = log1p(left), log1p(right)
        plot.curve([(left, bottom), (right, bottom), (right, top)], color=colour, lw=2.5)
        dot(sheet, plot.at(start, log1p(start)), 0.05, colour)
        told.append(f"{verb} {top - bottom:.3f}")
        x, y = plot.at(right, (2 * bottom + top) / 3)
        sheet.text(x + 0.08, y + 0.06, told[-1], ha="left", color=colour)
    return sheet.picture(f"The concave curve ln(1 + x) with two equal steps: {' and '.join(told)}.")


def greedy(moves: Sequence[Move]) -> Picture:
    """Draw the taker's gain against the giver's loss as items move, and the grid Θ below."""
    if not moves or not all(isinstance(move, Move) for move in moves):
        raise TypeError("Pass greedy_moves(allocation, taker, giver).")
    sheet = Sheet(3.6, "Best bargains first: the gain stays above the loss")
    losses, gains = [0, *(float(m.loss) for m in moves)], [0, *(float(m.gain) for m in moves)]
    across = "giver's loss, as a share of the giver's own bundle (▲ marks the grid Θ)"
    plot = _numbered(sheet, losses, gains, across, "taker's gain, as a share")
    corners = list(map(plot.at, losses, gains))
    sheet.line(*corners, plot.at(1, 1), color=tint(ACCENT, 0.1), filled=True, zorder=0)
    plot.curve([(0, 0), (1, 1)], color=GREY, ls="--")
    plot.curve(zip(losses, gains, strict=True), color=ACCENT, marker="o")
    plot.curve(((loss, plot.ys[0]) for loss in losses), lw=0, marker="^")
    x, y = plot.at(0.7, 0.7)
    sheet.text(x, y + 0.15, "gain = loss", ha="left", color=GREY)
    items = [move.item for move in moves]
    if len(moves) <= 10:  # More names would overlap.
        for r, (x, y) in enumerate(corners[1:]):
            sheet.text(x + 0.04, y - 0.14, sheet.label(items, r, 10), 8.5, ha="right")
    return sheet.picture(
        f"A curve of the taker's relative gain against the giver's relative loss over {len(moves)} "
        f"moves. It stays on or above the diagonal and ends at {show(gains[-1])} against 1."
    )


def smoothing(lemma: Smoothing, progress: Number | float = 1) -> Picture:
    """Draw the √ε lemma's a_i moving to its b_i, `progress` (0 to 1) of the way, over its x_i."""
    if not isinstance(lemma, Smoothing):
        raise TypeError("Pass sqrt_lemma(a, grids, eps).")
    if not lemma.case:
        raise ValueError(f"There is no b to draw, because this hypothesis fails: {lemma.broken}.")
    t, a = float(parameter("progress", progress)), list(map(float, lemma.a))
    now = [old + t * (float(new) - old) for old, new in zip(a, lemma.b, strict=True)]
    gain = f"∑ ln(1 + surplus) rises by {sum(map(log1p, now)) - sum(map(log1p, a)):.5f}"
    agents = range(1, len(a) + 1)
    if lemma.case == 1:  # One item crossing a cliff is too small to see from afar.
        cliff = next(i for i, x in enumerate(lemma.x) if x)
        title, agents = "Case 1: one item crosses the cliff", agents[max(cliff - 3, 0) : cliff + 3]
    else:
        title = "Case 2: the ramp's ends move towards 4√ε"
    sheet = Sheet(3.7, title)
    sheet.text(7.75, 0.22, gain, ha="right", color=ACCENT)
    plot = _surplus_axes(sheet, lemma, agents)
    moves = [(plot.at(i, a[i - 1]), plot.at(i, now[i - 1])) for i in agents]
    _dots(sheet, moves, 0.06 if lemma.case == 1 else 0.035, finished=t == 1)
    _shares(plot, lemma, agents, t)
    return sheet.picture(f"{title}. The surplus of {len(a)} agents climbs from 0 to 8√ε. {gain}.")


def _surplus_axes(sheet: Sheet, lemma: Smoothing, agents: range) -> Plot:
    """Draw axes that hold these agents' surpluses, and for a ramp shade its foot and its top."""
    surpluses = [float(lemma.a[i - 1]) for i in agents]
    root = float(lemma.eps) ** 0.5
    across = agents[0] - 0.8, agents[-1] + 0.8
    plot = Plot(sheet, (0.85, 0.5, 6.9, 1.85), across, around(surpluses))
    ticks: Iterable[float]
    if lemma.case == 1:
        ticks = round_numbers(min(surpluses), max(surpluses))
    else:
        ticks, ell = {0: "0", 4 * root: "4√ε", 8 * root: "8√ε"}, foot_length(lemma.eps)
        for name, left, y in ("foot", 0.5, 6 * root), ("top", len(agents) - ell + 0.5, 2.6 * root):
            plot.box((left, left + ell), plot.ys, fc=tint(GREY, 0.1), zorder=0)
            sheet.text(*plot.at(left + ell / 2, y), f"the {name}: ℓ = {ell} agents")
    for y in ticks:
        plot.level(y, color=FAINT, lw=0.8)
    plot.x_axis("", ())
    plot.y_axis("surplus", ticks)
    return plot


def _dots(sheet: Sheet, moves: list[tuple[Point, Point]], radius: float, finished: bool) -> None:
    """Draw a ring where each agent began and a disc where she is, and say which is which."""
    for before, now in moves:
        sheet.line(before, now, color=tint(ACCENT, 0.5), lw=1.2)
        dot(sheet, before, radius, PAPER, GREY)
        dot(sheet, now, 0.8 * radius, ACCENT)
    dot(sheet, (6.5, 1.96), radius, PAPER, GREY)
    sheet.text(6.65, 1.96, "a: before", ha="left")
    dot(sheet, (6.5, 2.15), 0.8 * radius, ACCENT)
    sheet.text(6.65, 2.15, "b: after" if finished else "on the way to b", ha="left")


def _shares(above: Plot, lemma: Smoothing, agents: range, progress: float) -> None:
    """Draw how much of her x_i each agent has passed on."""
    most = float(max(lemma.x))
    plot = Plot(above.sheet, (0.85, 2.5, 6.9, 0.7), above.xs, (0, 1.05 * most))
    ticks = round_numbers(agents[0], agents[-1], whole=True)
    plot.x_axis("agent i, who passes the share xᵢ of her Z to the left", ticks)
    plot.y_axis("xᵢ", {0: "0", most: f"{most:.3g}"})
    for i in agents:
        passed = progress * float(lemma.x[i - 1])
        plot.curve([(i, 0), (i, passed)], color=ACCENT, lw=220 / max(len(agents), 20))
