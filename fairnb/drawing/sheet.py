"""Draw on a sheet measured in inches from its top left corner, and get a picture back.

A sheet only records marks. Its picture turns them into SVG or a PNG, when asked for either.
Widget callbacks may run on another thread than cells do. So nothing here uses pyplot or mathtext,
and matplotlib draws under one lock.
"""

import re
from base64 import b64encode
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, wraps
from html import escape
from threading import RLock
from typing import Any, ParamSpec, TypeVar

import matplotlib.text
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure

from fairnb.drawing import lettering, marks, png, svg
from fairnb.drawing.colours import FAINT, GREY, INK, PAPER
from fairnb.drawing.marks import Box, Mark, Point, Rectangle, Strokes, Text
from fairnb.drawing.svg import PIXELS
from fairnb.markup import Html, Shown, block, paragraph

WIDTH, DPI = 8.0, 135  # inches; dots in a PNG for each inch

Look = dict[str, Any]  # how a mark or a chart's line looks, in matplotlib's words
P = ParamSpec("P")
R = TypeVar("R")

_DASHES: dict[str, marks.Dashes] = {"-": (), "--": (3, 1.5), ":": (1, 1.65)}
# How far the baseline of a line is below its point, in type sizes.
_DROP = {"center_baseline": 0.38, "center": 0.28, "top": 0.76, "baseline": 0, "bottom": -0.21}
_LOCK = RLock()
_STYLE = {
    "font.family": lettering.FONT,
    "font.size": 9.5,
    "text.hinting": "none",  # a third quicker, and the browser rescales the picture anyway
    "text.parse_math": False,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "legend.frameon": False,
}


def drawing(function: Callable[P, R]) -> Callable[P, R]:
    """Run what uses matplotlib under the lock, in the course's style whatever the user's is."""

    @wraps(function)
    def locked(*args: P.args, **kwargs: P.kwargs) -> R:
        with _LOCK, style.context(["default", _STYLE]):
            return function(*args, **kwargs)

    return locked


@drawing
def _rasterize(drawn: Sequence[Mark], height: float, charts: Figure | None = None) -> bytes:
    renderer = RendererAgg(round(WIDTH * DPI), round(height * DPI), DPI)
    if charts:
        charts.draw(renderer)
    return png.render(drawn, renderer)


@dataclass(frozen=True, repr=False)
class Picture(Shown):
    """Marks with their alt text, and a key to any names that had to be shortened."""

    alt: str
    height: float
    stand_ins: tuple[str, ...] = ()
    marks: tuple[Mark, ...] = ()
    panels: tuple[Rectangle, ...] = ()
    bitmap: bytes = b""  # a chart or an animation, which has no other form

    @cached_property
    def data(self) -> bytes:
        """The picture as a PNG, or a GIF if it is an animation."""
        return self.bitmap or _rasterize(self.marks, self.height)

    @property
    def key(self) -> str:
        """The sentence that says which name is which."""
        return f"In the picture, {'; '.join(self.stand_ins)}." if self.stand_ins else ""

    def sharp(self) -> Html:
        """Return the picture as SVG if it can be: quick to make, but only for a trusted page."""
        if self.bitmap:
            return self._repr_html_()
        return self._with_key(
            f'<div role="img" aria-label="{escape(self.alt)}" '
            f'style="max-width:{WIDTH * PIXELS:.0f}px">'
            f"{svg.document(self.marks, (0, 0, WIDTH, self.height))}</div>"
        )

    def _repr_html_(self) -> Html:
        kind = "gif" if self.data.startswith(b"GIF") else "png"
        return self._with_key(
            f'<img alt="{escape(self.alt)}" width="{WIDTH * PIXELS:.0f}" '
            f'height="{self.height * PIXELS:.0f}" style="max-width:100%;height:auto;display:block" '
            f'src="data:image/{kind};base64,{b64encode(self.data).decode()}">'
        )

    def _with_key(self, image: str) -> Html:
        return block(image, paragraph(self.key) if self.key else "")

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"


class Sheet:
    """An opaque white page, `WIDTH` inches wide. A player on a phone stacks its `panels`."""

    def __init__(self, height: float, panels: Sequence[Rectangle] = ()) -> None:
        self.height, self._panels = height, tuple(panels)
        self._marks: list[Mark] = []
        self._part = "", False
        self._charts: Figure | None = None
        self._key: dict[str, str] = {}  # each stand-in and its name
        self._numbers: dict[str, str] = {}  # each word that no font has, and its number

    @contextmanager
    def part(self, name: str, late: bool = False) -> Iterator[None]:
        """Name what is drawn inside, so that a player moves it from where it was a scene before.

        Boxes pair with boxes in the order drawn, and so on. A `late` part moves after the others.
        """
        outer, self._part = self._part, (name, late)
        yield
        self._part = outer

    def _add(self, shape: Text | Box | Strokes, zorder: float) -> None:
        self._marks.append(Mark(shape, zorder, *self._part))

    def label(self, names: Sequence[object], i: int, room: float) -> str:
        """Return name i as it fits in `room` letters, noting it in the key if it is cut."""
        name = str(names[i])
        short = lettering.shorten(name, i + 1, room)
        while short != name and self._key.setdefault(short, name) != name:
            short += "′"  # An agent and an item may have the same number.
        return short

    def _legible(self, words: str) -> str:
        """Give any word that no font can draw a number, and a place in the key."""

        def replace(found: re.Match[str]) -> str:
            if lettering.drawable(found[0]):
                return found[0]
            return self._numbers.setdefault(found[0], f"[{len(self._numbers) + 1}]")

        return words if lettering.drawable(words) else re.sub(r"[^ \n]+", replace, words)

    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: float = 9.5,
        *,
        ha: str = "center",
        va: str = "center_baseline",
        color: str = INK,
        weight: str = "normal",
        rotation: float = 0,
        linespacing: float = 1.2,
        bbox: Look | None = None,
        zorder: float = 5,
    ) -> None:
        """Write words, centred on the point unless `ha` or `va` says otherwise.

        `bbox={"fc": colour, "pad": points}` puts a patch of colour behind them.
        """
        lines, em = self._legible(words).split("\n"), size / 72
        lines_above = {"top": 0, "bottom": len(lines) - 1}.get(va, (len(lines) - 1) / 2)
        for row, line in enumerate(lines):
            drop = em * (_DROP[va] + linespacing * (row - lines_above))
            text = Text(x, y, line, size, drop, ha, color, weight, rotation)
            if bbox:
                area = text.area(bbox["pad"] / 72)
                self.box(*area, fc=bbox["fc"], ec="none", zorder=zorder)
            if line:
                self._add(text, zorder)

    def box(
        self,
        x: float,
        y: float,
        w: float,
        h: float,
        radius: float = 0,
        *,
        fc: str = PAPER,
        ec: str = FAINT,
        lw: float = 1,
        ls: str | tuple[int, marks.Dashes] = "-",
        hatch: str = "",
        zorder: float = 2,
    ) -> None:
        """Draw a rectangle from its top left corner. More slashes in `hatch` make it denser."""
        x, y, w, h = min(x, x + w), min(y, y + h), abs(w), abs(h)
        dashes = _DASHES[ls] if isinstance(ls, str) else ls[1]
        self._add(Box(x, y, w, h, min(radius, w / 2, h / 2), fc, ec, lw, dashes), zorder)
        if hatch and (diagonals := marks.hatching((x, y, w, h), 1 / 3 / len(hatch))):
            self._add(Strokes(diagonals, ec, 1), zorder)

    def line(
        self,
        start: Point,
        end: Point,
        *,
        color: str = INK,
        lw: float = 1,
        ls: str = "-",
        marker: str = "",
        zorder: float = 1,
    ) -> None:
        """Draw a straight line. A `marker` puts squares ("s") or discs ("o") on its ends."""
        self._add(Strokes(((start, end),), color, lw, _DASHES[ls]), zorder)
        if marker:
            radius = {"s": 0, "o": 0.05}[marker]
            for x, y in (start, end):
                self.box(x - 0.05, y - 0.05, 0.1, 0.1, radius, fc=color, ec="none", zorder=zorder)

    def arrow(
        self,
        start: Point,
        end: Point,
        bend: float = 0,
        gap: float = 0,
        *,
        color: str = INK,
        lw: float = 1.5,
        ls: str = "-",
        mutation_scale: float = 14,
        zorder: float = 4,
    ) -> None:
        """Draw an arrow that stops `gap` inches short of both points."""
        shaft, head = marks.arrow(start, end, bend, gap + lw / 144, 0.4 * mutation_scale / 72)
        self._add(Strokes((tuple(shaft),), color, lw, _DASHES[ls]), zorder)
        self._add(Strokes((tuple(head),), color, lw, filled=True), zorder)

    def heading(self, x: float, y: float, words: str) -> None:
        """Write a panel's title."""
        self.text(x, y, words, 10.5, ha="left", weight="bold")

    def axes(self, x: float, y: float, w: float, h: float, **settings: Any) -> Axes:
        """Return a chart in the given rectangle. Call this only in a function marked `drawing`."""
        if self._charts is None:
            self._charts = Figure((WIDTH, self.height), dpi=DPI, facecolor=PAPER)
        place = (x / WIDTH, 1 - (y + h) / self.height, w / WIDTH, h / self.height)
        return self._charts.add_axes(place, **settings)

    def picture(self, alt: str) -> Picture:
        """Finish the sheet. One with a chart is drawn at once, and any other when it is shown."""
        drawn, bitmap = tuple(sorted(self._marks, key=lambda mark: mark.zorder)), b""
        if self._charts:
            for text in self._charts.findobj(matplotlib.text.Text):
                text.set_text(self._legible(text.get_text()))
                text.set_fontfamily(lettering.fonts_for(text.get_text()))
            bitmap = _rasterize(drawn, self.height, self._charts)
        key = [*self._key.items(), *((number, word) for word, number in self._numbers.items())]
        return Picture(alt, self.height, tuple(map(" is ".join, key)), drawn, self._panels, bitmap)
