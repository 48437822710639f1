"""Lesson 4b: the code on the page and the claims of the prose, against brute force."""

from itertools import pairwise

from fairnb import Allocation, algorithm1, examples, theory
from tests.helpers import oracles
from tests.helpers.lessons import lesson
from tests.helpers.prose import assert_every_number_has_a_source, assert_says


def test_the_numbers_in_the_prose():
    page = lesson("04b")
    fall = [page.band.value("Dave", page.hasty.rounds[k].bundles["Dave"]) for k in (0, 3)]
    assert_says("04b", "walk-story", *fall)
    estate = examples.inheritance()
    start = Allocation(estate, {"Alice": "necklace", "Bob": "car", "Carol": ["ring", "painting"]})
    first = algorithm1(start).rounds[0]
    assert (first.unmatched, first.demand, first.donated) == ("Alice", "Carol", "painting")
    bar = max(oracles.robust_value(estate.rows[0], bundle) for bundle in start.held)
    sabotage = (
        start.utilities["Alice"],
        bar,
        estate.value("Carol", "ring"),
        start.utilities["Carol"],
    )
    assert_says("04b", "sabotage-solution", *sabotage)
    assert_every_number_has_a_source("04b", {"walk-story": fall, "sabotage-solution": sabotage})


def test_the_handover_on_the_page_survives_the_cut():
    page = lesson("04b")
    third, names = page.third, page.band.agents
    assert (third.unmatched, third.demand, third.donated) == ("Bob", "Dave", "amp")
    assert set(third.matching.items()) ^ set(page.handed_over.items()) == {
        ("Dave", "Dave"),
        ("Bob", "Dave"),
    }
    edges = oracles.feasibility_edges(page.band.rows, page.hasty.rounds[3].state.bundles)
    assert {(names.index(i), names.index(j)) for i, j in page.handed_over.items()} <= edges


def test_the_walk_read_backwards_is_the_path_in_the_picture():
    page = lesson("04b")
    assert page.walk == ["Dave", "Bob", "Alice", "Carol"]
    assert theory.improvement(page.hasty).path == tuple(reversed(page.walk))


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
