"""Lesson 3: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from random import Random

import pytest

from docs import rebuild
from fairnb import Instance
from fairnb.exercises import adopt, check
from tests.helpers import oracles
from tests.helpers.lesson_exercises import EXERCISES, defined
from tests.helpers.lessons import (
    NOTEBOOKS,
    as_dicts,
    as_sets,
    in_order,
    lesson,
    optima,
    seeded_tables,
    shares,
)


def test_the_graph_and_both_matchings_follow_the_definitions():
    three, broken, rng = lesson("03"), lesson("03b"), Random(0)
    for rows in seeded_tables(150, lowest=0):
        n = len(rows)
        shelf = rng.choice(list(oracles.allocations(n, range(len(rows[0])), partial=True)))
        graph = three.feasibility_graph(as_dicts(rows), as_sets(shelf))
        assert set(graph.edges) == oracles.feasibility_edges(rows, shelf)
        touched = {j for _, j in rng.choice(oracles.matchings(graph.edges, n))}
        best = max(oracles.matching_score(m, touched) for m in oracles.matchings(graph.edges, n))
        for find in three.best_matching, broken.heaviest_matching:
            assert oracles.matching_score(find(graph, touched).items(), touched) == best


@pytest.mark.parametrize("method", ["simple_rule", "donate_until_efx"])
def test_the_students_methods_keep_the_theorem(method):
    donating = 0
    for rows, start in optima(150):
        result = in_order(getattr(lesson("03"), method)(as_dicts(rows), as_sets(start)))
        kept = shares(rows, start, result)
        assert oracles.efx(rows, result) and min(kept) >= Fraction(1, 2) and max(kept) == 1
        donating += min(kept) < 1
    assert donating > 20


def test_lesson_3_gives_the_numbers_in_its_prose():
    page = lesson("03")
    rows, start = page.band.rows, page.optimum.held
    parts = oracles.allocations(1, range(9), partial=True)
    shelves = ([[g for g in bundle if g in kept] for bundle in start] for (kept,) in parts)
    by_hand = max(oracles.rank(rows, shelf) for shelf in shelves if oracles.efx(rows, shelf))
    assert by_hand == (4, 432_000)
    assert page.trimmed == page.breakup.result and page.trimmed.nash_product == 432_000
    products = [x.nash_product for x in (page.grab, page.wreck, page.hasty.result)]
    assert products == [29_792, 1_080, 94_860]
    assert (page.by_rule, page.by_algorithm, page.agreed) == (945, 444, 200)


def sandbox(table):
    """Run lesson 3's sandbox with another table typed into it, and return its outcomes."""
    cells = rebuild.read(NOTEBOOKS / "03-algorithm-1.ipynb").cells
    (source,) = (cell.source for cell in cells if cell.id == "sandbox")
    names = vars(lesson("03")) | {"mine": Instance(table)}
    exec(source[source.index("if len(") :], names)
    return names["outcomes"]


def test_the_sandbox_is_exact_on_decimals_zeros_and_too_few_items():
    for seed in range(60):
        rng = Random(seed)
        n, m = rng.randint(1, 4), rng.randint(1, 5)
        tenths = [[rng.choice([0, 0, 1, 2, 3, 7]) for _ in range(m)] for _ in range(n)]
        typed = {
            f"P{i}": {f"g{g}": v / 10 for g, v in enumerate(row)} for i, row in enumerate(tenths)
        }
        outcomes = sandbox(typed)
        best = oracles.utilities(tenths, outcomes["the optimum"].held)
        for name, outcome in outcomes.items():
            if "," in name:
                assert oracles.efx(tenths, outcome.held)
            if name.startswith("optimum"):
                kept = zip(oracles.utilities(tenths, outcome.held), best, strict=True)
                assert all(2 * left >= whole for left, whole in kept)


def test_the_sandbox_refuses_a_table_that_would_take_too_long():
    with pytest.raises(ValueError, match="up to 6 people"):
        sandbox([[1] * 8] * 7)


@pytest.mark.parametrize(
    ("name", "right", "slip", "reason"),
    [
        ("write-bar", "max(robust_value", "max(value", "so her bar is"),
        ("write-bar", "max(", "sum(", "so her bar is"),
        ("write-rule", "while ", "if ", "still objects"),
        ("write-rule", "least_valued(v,", "least_valued(values[j],", "cannot end there"),
        ("write-rule", "[0]", "[-1]", "need the first objector"),
    ],
)
def test_a_likely_slip_is_explained(name, right, slip, reason):
    exercise = EXERCISES[name]
    assert right in exercise.printed
    answer = exercise.answer(exercise.printed.replace(right, slip), exercise.scope())
    assert reason in check(name, answer).message


def test_adopt_keeps_a_right_answer_and_replaces_any_other(monkeypatch):
    shown = []
    monkeypatch.setitem(adopt.__globals__, "display", shown.append)
    exercise = EXERCISES["write-bar"]
    hers = defined(exercise.printed, exercise.scope())["bar"]
    assert adopt("write-bar", hers) is hers
    for other in (lambda v, shelf: ...), (lambda v, shelf: 0), None:
        assert check("write-bar", adopt("write-bar", other))
    assert [verdict.status for verdict in shown] == ["right", "unanswered", "wrong", "wrong"]
    assert all("model answer" in verdict.message for verdict in shown[1:])
    with pytest.raises(ValueError, match="Did you mean 'write-bar'"):
        adopt("write-bra", hers)
