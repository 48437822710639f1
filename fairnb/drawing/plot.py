"""The axes of every chart. They are made of plain marks, so a chart is an SVG as well as a PNG."""

from collections.abc import Iterable, Mapping
from math import isfinite
from typing import Any

from matplotlib.markers import MarkerStyle
from matplotlib.ticker import MaxNLocator

from fairnb.drawing.colours import GREY, INK
from fairnb.drawing.lettering import inches
from fairnb.drawing.marks import Point, Rectangle
from fairnb.drawing.sheet import Look, Sheet
from fairnb.exact import Number

Real = Number | float
Pair = tuple[Real, Real]  # a point in the chart's own units, or the two ends of an axis

_AXIS: Look = {"color": GREY, "lw": 0.8}


class Plot:
    """An area of a sheet, and the ranges of x and y that it shows.

    The `ticks` of an axis are numbers, or a dict from numbers to the words to write there.
    """

    def __init__(self, sheet: Sheet, area: Rectangle, xs: Pair, ys: Pair) -> None:
        self.sheet, self.area, self.xs, self.ys = sheet, area, xs, ys
        self._legend: dict[str, Look] = {}

    def at(self, x: Real, y: Real) -> Point:
        """Return where on the sheet a point lies. Exact numbers may be too large for a float."""
        left, top, width, height = self.area
        (x0, x1), (y0, y1) = self.xs, self.ys
        return left + width * ((x - x0) / (x1 - x0)), top + height * ((y1 - y) / (y1 - y0))

    def x_axis(self, name: str, ticks: Iterable[float]) -> None:
        """Draw the lower edge, with its numbers and its name."""
        left, top, width, height = self.area
        self.level(self.ys[0], **_AXIS)
        for tick, words in _worded(ticks).items():
            x, y = self.at(tick, self.ys[0])
            self.sheet.line((x, y), (x, y + 0.04), **_AXIS)
            self.sheet.text(x, y + 0.15, words, color=GREY)
        self.sheet.text(left + width / 2, top + height + 0.37, name)

    def y_axis(self, name: str, ticks: Iterable[float]) -> None:
        """Draw the left edge, with its numbers and its name."""
        left, top, _, height = self.area
        self.sheet.line((left, top), (left, top + height), **_AXIS)
        widest = 0.3
        for tick, words in _worded(ticks).items():
            _, y = self.at(0, tick)
            self.sheet.line((left, y), (left - 0.04, y), **_AXIS)
            self.sheet.text(left - 0.08, y, words, ha="right", color=GREY)
            widest = max(widest, inches(words, 9.5))
        self.sheet.text(left - widest - 0.22, top + height / 2, name, rotation=90)

    def curve(self, points: Iterable[Pair], label: str = "", **look: Any) -> None:
        """Draw a line through points. One with a label goes into the legend.

        `marker` is a filled one of matplotlib's, such as "o" or "*". `lw=0` leaves the line out.
        """
        self._trace([self.at(*point) for point in points], **look)
        if label:
            self._legend[label] = look

    def level(self, y: Real, label: str = "", **look: Any) -> None:
        """Draw a horizontal line right across."""
        self.curve([(x, y) for x in self.xs], label, **look)

    def box(self, xs: Pair, ys: Pair, **look: Any) -> None:
        """Draw a bar or a band."""
        (x0, y0), (x1, y1) = map(self.at, xs, ys)
        self.sheet.box(x0, y0, x1 - x0, y1 - y0, **look)

    def legend(self, x: float, y: float) -> None:
        """List the labelled curves downward from a point of the sheet."""
        for label, look in self._legend.items():
            bare: Look = look | {"marker": ""}
            self._trace([(x, y), (x + 0.3, y)], **bare)
            self._trace([(x + 0.15, y)], **look)
            self.sheet.text(x + 0.4, y, label, 9, ha="left")
            y += 0.21

    def _trace(
        self,
        places: list[Point],
        color: str = INK,
        lw: float = 1.5,
        ls: str = "-",
        marker: str = "",
        size: float = 0.09,
        **look: Any,
    ) -> None:
        if lw:
            self.sheet.line(*places, color=color, lw=lw, ls=ls, **look)
        if marker:
            style = MarkerStyle(marker)
            outline = size * style.get_transform().transform(style.get_path().vertices)
            for x, y in places:
                corners = ((x + dx, y - dy) for dx, dy in outline.tolist())
                self.sheet.line(*corners, color=color, lw=0, filled=True, **look)


def _worded(ticks: Iterable[float]) -> Mapping[float, str]:
    return ticks if isinstance(ticks, Mapping) else {tick: f"{tick:g}" for tick in ticks}


def dot(sheet: Sheet, centre: Point, radius: float, fc: str, ec: str = "none") -> None:
    """Draw a disc or a ring."""
    x, y = centre
    sheet.box(x - radius, y - radius, 2 * radius, 2 * radius, radius, fc=fc, ec=ec)


def around(values: list[float]) -> tuple[float, float]:
    """Return the ends of an axis that holds these values, with a margin."""
    if not all(map(isfinite, values)):
        raise ValueError("A chart needs finite numbers, below 10³⁰⁸.")
    low, high = min(values), max(values)
    margin = 0.06 * (high - low or high or 1)
    return low - margin, high + margin


def round_numbers(low: float, high: float, *, whole: bool = False) -> list[float]:
    """Return a few round numbers in a range, to mark on an axis."""
    locator = MaxNLocator(8, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1)
    return [tick for tick in locator.tick_values(low, high) if low <= tick <= high]
