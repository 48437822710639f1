"""Two linear axes made of plain marks, for pictures that a slider redraws.

A chart from `Sheet.axes` can do far more, but only as a PNG, and in a tenth of a second.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from matplotlib.ticker import MaxNLocator

from fairnb.drawing.colours import GREY
from fairnb.drawing.marks import Point, Rectangle
from fairnb.drawing.sheet import Sheet

Range = tuple[float, float]


@dataclass(frozen=True)
class Plot:
    """An area of a sheet, and the ranges of x and y that it shows."""

    sheet: Sheet
    area: Rectangle
    xs: Range
    ys: Range

    def at(self, x: float, y: float) -> Point:
        """Return where on the sheet a point lies."""
        left, top, width, height = self.area
        (x0, x1), (y0, y1) = self.xs, self.ys
        return left + width * (x - x0) / (x1 - x0), top + height * (y1 - y) / (y1 - y0)

    def x_axis(self, name: str = "", ticks: Iterable[int] = ()) -> None:
        """Draw the lower edge, with its numbers and its name."""
        left, top, width, height = self.area
        self.sheet.line((left, top + height), (left + width, top + height), color=GREY, lw=0.8)
        for x in ticks:
            self.sheet.text(self.at(x, 0)[0], top + height + 0.13, str(x), color=GREY)
        self.sheet.text(left + width / 2, top + height + 0.35, name)

    def y_axis(self, name: str, ticks: Mapping[float, str]) -> None:
        """Draw the left edge, with words at the given heights and its name."""
        left, top, _, height = self.area
        self.sheet.line((left, top), (left, top + height), color=GREY, lw=0.8)
        for y, words in ticks.items():
            self.sheet.text(left - 0.06, self.at(0, y)[1], words, ha="right", color=GREY)
        self.sheet.text(left - 0.62, top + height / 2, name, rotation=90)


def dot(sheet: Sheet, centre: Point, radius: float, fc: str, ec: str = "none") -> None:
    """Draw a disc or a ring."""
    x, y = centre
    sheet.box(x - radius, y - radius, 2 * radius, 2 * radius, radius, fc=fc, ec=ec)


def round_numbers(low: float, high: float, *, whole: bool = False) -> list[float]:
    """Return a few round numbers in a range, to mark on an axis."""
    locator = MaxNLocator(6, steps=[1, 2, 5, 10], integer=whole)
    return [float(tick) for tick in locator.tick_values(low, high) if low <= tick <= high]
