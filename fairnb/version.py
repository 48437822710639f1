"""What a release holds, and its version, like 0.3.0+f81d3a9c0: edition, release and digest.

pip orders versions by the two numbers. It installs nothing unless the version differs, so a digest
of the files follows them as a safety net. The build runs this file by itself, which is why it
imports nothing from the package.
"""

import re
from pathlib import Path

# The first cell of each notebook asks for an edition. Raise it when notebooks can call more.
edition = 3
# Raise this for each release within an edition. tests/project/test_version.py insists.
RELEASE = 0

# The course's own files in notebooks/. pyproject.toml lists the same.
LESSONS = (
    "01-the-inheritance.ipynb",
    "02-the-price-of-efx.ipynb",
    "03-algorithm-1.ipynb",
    "03b-break-it.ipynb",
    "04-why-half-survives.ipynb",
    "04b-the-papers-proof.ipynb",
    "05a-karamata.ipynb",
    "05b-large-markets.ipynb",
    "06-without-the-optimum.ipynb",
    "07-after-the-donation.ipynb",
    "08-your-own-division.ipynb",
    "09-what-came-next.ipynb",
    "definitions.ipynb",
)
PROBLEM_SET = "problem-set/nbgrader_config.py", "problem-set/source/efx/problems.ipynb"

_ROOT = Path(__file__).resolve().parent.parent
# Editors and Jupyter leave hidden files, untitled ones, and copies like "model-Copy1.py".
_SOURCE = r"fairnb(/(?!untitled)[a-z0-9_]+)+\.(py|js|css)"


def of_sources() -> str:
    """Return the version of a copy of the project, which needs no git history."""
    from hashlib import sha256

    digest = sha256()
    paths = [*_ROOT.glob("fairnb/**/*"), *_ROOT.glob("notebooks/**/*")]
    for name in sorted(path.relative_to(_ROOT).as_posix() for path in paths):
        if re.fullmatch(_SOURCE, name) or name.removeprefix("notebooks/") in LESSONS + PROBLEM_SET:
            digest.update(name.encode() + b"\0" + (_ROOT / name).read_bytes())
    # The letter keeps pip from reading a digest of digits as a number, and dropping its zeros.
    return f"0.{edition}.{RELEASE}+f{digest.hexdigest()[:8]}"


def current() -> str:
    """Return the version that pip recorded for this copy, or for a checkout that of its files."""
    from importlib.metadata import distributions

    recorded = next(iter(distributions(name="fairnb", path=[str(_ROOT)])), None)
    return recorded.version if recorded else of_sources()
