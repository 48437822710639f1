"""The doubts that a file would raise, as warnings about a table that was given in Python.

A frame has usually come from a file, so it gets them all. A dict was typed on purpose, and is only
checked for a few labels.
"""

from collections.abc import Iterator, Sequence
from re import Pattern
from typing import Any

from fairnb.exact import Number
from fairnb.markup import series
from fairnb.valuations import ranks, terms
from fairnb.valuations.entries import ValueRows
from fairnb.valuations.shapes import Name, Names

_SELDOM_ITEMS = {"unnamed: 0", "index", "id", "total", "all", "item", "value", "bid", "rating"}


def doubt_items(agents: Names, items: Names, rows: ValueRows, in_frame: bool) -> Iterator[str]:
    """Ask about columns that may hold totals, identifiers or details, or be a long table's."""
    doubtful = {item for item in items if str(item).casefold() in _SELDOM_ITEMS}
    if len(items) == 1 and isinstance(agents[0], tuple):  # A table that was stacked or grouped.
        doubtful.update(items)
    if in_frame:
        advice = "If those headings are the items, list them in items=."
        yield from _warn_or_refuse(*ranks.why_choices(items, rows), advice)
        columns = [*zip(*rows, strict=True)]
        doubtful |= _strays(items, columns, terms.IDENTIFIER, terms.RECORD, terms.DETAIL)
    if doubtful:
        yield (
            f"Are these really items: {_listed(items, doubtful)}? Drop a column of totals or "
            "details, or a saved index (as index_col=0 does), and pivot or unstack a table that "
            "has a row for each value. If they are, list all the items in items=."
        )


def doubt_agents(frame: Any, agents: Names, rows: ValueRows) -> Iterator[str]:
    """Ask about a frame's rows that may hold totals or prices, or may all be items."""
    heading = getattr(getattr(frame, "index", None), "name", None)
    if terms.means(str(heading), terms.ITEM):
        yield (
            f"The rows were taken as agents, although their heading is {heading!r}. Pass frame.T "
            "to turn it, or list the agents in agents=."
        )
    doubtful = {a for a in agents if str(a) == "All"} | _strays(agents, rows)
    if doubtful:
        yield (
            f"Are these really agents: {_listed(agents, doubtful)}? Drop a row of totals or "
            "prices. If they are, list all the agents in agents=."
        )


def doubt_ranks(items: Names, rows: ValueRows) -> Iterator[str]:
    """Warn of a frame that may hold ranks. Refuse one that says so: it would be read backwards."""
    advice = f"Pass ranks=True {ranks.IF_RANKS}, or ranks=False {ranks.IF_POINTS}."
    mention = terms.heading_of_ranks([*map(str, items)])
    return _warn_or_refuse(*ranks.suspicion(rows, mention), advice)


def _warn_or_refuse(fact: str, likely: bool, advice: str) -> Iterator[str]:
    if likely:
        raise ValueError(f"{fact} {advice}")
    if fact:
        yield f"{fact} {advice}"


def _strays(names: Names, lines: Sequence[Sequence[Number]], *words: Pattern[str]) -> set[Name]:
    """Return names like "Total", "Appraised value" or these words, and a last that adds up all."""
    facts = terms.facts_among([*map(str, names)])
    words += terms.TOTAL, terms.SUMMARY
    found = {name for name in names if str(name) in facts or terms.means(str(name), *words)}
    *others, last = lines
    sums = [*map(sum, zip(*others, strict=True))]
    if len(others) > 1 and len(last) > 1 and any(last) and sums == [*last]:
        found.add(names[-1])
    return found


def _listed(names: Names, doubtful: set[Name]) -> str:
    return series(repr(name) for name in names if name in doubtful)
