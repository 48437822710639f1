"""A finished division, and the plain words that go with it."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import isinf

from fairnb.beyond.reasons import reason, why_not_better_placed
from fairnb.exact import show
from fairnb.markup import Html, block, folded, notice, paragraph, series, table
from fairnb.model import Allocation, ByName, nash_rank
from fairnb.nash.clock import Stop
from fairnb.paper.runs import Run
from fairnb.valuations import Name

MAX_WASTE = 5  # sentences that a division shows

_STRICT = "The division is EFX: any envy ends when any one item leaves the envied bundle."
_OLDER = (
    "The division is EFX under the older definition: any envy ends when any one item that the "
    "envious person values above 0 leaves the envied bundle."
)
_TRY_OLDER = (
    "If you all find such objections petty, the older definition of fairness (strict=False) "
    "ignores an item that is worth 0 to the objector, and may avoid the waste."
)


class RunInShares(Run):
    """A run of Algorithm 1 in which not everyone can be served, so that units could matter."""

    guarantee = (
        "Counted in shares of each agent's own total, the start maximizes Nash welfare among "
        "those served. The result is EFX, and every agent keeps at least half of her value."
    )


@dataclass(frozen=True, repr=False, eq=False)
class Division(Allocation):
    """The EFX allocation that `divide` found. It equals the plain one like it, `result`.

    `run` holds the donation rounds, from before any item was won back, and `route` says which
    algorithms led here. `factor` is what the theorems promise and `gap` what was proved of this
    very result. Each bounds the optimal Nash welfare divided by this one's, or is infinite; when
    the optimum is 0, `gap` counts only the agents served, in shares of their own totals.

    `proved` says that no EFX allocation is better, or as good with fewer donations. After
    Algorithm 1 that is among those that give everyone half of what `run.start` does. `stopped`
    says what cut the work short, and `strict` which definition of EFX was used (see `is_efx`).
    """

    run: Run
    route: str
    factor: float
    gap: float
    stopped: Stop | None
    proved: bool
    strict: bool = True

    @cached_property
    def result(self) -> Allocation:
        """The same bundles, as a plain Allocation."""
        return Allocation.by_position(self.instance, self.held)

    @cached_property
    def reasons(self) -> Mapping[Name, str]:
        """For each agent, and addressed to them, why they have no complaint beyond one item.

        It covers the bundle they envy most, and the closest call if that is another: the envied
        bundle that is worth most to them without its least item.
        """
        return ByName(
            (agent, reason(self, i, self.strict)) for i, agent in enumerate(self.instance.agents)
        )

    @cached_property
    def waste(self) -> tuple[str, ...]:
        """A sentence for each item that is worth 0 to its holder and more to someone else.

        It gives the objection that keeps the item from the agent who is keenest on it.
        """
        rows, items = self.instance.rows, self.instance.items
        return tuple(
            f"{agent} gets {items[g]}, which is worth 0 to them and "
            + why_not_better_placed(self, g, self.strict)
            for agent, own, bundle in zip(self.instance.agents, rows, self.held, strict=True)
            for g in bundle
            if not own[g] and any(row[g] for row in rows)
        )

    @cached_property
    def guarantee(self) -> str:
        """Exactly what is promised of this division, in plain sentences."""
        served, n = nash_rank(self)[0], len(self.held)
        said = [_STRICT if self.strict else _OLDER]
        if self.stopped:
            cause = "an interrupt" if self.stopped == "interrupt" else "the time limit"
            said.append(f"The work was stopped early by {cause}; this is the best found by then.")
        if served < n:
            said.append(
                f"No allocation gives everyone something they value, so the optimal Nash welfare "
                f"is 0. This one does so for {served} of {n}, which is the most possible. "
                "Values were compared as shares of each person's own total."
            )
        if served:
            said += [self._promised(), self._measured(), self._rivals()]
        return " ".join(filter(None, said))

    def _promised(self) -> str:
        """Say what the theorems promised in advance."""
        if self.run.delta is None:
            half = "Everyone has at least half of what a proved Nash optimum gave them"
            if not self.nash_product:
                return f"{half}."
            return (
                f"{half} and, by Theorem 2, Nash welfare is within a factor "
                f"2^(1−1/n) ≈ {show(self.factor)} of the optimum."
            )
        if isinf(self.factor):
            return "No Nash optimum was proved, and no factor is promised in advance."
        return (
            "No Nash optimum was proved, but the work began within a factor 1.45 of one, "
            "so by Theorem 3 Nash welfare is within a factor 2 × 1.45 = 2.9 of it."
        )

    def _measured(self) -> str:
        """Say how near the optimum this very result is."""
        if isinf(self.gap):
            return "Its distance from the optimum was not measured."
        welfare = "Nash welfare"
        if not self.nash_product:
            welfare += " in shares, among those served,"
        if self.gap == 1:
            return f"For these values, {welfare} is proved to be the highest possible."
        percent = show(Fraction(1000 // Fraction(self.gap), 10))
        return f"For these values, {welfare} is proved to be at least {percent}% of the optimum."

    def _rivals(self) -> str:
        """Say whether another EFX division could be better, unless that is plain already."""
        if not self.proved:
            return "" if self.gap == 1 else "A better EFX division was not ruled out."
        if self.gap == 1 and not self.pool:
            return ""
        if self.run.delta is None:
            return "A search proved it the best of all EFX divisions that give everyone that half."
        return "A search proved it the best of all EFX divisions."

    def _warnings(self) -> dict[str, str]:
        """Return, by their titles, the things that these people should know before they agree."""
        wasted = list(self.waste[:MAX_WASTE])
        if len(self.waste) > MAX_WASTE:
            wasted.append(f"There are {len(self.waste)} such items in all: see .waste.")
        if wasted and self.strict:
            wasted.append(_TRY_OLDER)
        left_over = (
            f"Nobody gets {self.instance.items[g]}, which is worth "
            + why_not_better_placed(self, g, self.strict)
            for g in self.pool[:MAX_WASTE]
            if any(row[g] for row in self.instance.rows)
        )
        unserved = series(agent for agent, value in self.utilities.items() if not value)
        said = {
            "Waste.": "\n".join(wasted),
            "Left over.": "\n".join(left_over),
            "Not enough for everyone.": unserved
            and f"There is nothing of value for {unserved}. No division of these items "
            "gives more people something that they want.",
            "Stopped early.": self.stopped and "This division is fair, but a better one may exist.",
        }
        return {title: words for title, words in said.items() if words}

    def __repr__(self) -> str:
        bundles = super().__repr__().removeprefix("<Allocation").removesuffix(">")
        return f"<Division{bundles}. {' '.join([*self._warnings().values(), self.guarantee])}>"

    def _repr_html_(self) -> str:
        shares = [
            (str(agent), self.bundles[agent], worth) for agent, worth in self.utilities.items()
        ]
        left_over = [("(left over)", self.donated, None)] if self.donated else []
        theorems = paragraph(self.guarantee) + paragraph(f"Method: {self.route}")
        return block(
            table(["person", "gets", "worth to them"], [*shares, *left_over]),
            *(notice(*warning, "bad") for warning in self._warnings().items()),
            table(["Why it is fair"], zip(self.reasons.values())),
            folded("What is proved, and how it was found", Html(theorems)),
        )
