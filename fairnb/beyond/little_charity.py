"""Win donated items back and stay EFX, after Chaudhury, Kavitha, Mehlhorn and Sgouritsa."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from fairnb.beyond.envy_graph import Claim, EnvyGraph, Gain, Step, last, things
from fairnb.model import Allocation
from fairnb.paper.narration import who


def little_charity(allocation: Allocation) -> Allocation:
    """Improve an EFX allocation until fewer than n items are donated and nobody envies them.

    The result is EFX and nobody loses, so a guarantee on Nash welfare carries over. Each step
    raises someone's value or shrinks the pool, which bounds the time only pseudo-polynomially.
    Choices go to the largest gain in Nash welfare, and ties to the lowest agent and item.
    """
    return last(allocation, charity_steps(allocation))


def charity_steps(allocation: Allocation) -> Iterator[Step]:
    """Yield each change that `little_charity` makes. After any one, it is EFX and nobody has lost.

    Envy cycles are rotated away ("rotate"), and then the first rule that fits is applied:
    "give" adds a pool item to a bundle, "trade" swaps a bundle for part of the pool, and "chain"
    mixes pool items into unenvied bundles and passes those to the agents who then envy them.
    """
    graph = EnvyGraph(allocation, "EFX")
    return graph.steps(lambda graph: _give(graph) or _trade(graph) or _chain(graph))


def _give(graph: EnvyGraph) -> Step | None:
    """Rule 1: give a pool item to someone, if the result is still EFX."""
    best: tuple[Gain, int, int] | None = None
    for hope, j in graph.wishes():
        if best and hope < best[0]:
            break
        if options := _safe_gifts(graph, j):
            g = graph.favourite(j, options)
            offer = graph.gain(j, graph.values[g, j]), -j, g
            best = max(best or offer, offer)
    return graph.give(-best[1], best[2], "the allocation stays EFX") if best else None


def _safe_gifts(graph: EnvyGraph, j: int) -> list[int]:
    """Return the pool items that the unenvied agent j could be given without breaking EFX."""
    import numpy as np

    if not graph.bundles[j]:
        return graph.pool
    # Without the new item nobody envies j. Without any other, the new one must fit the room.
    fits = graph.values[graph.pool] <= graph.own - graph.robust[:, j]
    fits[:, j] = True
    return [graph.pool[k] for k in np.flatnonzero(fits.all(axis=1))]


def _minimal_envied(graph: EnvyGraph, items: Sequence[int]) -> tuple[int, list[int]]:
    """Return an agent and a subset of `items` that she envies, while nobody envies a smaller one.

    Someone must envy `items`. Each agent counts how many of her favourites it takes to beat her
    own bundle, and the lowest count wins.
    """
    import numpy as np

    sums = np.sort(graph.values.take(items, axis=0), axis=0)[::-1].cumsum(axis=0)
    envies = sums > graph.own
    count = envies.any(axis=1).argmax() + 1
    rivals: list[int] = envies[count - 1].nonzero()[0].tolist()
    t = max(rivals, key=lambda i: graph.gain(i, sums[count - 1, i] - graph.worth[i, i]))
    return t, sorted(items, key=lambda g: (-graph.instance.whole_rows[t][g], g))[:count]


def _trade(graph: EnvyGraph) -> Step | None:
    """Rule 2: someone who envies the pool trades her bundle for a minimal envied part of it."""
    if not (graph.values[graph.pool].sum(axis=0) > graph.own).any():
        return None
    t, taken = _minimal_envied(graph, graph.pool)
    instance = graph.instance
    deed = (
        f"{who(instance, t)} takes {things(instance, taken)} from the pool, "
        f"and puts back {things(instance, graph.bundles[t])}."
    )
    return graph.change("trade", {t: taken}, deed)


def _chain(graph: EnvyGraph) -> Step | None:
    """Rule 3: with n items in the pool, meet a closed ring of claims, all at once."""
    if len(graph.pool) < len(graph.bundles):
        return None
    claims = _ring_of_claims(graph)
    bundles: dict[int, Sequence[int]] = {}
    instance, moves = graph.instance, []
    for claim in claims:
        t = claim.path[-1]
        bundles[t] = claim.taken
        moves.append(f"{who(instance, t)} takes {things(instance, claim.taken)}")
        for i, j in reversed(list(pairwise(claim.path))):
            bundles[i] = graph.bundles[j]
            moves.append(f"{who(instance, i)} takes {who(instance, j)}'s old bundle")
    step = graph.change("chain", bundles, f"{'; '.join(moves)}. What is left joins the pool.")
    return replace(step, claims=tuple(claims))


def _ring_of_claims(graph: EnvyGraph) -> list[Claim]:
    """Lend unenvied agents a pool item each, and follow who then envies them.

    Rule 1 has failed, so someone envies a part of each bundle so enlarged. Go from an unenvied
    agent s to that someone, t, and on to an unenvied agent who reaches t, until the walk closes.
    """
    import networkx as nx

    envy = nx.from_numpy_array(graph.envy(), create_using=nx.DiGraph)
    fresh, unenvied = list(graph.pool), graph.unenvied()
    sources = [graph.wishes()[0][1]]
    claims: list[Claim] = []
    while True:
        lent = graph.favourite(sources[-1], fresh)
        fresh.remove(lent)
        t, taken = _minimal_envied(graph, (*graph.bundles[sources[-1]], lent))
        paths = nx.shortest_path(envy, target=t)
        # Closing at the latest source that reaches t keeps the paths disjoint.
        s = next(s for s in (*reversed(sources), *unenvied) if s in paths)
        claims.append(Claim(sources[-1], lent, tuple(taken), tuple(paths[s])))
        if s in sources:
            return claims[sources.index(s) :]
        sources.append(s)
