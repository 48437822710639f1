"""A scene of either algorithm shows what its sentence says, and little else."""

import re
from itertools import pairwise

import pytest

from fairnb import Allocation, Instance, algorithm1, algorithm2, examples, figures, max_nash_welfare
from fairnb.drawing.colours import INK
from fairnb.stories.algorithms import shelf_picture, story
from fairnb.stories.scenes import scenes
from fairnb.stories.tableau import draw
from tests.helpers import oracles
from tests.helpers.pictures import parts, tiles, written

BAND = examples.band()
HASTY = Allocation.by_position(BAND, [[0, 7], [1, 6], [3, 4], [2, 5, 8]])
RUNS = [algorithm1(max_nash_welfare(BAND)), algorithm1(HASTY), algorithm2(HASTY)]


def each_scene(*stages):
    return [
        (run.rounds[k], scene)
        for run in RUNS
        for k in range(len(run.rounds))
        for scene in scenes(run, k + 1)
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
        *_, last = (scene for scene in scenes(run, number) if scene.stage == "path")
        picture, path = draw(last), round_.state.path
        assert set(parts(picture, "arrow")) == {f"arrow {i} {j}" for i, j in pairwise(path)}
        assert forward(picture, "agent") == forward(picture, "bundle") == set(path)


def test_what_recedes_stays_where_it_is():
    for run in RUNS:
        for number in range(1, len(run.rounds) + 1):
            told = [s for s in scenes(run, number) if s.stage not in ("result", "restart")]
            for before, after in pairwise(parts(draw(s), "agent", "bundle", "item") for s in told):
                moved = {part for part in before if before[part][0][:4] != after[part][0][:4]}
                assert moved <= {f"item {run.rounds[number - 1].state.item}"}


def test_columns_that_recede_are_not_hidden_by_their_card():
    for _, scene in each_scene("matching", "donation"):
        order = [mark.part for mark in draw(scene).marks]
        assert all(order.index(f"agent {i}") < order.index(f"column {i} {i}") for i in range(4))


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
    picture, sentence = figures.moment(RUNS[0], 1, "demand"), scenes(RUNS[0], 1)[2].sentence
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
