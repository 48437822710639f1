"""Run a lesson's cells in this process, and make tables to try them on."""

import ast
import re
from fractions import Fraction
from functools import cache
from pathlib import Path
from random import Random
from types import SimpleNamespace

import nbformat

from tests.helpers import oracles

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


def cells(prefix):
    (path,) = NOTEBOOKS.glob(f"{prefix}-*.ipynb")
    return nbformat.read(path, 4).cells


def run(sources):
    """Run some cells, without the lines that only show something, and return their names."""
    names = {}
    for source in sources:
        tree = ast.parse(source)
        tree.body = [node for node in tree.body if not isinstance(node, ast.Expr)]
        exec(compile(tree, "<cell>", "exec"), names)
    return SimpleNamespace(**names)


def code(prefix):
    return [cell.source for cell in cells(prefix) if cell.cell_type == "code"]


@cache
def lesson(prefix):
    """Run a lesson's definitions, with the printed solution in each exercise that it builds on."""
    sources, page = [], cells(prefix)
    for k, cell in enumerate(page):
        if cell.cell_type == "code" and "= adopt(" in cell.source:
            solution = re.search(r"(?s)```python\n(.*?)```", page[k + 2].source)[1]
            sources.append(solution + cell.source.splitlines()[-1])
        elif cell.cell_type == "code" and "exercise" not in cell.metadata.get("tags", ()):
            sources.append(cell.source)
    return run(sources)


def tables(count, most_agents=3, most_items=4):
    """Small values, so that zeros, ties and unserved agents are common."""
    for seed in range(count):
        rng = Random(seed)
        n, m = rng.randint(2, most_agents), rng.randint(1, most_items)
        yield [[rng.choice([0, 0, 1, 2, 3, 7]) for _ in range(m)] for _ in range(n)]


def as_dicts(rows):
    return {i: dict(enumerate(row)) for i, row in enumerate(rows)}


def as_sets(bundles):
    return {i: set(bundle) for i, bundle in enumerate(bundles)}


def moved(bundles, **owners):
    return {
        i: {g for g in bundle if g not in owners} | {g for g in owners if owners[g] == i}
        for i, bundle in bundles.items()
    }


def seeded_tables(count, lowest=1):
    """People roughly agree, so that an optimum is often not EFX."""
    for seed in range(count):
        rng = Random(seed)
        prices = [rng.choice([1, 2, 5, 20]) for _ in range(rng.randint(4, 5))]
        n = rng.randint(2, 3)
        yield [[max(lowest, p + rng.randint(-4, 4)) for p in prices] for _ in range(n)]


@cache
def optima(count):
    return [(rows, start) for rows in seeded_tables(count) for start in oracles.optima(rows)]


def shares(rows, start, result):
    pairs = zip(oracles.utilities(rows, result), oracles.utilities(rows, start), strict=True)
    return [Fraction(*pair) for pair in pairs]


def in_order(bundles):
    return [bundles[i] for i in sorted(bundles)]
