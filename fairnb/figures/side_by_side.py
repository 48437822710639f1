"""Allocations side by side, as a column of items for each agent."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fairnb.checks import Envy, is_ef1, is_efx, violations
from fairnb.drawing import lettering
from fairnb.drawing.colours import ALERT, GREY, PAPER, colour_of, tint
from fairnb.drawing.sheet import WIDTH, Picture, Sheet
from fairnb.drawing.tiles import at_most, brief, describe, share
from fairnb.exact import Number, geometric_mean, show
from fairnb.markup import series
from fairnb.model import Allocation, Instance, require

BASE = 2.55  # inches from the top of a sheet to the foot of the columns
ROOMY = 0.6  # the least pitch at which a bundle is drawn again in an envious agent's eyes


class _Scale(NamedTuple):
    """A column worth `tallest` is so many inches high."""

    tallest: Number
    inches: float


def side_by_side(allocations: Mapping[str, Allocation]) -> Picture:
    """Draw up to three titled allocations on one scale: a column of items for each agent.

    One that is not EFX comes with the worst envy behind its verdict, in the envious agent's values.
    """
    if not isinstance(allocations, Mapping) or not allocations:
        raise TypeError("Give a dict from titles to allocations, like {'before': x, 'after': y}.")
    at_most(len(allocations), 3, "allocations")
    sheet = Sheet(3.2)
    columns(sheet, allocations, WIDTH)
    alt = " ".join(_told(title, allocation) for title, allocation in allocations.items())
    return sheet.picture(f"Each agent's items, stacked by her own values. {alt}")


def _told(title: str, allocation: Allocation) -> str:
    summary = f"{title} ({_standing(allocation)}): {describe(allocation)} {_product(allocation)}."
    if envy := _worst_envy(allocation):
        return f"{summary} {' '.join(_complaint(allocation, envy))}."
    return summary


def _standing(allocation: Allocation) -> str:
    welfare = geometric_mean(list(allocation.utilities.values()))
    return f"Nash welfare {show(welfare)} · {_fairness(allocation)}"


def _product(allocation: Allocation) -> str:
    return f"Nash product {show(allocation.nash_product, digits=9)}"


def _fairness(allocation: Allocation) -> str:
    if is_efx(allocation):
        return "EFX"
    return "EF1, not EFX" if is_ef1(allocation) else "not EF1"


def _worst_envy(allocation: Allocation) -> Envy | None:
    """Return the widest gap that breaks EF1, or else EFX."""
    found = violations(allocation, "EF1") or violations(allocation, "EFX")
    return max(found, key=lambda envy: envy.amount, default=None)


def _envied_value(allocation: Allocation, envy: Envy) -> Number:
    return allocation.instance.value(envy.agent, allocation.bundles[envy.envied])


def _complaint(allocation: Allocation, envy: Envy, sheet: Sheet | None = None) -> tuple[str, str]:
    """Put envy into two lines. On a sheet, long names are shortened."""

    def named(names: Sequence[object], name: object, room: float) -> str:
        return sheet.label(names, names.index(name), room) if sheet else str(name)

    instance, whole = allocation.instance, brief(_envied_value(allocation, envy))
    agent, envied = (named(instance.agents, name, 8) for name in (envy.agent, envy.envied))
    return (
        f"{agent} has {brief(envy.own)}, and values {envied}'s",
        f"at {whole}, or {brief(envy.other)} without {named(instance.items, envy.item, 13)}",
    )


def columns(sheet: Sheet, allocations: Mapping[str, Allocation], room: float) -> None:
    """Draw the allocations across the first `room` inches of a sheet 3.2 inches high."""
    for allocation in allocations.values():
        require(allocation, Allocation)
        at_most(len(allocation.bundles), 8, "agents")
    span = room / len(allocations)
    tallest = max(_tallest(allocation, span) for allocation in allocations.values())
    top = 0.9 if all(map(is_efx, allocations.values())) else 1.17  # under any complaint
    for place, (title, allocation) in enumerate(allocations.items()):
        left = span * place + 0.15
        sheet.heading(left, 0.22, str(title))
        sheet.text(left, 0.46, _standing(allocation), 9, ha="left")
        if envy := _worst_envy(allocation):
            for y, line in zip((0.65, 0.8), _complaint(allocation, envy, sheet), strict=True):
                sheet.text(left, y, line, 8.5, ha="left", color=ALERT)
        _panel(sheet, allocation, left, span, _Scale(tallest, BASE - top))
        donated = _donated(sheet, allocation, span - 0.2)
        sheet.text(left, BASE + 0.43, f"donated: {donated}", 8, ha="left", color=GREY)
        sheet.text(left, BASE + 0.57, _product(allocation), 8, ha="left", color=GREY)


def _drawn_envy(allocation: Allocation, span: float) -> Envy | None:
    """Return the worst envy, if there is room to give it a column."""
    roomy = (span - 0.35) / (len(allocation.bundles) + 1) >= ROOMY
    return _worst_envy(allocation) if roomy else None


def _tallest(allocation: Allocation, span: float) -> Number:
    envy = _drawn_envy(allocation, span)
    return max(*allocation.utilities.values(), _envied_value(allocation, envy) if envy else 0)


def _panel(sheet: Sheet, allocation: Allocation, left: float, span: float, scale: _Scale) -> None:
    """Draw each bundle in its owner's eyes, and then the envied one in the envious agent's."""
    instance, n, envy = allocation.instance, len(allocation.bundles), _drawn_envy(allocation, span)
    count = n + 1 if envy else n
    pitch = min((span - 0.35) / count, 1.2)
    xs = [left + pitch * (place + 0.5) for place in range(count)]
    for i, bundle in enumerate(allocation.held):
        _column(sheet, instance, i, bundle, xs[i], pitch, scale)
        name = sheet.label(instance.agents, i, max(13 * pitch, 5.5))
        sheet.text(xs[i], BASE + 0.17, name, 8.5, rotation=45 if pitch < 0.42 else 0)
    sheet.line((left, BASE), (left + pitch * count, BASE), color=GREY)
    if envy:
        i, j = instance.agent_position(envy.agent), instance.agent_position(envy.envied)
        overlooked = instance.items.index(envy.item)
        _column(sheet, instance, i, allocation.held[j], xs[n], pitch, scale, overlooked)
        agent, envied = (sheet.label(instance.agents, who, 9 * pitch) for who in (i, j))
        seen = f"{envied}'s, in\n{agent}'s eyes"
        sheet.text(xs[n], BASE + 0.18, seen, 8, color=ALERT)


def _column(
    sheet: Sheet,
    instance: Instance,
    i: int,
    bundle: Sequence[int],
    x: float,
    pitch: float,
    scale: _Scale,
    overlooked: int | None = None,
) -> None:
    """Stack items by agent i's values, best first. In an envied bundle, one is set aside on top."""
    row, y, wide, unnamed = instance.rows[i], BASE, 0.88 * pitch, []
    colour = colour_of(i) if overlooked is None else ALERT
    for g in sorted(bundle, key=lambda g: (g == overlooked, -row[g])):
        tall, name = scale.inches * share(row[g], scale.tallest), str(instance.items[g])
        y -= tall
        if g == overlooked:
            sheet.box(x - wide / 2, y, wide, tall, fc=PAPER, ec=colour, ls="--")
        else:
            sheet.box(x - wide / 2, y, wide, tall, fc=tint(colour, 0.3), ec=colour)
        if tall > 0.28:
            lines = (caption(wide, words) for words in (name, brief(row[g])))
            sheet.text(x, y + tall / 2 - 0.01, "\n".join(lines).strip(), 7.5)
        elif tall > 0.13:
            sheet.text(x, y + tall / 2, caption(wide, f"{name}: {brief(row[g])}", name), 7.5)
        else:
            unnamed.append(name)
    for line in reversed(_thin_items(unnamed, pitch, alone=len(unnamed) == len(bundle))):
        sheet.text(x, y - 0.08, line, 7.5, color=GREY)
        y -= 0.13
    if pitch > 0.36:
        sheet.text(x, y - 0.11, brief(instance.worth(i, bundle)), 8.5, weight="bold")


def _thin_items(names: list[str], inches: float, alone: bool) -> list[str]:
    """Return lines that name the items too thin to label, or count them. A count is never bare."""
    if not names:
        return []
    if alone:
        listed, noun = series(names), "item" if len(names) == 1 else "items"
    else:
        listed, noun = f"+ {series(names)}", "more"
    line = caption(inches, listed, f"{len(names)} {noun}")
    return [line] if line else [str(len(names)), noun]


def _donated(sheet: Sheet, allocation: Allocation, inches: float) -> str:
    """List the donated items, or count them if the list would not fit."""
    names = series(sheet.label(allocation.instance.items, g) for g in allocation.pool[:6])
    if len(allocation.pool) > 6 or lettering.inches(f"donated: {names}", 8) > inches:
        return f"{len(allocation.pool)} items"
    return names or "nothing"


def caption(inches: float, *choices: str) -> str:
    """Return the first choice that fits so many inches in small type, or nothing."""
    fitting = (words for words in choices if lettering.inches(words, 7.5) < inches - 0.04)
    return next(filter(lettering.drawable, fitting), "")
