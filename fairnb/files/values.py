"""Turn the cells of a table into values: one decimal mark, one currency per agent, no ranks."""

import re
from collections.abc import Collection, Iterable
from fractions import Fraction

from fairnb.exact import Number
from fairnb.files.columns import Body
from fairnb.files.doubts import ZERO, Remedy
from fairnb.files.grid import Grid, Spot, Stored, address, quote
from fairnb.files.lines import Crosstab
from fairnb.files.numerals import BLANKS, RATING, Numeral, parse_answer, resolve
from fairnb.files.options import Options
from fairnb.markup import series
from fairnb.valuations import Names, ValueRows, ranks, terms


class ValueReader:
    """Reads the cells at `spots`, which together show what the file's decimal mark is."""

    def __init__(self, grid: Grid, spots: Iterable[Spot], options: Options) -> None:
        self.grid, self.options = grid, options
        self.known: dict[str, Numeral | None] = {}
        # By what would settle them: a sentence about the first such cell, then all their places.
        self.unread: dict[str, list[str]] = {}
        self.units: set[str] = set()
        shown: dict[str, Spot] = {}  # For each mark, a number that can have no other.
        doubtful = []  # The numbers like 1,200.
        for spot in spots:
            if not (numeral := self.numeral(spot)):
                continue
            if numeral.point is None:
                shown.setdefault(",", spot)
            elif numeral.comma is None:
                shown.setdefault(".", spot)
            elif numeral.doubtful:
                doubtful.append(spot)
        self.marks = [mark for mark in ".," if shown.keys() <= {mark}]  # Those that fit all.
        self.decimal = options.decimal or self._infer(shown, doubtful)

    def numeral(self, spot: Spot) -> Numeral | None:
        """Return the readings of a cell, or None if it is not a number."""
        text = self.grid.cell(*spot)
        if type(text) is not str:
            return parse_answer(text)
        if text not in self.known:
            self.known[text] = parse_answer(text)
        return self.known[text]

    def _infer(self, shown: dict[str, Spot], doubtful: list[Spot]) -> str | None:
        grid, examples = self.grid, [*shown.values(), *doubtful[:1]]
        cited = [f"{quote(grid.cell(*spot))} in {address(*spot)}" for spot in examples]
        if len(shown) == 2:
            grid.note(f"Read both decimal marks: {cited[0]} and {cited[1]}.")
        if len(shown) == 2 or not doubtful:
            return None
        # A program writes no thousands separator, no unit and no last 0.
        plain = re.compile(rf"\d+[{grid.decimal}]\d\d[1-9]")
        if shown:
            mark, why = self.marks[0], f"because of {cited[0]}"
        elif grid.decimal and all(plain.fullmatch(grid.cell(*spot)) for spot in doubtful):
            mark, why = grid.decimal, "as pandas and R write it"
        else:
            return None
        grid.note(f"Read {cited[-1]} with {mark!r} as the decimal mark, {why}.")
        return mark

    def row(self, agent: str, spots: dict[str, Spot]) -> tuple[Number, ...]:
        """Return one agent's values, with 0 for any that `report` will speak of."""
        row: list[Number] = []
        units: dict[str, Spot] = {}
        for item, spot in spots.items():
            numeral = self.numeral(spot)
            try:
                row.append(resolve(self.grid.cell(*spot), numeral, self.decimal))
            except ValueError as error:
                self._set_aside(agent, item, spot, str(error))
                row.append(0)
            if numeral and row[-1]:
                units.setdefault(numeral.unit, spot)
        self._check_units(agent, units)
        return tuple(row)

    def _set_aside(self, agent: str, item: str, spot: Spot, fault: str) -> None:
        """Keep the place of a cell that gave no value, and a sentence for the first of its kind."""
        text, kind = self.grid.cell(*spot), fault
        if text in BLANKS:
            kind, fault = "blank", f"is blank ({text})" if text else fault
        elif self.numeral(spot) and not fault.startswith("is negative"):
            kind = "decimal"
        where = address(*spot)
        said = f"in {where} {fault}"
        if not spot[0]:  # A long table has no row for it.
            where, said = f"{item} for {agent}", "is not listed under those spellings"
        fact = f"The value of agent {quote(agent)} for item {quote(item)} {said}."
        self.unread.setdefault(kind, [fact]).append(where)

    def _check_units(self, agent: str, units: dict[str, Spot]) -> None:
        """A bare number may stand beside $10, but not beside 50%."""
        if "%" not in units:
            units.pop("", None)
        if len(units) > 1:
            found = series(f"{unit or 'none'} in {address(*spot)}" for unit, spot in units.items())
            self.grid.ask(f"The values of agent {quote(agent)} mix units: {found}.")
        self.units.update(filter(None, units))

    def adds_up(self, total: Spot, parts: Iterable[Spot]) -> bool:
        """Whether a cell is the sum of others, up to a workbook's floating-point error."""
        claim, actual = self.numeral(total), self.sum(parts)
        slack = Fraction(actual, 10**12) if isinstance(self.grid.cell(*total), Stored) else 0
        readings = (claim.point, claim.comma) if claim else ()
        return any(n is not None and -slack <= n - actual <= slack for n in readings)

    def sum(self, spots: Iterable[Spot]) -> Number:
        """Add up cells, passing over those that are not numbers."""
        return sum(n.reading(self.decimal) or 0 for n in map(self.numeral, spots) if n)

    def report(self) -> None:
        """Ask about each kind of cell that could not be read, and note what was assumed."""
        note = self.grid.note
        marks = [Remedy("decimal", mark, f"if one half is written 0{mark}5") for mark in self.marks]
        remedies = {"blank": [ZERO], "decimal": marks}
        for kind, (fact, *places) in self.unread.items():
            if kind == "blank" and self.options.blank:
                note(f"Counted blanks and dashes as 0: {series(places)}.")
            else:
                others = f" Likewise {series(places[1:])}." if places[1:] else ""
                self.grid.ask(fact + others, *remedies.get(kind, ()))
        if rated := list(filter(RATING.fullmatch, self.known)):
            note(f"Read answers such as {quote(rated[0])} by their numbers.")
        if "%" in self.units:
            note("Read percentages as parts of 1, so that 25% is 0.25.")
        if len(self.units) > 1:
            note(
                f"The agents use different units ({series(sorted(self.units))}). Nothing was "
                "converted: each agent's values are compared only with her own."
            )


def mention_of_ranks(
    grid: Grid, body: Body, table: Crosstab, answers: Collection[str]
) -> str | None:
    """Return what speaks of ranks: the headings, a title, the corner, "1st" or "1 (best)"."""
    if ordinal := next(filter(terms.ORDINAL.fullmatch, answers), None):
        return ordinal
    spots = table._replace(rows=table.rows[:1]).spots()
    headings = [grid.cell(body.header, c) for _, c in spots]
    if heading := terms.heading_of_ranks(headings):
        return heading
    above = [r for r in grid.rows if r < body.rows[0] and r != body.header]
    texts = [cell for r in above for cell in grid.rows[r].values()]
    if body.columns[0].textual:
        texts.append(body.columns[0].heading)
    texts += filter(RATING.fullmatch, answers)
    return next(filter(terms.says_rank, texts), None)


def settle_ranks(
    grid: Grid, agents: Names, items: Names, rows: ValueRows, mention: str | None, options: Options
) -> ValueRows:
    """Return the values: points for ranks if that was asked for, and otherwise the rows."""
    fact, likely = ranks.why_choices(items, rows)
    if fact and not options.keep:
        say = grid.ask if likely else grid.note
        say(f"{fact} If those headings are the items, name their columns in keep=.")
        mention = None
    if options.ranks:
        grid.note(ranks.assumption(rows))
        try:
            return ranks.as_points(agents, items, rows, len(options.skip))
        except ValueError as error:
            grid.ask(str(error))
    elif options.ranks is None:
        fact, likely = ranks.suspicion(rows, mention)
        if fact:
            say = grid.ask if likely else grid.note
            say(
                fact, Remedy("ranks", True, ranks.IF_RANKS), Remedy("ranks", False, ranks.IF_POINTS)
            )
    return rows
