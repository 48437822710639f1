"""Find the row of the headings, below any title, notes, group names or a program's codes.

Each guess returns that row, or 0 for a file that has none, or None to leave it to the next guess.
"""

import re
from collections import Counter
from itertools import islice
from statistics import median_low

from fairnb.files.doubts import Remedy
from fairnb.files.grid import Grid, letters
from fairnb.files.numerals import BLANKS, counts_up, parse
from fairnb.valuations import terms

CellsByRow = dict[int, dict[int, str]]

CORNERS = (terms.AGENT, terms.MEMBER, terms.ITEM, terms.RECORD, terms.IDENTIFIER)
# What a second row of headings has under those that the first row gives in full.
PLACEHOLDER = re.compile(r"\?+|(?:Open-Ended )?Response")

_QUALTRICS = re.compile(
    r"(Start|End|Recorded)Date|Status|IPAddress|Progress|Duration.*|Finished|ResponseI[dD]|SC\d+"
    r"|(Recipient|Location|External|Q_).*|DistributionChannel|UserLanguage"
    r"|.*_(DO(_.*)?|(First|Last) Click|Page Submit|Click Count)"
)
_GOOGLE_MARKING = re.compile(r"(.*) \[(?:Score|Feedback)\]")
_QUIZ_TOTAL = re.compile("Total (?:points|score)")


def find_header(grid: Grid) -> int:
    """Return the row of the headings, or 0 if there is none."""
    rows = {r: dict(islice(grid.rows[r].items(), 200)) for r in sorted(grid.rows)[:100]}
    numbers = {
        r: {c for c, cell in cells.items() if cell in BLANKS or parse(cell)}
        for r, cells in rows.items()
    }
    if not any(numbers.values()):  # Pass over any title, so that the error can name the columns.
        widest = max(map(len, rows.values()))
        return next(r for r in rows if len(rows[r]) >= min(widest, max(2, widest - 1)))
    top = Top(grid, rows, numbers)
    return next(header for guess in _GUESSES if (header := guess(top)) is not None)


class Top:
    """The first rows of a grid, and where the table seems to stand in them.

    numbers: for each row, the columns in which it has a number.
    corner: the table's first column.
    value_columns: the other columns in which the table has numbers.
    first_row: the highest row that reaches across most of those.
    candidates: all the rows that do, down to the first that has values.
    """

    def __init__(self, grid: Grid, rows: CellsByRow, numbers: dict[int, set[int]]) -> None:
        self.grid, self.rows, self.numbers = grid, rows, numbers
        width = median_low(len(rows[r]) for r in rows if numbers[r])
        typical = self._typical_rows(width)
        self.corner = min(min(rows[r]) for r in typical)
        lower_half = typical[(len(typical) - 1) // 2 :]
        numeric = {c for r in lower_half for c in numbers[r]}
        self.value_columns = (numeric - {self.corner}) or {self.corner}
        complete = (r for r in typical if self.values_in(r) and len(rows[r]) >= width)
        start = next(complete, typical[0])
        half = len(self.value_columns) / 2
        spanning = [r for r in rows if r <= start and len(self.cells_over_values(r)) > half]
        self.first_row = spanning[0] if spanning else start
        self.candidates = [r for r in spanning if not self._is_below_values(r)]

    def _typical_rows(self, width: int) -> list[int]:
        """A title may hold a number, so the table is recognised by rows like most others."""
        usual = median_low(len(found) for found in self.numbers.values() if found)
        numeric = [r for r in self.rows if len(self.numbers[r]) >= usual]
        return [r for r in numeric if len(self.rows[r]) >= width - 1] or numeric

    def _is_below_values(self, r: int) -> bool:
        return any(self.values_in(x) and self.width(x) >= self.width(r) for x in self.rows if x < r)

    def width(self, r: int) -> int:
        """Count the filled cells of a row, beside the corner."""
        return len(self.rows[r].keys() - {self.corner})

    def values_in(self, r: int) -> set[int]:
        """Return the value columns in which a row has a number."""
        return self.numbers[r] & self.value_columns

    def cells_over_values(self, r: int) -> list[str]:
        """Return what a row holds in the value columns."""
        return [cell for c, cell in self.rows[r].items() if c in self.value_columns]

    def heads_the_names(self, r: int) -> bool:
        """Whether a row starts with a word like "Name", or with the only word above numbers."""
        if terms.means(self.rows[r].get(self.corner, ""), *CORNERS):
            return True
        worded = [
            row for row in self.rows if self.corner in self.rows[row].keys() - self.numbers[row]
        ]
        return worded == [r] and len(self.rows) > 2


def _numbers_under_a_question(top: Top) -> int | None:
    """A survey with two rows of headings: one question, and under it items that go by number."""
    for r in (top.first_row, top.first_row + 1):
        if not _continues_headings(top, r):
            continue
        if top.corner not in top.rows[r]:
            return _assume(top, r)
        if 2 * len(top.cells_over_values(r - 1)) > len(
            top.value_columns
        ):  # Too many headings for one question.
            continue
        top.grid.ask_assuming(
            f"The headings seem to go on in {top.grid.describe(r)}.",
            Remedy("header", r, "if that row names the items"),
            Remedy("header", r - 1, "if it holds values"),
        )
        return r
    return None


def _continues_headings(top: Top, r: int) -> bool:
    """Whether a row has no name, and has numbers where the words above it leave gaps."""
    above, cells = top.rows.get(r - 1, {}), top.rows.get(r, {})
    if len(above) < 2 or top.numbers[r - 1] or not cells:
        return False
    gaps = top.value_columns - above.keys()
    others = (cell for c, cell in cells.items() if c not in top.values_in(r))
    return bool(gaps) and gaps <= top.values_in(r) and all(map(PLACEHOLDER.fullmatch, others))


def _row_of_words(top: Top) -> int | None:
    """Most files: headings without numbers, perhaps beside a row of units or of group names."""

    def merit(r: int) -> tuple[int, bool, int]:
        # Such a row repeats itself, or lacks a heading such as "agent".
        return len(set(top.cells_over_values(r))), top.heads_the_names(r), top.width(r)

    return max((r for r in top.candidates if not top.numbers[r]), key=merit, default=None)


def _numbered_items(top: Top) -> int | None:
    """Items such as rooms 101 and 102, under a corner that is a heading or is empty."""
    for r in top.candidates:
        if top.heads_the_names(r):
            return r
        filled = len(top.cells_over_values(r))
        mostly_words = filled > 2 and 2 * len(top.values_in(r)) < filled
        if top.corner not in top.rows[r] or mostly_words:
            return _assume(top, r)
    return None


def _assume(top: Top, r: int) -> int:
    top.grid.note(f"Took {top.grid.describe(r)} as the header. If it is not, pass header=.")
    return r


def _bare_long_table(top: Top) -> int | None:
    """Two words and a number in every row: agent, item and value, with no headings."""
    if all(len(cells) == 3 and top.numbers[r] == {max(cells)} for r, cells in top.rows.items()):
        top.grid.note("Found no header, and read the first row as values.")
        return 0
    return None


def _partial_header(top: Top) -> int | None:
    """Words just above the values, which head only some of the columns."""
    above = top.first_row - 1
    if len(top.rows.get(above, ())) > 1 and not top.numbers[above]:
        return above
    return None


def _ask_for_header(top: Top) -> int:
    """Offer the likelier reading first. Only one row that runs 101, 102, 103 is likely a header."""
    grid, r = top.grid, top.first_row
    choices = [Remedy("header", False, "if the file has none")]
    if r < max(grid.rows):
        choices.append(Remedy("header", r, "if that row does hold the headings"))
    if [row for row in top.rows if counts_up(top.cells_over_values(row))] == [r]:
        choices.reverse()
    grid.ask_assuming(f"Found no header: {grid.describe(r)} looks like values.", *choices)
    return r if choices[0].value else 0


_GUESSES = (
    _numbers_under_a_question,
    _row_of_words,
    _numbered_items,
    _bare_long_table,
    _partial_header,
    _ask_for_header,
)


def mark_extras(grid: Grid) -> int:
    """Put what a program added in `grid.extras`, and return the row of its headings, or 0.

    Each program is known by marks that a hand-made table would not have.
    """
    if header := _pandas_pivot(grid):
        return header
    _quiz(grid)
    return _qualtrics(grid)


def _pandas_pivot(grid: Grid) -> int:
    """A pivot table of pandas names its values in row 1, its columns in A2 and its rows in A3."""
    first, third = grid.rows.get(1, {}), grid.rows.get(3, {})
    values_named = len(set(first.values())) == 1 and 1 not in first
    columns_named = grid.cell(2, 1) and not terms.means(grid.cell(2, 1), terms.AGENT)
    if values_named and columns_named and list(third) == [1]:
        grid.extras.add(3)
        return 2
    return 0


def _quiz(grid: Grid) -> None:
    """A quiz of Google or Microsoft Forms follows each question with columns for marking it."""
    headings = grid.rows.get(1, {})
    questions = set(headings.values())
    for c, heading in headings.items():
        marking = terms.MARKING.fullmatch(heading) or _GOOGLE_MARKING.fullmatch(heading)
        if marking and marking[1] in questions:
            grid.extras.add(letters(c))
    if grid.extras:
        grid.extras.update(letters(c) for c in headings if _QUIZ_TOTAL.fullmatch(headings[c]))


def _qualtrics(grid: Grid) -> int:
    """Qualtrics writes a row of codes, a row of questions and, in a CSV, a row of JSON."""
    codes = grid.rows.get(1, {})
    if all(grid.cell(3, c).startswith('{"ImportId"') for c in (1, 2)):
        grid.extras.add(3)
    elif codes.get(1) != "StartDate":
        return 0
    grid.extras.update(letters(c) for c, code in codes.items() if _QUALTRICS.fullmatch(code))
    if not re.fullmatch(r"\D+", grid.cell(2, 1)):
        return 0
    _bracket_items(grid, codes)
    return 2


def _bracket_items(grid: Grid, codes: dict[int, str]) -> None:
    """Under codes such as Q2_1 and Q2_2, write "Points - Car" as Google does: "Points [Car]"."""
    stems = Counter(code.rpartition("_")[0] for code in codes.values() if "_" in code)
    for c, code in codes.items():
        question, dash, item = grid.cell(2, c).partition(" - ")
        if dash and stems[code.rpartition("_")[0]] > 1:
            grid.rows[2][c] = f"{question} [{item}]"
