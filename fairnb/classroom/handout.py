"""Put files into a folder without ever changing one that is there."""

from collections.abc import Mapping
from pathlib import Path

from fairnb.classroom import ClassroomError


def hand_out(files: Mapping[str, bytes], folder: Path) -> None:
    """Write the files that are missing, and say what became of each."""
    written = 0
    for name, contents in files.items():
        path = folder / name
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            if _create(path, contents):
                written += 1
                print(f"wrote    {name}")
            elif path.is_file() and path.read_bytes().replace(b"\r\n", b"\n") == contents:
                print(f"skipped  {name} (already there, and the same)")
            else:
                print(f"skipped  {name} (already there, and different: rename it for a fresh copy)")
        except (FileExistsError, NotADirectoryError):
            raise ClassroomError(
                f"Cannot make the folder {path.parent}: a file is in the way."
            ) from None
        except OSError as error:
            raise ClassroomError(f"Cannot write {path}: {error.strerror}.") from None
    print(f"In {folder}: {written} written, {len(files) - written} skipped.")


def _create(path: Path, contents: bytes) -> bool:
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(contents)
    except BaseException:
        path.unlink()  # Half a notebook would pass for somebody's work the next time.
        raise
    return True
