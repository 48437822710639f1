"""Lesson 3b: the code on the page and the claims of the prose, against brute force."""

import re
from fractions import Fraction
from math import factorial, log10

import pytest

from fairnb import examples
from tests.helpers import oracles
from tests.helpers.lessons import (
    as_dicts,
    as_sets,
    code,
    in_order,
    lesson,
    optima,
    shares,
)
from tests.helpers.prose import assert_every_number_has_a_source, assert_says


@pytest.mark.parametrize("name", ["none", "drop (a)", "drop (c)"])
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
    differs = {name: count for name, _, count, *_ in broken.rows}
    assert differs["drop (a)"] == differs["drop (c)"] == 0


def test_the_numbers_in_the_prose():
    page = lesson("03b")
    _, bob, _ = rows = page.quarrel.rows
    ((_, his, _),) = oracles.optima(rows)
    whole, painting, clock = oracles.worth(bob, his), bob[2], bob[4]
    assert_says("03b", "chooser-answer", whole - clock, whole, whole - painting)
    assert_says("03b", "without-b-story", sum(map(bool, page.found["drop (b)"])))
    carol, held = page.culprit.instance.rows[2], page.culprit.held
    bar = max(oracles.robust_value(carol, bundle) for bundle in held)
    assert_says("03b", "log-moral", oracles.worth(carol, held[2]), bar)
    bob = examples.inheritance().rows[1]
    first, second = trap = [[10, 3, 1], [5, 1, 4]]
    (optimum,) = oracles.optima(trap)
    assert_every_number_has_a_source(
        "03b",
        {
            "chooser-answer": [whole - painting],
            "weights-story": [int(log10(factorial(20)))],
            "hunt-story": [int(re.search(r"seed in range\((\d+)", "".join(code("03b")))[1])],
            "next-donation-solution": [bob[1], oracles.robust_value(bob, [2, 3])],
            "favourite-fails-solution": [*oracles.utilities(trap, optimum), second[0], first[1]],
        },
    )
