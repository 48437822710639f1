"""Ranks, where 1 is best, and the points that we assume for them."""

from bisect import bisect_left, bisect_right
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
    if top <= 1:  # Approvals are the same, read either way.
        return "", False
    ranked = top <= len(rows[0]) and _are_rankings([sorted(filter(None, row)) for row in rows])
    if mention and (ranked or terms.ORDINAL.fullmatch(mention)):
        return f"Are the numbers ranks? The table says {mention!r:.80}.", True
    if mention:
        return f"Took larger numbers as better, although the table says {mention!r:.80}.", False
    if ranked:
        return f"The numbers count up from 1, as in a ranking. Took {show(top)} as best.", False
    return "", False


def _are_rankings(lists: list[list[Number]]) -> bool:
    """Whether most run 1, 2, 3, or all do with ties. Small ratings often pass for tied ranks."""
    strict = sum(ranks == [*range(1, len(ranks) + 1)] for ranks in lists)
    return 2 * strict > len(lists) or all(map(_is_tied_ranking, lists))


def _is_tied_ranking(ranks: list[Number]) -> bool:
    """A tie takes a number among the places that it fills, or leaves no gap: 1, 3, 3 or 1, 1, 2."""
    different = set(ranks)
    in_place = all(bisect_left(ranks, r) < r <= bisect_right(ranks, r) for r in different)
    return (in_place and min(ranks, default=1) < 2) or different == {*range(1, len(different) + 1)}


def why_choices(items: Names, rows: ValueRows) -> tuple[str, bool]:
    """Point to headings such as "First choice", and say whether the numbers bear them out.

    Where numbers name items, nobody lists one twice, and a good part turn up in several lists.
    """
    words = terms.PLACE_IN_LIST, terms.ORDINAL
    places = [g for g, item in enumerate(items) if terms.means(str(item), *words)]
    if len(places) < 2:
        return "", False
    lists = [[row[g] for g in places if row[g]] for row in rows]
    listed = sum(map(len, lists))
    once_each = listed == sum(len(set(each)) for each in lists)
    shared = 1 < len(set().union(*lists)) <= 0.75 * listed
    first = str(items[places[0]])  # A bare "1st" may be a floor, so it only warns.
    headed = 2 * len(places) > len(items) and terms.means(first, terms.PLACE_IN_LIST)
    return LISTED_CHOICES.format(first), headed and once_each and shared
