"""Rebuild the lessons' stored outputs and the README's animation: `python -m docs.rebuild`.

With `--check`, change nothing, and fail if the text of a stored output is stale. Pixels are not
compared, since they differ between versions of matplotlib; every picture's alt text is.
"""

import argparse
import json
import os
import re
import sys
from copy import deepcopy
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode
from nbformat.v4 import new_output

ROOT = Path(__file__).resolve().parent.parent
LESSONS = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))
_RESULT = "The result (guess first)"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def read(path: Path) -> NotebookNode:
    """Read a notebook."""
    notebook: NotebookNode = nbformat.read(path, as_version=4)
    return notebook


def execute(notebook: NotebookNode, mode: str = "still") -> NotebookNode:
    """Return a copy run from top to bottom, with nothing in it that varies from run to run.

    The mode is "still", "book" or "live": see `fairnb.widgets.exhibit`.
    """
    copy = deepcopy(notebook)
    client = NotebookClient(
        copy,
        timeout=600,
        kernel_name="python3",
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        resources={"metadata": {"path": ROOT / "notebooks"}},
    )
    client.execute(env=os.environ | {"FAIRNB_DISPLAY": mode})
    copy.metadata = nbformat.from_dict(METADATA)
    for cell in copy.cells:
        cell.metadata = {key: value for key, value in cell.metadata.items() if key == "tags"}
        if mode == "still" and "result" in cell.metadata.get("tags", ()):
            # JupyterLab collapses a prediction's result to its first line, until the cell is run.
            cell.metadata["jupyter"] = {"outputs_hidden": True}
            cell.outputs.insert(0, new_output("display_data", {"text/plain": _RESULT}))
    return copy


def stale_cells(stored: NotebookNode, fresh: NotebookNode) -> list[str]:
    """Return the ids of the cells whose stored text is not what a run gives."""

    def words(cell: NotebookNode) -> str:
        outputs = json.dumps(cell.get("outputs"), sort_keys=True)
        return re.sub(r'(base64,|"image/png": ")[\w+/=]+', "", outputs)

    pairs = zip(stored.cells, fresh.cells, strict=True)
    return [old.id for old, new in pairs if words(old) != words(new)]


def animate() -> None:
    """Write the README's GIF: Algorithm 1 on the inheritance."""
    from fairnb import Allocation, algorithm1, examples
    from fairnb.stories.algorithms import story
    from fairnb.stories.story import animation

    bundles = {"Alice": "ring", "Bob": ["car", "painting"], "Carol": "necklace"}
    run = algorithm1(Allocation(examples.inheritance(), bundles))
    film = animation(story(run).chapters[0].frames(), "")
    (ROOT / "docs" / "algorithm1.gif").write_bytes(film.data)


def main() -> int:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m docs.rebuild", description=__doc__)
    parser.add_argument("lessons", nargs="*", type=Path, default=LESSONS, help="default: all")
    parser.add_argument("--check", action="store_true", help="report stale outputs; write nothing")
    options, failed = parser.parse_args(), False
    for path in options.lessons:
        if not path.is_file():
            parser.error(f"there is no notebook at {path}")
        stored = read(path)
        fresh = execute(stored)
        if not options.check:
            nbformat.write(fresh, path)
            print(f"{path.name}: {path.stat().st_size / 1e6:.2f} MB")
        elif stale := stale_cells(stored, fresh):
            print(f"{path.name}: stale output in cells {', '.join(stale)}")
            failed = True
    if not options.check:
        animate()
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
