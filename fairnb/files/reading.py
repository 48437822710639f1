"""Read an instance from a file that a spreadsheet or a form has saved, or from typed cells."""

import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from fairnb.files.columns import find_body
from fairnb.files.delimited import read_text
from fairnb.files.doubts import Doubt, ReadError, refusal, too_large
from fairnb.files.grid import MAX_VALUES, Grid, place, quote
from fairnb.files.lines import Crosstab, NamedLine, by_name
from fairnb.files.long import find_roles, long_table
from fairnb.files.numerals import as_cell
from fairnb.files.options import Lines, Options
from fairnb.files.saved import saved_instance
from fairnb.files.strays import ask_about, doubt_facts, plain, sift
from fairnb.files.values import ValueReader, mention_of_ranks, settle_ranks
from fairnb.files.wide import wide_table
from fairnb.markup import series
from fairnb.model import Instance
from fairnb.valuations.ranks import as_points, assumption
from fairnb.valuations.shapes import frame_library

MAX_BYTES = 20_000_000
_OTHER_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    rb"%PDF": "a PDF",
    rb"\{\\rtf": "formatted text",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|table|\?xml)": "a web page or XML",
    rb'\s*(\[\s*[\[{]|\{\s*")': "JSON",
}


class ReadWarning(UserWarning):
    """Something in a file was left out, or had to be assumed."""


class Reading(NamedTuple):
    """An instance, and a sentence for each thing that was left out or assumed to get it.

    `hints` has, as data, those of the notes that come with options to choose from.
    """

    instance: Instance
    notes: tuple[str, ...]
    hints: tuple[Doubt, ...] = ()


def read_instance(
    path: object,
    *,
    transpose: bool = False,
    layout: Literal["wide", "long"] | None = None,
    header: int | None = None,
    names: str | Literal[False] | None = None,
    skip: Lines = (),
    keep: Lines = (),
    decimal: Literal[".", ","] | None = None,
    blank: Literal["zero"] | None = None,
    duplicates: Literal["first", "last", "rename"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    ranks: bool | None = None,
) -> Instance:
    """Read a CSV, TSV or xlsx file with a row for each agent and a column for each item.

    `path` may also be an open file, or a DataFrame, which is read as the CSV that it would save.
    Whatever is left out or assumed is reported as a `ReadWarning`. One `ReadError` (a ValueError)
    lists all that needs settling, with the cells and the options. Rows and columns go by the
    numbers and letters that a spreadsheet shows.

    transpose: the rows are the items, and the columns are the agents.
    layout: "wide" as above, or "long" for three columns of agent, item and value.
    header: the row of the headings, like 3, or False if there is none.
    names: the column of the names, like "B", or False if there is none.
    skip: rows and columns to leave out, like [7, "C", "F:H"].
    keep: rows and columns to read as values, although they look like totals or the like.
    decimal: the decimal mark, "." or ",", which decides what 1,200 means.
    blank: "zero" counts a blank cell, a dash or NA as 0.
    duplicates: for a name that repeats, keep the "first", keep the "last", or "rename" the rest.
    encoding: of a text file that is neither Unicode nor Windows-1252, like "cp1251".
    sheet: the name of the sheet to read from a workbook.
    ranks: True turns ranks, where 1 is best, into points. False says that they are points.
    """
    options = dict(locals())
    name, data = _name_and_bytes(options.pop("path"))
    reading = read_bytes(data, name, **options)
    for note in reading.notes:
        warnings.warn(f"{name}: {note}", ReadWarning, stacklevel=2)
    return reading.instance


def _name_and_bytes(source: Any) -> tuple[str, bytes]:
    if isinstance(source, str | os.PathLike):
        with Path(source).expanduser().open("rb") as stream:
            return Path(source).name, stream.read(MAX_BYTES + 1)
    if library := frame_library(source):
        text = source.to_csv() if library == "pandas" else source.write_csv()
        return "frame", text.encode()
    if not hasattr(source, "read"):
        raise TypeError(f"Expected a path or an open file, but got {type(source).__name__}.")
    name, content = Path(str(getattr(source, "name", "table"))).name, source.read(MAX_BYTES + 1)
    if not isinstance(content, str):
        return name, content
    if getattr(source, "newlines", None) == "\r\n":  # Put back what text mode took out.
        content = re.sub("\r?\n", "\r\n", content)
    return name, content.removeprefix("\ufeff").encode("utf-8-sig")


def read_bytes(data: bytes, filename: str, **options: Any) -> Reading:
    """Read an upload with the options of `read_instance`, and return the notes without warning."""
    settled = Options(**options)
    if len(data) > MAX_BYTES:
        raise too_large(f"{MAX_BYTES // 10**6} MB")
    data = bytes(data)
    if saved := saved_instance(data, settled):
        return Reading(saved, ())
    for start, kind in _OTHER_FORMATS.items():  # By the content, since files are often renamed.
        if re.match(start, data):
            fix = "Save the table as plain .xlsx or CSV."
            raise ReadError(f"The file {quote(filename)} is {kind}. {fix}")
    if data.startswith(b"PK\x03\x04"):
        from fairnb.files.workbook import read_workbook  # openpyxl is slow to import.

        grid = read_workbook(data, settled.sheet)
    else:
        grid = read_text(data, settled.encoding)
    return _reading(grid, settled)


def read_cells(cells: Sequence[Sequence[str]], **options: Any) -> Reading:
    """Read typed text as a file with the items' names in row 1 and the agents' in column A."""
    settled = Options(**{"layout": "wide", "header": 1, "names": "A", **options})
    grid = Grid()
    for r, texts in enumerate(cells, 1):
        grid.add_texts(r, map(as_cell, texts))
    return _reading(grid, settled)


def from_ranks(instance: Instance, left_out: int = 0) -> Reading:
    """Take an instance's values for ranks, among its items and so many that were left out."""
    agents, items, rows = instance.agents, instance.items, instance.rows
    points = as_points(agents, items, rows, left_out)
    return Reading(Instance(points, agents=agents, items=items), (assumption(rows),))


def _reading(grid: Grid, options: Options) -> Reading:
    """Return the instance in a grid with its notes, or raise all its doubts at once."""
    body = find_body(grid, options)
    roles = find_roles(grid, body, options)
    table = long_table(grid, body, roles, options) if roles else wide_table(grid, body, options)
    n, m = len(table.rows), len(table.columns)
    if n * m > MAX_VALUES:
        raise too_large(f"{MAX_VALUES:,} values, and this table is {n:,} by {m:,}")

    # Whoever filled in a form is a person.
    doubt_facts(grid, table.rows, not (options.transpose or body.columns[0].timed), options)
    doubt_facts(grid, table.columns, options.transpose, options)
    trusted = Crosstab(plain(table.rows, options), plain(table.columns, options), table.spot)
    values = ValueReader(grid, trusted.spots(), options)
    table, strays = sift(table, trusted.rows, values)
    has_values = any(map(values.numeral, table.spots()))
    ask_about(grid, strays, options, has_values)
    mention = mention_of_ranks(grid, body, table, values.known)

    if options.transpose:
        table = table.turned()
    agents = by_name(grid, table.rows, "agent", options)
    items = by_name(grid, table.columns, "item", options)
    rows = tuple(
        values.row(agent, {item: table.spot(row, column) for item, column in items.items()})
        for agent, row in agents.items()
    )
    values.report()
    if not has_values:  # No option that leaves things out, or fills them in, can help.
        useful = [d for d in grid.doubts if not d.choices or d.choices[0].option == "keep"]
        raise refusal(*useful or [Doubt("The table has headings, but no values.")])
    rows = settle_ranks(grid, tuple(agents), tuple(items), rows, mention, options)
    if grid.doubts:
        raise refusal(*grid.doubts, *grid.hints)

    _note_hidden(grid, [*agents.values(), *items.values()])
    notes = [*grid.hints, *grid.notes]
    hints = *grid.hints, *(note for note in grid.notes if note.choices)
    return Reading(Instance(rows, agents=agents, items=items), tuple(map(str, notes)), hints)


def _note_hidden(grid: Grid, lines: list[NamedLine]) -> None:
    read = dict.fromkeys(ref for line in lines for ref in line.refs)
    if hidden := [place(ref) for ref in read if ref in grid.hidden]:
        grid.note(f"Read although hidden: {series(hidden)}. To leave any out, pass skip=.")
