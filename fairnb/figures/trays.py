"""A tray of items for each agent, to move them between, and beside the trays what follows."""

from collections.abc import Collection
from itertools import accumulate
from math import ceil

from fairnb.drawing.colours import ALERT, GREY, INK, tint
from fairnb.drawing.sheet import WIDTH, Look, Picture, Sheet
from fairnb.drawing.tiles import brief, describe, gauge, share, tray
from fairnb.exact import show
from fairnb.figures.envy import BESIDE, bars, bars_height, graph, in_words
from fairnb.model import Allocation, Bundle
from fairnb.paper.state import State

IN_LINE, LINE, NAME = 4, 0.46, 0.27  # most items in a line; inches for a line, and for a name


def contents(allocation: Allocation, charity: bool) -> dict[int | None, Bundle]:
    """Return the items in each tray. Charity's, if it is wanted, goes by None."""
    return dict(enumerate(allocation.held)) | ({None: allocation.pool} if charity else {})


def with_graph(allocation: Allocation) -> Picture:
    """Draw the trays, and who envies whom."""
    sheet, _ = _trays(allocation, bars_height(len(allocation.held)))
    graph(sheet, allocation, BESIDE + 0.6)
    return sheet.picture(f"A tray for each person, and arrows of envy. {describe(allocation)}")


def with_bars(allocation: Allocation) -> Picture:
    """Draw the trays, and the bundles through each agent's eyes."""
    sheet, _ = _trays(allocation, bars_height(len(allocation.held)))
    bars(sheet, allocation, BESIDE + 0.05)
    return sheet.picture(in_words(allocation))


def with_gauges(end: State, charity: bool) -> Picture:
    """Draw the trays of a run's start, and how much of each bundle is left at its end."""
    start, instance, told = end.start, end.start.instance, []
    lost = set(end.trimmed().pool) - set(start.pool)
    sheet, tops = _trays(start, 0, charity, lost)
    for i, bundle in enumerate(start.held):
        kept, whole = instance.worth(i, end.bundles[i]), instance.worth(i, bundle)
        x, y, fell = BESIDE + 0.2, tops[i] + NAME, 2 * kept < whole
        words = f"Algorithm 1 leaves {brief(kept)} of {sheet.label(instance.agents, i, 11)}'s "
        words += f"{brief(whole)}{': below half' if fell else ''}"
        with sheet.part(f"gauge {i}"):
            sheet.text(x, y - 0.02, words, ha="left", color=ALERT if fell else INK)
            gauge(sheet, i, x, y + 0.19, 4, 4 * share(kept, whole), 2)
        told.append(f"{show(kept)} of {instance.agents[i]}'s {show(whole)}")
    return sheet.picture(f"The start: {describe(start)} Algorithm 1 leaves {', '.join(told)}.")


def _trays(
    allocation: Allocation, least: float, charity: bool = True, lost: Collection[int] = ()
) -> tuple[Sheet, list[float]]:
    """Return a sheet at least so high with the trays on its left, and the top of each tray."""
    instance, trays = allocation.instance, contents(allocation, charity)
    heights = [LINE * max(ceil(len(items) / IN_LINE), 1) for items in trays.values()]
    *tops, bottom = accumulate((NAME + height for height in heights), initial=0.02)
    height = max(bottom + 0.05, least)
    sheet = Sheet(height, [(0, 0, BESIDE, height), (BESIDE, 0, WIDTH - BESIDE, height)])
    for (i, items), top, tall in zip(trays.items(), tops, heights, strict=True):
        name = "nobody (charity)" if i is None else sheet.label(instance.agents, i, 24)
        with sheet.part(f"place {i}"):  # An item may be dropped on the name too.
            sheet.box(0.06, top + 0.04, BESIDE - 0.12, NAME + tall - 0.02, fc="none", ec="none")
            sheet.text(0.15, top + 0.16, name, ha="left", weight="bold")
        faded: Look = {"ls": "--", "fc": tint(GREY), "color": GREY}
        values = {g: "" if i is None else brief(instance.rows[i][g]) for g in items}
        tiles = {g: {"value": values[g]} | (faded if g in lost else {}) for g in items}
        tray(sheet, instance, i, (0.08, top + NAME, BESIDE - 0.16, tall), tiles, "")
    return sheet, tops
