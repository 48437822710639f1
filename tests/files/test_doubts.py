"""Tables that would be misread in silence: ranks, prices among the people, unusual layouts."""

import random
import re

import pytest

from fairnb import Instance
from fairnb.files import ReadError
from fairnb.files.reading import from_ranks, read_cells
from tests.helpers.tables import CLEAN, EXPECTED, WHEN, as_csv, mentions, offers, read, refusal

RANKS = "Di,2,1,3\nEd,1,3,2\n"
POINTS = Instance({"Di": {"a": 2, "b": 3, "c": 1}, "Ed": {"a": 3, "b": 1, "c": 2}})
LONG_RANKS = "Di,a,2\nDi,b,1\nDi,c,3\nEd,a,1\nEd,b,3\nEd,c,2\n"


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Name,Rank the desks [a],Rank the desks [b],Rank the desks [c]\n" + RANKS, {}),
        ("Name,Which? 1 is best [a],Which? 1 is best [b],Which? 1 is best [c]\n" + RANKS, {}),
        ("Our ranking\n\nName,a,b,c\n" + RANKS, {}),
        ("Desk (1 = favourite),Di,Ed\na,2,1\nb,1,3\nc,3,2", {"transpose": True}),
        ("Name,a,b,c\nDi,2,1 (best),3\nEd,1 (best),3,2", {}),
        ("Kid,Desk,desk_rank\n" + LONG_RANKS, {}),
        ("agent,item,Rank\n" + LONG_RANKS, {}),
    ],
)
def test_a_table_that_speaks_of_ranks_is_asked_about(content, options):
    assert offers(refusal(content, **options)) == [("ranks", True), ("ranks", False)]
    ranked = read(content, ranks=True, **options)
    assert ranked.instance == POINTS and "assumption" in " ".join(ranked.notes)
    points = read(content, ranks=False, **options)
    assert points.instance.rows == ((2, 1, 3), (1, 3, 2)) and not points.hints


def test_permutations_alone_only_get_a_hint():
    reading = read("Name,a,b,c\n" + RANKS)
    assert reading.instance.rows == ((2, 1, 3), (1, 3, 2))
    (hint,) = reading.hints
    assert offers(hint) == [("ranks", True), ("ranks", False)] and reading.notes == (str(hint),)
    assert from_ranks(reading.instance).instance == POINTS
    assert read("Name,Frank,Ranking cup,c\nDi,2,1,3\nEd,2,3,3").notes == ()


@pytest.mark.parametrize(
    "content",
    [
        "Name,a,b,c,d,e\nDi,1,2,3,0,0\nEd,0,1,0,2,3",
        "Rooms (1 = top choice)\nName,a,b,c\nDi,1,1,3\nEd,2,1,3",
        "Rooms (1 = top choice)\nName,a,b,c\nDi,1,1,2\nEd,2,1,2",
        "Name,a,b,c\nDi,1,2,\nEd,,,1",
        "Name,a,b,c,d\nDi,1,2.5,2.5,4\nEd,1.5,1.5,4,3",
        "Name,a,b,c,d\nDi,1,2,4,4\nEd,4,1,2,4",
        "Name,a,b,c\nDi,1,2,3\nEd,3,1,2\nFay,2,2,2\nGil,3,3,2\nHal,2,3,1",
    ],
)
def test_partial_and_tied_rankings_get_the_hint_of_a_full_one(content):
    (hint,) = read(content, blank="zero").hints
    assert offers(hint) == [("ranks", True), ("ranks", False)]
    titled = f"Our ranking\n{content}"
    assert offers(refusal(titled, blank="zero")) == offers(hint)


@pytest.mark.parametrize(
    "rows",
    ["Di,50,20,35\nEd,10,65,25", "Di,3,3,2\nEd,2,3,3", "Di,1,0,1", "Di,1,2,2\nEd,2,1,1\nFay,3,3,2"],
)
@pytest.mark.parametrize("top", ["Lot 1 - Best china\nName,a,b,c", "Name,Rang A,Rang B,Balcon"])
def test_words_of_rank_over_numbers_that_are_no_rankings_only_warn(top, rows):
    reading = read(f"{top}\n{rows}")
    assert reading.instance == read(f"{top}\n{rows}", ranks=False).instance
    assert len(reading.hints) == (rows != "Di,1,0,1")  # Approvals are the same either way.


@pytest.mark.parametrize("suffix", ["", " choice"])
def test_ordinals_are_ranks(suffix):
    content = "Name,a,b,c\nDi,2nd@,1st@,3rd@\nEd,1st@,3rd@,2nd@".replace("@", suffix)
    assert read(content, ranks=True).instance == POINTS
    assert offers(refusal(content))[0] == ("ranks", True)
    assert refusal(content.replace("1st", "9th")).option == "ranks"


@pytest.mark.parametrize(
    ("content", "heading", "options"),
    [
        ("Name,First choice,Second choice\nDi,14,2\nEd,2,7\nFay,7,14", "First choice", {}),
        ("Name,Rank 1,Rank 2,Rank 3\n" + RANKS, "Rank 1", {}),
        ("Name,Rank 1,Rank 2,Rank 3\n" + RANKS, "Rank 1", {"ranks": True}),
        ("Name,First choice project,Second choice project\nDi,3,1\nEd,1,3", "First choice", {}),
        ("Name,Pref1,Pref2\nDi,P2,P5\nEd,P5,P1", "Pref1", {}),
        ("Name,GPA,1st pick,2nd pick\nDi,3,Attic,Den\nEd,4,Loft,Den", "1st pick", {}),
        ("Name,Room? [Choice 1],Room? [Choice 2]\nDi,4,9\nEd,9,4", "Choice 1", {}),
        (",Di,Ed\n1st choice,4,9\n2nd choice,9,4", "1st choice", {"transpose": True}),
    ],
)
def test_a_list_of_choices_is_no_table_of_values(content, heading, options):
    error = refusal(content, **options)
    assert mentions(error, heading, "column") and error.option is None


@pytest.mark.parametrize(
    "content",
    [
        "Name,1st,2nd\nDi,4,9\nEd,9,4",
        "Name,GPA,Credits,1st pick,2nd pick\nDi,3,60,4,9\nEd,4,50,9,4",
    ],
)
def test_what_may_be_a_list_of_choices_is_pointed_out(content):
    (note,) = read(content).notes
    assert mentions(note, "'1st", "column")


def test_items_may_be_called_choices():
    reading = read("Name,Choice 1,Choice 2\nDi,50,20\nEd,10,65")
    assert reading.instance.rows == ((50, 20), (10, 65)) and "keep=" in reading.notes[0]
    alike = "Name,Choice 1,Choice 2\nDi,60,40\nEd,40,60"
    assert "keep=" in str(refusal(alike))
    assert read(alike, keep="B:C").instance.rows == ((60, 40), (40, 60))


def test_points_keep_the_order_of_ranks_with_ties_and_gaps():
    rng = random.Random(0)
    for _ in range(100):
        row = [rng.randint(0, 4) for _ in range(4)]
        content = as_csv(["Name", *"abcd"], ["Di", *(rank or "" for rank in row)], ["Ed", *"1234"])
        points = read(content, ranks=True, blank="zero").instance.rows[0]
        for rank, worth in zip(row, points, strict=True):
            better = [other for other in row if 0 < other < rank]
            assert worth == (4 - len(better) if rank else 0)


def test_a_number_that_is_no_rank_is_named():
    content = "Name,Rank [a],Rank [b],Rank [c]\nDi,2,1,30\nEd,1,3,2"
    (hint,) = read(content).hints
    assert "Rank [a]" in hint.fact
    assert mentions(refusal(content, ranks=True), "'Di'", "'c'", "30")
    with pytest.raises(ValueError, match=r"\b3\b.*\b2\b"):
        from_ranks(Instance([[3, 1]]))


def test_ranks_close_up_when_an_item_is_left_out():
    assert read("Name,a,b,c\n" + RANKS, ranks=True, skip="B").instance.rows == ((2, 1), (1, 2))
    assert from_ranks(Instance([[3, 1]]), left_out=1).instance.rows == ((1, 2),)


@pytest.mark.parametrize(
    "label", ["Appraised value", "Scrap value (€)", "Value", "retail_price", "Copies", "Share"]
)
def test_a_fact_about_the_things_is_no_heir(label):
    turned = f"item,{label},Zoë,Bob\nring,900,1200,7\ncar,4,2.5,30"
    assert offers(refusal(turned, transpose=True)) == [("skip", "B"), ("keep", "B")]
    assert read(turned, transpose=True, skip="B").instance == EXPECTED
    assert read(turned, transpose=True, keep="B").instance.agents[0] == label
    assert offers(refusal(f"{CLEAN}{label},900,4")) == [("skip", 4), ("keep", 4)]


@pytest.mark.parametrize("label", ["House value", "Pension entitlement", "Copies", "Estimate"])
def test_among_the_things_such_a_label_is_only_pointed_out(label):
    reading = read(f"name,{label},pen,ink\nDi,50,20,35\nEd,10,65,25")
    assert reading.instance.items == (label, "pen", "ink")
    assert [offers(hint) for hint in reading.hints] == [[("skip", "B")]]


@pytest.mark.parametrize(
    "people",
    [
        "Di's appraisal,Ed's appraisal",
        "Value (Di),Value (Ed)",
        "Di's value,Ed",
        "Di's value,Ed's appraisal",
    ],
)
def test_a_heading_is_not_odd_among_its_like(people):
    instance = read(f"Item,{people}\npen,50,20\nink,10,65", transpose=True).instance
    assert instance.agents == tuple(people.split(","))


@pytest.mark.parametrize("name", ["Worth", "Share", "Good Value"])
def test_what_could_be_a_name_is_one_between_two_people_or_in_a_form(name):
    between = f"name,pen,ink\nDi,5,6\n{name},7,1\nEd,9,4"
    in_form = f"Timestamp,name,pen,ink\n{WHEN},{name},7,1\n{WHEN},Di,5,6\n{WHEN},Ed,9,4"
    for content, row in (between, 3), (in_form, 2):
        reading = read(content)
        assert name in reading.instance.agents and offers(reading.hints[0]) == [("skip", row)]
    last = f"item,Di,Ed,{name},Total\npen,5,6,7,11\nink,9,4,1,13"
    assert ("keep", "D") in offers(refusal(last, transpose=True))


def test_a_price_is_asked_about_wherever_it_stands():
    alphabetical = "item,Ann,Appraised value,Bo\npen,5,6,7\nink,9,4,1"
    assert offers(refusal(alphabetical, transpose=True))[0] == ("skip", "C")


def test_a_grid_item_called_total_is_one_if_it_adds_up_for_nobody():
    form = "Name,Points? [a],Points? [b],Points? [Total]\nDi,5,6,{}\nEd,9,4,{}"
    reading = read(form.format(2, 7))
    assert reading.instance.items == ("a", "b", "Total") and "column D" in reading.notes[0]
    assert read(form.format(11, 13)).instance.items == ("a", "b")
    assert offers(refusal(form.format(11, 12)))[0] == ("skip", "D")


def test_names_that_only_resemble_facts_are_read():
    assert read("Name,chess pieces,Apple shares\nAnn Price,5,6\nBo Worth,7,9").notes == ()
    content = "item,Estimate,Di's value,Ed's value\nring,5,6,7\ncar,1,9,4"
    assert offers(refusal(content, transpose=True))[0] == ("skip", "B")


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("agent,stake,ring,car,total\nZoë,2,1200,2.5,1202.5\nBob,1,7,30,37", "B"),
        ("agent,ring,car\nDealer,900,4\nZoë,1200,2.5\nBob,7,30\nSum,1207,32.5", 2),
    ],
)
def test_the_line_that_the_totals_leave_out_is_blamed_and_not_the_totals(content, line):
    error = refusal(content)
    assert offers(error) == [("skip", line), ("keep", line)] and "total" in str(error)
    assert read(content, skip=line).instance == EXPECTED


@pytest.mark.parametrize(
    "headings", ["Referee,Talk,Bid", "Referee,Talk,Preference", "a,b,c", "agent,item,value"]
)
def test_bids_in_words_are_refused_as_words(headings):
    error = refusal(f"{headings}\nDi,7,Yes\nDi,8,no\nEd,7,no\nEd,8,maybe")
    assert mentions(error, "column C", "'Yes'", "'no'", "'maybe'")
    assert not offers(error)


@pytest.mark.parametrize(
    "content",
    [
        "| agent | ring | car |\n|---|---|---|\n| Zoë | 1200 | 2.5 |\n| Bob | 7 | 30 |\n",
        "agent | ring | car\r\n:-- | --: | :-:\r\nZoë | 1,200.00 | 2.5\r\nBob | 7 | 30",
        "Ours:\n\n|  | **ring** | **car** |\n| - | - | - |\n|**Zoë**|1200|2.5|\n|Bob|7|30|",
        "ring\tcar\nZoë\t1200\t2.5\nBob\t7\t30",
        "ring;car\nZoë;1200;2,5\nBob;7;30",
    ],
)
def test_markdown_and_a_header_without_its_corner(content):
    assert read(content).instance == EXPECTED


def test_a_header_that_is_short_at_its_end_is_not_shifted():
    assert "column C" in str(refusal("Name\tring\nZoë\t1200\t2.5\nBob\t7\t30"))


@pytest.mark.parametrize(
    "content",
    [
        "Sibling\tring\tcar\nZoë\t1200\t2.5\tthanks\nBob\t7\t30\tfine",
        "Erbe;ring;car\nZoë;1.200;2,5;1.202,5\nBob;7;30;37",
        '"Kid","ring","car"\n"Zoë",1200,2.5,1202.5\n"Bob",7,30,37',
        "Kid;ring;car;Total\nZoë;1200;2,5;1202,5;thanks\nBob;7;30;37;fine",
        "ring\tcar\tAnything else?\nZoë\t1200\t2.5\tthanks\nBob\t7\t30\tfine",
        "ring;car;Total\nZoë;1200;2,5;1202,5\nBob;7;30;37",
        '"ring","car","comment"\n"Zoë",1200,2.5,"thanks"\n"Bob",7,30,"fine"',
        '"name","ring","car","town"\n"1","Zoë",1200,2.5,"Ely"\n"2","Bob",7,30,"Rye"',
    ],
)
def test_a_stray_last_column_moves_no_value_and_the_guess_is_told(content):
    reading = read(content)
    first = re.match(r'"?(\w+)', content)[1]
    assert reading.instance == EXPECTED and mentions(reading.notes[0], "Row 1", repr(first))


@pytest.mark.parametrize(
    ("content", "items"),
    [
        ("Kid\tpen?\tink?\nDi\t5\t6\tthanks\nEd\t9\t4\tfine", ("pen?", "ink?")),
        ("Kid\tpen\tink\nDi\t5\t6\tthanks\nEd\t9\t4\tfine\nFay\t1\t2\t+1", None),
        ("pen\tink\nDi\t5\tNA\nEd\t9\tNA\nFay\t1\t2", ("pen", "ink")),
        ("pen\tink\nDi\t1st\t2nd\nEd\t2nd\t1st", ("pen", "ink")),
    ],
)
def test_most_of_the_last_column_decides_about_a_short_header(content, items):
    if items:
        assert read(content, blank="zero", ranks=False).instance.items == items
    else:  # The headings stay where they are, and the column without one is blamed.
        assert "column D" in str(refusal(content))


def test_the_other_reading_of_a_short_header_is_told_under_a_title_too():
    notes = read("Our things\nKid\tpen\tink\nDi\t5\t6\tthanks\nEd\t9\t4\tfine").notes
    assert mentions(notes[-1], "column D", "empty cell")


@pytest.mark.parametrize(
    "content",
    [
        "name,Kitchen,Utility\nDi,50,20\nEd,10,65\nFay,7,9",
        "name,Kitchen,Rating\nDi,50,20\nEd,50,65\nFay,7,9",
        "Student ID,Attic,Den,Loft\n701,2,3,3\n702,2,1,3\n703,2,3,2",
    ],
)
def test_a_row_of_numbers_for_each_is_a_wide_table(content):
    header, *lines = (line.split(",") for line in content.splitlines())
    reading = read(content)
    assert reading.instance.items == tuple(header[1:])
    assert reading.instance.agents == tuple(line[0] for line in lines)
    assert offers(reading.hints[0]) == [("layout", "long"), ("layout", "wide")]
    assert not read(content, layout="wide").hints


def test_a_code_that_starts_like_an_exponent_is_a_name():
    assert read("Name,E1,e2\nE3,5,6\nBob,7,9").instance.items == ("E1", "e2")


def grid_of(*values, items=("ring", "car")):
    return [["", *items], ["Zoë", *values], ["Bob", "7", "30"]]


def outcome(reader, content):
    try:
        return reader(content)
    except ReadError as error:
        return error.doubts


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        (grid_of("$10", "€10"), "$ B2 € C2"),
        (grid_of("50%", "30"), "% B2"),
        (grid_of("1,200", "3"), "B2 1200 1.2"),
        (grid_of("1,200", "2.5"), "B2 '2.5' C2"),
        (grid_of("", "3"), "B2 blank"),
        (grid_of("450\t120\t300", "3"), "B2 several"),
        (grid_of("450\r\n120", "3"), "B2 several"),
        (grid_of("1", "3", items=["ring", "Copies"]), "column C ('Copies')"),
        (grid_of("1", "2", items=["rank of ring", "rank of car"]), "ranks=True"),
        (grid_of(WHEN, "3"), "B2 number"),
    ],
)
def test_typed_cells_go_the_way_of_a_file(cells, said):
    typed = outcome(read_cells, cells)
    assert typed == outcome(read, as_csv(*cells))
    assert mentions(" ".join(map(str, getattr(typed, "notes", typed))), *said.split())


def test_typed_names_may_be_numbers():
    cells = [["", "101", "102"], ["1", "5", "6"], ["2", "7", "9"]]
    meant = Instance([[5, 6], [7, 9]], agents=["1", "2"], items=["101", "102"])
    assert read_cells(cells) == (meant, (), ())
