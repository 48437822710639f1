"""What a cell emits, without a browser: stills, plain text and PNGs."""

import gc
import re
from base64 import b64decode
from importlib import import_module
from itertools import count
from pkgutil import walk_packages
from types import SimpleNamespace

import ipywidgets as w
import pytest
from IPython.core.formatters import DisplayFormatter

import fairnb
from fairnb import algorithm1, divide, examples, figures, max_nash_welfare, table, widgets
from fairnb.markup import Shown
from fairnb.stories.algorithms import frames
from fairnb.stories.story import still
from fairnb.widgets import exhibit

BEST = max_nash_welfare(examples.inheritance())
VIEW = "application/vnd.jupyter.widget-view+json"


@pytest.fixture
def emit(monkeypatch):
    """Return a function from an object to the outputs that IPython makes of it."""
    outputs, formatter = [], DisplayFormatter()
    formatter.ipython_display_formatter.enabled = False

    def display(*things, raw=False):
        for thing in things:
            if hasattr(thing, "_ipython_display_"):
                thing._ipython_display_()
            else:
                outputs.append(thing if raw else formatter.format(thing)[0])

    def emit(thing, mode="live"):
        monkeypatch.setenv(exhibit.MODE, mode)
        outputs.clear()
        display(thing)
        return list(outputs)

    monkeypatch.setattr(exhibit, "display", display)
    monkeypatch.setitem(widgets.player.__globals__, "display", display)
    return emit


def homemade():
    image = w.Image(value=figures.envy(BEST).data, tooltip='A "fine" <picture>')
    slider = w.SelectionSlider(description="α", options=[("1/2", 0.5), ("1", 1)])
    return w.VBox([slider, w.HBox([image]), w.HTML("<b>Half</b> is kept.")])


def test_a_table_is_aligned_text(emit):
    (output,) = emit(table(["who", "has"], [["<b> & $x", ["car", "pen"]], ["Bo", 12]]))
    assert output["text/plain"].splitlines() == [
        "who       has",
        "--------  --------",
        "<b> & $x  car, pen",
        "Bo        12",
    ]


def test_plain_text_fits_a_page_and_loses_no_word(emit):
    division = divide(examples.band())
    (output,) = emit(division)
    assert max(map(len, output["text/plain"].splitlines())) <= 80
    for sentence in (division.guarantee, *division.reasons.values()):
        assert set(sentence.split()) <= set(output["text/plain"].split())


def test_whatever_shows_as_html_has_plain_text_too():
    modules = (import_module(m.name) for m in walk_packages(fairnb.__path__, "fairnb.") if m.ispkg)
    assert list(modules)
    kinds = [k for k in gc.get_objects() if isinstance(k, type) and "_repr_html_" in vars(k)]
    ours = [kind for kind in kinds if kind.__module__.startswith("fairnb.")]
    assert len(ours) > 10 and [kind for kind in ours if not issubclass(kind, Shown)] == []


def test_a_picture_is_also_a_png_and_its_alt_text(emit):
    picture = figures.envy(BEST)
    (output,) = emit(picture)
    assert b64decode(output["image/png"]) == picture.data
    assert output["text/plain"].split() == ["Picture:", *picture.alt.split()]


@pytest.mark.parametrize("mode", ["live", "still", "book"])
def test_a_player_exports_its_first_donation_and_every_sentence(emit, mode):
    run = algorithm1(BEST)
    film, rounds = emit(widgets.player(run), mode)
    assert b64decode(film["image/png"]) == still(frames(run, range(1, 2))[-1]).data
    assert run.rounds[-1].sentence in " ".join(film["text/plain"].split())
    assert ("image/gif" in film["text/html"]) == (mode == "still") and VIEW not in film
    assert all(word in rounds["text/plain"] for word in ("Bob", "Alice", "ring"))


def test_the_bands_player_is_small_and_holds_one_png(emit):
    film, _ = emit(widgets.player(algorithm1(max_nash_welfare(examples.band()))))
    assert sum(len(form.encode()) for form in film.values()) < 400_000
    assert film["text/html"].count("base64") == 1


def test_any_widget_gets_a_still_of_what_it_shows_now(emit):
    tree = homemade()
    shown = widgets.with_still(tree, "move α")
    for label in ("1/2", "1"):
        tree.children[0].label = label
        view, setting, picture, words, note = emit(shown)
        assert view[VIEW]["model_id"] == tree.model_id
        assert (setting["text/plain"], words["text/plain"]) == (f"α: {label}", "Half is kept.")
        assert picture["text/plain"] == 'Picture: A "fine" <picture>'
        assert b64decode(picture["image/png"]) == figures.envy(BEST).data
        assert note["text/plain"].endswith("to move α.")
    with pytest.raises(TypeError, match="such as a VBox, but got list"):
        widgets.with_still([tree], "move α")


def test_an_old_ipywidgets_gets_the_still_and_the_reason(emit, monkeypatch):
    monkeypatch.setattr(w, "__version__", "7.7.1")
    picture, note = emit(widgets.price())
    assert "image/png" in picture and VIEW not in picture
    assert re.search(r"(?s)7\.7\.1.*\b8\b", note["text/plain"])


@pytest.fixture
def run_cell(emit, monkeypatch):
    """Return a function that shows exhibits as one run of a cell, and returns their widgets."""
    shell, runs = SimpleNamespace(), count()
    monkeypatch.setattr(exhibit, "get_ipython", lambda: shell)
    monkeypatch.setattr(exhibit, "_cells", {})

    def run_cell(*exhibits, code="the same", cell="one"):
        shell.parent_header = {
            "header": {"msg_id": next(runs)},
            "metadata": {"cellId": cell},
            "content": {"code": code},
        }
        views = [emit(shown)[0][VIEW]["model_id"] for shown in exhibits]
        return [w.widget_serialization["from_json"](f"IPY_MODEL_{v}", None) for v in views]

    return run_cell


def about(subject):
    return exhibit.Exhibit(w.IntText, "type", subject=subject)


def test_an_unchanged_cell_keeps_each_of_its_widgets(run_cell):
    first = run_cell(about(BEST), about(BEST), widgets.price())
    again = max_nash_welfare(examples.inheritance())
    assert len(set(first)) == 3
    assert run_cell(about(again), about(again), widgets.price()) == first
    assert run_cell(about(BEST), cell="another")[0] not in first
    assert all(widget.comm for widget in first)


def test_new_code_or_new_data_starts_afresh_and_frees_the_old(run_cell):
    old, kept, anonymous = run_cell(about(BEST), about(1), about(None))
    second = run_cell(about(max_nash_welfare(examples.band())), about(1), about(None))
    assert second[1] is kept and not old.comm and not anonymous.comm
    (third,) = run_cell(about(1), code="edited")
    assert third.comm and not any(widget.comm for widget in second)


def test_a_widget_of_ones_own_gets_its_settings_back_unless_its_controls_changed(run_cell):
    def mine(most=9):
        slider, label = w.IntSlider(max=most), w.Label()
        slider.observe(lambda change: setattr(label, "value", f"{change.new} of {most}"), "value")
        return widgets.with_still(w.VBox([slider, label]), "slide")

    run_cell(mine())[0].children[0].value = 4
    assert run_cell(mine())[0].children[1].value == "4 of 9"
    (changed,) = run_cell(mine(8))
    assert changed.children[0].value == 0
    changed.children[0].value = 4
    assert run_cell(mine(8), code="edited")[0].children[0].value == 0
