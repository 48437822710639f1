"""Write marks as SVG, for the browser to draw. It has no ids, so a page can hold any number."""

from collections.abc import Iterable
from html import escape

from fairnb.drawing.colours import PAPER
from fairnb.drawing.lettering import FONT
from fairnb.drawing.marks import Box, Dashes, Mark, Rectangle, Strokes, Text

PIXELS = 100  # screen pixels, and SVG's units, for each inch

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
# Verdana is as wide as DejaVu Sans, and is on most machines that lack it.
_STYLE = f"display:block;background:{PAPER};font-family:{FONT},Verdana,sans-serif;direction:ltr"


def document(marks: Iterable[Mark], view: Rectangle) -> str:
    """Return an <svg> that shows a rectangle of the sheet, as wide as the space that it is in."""
    return (
        f"<svg viewBox='{' '.join(map(_pixels, view))}' width='100%' style='{_STYLE}' "
        f"stroke-linejoin='round' aria-hidden='true'>{''.join(map(element, marks))}</svg>"
    )


def element(mark: Mark) -> str:
    """Return one mark. `motion.js` pairs the elements of two scenes by their `data-part`."""
    motion = f" data-part='{escape(mark.part)}'" if mark.part else ""
    if mark.late:
        motion += " data-late"
    match mark.shape:
        case Text() as text:
            return f"<text{motion} {_text(text)}>{escape(text.words)}</text>"
        case Box() as box:
            return f"<rect{motion} {_box(box)}/>"
        case Strokes() as strokes:
            return f"<path{motion} {_strokes(strokes)}/>"


def _pixels(inches: float) -> str:
    return f"{round(inches * PIXELS, 1):g}"


def _text(text: Text) -> str:
    x, y = _pixels(text.x), _pixels(text.y + text.drop)
    look = f"font-size='{_pixels(text.size / 72)}' text-anchor='{_ANCHORS[text.ha]}'"
    if text.weight != "normal":
        look += f" font-weight='{text.weight}'"
    if text.rotation:
        look += f" transform='rotate({-text.rotation} {x} {_pixels(text.y)})'"
    return f"x='{x}' y='{y}' fill='{text.color}' {look}"


def _box(box: Box) -> str:
    x, y, w, h, radius = map(_pixels, box[:5])
    outline = _outline(box.ec, box.lw, box.dashes)
    return f"x='{x}' y='{y}' width='{w}' height='{h}' rx='{radius}' fill='{box.fc}' {outline}"


def _strokes(strokes: Strokes) -> str:
    runs = (" ".join(f"{_pixels(x)},{_pixels(y)}" for x, y in run) for run in strokes.runs)
    route = "".join(f"M{run}" for run in runs)
    outline = _outline(strokes.color, strokes.lw, strokes.dashes)
    if strokes.filled:
        return f"d='{route}Z' fill='{strokes.color}' {outline}"
    return f"d='{route}' fill='none' {outline}"


def _outline(colour: str, lw: float, dashes: Dashes) -> str:
    outline = f"stroke='{colour}' stroke-width='{_pixels(lw / 72)}'"
    if dashes:
        outline += f" stroke-dasharray='{' '.join(_pixels(lw * dash / 72) for dash in dashes)}'"
    return outline
