"""Matchings in the feasibility graph that meet the paper's conditions (a) to (c).

(a) Every touched bundle is matched. (b) Under that, as many agents as possible keep their own
bundle. (c) Under both, the matching is as large as possible.

One maximum-weight matching does it, if the weights *add up*: 1 for an edge, plus n + 1 if it
leads to the agent's own bundle, plus (n + 1)² if the bundle is touched.
"""

from collections.abc import Iterator, Sequence
from itertools import product, tee
from typing import Any

from fairnb.paper.shelf import Array

Matching = tuple[int | None, ...]  # for each agent, the number of her bundle, or None

SMALL = 8


class BestMatchings(Sequence[Matching]):
    """The matchings that meet (a) to (c), found only as they are asked for.

    The first takes polynomial time, and so does `in`. Any other, and `len`, may take exponential
    time. `next` takes the first one off.

    Up to `SMALL` agents, the first gives agent 0 the lowest bundle it can, then agent 1, and so
    on. Beyond that, it is whichever SciPy's deterministic assignment solver returns.
    """

    def __init__(self, graph: Array, touched: frozenset[int]) -> None:
        self._weights = weights = _weights(graph, touched)
        self._first = _lowest(weights.tolist()) if len(graph) <= SMALL else _assigned(weights)
        self._rest = _listed(self._first, weights)

    def __contains__(self, matching: Any) -> bool:
        return _ties(tuple(matching), self._first, self._weights)

    def __iter__(self) -> Iterator[Matching]:
        self._rest, copy = tee(self._rest)
        return copy

    def __next__(self) -> Matching:
        return next(self._rest)

    def __getitem__(self, position: Any) -> Any:
        return next(iter(self)) if position == 0 else list(iter(self))[position]

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return True  # Python would otherwise count them.


def _listed(first: Matching, weights: Array) -> Iterator[Matching]:
    yield first
    for other in product(*([*row.nonzero()[0].tolist(), None] for row in weights)):
        if other != first and _ties(other, first, weights):
            yield other


def _ties(other: Matching, best: Matching, weights: Array) -> bool:
    """Whether `other` is a matching in the graph, and as heavy as the best."""
    n, taken = len(best), [j for j in other if j is not None]
    if len(other) != n or len(set(taken) & set(range(n))) != len(taken):
        return False
    hers, most = ([weights[i, j] for i, j in enumerate(m) if j is not None] for m in (other, best))
    return all(hers) and bool(sum(hers) == sum(most))


def _weights(graph: Array, touched: frozenset[int]) -> Array:
    """Weigh each edge as the top of this file says. Where there is no edge, the weight is 0."""
    n, edges = len(graph), graph.astype("int64")
    weights: Array = edges * [1 + (n + 1) ** 2 if j in touched else 1 for j in range(n)]
    weights.flat[:: n + 1] += (n + 1) * edges.diagonal()
    return weights


def _lowest(weights: list[list[int]]) -> Matching:
    """Match in Python integers, with the tie-break in the low digits of each weight."""
    import networkx as nx

    n = len(weights)
    graph = nx.Graph()
    graph.add_weighted_edges_from(
        (i, n + j, weight * (n + 1) ** n + (n - j) * (n + 1) ** (n - 1 - i))
        for i, row in enumerate(weights)
        for j, weight in enumerate(row)
        if weight
    )
    pairs = {min(edge): max(edge) - n for edge in nx.max_weight_matching(graph)}
    return tuple(pairs.get(i) for i in range(n))


def _assigned(weights: Array) -> Matching:
    """Match in floats, which hold these weights and their sums exactly up to 100,000 agents."""
    from scipy.optimize import linear_sum_assignment

    agents, bundles = linear_sum_assignment(weights, maximize=True)
    pairs = zip(bundles.tolist(), weights[agents, bundles].tolist(), strict=True)
    return tuple([j if weight else None for j, weight in pairs])


def unmatched_agents(matching: Matching) -> list[int]:
    """Return the agents that have no bundle."""
    return [i for i, j in enumerate(matching) if j is None]


def take(matching: Matching, i: int, j: int) -> Matching:
    """Match agent i to Z_j, and leave unmatched whoever had it."""
    taken = [None if bundle == j else bundle for bundle in matching]
    taken[i] = j
    return tuple(taken)


def follow(matching: Matching, i: int) -> tuple[int, ...]:
    """Walk from agent i to the owner of the bundle she is matched to, and on to an unmatched agent.

    Z_i must be unmatched, so that the walk cannot return to its start.
    """
    path = [i]
    while (j := matching[path[-1]]) is not None:
        path.append(j)
    return tuple(path)


def shift(
    whole: Sequence[Sequence[int]], trimmed: Sequence[Sequence[int]], takers: dict[int, int]
) -> list[set[int]]:
    """Reallocate: for each pair i: j in `takers`, the items of Z_j move from X_j to X_i."""
    bundles = [set(bundle) for bundle in whole]
    for i, j in takers.items():
        bundles[j].difference_update(trimmed[j])
        bundles[i].update(trimmed[j])
    return bundles
