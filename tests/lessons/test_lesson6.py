"""Lesson 6: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from itertools import pairwise
from math import prod
from random import Random
from statistics import median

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
from tests.helpers.lessons import lesson
from tests.helpers.prose import assert_every_number_has_a_source, assert_says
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


def test_the_numbers_in_the_prose():
    page, delta = lesson("06"), Fraction(1, 9)
    band, poor, (first, second) = page.band, page.poor.utilities, page.run.restarts
    falls = [Fraction(499, 10), 49, 45, 40]
    floors = [100, 49, 49, 51, 2, 0.51, 1.02]
    floors += [v for left in falls for v in (left, 100 - left, 2 * (100 - left) - 100)]
    floors += [0.2, 100 * (1 - Fraction(1, 5)) / 2]
    assert_says("06", "lesson06-02", *floors)
    floor = (1 - delta) / 2
    assert_says("06", "first-pass-story", 1, 9, floor.numerator, floor.denominator)
    shift = [band.value("Dave", ["piano", "gong"]), poor["Dave"]]
    shift += [v for i in ("Bob", "Carol", "Dave") for v in (poor[i], first.utilities[i])]
    assert_says("06", "write-restarts-question", *shift)
    again = [5, band.value("Alice", "van"), first.utilities["Alice"], first.utilities["Dave"]]
    again += [second.utilities["Dave"], second.utilities["Alice"]]
    assert_says("06", "restart-answer", *again)
    promise = 1.45, 2 * 1.45, 1 / 2.9
    sizes = len(page.instances), len(page.instances[0].agents), len(page.instances[0].items)
    assert_says("06", "three-starts", *promise, *sizes)
    worst = min(page.groups["the market, then Algorithm 2"])
    assert_says("06", "practice-answer", worst, promise[2])
    worked_out = {
        "lesson06-02": floors,
        "market-story": promise[:1],
        "first-pass-story": [floor.numerator],
        "write-restarts-question": shift,
        "restart-answer": again,
        "three-starts": [*promise, *sizes],
        "practice-answer": [worst, promise[2]],
    }
    assert_every_number_has_a_source("06", worked_out)


def test_the_bands_two_restarts_go_as_the_prose_says():
    page = lesson("06")
    second, fifth = (round_ for round_ in page.run.rounds if round_.improved)
    assert page.run.delta == Fraction(1, 9)
    assert (second, fifth) == (page.run.rounds[1], page.run.rounds[4])
    assert page.walk(second.matching, "Bob") == ["Bob", "Carol", "Alice", "Dave"]
    assert (second.swaps, second.path) == ((("Dave", "Alice"),), ("Bob", "Carol"))
    assert (second.demand, second.donated) == ("Dave", "amp")
    assert (page.ending, Allocation(page.band, page.bundles)) == ("restart", second.improved)
    assert (fifth.path, fifth.demand) == (("Dave",), "Alice")
    assert page.run.result == fifth.improved and not page.run.result.donated


def test_the_printed_solutions_agree_with_the_package_on_the_pages_deals():
    page = lesson("06")
    assert page.donate_or_restart.__code__.co_filename == "<cell>" == page.walk.__code__.co_filename
    assert page.one_pass.__code__.co_filename == "<cell>"
    assert page.agreed == 100 and page.restarts > 0


def test_the_experiment_reads_as_the_prose_says():
    groups = lesson("06").groups

    def changes(start):
        pairs = zip(groups[start], groups[f"{start}, then Algorithm 2"], strict=True)
        return [after / before for before, after in pairs]

    assert median(changes("random deal")) > 1
    for start in "round robin", "the market":
        assert median(changes(start)) > 0.98 and min(changes(start)) < 0.93
    assert 0.9 < median(groups["round robin"]) < min(groups["the market"])


def test_algorithm_2_loses_parts_of_theorem_2():
    deals = (examples.random_allocation(examples.random_instance(4, 9, k), k) for k in range(20))
    assert any(
        2 * run.result.utilities[agent] < first
        for run in map(algorithm2, deals)
        for agent, first in run.start.utilities.items()
    )
    rows, bundles = plain(algorithm2(build([[1, 4, 4, 7], [6, 1, 3, 1]], [[0, 1], [2, 3]])).result)
    assert bundles == [[2, 3], [0, 1]]
    assert not oracles.pareto_optimal(rows, bundles, range(4))


@pytest.mark.parametrize("k", [2, 3, 100, 10**9])
def test_a_family_on_which_round_robin_has_no_constant_rho(k):
    rows = [[k, k - 1], [k, 1]]
    assert product(*plain(round_robin(Instance(rows)))) == k
    assert oracles.best_rank(rows) == (2, (k - 1) * k)


def test_the_market_raises_a_price_until_an_item_can_move():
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
