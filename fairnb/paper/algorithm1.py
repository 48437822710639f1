"""Algorithm 1 of Caragiannis, Gravin and Huang: donate items until the allocation is EFX."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from operator import index
from typing import Any

from fairnb.model import Allocation
from fairnb.paper.matching import BestMatchings, unmatched_agents
from fairnb.paper.rounds import Round
from fairnb.paper.runs import Run
from fairnb.paper.shelf import Shelf
from fairnb.paper.state import State

# Given the kind of a free choice and its options, as positions from 0, it returns one of them.
Chooser = Callable[[str, Sequence[Any]], Any]


def first(kind: str, options: Sequence[Any]) -> Any:
    """Settle a free choice by taking the first option: the lowest agent, bundle or item."""
    return options[0]


def algorithm1(allocation: Allocation, *, choose: Chooser = first) -> Run:
    """Trim the bundles until they can be handed out without breaking EFX.

    From a Nash optimum, every agent keeps at least half of her value. From
    any other start the result is EFX too, with no such promise.
    """
    choose = choose if choose is first else _checked(choose)
    Z = Shelf(allocation)
    rounds: list[Round] = []
    while True:
        G = Z.feasibility_graph()  # the graph
        M = choose("matching", BestMatchings(G, Z.touched))  # the matching
        if not unmatched_agents(M):
            rounds.append(Round(State(allocation, Z.bundles, Z.touched, M)))
            return Run(allocation, tuple(rounds))
        i = choose("agent", unmatched_agents(M))
        j = choose("bundle", Z.robust_demand(i))  # the demand
        g = choose("item", Z.least_valued(i, j))
        rounds.append(Round(State(allocation, Z.bundles, Z.touched, M, i, j, g)))
        Z.donate(j, g)  # the donation


def _checked(choose: Chooser) -> Chooser:
    """Refuse an answer that was not offered, since no theorem would then hold of the run."""

    def checked(kind: str, options: Sequence[Any]) -> Any:
        answer = choose(kind, options if kind == "matching" else list(options))
        with suppress(TypeError):
            if kind == "matching":
                plain: Any = tuple(None if j is None else index(j) for j in answer)
            else:
                plain = index(answer)
            if plain in options:
                return plain
        raise ValueError(
            f"`choose` returned {answer!r:.80} for the {kind}, which was not on offer. "
            "Return one of the options."
        )

    return checked
