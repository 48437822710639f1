"""Quick starts for Algorithm 2: round robin, and a market that comes within 1.45 of the optimum."""

from fairnb.model import Allocation, Instance, require
from fairnb.nash.assignment import favourites
from fairnb.nash.clock import Clock
from fairnb.nash.fisher_market import Market
from fairnb.nash.search import Search


def round_robin(instance: Instance) -> Allocation:
    """Let the agents take turns, in order, at their favourite remaining item (the first of equals).

    The result is complete and EF1, but its Nash welfare can be far from the optimum.
    """
    require(instance, Instance)
    wishes = [iter(favourites(row)) for row in instance.whole_rows]
    owners: dict[int, int] = {}
    for turn in range(len(instance.items)):
        i = turn % len(wishes)
        owners[next(g for g in wishes[i] if g not in owners)] = i
    return Allocation.by_owner(instance, owners)


def approximate_nash_welfare(instance: Instance) -> Allocation:
    """Return a complete allocation whose Nash welfare is at least the optimum divided by 1.45.

    This is a variant of the market of Barman, Krishnamurthy and Vaish, in whole numbers and
    polynomial time. Their proof is for their algorithm: ours is in `fairnb.nash.fisher_market`.
    The result is Pareto optimal for rounded values, and need not be for the true ones.
    When the optimum is 0, it serves as many agents as can be served, and the ratio holds for them.
    """
    require(instance, Instance)
    return approximate(instance, Clock())


def approximate(instance: Instance, clock: Clock) -> Allocation:
    """Do `approximate_nash_welfare`, checking `clock` at every step so that it can be abandoned."""
    search = Search(instance, clock)
    search.assign_scarce()
    return search.share_out(Market(search.values).settle(clock) if search.agents else ())
