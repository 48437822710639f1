"""Draw marks with matplotlib's renderer, for everywhere that SVG is not shown.

Widget callbacks may run on another thread than cells do. So nothing here uses pyplot or mathtext,
and matplotlib draws under one lock.
"""

from collections.abc import Iterable
from io import BytesIO
from math import cos, radians, sin
from threading import Lock

import numpy as np
from matplotlib import style
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image

from fairnb.drawing import colours, lettering
from fairnb.drawing.marks import Box, Dashes, Mark, Strokes, Text

DPI = 135

_LOCK = Lock()
_TURNS = np.linspace(0, 2 * np.pi, 97)[1::2]  # none along an axis, so each has its quarter
_CIRCLE = np.c_[np.cos(_TURNS), np.sin(_TURNS)]


def render(marks: Iterable[Mark], width: float, height: float) -> bytes:
    """Return a PNG of so many inches, in the course's palette."""
    renderer = RendererAgg(round(width * DPI), round(height * DPI), DPI)
    pixels = np.asarray(renderer.buffer_rgba())
    pixels.fill(255)  # opaque white
    # Whatever the user's style is. Text is a third quicker unhinted, and is rescaled anyway.
    with _LOCK, style.context({"text.hinting": "none"}, after_reset=True):
        _draw(renderer, marks)
    data, swatch = BytesIO(), Image.new("P", (1, 1))
    swatch.putpalette(colours.palette())
    page = Image.fromarray(pixels).convert("RGB")
    page.quantize(palette=swatch, dither=Image.Dither.NONE).save(data, "PNG")
    return data.getvalue()


def _draw(renderer: RendererAgg, marks: Iterable[Mark]) -> None:
    inches = Affine2D().scale(DPI, -DPI).translate(0, renderer.height)
    for mark in marks:
        match mark.shape:
            case Text() as text:
                _write(renderer, text)
            case Box() as box:
                pen = _pen(box.ec, box.lw, box.dashes)
                renderer.draw_path(pen, _border(box), inches, to_rgba(box.fc))
            case Strokes() as strokes:
                pen = _pen(strokes.color, strokes.lw, strokes.dashes)
                fill = to_rgba(strokes.color) if strokes.filled else None
                renderer.draw_path(pen, _route(strokes), inches, fill)


def _pen(colour: str, lw: float = 0, dashes: Dashes = ()) -> GraphicsContextBase:
    pen = GraphicsContextBase()
    pen.set_foreground(colour)
    pen.set_linewidth(0 if colour == "none" else lw)
    if dashes:
        pen.set_dashes(0, [lw * dash for dash in dashes])
    return pen


def _write(renderer: RendererAgg, text: Text) -> None:
    family = lettering.fonts_for(text.words)
    font = FontProperties(family=family, size=text.size, weight=text.weight)
    length, turn = lettering.inches(text.words, text.size, text.weight), radians(text.rotation)
    back = {"left": 0, "center": 0.5, "right": 1}[text.ha] * length
    x = text.x - back * cos(turn) + text.drop * sin(turn)
    y = text.y + back * sin(turn) + text.drop * cos(turn)
    renderer.draw_text(_pen(text.color), x * DPI, y * DPI, text.words, font, text.rotation)


def _border(box: Box) -> Path:
    """Return a circle whose quarters are pulled apart into the corners."""
    half = np.array([box.w, box.h]) / 2
    points = half + box[:2] + box.radius * _CIRCLE + (half - box.radius) * np.sign(_CIRCLE)
    return Path([*points, points[0]], closed=True)


def _route(strokes: Strokes) -> Path:
    if strokes.filled:
        return Path([*strokes.runs[0], strokes.runs[0][0]], closed=True)
    return Path.make_compound_path(*map(Path, strokes.runs))
