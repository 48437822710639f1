"""A later release sorts later, and a release holds the course's own files."""

import tomllib
from itertools import pairwise
from pathlib import Path

from packaging.version import Version

from fairnb import version

ROOT = Path(__file__).parents[2]

# The versions that are out, in order. A line never changes.
RELEASED = ["0.1.0", "0.2.0+fbe67c955"]


def test_each_version_sorts_after_the_one_before_whatever_its_digest():
    versions = dict.fromkeys([*RELEASED, version.of_sources()])
    numbers = [Version(each).release for each in versions]
    assert all(earlier < later for earlier, later in pairwise(numbers)), (
        f"{RELEASED[-1]} is out, and the files have changed. Raise RELEASE in fairnb/version.py."
    )


def test_the_build_and_the_handout_list_the_same_files_and_all_are_there():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["hatch"]["build"]
    listed = [f"/notebooks/{name}" for name in version.LESSONS + version.PROBLEM_SET]
    assert [name for name in build["include"] if name.startswith("/notebooks")] == listed
    assert [name for name in listed if not (ROOT / name[1:]).is_file()] == []
