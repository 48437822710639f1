"""The files that can be handed out, as mappings from a relative path to its contents."""

import json
import re
from pathlib import Path
from typing import Any

from fairnb.classroom import ClassroomError
from fairnb.version import LESSONS, PROBLEM_SET

_PACKAGE = Path(__file__).resolve().parent.parent


def _notebooks() -> Path:
    """Find the notebooks: inside the package in a wheel, and beside it in a checkout."""
    for folder in (_PACKAGE / "notebooks", _PACKAGE.parent / "notebooks"):
        if any(folder.glob("[0-9]*.ipynb")):
            return folder
    raise ClassroomError(f"The fairnb in {_PACKAGE} has lost its notebooks. Install it again.")


def _is_filled(cell: Any, asked: str) -> bool:
    """Whether a code cell holds an answer: in an exercise's gap, beside it, or as scratch work.

    An exercise has one gap, unless a tag like `gaps-3` says more. `asked` is a pattern for the
    names of the lesson's answers.
    """
    code, tags = re.sub("#.*", "", "".join(cell["source"])), str(cell["metadata"].get("tags"))
    answers = rf"""(?m)\b(check|adopt)\(\s*['"]|^answer *=|^def ({asked})\("""
    if "'exercise'" not in tags and not re.search(answers, code):
        return False
    gaps = max(map(int, re.findall(r"gaps-(\d+)", tags)), default=1)
    given = r"""(?m)^answer *= *[^.\s]|['"](right|wrong): """
    return code.count("...") < gaps or bool(re.search(given, f"{code}\n{cell['outputs']}"))


def _student_copy(path: Path, solutions: bool) -> bytes:
    """Return a lesson without its outputs. The cells keep their ids.

    The layout is the one in which Jupyter saves. Git merges by lines, so any other would make a
    student's first save conflict with every later change.
    """
    notebook = json.loads(path.read_bytes())
    notebook["metadata"].pop("widgets", None)  # what was typed into them, if Jupyter saved it
    asked = "|".join(re.findall(r'(?:check|adopt)\("[\w-]+", (\w+)', str(notebook)))
    for number, cell in enumerate(notebook["cells"], 1):
        if cell["cell_type"] == "code":
            if _is_filled(cell, asked):
                raise ClassroomError(
                    f"Cell {number} ({cell.get('id')}) of {path} holds an answer:\n\n"
                    f"{''.join(cell['source'])}\n\nDelete it if it is your own. Otherwise put "
                    "it back as it was, three dots and all, run it and save. Nothing was written."
                )
            cell.update(execution_count=None, outputs=[])
            for folded in "collapsed", "jupyter":  # No output is left to fold away.
                cell["metadata"].pop(folded, None)
    notebook["cells"] = [
        cell
        for cell in notebook["cells"]
        if solutions or "solution" not in cell["metadata"].get("tags", ())
    ]
    return (json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()


def lessons(*, solutions: bool = True) -> dict[str, bytes]:
    """Return the student copies of the course's lessons in order, and then of their definitions."""
    paths = sorted(_notebooks().iterdir())
    return {path.name: _student_copy(path, solutions) for path in paths if path.name in LESSONS}


def problem_set() -> dict[str, bytes]:
    """Return an nbgrader course folder with the problem set's source, solutions included."""
    try:
        return {  # Read as text, so that they never have CRLF.
            name.partition("/")[2]: (_notebooks() / name).read_text("utf-8").encode()
            for name in PROBLEM_SET
        }
    except FileNotFoundError:
        raise ClassroomError(
            "This installation has no problem set. Install fairnb on your own computer to get it."
        ) from None
