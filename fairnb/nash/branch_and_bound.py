"""Exact search for the largest Nash product.

Items are given out one at a time, dearest first. A branch is cut when a bound shows that it
cannot beat the best allocation so far, or when it mirrors another branch.
"""

from collections.abc import Iterator, Sequence
from math import inf, log, prod

from fairnb.model import Matrix
from fairnb.nash.clock import Clock
from fairnb.nash.fractional import scaled, water_fill, water_fill_capped
from fairnb.nash.lagrangian import LagrangianBound
from fairnb.nash.local_search import Best
from fairnb.nash.subset_sum import SubsetSums, threshold

# A bound, a tie-break, the depth, the scaled utilities, and who took the last item.
Node = tuple[float, tuple[int, int], int, list[int], int]


def candidates(worth: Matrix, target: int, clock: Clock) -> list[list[int]]:
    """Return for each item who might hold it when the product is above `target`, keenest first."""
    columns = list(zip(*worth, strict=True))
    n, total = len(worth), sum(map(max, columns))
    too_little, _ = threshold(lambda water: water_fill([0] * n, water) > target, 0, total)
    found = []
    for column in columns:
        clock.check("Branch and bound")
        least = max(0, max(column) - (total - too_little))
        takers = [i for i in range(n) if column[i] > least]
        found.append(sorted(takers, key=column.__getitem__, reverse=True))
    return found


class Tree:
    """The allocations that might beat `best`. An item with one candidate is hers from the start.

    The fractional bound always applies. Setting `lagrangian` or `subset_sums` adds another.
    """

    def __init__(self, best: Best, weights: Sequence[int], clock: Clock) -> None:
        self.best, self.clock, self.scale, self.nodes = best, clock, prod(weights), 0
        self.lagrangian: LagrangianBound | None = None
        self.subset_sums: SubsetSums | None = None
        self.worth = scaled(best.values, weights)
        self.columns = columns = list(zip(*self.worth, strict=True))
        self.twin = [self.worth.index(row) for row in self.worth]
        self.takers = candidates(self.worth, self.target, clock)
        self.start, self.order = [0] * len(weights), []
        for g, (i, *rivals) in enumerate(self.takers):
            if rivals:
                self.order.append(g)
            else:
                self.start[i] += columns[g][i]
        self.order.sort(key=lambda g: (max(columns[g]), columns[g]), reverse=True)
        # From each depth on: the sum of the prices, what each agent could still get, and the
        # depth at which the copies of this item end.
        last = len(self.order)
        self.water, self.room = [0] * (last + 1), [[0] * len(weights)] * (last + 1)
        self.copies_end = [last] * last
        for d, g in reversed(list(enumerate(self.order))):
            clock.check("Branch and bound")
            self.water[d] = self.water[d + 1] + max(columns[g])
            self.room[d] = self.room[d + 1][:]
            for i in self.takers[g]:
                self.room[d][i] += columns[g][i]
            copied = d + 1 < last and columns[self.order[d + 1]] == columns[g]
            self.copies_end[d] = self.copies_end[d + 1] if copied else d + 1

    @property
    def target(self) -> int:
        """The product of scaled utilities to beat."""
        return self.best.product * self.scale

    def search(self, budget: float, floor: float = -inf) -> bool:
        """Improve `best`, and return whether the search ended before `nodes` reached `budget`.

        Branches whose Lagrangian bound is below `floor` are left out.
        """
        owners = [takers[0] for takers in self.takers]
        target, floor = self.target, max(floor, log(self.target))
        stack: list[Node] = [(inf, (0, 0), 0, self.start, -1)]
        while stack and self.nodes < budget:
            bound, _, d, levels, taker = stack.pop()
            if (bound < floor) if self.lagrangian else (bound <= target):
                continue
            self.clock.check("Branch and bound")
            self.nodes += 1
            if d:
                owners[self.order[d - 1]] = taker
            if d < len(self.order):
                stack += sorted(self._children(d, levels, taker, target, floor))
            elif prod(levels) > target:
                self.best.offer(owners)
                target, floor = self.target, max(floor, log(self.target))
        return not stack

    def _still_open(self, d: int, taker: int) -> tuple[list[int], list[int]]:
        """Return who may take the item at depth d after `taker`, and what each could still get."""
        takers, room = self.takers[self.order[d]], self.room[d]
        if d and self.copies_end[d - 1] > d:  # Copies go to their takers in order, never back.
            passed, room = takers.index(taker), room[:]
            for i in takers[:passed]:
                room[i] = self.room[self.copies_end[d]][i]
            takers = takers[passed:]
        return takers, room

    def _children(
        self, d: int, levels: list[int], taker: int, target: int, floor: float
    ) -> Iterator[Node]:
        g, lagrangian = self.order[d], self.lagrangian
        takers, room = self._still_open(d, taker)
        if water_fill_capped(levels, room, self.water[d]) <= target:
            return
        if lagrangian:
            takers = [i for i in takers if lagrangian.bound_if[g][i] >= floor]
            gains = [lagrangian.gain(d + 1, i, level) for i, level in enumerate(levels)]
            total = lagrangian.unsold[d + 1] + sum(gains)
        tried = set()
        for i in takers:
            if (self.twin[i], levels[i]) in tried:  # Identical agents, equally well off.
                continue
            tried.add((self.twin[i], levels[i]))
            child, poorest_first = levels[:], (-levels[i], -i)
            child[i] += self.columns[g][i]
            if self.subset_sums and not self.subset_sums.possible(d + 1, child, target):
                continue
            if lagrangian:
                bound = total - gains[i] + lagrangian.gain(d + 1, i, child[i])
            else:
                bound = water_fill(child, self.water[d + 1])
            yield bound, poorest_first, d + 1, child, i
