"""Read CSV, TSV and Markdown tables into a grid, whatever the encoding and the separator."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from fairnb.files.doubts import ReadError, Remedy, too_large
from fairnb.files.grid import MAX_CELLS, MAX_ROWS, Grid, clean, quote
from fairnb.files.header import CORNERS
from fairnb.files.numerals import BLANKS, as_cell, ends_in_sum, parse, parse_answer
from fairnb.valuations import terms

_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_R_TABLE = re.compile(r'"[^"]*"( "[^"]*")*\r?\n("[^"]*"|\d+) ')
_MARKDOWN_RULE = re.compile(r"^(?=.*\|)(?=.*-)[-|: ]+\r?$", re.MULTILINE)
_REMARKS = re.compile("(comment|remark|note)s?", re.IGNORECASE)
_SAMPLE = 200_000

_MARKS = {  # Byte-order marks. That of UTF-16 is the start of that of UTF-32.
    "utf-32": (b"\xff\xfe\0\0", b"\0\0\xfe\xff"),
    "utf-16": (b"\xff\xfe", b"\xfe\xff"),
    "utf-8": (b"\xef\xbb\xbf",),
}
_WESTERN = ("cp1252", "cp1250", "mac_roman")
_OTHER_SCRIPTS = ("cp1251", "gbk", "cp932", "cp949")
_OTHERWISE = "Save it as CSV UTF-8, or name its encoding."
# Western words hardly ever have three accented letters running; other scripts have little else.
_NOT_WESTERN = re.compile(rb"[\x81-\x9f\xa1-\xff]{3}|[\x81\x8d\x8f\x90\x9d]")
_CONTROLS = re.compile(rb"[\x01-\x08\x0e-\x19]")
_UTF8_WORD = re.compile(rb"\w[\xc3-\xc5][\x80-\xbf][\0-\x7f]|([\xce-\xe9][\x80-\xbf]{1,2}){3}")


def read_text(data: bytes, encoding: str | None) -> Grid:
    """Return the cells of a text file. Rows are numbered as a spreadsheet would show them."""
    grid = Grid()
    text = decode(data, encoding, grid).lstrip("\ufeff").rstrip("\x1a")
    separator, text = _separator(text)
    _fill(grid, text, separator)
    _shift_short_header(grid, text, separator)
    if 2 in grid.rows.get(1, ()) and 1 not in grid.rows[1]:  # The empty corner of pandas and R.
        grid.decimal = {",": ".", " ": ".", ";": ","}.get(separator)
    return grid


def _separator(text: str) -> tuple[str, str]:
    """Return the separator, and the text without what only declares or draws the table."""
    if declared := _SEP_LINE.match(text):
        return declared[1], re.sub(r"\A(\r\n|\r|\n)", "", text[declared.end() :])
    if _R_TABLE.match(text):
        return " ", text
    if _MARKDOWN_RULE.search(text[:_SAMPLE]):  # Drop the rule, the outer bars and bold type.
        text = re.sub(r"\*\*([^*|\n]+)\*\*", r"\1", _MARKDOWN_RULE.sub("", text))
        return "|", re.sub(r"(?m)^ *\||\| *\r?$", "", text)
    return max("\t;,", key=lambda separator: _fit(text[:_SAMPLE], separator)), text


def _fill(grid: Grid, text: str, separator: str) -> None:
    if max(text.count("\n"), text.count("\r")) > 2 * MAX_ROWS:
        raise too_large(f"{MAX_ROWS:,} rows")
    if text.count(separator) > MAX_CELLS:
        raise too_large(f"{MAX_CELLS:,} cells")
    r = 0
    try:
        for r, fields in enumerate(_records(text, separator), 1):
            if len(fields) == 1 and fields[0].startswith("```"):
                continue
            grid.add_texts(r, map(as_cell, fields))
    except csv.Error:
        raise ReadError(
            f"Row {r + 1} has a quotation mark that is not closed at the end of its cell, or a "
            f"cell of more than {csv.field_size_limit():,} characters."
        ) from None


def _shift_short_header(grid: Grid, text: str, separator: str) -> None:
    """R's write.table has no heading for the names of the rows, and nor has a block copied so."""
    width = grid.fields.get(1, 0) + 1
    short = 1 in grid.rows and {max(cells) for r, cells in grid.rows.items() if r > 1} == {width}
    if not (short and _may_lack_a_corner(grid, text, separator)):
        return
    said = f"Row 1 is one cell short. Took {quote(grid.cell(1, 1))} for the heading of"
    if separator != " " and _ends_in_a_stray(grid, width):
        grid.note(f"{said} the names. If it is an item, put an empty cell before it.")
    else:
        grid.note(f"{said} column B, as R writes it.")
        grid.rows[1] = {c + 1: cell for c, cell in grid.rows[1].items()}
        grid.fields[1] = width


def _ends_in_a_stray(grid: Grid, width: int) -> bool:
    """Whether the column without a heading is the last, since it holds remarks or totals.

    It is not if the last heading announces those, or if R has numbered the rows before the names.
    """
    if grid.cell(2, 1).isdecimal() and not parse(grid.cell(2, 2)):
        return False
    heading, below = grid.cell(1, width - 1), grid.cell(2, width - 1)
    rows = [[*cells.values()] for r, cells in grid.rows.items() if r > 1]
    values = sum(row[-1] in BLANKS or bool(parse_answer(row[-1])) for row in rows)
    if 2 * values > len(rows):  # A remark such as "+1" does not make a column of values.
        return all(ends_in_sum(row[1:]) for row in rows) and not terms.means(heading, terms.TOTAL)
    # A question heads remarks, unless the items are questions too.
    asks = heading.endswith("?") and not grid.cell(1, width - 2).endswith("?")
    return not (parse(below) and (asks or terms.means(heading, _REMARKS, terms.RECORD)))


def _may_lack_a_corner(grid: Grid, text: str, separator: str) -> bool:
    """Whether a header that is one cell short may have nothing above the names."""
    corner, name, value = grid.cell(1, 1), grid.cell(2, 1), grid.cell(2, 2)
    if re.match('"[^"]', text):  # R quotes its headings. So may a file with "name" in its corner.
        return separator == " " or not (terms.means(corner, terms.AGENT) and parse(value))
    # With commas, the extra cell may come from a 1,200.
    cornered = terms.means(corner, *CORNERS) or terms.means(name, *CORNERS)
    named = corner and name and not parse(name)
    return separator != "," and not cornered and bool(named and parse_answer(value))


def _records(text: str, separator: str) -> Iterator[list[str]]:
    # Strict, or one stray quotation mark would swallow the rows below it. Strictness also
    # forbids padding after a closing mark, so that goes first.
    text = re.sub(rf'("[^"]*")(?: +(?=[{re.escape(separator)}\r\n]|\Z))?', r"\1", text)
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=True)


def _fit(text: str, separator: str) -> tuple[int, int, int]:
    """Score a separator by the rows in which it sets a number apart, then by all it splits."""
    split: list[list[str]] = []
    with suppress(csv.Error):
        for fields in islice(_records(text, separator), 200):
            if len(fields) > 1:
                split.append([clean(field) for field in fields[:100] + fields[100:][-1:]])
    with_numbers = sum(any(map(parse, fields)) for fields in split)
    leftovers = sum(field.endswith((",", ";")) for fields in split for field in fields)
    return with_numbers, len(split), -leftovers


def decode(data: bytes, given: str | None, grid: Grid) -> str:
    """Return the text. A byte-order mark overrules the encoding that was given."""
    start = data[:4000]
    given = given or _unmarked_utf16(start)
    encoding = next((name for name in _MARKS if data.startswith(_MARKS[name])), given)
    if encoding is None and len(_CONTROLS.findall(start)) > len(start) / 50:
        raise ReadError("This is not a table. Save your values as CSV or .xlsx.")
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = f"Line {len(data[: error.start + 1].splitlines())} of the file"
    except (LookupError, ValueError):
        raise ReadError(f"There is no text encoding called {encoding!r}.", "encoding") from None
    if encoding:
        raise ReadError(f"{line} is not valid {encoding}. {_OTHERWISE}", "encoding")
    return data.decode(_code_page(data, line, grid))


def _unmarked_utf16(start: bytes) -> str | None:
    """In UTF-16, every other byte of a digit or a separator is zero."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 8 + 4 * min(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _code_page(data: bytes, line: str, grid: Grid) -> str:
    """For a file that is not UTF-8: assume a Western code page, and ask about any other."""
    western = not _NOT_WESTERN.search(data) and data.decode(errors="ignore").isascii()
    choices = _readings(data, _WESTERN if western else _OTHER_SCRIPTS + _WESTERN)
    if not choices or _UTF8_WORD.search(data):
        raise ReadError(f"{line} is in an unknown or mixed encoding. {_OTHERWISE}", "encoding")
    if western:
        grid.note("Read the file as Windows-1252, as it is not UTF-8. Is a word garbled?", *choices)
    else:
        grid.ask(f"{line} is not UTF-8. {_OTHERWISE}", *choices)
    return str(choices[0].value)


def _readings(data: bytes, encodings: tuple[str, ...]) -> list[Remedy]:
    """Offer each encoding that fits, with its reading of the word that best tells them apart."""
    fitting = [name for name in encodings if "\ufffd" not in data.decode(name, "replace")]
    words = (word for word in re.split(rb'[,;"\s]', data) if not word.isascii())
    word = max(islice(words, 1000), key=lambda w: len({*map(w.decode, fitting)}), default=b"")
    return [Remedy("encoding", name, f"for {quote(word.decode(name))}") for name in fitting]
