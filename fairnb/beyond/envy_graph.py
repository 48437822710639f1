"""The envy graph of an allocation that changes step by step, and the record of one step.

`complete_ef1` is the envy-cycle elimination of Lipton, Markakis, Mossel and Saberi.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from fairnb.checks import violations
from fairnb.exact import show
from fairnb.markup import Shown, block, paragraph, series
from fairnb.model import Allocation, Bundle, Instance
from fairnb.paper.narration import what, who
from fairnb.paper.shelf import Array, BundleValues

Rule = Literal["give", "trade", "chain", "rotate"]
Gain = tuple[bool, Fraction]


class Claim(NamedTuple):
    """One link of a chain, by position.

    The unenvied agent `source` is lent a pool item, and the last agent of `path` envies the part
    `taken` of that enlarged bundle. The path leads to her along envy arrows, from someone unenvied.
    """

    source: int
    lent: int
    taken: Bundle
    path: tuple[int, ...]


@dataclass(frozen=True)
class Step(Shown):
    """One change: the rule that made it, the allocation after it, and what happened in words.

    `before` is the allocation that it changed, and `claims` are a chain's reasons.
    """

    rule: Rule
    allocation: Allocation
    sentence: str
    before: Allocation
    claims: tuple[Claim, ...] = ()

    def _repr_html_(self) -> str:
        return block(paragraph(self.sentence), self.allocation._repr_html_())


class EnvyGraph(BundleValues):
    """Who holds what, and what it is worth to everyone. The items nobody holds are the pool."""

    def __init__(self, start: Allocation, notion: str) -> None:
        """Refuse a start that does not meet `notion`, with a witness."""
        if broken := violations(start, notion):
            raise ValueError(
                f"The allocation must be {notion}, but {broken[0]}. "
                "Start from algorithm2(allocation).result, which is."
            )
        super().__init__(start)
        self._totals = [sum(row) for row in start.instance.whole_rows]
        self.allocation, self.pool = start, list(start.pool)

    def steps(self, rule: Callable[["EnvyGraph"], Step | None]) -> Iterator[Step]:
        """Apply `rule` while it fits and there is a pool, and keep the graph free of cycles."""
        yield from self._rotations()
        while self.pool and (step := rule(self)):
            yield step
            yield from self._rotations()

    def envy(self) -> Array:
        """Return the graph as a table: entry [i, j] says whether i envies j."""
        return self.worth > self.own[:, None]

    def unenvied(self) -> list[int]:
        """Return the agents whom nobody envies. There is one whenever there is no envy cycle."""
        return [j for j, envious in enumerate(self.envy().sum(axis=0).tolist()) if not envious]

    def gain(self, i: int, extra: int) -> Gain:
        """Rank a rise in i's value as Nash welfare does: leaving 0 first, then by proportion."""
        own = int(self.worth[i, i])
        return not own and bool(extra), Fraction(int(extra), own or self._totals[i] or 1)

    def favourite(self, i: int, items: list[int]) -> int:
        """Return the first of `items` that i values most."""
        return items[self.values[items, i].argmax()]

    def wishes(self) -> list[tuple[Gain, int]]:
        """Return what each unenvied agent would gain by her favourite pool item, most first."""
        best = self.values[self.pool].max(axis=0)
        gains = [(self.gain(i, best[i]), i) for i in self.unenvied()]
        return sorted(gains, key=lambda wish: wish[0], reverse=True)

    def change(self, rule: Rule, bundles: Mapping[int, Iterable[int]], deed: str) -> Step:
        """Hand some agents new bundles. Whatever they leave behind joins the pool."""
        pool = set(self.pool).union(*(self.bundles[i] for i in bundles))
        effects = []
        for i, bundle in bundles.items():
            was = self.instance.worth(i, self.bundles[i])
            self.put(i, tuple(sorted(bundle)))
            pool.difference_update(self.bundles[i])
            now = self.instance.worth(i, self.bundles[i])
            effect = (
                f"stays at {show(was)}" if was == now else f"goes from {show(was)} to {show(now)}"
            )
            effects.append(f"{who(self.instance, i)} {effect}")
        self.pool = sorted(pool)
        before = self.allocation
        self.allocation = Allocation.by_position(self.instance, self.bundles)
        return Step(rule, self.allocation, f"{deed} {series(effects)}.", before)

    def give(self, i: int, g: int, why: str) -> Step:
        """Add the pool item g to i's bundle."""
        deed = f"{who(self.instance, i)} gets {what(self.instance, g)} from the pool: {why}."
        return self.change("give", {i: (*self.bundles[i], g)}, deed)

    def _rotations(self) -> Iterator[Step]:
        """Pass bundles around envy cycles until there is none. This keeps both EF1 and EFX."""
        while cycle := self._cycle():
            names = [who(self.instance, i) for i, _ in cycle]
            deed = (
                f"{series(names)} envy each other, and exchange bundles."
                if len(cycle) == 2
                else f"{series(names)} each envy the next in a circle, and take that bundle."
            )
            yield self.change("rotate", {i: self.bundles[j] for i, j in cycle}, deed)

    def _cycle(self) -> list[tuple[int, int]]:
        """Drop whoever cannot be on a cycle. The rest each point at the best bundle among them."""
        import networkx as nx
        import numpy as np

        envy, agents = self.envy(), np.arange(len(self.bundles))
        while not (stays := envy.any(axis=0) & envy.any(axis=1)).all():
            envy, agents = envy[stays][:, stays], agents[stays]
        if not len(agents):
            return []
        targets = agents[self.worth[np.ix_(agents, agents)].argmax(axis=1)]
        return list(nx.find_cycle(nx.DiGraph(np.column_stack([agents, targets]).tolist())))


def things(instance: Instance, items: Iterable[int]) -> str:
    """Name items in a sentence."""
    return series((what(instance, g) for g in sorted(items)), most=5) or "nothing"


def last(start: Allocation, steps: Iterable[Step]) -> Allocation:
    """Return the allocation at which `steps` end, as a plain Allocation."""
    for step in steps:
        start = step.allocation
    return Allocation.by_position(start.instance, start.held)


def complete_ef1(allocation: Allocation) -> Allocation:
    """Extend an EF1 allocation to one that donates nothing, is still EF1 and costs nobody anything.

    An item always goes to someone whom nobody envies, so any new envy ends without that item. The
    pair that raises Nash welfare most is chosen, and ties go to the lowest agent and item.
    """
    return last(allocation, completion_steps(allocation))


def completion_steps(allocation: Allocation) -> Iterator[Step]:
    """Yield each "give" and "rotate" of `complete_ef1`. The allocation is EF1 after every one."""
    return EnvyGraph(allocation, "EF1").steps(_give)


def _give(graph: EnvyGraph) -> Step:
    _, i = graph.wishes()[0]
    why = f"nobody envied {who(graph.instance, i)}"
    return graph.give(i, graph.favourite(i, graph.pool), why)
