"""The exercises as the lessons print them."""

import ast
import json
import linecache
import re
from dataclasses import dataclass
from pathlib import Path

LESSONS = sorted((Path(__file__).parents[2] / "notebooks").glob("[0-9]*.ipynb"))


@dataclass
class Exercise:
    lesson: Path
    before: list  # the statements of the code cells above it
    prompt: str
    hint: dict
    solution: dict

    @property
    def printed(self):
        return re.search(r"```python\n(.*?)```", "".join(self.solution["source"]), re.DOTALL)[1]

    @property
    def call(self):
        """The `check(...)`, or the call in `name = adopt(...)`, that ends the prompt."""
        return ast.parse(self.prompt).body[-1].value

    @property
    def unmarked(self):
        """The prompt without its last statement."""
        return ast.unparse(ast.parse(self.prompt).body[:-1])

    def scope(self):
        """Run just those earlier statements that the prompt and the solution depend on."""
        own = ast.parse(f"{self.unmarked}\n{self.printed}\n{ast.unparse(self.call.args[1])}").body
        wanted = set().union(*map(free, own)) - set().union(*map(bound, own))
        chosen = []
        while more := [s for s in self.before if s not in chosen and bound(s) & wanted]:
            chosen += more
            wanted = wanted.union(*map(free, more))
        return defined(ast.unparse([s for s in self.before if s in chosen]), {})

    def answer(self, source, scope):
        """What the prompt would pass to `check` with this code in its cell."""
        return eval(ast.unparse(self.call.args[1]), defined(source, scope))


def defined(source, scope):
    """Run code as a notebook does, which keeps its text for `inspect` to find."""
    scope, cell = dict(scope), f"<cell {hash(source)}>"
    linecache.cache[cell] = len(source), None, source.splitlines(keepends=True), cell
    exec(compile(source, cell, "exec"), scope)
    return scope


def names(tree, use):
    return {n.id for n in ast.walk(tree) if isinstance(n, ast.Name) and isinstance(n.ctx, use)}


def free(statement):
    arguments = {n.arg for n in ast.walk(statement) if isinstance(n, ast.arg)}
    return names(statement, ast.Load) - names(statement, ast.Store) - arguments


def bound(statement):
    match statement:
        case ast.Import() | ast.ImportFrom():
            return {(alias.asname or alias.name).split(".")[0] for alias in statement.names}
        case ast.FunctionDef() | ast.ClassDef():
            return {statement.name}
        case ast.Assign():
            return set().union(*(names(target, ast.Store) for target in statement.targets))
        case ast.Try():
            return set().union(*map(bound, statement.body))
    return set()


def exercises():
    for lesson in LESSONS:
        cells, before = json.loads(lesson.read_text(encoding="utf-8"))["cells"], []
        for k, cell in enumerate(cells):
            source = "".join(cell["source"])
            if "exercise" in cell["metadata"].get("tags", []):
                found = Exercise(lesson, list(before), source, *cells[k + 1 : k + 3])
                yield found.call.args[0].value, found
                if found.call.func.id == "adopt":  # The cells below build on it.
                    before += ast.parse(found.printed).body
            elif cell["cell_type"] == "code":
                before += ast.parse(source).body


EXERCISES = dict(exercises())
FUNCTIONS = [name for name, exercise in EXERCISES.items() if "def " in exercise.prompt]
