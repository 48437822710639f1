"""A built book, and a Chromium that reads it from its files and may load nothing else."""

import subprocess
import sys
from contextlib import contextmanager
from numbers import Real
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname
from weakref import WeakKeyDictionary

from docs import rebuild
from tests.helpers.lesson_exercises import EXERCISES

LESSONS = {f"{path.stem}.html": path for path in rebuild.LESSONS}
PAGES = ["index.html", *LESSONS, "definitions.html"]
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 375, "height": 700}

SOLUTIONS = {
    name: exercise.answer(exercise.printed, exercise.scope())
    for name, exercise in EXERCISES.items()
    if "def " not in exercise.prompt
}
CHOICE_OR_NUMBER = str | Real

_asked_for = WeakKeyDictionary()


def command(out):
    arguments = [sys.executable, "-m", "docs.book", str(out)]
    return subprocess.run(arguments, cwd=rebuild.ROOT, capture_output=True, text=True)


def built(scratch):
    """Build a book under `scratch`, and return its folder."""
    out = scratch / "a folder"
    result = command(out)
    assert result.returncode == 0, result.stderr
    return out


def file_at(url):
    return Path(url2pathname(urlsplit(url).path))


@contextmanager
def reading(browser, book, name, *, veiled=False, **settings):
    """Yield a typeset page. It must log no error, and ask for nothing outside the book.

    Every prediction has been answered, unless the page is to be `veiled`.
    """
    with browser.new_context(**{"viewport": LAPTOP, "offline": True} | settings) as context:
        page, problems = context.new_page(), []
        urls = _asked_for[page] = set()
        page.on("request", lambda request: urls.add(request.url))
        page.on("console", lambda m: m.type in ("error", "warning") and problems.append(m.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.goto(f"{book.as_uri()}/{name}")
        page.evaluate("async () => { await window.MathJax?.startup.promise }")
        page.evaluate("async () => { await document.fonts.ready }")
        if not veiled:
            page.get_by_label("Just show me").evaluate_all("all => all.forEach((r) => r.click())")
        yield page
    assert problems == []
    assert [url for url in urls if not url.startswith(f"{book.as_uri()}/")] == []


def weight(page):
    """Return the bytes in all the files that a page has loaded so far."""
    return sum(file_at(url).stat().st_size for url in _asked_for[page])
