"""A live widget, and the still that stands in for it wherever its kernel is gone."""

import os
from base64 import b64encode
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from html import escape

import ipywidgets as w
from IPython.core.getipython import get_ipython
from IPython.display import display
from traitlets import TraitError, Unicode

from fairnb.markup import Html, Shown, paragraph
from fairnb.widgets.panel import Panel, descendants, inputs

MODE = "FAIRNB_DISPLAY"  # the environment variable: unset, "still" or "book"

Showings = list[tuple["Exhibit", w.Widget]]
# By cell: its last run and its code, what that run has shown, and what is left of earlier runs.
_cells: dict[str, tuple[str, str, Showings, Showings]] = {}


@dataclass(frozen=True)
class Exhibit:
    """Something to display. Its still is `opening`, or else what the widget shows.

    A cell that is run again, with the same code and an equal `subject`, keeps the reader's work.
    """

    widget: Callable[[], w.Widget] = field(compare=False)
    invitation: str  # completes "Run this cell to …"
    opening: Callable[[], Sequence[Shown]] | None = field(default=None, compare=False)
    subject: object = None  # all that the widget is made from; None never keeps anything
    borrowed: bool = False  # the widget is the caller's, so it is never closed

    def _parts(self, widget: w.Widget | None = None, why: str = "") -> list[Shown]:
        parts = self.opening() if self.opening else views(widget or self.widget())
        advice = why or "Run this cell, after those above it, to"
        return [*parts, footnote(f"This is a saved view. {advice} {self.invitation}.")]

    def _ipython_display_(self) -> None:
        # Each part is an output of its own, since a PDF takes only the picture from an output.
        if os.environ.get(MODE) in ("still", "book"):
            display(*self._parts())
        elif int(w.__version__.split(".")[0]) < 8:
            why = f"This kernel has ipywidgets {w.__version__}, and needs version 8 to let you"
            display(*self._parts(why=why))
        else:
            self._go_live()

    def _go_live(self) -> None:
        widget = self._in_cell()
        name = f"fairnb-{widget.model_id}"
        widget.add_class(name)
        nothing = {"text/html": "<span></span>", "text/plain": ""}
        display(widget._repr_mimebundle_() | nothing, raw=True)
        for place, part in enumerate(self._parts(widget)):
            forms, style = part._repr_mimebundle_(), _switch(name) if place == 0 else ""
            markup = f'<div class="{name}-still">{style}{forms["text/html"]}</div>'
            display(forms | {"text/html": markup}, raw=True)

    def _in_cell(self) -> w.Widget:
        """Return the widget to show in the running cell, in place of what it showed before."""
        request = getattr(get_ipython(), "parent_header", {})
        cell = request.get("metadata", {}).get("cellId")
        if cell is None:
            return self.widget()
        run, code = request["header"]["msg_id"], request["content"].get("code")
        last_run, last_code, shown, left = _cells.get(cell, ("", "", [], []))
        if run != last_run:
            shown, left = [], shown + left
        _cells[cell] = run, code, shown, left
        shown.append((self, self._successor(left, code == last_code)))
        return shown[-1][1]

    def _successor(self, left: Showings, same_code: bool) -> w.Widget:
        """Take over the first widget that is left, or close it: the kernel would keep it for ever.

        A borrowed widget is new in each run, so it takes over the settings of the old one.
        """
        while left:
            before, old = left.pop(0)
            if same_code and self.subject is not None and self == before:
                return _set_like(old, self.widget()) if self.borrowed else old
            if not before.borrowed:
                close(old)
            if same_code:  # The others wait for the cell's later exhibits.
                break
        return self.widget()


def _switch(name: str) -> str:
    """Return a style that hides the still while the widget of this name is alive.

    Otherwise it hides the dead widget, or the error in its place. One that she may have typed into
    stays, above its still, so that she can copy from it.
    """
    alive = f".{name}:not(.jupyter-widgets-disconnected)"
    worth_keeping = f"{alive}, .{name} input[type=text]:not(.fairnb-wire *), .{name} textarea"
    return (
        f'<style class="{name}-switch">body:has({alive}) .{name}-still, '
        f".jp-OutputArea:has({alive}) .jp-OutputArea-child:has(.{name}-still), "
        f".jp-OutputArea-child:has(+ * .{name}-switch):not(:has({worth_keeping}))"
        " { display: none !important }</style>"
    )


def with_still(widget: w.Widget, invitation: str) -> Exhibit:
    """Show any widget with a still, which saved notebooks and exports show in its place.

    The still has the widget's settings, `HTML`, `Label` and `Image` parts; an image's tooltip is
    its alt text. `invitation`, such as "move the slider", completes "Run this cell to …".
    """
    if not isinstance(widget, w.DOMWidget):
        raise TypeError(f"Expected a widget, such as a VBox, but got {type(widget).__name__}.")
    for part in descendants(widget):
        # In the browser, ipywidgets 8 fails to draw an image with a tooltip but no description.
        if isinstance(part, w.Image) and not part.has_trait("description"):
            part.add_traits(description=Unicode().tag(sync=True))
    return Exhibit(lambda: widget, invitation.rstrip("."), None, repr(inputs(widget)), True)


def _set_like(old: w.Widget, new: w.Widget) -> w.Widget:
    for was, control in zip(inputs(old), inputs(new), strict=False):
        with suppress(TraitError):  # Its options may depend on a control that comes later.
            control.value = was.value
    return new


def views(widget: w.Widget) -> list[Shown]:
    """Return what a widget shows now."""
    if isinstance(widget, Panel):
        return list(widget.parts)
    if isinstance(widget, w.Box):
        return [part for child in widget.children for part in views(child)]
    if isinstance(widget, w.Image):
        alt, size = escape(getattr(widget, "tooltip", None) or ""), escape(widget.width)
        source = f"data:image/{widget.format};base64,{b64encode(widget.value).decode()}"
        return [Html(f'<img alt="{alt}" width="{size}" style="max-width:100%" src="{source}">')]
    if isinstance(widget, w.HTML | w.HTMLMath):
        return [Html(widget.value)] if widget.value else []
    if isinstance(widget, w.ValueWidget):
        name = f"{widget.description}: " if getattr(widget, "description", "") else ""
        return [paragraph(f"{name}{getattr(widget, 'label', widget.value)}")]
    return []


def close(widget: w.Widget) -> None:
    """Free a widget with its children, its layout and its style."""
    for each in descendants(widget):
        for part in (each, getattr(each, "layout", None), getattr(each, "style", None)):
            if part is not None:
                part.close()


def footnote(words: str) -> Html:
    """Return a line of small print."""
    return Html(f'<div style="font-size:90%;font-style:italic">{paragraph(words)}</div>')
