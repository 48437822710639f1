"""Recognise and lay out a long table, in which each row is an agent, an item and a value."""

import re
from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

from fairnb.files.columns import Body, Column
from fairnb.files.doubts import KEEP_ONE, ReadError, Remedy
from fairnb.files.grid import Grid, Spot, place, quote
from fairnb.files.lines import Crosstab, NamedLine, named_row
from fairnb.files.options import Options
from fairnb.markup import series
from fairnb.valuations import terms

_RATING = re.compile("rating|score|rank|preference", re.IGNORECASE)
_VERDICT = re.compile("yes|no|maybe|true|false|high|medium|low|conflict", re.IGNORECASE)
_KEY = re.compile(r".*(?:[ _](?i:id)|[a-z]I[Dd])")  # user_id, movieId

RowsByLabels = dict[tuple[str, ...], list[int]]


class Roles(NamedTuple):
    """What three columns would be, if the table is long."""

    agent: Column
    item: Column
    value: Column

    @property
    def both_repeat(self) -> bool:
        """Whether some agent has two rows, and some item too."""
        return not (self.agent.distinct or self.item.distinct)

    @property
    def has_values(self) -> bool:
        """Whether there are numbers for values, beside something that could be items."""
        return self.value.numeric and not (self.value.is_record or self.item.asks_name)


class Spare(IntEnum):
    """How readily a column is left out, to get down to three."""

    NEVER = 0
    AT_A_PINCH = 1
    KEY = 2
    FIRST = 3


def find_roles(grid: Grid, body: Body, options: Options) -> Roles | None:
    """Return the columns of agent, item and value, or None if the table is not long."""
    if options.layout == "wide":
        return None
    three = _three_columns(body.columns, options)
    if three is None:
        if options.layout:
            found = series(column.place for column in body.columns)
            raise ReadError(f"layout='long' takes three columns, not {found}.", "layout")
        return None
    _refuse_words(three, options)
    roles = _cast(three, options)
    if roles.agent.says(terms.VALUE) and not options.layout:  # "Value (Ann)" beside "Value (Bo)"
        return None
    worded = _two_columns_of_words(roles, options)
    if options.layout or _headings_say_so(roles) or (worded and roles.both_repeat):
        return roles
    open_to_doubt = roles.has_values and not options.duplicates
    if not (worded or (open_to_doubt and (_sparse_bids(roles) or _agents_that_repeat(roles)))):
        return None
    long = Remedy("layout", "long", f"if {roles.item.place} names the items")
    wide = Remedy("layout", "wide", "if each row holds all of an agent's values")
    if _a_row_each(roles, body.columns[0]):
        grid.note("Took each column of numbers for an item.", long, wide)
        return None
    grid.ask_assuming("The table can be read in two ways.", long, wide)
    return roles


def _three_columns(columns: list[Column], options: Options) -> list[Column] | None:
    """Return the three columns that can least be spared, if all the others can be."""
    items_headed = any(column.says(terms.ITEM) for column in columns)
    repeating = [column for column in columns if column.textual and not column.distinct]
    values_headed = len(repeating) > 1 and any(column.says(terms.VALUE) for column in columns)

    def spare(column: Column) -> Spare:
        # A heading may give the part that this column could play to another.
        if column.numeric:
            outdone = values_headed and not column.says(terms.VALUE)
        else:
            outdone = items_headed and not column.asks_name
        return _spareness(column, options, Spare.AT_A_PINCH if outdone else Spare.NEVER)

    ranked = sorted(columns, key=spare)
    if len(ranked) < 3 or Spare.NEVER in map(spare, ranked[3:]):
        return None
    return [column for column in columns if column in ranked[:3]]


def _spareness(column: Column, options: Options, otherwise: Spare = Spare.NEVER) -> Spare:
    if column.c == options.names or column.says(terms.ITEM):
        return Spare.NEVER
    remarks = column.says(terms.DETAIL) and not (column.numeric or column.says(_KEY))
    if column.timed or remarks or not column.cells:
        return Spare.FIRST
    if column.is_record or column.says(_KEY):
        return Spare.KEY if column.heading else Spare.FIRST
    return otherwise


def _refuse_words(three: list[Column], options: Options) -> None:
    """Bids such as yes and maybe: any other reading would take the items' numbers for values."""
    first, _, last = three
    if options.duplicates or first.distinct or first.timed or last.numeric or not last.textual:
        return
    if last.says(terms.VALUE, _RATING) or (first.repetitive and last.mostly(_VERDICT.fullmatch)):
        words = series(map(quote, dict.fromkeys(last.sample)))
        raise ReadError(
            f"Each row seems to be an agent, an item and a value, but {last.place} holds words: "
            f"{words}. Replace each with a number, the larger the better."
        )


def _cast(three: list[Column], options: Options) -> Roles:
    """Take the columns in the order agent, item, value, unless something says otherwise."""
    value = max(reversed(three), key=lambda column: (column.says(terms.VALUE), column.numeric))
    left, right = (column for column in three if column is not value)
    roles = Roles(left, right, value)
    said = right.c == options.names or left.says(terms.ITEM) or right.says(terms.AGENT)
    hinted = right.asks_name and not (left.asks_name or right.says(terms.ITEM))
    return Roles(right, left, value) if said or (hinted and roles.both_repeat) else roles


def long_table(grid: Grid, body: Body, roles: Roles, options: Options) -> Crosstab:
    """Return the table with a row for each agent and a column for each item."""
    if others := [column.place for column in body.columns if column not in roles]:
        grid.note(f"Left out {series(others)}.")
    who, what = (roles.item, roles.agent) if options.transpose else roles[:2]
    grid.note(
        f"Read each row as an agent in {who.place}, an item in {what.place} and a value in "
        f"{roles.value.place}."
    )

    def rows_by(*columns: Column) -> RowsByLabels:
        rows = defaultdict(list)
        for r in body.rows:
            rows[tuple(grid.cell(r, column.c) for column in columns)].append(r)
        return rows

    def lines(names: Column) -> list[NamedLine]:
        return [
            named_row(grid, rows[0], names)._replace(refs=tuple(rows), belongs=True)
            for rows in rows_by(names).values()
        ]

    pairs = rows_by(roles.agent, roles.item)
    pick = -1 if options.duplicates == "last" else 0
    _settle_repeated_pairs(grid, pairs, pick, options)

    def spot(agent: NamedLine, item: NamedLine) -> Spot:
        return pairs.get((agent.label, item.label), [0])[pick], roles.value.c

    return Crosstab(lines(roles.agent), lines(roles.item), spot)


def _settle_repeated_pairs(grid: Grid, pairs: RowsByLabels, pick: int, options: Options) -> None:
    repeated = {pair: rows for pair, rows in pairs.items() if len(rows) > 1 and all(pair)}
    if not repeated:
        return
    if options.duplicates not in ("first", "last"):
        pair, rows = next(iter(repeated.items()))
        fact = f"Rows {series(rows)} each give a value for {series(map(quote, pair))}."
        if len(repeated) > 1:
            fact += f" Pairs that repeat: {len(repeated):,}."
        grid.ask(fact, *KEEP_ONE)
    dropped = sorted(r for rows in repeated.values() for r in rows if r != rows[pick])
    grid.note(f"Left out as duplicates: {series(map(place, dropped))}.")


def _headings_say_so(roles: Roles) -> bool:
    """A column headed "Item", and one headed "Value" or "Name"."""
    agent, item, value = roles
    if not item.says(terms.ITEM):
        return False
    return value.says(terms.VALUE) or (item.textual and agent.says(terms.AGENT))


def _two_columns_of_words(roles: Roles, options: Options) -> bool:
    """Text, text and numbers: one bid each, or a wide table with a description and one item."""
    agent, item, _ = roles
    if not roles.has_values or item.numeric or item.question:
        return False
    return all(c.textual and not _spareness(c, options) for c in (agent, item))


def _sparse_bids(roles: Roles) -> bool:
    """Few bids or ratings, perhaps for papers that go by number, under a heading that says so."""
    agent, item, value = roles
    repeats = not (agent.distinct and item.distinct)
    rated = value.says(terms.VALUE) or (repeats and value.says(_RATING))
    labelled = value.c > max(agent.c, item.c) and all(
        c.heading and (c.textual or c.is_numbering) for c in (agent, item)
    )
    return rated and (labelled or (item.is_numbering and not item.distinct))


def _agents_that_repeat(roles: Roles) -> bool:
    """Numbered items under any headings, or a wide table that most people answered twice."""
    agent = roles.agent
    return agent.repetitive and (agent.textual or agent.says(terms.MEMBER) or roles.both_repeat)


def _a_row_each(roles: Roles, first: Column) -> bool:
    """Whether everyone has one row of numbers, so that nothing is wrong with the wide reading."""
    agent, item, value = roles
    # Under "Student ID" or "Email", the first column may name the rows, beside three items.
    heads_rows = (first.heading and not first.timed) or not agent.says(terms.MEMBER, _KEY)
    named = agent.distinct or (agent.numeric and first.distinct and bool(heads_rows))
    return named and item.numeric and not value.says(terms.DETAIL)
