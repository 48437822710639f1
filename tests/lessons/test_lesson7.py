"""Lesson 7: the code on the page and the claims of the prose, against brute force."""

import re
from fractions import Fraction
from math import prod

import pytest

from fairnb import (
    Allocation,
    algorithm1,
    complete_ef1,
    examples,
    figures,
    little_charity,
    max_nash_welfare,
    theory,
)
from fairnb.exercises import check
from fairnb.exercises.adopt import MODELS
from tests.helpers import oracles
from tests.helpers.lessons import lesson
from tests.helpers.prose import assert_every_number_has_a_source, assert_says
from tests.helpers.strategies import build, plain

LAMP, DESK, SOFA, BED, RUG, KETTLE, FAN = range(7)
FLAT = [[4, 2, 9, 1, 2, 1, 1], [1, 2, 7, 9, 3, 3, 1], [1, 6, 5, 7, 2, 2, 2]]
WITHOUT_G7 = [[1, 2, 3], [0, 4], [5]]


def safe_gifts(rows, bundles, pool):
    return [
        (i, g)
        for i in range(len(rows))
        for g in pool
        if oracles.efx(rows, [*bundles[:i], [*bundles[i], g], *bundles[i + 1 :]])
    ]


def envy_the_pool(bundles, pool):
    pairs = enumerate(zip(FLAT, bundles, strict=True))
    return [i for i, (row, own) in pairs if oracles.worth(row, pool) > oracles.worth(row, own)]


def test_the_desk_breaks_efx_and_closes_a_cycle_of_three():
    bundles = [[LAMP, KETTLE, FAN], [SOFA], [BED]]
    gift, rotation, _ = theory.completion_steps(build(FLAT, bundles))
    first, second, third = gift.allocation.held
    assert oracles.efx(FLAT, bundles) and DESK in first
    assert oracles.worth(FLAT[2], set(first) - {LAMP}) > FLAT[2][BED]
    assert rotation.allocation.held == (second, third, first)


def test_only_a_trade_helps_poor_bob():
    bundles, pool = [[SOFA], [LAMP, DESK], [BED]], [RUG, KETTLE, FAN]
    assert not safe_gifts(FLAT, bundles, pool) and envy_the_pool(bundles, pool) == [1]
    step = next(theory.charity_steps(build(FLAT, bundles)))
    assert (step.rule, step.allocation.held[1]) == ("trade", (RUG, KETTLE))


def test_only_a_chain_helps_when_nobody_envies_the_pool():
    bundles, pool = [[LAMP, DESK], [SOFA], [BED]], [RUG, KETTLE, FAN]
    assert not safe_gifts(FLAT, bundles, pool) and not envy_the_pool(bundles, pool)
    step = next(theory.charity_steps(build(FLAT, bundles)))
    assert (step.rule, step.allocation.held) == ("chain", ((SOFA,), (BED,), (DESK, RUG)))


def test_the_scales_name_each_objector():
    partial = Allocation.by_position(examples.counterexample(0.1), WITHOUT_G7)
    drawn = figures.objections(partial, "g7").sharp()
    for objector, item in (("Bob", "g2"), ("Carol", "g1"), ("Alice", "g7")):
        assert re.search(f">[^<]*{objector} objects[^<]*{item}<", drawn)
    roomy = build([[1, 1, 1], [1, 1, 1]], [[0], [1]])
    assert figures.objections(roomy, 2).alt.count("nobody objects") == 2
    with pytest.raises(ValueError, match=r"donated.*g1"):
        figures.objections(partial, "g1")


@pytest.mark.parametrize("name", ["write-unenvied", "write-minimal"])
def test_the_model_answers_are_right(name):
    assert check(name, MODELS[name])


def product(rows, bundles):
    return prod(oracles.utilities(rows, bundles))


@pytest.mark.parametrize("n", [2, 3, 5])
def test_theorem_1_does_not_bind_an_ef1_completion(n):
    optimum = max_nash_welfare(examples.lower_bound(n, Fraction(1, 10)))
    trimmed = algorithm1(optimum).result
    rows, best = plain(optimum)
    assert oracles.ef1(rows, best) and not optimum.donated
    assert all(set(part) <= set(whole) for part, whole in zip(trimmed.held, best, strict=True))
    for finish in (little_charity, complete_ef1):
        _, bundles = plain(finish(trimmed))
        assert max(map(len, bundles)) == n
        assert product(rows, bundles) < 1 < product(rows, best)


def test_the_stubborn_clock_need_not_be_donated():
    estate = examples.stubborn_clock()
    stuck = little_charity(algorithm1(max_nash_welfare(estate)).result)
    better = Allocation(
        estate, {"Alice": ["piano", "rug"], "Bob": ["desk", "clock"], "Carol": ["lamp", "vase"]}
    )
    assert (stuck.donated, better.donated) == (("clock",), ())
    assert oracles.efx(*plain(better)) and round(better.nash_welfare, 2) == 18.64
    assert all(better.utilities[i] >= stuck.utilities[i] for i in estate.agents)


def test_the_counterexample_is_one_and_the_prose_gives_its_numbers():
    page = lesson("07")
    rows, partial, radio = page.tricky.rows, page.no_radio.held, 6
    assert all(0 < v < 100 for row in rows for v in row)
    assert oracles.efx(rows, partial) and not safe_gifts(rows, partial, [radio])
    everything = list(oracles.allocations(3, range(7)))
    fair = [x for x in everything if oracles.efx(rows, x)]
    best = max(fair, key=lambda x: product(rows, x))
    assert 0.99 * product(rows, partial) < product(rows, best) < product(rows, partial)
    assert len(page.fair) == len(fair) and page.fair[0].nash_product == product(rows, best)
    own = oracles.utilities(rows, partial)
    envy = [
        (i, j) for i in range(3) for j in range(3) if oracles.worth(rows[i], partial[j]) > own[i]
    ]
    assert envy == [(0, 2)]
    objections = []
    for taker, objector in (0, 1), (1, 2), (2, 0):
        objections += oracles.robust_value(rows[objector], [*partial[taker], radio]), own[objector]
    said = {
        "lesson07-20": [*own, prod(own), oracles.worth(rows[2], partial[1]), own[2]],
        "lesson07-24": [*objections, len(rows), len(rows[0]), len(everything), prod(own)],
        "lesson07-28": [*oracles.utilities(rows, best), product(rows, best)],
        "giving-back-answer": list(welfares_after_giving_back()),
    }
    for cell, values in said.items():
        assert_says("07", cell, *values)
    assert_every_number_has_a_source("07", said)


def welfares_after_giving_back():
    clock = algorithm1(max_nash_welfare(examples.stubborn_clock())).result
    by_hand = Allocation.by_position(clock.instance, [[0, 2], [3, 4], [1, 5]])
    optimum = max_nash_welfare(examples.band())
    band = algorithm1(optimum).result
    back = little_charity(band)
    assert not back.donated and oracles.efx(*plain(back))
    for x in clock, complete_ef1(clock), by_hand, band, back, optimum:
        yield product(*plain(x)) ** (1 / len(x.held))


def test_the_prose_gives_the_flatmates_values():
    _, bob, carol = FLAT
    assert list(map(list, lesson("07").flat.rows)) == FLAT
    assert_says("07", "lesson07-07", bob[LAMP] + bob[DESK], bob[RUG] + bob[KETTLE] + bob[FAN])
    assert_says("07", "lesson07-08", bob[RUG], carol[DESK] + carol[RUG], carol[BED])


def older_efx(rows, bundles):
    return all(
        oracles.worth(row, own) >= oracles.worth(row, other) - row[g]
        for row, own in zip(rows, bundles, strict=True)
        for other in bundles
        for g in other
        if row[g]
    )


@pytest.mark.parametrize(
    ("zero", "efx", "wins"),
    [(0, oracles.efx, True), (0, older_efx, False), (1, oracles.efx, True), (1, older_efx, True)],
)
def test_the_packages_counterexample_under_both_definitions_with_and_without_zeros(zero, efx, wins):
    exact = examples.counterexample(Fraction(1, 10)).rows
    assert all(v * 10**7 % 1 == 0 for row in exact for v in row)
    rows = [[int(v * 10**7) or zero for v in row] for row in exact]
    partial = [[1, 2, 3], [0, 4], [5]]
    best = max(product(rows, b) for b in oracles.allocations(3, range(7)) if efx(rows, b))
    assert efx(rows, partial) and (product(rows, partial) > best) is wins
