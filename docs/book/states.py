"""Which states of each widget the book holds. This runs in the lesson's kernel.

Each plan works a widget through a `Recorder`, and returns a line on what a notebook adds.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as w
from IPython.display import HTML

from docs.book.assets import Assets
from docs.book.recorder import Recorder
from docs.book.snapshot import labels
from fairnb import Allocation, widgets
from fairnb.markup import series
from fairnb.widgets.robin_hood import Transfers

RAISED_VALUE, RAISED_TO = "Alice: ring", "10"
MOVABLE = ("van", "piano", "lights")  # among their 64 starts, some fall and some survive


def every_state(tape: Recorder, *_: object, **__: object) -> str:
    """Every combination of the menus and sliders, or all that a board's moves can lead to."""
    if tape.find(w.Button | w.Checkbox | w.RadioButtons):
        raise ValueError("A widget with buttons or boxes needs a plan in docs/book/states.py.")
    tape.keep_all(tape.find(w.Dropdown | w.SelectionSlider))
    return ""


def allocator(tape: Recorder, _: Allocation, envy_only: bool = False) -> str:
    """Every allocation, with one value as it is and raised."""
    if envy_only:
        return every_state(tape)
    (field,) = tape.find(w.Text, RAISED_VALUE)
    menu = w.Dropdown(options=[field.value, RAISED_TO], tooltip=RAISED_VALUE)
    w.dlink((menu, "value"), (field, "value"))
    tape.camera.stand_ins[field] = menu
    tape.keep_all([menu])
    return "Here you can raise Alice's value for the ring. In a notebook you can change any value."


def _only(tape: Recorder, allowed: Callable[[Any], bool]) -> None:
    """Offer only the moves that lead to such states of a board, and keep them all."""
    rules = tape.widget.rules
    tape.widget.rules = lambda now: {move: to for move, to in rules(now).items() if allowed(to)}
    tape.keep_all()


def saboteur(tape: Recorder, start: Allocation) -> str:
    """Every way to hand out three of the items."""

    def rest(allocation: Allocation) -> list[set[object]]:
        return [set(bundle).difference(MOVABLE) for bundle in allocation.bundles.values()]

    _only(tape, lambda chosen: rest(chosen) == rest(start))
    return f"Here the {series(MOVABLE)} can change hands. In a notebook, every item can."


def robin_hood(tape: Recorder, values: Sequence[int]) -> str:
    """Any one move, and every way to level the list."""

    def levelling(transfers: Transfers) -> bool:
        piles, average = list(values), sum(values) / len(values)
        for i, j in transfers:
            piles[i], piles[j] = piles[i] - 1, piles[j] + 1
            if not piles[i] >= average >= piles[j]:
                return False
        return True

    _only(tape, lambda transfers: len(transfers) == 1 or levelling(transfers))
    return (
        "Here you can make any one move, or go on taking from those above the average to give to "
        "those below it. In a notebook, any move can follow any other."
    )


def divider(tape: Recorder, *_: object) -> str:
    """The lesson's values and the small examples, each divided and replayed."""
    (tabs,), (examples,) = tape.find(w.ToggleButtons), tape.find(w.Dropdown, "example")
    (divide,), (stop,), (replay,) = (tape.find(w.Button, b) for b in ("Divide", "Stop", "Replay"))
    # What the random class comes to depends on the speed of the machine.
    small = [name for name in labels(examples) if "random" not in name]
    menu = w.Dropdown(description="values", options=["this lesson's", *small])

    def pick(_: object) -> None:
        tabs.index = 1 if menu.index else 0
        if menu.index:
            examples.label = menu.value

    menu.observe(pick, "index")
    tape.camera.stand_ins = {tabs: menu} | dict.fromkeys(
        [stop, tape.widget.again, *tape.widget.sources]
    )
    tape.camera.offered = [menu, divide, replay]
    others = {f"0={k}": (k, None) for k in range(len(menu.options))}
    for k in range(len(menu.options)):
        menu.index = k
        actions: dict[str, Hashable] = {**others, "1": (k, divide), "2": (k, replay)}
        tape.keep((k, None), actions)
        for button in (divide, replay):
            button.click()
            tape.widget.worker.join()
            tape.keep((k, button), actions)
    return "Here you can divide a few examples. The ticks, and values of your own, need a notebook."


PLANS: dict[str, Callable[..., str]] = {
    "allocator": allocator,
    "by_hand": every_state,
    "chooser": every_state,
    "divider": divider,
    "giving_back": every_state,
    "price": every_state,
    "robin_hood": robin_hood,
    "saboteur": saboteur,
    "smoothing": every_state,
    "with_still": every_state,
}


def install(root: str) -> None:
    """Make each widget of `fairnb.widgets` return its recording, whose files go in `root`."""

    def record(make: Callable[..., Any], plan: Callable[..., str], *args: Any, **more: Any) -> HTML:
        tape = Recorder(make(*args, **more).widget(), Assets(Path(root)))
        return HTML(tape.html(limits=plan(tape, *args, **more)))

    for name, plan in PLANS.items():
        setattr(widgets, name, partial(record, getattr(widgets, name), plan))
