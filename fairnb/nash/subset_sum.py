"""A test for agents who nearly agree: can each still collect almost exactly a fair share?

There the bounds are flat, because many allocations come close. But to beat the best one, every
utility must land in a narrow window, and few subsets of the last items add up to that.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence

from fairnb.model import Matrix
from fairnb.nash.fractional import water_fill

LAST_ITEMS = 13  # Their 2^13 subsets are listed for each agent.
MAX_AGENTS = 30


def threshold(holds: Callable[[int], bool], low: int, high: int) -> tuple[int, int]:
    """Narrow `low` and `high` around the point from which a condition holds, to twelve digits."""
    while high - low > 1 + (high >> 40):
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return low, high


class SubsetSums:
    """What each agent can add to her utility, when item `order[d]` is given out at depth d."""

    def __init__(self, worth: Matrix, order: Sequence[int]) -> None:
        self._agents, self._total = len(worth), sum(map(max, zip(*worth, strict=True)))
        self._target = self._low = self._high = 0
        self._sums = {len(order): [[0]] * len(worth)}
        for d in reversed(range(len(order))[-LAST_ITEMS:]):
            self._sums[d] = [
                sorted({*sums, *(s + row[order[d]] for s in sums)})
                for row, sums in zip(worth, self._sums[d + 1], strict=True)
            ]

    def possible(self, d: int, levels: Sequence[int], target: int) -> bool:
        """Return False if some agent can reach no utility that allows a product above `target`."""
        if d not in self._sums:
            return True
        if target != self._target:
            self._aim(target)
        for level, sums in zip(levels, self._sums[d], strict=True):
            enough = bisect_left(sums, self._low - level)
            if enough == len(sums) or level + sums[enough] > self._high:
                return False
        return True

    def _aim(self, target: int) -> None:
        def beats(utility: int) -> bool:
            return utility * water_fill([0] * (self._agents - 1), self._total - utility) > target

        equal = self._total // self._agents
        self._low, _ = threshold(beats, 0, equal)
        _, self._high = threshold(lambda utility: not beats(utility), equal + 1, self._total)
        self._target = target
