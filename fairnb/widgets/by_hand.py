"""The student donates items herself, until what is left is EFX."""

from collections.abc import Collection
from itertools import combinations

import ipywidgets as w

from fairnb.checks import Envy, is_efx, violations
from fairnb.drawing import colours
from fairnb.drawing.tiles import at_most
from fairnb.exact import Number, show
from fairnb.markup import Html, notice, text
from fairnb.model import Allocation, Instance, require
from fairnb.paper import narration
from fairnb.stories.gauges import shelf_picture
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import Panel, Parts, button, describe, row


def by_hand(start: Allocation) -> Exhibit:
    """Donate items from `start` until it is EFX, keeping as large a Nash product as you can."""
    require(start, Allocation)
    at_most(len(start.instance.agents), 6, "agents")
    at_most(len(start.instance.items), 12, "items")

    def build() -> Panel:
        best = _most_kept(start)
        items = start.instance.items
        ticks = {g: _tick(items[g], i) for i, bundle in enumerate(start.held) for g in bundle}

        def render() -> Parts:
            now = _without(start, [g for g, tick in ticks.items() if tick.value])
            title = f"Nash product {show(now.nash_product)}, of {show(start.nash_product)} at first"
            return [shelf_picture(start, now, title), _verdict(now, best)]

        def start_again() -> None:
            for tick in ticks.values():
                tick.value = False

        task = w.HTML("Tick an item to donate it, and untick it to take it back.")
        bundles = (
            row(_name(start.instance, i), *(ticks[g] for g in bundle))
            for i, bundle in enumerate(start.held)
            if bundle
        )
        controls = [row(task, button("Start again", start_again)), row(*bundles)]
        return Panel(controls, ticks.values(), render)

    return Exhibit(build, "donate items yourself, until nobody objects")


def _tick(item: object, owner: int) -> w.Checkbox:
    frame = f"1px solid {colours.agent(owner)}"
    layout = {"width": "auto", "border": frame, "padding": "0 4px"}
    tick = w.Checkbox(indent=False, layout=layout)
    describe(tick, str(item))
    return tick


def _name(instance: Instance, i: int) -> w.HTML:
    return w.HTML(f"<b>{text(narration.who(instance, i))}:</b>", layout={"margin": "0 2px 0 6px"})


def _without(start: Allocation, donated: Collection[int]) -> Allocation:
    kept = ([g for g in bundle if g not in donated] for bundle in start.held)
    return Allocation.by_position(start.instance, kept)


def _most_kept(start: Allocation) -> Number:
    """Try every set of donations, and return the largest Nash product of those that give EFX."""
    items = [g for bundle in start.held for g in bundle]
    ways = (gone for size in range(len(items) + 1) for gone in combinations(items, size))
    endings = (_without(start, gone) for gone in ways)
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
