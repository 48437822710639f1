"""The book, read in Chromium. These tests share one file so that they share one build."""

import ast
import re
import sys
from base64 import b64decode
from fractions import Fraction
from functools import cache
from pathlib import Path
from random import Random
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import ipywidgets as w
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from docs import rebuild
from docs.book import states
from fairnb import Allocation, Instance, divide, examples, figures, verdicts
from fairnb.exercises import check
from fairnb.files import allocation_csv
from fairnb.widgets.board import Board
from tests.helpers import controls
from tests.helpers.book import (
    CHOICE_OR_NUMBER,
    LESSONS,
    PAGES,
    PHONE,
    SOLUTIONS,
    built,
    file_at,
    reading,
    weight,
)
from tests.helpers.controls import find, make
from tests.helpers.lesson_exercises import EXERCISES

pytestmark = pytest.mark.browser

PICTURE = "img, [role=img]"

# Words that are true only where there is a kernel.
NOTEBOOK_TALK = re.compile(
    r".{0,40}(Run All|[Rr]un (this|the|that) cell|[Rr]e-?run|is a (still|saved view)|three dots"
    r"|This animation shows|Shift.Enter|press Enter|(change|edit) the (last line|cell)"
    r"|type in your own|another tab).{0,40}"
)
PROSE = """() => {
    const copy = document.querySelector("article").cloneNode(true);
    copy.querySelectorAll("pre, code, style, mjx-container").forEach((part) => part.remove());
    return copy.textContent;
}"""
# What passes the edge of the screen, unless the nearest box that cuts it off can be scrolled.
OUT_OF_REACH = """() => [...document.querySelectorAll("article *:not(mjx-container * *, svg *)")]
    .filter((part) => part.getBoundingClientRect().right > innerWidth)
    .filter((part) => {
        for (let box = part.parentElement; box.matches("article *"); box = box.parentElement) {
            const overflow = getComputedStyle(box).overflowX;
            if (overflow !== "visible" && box.scrollWidth > box.clientWidth)
                return overflow === "hidden";
        }
        return true;
    })
    .map((part) => part.outerHTML.slice(0, 120))"""
# Text whose contrast with the nearest background is under 4.5, the least that WCAG allows.
FAINT_TEXT = """() => {
    const channels = (colour) => colour.match(/[\\d.]+/g).map(Number);
    const linear = (c) => (c <= 10 ? c / 3295 : (c / 269 + 0.0521) ** 2.4);
    const light = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b);
    const behind = (part) => {
        const colour = channels(getComputedStyle(part).backgroundColor);
        return colour[3] === 0 ? behind(part.parentElement) : colour;
    };
    const speaks = (node) => node.nodeType === Node.TEXT_NODE && node.data.trim();
    return [...document.querySelectorAll("article *:not(mjx-container *, svg *)")]
        .filter((part) => part.checkVisibility() && [...part.childNodes].some(speaks))
        .filter((part) => {
            const pair = [channels(getComputedStyle(part).color), behind(part)].map(light);
            return (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05) < 4.5;
        })
        .map((part) => part.outerHTML.slice(0, 120));
}"""


@pytest.fixture(scope="module")
def book(browser, tmp_path_factory):
    return built(tmp_path_factory.mktemp("book"))


def page_of(prefix):
    return next(name for name in LESSONS if name.startswith(prefix))


def cells(name, *tags):
    lesson = rebuild.read(LESSONS[name])
    return [cell for cell in lesson.cells if set(tags) & set(cell.metadata.get("tags", ()))]


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_typeset_described_and_legible_on_any_screen(browser, book, name):
    with reading(browser, book, name) as page:
        assert weight(page) < 2e6
        page.locator("details").evaluate_all("all => all.forEach((fold) => (fold.open = true))")
        assert re.findall(r".{0,30}(?:\\[a-zA-Z(\[]|[_^]\{|\$|\*\*).*", page.evaluate(PROSE)) == []
        assert page.locator(".math:not(:has(mjx-math)), mjx-merror").all_text_contents() == []
        for picture in page.locator("img").evaluate_all(
            "all => all.map((img) => ({alt: img.alt, file: img.getAttribute('src')}))"
        ):
            assert len(picture["alt"].split()) > 3 and (book / picture["file"]).is_file()
        assert [found[0] for found in NOTEBOOK_TALK.finditer(page.evaluate(PROSE))] == []
        assert page.evaluate(FAINT_TEXT) == []
        page.set_viewport_size(PHONE)
        page.emulate_media(color_scheme="dark")
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert page.evaluate(OUT_OF_REACH) == []
        assert page.evaluate(FAINT_TEXT) == []


def test_every_link_inside_the_book_leads_somewhere(book):
    for path in book.glob("*.html"):
        for link in parsed(path).select("a[href], link[href]"):
            scheme, _, address, _, anchor = urlsplit(link["href"])
            if scheme not in ("https", "data"):
                target = book / url2pathname(address or path.name)
                assert target.is_file() and ".." not in address, (path.name, link)
                assert not anchor or parsed(target).find(id=unquote(anchor)), (path.name, link)


def test_the_contents_and_the_arrows_follow_the_lessons(browser, book):
    def targets(name, selector):
        return [link["href"].replace("#", name) for link in parsed(book / name).select(selector)]

    assert targets("index.html", ".lessons a") == list(LESSONS)
    assert len(parsed(book / "index.html").select(".lessons p + p")) == len(LESSONS)
    for k, name in enumerate(PAGES):
        assert targets(name, ".sidebar-tree a") == PAGES[1:]
        assert targets(name, "a.prev-page") == PAGES[:k][-1:]
        assert targets(name, "a.next-page") == PAGES[k + 1 :][:1]
    with reading(browser, book, "index.html", viewport=PHONE) as page:
        for selector, k in ((".lessons a >> nth=0", 1), ("a.next-page", 2), ("a.prev-page", 1)):
            page.locator(selector).click()
            page.wait_for_url(f"**/{PAGES[k]}")
        page.locator("label.nav-overlay-icon").click()
        page.locator(".sidebar-tree a").last.click()
        page.wait_for_url(f"**/{PAGES[-1]}")


@pytest.mark.parametrize("name", LESSONS)
def test_answers_are_folded_and_noise_is_gone(book, name):
    article, answers = parsed(book / name).article, cells(name, "hint", "solution", "answer")
    answers = [cell for cell in answers if cell not in cells(name, "notebook-only")]
    titles = {BeautifulSoup(cell.source, "html.parser").summary.text for cell in answers}
    folds = [fold for fold in article.select("details:not([open])") if fold.summary.text in titles]
    for cell, fold in zip(answers, folds, strict=True):
        assert len(fold.select(".highlight-python:has(span[class])")) == cell.source.count("```py")
    assert article.select(".tag_setup .cell_input")
    assert not article.select(".tag_notebook-only, .tag_exercise .cell_output")


def test_the_book_is_under_50_mb(book):
    assert sum(path.stat().st_size for path in book.rglob("*") if path.is_file()) < 50e6


def test_no_file_names_the_machine_that_built_it(book):
    for path in filter(Path.is_file, book.rglob("*")):
        for place in (rebuild.ROOT, book.parent, sys.prefix):
            assert f"{place}/".encode() not in path.read_bytes(), path.name


def showing(player):
    """Return the position of the slider, and the alt text of the scene on show."""
    place = int(player.get_by_role("slider").input_value())
    return place, player.get_by_role("img").get_attribute("aria-label")


@pytest.mark.parametrize("prefix", ["03-", "04-", "06", "07"])
def test_a_player_steps_through_its_whole_story_and_leaves_the_others(browser, book, prefix):
    with reading(browser, book, page_of(prefix)) as page:
        player, *others = page.locator(".fairnb-player").all()
        openings, told = list(map(showing, others)), {}
        for word, k in (("Back", 0), ("Step", 1), ("Step", 2), ("Back", 1)):
            player.get_by_role("button", name=re.compile(f"^(◀ )?{word}( ▶)?$")).click()
            place, alt = showing(player)
            assert place == k and told.setdefault(k, alt) == alt
        assert len(set(told.values())) == 3
        page.keyboard.press("End")
        assert showing(player)[0] == int(player.get_by_role("slider").get_attribute("max"))
        expect(player.locator("svg text").first).to_be_visible()
        assert list(map(showing, others)) == openings
        expect(page.get_by_text("This player has")).to_have_count(0)


@pytest.mark.parametrize(
    "name", [n for n in LESSONS if "predict(" in LESSONS[n].read_text("utf-8")]
)
def test_a_result_waits_for_the_readers_guess(browser, book, name):
    with reading(browser, book, name, veiled=True) as page:
        article = page.locator("article")
        assert "widgets.predict" not in article.text_content()
        for form in page.locator(".fairnb-predict").all():
            cell = form.locator("xpath=ancestor::div[contains(@class, 'cell ')]")
            sign = cell.locator("+ .veil")
            result = sign.locator("xpath=following::*[1]").element_handle()
            assert result.text_content().strip() and result.is_hidden()
            expect(sign).to_be_visible()
            form.get_by_role("radio").first.check()
            result.wait_for_element_state("visible")
        expect(page.locator(".veil, .veiled")).to_have_count(0)


def test_a_picture_can_be_enlarged_on_a_phone(browser, book):
    with reading(browser, book, PAGES[1], viewport=PHONE) as page:
        picture, large = page.locator("article img").first, page.locator("dialog img")
        picture.click()
        expect(large).to_have_attribute("alt", picture.get_attribute("alt"))
        assert large.bounding_box()["width"] > 2 * picture.bounding_box()["width"]
        assert large.evaluate("({parentNode: box}) => (box.scrollBy(300, 0), box.scrollLeft)") > 0
        page.get_by_role("button", name="Close").click()
        expect(large).to_have_count(0)


def test_search_works_from_files(browser, book):
    with reading(browser, book, "search.html?q=Karamata") as page:
        expect(page.locator('#search-results a[href^="05a"]').first).to_be_visible()


# Widgets, against what Python gives for the same state

CALL = re.compile(rf"widgets\.({'|'.join(states.PLANS)})\(")


def code_of(name):
    lesson = rebuild.read(LESSONS[name])
    shown = (c for c in lesson.cells if "notebook-only" not in c.metadata.get("tags", ()))
    return [cell.source for cell in shown if cell.cell_type == "code"]


def run_until(name, call):
    """Run a lesson here, drawing nothing, and yield its names and each widget that matches."""
    names = {"display": lambda *_: None}
    sources = code_of(name)
    last = max(k for k, source in enumerate(sources) if call.search(source))
    for source in sources[: last + 1]:
        *steps, end = ast.parse(source).body
        shows = isinstance(end, ast.Expr)
        exec(compile(ast.Module(steps if shows else [*steps, end], []), name, "exec"), names)
        if shows and call.search(ast.unparse(end)):
            yield names, eval(ast.unparse(end), names).widget()


def settled(widget):
    expect(widget).not_to_have_attribute("aria-busy", "true")
    return widget


def choose(widget, name, option):
    widget.get_by_label(name, exact=True).select_option(label=option)
    settled(widget)


def press(widget, words):
    widget.get_by_role("button", name=words, exact=True).click()
    settled(widget)


def pictures_in(markup):
    """Return the content and the alt text of each picture: a file, an inline PNG or an SVG."""
    found = []
    for picture in BeautifulSoup(markup, "html.parser").select(PICTURE):
        if picture.svg:
            found.append((str(picture.svg).encode(), picture["aria-label"]))
        elif picture.name == "div":  # A board's, whose marks may be on the move.
            found.append((b"", picture["aria-label"]))
        elif picture["src"].startswith("data:"):
            found.append((b64decode(picture["src"].partition(",")[2]), picture["alt"]))
        else:
            found.append((file_at(picture["src"]).read_bytes(), picture["alt"]))
    return found


def pictures(widget):
    shown = """all => all.filter((picture) => picture.checkVisibility())
        .map((picture) => picture.outerHTML.replace(/ src="[^"]*"/, ` src="${picture.src}"`))"""
    return pictures_in("".join(settled(widget).locator(PICTURE).evaluate_all(shown)))


def drawn(picture):
    return pictures_in(picture.sharp())[0]


def text(markup):
    return BeautifulSoup(markup, "html.parser").text


def assert_same(recorded, live):
    """The page has the pictures and the words of the live widget."""
    views = [view.value for view in find(live, w.HTML) if view is not getattr(live, "kit", None)]
    expected = pictures_in("".join(views))
    expected += [(bytes(image.value), image.tooltip) for image in find(live, w.Image)]
    assert sorted(pictures(recorded)) == sorted(expected) != []
    shown = recorded.locator(".view").evaluate_all("all => all.map((view) => view.innerHTML)")
    assert list(filter(None, map(prose, shown))) == list(filter(None, map(prose, views)))


def prose(markup):
    return text(re.sub("(?s)<svg.*?</svg>", "", markup))


def act_on_both(recorded, live, draw):
    """Work one control on the page, and the one with the same name in Python."""
    if isinstance(live, Board):
        things = recorded.locator(".fairnb-play [data-name]").filter(visible=True)
        control = draw.choice(things.all())
        if control.get_attribute("aria-pressed"):
            control.click()
            control = draw.choice(recorded.locator(".fairnb-held ~ *").filter(visible=True).all())
        make(live, control.get_attribute("aria-label") or control.text_content())
        control.click()
        controls.at_rest(settled(recorded))
        return
    control = draw.choice(recorded.locator("select:enabled, input:enabled").all())
    name = control.get_attribute("aria-label")
    twin = next(c for c in find(live, w.ValueWidget) if name == getattr(c, "description", None))
    twin.index = draw.choice([k for k in range(len(twin.options)) if k != twin.index])
    if control.get_attribute("type") == "range":
        control.fill(str(twin.index))
    else:
        choose(recorded, name, twin.label)


WITH_WIDGETS = [n for n in LESSONS if CALL.search("".join(code_of(n))) and not n.startswith("08")]


@pytest.mark.parametrize("name", WITH_WIDGETS)
def test_a_random_walk_shows_what_the_live_widget_shows(browser, book, name):
    with reading(browser, book, name) as page:
        pairs = zip(page.locator(".recorded").all(), run_until(name, CALL), strict=True)
        for recorded, (_, live) in pairs:
            draw, seen = Random(0), set()
            assert_same(recorded, live)
            for _ in range(12):
                act_on_both(recorded, live, draw)
                assert_same(recorded, live)
                seen.add(pictures(recorded)[0])
                if len(seen) == 4:
                    break
            assert len(seen) > 1
            top = recorded.bounding_box()["y"]
            picture = recorded.locator(PICTURE).first.bounding_box()
            assert picture["y"] + picture["height"] - top < 620  # a 768 px screen, less its bars


def test_the_inheritance_can_be_given_away_and_the_ring_raised(browser, book):
    estate = examples.inheritance()
    with reading(browser, book, page_of("01"), viewport=PHONE) as page:
        widget = page.locator(".recorded:has(select)")
        controls.click(widget, "Move the car", "car to charity")
        controls.drag(controls.at_rest(settled(widget)), "Move the painting", "painting to Bob")
        bundles = {"Alice": "ring", "Bob": "painting", "Carol": "necklace"}
        for ring in (9, 10):
            choose(widget, "Alice: ring", str(ring))
            rows = [[10, ring, 4, 6], *estate.rows[1:]]
            now = Allocation(Instance(rows, agents=estate.agents, items=estate.items), bundles)
            assert controls.alt(widget) == figures.envy(now).alt
            assert text(verdicts(now)._repr_html_()) in widget.text_content()
        press(widget, "Start again")
        expect(widget.get_by_label("Alice: ring")).to_have_value("9")


def test_the_keyboard_works_a_slider_and_a_screen_reader_hears_the_result(browser, book):
    with reading(browser, book, page_of("02")) as page:
        widget = page.locator(".recorded").first
        slider = widget.get_by_role("slider", name="ε")
        slider.focus()
        for key in ("Home", "Shift+Tab", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
            page.keyboard.press(key)
        expected = figures.price(5, Fraction(1, 1000))
        assert pictures(widget) == [drawn(expected)]
        expect(slider).to_have_attribute("aria-valuetext", "0.001")
        expect(widget.get_by_role("slider", name="agents n")).to_be_focused()
        expect(widget.locator("[aria-live]")).to_contain_text(expected.alt)
        widget.get_by_role("img").click()
        expect(page.locator("dialog").get_by_role("img")).to_have_accessible_name(expected.alt)


def test_items_can_be_donated_by_hand_taken_back_and_all_restored(browser, book):
    with reading(browser, book, page_of("03-")) as page:
        widget = page.locator(".recorded").first
        opening = pictures(widget)
        for item in ("van", "gong", "amp", "guitar", "mic", "lights", "van"):
            controls.click(settled(widget), f"the {item}")
        expect(widget.locator("[aria-live]").first).to_contain_text(re.compile("EFX!.*432000"))
        press(widget, "Start again")
        assert pictures(widget) == opening


def test_the_chooser_can_be_taken_to_each_end_and_back(browser, book):
    name = page_of("03b")
    _, live = next(run_until(name, re.compile(r"chooser\(")))
    with reading(browser, book, name) as page:
        widget = page.locator(".recorded").first
        for words in ("Carol", "Undo", "Alice", "Undo"):
            controls.click(widget, words)
            make(live, words)
            assert_same(widget, live)
            expect(widget.locator("button:focus")).to_have_count(1)


def test_some_starts_fall_and_some_survive(browser, book):
    (name,) = (name for name in LESSONS if "saboteur(" in "".join(code_of(name)))
    with reading(browser, book, name) as page:
        widget = page.locator(".recorded").first
        expect(controls.button(widget, "Move")).to_have_count(len(states.MOVABLE))
        for place, falls in (("Alice", False), ("Dave", True)):
            controls.click(widget, "Move the lights", f"to {place}")
            assert (
                "below" in settled(widget).locator("[data-said]").get_attribute("data-said")
            ) == falls


def test_robin_hood_levels_the_list_and_offers_no_move_that_he_lacks(browser, book):
    with reading(browser, book, page_of("05a")) as page:
        widget = page.locator(".recorded").first
        for giver, taker in ((2, 5), (1, 4), (1, 5), (1, 5), (1, 4), (1, 5)):
            controls.click(settled(widget), f"pile {giver}, which", f"to pile {taker}")
        assert "4, 4, 4, 4, 4" in controls.alt(settled(widget))
        expect(controls.button(widget, "pile")).to_have_count(0)
        press(widget, "Start again")
        controls.click(widget, "pile 4, which", "to pile 1")
        assert "10, 5, 4, 1, 0" in controls.alt(settled(widget))


def test_the_divider_divides_replays_and_downloads(browser, book):
    name = page_of("08")
    names, _ = next(run_until(name, re.compile(r"divider\(")))
    with reading(browser, book, name) as page:
        widget = page.locator(".recorded").first
        for option, instance in (("the band", examples.band()), ("this lesson's", names["flat"])):
            choose(widget, "values", option)
            assert pictures(widget) == []
            press(widget, "Divide")
            division = divide(instance)
            assert pictures(widget) == [drawn(figures.envy(division))]
            assert text(division._repr_html_()) in widget.text_content()
            with page.expect_download() as download:
                widget.get_by_role("link", name="Download the result").click()
            assert download.value.path().read_bytes() == allocation_csv(division)
            press(widget, "Replay")
            player = widget.locator(".fairnb-player")
            player.get_by_role("button", name="Step ▶").click()
            assert showing(player)[0] == 1


# Exercises, against their checks


def submit(form, answer):
    """Enter an answer as a reader would."""
    if form.locator("[type=text]").count():
        form.get_by_label("Your answer").fill(str(answer))
    elif isinstance(answer, str | bool):
        form.get_by_label("Your answer").select_option(str(answer))
    elif isinstance(answer, list) and form.locator("select").count():
        for menu, step in zip(form.locator("select").all(), answer, strict=True):
            menu.select_option(step)
    elif isinstance(answer, dict):
        for menu in form.locator("select").all():
            menu.select_option(index=1)  # nobody
        for key, value in answer.items():
            for field, option in (
                [(key, value)] if isinstance(value, str) else [(v, key) for v in value]
            ):
                form.get_by_label(field, exact=True).select_option(option)
    else:
        for box in form.locator("label").all():
            box.set_checked(box.text_content() in answer)
    form.get_by_role("button", name="Check").click()
    return form.get_by_role("status")


def said(name, answer):
    return text(check(name, answer)._repr_html_())


def mistakes(form, answer):
    if isinstance(answer, bool):
        return [not answer]
    if isinstance(answer, str):
        return [word for word in form.locator("option").all_text_contents()[1:] if word != answer]
    if isinstance(answer, dict):
        return [dict(list(answer.items())[1:])]
    if isinstance(answer, list) and form.locator("select").count():
        return [answer[::-1], [*answer[:-2], answer[-1], answer[-2]], [answer[0], *answer[:-1]]]
    return [list(answer)[1:]] if isinstance(answer, list | set | tuple) else [0, 1, 23, 900]


@pytest.mark.parametrize("name", LESSONS)
def test_each_exercise_is_marked_as_its_check_marks_it_or_says_that_it_is_not(browser, book, name):
    with reading(browser, book, name) as page:
        unmarked = 0
        for exercise in (n for n, e in EXERCISES.items() if e.lesson.stem == LESSONS[name].stem):
            answer = SOLUTIONS.get(exercise)
            form = page.locator(f'form[data-exercise="{exercise}"]')
            if not form.count():
                assert not isinstance(answer, CHOICE_OR_NUMBER), exercise
                unmarked += 1
                continue
            assert check(exercise, answer)
            for attempt in [*mistakes(form, answer), answer]:
                expect(submit(form, attempt)).to_contain_text(said(exercise, attempt))
        expect(page.get_by_text("A notebook checks this exercise")).to_have_count(unmarked)


def test_numbers_are_read_as_people_write_them_and_a_near_miss_is_not_praised(browser, book):
    with reading(browser, book, page_of("04-")) as page:
        form = page.locator('form[data-exercise="worst-case"]')
        for spelling in (" 1,800 ", "7200 / 4", "1.8e3"):
            expect(submit(form, spelling)).to_have_text(said("worst-case", 1800))
        for nonsense in ("many", "1/0", "1/", "1,8", "1/2/3", "<b>"):
            expect(submit(form, nonsense)).to_contain_text("1/3")  # an example of a number
        verdict = submit(form, "1801")
        expect(verdict).to_contain_text(re.compile("1801.*1810"))
        expect(verdict).to_contain_text(said("worst-case", 1810))
