"""Branch and bound for the best EFX allocation, in whole numbers.

Items are given out dearest first, and the pool is one more receiver. An agent's *bar* is the most
that another bundle is worth to her without its least item (under the older definition, its least
item above 0). It only rises as bundles grow, so no branch beats `water_fill` with the prices that
are left once everyone is lifted to her bar.

`little_charity` costs nobody anything, so nobody envies the pool of a best allocation, and it can
place the items that nobody values. Scarce items (see `nash.assignment`) go out singly, which never
breaks EFX. Where someone must go unserved she can take the pool, so nothing need be donated.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import ceil, floor, inf, prod
from operator import add, gt
from typing import Literal, NamedTuple

from fairnb.beyond.little_charity import charity_steps
from fairnb.checks import is_ef, is_efx
from fairnb.exact import Number
from fairnb.model import Allocation, Instance, Matrix, nash_rank
from fairnb.nash.clock import Clock
from fairnb.nash.fractional import scaled, water_fill
from fairnb.nash.search import Search

LAST_ITEMS = 16  # With no more than these left, `_deal` is worth its time.

Score = tuple[float, int]  # a product of scaled utilities, and minus the number of items donated
Notion = Literal["EF", "EFX", "older EFX"]


class OutOfSteps(Exception):
    """The limit on effort has been reached."""


class Effort(Clock):
    """Counts steps, which unlike seconds are the same on every machine, and heeds `clock` too."""

    def __init__(self, instance: Instance, steps: float, clock: Clock) -> None:
        n, m = min(len(instance.agents), len(instance.items)), len(instance.items)
        self.steps, self.clock, self.branch = steps, clock, n * (n + 10) + m

    def check(self, activity: str) -> None:
        """Charge about as many steps as there are numbers to handle in one branch."""
        self.clock.check(activity)
        self.steps -= self.branch
        if self.steps < 0:
            raise OutOfSteps


def merit(allocation: Allocation | None) -> tuple[int, Number, int]:
    """Order allocations by the agents served, then their product, then the fewest donations."""
    return (*nash_rank(allocation), -len(allocation.pool)) if allocation else (-1, 0, 0)


def improvements(
    instance: Instance,
    best: Allocation | None,
    floors: Sequence[Number],
    clock: Clock,
    *,
    optimum: Allocation | None,
    complete: bool = False,
    notion: Notion = "EFX",
) -> Iterator[Allocation]:
    """Yield allocations of ever more `merit` than `best`, which meet `notion` and `floors`.

    The last is the best there is. Nothing beats a proved Nash `optimum`, so matching one ends the
    search. Floors bind only the agents who are not crowded, and `optimum` must meet them.
    """
    if best and merit(best) == merit(optimum):
        return
    if optimum and _meets(optimum, notion):
        yield optimum
        return
    tree = _Tree(instance, floors, clock, complete, notion)
    tree.record = tree.score(best)
    for found in tree.leaves():
        if merit(found) > merit(best):
            yield found
            if merit(found) == merit(optimum):
                return
            best, tree.record = found, tree.score(found)


def tie(best: Allocation, notion: Notion, floors: Sequence[Number], clock: Clock) -> Allocation:
    """Return an allocation that meets `notion` and has the merit of `best`, or else `best` itself.

    None that meets `notion` and `floors` may be better than `best`.
    """
    if _meets(best, notion):
        return best
    tree = _Tree(best.instance, floors, clock, not best.pool, notion)
    if notion == "EF" and tree.nash.scarce:  # Someone must go without an item that she values.
        return best
    product, donated = tree.score(best)
    tree.record = product, donated - 1
    return next(tree.leaves(), best)


def _meets(allocation: Allocation, notion: Notion) -> bool:
    return is_ef(allocation) if notion == "EF" else is_efx(allocation, strict=notion == "EFX")


class _Node(NamedTuple):
    hope: Score  # No allocation below this node scores more.
    owners: tuple[int, ...]
    own: list[int]
    bars: list[int]  # Each is at least the agent's floor, her own value and her value of the pool.
    views: list[tuple[list[int], list[int]]]  # each bundle to each agent: whole, and as a bar


class _Tree:
    """The ways to share what is not scarce among the n agents who are not crowded. Pool is n."""

    record: Score  # what a branch must beat

    def __init__(
        self,
        instance: Instance,
        floors: Sequence[Number],
        clock: Clock,
        complete: bool,
        notion: Notion,
    ) -> None:
        self.notion = notion
        self.nash = nash = Search(instance, clock)
        nash.price(60)
        worth, n = scaled(nash.values, nash.weights), len(nash.agents)
        self._line_up(dict(zip(nash.items, zip(*worth, strict=True), strict=True)))
        kinds = [(instance.rows[i], floors[i]) for i in nash.agents]
        self.twin = [kinds.index(kind) for kind in kinds] + [n]
        self.receivers = n if complete and not nash.crowded else n + 1
        rate = {
            i: Fraction(sum(row), instance.worth(i, nash.items))
            for i, row in zip(nash.agents, worth, strict=True)
        }
        scarce = prod(instance.rows[i][g] for g, i in nash.scarce.items())
        self.scale = Fraction(prod(rate.values()), scarce)
        self.root = self._root([ceil(floors[i] * rate[i]) for i in nash.agents])

    def _line_up(self, columns: dict[int, tuple[int, ...]]) -> None:
        """Put the items in order, dearest first, and tabulate what the last few can still give."""
        self.order = sorted(columns, key=lambda g: (max(columns[g]), columns[g]), reverse=True)
        self.columns = [columns[g] for g in self.order]
        # By the number of items left: their prices, their sum to each agent, and her favourites.
        self.water = list(accumulate(map(max, reversed(self.columns)), initial=0))
        rows = zip(*reversed(self.columns), strict=True)
        self.room = list(zip(*(accumulate(row, initial=0) for row in rows), strict=True))
        self.wishes = {
            left: [sorted(row, reverse=True) for row in zip(*self.columns[-left:], strict=True)]
            for left in range(1, LAST_ITEMS + 1)
        }

    def _root(self, bars: list[int]) -> _Node:
        """Return the node at which every bundle is empty."""
        n = len(bars)
        # Under EFX a bundle's first item raises no bar, unless it is her own bundle or the pool.
        low = 0 if self.notion == "EF" else -self.water[-1]
        views = [([0] * n, [0 if j in (i, n) else low for i in range(n)]) for j in range(n + 1)]
        return _Node((inf, 0), (), [0] * n, bars, views)

    def score(self, allocation: Allocation | None) -> Score:
        """Return an allocation as a record. Products rule nothing out until enough are served."""
        served, product, donated = merit(allocation)
        return (floor(product * self.scale) if served == self.nash.served else -1), donated

    def leaves(self) -> Iterator[Allocation]:
        """Yield the allocations that may beat `record`, which the caller may raise on the way."""
        stack = [self.root]
        while stack:
            if (node := stack.pop()).hope > self.record:
                self.nash.clock.check("Searching the EFX divisions")
                if len(node.owners) < len(self.order):
                    stack += sorted(self.children(node), key=lambda c: (c.hope, -c.owners[-1]))
                else:
                    yield self._hand_out_pool(self.nash.deal(self.order, node.owners))

    def children(self, node: _Node) -> Iterator[_Node]:
        """Give the next item to each receiver with whom `record` might still be beaten."""
        (_, donated), owners, own, bars, views = node
        n, left = len(own), len(self.order) - len(owners)
        if left <= LAST_ITEMS and (_deal(own, self.wishes[left]), donated) <= self.record:
            return
        column = self.columns[len(owners)]
        for j in self._receivers(node):
            whole, robust = views[j][0], self._robust(*views[j], column)
            lifted, gained, given_away = list(map(max, bars, robust)), own[:], 0
            if j < n:
                gained[j] += column[j]
            elif not self.nash.crowded:
                given_away = 1
            water = self.water[left - 1] + sum(gained) - sum(lifted)
            if water < 0 or any(map(gt, lifted, map(add, gained, self.room[left - 1]))):
                continue
            hope = water_fill(lifted, water), donated - given_away
            if hope > self.record:
                seen = [*views[:j], (list(map(add, whole, column)), robust), *views[j + 1 :]]
                yield _Node(hope, (*owners, j), gained, lifted, seen)

    def _robust(self, whole: list[int], robust: list[int], column: Sequence[int]) -> list[int]:
        """Return a bundle as a bar once it has one more item: either that goes, or an old one."""
        grown = list(map(max, whole, map(add, robust, column)))
        if self.notion != "older EFX":
            return grown
        return [
            new if value else old for new, old, value in zip(grown, robust, column, strict=True)
        ]

    def _receivers(self, node: _Node) -> Iterator[int]:
        """Copies of an item go to receivers in order, and so do identical agents' first items."""
        depth, tried = len(node.owners), set()
        is_copy = depth > 0 and self.columns[depth - 1] == self.columns[depth]
        for j in range(node.owners[-1] if is_copy else 0, self.receivers):
            whole, _ = node.views[j]
            if any(whole):
                yield j
            elif self.twin[j] not in tried:
                tried.add(self.twin[j])
                yield j

    def _hand_out_pool(self, found: Allocation) -> Allocation:
        """Donate less without breaking the notion. Nobody envies the pool of a leaf."""
        instance, held = found.instance, list(map(list, found.held))
        if self.nash.crowded:
            unserved = next(i for i in self.nash.crowded if not held[i])
            held[unserved] += found.pool
        elif self.notion == "EFX":
            for step in charity_steps(found):
                self.nash.clock.check("Searching the EFX divisions")
                found = step.allocation
            return found
        else:  # What nobody values can raise no bar.
            min(held, key=len).extend(g for g in found.pool if g not in self.order)
        return Allocation.by_position(instance, held)


def _deal(own: Sequence[int], wishes: Matrix) -> int:
    """Bound the product when items stay whole, but whoever gets k of them has her k favourites."""
    levels, taken = list(own), [0] * len(own)
    for _ in wishes[0]:
        keenest = 0  # whose level her next favourite raises by the largest factor
        for i, row in enumerate(wishes):
            if row[taken[i]] * levels[keenest] > wishes[keenest][taken[keenest]] * levels[i]:
                keenest = i
        levels[keenest] += wishes[keenest][taken[keenest]]
        taken[keenest] += 1
    return prod(levels)
