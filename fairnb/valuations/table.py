"""Find the agents and the items of a table that was given in Python, and line up its rows."""

import warnings
from collections.abc import Iterable
from itertools import chain
from typing import Any

from fairnb.valuations.cautions import doubt_agents, doubt_items, doubt_ranks
from fairnb.valuations.entries import ValueRows, exact_rows
from fairnb.valuations.ranks import as_points, assumption
from fairnb.valuations.shapes import (
    Labelled,
    Name,
    Names,
    aligned,
    checked_names,
    frame_library,
    labelled,
    polars_columns,
)

_SHAPES = "a dict of dicts by name, a list of rows, a NumPy array or a DataFrame"


def valuations(
    values: Any,
    agents: Iterable[Name] | None,
    items: Iterable[Name] | None,
    blank: str | None,
    ranks: bool | None,
) -> tuple[Names, Names, ValueRows]:
    """Return the agents, the items and one exact row of values for each agent."""
    if blank not in (None, "zero"):
        raise ValueError(f"blank= takes 'zero' or None, not {blank!r:.60}.")
    if ranks not in (None, True, False):
        raise ValueError(f"ranks= takes True, False or None, not {ranks!r:.60}.")
    agents = () if agents is None else checked_names("agent", agents)
    items = () if items is None else checked_names("item", items)
    if frame_library(values) == "polars" and _has_agents_in_columns(values, agents, items):
        values = polars_columns(values)
    who, what, rows = _lined_up(values, agents, items, blank)
    in_frame = bool(frame_library(values))
    notes: list[str] = []
    if in_frame and not agents:  # Names that were listed are not in doubt.
        notes += doubt_agents(values, who, rows)
    if not items:
        notes += doubt_items(who, what, rows, in_frame)
    if in_frame and ranks is None:
        notes += doubt_ranks(what, rows)
    if ranks:
        notes.append(assumption(rows))
        rows = as_points(who, what, rows)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return who, what, rows


def _has_agents_in_columns(frame: Any, agents: Names, items: Names) -> bool:
    """Whether the agents are a polars frame's columns: by name, or since nothing else would fit."""
    headings, (height, width) = set(frame.columns), frame.shape
    if not headings.isdisjoint(items):
        return False
    return headings == set(agents) or (
        height != width and (len(agents) == width or len(items) == height)
    )


def _lined_up(
    values: Any, agents: Names, items: Names, blank: str | None
) -> tuple[Names, Names, ValueRows]:
    table = _with_series_names(labelled("agent", values, f"The values must be {_SHAPES}"))
    agents = agents or checked_names("agent", table.labels or range(len(table.contents)))
    given = aligned("agent", table, agents, may_rename=True)
    if len(agents) != len(given):
        raise ValueError(f"There are {len(agents)} agent names for {len(given)} rows of values.")
    rows = {
        agent: labelled("item", row, f"Agent {agent!r} needs a row with a value per item")
        for agent, row in zip(agents, given, strict=True)
    }
    agree = len({row.labels for row in rows.values()} - {None}) <= 1
    items = items or checked_names("item", _items_in(rows, agree))
    entries = {agent: aligned("item", row, items, agree) for agent, row in rows.items()}
    return agents, items, exact_rows(entries, items, blank, frame_library(values))


def _with_series_names(table: Labelled) -> Labelled:
    """In [frame.loc["Ann"], frame.loc["Bo"]], each row knows whose it is."""
    titles = dict.fromkeys(row.name for row in table.contents if type(row).__name__ == "Series")
    names = tuple(title for title in titles if isinstance(title, str))
    if not table.labels and len(names) == len(table.contents):
        return Labelled(names, table.contents)
    return table


def _items_in(rows: dict[Name, Labelled], labels_agree: bool) -> Names:
    """Return all the labels that the rows carry, or else the positions."""
    unlabelled = [agent for agent, row in rows.items() if row.labels is None]
    if unlabelled and not labels_agree:
        raise TypeError(
            f"Agent {unlabelled[0]!r} needs a dict from item to value, like the others."
        )
    labels = chain.from_iterable(row.labels or () for row in rows.values())
    longest = max(len(row.contents) for row in rows.values())
    return tuple(dict.fromkeys(labels) or range(longest))
