"""Robin Hood's piles of coins."""

from collections.abc import Sequence

from fairnb.drawing.colours import GOLD, GREY, INK, tint
from fairnb.drawing.sheet import Picture, Sheet
from fairnb.drawing.tiles import brief, share
from fairnb.exact import Number
from fairnb.figures.majorization import sum_curves
from fairnb.markup import words

GROUND, TALLEST = 2.6, 1.9  # inches


def piles(a: Sequence[Number], b: Sequence[Number], coins: Sequence[Sequence[int]]) -> Picture:
    """Draw the list b as piles, with these numbered coins on top, and compare its sums with a's."""
    sheet = Sheet(3.2, "The piles now: b", fold=4)
    pitch, full = 3.6 / len(a), max(*a, *b, 8)
    thick = TALLEST * share(1, full)
    for i, value in enumerate(b):
        x, top = 0.3 + pitch * i, GROUND - TALLEST * share(value, full)
        with sheet.part(f"place {i}"):
            sheet.box(x - 0.05 * pitch, 0.4, 0.9 * pitch, 2.48, fc="none")
        with sheet.part(f"pile {i}"):  # It takes in its number, so that a low pile can be held.
            sheet.box(x, top - 0.24, 0.8 * pitch, GROUND - top + 0.24, fc="none")
            sheet.box(x, top, 0.8 * pitch, GROUND - top, 0.06, fc=tint(GOLD))
            sheet.text(x + 0.4 * pitch, top - 0.12, brief(value), 10.5, weight="bold")
        for depth, coin in enumerate(reversed(coins[i])):
            with sheet.part(f"coin {coin}"):
                y, edge = top + thick * depth, INK if thick > 0.04 else GOLD
                sheet.box(x, y, 0.8 * pitch, thick, 0.06, fc=GOLD, ec=edge, lw=0.7, zorder=3)
        sheet.text(x + 0.4 * pitch, 2.8, brief(a[i]), color=GREY)
    sheet.line((0.2, GROUND), (3.85, GROUND), color=GREY)
    sheet.text(2, 3.02, "the piles at first: a", color=GREY)
    verdict = sum_curves(sheet, a, b)
    return sheet.picture(
        f"Piles of coins that began as a = ({words(a)}) and are now b = ({words(b)}), "
        f"and curves of their sorted partial sums: {verdict}."
    )
