"""Each story ends where it should, and each scene shows what its sentence says."""

import re
from fractions import Fraction
from itertools import pairwise
from math import prod
from random import Random

import pytest

from fairnb import (
    Allocation,
    Instance,
    algorithm1,
    algorithm2,
    divide,
    examples,
    figures,
    max_nash_welfare,
    theory,
    widgets,
)
from fairnb.beyond.division import Division
from fairnb.drawing.colours import INK
from fairnb.drawing.marks import Text
from fairnb.stories import giving_back, replay, shift, tableau
from fairnb.stories.algorithms import shelf_picture, story
from fairnb.stories.scenes import scenes as round_scenes
from fairnb.stories.tableau import draw
from fairnb.widgets.player import story_of
from tests.helpers import oracles
from tests.helpers.strategies import build, random_start, stuck_start

BAND, HASTY = examples.band(), [[0, 7], [1, 6], [3, 4], [2, 5, 8]]
GRAB = Allocation.by_position(BAND, HASTY)
RUNS = [algorithm1(max_nash_welfare(BAND)), algorithm1(GRAB), algorithm2(GRAB)]


def written(picture):
    return [mark.shape.words for mark in picture.marks if isinstance(mark.shape, Text)]


def parts(picture, *kinds):
    """Return the shapes of each part whose name begins with one of these words."""
    found = {}
    for mark in picture.marks:
        if mark.part.startswith(kinds):
            found.setdefault(mark.part, []).append(mark.shape)
    return found


def tiles(picture):
    """Return, for each item's name as written, the tray that it lies in and its value, if shown."""
    trays = {shapes[0].y: part for part, shapes in parts(picture, "bundle", "charity").items()}
    return {
        name.words: (
            trays[max(top for top in trays if top <= box.y)],
            "".join(v.words for v in value),
        )
        for box, name, *value in parts(picture, "item").values()
    }


def drawn(told):
    return [frame for chapter in told.chapters for frame in chapter.frames()]


def shows(frame, allocation):
    """Whether every item is drawn in the tray of its holder."""
    homes = {g: f"bundle {i}" for i, bundle in enumerate(allocation.held) for g in bundle}
    homes |= dict.fromkeys(allocation.pool, "charity")
    expected = {allocation.instance.items[g]: home for g, home in homes.items()}
    return {name: tray for name, (tray, _) in tiles(frame.picture).items()} == expected


def arrows(frame):
    """Return each arrow's agent and bundle, and whether it points to the bundle."""
    shafts = {part: marks[0].runs[0] for part, marks in parts(frame.picture, "arrow").items()}
    return {tuple(map(int, p.split()[1:])): a[0] < b[0] for p, (a, b) in shafts.items()}


def test_the_walk_goes_from_claimant_to_claimant_turns_round_and_shifts():
    mixed_up = {"Alice": "synth", "Bob": ["van", "drums"], "Carol": ["piano", "guitar", "mic"]}
    start = Allocation(examples.band(), mixed_up | {"Dave": ["gong", "amp", "lights"]})
    found = theory.improvement(algorithm1(start), ["Bob", "Carol", "Alice"])
    opening, fall, first, second, turn, undo, piano, van, end = film = drawn(story_of(found))
    assert all(shows(frame, found.trimmed) for frame in (fall, first, second, turn))
    assert shows(opening, start) and shows(undo, start) and shows(van, found.better)
    assert arrows(first) == {(2, 1): False} and tiles(first.picture)["van"] == ("bundle 1", "30")
    assert arrows(second) == {(2, 1): False, (0, 2): False} and "whole" in second.sentence
    assert arrows(turn) == {(2, 1): True, (0, 2): True}
    assert "claimed" in first.sentence and "touched" in first.sentence
    assert tiles(piano.picture)["piano"] == ("bundle 0", "25")
    assert {"20 → 45", "× 2.25", "45 → 30", "× 0.667"} <= set(written(end.picture))
    assert re.findall(r"\d+", end.sentence) == [str(20 * 40 * 45 * 14), str(45 * 46 * 30 * 14)]
    assert not re.search("match|M′|graph|path", " ".join(frame.caption for frame in film))


def test_a_walk_along_the_matching_speaks_of_no_claimant():
    found = theory.improvement(algorithm1(Allocation.by_position(examples.band(), HASTY)))
    assert not any("claim" in scene.sentence for scene in shift.scenes(found))


def test_every_shift_is_as_its_sentences_say():
    random, shapes = Random(0), set()
    for _ in range(400):
        rows = [[random.randint(0, 5) ** 2 for _ in range(7)] for _ in range(3)]
        owners = [random.randint(0, 2) for _ in range(7)]
        start = build(rows, [[g for g in range(7) if owners[g] == i] for i in range(3)])
        if not (found := theory.improvement(algorithm1(start))):
            continue
        scenes, left = shift.scenes(found), found.trimmed.held
        assert scenes[0].now == start and scenes[-2].now == scenes[-1].now == found.better
        first, *middle, last = found.cast
        owner, walk = last, [scene for scene in scenes if scene.stage == "walk"]
        for scene in walk:
            ((i, wanted),) = scene.glances.items()
            theirs, hers = (oracles.worth(rows[i], left[j]) for j in (owner, i))
            assert wanted == left[owner] and theirs > hers
            assert f"{theirs} against {hers}" in scene.sentence
            assert "whole" not in scene.sentence or left[i] == start.held[i]
            assert "touched" not in scene.sentence or left[i] != start.held[i]
            owner = i
        assert ("cycle" if found.cycle else "whole") in walk[-1].sentence
        assert owner == (last if found.cycle else first)
        was, now = (oracles.utilities(rows, x.held) for x in (start, found.better))
        assert all(now[i] > was[i] for i in (found.cast if found.cycle else middle))
        assert found.cycle or (now[first] > 2 * was[first] and 2 * now[last] > was[last])
        assert re.findall(r"\d+", scenes[-1].sentence)[-2:] == [str(prod(was)), str(prod(now))]
        shapes.add((found.cycle, 0 in was))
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
                assert all(scene.glances[i] == step.before.held[j] for i, j in scene.links)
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
    with pytest.raises(ValueError, match="no steps"):
        widgets.player(iter([]))
    with pytest.raises(TypeError, match=r"charity_steps.*str"):
        widgets.player(["give"])
    with pytest.raises(TypeError, match=r"improvement.*None"):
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
    assert any(tiles(frame.picture)["clock"][0] == "charity" for frame in film)
    assert not division.donated and shows(film[-1], division)


def test_a_replay_needs_none_of_the_courses_terms():
    run = algorithm2(Allocation.by_position(examples.band(), HASTY))
    for division in (divide(examples.stubborn_clock()), ending_at(run.result, run)):
        film = drawn(story_of(division))
        words = " ".join(f"{f.caption} {f.sign} {' '.join(written(f.picture))}" for f in film)
        assert not re.search("EFX|Nash|welfare|agent|pool|allocation|minimal|touched", words)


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
    assert all(len(tiles(frame.picture)) <= (tableau.ROWS + 1) * tableau.TILES for frame in film)
    assert str(run.rounds[0].donated) in tiles(film[1].picture).keys() & tiles(film[2].picture)
    assert "6 of 12" in film[0].picture.sharp()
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
    for told in (*stories, replay.story(ending_at(run.result, run))):
        for frame in drawn(told):
            assert not re.search("<b>|<i>", frame.picture.sharp())
            assert f"is {names[2]}" in frame.picture.key


def each_scene(*stages):
    return [
        (run.rounds[k], scene)
        for run in RUNS
        for k in range(len(run.rounds))
        for scene in round_scenes(run, k + 1)
        if scene.stage in stages
    ]


def numbers(words):
    return re.findall(r"\d+", " ".join(words))


def forward(picture, kind):
    """Return the agents or bundles whose names are at full strength."""
    found = parts(picture, kind).items()
    return {
        int(part.split()[1])
        for part, shapes in found
        if INK in (getattr(s, "color", "") for s in shapes)
    }


def test_a_demand_or_a_donation_needs_at_most_a_dozen_numbers():
    for _, scene in each_scene("demand", "donation"):
        shown = numbers(written(draw(scene)))
        assert len(numbers([scene.title, scene.sentence])) + len(shown) <= 12
        assert set(numbers([scene.sentence])) <= set(shown)


def test_a_demand_brings_forward_its_agent_and_its_bundle_in_her_eyes():
    for round_, scene in each_scene("demand"):
        i, j, picture = round_.state.agent, round_.state.demand, draw(scene)
        assert (forward(picture, "agent"), forward(picture, "bundle")) == ({i}, {j})
        valued = {name: int(value) for name, (_, value) in tiles(picture).items() if value}
        assert valued == {g: BAND.value(round_.unmatched, g) for g in round_.bundles[round_.demand]}


def test_a_donation_shows_what_the_rest_is_worth_to_whoever_demanded_it():
    for round_, scene in each_scene("donation"):
        rest = set(round_.bundles[round_.demand]) - {round_.donated}
        (aside,) = (w for w in written(draw(scene)) if round_.unmatched in w and numbers([w]))
        assert numbers([aside]) == [str(BAND.value(round_.unmatched, rest))]


def test_a_matching_shows_its_edges_and_no_numbers():
    for round_, scene in each_scene("matching"):
        picture = draw(scene)
        edges = {
            tuple(map(int, p.split()[1:])): line for p, (line,) in parts(picture, "edge").items()
        }
        pairs = {(i, j) for i, j in enumerate(round_.state.matching) if j is not None}
        assert set(edges) == set(round_.state.edges())
        assert {pair for pair, line in edges.items() if line.lw > 3} == pairs
        assert all(end[0] - start[0] > 1.25 for ((start, end),) in (e.runs for e in edges.values()))
        assert numbers(written(picture)) == []


def test_algorithm_2s_path_is_drawn_in_the_graph():
    run = RUNS[2]
    for number, round_ in enumerate(run.rounds[:-1], 1):
        *_, last = (scene for scene in round_scenes(run, number) if scene.stage == "path")
        picture, path = draw(last), round_.state.path
        assert set(parts(picture, "arrow")) == {f"arrow {i} {j}" for i, j in pairwise(path)}
        assert forward(picture, "agent") == forward(picture, "bundle") == set(path)


def test_what_recedes_stays_where_it_is():
    for run in RUNS:
        for number in range(1, len(run.rounds) + 1):
            told = [s for s in round_scenes(run, number) if s.stage not in ("result", "restart")]
            for before, after in pairwise(parts(draw(s), "agent", "bundle", "item") for s in told):
                moved = {part for part in before if before[part][0][:4] != after[part][0][:4]}
                assert moved <= {f"item {run.rounds[number - 1].state.item}"}


def test_columns_that_recede_are_not_hidden_by_their_card():
    for _, scene in each_scene("matching", "donation"):
        order = [mark.part for mark in draw(scene).marks]
        assert all(order.index(f"agent {i}") < order.index(f"column {i} {i}") for i in range(4))


def test_a_thick_edge_is_always_matched_and_a_tick_is_always_the_floor():
    for _, scene in each_scene("graph"):
        assert len({line.lw for (line,) in parts(draw(scene), "edge").values()}) == 1
    for frame in drawn(story_of(divide(examples.stubborn_clock()))):
        shapes = [shape for gauge in parts(frame.picture, "gauge").values() for shape in gauge]
        assert shapes and not any(hasattr(shape, "runs") for shape in shapes)


def test_the_last_scene_values_each_item_as_whoever_goes_home_with_it():
    run = RUNS[1]
    picture = figures.moment(run, len(run.rounds), "result")
    shown = {name: home for name, home in tiles(picture).items() if home[0] != "charity"}
    assert shown == {
        BAND.items[g]: (f"bundle {i}", str(oracles.worth(BAND.rows[i], [g])))
        for i, bundle in enumerate(run.result.held)
        for g in bundle
    }
    assert not any("owner" in words for words in written(picture))


def test_each_sign_is_explained_once_and_the_loop_has_no_line_numbers():
    film = story(RUNS[0]).chapters[0].frames()
    signs = [frame.sign for frame in film if frame.sign]
    assert all(frame.sign for frame in film[:4]) and len(signs) == len(set(signs)) < len(film) / 3
    for frame in film:
        lines = [shapes[0].words for shapes in parts(frame.picture, "line").values()]
        assert len(lines) == 5 and not numbers(lines)


def test_a_still_has_its_sentence_above_the_picture():
    picture, sentence = figures.moment(RUNS[0], 1, "demand"), round_scenes(RUNS[0], 1)[2].sentence
    top = min(mark.shape.y for mark in picture.marks if mark.part.startswith("token"))
    above = [m.shape.words for m in picture.marks if not m.part and m.shape.y < top]
    assert sentence in " ".join(above)


@pytest.mark.parametrize(
    "items",
    [
        ["mountain bike", "espresso machine", "lamp"],
        ["record player", "mountain bike", "sofa", "rug", "fern"],
    ],
)
def test_a_name_is_not_cut_while_its_tray_has_room(items):
    start = Allocation(Instance([[12] * len(items)] * 2, items=items), {0: items})
    picture = shelf_picture(start, start)
    assert list(tiles(picture)) == items and not picture.key


def test_twelve_items_all_have_a_place_of_their_own_in_one_tray():
    start = Allocation.by_position(examples.random_instance(2, 12, 0), [range(12), ()])
    found = parts(shelf_picture(start, start), "item", "bundle 0")
    tray, boxes = found.pop("bundle 0")[0], [shapes[0] for shapes in found.values()]
    assert len(boxes) == 12
    for a in boxes:
        assert (
            tray.x < a.x < a.x + a.w < tray.x + tray.w
            and tray.y < a.y < a.y + a.h < tray.y + tray.h
        )
        assert sum(a.x < b.x + b.w and b.x < a.x + a.w and a.y == b.y for b in boxes) == 1
