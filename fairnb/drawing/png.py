"""Draw marks with matplotlib's renderer, for everywhere that SVG is not shown."""

from collections.abc import Iterable
from io import BytesIO
from math import cos, radians, sin

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image

from fairnb.drawing import colours, lettering
from fairnb.drawing.marks import Box, Dashes, Mark, Strokes, Text

_TURNS = np.linspace(0, np.pi / 2, 9) + np.arange(4)[:, None] * np.pi / 2
_QUARTERS = np.stack([np.cos(_TURNS), np.sin(_TURNS)], axis=-1)  # of a circle, as points


def render(marks: Iterable[Mark], renderer: RendererAgg) -> bytes:
    """Draw marks over what the renderer has, and return a PNG in the course's palette."""
    inches = Affine2D().scale(renderer.dpi, -renderer.dpi).translate(0, renderer.height)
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
    pixels = renderer.buffer_rgba()
    image = Image.frombuffer("RGBA", (pixels.shape[1], pixels.shape[0]), pixels)
    data, swatch = BytesIO(), Image.new("P", (1, 1))
    swatch.putpalette(colours.palette())
    page = Image.new("RGB", image.size, colours.PAPER)
    page.paste(image, mask=image)
    page.quantize(palette=swatch, dither=Image.Dither.NONE).save(data, "PNG")
    return data.getvalue()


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
    back, turn = text.back, radians(text.rotation)
    x = text.x - back * cos(turn) + text.drop * sin(turn)
    y = text.y + back * sin(turn) + text.drop * cos(turn)
    dpi = renderer.dpi
    renderer.draw_text(_pen(text.color), x * dpi, y * dpi, text.words, font, text.rotation)


def _border(box: Box) -> Path:
    """Return four quarter circles, joined by the sides."""
    left, top, right, bottom = box.x, box.y, box.x + box.w, box.y + box.h
    r = box.radius
    centres = (
        (right - r, bottom - r),
        (left + r, bottom - r),
        (left + r, top + r),
        (right - r, top + r),
    )
    points = [centre + r * quarter for centre, quarter in zip(centres, _QUARTERS, strict=True)]
    return Path(np.vstack([*points, points[0][:1]]), closed=True)


def _route(strokes: Strokes) -> Path:
    if strokes.filled:
        return Path([*strokes.runs[0], strokes.runs[0][0]], closed=True)
    return Path.make_compound_path(*map(Path, strokes.runs))
