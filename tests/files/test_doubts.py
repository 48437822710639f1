"""Tables that would be misread in silence: ranks, prices among the people, unusual layouts."""

import random

import pytest

from fairnb import Instance
from fairnb.files import ReadError
from fairnb.files.reading import from_ranks, read_cells
from tests.helpers.tables import CLEAN, EXPECTED, WHEN, as_csv, read, refusal

RANKS = "Di,2,1,3\nEd,1,3,2\n"
POINTS = Instance({"Di": {"a": 2, "b": 3, "c": 1}, "Ed": {"a": 3, "b": 1, "c": 2}})
LONG_RANKS = "Di,a,2\nDi,b,1\nDi,c,3\nEd,a,1\nEd,b,3\nEd,c,2\n"


def offers(error):
    return [choice[:2] for choice in error.choices]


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
    assert ranked.instance == POINTS and "our assumption" in " ".join(ranked.notes)
    points = read(content, ranks=False, **options)
    assert points.instance.rows == ((2, 1, 3), (1, 3, 2)) and not points.hints


def test_permutations_alone_only_get_a_hint():
    reading = read("Name,a,b,c\n" + RANKS)
    assert reading.instance.rows == ((2, 1, 3), (1, 3, 2))
    (hint,) = reading.hints
    assert offers(hint) == [("ranks", True), ("ranks", False)] and reading.notes == (str(hint),)
    assert from_ranks(reading.instance).instance == POINTS
    assert read("Name,Frank,Ranking cup,c\nDi,2,1,3\nEd,1,3,3").notes == ()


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
    assert offers(refusal(content)) == [("ranks", False)]
    assert "agent 'Di' for item 'c' is 30" in str(refusal(content, ranks=True))
    with pytest.raises(ReadError, match="no rank from 1 to 2"):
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
    assert offers(error) == [("skip", line), ("keep", line)] and "without it" in str(error)
    assert read(content, skip=line).instance == EXPECTED


@pytest.mark.parametrize(
    "headings", ["Referee,Talk,Bid", "Referee,Talk,Preference", "a,b,c", "agent,item,value"]
)
def test_bids_in_words_are_refused_as_words(headings):
    error = refusal(f"{headings}\nDi,7,Yes\nDi,8,no\nEd,7,no\nEd,8,maybe")
    assert "column C" in str(error) and "'Yes', 'no' and 'maybe'" in str(error)
    assert not error.choices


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
    assert "header ends before column C" in str(refusal("Name\tring\nZoë\t1200\t2.5\nBob\t7\t30"))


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
        (grid_of("$10", "€10"), "$ in B2 and € in C2"),
        (grid_of("50%", "30"), "% in B2"),
        (grid_of("1,200", "3"), "is ambiguous"),
        (grid_of("1,200", "2.5"), "because of '2.5' in C2"),
        (grid_of("", "3"), "B2 is blank"),
        (grid_of("450\t120\t300", "3"), "B2 is several numbers"),
        (grid_of("450\r\n120", "3"), "B2 is several numbers"),
        (grid_of("1", "3", items=["ring", "Copies"]), "column C ('Copies')"),
        (grid_of("1", "2", items=["rank of ring", "rank of car"]), "Are the numbers ranks?"),
        (grid_of(WHEN, "3"), "B2 is not a number"),
    ],
)
def test_typed_cells_go_the_way_of_a_file(cells, said):
    typed = outcome(read_cells, cells)
    assert typed == outcome(read, as_csv(*cells))
    assert said in " ".join(map(str, getattr(typed, "notes", typed)))


def test_typed_names_may_be_numbers():
    cells = [["", "101", "102"], ["1", "5", "6"], ["2", "7", "9"]]
    meant = Instance([[5, 6], [7, 9]], agents=["1", "2"], items=["101", "102"])
    assert read_cells(cells) == (meant, (), ())
