"""Fit people's names into a picture, whatever their length or script."""

from functools import cache, lru_cache
from unicodedata import east_asian_width

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

FONT = "DejaVu Sans"  # comes with matplotlib
LETTER = 0.62  # the width of an ordinary letter, in type sizes
_FALLBACKS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "PingFang SC",
    "Microsoft YaHei",
    "Malgun Gothic",
    "Noto Sans Devanagari",
    "Noto Sans Thai",
    "Nirmala UI",
    "Arial Unicode MS",
)


@cache
def families() -> tuple[str, ...]:
    """Return the main font and the fallbacks that this machine has."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return (FONT, *(family for family in _FALLBACKS if family in installed))


def _font(family: str, weight: str = "normal") -> FT2Font:
    wanted = font_manager.FontProperties(family=[family], style="normal", weight=weight)
    return font_manager.get_font(font_manager.findfont(wanted))


@lru_cache(maxsize=4096)
def _has(family: str, character: str) -> bool:
    return bool(_font(family).get_char_index(ord(character)))


def fonts_for(words: str) -> list[str]:
    """Return the fonts to set these words in. Fallbacks take memory, so only when needed."""
    plain = all(_has(FONT, character) for character in words)
    return [FONT] if plain else list(families())


def drawable(words: str) -> bool:
    """Does some font here have each of these characters?"""
    return all(any(_has(family, letter) for family in families()) for letter in set(words))


@lru_cache(maxsize=4096)
def _ems(character: str, weight: str) -> float:
    if not _has(FONT, character):
        return 1 if east_asian_width(character) in "WF" else 0.6
    font = _font(FONT, weight)
    font.set_size(100, 72)
    return font.load_char(ord(character)).linearHoriAdvance / 2**16 / 100


def inches(words: str, size: float, weight: str = "normal") -> float:
    """Measure a line of words, set at so many points."""
    return sum(_ems(character, weight) for character in words) * size / 72


def fitting(words: str, room: float, size: float, weight: str = "normal") -> float:
    """Return `size`, or the smaller one at which the words take `room` inches."""
    needed = inches(words, size, weight)
    return size if needed <= room else size * room / needed


def shorten(name: str, number: int, room: float) -> str:
    """Return the name if it can be drawn in `room` letters, or else its number and what fits."""

    def fits(words: str) -> bool:
        return inches(words, 72) <= LETTER * room

    name = " ".join(name.split())
    if not drawable(name):
        return f"#{number}"
    if fits(name):
        return name
    short = f"{number}·{name[: int(room)]}"
    while not fits(f"{short}…") and not short.endswith("·"):
        short = short[:-1]
    return short.rstrip() + "…"
