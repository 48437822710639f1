"""Advice is safe: one error lists all that needs settling, and following it gives the table."""

import ast
import random
import re
from itertools import product

import pytest

from fairnb import Instance
from fairnb.files import ReadError
from tests.helpers.tables import WHEN, as_csv, mentions, read, refusal

PEOPLE, THINGS = ["Ann", "Bo", "Cy", "Di Lu", "Ed"], ["lamp", "desk", "big rug", "pen", "vase"]


def suggested(error):
    """Return the values that the message suggests for each option, as a reader would copy them."""
    found = {}
    for option, value in re.findall(r"(\w+)=(\[.*?\]|'.*?'|\w+)", str(error)):
        found.setdefault(option, []).append(ast.literal_eval(value))
    return found


def messy_file(rng):
    """Return a table with a random set of troubles, and the instance that it stands for."""
    agents, items = rng.sample(PEOPLE, rng.randint(3, 5)), rng.sample(THINGS, rng.randint(2, 5))
    values = [[rng.randint(1, 99) for _ in items] for _ in agents]
    cells = [list(row) for row in values]

    def sometimes():
        return rng.random() < 0.3

    if sometimes():
        values[0][0], cells[0][0] = 0, rng.choice(["", "-", "NA", "N/A"])
    if sometimes():
        values[1][1], cells[1][1] = 1200, rng.choice(["1,200", "1.200"])
    if long := sometimes():
        rows = [["agent", "item", "value"]]
        rows += [[a, g, cells[i][j]] for i, a in enumerate(agents) for j, g in enumerate(items)]
    else:
        question = rng.choice(["{}", "What is it worth? [{}]"])
        rows = [[rng.choice(["Name", "agent"]), *map(question.format, items)]]
        rows += [[agent, *row] for agent, row in zip(agents, cells, strict=True)]
    if sometimes():
        rows.append([*rows[1][: 1 + long], *[7] * (len(rows[1]) - 1 - long)])
    extras = {"Timestamp": [WHEN], "Comments": ["", "None", "thanks"]}
    if not long:
        extras |= {"Age": [20, 21], "Score": [3, 4], "Phone": ["0171234567"], "Total": [1]}
    for heading in (heading for heading in extras if sometimes()):
        for row in rows:
            row.append(heading if row is rows[0] else rng.choice(extras[heading]))
    width = len(rows[0]) - 1
    strays = [["Average", *[5] * width], ["* Prices are in euros"], rows[0], ["", *["EUR"] * width]]
    if sometimes():
        rows = [[n - 1 if n else "", *row] for n, row in enumerate(rows)]
    elif not long:
        rows += [row for row in strays if rng.random() < 0.2]
    if sometimes():
        rows = [["Our flat"], [], *rows]
    return as_csv(*rows), Instance(values, agents=agents, items=items)


@pytest.mark.parametrize("seed", range(4))
def test_following_one_error_gives_the_right_table(seed):
    rng, refused = random.Random(seed), 0
    for _ in range(100):
        content, meant = messy_file(rng)
        try:
            assert read(content).instance == meant, content
        except ReadError as error:
            refused += 1
            advice = suggested(error)
            advice.pop("keep", None)  # Nothing doubtful here belongs to the table.
            ways = [dict(zip(advice, way, strict=True)) for way in product(*advice.values())]
            # Every way gives a table. Only the person can say which mark or answer was meant.
            tables = [read(content, **way).instance for way in ways]
            assert meant in tables, (content, error)
            assert all(set(table.items) == set(meant.items) for table in tables)
            assert all(set(table.agents) >= set(meant.agents) for table in tables)
    assert refused > 50


def some_names(rng, words, least):
    """Return names, or numbers that run on, or numbers that do not."""
    n, start = rng.randint(least, 5), rng.choice([1, 101])
    kinds = [rng.sample(words, n), range(start, start + n), rng.sample(range(200, 900), n)]
    return list(map(str, rng.choice(kinds)))


def some_instance(rng):
    agents, items = some_names(rng, PEOPLE, 3), some_names(rng, THINGS, 3)
    values = [rng.sample(range(6, 99), len(items)) for _ in agents]
    return Instance(values, agents=agents, items=items)


def named_rows(instance):
    return [[agent, *row] for agent, row in zip(instance.agents, instance.rows, strict=True)]


def numbered_file(rng):
    """People or items may go by number. Under an unknown corner, such numbers run on."""
    meant = some_instance(rng)
    corners = ["Team no", "Reviewer", "Name", "Flat #", "student_id"]
    if all(names[0] in ("1", "101", *PEOPLE, *THINGS) for names in (meant.agents, meant.items)):
        corners += ["Kid", "Mannschaft"]
    rows = [[rng.choice(corners), *meant.items], *named_rows(meant)]
    if rng.random() < 0.3:
        rows.append(["Total", *map(sum, zip(*meant.rows, strict=True))])
    return rows, meant


def sparse_long_file(rng):
    """Each item gets one bid or two, and everyone bids."""
    full = some_instance(rng)
    pairs = {(rng.choice(full.agents), item) for item in full.items * rng.randint(1, 2)}
    pairs |= {(agent, rng.choice(full.items)) for agent in full.agents}
    bids = [[agent, item, full.value(agent, item)] for agent, item in sorted(pairs)]
    values = {}
    for agent, item, bid in bids:
        values.setdefault(agent, {})[item] = bid
    headings = [rng.choice(["Reviewer", "Name"]), "Paper", rng.choice(["Bid", "Points", "Rating"])]
    return [headings, *bids], Instance(values, blank="zero")


def two_header_file(rng):
    """A question spans the items, whose names are in the row below it."""
    meant = some_instance(rng)
    under = rng.choice(["", "?", "Response"])
    rows = [["Your name", "Share out the points", *[""] * (len(meant.items) - 1)]]
    rows += [[under, *meant.items], *named_rows(meant)]
    if rng.random() < 0.5:
        serials = ["Respondent ID", under, *range(31000001, 31000006)]
        rows = [[serial, *row] for serial, row in zip(serials, rows, strict=False)]
    return rows, meant


@pytest.mark.parametrize("make", [numbered_file, sparse_long_file, two_header_file])
def test_the_first_advice_gives_the_right_table(make):
    rng, refused = random.Random(0), 0
    for _ in range(200):
        rows, meant = make(rng)
        content, first = as_csv(*rows), {}
        try:
            read(content)
        except ReadError as error:
            refused += 1
            first = dict(doubt.choices[0][:2] for doubt in error.doubts if doubt.choices)
        assert read(content, **first).instance == meant, (content, first)
    assert refused > 20


def test_a_survey_is_refused_once():
    content = as_csv(
        ["Timestamp", "Age", "Name", "Shoe size", "Worth? [pen]", "Worth? [ink]"],
        [WHEN, 20, "Ann", 38, 1, ""],
        [WHEN, 21, "Bo", 44, "1,200", 3],
        [WHEN, 21, "Bo", 44, 2, 3],
        [WHEN, 22, "Cy", 41, "lots", -1],
    )
    error = refusal(content)
    assert len(error.doubts) == 6 and error.option == "skip"
    assert mentions(error, "E5", "'lots'", "F5", "negative")
    assert suggested(error) == {
        "skip": [["B", "D"]],
        "keep": [["B", "D"]],
        "duplicates": ["first", "last", "rename"],
        "blank": ["zero"],
        "decimal": [".", ","],
    }


def test_advice_includes_what_was_already_settled():
    content = "name,pen,Age,Score\nAnn,1,20,3\nBo,2,21,4"
    assert suggested(refusal(content, skip="C"))["skip"] == [["C", "D"]]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Name,Best,Next,Last\nAnn,pen,ink,\nBo,ink,pen,", []),
        ("name,pen,ink\nAnn,,-\nBo,NA,", []),
        ("pen,ink\nAnn,1,2\nBo,3,5", []),
        ('"name","pen"\n"Ann",1,200\n"Bo",2,300', []),
        ("name,pen,ink\nAnn,5k,7k\nBo,3,5", []),
        ("name;pen;ink\nAnn;1.200;2.5\nBo;3,5;5", []),
        ("name,Price\nAnn,5\nBo,3", ["keep"]),
        ("name,pen,ink\nunit,EUR,EUR\nAnn,1,2\nBo,3,5", ["skip"]),
        ("userId,movieId,rating\n1,7,5\n1,8,3\n2,7,4\n2,8,1", ["layout"]),
    ],
)
def test_no_option_is_suggested_that_would_give_nonsense(content, options):
    assert list(suggested(refusal(content))) == options
    if not options:
        assert refusal(content, blank="zero").option is None


def test_a_blank_that_comes_from_a_spelling_is_pointed_out():
    error = refusal("agent,item,value\nAnn,pen,1\nBo,PEN,2")
    assert mentions(error.doubts[-1], "capitals", "'pen'", "'PEN'")


def test_a_file_full_of_faults_gets_a_short_error():
    error = refusal("name,pen,ink,cup\n" + "".join(f"a{k},1,2,{k}x\n" for k in range(500)))
    assert str(error).count("\n") == 12 and "500" in str(error)
