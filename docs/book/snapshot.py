"""A tree of ipywidgets, as it stands, written as plain HTML."""

import re
from collections.abc import Sequence
from html import escape

import ipywidgets as w

from docs.book.assets import Assets
from fairnb.widgets.board import Board
from fairnb.widgets.exhibit import views

_BOX_STYLES = "align_items", "flex_flow", "grid_template_columns", "max_width"


class Camera:
    """Takes snapshots of one widget. Controls that were not offered come out locked."""

    def __init__(self, assets: Assets) -> None:
        self._assets = assets
        self.offered: list[w.Widget] = []  # a control's place here is its number on the page
        self.stand_ins: dict[w.Widget, w.Widget | None] = {}

    def html(self, widget: w.Widget | None) -> str:
        """Write a widget and all that is in it."""
        widget = self.stand_ins.get(widget, widget)
        if widget is None or widget.layout.display == "none":
            return ""
        match widget:
            case Board():  # without its field and its script, which are in the page
                return self._box(widget, widget.children[:-2])
            case w.Box():
                return self._box(widget, widget.children)
            case w.HTML() | w.Label() | w.Image():
                markup = self._assets.without_pictures("".join(map(str, views(widget))))
                return f'<div class="view">{markup}</div>'
            case w.Button():
                return (
                    f'<button type="button" class="{widget.button_style}"{self._hook(widget)}>'
                    f"{escape(widget.description)}</button>"
                )
            case w.Checkbox():
                tick = f'<input type="checkbox" disabled{_flag("checked", widget.value)}>'
                return f"<label>{tick}{escape(widget.description)}</label>"
            case w.Text():
                return f'<span class="fixed">{escape(widget.value)}</span>'
            case w.Dropdown():
                return self._menu(widget)
            case w.SelectionSlider():
                return self._slider(widget)
        raise TypeError(f"The book cannot show a {type(widget).__name__}: see {__name__}.")

    def _box(self, box: w.Box, children: Sequence[w.Widget]) -> str:
        kind = "stack" if isinstance(box, w.VBox) else "row"
        style = ";".join(
            f"{name.replace('_', '-')}:{value}"
            for name in _BOX_STYLES
            if (value := getattr(box.layout, name))
        )
        if isinstance(box, w.GridBox):  # Its columns narrow on a phone, to keep all in sight.
            kind = "grid"
            style = re.sub(r"\d+px(?=[^:;]*repeat|\))", r"minmax(0, \g<0>)", style)
        # A child that is hidden keeps its place, so that the page can update the others in theirs.
        inside = "".join(self.html(child) or "<span hidden></span>" for child in children)
        return f'<div class="{kind}" style="{escape(style)}">{inside}</div>'

    def _hook(self, control: w.Widget) -> str:
        """Return the attributes by which the page's script knows a control, or that lock it."""
        if control not in self.offered:
            return " disabled"
        # Without autocomplete, a browser that returns to the page would move the control alone.
        return f' data-control="{self.offered.index(control)}" autocomplete="off"'

    def _menu(self, control: w.Dropdown) -> str:
        listed = "".join(
            f"<option{_flag('selected', k == control.index)}>{escape(option)}</option>"
            for k, option in enumerate(labels(control))
        )
        menu = f'<select aria-label="{_name(control)}"{self._hook(control)}>{listed}</select>'
        return f"<label>{escape(control.description)}{menu}</label>"

    def _slider(self, slider: w.SelectionSlider) -> str:
        reading = escape(slider.label)
        return (
            f'<label class="slider">{escape(slider.description)}'
            f'<input type="range" aria-label="{_name(slider)}" aria-valuetext="{reading}" '
            f'max="{len(slider.options) - 1}" value="{slider.index}"{self._hook(slider)}>'
            f'<span aria-hidden="true">{reading}</span></label>'
        )


def labels(control: w.Widget) -> list[str]:
    """Return the words for each option of a menu."""
    return [str(option[0] if isinstance(option, tuple) else option) for option in control.options]


def _flag(name: str, on: bool) -> str:
    """Write a Boolean attribute."""
    return f" {name}" if on else ""


def _name(control: w.Widget) -> str:
    return escape(control.description or control.tooltip or "")
