"""Text files as people and spreadsheets save them: the right instance, or a helpful refusal."""

import inspect
import io
import random
import re
import subprocess
import sys
import warnings
from fractions import Fraction

import pytest

from fairnb import Instance
from fairnb.files import ReadError, ReadWarning, read_instance
from fairnb.files.options import Options
from tests.helpers.tables import CLEAN, EXPECTED, WHEN, mentions, read, refusal

LONG = "Zoë,ring,1200\nZoë,car,2.5\nBob,ring,7\nBob,car,30\n"


def with_column(heading, first, second):
    return f"agent,ring,car,{heading}\nZoë,1200,2.5,{first}\nBob,7,30,{second}\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le")),
        CLEAN.encode("utf-32"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n", 1).rstrip(),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", " ,\xa0"),
        CLEAN.replace(",", ",\t"),
        CLEAN.replace("\n", ",,\n") + ",,,,\n\n  \n",
        CLEAN.replace("agent", ""),
        CLEAN.replace("agent", "Team"),
        CLEAN.replace("ë", "e\u0308\u200b\0"),
        "sep=|\r\n" + CLEAN.replace(",", "|"),
        "\ufeffsep=;\n" + CLEAN.replace(",", ";"),
        f"```csv\n{CLEAN}```\n",
        '"agent" , "ring","car"\n "Zoë" ,"1200","2,5" \nBob,7,30',
        "agent;ring;car\nZoë;1\u202f200,00\xa0€;2,50 EUR\nBob;7,00\xa0€;30,- €",
        "agent;ring;car\nZoë;CHF 1’200.–;Fr. 2.50\nBob;7;30",
    ],
)
def test_spelling_changes_nothing_and_needs_no_note(content):
    reading = read(content)
    assert (reading.instance, reading.notes) == (EXPECTED, ())


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (CLEAN.encode("cp1252"), "Windows-1252"),
        ("Our estate, 2026\n\n" + CLEAN, "row 1 ('Our estate, 2026')"),
        ("Estate,2026\n" + CLEAN.replace("agent", ""), "row 1"),
        ("Responses,2\nExported,2026-01-01\n" + CLEAN, "row 2 ('Exported"),
        (",Things,Things\n" + CLEAN, "row 1 ('Things"),
        (",Jewels,Vehicles\n" + CLEAN, "row 1 ('Jewels"),
        (CLEAN.replace("\nBob", "\n\nBob"), "row 3"),
        (CLEAN.replace(",", ",,"), "column D"),
        (CLEAN + "Total,1207,32.5", "row 4 ('Total')"),
        (CLEAN + 'SUMME:,"1,207",', "row 4 ('SUMME:')"),
        (CLEAN + ",1207,32.5", "row 4"),
        (with_column("Total (€)", 1202.5, 37) + "Total,1207,32.5,1239.5", "column D ('Total"),
        (with_column("Comments", "2 please", ""), "column D ('Comments')"),
        (with_column("Anything else?", "I would like 2 things", ""), "column D"),
        (with_column("Student no.", 20231234, 20231299), "column D"),
        (",name,ring,car\n0,Zoë,1200,2.5\n1,Bob,7,30", "column A"),
        ("ring,car,who\n1200,2.5,Zoë\n7,30,Bob", "column C"),
        (CLEAN.replace("1200", '"$1,200"'), "C2"),
        ("agent;ring;car\nZoë;1.200;2,5\nBob;7;30", "','"),
        ("agent;ring;car\nZoë;1200;2,5\nBob;7.0;30", "B3"),
        ("agent,ring,car\nZoë,$1200,2.5\nBob,€7,€30", "€"),
        (
            f"Timestamp,Email Address,Your name,How much is it worth? [ring],"
            f"How much is it worth? [car]\n{WHEN},z@x.org,Zoë,1200,2.5\n{WHEN},b@x.org,Bob,7,30",
            "column A ('Timestamp')",
        ),
        (
            "ID,Start time,Completion time,Email,Name,Name2,ring,car\n"
            f"1,{WHEN},{WHEN},anonymous,,Zoë,1200,2.5\n2,{WHEN},{WHEN},anonymous,,Bob,7,30",
            "column A ('ID')",
        ),
        (f"Tijdstempel,Wie?,ring,car\n{WHEN},Zoë,1200,2.5\n{WHEN},Bob,7,30", "Tijdstempel"),
        (LONG, "header"),
        ("agent,item,value\n" + LONG, "column B"),
        ("Kind,Ding,Euro\n" + LONG, "column B"),
        ("Kid,Gift,Euros,Comments\n" + LONG.replace("\n", ",ok\n"), "column D"),
        ("A,A,B\nagent,item,value\n" + LONG, "row 1"),
        ("agent,item,value\n" + LONG + "Bob,Total,37\nTotal,,1239.5", "row 7 ('Total')"),
        ("value,item,agent\n1200,ring,Zoë\n7,ring,Bob\n2.5,car,Zoë\n30,car,Bob", "in column C"),
        (
            "Timestamp,Name,Item,Value\n" + "".join(f"{WHEN},{x}\n" for x in LONG.split()),
            "column A",
        ),
    ],
)
def test_what_is_left_out_or_assumed_is_said(content, said):
    reading = read(content)
    assert reading.instance == EXPECTED
    assert said in " ".join(reading.notes)


@pytest.mark.parametrize(
    ("content", "named", "options"),
    [
        ('agent,ring,car\nZoë,"1,200",5/2\nBob,7,30', "'ring' in B2", {"decimal": "."}),
        ("agent;ring;car\nZoë;1.200;5/2\nBob;7;30", "1200 or 1.2", {"decimal": ","}),
        (CLEAN + "Bob,1,1", "A3 and A4", {"duplicates": "first"}),
        (CLEAN.replace("Bob", "Bob,,\nBob"), "A3 and A4", {"duplicates": "last"}),
        (with_column("car", 1, 1), "C1 and D1", {"duplicates": "first"}),
        (LONG + "Bob,car,1", "Rows 4 and 5", {"duplicates": "first"}),
        (CLEAN + "Total,1207,33", "32.5", {"skip": 4}),
        (CLEAN + "Average,603.5,16.25", "row 4", {"skip": [4]}),
        (CLEAN + ",1,2", "A4", {"skip": "4"}),
        (CLEAN + "agent,ring,car", "row 4", {"skip": 4}),
        (CLEAN.replace("\nZoë", "\n,EUR,EUR\nZoë"), "A2", {"skip": 2}),
        (with_column("Total", 100, 100), "D2", {"skip": "D"}),
        (with_column("Age", 20, 21), "column D ('Age')", {"skip": "D"}),
        (with_column("What is your student ID?", 20, 21), "column D", {"skip": "D:F"}),
        (with_column("Phone", "0171234567", "0179876543"), "column D", {"skip": "D"}),
        (with_column("Born", "1 May 2001", "2 June 2002"), "D2", {"skip": "D"}),
        (with_column("", 1, 2), "D1", {"skip": "D"}),
        ("Seat,Name,ring,car\n4,Zoë,1200,2.5\n9,Bob,7,30", "column A", {"skip": "A"}),
        (
            "Name,Shoe size,Worth? [ring],Worth? [car]\nZoë,38,1200,2.5\nBob,44,7,30",
            "column B",
            {"skip": "B"},
        ),
        (CLEAN.replace("ë", "ë\xa0\xa0").encode("mac-roman"), "Line 2", {"encoding": "mac-roman"}),
    ],
)
def test_a_doubt_names_its_place_and_the_option_that_settles_it(content, named, options):
    error = refusal(content)
    (option,) = options
    assert error.option == option
    assert named in str(error) and f"{option}=" in str(error)
    assert read(content, **options).instance == EXPECTED


@pytest.mark.parametrize("cell", ["", "-", "–", "NA", "n/a", "NaN", "NULL"])
def test_a_blank_is_zero_only_on_request(cell):
    content = CLEAN.replace("30", cell)
    error = refusal(content)
    assert error.option == "blank" and mentions(error, "'Bob'", "'car'", "C3")
    reading = read(content, blank="zero")
    assert reading.instance.rows[1] == (7, 0) and "C3" in reading.notes[0]


def test_a_table_that_is_mostly_dashes():
    content = "Estate,2026\nKid,ring,car,Total\nNan,-,5,5\nBob,-,-,-\nZoë,1,-,1"
    instance = read(content, blank="zero").instance
    assert (instance.agents, instance.rows) == (("Nan", "Bob", "Zoë"), ((0, 5), (0, 0), (1, 0)))


def test_a_pair_missing_from_a_long_table_is_a_blank():
    content = "agent,item,value\n" + LONG.replace("Bob,car,30\n", "")
    assert mentions(refusal(content), "'Bob'", "'car'", "blank='zero'")
    assert read(content, blank="zero").instance.rows[1] == (7, 0)


@pytest.mark.parametrize(
    ("content", "named"),
    [
        *((CLEAN.replace("30", bad), "C3") for bad in ("#N/A", "#DIV/0!", "-3", "1.2.26")),
        (with_column("house", "5k", "7k"), "D2"),
        ("ring,car\nZoë,1200,2.5\nBob,7,30", "column C"),
        (CLEAN.replace("7,30", "$7,€30"), "C3"),
        (CLEAN.replace("7,30", "7%,30"), "% in B3"),
        (CLEAN.replace("1200", "1,200"), "D2"),
        (with_column("Email", "z@x.org", "b@x.org").replace("1200", "1,200"), "D2"),
        (CLEAN.replace("Zoë", '"Zoë').replace("Bob", '"Bob"'), "Row 2"),
        (CLEAN.replace(",", " "), "commas"),
        ("agent,ring,car\n", "no values"),
        (" \n,,\n", "empty"),
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "web page"),
        (b'{"Bob": {"ring": 1}}', "JSON"),
        (bytes(range(256)), "not a table"),
    ],
)
def test_a_fault_in_the_file_is_refused(content, named):
    error = refusal(content)
    assert named in str(error) and error.option is None


@pytest.mark.parametrize(
    ("name", "encoding"), [("Борис", "cp1251"), ("李明", "gbk"), ("さくら", "cp932")]
)
def test_another_code_page_is_not_guessed(name, encoding):
    data = CLEAN.replace("Zoë", name).encode(encoding)
    assert refusal(data).option == "encoding"
    assert re.search(f"encoding={encoding!r}[^=]*{name!r}", str(refusal(data)))
    assert read(data, encoding=encoding).instance.agents == (name, "Bob")


@pytest.mark.parametrize(
    ("first", "name", "encoding", "garbled"),
    [("Jürg", "Győző", "cp1250", "Gyõzõ"), ("Al", "José", "mac_roman", "JosŽ")],
)
def test_a_code_page_that_passes_for_western_is_offered(first, name, encoding, garbled):
    data = CLEAN.replace("Bob", name).replace("Zoë", first).encode(encoding)
    (note,) = read(data).notes
    assert re.search(f"'cp1252'[^=]*{garbled!r}.*encoding={encoding!r}[^=]*{name!r}", note)
    assert read(data, encoding=encoding).instance.agents[1] == name


def test_one_stray_byte_does_not_garble_the_other_names():
    assert "Line 3" in str(refusal(CLEAN.encode().replace(b"Bob", b"Ren\xe9")))


def test_transpose():
    content = "item,Zoë,Bob\nring,1200,7\ncar,2.5,30\nTotal,1202.5,37"
    assert read(content, transpose=True).instance == EXPECTED
    unturned = read(content)
    assert unturned.instance.agents == ("ring", "car") and "transpose=True" in unturned.notes[0]
    error = refusal(content.replace(",7", ",x"), transpose=True)
    assert mentions(error, "agent 'Bob'", "item 'ring'", "C2")
    described = "Item,Description,Zoë,Bob\nring,gold,1200,7\ncar,red,2.5,30"
    assert read(described, transpose=True).instance == EXPECTED


def test_something_really_called_total():
    assert read(CLEAN + "Total,1,2", keep=4).instance.agents[-1] == "Total"
    assert read(with_column("Total", 1202.5, 37), keep="D").instance.items[-1] == "Total"
    assert refusal("agent,ring,car\nBob,1,2\nTotal,1,2").option == "skip"


@pytest.mark.parametrize("column", [("house", 1202.5, 37), ("Matr", 20231234, 20231299)])
def test_a_column_that_only_looks_suspicious_is_kept_and_pointed_out(column):
    reading = read(with_column(*column))
    assert reading.instance.items == ("ring", "car", column[0])
    assert "skip='D'" in reading.notes[0]
    assert read(with_column(*column), keep="D").notes == ()


@pytest.mark.parametrize("ending", ["Draft", "\nDraft,,"])
def test_a_name_without_values_is_pointed_out_as_a_possible_footnote(ending):
    row = 4 + ending.count("\n")
    reading = read(CLEAN + ending, blank="zero")
    assert reading.instance.rows[2] == (0, 0)
    assert any("no values" in note and f"skip={row}" in note for note in reading.notes)
    assert read(CLEAN + ending, skip=row).instance == EXPECTED
    assert "no values" not in " ".join(read(CLEAN + ending, blank="zero", keep=row).notes)


def test_a_missing_header_or_name_column_is_not_guessed():
    assert refusal("Zoë,1,2\nBob,3,4").option == "header"
    assert read("Zoë,1,2\nBob,3,4", header=False).instance.items == ("1", "2")
    assert read("Zoë,1,2\nBob,3,4", header=1).instance.agents == ("Bob",)
    assert refusal("ring,car\n5,6\n7,8").option == "names"
    assert read("ring,car\n5,6\n7,8", names=False).instance.rows == ((5, 6), (7, 8))
    assert read("ring,car\n5,6\n7,8", names="A").instance.agents == ("5", "7")


@pytest.mark.parametrize(
    "content",
    [
        "agent,1,2\n007,5,6\n8,7,9",
        ",1,2\n007,5,6\n8,7,9",
        "who,item,value\n007,1,5\n007,2,6\n8,1,7\n8,2,9",
    ],
)
def test_numeric_names_stay_text(content):
    assert read(content).instance == Instance(
        [[5, 6], [7, 9]], agents=["007", "8"], items=["1", "2"]
    )


def test_three_columns_that_could_be_either_layout():
    content = "x,y,z\nZoë,ring,1\nBob,car,2"
    assert refusal(content).option == "layout"
    assert read(content, layout="wide").instance.items == ("z",)
    assert read(content, layout="long", blank="zero").instance.rows == ((1, 0), (0, 2))


def test_renaming_avoids_names_that_are_taken():
    instance = read(CLEAN + "Bob,1,1\nBob (2),2,2", duplicates="rename").instance
    assert instance.agents == ("Zoë", "Bob", "Bob (3)", "Bob (2)")
    assert instance.value("Bob (3)", "car") == 1


@pytest.mark.parametrize("name", ["<b>", "$5 & $6", "=SUM(A1)", "'t Hooft", "Vase [blue]", "李"])
def test_odd_names_are_left_alone(name):
    instance = read(f"agent,{name},car\n{name},1,2\nBob,3,4").instance
    assert instance.agents[0] == instance.items[0] == name


def test_values_are_exact():
    row = read("agent,a,b\nBob,0.10000000000000000001,100000000000000000001").instance.rows[0]
    assert row == (Fraction(10**19 + 1, 10**20), 10**20 + 1)


@pytest.mark.parametrize(
    "options",
    [
        {"decimal": ";"},
        {"blank": 0},
        {"header": True},
        {"header": 9},
        {"names": "agent"},
        {"names": "Z"},
        {"skip": "car"},
        {"skip": 40},
        {"transpose": "no"},
        {"encoding": "klingon"},
    ],
)
def test_a_bad_option_is_named(options):
    assert [refusal(CLEAN, **options).option] == list(options)


def test_read_instance_warns_from_the_line_that_called_it(tmp_path):
    path = tmp_path / "our values.CSV"
    path.write_text(CLEAN + "Total,1207,32.5", encoding="utf-8")
    with pytest.warns(ReadWarning, match="row 4") as caught:
        assert read_instance(str(path)) == EXPECTED
    assert caught[0].filename == __file__
    path.write_text(CLEAN, encoding="utf-8")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert read_instance(path) == EXPECTED


def test_an_open_file_is_read():
    assert read_instance(io.StringIO(CLEAN), encoding="cp1251") == EXPECTED
    assert read_instance(io.BytesIO(CLEAN.encode("utf-16"))) == EXPECTED
    with pytest.raises(TypeError, match=r"path.*list"):
        read_instance([[1, 2]])


def test_uploads_and_paths_take_the_same_options():
    def defaults(function):
        parameters = inspect.signature(function).parameters
        return {name: p.default for name, p in parameters.items() if name != "path"}

    assert defaults(read_instance) == defaults(Options)


def test_openpyxl_is_imported_late():
    code = "import sys, fairnb.files; assert 'openpyxl' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


def square(agents, items):
    header = "agent" + "".join(f",g{g}" for g in range(items))
    return "\n".join([header, *(f"a{i}" + f",{i}" * items for i in range(agents))])


def test_a_large_table_is_read():
    assert read(square(50, 5000)).instance.rows[49] == (49,) * 5000


def test_limits():
    sparse = "agent,item,value\n" + "".join(f"a{k},g{k},1\n" for k in range(800))
    assert "500,000 values" in str(refusal(sparse, blank="zero"))
    assert "20 MB" in str(refusal(b"1" * 20_000_001))
    assert "1,000,000 cells" in str(refusal(square(1100, 1000)))
    assert "10,000 columns" in str(refusal(square(1, 10_000)))
    assert "300,000 rows" in str(refusal("a,1\n" * 700_000))


def test_jumbled_files_fail_only_with_read_errors():
    rng = random.Random(1)
    cells = ["", "", "1", "2", "3", "1.200", "-", "x", "y", "Total", "agent", "item", "value"]
    cells += ["ID", WHEN, "a? [b]", "'", '"', "5%"]
    choices = {
        "transpose": [True],
        "layout": ["wide", "long"],
        "header": [False, 1, 2],
        "names": [False, "A", "B"],
        "skip": [1, "A", "C"],
        "keep": [2, 3, "B", "D"],
        "blank": ["zero"],
        "duplicates": ["last", "rename"],
    }
    read_well = 0
    for _ in range(2000):
        width, height = rng.randint(1, 4), rng.randint(1, 4)
        content = "\n".join(",".join(rng.choices(cells, k=width)) for _ in range(height))
        options = {key: rng.choice(among) for key, among in choices.items() if rng.random() < 0.3}
        try:
            read_well += bool(read(content, **options))
        except ReadError as error:
            assert (
                error.option is None or f"{error.option}=" in str(error) or error.option in options
            )
    assert read_well
