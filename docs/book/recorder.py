"""Work a real widget, and keep what it shows for `static/recorded.js` to switch between.

A recording is a graph. Each state has a view, and says which state each action leads to. An action
is the code of a board's move, a button's number, or "number=index" for a menu or a slider.
"""

from collections.abc import Hashable, Mapping, Sequence
from html import escape
from itertools import product
from typing import Any

import ipywidgets as w

from docs.book.assets import Assets
from docs.book.snapshot import Camera
from fairnb.widgets.board import AGAIN, Board
from fairnb.widgets.panel import descendants

MOST_STATES = 600  # of one widget; each takes about 20 kB


class Recorder:
    """The states of one widget, of which the first that is kept is the one that a page opens on."""

    def __init__(self, widget: w.Widget, assets: Assets) -> None:
        self.widget, self.camera = widget, Camera(assets)
        self._assets = assets
        self._states: dict[Hashable, tuple[str, Mapping[str, Hashable]]] = {}

    def find(self, kind: Any, name: str = "") -> list[Any]:
        """Return the controls of a kind whose description or tooltip contains `name`."""
        return [
            part
            for part in descendants(self.widget)
            if isinstance(part, kind) and name in f"{part.description} {part.tooltip}"
        ]

    def keep(self, state: Hashable, actions: Mapping[str, Hashable]) -> None:
        """Keep what the widget shows now as this state, with the state that each action gives."""
        self._states[state] = self.camera.html(self.widget), actions
        if len(self._states) > MOST_STATES:
            raise ValueError(
                f"This widget has over {MOST_STATES} states. Choose a few in docs/book/states.py."
            )

    def keep_all(self, menus: Sequence[w.Widget] = ()) -> None:
        """Keep every setting of some menus and sliders, and in each all that moves can lead to."""
        self.camera.offered = list(menus)
        first = tuple(menu.index for menu in menus)
        board = self.widget if isinstance(self.widget, Board) else None
        opening = board and board.state
        for setting in dict.fromkeys([first, *product(*(range(len(m.options)) for m in menus))]):
            for menu, index in zip(menus, setting, strict=True):
                menu.index = index
            positions = [opening]
            for position in positions:
                actions: dict[str, Hashable] = {
                    f"{k}={index}": ((*setting[:k], index, *setting[k + 1 :]), position)
                    for k, menu in enumerate(menus)
                    for index in range(len(menu.options))
                }
                if board:
                    board.state = position
                    board.refresh()
                    moves = board.moves
                    positions += [to for to in dict.fromkeys(moves.values()) if to not in positions]
                    actions |= {move.code: (setting, to) for move, to in moves.items()}
                    actions[AGAIN.code] = first, opening
                self.keep((setting, position), actions)

    def html(self, limits: str) -> str:
        """Store the states, and return the opening one with a line on the recording's limits."""
        numbers = {state: number for number, state in enumerate(self._states)}
        index = self._assets.save_data(
            [
                [self._assets.save_data(view), {act: numbers[to] for act, to in actions.items()}]
                for view, actions in self._states.values()
            ]
        )
        kind, (opening, _) = "stage", next(iter(self._states.values()))
        if isinstance(self.widget, Board):  # Its field and its script outlive the views.
            kind += " fairnb-board"
            opening += f'<span class="fairnb-wire"><input></span>{self.widget.kit.value}'
        return (
            f'<div class="recorded mathjax_ignore" data-index="{index}">'
            f'<div class="{kind}">{opening}</div>'
            '<p class="remark" role="status"></p><p class="spoken" aria-live="polite"></p>'
            + (f'<p class="limits">{escape(limits)}</p>' if limits else "")
            + "</div>"
        )
