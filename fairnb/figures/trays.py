"""A tray of items for each agent, to move them between, and beside the trays what follows."""

from collections.abc import Collection

from fairnb.drawing.colours import GREY, tint
from fairnb.drawing.sheet import Look, Picture, Sheet
from fairnb.drawing.tiles import brief, describe, gauge, share, tray
from fairnb.figures.envy import BESIDE, bars, bars_height, graph, in_words
from fairnb.model import Allocation, Bundle
from fairnb.paper.state import State

PITCH = 0.73  # inches from one tray to the next
_GREY: Look = {"ls": "--", "fc": tint(GREY), "color": GREY}


def contents(allocation: Allocation, charity: bool) -> dict[int | None, Bundle]:
    """Return the items in each tray. Charity's, if it is wanted, goes by None."""
    return dict(enumerate(allocation.held)) | ({None: allocation.pool} if charity else {})


def with_graph(allocation: Allocation) -> Picture:
    """Draw the trays, and who envies whom."""
    sheet = _trays(allocation)
    graph(sheet, allocation, BESIDE + 0.6)
    return sheet.picture(f"A tray for each person, and arrows of envy. {describe(allocation)}")


def with_bars(allocation: Allocation) -> Picture:
    """Draw the trays, and the bundles through each agent's eyes."""
    sheet = _trays(allocation)
    bars(sheet, allocation, BESIDE + 0.05)
    return sheet.picture(in_words(allocation))


def with_gauges(end: State, charity: bool) -> Picture:
    """Draw the trays of a run's start, and how much of each bundle is left at its end."""
    start, left = end.start, end.trimmed()
    sheet = _trays(start, charity, left.pool)
    for i, (agent, whole) in enumerate(start.utilities.items()):
        kept, x, y = left.utilities[agent], BESIDE + 0.2, PITCH * i + 0.27
        name = sheet.label(start.instance.agents, i)
        words = f"Algorithm 1 leaves {brief(kept)} of {name}'s {brief(whole)}"
        with sheet.part(f"gauge {i}"):
            sheet.text(x, y, words + ": below half" * (2 * kept < whole), ha="left")
            gauge(sheet, i, x, y + 0.21, 4, 4 * share(kept, whole), 2)
    return sheet.picture(f"The start: {describe(start)} After Algorithm 1: {describe(left)}")


def _trays(allocation: Allocation, charity: bool = True, lost: Collection[int] = ()) -> Sheet:
    """Return a sheet with the trays on its left. Items that are `lost` are grey."""
    instance, trays = allocation.instance, contents(allocation, charity)
    height = max(PITCH * len(trays) + 0.07, bars_height(len(allocation.held)) if charity else 0)
    sheet = Sheet(height, fold=BESIDE)
    for row, (i, items) in enumerate(trays.items()):
        y = PITCH * row
        name = "nobody (charity)" if i is None else sheet.label(instance.agents, i, 24)
        with sheet.part(f"place {i}"):  # An item may be dropped on the name too.
            sheet.box(0.06, y + 0.09, BESIDE - 0.12, PITCH - 0.06, fc="none")
            sheet.text(0.15, y + 0.18, name, ha="left", weight="bold")
        values = {g: "" if i is None else brief(instance.rows[i][g]) for g in items}
        tiles = {g: {"value": values[g], **(_GREY if g in lost else {})} for g in items}
        tray(sheet, instance, i, (0.08, y + 0.28, BESIDE - 0.16, 0.46), tiles, "")
    return sheet
