"""Lay out a wide table, which has a row for each agent and a column for each item."""

import re
from collections import Counter, defaultdict

from fairnb.files.columns import EMAIL, Body, Column
from fairnb.files.doubts import Doubt, ReadError, Remedy
from fairnb.files.grid import Grid, address, letters, place, quote
from fairnb.files.lines import Crosstab, NamedLine, named_row, note_kept
from fairnb.files.numerals import AMOUNT, MISTYPED, counts_up, ends_in_sum, parse, parse_answer
from fairnb.files.options import Options
from fairnb.files.saved import protect
from fairnb.markup import series
from fairnb.valuations import ranks, terms

_TELEPHONE = re.compile(r"[0+]\d{6,}")
_SERIAL = re.compile(r"\d{6,12}(?<!00)")
_UNHEADED = "as text with no heading (if the first heading is an item, put an empty cell before it)"


def wide_table(grid: Grid, body: Body, options: Options) -> Crosstab:
    """Return the table with its rows as the file has them, totals included."""
    names = _find_names(grid, body, options)
    columns = _column_lines(grid, body, names, options)
    _check_widths(grid, body, columns[-1].position)
    rows = _row_lines(grid, body, names, columns)
    kind, other_kind = ("items", terms.AGENT) if options.transpose else ("agents", terms.ITEM)
    if names and names.says(other_kind):
        fact = f"The rows were taken as {kind}, although their heading is {quote(names.heading)}."
        grid.hints.append(Doubt(fact, [Remedy("transpose", not options.transpose, "to turn it")]))
    return Crosstab(rows, columns, lambda row, column: (row.position, column.position))


def _row_lines(
    grid: Grid, body: Body, names: Column | None, columns: list[NamedLine]
) -> list[NamedLine]:
    used = {line.position for line in columns}
    if names:
        used.add(names.c)
    if idle := [r for r in body.rows if used.isdisjoint(grid.rows[r])]:
        grid.note(f"Left out {series(map(place, idle))}: no name and no values.")
    rows = sorted(set(body.rows) - set(idle))
    if names:
        return [named_row(grid, r, names) for r in rows]
    return [NamedLine(r, (r,), str(number), "") for number, r in enumerate(rows, 1)]


def _column_lines(
    grid: Grid, body: Body, names: Column | None, options: Options
) -> list[NamedLine]:
    others = [column for column in body.columns if column is not names]
    listed = [c.heading for c in others if c.says(terms.PLACE_IN_LIST) and c.textual]
    if len(listed) > 1 and sum(c.numeric and not c.is_record for c in others) < 2:
        raise ReadError(ranks.LISTED_CHOICES.format(listed[0]))
    answers = _answer_columns(others)
    columns = _value_columns(grid, others, answers, body.is_form, options)
    serial = [column for column in columns if column.mostly(_SERIAL.fullmatch)]
    items = _grid_items(grid, columns, body.is_form)
    lines = []
    for number, column in enumerate(columns, 1):
        label = items.get(column, column.heading) if body.header else str(number)
        doubt = ""
        if column not in items and (items or _may_be_a_detail(column, names, columns[-1])):
            doubt = "the numbers may not be values"
        in_header = column.c <= grid.fields.get(body.header, column.c)
        cell = address(body.header, column.c) if in_header else ""
        lines.append(NamedLine(column.c, (column.ref,), label, cell, doubt, column in answers))
        if column in serial and len(serial) < min(3, len(columns)):  # More are large values.
            doubt = f"{column.cells[0]} could be a student or telephone number"
            note_kept(grid, lines[-1], doubt, options)
    return lines


def _may_be_a_detail(column: Column, names: Column | None, last: Column) -> bool:
    """An age or a telephone number, or numbers on the other side of the names from the values."""
    before_names = names is not None and column.c < names.c < last.c
    return before_names or column.says(terms.DETAIL) or column.mostly(_TELEPHONE.fullmatch)


def _answer_columns(columns: list[Column]) -> set[Column]:
    """Return the columns that share a grid question with the numbers, or their answers in words."""
    numeric = [column for column in columns if column.numeric and not column.is_record]
    questions = {column.question for column in numeric} - {None}
    answers = {cell for column in numeric for cell in column.cells}

    def answered_alike(column: Column) -> bool:
        if column.asks_words or not column.sample:
            return False
        return all(cell in answers or parse_answer(cell) for cell in column.sample)

    return {column for column in columns if column.question in questions or answered_alike(column)}


def _value_columns(
    grid: Grid, columns: list[Column], answers: set[Column], in_form: bool, options: Options
) -> list[Column]:
    """Return the columns that may hold values, and note each of the others."""
    kept, left_out = [], defaultdict(list)
    for column in columns:
        reason = _why_no_item(column, column in answers, in_form)
        if reason and column.ref not in options.keep:
            left_out[reason].append(column.place)
        else:
            kept.append(column)
    for reason, places in left_out.items():
        grid.note(f"Left out {reason}: {series(places, most=20)}.")
    if not any(column.sample for column in kept):
        raise ReadError(
            "Found no values. The file needs a column of names and a column of numbers for each "
            "item, separated by commas, semicolons or tabs."
        )
    return kept


def _why_no_item(column: Column, is_answer: bool, in_form: bool) -> str:
    """Say why a column is surely not an item, or return "" if it may be one."""
    heading = column.heading
    if column.is_record:
        return "as times, addresses or identifiers" if heading else "as row numbers"
    remarks = column.asks_words and column.textual  # One of them may be a number.
    if is_answer or (not remarks and any(map(parse_answer, column.cells))):
        return ""
    if not column.sample:  # An item that nobody answered, unless it is a question or a total.
        other = not heading or "?" in heading or column.says(terms.TOTAL) or column.asks_words
        return "as empty" if other else ""
    # Text such as 5k or #REF!. Remarks in a form have digits too, so there it must look closer.
    mistyped = any(map((AMOUNT if in_form else MISTYPED).fullmatch, column.cells))
    if mistyped and not column.asks_words:
        return ""
    return "as text" if heading else _UNHEADED


def _grid_items(grid: Grid, columns: list[Column], in_form: bool) -> dict[Column, str]:
    """Shorten a form's "How much is it worth? [Car]" to "Car", but leave "Vase [blue]" alone."""
    questions = _grid_questions(columns, in_form)
    asked = [column for column in columns if column.question in questions]
    headings = {column: column.heading for column in asked}
    items = {column: protect(column.item) for column in asked}  # Even "Price" is an item here.
    if not asked or len(set(items.values())) < len(set(headings.values())):
        return headings
    if terms.means((last := asked[-1]).item, terms.TOTAL):
        if any(ends_in_sum(grid.cell(r, column.c) for column in asked) for r in grid.rows):
            items[last] = last.item
        else:
            grid.note(f"Took {last.place} for an item, since it adds up nobody's values.")
    example = f"{quote(asked[0].heading)} to {quote(asked[0].item)}"
    grid.note(f"Shortened headings such as {example}.")
    return items


def _grid_questions(columns: list[Column], in_form: bool) -> set[str]:
    """Return the texts before a bracket that are a form's questions, and not part of a name."""
    times = Counter(column.question for column in columns if column.question is not None)
    questions = set()
    for question, count in times.items():
        introduces_items = count > 1 or re.search("[?？:] ?$", question)
        is_sentence = re.search(r"\?|\S \S+ \S", question)
        if introduces_items and (in_form or count == len(columns) or is_sentence):
            questions.add(question)
    return questions


def _check_widths(grid: Grid, body: Body, last: int) -> None:
    """Catch an unquoted 1,200, which pushes the rest of its row one column to the right."""
    if not body.header:
        return
    usual = max(grid.fields.get(body.header, 0), min(grid.fields.get(r, 0) for r in body.rows))
    for r in body.rows:
        spilled = (c for c, cell in grid.rows[r].items() if c > min(last, usual) and parse(cell))
        if grid.fields.get(r, 0) > usual and (c := max(spilled, default=0)):
            raise ReadError(
                f"Row {r} has more cells than the header: {address(r, c)} holds "
                f"{quote(grid.rows[r][c])}. Put a name or number that contains the separator in "
                'quotation marks, like "1,200".'
            )


class Candidates:
    """The columns that hold something, and where they stand."""

    def __init__(self, body: Body, options: Options) -> None:
        self.columns = [c for c in body.columns if c.cells and c.ref not in options.keep]
        self.first = (self.columns or body.columns)[0]
        self.last_numbers = max((c.c for c in self.columns if c.numeric), default=self.first.c)
        self.body = body

    def holds_text(self, column: Column) -> bool:
        """Whether it holds words. After the first column, "5 - love it" is a number."""
        return column.textual and (column is self.first or not column.numeric)

    def merit(self, column: Column) -> tuple[int, bool]:
        """Prefer the name question with most answers, then distinct text left of the values."""
        answers = len(set(column.cells)) if column.asks_name else 0
        return answers, column.distinct and column.c < self.last_numbers


def _find_names(grid: Grid, body: Body, options: Options) -> Column | None:
    """Return the column that names the rows, or None if they are to be numbered.

    Each guess says whether a column could be the one. The first that any column fits decides.
    """
    if options.names is not None:
        given = next((column for column in body.columns if column.c == options.names), None)
        if options.names and not given:
            raise ReadError(f"Column {letters(options.names)} holds no names.", "names")
        return given
    candidates = Candidates(body, options)
    fitting = ([c for c in candidates.columns if guess(c, candidates)] for guess in _GUESSES)
    names = max(next(filter(None, fitting), []), key=candidates.merit, default=None)
    if names is None or _is_another_question(names, candidates):
        return _without_names(grid, candidates)
    if names is not body.columns[0] or (names.numeric and not names.says(terms.AGENT)):
        grid.note(f"Took the names from {names.place}.")
    return names


def _is_another_question(column: Column, among: Candidates) -> bool:
    """In a form, answers that repeat and were not asked for as names are none."""
    return among.first.timed and not (column.asks_name or column.distinct or column.is_record)


def _without_names(grid: Grid, candidates: Candidates) -> Column | None:
    """Number a form's rows. Elsewhere ask, and return the likelier answer."""
    first = candidates.first
    if first.timed:
        grid.note("Found no column of names, and numbered the rows.")
        return None
    choices = [Remedy("names", False, "to number the rows")]
    if len(candidates.columns) > 1:
        choices.append(Remedy("names", first.ref, f"if {first.place} holds them"))
    if _numbers_people(first):
        choices.reverse()
    grid.ask_assuming("Found no column of names.", *choices)
    return first if choices[0].value else None


def _numbers_people(column: Column) -> bool:
    """Whether a column is headed like "Team no", or runs 1, 2, 3 down to any row of totals."""
    cells = [cell for cell in column.cells if not terms.means(cell, terms.TOTAL, terms.SUMMARY)]
    return column.says(terms.MEMBER) or counts_up(cells)


def _headed_first_column(column: Column, among: Candidates) -> bool:
    """A table made by hand, with "Name" or "Item" in its corner."""
    return column is among.first and column.says(terms.AGENT, terms.ITEM)


def _name_question(column: Column, among: Candidates) -> bool:
    """A form that asked for a name, anywhere among its questions."""
    asked = column.says(terms.AGENT) or (column.asks_name and not column.is_record)
    return asked and among.holds_text(column)


def _plain_text(column: Column, among: Candidates) -> bool:
    """A table with any other heading over its names, as in another language."""
    if column.is_record or not among.holds_text(column):
        return False
    if column is among.first:
        return True
    # Text to the right of the values is a comment in a form, but may be the names elsewhere.
    trailing = column.c > among.last_numbers
    if trailing and (among.body.is_form or column.mostly(MISTYPED.fullmatch)):
        return False
    return not (column.asks_words or column.repetitive)


def _email_addresses(column: Column, among: Candidates) -> bool:
    """A form that collected addresses, and no names."""
    return among.holds_text(column) and column.mostly(EMAIL.fullmatch)


def _identifiers(column: Column, among: Candidates) -> bool:
    """A list of people by number, under a heading such as "Student ID"."""
    return column.says(terms.IDENTIFIER, terms.AGENT) and not column.timed


def _empty_corner(column: Column, among: Candidates) -> bool:
    """A frame that pandas or R saved with an index of numbers."""
    return column is among.first and not column.heading and bool(among.body.columns[-1].heading)


_GUESSES = (
    _headed_first_column,
    _name_question,
    _plain_text,
    _email_addresses,
    _identifiers,
    _empty_corner,
)
