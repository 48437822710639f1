from random import Random

import pytest
from hypothesis import given

from fairnb import Instance, pareto
from fairnb.nash.optimum import max_nash_welfare
from fairnb.pareto import is_pareto_optimal, pareto_improvement
from tests.benchmark.inputs import correlated, uniform
from tests.helpers import oracles
from tests.helpers.strategies import allocations, build, plain


def check(allocation, include_donated=False):
    rows, bundles = plain(allocation)
    allocated = {g for bundle in bundles for g in bundle}
    items = set(range(len(rows[0]))) if include_donated else allocated
    optimal = oracles.pareto_optimal(rows, bundles, items)
    assert is_pareto_optimal(allocation, include_donated=include_donated) is optimal
    witness = pareto_improvement(allocation, include_donated=include_donated)
    assert (witness is None) is optimal
    if witness:
        new = plain(witness)[1]
        before, after = oracles.utilities(rows, bundles), oracles.utilities(rows, new)
        assert before != after
        assert all(a >= b for a, b in zip(after, before, strict=True))
        assert allocated <= {g for bundle in new for g in bundle} <= items


@pytest.mark.parametrize("include_donated", [False, True])
@given(allocation=allocations(partial=True))
def test_it_agrees_with_brute_force(include_donated, allocation):
    check(allocation, include_donated)


def test_the_full_search_agrees_with_brute_force(monkeypatch):
    monkeypatch.setattr(pareto._Trades, "_swaps", lambda _: iter(()))
    for seed in range(150):
        random = Random(seed)
        rows = [[value % 6 + 1 for value in row] for row in uniform(3, 6, seed)]
        owners = [random.randrange(3) for _ in range(6)]
        check(build(rows, [[g for g in range(6) if owners[g] == i] for i in range(3)]))


def test_a_trade_among_three_when_no_two_can_gain():
    stuck = build([[2, 3, 1], [1, 2, 3], [3, 1, 2]], [[0], [1], [2]])
    assert pareto_improvement(stuck).bundles == {0: (1,), 1: (2,), 2: (0,)}


def test_a_gain_that_floats_cannot_see():
    big = 10**20
    assert not is_pareto_optimal(build([[2 * big, big, big + 1], [2, 1, 1]], [[0], [1, 2]]))
    assert is_pareto_optimal(build([[2 * big, big, big - 1], [2, 1, 1]], [[0], [1, 2]]))


def test_donated_items_count_only_when_asked():
    allocation = build([[2, 1]], [[0]])
    assert is_pareto_optimal(allocation)
    assert pareto_improvement(allocation, include_donated=True).bundles == {0: (0, 1)}


@pytest.mark.parametrize("rows", [uniform(5, 15, 0), correlated(5, 15, 0), uniform(1, 15, 0) * 5])
def test_a_nash_optimum_of_fifteen_items_is_settled_in_few_steps(monkeypatch, rows):
    monkeypatch.setattr(pareto, "MAX_STEPS", 500_000)
    assert is_pareto_optimal(max_nash_welfare(Instance(rows)))


def test_it_refuses_when_the_steps_run_out(monkeypatch):
    monkeypatch.setattr(pareto, "MAX_STEPS", 1000)
    with pytest.raises(ValueError, match=r"5 agents.* 15 items.* 1,000 steps"):
        is_pareto_optimal(max_nash_welfare(Instance(correlated(5, 15, 0))))


def test_an_instance_is_not_an_allocation():
    with pytest.raises(TypeError, match="Allocation"):
        is_pareto_optimal(Instance([[1]]))
