"""Lesson 5b: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from itertools import accumulate, count, pairwise
from math import isclose, log, prod
from random import Random

import pytest
import sympy

from fairnb import theory
from tests.helpers.lessons import lesson
from tests.helpers.prose import assert_every_number_has_a_source, assert_says

EPS = Fraction(1, 100)


def failing(lines):
    return [k for k, holds in enumerate(lines.values()) if holds is False]


def test_the_numbers_in_the_prose():
    page = lesson("05b")
    folio, rest = (page.shelves.utilities[agent] for agent in ("Alice", "Bob"))
    assert page.books.value("Alice", page.shelves.bundles["Bob"]) == rest
    assert_says("05b", "lesson05b-06", folio, rest, folio, rest)
    coarsest = next(step for step in count(2) if failing(page.ramp(0, 80, step + 1)))
    assert_says("05b", "break-answer", 40, 40, 50, coarsest)
    assert_says("05b", "break-story", len(range(41)), EPS, 0, 100 * 8 * Fraction(1, 10), 200 * EPS)
    assert_says("05b", "ends-story", EPS, 4 * Fraction(1, 10))
    assert_says("05b", "lemma-5", 8, 8, 8, 2, 2, 2, 2 * EPS)
    assert_says("05b", "lesson05b-22", 1, 8, 1, 8, 2, 1, 8**2, 1, 1 - EPS, 90)
    worked_out = {
        "lesson05b-01": [8],  # Theorem 4
        "lesson05b-04": [8],
        "pass-it-on-question": [0.1, 0.5, 0.2, 0.3],
        "lemma-5": [8, 2 * EPS],
        "lesson05b-10": [8, 8 // 2],
        "lesson05b-06": [rest],
        "ends-story": [EPS, 4 * Fraction(1, 10)],
        "break-answer": [coarsest],
        "lesson05b-22": [8, 8**2, 1 - EPS, 90],
        "how-large-question": [1.1],
        "how-large-hint": [1.1 - 1],
        "how-large-solution": [8 * 10],
        "lesson05b-26": [8, 4, 8**2],
    }
    assert_every_number_has_a_source("05b", worked_out)


@pytest.mark.parametrize("eps", [Fraction(9, 10), Fraction(1, 4), Fraction(1, 10), Fraction(1, 64)])
@pytest.mark.parametrize("case", [1, 2])
def test_the_page_builds_shares_that_prove_the_lemma(eps, case):
    page = lesson("05b")
    for seed in range(3):
        a, grids = theory.lemma_input(eps, case, seed)
        x = page.shares(a, grids, eps)
        assert tuple(x) == theory.sqrt_lemma(a, grids, eps).x and x[0] == x[-1] == 0
        assert all(share in grid for share, grid in zip(x[1:-1], grids, strict=True))
        b = [v - given + taken for v, (given, taken) in zip(a, pairwise(x), strict=True)]
        ratio = prod(1 + v for v in b) / prod(1 + v for v in a)
        assert ratio > 1 and not failing(page.audit(a, x))
        assert isclose(page.gain(a, b), log(ratio))
        tops = (accumulate(sorted(values, reverse=True)) for values in (a, b))
        assert page.leads(a, b) == [p - q for p, q in zip(*tops, strict=True)]


def test_the_table_of_the_ramps_ends_reads_as_the_prose_says():
    page, level = lesson("05b"), Fraction(2, 5)
    a, b, x = page.a, page.b, page.x
    signs = [(new > old) - (new < old) for old, new in zip(a, b, strict=True)]
    assert signs == [1] * 3 + [0] * (len(a) - 6) + [-1] * 3
    assert all(level - 2 * EPS < v <= level for v in b[:2]) and b[2] < level <= min(b[-3:])
    assert x[2] < x[3] == 1
    assert sympy.exp(page.total) == prod(1 + v for v in b) / prod(1 + v for v in a) > 1


def test_each_broken_hypothesis_fails_its_own_lines():
    assert list(map(failing, lesson("05b").results)) == [[], [0, 2, 4], [1, 2, 4], [0, 1, 3, 4]]


@pytest.mark.parametrize("trial", [(0, 0, 2), (80, 0, 2), (0, 80, 100), (0, 500, 2), (90, 90, 1)])
def test_a_wild_trial_gets_a_verdict(trial):
    assert len(lesson("05b").ramp(*trial)) == 6


def test_whole_bundles_prove_the_lemma_when_eps_is_large():
    for eps in Fraction(1, 63), Fraction(1, 2):
        a, _ = theory.lemma_input(eps, 2)
        b = [a[0] + 1, *a[1:-1], a[-1] - 1]
        assert prod(1 + v for v in b) / prod(1 + v for v in a) == 2 * a[-1] / (1 + a[-1]) > 1


@pytest.mark.parametrize("root", [1, Fraction(9, 10), Fraction(1, 3), Fraction(1, 8)])
def test_down_a_ramp_nothing_moves_away_from_the_level_and_b_is_no_reordering(root):
    eps, level, random = root**2, 4 * root, Random(1)

    def climb(top):
        steps = [0]
        while steps[-1] < top:
            steps.append(steps[-1] + eps * Fraction(random.choice([1, 3, 4, 4]), 2))
        return steps

    for _ in range(5):
        a = climb(8 * root)
        lemma = theory.sqrt_lemma(a, [[*climb(1)[:-1], 1] for _ in a[1:]], eps)
        assert lemma and lemma.case == 2 and len(a) >= 2 * (2 // root)
        for old, new in zip(a, lemma.b, strict=True):
            assert old <= new <= level or level <= new <= old
        assert lemma.b[0] > 0 and sorted(lemma.b) != sorted(a)


def test_stretched_markets_lose_one_keepsake_and_only_small_random_ones_donate():
    page = lesson("05b")
    for run in page.stretched[2:]:
        (item,) = run.result.donated
        loss = run.start.nash_welfare / run.result.nash_welfare
        assert "keepsake" in item
        assert isclose(loss - 1, theory.bundle_epsilon(run.start) / 2, rel_tol=0.1)
    assert 0 < len(page.sizes) < len(page.random) / 5 and max(page.sizes) <= 10


@pytest.mark.parametrize("eps", [1, Fraction(1, 2), Fraction(1, 7), EPS, Fraction(1, 333)])
def test_the_bounds_on_the_foots_growth_add_up_as_the_proof_says(eps):
    root = sympy.sqrt(eps)
    bounds = [4 * root - 2 * eps * i for i in range(1, int(2 / root) + 1)]
    product = (2 / root - 1) * (2 * root - eps)
    assert bounds[-1] >= 0 and sum(bounds) > product >= 1
    assert sympy.expand(product - (2 - root) ** 2) == 0
