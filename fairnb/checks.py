"""Envy and its relaxations, decided exactly. Nothing here is shared with the algorithms."""

from collections.abc import Iterator
from dataclasses import dataclass

from fairnb.exact import Number, flag, look_alike, show, tidy
from fairnb.markup import Html, table, unknown
from fairnb.model import Allocation, require
from fairnb.valuations import Name

NOTIONS = ("EF", "EF1", "EFX")


@dataclass(frozen=True)
class Envy:
    """A witness: `agent` values her bundle at `own`, and that of `envied` at `other`.

    For EF1 and EFX, `other` is counted without `item`. For EF, `item` is None.
    """

    agent: Name
    envied: Name
    item: Name | None
    own: Number
    other: Number

    @property
    def amount(self) -> Number:
        """By how much she envies."""
        return tidy(self.other - self.own)

    def __repr__(self) -> str:
        without = "" if self.item is None else f" even without {self.item}"
        envy = f"{self.agent} envies {self.envied}{without}"
        own, amount = show(self.own), show(self.amount)
        if look_alike(self.other, self.own):
            return f"{envy}: {amount} more than their own {own}"
        return f"{envy}: {show(self.other)} against {own}, a gap of {amount}"


def _witnesses(allocation: Allocation, notion: str, strict: bool = True) -> Iterator[Envy]:
    require(allocation, Allocation)
    instance = allocation.instance
    for i, (agent, own) in enumerate(allocation.utilities.items()):
        for envied, bundle in zip(instance.agents, allocation.held, strict=True):
            other, item = instance.worth(i, bundle), None
            if other > own and notion != "EF":
                # EF1 is decided by the item that she values most, and EFX by the least.
                row, pick = instance.rows[i], max if notion == "EF1" else min
                g = pick((g for g in bundle if strict or row[g]), key=row.__getitem__)
                other, item = tidy(other - row[g]), instance.items[g]
            if other > own:
                yield Envy(agent, envied, item, own, other)


def violations(
    allocation: Allocation, notion: str = "EFX", *, strict: bool = True
) -> tuple[Envy, ...]:
    """Return a witness for each pair of agents that breaks "EF", "EF1" or "EFX".

    `strict` chooses the definition of EFX, as in `is_efx`.
    """
    if str(notion).upper() not in NOTIONS:
        raise unknown("notion", notion, NOTIONS)
    return tuple(_witnesses(allocation, notion.upper(), flag("strict", strict)))


def is_ef(allocation: Allocation) -> bool:
    """Nobody values another bundle above her own."""
    return not any(_witnesses(allocation, "EF"))


def is_ef1(allocation: Allocation) -> bool:
    """Any envy ends when some item, the envious agent's favourite, leaves the envied bundle."""
    return not any(_witnesses(allocation, "EF1"))


def is_efx(allocation: Allocation, *, strict: bool = True) -> bool:
    """Any envy ends when any item leaves the envied bundle, even one she values at 0.

    With `strict=False` it is the older definition, in which an item worth 0 to her is not tried.
    """
    return not any(_witnesses(allocation, "EFX", flag("strict", strict)))


def verdicts(allocation: Allocation) -> Html:
    """Show whether an allocation is EF, EFX and EF1, with the worst witness of each failure."""
    rows = []
    for notion in ("EF", "EFX", "EF1"):
        found = violations(allocation, notion)
        more = f" (the worst of {len(found)} such pairs)" if len(found) > 1 else ""
        reason = f"{max(found, key=lambda envy: envy.amount)}{more}" if found else ""
        rows.append((notion, not found, reason))
    return table(["test", "passes?", "witness"], rows)
