import re
import sys
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from itertools import product

import matplotlib as mpl
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.font_manager import fontManager
from PIL import Image, ImageSequence

from fairnb import (
    Allocation,
    Instance,
    algorithm1,
    algorithm2,
    best_efx,
    examples,
    figures,
    is_efx,
    max_nash_welfare,
    theory,
)
from fairnb.drawing import lettering
from fairnb.drawing.marks import Box, Strokes, Text
from fairnb.drawing.plot import Plot
from fairnb.drawing.sheet import Sheet
from fairnb.figures.price import _rivals
from fairnb.stories.algorithms import frames
from fairnb.stories.scenes import scenes
from fairnb.stories.story import animation, still
from tests.helpers.strategies import build

NAMES = ["<b>", r"$\frac & $6", "Maximiliana von Hohenzollern-Sigmaringen", "王小明"]


def pixels(picture):
    return np.asarray(Image.open(BytesIO(picture.data)).convert("RGB"))


def texts(picture):
    return [mark.shape.words for mark in picture.marks if isinstance(mark.shape, Text)]


def hasty(instance):
    return Allocation.by_position(instance, [[0, 7], [1, 6], [3, 4], [2, 5, 8]])


@pytest.fixture(params=[False, True], ids=["no fallback font", "a fallback font"])
def fallback(request, monkeypatch, tmp_path):
    """Whatever this machine has, offer no fallback, or one that draws 王小明 as three triangles."""
    monkeypatch.setattr(lettering, "_FALLBACKS", ("Triangles",))
    monkeypatch.setattr(fontManager, "ttflist", list(fontManager.ttflist))
    for weight in (400, 700) if request.param else ():
        pen, font, glyphs = TTGlyphPen(None), FontBuilder(1000), [".notdef", "triangle"]
        pen.moveTo((100, 0))
        pen.lineTo((500, 800))
        pen.lineTo((900, 0))
        pen.closePath()
        font.setupGlyphOrder(glyphs)
        font.setupCharacterMap(dict.fromkeys(map(ord, NAMES[3]), "triangle"))
        font.setupGlyf(dict.fromkeys(glyphs, pen.glyph()))
        font.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 100)))
        font.setupHorizontalHeader(ascent=800, descent=-200)
        font.setupNameTable({"familyName": "Triangles", "styleName": "Regular"})
        font.setupOS2(usWeightClass=weight)
        font.setupPost()
        font.save(tmp_path / f"{weight}.ttf")
        fontManager.addfont(tmp_path / f"{weight}.ttf")
    lettering.families.cache_clear()
    yield request.param
    lettering.families.cache_clear()


@pytest.mark.filterwarnings("error")  # matplotlib warns of every empty box that it draws
def test_awkward_names_stay_text_and_legible(fallback):
    items = [*NAMES, "=SUM(A1)", "a\nb", "\U0010fffd", "", "مصباح"]
    start = hasty(Instance(examples.band().rows, agents=NAMES, items=items))
    run = algorithm1(start)
    pictures = [
        figures.envy(start),
        figures.side_by_side({"$x$": start, "after": run.result}),
        figures.moment(run, 3, "donation"),
        figures.floors(run),
        figures.path(theory.improvement(run)),
        figures.matchings(run.rounds[0], {"M": run.rounds[0].matching}),
        animation(frames(run, range(1, 2)), "<b>"),
    ]
    written = {words for picture in pictures for words in texts(picture)}
    assert {"<b>", r"$\frac & $6"} <= written
    for picture in pictures:
        assert "<b>" not in picture._repr_html_() + picture.sharp()
        assert f"… is {NAMES[2]}" in picture.key
    assert any(NAMES[3] in words for words in written) == fallback
    assert (f"#4 is {NAMES[3]}" in pictures[-1].key) != fallback


@pytest.mark.filterwarnings("error")
def test_words_that_skip_the_labels_are_still_keyed(fallback):
    sheet = Sheet(2)
    sheet.heading(0.2, 0.2, "for \U0010fffd")
    Plot(sheet, (1, 0.5, 3, 1), (0, 1), (0, 1)).x_axis(f"{NAMES[3]} and \U0010fffd", ())
    assert sheet.picture("").data
    named = [entry.split(" is ")[1] for entry in sheet.picture("").stand_ins]
    assert sorted(named) == (["\U0010fffd"] if fallback else [NAMES[3], "\U0010fffd"])


def test_the_graph_can_be_rebuilt_from_its_alt_text():
    run = algorithm1(hasty(examples.band()))
    for number, round_ in enumerate(run.rounds, 1):
        alt = figures.moment(run, number, "graph").alt
        told = {
            frozenset({("agent", agent), ("bundle", owner)})
            for agent, ends in re.findall(r"(\w+) has bar \d+, and edges to ([^.]*)", alt)
            for owner in re.findall(r"(\w+)'s", ends)
        }
        assert told == set(map(frozenset, round_.graph.edges))
        assert tuple(re.findall(r"(\w+)'s", alt.split("Touched")[1])) == round_.touched


def test_a_restart_shows_what_the_shift_does_to_each_agent():
    poor = Allocation.by_position(examples.random_instance(6, 20, seed=0), [range(20), *[()] * 5])
    run = algorithm2(poor)
    restarts = [(k, r) for k, r in enumerate(run.rounds, 1) if r.improved]
    number, round_ = max(restarts, key=lambda pair: len(pair[1].path))
    alt = figures.moment(run, number, "restart").alt
    for agent in (*round_.path, round_.demand):
        was, now = round_.start.utilities[agent], round_.improved.utilities[agent]
        assert f"{agent} {was} → {now}" in alt


def test_a_name_that_no_font_has_gets_a_number():
    assert lettering.shorten("\U0010fffd", 3, 11) == "#3"
    assert lettering.shorten("Alexandra Papadopoulou", 1, 11) != lettering.shorten(
        "Alexandra Papadakis", 2, 11
    )


@pytest.mark.parametrize(
    "start",
    [
        build([[0]], [[0]]),
        build([[0, 0], [1, 1], [2, 0]], [[0, 1]]),
        build([[10**400, 1, 10**400], [1, 10**400, 3]], [[0, 1, 2]]),
        examples.random_allocation(examples.random_instance(14, 70, seed=0), seed=0),
    ],
    ids=["nothing", "zeros", "huge", "many"],
)
def test_degenerate_instances_are_drawn(start):
    for run in (algorithm1(start), algorithm2(start)):
        film = frames(run, range(1, 2)) + frames(run, range(len(run.rounds), len(run.rounds) + 1))
        assert len({pixels(frame.picture).shape for frame in film}) == 1
    assert pixels(figures.envy(start)).min() < 100


def test_a_round_goes_graph_matching_demand_donation():
    run = algorithm1(hasty(examples.band()))
    assert [s.stage for s in scenes(run, 1)] == ["graph", "matching", "demand", "donation"]
    assert [s.stage for s in scenes(run, len(run.rounds))] == ["graph", "matching", "result"]
    with pytest.raises(ValueError, match="from 1 to 4"):
        figures.moment(run, 0, "graph")
    with pytest.raises(ValueError, match="Did you mean 'demand'"):
        figures.moment(run, 1, "demnad")


def test_a_missing_stage_is_explained():
    run = algorithm1(hasty(examples.band()))
    with pytest.raises(ValueError, match=r"round 4.*demand.*'result'"):
        figures.moment(run, 4, "demand")
    with pytest.raises(ValueError, match=r"1.*result.*'donation'"):
        figures.moment(run, 1, "result")
    for number, stage in ((1, "demand"), (1, "donation"), (2, "graph")):
        with pytest.raises(ValueError, match="EFX already"):
            figures.moment(algorithm1(run.result), number, stage)
    crossed = build([[0, 0, 1, 1], [1, 1, 0, 0]], [[0, 1], [2, 3]])
    with pytest.raises(ValueError, match=r"EFX.*hands"):
        figures.moment(algorithm1(crossed), 1, "demand")


@pytest.mark.parametrize("seed", range(10))
def test_a_column_reaches_the_bar_exactly_when_its_bundle_would_be_efx(seed):
    instance = examples.random_instance(4, 9, seed)
    run = algorithm1(examples.random_allocation(instance, seed))
    for number, round_ in enumerate(run.rounds, 1):
        marks = figures.moment(run, number, "graph").marks
        tops = {m.part: m.shape.y for m in marks if isinstance(m.shape, Box)}
        levels = {m.part: m.shape.runs[0][0][1] for m in marks if isinstance(m.shape, Strokes)}
        bundles = round_.state.bundles
        for (i, row), (j, bundle) in product(enumerate(instance.rows), enumerate(bundles)):
            rests = (sum(row[h] for h in other if h != g) for other in bundles for g in other)
            content = sum(row[g] for g in bundle) >= max(rests)
            assert (tops[f"column {i} {j}"] <= levels[f"bar {i}"]) == content


def test_a_bar_that_falls_is_told():
    run = algorithm1(max_nash_welfare(examples.band()))
    assert "Alice's from 25 to 17" in figures.moment(run, 3, "graph").alt


@pytest.mark.parametrize("eps", [0.001, 0.1, 0.5])
def test_the_price_picture_shows_the_true_optimum_and_the_best_efx(eps):
    for n in range(2, 9):
        paired, fair = _rivals(n, eps)
        best = max_nash_welfare(paired.instance)
        assert (best.status, best.nash_product) == ("exact", paired.nash_product)
        assert is_efx(fair) and (n > 4 or best_efx(fair.instance).nash_product == fair.nash_product)


def test_the_gif_holds_every_frame_exactly():
    film = frames(algorithm1(hasty(examples.band())), range(1, 3))
    pages = ImageSequence.Iterator(Image.open(BytesIO(animation(film, "").data)))
    for frame, page in zip(film, pages, strict=True):
        drawn = pixels(still(frame, rows=3))
        assert np.array_equal(np.asarray(page.convert("RGB")), drawn)


def test_a_picture_is_the_same_on_any_thread_and_under_any_style():
    start = hasty(examples.band())
    alone = figures.envy(start)
    assert (pixels(alone)[0, 0] == 255).all()
    with mpl.style.context("dark_background"), ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda x: figures.envy(x).data, [start] * 8)) == {alone.data}
    assert "matplotlib.pyplot" not in sys.modules


def test_two_names_never_share_a_stand_in():
    sheet = Sheet(1)
    agent, item, again = (sheet.label([name], 0, 10) for name in ("\ue000", "\ue001", "\ue000"))
    assert agent == again != item
