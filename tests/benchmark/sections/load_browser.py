"""Widgets in JupyterLab.

Chromium uses each widget 40 times, in a cell at the end of a lesson, with JupyterLab on the same
machine. The page itself times each use, from the key, click or choice until a frame has been drawn
with the new picture; for one that glides, that is the frame in which it starts to move. A move of
two clicks is timed from the second. Times are medians, and the last column is the 95th percentile.
"""

import os
from itertools import cycle, islice
from math import ceil
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from unittest.mock import patch

from tests.benchmark.releases import TODAY, beside
from tests.benchmark.timing import seconds
from tests.helpers import controls, lab

USES = 40
BOARDS = ("allocator", "by_hand", "chooser", "saboteur", "robin_hood")
STOPWATCH = """(widget) => {
    const pictures = () => [...widget.querySelectorAll("img, [role=img]")];
    const seen = () => pictures().find((picture) => picture.checkVisibility());
    const content = (picture) => picture?.src ?? picture?.ariaLabel;
    const old = seen(), before = content(old), listening = new AbortController();
    let start;
    for (const kind of ["keydown", "click", "change"]) {
        const options = { capture: true, signal: listening.signal };
        const begin = (event) => { if (!start || kind === "click") start = event.timeStamp };
        window.addEventListener(kind, begin, options);
    }
    window.lap = new Promise((resolve, reject) => {
        const limit = setTimeout(() => reject(new Error("the picture did not change")), 60000);
        const observer = new MutationObserver(async () => {
            const picture = seen();
            if (!start || !picture || (picture === old && content(picture) === before)) return;
            observer.disconnect();
            listening.abort();
            clearTimeout(limit);
            await picture.decode?.().catch(reject);
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
        });
        observer.observe(widget, { subtree: true, childList: true, attributes: true });
    });
}"""
SETUP = """from fairnb import Allocation, algorithm1, examples, max_nash_welfare, widgets
estate, band = max_nash_welfare(examples.inheritance()), max_nash_welfare(examples.band())
hasty = Allocation.by_position(band.instance, [[0, 7], [1, 6], [3, 4], [2, 5, 8]])
"""


def keys(*names):
    return [lambda w, name=name: w.get_by_role("slider").last.press(name) for name in names]


def buttons(*names):
    return [lambda w, name=name: w.get_by_role("button", name=name).click() for name in names]


def choices(*places):
    return [lambda w, k=k: w.locator("select").first.select_option(index=k) for k in places]


def moves(thing, *places):
    return [lambda w, place=place: controls.click(w, thing, place) for place in places]


def first_choice(widget):
    widget.get_by_role("button", name="Round 1").first.click()


def sweep(out, back, length):
    return [out] * length + [back] * length


# For each widget: its arguments, and a round of uses that ends where it began.
WIDGETS = {
    "allocator": ("estate", moves("Move the car", "to charity", "to Carol", "to Bob", "to Alice")),
    "price": ("", keys(*sweep("ArrowLeft", "ArrowRight", 3))),
    "by_hand": ("band", buttons("the gong", "the amp", "the guitar", "the mic", "the lights")),
    "player": ("algorithm1(band)", buttons(*sweep("Step", "Back", 20))),
    "chooser": ("hasty", [first_choice, *buttons("Undo")]),
    "saboteur": ("band", moves("Move the van", "to Alice", "to Bob", "to Carol", "to Dave")),
    "robin_hood": ("[9, 5, 4, 2, 0]", moves("1, which", "to pile 5") * 4 + buttons("Start again")),
    "smoothing": ("", keys(*sweep("ArrowLeft", "ArrowRight", 10))),
    "giving_back": ("", choices(1, 2, 3, 0)),
    "divider": ("band.instance", buttons("Divide")),
}


def laps(widget, uses):
    lab.reveal(widget)
    for use in islice(cycle(uses), USES):
        widget.page.wait_for_timeout(100)  # Let the last use's messages drain.
        widget.evaluate(STOPWATCH)
        use(widget)
        yield widget.page.evaluate("lap") / 1000


def has(release, name):
    """Is the widget there, and worked as it is today? Some releases have menus for a board."""
    if name in BOARDS and not (release.root / "fairnb/widgets/board.py").exists():
        return False
    return f'"{name}"' in (release.root / "fairnb/widgets/__init__.py").read_text(encoding="utf-8")


def sorted_laps(browser, release):
    """Return the times of each widget that a release has, from the quickest to the slowest."""
    found = {}
    with (
        TemporaryDirectory() as folder,
        patch.dict(os.environ, PYTHONPATH=str(release.root)),
        lab.serve(Path(folder)) as url_of,
        lab.lesson(browser, url_of, "05a", run=False) as page,
    ):
        for name, (arguments, uses) in WIDGETS.items():
            if has(release, name):
                output = lab.add_cell(page, f"{SETUP}widgets.{name}({arguments})")
                widget = output.locator(".fairnb-panel, .fairnb-divider, .fairnb-player").first
                found[name] = sorted(laps(widget, uses))
    return found


def compare(releases):
    with lab.chromium() as browser:
        found = {release: sorted_laps(browser, release) for release in releases}
    for name, times in found[TODAY].items():
        medians = {r: median(found[r][name]) if name in found[r] else None for r in releases}
        slow = times[ceil(0.95 * USES) - 1]
        yield {"widget": name} | beside(medians, seconds) | {"95%, now": seconds(slow)}
