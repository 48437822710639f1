"""A table as two sets of named lines that cross, whether the file is wide or long."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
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


def by_name(
    grid: Grid, lines: list[NamedLine], kind: str, options: Options
) -> dict[str, NamedLine]:
    """Return each name with its line, settling names that repeat."""
    groups: dict[str, list[NamedLine]] = defaultdict(list)
    for line in lines:
        groups[unprotect(line.label)].append(line)
    pick = -1 if options.duplicates == "last" else 0
    chosen = {name: group[pick] for name, group in groups.items()}
    repeats = _describe_repeats(groups, kind)
    for name, fact in repeats.items():
        if options.duplicates == "rename":
            renamed = _renamed(name, groups)
            chosen.update(renamed)
            grid.notes.append(f"{fact} Renamed all but the first: {series(map(quote, renamed))}.")
        else:
            grid.notes.append(f"{fact} Kept only {place(chosen[name].refs[0])}.")
    if repeats and not options.duplicates:
        _ask_which(grid, list(repeats.values()), is_repetitive(len(lines), len(groups)))
    _hint_at_capitals(grid, list(chosen))
    return dict(sorted(chosen.items(), key=lambda entry: entry[1].position))


def _describe_repeats(groups: dict[str, list[NamedLine]], kind: str) -> dict[str, str]:
    return {
        name: f"The {kind} {quote(name)} appears in {series(line.cell for line in group)}."
        for name, group in groups.items()
        if len(group) > 1
    }


def _renamed(name: str, groups: dict[str, list[NamedLine]]) -> dict[str, NamedLine]:
    """Call the later lines of one name "Bob (2)" and so on, passing over names that are taken."""
    numbered = (f"{name} ({number})" for number in count(2))
    free = (new for new in numbered if new not in groups)
    return dict(zip(free, groups[name][1:], strict=False))


def _ask_which(grid: Grid, facts: list[str], may_be_long: bool) -> None:
    facts = [facts[0], _MAY_BE_LONG] if may_be_long else facts[:30]
    grid.ask(" ".join(facts), *KEEP_ONE, Remedy("duplicates", "rename", "to keep each"))


def _hint_at_capitals(grid: Grid, names: list[str]) -> None:
    spellings = Counter(name.casefold() for name in names)
    if alike := [quote(name) for name in names if spellings[name.casefold()] > 1]:
        grid.hints.append(Doubt(f"Kept apart, though only capitals differ: {series(alike)}."))
