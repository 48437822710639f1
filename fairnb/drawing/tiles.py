"""Shapes that recur through the course, so that they always look the same."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import accumulate, groupby
from typing import Any

from fairnb.drawing.colours import ACCENT, ALERT, GREY, INK, colour_of, tint
from fairnb.drawing.lettering import fitting, inches
from fairnb.drawing.marks import Point, Rectangle
from fairnb.drawing.sheet import Look, Sheet
from fairnb.exact import Number, show
from fairnb.markup import series, words
from fairnb.model import Allocation, Instance

GAP: Look = {"fc": "none", "ls": ":", "color": GREY, "zorder": 3}  # the place of a donated item


def brief(number: Number) -> str:
    """Write a number in the few characters that a picture has room for."""
    written = show(number, digits=5)
    return f"≈{float(number):.3g}" if "/" in written else written


def share(part: Number, whole: Number) -> float:
    """Return a ratio for drawing, for numbers of any size. It is 0 when the whole is."""
    return float(min(Fraction(part, whole), Fraction(10**6))) if whole else 0.0


def badge(sheet: Sheet, instance: Instance, i: int, x: float, y: float, note: str = "") -> None:
    """Draw agent i as a name in her colour, 1.1 inches wide, centred on a point."""
    colour, height = colour_of(i), 0.44 if note else 0.32
    sheet.box(x - 0.55, y - height / 2, 1.1, height, 0.15, fc=tint(colour), ec=colour, lw=2)
    sheet.text(x, y - 0.09 if note else y, sheet.label(instance.agents, i), weight="bold")
    sheet.text(x, y + 0.1, note, 8.5)


def tray(
    sheet: Sheet,
    instance: Instance,
    j: int | None,
    area: Rectangle,
    tiles: Mapping[int, Look],
    title: str,
    ls: str = "-",
) -> None:
    """Draw bundle j, or for None the charity, under its title. `tiles` has each item's look.

    A tile is as wide as its name. A high tray has several lines, and a crowded one at least two.
    """
    x, y, w, h = area
    colour = GREY if j is None else colour_of(j)
    with sheet.part("charity" if j is None else f"bundle {j}"):
        sheet.box(*area, 0.08, fc=tint(colour, 0.1), ec=colour, lw=1.4, ls=ls)
        sheet.text(x + 0.05, y - 0.09, title, 8.5, ha="left")
    needs = {g: min(max(inches(str(instance.items[g]), 8.5) + 0.2, 0.66), 1.7) for g in tiles}
    total = sum(needs.values())
    lines = max(round(h / 0.46), 1 + (total > 1.15 * w))
    tall, ends = (h - 0.04) / lines, dict(zip(needs, accumulate(needs.values()), strict=True))
    for row, group in groupby(tiles, lambda g: int(lines * (ends[g] - needs[g] / 2) / total)):
        line, left = list(group), x + 0.04
        stretch = min((w - 0.04) / sum(needs[g] for g in line), 1 if tall > 0.3 else 1.4)
        for g in line:
            place = left, y + 0.04 + tall * row, stretch * needs[g] - 0.04, tall - 0.04
            with sheet.part(f"{'gap' if tiles[g] is GAP else 'item'} {g}"):
                _tile(sheet, instance, g, place, **tiles[g])
            left += stretch * needs[g]


def _tile(
    sheet: Sheet,
    instance: Instance,
    g: int,
    area: Rectangle,
    value: str = "",
    color: str = INK,
    zorder: float = 6,
    **look: Any,
) -> None:
    """Draw item g as a card. Its value goes under its name, or in a flat card beside it."""
    x, y, w, h = area
    sheet.box(*area, 0.05, **{"ec": GREY, "zorder": zorder, **look})
    worth = fitting(value, w - 0.06 if h > 0.3 else w / 2, 9, "bold")
    aside, rise = (0, 0.085 * bool(value)) if h > 0.3 else (inches(value, worth, "bold"), 0)
    room, middle = w - 0.08 - aside, y + h / 2
    name = sheet.label(instance.items, g, room / 0.056)
    pen: Look = {"color": color, "zorder": zorder}
    sheet.text(x + (w - aside) / 2, middle - rise, name, 8.5, room=room, **pen)
    centre = x + w - 0.03 - aside / 2 if aside else x + w / 2
    sheet.text(centre, middle + rise, value, worth, weight="bold", **pen)


def gauge(
    sheet: Sheet, i: int, x: float, y: float, track: float, level: float, tick: float
) -> None:
    """Fill a track in agent i's colour to a level, and mark any tick. All three are in inches."""
    sheet.box(x, y - 0.06, track, 0.12, 0.06, fc=tint(GREY, 0.2))
    sheet.box(x, y - 0.06, level, 0.12, 0.06, fc=colour_of(i))
    if tick:
        sheet.line((x + tick, y - 0.1), (x + tick, y + 0.1), lw=1.2, zorder=4)


def link(sheet: Sheet, kind: str, i: int, agent: Point, bundle: Point) -> None:
    """Join agent i to a bundle.

    An "edge", a "match" and the tie to her "own" are lines. A "demand", "wants" and
    "envy" are arrows from her, and "to" is an arrow from the bundle.
    """
    look: Look = {
        "edge": {"color": GREY, "lw": 1.4},
        "match": {"color": colour_of(i), "lw": 4.5, "zorder": 1.5},
        "own": {"color": ACCENT, "lw": 2, "ls": ":"},
    }
    if kind in look:
        sheet.line(agent, bundle, **look[kind])
    else:
        colour, lw = {"demand": (ALERT, 2.6), "envy": (GREY, 1.4)}.get(kind, (ACCENT, 2.6))
        ends = (bundle, agent) if kind == "to" else (agent, bundle)
        sheet.arrow(*ends, gap=0.02, color=colour, lw=lw, head=0.1)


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
