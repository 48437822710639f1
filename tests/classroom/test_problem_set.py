"""The problem set's tests: what they accept, what they refuse, and what they say."""

import math
import re
from collections import defaultdict
from copy import deepcopy
from fractions import Fraction
from itertools import combinations, pairwise, product, starmap, takewhile
from random import Random
from unittest.mock import patch

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from fairnb.exercises import grading, watchdog
from tests.helpers.mutants import mutants
from tests.helpers.problem_set import (
    PROOFS,
    SOLUTIONS,
    SOURCE,
    TESTS,
    Shell,
    failing,
    failures,
    released,
)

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
    ("endings", "for m in best if len(m)", "for m in best[:1] if len(m)", ENDINGS),
    ("endings", "for m in best if len(m)", "for m in best[-1:] if len(m)", ENDINGS),
    ("cycle", "for bundle in bundles]", "for bundle in zip(range(len(bundles)))]", CYCLE),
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


def only(answer):
    """The setup, one answer and the tests under it, and the first test cell's `samples`."""
    ids = [cell.id for cell in SOURCE.cells]
    helpers = SOURCE.cells[ids.index("level-plain")].source.split("def level_by_trial")[0]
    under = takewhile(lambda cell: cell.id in TESTS, SOURCE.cells[ids.index(answer) + 1 :])
    cells = [cell for cell in SOURCE.cells if cell.id.startswith("setup") or cell.id == answer]
    if answer == "gold-fair":
        helpers += SOURCE.cells[ids.index("gold-optimum")].source.split("###")[1].partition("\n")[2]
    return nbformat.from_dict({"cells": [*cells, nbformat.v4.new_code_cell(helpers), *under]})


def test_the_examples_that_students_see_are_right():
    assert failures(SOLUTIONS, released()) == set()


@pytest.mark.parametrize(("answer", "right", "wrong", "lost"), SLIPS)
def test_a_slip_costs_its_own_marks(answer, right, wrong, lost):
    assert right in SOLUTIONS[answer]
    assert failures({answer: SOLUTIONS[answer].replace(right, wrong)}, only(answer)) == lost


GREEDY = """def find_crowd(n, edges):
    reach = [{j for i, j in edges if i == agent} for agent in range(n)]
    for first in range(n):
        crowd, reached = {first}, set(reach[first])
        while len(crowd) <= len(reached) and len(crowd) < n:
            new = min(set(range(n)) - crowd, key=lambda i: (len(reach[i] - reached), TIE))
            crowd, reached = crowd | {new}, reached | reach[new]
        if len(reached) < len(crowd):
            return crowd"""


@pytest.mark.parametrize("tie", ["i", "-i", "len(reach[i])", "-len(reach[i])"])
def test_a_crowd_grown_greedily_passes_the_examples_and_no_more(tie):
    answers = SOLUTIONS | {"crowd": GREEDY.replace("TIE", tie)}
    assert failures(answers, released()) == set() and failures(answers, only("crowd")) == CROWD


def report(answer, source, notebook=None):
    """What she reads under the first test cell that fails."""
    shell = Shell()
    for cell in (notebook or only(answer)).cells:
        if cell.cell_type != "code":
            continue
        try:
            shell.run(source if cell.id == answer else cell.source)
        except Exception as error:
            lines = error._render_traceback_()
            assert max(map(len, "\n".join(lines).splitlines())) <= 100, "too wide for the feedback"
            return " ".join(lines).replace("\n", " ")


@pytest.mark.parametrize(
    ("answer", "body", "facts"),
    [
        ("level", "return 1", ["[[1], [0, 2], [3]]) returned 1,", "high", "9/10"]),
        ("level", "return 0.9", ["returned 0.9,", "9/10", "Float"]),
        ("level", "pass", ["returned None,", "return missing"]),
        ("level", "return 'x'", ["returned 'x',", "kind of result"]),
        ("level", "return bundles[7]", ["[3]]) raised IndexError", "return bundles[7]"]),
        ("level", "assert not values, 'mine'", ["raised AssertionError: mine"]),
        ("level", "raise NotImplementedError()", ["no answer"]),
        ("level", "return efx_level(values, bundles)", ["[3]]) went", "recursion"]),
        ("crowd", "return None", ["(2, 2)}) returned None,", "crowd: [0, 1]"]),
        ("crowd", "return {1, 2}", ["returned {1, 2},", "bundles: [0, 1, 2]"]),
        ("endings", "return set()", ["misses (9, 10, 9)"]),
        ("endings", "return {(9, 10, 9), (1, 2, 3)}", ["ends in (1, 2, 3)"]),
        ("cycle", "return [0, 1]", ["agent 1 does not envy agent 0", "19", "6"]),
        ("cycle", "return [0, 1, 0]", ["returned [0, 1, 0],", "twice"]),
    ],
)
def test_a_failed_test_gives_the_call_the_result_and_the_fault(answer, body, facts):
    header = SOLUTIONS[answer].splitlines()[0]
    name, source = re.match(r"def (\w+)", header)[1], f"{header}\n    {body}"
    said = report(answer, source)
    assert said.startswith(f"{name}(") and "grading.py" not in said and "exec(" not in said
    assert [fact for fact in facts if fact not in said] == []


def test_a_test_of_the_second_edition_is_explained_too():
    test = "%%tests f\nfrom fairnb.exercises import unaided\nassert unaided(f, [1] * 999) == 2, 3"
    cells = [new_code_cell(id="f"), new_code_cell(test)]
    said = report("f", "def f(xs): return 7", nbformat.from_dict({"cells": cells}))
    assert said.startswith("f([1, 1, ") and "returned 7," in said and "== 2, 3" in said
    assert len(said) < 1000


def test_an_answer_whose_name_holds_something_else_is_explained():
    said = report("level", "efx_level = 77")
    assert "77" in said and "function" in said and "self." not in said


def test_an_answer_that_was_never_run_is_named():
    assert "'efx_level' is not defined" in report("level", "")


def test_the_model_proofs_get_their_numbers_right():
    best_efx_product, eps = function(SOLUTIONS["gold-fair"]), Fraction(2, 7)
    assert says(
        "gold-proof", r"(1 - \varepsilon + (q + 1)u)^r \, (1 - \varepsilon + qu)^{n - k - r}"
    )
    for n, k, _ in HOARDS:
        (q, r), u = divmod(k, n - k), eps / (2 * n)
        bound = (1 - eps + (q + 1) * u) ** r * (1 - eps + q * u) ** (n - k - r)
        assert best_efx_product(n, k, eps) == bound
    a, b, c, d = map(
        int, re.findall(r"\d", re.search(r"Alice values[^.]+", text("cycle-proof"))[0])
    )
    assert function(SOLUTIONS["cycle"])([[a, b], [c, d]], [[1], [0]]) is None and b * c < a * d
    assert says("cycle-proof", f"= {b * c}$") and says("cycle-proof", f"= {a * d}$")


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


def test_each_test_cell_shows_a_case_as_large_as_any_that_it_hides(cases):
    shown = calls(released())
    for cell in TESTS:
        assert len(cases[cell]) > len(shown[cell]) >= 1
        assert largest(cases[cell]) == largest(shown[cell]), cell
        assert largest(cases[cell])[:2] in [largest([case])[:2] for case in shown[cell]], cell
    shelves = function(SOLUTIONS["endings"].replace("return found", "return len(shelves)"))
    hardest = [max(starmap(shelves, made["endings-choices"])) for made in (cases, shown)]
    assert hardest[0] == hardest[1]


def text(cell):
    return " ".join(next(c.source for c in SOURCE.cells if c.id == cell).split())


def says(cell, fact):
    return fact in text(cell)


@pytest.mark.parametrize(
    ("question", "sentence", "cells", "size"),
    [
        ("level", "five agents and ten items", LEVEL, (5, 10)),
        ("gold", "dozen", {"gold-optimum", "gold-efx"}, (12,)),
        ("crowd", "forty", CROWD, (40,)),
        ("endings", "four agents and eight items", ENDINGS, (4, 8)),
        ("cycle", "five agents", {"cycle-small"}, (5,)),
        ("cycle", "forty", {"cycle-large"}, (40,)),
        ("restarts", "three agents and five items", {"restarts-count"}, (3, 5)),
    ],
)
def test_the_tests_are_as_large_as_the_question_says(question, sentence, cells, size, cases):
    assert says(f"{question}-question", sentence)
    assert {largest(cases[cell])[: len(size)] for cell in cells} == {size}


def test_the_tests_keep_the_other_promises_of_the_questions(cases):
    def positive(rows):
        return min(map(min, rows)) > 0

    assert says("level-question", "positive")
    assert all(positive(rows) and all(bundles) for rows, bundles in cases["level-plain"])
    assert says("level-question", "zeros")
    assert any(not positive(rows) and not all(bundles) for rows, bundles in cases["level-zeros"])
    assert says("gold-question", r"1 \le k < n") and says("gold-question", r"\varepsilon \le 1/2")
    for n, k, eps in cases["gold-optimum"] + cases["gold-efx"]:
        assert 1 <= k < n and isinstance(eps, Fraction) and 0 < eps <= Fraction(1, 2)
    assert all(edges <= set(product(range(n), repeat=2)) for n, edges in cases["crowd-hall"])
    assert says("endings-question", "positive")
    assert all(positive(rows) for rows, _ in cases["endings-choices"])
    assert says("restarts-question", "complete") and says("restarts-question", "positive")
    for rows, bundles, *_ in cases["restarts-count"] + cases["restarts-exact"]:
        assert sorted(g for bundle in bundles for g in bundle) == list(range(len(rows[0])))
        assert math.prod(sum(rows[i][g] for g in bundle) for i, bundle in enumerate(bundles)) > 0


def test_logarithms_cannot_pass_the_last_cell():
    assert says("restarts-question", "floating point")
    start = SOLUTIONS["restarts"].split("restarts = 0")[0]
    for slack in 0, 1e-9:
        answer = f"{start}return int(math.log(optimum / start, gain) + {slack})"
        assert failures({"restarts": answer}, only("restarts")) == {"restarts-exact"}


def test_the_opening_gives_the_real_points_and_limits():
    points = {c.id: c.metadata.nbgrader.points for c in SOURCE.cells if c.metadata.nbgrader.grade}
    assert set(points.values()) == {2} and says("opening", f"{sum(points.values())} points")
    assert len(PROOFS) == 2
    for proof in PROOFS:
        assert sum(map(float, re.findall(r"\| ([\d.]+) \|", text(proof)))) == points[proof]
    limits = (
        (watchdog.SECONDS, "seconds"),
        (watchdog.MEGABYTES, "MB"),
        (watchdog.WAITING, "seconds"),
    )
    assert all(says("opening", f"{grading.GRADED * limit:g} {unit}") for limit, unit in limits)


@pytest.mark.parametrize("constant", ["None", "0", "1", "2", "Fraction(14, 15)", "set()", "[0, 1]"])
def test_a_constant_earns_nothing(constant):
    headers = {name: source.splitlines()[0] for name, source in SOLUTIONS.items()}
    assert failures({name: f"{line} return {constant}" for name, line in headers.items()}) == TESTS


def test_a_right_answer_that_calls_the_package_earns_nothing():
    call = "from fairnb import Instance; Instance([[1]])"
    aided = {name: text.replace("### BEGIN SOLUTION", call) for name, text in SOLUTIONS.items()}
    assert failures(aided) == TESTS
