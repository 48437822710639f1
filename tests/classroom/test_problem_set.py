"""The problem set, put through nbgrader as an instructor would."""

import ast
import builtins
import csv
import math
import os
import re
import subprocess
import sys
import sysconfig
from collections import defaultdict
from copy import deepcopy
from fractions import Fraction
from itertools import combinations, pairwise, product, starmap, takewhile
from random import Random
from types import SimpleNamespace
from unittest.mock import patch

import nbformat
import pytest
from IPython.core.compilerop import CachingCompiler

from fairnb.__main__ import main
from fairnb.classroom import material
from fairnb.exercises import grading, watchdog
from tests.helpers.mutants import mutants

NOTEBOOK = "efx/problems.ipynb"
SOURCE = nbformat.reads(material.problem_set()[f"source/{NOTEBOOK}"].decode(), 4)
SOLUTIONS = {cell.id: cell.source for cell in SOURCE.cells if cell.metadata.nbgrader.solution}
TESTS = {cell.id for cell in SOURCE.cells if cell.metadata.nbgrader.grade}

# A misconception: the answer it is in, the right text, the wrong text, and the tests it fails.
LEVEL, CYCLE = {"level-plain", "level-zeros"}, {"cycle-small", "cycle-large"}
CROWD, ENDINGS = {"crowd-hall"}, {"endings-choices"}
SLIPS = [
    ("level", "- min(worth", "- max(worth", LEVEL),
    ("level", "if bar > 0", "if bar > 0 and own", {"level-zeros"}),
    ("level", "min(worth,", "min(filter(None, worth),", {"level-zeros"}),
    ("level", "[row[g] for g in bundle]", "{row[g] for g in bundle}", LEVEL),
    ("level", "for worth in seen", "for worth in [max(seen, key=sum)]", LEVEL),
    ("level", "return level", "return float(level)", {"level-plain", "level-zeros"}),
    ("gold", "** (n - k)", "", {"gold-optimum"}),
    ("gold-fair", "(each + (i < lucky))", "(k * (i == 0))", {"gold-efx"}),
    ("gold-fair", "(each + (i < lucky))", "Fraction(k, n - k)", {"gold-efx"}),
    ("crowd", "return met", "return set(range(newcomer + 1))", CROWD),
    ("crowd", "return met", "return met if len(met) < 7 else None", CROWD),
    ("crowd", "seat(holder[j], met)", "len(met) < 4 and seat(holder[j], met)", CROWD),
    ("endings", "(touched <= set(m.values()), ", "(", ENDINGS),
    ("endings", "sum(m[i] == i for i in m), len(m)", "len(m), sum(m[i] == i for i in m)", ENDINGS),
    ("endings", ", len(m))", ")", ENDINGS),
    ("endings", "i == j or", "i >= j or", ENDINGS),
    ("endings", "> worth[i][i]", ">= worth[i][i]", ENDINGS),
    ("endings", "for m in best for i", "for m in best[:1] for i", ENDINGS),
    ("endings", "values[i][g] == min(seen[i][j])", "values[j][g] == min(seen[j][j])", ENDINGS),
    ("endings", "robust[i][j] == max(robust[i])", "j == robust[i].index(max(robust[i]))", ENDINGS),
    ("cycle", "walk[walk.index(step) :]", "walk", CYCLE),
    ("cycle", "walk[walk.index(step) :]", "walk[walk.index(step) :][::-1]", CYCLE),
    ("cycle", "walk[walk.index(step) :]", "[*walk[walk.index(step) :], step]", CYCLE),
    ("cycle", "left -= content", "return None", CYCLE),
    ("restarts", "<= optimum", "< optimum", {"restarts-exact"}),
    ("restarts", "start * gain", "start * float(gain)", {"restarts-exact"}),
]

OTHER_STYLES = {
    "level": """def efx_level(values, bundles):
    worth = lambda i, items: sum(values[i][g] for g in items)
    rests = [(i, worth(i, set(b) - {g})) for i in range(len(values)) for b in bundles for g in b]
    return min([1] + [Fraction(worth(i, bundles[i]), rest) for i, rest in rests if rest])""",
    "gold": """def best_product(n, k, eps):
    return math.prod(1 - eps + (i < k) for i in range(n))""",
    "gold-fair": """def best_efx_product(n, k, eps):
    poor = [1 - eps] * (n - k)
    for _ in range(k):
        poor[poor.index(min(poor))] += eps / 2 / n
    return math.prod(poor)""",
    "crowd": """def find_crowd(n, edges):
    import networkx as nx
    graph = nx.empty_graph(2 * n)
    graph.add_edges_from((i, n + j) for i, j in edges)
    matching = nx.bipartite.maximum_matching(graph, range(n))
    if len(matching) < 2 * n:
        return set(range(n)) - nx.bipartite.to_vertex_cover(graph, matching, range(n))""",
    "endings": """def endings(values, bundles):
    import functools
    agents = range(len(values))
    worth = lambda i, items: sum(values[i][g] for g in items)
    robust = lambda i, items: max((worth(i, items - {g}) for g in items), default=0)

    @functools.cache
    def edge(shelf, i, j):
        feasible = all(worth(i, shelf[j]) >= robust(i, other) for other in shelf)
        return feasible and (i == j or worth(i, shelf[j]) > worth(i, shelf[i]))

    @functools.cache
    def ends(shelf):  # It tries every assignment of agents to bundles.
        scores = {}
        for m in itertools.product([None, *agents], repeat=len(values)):
            pairs = [(i, j) for i, j in enumerate(m) if j is not None]
            if all(edge(shelf, i, j) for i, j in pairs) and len(set(m) - {None}) == len(pairs):
                covers = all(j in m for j in agents if shelf[j] != set(bundles[j]))
                scores[m] = covers, sum(i == j for i, j in pairs), len(pairs)
        found = set()
        for m in (m for m in scores if scores[m] == max(scores.values())):
            if None not in m:
                found.add(tuple(worth(i, shelf[m[i]]) for i in agents))
            for i, j in itertools.product(agents, agents):
                bar = max(robust(i, other) for other in shelf)
                for g in shelf[j]:
                    if m[i] is None and worth(i, shelf[j] - {g}) == bar:
                        found |= ends((*shelf[:j], shelf[j] - {g}, *shelf[j + 1 :]))
        return found

    return ends(tuple(map(frozenset, bundles)))""",
    "cycle": """def envy_cycle(values, bundles):
    import networkx as nx
    worth = [[sum(row[g] for g in b) for b in bundles] for row in values]
    envy = [(i, j) for i, row in enumerate(worth) for j, v in enumerate(row) if v > row[i]]
    return next(nx.simple_cycles(nx.DiGraph(envy)), None)""",
    "restarts": """def most_restarts(values, bundles, delta=None):
    n = len(values)
    score = lambda held: math.prod(sum(values[i][g] for g in held[i]) for i in range(n))
    deals = itertools.product(range(n), repeat=len(values[0]))
    best = max(score([[g for g, o in enumerate(d) if o == i] for i in range(n)]) for d in deals)
    gain = 1 + (delta or Fraction(1, 2 * n + 1))
    return next(r for r in itertools.count() if score(bundles) * gain ** (r + 1) > best)""",
}


def nbgrader(course, *arguments):
    private = {name: str(course / name) for name in ("JUPYTER_CONFIG_DIR", "IPYTHONDIR")}
    # nbgrader looks for the command `alembic`, as in an activated environment.
    private["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(
        command, cwd=course, env=os.environ | private, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grading")
    assert main(["problem-set", str(folder)]) == 0
    nbgrader(folder, "generate_assignment", "efx")
    return folder


def remembered(brute_force, results={}):  # noqa: B006 (one store for every run of the notebook)
    def recall(*arguments, **options):
        if (key := repr((brute_force.__name__, arguments, options))) not in results:
            results[key] = brute_force(*arguments, **options)
        return results[key]

    return recall


class Shell(SimpleNamespace):
    """As much of IPython as the problem set uses, and much quicker to start."""

    def __init__(self):
        super().__init__(user_ns={}, compile=CachingCompiler(), execution_count=1)
        grading.load_ipython_extension(self)

    def register_magic_function(self, function, *_):
        self.tests = function

    def run(self, source):
        first, _, rest = source.partition("\n")
        if first.startswith("%%tests"):
            rest = re.sub(r"def \w+_by_trial", r"@remembered\n\g<0>", rest)
            self.tests(first.removeprefix("%%tests"), f"from {__name__} import remembered\n{rest}")
        else:
            exec(re.sub("%load_ext.*", "", source), self.user_ns)


def failing(answers, notebook=SOURCE):
    """Run the cells, with these answers in place of the notebook's, and yield the failing."""
    shell = Shell()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            try:
                shell.run(answers.get(cell.id, cell.source))
            except Exception:
                yield cell.id


def failures(answers, notebook=SOURCE):
    return set(failing(answers, notebook))


def only(answer):
    """The setup, one answer and the tests under it, and the first test cell's `samples`."""
    ids = [cell.id for cell in SOURCE.cells]
    helpers = SOURCE.cells[ids.index("level-plain")].source.split("def level_by_trial")[0]
    under = takewhile(lambda cell: cell.id in TESTS, SOURCE.cells[ids.index(answer) + 1 :])
    cells = [cell for cell in SOURCE.cells if cell.id.startswith("setup") or cell.id == answer]
    if answer == "gold-fair":
        helpers += SOURCE.cells[ids.index("gold-optimum")].source.split("###")[1].partition("\n")[2]
    return nbformat.from_dict({"cells": [*cells, nbformat.v4.new_code_cell(helpers), *under]})


def test_the_student_version_gives_nothing_away_and_its_examples_are_right(course):
    released = nbformat.read(course / "release" / NOTEBOOK, 4)
    text = "\n".join(cell.source for cell in released.cells)
    assert not any(
        secret in text for secret in ("SOLUTION", "HIDDEN", "_by_trial", "HOARDS", "samples")
    )
    assert text.count("raise NotImplementedError") == len(SOLUTIONS)
    assert failures(SOLUTIONS, released) == set()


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


def test_nbgrader_gives_each_student_her_due(course):
    slips = {
        "level": "def efx_level(:",  # Problem 4's tests need a helper from this one's.
        "restarts": SOLUTIONS["restarts"].replace("<= optimum", "< optimum"),
    }
    submissions = {
        "rebinding": {answer: rebinding(answer) for answer in SOLUTIONS},
        "blank": {},
        "slips": SOLUTIONS | slips,
    }
    assert {"is_cycle", "is_crowd", "random", "unaided", "sum", "case"} <= names_in_the_tests()
    for student, answers in submissions.items():
        notebook = nbformat.read(course / "release" / NOTEBOOK, 4)
        for cell in notebook.cells:
            cell.source = answers.get(cell.id, cell.source)
        path = course / "submitted" / student / NOTEBOOK
        path.parent.mkdir(parents=True)
        nbformat.write(notebook, path)
    nbgrader(course, "autograde", "efx")
    nbgrader(course, "export")
    rows = list(csv.DictReader((course / "grades.csv").read_text().splitlines()))
    marks = {row["student_id"]: float(row["score"]) for row in rows}
    assert marks == {"rebinding": 20, "blank": 0, "slips": 14}
    assert {float(row["max_score"]) for row in rows} == {20}
    graded = nbformat.read(course / "autograded" / "slips" / NOTEBOOK, 4)
    (error,) = next(cell.outputs for cell in graded.cells if cell.id == "restarts-exact")
    report = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback))
    assert "-> 2 assert unaided(most_restarts" in report and "run_cell_magic" not in report


@pytest.mark.parametrize(("answer", "right", "wrong", "lost"), SLIPS)
def test_a_slip_costs_its_own_marks(answer, right, wrong, lost):
    assert right in SOLUTIONS[answer]
    assert failures({answer: SOLUTIONS[answer].replace(right, wrong)}, only(answer)) == lost


@pytest.mark.parametrize("answer", OTHER_STYLES)
def test_another_right_answer_earns_full_marks(answer):
    assert failures(OTHER_STYLES, only(answer)) == set()


def starts(count, lowest):
    dice = Random(0)
    for _ in range(count):
        n, m = dice.randint(2, 4), dice.randint(4, 6)
        owners = dice.sample([*range(n), *dice.choices(range(n), k=m - n)], m)
        values = [[dice.randint(lowest, 5) for _ in range(m)] for _ in range(n)]
        yield values, [[g for g in range(m) if owners[g] == i] for i in range(n)]


def graphs():
    for n in 1, 2, 3:
        pairs = list(product(range(n), repeat=2))
        yield from ((n, set(edges)) for k in range(n * n + 1) for edges in combinations(pairs, k))


def is_crowd(agents, n, edges):
    return len({j for i, j in edges if i in agents}) < len(agents)


def is_cycle(agents, values, bundles):
    return all(
        sum(values[i][g] for g in bundles[j]) > sum(values[i][g] for g in bundles[i])
        for i, j in pairwise([*agents, agents[0]])
    ) and len(set(agents)) == len(agents)


# Inputs that the tests in the notebook do not use; and how to judge where many answers are right.
HOARDS = [(n, k, Fraction(2, 7)) for n in range(2, 13) for k in range(1, n)]
FURTHER = {
    "level": (list(starts(500, 0)), None),
    "gold": (HOARDS, None),
    "gold-fair": (HOARDS, None),
    "crowd": (list(graphs()), is_crowd),
    "endings": (list(starts(300, 1)), None),
    "cycle": (list(starts(500, 0)), is_cycle),
    "restarts": (list(starts(60, 1)), None),
}


def function(source):
    names = {}
    exec(f"import itertools, math\nfrom fractions import Fraction\n{source}", names)
    return names[re.match(r"def (\w+)", source)[1]]


@pytest.mark.parametrize("answer", SOLUTIONS)
def test_a_mutant_earns_full_marks_only_if_it_is_right(answer, monkeypatch):
    monkeypatch.setattr(watchdog, "SECONDS", 0.1)
    notebook, (inputs, is_witness) = only(answer), FURTHER[answer]
    expected = [function(SOLUTIONS[answer])(*case) for case in inputs]

    def agrees(mutant):
        for case, right in zip(inputs, expected, strict=True):
            found = mutant(*deepcopy(case))
            yield found == right or (is_witness and found and right and is_witness(found, *case))

    caught, praised = 0, []
    for source, line in mutants(SOLUTIONS[answer]):
        if any(failing({answer: source}, notebook)):
            caught += 1
        elif not all(agrees(function(source))):
            praised.append(line)
    assert caught >= 10 and not praised


def test_an_endless_answer_fails_its_tests(monkeypatch):
    monkeypatch.setattr(watchdog, "SECONDS", 0.01)
    headers = {name: source.splitlines()[0] for name, source in SOLUTIONS.items()}
    assert failures({name: f"{line}\n while True: pass" for name, line in headers.items()}) == TESTS


def calls(notebook):
    """For each test cell, the arguments of each call that it makes to a solution."""
    shell, made = Shell(), defaultdict(list)

    def record(function, *arguments):
        made[cell.id].append(arguments)
        return function(*deepcopy(arguments))

    with patch("fairnb.exercises.unaided", record):
        for cell in notebook.cells:
            if cell.cell_type == "code":
                shell.run(SOLUTIONS.get(cell.id, cell.source))
    return made


@pytest.fixture(scope="module")
def cases():
    return calls(SOURCE)


def largest(cases):
    """The most agents, items and digits in any table, or else the largest n."""
    if isinstance(cases[0][0], int):
        return (max(case[0] for case in cases),)
    tables = [case[0] for case in cases]
    digits = max(len(str(value)) for rows in tables for row in rows for value in row)
    return max(map(len, tables)), max(len(rows[0]) for rows in tables), digits


def test_each_test_cell_shows_a_case_as_large_as_any_that_it_hides(course, cases):
    shown = calls(nbformat.read(course / "release" / NOTEBOOK, 4))
    for cell in TESTS:
        assert len(cases[cell]) > len(shown[cell]) >= 1
        assert largest(cases[cell]) == largest(shown[cell]), cell
        assert largest(cases[cell])[:2] in [largest([case])[:2] for case in shown[cell]], cell
    shelves = function(SOLUTIONS["endings"].replace("return found", "return len(shelves)"))
    hardest = [max(starmap(shelves, made["endings-choices"])) for made in (cases, shown)]
    assert hardest[0] == hardest[1]


def says(cell, sentence):
    return sentence in " ".join(next(c.source for c in SOURCE.cells if c.id == cell).split())


@pytest.mark.parametrize(
    ("question", "sentence", "cells", "size"),
    [
        ("level", "go up to five agents and ten items", LEVEL, (5, 10)),
        ("gold", "go up to a dozen heirs", {"gold-optimum", "gold-efx"}, (12,)),
        ("crowd", "go up to forty agents", CROWD, (40,)),
        ("endings", "at most four agents and eight items", ENDINGS, (4, 8)),
        ("cycle", "first test cell has at most five agents", {"cycle-small"}, (5,)),
        ("cycle", "The second has forty", {"cycle-large"}, (40,)),
        ("restarts", "go up to three agents and five items", {"restarts-count"}, (3, 5)),
    ],
)
def test_the_tests_are_as_large_as_the_question_says(question, sentence, cells, size, cases):
    assert says(f"{question}-question", sentence)
    assert {largest(cases[cell])[: len(size)] for cell in cells} == {size}


def test_the_tests_keep_the_other_promises_of_the_questions(cases):
    def positive(rows):
        return min(map(min, rows)) > 0

    assert says("level-question", "first test cell uses positive values and gives everybody")
    assert all(positive(rows) and all(bundles) for rows, bundles in cases["level-plain"])
    assert says("level-question", "The second also has zeros and empty bundles")
    assert any(not positive(rows) and not all(bundles) for rows, bundles in cases["level-zeros"])
    assert says("gold-question", r"1 \le k < n") and says("gold-question", r"\varepsilon \le 1/2")
    for n, k, eps in cases["gold-optimum"] + cases["gold-efx"]:
        assert 1 <= k < n and isinstance(eps, Fraction) and 0 < eps <= Fraction(1, 2)
    assert all(edges <= set(product(range(n), repeat=2)) for n, edges in cases["crowd-hall"])
    assert says("endings-question", "values are positive")
    assert all(positive(rows) for rows, _ in cases["endings-choices"])
    assert says("restarts-question", "is complete and has a positive Nash product")
    for rows, bundles, *_ in cases["restarts-count"] + cases["restarts-exact"]:
        assert sorted(g for bundle in bundles for g in bundle) == list(range(len(rows[0])))
        assert math.prod(sum(rows[i][g] for g in bundle) for i, bundle in enumerate(bundles)) > 0


def test_logarithms_cannot_pass_the_last_cell():
    assert says("restarts-question", "Logarithms in floating point cannot tell those apart")
    start = SOLUTIONS["restarts"].split("restarts = 0")[0]
    for slack in 0, 1e-9:
        answer = f"{start}return int(math.log(optimum / start, gain) + {slack})"
        assert failures({"restarts": answer}, only("restarts")) == {"restarts-exact"}


def test_the_opening_gives_the_real_points_and_limits():
    points = [cell.metadata.nbgrader.points for cell in SOURCE.cells if cell.id in TESTS]
    assert says("opening", "worth 2 points apiece") and points == [2] * 10
    seconds, megabytes = (grading.GRADED * limit for limit in (watchdog.SECONDS, watchdog.MEGABYTES))
    assert says("opening", f"more than {seconds:g} seconds of processor time or {megabytes} MB")


@pytest.mark.parametrize("constant", ["None", "0", "1", "2", "Fraction(14, 15)", "set()", "[0, 1]"])
def test_a_constant_earns_nothing(constant):
    headers = {name: source.splitlines()[0] for name, source in SOLUTIONS.items()}
    assert failures({name: f"{line} return {constant}" for name, line in headers.items()}) == TESTS


def test_a_right_answer_that_calls_the_package_earns_nothing():
    call = "from fairnb import Instance; Instance([[1]])"
    aided = {name: text.replace("### BEGIN SOLUTION", call) for name, text in SOLUTIONS.items()}
    assert failures(aided) == TESTS
