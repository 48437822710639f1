"""The best allocation found so far, and cheap ways to better it."""

from collections.abc import Sequence
from math import prod

from fairnb.model import Matrix
from fairnb.nash.clock import Clock


def utilities(values: Matrix, owners: Sequence[int]) -> list[int]:
    """Return each agent's utility when item g goes to `owners[g]`."""
    totals = [0] * len(values)
    for g, i in enumerate(owners):
        totals[i] += values[i][g]
    return totals


class Best:
    """The best allocation so far, as the owner of each item. A tie does not replace it."""

    def __init__(self, values: Matrix, owners: Sequence[int]) -> None:
        self.values, self.owners = values, tuple(owners)
        self.product = prod(utilities(values, owners))

    def offer(self, owners: Sequence[int]) -> None:
        """Keep an allocation if it is better. An interrupt cannot leave `product` too high."""
        if (product := prod(utilities(self.values, owners))) > self.product:
            self.owners, self.product = tuple(owners), product


def local_search(best: Best, start: Sequence[int], clock: Clock) -> None:
    """Move an item or swap two while that raises the product, and offer the result."""
    values, owners = best.values, list(start)
    worth = utilities(values, owners)
    settled = False
    try:
        while not settled:
            settled = True
            for g, column in enumerate(zip(*values, strict=True)):
                clock.check("Trading items")
                for j, gain in enumerate(column):
                    i = owners[g]
                    if i != j and (worth[i] - column[i]) * (worth[j] + gain) > worth[i] * worth[j]:
                        worth[i], worth[j] = worth[i] - column[i], worth[j] + gain
                        owners[g], settled = j, False
                for h in range(g):
                    i, j = owners[g], owners[h]
                    mine = worth[i] - column[i] + values[i][h]
                    hers = worth[j] + column[j] - values[j][h]
                    if i != j and mine * hers > worth[i] * worth[j]:
                        worth[i], worth[j] = mine, hers
                        owners[g], owners[h], settled = j, i, False
    finally:
        best.offer(owners)
