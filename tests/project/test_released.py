"""What students already hold keeps working: the notebooks and CSV files of every release.

`released/notebooks.json` has the code cells of commit 6516f23, each lesson's solutions, and under
`prints` the numbers in a cell's output on which the prose around it relies.
`released/notebooks-e001a6b.json` has the same for that commit. A cell that did not change has no
source there, and is left out if it only shows or marks something. `released/notebooks-d9ff9cd.json`
has every code cell of the second edition. `released/files.json` has what `instance_csv` and
`allocation_csv` wrote, alike in all three. Do not edit them to pass.
"""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

from fairnb import Allocation, Instance, divide, read_instance
from fairnb.files import allocation_csv
from tests.helpers.prose import told

RELEASED = Path(__file__).parents[1] / "released"
NOTEBOOKS, LATER_NOTEBOOKS, SECOND_EDITION, FILES = (
    json.loads((RELEASED / f"{name}.json").read_bytes())
    for name in ("notebooks", "notebooks-e001a6b", "notebooks-d9ff9cd", "files")
)


def numbers(text):
    return set(re.findall(r"\d+(?:\.\d+)?(?:e-\d+|/\d+)?", text))


def copies(name):
    """The cells of each release's copy of a notebook."""
    first = NOTEBOOKS.get(name, [])
    sources = {cell["id"]: cell["source"] for cell in first}
    later = [{"source": sources.get(cell["id"])} | cell for cell in LATER_NOTEBOOKS[name]]
    return {"6516f23": first, "e001a6b": later, "d9ff9cd": SECOND_EDITION[name]}


@pytest.mark.parametrize("name", LATER_NOTEBOOKS)
def test_a_released_notebook_runs_live_and_prints_what_its_prose_says(name, tmp_path):
    """The copies share a kernel, to spare its imports, but none of their names."""
    cells = {}
    for release, copy in copies(name).items():
        cells[release] = new_code_cell("%reset -f")
        for cell in copy:
            cells[release, cell["id"]] = new_code_cell(cell["source"])
            if "solution" in cell:
                marking = re.sub(r"\w+ = adopt", "check", cell["source"].splitlines()[-1])
                solved = f"{cell['solution']}\nprint({marking}.status)"
                cells[release, cell["id"], "solved"] = new_code_cell(solved)
    notebook = new_notebook(cells=list(cells.values()))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()

    for release, copy in copies(name).items():
        for cell in copy:
            place = release, cell["id"]
            outputs = cells[place].outputs
            assert not [output.text for output in outputs if output.get("name") == "stderr"], place
            assert outputs or "widgets." not in cell["source"], place
            assert set(cell.get("prints", "").split()) <= numbers(told(outputs)), place
            if "solution" in cell:
                assert told(cells[*place, "solved"].outputs).strip() == "right", place


def test_the_flatmates_get_what_lesson_8_says():
    source = next(c["source"] for c in NOTEBOOKS["08-your-own-division"] if "flat =" in c["source"])
    names = {"Instance": Instance}
    exec(source.removesuffix("widgets.divider(flat)"), names)
    division = divide(names["flat"])
    assert division.run.start.bundles["Carol"] == ("sofa", "lamp")
    assert division.run.result.donated == ("lamp",)
    assert division.bundles["Carol"] == ("sofa",) and "lamp" in division.bundles["Alice"]


def instance_of(case):
    rows = [list(map(Fraction, row.split())) for row in case["rows"]]
    return Instance(rows, agents=case["agents"], items=case["items"])


@pytest.mark.parametrize("name", FILES)
@pytest.mark.filterwarnings("ignore::fairnb.files.ReadWarning")
def test_a_saved_table_opens_whole(name, tmp_path):
    (tmp_path / "saved.csv").write_bytes(FILES[name]["instance_csv"].encode())
    assert read_instance(tmp_path / "saved.csv") == instance_of(FILES[name])


@pytest.mark.parametrize("name", FILES)
def test_a_saved_division_keeps_its_columns(name):
    instance = instance_of(FILES[name])
    firsts = Allocation(instance, dict(zip(instance.agents, instance.items[:-1], strict=False)))
    assert allocation_csv(firsts).decode() == FILES[name]["allocation_csv"]
