"""A reader goes through a lesson by Shift+Enter, and uses whatever she meets on the way.

Her click selects the cell that she has just run, so her next Shift+Enter runs it again.
"""

import re

import pytest
from playwright.sync_api import expect

from docs import rebuild
from tests.helpers import controls, lab

pytestmark = pytest.mark.browser

NOTEBOOK = f"{lab.NOTEBOOK}.content"


def guess(cell):
    radio = cell.locator(".fairnb-predict").get_by_role("radio").nth(1)
    radio.check()
    return lambda: expect(radio).to_be_checked()


def move(cell):
    board = cell.locator(".fairnb-board")
    controls.any_move(board)
    moved = controls.alt(board)
    expect(board.locator("button:focus")).to_have_count(1)

    def kept():
        assert controls.alt(controls.at_rest(board)) == moved

    return kept


def divide(cell):
    field = cell.locator(".fairnb-grid input").last
    field.fill("77")
    cell.get_by_role("button", name="Divide", exact=True).click()
    result = cell.get_by_role("link", name="Download the result")
    expect(result).to_be_visible()

    def kept():
        expect(field).to_have_value("77")
        expect(result).to_be_visible()

    return kept


def step(cell):
    player = cell.locator(".fairnb-player").first
    player.get_by_role("button", name="Step ▶").click()
    expect(player.get_by_role("slider")).to_have_value("1")
    return lambda: expect(player.get_by_role("slider")).to_have_value("1")


def way_to_use(source):
    """Return what she does with a cell's widget, which returns a check that it has been kept."""
    found = re.search(r"\bwidgets\.(?!source)(\w+)\(", source)
    return found and {"predict": guess, "divider": divide, "player": step}.get(found[1], move)


def shift_enter(page, place, code):
    """Press it on the cell at this place. It must run, and the next cell must be selected."""
    assert page.evaluate(f"{NOTEBOOK}.activeCellIndex") == place
    model = f"{NOTEBOOK}.widgets[{place}].model"
    count = page.evaluate(f"{model}.executionCount ?? 0")
    page.keyboard.press("Shift+Enter")
    page.wait_for_function(f"{NOTEBOOK}.activeCellIndex > {place}")
    if code:
        page.wait_for_function(
            f"{model}.executionCount > {count} && {model}.executionState === 'idle'"
        )


@pytest.mark.parametrize("number", ["01", "03", "08"])
def test_shift_enter_goes_on_through_a_lesson_and_loses_nothing(browser, url_of, number):
    (path,), used = lab.NOTEBOOKS.glob(f"{number}-*.ipynb"), set()
    with lab.lesson(browser, url_of, number, run=False) as page:
        lab.command(page, "notebook:clear-all-cell-outputs")
        page.locator(".jp-Cell h1").click()
        for place, source in enumerate(rebuild.read(path).cells):
            code = source.cell_type == "code"
            shift_enter(page, place, code)
            if use := code and way_to_use(source.source):
                cell = page.locator(f'.jp-Cell[data-windowed-list-index="{place}"]')
                kept = use(lab.reveal(cell.locator(".jp-OutputArea")))
                shift_enter(page, place, code)
                kept()
                used.add(use)
        assert guess in used and used & {move, divide}
        expect(page.locator('[data-mime-type="application/vnd.jupyter.error"]')).to_have_count(0)
        expect(page.get_by_text("This is a saved view").filter(visible=True)).to_have_count(0)
