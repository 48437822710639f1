"""Read one sheet of an xlsx workbook into a grid."""

import re
import warnings
from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import Element, SubElement, fromstring, iterparse, tostring
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet import _reader as reader

from fairnb.exact import exact
from fairnb.files.doubts import Doubt, ReadError, Remedy, refusal, too_large
from fairnb.files.grid import (
    MAX_CELLS,
    MAX_COLUMNS,
    Faulty,
    Grid,
    Ref,
    Stored,
    Uncomputed,
    clean,
    quote,
)
from fairnb.files.numerals import UNIT, as_cell, parse, unit_name
from fairnb.markup import series

_MAX_UNPACKED, _MAX_PARTS = 60_000_000, 2000
_MAX_OTHER_TAGS = 200_000  # Styles and the like, which openpyxl reads far more slowly than cells.

# Excel's "Strict Open XML" is the same format under other namespaces.
_STRICT, _USUAL = (
    rb"http://purl\.oclc\.org/ooxml/(\w+)/",
    rb"http://schemas.openxmlformats.org/\1/2006/",
)

_RECALCULATE = re.compile(rb"fullCalcOnLoad=.(1|true)")
# A formula's result comes right after the formula.
_ZERO = re.compile(rb"([f/]>\s*<(?:\w+:)?v>)0(?:\.0)?(?=<)")
_RESULT = re.compile(rb"[f/]>\s*<(?:\w+:)?v>(?!(?:0|0\.0)?<)")


class _Parser(reader.WorkSheetParser):
    """openpyxl's streaming parser, which visits only the cells that exist.

    Its public readers fill in every cell up to the farthest, and lose either the hidden rows
    or the difference between a blank and a formula with no result.
    """

    merged: Sequence[Any] = ()

    def parse(self) -> Iterator[Any]:
        for _, element in iterparse(self.source):
            if element.tag == reader.ROW_TAG:
                yield self.parse_row(element)
                element.clear()
            elif element.tag == reader.COL_TAG:
                self.parse_column_dimensions(element)
            elif element.tag == reader.MERGE_TAG:
                self.merged = [range_boundaries(span.attrib["ref"]) for span in element]

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if (formula := element.find(reader.FORMULA_TAG)) is not None:
            if isinstance(cell["value"], float):  # As a spreadsheet shows it: 0.1 + 0.2 is 0.3.
                cell["value"] = float(f"{cell['value']:.15g}")
            empty_text = element.get("t") == "str" and element.find(reader.VALUE_TAG) is not None
            if cell["value"] is None and not empty_text:
                cell["value"] = Uncomputed(f"={formula.text or ''}")
        return cell


def read_workbook(data: bytes, sheet: str | None) -> Grid:
    """Return the cells of the named sheet, or of the only sheet that has numbers."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl lists the features that it could not save.
            book = load_workbook(_unpack(data), read_only=True, data_only=True, keep_links=False)
            if not book.worksheets:
                raise ValueError("Every workbook has a sheet.")
            return _choose(book.worksheets, sheet)
    except ReadError:
        raise
    except Exception as error:  # zipfile, zlib, expat and openpyxl each fail in ways of their own.
        raise ReadError(
            "The workbook is damaged. Open it in a spreadsheet and save it again as .xlsx or CSV."
        ) from error


def _choose(sheets: list[Any], name: str | None) -> Grid:
    titles = series((quote(sheet.title) for sheet in sheets), most=20)
    if name is not None:
        for sheet in sheets:
            if clean(sheet.title).casefold() == clean(name).casefold():
                return _cells(sheet)
        raise ReadError(f"There is no sheet {quote(name)}. The workbook has {titles}.", "sheet")
    if len(sheets) == 1:
        return _cells(sheets[0])
    tables = _sheets_with_numbers(sheets)
    if not tables:
        raise ReadError(f"No visible sheet holds numbers. The workbook has {titles}.", "sheet")
    if len(tables) > 1:
        choices = [Remedy("sheet", title, "to read that one") for title in tables]
        raise refusal(Doubt(f"The workbook has the sheets {titles}.", choices[:4]))
    title, grid = tables.popitem()
    others = series(quote(sheet.title) for sheet in sheets if sheet.title != title)
    grid.note(f"Read the sheet {quote(title)}. Left out as hidden or without numbers: {others}.")
    return grid


def _sheets_with_numbers(sheets: list[Any]) -> dict[str, Grid]:
    tables = {}
    for sheet in sheets:
        if sheet.sheet_state != "visible":
            continue
        try:
            grid = _cells(sheet)
        except ReadError as error:
            raise ReadError(f"In the sheet {quote(sheet.title)}: {error}", "sheet") from None
        cells = (cell for row in grid.rows.values() for cell in row.values())
        if any(isinstance(cell, Uncomputed) or parse(cell) for cell in cells):
            tables[sheet.title] = grid
    return tables


def _cells(sheet: Any) -> Grid:
    grid, book = Grid(), sheet.parent
    with sheet._get_source() as source:
        parser = _Parser(
            source,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
        )
        units: dict[int, str] = {}
        for r, cells in parser.parse():
            row = {}
            for cell in cells:
                if (style := cell["style_id"]) not in units:
                    units[style] = _unit(ReadOnlyCell(sheet, **cell).number_format)
                if text := _text(cell["value"], cell["data_type"], units[style]):
                    row[cell["column"]] = text
            grid.add(r, row)
    _fill_merged(grid, parser.merged)
    grid.hidden.update(_hidden_lines(parser))
    return grid


def _fill_merged(grid: Grid, merged: Sequence[Any]) -> None:
    """pandas merges the cells of a name that repeats down a column."""
    for c, r, right, bottom in merged:
        while c == right and r < bottom and r + 1 in grid.rows and grid.cell(r, c):
            grid.add(r + 1, {c: grid.cell(r, c)})
            r += 1


def _hidden_lines(parser: _Parser) -> Iterator[Ref]:
    for r, style in parser.row_dimensions.items():
        if style.get("hidden") in ("1", "true"):
            yield int(r)
    for span in parser.column_dimensions.values():
        if span.get("hidden") in ("1", "true"):
            last = min(int(span["max"]), MAX_COLUMNS)
            yield from map(get_column_letter, range(int(span["min"]), last + 1))


def _unit(number_format: str) -> str:
    """Return the currency or percent sign that a format such as [$€-407] #,##0.00 displays."""
    shown = re.sub(r"\[\$([^-\]]*)[^\]]*\]|\[.*?\]|[_*].", r"\1", number_format)
    found = re.search(rf"(?<![A-Za-z])(?:{UNIT})(?![A-Za-z])", shown.replace("\\", ""))
    return unit_name(found[0]) if found else ""


def _text(value: object, kind: str, unit: str) -> str:
    if value is None or isinstance(value, Uncomputed):
        return value or ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        number = exact(value)
        stored = Stored(number if isinstance(number, int) else value)
        stored.number, stored.unit = number, unit
        return stored
    if kind == "e" or not isinstance(value, str):  # An error, a date or a time.
        return Faulty(str(value).removesuffix(" 00:00:00"))
    return as_cell(re.sub("_x00[01][0-9A-F]_", " ", value))  # Excel's escape for a control code.


def _unpack(data: bytes) -> BytesIO:
    """Copy the XML parts, measured and uncompressed, so that openpyxl meets no surprise."""
    parts = _xml_parts(data)
    _check_size(parts)
    # XlsxWriter gives every formula the result 0, and asks to be recalculated. Other programs ask
    # that too, but then some other result shows that the zeros are real.
    asks = any(map(_RECALCULATE.search, parts.values()))
    placeholders = asks and not any(map(_RESULT.search, parts.values()))
    archive = BytesIO()
    with ZipFile(archive, "w") as copy:
        for name, xml in parts.items():
            usual = re.sub(_STRICT, _USUAL, _ZERO.sub(rb"\1", xml) if placeholders else xml)
            copy.writestr(name, _number_formats(usual) if name == "xl/styles.xml" else usual)
    return archive


def _number_formats(styles: bytes) -> bytes:
    """Drop all other styles. openpyxl refuses a workbook for a fill or font that Excel takes."""
    given = fromstring(styles)
    kept = Element(given.tag)
    kept.extend(given.findall("{*}numFmts"))
    for formats in given.findall("{*}cellXfs"):
        bare = SubElement(kept, formats.tag)
        for style in formats:
            SubElement(bare, style.tag, numFmtId=style.get("numFmtId", "0"))
    return bytes(tostring(kept))


def _xml_parts(data: bytes) -> dict[str, bytes]:
    with ZipFile(BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", part.filename) for part in parts):
            raise ReadError(
                "This is not an .xlsx workbook; it may be .ods, .numbers, .xlsb or a zip archive. "
                "Open the table in its program, and save or export it as .xlsx or CSV."
            )
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > _MAX_UNPACKED:
            raise too_large(f"{_MAX_UNPACKED // 10**6} MB in {_MAX_PARTS:,} parts, once unpacked")
        contents = {}
        for part in parts:
            with archive.open(part) as stream:
                contents[part.filename] = stream.read(part.file_size)
    return contents


def _check_size(parts: dict[str, bytes]) -> None:
    cells = tags = other_tags = 0
    for name, xml in parts.items():
        if b"<!DOCTYPE" in xml.replace(b"\0", b""):
            raise ValueError("A part declares entities, which can expand without limit.")
        if re.search("worksheets/|sharedStrings", name):
            cells += xml.count(b"<c ") + xml.count(b"<c>") + xml.count(b"<c/")
            tags += xml.count(b"<")
        elif not re.search("calcChain|pivotCache|externalLink|drawings/", name):
            other_tags += xml.count(b"<")
        if cells > MAX_CELLS or tags > 5 * MAX_CELLS or other_tags > _MAX_OTHER_TAGS:
            raise too_large(
                f"{MAX_CELLS:,} cells, and formatting counts. Copy the table to a new workbook"
            )
