"""Lesson 9: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from functools import cache
from itertools import combinations

import pytest

from fairnb import Allocation, Instance, figures
from tests.helpers import oracles
from tests.helpers.lessons import (
    as_dicts,
    lesson,
    optima,
    seeded_tables,
)


def test_dealing_and_cutting_are_complete_and_efx():
    nine = lesson("09")
    for rows in seeded_tables(150, lowest=0):
        values, items = as_dicts(rows), list(range(len(rows[0])))
        dealt = list(nine.deal(values[0], range(3)).values())
        cut = list(nine.cut_and_choose(values, 0, 1).values())
        assert oracles.efx([rows[0]] * 3, dealt) and oracles.efx(rows[:2], cut)
        assert all(sorted(g for b in bundles for g in b) == items for bundles in (dealt, cut))


@pytest.mark.parametrize("alpha", [Fraction(1, 2), Fraction(3, 4), Fraction(9, 10), 1])
def test_the_dial_keeps_its_promise(alpha):
    donating = 0
    for rows, start in optima(150):
        optimum = Allocation(Instance(rows), dict(enumerate(start)))
        result = lesson("09").relaxed_rule(optimum, alpha)
        for row, whole, left in zip(rows, start, result.held, strict=True):
            own = oracles.worth(row, left)
            assert set(left) <= set(whole) and own * (1 + alpha) >= oracles.worth(row, whole)
            assert all(own >= alpha * oracles.robust_value(row, other) for other in result.held)
        donating += bool(result.donated)
    assert donating


def test_the_dial_and_the_clash_are_as_the_prose_says():
    nine = lesson("09")
    band, gold = ([len(x.donated) for x in by.values()] for by in nine.results.values())
    assert band == [0] * 6 + [1, 1, 4, 5]
    assert gold == [0] * 4 + [3] * 6
    assert (len(nine.fair), nine.efficient) == (168, [])
    assert not nine.is_efx(nine.four, nine.better)


def test_the_dials_picture_gives_the_shares_and_refuses_an_unknown_setting():
    start, results = (
        by["gold and keepsakes"] for by in (lesson("09").starts, lesson("09").results)
    )
    told = figures.dial(start, results, Fraction(1, 2)).alt
    assert f"kept is {1.49**-0.75:.2f}. The worst hit keeps {1 / 1.49:.2f}" in told
    with pytest.raises(ValueError, match="no setting called"):
        figures.dial(start, results, Fraction(1, 3))


def test_the_hunt_counts_exactly_the_efx_allocations():
    """Deal bundle by bundle, and drop a deal as soon as two of its bundles break EFX."""

    nine = lesson("09")

    @cache
    def seen(i, bundle):
        return oracles.worth(nine.rows[i], bundle), oracles.robust_value(nine.rows[i], bundle)

    def count(dealt, left):
        i, total = len(dealt), 0
        sizes = range(len(left) + 1) if i < 3 else [len(left)]
        for hers in (bundle for size in sizes for bundle in combinations(left, size)):
            if all(
                seen(i, hers)[0] >= seen(i, his)[1] and seen(j, his)[0] >= seen(j, hers)[1]
                for j, his in enumerate(dealt)
            ):
                total += count([*dealt, hers], sorted({*left} - {*hers})) if i < 3 else 1
        return total

    assert count([], range(10)) == nine.count_efx(nine.rows) == nine.counts[-1]
    assert 0 < nine.counts[-1] < nine.counts[0] / 2
