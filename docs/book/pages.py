"""The book's sources: each lesson as a reader should see it, and a front page that lists them."""

import re
import shutil
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from html import escape
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from docs import rebuild
from docs.book import marking
from docs.book.assets import Assets
from fairnb.version import LESSONS

HERE = Path(__file__).parent

_PREAMBLE = """\
import sys
sys.path.insert(0, {project!r})
from docs.book import states
states.install({assets!r})
"""
_UNMARKED = "A notebook checks this exercise. The link is at the top of the page."
_ADOPTED = "The cells below use a model answer."
_PREDICTION = r'class="fairnb-predict" data-covers="([1-9]\d*)"'  # so many cells wait for a guess
_VEIL_ENDS = '<div class="veil-ends"></div>'  # static/guesses.js hides all from a guess up to here


def write(source: Path, assets: Assets, notebooks: Mapping[str, bytes], hub: str = "") -> None:
    """Make the folder `source`, and fill it with what Sphinx reads.

    The `notebooks` are students' copies. Each becomes a page, and lies beside it for download.
    """
    source.mkdir()
    assets.root.mkdir(exist_ok=True)
    entries = ""
    with ThreadPoolExecutor(2) as pool:
        read = pool.map(lambda copy: for_reading(copy, assets), notebooks.values())
        for name, page in zip(notebooks, read, strict=True):
            (assets.root / name).write_bytes(notebooks[name])
            heading, _, opening = page.cells[0].source.partition("\n")
            page.cells[0].source = f"{heading}\n\n{_ways_to_run(name, hub)}\n\n{opening}"
            nbformat.write(page, source / name)
            if name[0].isdigit():
                entries += _entry(name, heading, opening)
    front = (HERE / "front.md").read_text(encoding="utf-8")
    (source / "index.md").write_text(front.replace("<!-- lessons -->", entries), encoding="utf-8")
    shutil.copy(HERE.parent / "algorithm1.gif", source)


def _ways_to_run(name: str, hub: str) -> str:
    """Link to a page's notebook. If the hub's link opens a lesson, have it open this one."""
    links = f'<a href="{name}" download>Download this notebook</a>'
    if hub:
        address = escape(re.sub("|".join(LESSONS), name, hub))
        links += f' · <a href="{address}">Open it on your class’s hub</a>'
    return f'<p class="legend">{links}</p>'


def for_reading(notebook: bytes, assets: Assets) -> NotebookNode:
    """Run a lesson, and return it with recorded widgets and with exercises that need no kernel."""
    lesson: NotebookNode = nbformat.reads(notebook.decode(), 4)
    preamble = _PREAMBLE.format(project=str(rebuild.ROOT), assets=str(assets.root))
    shown = [cell for cell in lesson.cells if not _tagged(cell, "notebook-only")]
    lesson.cells = [new_code_cell(preamble), *shown]
    lesson = rebuild.execute(lesson, "book")
    cells, lesson.cells = lesson.cells[1:], []
    last_veiled = set()
    for k, cell in enumerate(cells):
        for output in cell.get("outputs", ()):
            if markup := output.get("data", {}).get("text/html"):
                output.data = {"text/html": assets.without_pictures(markup)}
                if prediction := re.search(_PREDICTION, markup):
                    last_veiled.add(k + int(prediction[1]))
                    cell.metadata.setdefault("tags", []).append("remove-input")
        if _tagged(cell, "exercise"):
            solution = next((later.source for later in cells[k:] if _tagged(later, "solution")), "")
            lesson.cells += exercise(cell, solution, assets)
        else:
            lesson.cells.append(cell)
        if k in last_veiled:
            lesson.cells.append(new_markdown_cell(_VEIL_ENDS))
    return lesson


def exercise(cell: NotebookNode, solution: str, assets: Assets) -> list[NotebookNode]:
    """Return what stands for an exercise's cell: a form if possible, else its code and a note.

    Without a solution there is no form, since its recorded verdicts would give the answer away.
    """
    cell.outputs = []
    call = re.search(r'\b(check|adopt)\(\s*"([^"]+)"', cell.source)
    if not call:
        raise ValueError(
            f'The exercise in cell {cell.id} calls neither check("name", ...) nor adopt.'
        )
    form = marking.html(call[2], marking.solution_of(solution), assets)
    advice = f"{_UNMARKED} {_ADOPTED}" if call[1] == "adopt" else _UNMARKED
    note = new_markdown_cell(form or f'<p class="limits">{advice}</p>')
    bare = re.fullmatch(r"answer = \.\.\..*\s+check\(.*\)\s*", cell.source)
    return [note] if bare else [cell, note]


def _tagged(cell: NotebookNode, tag: str) -> bool:
    return tag in cell.metadata.get("tags", ())


def _entry(name: str, heading: str, opening: str) -> str:
    """Return a lesson's item in the contents, in the words of its own first cell."""
    opening = " ".join(opening.split())
    aim = re.search(r"\*\*You will learn\*\* (.+?\.)(?: |$)", opening)
    time = re.search(r"\*\*It takes\*\* about (\d+ min|[^.,]+)", opening)
    entry = f"- [{heading.lstrip('# ')}]({name})" + (f" *{time[1]}*" if time else "")
    return entry + (f"\n\n  {aim[1][0].upper()}{aim[1][1:]}\n\n" if aim else "\n\n")
