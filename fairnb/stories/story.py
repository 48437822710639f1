"""A story told in frames, and a GIF of them for readers whose page cannot play it."""

from collections.abc import Callable, Sequence
from io import BytesIO
from textwrap import wrap
from typing import NamedTuple

import numpy as np
from PIL import Image

from fairnb.drawing.colours import ACCENT, GREY, INK, palette, tint
from fairnb.drawing.png import DPI
from fairnb.drawing.sheet import Picture, Sheet
from fairnb.markup import Html

CLEAR = 255  # a place in the palette that no colour uses
LINE = 0.21  # inches for a line of subtitles

# Pseudocode. Each line has the paper's line numbers, its words, and the stage that lights it.
Code = tuple[tuple[str, str, str], ...]


class Frame(NamedTuple):
    """A picture and what is said about it. The frames of a story are all one size."""

    picture: Picture
    sentence: str
    title: str
    code: Code = ()
    stage: str = ""

    @property
    def caption(self) -> str:
        """Where in the story this is, and what happens."""
        return f"{self.title}. {self.sentence}"

    @property
    def pause(self) -> int:
        """The milliseconds that it takes to read."""
        return 2000 + 25 * len(self.sentence)


class Chapter(NamedTuple):
    """The frames that one player holds. They are drawn only if the chapter is shown."""

    name: str  # completes "Player of …"
    draw: Callable[[], Sequence[Frame]]
    poster: int = 0  # the frame to show where only one picture can be


class Story(NamedTuple):
    """What a player plays. `table` sums it up, if there is a better way than its sentences."""

    chapters: Sequence[Chapter]
    table: Html | None = None


def animation(film: Sequence[Frame], alt: str) -> Picture:
    """Join frames into a looping GIF that holds each one long enough to read."""
    rows = max(max(len(frame.code), len(_wrapped(frame))) for frame in film)
    halves = [(frame.picture, _subtitles(frame, rows)) for frame in film]
    pages = _pages(halves)
    data, pauses = BytesIO(), [frame.pause for frame in film]
    settings = {"loop": 0, "transparency": CLEAR, "disposal": 1, "optimize": False}
    pages[0].save(data, "GIF", save_all=True, append_images=pages[1:], duration=pauses, **settings)
    key = dict.fromkeys(entry for pair in halves for half in pair for entry in half.stand_ins)
    return Picture(alt, pages[0].height / DPI, tuple(key), bitmap=data.getvalue())


def _pages(halves: Sequence[tuple[Picture, Picture]]) -> list[Image.Image]:
    """Put each picture over its subtitles, and leave clear what is as on the page before."""
    pages, before = [], None
    for pair in halves:
        parts = (Image.open(BytesIO(half.data)) for half in pair)
        pixels = np.vstack([np.asarray(part) for part in parts])  # all pictures share one palette
        changes = pixels if before is None else np.where(pixels == before, CLEAR, pixels)
        pages.append(Image.fromarray(changes))
        pages[-1].putpalette(palette().ljust(3 * 256, b"\xfe"))
        before = pixels
    return pages


def _wrapped(frame: Frame) -> list[str]:
    return wrap(frame.sentence, 49 if frame.code else 100)


def _subtitles(frame: Frame, rows: int) -> Picture:
    sheet = Sheet(0.15 + LINE * rows)
    for row, (numbers, words, stage) in enumerate(frame.code):
        y, lit = 0.16 + LINE * row, stage == frame.stage
        if lit:
            sheet.box(0.1, y - 0.1, 4, LINE, fc=tint(ACCENT), ec="none")
        sheet.text(0.66, y, numbers, 8, ha="right", color=GREY)
        sheet.text(0.76, y, words, 9, ha="left", color=INK if lit else GREY)
    for row, line in enumerate(_wrapped(frame)):
        sheet.text(4.3 if frame.code else 0.15, 0.16 + LINE * row, line, ha="left")
    return sheet.picture(frame.sentence)
