"""A later release sorts later, and a release holds the course's own files."""

import tomllib
from itertools import pairwise
from pathlib import Path

from packaging.version import Version

from fairnb import version

ROOT = Path(__file__).parents[2]

# Each version, in order, and last the one in hand. Once a version is out, its line never changes.
VERSIONS = [
    "0.1.0",
    "0.2.0+fbe67c955",
    "0.3.0+f228be815",
]


def test_changed_files_are_recorded_as_a_release():
    assert version.of_sources() == VERSIONS[-1], (
        f"The package or a notebook has changed. If {VERSIONS[-1]} is out, raise RELEASE in "
        "fairnb/version.py, and add a line to VERSIONS. If it is not out, replace its line."
    )


def test_each_release_sorts_later_without_its_digest():
    numbers = [Version(each).release for each in VERSIONS]
    assert all(earlier < later for earlier, later in pairwise(numbers))


def test_the_build_and_the_handout_list_the_same_files_and_all_are_there():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["hatch"]["build"]
    listed = [f"/notebooks/{name}" for name in version.LESSONS + version.PROBLEM_SET]
    assert [name for name in build["include"] if name.startswith("/notebooks")] == listed
    assert [name for name in listed if not (ROOT / name[1:]).is_file()] == []
