"""Lesson 5a: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from itertools import accumulate, combinations, product
from math import log1p, prod

import sympy
from pytest import approx

from tests.helpers.lessons import code, lesson, run
from tests.helpers.prose import assert_every_number_has_a_source, assert_says

COINS = [9, 5, 4, 2, 0]


def score(coins):
    return sum(map(log1p, coins))


def factors(coins):
    return [1 + v for v in coins]


def test_the_numbers_in_the_prose():
    best = max(score(b) for b in product(range(9), repeat=5) if sum(b) == sum(COINS))
    assert best == score([4] * 5) and score([9, 4, 5, 2, 0]) == approx(score(COINS))
    scores = score(COINS), 9, 0, score([8, 5, 4, 2, 1]), 5, 2, score([9, 4, 4, 3, 0]), 5, 5, best, 4
    assert_says("05a", "robin-hood-answer", *scores)
    sums = [*accumulate([6, 2, 2]), *accumulate([5, 5, 0])]
    assert_says("05a", "which-majorizes-solution", *sums)
    before, after = factors([4, 4, 1]), factors([5, 2, 2])
    products = *before, prod(before), *after, prod(after)
    assert_says("05a", "no-converse-solution", *products)
    assert_says("05a", "lesson05a-02", *COINS)
    assert_says("05a", "which-majorizes-question", 2, 6, 2, 5, 0, 5)
    assert_says("05a", "no-converse-question", 4, 4, 1)
    worked_out = {
        "lesson05a-02": COINS,
        "robin-hood-answer": scores,
        "lesson05a-16": [3],  # the third step of the proof
        "which-majorizes-solution": sums,
        "no-converse-question": [4],
        "no-converse-solution": products,
    }
    assert_every_number_has_a_source("05a", worked_out)


def test_the_pages_partial_sums_and_gain_are_exact():
    page = lesson("05a")
    for a, b in product(product([0, 1, 4], repeat=3), [(1, 2, 2), (5, 0, 0)]):
        assert page.partial_sums(a) == [max(map(sum, combinations(a, s))) for s in (1, 2, 3)]
        assert sympy.exp(page.gain(a, b)) == Fraction(prod(factors(b)), prod(factors(a)))


def test_the_pairs_gain_tie_and_lose_as_the_prose_says():
    assert [(row[2], sympy.sign(row[3])) for row in lesson("05a").rows] == [
        (True, 1),
        (True, 0),
        (False, -1),
    ]


def test_the_table_of_pairs_asks_her_own_function():
    hers = "def majorizes(a, b): return sum(a) == 20 and a[0] == 8"
    page = run(hers if "adopt(" in source else source for source in code("05a"))
    assert [row[2] for row in page.rows] == [False, False, True]


def test_step_2_regroups_rightly():
    a, b, c = (list(sympy.symbols(f"{letter}1:6")) for letter in "abc")
    b[-1] = sum(a) - sum(b[:-1])
    left = sum(c[i] * (b[i] - a[i]) for i in range(5))
    right = sum((c[s] - c[s - 1]) * (sum(a[:s]) - sum(b[:s])) for s in range(1, 5))
    assert sympy.expand(left - right) == 0
