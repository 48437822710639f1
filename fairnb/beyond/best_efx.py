"""The best EFX allocation, and the list of all allocations."""

from collections.abc import Iterator
from itertools import product
from math import inf

from fairnb.beyond.efx_search import Effort, OutOfSteps, improvements, merit
from fairnb.beyond.little_charity import little_charity
from fairnb.model import Allocation, Instance, require
from fairnb.nash.clock import Clock
from fairnb.nash.search import Search
from fairnb.paper.algorithm2 import algorithm2

MAX_LISTED = 1_000_000
ALWAYS_SEARCHED = 20_000_000  # allocations
MAX_STEPS = 10_000_000


def all_allocations(instance: Instance, partial: bool = False) -> Iterator[Allocation]:
    """Yield every complete allocation, or with `partial` also those that donate items.

    The first item's owner changes most slowly, and donating comes after the last agent.
    """
    require(instance, Instance)
    n, m = len(instance.agents), len(instance.items)
    choices = n + 1 if partial else n
    if choices**m > MAX_LISTED:
        raise ValueError(
            f"There are {choices}^{m} allocations, too many to list: the limit is {MAX_LISTED:,}. "
            "Use fewer agents or items."
        )
    every = product(range(choices), repeat=m)
    return (Allocation.by_owner(instance, dict(enumerate(owners))) for owners in every)


def best_efx(instance: Instance, complete: bool = False) -> Allocation:
    """Return the EFX allocation that serves the most agents, and then has the largest product.

    It may donate items unless `complete` is true. On a tie it donates least, and then the first
    one found is kept. With up to 2 × 10⁷ allocations it always answers. Beyond that it raises a
    ValueError if the proof takes over 10⁷ steps, which is some seconds' worth.
    """
    require(instance, Instance)
    n, m = len(instance.agents), len(instance.items)
    receivers = n if complete else n + 1
    effort = Effort(instance, inf if receivers**m <= ALWAYS_SEARCHED else MAX_STEPS, Clock())
    try:
        nash = Search(instance, effort)
        proved = nash.begin() or nash.resume(MAX_STEPS // effort.branch // 10)
        start = nash.share_out()
        optimum = start if proved else None
        fair = little_charity(algorithm2(start).result)
        best = None if complete and fair.pool else fair
        # The floors of 0 are tried only if no complete EFX allocation serves the most agents.
        for floors in ([min(filter(None, row), default=0) for row in instance.rows], [0] * n):
            found = improvements(instance, best, floors, effort, optimum=optimum, complete=complete)
            if best := max(found, key=merit, default=best):
                return best
    except OutOfSteps:
        raise ValueError(
            f"This table of {n} × {m} values is too hard to search: the limit is {MAX_STEPS:,} "
            "steps. Use fewer agents or items, or divide(instance), which keeps the best it finds."
        ) from None
    raise ValueError("No complete allocation of this instance is EFX. Try complete=False.")
