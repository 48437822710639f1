"""One search for the maximum Nash welfare, from the cheapest method to the dearest."""

from collections.abc import Sequence
from fractions import Fraction
from math import exp, gcd, inf, log, nextafter, prod

from fairnb.exact import geometric_mean
from fairnb.model import Allocation, Instance, nash_rank
from fairnb.nash.assignment import assign, serve
from fairnb.nash.branch_and_bound import Tree
from fairnb.nash.clock import Clock
from fairnb.nash.fractional import market_weights, product_bound, reciprocals, scaled
from fairnb.nash.lagrangian import MARGIN, MAX_VALUES, LagrangianBound
from fairnb.nash.local_search import Best, local_search
from fairnb.nash.subset_sum import MAX_AGENTS, SubsetSums

QUICK_NODES = 500  # What the fractional bound may try before a dearer bound is prepared.
NEAR = Fraction(1003, 1000)  # When the fractional bound is this close, the other adds nothing.
# Subgradient steps, the first stride, and the nodes after which better prices are worth having.
STAGES = (10, 0.01, 500), (150, 0.04, inf)


class Search:
    """However early it is stopped, a search has an allocation and a proved bound.

    The crowded agents share the scarce items (see `assignment`). The other `agents` share the other
    `items` that somebody values, and `best` counts both by their places in those two lists.
    """

    tree: Tree  # What `resume` searched last.

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance, self.clock = instance, clock
        rows = instance.whole_rows
        holder, crowded = serve(rows)
        self.served, self.crowded = len(holder), sorted(crowded)
        self.scarce = {g: i for g, i in sorted(holder.items()) if i in crowded}
        self.assigned = False
        self.agents = [i for i in range(len(rows)) if i not in crowded]
        valued = map(any, zip(*rows, strict=True))
        self.items = [g for g, wanted in enumerate(valued) if wanted and g not in self.scarce]
        self.values = [_lowest_terms([rows[i][g] for g in self.items]) for i in self.agents]
        self.weights = reciprocals([sum(row) for row in self.values])
        self.holder = holder  # the agent of each item in a largest matching
        self.best = Best(self.values, self._greedy())
        self.log_ceiling = inf  # No product above that of `best` has a larger logarithm.

    def _greedy(self) -> list[int]:
        """Give everybody one item that she values, and the rest to the highest weighted values."""
        columns = zip(*scaled(self.values, self.weights), strict=True)
        place = {i: place for place, i in enumerate(self.agents)}
        return [
            place[self.holder[g]] if g in self.holder else column.index(max(column))
            for g, column in zip(self.items, columns, strict=True)
        ]

    def assign_scarce(self) -> None:
        """Give the scarce items to the crowded agents, for the largest product."""
        self.scarce = assign(self.instance.rows, self.crowded, list(self.scarce), self.clock)
        self.assigned = True

    def price(self, steps: int) -> None:
        """Assign the scarce items, and find the weights that the bounds on the others need."""
        self.assign_scarce()
        if self.agents:
            self.weights = market_weights(self.values, steps, self.clock)

    def begin(self) -> bool:
        """Find a good allocation, and return whether a short search proves the best one optimal."""
        self.price(min(300, 40 + 2 * len(self.items)))
        if not self.agents:
            return True
        best, clock = self.best, self.clock
        if len(self.items) == len(self.agents):
            everyone = list(range(len(self.agents)))
            owners = assign(self.values, everyone, everyone, clock)
            best.offer([owners[g] for g in everyone])
            return True
        local_search(best, self._greedy(), clock)
        return Tree(best, self.weights, clock).search(QUICK_NODES + 4 * len(self.items))

    def resume(self, nodes: float) -> bool:
        """Return whether `nodes` more nodes, with whichever bound suits, finish the proof."""
        best, clock, n = self.best, self.clock, len(self.agents)
        local_search(best, best.owners, clock)
        self.tree = tree = Tree(best, self.weights, clock)
        near = product_bound(self.values, self.weights) < NEAR * best.product
        if near and n <= MAX_AGENTS:
            tree.subset_sums = SubsetSums(tree.worth, tree.order)
        if near or not 0 < n * len(tree.order) <= MAX_VALUES:
            return tree.search(nodes)
        tree.lagrangian = bound = LagrangianBound(tree.worth, tree.start, tree.order, tree.takers)
        for steps, stride, until in STAGES:
            bound.tighten(steps, stride, clock)
            if self._iterative_deepening(bound, min(nodes, until)):
                return True
            if tree.search(tree.nodes + 10 * len(tree.order)):  # A dive, for a better allocation.
                return True
            local_search(best, best.owners, clock)
            if tree.nodes >= nodes:
                break
        return False

    def _iterative_deepening(self, lagrangian: LagrangianBound, nodes: float) -> bool:
        """The optimum is usually just under the bound, where few branches survive: start there."""
        tree, depth = self.tree, 0.001
        self.log_ceiling = min(self.log_ceiling, lagrangian.bound - log(tree.scale))
        while tree.search(nodes, floor := lagrangian.bound - depth):
            if floor <= log(tree.target):
                return True
            self.log_ceiling = min(self.log_ceiling, floor - log(tree.scale))
            depth *= 1.5
        return False

    def deal(self, items: Sequence[int], places: Sequence[int]) -> Allocation:
        """Give out the scarce items, and `items` by places in `agents`. One more is charity's."""
        receivers = [*self.agents, len(self.instance.agents)]
        owners = {g: receivers[place] for g, place in zip(items, places, strict=True)}
        return Allocation.by_owner(self.instance, self.scarce | owners)

    def share_out(self, owners: Sequence[int] = ()) -> Allocation:
        """Deal to `owners`, or as `best` does, and give the rest to whoever holds fewest."""
        dealt = self.deal(self.items, owners or self.best.owners)
        held = list(map(list, dealt.held))
        for g in dealt.pool:
            min(held, key=len).append(g)
        return Allocation.by_position(self.instance, held)

    def gap(self, allocation: Allocation) -> float:
        """Return a proved bound on the optimal Nash welfare over this allocation's, rounded up."""
        served, product = nash_rank(allocation)
        if served < self.served:
            return inf
        ratio = Fraction(nash_rank(self.share_out())[1], product)
        if self.agents:
            room = product_bound(self.values, self.weights) / self.best.product
            if (slack := self.log_ceiling - log(self.best.product)) < 100:
                room = min(room, Fraction(exp(max(slack, 0) + MARGIN)))
            ratio *= room
        if not self.assigned:
            rows = self.instance.rows
            ratio *= prod(
                Fraction(max(rows[j][g] for j in self.crowded), rows[i][g])
                for g, i in self.scarce.items()
            )
        if ratio == 1:
            return 1.0
        return nextafter(float(geometric_mean([ratio] + [1] * (served - 1))), inf)


def _lowest_terms(row: list[int]) -> list[int]:
    unit = gcd(*row)
    return [value // unit for value in row]
