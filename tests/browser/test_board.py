"""The one mechanism by which things are moved: by mouse, touch and keys, on a recorded board."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from docs import rebuild
from docs.book.assets import Assets
from docs.book.recorder import Recorder
from fairnb import Allocation, Instance, widgets
from tests.helpers.book import LAPTOP, PHONE
from tests.helpers.controls import alt, at_rest, button, click, drag, lift, middle

pytestmark = pytest.mark.browser

START = Allocation(
    Instance({"Ann": {"car": 5, "pen": 2}, "Bo": {"car": 4, "pen": 1}}), {"Ann": ["car", "pen"]}
)
# Where the car is drawn in each frame, from now on.
TRACK = """(board) => {
    window.track = [];
    const look = () => {
        track.push(Number(board.querySelector('rect[data-part="item 0"]').getAttribute("y")));
        requestAnimationFrame(look);
    };
    look();
    let now = performance.now();  // A clock that counts frames, however slowly they come.
    performance.now = () => now + 50 * track.length;
}"""


@pytest.fixture(scope="module")
def opened(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("board")
    script = (rebuild.ROOT / "docs/book/static/recorded.js").as_uri()
    exhibits = {"trays": widgets.allocator(START, envy_only=True), "shelf": widgets.by_hand(START)}
    for name, exhibit in exhibits.items():
        tape = Recorder(exhibit.widget(), Assets(folder))
        tape.keep_all()
        (folder / f"{name}.html").write_text(
            '<!doctype html><meta charset="utf-8"><meta name=viewport content="width=device-width">'
            f'{tape.html("")}<div style="height:300vh"></div><script src="{script}"></script>',
            encoding="utf-8",
        )

    @contextmanager
    def opened(name="trays", **settings):
        with browser.new_context(**{"viewport": LAPTOP} | settings) as context:
            page, errors = context.new_page(), []
            page.on("pageerror", lambda error: errors.append(error))
            page.goto((folder / f"{name}.html").as_uri())
            yield page.locator(".fairnb-board")
        assert errors == []

    return opened


def holder(board, item, name):
    expect(button(board, re.compile(f"{item}, which {name} has"))).to_be_visible()
    at_rest(board)


def test_a_drag_and_two_clicks_make_the_same_move(opened):
    with opened() as board:
        opening = alt(board)
        drag(board, "Move the car", "car to Bo")
        holder(board, "car", "Bo")
        dragged = alt(board)
        click(board, "Start again")
        holder(board, "car", "Ann")
        assert alt(board) == opening != dragged
        click(board, "Move the pen", "Move the car", "car to Bo")
        holder(board, "car", "Bo")
        assert alt(board) == dragged


def test_the_picture_is_right_after_the_window_changes_its_width(opened):
    with opened() as board:
        for place, screen in (("Bo", PHONE), ("charity", LAPTOP), ("Ann", PHONE)):
            click(board, "Move the car", f"car to {place}")
            holder(board, "car", place)
            board.page.set_viewport_size(screen)
            holder(board, "car", place)


def test_what_can_be_moved_looks_so_and_glides_unless_motion_is_reduced(opened):
    for motion, glides in (("no-preference", True), ("reduce", False)):
        with opened(reduced_motion=motion) as board:
            expect(button(board, "Move the car")).to_have_css("cursor", "grab")
            expect(board.locator('rect[data-part="item 0"]').first).not_to_have_css(
                "filter", "none"
            )
            board.evaluate(TRACK)
            click(board, "Move the car", "car to charity")
            holder(board, "car", "charity")
            track = board.page.evaluate("track")
            assert track == sorted(track) and (len(set(track)) > 2) == glides


@pytest.mark.parametrize("where", [(780, 150), (1200, 700), "Escape"])
def test_a_drop_in_the_wrong_place_puts_the_thing_back(opened, where):
    with opened() as board:
        opening, page = alt(board), board.page
        lift(board, "Move the car")
        if where == "Escape":
            page.mouse.move(*middle(button(board, "car to Bo").first))
            page.keyboard.press(where)
        else:
            page.mouse.move(*where, steps=3)
        page.mouse.up()
        assert alt(at_rest(board)) == opening
        expect(button(board, "Give")).to_have_count(0)


def test_a_drop_that_gets_no_answer_puts_the_thing_back(opened):
    with opened() as board:
        board.page.evaluate("addEventListener('input', (event) => event.stopPropagation(), true)")
        drag(board, "Move the car", "car to Bo")
        holder(board, "car", "Ann")


def test_the_keys_move_a_thing_and_the_focus_and_the_voice_follow_it(opened):
    with opened() as board:
        keys = board.page.keyboard
        button(board, "Move the pen").focus()
        for key in ("Enter", "Tab", "Escape"):
            keys.press(key)
        expect(button(board, "Move the pen")).to_be_focused()
        expect(button(board, "Move the pen")).to_have_attribute("aria-pressed", "false")
        keys.press("Space")
        expect(button(board, "Move the pen")).to_have_attribute("aria-pressed", "true")
        for key in ("Tab", "Enter"):
            keys.press(key)
        expect(button(board, "pen, which Bo has")).to_be_focused()
        expect(board.locator("[aria-live]")).to_contain_text(re.compile("pen to Bo.*Bo.*1.*Ann.*4"))


def test_a_donation_is_one_click_or_a_drag_and_so_is_the_way_back(opened):
    with opened("shelf") as board:
        opening = alt(board)
        click(board, "Donate the pen")
        drag(board, "pen back", "pen back")
        holder(board, "pen", "Ann")
        assert alt(board) == opening
        drag(board, "Donate the car", "Donate the car")
        expect(button(board, "car back to Ann")).to_be_focused()


def test_on_a_phone_a_finger_moves_a_thing_and_anywhere_else_scrolls(opened):
    with opened(viewport=PHONE, has_touch=True, is_mobile=True) as board:
        page = board.page
        device = page.context.new_cdp_session(page)

        def swipe(x, y, down):
            for kind, step in (("Start", 0), *(("Move", k) for k in range(1, 7)), ("End", 6)):
                points = [] if kind == "End" else [{"x": x, "y": y + down * step / 6}]
                device.send(
                    "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points}
                )

        assert (
            min(button(board, "Move the car").bounding_box()[d] for d in ("width", "height")) > 35
        )
        button(board, "Move the car").tap()
        (x, low), (_, high) = (middle(button(board, f"car to {to}")) for to in ("charity", "Bo"))
        button(board, "car to charity").tap()
        holder(board, "car", "charity")
        swipe(*middle(button(board, "Move the car")), high - low)
        holder(board, "car", "Bo")
        assert page.evaluate("scrollY") == 0
        swipe(x, low, -150)
        page.wait_for_function("scrollY > 50")
        holder(board, "car", "Bo")
