"""Charts of experiments on many instances."""

from collections.abc import Mapping, Sequence
from itertools import chain
from math import log10
from statistics import median

from fairnb.drawing.colours import ACCENT, ALERT, FAINT, GREY
from fairnb.drawing.plot import Plot, around, dot, round_numbers
from fairnb.drawing.sheet import Picture, Sheet
from fairnb.drawing.tiles import at_most
from fairnb.exact import show
from fairnb.markup import words
from fairnb.model import Allocation, require
from fairnb.paper.runs import Run, require_run
from fairnb.theory.markets import bundle_epsilon

NO_LOSS = 1e-4  # a logarithmic axis has no 0, so no loss gets a row of its own


def losses(families: Mapping[str, Sequence[Run]]) -> Picture:
    """Chart the welfare that runs of Algorithm 1 lose against their ε, under both guarantees."""
    at_most(len(families), 2, "families of runs")
    n = _common_size([run for family in families.values() for run in family])
    sheet = Sheet(4.2, f"What donating costs {n} agents, and the most that it may cost")
    told = []
    epsilons = {
        name: [log10(bundle_epsilon(run.start)) for run in family]
        for name, family in families.items()
    }
    plot = _guarantees(sheet, n, around([-3.1, 0, *chain(*epsilons.values())]))
    for (name, family), marker, colour in zip(families.items(), "oX", (ACCENT, GREY), strict=False):
        lost = [float(r.start.nash_product / r.result.nash_product) ** (1 / n) for r in family]
        excess = [NO_LOSS if loss == 1 else max(loss - 1, 2 * NO_LOSS) for loss in lost]
        points = zip(epsilons[name], map(log10, excess), strict=True)
        plot.curve(points, name, color=colour, lw=0, marker=marker)
        told.append(f"{name}: from {show(min(lost))} to {show(max(lost))}.")
    plot.legend(1.2, 0.6)
    return sheet.picture(f"Loss factor against ε, under the two guarantees. {' '.join(told)}")


def _common_size(runs: list[Run]) -> int:
    """Return the number of agents, refusing runs whose losses cannot share a chart."""
    for run in runs:
        require_run(run)
        if not run.result.nash_product:
            raise ValueError("A loss is a ratio, so every run must end with positive Nash welfare.")
    sizes = {len(run.start.bundles) for run in runs}
    if len(sizes) != 1 or sizes == {1}:
        raise ValueError("The runs must all have the same number of agents, and at least two.")
    return sizes.pop()


def _guarantees(sheet: Sheet, n: int, ends: tuple[float, float]) -> Plot:
    """Draw what Theorems 2 and 4 allow. The axes are the logarithms of ε and of the loss less 1."""
    plot = Plot(sheet, (1.05, 0.5, 6.75, 3.1), ends, (-4.3, 1.8))
    sizes = {-log10(4**p): f"1/{4**p}" for p in range(1, 6)}
    plot.x_axis("ε of the optimum (markets get larger to the left)", {0: "1", **sizes})
    factors = {log10(x): f"{1 + x:g}" for x in (0.001, 0.01, 0.1, 1, 10)}
    plot.y_axis("loss factor", {log10(NO_LOSS): "no loss", **factors})
    half = 2 ** (1 - 1 / n)
    plot.curve(
        [(x, log10(8) + x / 2) for x in (ends[0], 0)], "Theorem 4 allows 1 + 8√ε", color=ALERT
    )
    plot.level(log10(half - 1), f"Theorem 2 allows {half:.3f}", ls="--")
    return plot


def spread(
    groups: Mapping[str, Sequence[float]], title: str, floors: Mapping[str, float] | None = None
) -> Picture:
    """Chart shares of the optimal Nash welfare: a row of dots for each group, with its median.

    `floors` gives the guaranteed share of the groups that have one.
    """
    at_most(len(groups), 8, "groups")
    floors, told, rows = floors or {}, [], len(groups)
    sheet = Sheet(1.1 + 0.5 * rows, title)
    ends = around([1, *floors.values(), *chain(*groups.values())])
    plot = Plot(sheet, (2.45, 0.5, 4.7, 0.5 * rows), ends, (rows - 0.5, -0.5))
    plot.x_axis("share of the optimal Nash welfare (a dot for each instance)", round_numbers(*ends))
    plot.curve([(1, y) for y in plot.ys], color=FAINT)
    sheet.text(7.9, 0.42, "median", 8.5, ha="right", color=GREY)
    for row, (name, values) in enumerate(groups.items()):
        if not values:
            raise ValueError(f"The group {name!r} has no values.")
        (x, y), middle = plot.at(floors.get(name, 0), row), median(values)
        sheet.text(0.15, y, str(name), ha="left")
        sheet.text(7.9, y, f"{middle:.3f}", ha="right", weight="bold")
        for k, value in enumerate(values):
            dot(sheet, plot.at(value, row + 0.5 * (k * 0.618 % 1 - 0.5)), 0.028, "none", ACCENT)
        if name in floors:
            sheet.line((x, y - 0.18), (x, y + 0.18), color=ALERT, lw=2)
            sheet.text(x + 0.08, y, "guarantee", 8.5, ha="left", color=ALERT)
        told.append(f"{name}: lowest {min(values):.3f}, median {middle:.3f}.")
    return sheet.picture(f"{title}, as shares of the optimal Nash welfare. {' '.join(told)}")


def climb(run: Run, optimum: Allocation | None = None) -> Picture:
    """Chart Nash welfare through a run: donations take it down, and restarts take it higher."""
    require_run(run)
    sheet = Sheet(3.3, "Donations wear the bundles down, and restarts lift the start")
    last = len(run.rounds)
    starts = [round_.start.nash_welfare for round_ in run.rounds]
    states = [round_.state for round_ in run.rounds[:-1]]
    falls = [(state.trimmed().nash_welfare, state.remainder().nash_welfare) for state in states]
    levels = [*starts, *chain(*falls), run.result.nash_welfare]
    if optimum is not None:
        require(optimum, Allocation)
        levels.append(optimum.nash_welfare)
    ends = around(levels)
    plot = Plot(sheet, (0.85, 0.5, 5.1, 2.25), around([0.9, last + 0.4]), ends)
    plot.x_axis("round", round_numbers(0.5, last + 0.4, whole=True))
    plot.y_axis("Nash welfare", round_numbers(*ends))
    stairs = ((min(t + dt, last + 0.4), y) for t, y in enumerate(starts, 1) for dt in (0, 1))
    plot.curve(stairs, "the start X", color=ACCENT, lw=2.5)
    for t, fall in enumerate(falls, 1):
        plot.curve(enumerate(fall, t), "the trimmed Z", color=GREY, ls="--", marker="o", size=0.055)
        if run.rounds[t - 1].improved and len(run.restarts) <= 4:
            x, y = plot.at(t + 1, starts[t])
            sheet.text(x - 0.1, y + 0.06, "restart", ha="right")
    plot.curve([(last, run.result.nash_welfare)], "the EFX result", lw=0, marker="*", size=0.22)
    if optimum is not None:
        plot.level(optimum.nash_welfare, "the optimum", ls=":")
    plot.legend(6.2, 0.65)
    steps = words([start.nash_welfare for start in (run.start, *run.restarts)][:12])
    return sheet.picture(
        f"A staircase of the starts' Nash welfare: {steps}. Between restarts the trimmed bundles "
        f"lose welfare. The EFX result has {show(run.result.nash_welfare)}."
    )
