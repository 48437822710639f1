"""Lesson 2: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from math import prod

import pytest

from fairnb import examples
from tests.helpers import oracles
from tests.helpers.lessons import lesson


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
    def test_its_loss_factor_is_that_of_the_instance(self, n):
        rows = examples.lower_bound(n, 0.01).rows
        everything = list(oracles.allocations(n, range(2 * n - 1), partial=True))
        best = max(prod(oracles.utilities(rows, x)) for x in everything)
        fair = max(prod(oracles.utilities(rows, x)) for x in everything if oracles.efx(rows, x))
        *_, promised, loss, limit = lesson("02").measured(n)
        assert loss**n == pytest.approx(best / fair)
        assert promised < loss < limit
