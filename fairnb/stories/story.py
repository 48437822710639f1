"""A story told in frames, and stills and a GIF of them for readers whose page cannot play it."""

from collections.abc import Callable, Sequence
from io import BytesIO
from textwrap import wrap
from typing import NamedTuple

import numpy as np
from PIL import Image

from fairnb.drawing.colours import ACCENT, GREY, INK, palette
from fairnb.drawing.marks import Mark, Strokes
from fairnb.drawing.sheet import Picture, Sheet
from fairnb.markup import Html

CLEAR = 255  # a place in the palette that no colour uses
LINE = 0.2  # inches for a line of words


class Frame(NamedTuple):
    """A picture and what is said about it. The frames of a story are all one size."""

    picture: Picture
    sentence: str
    title: str
    stage: str = ""  # the tab that it is under
    sign: str = ""  # how to read what is new in it

    @property
    def caption(self) -> str:
        """Where in the story this is, and what happens."""
        return f"{self.title}. {self.sentence}"

    @property
    def pause(self) -> int:
        """The milliseconds that it takes to read."""
        return 2000 + 25 * len(self.sentence + self.sign)


class Chapter(NamedTuple):
    """The frames that one player holds. They are drawn only if the chapter is shown."""

    name: str  # completes "Player of …"
    draw: Callable[[], Sequence[Frame]]
    poster: int = 0  # the frame to show where only one picture can be
    tabs: Sequence[str] = ()  # the order of its stages, if that is not the order of their coming

    def frames(self) -> list[Frame]:
        """Draw the frames. Each sign is explained only where it first appears."""
        film = self.draw()
        signs = [frame.sign for frame in film]
        return [f if signs.index(f.sign) == k else f._replace(sign="") for k, f in enumerate(film)]


class Story(NamedTuple):
    """What a player plays. `table` sums it up, if there is a better way than its sentences."""

    chapters: Sequence[Chapter]
    table: Html | None = None


def still(frame: Frame, rows: int = 0) -> Picture:
    """Put a frame's words over its picture, leaving room for at least so many rows of them."""
    lines, picture = _lines(frame), frame.picture
    top = 0.35 + LINE * max(rows, len(lines))
    sheet = Sheet(top)
    sheet.text(0.1, 0.16, frame.title, 10.5, ha="left", weight="bold", color=ACCENT)
    for row, (words, size, ink) in enumerate(lines):
        sheet.text(0.1, 0.38 + LINE * row, words, size, ha="left", color=ink, room=7.8)
    words_only = sheet.picture("")
    key = dict.fromkeys((*picture.stand_ins, *words_only.stand_ins))
    marks = *words_only.marks, *(_lowered(mark, top) for mark in picture.marks)
    return Picture(picture.alt, top + picture.height, tuple(key), marks)


def _lines(frame: Frame) -> list[tuple[str, float, str]]:
    said = [(line, 10.5, INK) for line in wrap(frame.sentence, 98)]
    return said + [(line, 8.5, GREY) for line in wrap(frame.sign, 125)]


def _lowered(mark: Mark, by: float) -> Mark:
    if isinstance(shape := mark.shape, Strokes):
        runs = tuple(tuple((x, y + by) for x, y in run) for run in shape.runs)
        return mark._replace(shape=shape._replace(runs=runs))
    return mark._replace(shape=shape._replace(y=shape.y + by))


def animation(film: Sequence[Frame], alt: str) -> Picture:
    """Join frames into a looping GIF that holds each one long enough to read."""
    rows = max(len(_lines(frame)) for frame in film)
    stills, pages, before = [still(frame, rows) for frame in film], [], None
    for picture in stills:  # They share one palette. What is as on the page before is left clear.
        pixels = np.asarray(Image.open(BytesIO(picture.data)))
        changes = pixels if before is None else np.where(pixels == before, CLEAR, pixels)
        pages.append(Image.fromarray(changes))
        pages[-1].putpalette(palette().ljust(3 * 256, b"\xfe"))
        before = pixels
    data = BytesIO()
    pages[0].save(
        data,
        "GIF",
        save_all=True,
        append_images=pages[1:],
        duration=[frame.pause for frame in film],
        loop=0,
        transparency=CLEAR,
        disposal=1,
        optimize=False,
    )
    key = dict.fromkeys(entry for picture in stills for entry in picture.stand_ins)
    return Picture(alt, stills[0].height, tuple(key), bitmap=data.getvalue())
