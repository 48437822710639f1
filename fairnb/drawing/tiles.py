"""Shapes that recur through the course, so that they always look the same."""

from fractions import Fraction
from typing import Any

from fairnb.drawing import colours
from fairnb.drawing.colours import GREY, INK, tint
from fairnb.drawing.lettering import fitting
from fairnb.drawing.sheet import Sheet
from fairnb.exact import Number, show
from fairnb.markup import series, words
from fairnb.model import Allocation, Instance

CHIP = 0.74  # inches


def brief(number: Number) -> str:
    """Write a number in the few characters that a picture has room for."""
    written = show(number, digits=5)
    return f"≈{float(number):.3g}" if "/" in written else written


def share(part: Number, whole: Number) -> float:
    """Return a ratio for drawing, for numbers of any size. It is 0 when the whole is."""
    return float(min(Fraction(part, whole), Fraction(10**6))) if whole else 0.0


def badge(sheet: Sheet, instance: Instance, i: int, x: float, y: float, note: str = "") -> None:
    """Draw agent i as a name in her colour, 1.1 inches wide, centred on a point."""
    colour, height = colours.agent(i), 0.44 if note else 0.32
    sheet.box(x - 0.55, y - height / 2, 1.1, height, 0.15, fc=tint(colour), ec=colour, lw=2)
    sheet.text(x, y - 0.09 if note else y, sheet.label(instance.agents, i, 11), weight="bold")
    sheet.text(x, y + 0.1, note, 8.5)


def chip(
    sheet: Sheet,
    x: float,
    y: float,
    name: str,
    value: str = "",
    *,
    color: str = INK,
    zorder: float = 6,
    **look: Any,
) -> None:
    """Draw an item as a card, `CHIP` inches wide, with its left edge at x."""
    height, middle = 0.38 if value else 0.24, x + CHIP / 2
    sheet.box(x, y - height / 2, CHIP, height, 0.05, **{"ec": GREY, "zorder": zorder, **look})
    size = fitting(name, CHIP - 0.06, 8.5)
    sheet.text(middle, y - 0.08 if value else y, name, size, color=color, zorder=zorder)
    sheet.text(middle, y + 0.09, value, 8.5, weight="bold", color=color, zorder=zorder)


def describe(allocation: Allocation) -> str:
    """Put an allocation into alt text."""
    shares = (
        f"{agent} has {words(items[:6])}{' and more' if len(items) > 6 else ''}, worth "
        f"{show(allocation.utilities[agent])}"
        for agent, items in list(allocation.bundles.items())[:8]
    )
    return "; ".join(shares) + f"; donated: {series(allocation.donated) or 'nothing'}."


def at_most(count: int, limit: int, what: str) -> None:
    """Refuse a picture that nobody could read."""
    if count > limit:
        raise ValueError(f"This picture has room for {limit} {what}, and there are {count}.")
