"""What α-EFX costs each agent, and the Nash welfare that it keeps for every α."""

from collections.abc import Mapping
from itertools import pairwise

from fairnb.drawing import colours
from fairnb.drawing.colours import ACCENT, GREY, INK, tint
from fairnb.drawing.marks import Point
from fairnb.drawing.sheet import Look, Picture, Sheet, drawing
from fairnb.drawing.tiles import at_most, share
from fairnb.exact import Number, show
from fairnb.markup import series, unknown
from fairnb.model import Allocation, require

BASE, FULL = 2.6, 1.8  # inches: where a share of 0 lies, and how far above it a share of 1
_PROMISE: Look = {"color": INK, "lw": 1.3, "ls": "--", "zorder": 3}


@drawing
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

    sheet = Sheet(3.25)
    sheet.heading(0.15, 0.22, f"What each agent keeps at α = {show(alpha)}")
    _agents(sheet, start, kept, promise)
    sheet.text(0.15, BASE + 0.45, f"donated: {gone}", 8.5, ha="left", color=GREY)
    sheet.heading(4.5, 0.22, "The Nash welfare kept, at every α")
    _settings(sheet, welfare, float(alpha))
    return sheet.picture(
        f"At α = {show(alpha)}, charity gets {gone}. The Nash welfare kept is "
        f"{welfare[float(alpha)]:.2f}. The worst hit keeps {min(kept):.2f}, and was promised "
        f"{promise:.2f}."
    )


def _agents(sheet: Sheet, start: Allocation, kept: list[float], promise: float) -> None:
    pitch = 3.2 / len(kept)
    for i, part in enumerate(kept):
        x, top, colour = 0.15 + pitch * (i + 0.5), BASE - FULL * part, colours.agent(i)
        sheet.box(x - 0.4 * pitch, top, 0.8 * pitch, BASE - top, fc=tint(colour, 0.3), ec=colour)
        sheet.text(x, top - 0.11, f"{part:.2f}", weight="bold")
        sheet.text(x, BASE + 0.17, sheet.label(start.instance.agents, i, 13 * pitch), 8.5)
    level = BASE - FULL * promise
    sheet.line((0.15, BASE), (3.35, BASE), color=GREY)
    sheet.line((0.15, level), (3.35, level), **_PROMISE)
    sheet.text(3.42, level, f"promised\n{promise:.2f}", 8.5, ha="left", va="center")


def _place(alpha: float, part: float) -> Point:
    """Return where on the sheet a point of the right-hand chart lies."""
    return 4.85 + 2.85 * alpha, BASE - FULL * part


def _settings(sheet: Sheet, welfare: Mapping[float, float], chosen: float) -> None:
    left, _ = origin = _place(0, 0)
    for end in (_place(1.04, 0), _place(0, 1.06)):
        sheet.line(origin, end, color=GREY, lw=0.8)
    for tick in (0, 0.5, 1):
        x, y = _place(tick, tick)
        sheet.text(x, BASE + 0.17, f"{tick:g}", color=GREY)
        sheet.text(left - 0.07, y, f"{tick:g}", ha="right", color=GREY)
    sheet.text(_place(0.5, 0)[0], BASE + 0.42, "α")
    for before, after in pairwise(_place(k / 10, 1 / (1 + k / 10)) for k in range(11)):
        sheet.line(before, after, **_PROMISE)
    sheet.text(*_place(0.7, 0.42), "promised: 1/(1 + α)", 8.5)
    for alpha, part in welfare.items():
        x, y = _place(alpha, part)
        sheet.box(x - 0.04, y - 0.04, 0.08, 0.08, 0.04, fc=ACCENT, ec="none")
    x, y = _place(chosen, welfare[chosen])
    sheet.box(x - 0.09, y - 0.09, 0.18, 0.18, 0.09, fc="none", ec=INK)
    sheet.text(x, y - 0.2, f"{welfare[chosen]:.2f}", weight="bold")
