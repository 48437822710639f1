"""A variant of the market of Barman, Krishnamurthy and Vaish, in which all end up spending alike.

Values are rounded down to powers of 1 + ε. Each agent scales hers by a weight, an item's price is
its highest scaled value, and it is always held by an agent who attains that price: for her it has
maximum bang per buck. Values, weights and prices are all kept as exponents.

The *line* is the first power above the least spending, and whoever spends less is *poor*. Items
move towards the poor, or else their prices rise, until no bundle without its dearest item costs
more than (1 + ε)² times the line. The published algorithm helps one least spender at a time;
helping all the poor at once spares two of them from overtaking each other in steps of ε.

Why it ends. While the least spending is 0, the poor are those who hold nothing. If they reach
someone with two items, one more agent gets an item and nobody loses her last. If not, those reached
outnumber their items; all can get value at once, so one of them values another item, and a rise in
prices reaches its holder. That takes at most n² steps. From then on the least spending never falls,
and a rise in prices lifts the line. Whoever receives an item or has her prices raised is left at
most at the line without her dearest item, so the height that the line must reach never grows. Each
lift is by a factor of 1 + ε or more, and that height's exponent is polynomial in the size of the
table, so the number of lifts is too. While the line stands still, nobody's distance from the poor
falls, and an agent passes on an item that she has received only after her distance has grown, which
allows at most n²m handovers between two lifts.

Why it comes within 1.45 of the optimum. The published proof is for the published algorithm, so
here is one for this variant. It uses only how the market ends.

1. Money can stand for value. Weights change no ratio of Nash products. An item's rounded, scaled
   value is its price to its holder, and at most that to anyone else. So each agent has at least
   what she spends, and in any other allocation at most 1 + ε times what her bundle would cost.
   (It follows too that the result is Pareto optimal for the rounded values.)
2. Choose the unit of money so that the least spending is 1/e. The line is at most 1 + ε times
   that, so at the end no bundle without its dearest item costs more than α/e, where α = (1 + ε)³.
3. Let h(p) be p up to 1, and 1 + ln p beyond. It is concave and starts at 0, so h of a sum is at
   most the sum of the h. Also ln p ≤ h(p) − 1. So in *any* allocation, the logarithms of the
   bundles' costs add up to at most Σ h(price of g) − n, where g runs over all the items.
4. Share that bound out among the market's bundles. One that costs x, with a dearest item that
   costs b, gets at most h(b) + (x − b) − 1 of it, because h(p) ≤ p. Its own logarithm is ln x.
   The difference is at most α/e:
   - If b > 1, it is ln b − ln x + (x − b), where b ≤ x and x − b ≤ α/e.
   - Otherwise it is x − 1 − ln x, with x between 1/e and 1 + α/e. That curve is convex, so it is
     largest at an end. It is 1/e at the first, and below α/e at the second.
5. So the average logarithm of the costs is within α/e of that in any other allocation, and by
   step 1 the ratio of Nash welfares is at most (1 + ε)·e^(α/e). Without rounding that would be
   e^(1/e) ≈ 1.4447. With 1 + ε = 2^(1/512) it is below 1.4489, which leaves ample room for
   holding the powers to 31 bits.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence

from fairnb.nash.clock import Clock

STEPS, BITS = 512, 32  # 1 + ε is 2^(1/STEPS), and money counts in units of 2^−BITS.
OCTAVE = [int(2 ** (BITS + k / STEPS)) for k in range(STEPS)]  # Doubling gives the other powers.
WORTHLESS = -(2**60)  # the exponent of 0

Link = tuple[int, int] | None  # an item, and an agent nearer to the poor for whom it is a best buy


def power(k: int) -> int:
    """Return 2^BITS · (1 + ε)^k for k ≥ 0, rounded down by less than one part in 2^31."""
    return OCTAVE[k % STEPS] << k // STEPS


def exponent(amount: int) -> int:
    """Return the largest k with power(k) ≤ amount, for an amount of at least power(0)."""
    doublings = amount.bit_length() - 1 - BITS
    return doublings * STEPS + bisect_right(OCTAVE, amount >> doublings) - 1


class Market:
    """Every item must be valued by someone, and all agents must be able to get value at once."""

    def __init__(self, values: Sequence[Sequence[int]]) -> None:
        """Weight everyone to the same total. Items, dearest first, go to the poorest top bidder."""
        import numpy as np

        exponents = {v: exponent(v << BITS) if v else WORTHLESS for v in set().union(*values)}
        totals = np.array([[exponent(sum(row) << BITS)] for row in values])
        self.bids = np.array([[exponents[v] for v in row] for row in values], dtype=np.int64)
        self.bids += totals.max() - totals
        self.prices = self.bids.max(axis=0)
        self.owners = np.zeros(len(self.prices), dtype=np.int64)
        self.spending = [0] * len(values)
        self.trimmed = [0] * len(values)  # the spending without the dearest item
        for g in np.argsort(-self.prices, kind="stable").tolist():
            bidders = (self.bids[:, g] == self.prices[g]).nonzero()[0].tolist()
            self.owners[g] = i = min(bidders, key=self.spending.__getitem__)
            self.spending[i] += power(int(self.prices[g]))
        self._tally(range(len(values)))

    def settle(self, clock: Clock) -> list[int]:
        """Trade until spending is even, and return the owner of each item."""
        while True:
            clock.check("Evening out the market")
            least = min(self.spending)
            level = exponent(least) + 1 if least else 0
            if least and max(self.trimmed) <= power(level + 2):
                return list(self.owners.tolist())
            reached, link = self._hierarchy(power(level))
            if link is None:
                self._raise_prices(list(reached), level)
            # Each agent on the path passes an item on, if she can spare it once she has the last.
            while link and self._spare(link[0], power(level)):
                g, taker = link
                giver, self.owners[g] = self.owners[g], taker
                self._tally([giver, taker])
                link = reached[taker]

    def _hierarchy(self, line: int) -> tuple[dict[int, Link], Link]:
        """Search outwards from the poor: to their best buys, to who holds those, and so on.

        Return the link by which each agent was reached, and the nearest whose item can be spared.
        """
        layer = [i for i, spent in enumerate(self.spending) if spent < line]
        reached: dict[int, Link] = dict.fromkeys(layer)
        while layer:
            layer.sort(key=self.spending.__getitem__)
            best_buys = self.bids[layer] == self.prices
            items = best_buys.any(axis=0).nonzero()[0]
            owners, takers = self.owners[items].tolist(), best_buys[:, items].argmax(axis=0)
            found: dict[int, Link] = {}
            for g, owner, taker in zip(items.tolist(), owners, takers.tolist(), strict=True):
                if owner not in reached:
                    found[owner] = g, layer[taker]
                    if self._spare(g, line):
                        return reached, found[owner]
            reached |= found
            layer = list(found)
        return reached, None

    def _spare(self, g: int, line: int) -> bool:
        return bool(self.spending[self.owners[g]] - power(int(self.prices[g])) >= line)

    def _raise_prices(self, agents: list[int], level: int) -> None:
        """Raise the prices of what `agents` hold, until something new can happen."""
        import numpy as np

        inside = np.isin(self.owners, agents)
        rise = int((self.prices - self.bids[agents].max(axis=0))[~inside].min())  # a new best buy
        if level:
            outside = min(self.spending[i] for i in set(range(len(self.bids))).difference(agents))
            someone_else_is_poor = exponent(outside) + 1 - level
            spending_is_even = exponent(max(self.trimmed) - 1) - 1 - level
            rise = min(rise, someone_else_is_poor, spending_is_even)
        self.bids[agents] += rise
        self.prices[inside] += rise
        self._tally(agents)

    def _tally(self, agents: Iterable[int]) -> None:
        for i in agents:
            costs = [power(k) for k in self.prices[self.owners == i].tolist()]
            self.spending[i] = sum(costs)
            self.trimmed[i] = self.spending[i] - max(costs, default=0)
