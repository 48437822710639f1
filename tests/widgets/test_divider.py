"""The divider without a browser. Callback errors vanish, so these assert on what is displayed."""

import html
import json
import re
from base64 import b64decode, b64encode
from fractions import Fraction
from threading import Event, Thread

import ipywidgets as w
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fairnb import Instance, divide, examples, widgets
from fairnb.files import allocation_csv, instance_csv
from fairnb.files.numerals import BLANKS
from fairnb.widgets.divider.downloads import as_code
from fairnb.widgets.divider.typed_table import LINE_BREAK, MAX_LINES
from fairnb.widgets.player import Player
from tests.helpers.controls import find

PAIR = Instance({"Ann": {"car": 10, "pen": 1, "rug": 5}, "Bo": {"car": 3, "pen": 8, "rug": 2}})
ROOMS = "\tattic\tgarden\tcellar\nAnn\t1\t2\t3\nBo\t3\t1\t2\nCy\t2\t3\t1"


@pytest.fixture
def divider():
    return widgets.divider(PAIR).widget()


@pytest.fixture
def grid(divider):
    return divider.sources[0]


def visible(widget):
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", ()):
            yield from visible(child)


def control(widget, words):
    (found,) = (c for c in visible(widget) if getattr(c, "description", "").startswith(words))
    return found


def press(divider, words):
    control(divider, words).click()
    if divider.worker:
        divider.worker.join()


def shown(widget):
    parts = (
        p.value if isinstance(p, w.HTML) else getattr(p, "description", "") for p in visible(widget)
    )
    return html.unescape(re.sub(r"<[^>]*>", "", " ".join(parts)))


def linked(view):
    return b64decode(re.search(r'base64,([^"]+)', view.value)[1])


def holds(divider, values):
    return linked(divider.saved) == instance_csv(Instance(values, ranks=False))


def paste(grid, r, c, text):
    grid.fields[r, c].value = (text.removesuffix("\n") + "\n").replace("\n", LINE_BREAK)


def upload(divider, data, name="values.csv"):
    divider.tabs.index = 2
    content = None if data is None else b64encode(data).decode()
    divider.sources[2].inbox.value = json.dumps([name, content])


# Typing and pasting


def test_typing_dividing_and_downloading(divider, grid):
    grid.fields[1, 0].value = "=SUM(A1)"
    press(divider, "Add a person")
    press(divider, "Divide")
    assert re.search("Person 3.*car.*B4", shown(divider)) and not divider.result.value
    assert "no table" in shown(divider.status)
    grid.fields[3, 1].value = "7"
    press(divider, "Remove the last person")
    press(divider, "Divide")
    assert "=SUM(A1)" in shown(divider.result)
    assert b",'=SUM(A1)," in linked(divider.download)
    press(divider, "Replay")
    assert find(divider.stage, Player)
    press(divider, "Add a person")
    assert grid.fields[3, 1].value == "7"
    assert not divider.result.value and not divider.stage.children


def test_one_click_fills_the_blanks_of_the_grid(divider, grid):
    press(divider, "Add a person")
    grid.fields[3, 2].value = "7"
    press(divider, "Count blanks as 0")
    assert grid.cells[3] == ["Person 3", "0", "7", "0"] and "People: 3" in shown(divider)
    grid.fields[3, 2].value = ""
    assert re.search("C4.*blank", shown(divider))


@pytest.mark.parametrize("typed", [("$10", "€10", "$5"), ("50%", "30", "20%")])
def test_typed_units_follow_the_rules_for_files(divider, grid, typed):
    paste(grid, 1, 1, "\t".join(typed))
    assert "units" in shown(divider) and not divider.saved.value


@pytest.mark.parametrize(
    ("place", "text", "result"),
    [
        ((1, 1), "450\t120\t300\n", ",car,pen,rug Ann,450,120,300 Bo,3,8,2"),
        ((1, 2), "450\n120\n300\n", ",car,pen,rug Ann,10,450,5 Bo,3,120,2 Person3,,300,"),
        ((2, 0), "Cy\t4\t\t6\t7", ",car,pen,rug,item4 Ann,10,1,5, Cy,4,,6,7"),
        ((0, 2), "ink\tmap", ",car,ink,map Ann,10,1,5 Bo,3,8,2"),
        ((0, 0), "1\t2\n3\t4", ",car,pen,rug Ann,1,2,5 Bo,3,4,2"),
        ((0, 0), "Team\tink\n1\t5\n2\t6", "Team,ink 1,5 2,6"),
        ((2, 3), 'name\t"big\nink"\nCy\t5\n', "name,bigink Cy,5"),
        ((1, 1), "ink\tmap\nCy\t5\t6", ",ink,map Cy,5,6"),
        # A blank keeps its place, wherever it is.
        ((1, 1), "\n500\n700\n", ",car,pen,rug Ann,,1,5 Bo,500,8,2 Person3,700,,"),
        ((1, 1), "500\n\n", ",car,pen,rug Ann,500,1,5 Bo,,8,2"),
        ((1, 1), "\t\n\t7\n", ",car,pen,rug Ann,,,5 Bo,,7,2"),
        ((1, 1), "N/A\t-\n-\t7\n", ",car,pen,rug Ann,N/A,-,5 Bo,-,7,2"),
        ((0, 0), "-\t2\n3\t4\n", ",car,pen,rug Ann,-,2,5 Bo,3,4,2"),
        # Commas part cells, unless they belong to a number or a name.
        ((1, 0), "Cy,4,5,6\n", ",car,pen,rug Cy,4,5,6 Bo,3,8,2"),
        ((1, 1), "4,5,6\n7,8,9\n", ",car,pen,rug Ann,4,5,6 Bo,7,8,9"),
    ],
)
def test_a_pasted_block_fills_the_grid(grid, place, text, result):
    paste(grid, *place, text)
    assert " ".join(",".join(line).replace(" ", "") for line in grid.cells) == result


@pytest.mark.parametrize(
    "column", [["1,200.50", "12,5"], ["Smith, J.", "Bed, 140 cm"], ["1,200,000"]]
)
def test_a_comma_in_a_number_or_a_name_parts_nothing(grid, column):
    paste(grid, 1, 1, "".join(f"{cell}\n" for cell in column))
    assert [line[1:3] for line in grid.cells[1:]][: len(column)] == [
        [cell, pen] for cell, pen in zip(column, "18", strict=False)
    ]


@pytest.mark.parametrize("place", [(0, 0), (1, 0), (2, 2)])
@pytest.mark.parametrize(
    "text",
    [
        "name,TV,sofa\nPriya,50,30\nTom,40,0\n",
        "name, TV, sofa\nPriya, 50, 30\nTom, 40, 0",
        ";TV;sofa\nPriya;50,0;30\nTom;40;0\n\n",
        '"","TV","sofa"\n"Priya","50","30"\n"Tom","40","0"\n',
        "| name | TV | sofa |\n|---|---|---|\n| Priya | 50 | 30 |\n| Tom | 40 | 0 |\n",
        "Our flat\n\nname\tTV\tsofa\nPriya\t50\t30\nTom\t40\t0\n",
        "name\tTV\tsofa\t\nPriya\t50\t30\tkeen\nTom\t40\t0\taway\n",
        "Timestamp,Name,TV,sofa\n2026-03-02 09:14,Priya,50,30\n2026-03-02 09:15,Tom,40,0\n",
        "agent,item,value\nPriya,TV,50\nPriya,sofa,30\nTom,TV,40\nTom,sofa,0\n",
    ],
)
def test_a_pasted_table_is_read_as_its_file_would_be(divider, grid, place, text):
    paste(grid, *place, text)
    assert holds(divider, {"Priya": {"TV": 50, "sofa": 30}, "Tom": {"TV": 40, "sofa": 0}})


@pytest.mark.parametrize("blank", sorted(BLANKS))
def test_whatever_is_called_blank_is_counted_as_0(divider, grid, blank):
    grid.fields[1, 1].value = f" {blank} "
    press(divider, "Count blanks as 0")
    assert grid.cells[1] == ["Ann", "0", "1", "5"] and divider.saved.value


def test_a_pair_that_a_long_table_lacks_can_be_counted_as_0(divider, grid):
    paste(grid, 0, 0, "agent,item,value\nAnn,TV,5\nAnn,rug,3\nBo,TV,4\n")
    answer(divider, "blank='zero'")
    assert holds(divider, {"Ann": {"TV": 5, "rug": 3}, "Bo": {"TV": 4, "rug": 0}})


def test_starting_again_asks_first_and_then_forgets_everything(divider):
    divider.grid.fields[1, 1].value = "99"
    control(divider, "pen").value = False
    upload(divider, b"name,ink\nCy,1\n")
    press(divider, "Divide")
    divider.again.click()
    assert "Cy" in shown(divider.result)
    divider.again.click()
    assert shown(divider) == shown(widgets.divider(PAIR).widget())
    assert linked(divider.saved) == instance_csv(PAIR)
    divider.tabs.index = 2
    assert not divider.saved.value


@pytest.mark.parametrize(
    ("corner", "answer", "values"),
    [
        ("Rank (1 = best)", "They are ranks", {"Ann": {"a": 2, "b": 2}, "Bo": {"a": 1, "b": 2}}),
        ("item", "Turn the table", {"a": {"Ann": 1, "Bo": 2}, "b": {"Ann": 1, "Bo": 1}}),
    ],
)
def test_a_pasted_corner_raises_the_doubts_that_a_files_would(
    divider, grid, corner, answer, values
):
    paste(grid, 0, 0, f"{corner}\ta\tb\nAnn\t1\t1\nBo\t2\t1")
    assert divider.confirmation.doubts.children
    press(divider, answer)
    assert holds(divider, values)


def test_a_pasted_table_leaves_nothing_of_the_last(divider, grid):
    control(divider, "Ann").value = False
    paste(grid, 0, 0, "\tink\nAnn\t5")
    assert holds(divider, {"Ann": {"ink": 5}})
    press(divider, "Add a person")
    assert grid.cells[2] == ["Person 2", ""]


@pytest.mark.parametrize(
    "text", ["1\n" * (MAX_LINES + 1), "\t\n\t", "1\t" + "2" * 200_000], ids=len
)
def test_a_block_that_is_refused_changes_nothing(divider, grid, text):
    before = grid.cells
    paste(grid, 1, 1, text)
    assert shown(grid._refusal).strip() and grid.cells == before


@settings(max_examples=40)
@given(
    st.lists(st.text(max_size=5), min_size=2, max_size=2, unique=True),
    st.lists(st.fractions(min_value=0) | st.integers(0, 10**400), min_size=2, max_size=2),
)
def test_the_code_gives_the_same_table(names, values):
    rows = [values, [Fraction(1, 10), 10**400 + Fraction(1, 2)]]
    instance, space = Instance(rows, agents=names, items=names, ranks=False), {}
    exec(as_code(instance).removesuffix("widgets.divider(my_values)"), space)
    assert space["my_values"] == instance


# Confirming


def test_favourites_follow_what_is_ticked(divider):
    assert "Ann likes car best" in shown(divider) and "Bo likes pen best" in shown(divider)
    control(divider, "car").value = False
    control(divider, "Bo").value = False
    assert "Ann likes rug best" in shown(divider) and holds(divider, {"Ann": {"pen": 1, "rug": 5}})
    control(divider, "Ann").value = False
    assert "at least one" in shown(divider) and not divider.saved.value
    control(divider, "Bo").value = True
    press(divider, "Divide")
    assert linked(divider.download) == allocation_csv(
        divide(Instance({"Bo": {"pen": 8, "rug": 2}}))
    )


@pytest.mark.parametrize("uploaded", [False, True])
def test_turning_the_table_and_turning_it_back(divider, uploaded):
    if uploaded:
        upload(divider, instance_csv(PAIR))
    control(divider, "rug").value = False
    press(divider, "Turn the table")
    assert holds(divider, {"car": {"Ann": 10, "Bo": 3}, "pen": {"Ann": 1, "Bo": 8}})
    press(divider, "Turn the table")
    control(divider, "rug").value = True
    assert linked(divider.saved) == instance_csv(PAIR)


def test_one_click_says_that_the_numbers_are_ranks(divider, grid):
    paste(grid, 0, 0, ROOMS)
    assert "Ann likes cellar best" in shown(divider) and "Perhaps" in shown(divider)
    control(divider, "The numbers are ranks").value = True
    assert "Ann likes attic best" in shown(divider) and "assumption" in shown(divider)
    press(divider, "Divide")
    assert b"attic,Ann,3,given" in linked(divider.download)
    control(divider, "attic").value = False
    assert "Ann likes garden best" in shown(divider)


def test_what_is_no_rank_can_be_unticked(divider, grid):
    paste(grid, 0, 0, "\tshoes\tattic\tcellar\nAnn\t38\t1\t2\nBo\t44\t2\t1")
    control(divider, "The numbers are ranks").value = True
    assert "38" in shown(divider.confirmation) and not divider.saved.value
    control(divider, "shoes").value = False
    assert holds(divider, {"Ann": {"attic": 2, "cellar": 1}, "Bo": {"attic": 1, "cellar": 2}})


def test_a_form_that_says_rank_is_asked_about(divider):
    upload(divider, b"Name,Rank the seats [Aisle],Rank the seats [Window]\nAnn,1,2\nBo,2,1\n")
    assert not divider.saved.value
    answer(divider, "ranks=True")
    assert "Ann likes Aisle best" in shown(divider) and divider.confirmation.ranks.value
    press(divider, "Undo my answers")
    assert not divider.saved.value and not divider.confirmation.ranks.value


def answer(divider, option):
    next(b for b in find(divider.confirmation, w.Button) if b.tooltip == option).click()


def test_each_suggested_option_is_a_button_and_holds_for_that_file_only(divider):
    doubtful = b'name,car,pen,Age,Score\nAnn,"1,200",,20,1\nBo,900,5,21,2\n'
    upload(divider, doubtful)
    assert shown(divider).count("In doubt") == 3
    for option in "blank='zero'", "skip=['D', 'E']", "decimal='.'":
        answer(divider, option)
    upload(divider, doubtful)
    assert holds(divider, {"Ann": {"car": 1200, "pen": 0}, "Bo": {"car": 900, "pen": 5}})
    assert "blank='zero'" in shown(divider.confirmation.notes)
    upload(divider, doubtful, "another.csv")
    assert shown(divider).count("In doubt") == 3


def test_each_tab_keeps_its_own_ticks(divider):
    control(divider, "car").value = False
    divider.tabs.index = 1
    assert linked(divider.saved) == instance_csv(examples.inheritance())
    divider.tabs.index = 0
    assert not control(divider, "car").value


def test_options_can_be_typed(divider):
    upload(divider, b"Ann,1,2,9\nBo,3,4,9\n")
    options = divider.sources[2].options
    options["skip"].value, options["header"].value = "'d'", "false"
    assert "People: 2. Items: 2." in shown(divider)


@pytest.mark.parametrize(("data", "said"), [(None, "7 MB"), (b"", "empty")])
def test_a_refused_file_takes_the_last_table_away(divider, data, said):
    upload(divider, b"name,car\nAnn,1\n")
    upload(divider, data)
    assert said in shown(divider) and "Ann" not in shown(divider)


# Dividing


def test_waste_is_said_and_one_click_avoids_it(divider, grid):
    press(divider, "Divide")
    assert "Avoid waste" not in shown(divider)
    paste(grid, 0, 0, "\tcar\tring\tpainting\nAnn\t60\t40\t0\nBo\t60\t0\t40")
    press(divider, "Divide")
    wasteful = linked(divider.download)
    assert b",0,given" in wasteful and "worth 0" in shown(divider.result)
    press(divider, "Avoid waste")
    assert b"ring,Ann,40" in linked(divider.download) and b"painting,Bo,40" in linked(
        divider.download
    )
    press(divider, "Back to strict")
    assert linked(divider.download) == wasteful


@pytest.mark.parametrize("edited", [False, True])
def test_stopping_or_editing_during_the_work(edited, monkeypatch):
    release = Event()
    monkeypatch.setitem(
        widgets.divider.__globals__, "divide", lambda *a, **k: release.wait() and divide(*a, **k)
    )
    divider = widgets.divider(examples.band()).widget()
    divider.go.click()
    if edited:
        divider.sources[0].fields[1, 1].value = "99"
    else:
        divider.stop.click()
    release.set()
    divider.worker.join()
    assert not divider.result.value if edited else "Stopped early" in shown(divider)
    assert divider.stop.disabled and not divider.go.disabled


def test_it_divides_where_no_thread_can_start(divider, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(Thread, "start", refuse)
    divider.go.click()
    assert "Ann" in shown(divider.result)
    assert divider.stop.disabled and not divider.go.disabled
