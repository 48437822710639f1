"""The public surface is a promise. Its names are in tests/helpers/public.py."""

import re
from importlib import import_module
from pathlib import Path

import pytest

from docs import rebuild
from tests.helpers.public import PUBLIC

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("module", PUBLIC)
def test_the_exports_are_the_promised_names_and_are_documented(module):
    names, manual = PUBLIC[module].split(), (DOCS / "api.md").read_text(encoding="utf-8")
    assert sorted(import_module(module).__all__) == sorted(names)
    assert [name for name in names if not re.search(rf"`{name}\b", manual)] == []


def test_the_lessons_use_only_promised_names():
    cells = [c for path in rebuild.LESSONS for c in rebuild.read(path).cells]
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    used = set(re.findall(r"\b(examples|figures|theory|widgets)\.(\w+)", code))
    assert used and all(name in PUBLIC[f"fairnb.{module}"].split() for module, name in used)
    assert not re.search(r"\._\w", code)


def test_the_paper_map_names_tests_that_exist():
    tests = "\n".join(
        p.read_text(encoding="utf-8") for p in Path(__file__).parents[1].rglob("*.py")
    )
    named = re.findall(r"`(test_\w+)`", (DOCS / "paper.md").read_text(encoding="utf-8"))
    assert named and [name for name in named if f"def {name}(" not in tests] == []
