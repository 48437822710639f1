"""Why nobody has a complaint about an EFX allocation, and why an item may go to waste."""

from fractions import Fraction

from fairnb.checks import violations
from fairnb.exact import Number, look_alike, show
from fairnb.model import Allocation


def reason(allocation: Allocation, i: int, strict: bool) -> str:
    """Tell agent i of the bundle that she envies most, and the closest call if that is another."""
    instance, held = allocation.instance, allocation.held
    name, worth = instance.agents[i], [instance.worth(i, bundle) for bundle in held]
    own = worth[i]
    has = f"your share is worth {show(own)} to you" if held[i] else "you get nothing"
    envied = [j for j in range(len(held)) if worth[j] > own]
    if not envied:
        return f"{name}, {has}, and you would not swap with anyone."
    rest = {j: _without_least(allocation, i, j, strict)[1] for j in envied}
    dearest, closest = max(envied, key=worth.__getitem__), max(envied, key=rest.__getitem__)
    said = f"{name}, {has}. You would rather have {_envy(allocation, i, dearest, strict)}"
    if rest[closest] > rest[dearest]:
        said += f" You would also rather have {_envy(allocation, i, closest, strict)}"
    return said


def _without_least(allocation: Allocation, i: int, j: int, strict: bool) -> tuple[int, Number]:
    """Return the item of j's that is tried for agent i, and what the rest is worth to her."""
    row, bundle = allocation.instance.rows[i], allocation.held[j]
    least = min((g for g in bundle if strict or row[g]), key=row.__getitem__)
    return least, allocation.instance.worth(i, bundle) - row[least]


def _envy(allocation: Allocation, i: int, j: int, strict: bool) -> str:
    """Name the agent j whom i envies, and say how that envy ends."""
    instance, bundle = allocation.instance, allocation.held[j]
    own, whole = instance.worth(i, allocation.held[i]), instance.worth(i, bundle)
    least, rest = _without_least(allocation, i, j, strict)
    item = instance.items[least]
    envied = f"{instance.agents[j]}'s, which is worth {_amount(whole, own)} to you."
    if len(bundle) == 1:
        return f"{envied} But that is a single item ({item}), and only one person can have it."
    which = "the item in it that you want least"
    if not strict and any(instance.rows[i][g] == 0 for g in bundle):
        which += " but value above 0"
    return (
        f"{envied} But take away even {which} ({item}), and it is worth {_amount(rest, own)}: "
        "no longer worth a swap."
    )


def _amount(other: Number, own: Number) -> str:
    """Write a value, or its difference from one's own if the two would be printed alike."""
    if look_alike(other, own):
        return f"{show(abs(other - own))} {'more' if other > own else 'less'} than {show(own)}"
    return show(other)


def why_not_better_placed(allocation: Allocation, g: int, strict: bool) -> str:
    """Say who wants item g most, as a share of her total, and who could object if she had it."""
    instance = allocation.instance
    shares = [Fraction(row[g], sum(row) or 1) for row in instance.rows]
    j = shares.index(max(shares))
    name = instance.agents[j]
    held = [set(bundle) - {g} for bundle in allocation.held]
    held[j].add(g)
    moved = Allocation.by_position(instance, held)
    said = f"{show(instance.rows[j][g])} to {name}. If {name} had it,"
    # An objection that stands under both definitions comes first.
    for envy in violations(moved, strict=False) or violations(moved, strict=strict):
        return (
            f"{said} {envy.agent} could object: even without {envy.item}, they would value "
            f"{envy.envied}'s share at {_amount(envy.other, envy.own)}, and their own at "
            f"{show(envy.own)}."
        )
    return f"{said} nobody could object: the search for a better division did not get that far."
