"""Theorem 1: how much Nash welfare EFX can cost."""

from fairnb.drawing.colours import ACCENT, GREY, INK
from fairnb.drawing.plot import Plot, dot
from fairnb.drawing.sheet import Picture, Sheet
from fairnb.exact import Number, show
from fairnb.examples import lower_bound
from fairnb.figures.side_by_side import columns
from fairnb.model import Allocation


def _rivals(n: int, eps: Number | float) -> tuple[Allocation, Allocation]:
    """Return the paper's allocation, and the best EFX one: gold alone, keepsakes all together."""
    instance, keepsakes = lower_bound(n, eps), range(n - 1, 2 * n - 1)
    paired = [*([i, keepsakes[i]] for i in range(n - 1)), keepsakes[-1:]]
    heaped = [*([i] for i in range(n - 1)), keepsakes]
    return Allocation.by_position(instance, paired), Allocation.by_position(instance, heaped)


def price(n: int, eps: Number | float) -> Picture:
    """Draw the two allocations of Theorem 1, and their ratio as n grows."""
    paired, fair = _rivals(n, eps)
    sheet = Sheet(3.2)
    columns(sheet, {"Gold and keepsakes paired": paired, "The best EFX allocation": fair}, 5.3)
    sizes = range(1, 9)
    ratios = [a.nash_welfare / b.nash_welfare for a, b in (_rivals(size, eps) for size in sizes)]
    limits = [2 ** (1 - 1 / size) for size in sizes]
    # For a large ε, the agent without gold is so poor that the optimum gives her more keepsakes.
    name = "loss factor" if 4 * (1 - eps) ** 2 >= eps else "ratio"
    sheet.heading(5.45, 0.22, f"{name.capitalize()}: {show(ratios[n - 1])}")
    sheet.text(5.45, 0.46, f"as ε → 0, it nears {show(limits[n - 1])}", 9, ha="left")
    plot = Plot(sheet, (5.8, 0.75, 2.05, 1.95), (0.6, 8.4), (0.96, 2.02))
    plot.x_axis("agents n", (2, 4, 6, 8))
    plot.y_axis("", (1, 1.5, 2))
    plot.curve(enumerate(limits, 1), "2^(1−1/n)", color=GREY, ls="--")
    plot.curve(enumerate(ratios, 1), name, color=ACCENT, marker="o", size=0.06)
    plot.legend(6.6, 2.28)
    dot(sheet, plot.at(n, ratios[n - 1]), 0.08, "none", INK)
    return sheet.picture(
        f"With {n} agents, pairing gold with keepsakes gives Nash welfare "
        f"{show(paired.nash_welfare)}, and the best EFX allocation {show(fair.nash_welfare)}. "
        f"Their ratio, {show(ratios[n - 1])}, nears 2^(1−1/n) as ε shrinks, and so 2 as n grows."
    )
