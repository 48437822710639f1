from collections import Counter
from fractions import Fraction
from itertools import pairwise
from math import log
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairnb import algorithm2, approximate_nash_welfare, examples
from tests.helpers import oracles
from tests.helpers.oracles import assert_round_follows_the_paper
from tests.helpers.strategies import allocations, build, plain, tables


def assert_lemmas_3_and_4(run):
    rows, n, delta = run.start.instance.rows, len(run.start.bundles), run.delta
    starts = [run.start, *run.restarts]
    for old, new in pairwise(starts):
        (served, product), (more, larger) = oracles.rank(*plain(old)), oracles.rank(*plain(new))
        assert more > served or (more == served and larger >= (1 + delta) * product)
        assert new.donated == old.donated
        assert sorted(g for b in new.bundles.values() for g in b) == sorted(
            g for b in old.bundles.values() for g in b
        )
    factor = 2 + 2 * delta / (1 - delta)
    before, after = (oracles.utilities(*plain(a)) for a in (starts[-1], run.result))
    assert oracles.efx(rows, plain(run.result)[1])
    assert all(factor * y >= x for x, y in zip(before, after, strict=True))
    assert factor ** (n - 1) * run.result.nash_product >= run.start.nash_product


@given(allocations(partial=True, max_items=8), st.sampled_from([None, 0.001, 0.2, 0.9]))
def test_lemmas_3_and_4_from_any_start(start, delta):
    run = algorithm2(start, delta)
    assert_lemmas_3_and_4(run)
    for round_ in run.rounds:
        assert_round_follows_the_paper(start.instance.rows, round_)


@given(tables())
def test_theorem_3_from_end_to_end(rows):
    n, (served, best) = len(rows), oracles.best_rank(rows)
    run = algorithm2(approximate_nash_welfare(build(rows, []).instance))
    assert run.delta == Fraction(1, 2 * n + 1)
    assert oracles.rank(*plain(run.result))[0] == served
    if served == n:
        assert Fraction(29, 10) ** n * run.result.nash_product >= best
        assert len(run.restarts) <= n * log(1.45) / log(1 + run.delta)


def test_every_branch_is_reached():
    draw, seen = Random(0), Counter()
    for seed in range(400):
        rows = [[draw.randint(1, 9) ** 2 for _ in range(9)] for _ in range(4)]
        run = algorithm2(examples.random_allocation(build(rows, []).instance, seed))
        assert_lemmas_3_and_4(run)
        for round_ in run.rounds:
            seen["line 17"] += bool(round_.swaps)
            seen[f"restart with k = {len(round_.path)}"] += bool(round_.improved)
    assert all(seen[key] for key in ("line 17", *(f"restart with k = {k}" for k in (1, 2, 3))))


def test_a_path_of_one_agent_loses_no_items():
    run = algorithm2(build([[1, 3, 4], [4, 5, 2]], [[0], [1, 2]]), Fraction(1, 5))
    assert run.rounds[0].path == (0,)
    assert run.restarts[0].bundles == {0: (0, 2), 1: (1,)}


def test_agents_may_end_with_each_others_bundles():
    start = build([[1, 9, 6, 3], [9, 5, 9, 6]], [[0, 2], [1, 3]])
    assert algorithm2(start).rounds[-1].matching == {0: 1, 1: 0}


def test_many_agents():
    instance = examples.random_instance(20, 90, seed=1)
    run = algorithm2(examples.random_allocation(instance, 0))
    assert run.restarts
    assert_lemmas_3_and_4(run)


@pytest.mark.parametrize("delta", [0, 1, -0.5, 2, float("nan"), "0.1"])
def test_a_bad_delta_is_refused(delta):
    with pytest.raises(ValueError, match=r"^delta"):
        algorithm2(build([[1]], [[0]]), delta)
