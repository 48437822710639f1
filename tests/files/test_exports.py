"""What pandas, R and survey tools write by default is read with no option but `blank`."""

import io
from fractions import Fraction

import pandas as pd
import pytest

from fairnb import Instance
from fairnb.files import instance_csv
from tests.helpers.tables import as_csv, offers, read, refusal, saved, workbook

MEANT = Instance({"Ann Lee": {"big lamp": 1.5, "rug": 0}, "Bo": {"big lamp": 2, "rug": 100000}})
WIDE = pd.DataFrame({"big lamp": [1.5, 2], "rug": [None, 1e5]}, index=["Ann Lee", "Bo"])
NAMED = WIDE.rename_axis("agent").reset_index()
LONG = NAMED.melt("agent", var_name="item")
WHEN = "2026/03/01 9:05:41 AM GMT+1"
ANSWERS = [["1.5", ""], ["2", "100000"]]


def survey(headings, before, after=((), ())):
    """Return the rows of an export: the two people's answers, between other columns."""
    return [*headings, *([*a, *b, *c] for a, b, c in zip(before, ANSWERS, after, strict=True))]


def as_excel(frame):
    data = io.BytesIO()
    frame.to_excel(data)
    return data.getvalue()


@pytest.mark.parametrize("write", [pd.DataFrame.to_csv, as_excel])
@pytest.mark.parametrize(
    "frame",
    [
        WIDE,
        NAMED,
        NAMED.set_axis([7, 3]),
        NAMED.set_index("agent"),
        pd.read_csv(io.StringIO(NAMED.to_csv())),
        LONG,
        LONG.dropna(),
        LONG.pivot(index="agent", columns="item"),
        LONG.rename(columns={"agent": "rater_name", "item": "title", "value": "stars"}),
    ],
    ids=range(9),
)
def test_pandas(frame, write):
    assert read(write(frame), blank="zero").instance == MEANT


@pytest.mark.parametrize(
    "content",
    [
        '"","big lamp","rug"\n"Ann Lee",1.5,NA\n"Bo",2,1e+05\n',
        '"","name","big lamp","rug"\n"1","Ann Lee",1.5,NA\n"2","Bo",2,1e+05\n',
        '"";"big lamp";"rug"\n"Ann Lee";1,5;NA\n"Bo";2;1e+05\n',
        '"big lamp" "rug"\n"Ann Lee" 1.5 NA\n"Bo" 2 1e+05\n',
        '"big lamp","rug"\n"Ann Lee",1.5,NA\n"Bo",2,1e+05\n',
        '"big lamp"\t"rug"\r\n"Ann Lee"\t1.5\tNA\r\n"Bo"\t2\t1e+05\r\n',
        '"name" "big lamp" "rug"\n"1" "Ann Lee" 1.5 NA\n"2" "Bo" 2 1e+05\n',
        '"name" "big lamp" "rug"\n"Ann Lee" 1.5 NA\n"Bo" 2 1e+05\n',
        '"Var1" "Var2" "Freq"\n"1" "Ann Lee" "big lamp" 1.5\n"2" "Bo" "big lamp" 2\n'
        '"3" "Ann Lee" "rug" NA\n"4" "Bo" "rug" 1e+05\n',
    ],
)
def test_r(content):
    assert refusal(content).option == "blank"
    assert read(content, blank="zero").instance == MEANT


@pytest.mark.parametrize("content", [",a\nAnn,1.125", '"";"a"\n"Ann";1,125', '"a"\n"Ann" 1.125'])
def test_three_decimals_from_a_program_are_not_thousands(content):
    assert read(content).instance.rows == ((Fraction(9, 8),),)


@pytest.mark.parametrize("content", [",a\nAnn,1.250", ";a\nAnn;1.125", "name,a\nAnn,1.125"])
def test_three_decimals_from_a_person_may_be(content):
    assert refusal(content).option == "decimal"


GRID = ["Rate these [big lamp]", "Rate these [rug]"]
GOOGLE = survey(
    [["Timestamp", "Username", "Your name", *GRID, "Any comments?", "When can you collect?"]],
    [[WHEN, "ann@example.org", "Ann Lee"], [WHEN, "bo@example.org", "Bo"]],
    [["None", "2026-04-01"], ["Thanks, 2 would do", ""]],
)
GOOGLE_QUIZ = survey(
    [["Timestamp", "Total score", "Name", "Name [Score]", *GRID, f"{GRID[1]} [Score]"]],
    [[WHEN, "0.00 / 0", "Ann Lee", "-- / 0"], [WHEN, "0.00 / 0", "Bo", "-- / 0"]],
    [["0.00 / 1"], ["1.00 / 1"]],
)
START = ["ID", "Start time", "Completion time", "Email", "Name"]
MICROSOFT = survey(
    [[*START, "Last modified time", "big lamp", "rug", "Is there anything else?"]],
    [[1, WHEN, WHEN, "ann@example.org", "Ann Lee", ""], [2, WHEN, WHEN, "b@example.org", "Bo", ""]],
    [[""], [""]],
)
MICROSOFT_QUIZ = survey(
    [[*START, "Total points", "Who are you?", "big lamp", "rug", "Points - rug", "Feedback - rug"]],
    [[n, WHEN, WHEN, "anonymous", "", 0, who] for n, who in enumerate(MEANT.agents, 1)],
    [[0, ""], [0, ""]],
)
CODES = ["StartDate", "Status", "Progress", "ResponseId", "RecipientLastName", "LocationLatitude"]
WORDS = ["Anfangsdatum", "Antworttyp", "Stand", "Antwort-ID", "Nachname", "Breitengrad"]
QUALTRICS = survey(
    [
        [*CODES, "Q1", "Q2_1", "Q2_2", "Q3_Page Submit"],
        [*WORDS, "Your name", "Points - big lamp", "Points - rug", "Timing - Page Submit"],
        [f'{{"ImportId":"{code}"}}' for code in [*CODES, "QID1", "QID2_1", "QID2_2", "QID3"]],
    ],
    [[WHEN, 0, 100, f"R_{who[0]}", "", -33.865, who] for who in MEANT.agents],
    [[4.125], [9.003]],
)


@pytest.mark.parametrize(
    "rows",
    [GOOGLE, GOOGLE_QUIZ, MICROSOFT, MICROSOFT_QUIZ, QUALTRICS, QUALTRICS[:2] + QUALTRICS[3:]],
    ids=["Google", "Google quiz", "Microsoft", "Microsoft quiz", "Qualtrics", "two headers"],
)
def test_surveys(rows):
    for content in as_csv(*rows), saved(workbook(rows)):
        assert offers(refusal(content)) == [("blank", "zero")]
        reading = read(content, blank="zero")
        assert reading.instance == MEANT and "column A" in " ".join(reading.notes)


def test_a_form_that_asked_for_no_names():
    content = f"Timestamp,[lamp],[rug],Why?\n{WHEN},1,2,nice\n{WHEN},3,4,ok"
    reading = read(content)
    assert reading.instance == Instance([[1, 2], [3, 4]], agents=["1", "2"], items=["lamp", "rug"])
    assert "numbered" in reading.notes[0]


def test_points_are_marks_only_beside_their_question():
    assert read("Name,Points - Pen,Points - Ink\nAnn,6,4\nBo,1,9").instance.rows == ((6, 4), (1, 9))


@pytest.mark.parametrize("label", ["5 - love it", "5 = best", "5 (top)", "5: yes"])
def test_a_rating_with_words_counts_as_its_number(label):
    reading = read(f"Name,Rate [pen],Rate [ink]\nAnn,{label},2\nBo,{label},4")
    assert reading.instance.rows == ((5, 2), (5, 4)) and label in reading.notes[-1]


@pytest.mark.parametrize(
    "content",
    [
        "Name,Rate [pen],Rate [ink]\nAnn,love it,2\nBo,love it,4",
        "Name,pen,ink,cup\nAnn,not seen,2,1\nBo,not seen,4,1\nCy,not seen,not seen,1",
        f"Name,The house?,Timestamp,ink,cup\nAnn,50k,{WHEN},2,1\nBo,70k,{WHEN},4,1",
    ],
)
def test_an_item_answered_in_words_is_never_dropped(content):
    error = refusal(content, blank="zero")
    assert "B2" in str(error) and "skip='B'" not in str(error)


BIDS = pd.DataFrame(
    {"reviewer": ["Ann", "Ann", "Bo", "Bo"], "paper": ["a", "b"] * 2, "bid": [9, 2, 1, 8]}
)
BID = Instance([[9, 2], [1, 8]], agents=["Ann", "Bo"], items=["a", "b"])
NUMBERED = Instance(BID.rows, agents=BID.agents, items=["101", "102"])


@pytest.mark.parametrize("write", [pd.DataFrame.to_csv, as_excel])
@pytest.mark.parametrize(
    ("frame", "meant"),
    [
        (BIDS.groupby(["reviewer", "paper"]).sum(), BID),
        (BIDS.assign(confidence=[1, 1, 1, 2]), BID),
        (BIDS.pivot_table(index="reviewer", columns="paper"), BID),
        (
            BIDS.assign(paper=[101, 102] * 2).pivot_table(index="reviewer", columns="paper"),
            NUMBERED,
        ),
    ],
)
def test_grouped_and_pivoted_bids(write, frame, meant):
    assert read(write(frame)).instance == meant


def test_three_rows_of_headings():
    bids = BIDS.assign(room="x").rename(columns={"reviewer": "person"})
    assert (
        read(bids.pivot_table(index="person", columns=["room", "paper"]).to_csv()).instance == BID
    )


@pytest.mark.parametrize("write", [pd.DataFrame.to_csv, as_excel])
def test_a_group_before_the_names_is_not_taken_for_them(write):
    people = pd.MultiIndex.from_tuples([("x", "Ann"), ("x", "Bo"), ("y", "Cy")])
    frame = pd.DataFrame({"a": [9, 1, 4], "b": [2, 8, 5]}, people).rename_axis(["team", "member"])
    assert read(write(frame)).instance == Instance(frame.droplevel("team"))


def test_a_form_without_names_is_not_named_by_another_question():
    houses = ["Red", "Blue", "Red"]
    rows = [[WHEN, house, k + 1, 7] for k, house in enumerate(houses)]
    instance = read(as_csv(["Timestamp", "Which house are you in?", "a", "b"], *rows)).instance
    assert (instance.agents, instance.items) == (("1", "2", "3"), ("a", "b"))


def test_a_pivots_margins_are_pointed_out():
    table = BIDS.pivot_table(index="reviewer", columns="paper", values="bid", margins=True).to_csv()
    assert sum("'All'), although" in note for note in read(table).notes) == 2
    assert read(table, skip=[4, "D"]).instance == BID


@pytest.mark.parametrize("heading", ["bid", "rating", "score"])
def test_bids_for_numbered_items_are_asked_about(heading):
    table = f"reviewer,paper,{heading}\nAnn,101,3\nBo,102,1\nAnn,102,2\n"
    assert offers(refusal(table))[0] == ("layout", "long")
    assert read(table, layout="long", blank="zero").instance.rows == ((3, 2), (0, 1))


def test_what_a_grid_question_asks_about_is_an_item():
    headings = [f"Worth? [{item}]" for item in ("Price", "Sum", "pen", "Total")]
    content = as_csv(["Name", *headings], ["Ann", 5, 6, 7, 18], ["Bo", 9, 4, 8, 21])
    assert read(content).instance.items == ("Price", "Sum", "pen")


@pytest.mark.parametrize("item", ["bid", "rating", "score", "All"])
def test_a_saved_item_may_have_such_a_name(item):
    instance = Instance([[101, 3], [102, 1]], agents=["Ann", "All"], items=["paper", item])
    assert read(instance_csv(instance)).instance == instance


def test_a_word_above_a_column_of_numbers_marks_the_header():
    table = "reviewer,101,102\n1,9,2\n2,1,8\n"
    assert dict(offers(refusal(table))).keys() == {"names"}
    assert read(table, names="A").instance == Instance(
        BID.rows, agents=["1", "2"], items=NUMBERED.items
    )
