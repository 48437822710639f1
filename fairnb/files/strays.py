"""Tell the agents and items of a table from its totals, footnotes and other strays."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from fairnb.exact import show
from fairnb.files.doubts import Remedy
from fairnb.files.grid import Grid, Ref, Spot, Uncomputed, address, quote
from fairnb.files.lines import Crosstab, NamedLine, note_kept
from fairnb.files.numerals import AMOUNT, BLANKS, fault
from fairnb.files.options import Options
from fairnb.files.values import ValueReader
from fairnb.markup import series
from fairnb.valuations import terms

_NO_NAME = "the label may not name an agent or an item"

Sums = dict[Spot, list[Spot]]  # Cells that may be totals, and the cells that each would add up.
# A line that may be no part of the table, why, and whether it could be read as values.
Stray = tuple[NamedLine, str, bool]


def plain(lines: list[NamedLine], options: Options) -> list[NamedLine]:
    """Return the lines on which neither label nor place casts any doubt."""
    return [x for x in lines if _is_kept(x, options) or not (x.doubt or _is_summary(x))]


def _is_kept(line: NamedLine, options: Options) -> bool:
    return bool(line.label) and not options.keep.isdisjoint(line.refs)


def _is_summary(line: NamedLine) -> bool:
    return not line.label or terms.means(line.label, terms.TOTAL, terms.SUMMARY)


def doubt_facts(grid: Grid, lines: list[NamedLine], are_people: bool, options: Options) -> None:
    """Cast doubt on an "Appraised value" that is the odd one out among the people.

    It is that beside two or more, and at least half, who sound like people. A "Worth" or a "Share"
    could be a name, and must also stand before them all or after them. Any other such label, and
    that of any item, is only pointed out.
    """
    labels = [line.label for line in lines]
    facts = terms.facts_among(labels)
    odd = terms.facts_among(labels, max(1, (len(labels) - 1) // 2))
    people = [n for n, x in enumerate(lines) if not (x.label in odd or _is_summary(x))]
    for n, line in enumerate(lines):
        if (
            are_people
            and line.label in odd
            and (terms.means(line.label, terms.PRICE) or not people[0] < n < people[-1])
        ):
            lines[n] = line._replace(doubt=_NO_NAME)
        elif line.label in facts:
            note_kept(grid, line, _NO_NAME, options)


def sift(
    table: Crosstab, trusted: list[NamedLine], values: ValueReader
) -> tuple[Crosstab, list[Stray]]:
    """Return the lines that hold values, and the strays. Proved totals are in neither."""
    columns, stray_columns = _Sieve(table.turned(), trusted, values).sift()
    rows, stray_rows = _Sieve(table, columns, values).sift()
    return Crosstab(rows, columns, table.spot), stray_columns + stray_rows


class _Sieve:
    """Judges the rows of a table by what they hold in the columns that are `trusted`."""

    def __init__(self, table: Crosstab, trusted: list[NamedLine], values: ValueReader) -> None:
        self.table, self.trusted, self.values = table, trusted, values
        self.grid, self.options = values.grid, values.options
        self.plain = plain(table.rows, self.options)
        totals = next((row for row in table.rows if terms.means(row.label, terms.TOTAL)), None)
        if totals and (odd := self._uncounted(totals)):
            doubted = odd._replace(doubt=f"without it, the totals in {totals.place} add up")
            self.table = table._replace(rows=[doubted if x is odd else x for x in table.rows])
            self.plain = plain(self.table.rows, self.options)

    def _uncounted(self, totals: NamedLine) -> NamedLine | None:
        """Return the one row without which a row of totals would be right."""
        if len(self.plain) < 3 or len(self.trusted) < 2:  # Fewer could be chance.
            return None
        claimed, *rows = (
            [self.values.sum([spot]) for spot in self._spots(line)]
            for line in (totals, *self.plain)
        )
        excess = [sum(column) - total for total, *column in zip(claimed, *rows, strict=True)]
        return self.plain[rows.index(excess)] if any(excess) and rows.count(excess) == 1 else None

    def sift(self) -> tuple[list[NamedLine], list[Stray]]:
        kept, strays = [], []
        for line in self.table.rows:
            filled, numeric, wordy = self._contents(line)
            vouched = line.belongs or _is_kept(line, self.options)
            if plain([line], self.options) and (vouched or not wordy):
                kept.append(line)
                if line.is_row and not (vouched or filled):  # Perhaps a short footnote.
                    note_kept(self.grid, line, "it has no values", self.options)
            elif reason := (
                self._why_no_totals(line, filled) if _is_summary(line) else wordy or line.doubt
            ):
                strays.append((line, reason, bool(line.label) and numeric))
            else:
                self.grid.note(f"Left out {line.place}: it holds totals.")
        self._note_unlabelled_total(kept)
        return kept, strays

    def _spots(self, line: NamedLine) -> Iterator[Spot]:
        return (self.table.spot(line, column) for column in self.trusted)

    def _contents(self, line: NamedLine) -> tuple[bool, bool, str]:
        """Return whether a line has cells, whether all are numbers, and why it is text if so."""
        cell = self.grid.cell
        filled = list(islice((spot for spot in self._spots(line) if cell(*spot) not in BLANKS), 20))
        text = [spot for spot in filled if not self.values.numeral(spot)]
        words = [spot for spot in text if not AMOUNT.fullmatch(cell(*spot))]
        # A column of remarks may hold a number, but a row with one is someone's answers.
        wordy = 1 < len(words) == len(filled) if line.is_row else 2 * len(words) > len(filled)
        why = f"{address(*words[0])} {fault(cell(*words[0]))}" if wordy else ""
        return bool(filled), not text, why

    def _sums(self, line: NamedLine, parts: list[NamedLine]) -> Sums:
        spot = self.table.spot
        return {spot(line, x): [spot(part, x) for part in parts] for x in self.trusted}

    def _grand_totals(self, line: NamedLine) -> Sums:
        """A grand total stands where two lines of totals cross."""
        everything = [spot for part in self.plain for spot in self._spots(part)]
        crossings = filter(_is_summary, self.table.columns)
        return {self.table.spot(line, column): everything for column in crossings}

    def _why_no_totals(self, line: NamedLine, filled: bool) -> str:
        """Return "" if the line is proved to hold totals."""
        sums = self._sums(line, self.plain) if filled else self._grand_totals(line)
        checkable = filter(self._is_checkable, sums)
        wrong = next(
            (spot for spot in checkable if not self.values.adds_up(spot, sums[spot])), None
        )
        if not wrong and self._proves_totals(line, sums):
            return ""
        if wrong and terms.means(line.label, terms.TOTAL):
            claimed, actual = self.grid.cell(*wrong), show(self.values.sum(sums[wrong]))
            return f"{address(*wrong)} holds {quote(claimed)} and the values add up to {actual}"
        return _NO_NAME if line.label else f"if it belongs, give it a name in {line.cell}"

    def _is_checkable(self, total: Spot) -> bool:
        cell = self.grid.cell(*total)
        return not (cell in BLANKS or isinstance(cell, Uncomputed))

    def _proves_totals(self, line: NamedLine, sums: Sums) -> bool:
        """Whether a line none of whose sums is wrong has enough of them to be believed."""
        if all(self.grid.cell(*total) in BLANKS for total in sums):
            return False
        if any(len(parts) < 2 for parts in sums.values()):  # One value equals itself.
            return False
        # Without a label, a few may add up by chance.
        labelled = line.label or all(map(self._is_checkable, sums))
        return bool(labelled) and self.options.keep.isdisjoint(line.refs)

    def _note_unlabelled_total(self, kept: list[NamedLine]) -> None:
        """A last line may hold totals under a word that no list has."""
        if len(kept) < 3 or len(self.trusted) < 2:
            return
        *others, last = kept
        adds_up = all(self.values.adds_up(*each) for each in self._sums(last, others).items())
        if adds_up and self.values.sum(self._spots(last)):
            note_kept(self.grid, last, "it is the sum of the others", self.options)
        elif last.label == "All":
            note_kept(self.grid, last, "it may be a pivot's margin", self.options)


def ask_about(grid: Grid, strays: list[Stray], options: Options, has_values: bool) -> None:
    """Ask once about all the strays, with options that include those that were given."""
    places: dict[str, list[str]] = defaultdict(list)
    skip, keep = set[Ref](), set[Ref]()
    for line, reason, readable in strays:
        if not (line.label or line.cell):  # Without it, each item might get its neighbour's values.
            grid.ask(f"The header ends before {line.place}. Give every column a heading.")
            continue
        places[reason].append(line.place)
        skip.update(line.refs)
        if readable:
            keep.update(line.refs)
    facts = [f"Check {series(lines, most=30)}: {reason}." for reason, lines in places.items()]
    choices = []
    if skip and has_values:
        choices.append(Remedy("skip", options.adding("skip", skip), "to leave that out"))
    if keep:
        choices.append(Remedy("keep", options.adding("keep", keep), "to read that as values"))
    if facts:
        grid.ask(" ".join(facts[:30]), *choices)
