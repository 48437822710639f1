"""Algorithm 2: donate as Algorithm 1 does, and restart whenever a better start turns up."""

from collections.abc import Iterator
from fractions import Fraction

from fairnb.exact import Number, proper_fraction
from fairnb.model import Allocation, require
from fairnb.paper.matching import BestMatchings, follow, shift, take
from fairnb.paper.rounds import Round
from fairnb.paper.runs import Run
from fairnb.paper.shelf import Shelf
from fairnb.paper.state import State


def algorithm2(allocation: Allocation, delta: Number | float | None = None) -> Run:
    """Reach an EFX allocation from any start, losing at most (2/(1 − δ))^(1−1/n) of its welfare.

    δ lies strictly between 0 and 1. Its default, 1/(2n + 1), keeps that factor below 2. Ties go
    to the lowest bundle and item. Items that the start leaves out stay out.
    """
    require(allocation, Allocation)
    chosen = usual_delta(allocation) if delta is None else proper_fraction("delta", delta)
    return Run(allocation, tuple(rounds_from(allocation, chosen)), chosen)


def usual_delta(start: Allocation) -> Fraction:
    """Return the paper's δ, which is 1/(2n + 1)."""
    return Fraction(1, 2 * len(start.instance.agents) + 1)


def floor(delta: Number | None) -> Fraction:
    """Return the share of its value that a bundle must keep: 1/(2 + δ₁), or 1/2 with no δ."""
    return Fraction(1 - (delta or 0), 2)


def rounds_from(X: Allocation, delta: Fraction) -> Iterator[Round]:
    """Yield Algorithm 2's rounds one at a time, so that a caller can stop between them."""
    Z, share = Shelf(X), floor(delta)
    whole = Z.own.tolist()
    while True:
        M = computed = next(BestMatchings(Z.feasibility_graph(), Z.touched))
        if None not in M:
            yield Round(State(X, Z.bundles, Z.touched, M))
            return
        free = min(set(range(len(M))).difference(M))
        swaps = []
        while True:
            path = follow(M, free)
            i, j = path[-1], Z.robust_demand(path[-1])[0]
            if j not in path:
                break
            M = take(M, i, j)  # line 17; the path gets shorter each time
            swaps.append((i, j))
        g = Z.least_valued(i, j)[0]
        bundles, touched, better = Z.bundles, Z.touched, None
        Z.donate(j, g)
        if int(Z.worth[j, j]) * share.denominator < whole[j] * share.numerator:
            # Lines 21 to 25 as moves, which also covers a path of one agent.
            takers = dict(zip(path, (*path[1:], j), strict=True))
            better = Allocation.by_position(X.instance, shift(X.held, Z.bundles, takers))
        yield Round(State(X, bundles, touched, computed, i, j, g, path, tuple(swaps), better))
        if better:
            X = better
            Z.restock(X)
            whole = Z.own.tolist()
