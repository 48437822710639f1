"""Lesson 4: the code on the page and the claims of the prose, against brute force."""

from functools import cache
from itertools import pairwise, permutations

import pytest

from fairnb import Allocation, Instance, algorithm1, examples, theory
from fairnb.exercises import check
from tests.helpers import oracles
from tests.helpers.lessons import lesson, moved


def test_lesson_4s_first_shift_follows_the_claimants_of_the_simple_rule():
    page, rule = lesson("04"), lesson("03")
    values, _ = rule.as_dicts(page.mishap.start)
    for cut in page.mishap.rounds[:3]:
        assert rule.objectors(values, cut.bundles)[0] == cut.unmatched
    found = theory.improvement(page.mishap)
    assert (found.number, found.path) == (3, ("Alice", "Carol", "Bob"))
    assert (found.trimmed.utilities["Bob"], found.better.utilities["Alice"]) == (15, 45)
    assert page.walk == ["Dave", "Carol", "Alice"]
    assert theory.improvement(page.hasty).path == ("Carol", "Alice", "Bob", "Dave")


def test_lesson_4s_answers_to_try_it():
    page = lesson("04")
    opening = theory.improvement(algorithm1(Allocation(page.band, page.muddled)))
    assert opening.cycle and len(opening.path) == 2
    start = Allocation(page.band, moved(page.muddled, piano="Carol"))
    found = theory.improvement(algorithm1(start))
    assert (found.path, found.cycle) == (("Dave", "Bob", "Alice", "Carol"), False)
    assert [i for i, u in start.utilities.items() if found.better.utilities[i] < u] == ["Carol"]
    start = Allocation(page.band, moved(page.muddled, lights="Alice"))
    assert theory.improvement(algorithm1(start)) is None
    assert start.nash_product == 12672 < page.breakup.start.nash_product / 100


def test_the_trail_is_a_path_or_a_cycle_that_beats_the_start():
    kinds = set()
    for seed in range(150):
        start = examples.random_allocation(examples.random_instance(4, 9, seed), seed)
        if not (found := theory.improvement(algorithm1(start))):
            continue
        rows = start.instance.rows
        cast = [start.instance.agent_position(agent) for agent in found.path]
        assert len(set(cast)) == len(cast) > 1
        assert set(pairwise(cast)) <= oracles.feasibility_edges(rows, found.trimmed.held)
        assert found.cycle or found.trimmed.held[cast[0]] == start.held[cast[0]]
        assert oracles.rank(rows, found.better.held) > oracles.rank(rows, start.held)
        kinds.add(found.cycle)
    assert kinds == {True, False}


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
        (rows, start) for rows in oracles.contested(45) for start in oracles.unfair_optima(rows)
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
    assert check("order-the-proof", "c, e, f, a, d, b")


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (list("CEAFDB"), "Step A comes too early. It needs that the walk cannot close a cycle"),
        (list("CEFAD"), "exactly once"),
        (list("CEFADD"), "exactly once"),
        (list("CEFADG"), "not among the choices"),
        (set("CEFADB"), "in order"),
    ],
)
def test_a_wrong_order_is_explained(answer, reason):
    assert reason in check("order-the-proof", answer).message
