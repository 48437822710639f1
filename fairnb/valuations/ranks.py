"""Ranks, where 1 is best, and the points that we assume for them."""

from bisect import bisect_left
from collections.abc import Sequence

from fairnb.exact import Number, show
from fairnb.valuations.entries import ValueRows
from fairnb.valuations.shapes import Names

IF_RANKS = "if they are ranks, and 1 is best"
IF_POINTS = "if they are points, and more is better"


def as_points(rows: ValueRows) -> ValueRows:
    """Give each of m items m points, less one for every item ranked above it. 0 is unranked."""
    return tuple(map(_points, rows))


def _points(row: Sequence[Number]) -> tuple[Number, ...]:
    ranks = sorted(rank for rank in row if rank)
    return tuple(len(row) - bisect_left(ranks, rank) if rank else 0 for rank in row)


def assumption(rows: ValueRows) -> str:
    """Say what `as_points` does to these ranks."""
    said = (
        f"Turned ranks into points: {len(rows[0])} for a first choice, and one less for each place "
        "after it. Those points are our assumption: ranks do not say by how much someone prefers "
        "one item to another, and other points may give another division."
    )
    if not all(map(all, rows)):
        said += " A blank or a 0 counts as unranked, and gets no points."
    return said


def why_no_ranks(agents: Names, items: Names, rows: ValueRows, last: int) -> str | None:
    """Point to the first number that cannot be a rank from 1 to `last`, if there is one."""
    for agent, row in zip(agents, rows, strict=True):
        for item, number in zip(items, row, strict=True):
            if number and not 1 <= number <= last:
                whose = f"agent {agent!r} for item {item!r}"
                return f"The value of {whose} is {show(number)}, and no rank from 1 to {last}."
    return None


def why_perhaps_ranks(rows: ValueRows) -> str | None:
    """Say so if every row is a permutation. Such numbers may just as well be points."""
    m = len(rows[0])
    if m > 1 and all(sorted(row) == list(range(1, m + 1)) for row in rows):
        return f"Everyone uses each number from 1 to {m} once, as in a ranking. Took {m} as best."
    return None
