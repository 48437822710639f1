"""The problem set's cells, and a quick way to run them."""

import re
from copy import deepcopy
from types import SimpleNamespace

import nbformat
from IPython.core.compilerop import CachingCompiler
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions

from fairnb.classroom import material
from fairnb.exercises import grading

NOTEBOOK = "efx/problems.ipynb"
SOURCE = nbformat.reads(material.problem_set()[f"source/{NOTEBOOK}"].decode(), 4)
_CODE = [cell for cell in SOURCE.cells if cell.cell_type == "code"]
SOLUTIONS = {cell.id: cell.source for cell in _CODE if cell.metadata.nbgrader.solution}
TESTS = {cell.id for cell in _CODE if cell.metadata.nbgrader.grade}
PROOFS = {cell.id for cell in SOURCE.cells if cell.metadata.nbgrader.grade} - TESTS


def released():
    """The students' version, without the time that nbgrader's command takes to start."""
    notebook = deepcopy(SOURCE)
    for step in ClearSolutions(), ClearHiddenTests():
        step.preprocess(notebook, {})
    return notebook


def remembered(brute_force, results={}):  # noqa: B006 (one store for every run of the notebook)
    def recall(*arguments, **options):
        if (key := repr((brute_force.__name__, arguments, options))) not in results:
            results[key] = brute_force(*arguments, **options)
        return results[key]

    return recall


class Shell(SimpleNamespace):
    """As much of IPython as the problem set uses, and much quicker to start."""

    def __init__(self):
        super().__init__(user_ns={}, compile=CachingCompiler(), execution_count=1)
        grading.load_ipython_extension(self)

    def register_magic_function(self, function, *_):
        self.tests = function

    def run(self, source):
        first, _, rest = source.partition("\n")
        if first.startswith("%%tests"):
            rest = re.sub(r"def \w+_by_trial", r"@remembered\n\g<0>", rest)
            self.tests(first.removeprefix("%%tests"), f"from {__name__} import remembered\n{rest}")
        else:
            code = re.sub("%load_ext.*", "", source)
            exec(compile(code, self.compile.cache(code), "exec"), self.user_ns)


def failing(answers, notebook=SOURCE):
    """Run the cells, with these answers in place of the notebook's, and yield the failing."""
    shell = Shell()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            try:
                shell.run(answers.get(cell.id, cell.source))
            except Exception:
                yield cell.id


def failures(answers, notebook=SOURCE):
    return set(failing(answers, notebook))
