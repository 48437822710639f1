"""A picture in which the reader moves things: by dragging, by clicks, by touch or by keys.

Python lists the legal moves, and lays a real button over the picture for each. `board.js` knows
nothing of what they mean. It adds the code of each move that she makes to a hidden field, and
glides to whichever picture comes back. A move that is not legal by the time that it arrives is
skipped, so the picture is always one that Python drew for the moves so far.
"""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, Generic, NamedTuple, TypeVar
from zlib import crc32

import ipywidgets as w
from traitlets import Unicode

from fairnb.drawing import svg
from fairnb.drawing.marks import Box, Rectangle
from fairnb.drawing.sheet import WIDTH, Picture
from fairnb.markup import Html, block, paragraph, plain, text
from fairnb.widgets.panel import Panel, Parts, asset, inputs, live

S = TypeVar("S")  # a board's state


class Action(NamedTuple):
    """A move that she may make. It has a plain button if the picture lacks its `part`."""

    words: str  # what its button is called
    part: str = ""  # the part of the picture that she clicks or takes hold of
    onto: str = ""  # the part on which she then puts it, unless one click makes the move
    name: str = ""  # what the part is called while it waits to be picked up
    carried: str = ""  # what follows the pointer, if that is another part

    @property
    def code(self) -> str:
        """What the browser sends. It means the same move in any state."""
        return f"{crc32(repr(self[:3]).encode()):x}"


AGAIN = Action("Start again")


class Wire(w.Text):
    """The codes of all moves so far. A busy kernel hears only a field's latest value."""

    value = Unicode().tag(sync=True, echo_update=False)


class Board(Panel, Generic[S]):
    """`draw` shows a state, with a picture that has panels. `moves` says where moves lead."""

    def __init__(
        self,
        opening: S,
        draw: Callable[[S], Parts],
        moves: Callable[[S], Mapping[Action, S]],
        hint: str,
        *controls: w.Widget,
    ) -> None:
        self.state = self._opening = opening
        self.rules, self._hint = moves, hint
        super().__init__(controls, lambda: draw(self.state))
        self._settings = {control: control.value for control in inputs(self)}
        self.wire = Wire().add_class("fairnb-wire")
        self.wire.observe(self._hear, "value")
        # A load handler runs even inside a widget, where a script element would not.
        script = escape(asset("motion.js", "board.js"))
        self.kit = w.HTML(
            f'<div class="fairnb-said" aria-live="polite"></div>'
            f'<style onload="{script}">{asset("board.css")}</style>'
        ).add_class("fairnb-kit")
        self.children += (self.wire, self.kit)
        self.add_class("fairnb-board")

    @property
    def moves(self) -> dict[Action, S]:
        """What she may do now."""
        return {**self.rules(self.state), AGAIN: self._opening}

    def _hear(self, change: Any) -> None:
        with self.lock:
            before = self.state
            for code in change.new.removeprefix(change.old).split():
                self.state = {m.code: to for m, to in self.moves.items()}.get(code, self.state)
                if code == AGAIN.code:
                    for control, value in self._settings.items():
                        control.value = value
            self.refresh()
            if self.problem.value:  # The old picture is still there, so its state must be too.
                self.state = before

    def markup(self, parts: Parts) -> Html:
        """Return the view that shows these parts."""
        at, picture = next((k, p) for k, p in enumerate(parts) if isinstance(p, Picture))
        said = next(plain(part) for part in parts if isinstance(part, Html))
        moves, areas = list(self.moves), _areas(picture)
        # The small pictures that a phone stacks are filled in by the script.
        whole, *panels = (
            f'<div class="fairnb-frame">{svg.document(() if k else picture.marks, view)}'
            f"{_buttons(moves, areas, view)}</div>"
            for k, view in enumerate([(0, 0, WIDTH, picture.height), *picture.panels])
        )
        others = "".join(
            f'<button data-name="{move.code}" data-move="{move.code}">{text(move.words)}</button>'
            for move in moves
            if move.part not in areas
        )
        return block(
            f'<div class="fairnb-play" data-said="{escape(said)}">'
            f'<div class="fairnb-tools"><span>{self._hint}</span>{others}</div>'
            f"{live(parts[:at])}"  # Words that wrap must not move the buttons.
            f'<div class="fairnb-frames"><div role="img" aria-label="{escape(picture.alt)}"></div>'
            f'{whole}<div class="fairnb-stacked">{"".join(panels)}</div></div></div>',
            paragraph(picture.key) if picture.key else "",
            live(parts[at + 1 :]),
        )


def _areas(picture: Picture) -> dict[str, Rectangle]:
    """Return where each part is, which is where its first box is."""
    marks = reversed(picture.marks)
    return {m.part: m.shape[:4] for m in marks if m.part and isinstance(m.shape, Box)}


def _buttons(moves: Sequence[Action], areas: Mapping[str, Rectangle], view: Rectangle) -> str:
    """Cover each thing in view with a button, followed by one for each place that it may go to."""
    left, top, width, height = view

    def cover(part: str, words: str, data: str) -> str:
        x, y, w, h = areas[part]
        if not (0 < x + w / 2 - left < width and 0 < y + h / 2 - top < height):
            return ""
        return (
            f'<button aria-label="{escape(words)}" {data} style="left:{(x - left) / width:.2%};'
            f'top:{(y - top) / height:.2%};width:{w / width:.2%};height:{h / height:.2%}"></button>'
        )

    groups = []
    for part in dict.fromkeys(move.part for move in moves if move.part in areas):
        first, *_ = its = [move for move in moves if move.part == part]
        data = f'data-name="{part}" data-carried="{first.carried or part}" '
        data += 'aria-pressed="false"' if first.onto else f'data-move="{first.code}"'
        if thing := cover(part, first.name or first.words, data):
            places = (
                cover(m.onto, m.words, f'data-move="{m.code}"') for m in its if m.onto in areas
            )
            groups.append(f"<div>{thing}{''.join(places)}</div>")
    return "".join(groups)
