"""The shift, giving back and the replay: each ends where it should, and tells the truth."""

import re
from fractions import Fraction
from itertools import pairwise
from math import prod
from random import Random

import pytest

from fairnb import Allocation, Instance, algorithm1, algorithm2, divide, examples, theory, widgets
from fairnb.beyond.division import Division
from fairnb.stories import giving_back, replay, shift, tableau
from fairnb.widgets.player import story_of
from tests.helpers import oracles
from tests.helpers.starts import random_start, stuck_start
from tests.helpers.strategies import build

HASTY = [[0, 7], [1, 6], [3, 4], [2, 5, 8]]


def drawn(story):
    return [frame for chapter in story.chapters for frame in chapter.draw()]


def chips(frame):
    """Read a picture back: for each item, the label of the tray that it lies in, and its words."""
    parts = {}
    for mark in frame.picture.marks:
        parts.setdefault(mark.part, []).append(mark.shape)
    trays = {marks[0].y: marks[1].words for part, marks in parts.items() if "tray" in part}
    found = {}
    for part, marks in parts.items():
        if part.startswith("item"):
            box, name, value = marks
            tray = trays[max(top for top in trays if top <= box.y)]
            found[name.words] = tray, value.words
    return found


def shows(frame, allocation):
    """Whether every item is drawn in the tray of its holder."""
    homes = {g: f"{i}'s" for i, bundle in allocation.bundles.items() for g in bundle}
    homes |= dict.fromkeys(allocation.donated, "donated (the pool)")
    return {name: tray for name, (tray, _) in chips(frame).items()} == homes


def test_the_bands_shift_values_each_bundle_again():
    found = theory.improvement(algorithm1(Allocation.by_position(examples.band(), HASTY)))
    film = drawn(story_of(found))
    assert shows(film[0], found.start) and shows(film[1], found.trimmed)
    assert shows(film[3], found.start) and shows(film[-1], found.better)
    assert chips(film[4])["piano"] == ("Bob's", "2")
    assert chips(film[5])["piano"] == ("Alice's", "2 → 25")
    assert "Carol × 3.14, Alice × 2, Bob × 4.29 and Dave × 0.684" in film[-1].sentence
    assert not re.search("match|M′|graph|path", " ".join(frame.caption for frame in film))


def test_every_shift_is_as_its_sentences_say():
    random, shapes = Random(0), set()
    for _ in range(400):
        rows = [[random.randint(0, 5) ** 2 for _ in range(7)] for _ in range(3)]
        owners = [random.randint(0, 2) for _ in range(7)]
        start = build(rows, [[g for g in range(7) if owners[g] == i] for i in range(3)])
        if not (found := theory.improvement(algorithm1(start))):
            continue
        scenes = shift.scenes(found)
        assert scenes[0].now == start and scenes[-2].now == scenes[-1].now == found.better
        assert all(
            int(a) > int(b) for a, b in re.findall(r"(\d+) against (\d+)", scenes[2].sentence)
        )
        was, now = (oracles.utilities(rows, x.held) for x in (start, found.better))
        first, *middle, last = found.cast
        assert all(now[i] > was[i] for i in (found.cast if found.cycle else middle))
        assert found.cycle or (now[first] > 2 * was[first] and 2 * now[last] > was[last])
        assert scenes[-1].sentence.endswith(f"from {prod(was)} to {prod(now)}.")
        shapes.add((found.cycle, "up from 0" in scenes[-1].sentence))
    assert {(False, False), (True, False), (False, True)} <= shapes


def test_giving_back_shows_only_true_envy_and_minimal_sets():
    random, rules = Random(1), set()
    starts = [random_start(random, oracles.efx) for _ in range(60)]
    for start in starts + [stuck_start(random) for _ in range(20)]:
        rows = start.instance.rows
        for step in theory.charity_steps(start):
            *reasons, move = giving_back.scenes(step, "")
            own = oracles.utilities(rows, step.before.held)
            assert move.now == step.allocation
            rules.add(step.rule)
            for scene in reasons:
                assert all(oracles.worth(rows[i], b) > own[i] for i, b in scene.glances.items())
                assert all(scene.glances[i] == step.before.held[j] for i, j in scene.arrows)
                if re.search("minimal|smaller part", scene.sentence):
                    (taken,) = scene.glances.values()
                    for row, has in zip(rows, own, strict=True):
                        assert all(oracles.worth(row, taken) - row[g] <= has for g in taken)
    assert rules == {"give", "rotate", "trade", "chain"}


def test_many_steps_come_in_chapters_that_join_up():
    start = Allocation(examples.random_instance(4, 11, 0), {})
    steps = list(theory.completion_steps(start))
    first, second = (chapter.draw() for chapter in story_of(iter(steps)).chapters)
    assert shows(first[-1], steps[7].allocation) and shows(second[0], steps[7].allocation)
    assert shows(second[-1], steps[-1].allocation)


def test_no_steps_or_other_things_are_refused():
    with pytest.raises(ValueError, match="no steps to show"):
        widgets.player(iter([]))
    with pytest.raises(TypeError, match=r"charity_steps.*str"):
        widgets.player(["give"])
    with pytest.raises(TypeError, match="every bundle kept half"):
        widgets.player(None)


def joined(division):
    """Check that a replay leaves no gap from its start to its end, and return its titles."""
    scenes = replay.scenes(division)
    assert scenes[0].now == division.run.start and scenes[-1].now == division
    for previous, scene in pairwise(scenes):
        assert previous.now == (scene.before or scene.now)
    return [scene.title for scene in scenes]


@pytest.mark.parametrize("strict", [True, False])
def test_a_replay_ends_on_the_division_and_credits_the_search_only_with_its_work(strict):
    random, searched = Random(2), set()
    for _ in range(40):
        n, m = random.randint(2, 4), random.randint(1, 8)
        prices = [random.randint(0, 4) ** 3 for _ in range(m)]
        rows = [[Fraction(p * random.randint(1, 4), i + 1) for p in prices] for i in range(n)]
        division = divide(Instance(rows), strict=strict)
        changed = "The search" in joined(division)
        assert changed == bool(re.search("a search, which (?!found nothing)", division.route))
        searched.add(changed)
    assert searched == {True, False}


def test_the_stubborn_clock_is_drawn_through_to_its_division():
    division = divide(examples.stubborn_clock())
    film = drawn(story_of(division))
    assert any(chips(frame)["clock"][0] == "donated (the pool)" for frame in film)
    assert not division.donated and shows(film[-1], division)


def ending_at(allocation, run):
    facts = {"route": "", "factor": 2, "gap": 2, "stopped": None, "proved": False}
    return Division(allocation.instance, allocation.held, run=run, **facts)


def test_a_long_replay_of_a_large_table_says_what_it_skips():
    instance = examples.random_instance(12, 90, 1, shared=0.7)
    run = algorithm2(examples.random_allocation(instance, 1))
    steps = list(theory.charity_steps(run.result))
    assert len(steps) > replay.STEPS
    division = ending_at(steps[-1].allocation, run)
    assert {f"Donations 7 to {len(run.rounds) - 1}", "The rest"} <= set(joined(division))
    film = drawn(story_of(division))
    assert len(film) < 45 and len({frame.picture.height for frame in film}) == 1
    assert all(len(chips(frame)) <= (tableau.ROWS + 1) * tableau.CHIPS for frame in film)
    assert str(run.rounds[0].donated) in chips(film[1]).keys() & chips(film[2]).keys()
    assert "Showing 6 of 12 people" in film[0].picture.sharp()
    # Winning back can be cut short, and then the replay stops where it did.
    assert joined(ending_at(steps[1].allocation, run))[-2].startswith("Winning back")


def test_a_replay_shows_restarts_and_exchanges():
    start = Allocation.by_position(examples.band(), HASTY)
    for run, title in ((algorithm2(start), "A better start"), (algorithm1(start), "An exchange")):
        assert title in joined(ending_at(run.result, run))


def test_names_stay_text_and_huge_values_fit():
    rows = [[value * 10**400 for value in row] for row in examples.band().rows]
    names = ["<b>", "$x$", "Wolfeschlegelsteinhausen", "\U0010fffd"]
    instance = Instance(rows, agents=names, items=[f"<i>{g}" for g in range(9)])
    run = algorithm1(Allocation.by_position(instance, HASTY))
    stories = (
        shift.story(theory.improvement(run)),
        giving_back.story(theory.charity_steps(run.result)),
    )
    for story in (*stories, replay.story(ending_at(run.result, run))):
        for frame in drawn(story):
            assert not re.search("<b>|<i>", frame.picture.sharp())
            assert f"is {names[2]}" in frame.picture.key
