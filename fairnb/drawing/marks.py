"""The three kinds of mark that a picture is made of. `svg` and `png` each draw exactly these.

Places are in inches from the top left corner. Type sizes and line widths are in points.
"""

from math import dist
from typing import NamedTuple

Point = tuple[float, float]
Rectangle = tuple[float, float, float, float]  # left, top, width and height
Dashes = tuple[float, ...]  # lengths on and off, in line widths; empty for a solid line


class Text(NamedTuple):
    """One line of words, whose baseline is `drop` below the point that it turns about."""

    x: float
    y: float
    words: str
    size: float
    drop: float
    ha: str
    color: str
    weight: str
    rotation: float


class Box(NamedTuple):
    """A rectangle. Either of its colours may be "none"."""

    x: float
    y: float
    w: float
    h: float
    radius: float
    fc: str
    ec: str
    lw: float
    dashes: Dashes


class Strokes(NamedTuple):
    """Lines through runs of points: an edge, the head of an arrow, or hatching."""

    runs: tuple[tuple[Point, ...], ...]
    color: str
    lw: float
    dashes: Dashes = ()
    filled: bool = False


class Mark(NamedTuple):
    """A shape, its layer, and the part of the scene that it moves with."""

    shape: Text | Box | Strokes
    zorder: float
    part: str
    late: bool


def arrow(start: Point, end: Point, gap: float, head: float) -> tuple[list[Point], list[Point]]:
    """Return the ends of an arrow's shaft, and the corners of its head, which is `head` long."""
    (x0, y0), (x1, y1), length = start, end, dist(start, end) or 1
    dx, dy = (x1 - x0) / length, (y1 - y0) / length

    def at(along: float, aside: float = 0) -> Point:
        return x0 + along * dx + aside * dy, y0 + along * dy - aside * dx

    neck = length - gap - head
    return [at(gap), at(neck)], [at(neck, head / 2), at(length - gap), at(neck, -head / 2)]


def hatching(area: Rectangle, spacing: float) -> tuple[tuple[Point, Point], ...]:
    """Return diagonals across a rectangle."""
    x, y, w, h = area
    reaches = (spacing * step for step in range(1, int((w + h) / spacing) + 1))
    return tuple(
        ((x + max(reach - h, 0), y + min(reach, h)), (x + min(reach, w), y + max(reach - w, 0)))
        for reach in reaches
    )
