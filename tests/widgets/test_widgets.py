"""Widgets without a browser. Callback errors vanish, so these assert on what is displayed."""

import html
import re
from itertools import product
from math import log, prod
from random import Random

import ipywidgets as w
import pytest
from bs4 import BeautifulSoup

from fairnb import Allocation, Instance, algorithm1, algorithm2, examples, max_nash_welfare, widgets
from fairnb.paper.narration import what
from fairnb.stories.algorithms import CHAPTER
from fairnb.widgets.board import AGAIN
from fairnb.widgets.chooser import replay
from fairnb.widgets.exhibit import views
from fairnb.widgets.player import Player
from tests.helpers import oracles
from tests.helpers.controls import code_of, find, make
from tests.helpers.strategies import plain

FIRST_TRY = Allocation(
    examples.inheritance(), {"Alice": "ring", "Bob": ["car", "painting"], "Carol": "necklace"}
)


def press(widget, words):
    next(b for b in find(widget, w.Button) if b.description == words).click()


def shown(widget):
    """Return a widget's words, with each picture's alt text in its place."""
    markup = " ".join(
        part.value for part in find(widget, w.HTML) if "fairnb-said" not in part.value
    )
    markup = re.sub(r'<(?:img alt|div role="img" aria-label)="([^"]*)"[^>]*>', r"\1", markup)
    return html.unescape(re.sub(r"<svg.*?</svg>|<[^>]*>", "", markup))


def numbers(words):
    return re.findall(r"\d+(?:\.\d+)?", words)


def verdict(board):
    """Return the first words that are not in the picture, which are also what is spoken."""
    return BeautifulSoup(board.view.value, "html.parser").select_one("[data-said]")["data-said"]


def passed(board):
    return re.findall(r"EF\w?", verdict(board))


def test_the_allocator_follows_its_moves_and_keeps_what_was_typed():
    board = widgets.allocator(FIRST_TRY).widget()
    opening = shown(board)
    assert passed(board) == ["EF1"] and "1539" in numbers(verdict(board))
    make(board, "painting to charity")
    assert passed(board) == ["EFX", "EF1"] and "810" in numbers(verdict(board))
    ring = find(board, w.Text)[1]
    ring.value = "nien"
    assert "Alice" in board.problem.value and "ring" in board.problem.value and ring.value == "nien"
    make(board, "car to Alice")  # It cannot be drawn, so it is not made.
    ring.value = "1/3"
    assert "30" in numbers(verdict(board)) and not board.problem.value
    ring.value = "nien"
    make(board, AGAIN.words)
    assert shown(board) == opening and ring.value == "9"


def test_the_first_allocator_speaks_of_envy_alone():
    start = Allocation(
        FIRST_TRY.instance, {"Alice": "ring", "Bob": "painting", "Carol": "necklace"}
    )
    board = widgets.allocator(start, envy_only=True).widget()
    assert "car" in verdict(board) and numbers(verdict(board)) == []
    make(board, "car to Bob")
    assert numbers(verdict(board)) == ["9", "14", "9", "16"]
    assert not re.search(
        "EF|Nash", BeautifulSoup(board.view.value, "html.parser").text + shown(board)
    )


def test_moves_that_arrive_together_are_all_made_and_stale_ones_are_skipped():
    board = widgets.allocator(FIRST_TRY).widget()
    codes = [code_of(board, m) for m in ("car to Alice", "car to Carol", "ring to charity")]
    board.wire.value = " ".join([*codes, codes[-1], "nonsense"])
    assert board.state.bundles == {"Alice": (), "Bob": ("painting",), "Carol": ("car", "necklace")}
    assert not board.problem.value


HOARD = Allocation.by_position(examples.random_instance(5, 12, seed=0), [range(12), [], [], [], []])
ODD = Allocation(
    Instance({name: {'"><i>': 1, "a b": 2, 7: 3} for name in ("<i>A", "B's", 3)}),
    {"<i>A": ['"><i>', "a b", 7]},
)


@pytest.mark.parametrize("start", [HOARD, ODD], ids=["hoard", "odd names"])
@pytest.mark.parametrize("name", ["allocator", "saboteur", "by_hand", "chooser"])
def test_every_move_has_a_named_button_on_a_laptop_and_on_a_phone(name, start):
    board, draw = getattr(widgets, name)(start).widget(), Random(0)
    for _ in range(6):
        page = BeautifulSoup(board.view.value, "html.parser")
        for frames in (".fairnb-frames > .fairnb-frame", ".fairnb-stacked"):
            buttons = page.select(f"{frames} [data-move], .fairnb-tools [data-move]")
            leads = {move.code: (move.words, to) for move, to in board.moves.items()}
            named = {(b.get("aria-label", b.text), leads[b["data-move"]][1]) for b in buttons}
            assert named == set(leads.values())
        assert not page.select("i") and not board.problem.value
        board.wire.value += f" {draw.choice(list(board.rules(board.state))).code}"


def test_the_saboteur_says_whether_a_bundle_falls_below_half():
    board, draw, seen = widgets.saboteur(FIRST_TRY).widget(), Random(0), set()
    for _ in range(20):
        make(board, draw.choice(list(board.rules(board.state))).words)
        rows, held = plain(board.state)
        left = algorithm1(board.state).rounds[-1].state.bundles
        pairs = zip(oracles.utilities(rows, left), oracles.utilities(rows, held), strict=True)
        seen.add(fell := any(2 * kept < whole for kept, whole in pairs))
        assert ("below" in verdict(board)) == fell and not board.state.donated
        assert str(prod(oracles.utilities(rows, held))) in numbers(verdict(board))
    assert seen == {True, False}


@pytest.mark.parametrize(
    "exhibit",
    [widgets.price(), widgets.smoothing(), widgets.giving_back()],
    ids=["price", "smoothing", "giving_back"],
)
def test_each_control_changes_the_view_without_an_error(exhibit):
    panel = exhibit.widget()
    for control in find(panel, (w.Dropdown, w.SelectionSlider)):
        seen = set()
        for index in (0, 1, len(control.options) - 1):
            control.index = index
            assert not panel.problem.value
            seen.add(panel.view.value)
        assert len(seen) > 1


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
    panel = exhibit.widget()
    view, still = panel.view.value, "".join(part._repr_html_() for part in views(panel))
    assert "<svg" in view and "image/png" not in view
    assert "<svg" not in still and "image/png" in still


def test_robin_hood_evens_things_out_and_cannot_rob_the_empty():
    board = widgets.robin_hood([4, 0]).widget()
    make(board, "1 to pile 2", "1 to pile 2")
    scores = [log(9), log(9 / 8), log(5)]
    assert numbers(verdict(board))[-3:] == [f"{score:.3f}" for score in scores]
    board.wire.value += f" {code_of(board, '1 to pile 2')}" * 3
    assert "(0, 4)" in shown(board) and not board.problem.value
    make(board, AGAIN.words)
    assert "(0, 4)" not in shown(board) and numbers(verdict(board))[-1] == f"{log(5):.3f}"


def test_robin_hood_moves_whole_coins_from_piles_of_any_size():
    board = widgets.robin_hood([10**9, 1.5]).widget()
    make(board, "2 to pile 1")
    assert [move.part for move in board.rules(board.state)] == ["pile 0"]
    make(board, *["1 to pile 2"] * 25)
    assert "25.5)" in shown(board) and len(board.view.value) < 30_000


def donate(board, *items):
    make(board, AGAIN.words, *items)


def test_donating_by_hand_says_who_objects_and_can_be_undone():
    board = widgets.by_hand(max_nash_welfare(examples.band())).widget()
    opening = shown(board)
    assert re.search(r"(?s)Alice.*20.*Carol.*31.*mic", verdict(board))
    make(board, "mic")
    assert re.search(r"(?s)Carol.*25.*guitar", verdict(board))
    make(board, "mic")
    assert shown(board) == opening
    donate(board, "gong", "amp", "guitar", "mic", "lights")
    assert "432000" in numbers(verdict(board)) and verdict(board).startswith("EFX!")
    make(board, AGAIN.words)
    assert shown(board) == opening


@pytest.mark.parametrize("seed", range(3))
def test_donating_by_hand_praises_the_best_endings_only(seed):
    start = examples.random_allocation(examples.random_instance(2, 4, seed=seed), seed=seed)
    instance, panel, said, products = start.instance, widgets.by_hand(start).widget(), {}, {}
    for gone in product([False, True], repeat=4):
        donate(panel, *(what(instance, g) for g in range(4) if gone[g]))
        held = [[g for g in bundle if not gone[g]] for bundle in start.held]
        said[gone] = verdict(panel)
        if oracles.efx(instance.rows, held):
            products[gone] = prod(oracles.utilities(instance.rows, held))
    for gone, words in said.items():
        assert words.startswith("EFX") == (gone in products)
        assert words.startswith("EFX!") == (products.get(gone) == max(products.values()))


def test_every_way_of_choosing_ends_in_efx():
    start = Allocation.by_position(examples.band(), [[0, 7], [1, 6], [3, 4], [2, 5, 8]])
    pending, results = [()], set()
    while pending:
        answers = pending.pop()
        run, choice = replay(start, answers)
        if choice:
            pending += [(*answers, k) for k in range(len(choice.options))]
        else:
            results.add(run.result)
    assert len(results) > 1 and all(oracles.efx(*plain(result)) for result in results)


def test_the_chooser_asks_finishes_and_undoes():
    board = widgets.chooser(FIRST_TRY).widget()
    opening = shown(board)
    assert [move.part for move in board.moves if move.part] == ["agent 0", "agent 2"]
    make(board, "Carol")
    assert not any(move.part for move in board.moves)
    assert "donated: painting" in shown(board)
    make(board, "Undo")
    assert shown(board) == opening


def test_a_second_click_on_a_question_does_not_answer_the_next():
    board = widgets.chooser(HOARD).widget()
    while len(board.rules(board.state)) > 1:
        before = board.state
        board.wire.value += f" {next(iter(board.moves)).code}" * 2
        assert board.state == (*before, 0)
    assert len(board.state) > 3


def test_a_run_of_hundreds_of_rounds_is_drawn_a_chapter_at_a_time():
    instance = examples.random_instance(7, 150, seed=0)
    run = algorithm2(Allocation(instance, {"Alice": instance.items}))
    total, player = len(run.rounds), Player(run)
    assert total > 200 and f"Round {CHAPTER}," in shown(player)
    assert f"Round {CHAPTER + 1}," not in shown(player)
    press(player, "Next chapter")
    assert f"Round {2 * CHAPTER}," in shown(player)
    (menu,) = find(player, w.Dropdown)
    menu.index = len(menu.options) - 1
    assert f"Round {total}, result" in shown(player)


def test_a_widget_refuses_the_wrong_thing_at_once():
    with pytest.raises(TypeError, match=r"algorithm1\(start\)"):
        widgets.player(FIRST_TRY)
    with pytest.raises(ValueError, match="5 agents"):
        widgets.chooser(max_nash_welfare(examples.random_instance(6, 6, seed=0)))
