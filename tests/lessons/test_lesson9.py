"""Lesson 9: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction
from functools import cache
from itertools import combinations

import pytest

from fairnb import Allocation, Instance, figures
from tests.helpers import oracles
from tests.helpers.lessons import (
    as_dicts,
    as_sets,
    lesson,
    optima,
    seeded_tables,
)
from tests.helpers.prose import assert_every_number_has_a_source, assert_says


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
    assert f"{1.49**-0.75:.2f}" in told and f"{1 / 1.49:.2f}" in told
    with pytest.raises(ValueError, match="setting"):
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


def test_the_enumeration_misses_nothing_and_judges_rightly():
    nine = lesson("09")
    for rows in seeded_tables(10, lowest=0):
        agents, items = range(len(rows)), range(len(rows[0]))
        listed = list(oracles.allocations(len(rows), items))
        assert list(nine.complete_allocations(agents, items)) == list(map(as_sets, listed))
        outcomes = {tuple(oracles.utilities(rows, x)) for x in listed}
        for x in listed[::5]:
            assert nine.is_efx(as_dicts(rows), as_sets(x)) == oracles.efx(rows, x)
            u = nine.utilities(as_dicts(rows), as_sets(x))
            assert nine.beaten(u, outcomes) != oracles.pareto_optimal(rows, x, items)


def test_the_numbers_in_the_prose():
    nine = lesson("09")
    alice, held = nine.optimum.instance.rows[0], nine.optimum.held
    own, bar = oracles.worth(alice, held[0]), oracles.robust_value(alice, held[2])
    keepsake, golden = 1 - Fraction("0.51"), (5**0.5 - 1) / 2
    band = nine.results["the band"]
    first, chain = (min(a for a in band if len(band[a].donated) > k) for k in (0, 1))
    dial = [first - Fraction(1, 10), own, bar, own / bar, first, chain]
    dial += [keepsake, keepsake, 0.5, 1 + keepsake, 1 / (1 + keepsake), 1 / 1.5]
    cut = nine.cut_and_choose(nine.duo, "Alice", "Bob")
    assert_says(
        "09", "cut-proof", *(oracles.worth(nine.duo["Alice"], cut[i]) for i in ("Bob", "Alice"))
    )
    assert_says("09", "dial-story", own, bar)
    assert_says("09", "dial-answer", *dial)
    his = [6, 3, 2, 2]
    piles = nine.deal(dict(enumerate([8, 5, 4, 2])), "ab").values()
    assert_every_number_has_a_source(
        "09",
        {
            "dial-proof": [keepsake],
            "widget-story": [min(band)],
            "dial-answer": dial,
            "enumerate-story": [len(nine.clash.agents) ** len(nine.clash.items)],
            "map": [golden],  # Amanatidis, Markakis and Ntokos's bound
            "cut-or-choose-solution": [oracles.worth(his, pile) for pile in piles],
            "set-the-dial-question": [80],
            "set-the-dial-hint": [0.8],
            "set-the-dial-solution": [1 / 0.8],
        },
    )
