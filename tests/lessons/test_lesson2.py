"""Lesson 2: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from math import log2, prod

import pytest

from fairnb import examples
from tests.helpers import oracles
from tests.helpers.lessons import lesson
from tests.helpers.prose import assert_every_number_has_a_source, assert_says


class TestLesson2:
    @pytest.mark.parametrize("eps", [Fraction(k, 300) for k in (1, 100, 199, 200, 201, 299)])
    def test_sympy_finds_where_the_paired_allocation_is_the_optimum(self, eps):
        page, rows = lesson("02"), examples.lower_bound(3, eps).rows
        paired = [[0, 2], [1, 3], [4]]
        assert page.polynomial(page.paired).subs(page.eps, eps) == oracles.rank(rows, paired)[1]
        optimal = paired in oracles.optima(rows)
        assert (eps in page.optimal_for) == optimal == (eps <= Fraction(2, 3))

    def test_just_beyond_that_carol_gets_another_keepsake(self):
        optima = oracles.optima(examples.lower_bound(3, Fraction(67, 100)).rows)
        assert [[0, 2], [1], [3, 4]] in optima

    @pytest.mark.parametrize("n", [2, 3])
    def test_the_loss_factor_lies_between_theorem_1_and_its_limit(self, n):
        limit = 2 ** (1 - 1 / n)
        assert limit - 0.02 < loss(examples.lower_bound(n, 0.01).rows) < limit


def loss(rows):
    return (oracles.best_rank(rows)[1] / oracles.best_efx_merit(rows)[1]) ** (1 / len(rows))


def test_a_trap_needs_each_keepsake_and_not_both_to_be_under_the_coin():
    assert loss([[1000, 999, 2], [1000, 2, 999]]) > 1.4


def test_the_numbers_in_the_prose():
    estate, trap = examples.inheritance().rows, [[1000, 998, 1], [1000, 1, 998]]
    products = oracles.best_rank(estate)[1], oracles.best_efx_merit(estate)[1]
    welfares = [product ** (1 / 3) for product in products]
    percent = round(100 - 100 / loss(estate))
    two, three, small = 2 ** (1 / 2), 2 ** (2 / 3), 0.001
    eight = ((2 - small) ** 7 * (1 - small) / (1 - small + 7 * small / 16)) ** (1 / 8)
    optimum = oracles.utilities(trap, oracles.optima(trap)[0])
    fair = oracles.utilities(trap, [[0], [1, 2]])
    assert prod(fair) == oracles.best_efx_merit(trap)[1]
    assert_says("02", "lesson02-01", *products, *welfares, percent, loss(estate), percent)
    assert_says("02", "costly-instance-solution", *sorted(optimum)[::-1], *fair, loss(trap))
    edge = lesson("02").optimal_for.sup
    assert_says("02", "range-answer", edge.p, edge.q)
    assert_every_number_has_a_source(
        "02",
        {
            "lesson02-01": [*products, *welfares, percent, loss(estate)],
            "lesson02-08": [3],  # a step of the proof
            "lesson02-10": [three, round(100 / three), small],
            "price-answer": [loss(examples.lower_bound(3, small).rows), small, eight],
            "lesson02-12": [5, len(list(oracles.allocations(3, range(5))))],
            "lesson02-16": [3 + 1, 5],
            "how-many-agents-question": [two, three, 1.9],
            "how-many-agents-hint": [1.9],
            "how-many-agents-solution": [1.9, log2(1.9), 1 - log2(1.9), 1 / (1 - log2(1.9))],
            "costly-instance-question": [1.4, 5, 3, 6],  # the target, and the form of an answer
            "costly-instance-hint": [two],
            "costly-instance-solution": [*optimum, *fair, loss(trap)],
        },
    )
