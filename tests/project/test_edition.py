"""A notebook that needs a newer package says so in its first cell."""

import inspect
import json
import re
import sys
from hashlib import sha256
from importlib import import_module
from pathlib import Path

import pytest

import fairnb
from tests.helpers.public import PUBLIC

FOLDER = Path(__file__).parents[2] / "notebooks"
NOTEBOOKS = [*sorted(FOLDER.glob("[0-9]*.ipynb")), FOLDER / "problem-set/source/efx/problems.ipynb"]

# A digest of what each edition offers. Once an edition is out, its line never changes.
OFFERS = {2: "c827cae1", 3: "e77f6974"}


def code(path):
    cells = json.loads(path.read_bytes())["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_the_first_cell_stops_under_every_earlier_edition(path, monkeypatch):
    first_cell, newest = code(path)[0], f"fairnb.edition{fairnb.edition}"
    exec(first_cell, {})
    monkeypatch.setitem(sys.modules, newest, None)  # No earlier edition has this module.
    with pytest.raises(ImportError, match=newest) as caught:
        exec(first_cell, {})
    quoted = first_cell.splitlines()[caught.tb.tb_next.tb_lineno - 1]
    assert "upgrade" in quoted.lower()


def test_the_module_of_each_edition_is_kept_and_none_comes_early():
    found = {path.stem for path in Path(fairnb.__file__).parent.glob("edition*.py")}
    assert found == {f"edition{k}" for k in range(3, fairnb.edition + 1)}


def offered():
    """Yield each public name with its arguments or attributes, and each exercise."""
    for module, names in PUBLIC.items():
        for name in names.split():
            thing = getattr(import_module(module), name)
            if inspect.isclass(thing):
                parts = [*vars(thing), *inspect.get_annotations(thing)]
            else:
                parts = inspect.signature(thing).parameters
            yield f"{module}.{name}"
            yield from (f"{module}.{name}.{part}" for part in parts if not part.startswith("_"))
    for path in NOTEBOOKS:
        yield from re.findall(r'\b(?:check|adopt)\(\s*"([\w-]+)"', "\n".join(code(path)))


def test_the_edition_rises_when_notebooks_can_call_more():
    digest = sha256(" ".join(sorted(set(offered()))).encode()).hexdigest()[:8]
    assert OFFERS.get(fairnb.edition) == digest, (
        f"What notebooks can call has changed. If edition {fairnb.edition} is out, raise `edition` "
        "in fairnb/version.py, add its module beside edition3.py, and import from that in each "
        f"notebook's first cell. Then record {digest} in OFFERS."
    )


def test_the_version_names_the_edition():
    assert re.fullmatch(rf"0\.{fairnb.edition}\.\d+\+f[0-9a-f]{{8}}", fairnb.__version__)
