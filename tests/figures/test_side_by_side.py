"""Allocations side by side show the numbers behind their verdicts."""

import re

import pytest

from fairnb import Allocation, examples, figures
from fairnb.drawing.sheet import Sheet
from tests.helpers import oracles
from tests.helpers.strategies import plain


@pytest.fixture
def written(monkeypatch):
    found = []
    monkeypatch.setattr(Sheet, "text", lambda sheet, x, y, words, *_, **__: found.append(words))
    return found


def test_a_failure_of_ef1_is_drawn_in_the_envious_agents_values(written):
    bundles = {"Alice": "ring", "Bob": ["car", "necklace"], "Carol": "painting"}
    picture = figures.side_by_side({"unfair": Allocation(examples.inheritance(), bundles)})
    facts = r"Carol\D+6\D+Bob\D+19\D+9\D+car"
    assert re.search(facts, picture.alt) and re.search(facts, " ".join(written))
    assert {"Bob's, in\nCarol's eyes", "19", "necklace\n9", "car\n10"} <= set(written)


@pytest.mark.parametrize("seed", range(8))
def test_every_verdict_short_of_efx_comes_with_a_true_witness(seed, written):
    instance = examples.random_instance(2 + seed % 2, 4, seed=seed)
    allocation = examples.random_allocation(instance, seed=seed)
    alt = figures.side_by_side({"X": allocation}).alt
    found = re.search(r"(\w+) has (\d+)\D+ (\w+)'s\D+(\d+)\D+(\d+) without (.+)\.", alt)
    assert bool(found) != oracles.efx(*plain(allocation))
    if found:
        agent, own, envied, whole, rest, item = found.groups()
        assert int(own) == allocation.utilities[agent] < int(rest)
        assert int(whole) == instance.value(agent, allocation.bundles[envied])
        assert int(rest) == int(whole) - instance.value(agent, item)


@pytest.mark.parametrize("n", [3, 5, 8])
def test_a_count_of_thin_items_does_not_read_as_a_value(n, written):
    figures.price(n, 0.1)
    assert not any(re.fullmatch(r"\+ ?\d+", words) for words in written)
    assert f"{n - 1} more" in " ".join(written) or f"more {n - 1}" in " ".join(written)


def test_a_thin_item_that_is_a_whole_bundle_is_not_added_to_anything(written):
    bundles = {"Alice": "piano", "Bob": "mic", "Carol": ["van", "drums"]}
    figures.side_by_side({"X": Allocation(examples.band(), bundles)})
    assert "mic" in written and "+ mic" not in written
