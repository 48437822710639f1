"""Winning donated items back: every step is judged by the brute-force definitions."""

import re
from collections import Counter
from dataclasses import FrozenInstanceError
from random import Random

import pytest
from hypothesis import given

from fairnb import Allocation, Instance
from fairnb.beyond.envy_graph import complete_ef1, completion_steps
from fairnb.beyond.little_charity import charity_steps, little_charity
from tests.helpers import oracles
from tests.helpers.strategies import allocations, build, plain, random_start, stuck_start, trimmed


def follow(start, steps, fair):
    """Check that every step is fair and costs nobody anything, and return the last bundles."""
    rows, before = plain(start)
    for step in steps:
        assert plain(step.before)[1] == before
        after = plain(step.allocation)[1]
        items = [g for bundle in after for g in bundle]
        old, new = oracles.utilities(rows, before), oracles.utilities(rows, after)
        assert len(items) == len(set(items))
        assert fair(rows, after)
        assert all(a <= b for a, b in zip(old, new, strict=True))
        assert len(items) == sum(map(len, before)) + 1 if step.rule == "give" else old != new
        before = after
    return before


def check_charity(start):
    rows, steps = start.instance.rows, list(charity_steps(start))
    bundles = follow(start, steps, oracles.efx)
    pool = set(range(len(rows[0]))).difference(*bundles)
    assert len(pool) < len(rows)
    for i, row in enumerate(rows):
        assert oracles.worth(row, pool) <= oracles.worth(row, bundles[i])
        for g in pool:
            assert not oracles.efx(rows, [*bundles[:i], [*bundles[i], g], *bundles[i + 1 :]])
    assert plain(little_charity(start))[1] == bundles
    return steps


def check_completion(start):
    steps = list(completion_steps(start))
    bundles = follow(start, steps, oracles.ef1)
    assert sum(map(len, bundles)) == len(start.instance.items)
    assert plain(complete_ef1(start))[1] == bundles
    return steps


@given(allocations(partial=True, max_items=8))
def test_charity_keeps_its_promises(allocation):
    check_charity(trimmed(*plain(allocation), oracles.efx))


@given(allocations(partial=True, max_items=8))
def test_completion_keeps_its_promises(allocation):
    check_completion(trimmed(*plain(allocation), oracles.ef1))


def test_random_starts_reach_every_rule():
    random, charity, completion = Random(0), Counter(), Counter()
    for _ in range(250):
        charity.update(s.rule for s in check_charity(random_start(random, oracles.efx)))
        completion.update(s.rule for s in check_completion(random_start(random, oracles.ef1)))
    assert set(charity) == {"give", "trade", "chain", "rotate"}
    assert set(completion) == {"give", "rotate"}


def test_third_rule_shifts_bundles_along_a_path():
    step = check_charity(build([[4, 9, 2, 1, 1], [1, 5, 4, 2, 3]], [[0, 2], [1]]))[0]
    assert step.rule == "chain"
    assert re.search(r"Agent 0[^;.]* Agent 1's", step.sentence)


def test_third_rule_with_two_sources():
    # Nobody envies anybody, and each wants the other's best item together with a pool item.
    rows = [[5, 5, 9, 0, 2, 2], [9, 0, 5, 5, 2, 2]]
    step = check_charity(build(rows, [[0, 1], [2, 3]]))[0]
    assert step.rule == "chain"
    assert plain(step.allocation)[1] == [[2, 5], [0, 4]]


def test_third_rule_with_several_sources_and_paths():
    random, shapes = Random(0), set()
    for _ in range(150):
        step = check_charity(stuck_start(random))[0]
        assert step.rule == "chain"
        shapes.add((len(step.claims), step.sentence.count("old bundle")))
    assert {(1, 1), (1, 2), (2, 0), (2, 1), (2, 2), (3, 0), (3, 1)} <= shapes


def test_a_circle_of_three_rotates():
    start = build([[1, 2, 0], [0, 1, 2], [2, 0, 1]], [[0], [1], [2]])
    for check in (check_charity, check_completion):
        (step,) = check(start)
        assert (step.rule, plain(step.allocation)[1]) == ("rotate", [[1], [2], [0]])


@pytest.mark.parametrize("base", [2, 10**20])
def test_values_far_apart_take_few_steps(base):
    random = Random(1)
    for _ in range(5):
        row = [base**g for g in range(30)]
        rows = [[v + random.randint(0, 3) for v in row] for _ in range(3)]
        assert len(check_charity(build(rows, [[0], [1], [2]]))) < 300


def test_a_step_names_people_and_their_own_numbers():
    instance = Instance({"Ann": {"cup": 0.5, "pen": 0.25}, "Ben": {"cup": 1, "pen": 1}})
    step = next(charity_steps(Allocation(instance, {"Ben": ["pen"]})))
    assert step.sentence == (
        "Ann gets the cup from the pool: the allocation stays EFX. Ann goes from 0 to 0.5."
    )
    with pytest.raises(FrozenInstanceError):
        step.rule = "trade"
    assert re.search(r"Agent 0\D* 1\.$", next(charity_steps(build([[1, 0]], [[0]]))).sentence)


@pytest.mark.parametrize(
    ("function", "notion"),
    [
        (little_charity, "EFX"),
        (charity_steps, "EFX"),
        (complete_ef1, "EF1"),
        (completion_steps, "EF1"),
    ],
)
def test_a_bad_start_is_refused_at_once(function, notion):
    instance = Instance([[1, 2], [1, 2]], agents=["Ann", "Ben"], items=["cup", "pen"])
    with pytest.raises(ValueError, match=f"{notion}.*Ben.*Ann"):
        function(Allocation(instance, {"Ann": ["cup", "pen"]}))
    with pytest.raises(TypeError, match="Allocation"):
        function(instance)
