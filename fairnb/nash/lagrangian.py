"""A second upper bound, which knows that items cannot be divided.

Put any price on each item, and let every agent choose alone the bundle with the highest
log(utility) − cost, as if nobody else could want the same things. An allocation sells each item
once, so its log Nash product is at most the sum of the prices plus all those gains. This
Lagrangian bound is far tighter than the fractional one when bundles have only a few items.

Gains are tabulated at whole numbers of cells. A gain is a maximum of shifted logarithms, so
between two cells it exceeds the chord by no more than the logarithm bends, which is added.
"""

from collections.abc import Sequence
from itertools import accumulate
from math import log

from fairnb.model import Matrix
from fairnb.nash.clock import Clock
from fairnb.nash.fractional import fair_share

FAIR = 128  # The cells in a fair share.
LOW, TOP = FAIR // 2, FAIR * 3 // 2  # Below LOW, log gives way to its tangent. Tables end at TOP.
BEND = 1 / (2 * LOW**2)  # Half the largest second derivative, in size.
MAX_VALUES = 12_000  # Agents times items. The tables take 5 kB for each.
MARGIN = 1e-7  # Many times what rounding can add up to in tables of that size.


class LagrangianBound:
    """The bound for agents who start at `start`, when item `order[d]` is sold at depth d.

    Bounds are logarithms of products of scaled utilities. `bound` holds for every allocation, and
    `bound_if[g][i]` for those that give item g to agent i. At depth d, the bound is `unsold[d]`
    plus every agent's `gain`. All are set by `tighten`.
    """

    def __init__(
        self, worth: Matrix, start: Sequence[int], order: Sequence[int], takers: Matrix
    ) -> None:
        import numpy as np

        n, self._worth, self._start, self._order = len(worth), worth, start, order
        self._share = max(fair_share(worth), max(map(sum, worth)) >> 500)  # Floats end at 2^1024.
        # From cells back to scaled values, rounded up by more than the floats can be wrong.
        self._offset = n * (log(self._share) * (1 + 1e-14) - log(FAIR)) + MARGIN
        self._sizes = np.array([[row[g] * FAIR / self._share for row in worth] for g in order])
        allowed = np.array([[i in takers[g] for i in range(n)] for g in order])
        # Buying takes an agent from a cell to `_part` of the way between two cells in `_cells`.
        cells, sizes = np.arange(TOP + 2), self._sizes[:, :, None]
        self._part = sizes % 1
        self._cells = np.minimum(cells + sizes // 1, TOP).astype(int)
        self._cells += np.arange(n)[:, None] * (TOP + 1)
        self._extra = np.log(np.maximum((cells[:-1] + sizes) / TOP, 1))
        self._extra += np.where(allowed[:, :, None], BEND * self._part * (1 - self._part), -np.inf)
        self._gains = np.empty((len(order) + 1, n, TOP + 1))
        self._gains[-1] = [log(max(u, LOW)) + min(u / LOW - 1, 0) for u in range(TOP + 1)]
        self._rows: list[list[Sequence[float]]] = [[r.data for r in rows] for rows in self._gains]
        dearest = self._sizes.max(axis=1) / FAIR
        self._prices = np.minimum(dearest, 1) + np.log(np.maximum(dearest, 1))

    def gain(self, d: int, i: int, level: int) -> float:
        """Return the most that agent i, at `level` now, can gain from the items at depth d on."""
        row, place = self._rows[d][i], level * FAIR / self._share
        if place >= TOP:  # Buying adds less to the logarithm of a richer agent.
            return row[TOP] + log(place / TOP)
        cell = int(place)
        part = place - cell
        return row[cell] + part * (row[cell + 1] - row[cell] + BEND * (1 - part))

    def _tabulate(self) -> None:
        import numpy as np

        gains, prices = self._gains, self._prices.tolist()
        for d in reversed(range(len(prices))):
            near = gains[d + 1].take(self._cells[d])
            bought = near[:, 1:] - near[:, :-1]
            bought *= self._part[d]
            bought += near[:, :-1]
            bought += self._extra[d]
            bought -= prices[d]
            np.maximum(gains[d + 1], bought, out=gains[d])
        self.unsold = [self._offset + rest for rest in accumulate(prices[::-1], initial=0.0)][::-1]
        self.bound = self.unsold[0] + sum(self.gain(0, i, u) for i, u in enumerate(self._start))

    def tighten(self, steps: int, stride: float, clock: Clock) -> None:
        """Take subgradient steps: a price rises if several agents buy, and falls if none does."""
        import numpy as np

        agents = np.arange(len(self._start))
        lowest, kept, trend = np.inf, self._prices, np.zeros(len(self._prices))
        for step in range(steps):
            clock.check("Pricing whole items")
            self._tabulate()
            if self.bound < lowest:
                lowest, kept = self.bound, self._prices
            places = np.array([level * FAIR / self._share + 0.5 for level in self._start])
            excess = np.empty(len(self._prices))
            for d, sizes in enumerate(self._sizes):
                cells = np.minimum(places, TOP).astype(int)
                buys = self._gains[d, agents, cells] > self._gains[d + 1, agents, cells]
                places[buys] += sizes[buys]
                excess[d] = np.count_nonzero(buys) - 1
            if not excess.any():
                break
            trend = 0.7 * trend + 0.3 * excess
            change = stride * 0.025 ** (step / steps) * trend
            self._prices = self._prices + change * np.minimum(self._prices, 1)
        self._prices = kept
        self._tabulate()
        self.bound_if = {
            g: [self.bound - price] * len(agents)
            for g, price in zip(self._order, kept.tolist(), strict=True)
        }
        for i, level in enumerate(self._start):
            free = self.gain(0, i, level)
            for g in self._order:
                self.bound_if[g][i] += self.gain(0, i, level + self._worth[i][g]) - free
