"""Lesson 3b: the code on the page and the claims of the prose, against brute force."""

from fractions import Fraction

import pytest

from tests.helpers import oracles
from tests.helpers.lessons import (
    as_dicts,
    as_sets,
    in_order,
    lesson,
    optima,
    shares,
)


@pytest.mark.parametrize("name", ["none", "drop (a)", "drop (c)", "donate the owner's least"])
def test_the_changes_that_the_lesson_calls_safe_are_safe(name):
    broken = lesson("03b")
    for rows, start in optima(150):
        result, _ = broken.donate(as_dicts(rows), as_sets(start), **broken.changes[name])
        kept = shares(rows, start, in_order(result))
        assert oracles.efx(rows, in_order(result)) and min(kept) >= Fraction(1, 2) and 1 in kept


def test_the_hunt_finds_what_the_prose_says():
    broken = lesson("03b")
    failures = {name: sum(map(bool, found)) for name, found in broken.found.items()}
    assert failures.pop("drop (b)") == 2
    assert failures.pop("donate her favourite") > 0.95 * len(broken.starts)
    assert set(failures.values()) == {0}
    assert broken.log == [("Carol", 39, 8, "Alice's", "g4")]
    donated = broken.donations
    assert donated["drop (b)"] < donated["none"] < min(donated["drop (a)"], donated["drop (c)"])
