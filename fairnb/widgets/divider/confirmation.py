"""The step before dividing: the user sees how her table was understood, and can correct it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

import ipywidgets as w

from fairnb.files.doubts import Doubt, ReadError, Remedy
from fairnb.files.reading import Reading
from fairnb.markup import MAX_ROWS, notice, paragraph, series
from fairnb.model import Instance
from fairnb.valuations import Name
from fairnb.widgets.divider.table_sources import Source
from fairnb.widgets.exhibit import close
from fairnb.widgets.panel import button, complaint, describe, row

_MOST_DOUBTS = 12  # shown at a time


def liking(instance: Instance, agent: Name) -> str:
    """Say what a person likes best, which gives away a scale that runs the wrong way."""
    values = instance.rows[instance.agent_position(agent)]
    most = max(values)
    favourites = [item for item, value in zip(instance.items, values, strict=True) if value == most]
    if most == 0:
        return f"{agent} wants nothing"
    if len(favourites) == len(values) > 1:
        return f"{agent} likes all alike"
    return f"{agent} likes {series(favourites, most=3)} best"


class Ticks(w.HBox):
    """A box to tick for each name. A name without its tick is left out."""

    def __init__(self, title: str, changed: Callable[[], None]) -> None:
        self._changed = changed
        self._names: Sequence[Name] = ()
        self._boxes: list[w.Checkbox] = []  # They are used again, so that the focus stays on one.
        self._fit, self._rest = w.Layout(width="auto"), w.HTML()
        self._list = row().add_class("fairnb-ticks")
        super().__init__([w.HTML(f"<b>{title}</b>", layout={"flex": "0 0 60px"}), self._list])

    def show(
        self, names: Sequence[Name], label: Callable[[Name], str], left_out: set[Name]
    ) -> None:
        """List some names. A click adds one to `left_out`, or takes it out again."""
        listed, self._names, self._left_out = names[:MAX_ROWS], (), left_out
        while len(self._boxes) < len(listed):
            box = w.Checkbox(True, indent=False, layout=self._fit)
            box.observe(partial(self._clicked, len(self._boxes)), "value")
            self._boxes.append(box)
        for name, box in zip(listed, self._boxes, strict=False):
            describe(box, label(name))
            box.value = name not in left_out
        self._rest.value = f"and {len(names) - MAX_ROWS:,} more" if names != listed else ""
        self._list.children = [*self._boxes[: len(listed)], self._rest]
        self._names = names
        show_if(names, self)

    def _clicked(self, position: int, _: object) -> None:
        if self._names:  # There are none while `show` sets the boxes.
            self._left_out ^= {self._names[position]}
            self._changed()


class Confirmation(w.VBox):
    """The people and things as they were read, the reader's doubts, and a click for each remedy."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.heading, self.notes, self.doubts = w.HTML(), w.HTML(), w.VBox()
        self.people, self.things = Ticks("People", changed), Ticks("Items", changed)
        self.ranks = w.Checkbox(
            description="The numbers are ranks (1 = best)", indent=False, layout={"width": "auto"}
        )
        self.ranks.observe(self._say_ranks, "value")
        turn = button(
            "Turn the table", lambda: self._source.turn(), tooltip="swap people and items"
        )
        self._undo = button("Undo my answers", lambda: self._source.forget())
        self.remedies = row(turn, self.ranks, self._undo).add_class("fairnb-remedies")
        super().__init__(
            [self.heading, self.people, self.things, self.doubts, self.notes, self.remedies]
        )
        self.add_class("fairnb-confirmation")

    def review(self, source: Source) -> Instance | None:
        """Read a source and show what was understood. Return it, if there is no doubt left."""
        self._source, whole, reading = source, None, None
        settled, (people_out, things_out) = source.settled, source.left_out
        try:
            # Ranks become points later, since a column that she unticks may not hold ranks.
            if as_read := source.read(**settled | {"ranks": False} if source.ranked else settled):
                whole = as_read.instance
                reading = source.amend(as_read)
            self._ask(reading.hints if reading else (), "Perhaps:", "plain")
        except ReadError as error:
            self._ask(error.doubts, "In doubt:", "bad")
        except Exception as error:
            refill(self.doubts, [w.HTML(complaint(error))])
        rest = reading.instance if reading else None

        def with_favourite(name: Name) -> str:
            return liking(rest, name) if rest and name not in people_out else str(name)

        self.people.show(whole.agents if whole else (), with_favourite, people_out)
        self.things.show(whole.items if whole else (), str, things_out)
        self.heading.value = (
            f"<b>Is this what you mean?</b> People: {len(rest.agents):,}. "
            f"Items: {len(rest.items):,}. Untick whatever does not belong."
            if rest
            else ""
        )
        self._show_notes(reading)
        self.ranks.value = source.ranked
        show_if(settled, self._undo)
        show_if(whole or self.doubts.children, self)
        return rest

    def _show_notes(self, reading: Reading | None) -> None:
        notes = [n for n in reading.notes if n not in map(str, reading.hints)] if reading else []
        if settled := self._source.settled:  # An earlier answer must not act unseen.
            notes.append(f"Read with {', '.join(f'{o}={v!r}' for o, v in settled.items())}.")
        self.notes.value = paragraph(" ".join(notes)) if notes else ""

    def _ask(self, doubts: Sequence[Doubt], title: str, tone: str) -> None:
        """Put each doubt above a button for each way to settle it."""
        parts = []
        for doubt in doubts[:_MOST_DOUBTS]:
            parts.append(w.HTML(notice(title, doubt.fact, tone)))
            parts.append(row(*map(self._answer, doubt.choices)))
        if len(doubts) > _MOST_DOUBTS:
            parts.append(w.HTML(paragraph(f"{len(doubts) - _MOST_DOUBTS:,} more will follow.")))
        refill(self.doubts, parts)

    def _answer(self, choice: Remedy) -> w.Button:
        words = (
            choice.effect.removeprefix("to ").removeprefix("if ").removesuffix(" (assumed here)")
        )
        return button(
            words[0].upper() + words[1:],
            partial(self._source.settle, choice.option, choice.value),
            tooltip=f"{choice.option}={choice.value!r}",
        )

    def _say_ranks(self, _: object) -> None:
        if self.ranks.value != self._source.ranked:
            self._source.settle("ranks", self.ranks.value or None)


def show_if(condition: object, widget: w.Widget) -> None:
    """Show a widget, or hide it."""
    widget.layout.display = None if condition else "none"


def refill(box: w.Box, children: Iterable[w.Widget]) -> None:
    """Give a box new children, and free the old ones."""
    old, box.children = box.children, tuple(children)
    for child in old:
        close(child)
