"""From values to an explained EFX division: start, donate, win back, search, explain.

Each stage leaves something that the next can use, however early the `Clock` cuts it short.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import gcd, inf, nextafter
from typing import TypeVar

from fairnb.beyond.division import Division, RunInShares
from fairnb.beyond.efx_search import Effort, Notion, OutOfSteps, improvements, merit, tie
from fairnb.beyond.little_charity import charity_steps
from fairnb.checks import is_efx
from fairnb.exact import flag, geometric_mean, show
from fairnb.model import Allocation, Instance, nash_rank, require
from fairnb.nash.approximation import approximate, round_robin
from fairnb.nash.assignment import serve
from fairnb.nash.clock import Clock, Progress
from fairnb.nash.optimum import Solution, max_nash_welfare, welfare_gap
from fairnb.paper.algorithm1 import algorithm1, first
from fairnb.paper.algorithm2 import algorithm2, rounds_from, usual_delta
from fairnb.paper.runs import Run

SEARCH = 4  # seconds in which to look for the optimum
HOPELESS = 10**6  # agents² × items, beyond which no proof of an optimum is in reach
STEPS = 4_000_000  # for the search among EFX divisions, in each minute allowed, up to an hour
WIDE = 1000  # agents × items, beyond which that search seldom ends and gets an eighth of the steps
TIE_STEPS = 100_000  # for a look for an envy-free division that ties with the best

T = TypeVar("T")


def divide(
    instance: Instance, *, strict: bool = True, time_limit: float = 60, progress: Progress = None
) -> Division:
    """Return an EFX division of high Nash welfare, with its guarantee and each agent's reason.

    If the optimum can be proved in four seconds (or a fifteenth of `time_limit`, if that is longer,
    but never over half), Algorithm 1 starts from it. Otherwise, and on very large instances at
    once, Algorithm 2 starts from the best allocation found, which is within 1.45 of the optimum.
    Of optima that tie, a short search prefers one that is EFX already, and then an envy-free one.
    `little_charity` wins back what it can of the donated items.

    A search of a few seconds' worth of steps (more if `time_limit` is over a minute) then looks
    for the EFX division of the largest Nash product, and on a tie the fewest donations. After
    Algorithm 1, it must give everyone half of what the optimum does. `.proved` says if it ended.
    If a short look then finds an envy-free division that ties with the best, that one is taken.

    With `strict=False` the searches use the older definition of EFX (see `is_efx`), which more
    divisions meet. That often avoids `.waste`, an item that goes to someone who values it at 0.

    Values are compared as shares of each agent's own total, so nobody's units matter.

    `progress` is called now and then with a short text. When `time_limit` seconds have passed, or
    on a KeyboardInterrupt, which `progress` may raise, about a second more is spent on reaching
    EFX, and the division says that it was stopped.
    """
    require(instance, Instance)
    work = _Work(instance, flag("strict", strict), Clock(time_limit, progress))
    work.start()
    work.donate()
    work.win_back()
    work.search()
    return work.explain()


class _Work:
    """A division in the making. Choices between agents are made on `shares`, which has no units."""

    best: Allocation  # of the shares: the latest that any stage reached
    route: str  # the stages so far, in words
    run: Run
    optimum: Solution | None = None  # the start, if it is a proved Nash optimum
    factor = inf  # what the theorems promise
    searchable = False  # whether the instance is small enough to search, and there was time
    proved = False  # whether the search ran to its end

    def __init__(self, instance: Instance, strict: bool, clock: Clock) -> None:
        self.instance, self.strict, self.clock = instance, strict, clock
        self.notion: Notion = "EFX" if strict else "older EFX"
        shares = clock.attempt("Reading the values", lambda: _shares(instance), vital=True)
        self.shares = shares or _shares(instance)
        self.n, self.m = len(instance.agents), len(instance.items)

    def start(self) -> None:
        """Find the best allocation that the time allows. It serves as many agents as possible."""
        shares, clock, found = self.shares, self.clock, None
        market = clock.attempt("Running the market", lambda: approximate(shares, clock))
        # When not everyone can be served, the optimum may be an easy assignment at any size.
        if self.n**2 * self.m <= HOPELESS or not (market and market.nash_product):
            found = clock.attempt("Looking for the optimum", self._seek_optimum)
        self.searchable = found is not None
        if found and found.status == "exact":
            self.route, self.best, self.optimum = "The maximum Nash welfare", found, found
            self._follow("Comparing the optima", self._fairer_optima)
            self.optimum = replace(found, held=self.best.held)
            self.factor = 2 ** (1 - 1 / self.n)  # Theorem 2
            return
        starts = {"The 1.45-approximation": market, "The search's best allocation": found}
        if market:
            self.factor = 2 * 1.45  # Theorem 3
        else:
            starts |= {"Round robin": round_robin(shares), "One item each": _singles(shares)}
        self.route, self.best = max(
            ((name, start) for name, start in starts.items() if start),
            key=lambda named: nash_rank(named[1]),
        )

    def _seek_optimum(self) -> Solution:
        half_of_the_rest = max(0, self.clock.left / 2)
        seconds = min(max(SEARCH, self.clock.seconds / 15), half_of_the_rest)
        found = max_nash_welfare(self.shares, time_limit=seconds, progress=self.clock.progress)
        if found.interrupted:
            self.clock.stop("interrupt")
        return found

    def _fairer_optima(self) -> Iterator[Allocation]:
        """Of the optima that tie, prefer one that is EFX already, and then one without any envy."""
        yield tie(self.best, self.notion, [0] * self.n, self._effort(self._steps() / 4))
        if is_efx(self.best, strict=self.strict):
            yield tie(self.best, "EF", [0] * self.n, self._effort(TIE_STEPS))

    def donate(self) -> None:
        """Donate items until the start is EFX. If even that is cut short, give one item each."""
        run = self.clock.attempt("Donating items", self._run, vital=True)
        if not run:
            self.route = "One item each"
        if not (run and run.result.nash_product):
            self.factor = inf
        self.run = run or algorithm2(_singles(self.instance))
        self.best = Allocation.by_position(self.shares, self.run.result.held)
        self.route += ", then Algorithm 1" if self.run.delta is None else ", then Algorithm 2"

    def _run(self) -> Run:
        """Run Algorithm 1 from a proved optimum, and Algorithm 2 from any other start.

        No round depends on units, so the run is told in the user's own numbers.
        """

        def watched(step: T) -> T:
            self.clock.check("Donating items")
            return step

        whole = Allocation.by_position(self.instance, self.best.held)
        if not self.optimum:
            delta = usual_delta(whole)
            return Run(whole, tuple(map(watched, rounds_from(whole, delta))), delta)
        if whole.nash_product:  # Then it is an optimum in any units, and the run may say so.
            whole = replace(self.optimum, instance=self.instance)
        run = algorithm1(whole, choose=lambda *choice: watched(first(*choice)))
        return run if whole.nash_product else RunInShares(whole, run.rounds)

    def win_back(self) -> None:
        """Give donated items back by a little charity."""

        def steps() -> Iterator[Allocation]:
            return (step.allocation for step in charity_steps(self.best))

        self.route += ", then a little charity"
        if not self._follow("Winning donated items back", steps, vital=True):
            self.route += ", which did not finish"

    def search(self) -> None:
        """Look for a better EFX division, if there is time to begin."""
        if self.clock.stopped or not self.searchable:
            return
        before = self.best
        self._follow("Searching the EFX divisions", self._improvements)
        if self.best == before and merit(before) == merit(self.optimum):
            return
        ending = "" if self.proved else " and did not finish"
        self.route += f", then a search, which {_gain(self.best, before)}{ending}"

    def _improvements(self) -> Iterator[Allocation]:
        optimum, effort, floors = self.optimum, self._effort(self._steps()), [Fraction(0)] * self.n
        if optimum:
            floors = [Fraction(utility, 2) for utility in optimum.utilities.values()]
        yield from improvements(
            self.shares, self.best, floors, effort, optimum=optimum, notion=self.notion
        )
        self.proved = True
        if self.best != optimum:  # Its ties were compared at the start.
            yield tie(self.best, "EF", floors, self._effort(TIE_STEPS))

    def explain(self) -> Division:
        """Measure the result, and say how it came about."""
        gap = self.clock.attempt("Measuring the distance from the optimum", self._gap, vital=True)
        return Division(
            self.instance,
            self.best.held,
            run=self.run,
            route=f"{self.route}.",
            factor=self.factor,
            gap=gap or inf,
            stopped=self.clock.stopped,
            proved=self.proved or (gap == 1 and not self.best.pool),
            strict=self.strict,
        )

    def _gap(self) -> float:
        """Return a proved bound on the optimal Nash welfare divided by that of the result."""
        if self.optimum:
            if nash_rank(self.optimum) == nash_rank(self.best):
                return 1.0
            return nextafter(float(_welfare_ratio(self.optimum, self.best)), inf)
        # With agents left unserved, the bound needs an assignment that cannot be cut short.
        return inf if self.clock.stopped and not self.best.nash_product else welfare_gap(self.best)

    def _follow(
        self, activity: str, steps: Callable[[], Iterator[Allocation]], vital: bool = False
    ) -> bool | None:
        """Attempt a stage, keep each allocation that it reaches, and say if it had time to end."""

        def work() -> bool:
            with suppress(OutOfSteps):
                for reached in steps():
                    self.best = reached
                    self.clock.check(activity)
            return True

        return self.clock.attempt(activity, work, vital=vital)

    def _steps(self) -> float:
        """Return the steps that a search may take: fewer where it seldom ends."""
        minutes = min(max(1, self.clock.seconds / 60), 60)
        return minutes * (STEPS if self.optimum and self.n * self.m <= WIDE else STEPS // 8)

    def _effort(self, steps: float) -> Effort:
        return Effort(self.shares, steps, self.clock)


def _shares(instance: Instance) -> Instance:
    """Return the values without their units, on which every choice between agents is made.

    A crowded agent's are shares of her total. Anyone else is always served, so that her total
    would cancel from each comparison, and her lowest whole numbers are quicker.
    """
    _, crowded = serve(instance.whole_rows)
    rows = []
    for i, row in enumerate(instance.whole_rows):
        unit = (sum(row) if i in crowded else gcd(*row)) or 1
        rows.append([Fraction(value, unit) if value % unit else value // unit for value in row])
    return Instance(rows)


def _singles(instance: Instance) -> Allocation:
    """Give as many agents as possible one item that they value. That is always EFX."""
    return Allocation.by_owner(instance, serve(instance.whole_rows)[0])


def _gain(after: Allocation, before: Allocation) -> str:
    if after == before:
        return "found nothing better"
    if nash_rank(after) > nash_rank(before):
        percent = 100 * (_welfare_ratio(after, before) - 1)
        if percent < Decimal("1e-30"):  # The ratio has only 40 digits.
            return "raised Nash welfare very slightly"
        return f"raised Nash welfare by {show(percent)}%"
    if merit(after) > merit(before):
        return "donated less at equal Nash welfare"
    return "ended all envy at equal Nash welfare"


def _welfare_ratio(better: Allocation, worse: Allocation) -> Decimal:
    served, product = nash_rank(better)
    return geometric_mean([Fraction(product, nash_rank(worse)[1])] + [1] * (served - 1))
