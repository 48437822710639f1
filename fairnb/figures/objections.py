"""Why a donated item has no home: whoever gets it, somebody's scales tip."""

from collections.abc import Sequence

from fairnb.checks import Envy, violations
from fairnb.drawing.colours import ALERT, GREY, PAPER, colour_of, tint
from fairnb.drawing.marks import Point
from fairnb.drawing.sheet import WIDTH, Picture, Sheet
from fairnb.drawing.tiles import at_most, share
from fairnb.exact import show
from fairnb.markup import unknown
from fairnb.model import Allocation, Instance, require
from fairnb.valuations import Name

PIVOT, TILT, ARM = 1.95, 0.09, 0.62  # inches: the beam's height, how far it tips, half its length
STACK = 3  # most items drawn on a pan


def objections(allocation: Allocation, item: Name) -> Picture:
    """Offer a donated item to each agent in turn, and draw the first objection that EFX raises."""
    require(allocation, Allocation)
    if item not in allocation.donated:
        raise unknown("donated item", item, allocation.donated)
    instance, g = allocation.instance, allocation.instance.items.index(item)
    at_most(len(instance.agents), 3, "agents")
    at_most(max(map(len, allocation.held)), STACK, "items in a bundle")
    sheet, span, told = Sheet(3.05), WIDTH / len(instance.agents), []
    for i, (agent, bundle) in enumerate(allocation.bundles.items()):
        x = span * (i + 0.5)
        title = f"Give {sheet.label(instance.items, g, 9)} to {sheet.label(instance.agents, i, 9)}"
        sheet.text(x, 0.2, title, 10.5, weight="bold")
        enlarged = Allocation(instance, {**allocation.bundles, agent: [*bundle, item]})
        if faults := violations(enlarged):
            _scales(sheet, enlarged, faults[0], g, x)
        else:
            sheet.text(x, 0.44, "and nobody objects", color=GREY)
        told.append(f"If {agent} gets {item}, {faults[0] if faults else 'nobody objects'}.")
    return sheet.picture(f"A pair of scales for each home of {item}. {' '.join(told)}")


def _scales(sheet: Sheet, enlarged: Allocation, envy: Envy, newcomer: int, x: float) -> None:
    """Weigh the objector's bundle against the envied one without its least item, in her eyes."""
    instance = enlarged.instance
    i, j = instance.agent_position(envy.agent), instance.agent_position(envy.envied)
    least = instance.items.index(envy.item)
    objector, dropped = sheet.label(instance.agents, i, 9), sheet.label(instance.items, least, 9)
    sheet.text(x, 0.44, f"and {objector} objects, even without {dropped}", 9, color=ALERT)
    light, heavy = (x - ARM, PIVOT - TILT), (x + ARM, PIVOT + TILT)
    rest = [g for g in enlarged.held[j] if g != least]
    _pan(sheet, instance, i, i, enlarged.held[i], newcomer, light)
    _pan(sheet, instance, i, j, rest, newcomer, heavy)
    sheet.box(x + 0.75, PIVOT + 0.16, 0.5, 0.2, 0.04, fc=PAPER, ec=GREY, ls="--")
    sheet.text(x + 1, PIVOT + 0.26, sheet.label(instance.items, least, 6), 8.5, color=GREY)
    sheet.line(light, heavy, lw=2.5)
    sheet.line((x, PIVOT), (x, PIVOT + 0.32), lw=2.5)
    sheet.line((x - 0.2, PIVOT + 0.32), (x + 0.2, PIVOT + 0.32), lw=2.5)
    sheet.text(x - 0.14, 2.5, show(envy.own, digits=9), 10, ha="right", weight="bold")
    sheet.text(x, 2.5, "<", 10, weight="bold")
    sheet.text(x + 0.14, 2.5, show(envy.other, digits=9), 10, ha="left", weight="bold")
    sheet.text(x, 2.75, f"in {objector}'s eyes", 9, color=GREY)


def _pan(
    sheet: Sheet,
    instance: Instance,
    viewer: int,
    owner: int,
    items: Sequence[int],
    newcomer: int,
    end: Point,
) -> None:
    """Stack a bundle on one end of the beam, with what the viewer values most at the bottom."""
    x, y, row = end[0], end[1] - 0.14, instance.rows[viewer]
    sheet.line(end, (x, y), lw=2.5)
    sheet.line((x - 0.5, y), (x + 0.5, y), lw=2.5, zorder=4)
    total, colour = instance.worth(viewer, items), colour_of(owner)
    for g in sorted(items, key=lambda g: -row[g]):
        # Even dust needs room for its name.
        width, height = 0.4 + 0.5 * share(row[g], total), 0.2 + 0.35 * share(row[g], total)
        y -= height
        edge = ALERT if g == newcomer else colour
        sheet.box(x - width / 2, y, width, height, 0.04, fc=tint(edge, 0.3), ec=edge)
        sheet.text(x, y + height / 2, sheet.label(instance.items, g, 12 * width), 8.5)
    sheet.text(x, y - 0.12, f"{sheet.label(instance.agents, owner, 9)}'s", 8.5, color=GREY)
