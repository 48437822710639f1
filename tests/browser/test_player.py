"""The player on a plain page in Chromium, whose clock moves only when a test says so."""

from base64 import b64encode
from functools import cache
from io import BytesIO
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties, findfont
from PIL import Image, ImageFilter
from playwright.sync_api import expect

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
)
from fairnb.drawing.lettering import FONT
from fairnb.drawing.png import DPI
from fairnb.drawing.svg import PIXELS
from fairnb.widgets.player import Film, story_of
from tests.helpers import lab

pytestmark = pytest.mark.browser

BAND = examples.band()
RUN = algorithm1(max_nash_welfare(BAND))
HASTY = Allocation.by_position(BAND, [[0, 7], [1, 6], [3, 4], [2, 5, 8]])
HALFWAY, SETTLED = 275, 2400  # milliseconds
PHONE = {"viewport": {"width": 360, "height": 740}}


@cache
def film(run):
    return Film(story_of(run).chapters[0], partial=False)


class Player:
    def __init__(self, page, run, nth=0):
        self.page, self.frames = page, film(run).frames
        self.root = page.locator(".fairnb-player").nth(nth)
        self.svg = self.root.locator(".fairnb-whole svg")

    def press(self, name, then=0):
        self.root.get_by_role("button", name=name).click()
        self.page.clock.run_for(then)

    def go(self, title, then=SETTLED):
        place = [frame.title for frame in self.frames].index(title)
        self.root.get_by_role("slider").fill(str(place))
        self.page.clock.run_for(then)

    def area(self, part, tag="rect", nth=0):
        mark = self.svg.locator(f"{tag}[data-part='{part}']").nth(nth)
        return mark.evaluate(
            "(mark) => { const b = mark.getBBox(); return [b.x, b.y, b.width, b.height] }"
        )

    def shows(self, title):
        return self.draws(next(frame.picture for frame in self.frames if frame.title == title))

    def draws(self, picture):
        """Is this exactly that picture, as if it had been drawn from nothing?"""
        alt = self.root.get_by_role("img").get_attribute("aria-label")
        return alt == picture.alt and self.svg.evaluate(
            """(svg, markup) => {
                const fresh = new DOMParser().parseFromString(markup, "text/html");
                return svg.innerHTML === fresh.querySelector("svg").innerHTML;
            }""",
            picture.sharp(),
        )


@pytest.fixture
def show(browser):
    """Return a function that opens a page with some markup, and stops its clock."""
    contexts, errors = [], []

    def show(*markup, **device):
        contexts.append(browser.new_context(offline=True, **{"viewport": lab.LAPTOP, **device}))
        page = contexts[-1].new_page()
        page.set_default_timeout(lab.PATIENCE)
        page.on("pageerror", lambda error: errors.append(error))
        page.clock.install(time=0)
        page.set_content(f"<!doctype html><body style='font-family:sans-serif'>{''.join(markup)}")
        page.clock.pause_at(86_400)
        return page

    yield show
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def play(show):
    return lambda run=RUN, **device: Player(show(film(run)._repr_html_(), **device), run)


def test_the_item_travels_to_charity_as_the_gauge_shrinks(play):
    player, mic, carol = play(), f"item {BAND.items.index('mic')}", "gauge 2"
    player.go("Round 1, demand")
    heights, lengths = [player.area(mic)[1]], [player.area(carol, nth=1)[2]]
    player.press("Step")
    for wait in (HALFWAY, SETTLED):
        player.page.clock.run_for(wait)
        heights.append(player.area(mic)[1])
        lengths.append(player.area(carol, nth=1)[2])
    assert heights[0] + 30 < heights[1] < heights[2] - 30
    assert lengths[0] > lengths[1] > lengths[2] == pytest.approx(lengths[0] * 34 / 40, abs=0.1)
    assert player.shows("Round 1, donation")


def test_a_bar_falls_and_then_an_edge_grows(play):
    player = play()
    player.go("Round 2, donation")
    high = player.area("bar 0", "path")[1]
    player.press("Step", then=HALFWAY)
    falling = player.area("bar 0", "path")[1]
    assert player.area("edge 0 0", "path")[2] == 0
    player.page.clock.run_for(2 * HALFWAY)
    low, growing = player.area("bar 0", "path")[1], player.area("edge 0 0", "path")[2]
    player.page.clock.run_for(SETTLED)
    assert high < falling < low == player.area("bar 0", "path")[1]
    assert 0 < growing < player.area("edge 0 0", "path")[2]
    assert player.shows("Round 3, graph")


@pytest.mark.parametrize(
    "subject",
    [theory.improvement(algorithm1(HASTY)), theory.charity_steps(RUN.result), divide(BAND)],
    ids=["the shift", "giving back", "a division"],
)
def test_in_each_story_an_item_travels_and_every_scene_ends_as_drawn(play, subject):
    player, journeys = play(subject), 0

    def heights():
        return player.svg.locator("rect[data-part^=item]").evaluate_all(
            "(all) => Object.fromEntries(all.map((mark) => [mark.dataset.part, mark.getBBox().y]))"
        )

    for frame in player.frames[1:]:
        before = heights()
        player.press("Step", then=HALFWAY)
        early = heights()
        player.page.clock.run_for(HALFWAY)  # Items that must pass each other take twice as long.
        later = heights()
        player.page.clock.run_for(SETTLED)
        assert player.draws(frame.picture)
        for item, after in heights().items():
            if abs(after - before.get(item, after)) > 30:
                low, high = sorted([before[item], after])
                assert low < early[item] < high or low < later[item] < high
                journeys += 1
    assert journeys > 0


@pytest.mark.parametrize("run", [RUN, algorithm2(HASTY)], ids=["Algorithm 1", "Algorithm 2"])
def test_hurrying_never_lags_or_leaves_a_wrong_picture(play, run):
    player = play(run)
    titles = [frame.title for frame in player.frames]
    for place, wait in ((9, 0), (14, 100), (15, 300), (4, 700), (20, 16), (7, 200), (8, 50)):
        player.go(titles[place], then=wait)
        expect(player.root.locator("[aria-live]")).to_have_text(player.frames[place].sentence)
        assert "NaN" not in player.svg.inner_html()
        assert player.svg.locator("*").count() < 2 * len(player.frames[place].picture.marks)
    player.page.clock.run_for(SETTLED)
    assert player.shows(titles[8])


def test_with_reduced_motion_each_scene_is_there_at_once(play):
    player = play(reduced_motion="reduce")
    player.go("Round 1, donation", then=0)
    assert player.shows("Round 1, donation")


def test_play_goes_on_until_paused_and_keys_step(play):
    player = play()
    player.press("Play", then=player.frames[0].pause + SETTLED)
    assert player.shows("Round 1, matching")
    player.press("Pause", then=60_000)
    assert player.shows("Round 1, matching")
    for key, title in (
        ("End", "Round 6, result"),
        ("ArrowRight", "Round 6, result"),
        ("ArrowLeft", "Round 6, matching"),
        ("Home", "Round 1, graph"),
        ("PageDown", "Round 1, matching"),
    ):
        player.page.keyboard.press(key)
        player.page.clock.run_for(SETTLED)
        assert player.shows(title)


def test_jupyter_is_kept_from_plain_keys_only(play):
    player = play()
    held = player.page.locator("[data-lm-suppress-shortcuts]")
    player.press("Step")
    expect(held).to_have_count(1)
    player.page.keyboard.down("Shift")
    expect(held).to_have_count(0)
    player.page.keyboard.up("Shift")
    expect(held).to_have_count(1)


def test_a_tab_goes_to_its_stage_by_click_or_by_key(play):
    player = play()
    tabs, chosen = player.root.get_by_role("tab"), player.root.get_by_role("tab", selected=True)
    expect(tabs).to_have_text(["graph", "matching", "demand", "donation", "result"])
    player.go("Round 2, matching")
    for stage, number in (("donation", 2), ("graph", 2), ("result", 6), ("demand", 5)):
        tabs.get_by_text(stage).click()
        player.page.clock.run_for(SETTLED)
        assert player.shows(f"Round {number}, {stage}")
        expect(chosen).to_have_text(stage)
    for keys, stage in ((["ArrowLeft"], "matching"), (["Tab", "Tab", "Enter"], "donation")):
        for key in keys:
            player.page.keyboard.press(key)
        player.page.clock.run_for(SETTLED)
        assert player.shows(f"Round 5, {stage}")
        expect(chosen).to_be_focused()


@pytest.mark.parametrize("run", [RUN, algorithm2(HASTY)], ids=["Algorithm 1", "Algorithm 2"])
def test_the_sentence_is_above_a_picture_that_never_jumps(play, run):
    player = play(run, reduced_motion="reduce")
    places = player.root.evaluate(
        """(root, count) => Array.from({ length: count }, () => {
            const box = (name) => root.querySelector(`.fairnb-${name}`).getBoundingClientRect();
            const found = [box("sign").bottom, box("screen").top, root.offsetHeight];
            root.querySelectorAll("button")[2].click();
            return found;
        })""",
        len(player.frames),
    )
    ((top, height),) = {(top, height) for _, top, height in places}
    assert max(words for words, _, _ in places) <= top and height <= 520


def test_bundles_that_swap_do_not_pass_through_each_other(play):
    run = algorithm1(HASTY)
    player, matching = play(run), run.rounds[-1].state.matching
    moving = [g for i, j in enumerate(matching) if i != j for g in run.result.held[i]]
    player.go("Round 4, matching")
    player.press("Step")
    seen = set()
    for _ in range(24):
        player.page.clock.run_for(50)
        areas = [player.area(f"item {g}") for g in moving]
        seen.add(areas[0][1])
        for (x, y, w, h), (left, top, wide, tall) in combinations(areas, 2):
            assert x + w <= left or left + wide <= x or y + h <= top or top + tall <= y
    assert len(seen) > 5


def test_a_player_that_is_shown_again_is_where_it_was_left(play):
    player = play()
    player.go("Round 3, demand")
    other = algorithm1(HASTY)
    markup = film(RUN)._repr_html_() + film(other)._repr_html_()
    player.page.evaluate("(markup) => { document.body.innerHTML = markup }", markup)
    expect(player.page.get_by_role("slider")).to_have_count(2)
    assert player.shows("Round 3, demand")
    assert Player(player.page, other, nth=1).shows("Round 1, graph")


def test_two_players_share_nothing_and_names_stay_text(show):
    names = ["<b>", "a' x='1", '"&amp;', "</svg>"]
    instance = Instance(BAND.rows, agents=names, items=[*names, *BAND.items[4:]])
    run = algorithm1(Allocation.by_position(instance, HASTY.held))
    page = show(film(run)._repr_html_(), film(run)._repr_html_())
    first, second = Player(page, run), Player(page, run, nth=1)
    first.go("Round 1, demand")
    assert first.shows("Round 1, demand") and second.shows("Round 1, graph")
    assert set(names) <= set(first.svg.locator("text").all_text_contents())
    expect(first.root.locator(".fairnb-sentence")).to_have_text(first.frames[2].sentence)
    expect(page.locator("[id], svg b, .fairnb-sentence b")).to_have_count(0)


def test_one_click_fills_the_screen(play):
    player = play()
    player.press("Full screen")
    expect(player.root.get_by_role("button", name="Close")).to_be_visible()
    assert player.root.bounding_box() == {"x": 0, "y": 0, **lab.LAPTOP}
    assert player.svg.evaluate("(svg) => svg.getScreenCTM().a") > 1.3
    assert player.root.evaluate("(root) => root.scrollHeight <= root.clientHeight")
    player.page.keyboard.press("ArrowRight")
    player.page.clock.run_for(SETTLED)
    assert player.shows("Round 1, matching")
    player.press("Close")
    expect(player.root.get_by_role("button", name="Full screen")).to_be_visible()


def test_on_a_phone_the_two_halves_are_stacked_and_legible(play):
    player = play(**PHONE)
    player.go("Round 2, demand")
    panels = player.root.locator("svg:visible")
    expect(panels).to_have_count(2)
    assert min(panels.evaluate_all("(all) => all.map((svg) => svg.getScreenCTM().a)")) > 0.8
    assert player.root.evaluate("(root) => root.scrollWidth <= root.clientWidth")
    player.page.set_viewport_size(lab.LAPTOP)
    assert player.shows("Round 2, demand")


def test_the_svg_and_the_png_are_the_same_picture(show):
    def blurred(data, size):
        image = Image.open(BytesIO(data)).convert("RGB").resize(size)
        return np.asarray(image.filter(ImageFilter.GaussianBlur(6)), dtype=int)

    faces = []  # The browser is given matplotlib's font, which this machine may lack.
    for weight in ("normal", "bold"):
        data = Path(findfont(FontProperties(family=[FONT], weight=weight))).read_bytes()
        faces.append(
            f"<style>@font-face {{ font-family: {FONT}; font-weight: {weight}; "
            f"src: url(data:font/ttf;base64,{b64encode(data).decode()}) }}</style>"
        )
    for picture in (figures.moment(RUN, 2, "demand"), figures.envy(HASTY)):
        page = show(*faces, picture.sharp(), device_scale_factor=DPI / PIXELS)
        page.evaluate("Promise.all([...document.fonts].map((font) => font.load()))")
        size = Image.open(BytesIO(picture.data)).size
        drawn = blurred(page.locator("svg").screenshot(), size)
        assert np.abs(drawn - blurred(picture.data, size)).max() < 20
