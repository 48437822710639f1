"""Pareto optimality, decided exactly. Nothing here is shared with the algorithms."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from operator import mul

from fairnb.model import Allocation, Matrix, require

MAX_STEPS = 20_000_000  # A step looks at one value. These take a few seconds.

Changes = dict[int, int]  # The new owners of some items.


def pareto_improvement(
    allocation: Allocation, *, include_donated: bool = False
) -> Allocation | None:
    """Return an allocation that is better for somebody and worse for nobody, if there is one.

    It shares out the same items, as in Theorem 2; with `include_donated` it may use the donated
    ones too. A gift or a swap is preferred to a larger trade. The question is coNP-hard, so a
    search that takes more than MAX_STEPS steps ends in a ValueError.
    """
    require(allocation, Allocation)
    rows = allocation.instance.whole_rows
    owner = {g: i for i, bundle in enumerate(allocation.held) for g in bundle}
    items = [*owner, *allocation.pool] if include_donated else list(owner)
    # Once no gift helps, the donated items are worthless to everybody or out of play.
    changes = _gift(rows, owner, sorted(items)) or _Trades(rows, owner).find()
    return Allocation.by_owner(allocation.instance, owner | changes) if changes else None


def is_pareto_optimal(allocation: Allocation, *, include_donated: bool = False) -> bool:
    """Nobody can gain unless somebody loses. `pareto_improvement` gives the witness."""
    return pareto_improvement(allocation, include_donated=include_donated) is None


def _gift(rows: Matrix, owner: Changes, items: Sequence[int]) -> Changes | None:
    """Find an item that nobody would miss, and somebody who values it."""
    for g in items:
        if g not in owner or not rows[owner[g]][g]:
            for i, row in enumerate(rows):
                if row[g]:
                    return {g: i}
    return None


class _Trades:
    """The search for a way to share out the same items that somebody prefers and nobody minds."""

    def __init__(self, rows: Matrix, owner: Changes) -> None:
        self.rows, self.owner, self.steps = rows, owner, 0
        self.own = [0] * len(rows)
        for g, i in owner.items():
            self.own[i] += rows[i][g]

    def find(self) -> Changes | None:
        """Try the swaps, then everything: values are whole, so a gain is at least 1."""
        if swap := next(self._swaps(), None):
            return swap
        weights = min(self._weightings(), key=self._slack)
        columns = self._bids(weights)
        order = sorted(columns, key=lambda g: (max(columns[g]), columns[g]), reverse=True)
        seen: set[tuple[int, tuple[int, ...]]] = set()
        for winner in range(len(self.rows)):
            needs = list(map(mul, weights, self.own))
            needs[winner] += weights[winner]
            if takers := self._cover([columns[g] for g in order], tuple(needs), seen):
                return dict(zip(order, takers, strict=False))
        return None

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise ValueError(
                f"Could not decide Pareto optimality for {len(self.rows)} agents and "
                f"{len(self.owner)} items in {MAX_STEPS:,} steps. No gift of one item is an "
                "improvement, but a trade might be. Try a smaller instance."
            )

    def _swaps(self) -> Iterator[Changes]:
        for (g, i), (h, j) in combinations(sorted(self.owner.items()), 2):
            self._spend(2)
            gains = self.rows[i][h] - self.rows[i][g], self.rows[j][g] - self.rows[j][h]
            if min(gains) >= 0 and any(gains):
                yield {g: j, h: i}

    def _weightings(self) -> Iterator[list[int]]:
        """Yield exchange rates between the agents. Any are sound; good ones cut more branches."""
        totals = [sum(row[g] for g in self.owner) or 1 for row in self.rows]
        for sizes in totals, [own or total for own, total in zip(self.own, totals, strict=True)]:
            top = max(sizes) << 20
            weights = [top // size for size in sizes]
            yield weights
        for step in range(100):
            weights = self._adjusted(weights, 20 + 4 * step)
            yield weights

    def _bids(self, weights: list[int]) -> dict[int, list[int]]:
        """Return each item's weighted value to each agent."""
        pairs = list(zip(weights, self.rows, strict=True))
        return {g: [weight * row[g] for weight, row in pairs] for g in sorted(self.owner)}

    def _adjusted(self, weights: list[int], parts: int) -> list[int]:
        """Lower the rate of whoever would win more than she has by one part, and raise if less."""
        lacks = self.own[:]
        for g, bids in self._bids(weights).items():
            i = bids.index(max(bids))
            lacks[i] -= self.rows[i][g]
        signs = ((lack > 0) - (lack < 0) for lack in lacks)
        return [w + sign * (w // parts) for w, sign in zip(weights, signs, strict=True)]

    def _slack(self, weights: list[int]) -> Fraction:
        """The most weighted value that the items can give, over what they give now."""
        self._spend(2 * len(weights) * len(self.owner))
        most = sum(map(max, self._bids(weights).values()))
        return Fraction(most, sum(map(mul, weights, self.own)) or 1)

    def _cover(
        self, columns: Matrix, start: tuple[int, ...], seen: set[tuple[int, tuple[int, ...]]]
    ) -> list[int] | None:
        """Return takers for the first few items that meet every need, or None."""
        stack: list[tuple[list[int], tuple[int, ...]]] = [([], start)]
        while stack:
            takers, needs = stack.pop()
            needy = [i for i, need in enumerate(needs) if need]
            if not needy:
                return takers
            if (len(takers), needs) in seen:
                continue
            seen.add((len(takers), needs))
            rest = columns[len(takers) :]
            self._spend(len(needy) * (len(rest) + 10) + len(columns))
            for met, i in _next_takers(rest, needs, needy):
                stack.append(([*takers, i], (*needs[:i], needs[i] - met, *needs[i + 1 :])))
        return None


def _next_takers(columns: Matrix, needs: Sequence[int], needy: list[int]) -> list[tuple[int, int]]:
    """Return how much of a need the first item meets, and whose, unless the items cannot do."""
    # No item meets more of a need than there is, or meets two agents' needs.
    uses = {i: [c[i] if c[i] < needs[i] else needs[i] for c in columns] for i in needy}
    if any(sum(use) < needs[i] for i, use in uses.items()):
        return []
    if sum(map(max, zip(*uses.values(), strict=True))) < sum(needs):
        return []
    # The item goes to somebody who needs it, or failing that to anybody.
    options = sorted((use[0], i) for i, use in uses.items() if use[0])
    return options or [(0, columns[0].index(max(columns[0])))]
