"""Who can be served at all, when there are zeros or more agents than items.

Match as many agents as possible to items that they value. Call *crowded* every agent whom some
largest matching leaves out, and *scarce* every item that a crowded agent values. Every largest
matching gives each scarce item to a crowded agent (Dulmage and Mendelsohn), so every allocation
that serves the most agents gives them out one to a person. That is an assignment problem, and
the agents and items that remain form a problem in which everybody can be served.
"""

from collections.abc import Sequence
from fractions import Fraction

from fairnb.exact import Number
from fairnb.model import Matrix
from fairnb.nash.clock import Clock


def serve(rows: Matrix) -> tuple[dict[int, int], set[int]]:
    """Return a largest matching, as the agent of each matched item, and the crowded agents."""
    wanted = [[g for g in favourites(row) if row[g]] for row in rows]
    holder: dict[int, int] = {}
    crowded: set[int] = set()
    for newcomer in range(len(rows)):
        # Breadth first: each entry is an agent, and the handovers that would take her item away.
        queue: list[tuple[int, dict[int, int]]] = [(newcomer, {})]
        reached = {newcomer}
        for i, handovers in queue:
            free = next((g for g in wanted[i] if g not in holder), None)
            if free is not None:
                holder |= handovers | {free: i}
                break
            for g in wanted[i]:
                if holder[g] not in reached and holder[g] not in crowded:
                    reached.add(holder[g])
                    queue.append((holder[g], handovers | {g: i}))
        else:
            crowded |= reached
    return holder, crowded


def favourites(row: Sequence[int]) -> list[int]:
    """Return the items from the most valued to the least, and the first of equals first."""
    return sorted(range(len(row)), key=row.__getitem__, reverse=True)


def assign(
    rows: Sequence[Sequence[Number]], agents: list[int], items: list[int], clock: Clock
) -> dict[int, int]:
    """Give each item to a different agent, for the largest product; it must be possible above 0.

    This is the Hungarian method with products in place of sums, which keeps it exact. Throughout,
    value ≤ price · surplus for every item placed and every agent, with equality where she holds it.
    """
    price = {g: Fraction(max(rows[i][g] for i in agents)) for g in items}
    surplus = dict.fromkeys(agents, Fraction(1))
    held: dict[int, int] = {}
    for new in items:
        # Dijkstra's search for the chain of handovers that keeps the largest share of the product.
        kept: dict[int, Fraction] = {}
        source: dict[int, int | None] = {}
        done: dict[int, Fraction] = {}
        giver: int | None = None
        g, share = new, Fraction(1)
        while True:
            clock.check("Matching agents to items")
            rate = share / price[g]
            for i in agents:
                if rows[i][g] and i not in done:
                    offer = rate * rows[i][g] / surplus[i]
                    if offer > kept.get(i, 0):
                        kept[i], source[i] = offer, giver
            taker = max(kept, key=lambda i: (kept[i], i not in held, -i))
            share = kept.pop(taker)
            if taker not in held:
                break
            giver, g, done[taker] = taker, held[taker], share
        price[new] *= share
        for i, reached in done.items():
            surplus[i] *= reached / share
            price[held[i]] *= share / reached
        while (giver := source[taker]) is not None:
            held[taker], taker = held[giver], giver
        held[taker] = new
    return {g: i for i, g in held.items()}
