"""The project's shape: imports run one way, a name has one home, and a folder fits in a glance."""

import ast
import re
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parents[2] / "fairnb"
TESTS = PACKAGE.with_name("tests")

# A part may import from itself, from the others in its row, and from the rows before it.
ROWS = [
    {"exact", "markup", "valuations", "model", "version"},
    {"checks", "pareto"},
    {"nash"},
    {"paper"},
    {"beyond"},
    {"examples", "theory", "files"},
    {"__init__"},
    {"drawing"},
    {"stories"},
    {"figures"},
    {"widgets", "exercises"},
    {"classroom", "__main__", "edition3"},
]
ROW = {part: number for number, row in enumerate(ROWS) for part in row}
TREES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): ast.parse(path.read_bytes())
    for path in sorted(PACKAGE.rglob("*.py"))
}

# Underscored names that belong to other libraries: IPython's hooks, and those of a named tuple.
THEIRS = ("_repr_", "_ipython_", "_replace", "_asdict", "_fields", "_make")


def find(dotted):
    inside = dotted.split(".")[1:]
    return next(
        (m for m in (".".join(inside), ".".join([*inside, "__init__"])) if m in TREES), None
    )


def imports(module):
    """Yield each module that this one imports, anywhere in it, with the name that it takes."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            if node.module.split(".")[0] == "fairnb":
                for alias in node.names:
                    yield find(f"{node.module}.{alias.name}") or find(node.module), alias.name
        elif isinstance(node, ast.Import):
            yield from ((find(a.name), "") for a in node.names if a.name.split(".")[0] == "fairnb")


def part(module):
    return module.split(".")[0]


def private(name):
    return name.startswith("_") and not name.endswith("__") and not name.startswith(THEIRS)


def defined(module):
    """The names that a module gives to its functions, classes, variables and attributes."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Store):
            if isinstance(node, ast.Name):
                yield node.id
            elif ast.unparse(node.value) == "self":
                yield node.attr


def test_no_import_runs_upward():
    assert set(map(part, TREES)) == set(ROW)
    edges = [(module, source) for module in TREES for source, _ in imports(module)]
    assert [(a, b) for a, b in edges if ROW[part(b)] > ROW[part(a)]] == []


def test_no_imports_run_in_a_circle():
    modules = {module: {source for source, _ in imports(module)} for module in TREES}
    parts = {name: set() for name in ROW}
    for module, sources in modules.items():
        parts[part(module)] |= set(map(part, sources)) - {part(module)}
    for graph in modules, parts:
        assert set(TopologicalSorter(graph).static_order()) == set(graph)


def test_the_paper_asks_one_question_of_nash():
    paper = [module for module in TREES if part(module) == "paper"]
    asked = [(m, name) for m in paper for source, name in imports(m) if part(source) == "nash"]
    assert asked == [("paper.runs", "is_nash_optimal")]


def test_no_module_reaches_into_the_private_names_of_another():
    names = {module: set(filter(private, defined(module))) for module in TREES}
    ours, reached = set().union(*names.values()), []
    for module, tree in TREES.items():
        reached += [(module, name) for _, name in imports(module) if private(name)]
        foreign = (ours - names[module]) | ({"__dict__"} if module != "model" else set())
        used = (node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute))
        reached += [(module, name) for name in used if name in foreign]
    assert reached == []


def repeated(names):
    return [name for name, count in Counter(names).items() if count > 1]


def test_no_file_name_occurs_twice():
    assert repeated(path.stem for path in PACKAGE.rglob("[!_]*.py")) == []


def test_no_class_or_type_name_has_two_meanings():
    def given(node):
        target = node.targets[0] if isinstance(node, ast.Assign) else getattr(node, "target", None)
        return getattr(node, "name", None) or getattr(target, "id", "")

    names = (given(node) for tree in TREES.values() for node in tree.body)
    assert repeated(name for name in names if re.match("[A-Z][a-z]", name)) == []


def test_a_folder_fits_in_a_glance():
    modules = [*PACKAGE.rglob("[!_]*.py"), *TESTS.rglob("[!_]*.py")]
    assert {str(f): n for f, n in Counter(path.parent for path in modules).items() if n > 16} == {}


def test_no_test_module_imports_another():
    pattern = re.compile(r"^\s*(from|import) tests\b.*\btest_", re.MULTILINE)
    assert [path for path in TESTS.rglob("*.py") if pattern.search(path.read_text("utf-8"))] == []
