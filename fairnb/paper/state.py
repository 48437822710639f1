"""One round of a donation algorithm by position, as the algorithms leave it."""

from typing import NamedTuple

from fairnb.exact import Number, tidy
from fairnb.model import Allocation, Bundle, Instance
from fairnb.paper.matching import Matching
from fairnb.paper.shelf import Shelf


class State(NamedTuple):
    """Things as they stood before the donation. The rest is worked out, so long runs stay small."""

    start: Allocation  # X: the input, or what Algorithm 2 last restarted from
    bundles: tuple[Bundle, ...]  # Z
    touched: frozenset[int] = frozenset()
    matching: Matching = ()
    agent: int | None = None  # the unmatched agent who was chosen; None in the last round
    demand: int | None = None  # her robust demand
    item: int | None = None  # what left it
    path: tuple[int, ...] = ()  # Algorithm 2's agents j_1 to j_k, after any swaps
    swaps: tuple[tuple[int, int], ...] = ()  # each agent and the bundle that she took in line 17
    improved: Allocation | None = None  # what Algorithm 2 restarts from after this round

    @property
    def instance(self) -> Instance:
        """The values."""
        return self.start.instance

    def donation(self) -> tuple[int, int, int]:
        """Return the agent, her demand and the item, in any round but the last."""
        assert self.agent is not None and self.demand is not None and self.item is not None
        return self.agent, self.demand, self.item

    def trimmed(self) -> Allocation:
        """Return the bundles Z, each with its first owner."""
        return Allocation.by_position(self.instance, self.bundles)

    def remainder(self) -> Allocation:
        """Return the same after the round's donation."""
        kept = ([g for g in bundle if g != self.item] for bundle in self.bundles)
        return Allocation.by_position(self.instance, kept)

    def edges(self) -> list[tuple[int, int]]:
        """Return the feasibility graph, as pairs of an agent and a bundle."""
        agents, bundles = Shelf(self.trimmed()).feasibility_graph().nonzero()
        return list(zip(agents.tolist(), bundles.tolist(), strict=True))

    def own(self, i: int) -> Number:
        """Return what Z_i is worth to agent i."""
        return self.instance.worth(i, self.bundles[i])

    def robust_value(self, i: int, j: int) -> Number:
        """Return what Z_j is worth to agent i without the item that she values least."""
        return tidy(sum(sorted(self.instance.rows[i][g] for g in self.bundles[j])[1:]))

    def bar(self, i: int) -> Number:
        """Return the least that a bundle must be worth to agent i to be EFX feasible for her."""
        return max(self.robust_value(i, j) for j in range(len(self.bundles)))
