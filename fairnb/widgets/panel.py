"""Controls above a view that is worked out again when one of them changes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib.resources import files
from threading import RLock
from typing import Any

import ipywidgets as w

from fairnb.drawing.sheet import Picture
from fairnb.markup import Html, Shown, block, notice, text

Parts = Sequence[Shown]

NATURAL = {"description_width": "initial"}


def asset(*names: str) -> str:
    """Return the text of some of this folder's scripts or styles, one after another."""
    return "".join((files(__package__) / name).read_text(encoding="utf-8") for name in names)


def live(parts: Parts) -> Html:
    """Join pictures and markup, for a widget. The browser draws the pictures."""
    return block(*(p.sharp() if isinstance(p, Picture) else p._repr_html_() for p in parts))


def complaint(error: Exception) -> Html:
    """Put an error into words. Raised in a callback, it would vanish into the log."""
    expected = isinstance(error, ValueError)
    return notice("Check this:" if expected else f"{type(error).__name__}:", str(error), "bad")


def descendants(widget: w.Widget) -> Iterator[w.Widget]:
    """Yield a widget and all that is in it."""
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def inputs(widget: w.Widget) -> list[w.Widget]:
    """Return the menus, sliders and fields in a widget."""
    parts = descendants(widget)
    return [part for part in parts if hasattr(part, "value") and hasattr(part, "disabled")]


class Panel(w.VBox):
    """If `render` fails, the message appears, and the controls and the last good view stay."""

    def __init__(self, controls: Sequence[w.Widget], render: Callable[[], Parts]) -> None:
        self.problem, self.view = w.HTML(), w.HTML()
        self._render, self.lock = render, RLock()
        self._drawn: Parts = ()
        super().__init__([*controls, self.problem, self.view], layout={"max_width": "820px"})
        self.add_class("fairnb-panel")
        for control in inputs(self):
            control.observe(self.refresh, "value")
        self.refresh()

    @property
    def parts(self) -> Parts:
        """What its still shows: any error, and the view."""
        return [Html(self.problem.value), *self._drawn] if self.problem.value else self._drawn

    def refresh(self, _: object = None) -> None:
        """Draw the view again, in place."""
        with self.lock:
            try:
                self._drawn = self._render()
                self.view.value = self.markup(self._drawn)
            except Exception as error:
                self.problem.value = complaint(error)
            else:
                self.problem.value = ""

    def markup(self, parts: Parts) -> Html:
        """Return the view that shows these parts."""
        return live(parts)


def row(*children: w.Widget) -> w.HBox:
    """Lay controls side by side, wrapping on a narrow screen."""
    return w.HBox(children, layout={"flex_flow": "row wrap", "align_items": "center"})


def describe(control: w.Checkbox, words: str) -> None:
    """Label a tick box with a user's words, in which ipywidgets would look for mathematics."""
    like_maths = "$" in words or "\\" in words
    if like_maths:  # Only then, since the label's tooltip shows the markup.
        words = text(words).replace("$", "&#36;").replace("\\", "&#92;")
    with control.hold_sync():
        control.description_allow_html, control.description = like_maths, words


def slider(description: str, options: Iterable[Any], value: Any) -> w.SelectionSlider:
    """Return a slider over exact values that reports only when it is let go."""
    return w.SelectionSlider(
        description=description,
        options=list(options),
        value=value,
        continuous_update=False,
        style=NATURAL,
        layout={"width": "340px"},
    )


def dropdown(description: str, options: Iterable[Any], **more: Any) -> w.Dropdown:
    """Return a menu as wide as it needs to be."""
    layout = {"width": "auto", "margin": "2px 14px 2px 2px"}
    return w.Dropdown(
        description=description, options=list(options), style=NATURAL, layout=layout, **more
    )


def button(description: str, action: Callable[[], None], **more: Any) -> w.Button:
    """Return a button as wide as its words."""
    control = w.Button(description=description, layout={"width": "auto"}, **more)
    control.on_click(lambda _: action())
    return control
