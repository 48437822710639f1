"""Small tables, and ways to write and read them."""

import csv
from io import BytesIO, StringIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from fairnb import Instance
from fairnb.files import ReadError
from fairnb.files.reading import read_bytes

CLEAN = "agent,ring,car\nZoë,1200,2.5\nBob,7,30\n"
EXPECTED = Instance({"Zoë": {"ring": 1200, "car": 2.5}, "Bob": {"ring": 7, "car": 30}})
WHEN = "3/1/2026 10:00:01"
ROWS = [["agent", "ring", "car"], ["Zoë", 1200, 2.5], ["Bob", 7, 30]]
SHEET = "xl/worksheets/sheet1.xml"


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, "values.csv", **options)


def refusal(content, **options):
    with pytest.raises(ReadError) as caught:
        read(content, **options)
    return caught.value


def offers(said):
    """Return the options that an error or a hint suggests, each with its value."""
    return [way[:2] for doubt in getattr(said, "doubts", [said]) for way in doubt.choices]


def mentions(said, *facts):
    """Whether an error or a note has each of these facts, in whatever words around them."""
    return all(fact in str(said) for fact in facts)


def as_csv(*rows):
    text = StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def workbook(rows=ROWS, **cells):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for address, value in cells.items():
        book.active[address] = value
    return book


def saved(book, old=None, new=None, part=SHEET):
    """Return a workbook's bytes, with one piece of XML replaced in one part."""
    original, edited = BytesIO(), BytesIO()
    book.save(original)
    with ZipFile(original) as source, ZipFile(edited, "w", ZIP_DEFLATED, compresslevel=1) as copy:
        for name in source.namelist():
            xml = source.read(name)
            if old and name == part:
                assert old in xml
                xml = xml.replace(old, new)
            copy.writestr(name, xml)
    return edited.getvalue()
