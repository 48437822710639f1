from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import combinations, pairwise
from math import prod

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fairnb import Allocation, algorithm1, examples, max_nash_welfare, theory
from tests.helpers import oracles
from tests.helpers.strategies import allocations, build, plain, tables

EPS = Fraction(1, 100)


def majorizes(a, b):
    """By Hardy, Littlewood and Pólya's test with hinge functions, which needs no sorting."""
    hinges = (sum(max(x - t, 0) for x in a) >= sum(max(y - t, 0) for y in b) for t in (*a, *b))
    return sum(a) == sum(b) and all(hinges)


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=5))
def test_majorization_and_karamata(pairs):
    a, b = map(list, zip(*pairs, strict=True))
    a, b = [*a, max(sum(b) - sum(a), 0)], [*b, max(sum(a) - sum(b), 0)]
    assert theory.majorizes(a, b) is majorizes(a, b)
    assert theory.partial_sums(a) == [max(map(sum, combinations(a, s + 1))) for s in range(len(a))]
    assert bool(theory.karamata(a, b)) is (majorizes(a, b) and sorted(a) != sorted(b))


@pytest.mark.parametrize(
    ("a", "b", "broken"),
    [
        ([8, 3, 3], [7, 7, 0], "a majorizes b"),
        ([3, 1], [2, 1], "a and b have the same total"),
        ([3, 1], [4], "a and b are equally long"),
        ([3, -1], [1, 1], "every entry exceeds −1"),
        ([3, 1], [1, 3], "b is no mere reordering of a"),
    ],
)
def test_karamata_names_the_broken_hypothesis(a, b, broken):
    assert theory.karamata(a, b).broken == broken


def test_the_gain_is_right_to_50_digits_where_floats_see_none():
    tiny = Fraction(1, 10**15)
    with localcontext(prec=120):
        right = -(1 - Decimal(10) ** -30 / 4).ln()
        found = Decimal(theory.karamata([1 + tiny, 1 - tiny], [1, 1]).lines[-1][2])
        assert abs(found / right - 1) < Decimal(10) ** -48


@pytest.mark.parametrize("eps", [Fraction(9, 10), Fraction(1, 7), Fraction(1, 64), EPS])
@pytest.mark.parametrize("case", [1, 2])
def test_lemma_5_in_both_cases(eps, case):
    for seed in range(6):
        a, grids = theory.lemma_input(eps, case, seed)
        lemma = theory.sqrt_lemma(a, grids, eps)
        assert lemma and lemma.case == case
        assert lemma.x[0] == lemma.x[-1] == 0
        assert all(x in grid for x, grid in zip(lemma.x[1:-1], grids, strict=True))
        b = [v - x + y for v, (x, y) in zip(a, pairwise(lemma.x), strict=True)]
        assert list(lemma.b) == b and majorizes(a, b)
        assert prod(1 + v for v in b) > prod(1 + v for v in a)


def test_lemma_5_on_the_shortest_ramp():
    a = [2 * EPS * i for i in range(41)]
    grids = [[2 * EPS * j for j in range(51)]] * 40
    lemma = theory.sqrt_lemma(a, grids, EPS)
    assert lemma.case == 2 and lemma and majorizes(a, lemma.b)


def test_lemma_5_names_the_broken_hypothesis():
    a, grids = theory.lemma_input(EPS, 2)
    broken = {
        "a₁ = 0": ([EPS, *a[1:]], grids),
        "0 ≤ aᵢ ≤ 8√ε for i ≤ k": ([0, 1, *a[2:]], grids),
        "aₖ₊₁ ≥ 8√ε": (a[:-1], grids[:-1]),
        "each grid runs from 0 to 1 in steps of at most 2ε": (a, [[0, 1], *grids[1:]]),
        "there are k ≥ 1 steps, and a grid for each": (a, grids[1:]),
    }
    for hypothesis, given_ in broken.items():
        assert theory.sqrt_lemma(*given_, EPS).broken == hypothesis
    assert {theory.sqrt_lemma(a, grids, eps).broken for eps in (-1, 0, 2)} == {"0 < ε ≤ 1"}


@given(st.lists(st.lists(st.integers(2, 5), min_size=7, max_size=7), min_size=1, max_size=2))
def test_claim_1_links_the_two_definitions(rows):
    n, start = len(rows), build(rows, oracles.optima(rows)[0])
    eps = theory.market_epsilon(start.instance)
    assert all(n * v <= eps * sum(row) for row in rows for v in row)
    assert any(n * v == eps * sum(row) for row in rows for v in row)
    assert theory.bundle_epsilon(start) <= eps / (1 - Fraction(n - 1, n) * eps)


@given(allocations(max_agents=2, max_items=7))
def test_claim_7_the_gain_covers_the_loss(allocation):
    rows, bundles = plain(allocation)
    assume(len(rows) == 2 and allocation.nash_product)
    if oracles.worth(rows[0], bundles[1]) <= oracles.worth(rows[0], bundles[0]):
        with pytest.raises(ValueError, match="needs 0 to envy 1"):
            theory.greedy_moves(allocation, 0, 1)
    else:
        moves = theory.greedy_moves(allocation, 0, 1)
        assert all(move.gain >= move.loss for move in moves) and moves[-1].loss == 1


@given(tables(max_items=5))
def test_claim_8_the_grids_are_fine(rows):
    start = build(rows, oracles.optima(rows)[0])
    eps = theory.bundle_epsilon(start)
    for round_ in algorithm1(start).rounds:
        for row, bundle in zip(rows, round_.bundles.values(), strict=True):
            assert all(row[g] <= 2 * eps * oracles.worth(row, bundle) for g in bundle)


@pytest.mark.parametrize(("n", "k"), [(2, 1), (2, 4), (3, 2), (2, 100), (3, 70)])
def test_theorem_4_on_markets_that_donate(n, k):
    start = max_nash_welfare(examples.stretched_bound(n, k, EPS))
    result, eps = algorithm1(start).result, theory.bundle_epsilon(start)
    assert start.status == "exact" and len(result.donated) == n - 1
    assert start.nash_product / result.nash_product == ((k + 1 - EPS) / k) ** (n - 1)
    for before, after in zip(start.utilities.values(), result.utilities.values(), strict=True):
        assert (Fraction(before) / after - 1) ** 2 <= 64 * eps


def test_the_monotonicity_conjecture_is_false():
    rows = examples.counterexample(Fraction(1, 1000)).rows
    whole = [[int(v * 10**18) for v in row] for row in rows]
    partial = [[1, 2, 3], [0, 4], [5]]
    complete = [b for b in oracles.allocations(3, range(7)) if oracles.efx(whole, b)]
    assert oracles.efx(whole, partial) and complete
    assert oracles.rank(whole, partial) > max(oracles.rank(whole, b) for b in complete)


def test_a_shift_follows_the_walk_that_it_is_given():
    start = Allocation.by_position(examples.band(), [[0, 7], [1, 6], [3, 4], [2, 5, 8]])
    run = algorithm1(start)
    # Dave's bundle is claimed by Bob, whose own is whole. The matching's walk goes further.
    found = theory.improvement(run, ["Dave", "Bob"])
    assert (found.path, found.cycle, found.claimed) == (("Bob", "Dave"), False, True)
    assert plain(found.better)[1] == [[0, 7], [1, 2, 6], [3, 4], [5, 8]]
    assert len(theory.improvement(run).path) == 4 and not theory.improvement(run).claimed
    for walk in ["Bob", "Alice"], ["Dave"], ["Dave", "Alice"], ["Dave", "Bob", "Dave", "Bob"]:
        with pytest.raises(ValueError, match="'Dave'"):
            theory.improvement(run, walk)
