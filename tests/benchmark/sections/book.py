"""The book.

It is built once, and each page is opened from its file in Chromium at 1366×768. "To open" counts
every file loaded by then, MathJax included, and "read through" adds the pictures down the page. A
change is timed in the page, from a control's event to the frame after its view is in place. Half
a second after scrolling to a widget, so that the scroll has been painted, each of its controls is
moved up to five times, each button is pressed once, and a board has five moves made on it.
"""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from tests.benchmark.timing import seconds, timed
from tests.helpers import lab
from tests.helpers.book import PAGES, built, reading, weight

SCROLL = """async () => {
    for (let top = 0; top < document.body.scrollHeight; top += innerHeight) {
        scrollTo({top, behavior: "instant"});
        await new Promise((resolve) => setTimeout(resolve, 50));
    }
}"""
CHANGES = """async () => {
    const frame = () => new Promise(requestAnimationFrame), times = [];
    const MOVE = ".fairnb-frame [data-move]";
    for (const widget of document.querySelectorAll(".recorded")) {
        widget.scrollIntoView({behavior: "instant"});
        await new Promise((resolve) => setTimeout(resolve, 500));
        const time = async (act) => {
            await frame();
            const start = performance.now();
            act();
            while (widget.ariaBusy === "true") await frame();
            await frame();
            times.push((performance.now() - start) / 1000);
        };
        for (let k = 0; k < 5 && widget.querySelector(MOVE); k++)
            await time(() => widget.querySelector(MOVE).click());
        for (const control of widget.querySelectorAll("[data-control]:not(button)")) {
            const size = control.options?.length ?? Number(control.max) + 1;
            for (let index = 0; index < Math.min(size, 5); index++) {
                control[control.options ? "selectedIndex" : "value"] = index;
                await time(() => control.dispatchEvent(new Event("input", {bubbles: true})));
            }
        }
        for (const button of widget.querySelectorAll("button[data-control]:enabled"))
            await time(() => button.click());
    }
    return times;
}"""


def megabytes(size):
    return f"{size / 1e6:.2f} MB"


def row(name, opening, through, changes, build=""):
    return {
        "page": name,
        "to open": megabytes(opening),
        "read through": megabytes(through),
        "median change": seconds(median(changes)) if changes else "",
        "slowest change": seconds(max(changes)) if changes else "",
        "build": build,
    }


def measure():
    with TemporaryDirectory() as scratch:
        time, book = timed(built, Path(scratch))
        size = sum(path.stat().st_size for path in book.rglob("*") if path.is_file())
        openings, throughs, all_changes = [], [], []
        with lab.chromium() as browser:
            for name in PAGES:
                with reading(browser, book, name) as page:
                    openings.append(weight(page))
                    page.evaluate(SCROLL)
                    throughs.append(weight(page))
                    changes = page.evaluate(CHANGES)
                all_changes += changes
                yield row(name.removesuffix(".html"), openings[-1], throughs[-1], changes)
        build = f"{seconds(time)}, {megabytes(size)}"
        yield row("all (largest page)", max(openings), max(throughs), all_changes, build)
