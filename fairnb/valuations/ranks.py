"""Ranks, where 1 is best, and the points that we assume for them."""

from bisect import bisect_left
from collections.abc import Sequence

from fairnb.exact import Number, show
from fairnb.valuations import terms
from fairnb.valuations.entries import ValueRows
from fairnb.valuations.shapes import Names

IF_RANKS = "if they are ranks, and 1 is best"
IF_POINTS = "if they are points, and more is better"
LISTED_CHOICES = (
    "Under headings such as {!r}, the cells seem to name items. The table needs a column for each "
    "item, with everyone's value or rank for it."
)


def as_points(agents: Names, items: Names, rows: ValueRows, left_out: int = 0) -> ValueRows:
    """Give each of m items m points, less one for every item ranked above it. 0 is unranked.

    Items that were `left_out` leave gaps in the ranks. Any other number is a ValueError.
    """
    last = len(items) + left_out
    for agent, row in zip(agents, rows, strict=True):
        for item, number in zip(items, row, strict=True):
            if number and not 1 <= number <= last:
                raise ValueError(
                    f"The value of agent {agent!r} for item {item!r} is {show(number)}, and no "
                    f"rank from 1 to {last}."
                )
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


def suspicion(rows: ValueRows, mention: str | None) -> tuple[str, bool]:
    """Say why the numbers may be ranks, if they may, and whether that is too likely to read on.

    It takes both a `mention` of ranks and numbers that are rankings. Either alone only warns.
    """
    top = max(map(max, rows))
    rankings = sum(map(_is_ranking, rows)) if top <= len(rows[0]) else 0
    if top <= 1:  # Approvals are the same, read either way.
        return "", False
    if mention and (2 * rankings > len(rows) or terms.ORDINAL.fullmatch(mention)):
        return f"Are the numbers ranks? The table says {mention!r:.80}.", True
    if mention:
        return f"Took larger numbers as better, although the table says {mention!r:.80}.", False
    if rankings == len(rows):
        return f"Everyone counts up from 1, as in a ranking. Took {show(top)} as best.", False
    return "", False


def _is_ranking(row: Sequence[Number]) -> bool:
    """Whether it runs 1, 2, 3, perhaps over only some items. A tie runs 1, 1, 3 or 1, 1, 2."""
    ranks = sorted(filter(None, row))
    different = set(ranks)
    gapless = different == set(range(1, len(different) + 1))
    return gapless or all(rank == bisect_left(ranks, rank) + 1 for rank in different)


def why_choices(items: Names, rows: ValueRows) -> tuple[str, bool]:
    """Point to headings such as "First choice", and say whether the numbers bear them out.

    Where numbers name items, nobody lists one twice, and a good part turn up in several lists.
    """
    places = [g for g, item in enumerate(items) if terms.means(str(item), terms.PLACE_IN_LIST)]
    if 2 * len(places) <= max(2, len(items)):
        return "", False
    lists = [[row[g] for g in places if row[g]] for row in rows]
    listed = sum(map(len, lists))
    once_each = listed == sum(len(set(each)) for each in lists)
    shared = 1 < len(set().union(*lists)) <= 0.75 * listed
    return LISTED_CHOICES.format(items[places[0]]), once_each and shared
