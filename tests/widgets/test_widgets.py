"""Widgets without a browser. Callback errors vanish, so these assert on what is displayed."""

import html
import re
from itertools import product
from math import prod

import ipywidgets as w
import pytest

from fairnb import Allocation, algorithm2, examples, max_nash_welfare, widgets
from fairnb.stories.algorithms import CHAPTER
from fairnb.widgets.chooser import replay
from fairnb.widgets.player import Player
from tests.helpers import oracles
from tests.helpers.strategies import plain
from tests.helpers.widget_tree import find

FIRST_TRY = Allocation(
    examples.inheritance(), {"Alice": "ring", "Bob": ["car", "painting"], "Carol": "necklace"}
)


def press(widget, words):
    next(b for b in find(widget, w.Button) if b.description == words).click()


def shown(widget):
    """Return a widget's words, with each picture's alt text in its place."""
    markup = " ".join(part.value for part in find(widget, w.HTML))
    markup = re.sub(r'<(?:img alt|div role="img" aria-label)="([^"]*)"[^>]*>', r"\1", markup)
    return html.unescape(re.sub(r"<svg.*?</svg>|<[^>]*>", "", markup))


def test_the_allocator_follows_its_controls_and_keeps_what_was_typed():
    panel = widgets.allocator(FIRST_TRY).widget()
    assert "envies Bob even without painting" in shown(panel) and "product 1539" in shown(panel)
    assert "Passes EF1 ·" in shown(panel)
    find(panel, w.Dropdown)[2].label = "(charity)"
    assert "Passes EFX and EF1 ·" in shown(panel)
    assert "Nash product 810" in shown(panel) and "The allocation is EFX" in shown(panel)
    ring = find(panel, w.Text)[1]
    ring.value = "nien"
    assert "'Alice' for 'ring'" in shown(panel) and ring.value == "nien"
    ring.value = "1/3"
    assert "Nash product 30 " in shown(panel) and not panel.problem.value


@pytest.mark.parametrize(
    "exhibit",
    [widgets.price(), widgets.smoothing(), widgets.giving_back(), widgets.saboteur(FIRST_TRY)],
    ids=["price", "smoothing", "giving_back", "saboteur"],
)
def test_each_control_changes_the_view_without_an_error(exhibit):
    panel = exhibit.widget()
    for control in find(panel, (w.Dropdown, w.SelectionSlider)):
        views = set()
        for index in (0, 1, len(control.options) - 1):
            control.index = index
            assert not panel.problem.value
            views.add(panel.view.value)
        assert len(views) > 1


@pytest.mark.parametrize(
    "exhibit",
    [
        widgets.allocator(FIRST_TRY),
        widgets.price(),
        widgets.smoothing(),
        widgets.by_hand(FIRST_TRY),
    ],
    ids=["allocator", "price", "smoothing", "by_hand"],
)
def test_the_browser_draws_a_live_view_and_a_still_is_a_png(exhibit):
    view, still = exhibit.widget().view.value, exhibit.still()
    assert "<svg" in view and "image/png" not in view
    assert "<svg" not in still and "image/png" in still


def test_robin_hood_evens_things_out_and_cannot_rob_the_empty():
    panel = widgets.robin_hood([4, 0]).widget()
    press(panel, "Move 1")
    assert "1.609 → 2.079 → 2.197" in shown(panel) and "b = (2, 2)" in shown(panel)
    for _ in range(3):
        press(panel, "Move 1")
    assert "Position 1 has less than 1 left" in shown(panel)
    press(panel, "Start again")
    assert "b = (4, 0)" in shown(panel) and not panel.problem.value


def donate(panel, *items):
    for tick in find(panel, w.Checkbox):
        tick.value = tick.description in items


def test_donating_by_hand_says_who_objects_and_can_be_undone():
    panel = widgets.by_hand(max_nash_welfare(examples.band())).widget()
    opening = shown(panel)
    assert "Alice has 20, and values Carol's bundle at 31 even without the mic." in opening
    donate(panel, "mic")
    assert "Carol's bundle at 25 even without the guitar." in shown(panel)
    donate(panel, "gong", "amp", "guitar", "mic", "lights")
    assert "product of 432000. No way of donating keeps more" in shown(panel)
    press(panel, "Start again")
    assert shown(panel) == opening


@pytest.mark.parametrize("seed", range(3))
def test_donating_by_hand_praises_the_best_endings_only(seed):
    start = examples.random_allocation(examples.random_instance(2, 4, seed=seed), seed=seed)
    instance, panel, said, products = start.instance, widgets.by_hand(start).widget(), {}, {}
    for gone in product([False, True], repeat=4):
        donate(panel, *(item for item, out in zip(instance.items, gone, strict=True) if out))
        held = [[g for g in bundle if not gone[g]] for bundle in start.held]
        said[gone] = shown(panel)
        if oracles.efx(instance.rows, held):
            products[gone] = prod(oracles.utilities(instance.rows, held))
    for gone, words in said.items():
        assert ("Not EFX yet" in words) == (gone not in products)
        assert ("No way of donating" in words) == (products.get(gone) == max(products.values()))


def test_every_way_of_choosing_ends_in_efx():
    start = Allocation.by_position(examples.band(), [[0, 7], [1, 6], [3, 4], [2, 5, 8]])
    pending, results = [[]], set()
    while pending:
        answers = pending.pop()
        run, choice = replay(start, answers)
        if choice:
            pending += [[*answers, k] for k in range(len(choice.options))]
        else:
            results.add(run.result)
    assert len(results) > 1 and all(oracles.efx(*plain(result)) for result in results)


def test_the_chooser_asks_finishes_and_undoes():
    panel = widgets.chooser(FIRST_TRY).widget()
    assert "Which unmatched agent" in shown(panel)
    press(panel, "Choose")
    assert "Finished." in shown(panel) and "Donated so far: the painting" in shown(panel)
    press(panel, "Undo")
    assert "Choices made: 0" in shown(panel)


def test_a_run_of_hundreds_of_rounds_is_drawn_a_chapter_at_a_time():
    instance = examples.random_instance(7, 150, seed=0)
    run = algorithm2(Allocation(instance, {"Alice": instance.items}))
    total, player = len(run.rounds), Player(run)
    assert total > 200 and f"Round {CHAPTER}," in shown(player)
    assert f"Round {CHAPTER + 1}," not in shown(player)
    press(player, "Next chapter")
    assert f"has rounds {CHAPTER + 1} to {2 * CHAPTER} of {total}" in shown(player)
    (menu,) = find(player, w.Dropdown)
    menu.index = len(menu.options) - 1
    assert f"Round {total}, result" in shown(player)


def test_a_widget_refuses_the_wrong_thing_at_once():
    with pytest.raises(TypeError, match=r"algorithm1\(start\)"):
        widgets.player(FIRST_TRY)
    with pytest.raises(ValueError, match="room for 5 agents"):
        widgets.chooser(max_nash_welfare(examples.random_instance(6, 6, seed=0)))
