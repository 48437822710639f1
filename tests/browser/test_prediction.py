"""A prediction hides its answer until she has guessed, and hides nothing from a mere reader."""

import re

import pytest
from playwright.sync_api import expect

from docs import rebuild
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
    with pytest.raises(ValueError, match="at least two"):
        widgets.predict(["yes", "no"])
    with pytest.raises(ValueError, match="covers must be a whole number"):
        widgets.predict("yes", "no", covers=0)


@pytest.mark.parametrize("path", rebuild.LESSONS, ids=lambda path: path.stem)
def test_every_prediction_waits_for_a_guess(path):
    cells = rebuild.read(path).cells
    for k, cell in enumerate(cells):
        if "**Predict" in cell.source:
            assert cells[k + 1].source.startswith("widgets.predict("), cell.id
            covers = re.search(r"covers=(\d)", cells[k + 1].source)
            hidden = cells[k + 2 :][: int(covers[1]) if covers else 2]
            assert not any(re.search(r"(?m)^#+ ", c.source) for c in hidden if "outputs" not in c)


@pytest.mark.browser
def test_run_all_keeps_each_answer_hidden_until_its_own_guess(browser, url_of):
    with lab.lesson(browser, url_of, "03", run=False) as page:
        lab.command(page, "notebook:run-all-cells")
        first = page.locator("p", has_text="Less than a twentieth: the product falls")
        second = page.locator("p", has_text="Above it, at 94,860")
        guess = lab.reveal(page.get_by_label("about a tenth"))
        expect(first).to_be_hidden()
        guess.check()
        expect(first).to_be_visible()
        guess = lab.reveal(page.get_by_label("between the two"))
        expect(second).to_be_hidden()
        guess.check()
        expect(second).to_be_visible()
