"""The step before dividing: the user sees how her table was understood, and can correct it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import ipywidgets as w

from fairnb.exact import Number
from fairnb.files.doubts import Doubt, ReadError, Remedy
from fairnb.files.reading import Reading, from_ranks
from fairnb.markup import MAX_ROWS, Html, notice, paragraph, series
from fairnb.model import Instance
from fairnb.widgets.divider.table_sources import Source
from fairnb.widgets.exhibit import close
from fairnb.widgets.panel import button, complaint, describe, row

_MOST_DOUBTS = 12  # shown at a time


def likings(instance: Instance) -> dict[str, str]:
    """Say what each person likes best, which gives away a scale that runs the wrong way."""
    items = list(map(str, instance.items))
    return {
        str(agent): f"{agent} {_liking(items, values)}"
        for agent, values in zip(instance.agents, instance.rows, strict=True)
    }


def _liking(items: Sequence[str], values: Sequence[Number]) -> str:
    most = max(values)
    favourites = [item for item, value in zip(items, values, strict=True) if value == most]
    if most == 0:
        return "wants nothing"
    if len(favourites) == len(items) > 1:
        return "likes all alike"
    return f"likes {series(favourites, most=3)} best"


class Ticks(w.HBox):
    """A box to tick for each name. A name without its tick is left out."""

    def __init__(self, title: str, toggled: Callable[[str, bool], None]) -> None:
        self._toggled, self._names = toggled, list[str]()
        self._boxes: list[w.Checkbox] = []  # They are used again, so that the focus stays on one.
        self._fit, self._rest = w.Layout(width="auto"), w.HTML()
        self._list = row().add_class("fairnb-ticks")
        super().__init__([w.HTML(f"<b>{title}</b>", layout={"flex": "0 0 60px"}), self._list])

    def show(self, labels: Mapping[str, str], left_out: set[str]) -> None:
        """List the names under these labels."""
        names, self._names = list(labels)[:MAX_ROWS], []
        while len(self._boxes) < len(names):
            box = w.Checkbox(True, indent=False, layout=self._fit)
            box.observe(partial(self._clicked, len(self._boxes)), "value")
            self._boxes.append(box)
        for name, box in zip(names, self._boxes, strict=False):
            describe(box, labels[name])
            box.value = name not in left_out
        unlisted = len(labels) - len(names)
        self._rest.value = f"and {unlisted:,} more" if unlisted else ""
        self._list.children = [*self._boxes[: len(names)], self._rest]
        self._names = names
        self.layout.display = None if names else "none"

    def _clicked(self, position: int, change: dict[str, bool]) -> None:
        if self._names:  # There are none while `show` sets the boxes.
            self._toggled(self._names[position], change["new"])


class Confirmation(w.VBox):
    """The people and things as they were read, the reader's doubts, and a click for each remedy."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.heading, self.notes, self.doubts = w.HTML(), w.HTML(), w.VBox()
        self.people = Ticks("People", lambda *tick: self._tick(self._source.people_left_out, *tick))
        self.things = Ticks("Items", lambda *tick: self._tick(self._source.things_left_out, *tick))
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
        try:
            whole = self._read()
            reading = whole and self._amend(whole)
        except Exception as error:
            self._show_error(error)
        else:
            self._ask(reading.hints if reading else (), "Perhaps:", "plain")
        self._show_names(whole and whole.instance, reading and reading.instance)
        self._show_notes(reading)
        self.ranks.value = source.settled.get("ranks") is True
        self._undo.layout.display = None if source.settled else "none"
        self.layout.display = None if whole or self.doubts.children else "none"
        return reading.instance if reading else None

    def _read(self) -> Reading | None:
        options = dict(self._source.settled)
        if options.get("ranks"):
            # They become points later, since a column that she unticks may not hold ranks.
            options["ranks"] = False
        return self._source.read(**options)

    def _amend(self, reading: Reading) -> Reading:
        """Leave out what has no tick, and then turn ranks into points."""
        whole, source = reading.instance, self._source
        people = [i for i, name in enumerate(whole.agents) if name not in source.people_left_out]
        things = [g for g, name in enumerate(whole.items) if name not in source.things_left_out]
        if not people or not things:
            raise ValueError("Tick at least one person and one item.")
        rest = Instance(
            [[whole.rows[i][g] for g in things] for i in people],
            agents=[whole.agents[i] for i in people],
            items=whole.item_names(things),
        )
        if not source.settled.get("ranks"):
            return reading._replace(instance=rest)
        points = from_ranks(rest, len(whole.items) - len(things))
        return reading._replace(instance=points.instance, notes=(*points.notes, *reading.notes))

    def _show_names(self, whole: Instance | None, rest: Instance | None) -> None:
        people = {str(name): str(name) for name in whole.agents} if whole else {}
        things = {str(name): str(name) for name in whole.items} if whole else {}
        self.people.show(people | likings(rest) if rest else people, self._source.people_left_out)
        self.things.show(things, self._source.things_left_out)
        self.heading.value = heading(rest) + " Untick whatever does not belong." if rest else ""

    def _show_notes(self, reading: Reading | None) -> None:
        notes = []
        if reading:
            asked = set(map(str, reading.hints))
            notes = [note for note in reading.notes if note not in asked]
        if settled := self._source.settled:  # An earlier answer must not act unseen.
            notes.append(f"Read with {', '.join(f'{o}={v!r}' for o, v in settled.items())}.")
        self.notes.value = paragraph(" ".join(notes)) if notes else ""

    def _show_error(self, error: Exception) -> None:
        if isinstance(error, ReadError):
            self._ask(error.doubts, "In doubt:", "bad")
        else:
            refill(self.doubts, [w.HTML(complaint(error))])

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

    def _tick(self, left_out: set[str], name: str, ticked: bool) -> None:
        with self._source.changing():
            if ticked:
                left_out.discard(name)
            else:
                left_out.add(name)

    def _say_ranks(self, change: dict[str, bool]) -> None:
        if change["new"] != bool(self._source.settled.get("ranks")):
            self._source.settle("ranks", change["new"] or None)


def heading(instance: Instance) -> Html:
    """Return the line that asks for a look at the table."""
    size = f"People: {len(instance.agents):,}. Items: {len(instance.items):,}."
    return Html(f"<b>Is this what you mean?</b> {size}")


def refill(box: w.Box, children: Iterable[w.Widget]) -> None:
    """Give a box new children, and free the old ones."""
    old, box.children = box.children, tuple(children)
    for child in old:
        close(child)
