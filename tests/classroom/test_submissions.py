"""Submissions as a real class hands them in, graded with the teaching guide's own commands."""

import ast
import builtins
import csv
import json
import os
import re
import subprocess
import sysconfig
import tomllib
from copy import deepcopy
from pathlib import Path
from random import Random
from types import SimpleNamespace

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_raw_cell
from nbgrader.api import Gradebook
from nbgrader.preprocessors import CheckCellMetadata, ClearOutput
from traitlets.config import Config

from fairnb.classroom.submissions import Restore
from tests.helpers.problem_set import NOTEBOOK, PROOFS, SOLUTIONS, SOURCE, TESTS, failures, released

ROOT = Path(__file__).parents[2]
GUIDE = (ROOT / "docs" / "teaching.md").read_text("utf-8")
(INSTALL, FETCH, GENERATE, AUTOGRADE, EXPORT, FEEDBACK), UPGRADE = (
    re.findall(r"(?m)^[^#\n]+", block) for block in re.findall(r"(?s)```sh\n(.*?)```", GUIDE)
)
OURS = [cell.id for cell in SOURCE.cells if cell.metadata.nbgrader.locked]
RIGHT = SOLUTIONS | dict.fromkeys(PROOFS, "My proof.")
WRONG = "def efx_level(values, bundles):\n    return 1"
LEVEL = {"level-plain", "level-zeros"}
EXAMPLES = {cell.id: cell.source for cell in released().cells if cell.id in TESTS}


class Work(list):
    """A student's cells, at first with every answer right."""

    def __init__(self, answers=RIGHT, blank=None):
        super().__init__((blank or released()).cells)
        for cell in self:
            cell.source = answers.get(cell.id, cell.source)

    def at(self, name):
        return [cell.get("id") for cell in self].index(name)

    def take(self, name):
        return self.pop(self.at(name))

    def copy(self, name, source=None, kind=None):
        """Copy a cell with its metadata and its id."""
        cell = deepcopy(self[self.at(name)])
        cell.source = cell.source if source is None else source
        return kind(cell.source, id=cell.id, metadata=cell.metadata) if kind else cell

    def put(self, after, *cells):
        k = self.at(after) + 1
        self[k:k] = [new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        return self

    def change(self, name, source=None, kind=None):
        self[self.at(name)] = self.copy(name, source, kind)
        return self

    def without(self, *names):
        self[:] = [cell for cell in self if cell.id not in names]
        return self

    def notebook(self):
        return nbformat.from_dict({**SOURCE, "cells": list(self)})


def restored(work):
    """Return the notebook that is graded, what the instructor is told, and the tests that fail."""
    course = Config({"CourseDirectory": {"root": str(ROOT / "notebooks" / "problem-set")}})
    about = {"nbgrader": {"assignment": "efx", "notebook": "problems", "student": "ann"}}
    notebook = work.notebook()
    for step in ClearOutput(), Restore(config=course), CheckCellMetadata():
        notebook, _ = step.preprocess(notebook, about)
    nbformat.validate(notebook)
    marked = [cell for cell in notebook.cells if "nbgrader" in cell.metadata]
    assert sorted(cell.id for cell in marked) == sorted(cell.id for cell in SOURCE.cells)
    assert [c for c in marked if c.id in OURS] == [c for c in SOURCE.cells if c.id in OURS]
    notes = [cell.source for cell in notebook.cells if cell.source.startswith("**Marking")]
    # The examples are enough to show that an answer was found, and take little time.
    return SimpleNamespace(
        cells=notebook.cells, notes=notes, lost=failures(EXAMPLES, notebook) & TESTS
    )


def with_helpers():
    """Two answers lean on helpers in cells of her own, and both helpers have one name."""
    work = Work()
    for answer, name in ("level", "efx_level"), ("cycle", "envy_cycle"):
        work.change(answer, f"def {name}(*case):\n    return helper(*case)")
        work.put(f"{answer}-question", SOLUTIONS[answer].replace(name, "helper"))
    return work


def test_any_one_of_our_cells_may_be_deleted_copied_moved_or_spoilt():
    dice = Random(0)
    for name in OURS:
        cell = Work().copy(name)
        copied, moved = with_helpers(), with_helpers().without(name)
        for work in copied, moved:
            work.insert(dice.randrange(len(work) + 1), deepcopy(cell))
        kind = dice.choice([new_code_cell, new_markdown_cell, new_raw_cell])
        spoilt = with_helpers().change(name, dice.choice(["1 / 0", None]), kind)
        for work in with_helpers().without(name), copied, moved, spoilt:
            result = restored(work)
            assert (result.lost, result.notes) == (set(), []), name


def shuffled(seed):
    work = Work(blank=released())
    work += [work.copy(cell.id) for cell in work[::3]]
    Random(seed).shuffle(work)
    return work


def stripped(*keys):
    work = with_helpers()
    for cell in work:
        cell.update({key: {"metadata": {}, "id": f"x{id(cell)}"}[key] for key in keys})
    return work


def split(name, before, work):
    first, second = work.copy(name).source.split(before, 1)
    return work.put(name, work.copy(name, before + second)).change(name, first)


STUB = Work({}).copy("level")
IN_TWO = (
    f"{SOLUTIONS['level'].replace('efx_level', 'helper')}\ndef efx_level(*c): return helper(*c)"
)
HELPER, CALLER = IN_TWO.rsplit("\n", 1)
HARMLESS = {
    "all of ours deleted": lambda: with_helpers().without(*OURS),
    "shuffled": lambda: shuffled(1),
    "reversed": lambda: Work(blank=nbformat.from_dict({"cells": released().cells[::-1]})),
    "metadata lost": lambda: stripped("metadata"),
    "test split": lambda: split("level-zeros", "rows =", Work()),
    "answer split": lambda: split("level", "def efx_level", Work().change("level", IN_TWO)),
    "answer copied": lambda: Work().put("closing", Work().copy("level")),
    "blank copy below": lambda: Work().put("closing", deepcopy(STUB)),
    "answer as markdown": lambda: Work().change("level", kind=new_markdown_cell),
    "answer as raw text": lambda: Work().change("level", kind=new_raw_cell),
    "proof as code": lambda: Work().change("gold-proof", kind=new_code_cell),
    "draft put aside": lambda: Work().put("level", Work().copy("level", WRONG, new_raw_cell)),
    "answer retyped": lambda: Work().without("level").put("closing", SOLUTIONS["level"]),
    "answer over the blank": lambda: (
        Work().change("level", STUB.source).put("setup", SOLUTIONS["level"])
    ),
    "answer in a test cell": lambda: (
        Work().without("level").change("level-plain", SOLUTIONS["level"])
    ),
    "answer by assignment": lambda: (
        Work().change("level", HELPER).put("level-zeros", "efx_level = helper")
    ),
    "answers merged": lambda: (
        Work().without("gold").change("level", f"{SOLUTIONS['level']}\n{SOLUTIONS['gold']}")
    ),
    "helper in a copied test": lambda: (
        Work().change("level", CALLER).put("level", Work().copy("level-plain", HELPER))
    ),
    "helper below the tests": lambda: Work().change("level", CALLER).put("level-zeros", HELPER),
    "helper spoilt after the tests": lambda: with_helpers().put("level-zeros", "helper = 0"),
    "name reused after the tests": lambda: Work().put(
        "endings-choices", "endings = endings(ESTATE, [[1], [0, 2], [3]])"
    ),
    "name deleted after the tests": lambda: Work().put("level-zeros", "del efx_level"),
    "import below the answer": lambda: (
        Work()
        .change("gold", SOLUTIONS["gold"].replace("return", "return m.prod([]) *"))
        .put("gold", "import math as m")
    ),
    "tests of her own": lambda: Work().put("level", "%%tests\nexpect = ESTATE = None"),
}


@pytest.mark.parametrize("habit", HARMLESS)
def test_an_untidy_habit_costs_nothing(habit):
    result = restored(HARMLESS[habit]())
    assert (result.lost, result.notes) == (set(), [])


def test_cells_that_have_lost_every_label_are_found_by_their_code():
    result = restored(stripped("metadata", "id"))
    assert result.lost == set() and len(result.notes) == len(PROOFS)
    assert [cell.source for cell in result.cells].count("My proof.") == len(PROOFS)


@pytest.mark.parametrize("own", [False, True])
@pytest.mark.parametrize(
    ("after", "lost"), [("setup", set()), ("level", LEVEL), ("closing", LEVEL)]
)
def test_of_two_versions_the_last_counts_and_the_instructor_is_told(after, lost, own):
    result = restored(Work().put(after, WRONG if own else Work().copy("level", WRONG)))
    (note,) = result.notes
    assert result.lost == lost and "`efx_level`" in note and "last" in note
    assert {WRONG, SOLUTIONS["level"]} <= {cell.source for cell in result.cells}


def test_a_later_version_that_does_not_parse_costs_nothing_and_the_note_says_so():
    result = restored(Work().put("closing", "def efx_level(values, bundles):\n    for row in"))
    (note,) = result.notes
    assert result.lost == set() and "`efx_level`" in note and "syntax" in note


def test_a_deleted_answer_costs_its_own_tests_and_is_named():
    result = restored(Work().without("level", "level-plain"))
    assert result.lost == LEVEL and ["`efx_level`" in note for note in result.notes] == [True]


def test_a_proof_keeps_its_picture_and_its_drafts():
    work = Work()
    proof = work.copy("gold-proof", "![](attachment:p.png)")
    proof.attachments = {"p.png": {"image/png": "AAAA"}}
    result = restored(work.put("gold-proof", proof))
    (counted,) = (cell for cell in result.cells if cell.id == "gold-proof")
    assert (counted.source, counted.attachments) == (proof.source, proof.attachments)
    assert [cell.source for cell in result.cells].count("My proof.") == 2
    assert ["`gold-proof`" in note for note in result.notes] == [True]


def names_in_the_tests():
    cells = [cell.source for cell in SOURCE.cells if cell.source.startswith("%%tests")]
    nodes = [node for cell in cells for node in ast.walk(ast.parse(cell.partition("\n")[2]))]
    used = {node.id for node in nodes if isinstance(node, ast.Name)}
    return used | {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.alias)}


def name_of(answer):
    return re.match(r"def (\w+)", SOLUTIONS[answer])[1]


def rebinding(answer):
    """A right answer that takes every other name for itself, and fails if a test takes one back."""
    public = {name for name in dir(builtins) if name.islower() and not name.startswith("_")}
    taken = sorted((names_in_the_tests() | public) - {name_of(answer), "get_ipython"})
    solution = f"import itertools, math\nfrom fractions import Fraction\n{SOLUTIONS[answer]}"
    return f"""import builtins as _python
{" = ".join(taken)} = "mine"
_python.exec({solution!r}, _apart := {{}})
def {name_of(answer)}(*_case):
    assert _python.set([{", ".join(taken)}]) == {{"mine"}}
    return _apart[{name_of(answer)!r}](*_case)
"""


def shell(folder, command):
    """Type a command in an activated environment, whose home is the folder's parent."""
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    environment = os.environ | {"PATH": path, "HOME": str(folder.parent)}
    where = folder if folder.exists() else folder.parent
    return subprocess.run(
        command, shell=True, cwd=where, env=environment, capture_output=True, text=True
    )


def succeed(folder, command):
    done = shell(folder, command)
    assert done.returncode == 0, done.stderr
    return done.stderr


def hand_in(folder, student, contents, name=NOTEBOOK):
    path = folder / "submitted" / student / name
    path.parent.mkdir(parents=True)
    path.write_text(contents if isinstance(contents, str) else json.dumps(contents.notebook()))


def marks(folder):
    rows = csv.DictReader((folder / "grades.csv").read_text().splitlines())
    return {row["student_id"]: float(row["score"]) for row in rows}


def warned(log, about):
    return set(re.findall(rf"WARNING\] (\S+): .*{about}", log))


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """A class in which the bad submissions come first."""
    folder = tmp_path_factory.mktemp("home") / "grading"
    succeed(folder, f"{FETCH} && {GENERATE}")

    def work(answers):
        return Work(answers, nbformat.read(folder / "release" / NOTEBOOK, 4))

    hand_in(folder, "a-broken", "This is no notebook.")
    hand_in(folder, "a-crash", work({"level": "import os; os._exit(1)"}))
    hand_in(folder, "a-renamed", work({}), "efx/problems (1).ipynb")
    hand_in(folder, "a-script", "print()", "efx/problems.py")
    hand_in(folder, "a-misfiled", work({}), "problems.ipynb")
    hand_in(folder, "blank", work({}))
    mauled = work(RIGHT)
    mauled.put("setup", mauled.copy("level", WRONG), mauled.copy("cycle-large"))
    mauled.change("crowd-hall", "", new_markdown_cell).without("setup-tests", "level-plain")
    mauled[mauled.at("gold-efx")].metadata.nbgrader.update(points=99, schema_version=1)
    mauled[mauled.at("gold")].metadata.tags = ["skip-execution"]
    hand_in(folder, "mauled", mauled)
    hand_in(folder, "rebinding", work({answer: rebinding(answer) for answer in SOLUTIONS}))
    slips = {
        "level": "def efx_level(:",  # Problem 4's tests need a helper from this one's.
        "restarts": SOLUTIONS["restarts"].replace("<= optimum", "< optimum"),
    }
    hand_in(folder, "slips", work(SOLUTIONS | slips))
    log = shell(folder, AUTOGRADE).stderr
    return SimpleNamespace(folder=folder, log=log, exported=succeed(folder, EXPORT))


def test_the_guide_installs_the_nbgrader_that_the_project_asks_for():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert [f'pip install "{it}"' for it in project["optional-dependencies"]["grading"]] == [
        INSTALL
    ]


def test_the_students_version_gives_nothing_away(graded):
    cells = nbformat.read(graded.folder / "release" / NOTEBOOK, 4).cells
    assert [cell.source for cell in cells] == [cell.source for cell in released().cells]
    text = "\n".join(cell.source for cell in cells)
    secrets = "SOLUTION", "HIDDEN", "_by_trial", "HOARDS", "samples", "Model answer", "scheme"
    assert not any(secret in text for secret in secrets)
    assert text.count("raise NotImplementedError") == len(SOLUTIONS)
    assert text.count("YOUR ANSWER HERE") == len(PROOFS)


def test_each_student_gets_her_due_and_each_trouble_is_named(graded):
    assert {"expect", "random", "unaided", "sum", "case"} <= names_in_the_tests()
    scores = {name: mark for name, mark in marks(graded.folder).items() if name[:2] != "a-"}
    assert scores == {"blank": 0, "mauled": 20, "rebinding": 20, "slips": 14}
    assert warned(graded.log, "different") == {"mauled"}
    bad = {path.name for path in graded.folder.glob("submitted/a-*")}
    assert warned(graded.exported, "NOT GRADED") == bad and len(bad) == 5
    assert warned(graded.exported, "written") == {"mauled"}


def test_marked_proofs_count_and_feedback_teaches_without_the_model_answers(graded):
    with Gradebook(f"sqlite:///{graded.folder}/gradebook.db") as book:
        for proof in PROOFS:  # as the formgrader does
            grade = book.find_grade(proof, "problems", "efx", "mauled")
            grade.manual_score, grade.needs_manual_grade = 1.5, False
        book.db.commit()
    assert warned(succeed(graded.folder, EXPORT + " --to final.csv"), "written") == set()
    assert ",23.0,24.0\n" in (graded.folder / "final.csv").read_text()
    succeed(graded.folder, FEEDBACK)
    pages = {p.parts[-3]: p.read_text("utf-8") for p in graded.folder.glob("feedback/*/efx/*.html")}
    assert "most_restarts([[25, 36], [1, 1]], [[0], [1]]) returned 1," in pages["slips"]
    assert "different answers" in pages["mauled"] and "My proof." in pages["mauled"]
    assert len(pages) == 4
    assert not any("Model answer" in page or "exec(compile" in page for page in pages.values())


def test_an_old_folder_works_as_it_is_and_can_take_the_new_configuration(tmp_path):
    """The first edition's tests share her namespace, and its configuration is bare."""
    folder = tmp_path / "grading"
    (folder / "source" / "efx").mkdir(parents=True)
    (folder / "nbgrader_config.py").write_text('get_config().CourseDirectory.course_id = "fairnb"')
    old = {
        "setup": "from fairnb.exercises import unaided\nfrom fractions import Fraction",
        "level": SOLUTIONS["level"],
        "level-plain": "assert unaided(efx_level, [[1]], [[0]]) == 1\n### BEGIN HIDDEN TESTS\n"
        "assert unaided(efx_level, [[1, 1]] * 2, [[], [0, 1]]) == 0\n### END HIDDEN TESTS",
    }
    source = Work(old, deepcopy(SOURCE)).without(*{cell.id for cell in SOURCE.cells} - set(old))
    nbformat.write(source.notebook(), folder / "source" / NOTEBOOK)
    succeed(folder, GENERATE)
    work = Work({"level": old["level"]}, nbformat.read(folder / "release" / NOTEBOOK, 4))
    hand_in(folder, "tidy", work)
    succeed(folder, f"{AUTOGRADE} && {EXPORT}")
    assert marks(folder) == {"tidy": 2}
    hand_in(folder, "copier", work.put("level", work.copy("level-plain")).without("setup"))
    succeed(folder, " && ".join([*UPGRADE, EXPORT]))
    assert marks(folder) == {"copier": 2, "tidy": 2}
