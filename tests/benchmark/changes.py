"""Runs inside a kernel: the lessons' widgets, and an endless round of changes to them."""

import ctypes
import gc
from itertools import cycle

import ipywidgets as w
import psutil

from fairnb import examples, max_nash_welfare, widgets
from tests.helpers.controls import find


def turning(exhibit, kind):
    """Return a function that moves the widget's first control of this kind to its next option."""
    panel = exhibit.widget()
    control = find(panel, kind)[0]

    def turn():
        control.index = (control.index + 1) % len(control.options)
        assert not panel.problem.value, panel.problem.value

    return turn


def moving(exhibit):
    """Return a function that makes the next of a board's moves. Every fifth starts it again."""
    board, turns = exhibit.widget(), cycle([0, 1, 2, 3, -1])

    def move():
        moves = list(board.moves)
        board.wire.value += f" {moves[min(next(turns), len(moves) - 1)].code}"
        assert not board.problem.value, board.problem.value

    return move


def pressing(exhibit, *labels):
    """Return a function that presses the next of these buttons."""
    widget = exhibit.widget()
    buttons = cycle([b for s in labels for b in find(widget, w.Button) if s in b.description])

    def press():
        next(buttons).click()
        if getattr(widget, "worker", None):
            widget.worker.join()

    return press


def endless():
    estate, band = max_nash_welfare(examples.inheritance()), max_nash_welfare(examples.band())
    return cycle(
        [
            moving(widgets.allocator(estate)),
            turning(widgets.price(), w.SelectionSlider),
            moving(widgets.by_hand(band)),
            moving(widgets.chooser(estate)),
            moving(widgets.saboteur(band)),
            moving(widgets.robin_hood([9, 5, 4, 2, 0])),
            turning(widgets.smoothing(), w.SelectionSlider),
            turning(widgets.giving_back(), w.Dropdown),
            pressing(widgets.divider(estate.instance), "Divide"),
        ]
    )


def census():
    """Print the resident bytes, the Python objects and the widgets."""
    gc.collect()
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(0)  # glibc holds on to freed pictures, some 10 MB more or less from turn to turn.
    objects = gc.get_objects()
    count = sum(issubclass(type(thing), w.Widget) for thing in objects)
    print(psutil.Process().memory_info().rss, len(objects), count)
