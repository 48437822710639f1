"""Widgets in which the student hands out the items herself."""

from collections.abc import Callable

import ipywidgets as w

from fairnb import figures
from fairnb.checks import verdicts, violations
from fairnb.drawing.tiles import at_most
from fairnb.exact import show
from fairnb.markup import Html, notice, paragraph, series, text
from fairnb.model import Allocation, Instance, require
from fairnb.nash.optimum import max_nash_welfare
from fairnb.paper.algorithm1 import algorithm1
from fairnb.theory import improvement
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import Panel, Parts, dropdown, row
from fairnb.widgets.value_grid import cells_of, field, grid, instance_of

CHARITY = -1


def _owners(
    start: Allocation, menu: Callable[[str, list[tuple[str, int]], int], w.Dropdown], charity: bool
) -> list[w.Dropdown]:
    """Return a menu of owners for each item, set as in `start`."""
    options = [(str(agent), i) for i, agent in enumerate(start.instance.agents)]
    if charity:
        options.append(("(charity)", CHARITY))
    owner = {g: i for i, bundle in enumerate(start.held) for g in bundle}
    return [
        menu(str(item), options, owner.get(g, CHARITY))
        for g, item in enumerate(start.instance.items)
    ]


def _allocation(instance: Instance, owners: list[w.Dropdown]) -> Allocation:
    held = ([g for g, o in enumerate(owners) if o.value == i] for i in range(len(instance.agents)))
    return Allocation.by_position(instance, held)


def _small(start: Allocation) -> None:
    require(start, Allocation)
    at_most(len(start.instance.agents), 6, "agents")
    at_most(len(start.instance.items), 12, "items")


def _welfare(allocation: Allocation) -> Html:
    values = allocation.utilities.values()
    passed = [notion for notion in ("EF", "EFX", "EF1") if not violations(allocation, notion)]
    return paragraph(
        f"Passes {series(passed) or 'no test'} · sum {show(sum(values))} · "
        f"minimum {show(min(values))} · Nash product {show(allocation.nash_product)} · "
        f"Nash welfare {show(allocation.nash_welfare)}"
    )


def allocator(start: Allocation) -> Exhibit:
    """Give each item to an agent or to charity, edit the values, and see the verdicts change."""
    _small(start)

    def build() -> Panel:
        fill = w.Layout(width="auto")
        (_, *items), *lines = cells_of(start.instance)
        fields = [
            [field(cell, f"{agent}: {item}", fill) for item, cell in zip(items, cells, strict=True)]
            for agent, *cells in lines
        ]
        owners = _owners(
            start,
            lambda item, options, value: w.Dropdown(
                options=options, value=value, layout=fill, tooltip=f"who gets {item}"
            ),
            charity=True,
        )

        def label(words: str) -> w.HTML:
            return w.HTML(f"<b>{text(words)}</b>")

        def render() -> Parts:
            typed = (
                [line[0], *(f.value for f in boxes)]
                for line, boxes in zip(lines, fields, strict=True)
            )
            allocation = _allocation(instance_of([["", *items], *typed]), owners)
            return [_welfare(allocation), figures.envy(allocation), verdicts(allocation)]

        table = grid(
            [
                [label("values"), *map(label, items)],
                *([label(line[0]), *boxes] for line, boxes in zip(lines, fields, strict=True)),
                [label("goes to"), *owners],
            ],
            width=110,
        )
        return Panel([table], [*owners, *(f for boxes in fields for f in boxes)], render)

    return Exhibit(build, "hand out the items, donate them and edit the values")


def saboteur(start: Allocation) -> Exhibit:
    """Choose a start for Algorithm 1, and see what follows if a bundle falls below half."""
    _small(start)

    def build() -> Panel:
        best = max_nash_welfare(start.instance)
        owners = _owners(
            start,
            lambda item, options, value: dropdown(item, options, value=value),
            charity=bool(start.donated),
        )

        def render() -> Parts:
            chosen = _allocation(start.instance, owners)
            run = algorithm1(chosen)
            found = improvement(run)
            standing = (
                f"This start has Nash product {show(chosen.nash_product)}; "
                f"the optimum has {show(best.nash_product)}."
            )
            if not found:
                return [notice("Every bundle keeps half.", standing), figures.floors(run)]
            fall = f"{found.path[-1]}'s bundle falls below half in round {found.number}."
            return [notice(fall, standing, "bad"), figures.path(found)]

        return Panel([row(*owners)], owners, render)

    return Exhibit(build, "choose who starts with each item")
