"""Put a finished book in its folder. Only files that an earlier build listed are ever deleted."""

import shutil
from pathlib import Path

MANIFEST = ".book-files"


def require_free(out: Path) -> None:
    """Raise unless `out` is new, empty or an earlier book."""
    if out.exists() and not (out / MANIFEST).is_file() and any(out.iterdir()):
        raise FileExistsError(f"{out} holds something other than a book. Name a new folder.")


def publish(html: Path, out: Path) -> None:
    """Copy the pages to a free `out`, in place of those of an earlier build."""
    out.mkdir(parents=True, exist_ok=True)
    manifest = out / MANIFEST
    earlier = manifest.read_text(encoding="utf-8").splitlines() if manifest.exists() else []
    for name in _files(out).intersection(earlier):
        (out / name).unlink()
    manifest.write_text("\n".join(sorted(_files(html))), encoding="utf-8")
    shutil.copytree(html, out, dirs_exist_ok=True)


def _files(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
