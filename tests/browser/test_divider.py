"""The divider in a real JupyterLab."""

import re

import pytest
from playwright.sync_api import expect

from fairnb.widgets.divider.table_sources import MAX_UPLOAD
from tests.helpers import lab

pytestmark = pytest.mark.browser

SCREEN = 550  # pixels of a notebook that JupyterLab shows at 1366×768
SOURCE = """from fairnb import divide, examples, read_instance, widgets
widgets.divider(examples.random_instance(12, 6, seed=0))"""


@pytest.fixture(scope="module")
def page(browser, url_of):
    with lab.lesson(browser, url_of, "08", run=False) as opened:
        yield opened


@pytest.fixture
def divider(page):
    return lab.add_cell(page, SOURCE).locator(".fairnb-divider")


def choose(divider, path):
    divider.get_by_text("Upload a file").click()
    with divider.page.expect_file_chooser() as chooser:
        divider.get_by_label("Choose a file").click()
    chooser.value.set_files(path)


def in_view(divider, part):
    box = part.bounding_box()
    return box["y"] + box["height"] - divider.bounding_box()["y"] <= SCREEN


def padded(path, size):
    """Write a table of two people, padded with blank lines to the given size."""
    table = b"name,pen,ink\nAnn,1,2\nBo,3,4\n"
    lines, rest = divmod(size - len(table), 50_000)
    path.write_bytes(table + (b" " * 49_999 + b"\n") * lines + b" " * rest)
    return path


def test_uploading_dividing_replaying_and_downloading(page, divider, tmp_path):
    file = tmp_path / "class.csv"
    file.write_text("name;car;=SUM(A1);王\n<b>x</b>;10;9;\n$5 & $6;10;1;8,5\n", encoding="utf-16")
    choose(divider, file)
    expect(divider).to_contain_text("D2")
    assert in_view(divider, divider.get_by_text("D2"))
    divider.get_by_role("button", name="Count blanks as 0").click()
    expect(divider.get_by_role("checkbox", name="$5 & $6 likes car best")).to_be_checked()
    divider.get_by_role("button", name="Divide").click()
    expect(divider).to_contain_text("<b>x</b>, you")
    expect(divider).to_contain_text("$5 & $6, you")
    divider.get_by_role("button", name="Replay").click()
    expect(divider.locator(".fairnb-player")).to_be_visible()
    expect(divider.locator("mjx-container")).to_have_count(0)
    with page.expect_download() as download:
        divider.get_by_text("Download the result as CSV").click()
    assert "'=SUM(A1),$5 & $6,1,given" in download.value.path().read_text(encoding="utf-8-sig")


def cell(divider, address):
    return divider.locator(f'input[title="cell {address}"]')


def paste(divider, address, text):
    divider.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    cell(divider, address).click()
    divider.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    divider.page.keyboard.press("ControlOrMeta+v")


def test_pasting_mending_and_keeping_the_values(page, divider):
    paste(divider, "C3", "\tcar\t</textarea>\tpen\r\nO'Neil\t1\t1\t1\r\nBo\t0.1\t1/3\t2\r\n")
    expect(divider).to_contain_text("People: 2. Items: 3.")
    paste(divider, "B2", "450\t120\t300\r\n")
    expect(cell(divider, "D2")).to_have_value("300")
    paste(divider, "D2", "7\r\nx\r\n")
    expect(divider).to_contain_text("D3")

    # With no Enter, and a click slow enough for the kernel to answer.
    cell(divider, "D3").fill("9")
    divider.get_by_role("button", name="Divide").click(delay=800)
    expect(divider).to_contain_text("O'Neil, you")

    divider.get_by_text("Copy them as code", exact=True).click()
    code = divider.get_by_label("The values as code").input_value()
    again = lab.add_cell(page, code)
    for address, text in {"A2": "O'Neil", "C1": "</textarea>", "C3": "0 1/3", "D2": "7"}.items():
        expect(cell(again, address)).to_have_value(text)


def column(divider, letter, *texts):
    for row, text in enumerate(texts, 2):
        expect(cell(divider, f"{letter}{row}")).to_have_value(text)


def test_the_grid_behaves_as_a_spreadsheet(page, divider):
    paste(divider, "A2", "name,TV,sofa\r\nPriya,50,30\r\nTom,40,0\r\nUma,1,2")
    column(divider, "A", "Priya", "Tom", "Uma")
    expect(divider).to_contain_text("People: 3. Items: 2.")
    paste(divider, "B2", "\r\n500\r\n700\r\n")
    column(divider, "B", "", "500", "700")
    paste(divider, "A4", "Vic,8,9")
    column(divider, "C", "30", "0", "9")

    cell(divider, "C2").click()
    page.keyboard.type("0\n7\nN/A\n-\n")  # The last row has none below it.
    column(divider, "C", "0", "7", "-")
    expect(divider.locator(".fairnb-confirmation")).to_contain_text("C4")
    divider.get_by_role("button", name="Count blanks as 0").first.click()
    column(divider, "B", "0", "500", "8")
    column(divider, "C", "0", "7", "0")


def test_running_the_cell_again_keeps_her_table_her_ticks_and_her_result(page, divider):
    def run_again():
        before = divider.element_handle()
        divider.get_by_text("Is this what you mean?").click()
        page.keyboard.press("Shift+Enter")
        before.wait_for_element_state("hidden")
        lab.command(page, "notebook:delete-cell")  # the new one below

    paste(divider, "A1", "name,TV,sofa,rug\nPriya,50,30,1\nTom,40,0,1")
    divider.get_by_role("checkbox", name="rug").uncheck()
    expect(divider).to_contain_text("Items: 2.")
    divider.get_by_role("button", name="Divide").click()
    expect(divider).to_contain_text("Priya, you")
    run_again()
    expect(divider).to_contain_text("Priya, you")
    expect(divider.get_by_role("checkbox", name="rug")).not_to_be_checked()
    cell(divider, "B2").click()
    page.keyboard.type("1\n2\n")
    column(divider, "B", "1", "2")

    divider.get_by_role("button", name="Start again").dblclick(delay=300)
    expect(divider.get_by_role("button", name="discard")).to_be_visible()
    column(divider, "B", "1", "2")
    divider.get_by_role("button", name="discard").click()
    expect(divider).to_contain_text("People: 12. Items: 6.")
    cell(divider, "B2").click()
    page.keyboard.type("1\n2\n3\n")
    column(divider, "B", "1", "2", "3")


def test_a_short_list_of_ticks_does_not_scroll(divider):
    items = divider.locator(".fairnb-ticks").last
    expect(items).to_be_visible()
    assert items.evaluate("list => list.scrollHeight - list.clientHeight") == 0


def test_changes_are_called_unsaved_from_the_first_key(divider):
    warning, first = divider.get_by_text("Not saved."), cell(divider, "B2")
    before = first.input_value()
    expect(warning).to_be_hidden()
    first.press("7")
    expect(warning).to_be_visible()
    first.blur()
    expect(warning).to_be_visible()
    first.fill(before)
    first.blur()
    expect(warning).to_be_hidden()


def test_the_tallest_grid_leaves_room_for_the_top_of_the_result(divider):
    divider.get_by_role("button", name="Divide").click()
    expect(divider).to_contain_text("Download the result")
    assert in_view(divider, divider.locator("table").first.locator("tr").nth(1))


def test_a_file_too_large_for_the_connection(page, divider, tmp_path):
    choose(divider, padded(tmp_path / "largest.csv", MAX_UPLOAD))
    expect(divider).to_contain_text("People: 2. Items: 2.")

    large = padded(tmp_path / "large.csv", 12_000_000)
    choose(divider, large)
    expect(divider).to_contain_text("over 7 MB")
    expect(divider).not_to_contain_text("Ann likes")
    way_out = re.search(r"run (.*) in a cell", divider.inner_text())[1]

    small = tmp_path / "small.csv"
    for people in 1, 3:  # The connection is alive, and a corrected file can be chosen again.
        small.write_text("name,pen\n" + "".join(f"a{k},1\n" for k in range(people)))
        choose(divider, small)
        expect(divider).to_contain_text(f"People: {people}. Items: 1.")

    with page.expect_file_chooser() as chooser:
        page.get_by_title("Upload Files").click()
    chooser.value.set_files(large)
    expect(page.locator(".jp-DirListing-item", has_text="large.csv")).to_be_visible()
    page.wait_for_function(
        """async () => (await jupyterapp.serviceManager.contents.get(
            "large.csv", {content: false})).size === 12000000"""
    )
    expect(lab.add_cell(page, way_out)).to_contain_text("Ann, you")
