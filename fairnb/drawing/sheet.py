"""Draw on a sheet measured in inches from its top left corner, and get a picture back.

A sheet only records marks. Its picture turns them into SVG or a PNG, when asked for either.
"""

import re
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from html import escape
from math import inf
from typing import Any

from fairnb.drawing import lettering, marks, png, svg
from fairnb.drawing.colours import INK, PAPER, tint
from fairnb.drawing.marks import Box, Mark, Point, Rectangle, Strokes, Text
from fairnb.markup import Html, Shown, block, paragraph

WIDTH = 8.0  # inches

Look = dict[str, Any]  # how a mark looks, in matplotlib's words

_DASHES: dict[str, marks.Dashes] = {"-": (), "--": (3, 1.5), ":": (1, 1.65)}


@dataclass(frozen=True, repr=False)
class Picture(Shown):
    """Marks with their alt text, and a key to any names that had to be shortened."""

    alt: str
    height: float
    stand_ins: tuple[str, ...] = ()
    marks: tuple[Mark, ...] = ()
    panels: tuple[Rectangle, ...] = ()
    bitmap: bytes = b""  # an animation, which has no other form

    @cached_property
    def data(self) -> bytes:
        """The picture as a PNG, or a GIF if it is an animation."""
        return self.bitmap or png.render(self.marks, WIDTH, self.height)

    @property
    def key(self) -> str:
        """The sentence that says which name is which."""
        return f"In the picture, {'; '.join(self.stand_ins)}." if self.stand_ins else ""

    def sharp(self) -> Html:
        """Return the picture as SVG: quick to make, but only for a trusted page."""
        return self._with_key(
            f'<div role="img" aria-label="{escape(self.alt)}" '
            f'style="max-width:{WIDTH * svg.PIXELS:.0f}px">'
            f"{svg.document(self.marks, (0, 0, WIDTH, self.height))}</div>"
        )

    def _repr_html_(self) -> Html:
        kind = "gif" if self.bitmap else "png"
        return self._with_key(
            f'<img alt="{escape(self.alt)}" width="{WIDTH * svg.PIXELS:.0f}" '
            f'height="{self.height * svg.PIXELS:.0f}" '
            'style="max-width:100%;height:auto;display:block" '
            f'src="data:image/{kind};base64,{b64encode(self.data).decode()}">'
        )

    def _with_key(self, image: str) -> Html:
        return block(image, paragraph(self.key) if self.key else "")

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"


class Sheet:
    """An opaque white page, `WIDTH` inches wide. A phone stacks the two sides of any `fold`."""

    def __init__(self, height: float, title: str = "", fold: float = 0) -> None:
        self.height = height
        self._panels = ((0, 0, fold, height), (fold, 0, WIDTH - fold, height)) if fold else ()
        self._marks: list[Mark] = []
        self._part = "", False
        self._key: dict[str, str] = {}  # each stand-in and its name
        self._numbers: dict[str, str] = {}  # each word that no font has, and its number
        self.heading(0.15, 0.22, title)

    @contextmanager
    def part(self, name: str, late: bool = False) -> Iterator[None]:
        """Name what is drawn inside, so that a player moves it from where it was a scene before.

        Boxes pair with boxes in the order drawn, and so on. A `late` part moves after the others.
        """
        outer, self._part = self._part, (name, late)
        yield
        self._part = outer

    @contextmanager
    def receding(self, whether: bool) -> Iterator[None]:
        """If `whether`, make what is drawn inside pale, so that the eye passes over it."""
        first = len(self._marks)
        yield
        for place, mark in enumerate(self._marks[first:] if whether else (), first):
            inks = {k: v for k, v in mark.shape._asdict().items() if k in ("color", "fc", "ec")}
            pale: Look = {k: tint(ink, 0.35) for k, ink in inks.items() if ink != "none"}
            if "ec" in pale and "fc" in pale:  # A palette has no room for tints of tints.
                pale["fc"] = PAPER
            self._marks[place] = mark._replace(shape=mark.shape._replace(**pale))

    def _add(self, shape: Text | Box | Strokes, zorder: float) -> None:
        self._marks.append(Mark(shape, zorder, *self._part))

    def label(self, names: Sequence[object], i: int, room: float = 11) -> str:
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
        color: str = INK,
        weight: str = "normal",
        rotation: float = 0,
        room: float = inf,
        zorder: float = 5,
    ) -> None:
        """Write words, centred on the point unless `ha` says otherwise.

        Words that would take more than `room` inches are set smaller.
        """
        size = lettering.fitting(words, room, size, weight)
        lines, em = self._legible(words).split("\n"), size / 72
        for row, line in enumerate(lines):
            drop = em * (0.38 + 1.2 * (row - (len(lines) - 1) / 2))
            if line:
                self._add(Text(x, y, line, size, drop, ha, color, weight, rotation), zorder)

    def box(
        self,
        x: float,
        y: float,
        w: float,
        h: float,
        radius: float = 0,
        *,
        fc: str = PAPER,
        ec: str = "none",
        lw: float = 1,
        ls: str = "-",
        hatch: str = "",
        zorder: float = 2,
    ) -> None:
        """Draw a rectangle from its top left corner. More slashes in `hatch` make it denser."""
        x, y, w, h = min(x, x + w), min(y, y + h), abs(w), abs(h)
        self._add(Box(x, y, w, h, min(radius, w / 2, h / 2), fc, ec, lw, _DASHES[ls]), zorder)
        if hatch and (diagonals := marks.hatching((x, y, w, h), 1 / 3 / len(hatch))):
            self._add(Strokes(diagonals, ec, 1), zorder)

    def line(
        self,
        *points: Point,
        color: str = INK,
        lw: float = 1,
        ls: str = "-",
        filled: bool = False,
        zorder: float = 1,
    ) -> None:
        """Draw straight lines from point to point, or the polygon that has these corners."""
        self._add(Strokes((points,), color, lw, _DASHES[ls], filled), zorder)

    def arrow(
        self, start: Point, end: Point, color: str, lw: float, head: float = 0.08, gap: float = 0
    ) -> None:
        """Draw an arrow that stops `gap` inches short of both points. Its `head` is in inches."""
        shaft, corners = marks.arrow(start, end, gap + lw / 144, head)
        self.line(*shaft, color=color, lw=lw, zorder=4)
        self.line(*corners, color=color, lw=lw, filled=True, zorder=4)

    def heading(self, x: float, y: float, words: str) -> None:
        """Write a panel's title."""
        self.text(x, y, words, 10.5, ha="left", weight="bold")

    def picture(self, alt: str) -> Picture:
        """Finish the sheet. Nothing is drawn until the picture is shown."""
        drawn = tuple(sorted(self._marks, key=lambda mark: mark.zorder))
        key = [*self._key.items(), *((number, word) for word, number in self._numbers.items())]
        return Picture(alt, self.height, tuple(map(" is ".join, key)), drawn, self._panels)
