"""The filled cells of a file, by row and column counted from 1."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from unicodedata import normalize

from fairnb.exact import Number
from fairnb.files.doubts import Doubt, ReadError, Remedy, too_large

MAX_ROWS, MAX_COLUMNS, MAX_CELLS = 300_000, 10_000, 1_000_000
MAX_VALUES = 500_000

_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")

Ref = int | str  # A row by its number, or a column by its letters.
Spot = tuple[int, int]  # A row and a column. Row 0 stands for a pair that a long table omits.


class Stored(str):
    """A cell that a workbook holds as a number, so that no decimal mark is in doubt."""

    number: Number
    unit: str


class Faulty(str):
    """A cell that cannot be a value, such as a date or #REF! in a workbook."""


class Uncomputed(Faulty):
    """A formula that was saved without its result."""


class Crowded(Faulty):
    """Several numbers in one cell, which would pass for one with spaces between its thousands."""


@dataclass
class Grid:
    """Cells, with what the file says about them and what there is to tell the user so far."""

    rows: dict[int, dict[int, str]] = field(default_factory=dict)
    fields: dict[int, int] = field(default_factory=dict)  # Per line of text, empty ones included.
    hidden: set[Ref] = field(default_factory=set)
    extras: set[Ref] = field(default_factory=set)  # What a survey tool added to the answers.
    decimal: str | None = None  # The decimal mark, if the file looks written by pandas or R.
    notes: list[Doubt] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    hints: list[Doubt] = field(default_factory=list)  # Too slight to refuse the file for.
    size: int = 0

    def add(self, r: int, cells: dict[int, str]) -> None:
        """Add the filled cells of one row."""
        if not cells:
            return
        if r > MAX_ROWS or max(cells) > MAX_COLUMNS:
            raise ReadError(
                f"Cell {address(r, max(cells))} is beyond the limit of {MAX_ROWS:,} rows and "
                f"{MAX_COLUMNS:,} columns. If it was filled by accident, delete it."
            )
        self.size += len(cells)
        if self.size > MAX_CELLS:
            raise too_large(f"{MAX_CELLS:,} cells")
        self.rows.setdefault(r, {}).update(cells)

    def add_texts(self, r: int, texts: Iterable[str]) -> None:
        """Add a row from column A on, and remember how long it is with its empty cells."""
        cells = dict(enumerate(texts, 1))
        self.add(r, {c: cell for c, cell in cells.items() if cell})
        self.fields[r] = len(cells)

    def describe(self, r: int) -> str:
        """Name a row for a sentence, with the start of its text."""
        return place(r, ", ".join(islice(self.rows[r].values(), 30)))

    def cell(self, r: int, c: int) -> str:
        """Return the text of a cell, which is "" if it is blank or outside the file."""
        return self.rows.get(r, {}).get(c, "")

    def note(self, fact: str, *choices: Remedy) -> None:
        """Record what was left out or assumed, and any options that would change it."""
        self.notes.append(Doubt(fact, choices))

    def ask(self, fact: str, *choices: Remedy) -> None:
        """Record a doubt. The caller reads on as if the first choice had been made."""
        self.doubts.append(Doubt(fact, choices))

    def ask_assuming(self, fact: str, first: Remedy, *others: Remedy) -> None:
        """Record a doubt on which later ones depend, and say which answer they assume."""
        self.ask(fact, first._replace(effect=f"{first.effect} (assumed here)"), *others)


def clean(text: str) -> str:
    """Drop padding and invisible characters, and store each accented letter in one way."""
    if not (text.isascii() and text.isprintable()):
        text = normalize("NFC", _CONTROL.sub(" ", _INVISIBLE.sub("", text)))
    return " ".join(text.split())


def letters(c: int) -> str:
    """Name a column as spreadsheets do: A to Z, then AA."""
    return letters((c - 1) // 26) + chr(ord("A") + (c - 1) % 26) if c > 0 else ""


def column_number(name: str) -> int:
    """Undo `letters`."""
    return column_number(name[:-1]) * 26 + ord(name[-1]) - ord("A") + 1 if name else 0


def address(r: int, c: int) -> str:
    """Name a cell as spreadsheets do: C4."""
    return f"{letters(c)}{r}"


def place(ref: Ref, shown: str = "") -> str:
    """Name a row or column for a sentence, with some of its text: column A ('Timestamp')."""
    kind = "row" if isinstance(ref, int) else "column"
    return f"{kind} {ref} ({quote(shown)})" if shown else f"{kind} {ref}"


def quote(text: str) -> str:
    """Quote the text of a cell in a message, cutting it if it is long."""
    return repr(str(text) if len(text) <= 60 else text[:59] + "…")
