"""Take dicts, lists, arrays and frames apart into labels and contents, and match up the labels."""

import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Set
from typing import Any, NamedTuple

from fairnb.markup import series, unknown

Name = Hashable
Names = tuple[Name, ...]


class Labelled(NamedTuple):
    """What a table or a row holds, and its labels if it carries any."""

    labels: Names | None
    contents: list[Any]


def labelled(kind: str, given: Any, wanted: str) -> Labelled:
    """Take a table apart into rows, or a row into values. `wanted` begins the error."""
    if hasattr(given, "_asdict"):
        given = given._asdict()
    elif type(given).__name__ == "matrix":  # Its rows would be matrices again.
        given = given.A
    if frame_library(given):
        return _frame(kind, given)
    if hasattr(given, "keys"):
        contents = list(given.array if hasattr(given, "iloc") else given.values())
        return Labelled(checked_names(kind, given.keys()) if contents else (), contents)
    ordered = isinstance(given, Iterable) and not isinstance(given, str | bytes | Set)
    if not ordered or getattr(given, "ndim", 1) == 0:
        raise TypeError(f"{wanted}, not {given!r:.60}.")
    return Labelled(None, list(given))


def frame_library(given: Any) -> str | None:
    """Return "pandas" or "polars" for a DataFrame of theirs, without importing either."""
    if hasattr(given, "iloc") and getattr(given, "ndim", 1) == 2:
        return "pandas"
    return "polars" if hasattr(given, "get_columns") else None


def _frame(kind: str, frame: Any) -> Labelled:
    # Column by column, since one float column would turn a row's large integers into floats.
    items = checked_names("item", frame.columns)
    if frame_library(frame) == "polars":
        labels, columns = None, [*polars_columns(frame).values()]
    else:
        labels, columns = checked_names(kind, frame.index), [c.array for _, c in frame.items()]
    return Labelled(labels, [dict(zip(items, x, strict=True)) for x in zip(*columns, strict=True)])


def polars_columns(frame: Any) -> dict[Name, Any]:
    """Return each column by its name. Through NumPy, a 32-bit 0.1 still prints as 0.1."""
    return {c.name: c.to_numpy() if c.dtype.is_float() else c.to_list() for c in frame}


def aligned(kind: str, given: Labelled, names: Names, may_rename: bool) -> list[Any]:
    """Put the contents in the order of the names. Labels 0, 1, 2, … may be mere positions."""
    labels, contents = given
    if labels is None or labels == names:
        return contents
    known = set(names)
    strangers = [label for label in labels if label not in known]
    if not strangers:
        found = dict(zip(labels, contents, strict=True))
        return [found.get(name) for name in names]
    if labels == tuple(range(len(labels))):
        return contents
    # The names may replace the labels in order, as long as no known label has to move.
    moves = any(old != new and old in known for old, new in zip(labels, names, strict=False))
    if may_rename and len(labels) == len(names) and not moves:
        said = f"{kind}s= renames {series(labels)}, in that order, to {series(names)}."
        warnings.warn(said, stacklevel=5)
        return contents
    problem = unknown(kind, strangers[0], names)
    raise ValueError(f"The values have a label that {kind}s= lacks. {problem}")


def checked_names(kind: str, given: Iterable[Name]) -> Names:
    """Return the names of the agents or the items, if there are some and they all differ."""
    if isinstance(given, str):
        raise TypeError(f"{kind}s= takes a list of names, not the one string {given!r}.")
    names = tuple(given)
    if not names:
        raise ValueError(f"An instance needs at least one {kind}.")
    if len(set(names)) < len(names):
        name, times = Counter(names).most_common(1)[0]
        raise ValueError(f"The {kind} {name!r} appears {times} times. Names must differ.")
    return names
