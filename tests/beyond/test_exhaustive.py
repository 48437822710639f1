"""`best_efx`, the search behind it, and `all_allocations`."""

from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings

from fairnb import Allocation, Instance, max_nash_welfare
from fairnb.beyond import best_efx as exhaustive
from fairnb.beyond.best_efx import all_allocations, best_efx
from fairnb.beyond.efx_search import improvements
from fairnb.examples import lower_bound
from fairnb.nash.clock import Clock
from tests.benchmark.inputs import correlated
from tests.helpers import oracles
from tests.helpers.strategies import plain, tables

INHERITANCE = Instance([[10, 9, 4, 6], [10, 6, 9, 4], [10, 4, 6, 9]])


@pytest.mark.parametrize("complete", [False, True])
@settings(max_examples=100)
@given(rows=tables(max_items=5))
def test_best_efx_agrees_with_brute_force(complete, rows):
    found = best_efx(Instance(rows), complete)
    assert oracles.efx(*plain(found))
    assert oracles.merit(*plain(found)) == oracles.best_efx_merit(rows, complete=complete)


@pytest.mark.parametrize(("complete", "strict"), [(False, True), (True, True), (False, False)])
@settings(max_examples=100)
@given(rows=tables(max_items=5))
def test_the_search_needs_no_good_start(complete, strict, rows):
    floors, notion = [0] * len(rows), "EFX" if strict else "older EFX"
    rules = {"complete": complete, "notion": notion}
    found = list(improvements(Instance(rows), None, floors, Clock(), optimum=None, **rules))
    assert all(oracles.efx(*plain(allocation), strict) for allocation in found)
    assert oracles.merit(*plain(found[-1])) == oracles.best_efx_merit(
        rows, complete=complete, strict=strict
    )


@pytest.mark.parametrize("rows", oracles.contested(25))
def test_best_efx_agrees_with_brute_force_where_no_optimum_is_efx(rows):
    found = best_efx(Instance(rows))
    assert oracles.efx(*plain(found))
    assert oracles.merit(*plain(found)) == oracles.best_efx_merit(rows)


def test_the_search_improves_on_a_tie_that_donates():
    instance = Instance([[2, 1, 0], [1, 2, 0]])
    start = Allocation(instance, {0: [0], 1: [1]})
    (found,) = improvements(instance, start, [0, 0], Clock(), optimum=None)
    assert (found.nash_product, found.donated) == (4, ())


def test_the_best_efx_inheritance_donates_nothing():
    found = best_efx(INHERITANCE)
    assert (found.nash_product, found.donated) == (1350, ())


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_efx_costs_nearly_half_on_the_lower_bound(n):
    e = Fraction(1, 100)
    rows = [[1] * (n - 1) + [1 - e if i == j else e / (2 * n) for j in range(n)] for i in range(n)]
    assert 1 - e <= best_efx(Instance(rows)).nash_product <= 1 + e


def test_donating_can_win_by_less_than_floats_can_see():
    e = Fraction(1, 1000)
    instance = Instance(
        [
            [e**3 + 6 * e**5, 2 * e**5, 10 - e**3, e**3, 10 - 2 * e**3, 10 + 3 * e**5, e**5],
            [e, 0, 10 - e**2 + e**6, 2 * e**2, 10, 0, e - e**2],
            [0, 0, 0, 0, 10 - e**4, 10, 2 * e**4],
        ]
    )
    ratio = best_efx(instance).nash_product / best_efx(instance, complete=True).nash_product
    assert 1 < ratio < 1 + Fraction(1, 10**14)


def test_it_says_so_if_no_complete_allocation_is_efx(monkeypatch):
    # No such additive instance is known, so the test starts from a donation and finds nothing.
    monkeypatch.setattr(exhaustive, "little_charity", lambda allocation: allocation)
    monkeypatch.setattr(exhaustive, "improvements", lambda *_, **__: [])
    with pytest.raises(ValueError, match="complete=False"):
        best_efx(INHERITANCE, complete=True)


@pytest.mark.parametrize("partial", [False, True])
def test_all_allocations_lists_each_once_in_order(partial):
    found = [plain(allocation)[1] for allocation in all_allocations(INHERITANCE, partial)]
    assert found == list(oracles.allocations(3, range(4), partial))


@pytest.mark.parametrize(("n", "m"), [(2, 16), (3, 13), (6, 9), (8, 8), (66, 4), (100, 3)])
def test_up_to_twenty_million_allocations_are_never_refused(n, m, monkeypatch):
    monkeypatch.setattr(exhaustive, "MAX_STEPS", 0)
    random = Random(0)
    rows = [[10**20 + random.randrange(9) for _ in range(m)] for _ in range(n)]
    found = best_efx(Instance(rows), complete=True)
    assert oracles.efx(*plain(found))
    assert sorted(map(len, found.held)) == sorted(len(range(i, m, n)) for i in range(n))


@pytest.mark.parametrize("rows", [correlated(5, 15, 0), [[1] * 60] * 3, [[2, 1]] * 300])
def test_size_alone_is_no_reason_to_refuse(rows):
    found, optimum = best_efx(Instance(rows)), max_nash_welfare(Instance(rows))
    assert oracles.efx(*plain(optimum))
    assert oracles.merit(*plain(found)) == oracles.merit(*plain(optimum))


def test_best_efx_refuses_when_its_steps_run_out(monkeypatch):
    instance = lower_bound(7, Fraction(1, 100))
    assert Fraction(99, 100) <= best_efx(instance).nash_product <= Fraction(101, 100)
    monkeypatch.setattr(exhaustive, "MAX_STEPS", 100_000)
    with pytest.raises(ValueError, match=r"7 × 13.* 100,000 .*divide"):
        best_efx(instance)


def test_all_allocations_refuses_before_the_first_is_asked_for():
    with pytest.raises(ValueError, match=r"5\^15.* 1,000,000"):
        all_allocations(Instance([[1] * 15] * 5))


@pytest.mark.parametrize("function", [all_allocations, best_efx])
def test_a_table_is_not_an_instance(function):
    with pytest.raises(TypeError, match="Instance"):
        function([[1, 2]])
