"""Every lesson in a real JupyterLab: run it, use its widgets, and look at what changed."""

import re

import pytest
from playwright.sync_api import expect

from tests.helpers import controls, lab

pytestmark = pytest.mark.browser


@pytest.fixture
def page(request, browser, url_of):
    with lab.lesson(browser, url_of, request.param) as opened:
        yield opened
        expect(opened.locator('[data-mime-type="application/vnd.jupyter.error"]')).to_have_count(0)
        expect(opened.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)
        expect(opened.locator("mjx-merror")).to_have_count(0)
        expect(opened.get_by_text("Error displaying widget")).to_have_count(0)


def in_lesson(prefix):
    return pytest.mark.parametrize("page", [prefix], indirect=True)


def sees(widget, words):
    expect(widget.get_by_role("img").first).to_have_accessible_name(re.compile(words))


def drag(slider, share):
    box = lab.reveal(slider).bounding_box()
    slider.locator(".noUi-handle").hover()
    slider.page.mouse.down()
    slider.page.mouse.move(box["x"] + share * box["width"], box["y"], steps=4)
    slider.page.mouse.up()


def test_a_fresh_clone_shows_its_stills_before_anything_runs(browser, url_of):
    with lab.lesson(browser, url_of, "03", run=False) as page:
        films = page.locator('.jp-OutputArea img[src^="data:image/gif"]')
        expect(page.locator(".jp-Cell").last).to_contain_text("What to remember")
        expect(films.first).to_be_attached()
        page.wait_for_function("[...document.images].every(image => image.naturalWidth > 0)")
        expect(films.first).to_have_attribute("alt", re.compile("animation"))
        expect(page.get_by_text("Error displaying widget")).to_have_count(0)


def board_in(page):
    board = page.locator(".fairnb-board").last
    expect(board.locator(".fairnb-loose").first).to_be_attached()  # Its script has run.
    return lab.reveal(board)


@in_lesson("01")
def test_handing_out_the_inheritance(page):
    board = board_in(page)
    expect(board.locator("select, [type=checkbox]")).to_have_count(0)
    controls.drag(board, "Move the painting", "painting to Bob")
    expect(board).to_contain_text("1539")
    box = board.locator("input").nth(1)
    box.fill("1o")
    box.press("Enter")
    expect(board).to_contain_text(re.compile("Alice: ring"))
    expect(box).to_have_value("1o")
    box.fill("10")
    expect(board).to_contain_text("1710")
    expect(box).to_be_focused()
    active = f"{lab.NOTEBOOK}.content.activeCellIndex"
    box.click()
    place = page.evaluate(active)
    box.press("Shift+Enter")
    page.wait_for_function(f"{active} === {place + 1}")
    expect(box).to_have_value("10")
    controls.click(board, "Start again")
    expect(box).to_have_value("9")


@in_lesson("01")
def test_moves_made_before_any_is_answered_all_count_while_another_cell_draws(page):
    busy = "print(len({figures.envy(second_try).data for _ in range(40)}) == 1)"
    output, board = lab.add_cell(page, busy), board_in(page)
    page.evaluate(
        """() => {
            const { send } = WebSocket.prototype, held = [];
            WebSocket.prototype.send = function (data) { held.push(() => send.call(this, data)) };
            window.resume = () => { WebSocket.prototype.send = send; held.forEach((go) => go()) };
        }"""
    )
    controls.drag(board, "Move the painting", "painting to Alice")
    controls.drag(board, "Move the car", "car to charity")
    controls.click(board, "Move the painting", "painting to Bob")
    page.evaluate("resume()")
    sees(board, "Alice has ring, worth 9; Bob has painting, worth 9.*donated: car")
    controls.at_rest(board)
    expect(output).to_contain_text("True")


@in_lesson("05a")
def test_running_a_cell_again_keeps_its_sliders_until_its_data_changes(page):
    lab.add_cell(page, "from fairnb import widgets; piles = [3, 1]")
    output = lab.add_cell(page, "display(widgets.price(), widgets.robin_hood(piles))")
    drag(output.locator(".noUi-target").first, 1)
    sees(output, "8 agents")
    controls.any_move(board_in(page))
    page.evaluate(
        """async () => {
            const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
            await kernel.requestExecute({ code: "piles = [7, 1]" }).done;
        }"""
    )
    lab.command(page, "notebook:run-cell")
    sees(output.locator(".fairnb-board"), r"now b = \(7, 1\)")
    sees(output, "8 agents")


@in_lesson("02")
def test_the_price_rises_with_n(page):
    panel = page.locator(".fairnb-panel")
    drag(panel.locator(".noUi-target").nth(0), 1)
    sees(panel, "8 agents")
    drag(panel.locator(".noUi-target").nth(1), 0)
    sees(panel, r"1\.833")


@in_lesson("03")
def test_play_pause_step_and_scrub(page):
    player = lab.reveal(page.get_by_role("group", name="Player of rounds 1 to 6 of 6").first)
    sees(player, "Round 1, graph")
    player.get_by_role("button", name="Step").click()
    sees(player, "Round 1, matching")
    expect(player.locator("[aria-live=polite]")).to_contain_text(re.compile("matching.*left out"))
    player.get_by_role("button", name="Back").click()
    sees(player, "Round 1, graph")
    player.get_by_role("button", name="Play").click()
    sees(player, "Round 1, (demand|donation)")
    player.get_by_role("button", name="Pause").click()
    expect(player.get_by_role("button", name="Play")).to_be_visible()
    player.get_by_role("slider").fill("4")
    sees(player, "Round 2, graph")
    for focus in (player.get_by_role("img"), player.get_by_role("slider")):
        focus.click()
        for key, scene in (
            ("End", "Round 6, result"),
            ("ArrowLeft", "Round 6, matching"),
            ("Home", "Round 1, graph"),
            ("ArrowRight", "Round 1, matching"),
        ):
            page.keyboard.press(key)
            sees(player, scene)


def test_in_notebook_7_keys_step_and_move_and_a_restart_brings_back_the_still(browser, url_of):
    pytest.importorskip("notebook")
    with lab.lesson(browser, url_of, "05a", run=False, app="notebooks") as page:
        source = (
            "from fairnb import algorithm1, examples, max_nash_welfare, widgets\n"
            "run = algorithm1(max_nash_welfare(examples.band()))\n"
            "display(widgets.player(run), widgets.robin_hood([3, 1]))"
        )
        output = lab.add_cell(page, source)
        player, note = output.locator(".fairnb-player"), output.get_by_text("This is a saved view")
        lab.reveal(player).get_by_role("img").click()
        page.keyboard.press("ArrowRight")
        sees(player, "Round 1, matching")
        expect(output.locator(".fairnb-panel")).to_be_visible()
        expect(note).to_be_hidden()
        controls.drag(board_in(page), "pile 1, which", "to pile 2")
        for key, piles in ((None, "2, 2"), ("Enter", "1, 3"), ("Space", "0, 4")):
            for press in (key, "Tab", key) if key else ():
                page.keyboard.press(press)
            sees(output.locator(".fairnb-board"), piles)
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        expect(note).to_be_visible()
        expect(output.locator(".fairnb-panel")).to_be_hidden()


@in_lesson("03b")
def test_choosing_what_the_paper_leaves_open(page):
    chooser = lab.reveal(page.locator(".fairnb-panel"))
    for heir, item in (("Carol", "painting"), ("Alice", "clock")):
        controls.click(chooser, heir)
        sees(chooser, f"donated: {item}")
        controls.click(chooser, "Undo")


@in_lesson("05a")
def test_running_a_cell_again_frees_its_old_widgets(page):
    source = (
        "import ipywidgets\nruns = globals().get('runs', 0) + 1\n"
        "display(widgets.robin_hood([3, runs]))\n"
        "print(f'run {runs}: {len(ipywidgets.widgets.widget._instances)} widgets')"
    )
    output = lab.add_cell(page, source)
    expect(output).to_contain_text("run 1:")
    count = re.search(r"run 1: (\d+)", output.inner_text())[1]
    lab.command(page, "notebook:run-cell")
    expect(output).to_contain_text(f"run 2: {count} widgets")


@in_lesson("05a")
def test_a_widget_of_ones_own_survives_being_shown_twice_and_again(page):
    made = "import ipywidgets\nmine = widgets.with_still(ipywidgets.IntText(7), 'type')\n'made'"
    expect(lab.add_cell(page, made)).to_contain_text("made")
    source = "runs = globals().get('runs', 0) + 1\ndisplay(mine, mine)\nprint('run', runs)"
    output = lab.add_cell(page, source)
    expect(output).to_contain_text("run 1")
    lab.command(page, "notebook:run-cell")
    expect(output).to_contain_text("run 2")
    lab.reveal(output).locator("input").first.fill("8")
    output.locator("input").first.press("Enter")
    expect(output.locator("input").nth(1)).to_have_value("8")
    expect(output.get_by_text("saved view").filter(visible=True)).to_have_count(0)
    expect(lab.add_cell(page, "mine.widget().value * 111")).to_contain_text("888")


@in_lesson("05a")
def test_no_widget_reads_a_name_as_mathematics(page):
    source = r"""
import ipywidgets
from fairnb import Allocation, Instance
agents, items = ["$A & $B", r"\(C\)"], ["$5 & $6", r"\(x\)", "$$y$$"]
table = Instance({agent: dict.fromkeys(items, 1) for agent in agents})
start = Allocation(table, {agents[0]: items})
for widget in (widgets.by_hand, widgets.saboteur, widgets.chooser, widgets.allocator):
    display(widget(start))
display(widgets.divider(table), ipywidgets.Checkbox(description="$z$"))
"""
    output = lab.reveal(lab.add_cell(page, source))
    # The last box is a plain one: once its label is typeset, the others have had their turn.
    expect(output.locator(".widget-checkbox").last.locator("mjx-container")).to_have_count(1)
    expect(output.locator("mjx-container")).to_have_count(1)
    for board in output.locator(".fairnb-board").all():
        expect(board.locator("svg").first).to_contain_text("$5 & $6")


@in_lesson("05a")
def test_a_long_run_turns_its_pages_and_steps_with_no_kernel(page):
    source = (
        "from fairnb import Allocation, algorithm1, examples\n"
        "hoard = examples.random_instance(3, 300, 0)\n"
        "widgets.player(algorithm1(Allocation(hoard, {'Alice': hoard.items})))"
    )
    player = lab.reveal(lab.add_cell(page, source).locator(".fairnb-panel"))
    player.get_by_role("button", name="Step").click()
    sees(player, "Round 1, matching")
    player.get_by_role("button", name="Next chapter").click()
    sees(player, "Round 9, graph")
    player.locator("select").select_option(index=30)
    sees(player, "Round 241, graph")
    # From here on, nothing that the page sends reaches the kernel.
    page.evaluate(
        "() => { window.send = WebSocket.prototype.send; WebSocket.prototype.send = () => {} }"
    )
    for stage in ("matching", "demand"):
        player.get_by_role("button", name="Step").click()
        sees(player, f"Round 241, {stage}")
    page.evaluate("() => { WebSocket.prototype.send = window.send }")


@in_lesson("04")
def test_choosing_a_start(page):
    board = board_in(page)
    expect(board).to_contain_text("below half")
    controls.drag(board, "Move the lights", "lights to Alice")
    expect(board).to_contain_text("12672")
    expect(board.locator("[aria-live]")).not_to_contain_text("below")


@in_lesson("05a")
def test_robbing_the_rich(page):
    board = board_in(page)
    controls.drag(board, "pile 1, which", "to pile 5")
    sees(board, "8, 5, 4, 2, 1")
    expect(board).to_contain_text("7.390")


@in_lesson("05b")
def test_smoothing_a_ramp_and_a_cliff(page):
    panel = page.locator(".fairnb-panel")
    panel.locator("select").first.select_option(label="1: a cliff")
    sees(panel, "Case 1")
    drag(panel.locator(".noUi-target"), 0)
    sees(panel, r"0\.00000")


@in_lesson("06")
def test_stepping_to_a_swap_and_a_restart(page):
    player = lab.reveal(page.locator(".fairnb-player").first)
    stages = "path demand donation matching path swap path demand donation restart"
    for stage in stages.split():
        player.get_by_role("button", name="Step").click()
        sees(player, rf"^Round \d, {stage}")
    expect(player.locator("[aria-live]")).to_contain_text(re.compile("15252.*335872"))


@in_lesson("07")
def test_giving_back(page):
    panel = page.locator(".fairnb-panel")
    sees(panel, "donated: clock")
    panel.locator("select").select_option(label="the band")
    expect(panel).to_contain_text("35.27")


@in_lesson("09")
def test_turning_alpha(page):
    dial = page.locator(".widget-vbox", has=page.locator(".widget-image"))
    before = lab.reveal(dial).locator("img").get_attribute("src")
    drag(dial.locator(".noUi-target"), 0)
    expect(dial.locator("img")).to_have_attribute("title", re.compile(r"0\.1\b.*nothing"))
    expect(dial.locator("img")).not_to_have_attribute("src", before)
