"""Lesson 8: the claims of the prose, against brute force."""

import re
from itertools import product

from fairnb import Instance, divide
from tests.helpers import oracles
from tests.helpers.lessons import cells, lesson
from tests.helpers.prose import assert_every_number_has_a_source, assert_says


def source(cell_id):
    return next(cell.source for cell in cells("08") if cell.id == cell_id)


def the_lamp():
    """Its worth to Alice and Bob, what they have without it, and their values if either gets it."""
    flat = lesson("08").flat
    ((alice, bob, carol),) = oracles.optima(flat.rows)
    assert flat.item_names(carol) == ("sofa", "lamp")
    (lamp,) = {flat.value(agent, "lamp") for agent in ("Alice", "Bob")}
    hers, his = oracles.worth(flat.rows[0], alice), oracles.worth(flat.rows[1], bob)
    assert flat.value("Alice", "sofa") > hers and flat.value("Bob", "sofa") > his
    assert (hers / lamp, his / lamp) == (7, 8) and "lamp" in divide(flat).bundles["Alice"]
    assert (hers + lamp) * his > hers * (his + lamp)
    return [lamp, hers, his, hers + lamp, his, hers, his + lamp]


def the_swap():
    """What Alice has before and after the search, and what Bob has throughout."""
    eight = lesson("08")
    rows, before = eight.pair.rows, eight.little_charity(eight.division.run.result).held
    (was, his), (now, still) = (oracles.utilities(rows, x) for x in (before, before[::-1]))
    assert eight.division.held == before[::-1] and oracles.efx(rows, before[::-1])
    assert now > was and still == his
    return [was, now, his]


def the_ring():
    """What Ann gains under the older definition."""
    heirs = lesson("08").heirs
    strict, older = divide(heirs), divide(heirs, strict=False)
    assert strict.bundles["Ann"] == ("car",) and "ring" in strict.bundles["Bo"]
    assert strict.utilities["Bo"] == older.utilities["Bo"]
    return older.utilities["Ann"] - strict.utilities["Ann"]


def the_equal_points():
    """The points in the one equal division that is not EFX, and what Alice would pay for a sofa."""
    lines = re.findall(r"(?m)^\w+((?: +\d+){4})$", source("equal-points-question"))
    rows = [list(map(int, line.split())) for line in lines]
    assert list(map(sum, rows)) == [100] * 3
    equal = {}
    for owners in product(range(3), repeat=4):
        bundles = [[g for g in range(4) if owners[g] == i] for i in range(3)]
        if len(points := set(oracles.utilities(rows, bundles))) == 1:
            equal.setdefault(oracles.efx(rows, bundles), []).extend(points)
    (unfair,) = equal[False]
    assert unfair < min(equal[True])
    return [unfair, rows[0][0]]


def the_lie():
    """The two rows that the exercise states, for which honesty wins the sofa alone."""
    alice, bob = [6, 3, 1], [2, 5, 3]
    assert divide(Instance([alice, bob])).bundles[0] == (0,)
    return alice + bob


def test_the_prose_gives_the_numbers_that_brute_force_does():
    items = len(lesson("08").pair.items)
    worked_out = {
        "lesson08-02": [100],  # the points that we suggest sharing
        "lesson08-04": the_lamp(),
        "stages-question": the_swap()[:1],
        "stages-explained": the_swap(),
        "lesson08-05": [items, len(list(product(["Alice", "Bob", "charity"], repeat=items)))],
        "lesson08-07": [the_ring()],
        "equal-points-question": [100],
        "equal-points-solution": the_equal_points(),
        "profitable-lie-question": the_lie(),
    }
    assert_every_number_has_a_source("08", worked_out)
    for cell_id, values in worked_out.items():
        assert_says("08", cell_id, *values)
