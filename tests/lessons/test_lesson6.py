"""Lesson 6: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from itertools import pairwise, permutations
from math import prod
from random import Random

import pytest

from fairnb import (
    Allocation,
    Instance,
    algorithm2,
    approximate_nash_welfare,
    examples,
    round_robin,
)
from fairnb.nash.clock import Clock
from fairnb.nash.fisher_market import STEPS, Market
from tests.helpers import oracles
from tests.helpers.lessons import (
    as_dicts,
    lesson,
    tables,
)
from tests.helpers.strategies import build, plain


def product(rows, bundles):
    return prod(oracles.utilities(rows, bundles))


def test_a_swap_adds_an_edge_and_keeps_conditions_a_to_c():
    swaps = 0
    for seed in range(300):
        instance = examples.random_instance(4, 9, seed, shared=0.3)
        for round_ in algorithm2(examples.random_allocation(instance, seed + 1)).rounds:
            state = round_.state
            pairs = {(i, j) for i, j in enumerate(state.matching) if j is not None}
            for i, j in state.swaps:
                edges = oracles.feasibility_edges(instance.rows, state.bundles)
                scores = (
                    oracles.matching_score(m, state.touched) for m in oracles.matchings(edges, 4)
                )
                pairs = {(a, b) for a, b in pairs if b != j} | {(i, j)}
                assert pairs <= edges and len({a for a, _ in pairs}) == len(pairs)
                assert oracles.matching_score(pairs, state.touched) == max(scores)
                swaps += 1
    assert swaps >= 5


def test_the_last_start_joins_lemma_3_to_rho():
    restarts = 0
    for seed in range(60):
        instance = examples.random_instance(3, 7, seed)
        run = algorithm2(examples.random_allocation(instance, seed + 1))
        starts = [product(*plain(x)) for x in (run.start, *run.restarts)]
        assert all(7 * new >= 8 * old for old, new in pairwise(starts))
        assert starts[-1] <= 2**3 * product(*plain(run.result))
        restarts += len(run.restarts)
    assert restarts


def test_the_bands_first_restart():
    start = [[0, 4, 6], [8], [2, 7], [1, 3, 5]]
    run = algorithm2(Allocation.by_position(examples.band(), start))
    second = run.rounds[1]
    assert run.delta == Fraction(1, 9)
    assert second.matching == {"Bob": "Carol", "Carol": "Alice", "Alice": "Dave"}
    assert (second.swaps, second.path) == ((("Dave", "Alice"),), ("Bob", "Carol"))
    assert (second.demand, second.donated) == ("Dave", "amp")
    assert oracles.utilities(*plain(second.improved)) == [41, 32, 32, 8]


def test_algorithm_2_loses_two_parts_of_theorem_2():
    rows, bundles = plain(algorithm2(build([[1, 4, 4, 7], [6, 1, 3, 1]], [[0, 1], [2, 3]])).result)
    assert bundles == [[2, 3], [0, 1]]
    assert not oracles.pareto_optimal(rows, bundles, range(4))


def test_round_robin_is_ef1_and_only_a_first_pick_is_ever_to_blame():
    for rows in tables(200, most_agents=4, most_items=9):
        picked = list(lesson("06").picks(as_dicts(rows)).values())
        assert list(map(sorted, picked)) == plain(round_robin(Instance(rows)))[1]
        assert oracles.ef1(rows, picked)
        for i, j in permutations(range(len(rows)), 2):
            with_partners = picked[j] if i < j else picked[j][1:]
            assert len(picked[i]) >= len(with_partners)
            pairs = zip(picked[i], with_partners, strict=False)
            assert all(rows[i][hers] >= rows[i][his] for hers, his in pairs)


def test_dave_envies_carols_picks():
    band = examples.band()
    picked = lesson("06").picks(examples.as_dicts(band))
    assert [band.value("Dave", picked[i]) for i in ("Dave", "Carol")] == [13, 33]


@pytest.mark.parametrize("k", [2, 3, 100, 10**9])
def test_a_family_on_which_round_robin_has_no_constant_rho(k):
    rows = [[k, k - 1], [k, 1]]
    assert product(*plain(round_robin(Instance(rows)))) == k
    assert oracles.best_rank(rows) == (2, (k - 1) * k)


def test_the_package_trades_as_in_the_worked_example():
    def prices():
        return [2 ** (exponent / STEPS) for exponent in market.prices]

    market = Market([[5, 40, 30, 25], [32, 28, 24, 16]])
    assert list(market.owners) == [1, 0, 0, 0]
    assert prices() == pytest.approx([32, 40, 30, 25], rel=0.002)
    assert market.settle(Clock()) == [1, 0, 1, 0]
    assert prices() == pytest.approx([40, 40, 30, 25], rel=0.002)


def test_rounding_can_cost_the_market_pareto_optimality():
    rows, bundles = plain(approximate_nash_welfare(Instance([[2000, 2001], [2001, 2000]])))
    assert not oracles.pareto_optimal(rows, bundles, range(2))


def test_while_the_least_spending_is_0_someone_gets_an_item_every_n_steps():
    class Tally(Clock):
        def check(self, activity):
            empty_handed.append(market.spending.count(0))

    random, rises = Random(0), 0
    for _ in range(150):
        n = random.randint(2, 7)
        scales = [10 ** random.randint(0, 6) for _ in range(n + random.randint(0, 2))]
        rows = [
            [
                s * random.randint(1, 9) * (g % n == i or random.random() < 0.5)
                for g, s in enumerate(scales)
            ]
            for i in range(n)
        ]
        market, empty_handed = Market(rows), []
        market.settle(Tally())
        assert empty_handed == sorted(empty_handed, reverse=True) and empty_handed[-1] == 0
        assert all(empty_handed.count(k) <= n for k in range(1, n))
        rises += sum(before == after > 0 for before, after in pairwise(empty_handed))
    assert rises
