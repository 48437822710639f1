"""Workbooks, including those that only Excel or a faulty exporter would write."""

from datetime import datetime
from fractions import Fraction
from io import BytesIO
from zipfile import ZipFile

import pytest

from tests.helpers.tables import EXPECTED, ROWS, mentions, read, refusal, saved, workbook


def test_a_plain_workbook():
    reading = read(saved(workbook()))
    assert (reading.instance, reading.notes) == (EXPECTED, ())
    assert all(type(name) is str for name in reading.instance.agents)


def test_stored_numbers_have_no_doubtful_mark_but_text_does():
    assert read(saved(workbook(C3=1.234)), decimal=",").instance.rows[1][1] == Fraction("1.234")
    assert refusal(saved(workbook(C3="1.234"))).option == "decimal"
    assert read(saved(workbook(C3=" 30,0 €"))).instance == EXPECTED


def test_numeric_names_become_text():
    instance = read(saved(workbook(A2=101, A3=102.0, C1=2024))).instance
    assert (instance.agents, instance.items) == (("101", "102"), ("ring", "2024"))
    assert type(instance.agents[0]) is str


def test_a_merged_title_and_a_margin():
    book = workbook([[None, "Our estate"], [], *([None, *row] for row in ROWS)])
    book.active.merge_cells("B1:D1")
    reading = read(saved(book))
    assert reading.instance == EXPECTED and "Our estate" in reading.notes[0]


def test_a_form_with_real_timestamps():
    times = ["Marca de tempo", datetime(2026, 3, 1, 10, 5), datetime(2026, 3, 1, 11, 0)]
    rows = [[when, *row] for when, row in zip(times, ROWS, strict=True)]
    assert read(saved(workbook(rows))).instance == EXPECTED


@pytest.mark.parametrize(
    ("value", "fault"),
    [
        (datetime(2026, 5, 1), "2026-05-01"),
        ("#REF!", "#REF!"),
        (True, "TRUE"),
        ("=10*3", "formula"),
    ],
)
def test_cells_that_are_not_values_are_never_zero_or_dropped(value, fault):
    assert mentions(refusal(saved(workbook(C3=value)), blank="zero"), "C3", fault)
    if value is not True:
        assert mentions(refusal(saved(workbook(D1="vase", D2=value, D3=value))), "D2", fault)


def test_a_formula_counts_as_the_result_that_a_spreadsheet_shows():
    data = saved(workbook(C3="=0.1+0.2"), b"<v />", b"<v>0.30000000000000004</v>")
    assert read(data).instance.rows[1][1] == Fraction(3, 10)


def test_a_zero_that_waits_to_be_computed_is_no_value():
    book = workbook(C3="=4*25")
    assert book.calculation.fullCalcOnLoad
    assert mentions(refusal(saved(book, b"<v />", b"<v>0</v>")), "C3", "formula")
    book.calculation.fullCalcOnLoad = None
    assert read(saved(book, b"<v />", b"<v>0</v>")).instance.rows[1] == (7, 0)


def test_another_result_shows_that_a_zero_was_computed():
    book = workbook(B3="=5*5", C3="=5*0")
    both = b'<v /></c><c r="C3"><f>5*0</f><v />'
    results = both.replace(b"<v />", b"<v>25</v>", 1).replace(b"<v />", b"<v>0</v>")
    assert read(saved(book, both, results)).instance.rows[1] == (25, 0)
    assert mentions(refusal(saved(book, both, results.replace(b"25", b"0"))), "B3", "C3")


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"<patternFill />", b""), (b'<family val="2" />', b'<family val="34" />')],
)
def test_a_style_that_openpyxl_rejects_does_not_matter(old, new):
    book = workbook(C3=0.3)
    book.active["C3"].number_format = "0.000%"
    assert "% in C3" in str(refusal(saved(book, old, new, "xl/styles.xml")))
    assert read(saved(workbook(), old, new, "xl/styles.xml")).instance == EXPECTED


def test_strict_open_xml():
    strict = BytesIO()
    with ZipFile(BytesIO(saved(workbook()))) as source, ZipFile(strict, "w") as copy:
        for name in source.namelist():
            xml = source.read(name).decode()
            for part in "spreadsheetml", "officeDocument":
                usual = f"schemas.openxmlformats.org/{part}/2006/"
                xml = xml.replace(usual, f"purl.oclc.org/ooxml/{part}/")
            copy.writestr(name, xml)
    assert read(strict.getvalue()).instance == EXPECTED


@pytest.mark.parametrize("total", ["=SUM(C2:C3)", 32.50000000000001])
def test_totals_without_a_saved_result_or_with_rounding(total):
    reading = read(saved(workbook(A4="Total", B4=1207, C4=total)))
    assert reading.instance == EXPECTED and "row 4" in reading.notes[0]


def test_currencies_in_number_formats():
    book = workbook()
    book.active["B2"].number_format = "#,##0.00\\ [$€-407]"
    book.active["C2"].number_format = '_-* #,##0.00\\ "€"_-'
    assert read(saved(book)).instance == EXPECTED
    book.active["C2"].number_format = '"$"#,##0.00'
    assert mentions(refusal(saved(book)), "€", "B2", "$", "C2")


def test_hidden_rows_and_columns_are_read_and_pointed_out():
    book = workbook()
    book.active.row_dimensions[3].hidden = book.active.column_dimensions["B"].hidden = True
    reading = read(saved(book))
    assert reading.instance == EXPECTED and mentions(
        reading.notes[0], "hidden", "row 3", "column B"
    )


def test_several_sheets():
    book = workbook()
    book.create_sheet("Read me", 0).append(["Fill in the next sheet."])
    reading = read(saved(book))
    assert reading.instance == EXPECTED and "'Read me'" in reading.notes[0]
    book.copy_worksheet(book["Sheet"])["C3"] = 31
    error = refusal(saved(book))
    assert error.option == "sheet" and "'Sheet Copy'" in str(error)
    assert read(saved(book), sheet="sheet copy").instance.rows[1] == (7, 31)
    assert refusal(saved(book), sheet="Other").option == "sheet"
    book["Sheet Copy"].sheet_state = "hidden"
    assert read(saved(book)).instance == EXPECTED


@pytest.mark.parametrize("claim", [b"A1:B2", b"A1:XFD1048576"])
def test_the_dimension_record_is_not_believed(claim):
    assert read(saved(workbook(), b"A1:C3", claim)).instance == EXPECTED


def test_a_far_away_cell():
    assert "XFD1048576" in str(refusal(saved(workbook(XFD1048576="x"))))
    book = workbook()
    book.active["XFD1048576"].number_format = "0.00"
    assert read(saved(book)).instance == EXPECTED


@pytest.mark.parametrize(
    ("filler", "times", "limit"), [(b" ", 61_000_000, "unpacked"), (b"<c/>", 1_100_000, "cells")]
)
def test_a_small_file_that_unpacks_to_something_huge(filler, times, limit):
    data = saved(workbook(), b"</sheetData>", filler * times + b"</sheetData>")
    assert len(data) < 10**6 and limit in str(refusal(data))


def test_damaged_workbooks_and_other_archives():
    entity = b'<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet'
    assert "damaged" in str(refusal(saved(workbook(), b"<worksheet", entity)))
    assert "damaged" in str(refusal(saved(workbook(), b"</sheetData>", b"")))
    assert "damaged" in str(refusal(saved(workbook())[:900]))
    archive = BytesIO()
    with ZipFile(archive, "w") as ods:
        ods.writestr("content.xml", "<document/>")
    assert ".ods" in str(refusal(archive.getvalue()))
