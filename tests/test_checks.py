import re

import pytest
from hypothesis import given

from fairnb import Allocation, examples, is_ef, is_ef1, is_efx, violations
from tests.helpers import oracles
from tests.helpers.strategies import allocations, build, plain


@given(allocations(partial=True))
def test_the_checks_agree_with_the_definitions(allocation):
    given = plain(allocation)
    assert is_ef(allocation) is oracles.ef(*given)
    assert is_ef1(allocation) is oracles.ef1(*given)
    assert is_efx(allocation) is oracles.efx(*given)
    assert is_efx(allocation, strict=False) is oracles.efx(*given, strict=False)


@given(allocations(partial=True))
def test_every_witness_is_true(allocation):
    rows, bundles = plain(allocation)
    for notion, strict in ("EF", True), ("EF1", True), ("EFX", True), ("EFX", False):
        for envy in violations(allocation, notion, strict=strict):
            row, rest = rows[envy.agent], set(bundles[envy.envied]) - {envy.item}
            assert envy.amount == oracles.worth(row, rest) - oracles.worth(row, bundles[envy.agent])
            assert envy.amount > 0 and (strict or row[envy.item] > 0)


def test_an_item_worth_nothing_counts_as_removable():
    allocation = build([[5, 0, 3], [1, 1, 1]], [[2], [0, 1]])
    assert not is_efx(allocation)
    assert is_efx(allocation, strict=False) and not violations(allocation, strict=False)


@pytest.mark.parametrize("check", [is_efx, violations])
def test_strict_is_true_or_false(check):
    with pytest.raises(TypeError, match=r"strict.*'no'"):
        check(build([[1]], [[0]]), strict="no")


def test_a_witness_never_compares_numbers_that_print_alike():
    (envy,) = violations(build([[10**20, 10**20 + 1], [0, 1]], [[0], [1]]), "EF")
    assert re.findall(r"≈?\d[\d.e+]*", repr(envy)) == ["0", "1", "1", "≈1.000e+20"]


def test_floats_are_not_added_as_floats():
    assert is_ef(build([[0.3, 0.1, 0.2], [0, 1, 1]], [[0], [1, 2]]))


def test_the_inheritance_by_the_numbers():
    estate = examples.inheritance()
    every = [Allocation.by_position(estate, b) for b in oracles.allocations(3, range(4))]
    assert [sum(map(test, every)) for test in (is_ef, is_ef1, is_efx)] == [0, 15, 6]
    assert sorted(a.nash_product for a in every)[-4:] == [1350, 1539, 1539, 1539]
    assert max(a.nash_product for a in every if is_efx(a)) == 1350


def test_a_mistyped_notion_is_refused():
    with pytest.raises(ValueError, match=r"notion.*'EF2'"):
        violations(build([[1]], [[0]]), "EF2")
