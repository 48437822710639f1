"""A prediction hides its answer until she has guessed, and hides nothing from a mere reader."""

import pytest
from playwright.sync_api import expect

from fairnb import widgets
from tests.helpers import lab


def test_guesses_stay_text_and_reach_an_export():
    forms = widgets.predict("<b>yes</b>", 1539)._repr_mimebundle_()
    assert "&lt;b&gt;yes" in forms["text/html"] and "<b>yes" not in forms["text/html"]
    assert "<b>yes</b>" in forms["text/plain"] and "1539" in forms["text/plain"]


def test_a_stored_notebook_only_lists_the_guesses(monkeypatch):
    monkeypatch.setenv("FAIRNB_DISPLAY", "still")
    markup = widgets.predict("yes", "no")._repr_html_()
    assert "yes" in markup and "<style" not in markup and "<input" not in markup


def test_bad_arguments_are_refused():
    with pytest.raises(ValueError, match="two"):
        widgets.predict(["yes", "no"])
    with pytest.raises(ValueError, match="covers"):
        widgets.predict("yes", "no", covers=0)


@pytest.fixture
def page(browser, url_of):
    with lab.lesson(browser, url_of, "08", run=False) as opened:
        yield opened


class Parts:
    """Lesson 8's two predictions."""

    def __init__(self, page):
        self.page, self.forms = page, page.locator(".fairnb-predict")
        self.result = page.locator("td", has_text="the search")
        self.answer = page.locator(".fairnb-answer p").first
        self.later_result = page.locator("td", has_text="ring, painting")
        self.later_answer = page.locator(".fairnb-answer").last.locator("p")

    def run_all(self):
        lab.command(self.page, "notebook:run-all-cells")
        expect(self.forms).to_have_count(2)
        lab.reveal(self.forms.first)

    def expect_shown(self, shown):
        for part in self.result, self.answer:
            expect(part).to_be_visible(visible=shown)

    def run_again(self):
        before = self.forms.first.element_handle()
        self.page.keyboard.press("Shift+Enter")
        before.wait_for_element_state("hidden")
        expect(self.forms).to_have_count(2)


@pytest.mark.browser
def test_each_result_waits_for_its_own_guess_which_survives_shift_enter(page):
    parts = Parts(page)
    lab.reveal(page.get_by_text("Choose before you read on").first)
    expect(parts.answer).to_be_attached()
    parts.expect_shown(False)  # before anything has run
    parts.run_all()
    parts.expect_shown(False)
    guess = parts.forms.first.get_by_label("no", exact=True)
    guess.check()
    parts.run_again()
    expect(guess).to_be_checked()
    parts.expect_shown(True)
    lab.reveal(parts.forms.last)
    expect(parts.later_result).to_be_hidden()
    expect(parts.later_answer).to_be_hidden()

    lab.reveal(parts.forms.first).get_by_role("button").click()
    parts.expect_shown(False)
    guess.check()
    page.evaluate(
        """() => jupyterapp.shell.currentWidget.content.activeCell.model.sharedModel
            .setSource('widgets.predict("maybe", "no")')"""
    )
    parts.run_again()
    expect(parts.forms.first.locator(":checked")).to_have_count(0)
    parts.expect_shown(False)


@pytest.mark.browser
def test_scratch_cells_stay_in_view_and_give_nothing_away(page):
    parts = Parts(page)
    parts.run_all()
    page.get_by_text("Your guess:").first.click()
    for number in 6, 7:  # one under the guesses, and one under the hidden result
        lab.command(page, "notebook:insert-cell-below")
        lab.command(page, "notebook:replace-selection", text=f"{number} * 1111")
        lab.command(page, "notebook:run-cell-and-select-next")
        expect(page.locator(".jp-OutputArea", has_text=str(number) * 4)).to_be_visible()
        parts.expect_shown(False)
    lab.reveal(parts.forms.first).get_by_label("yes").check()
    parts.expect_shown(True)


@pytest.mark.browser
def test_a_prediction_without_tags_hides_the_cells_after_it(page):
    lab.add_cell(page, "from fairnb import widgets\nwidgets.predict('up', 'down', covers=1)")
    lab.add_cell(page, "6 * 1111")
    lab.add_cell(page, "7 * 1111")
    result = page.locator(".jp-OutputArea", has_text="6666")
    expect(page.locator(".jp-OutputArea", has_text="7777")).to_be_visible()
    expect(result).to_be_hidden()
    guess = lab.reveal(page.get_by_label("down", exact=True))
    page.evaluate("document.body.style.colorScheme = 'dark'")
    expect(guess).to_have_css("color-scheme", "light")  # or an empty button looks filled
    guess.check()
    expect(result).to_be_visible()
