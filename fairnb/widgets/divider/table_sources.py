"""Where the divider's values come from: the examples, or an uploaded file."""

import json
import re
from base64 import b64decode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets as w

from fairnb import examples
from fairnb.files import instance_csv
from fairnb.files.doubts import ReadError
from fairnb.files.options import CHOICES
from fairnb.files.reading import MAX_BYTES, Reading, from_ranks, read_bytes
from fairnb.model import Instance
from fairnb.valuations import Name
from fairnb.widgets.panel import NATURAL, dropdown, row

# A Jupyter server drops the connection on a message over 10 MiB, and base64 adds a third.
MAX_UPLOAD = 7_000_000

# FileUpload sends a file of any size. This types it into a hidden field, or only its name if it
# is too large. Forgetting the choice on a click lets a corrected file be chosen again.
_CHOOSER = f"""<input type="file" aria-label="Choose a file" onclick="this.value = ''" onchange="
  const file = this.files[0], reader = new FileReader();
  const inbox = this.closest('.fairnb-upload').querySelector('.fairnb-inbox input');
  reader.onloadend = () => {{
    const content = file.size > {MAX_UPLOAD} ? null : (reader.result ?? '').split(',')[1] ?? '';
    inbox.value = JSON.stringify([file.name, content]);
    inbox.dispatchEvent(new Event('change', {{bubbles: true}}));
  }};
  if (file) reader.readAsDataURL(file.slice(0, {MAX_UPLOAD}));
"> CSV, TSV or xlsx, up to {MAX_UPLOAD // 10**6} MB."""

_EXAMPLES: dict[str, Callable[[], Instance]] = {
    "the inheritance": examples.inheritance,
    "the band": examples.band,
    "gold and keepsakes": lambda: examples.lower_bound(4, 0.1),
    "a wasted ring": lambda: Instance(
        [[60, 40, 0], [60, 0, 40]], agents=["Ann", "Bo"], items=["car", "ring", "painting"]
    ),
    "a random class: 30 people, 100 items": lambda: examples.random_instance(
        30, 100, seed=0, shared=0.5
    ),
}

_TYPED_OPTIONS = {
    "skip": "7, C, F:H",
    "keep": "7, C",
    "header": "3 or False",
    "names": "B or False",
    "sheet": "its name",
    "encoding": "cp1251",
}


class Source(w.VBox):
    """A table, and what the user has said about it. Looking at one source changes no other."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self.settled: dict[str, Any] = {}  # options of `read_instance`
        self.left_out: list[set[Name]] = [set(), set()]  # the people, and the things
        self._changed, self._open_changes = changed, 0

    def read(self, **options: Any) -> Reading | None:
        """Return the table as these options have it read, or None before there is one."""
        raise NotImplementedError

    @property
    def ranked(self) -> bool:
        """Whether she has said that the numbers are ranks."""
        return bool(self.settled.get("ranks"))

    def amend(self, reading: Reading) -> Reading:
        """Leave out what has no tick, and then turn ranks into points."""
        whole, (people_out, things_out) = reading.instance, self.left_out
        people = [i for i, name in enumerate(whole.agents) if name not in people_out]
        things = [g for g, name in enumerate(whole.items) if name not in things_out]
        if not people or not things:
            raise ValueError("Tick at least one person and one item.")
        rest = Instance(
            [[whole.rows[i][g] for g in things] for i in people],
            agents=[whole.agents[i] for i in people],
            items=whole.item_names(things),
            ranks=False,
        )
        if not self.ranked:
            return reading._replace(instance=rest)
        points = from_ranks(rest, len(whole.items) - len(things))
        return Reading(points.instance, points.notes + reading.notes, reading.hints)

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Report a change when the block ends: once, however many controls it sets."""
        self._open_changes += 1
        try:
            yield
        finally:
            self._open_changes -= 1
        if not self._open_changes:
            self._changed()

    def settle(self, option: str, value: object) -> None:
        """Set an option, or unset it with None."""
        with self.changing():
            if value is None:
                self.settled.pop(option, None)
            else:
                self.settled[option] = value

    def turn(self) -> None:
        """Take the people for things, and the things for people."""
        with self.changing():
            self.left_out.reverse()
            self._transpose()

    def _transpose(self) -> None:
        self.settle("transpose", None if self.settled.get("transpose") else True)

    def forget(self) -> None:
        """Take back all that was said about the table."""
        with self.changing():
            self.left_out = [set(), set()]
            for option in list(self.settled):
                self.settle(option, None)


class Picking(Source):
    """A menu of examples."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__(changed)
        self.menu = dropdown("example", _EXAMPLES)
        self.menu.observe(lambda _: self.forget(), "value")
        self.children = [self.menu]

    def read(self, **options: Any) -> Reading:
        """Return the chosen example, read like any other table."""
        return read_bytes(instance_csv(_EXAMPLES[self.menu.value]()), "example", **options)


class Uploading(Source):
    """A file, and a control for each option of `read_instance`, under the same name."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__(changed)
        self._name = ""
        self._data: bytes | None = None
        self.inbox = w.Text(layout={"display": "none"}).add_class("fairnb-inbox")
        self.inbox.observe(self._receive, "value")
        self.options = {
            name: dropdown(name, [("not set", None), *((repr(v), v) for v in values[1:])])
            for name, values in CHOICES.items()
        }
        for name, example in _TYPED_OPTIONS.items():
            self.options[name] = w.Text(
                description=name,
                placeholder=f"like {example}",
                continuous_update=False,
                style=NATURAL,
                layout={"width": "180px", "margin": "2px 14px 2px 2px"},
            )
        for name, control in self.options.items():
            control.observe(partial(self._adjusted, name), "value")
        fold = w.Accordion([row(*self.options.values())], titles=["Options for reading it"])
        self.children = [w.HTML(_CHOOSER), self.inbox, fold]
        self.add_class("fairnb-upload")

    def _receive(self, _: object) -> None:
        if not self.inbox.value:
            return
        name, content = json.loads(self.inbox.value)
        with self.changing():
            if self._name and name != self._name:  # A corrected file keeps its answers.
                self.forget()
            self._name, self._data = name, None if content is None else b64decode(content)
            self.inbox.value = ""

    def _adjusted(self, option: str, change: dict[str, Any]) -> None:
        super().settle(option, _option_value(option, change["new"]))

    def settle(self, option: str, value: object) -> None:
        """Set an option by way of its control."""
        if option in _TYPED_OPTIONS:
            value = "" if value is None else str(value)
        self.options[option].value = value

    def read(self, **options: Any) -> Reading | None:
        """Return the file, or None before there is one."""
        if not self._name:
            return None
        if self._data is None:
            raise ReadError(
                f"The file is over {MAX_UPLOAD // 10**6} MB. Choose a smaller one, or drag it into "
                f"Jupyter's file browser and run divide(read_instance({self._name!r})) in a cell, "
                f"which takes up to {MAX_BYTES // 10**6} MB."
            )
        return read_bytes(self._data, self._name, **options)


def _option_value(option: str, typed: Any) -> object:
    """Read an option as it was typed. Messages suggest Python, so its quotes are allowed."""
    if option in CHOICES:
        return typed
    typed = typed.strip().strip("'\"")
    if option in ("skip", "keep"):
        return re.sub(r"['\"\[\]]", "", typed).upper() or None
    if option in ("header", "names") and typed.casefold() == "false":
        return False
    if option == "header" and typed.isdecimal():
        return int(typed)
    return typed or None
