"""Make each entry of a table an exact number of 0 or more, or say what to do about it."""

from typing import Any

from fairnb.exact import Number, exact, is_missing, show
from fairnb.markup import series
from fairnb.valuations.shapes import Name, Names

ValueRows = tuple[tuple[Number, ...], ...]
Entries = dict[Name, list[Any]]  # Each agent's row, in the order of the items.


def exact_rows(entries: Entries, items: Names, blank: str | None, library: str | None) -> ValueRows:
    """Return the rows as numbers. A table of nothing but True and False is one of approvals.

    `library` is that of the frame which the entries came from, if any, and shapes the advice.
    """
    for agent, row in entries.items():
        if len(row) != len(items):
            raise ValueError(f"Agent {agent!r} has {len(row)} values for {len(items)} items.")
    given = (value for row in entries.values() for value in row if not is_missing(value))
    approvals = all(type(value).__name__ in ("bool", "bool_") for value in given)

    def number(agent: Name, g: int, value: Any) -> Number:
        try:
            return int(value) if approvals and not is_missing(value) else not_negative(exact(value))
        except ValueError as error:
            if blank and is_missing(value):
                return 0
            fault = f"The value of agent {agent!r} for item {items[g]!r} {error}."
            remedy = _remedy(entries, items, g, value, library)
            raise ValueError(f"{fault} {remedy}".rstrip()) from None

    return tuple(
        tuple(number(agent, g, value) for g, value in enumerate(row))
        for agent, row in entries.items()
    )


def not_negative(number: Number) -> Number:
    """Return the number, or raise a ValueError that completes "The value ..."."""
    if number.numerator < 0:
        raise ValueError(f"is negative ({show(number)}); values must be 0 or more")
    return number


def _remedy(entries: Entries, items: Names, g: int, value: Any, library: str | None) -> str:
    if _holds_names([row[g] for row in entries.values()]):
        index = f".set_index({items[g]!r})"
        if library == "polars":
            return (
                "If these are the agents, use read_instance(frame); if they are the items, "
                "read_instance(frame, transpose=True)."
            )
        return f"If these are the agents, use a DataFrame's {index}; if the items, {index}.T."
    if library and isinstance(value, str):
        return "To have its text read as a file's would be, use read_instance(frame)."
    if not is_missing(value):
        return ""
    if _labels_disagree(items):
        return f"Do all rows use the same labels? They have {series(map(repr, items))}."
    return "To count what is missing as 0, pass blank='zero'."


def _holds_names(column: list[Any]) -> bool:
    words = {entry for entry in column if isinstance(entry, str)}
    return len(words) == len(column) and any(word[:1].isalpha() for word in words)


def _labels_disagree(items: Names) -> bool:
    """Whether one row has "Lamp" and another "lamp", or one has names and another positions."""
    spellings = {str(item).strip().casefold() for item in items}
    positions = [item for item in items if type(item) is int]
    return len(spellings) < len(items) or 0 < len(positions) < len(items)
