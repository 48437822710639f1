"""Lesson 8's two routes from a file to a division: `read_instance`, and the divider's upload."""

import json
import re
from base64 import b64decode, b64encode

import ipywidgets as w
import pytest

from fairnb import Instance, divide, is_efx, read_instance, widgets
from fairnb.files import allocation_csv, instance_csv
from tests.helpers.controls import find
from tests.helpers.tables import saved, workbook

VALUES = "Di,40,15,30\nEd,5,70,20"
FORMULAS = b'<v /></c><c r="C3"><f>4*0</f><v />'
RESULTS = b'<v>20</v></c><c r="C3"><f>4*0</f><v>0</v>'


def table(items, rows=((40, 15, 30), (5, 70, 20)), agents=("Di", "Ed")):
    return Instance(rows, agents=agents, items=items.split(","))


# The file, its options, and the table that it holds.
CASES = {
    "remarks without a heading": (
        "Cousin\tHat\tBike\nDi\t5\t8\tthanks\nEd\t3\t4\tfine",
        {},
        table("Hat,Bike", [[5, 8], [3, 4]]),
    ),
    "totals without a heading": (
        "Kind;Hut;Rad\nDi;5;8;13\nEd;3;4;7",
        {},
        table("Hut,Rad", [[5, 8], [3, 4]]),
    ),
    "no corner": ("Hat\tBike\nDi\t5\t8\nEd\t3\t4", {}, table("Hat,Bike", [[5, 8], [3, 4]])),
    "a lot's title": (f"Lot 1 - Best glass\nname,Jug,Cup,Jar\n{VALUES}", {}, table("Jug,Cup,Jar")),
    "points called ranks": (
        f"Rank each from 0 to 100\nname,Jug,Cup,Jar\n{VALUES}",
        {},
        table("Jug,Cup,Jar"),
    ),
    "items like values": (
        f"name,House value,Pension entitlement,Jar\n{VALUES}",
        {},
        table("House value,Pension entitlement,Jar"),
    ),
    "items like facts": (
        f"name,Copies,Share,Estimate\n{VALUES}",
        {},
        table("Copies,Share,Estimate"),
    ),
    "their own appraisals": (
        "Item,Di's appraisal,Ed's appraisal\nJug,40,5\nCup,15,70\nJar,30,20",
        {"transpose": True},
        table("Jug,Cup,Jar", agents=["Di's appraisal", "Ed's appraisal"]),
    ),
    "two rooms": (
        "name,Kitchen,Utility\nDi,40,15\nEd,5,70\nFay,6,8",
        {},
        table("Kitchen,Utility", [[40, 15], [5, 70], [6, 8]], ["Di", "Ed", "Fay"]),
    ),
    "a computed zero": (
        saved(
            workbook([["name", "Jug", "Cup"], ["Di", 40, 15], ["Ed", "=4*5", "=4*0"]]),
            FORMULAS,
            RESULTS,
        ),
        {},
        table("Jug,Cup", [[40, 15], [20, 0]]),
    ),
    "ordinals": (
        "Name,Loft,Den,Shed\nDi,1st,3rd,2nd\nEd,2nd,1st,3rd",
        {"ranks": True},
        table("Loft,Den,Shed", [[3, 1, 2], [2, 3, 1]]),
    ),
    "the top two": (
        "Name,Loft,Den,Shed\nDi,1,0,2\nEd,0,1,2",
        {"ranks": True},
        table("Loft,Den,Shed", [[3, 0, 2], [0, 3, 2]]),
    ),
}
BUTTONS = {"transpose": "Turn the table", "ranks": "They are ranks"}


@pytest.fixture(params=CASES.values(), ids=CASES)
def case(request):
    content, options, meant = request.param
    return content if isinstance(content, bytes) else content.encode(), options, meant


@pytest.mark.filterwarnings("ignore::fairnb.files.ReadWarning")
def test_in_a_cell(case, tmp_path):
    data, options, meant = case
    (path := tmp_path / "ours").write_bytes(data)
    division = divide(read_instance(path, **options))
    assert division.instance == meant and is_efx(division) and not division.donated


def test_in_the_divider(case):
    data, options, meant = case
    divider = widgets.divider(table("a,b,c")).widget()
    divider.tabs.index = 2
    divider.sources[2].inbox.value = json.dumps(["ours", b64encode(data).decode()])
    for words in *map(BUTTONS.get, options), "Divide":
        next(b for b in find(divider, w.Button) if b.description.startswith(words)).click()
    divider.worker.join()
    values, division = (
        b64decode(re.search(r'base64,([^"]+)', link.value)[1])
        for link in (divider.saved, divider.download)
    )
    assert (values, division) == (instance_csv(meant), allocation_csv(divide(meant)))
