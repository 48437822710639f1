"""Widgets in which the student hands out the items herself."""

from functools import partial

import ipywidgets as w

from fairnb.checks import verdicts, violations
from fairnb.drawing.tiles import at_most
from fairnb.exact import Number, show
from fairnb.figures import trays
from fairnb.files.numerals import read_number
from fairnb.markup import Html, notice, paragraph, series, text
from fairnb.model import Allocation, Instance, require
from fairnb.nash.optimum import max_nash_welfare
from fairnb.paper.algorithm1 import algorithm1
from fairnb.paper.narration import what, who
from fairnb.stories.shift import reckoning
from fairnb.theory import improvement
from fairnb.widgets.board import Action, Board
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import Parts
from fairnb.widgets.value_grid import cells_of

HINT = "Drag an item to whoever should have it. Or click it, and then its new place."


def require_small(start: Allocation) -> None:
    """Refuse an allocation that has too many things to move by hand."""
    require(start, Allocation)
    at_most(len(start.instance.agents), 6, "agents")
    at_most(len(start.instance.items), 12, "items")


def given(now: Allocation, g: int, taker: int | None) -> Allocation:
    """Return the allocation in which item g has gone to this agent, or for None to charity."""
    held = (({*b, g} if i == taker else set(b) - {g}) for i, b in enumerate(now.held))
    return Allocation.by_position(now.instance, held)


def _gifts(now: Allocation, charity: bool = True) -> dict[Action, Allocation]:
    """Return every way to move one item: to a tray, or to its owner if she is drawn too."""
    places = trays.contents(now, charity)
    names = {i: "charity" if i is None else who(now.instance, i) for i in places}
    return {
        Action(
            f"Give {what(now.instance, g)} to {names[taker]}",
            f"item {g}",
            f"{spot} {taker}",
            f"Move {what(now.instance, g)}, which {names[holder]} has",
        ): given(now, g, taker)
        for holder, items in places.items()
        for g in items
        for spot in ("place", "agent")
        for taker in places
        if taker != holder
    }


def allocator(start: Allocation, *, envy_only: bool = False) -> Exhibit:
    """Give each item to an agent or to charity, edit the values, and see the verdicts change.

    With `envy_only` the values are fixed, and it shows only who envies whom.
    """
    require_small(start)
    if envy_only:
        build = partial(Board, start, _envy, _gifts, HINT)
        return Exhibit(build, "hand out the items yourself", subject=start)
    return Exhibit(partial(_with_values, start), "move the items and edit the values", None, start)


def _envy(now: Allocation) -> Parts:
    told = "\n".join(
        f"{e.agent} has {show(e.own)}, and values {e.envied}'s share at {show(e.other)}."
        for e in violations(now, "EF")
    )
    if told:
        return [trays.with_graph(now), notice("Envy.", f"\n{told}")]
    rest = f"But nobody has {series(what(now.instance, g) for g in now.pool)}." if now.pool else ""
    return [trays.with_graph(now), notice("No envy.", rest, "good")]


def _with_values(start: Allocation) -> Board[Allocation]:
    fill, instance = w.Layout(width="auto"), start.instance
    (_, *items), *lines = cells_of(instance)
    table, fields = [*map(_bold, ["values", *items])], []
    for agent, *cells in lines:
        pairs = zip(items, cells, strict=True)
        fields.append(
            [w.Text(cell, tooltip=f"{agent}: {item}", layout=fill) for item, cell in pairs]
        )
        table += [_bold(agent), *fields[-1]]

    def draw(state: Allocation) -> Parts:
        rows = [list(map(_typed, row)) for row in fields]
        typed = Instance(rows, agents=instance.agents, items=instance.items)
        now = Allocation.by_position(typed, state.held)
        return [trays.with_bars(now), _welfare(now), verdicts(now)]

    layout = {"grid_template_columns": f"104px repeat({len(items)}, 92px)", "overflow": "auto"}
    return Board(start, draw, _gifts, HINT, w.GridBox(table, layout=layout))


def _bold(words: str) -> w.HTML:
    return w.HTML(f"<b>{text(words)}</b>")


def _typed(box: w.Text) -> Number:
    try:
        return read_number(box.value)
    except ValueError as error:
        raise ValueError(f"The value for “{box.tooltip}” {error}.") from None


def _welfare(allocation: Allocation) -> Html:
    values = allocation.utilities.values()
    passed = [notion for notion in ("EF", "EFX", "EF1") if not violations(allocation, notion)]
    return paragraph(
        f"Passes {series(passed) or 'no test'} · sum {show(sum(values))} · "
        f"minimum {show(min(values))} · Nash product {show(allocation.nash_product)} · "
        f"Nash welfare {show(allocation.nash_welfare)}"
    )


def saboteur(start: Allocation) -> Exhibit:
    """Choose a start for Algorithm 1, and see what follows if a bundle falls below half."""
    require_small(start)
    charity = bool(start.pool)

    def build() -> Board[Allocation]:
        best = max_nash_welfare(start.instance)

        def draw(chosen: Allocation) -> Parts:
            run = algorithm1(chosen)
            picture = trays.with_gauges(run.rounds[-1].state, charity)
            standing = (
                "Algorithm 1 donates the grey items. "
                f"This start has Nash product {show(chosen.nash_product)}; "
                f"the optimum has {show(best.nash_product)}."
            )
            if found := improvement(run):
                fall = f"{found.path[-1]}'s bundle falls below half in round {found.number}."
                shift, kind = reckoning(found), "a cycle" if found.cycle else "a path, not a cycle"
                title = f"{fall} The shift that does better runs along {kind}."
                better = f"\n{shift.unseen} {shift.sentence}\n{standing}"
                return [picture, notice(title, better, "bad")]
            return [picture, notice("Every bundle keeps half.", standing)]

        return Board(start, draw, partial(_gifts, charity=charity), HINT)

    return Exhibit(build, "choose who starts with each item", subject=start)
