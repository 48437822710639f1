"""The student donates items herself, until what is left is EFX."""

from functools import partial
from itertools import combinations, product

from fairnb.checks import Envy, is_efx, violations
from fairnb.exact import Number, show
from fairnb.markup import Html, notice
from fairnb.model import Allocation, Instance
from fairnb.paper import narration
from fairnb.stories.algorithms import shelf_picture
from fairnb.widgets.allocator import given, require_small
from fairnb.widgets.board import Action, Board
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import Parts


def by_hand(start: Allocation) -> Exhibit:
    """Donate items from `start` until it is EFX, keeping as large a Nash product as you can."""
    require_small(start)

    def build() -> Board[Allocation]:
        best = _most_kept(start)

        def draw(now: Allocation) -> Parts:
            title = f"Nash product {show(now.nash_product)}, of {show(start.nash_product)} at first"
            return [shelf_picture(start, now, title), _verdict(now, best)]

        hint = "Click an item to donate it. Click it in charity to take it back."
        return Board(start, draw, partial(_donations, start), hint)

    return Exhibit(build, "donate items yourself, until nobody objects", subject=start)


def _donations(start: Allocation, now: Allocation) -> dict[Action, Allocation]:
    """Each item goes to charity or back, by a click or by a drag."""
    moves = {}
    for i, bundle in enumerate(start.held):
        for g in bundle:
            item, owner = narration.what(now.instance, g), narration.who(now.instance, i)
            held = g in now.held[i]
            words = f"Donate {item}, which {owner} has" if held else f"Give {item} back to {owner}"
            for onto in ("", "charity" if held else f"bundle {i}"):
                moves[Action(words, f"item {g}", onto)] = given(now, g, None if held else i)
    return moves


def _most_kept(start: Allocation) -> Number:
    """Try every set of donations, and return the largest Nash product of those that give EFX."""
    parts = (
        [kept for size in range(len(b) + 1) for kept in combinations(b, size)] for b in start.held
    )
    endings = (Allocation.by_position(start.instance, held) for held in product(*parts))
    return max(ending.nash_product for ending in endings if is_efx(ending))


def _verdict(now: Allocation, best: Number) -> Html:
    """Say who still objects, or else how this ending compares with the best."""
    if broken := violations(now, "EFX"):
        # Of an agent's complaints the strongest comes last, and so it is the one that is kept.
        strongest = {envy.agent: envy for envy in sorted(broken, key=lambda envy: envy.other)}
        objections = (strongest[agent] for agent in now.bundles if agent in strongest)
        return notice("Not EFX yet.", " ".join(_objection(now.instance, e) for e in objections))
    kept = f"Nobody objects, and you keep a Nash product of {show(now.nash_product)}."
    if now.nash_product < best:
        return notice("EFX.", f"{kept} Another way of donating keeps more. Can you find it?")
    return notice("EFX!", f"{kept} No way of donating keeps more.", "good")


def _objection(instance: Instance, envy: Envy) -> str:
    agent, envied = (
        narration.who(instance, instance.agent_position(name)) for name in (envy.agent, envy.envied)
    )
    item = narration.what(instance, instance.items.index(envy.item))
    return (
        f"{agent} has {show(envy.own)}, and values {envied}'s bundle at {show(envy.other)} "
        f"even without {item}."
    )
