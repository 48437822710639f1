"""What the book's build records, and what it refuses."""

import json

import ipywidgets as w
import nbformat
import pytest

from docs.book import folder, marking, pages, states, typesetting
from docs.book.assets import Assets
from docs.book.recorder import Recorder
from fairnb import widgets
from tests.helpers.book import CHOICE_OR_NUMBER, SOLUTIONS, command
from tests.helpers.lesson_exercises import EXERCISES


def test_every_widget_of_the_package_has_a_plan():
    assert set(widgets.__all__) - set(states.PLANS) == {"player", "predict", "source"}


def test_a_widget_that_cannot_be_recorded_says_why(tmp_path):
    def record(*controls):
        states.every_state(Recorder(w.VBox(controls), Assets(tmp_path)))

    with pytest.raises(TypeError, match="FloatSlider"):
        record(w.FloatSlider())
    with pytest.raises(ValueError, match="plan"):
        record(w.Button())
    with pytest.raises(ValueError, match="states"):
        record(*(w.Dropdown(options=range(10)) for _ in range(3)))


@pytest.mark.parametrize(
    "name", [n for n, a in SOLUTIONS.items() if isinstance(a, CHOICE_OR_NUMBER)]
)
def test_every_choice_and_every_number_gets_a_form(name, tmp_path):
    solution = marking.solution_of("".join(EXERCISES[name].solution["source"]))
    assert solution == SOLUTIONS[name]
    assert f'data-exercise="{name}"' in marking.html(name, solution, Assets(tmp_path))


def test_a_proof_is_put_in_order_with_a_menu_for_each_place(tmp_path):
    form = marking.html("order-the-proof", list("CEFADB"), Assets(tmp_path))
    assert form.count("<select") == 6 and form.count("<option>F</option>") == 6
    (record,) = tmp_path.rglob("*.js")
    record = json.loads(record.read_text().partition("=")[2].rstrip(";\n"))
    statuses = [record["verdicts"][k][0] for k in record["given"]]
    assert len(set(record["orders"])) == 720 and len(statuses) == 721
    assert statuses.count("right") == 1
    assert record["orders"][statuses.index("right")] == "C E F A D B"


def test_a_check_that_does_not_list_its_words_stops_the_build(tmp_path):
    with pytest.raises(ValueError, match=r"'worst-case'.*words"):
        marking.html("worst-case", "half", Assets(tmp_path))


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning:myst_parser")
def test_a_warning_fails_the_build(tmp_path, capsys):
    source = tmp_path / "source"
    source.mkdir()
    cell = nbformat.v4.new_markdown_cell("# A lesson\n\nNext: [nowhere](missing.ipynb).")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), source / "index.ipynb")
    assert not typesetting.build(source, tmp_path / "html")
    assert "missing.ipynb" in capsys.readouterr().err


@pytest.mark.parametrize("out", [".", "thesis.tex"])
def test_the_command_refuses_a_place_that_is_taken(tmp_path, out):
    (tmp_path / "thesis.tex").write_text("mine")
    result = command(tmp_path / out)
    assert result.returncode == 1 and str(tmp_path / out) in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_rebuild_removes_only_its_own_files(tmp_path):
    out = tmp_path / "out"
    for edition in ("old", "new"):
        (tmp_path / edition).mkdir()
        (tmp_path / edition / f"{edition}.html").touch()
    folder.publish(tmp_path / "old", out)
    (out / "notes.txt").touch()
    folder.publish(tmp_path / "new", out)
    assert {path.name for path in out.iterdir()} == {folder.MANIFEST, "new.html", "notes.txt"}


@pytest.mark.parametrize(("takes", "shown"), [("40\nminutes", "40 min"), ("an hour", "an hour")])
def test_the_front_page_gives_a_lessons_time_however_it_is_put(takes, shown):
    assert f"*{shown}*" in pages._entry("1.ipynb", "# 1", f"**It takes** about {takes}. Enjoy it.")
