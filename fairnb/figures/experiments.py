"""Charts of experiments on many instances."""

from collections.abc import Mapping, Sequence
from math import nan
from statistics import median

from matplotlib.axes import Axes

from fairnb.drawing.colours import ACCENT, ALERT, FAINT, GREY, INK
from fairnb.drawing.sheet import Look, Picture, Sheet, drawing
from fairnb.drawing.tiles import at_most
from fairnb.exact import show
from fairnb.markup import words
from fairnb.model import Allocation, require
from fairnb.paper.runs import Run, require_run
from fairnb.theory.markets import bundle_epsilon

NO_LOSS = 1e-4  # a logarithmic axis has no 0, so no loss gets a row of its own


@drawing
def losses(families: Mapping[str, Sequence[Run]]) -> Picture:
    """Chart the welfare that runs of Algorithm 1 lose against their ε, under both guarantees."""
    at_most(len(families), 2, "families of runs")
    n = _common_size([run for family in families.values() for run in family])
    sheet, told = Sheet(4.2), []
    sheet.heading(0.15, 0.22, f"What donating costs {n} agents, and the most that it may cost")
    chart = _guarantees(sheet, n)
    looks: tuple[Look, ...] = ({"marker": "o", "color": ACCENT}, {"marker": "x", "color": GREY})
    for (name, family), look in zip(families.items(), looks, strict=False):
        lost = [float(r.start.nash_product / r.result.nash_product) ** (1 / n) for r in family]
        excess = [NO_LOSS if loss == 1 else max(loss - 1, 2 * NO_LOSS) for loss in lost]
        epsilons = [float(bundle_epsilon(run.start)) for run in family]
        chart.plot(epsilons, excess, ls="none", label=name, **look)
        told.append(f"{name}: from {show(min(lost))} to {show(max(lost))}.")
    chart.legend(loc="upper left", ncols=2, fontsize=8.5, borderaxespad=0)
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


def _guarantees(sheet: Sheet, n: int) -> Axes:
    """Return a chart of the loss factor less 1 against ε, with what Theorems 2 and 4 allow."""
    chart = sheet.axes(1.05, 0.5, 6.75, 3.1, xscale="log", yscale="log", ylim=(NO_LOSS / 2, 60))
    chart.set(xlabel="ε of the optimum (markets get larger to the left)", ylabel="loss factor")
    chart.set_xticks([2.0**-p for p in range(0, 11, 2)], ["1", *(f"1/{4**p}" for p in range(1, 6))])
    ticks = [1e-3, 0.01, 0.1, 1, 10]
    chart.set_yticks([NO_LOSS, *ticks], ["no loss", *(f"{1 + tick:g}" for tick in ticks)])
    chart.minorticks_off()
    ends, half = [2.0**-10.3, 1], 2 ** (1 - 1 / n)
    chart.plot(ends, [8 * e**0.5 for e in ends], color=ALERT, label="Theorem 4 allows 1 + 8√ε")
    chart.plot(ends, [half - 1] * 2, "--", color=INK, label=f"Theorem 2 allows {half:.3f}")
    return chart


@drawing
def spread(
    groups: Mapping[str, Sequence[float]], title: str, floors: Mapping[str, float] | None = None
) -> Picture:
    """Chart shares of the optimal Nash welfare: a row of dots for each group, with its median.

    `floors` gives the guaranteed share of the groups that have one.
    """
    at_most(len(groups), 8, "groups")
    floors, told = floors or {}, []
    pitch, rows = 0.5, len(groups)
    sheet = Sheet(1.1 + pitch * rows)
    sheet.heading(0.15, 0.22, title)
    chart = sheet.axes(2.45, 0.5, 4.7, pitch * rows, ylim=(rows - 0.5, -0.5), yticks=[])
    chart.set_xlabel("share of the optimal Nash welfare (a dot for each instance)")
    chart.spines["left"].set_visible(False)
    chart.axvline(1, color=FAINT, zorder=0)
    sheet.text(7.9, 0.42, "median", 8.5, ha="right", color=GREY)
    for row, (name, values) in enumerate(groups.items()):
        if not values:
            raise ValueError(f"The group {name!r} has no values.")
        y, middle = 0.5 + pitch * (row + 0.5), median(values)
        sheet.text(0.15, y, str(name), ha="left")
        sheet.text(7.9, y, f"{middle:.3f}", ha="right", weight="bold")
        heights = [row + 0.5 * ((k * 0.618) % 1 - 0.5) for k in range(len(values))]
        chart.plot(values, heights, "o", ms=4, mfc="none", color=ACCENT)
        if name in floors:
            chart.vlines(floors[name], row - 0.35, row + 0.35, color=ALERT, lw=2)
            chart.text(floors[name], row, "  guarantee", size=8.5, color=ALERT, va="center")
        told.append(f"{name}: lowest {min(values):.3f}, median {middle:.3f}.")
    return sheet.picture(f"{title}, as shares of the optimal Nash welfare. {' '.join(told)}")


@drawing
def climb(run: Run, optimum: Allocation | None = None) -> Picture:
    """Chart Nash welfare through a run: donations take it down, and restarts take it higher."""
    require_run(run)
    sheet, last = Sheet(3.3), len(run.rounds)
    sheet.heading(0.15, 0.22, "Donations wear the bundles down, and restarts lift the start")
    chart = sheet.axes(0.75, 0.5, 5.2, 2.25, xlabel="round", ylabel="Nash welfare")
    chart.locator_params(axis="x", integer=True)
    starts = [round_.start.nash_welfare for round_ in run.rounds]
    ends = [*range(1, last + 1), last + 0.4]
    chart.step(ends, [*starts, starts[-1]], where="post", color=ACCENT, lw=2.5, label="the start X")
    xs: list[float] = []
    ys: list[float] = []
    for number, round_ in enumerate(run.rounds[:-1], 1):
        left = ([g for g in bundle if g != round_.state.item] for bundle in round_.state.bundles)
        after = Allocation.by_position(run.start.instance, left)
        xs += [number, number + 1, nan]  # nan breaks the line
        ys += [round_.state.trimmed().nash_welfare, after.nash_welfare, nan]
        if round_.improved and len(run.restarts) <= 4:
            chart.text(number + 1, starts[number], "restart   ", ha="right", va="top")
    chart.plot(xs, ys, ".--", color=GREY, label="the trimmed Z")
    chart.plot(last, run.result.nash_welfare, "*", ms=14, color=INK, label="the EFX result")
    if optimum is not None:
        require(optimum, Allocation)
        chart.axhline(optimum.nash_welfare, color=INK, ls=":", label="the optimum")
    chart.legend(loc="upper left", bbox_to_anchor=(1.02, 1))
    steps = words([start.nash_welfare for start in (run.start, *run.restarts)][:12])
    return sheet.picture(
        f"A staircase of the starts' Nash welfare: {steps}. Between restarts the trimmed bundles "
        f"lose welfare. The EFX result has {show(run.result.nash_welfare)}."
    )
