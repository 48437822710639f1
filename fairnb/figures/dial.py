"""What α-EFX costs each agent, and the Nash welfare that it keeps for every α."""

from collections.abc import Mapping

from fairnb.drawing.colours import ACCENT, GREY, INK
from fairnb.drawing.plot import Plot, dot
from fairnb.drawing.sheet import Look, Picture, Sheet
from fairnb.drawing.tiles import at_most, gauge, share
from fairnb.exact import Number, show
from fairnb.markup import series, unknown
from fairnb.model import Allocation, require

_PROMISE: Look = {"lw": 1.3, "ls": "--", "zorder": 3}


def dial(start: Allocation, results: Mapping[Number, Allocation], alpha: Number) -> Picture:
    """Draw the shares of `start` that are kept, beside the promise of 1/(1 + α).

    `results` has an allocation for each α from 0 to 1, and `alpha` is the one to show in full.
    """
    for allocation in (start, *results.values()):
        require(allocation, Allocation)
    at_most(len(start.bundles), 6, "agents")
    if alpha not in results:
        raise unknown("setting", alpha, results)
    if not start.nash_product:
        raise ValueError("A share is a ratio, so everyone must start with a value above 0.")
    result, promise = results[alpha], 1 / (1 + float(alpha))
    kept = [share(result.utilities[i], whole) for i, whole in start.utilities.items()]
    welfare = {float(a): x.nash_welfare / start.nash_welfare for a, x in results.items()}
    gone = series((str(item)[:12] for item in result.donated), most=5) or "nothing"

    sheet = Sheet(3.25, f"What each agent keeps at α = {show(alpha)}")
    _agents(sheet, start, kept, promise)
    sheet.text(0.15, 3.05, f"donated: {gone}", 8.5, ha="left", color=GREY)
    sheet.heading(4.5, 0.22, "The Nash welfare kept, at every α")
    _settings(sheet, welfare, float(alpha))
    return sheet.picture(
        f"At α = {show(alpha)}, charity gets {gone}. The Nash welfare kept is "
        f"{welfare[float(alpha)]:.2f}. The worst hit keeps {min(kept):.2f}, and was promised "
        f"{promise:.2f}."
    )


def _agents(sheet: Sheet, start: Allocation, kept: list[float], promise: float) -> None:
    track = 2.2 / max(1, *kept)  # A bundle that changes hands can be worth more than the start.
    for i, part in enumerate(kept):
        y = 0.8 + 2 * (i + 0.5) / len(kept)
        sheet.text(1.15, y, sheet.label(start.instance.agents, i, 12), ha="right")
        gauge(sheet, i, 1.25, y, track, track * part, track * promise)
        sheet.text(3.55, y, f"{part:.2f}", ha="left", weight="bold")
    x = 1.25 + track * promise
    sheet.line((x, 0.8), (x, 2.8), **_PROMISE)
    sheet.text(x, 0.68, f"promised: {promise:.2f}", 8.5)


def _settings(sheet: Sheet, welfare: Mapping[float, float], chosen: float) -> None:
    plot = Plot(sheet, (4.85, 0.8, 2.85, 1.8), (0, 1), (0, 1))
    plot.x_axis("α", (0, 0.5, 1))
    plot.y_axis("", (0, 0.5, 1))
    plot.curve(((k / 10, 1 / (1 + k / 10)) for k in range(11)), **_PROMISE)
    sheet.text(*plot.at(0.7, 0.42), "promised: 1/(1 + α)", 8.5)
    plot.curve(welfare.items(), color=ACCENT, lw=0, marker="o")
    dot(sheet, plot.at(chosen, welfare[chosen]), 0.09, "none", INK)
    sheet.text(*plot.at(chosen, welfare[chosen] + 0.11), f"{welfare[chosen]:.2f}", weight="bold")
