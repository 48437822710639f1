"""Runs inside a kernel: the lessons' widgets, and an endless round of changes to them."""

import ctypes
import gc
from itertools import cycle

import ipywidgets as w
import psutil

from fairnb import examples, max_nash_welfare, widgets
from tests.helpers.widget_tree import find


def turning(exhibit, kind):
    """Return a function that moves the widget's first control of this kind to its next option."""
    panel = exhibit.widget()
    control = find(panel, kind)[0]

    def turn():
        control.index = (control.index + 1) % len(control.options)
        assert not panel.problem.value, panel.problem.value

    return turn


def ticking(exhibit):
    """Return a function that ticks or unticks the next of the widget's boxes."""
    boxes = cycle(find(exhibit.widget(), w.Checkbox))

    def tick():
        box = next(boxes)
        box.value = not box.value

    return tick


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
            turning(widgets.allocator(estate), w.Dropdown),
            turning(widgets.price(), w.SelectionSlider),
            ticking(widgets.by_hand(band)),
            pressing(widgets.chooser(estate), "Choose", "Undo"),
            turning(widgets.saboteur(band), w.Dropdown),
            pressing(widgets.robin_hood([9, 5, 4, 2, 0]), "Move 1", "Move 1", "Start again"),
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
