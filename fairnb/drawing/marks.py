"""The three kinds of mark that a picture is made of. `svg` and `png` each draw exactly these.

Places are in inches from the top left corner. Type sizes and line widths are in points.
"""

from math import hypot
from typing import NamedTuple

from matplotlib.bezier import BezierSegment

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


def towards(start: Point, end: Point, distance: float) -> Point:
    """Return the point so far from `start` on the way to `end`."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    share = distance / (hypot(dx, dy) or 1)
    return start[0] + share * dx, start[1] + share * dy


def arrow(start: Point, end: Point, bend: float, gap: float, head: float) -> list[list[Point]]:
    """Return the points of an arrow's shaft, and those of its head, which is `head` long."""
    (x0, y0), (x1, y1) = start, end
    pull = (x0 + x1) / 2 - bend * (y1 - y0), (y0 + y1) / 2 + bend * (x1 - x0)
    tail, tip = towards(start, pull, gap), towards(end, pull, gap)
    neck = towards(tip, pull, head)
    curve = BezierSegment([tail, pull, neck])
    shaft = [tuple(curve(step / 12)) for step in range(13)] if bend else [tail, neck]
    dx, dy = (tip[1] - neck[1]) / 2, (neck[0] - tip[0]) / 2
    return [shaft, [(neck[0] + dx, neck[1] + dy), tip, (neck[0] - dx, neck[1] - dy)]]


def hatching(area: Rectangle, spacing: float) -> tuple[tuple[Point, Point], ...]:
    """Return diagonals across a rectangle."""
    x, y, w, h = area
    reaches = (spacing * step for step in range(1, int((w + h) / spacing) + 1))
    return tuple(
        ((x + max(reach - h, 0), y + min(reach, h)), (x + min(reach, w), y + max(reach - w, 0)))
        for reach in reaches
    )
