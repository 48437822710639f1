"""Round robin and the market algorithm, against brute force and the market's own certificate."""

from fractions import Fraction
from math import e, exp
from random import Random

import pytest
from hypothesis import given

from fairnb import Instance
from fairnb.nash.approximation import approximate, approximate_nash_welfare, round_robin
from fairnb.nash.clock import Clock, OutOfTime
from fairnb.nash.fisher_market import BITS, STEPS, Market, exponent, power
from tests.helpers import oracles
from tests.helpers.strategies import plain, tables


class Patience(Clock):
    """Counts steps in place of seconds."""

    def __init__(self, steps):
        self.steps = steps

    def check(self, activity):
        self.steps -= 1
        if self.steps < 0:
            raise OutOfTime


def complete(allocation):
    rows, bundles = plain(allocation)
    assert sorted(g for bundle in bundles for g in bundle) == list(range(len(rows[0])))
    return bundles


def check_ratio(rows):
    served, product = oracles.rank(rows, complete(approximate_nash_welfare(Instance(rows))))
    most, best = oracles.best_rank(rows)
    assert served == most
    assert product * Fraction(145, 100) ** served >= best


@given(tables())
def test_round_robin_is_complete_and_ef1(rows):
    assert oracles.ef1(rows, complete(round_robin(Instance(rows))))


def test_round_robin_takes_turns_and_the_first_of_equals():
    assert complete(round_robin(Instance([[1, 5, 5, 2], [1, 9, 3, 3]]))) == [[1, 3], [0, 2]]


@given(tables())
def test_within_the_ratio_of_brute_force(rows):
    check_ratio(rows)


@pytest.mark.parametrize(
    "rows",
    [
        [[0, 0], [0, 0]],
        [[0, 0, 0], [1, 0, 2]],
        [[1], [2], [3]],
        [[1, 0, 0, 0], [9, 0, 0, 0], [99, 1, 1, 1], [0, 1, 2, 0]],
        [[100, 1, 1], [1, 0, 0]],
        [[10**400, 1, 1], [10**400, 2, 1], [10**400, 1, 3]],
    ],
)
def test_zeros_crowds_and_huge_values(rows):
    check_ratio(rows)


def test_the_powers_are_as_close_as_the_proof_needs():
    for k in [*range(STEPS), *range(STEPS, 3 * STEPS, 37)]:
        true = 2 ** (BITS * STEPS + k)  # the true power, raised to STEPS
        assert power(k) ** STEPS <= true < (power(k) + (power(k) >> 31)) ** STEPS
        assert (exponent(power(k + 1) - 1), exponent(power(k + 1))) == (k, k + 1)
    step = 2 ** (1 / STEPS)
    assert step * exp(step**3 / e) < 1.4489


@pytest.mark.parametrize("spread", [1, 4, 20])
def test_the_market_ends_at_a_certificate_in_few_steps(spread):
    random, moved, raised = Random(spread), 0, 0
    for _ in range(40):
        n = random.randint(2, 8)
        scales = [10 ** random.randint(0, spread) for _ in range(random.randint(n, 4 * n))]
        rows = [
            [
                s * random.randint(1, 50) * (g % n == i or random.random() < 0.5)
                for g, s in enumerate(scales)
            ]
            for i in range(n)
        ]
        market = Market(rows)
        opening = market.owners.tolist(), market.prices.tolist()
        owners, prices = market.settle(Patience(500)), market.prices.tolist()
        moved, raised = moved + (owners != opening[0]), raised + (prices != opening[1])
        costs = [
            [power(p) for p, o in zip(prices, owners, strict=True) if o == i] for i in range(n)
        ]
        least, trimmed = min(map(sum, costs)), max(sum(c) - max(c) for c in costs)
        assert trimmed / least <= 2 ** (3 / STEPS) + 1e-8
        for i, row in enumerate(rows):
            bang = [Fraction(v, power(p)) for v, p in zip(row, prices, strict=True)]
            worst = min(b for b, o in zip(bang, owners, strict=True) if o == i)
            assert max(bang) / worst <= 2 ** (1 / STEPS) + 1e-8
    assert moved and raised


def test_two_poor_agents_do_not_overtake_each_other_in_small_steps():
    big = 10**20
    rows = [[1, 0, big, 0, 1, 1], [0, 1, 0, big, 1, 1], [0, 0, 1, 0, 0, 0], [0, 0, 0, 1, 0, 0]]
    rows = [[*row, 0, 0] for row in rows] + [[0] * 6 + [1, 1]]
    assert all(approximate(Instance(rows), Patience(50)).utilities.values())


def test_it_can_be_abandoned():
    with pytest.raises(OutOfTime):
        approximate(Instance([[100, 1, 1], [1, 0, 0]]), Patience(0))


@pytest.mark.parametrize("function", [round_robin, approximate_nash_welfare])
def test_bare_values_are_refused(function):
    with pytest.raises(TypeError, match="Instance"):
        function([[1, 2]])
