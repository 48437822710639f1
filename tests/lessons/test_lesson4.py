"""Lesson 4: the code on the page and the claims of the prose, against brute force."""

from functools import cache
from itertools import permutations
from math import prod

from fairnb import Allocation, Instance, algorithm1, theory
from fairnb.exercises import check
from tests.helpers import oracles
from tests.helpers.lessons import lesson, moved
from tests.helpers.prose import assert_every_number_has_a_source, assert_says


def test_the_numbers_in_the_prose():
    page = lesson("04")
    start, shelf = page.mishap.start, page.mishap.rounds[3].bundles
    fall = page.band.value("Bob", shelf["Bob"]), start.utilities["Bob"]
    assert_says("04", "fall-read", *fall)
    alice = [page.band.value("Alice", items) for items in (["synth"], ["synth", "piano"])]
    assert_says("04", "shift-read", *alice)
    question = 12, 20, 30
    worked_out = {
        "fall-read": fall,
        "shift-read": alice,
        "one-way": [3, 4],  # the parts of Theorem 2
        "worst-case-question": question,
        "worst-case-solution": [prod(question)],
        "closing": [3, 4],
    }
    assert_every_number_has_a_source("04", worked_out)


def test_the_mix_ups_shift_follows_the_claimants_of_the_simple_rule():
    page = lesson("04")
    for cut in page.mishap.rounds[:3]:
        shelf = cut.state.bundles
        objectors = [
            i
            for i, row in enumerate(page.band.rows)
            if any(oracles.worth(row, shelf[i]) < oracles.robust_value(row, z) for z in shelf)
        ]
        assert page.band.agents[objectors[0]] == cut.unmatched
    assert page.walk == ["Bob", "Carol", "Alice"]
    for found in theory.improvement(page.mishap), theory.improvement(page.mishap, page.walk):
        assert (found.number, found.path, found.cycle) == (3, ("Alice", "Carol", "Bob"), False)


def test_lesson_4s_answers_to_try_it():
    page = lesson("04")
    opening = theory.improvement(algorithm1(Allocation(page.band, page.muddled)))
    assert opening.cycle and len(opening.path) == 2
    start = Allocation(page.band, moved(page.muddled, piano="Carol"))
    found = theory.improvement(algorithm1(start))
    assert (found.path, found.cycle) == (("Dave", "Bob", "Alice", "Carol"), False)
    assert [i for i, u in start.utilities.items() if found.better.utilities[i] < u] == ["Carol"]


def moments(rows, shelf, claimants):
    """Every shelf that the simple rule can pass through, with the claimant of each bundle."""
    yield shelf, claimants
    for i, row in enumerate(rows):
        bar = max(oracles.robust_value(row, bundle) for bundle in shelf)
        if oracles.worth(row, shelf[i]) >= bar:
            continue
        for j, bundle in enumerate(shelf):
            for g in bundle:
                if oracles.worth(row, set(bundle) - {g}) == bar:
                    cut = [[h for h in items if h != g] for items in shelf]
                    yield from moments(rows, cut, claimants | {j: i})


@cache
def unfair_optima():
    return [
        (rows, start)
        for rows in oracles.contested(45)
        for start in oracles.optima(rows)
        if not oracles.efx(rows, start)
    ]


def test_every_walk_from_claimant_to_claimant_ends_at_a_whole_bundle():
    longest = 0
    for rows, start in unfair_optima():
        for shelf, claimants in moments(rows, start, {}):
            for owner, claimant in claimants.items():
                row = rows[claimant]
                assert oracles.worth(row, shelf[owner]) > oracles.worth(row, shelf[claimant])
                walk = [owner]
                while walk[-1] in claimants:
                    assert claimants[walk[-1]] not in walk
                    walk.append(claimants[walk[-1]])
                assert shelf[walk[-1]] == start[walk[-1]]
                longest = max(longest, len(walk))
    assert longest >= 2


def test_half_survives_the_simple_rule_under_any_choices():
    for rows, start in unfair_optima():
        for shelf, _ in moments(rows, start, {}):
            kept = zip(oracles.utilities(rows, shelf), oracles.utilities(rows, start), strict=True)
            assert all(2 * left >= whole for left, whole in kept)


def test_algorithm_1_is_one_way_of_running_the_rule():
    for rows, start in unfair_optima():
        endings = [shelf for shelf, _ in moments(rows, start, {}) if oracles.efx(rows, shelf)]
        result = algorithm1(Allocation(Instance(rows), dict(enumerate(start)))).result
        assert list(map(list, result.held)) in endings


def test_only_one_order_proves_the_half():
    right = [order for order in permutations("ABCDEF") if check("order-the-proof", list(order))]
    assert right == [tuple("CEFADB")]
