"""Lesson 5b: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from random import Random

import pytest

from fairnb import (
    algorithm1,
    examples,
    max_nash_welfare,
    theory,
)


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


@pytest.mark.parametrize(("size", "dots", "moving"), [(100, 52, 3), (200, 74, 4)])
def test_how_many_dots_move_on_the_ramp(size, dots, moving):
    eps = Fraction(1, size)
    lemma = theory.sqrt_lemma(*theory.lemma_input(eps, 2), eps)
    signs = [(new > old) - (new < old) for old, new in zip(lemma.a, lemma.b, strict=True)]
    assert signs == [1] * moving + [0] * (dots - 2 * moving) + [-1] * moving


def test_eight_small_random_markets_donate():
    sizes = [m for m in (4, 6, 10, 20, 40, 80) for _ in range(10)]
    markets = (examples.random_instance(2, m, k % 10, shared=0.9) for k, m in enumerate(sizes))
    donating = [x for x in markets if algorithm1(max_nash_welfare(x)).result.donated]
    assert len(donating) == 8 and all(len(x.items) <= 10 for x in donating)
