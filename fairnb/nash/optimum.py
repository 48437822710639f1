"""The maximum Nash welfare: first the most agents with a positive value, then their product."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, Context, Decimal
from math import inf, isinf
from typing import Literal

from fairnb.markup import block, paragraph
from fairnb.model import Allocation, Instance, nash_rank, require
from fairnb.nash.clock import Clock, OutOfTime, Progress
from fairnb.nash.highs import highs
from fairnb.nash.search import Search

Status = Literal["exact", "tolerance", "stopped"]


@dataclass(frozen=True, repr=False, eq=False)
class Solution(Allocation):
    """A complete allocation found by `max_nash_welfare`. It equals the plain one like it.

    `status` is "exact" (proved optimal), "tolerance" (optimal as far as the floating-point solver
    HiGHS can tell) or "stopped" (the best so far when time ran out or, if `interrupted`, when the
    user stopped it). `gap` is a proved upper bound on the optimal Nash welfare divided by this
    one's, and owes nothing to HiGHS.
    """

    status: Status
    gap: float
    interrupted: bool

    @property
    def certificate(self) -> str:
        """One sentence that says which kind of answer this is."""
        if self.status == "exact":
            return "Proved optimal in exact arithmetic."
        distance = (
            "its distance from the optimum is unknown"
            if isinf(self.gap)
            else f"the optimal Nash welfare is proved to be at most {_excess(self.gap)} higher"
        )
        if self.status == "tolerance":
            return f"Optimal to the tolerance of the floating-point solver HiGHS; {distance}."
        reason = "was interrupted" if self.interrupted else "stopped"
        return f"Not proved optimal: this is the best found before the search {reason}; {distance}."

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}. {self.certificate}>"

    def _repr_html_(self) -> str:
        return block(super()._repr_html_(), paragraph(self.certificate))


def _excess(gap: float) -> str:
    """Write a ratio as the percentage above 1, rounded up to two digits."""
    up = Context(prec=2, rounding=ROUND_CEILING)
    percent = up.subtract(Decimal(gap), 1).scaleb(2)
    return f"{percent:f}%" if percent < 10**6 else f"{percent:.1e}%"


def max_nash_welfare(
    instance: Instance, *, time_limit: float = 60, progress: Progress = None
) -> Solution:
    """Return a complete allocation of maximum Nash welfare, and say how sure that is.

    Branch and bound runs for a fixed number of nodes, and its answer is "exact". A harder
    instance goes on to HiGHS, whose answer is optimal to a "tolerance". After `time_limit`
    seconds (`math.inf` for no limit) or a KeyboardInterrupt, the best allocation so far comes back
    as "stopped". `progress` is called with a short message about twice a second.

    Before SciPy 1.17.1, HiGHS can report a wrong bound, so only its allocations are used. No answer
    is then "tolerance": a harder instance runs on until it is "exact" or `time_limit` is up.

    When not everybody can be served, it serves as many as possible and maximizes their product. The
    result then depends on the units: an agent can gain a place by counting in cents, not euros.

    Of several optima, the first one found is kept. The search starts from a local optimum, gives
    out the dearest item first, and tries the most promising agent, then the poorest, then the
    earliest. Nothing is random, and the clock only ever stops it, so an exact answer repeats.
    """
    require(instance, Instance)
    search = Search(instance, Clock(time_limit, progress))
    status: Status = "stopped"
    interrupted = False
    try:
        # A few seconds' worth. With many agents a node costs more, and HiGHS does better.
        if search.begin() or search.resume(20_000_000 // max(len(search.agents) ** 2, 80)):
            status = "exact"
        elif highs(search.tree):
            status = "tolerance"
        elif search.resume(inf):
            status = "exact"
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        interrupted = True
    found = search.share_out()
    gap = 1.0 if status == "exact" else search.gap(found)
    return Solution(instance, found.held, "exact" if gap == 1 else status, gap, interrupted)


def is_nash_optimal(allocation: Allocation) -> bool | None:
    """Return whether an allocation has maximum Nash welfare, or None if a short search cannot tell.

    The search is measured in steps, not seconds, so the answer is the same on every machine.
    """
    if isinstance(allocation, Solution) and allocation.status == "exact":
        return True
    n, m = len(allocation.instance.agents), len(allocation.instance.items)
    if n * m > 2500 or m > 500:
        return None
    search = Search(allocation.instance, Clock())
    proved = search.begin() or (n * m <= 400 and m <= 60 and search.resume(50_000 // (n + 5)))
    found = search.share_out()
    if nash_rank(found) > nash_rank(allocation):
        return False
    return True if proved else None


def welfare_gap(allocation: Allocation) -> float:
    """Return a proved upper bound on the optimal Nash welfare divided by this allocation's.

    Where not everybody can be served, both means are taken over the agents who are. The bound is
    infinite for an allocation that serves fewer agents than it could.
    """
    search = Search(allocation.instance, Clock())
    search.price(300)
    return search.gap(allocation)
