"""The version, like 0.2.0+f81d3a9c0: the edition, and a digest of the files that are installed.

pip installs nothing unless the version differs, so it follows from the files and is never typed.
The build runs this file by itself, which is why it imports nothing from the package.
"""

from pathlib import Path

# The first cell of each notebook asks for an edition. Raise it when notebooks can call more.
edition = 3

_ROOT = Path(__file__).resolve().parent.parent
_KINDS = (".py", ".js", ".css", ".ipynb")


def of_sources() -> str:
    """Return the version of a copy of the project, which needs no git history."""
    from hashlib import sha256

    digest = sha256()
    for path in sorted([*_ROOT.glob("fairnb/**/*"), *_ROOT.glob("notebooks/**/*")]):
        name = path.relative_to(_ROOT).as_posix()
        if path.suffix in _KINDS and "/." not in name:  # Editors and Jupyter leave hidden copies.
            digest.update(name.encode() + b"\0" + path.read_bytes())
    # The letter keeps pip from reading a digest of digits as a number, and dropping its zeros.
    return f"0.{edition}.0+f{digest.hexdigest()[:8]}"


def current() -> str:
    """Return the version that pip recorded for this copy, or for a checkout that of its files."""
    from importlib.metadata import distributions

    recorded = next(iter(distributions(name="fairnb", path=[str(_ROOT)])), None)
    return recorded.version if recorded else of_sources()
