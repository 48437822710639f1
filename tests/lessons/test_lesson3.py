"""Lesson 3: the code on the page and the claims of the prose, against brute force."""

import re
from fractions import Fraction
from itertools import pairwise
from math import prod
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
    cells,
    in_order,
    lesson,
    optima,
    seeded_tables,
    shares,
)
from tests.helpers.prose import assert_every_number_has_a_source, assert_says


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


def test_the_numbers_in_the_prose():
    page = lesson("03")
    rows, start, grab = page.band.rows, page.optimum.held, page.grab.held
    parts = oracles.allocations(1, range(9), partial=True)
    shelves = ([[g for g in bundle if g in kept] for bundle in start] for (kept,) in parts)
    best = max((x for x in shelves if oracles.efx(rows, x)), key=lambda x: oracles.rank(rows, x))
    assert page.trimmed == page.breakup.result and list(map(list, page.trimmed.held)) == best
    whole, left = oracles.utilities(rows, start), oracles.utilities(rows, best)
    grabbed, wreck, swapped = (
        oracles.utilities(rows, x.held) for x in (page.grab, page.wreck, page.hasty.result)
    )
    alices_bar = oracles.robust_value(rows[0], start[2])
    bars = [
        max(oracles.robust_value(rows[3], bundle) for bundle in shelf)
        for shelf in (grab, [[0], *grab[1:]])  # Dave's, before and after the mic goes
    ]
    assert_says("03", "shelf-story", whole[0], alices_bar)
    assert_says("03", "by-hand-answer", prod(left), 9 - sum(map(len, best)), left[2])
    assert_says("03", "robust-value-story", alices_bar, alices_bar)
    assert_says("03", "rule-works", *(x[i] for i in (1, 2, 3) for x in (left, whole)))
    assert_says("03", "grab-predict", prod(grabbed))
    assert_says("03", "wreck-story", *wreck, prod(wreck), rows[1][1], rows[0][1])
    assert_says("03", "largest-story", *bars)
    assert_says("03", "own-story", grabbed[3], bars[1])
    assert_says("03", "algorithm-predict", prod(grabbed), prod(wreck))
    assert_says("03", "algorithm-wins", prod(swapped), grabbed[3], swapped[3])
    assert_says("03", "compare-story", page.agreed)
    assert page.by_algorithm < page.by_rule / 2
    assert_every_number_has_a_source(
        "03",
        {
            "by-hand-answer": [prod(left)],
            "largest-story": bars,
            "own-story": [grabbed[3], bars[1]],
            "algorithm-predict": [prod(wreck)],
            "optimum-predict": [prod(left)],
        },
    )


def test_each_wish_mends_the_last_matching_and_the_third_gives_the_best():
    page = lesson("03")
    position = page.band.agents.index
    edges = oracles.feasibility_edges(page.band.rows, [[0], *page.grab.held[1:]])
    told = [
        sorted((position(i), position(j)) for i, j in matching.items())
        for matching in (page.idle, page.in_use, page.at_home, page.fullest)
    ]
    assert all(set(matching) <= edges for matching in told)
    scores = [oracles.matching_score(matching, {0}) for matching in told]
    for wish, (worse, better) in enumerate(pairwise(scores)):
        assert worse[:wish] == better[:wish] and worse[wish] < better[wish]
    assert scores[-1] == max(oracles.matching_score(m, {0}) for m in oracles.matchings(edges, 4))
    assert page.in_use == page.hasty.rounds[0].matching


def test_the_terms_come_one_or_two_at_a_time_and_only_one_before_the_widget():
    page = cells("03")
    first = next(k for k, cell in enumerate(page) if "widgets.by_hand(" in cell.source)
    terms = [set(re.findall(r"\*\*([a-z][a-z ]*)\*\*", cell.source)) for cell in page[:-1]]
    assert set().union(*terms[:first]) == {"objects"} and max(map(len, terms)) <= 2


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
        ("write-bar", "max(robust_value", "max(value", "bar"),
        ("write-bar", "max(", "sum(", "bar"),
        ("write-rule", "while ", "if ", "objects"),
        ("write-rule", "least_valued(v,", "least_valued(values[j],", "objector's values"),
        ("write-rule", "[0]", "[-1]", "first objector"),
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
