"""The options of `read_instance`, checked before the file is looked at."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from fairnb.files.doubts import ReadError
from fairnb.files.grid import MAX_COLUMNS, MAX_ROWS, Ref, column_number, letters, place
from fairnb.markup import series

Lines = Ref | Iterable[Ref]

# The first of each is the default.
CHOICES: dict[str, tuple[object, ...]] = {
    "transpose": (False, True),
    "decimal": (None, ".", ","),
    "blank": (None, "zero"),
    "duplicates": (None, "first", "last", "rename"),
    "layout": (None, "wide", "long"),
    "ranks": (None, True, False),
}


@dataclass
class Options:
    """What the user has settled. `names` becomes a number, and `skip` and `keep` become sets."""

    transpose: bool = False
    layout: str | None = None
    header: int | None = None
    names: Any = None
    skip: Any = ()
    keep: Any = ()
    decimal: str | None = None
    blank: str | None = None
    duplicates: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    ranks: bool | None = None

    def __post_init__(self) -> None:
        for option, allowed in CHOICES.items():
            if (value := getattr(self, option)) not in allowed:
                raise _refusal(option, f"one of {series(map(repr, allowed))}", value)
        for option in "encoding", "sheet":
            if not isinstance(value := getattr(self, option), str | None):
                raise _refusal(option, "a name", value)
        self.skip, self.keep = _lines("skip", self.skip), _lines("keep", self.keep)
        if both := self.skip & self.keep:
            raise ReadError(f"Both skip= and keep= name {place(min(both, key=str))}.", "keep")
        header, names = self.header, self.names
        if not (header is None or header is False or (type(header) is int and header > 0)):
            raise _refusal("header", "a row number from 1, or False", header)
        if isinstance(names, str) and re.fullmatch("[A-Z]{1,3}", names):
            self.names = column_number(names)
        elif not (names is None or names is False):
            raise _refusal("names", "a column's capital letter, like 'B', or False", names)

    def adding(self, option: str, refs: Iterable[Ref]) -> Ref | list[Ref]:
        """Return the value for `skip` or `keep` that adds these lines to those already given."""
        every = sorted({*refs, *getattr(self, option)}, key=lambda ref: str(ref).rjust(9))
        return every if len(every) > 1 else every[0]


def _refusal(option: str, wanted: str, value: object) -> ReadError:
    return ReadError(f"{option}= takes {wanted}, not {value!r:.60}.", option)


def _lines(option: str, given: Lines | None) -> frozenset[Ref]:
    parts = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    text = " ".join(str(part) for part in parts if part is not None)
    found: set[Ref] = set()
    for word in text.replace(",", " ").split():
        if not (span := _span(word)):
            wanted = "row numbers and capital column letters, like [7, 'C', 'F:H']"
            raise _refusal(option, wanted, word)
        found.update(span)
    return frozenset(found)


def _span(word: str) -> Sequence[Ref]:
    """Return the rows or columns that a word such as 7, 7:9, C or F:H names."""
    first, _, last = word.partition(":")
    if re.fullmatch(r"[1-9]\d{0,6}(:\d{1,7})?", word):
        return range(int(first), min(int(last or first), MAX_ROWS) + 1)
    if re.fullmatch("[A-Z]{1,3}(:[A-Z]{1,3})?", word):
        end = min(column_number(last or first), MAX_COLUMNS)
        return [letters(c) for c in range(column_number(first), end + 1)]
    return ()
