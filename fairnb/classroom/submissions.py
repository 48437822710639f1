"""What nbgrader needs for a real class: a preprocessor and a plugin, named in nbgrader_config.py.

Students copy, delete, move and retype cells. So only her own work is taken from a submission, in
her order, and the assignment's cells are put in afresh between.
"""

import re
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from nbgrader.plugins import CsvExportPlugin
from nbgrader.preprocessors import ClearSolutions, NbGraderPreprocessor
from nbgrader.utils import is_grade, is_solution

_WHICH = "The last one counts, unless it is code with a syntax error."


class Restore(NbGraderPreprocessor):
    """Rebuilds a submission, and tells of any doubt in the log and at the top of the notebook."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        about, course = resources["nbgrader"], CourseDirectory(parent=self)
        source = Path(course.root, course.source_directory, about["assignment"], about["notebook"])
        blank = nbformat.read(f"{source}.ipynb", 4)
        ClearSolutions(parent=self).preprocess(blank, resources)
        blank.cells, doubts = _merge(nb.cells, blank.cells)
        for doubt in doubts:
            self.log.warning(f"{about['student']}: {doubt}")
            blank.cells.insert(0, nbformat.v4.new_markdown_cell(f"**Marking:** {doubt}"))
        return blank, resources


def _merge(cells: list[Any], blank: list[Any]) -> tuple[list[Any], list[str]]:
    """Return her work among the blank assignment's cells, and the doubts about her answers."""
    ours = {_name(cell): cell for cell in blank if "nbgrader" in cell.metadata}
    hers = {k: cell for k, cell in enumerate(cells) if not _is_copy(cell, ours)}
    # Each of our cells goes in before the cell of hers that has the number `place`.
    placed, place, doubts = [], 0, []
    for name, cell in ours.items():
        name = min(_defined(cell), default=name)  # She knows a function by its own name.
        if not is_solution(cell):
            if is_grade(cell):  # Her cells under an answer run first, as far as one of ours.
                place = next((k for k in range(place, len(cells)) if k not in hers), place)
            placed.append((place, cell))
        elif versions := _versions(name, cell, hers):
            answer = hers[last := versions[-1]]
            if len({hers[k].source.strip() for k in versions}) > 1:
                doubts.append(f"There are different answers to `{name}`. {_WHICH}")
            cell.source = answer.source
            if answer.cell_type == cell.cell_type:
                cell.update(answer, id=cell.id, metadata=cell.metadata)  # with any pasted picture
                answer.metadata.taken = True
            placed.append((last, cell))
            place = max(place, 1 + max([last, *_helpers(cell, hers)]))
        else:
            doubts.append(f"No answer to `{name}` was found.")
            placed.append((place, cell))
    for k, cell in hers.items():
        if "taken" not in cell.metadata:
            cell.update(id=f"own-{k}", metadata={})
            placed.append((k, cell))
    return [cell for _, cell in sorted(placed, key=lambda pair: pair[0])], doubts


def _name(cell: NotebookNode) -> Any:
    """Return what a cell is called. A copy keeps its metadata, and some editors keep only ids."""
    return cell.metadata.get("nbgrader", {}).get("grade_id", cell.get("id"))


def _is_copy(cell: NotebookNode, ours: dict[str, Any]) -> bool:
    """Whether a cell holds nothing of hers. Her own `%%tests` could spoil the real ones."""
    lines = set(cell.source.split("\n"))
    return cell.source.lstrip().startswith("%%tests") or any(
        cell.source == our.source or (name == _name(cell) and lines <= set(our.source.split("\n")))
        for name, our in ours.items()
    )


def _defined(cell: NotebookNode) -> set[str]:
    found = re.findall(r"(?m)^(?:def +|(?=\w+ *=[^=]))(\w+)", cell.source)
    return set(found if cell.cell_type == "code" else ())


def _versions(name: str, blank: NotebookNode, hers: dict[int, Any]) -> list[int]:
    """Find an answer by its `def`, or else by an assignment, or else in its own cells of any type.

    Beside a `def`, an assignment like `endings = endings(values, bundles)` is only scratch work.
    """
    code = [k for k in hers if _defined(hers[k]) & _defined(blank)]
    written = [k for k in code if f"def {name}" in hers[k].source]
    return written or code or [k for k in hers if _name(hers[k]) == _name(blank)]


def _helpers(answer: NotebookNode, hers: dict[int, Any]) -> list[int]:
    """Find where each function that an answer calls is first defined, however far down."""
    first = {name: k for k in reversed(hers) for name in _defined(hers[k])}
    return [first.get(name, 0) for name in re.findall(r"(\w+)\(", answer.source)]


class Export(CsvExportPlugin):
    """Writes grades.csv, and names each student whose mark there is missing or unfinished."""

    def export(self, gradebook: Gradebook) -> None:
        super().export(gradebook)
        course = CourseDirectory(parent=self)
        for handed_in in sorted(Path(course.root, course.submitted_directory).glob("[!.]*")):
            name = handed_in.name
            if not any(Path(course.root, course.autograded_directory, name).rglob("*.ipynb")):
                self.log.warning(f"{name}: NOT GRADED. Mend {handed_in}, and autograde again.")
            elif any(work.needs_manual_grade for work in gradebook.student_submissions(name)):
                self.log.warning(f"{name}: a written answer counts as 0 until you mark it.")
