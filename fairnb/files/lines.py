"""A table as two sets of named lines that cross, whether the file is wide or long."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from itertools import count
from typing import NamedTuple

from fairnb.files.columns import Column, is_repetitive
from fairnb.files.doubts import KEEP_ONE, Doubt, Remedy
from fairnb.files.grid import Grid, Ref, Spot, address, place, quote
from fairnb.files.options import Options
from fairnb.files.saved import unprotect
from fairnb.markup import series
from fairnb.valuations import terms

_FOOTNOTE = re.compile("[*:]|(?: [^ ]+){3}")

_MAY_BE_LONG = (
    "If each row is an agent, an item and a value, leave out all other columns with skip=. "
    "What follows is only for repeated answers."
)


class NamedLine(NamedTuple):
    """The values of one agent or one item, or what may turn out to be totals or a footnote."""

    position: int
    refs: tuple[Ref, ...]  # Its row or column; in a long table, all its rows.
    label: str
    cell: str  # Where the label is, or "" if the file has no place for one.
    doubt: str = ""  # Why it may be no part of the table.
    belongs: bool = False  # Whether it is part of the table, however much text it holds.

    @property
    def is_row(self) -> bool:
        """Whether it runs across the file."""
        return isinstance(self.refs[0], int)

    @property
    def place(self) -> str:
        """Its name in a sentence: row 4 ('Total')."""
        return series(place(ref, self.label) for ref in self.refs)


class Crosstab(NamedTuple):
    """Two sets of lines, and the cell in which any two of them cross."""

    rows: list[NamedLine]
    columns: list[NamedLine]
    spot: Callable[[NamedLine, NamedLine], Spot]

    def turned(self) -> "Crosstab":
        """Return the table with its rows and columns swapped."""
        return Crosstab(self.columns, self.rows, lambda a, b: self.spot(b, a))

    def spots(self) -> list[Spot]:
        """Return all its cells, row by row."""
        return [self.spot(row, column) for row in self.rows for column in self.columns]


def named_row(grid: Grid, r: int, names: Column) -> NamedLine:
    """Return the line for a row of the file, with its label from the column of names."""
    label, doubt = grid.cell(r, names.c), ""
    alone = len(grid.rows[r]) == 1
    if label and label == names.heading:
        doubt = "it seems to repeat the header"
    elif alone and (_FOOTNOTE.search(label) or terms.means(label, terms.DETAIL)):
        doubt = "with no values, it may be a footnote"
    return NamedLine(r, (r,), label, address(r, names.c), doubt)


def note_kept(grid: Grid, line: NamedLine, doubt: str, options: Options) -> None:
    """Point out a line that is read although it may not belong, unless `keep` names it."""
    if options.keep.isdisjoint(line.refs):
        skip = Remedy("skip", options.adding("skip", line.refs), "to leave it out")
        grid.note(f"Kept {line.place}, although {doubt}.", skip)


def by_name(
    grid: Grid, lines: list[NamedLine], kind: str, options: Options
) -> dict[str, NamedLine]:
    """Return each name with its line, settling names that repeat."""
    groups = defaultdict(list)
    for line in lines:
        groups[unprotect(line.label)].append(line)
    chosen = {
        name: group[-1 if options.duplicates == "last" else 0] for name, group in groups.items()
    }
    repeats = []
    for name, group in groups.items():
        if len(group) == 1:
            continue
        fact = f"The {kind} {quote(name)} appears in {series(line.cell for line in group)}."
        repeats.append(fact)
        if options.duplicates == "rename":
            renamed = _renamed(name, groups)
            chosen.update(renamed)
            grid.note(f"{fact} Renamed all but the first: {series(map(quote, renamed))}.")
        else:
            grid.note(f"{fact} Kept only {place(chosen[name].refs[0])}.")
    if repeats and not options.duplicates:
        if is_repetitive(len(lines), len(groups)):
            repeats[1:] = [_MAY_BE_LONG]
        grid.ask(" ".join(repeats[:30]), *KEEP_ONE, Remedy("duplicates", "rename", "to keep each"))
    _hint_at_capitals(grid, chosen)
    return dict(sorted(chosen.items(), key=lambda entry: entry[1].position))


def _renamed(name: str, groups: dict[str, list[NamedLine]]) -> dict[str, NamedLine]:
    """Call the later lines of one name "Bob (2)" and so on, passing over names that are taken."""
    numbered = (f"{name} ({number})" for number in count(2))
    free = (new for new in numbered if new not in groups)
    return dict(zip(free, groups[name][1:], strict=False))


def _hint_at_capitals(grid: Grid, names: Collection[str]) -> None:
    spellings = Counter(map(str.casefold, names))
    if alike := [quote(name) for name in names if spellings[name.casefold()] > 1]:
        grid.hints.append(Doubt(f"Kept apart, though only capitals differ: {series(alike)}."))
