"""All the allocations of a tiny instance in one grid."""

from itertools import product

from fairnb.beyond.best_efx import all_allocations
from fairnb.checks import is_ef1, is_efx
from fairnb.drawing.colours import ACCENT, FAINT, GREY, INK, PAPER, colour_of, tint
from fairnb.drawing.sheet import Look, Picture, Sheet
from fairnb.drawing.tiles import at_most, brief
from fairnb.exact import show
from fairnb.model import Allocation, Instance, require

WIDE, TALL = 0.57, 0.38  # a square of the grid, in inches
EFX, EF1, NEITHER = "EFX (so EF1 too)", "EF1 only", "neither"
_SQUARES: dict[str, Look] = {
    EFX: {"fc": ACCENT, "ec": PAPER},
    EF1: {"fc": tint(ACCENT, 0.3), "ec": PAPER},
    NEITHER: {"fc": PAPER, "ec": tint(FAINT, 0.6)},
}
_INKS = {EFX: PAPER, EF1: INK, NEITHER: GREY}


def landscape(instance: Instance) -> Picture:
    """Draw every complete allocation as one square, with its Nash product and its fairness."""
    require(instance, Instance)
    n, m = len(instance.agents), len(instance.items)
    at_most(n ** min(m, 99), 81, "allocations")
    split = m // 2  # the owners of the items before it name a row, and of the others a column
    rows, columns = n**split, n ** (m - split)
    at_most(columns, 9, "columns of allocations")
    grid = list(all_allocations(instance))  # row by row, since the last item's owner changes first
    best = max(allocation.nash_product for allocation in grid)
    left, top = 0.3 + 0.62 * split, 0.25 + 0.27 * (m - split)
    sheet = Sheet(top + TALL * rows + 0.55)
    _margins(sheet, instance, split, left, top)
    kinds = list(map(_kind, grid))
    for place, (allocation, kind) in enumerate(zip(grid, kinds, strict=True)):
        x, y = left + WIDE * (place % columns), top + TALL * (place // columns)
        sheet.box(x + 0.01, y + 0.01, WIDE - 0.02, TALL - 0.02, **_SQUARES[kind])
        star = "★" if allocation.nash_product == best else ""
        words = star + brief(allocation.nash_product)
        sheet.text(x + WIDE / 2, y + TALL / 2, words, 9, color=_INKS[kind])
    _legend(sheet, kinds)
    counts = ", ".join(f"{kinds.count(kind)} {kind}" for kind in _SQUARES)
    fair = max((a.nash_product for a in grid if is_efx(a)), default=0)
    return sheet.picture(
        f"A grid of all {len(grid)} complete allocations with their Nash products: {counts}. "
        f"The largest product is {show(best)}, and the largest under EFX is {show(fair)}."
    )


def _kind(allocation: Allocation) -> str:
    if is_efx(allocation):
        return EFX
    return EF1 if is_ef1(allocation) else NEITHER


def _margins(sheet: Sheet, instance: Instance, split: int, left: float, top: float) -> None:
    """Say who has each item: beside the rows for those before `split`, and else above columns."""
    agents, m = range(len(instance.agents)), len(instance.items)
    rows, columns = list(product(agents, repeat=split)), list(product(agents, repeat=m - split))
    for g in range(split):
        x, name = 0.5 + 0.62 * g, sheet.label(instance.items, g, 9)
        sheet.text(x, top - 0.13, f"{name} ↓", 9, weight="bold")
        for row, owners in enumerate(rows):
            _owner(sheet, instance, owners[g], x, top + TALL * (row + 0.5))
    for g in range(split, m):
        y, name = 0.27 + 0.27 * (g - split), sheet.label(instance.items, g, 9)
        sheet.text(left + WIDE * len(columns) + 0.08, y, f"← {name}", 9, weight="bold", ha="left")
        for column, owners in enumerate(columns):
            _owner(sheet, instance, owners[g - split], left + WIDE * (column + 0.5), y)


def _owner(sheet: Sheet, instance: Instance, i: int, x: float, y: float) -> None:
    sheet.box(x - 0.26, y - 0.11, 0.52, 0.22, 0.08, fc=tint(colour_of(i), 0.3))
    sheet.text(x, y, sheet.label(instance.agents, i, 6), 8.5)


def _legend(sheet: Sheet, kinds: list[str]) -> None:
    for x, (kind, look) in zip((0.3, 2.4, 3.9), _SQUARES.items(), strict=True):
        sheet.box(x, sheet.height - 0.33, 0.26, 0.18, **look)
        sheet.text(x + 0.33, sheet.height - 0.24, f"{kind}: {kinds.count(kind)}", ha="left")
    sheet.text(5.5, sheet.height - 0.24, "★ largest Nash product", ha="left")
