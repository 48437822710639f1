from fractions import Fraction
from itertools import pairwise, product
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairnb import Allocation, algorithm1, examples, max_nash_welfare, theory
from fairnb.paper import matching
from tests.helpers import oracles
from tests.helpers.oracles import assert_round_follows_the_paper
from tests.helpers.strategies import allocations, build, plain, tables


def at_random(seed):
    pick = Random(seed).choice
    return lambda _, options: pick(options)


@given(allocations(partial=True, max_items=8), st.integers(0, 9))
def test_every_round_meets_lemma_1_and_its_claims(start, seed):
    rows, run = start.instance.rows, algorithm1(start, choose=at_random(seed))
    for round_ in run.rounds:
        assert_round_follows_the_paper(rows, round_)
    for before, after in pairwise(run.rounds):
        assert before.unmatched not in before.matching
        assert set(after.touched) == {*before.touched, before.demand}
        kept = {edge for edge in before.graph.edges if edge[1] != ("bundle", before.demand)}
        assert kept <= set(after.graph.edges)  # Claim 2
        assert after.graph.has_edge(("agent", before.unmatched), ("bundle", before.demand))
    assert oracles.efx(*plain(run.result))
    assert len(run.result.donated) == len(start.donated) + len(run.rounds) - 1


@given(tables(max_items=5), st.integers(0, 99))
def test_theorem_2_from_any_optimum_under_any_choices(rows, seed):
    start = Random(seed).choice(oracles.optima(rows))
    run = algorithm1(build(rows, start), choose=at_random(seed))
    _, result = plain(run.result)
    before, after = oracles.utilities(rows, start), oracles.utilities(rows, result)
    assert oracles.efx(rows, result)
    assert all(set(y) <= set(x) for x, y in zip(start, result, strict=True))
    assert all(2 * y >= x for x, y in zip(before, after, strict=True))  # Lemma 2
    assert 2 ** (len(rows) - 1) * run.result.nash_product >= run.start.nash_product
    assert oracles.pareto_optimal(rows, result, [g for bundle in result for g in bundle])
    assert "Theorem 2" in run.guarantee and theory.improvement(run) is None


@pytest.mark.parametrize("n", [2, 3, 4])
def test_theorem_1_and_that_algorithm_1_meets_it(n):
    eps = Fraction(1, 100)
    instance = examples.lower_bound(n, eps)
    rows, items = instance.rows, range(2 * n - 1)
    best = max_nash_welfare(instance)
    assert best.nash_product == (2 - eps) ** (n - 1) * (1 - eps)
    assert algorithm1(best).result.nash_product == 1 - eps
    if n < 4:
        fair = [b for b in oracles.allocations(n, items, partial=True) if oracles.efx(rows, b)]
        assert max(max(oracles.utilities(rows, b)) for b in fair) == 1


def test_the_inheritance():
    bundles = {"Alice": "ring", "Bob": ["car", "painting"], "Carol": "necklace"}
    run = algorithm1(Allocation(examples.inheritance(), bundles))
    first = run.rounds[0]
    assert (first.unmatched, first.demand, first.donated) == ("Alice", "Bob", "painting")
    assert "10 of the original 19" in first.sentence
    assert (len(run.rounds), run.result.nash_product) == (2, 810)


def test_a_start_that_is_not_optimal_gets_no_guarantee():
    run = algorithm1(Allocation(examples.inheritance(), {"Alice": "car", "Bob": "ring"}))
    assert run.guarantee is None
    assert "no guarantee" in run._repr_html_()


def test_the_weights_add_up():
    rows = [[1, 1, 60, 120, 1], [3, 3, 30, 90, 3]]
    for start in oracles.allocations(2, range(5)):
        for round_ in algorithm1(build(rows, start)).rounds:
            assert_round_follows_the_paper(rows, round_)


@pytest.mark.parametrize("small", [0, 8], ids=["scipy", "networkx"])
def test_both_solvers_find_exactly_the_best_matchings(small, monkeypatch):
    monkeypatch.setattr(matching, "SMALL", small)
    draw = Random(0)
    for _ in range(150):
        n = draw.randint(1, 5)
        graph = np.array([[draw.random() < 0.45 for _ in range(n)] for _ in range(n)])
        every = oracles.matchings(set(zip(*graph.nonzero(), strict=True)), n)
        touched = frozenset(int(j) for _, j in draw.choice(every) if draw.random() < 0.7)
        best = max(oracles.matching_score(m, touched) for m in every)
        right = {
            tuple(dict(m).get(i) for i in range(n))
            for m in every
            if oracles.matching_score(m, touched) == best
        }
        offered = matching.BestMatchings(graph, touched)
        found = list(offered)
        assert [offered[k] for k in range(len(offered))] == found
        if n < 5:
            assert {
                m for m in product([None, *range(-1, n + 1)], repeat=n) if m in offered
            } == right
        assert set(found) == right and len(found) == len(right)
        if small:
            assert found[0] == min(right, key=lambda m: [n if j is None else j for j in m])


def test_lemma_2_turns_a_fallen_bundle_into_a_better_allocation():
    band, seen = examples.band(), set()
    for seed in range(300):
        start = examples.random_allocation(band, seed)
        if found := theory.improvement(algorithm1(start)):
            assert found.better.nash_product > start.nash_product and not found.better.donated
            seen.add((found.cycle, len(found.path)))
    assert seen >= {(False, 2), (False, 3), (False, 4), (True, 2)}


def answering(asked, answer):
    return lambda kind, options: answer if kind == asked else options[0]


@pytest.mark.parametrize(
    ("kind", "answer"),
    [
        *(("matching", m) for m in [(0, 1, 2, 3), (None,) * 4, (0, 1), 0, None, "abcd", {}]),
        *product(["agent", "bundle", "item"], [-1, 99, None, "Alice", 0.5, [0]]),
    ],
)
def test_an_answer_that_was_not_offered_is_refused(kind, answer):
    with pytest.raises(ValueError, match=f"for the {kind}"):
        algorithm1(max_nash_welfare(examples.band()), choose=answering(kind, answer))


@pytest.mark.parametrize(
    "pick",
    [
        lambda kind, options: next(options) if kind == "matching" else options.pop(0),
        lambda kind, options: list(options[0]) if kind == "matching" else np.int64(options[0]),
        lambda kind, options: next(iter(options)) if options else None,
    ],
)
def test_the_options_may_be_used_up_and_the_answer_be_of_another_type(pick):
    start = max_nash_welfare(examples.band())
    assert algorithm1(start, choose=pick) == algorithm1(start)


def test_checking_an_answer_lists_no_matchings(monkeypatch):
    monkeypatch.delattr(matching, "product")
    start = examples.random_allocation(examples.random_instance(30, 90, 0), 0)
    assert algorithm1(start, choose=lambda _, options: options[0]) == algorithm1(start)
