"""Pictures for majorization, Karamata's inequality and the √ε lemma."""

from collections.abc import Callable, Iterable, Sequence
from math import log1p

from fairnb.drawing.colours import ACCENT, ALERT, FAINT, GREY, INK, PAPER, tint
from fairnb.drawing.marks import Point
from fairnb.drawing.plot import Plot, dot, round_numbers
from fairnb.drawing.sheet import Look, Picture, Sheet, drawing
from fairnb.drawing.tiles import at_most, brief, share
from fairnb.exact import Number, parameter, show
from fairnb.markup import words
from fairnb.theory.karamata import majorizes, numbers, partial_sums
from fairnb.theory.markets import Move
from fairnb.theory.smoothing import Smoothing, foot_length

PANEL = 3.4  # inches across each half of the picture of majorization
_BARS: dict[str, Look] = {
    "a": {"ec": GREY, "fc": tint(GREY, 0.3), "hatch": "///"},
    "b": {"ec": ACCENT, "fc": ACCENT},
}
_CURVES: dict[str, Look] = {
    "a": {"color": GREY, "lw": 1.6, "marker": "s", "ls": "--"},
    "b": {"color": ACCENT, "lw": 1.6, "marker": "o", "ls": "-"},
}


def _heights(values: list[Number]) -> Callable[[Number], float]:
    """Return where on the sheet a value lies, on a scale that holds all of these and 0."""
    low, high = min([0, *values]), max([0, *values])
    return lambda value: 2.6 - 1.9 * share(value - low, high - low)


def majorization(a: Iterable[Number | float], b: Iterable[Number | float]) -> Picture:
    """Draw two sequences, and their sorted partial sums."""
    first, second = numbers("a", a), numbers("b", b)
    if not first or len(first) != len(second):
        raise ValueError(f"a and b need equally many entries, not {len(first)} and {len(second)}.")
    at_most(len(first), 12, "entries")
    sheet = Sheet(3.2)
    verdict = "a majorizes b" if majorizes(first, second) else "a does not majorize b"
    sheet.heading(0.15, 0.22, "The entries")
    sheet.heading(4.1, 0.22, f"Sorted partial sums: {verdict}")
    _entries(sheet, {"a": first, "b": second})
    _sums(sheet, {"a": [0, *partial_sums(first)], "b": [0, *partial_sums(second)]})
    return sheet.picture(
        f"Bars for a = {words(first)} and b = {words(second)}, and curves of their sorted partial "
        f"sums, {words(partial_sums(first))} and {words(partial_sums(second))}: {verdict}."
    )


def _entries(sheet: Sheet, lists: dict[str, list[Number]]) -> None:
    """Draw the entries of a and b as pairs of bars."""
    m, height = len(lists["a"]), _heights(lists["a"] + lists["b"])
    pitch = PANEL / m
    for place, (name, values) in enumerate(lists.items()):
        for s, value in enumerate(values):
            x, top = 0.3 + pitch * (s + 0.1 + 0.4 * place), min(height(value), height(0))
            sheet.box(x, top, 0.38 * pitch, abs(height(value) - height(0)), **_BARS[name])
            sheet.text(x + 0.19 * pitch, top - 0.1, brief(value), 8.5)
        sheet.box(2.6 + 0.6 * place, 0.15, 0.25, 0.14, **_BARS[name])
        sheet.text(2.95 + 0.6 * place, 0.22, name)
    _axis(sheet, 0.3, height(0), [pitch * (s + 0.5) for s in range(m)], "position")


def _sums(sheet: Sheet, sums: dict[str, list[Number]]) -> None:
    """Draw two curves from 0, with the numbers of the higher one above it and the others below."""
    m, height = len(sums["a"]) - 1, _heights(sums["a"] + sums["b"])
    pitch = PANEL / m
    for place, (name, curve) in enumerate(sums.items()):
        look = _CURVES[name]
        for s in range(1, m + 1):
            x, y = 4.3 + pitch * s, height(curve[s])
            sheet.line((x - pitch, height(curve[s - 1])), (x, y), **look)
            higher = "a" if sums["a"][s] >= sums["b"][s] else "b"
            offset = -0.14 if name == higher else 0.16
            sheet.text(x, y + offset, brief(curve[s]), 8.5, color=look["color"])
        sheet.line((6.9, 2.1 + 0.22 * place), (7.3, 2.1 + 0.22 * place), **look)
        sheet.text(7.48, 2.1 + 0.22 * place, name)
    ticks = [pitch * s for s in range(1, m + 1)]
    _axis(sheet, 4.3, height(0), ticks, "s: the curves add up the s largest entries")


def _axis(sheet: Sheet, left: float, y: float, ticks: list[float], name: str) -> None:
    """Draw a horizontal axis, numbered from 1 at these distances from its left end."""
    sheet.line((left, y), (left + PANEL, y), color=GREY)
    sheet.text(left + PANEL / 2, 3.0, name)
    for number, tick in enumerate(ticks, 1):
        sheet.text(left + tick, 2.78, str(number), color=GREY)


@drawing
def transfer(rich: Number | float, poor: Number | float, amount: Number | float) -> Picture:
    """Draw, on the curve ln(1 + x), what one entry loses and another gains in a transfer."""
    given = (("rich", rich), ("poor", poor), ("amount", amount))
    high, low, step = (float(parameter(name, value)) for name, value in given)
    if not 0 <= low < low + step <= high:
        raise ValueError("A transfer needs poor ≥ 0 and an amount above 0, up to rich − poor.")
    sheet = Sheet(3.0)
    sheet.heading(0.15, 0.22, "The same step is worth more lower down the curve")
    chart = sheet.axes(0.75, 0.5, 7, 2.0, xlabel="x", ylabel="ln(1 + x)")
    xs = [1.3 * high * t / 200 for t in range(201)]
    chart.plot(xs, [log1p(x) for x in xs], color=INK)
    told = []
    for start, end, verb, colour in (
        (low, low + step, "the poor entry gains", ACCENT),
        (high, high - step, "the rich entry loses", ALERT),
    ):
        left, right = sorted((start, end))
        bottom, top = log1p(left), log1p(right)
        chart.plot([left, right, right], [bottom, bottom, top], color=colour, lw=2.5)
        chart.plot([start], [log1p(start)], "o", color=colour)
        told.append(f"{verb} {top - bottom:.3f}")
        chart.text(right, (2 * bottom + top) / 3, f"  {told[-1]}", va="top", color=colour)
    return sheet.picture(f"The concave curve ln(1 + x) with two equal steps: {' and '.join(told)}.")


@drawing
def greedy(moves: Sequence[Move]) -> Picture:
    """Draw the taker's gain against the giver's loss as items move, and the grid Θ below."""
    if not moves or not all(isinstance(move, Move) for move in moves):
        raise TypeError("Pass greedy_moves(allocation, taker, giver).")
    sheet = Sheet(3.6)
    sheet.heading(0.15, 0.22, "Best bargains first: the gain stays above the loss")
    chart = sheet.axes(0.85, 0.5, 6.9, 2.5, ylabel="taker's gain, as a share")
    chart.set_xlabel("giver's loss, as a share of the giver's own bundle (▲ marks the grid Θ)")
    losses, gains = [0, *(float(m.loss) for m in moves)], [0, *(float(m.gain) for m in moves)]
    chart.fill_between(losses, losses, gains, color=tint(ACCENT, 0.1))
    chart.plot([0, 1], [0, 1], "--", color=GREY)
    chart.annotate("gain = loss", (0.7, 0.7), (6, -12), textcoords="offset points", color=GREY)
    chart.plot(losses, gains, "o-", color=ACCENT)
    chart.plot(losses, [0] * len(losses), "^", color=INK, clip_on=False)
    chart.set_ylim(0, 1.15 * max(gains))
    items = [move.item for move in moves]
    if len(moves) <= 10:  # More names would overlap.
        for r in range(len(moves)):
            name, place = sheet.label(items, r, 10), (losses[r + 1], gains[r + 1])
            chart.annotate(name, place, (3, 7), textcoords="offset points", ha="right", size=8.5)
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
    sheet, agents = Sheet(3.7), range(1, len(a) + 1)
    if lemma.case == 1:  # One item crossing a cliff is too small to see from afar.
        cliff = next(i for i, x in enumerate(lemma.x) if x)
        title, agents = "Case 1: one item crosses the cliff", agents[max(cliff - 3, 0) : cliff + 3]
    else:
        title = "Case 2: the ramp's ends move towards 4√ε"
    sheet.heading(0.15, 0.22, title)
    sheet.text(7.75, 0.22, gain, ha="right", color=ACCENT)
    plot = _surplus_axes(sheet, lemma, agents)
    moves = [(plot.at(i, a[i - 1]), plot.at(i, now[i - 1])) for i in agents]
    _dots(sheet, moves, 0.06 if lemma.case == 1 else 0.035, finished=t == 1)
    _shares(sheet, lemma, agents, t)
    return sheet.picture(f"{title}. The surplus of {len(a)} agents climbs from 0 to 8√ε. {gain}.")


def _surplus_axes(sheet: Sheet, lemma: Smoothing, agents: range) -> Plot:
    """Draw axes that hold these agents' surpluses, and for a ramp shade its foot and its top."""
    surpluses = [float(lemma.a[i - 1]) for i in agents]
    low, high, root = min(surpluses), max(surpluses), float(lemma.eps) ** 0.5
    margin = 0.06 * (high - low)
    plot = Plot(sheet, (0.85, 0.5, 6.9, 1.85), _across(agents), (low - margin, high + margin))
    if lemma.case == 1:
        ticks = {y: f"{y:.3g}" for y in round_numbers(low, high)}
    else:
        ticks, ell = {0: "0", 4 * root: "4√ε", 8 * root: "8√ε"}, foot_length(lemma.eps)
        for name, first, y in ("foot", 1, 6 * root), ("top", len(agents) - ell + 1, 2.6 * root):
            (left, level), (right, _) = plot.at(first - 0.5, y), plot.at(first - 0.5 + ell, y)
            sheet.box(left, 0.5, right - left, 1.85, fc=tint(GREY, 0.1), ec="none", zorder=0)
            sheet.text((left + right) / 2, level, f"the {name}: ℓ = {ell} agents")
    for y in ticks:
        sheet.line(plot.at(plot.xs[0], y), plot.at(plot.xs[1], y), color=FAINT, lw=0.8)
    plot.x_axis()
    plot.y_axis("surplus", ticks)
    return plot


def _across(agents: range) -> tuple[float, float]:
    margin = 0.5 + 0.02 * len(agents)
    return agents[0] - margin, agents[-1] + margin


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


def _shares(sheet: Sheet, lemma: Smoothing, agents: range, progress: float) -> None:
    """Draw how much of her x_i each agent has passed on."""
    most = float(max(lemma.x))
    plot = Plot(sheet, (0.85, 2.5, 6.9, 0.7), _across(agents), (0, 1.05 * most))
    ticks = map(int, round_numbers(agents[0], agents[-1], whole=True))
    plot.x_axis("agent i, who passes the share xᵢ of her Z to the left", ticks)
    plot.y_axis("xᵢ", {0: "0", most: f"{most:.3g}"})
    for i in agents:
        top = plot.at(i, progress * float(lemma.x[i - 1]))
        sheet.line(plot.at(i, 0), top, color=ACCENT, lw=220 / max(len(agents), 20))
