"""Cut a grid into columns below its header, and see what kind of thing each holds."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from fairnb.files.doubts import ReadError
from fairnb.files.grid import Faulty, Grid, Ref, letters, place
from fairnb.files.header import PLACEHOLDER, find_header, mark_extras
from fairnb.files.numerals import BLANKS, parse, parse_answer
from fairnb.files.options import Options
from fairnb.markup import series
from fairnb.valuations import terms

_TIMESTAMP = re.compile(r"\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}\D{1,5}\d\d?[:.]\d\d.*")
_REMARKS = re.compile(r".*\b(?:comment|remark|feedback|suggestion|anything else).*", re.IGNORECASE)
EMAIL = re.compile(r"[^@ ]+@[^@ ]+")


class Column:
    """A column's number, its heading, its filled cells below the header, and what they suggest."""

    def __init__(self, grid: Grid, header: int, c: int, cells: list[str]) -> None:
        self.c, self.ref, self.heading, self.cells = c, letters(c), grid.cell(header, c), cells
        self.place = place(self.ref, self.heading)
        # A form's "How much? [Car]". Any other heading is all item, with no question.
        parts = not self.heading.startswith("'") and terms.QUESTION.fullmatch(self.heading)
        self.question = parts[1] if parts else None
        self.item = parts[2].strip() if parts else self.heading
        answers = [cell for cell in cells if cell not in BLANKS]
        self.sample = answers[:: len(answers) // 15 + 1]
        self.numeric = self.mostly(parse_answer)
        self.timed = self.mostly(_TIMESTAMP.fullmatch) or self.mostly("anonymous".__eq__)
        self.textual = not self.timed and self.mostly(_is_word)
        self.distinct = len(set(cells)) == len(cells)
        self.repetitive = is_repetitive(len(cells), len(set(cells)))
        self.asks_name = self.says(terms.AGENT) or bool(terms.NAME_QUESTION.search(self.heading))
        # The heading asks for a name, a remark or some other detail.
        self.asks_words = self.asks_name or self.says(terms.DETAIL, _REMARKS)
        # It holds times, addresses or identifiers, which are never an item.
        marked = self.ref in grid.extras or self.says(terms.RECORD, terms.IDENTIFIER)
        self.is_record = marked or self.timed or self.mostly(EMAIL.fullmatch)

    @property
    def is_numbering(self) -> bool:
        """Whether it holds nothing but digits, as where people or things go by number."""
        return all(map(str.isdecimal, self.cells))

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether most cells pass a test. A totals row may add one that does not."""
        return 2 * len([*filter(test, self.sample)]) > len(self.sample)

    def says(self, *patterns: re.Pattern[str]) -> bool:
        """Whether the heading is one of these words."""
        return terms.means(self.heading, *patterns)


def is_repetitive(entries: int, different: int) -> bool:
    """Whether a list repeats itself too often to be one of names."""
    return entries > 2 and entries >= 2 * different


def _is_word(cell: str) -> bool:
    return not (parse(cell) or isinstance(cell, Faulty) or re.match("#[A-Z]", cell))


class Body(NamedTuple):
    """The row of the header (0 if there is none), the rows below it, and their columns."""

    header: int
    rows: list[int]
    columns: list[Column]

    @property
    def is_form(self) -> bool:
        """Whether the file has the times, addresses or identifiers that a form adds."""
        return any(column.is_record and column.heading for column in self.columns)


def find_body(grid: Grid, options: Options) -> Body:
    """Return what is below the header, and note what is left out around it."""
    exported = mark_extras(grid)
    _drop_skipped(grid, options.skip)
    if not grid.rows:
        raise ReadError("The file is empty.")
    header = options.header
    if header is None:
        header = exported if exported in grid.rows else find_header(grid)
    elif header and header not in grid.rows:
        raise ReadError(f"Row {header} is empty, so it cannot be the header.", "header")
    _lift_heading_of_names(grid, header)
    _lower_headings(grid, header)
    rows = _rows_below(grid, header)
    columns = _columns(grid, header, rows)
    _note_gaps(grid, rows, columns, options.skip)
    first = columns[0]
    if header and not first.heading and first.is_numbering:  # The index of pandas and R.
        first.is_record = True
    return Body(header, rows, columns)


def _drop_skipped(grid: Grid, skip: frozenset[Ref]) -> None:
    """Empty some rows and columns. The others keep their numbers."""
    if not skip:
        return
    columns = {c for c in set().union(*grid.rows.values()) if letters(c) in skip}
    present: list[Ref] = [
        *sorted(r for r in grid.rows if r in skip),
        *map(letters, sorted(columns)),
    ]
    if not present:
        raise ReadError("The file has nothing in the rows and columns that skip= names.", "skip")
    grid.note(f"Left out {series(map(place, present))}, as asked.")
    for cells in grid.rows.values():
        for c in cells.keys() & columns:
            del cells[c]
    grid.rows = {r: cells for r, cells in grid.rows.items() if cells and r not in skip}


def _lift_heading_of_names(grid: Grid, header: int) -> None:
    """Under two rows of headings, pandas gives the heading of the names a row of its own."""
    below = grid.rows.get(header + 1, {})
    alone = header > 1 and below.keys() == {1}
    if alone and (header + 1 in grid.extras or terms.means(below[1], terms.AGENT)):
        grid.rows[header][1] = below[1]
        grid.extras.add(header + 1)


def _lower_headings(grid: Grid, header: int) -> None:
    """A survey's second row of headings has gaps or placeholders under "Your name" and the like."""
    above = grid.rows.get(header - 1, {})
    for c, heading in above.items():
        below = grid.cell(header, c)
        about_people = len(above) > 1 and terms.means(
            heading, terms.MEMBER, terms.AGENT, terms.RECORD
        )
        if PLACEHOLDER.fullmatch(below) or (about_people and not below):
            grid.rows[header][c] = heading


def _rows_below(grid: Grid, header: int) -> list[int]:
    rows = sorted(r for r in grid.rows if r > header and r not in grid.extras)
    if not rows:
        raise ReadError(f"There are no values below {grid.describe(header or max(grid.rows))}.")
    if above := sorted(r for r in grid.rows if r < rows[0] and r != header):
        grid.note(f"Left out {series(map(grid.describe, above))}, above the values.")
    return rows


def _columns(grid: Grid, header: int, rows: list[int]) -> list[Column]:
    cells: dict[int, list[str]] = defaultdict(list, {c: [] for c in grid.rows.get(header, ())})
    for r in rows:
        for c, cell in grid.rows[r].items():
            cells[c].append(cell)
    return [Column(grid, header, c, cells[c]) for c in sorted(cells)]


def _note_gaps(grid: Grid, rows: list[int], columns: list[Column], skip: frozenset[Ref]) -> None:
    filled = {column.c for column in columns}
    gaps: list[Ref] = [r for r in range(rows[0], rows[-1]) if r not in grid.rows]
    gaps += [letters(c) for c in range(min(filled), max(filled)) if c not in filled]
    if empty := [place(ref) for ref in gaps if ref not in skip]:
        grid.note(f"Left out as empty: {series(empty)}.")
