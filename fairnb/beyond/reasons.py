"""Why nobody has a complaint about an EFX allocation, and why an item may go to waste."""

from fractions import Fraction

from fairnb.checks import violations
from fairnb.exact import Number, look_alike, show
from fairnb.model import Allocation


def reason(allocation: Allocation, i: int, strict: bool) -> str:
    """Tell agent i of the bundle that she envies most, and the closest call if that is another."""
    instance, held = allocation.instance, allocation.held
    row, worth = instance.rows[i], [instance.worth(i, bundle) for bundle in held]
    own = worth[i]
    least = {  # in each bundle that she envies, the item that EFX tries
        j: min((g for g in bundle if strict or row[g]), key=row.__getitem__)
        for j, bundle in enumerate(held)
        if worth[j] > own
    }
    rest = {j: worth[j] - row[g] for j, g in least.items()}

    def envy(j: int) -> str:
        item = instance.items[least[j]]
        envied = f"{instance.agents[j]}'s, which is worth {_amount(worth[j], own)} to you."
        if len(held[j]) == 1:
            return f"{envied} But that is a single item ({item}), and only one person can have it."
        which = "the item in it that you want least"
        if not strict and any(row[g] == 0 for g in held[j]):
            which += " but value above 0"
        return (
            f"{envied} But take away even {which} ({item}), and it is worth "
            f"{_amount(rest[j], own)}: no longer worth a swap."
        )

    has = f"your share is worth {show(own)} to you" if held[i] else "you get nothing"
    if not rest:
        best = max(worth[:i] + worth[i + 1 :], default=0)
        return (
            f"{instance.agents[i]}, {has}, and you would not swap with anyone: "
            f"no other share is worth more than {_amount(best, own)} to you."
        )
    dearest, closest = max(rest, key=worth.__getitem__), max(rest, key=rest.__getitem__)
    said = f"{instance.agents[i]}, {has}. You would rather have {envy(dearest)}"
    if rest[closest] > rest[dearest]:
        said += f" You would also rather have {envy(closest)}"
    return said


def _amount(other: Number, own: Number) -> str:
    """Write a value, or its difference from one's own if the two would be printed alike."""
    if look_alike(other, own):
        difference = max(other, own) - min(other, own)
        return f"{show(difference)} {'more' if other > own else 'less'} than {show(own)}"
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
