"""Each lesson with a widget is run and saved, and then opened again with a new kernel."""

import re

import nbformat
import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from docs import rebuild
from tests.helpers import lab

pytestmark = pytest.mark.browser

LIVE = ".jp-OutputArea-child:has(+ * [class$=-switch])"
# From the top of a widget's first control to the bottom of its picture.
REACH = """(widget) => widget.querySelector("img, [role=img]").getBoundingClientRect().bottom
    - widget.querySelector("input, select, button, .noUi-target").getBoundingClientRect().top"""
TALLEST = """(player) => {
    const heights = [], slider = player.querySelector("input");
    for (let scene = 0; scene <= slider.max; scene++) {
        heights.push(player.offsetHeight);
        player.querySelectorAll("button")[2].click();
    }
    return Math.max(...heights);
}"""


def calls(path, names):
    code = (cell.source for cell in rebuild.read(path).cells if cell.cell_type == "code")
    return sum(bool(re.search(rf"\bwidgets\.(?:{names})\(", source)) for source in code)


def counts(path):
    """Return how many players a lesson has, and how many other widgets."""
    return calls(path, "player"), calls(path, r"(?!player|predict|source)[a-z_]+")


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """A server of their own, since these tests change the lessons."""
    folder = tmp_path_factory.mktemp("second-day")
    with lab.serve(folder) as url_of:
        yield url_of, folder / "work"


def read_without_a_kernel(page, path, scripts):
    players, others = counts(path)
    if scripts:
        lab.lift_veils(page, path)
    notes = page.locator(".jp-OutputArea p", has_text="saved view")
    expect(notes).to_have_count(others)
    for note in notes.all():
        expect(lab.reveal(note)).to_be_visible()
        area = note.locator("xpath=ancestor::*[contains(@class, 'jp-Cell-outputArea')]")
        expect(area.locator("img").first).to_be_visible()
        assert not re.search("Error displaying|Loading widget", area.inner_text())
    expect(page.locator(".fairnb-player")).to_have_count(players)
    for player in page.locator(".fairnb-player").all():
        expect(lab.reveal(player).get_by_role("img")).to_be_visible()
        if scripts:
            first = player.get_by_role("img").get_attribute("aria-label")
            player.get_by_role("button", name="Step").click()
            expect(player.get_by_role("img")).not_to_have_attribute("aria-label", first)
        else:
            expect(player.get_by_role("button", name="Step")).to_have_count(0)
            player.get_by_text("Every scene in words").click()
            expect(player.locator("details p").last).to_be_visible()
            assert "fairnb-" not in player.inner_text()


@pytest.mark.parametrize(
    "path", [path for path in rebuild.LESSONS if any(counts(path))], ids=lambda path: path.stem
)
def test_it_fits_one_screen_today_and_can_be_read_tomorrow(browser, server, path):
    (url_of, folder), number = server, path.name.partition("-")[0]
    saved = folder / path.name
    with lab.lesson(browser, url_of, number) as page:
        expect(page.locator(LIVE)).to_have_count(counts(path)[1])
        for widget in page.locator(LIVE).all():
            expect(lab.reveal(widget).locator(".jupyter-widgets").first).to_be_visible()
            assert "saved view" not in widget.locator("..").inner_text()
            assert widget.locator(".fairnb-divider").count() or widget.evaluate(REACH) <= 550
        for player in page.locator(".fairnb-player").all():
            assert lab.reveal(player).evaluate(TALLEST) <= 520
        lab.command(page, "docmanager:save")
    notebook = rebuild.read(saved)
    assert saved.stat().st_size < 3_000_000 and "image/gif" not in str(notebook)

    with lab.lesson(browser, url_of, number, run=False) as page:
        if counts(path)[1]:  # The error is there, once JupyterLab has asked the new kernel.
            expect(page.locator(LIVE).last).to_contain_text("model not found")
        read_without_a_kernel(page, path, scripts=True)

    with browser.new_context(offline=True, viewport=lab.LAPTOP) as context:
        page = context.new_page()
        page.set_content(HTMLExporter().from_notebook_node(notebook)[0])
        read_without_a_kernel(page, path, scripts=True)

    notebook.cells[0].source += "\n\nSomeone else's copy, which is therefore not trusted."
    nbformat.write(notebook, saved)
    with lab.lesson(browser, url_of, number, run=False) as page:
        read_without_a_kernel(page, path, scripts=False)
