"""Widgets that turn a number or two and redraw one picture."""

from fractions import Fraction
from functools import cache

from fairnb import examples, figures, theory
from fairnb.beyond.envy_graph import complete_ef1
from fairnb.beyond.little_charity import little_charity
from fairnb.exact import show
from fairnb.markup import paragraph
from fairnb.nash.optimum import max_nash_welfare
from fairnb.paper.algorithm1 import algorithm1
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import Panel, Parts, dropdown, row, slider


def price() -> Exhibit:
    """Theorem 1's instance, with sliders for n and ε."""

    def build() -> Panel:
        n = slider("agents n", range(2, 9), 3)
        steps = (Fraction(1, d) for d in (1000, 100, 20, 10, 5, 4, 2))
        eps = slider("ε", ((show(e), e) for e in steps), Fraction(1, 10))
        return Panel([row(n, eps)], lambda: [figures.price(n.value, eps.value)])

    return Exhibit(build, "move n and ε away from 3 and 0.1", subject=())


def smoothing() -> Exhibit:
    """The √ε lemma's construction in either case, with a slider from a to b."""

    def build() -> Panel:
        case = dropdown("case", [("1: a cliff", 1), ("2: a ramp", 2)], value=2)
        eps = dropdown("ε", [(f"1/{d}", Fraction(1, d)) for d in (64, 100, 200)], index=1)
        progress = slider("from a to b", ((f"{t}%", t / 100) for t in range(0, 101, 10)), 1)
        made = cache(lambda case, eps: theory.sqrt_lemma(*theory.lemma_input(eps, case), eps))
        return Panel(
            [row(case, eps, progress)],
            lambda: [figures.smoothing(made(case.value, eps.value), progress.value)],
        )

    return Exhibit(build, "slide from a to b, change ε, and switch to Case 1", subject=())


def giving_back() -> Exhibit:
    """Compare Algorithm 1's result with the two ways of handing donated items back."""

    def build() -> Panel:
        menu = {
            "the stubborn clock": examples.stubborn_clock(),
            "the band": examples.band(),
            "the inheritance": examples.inheritance(),
            "gold and keepsakes": examples.lower_bound(3, Fraction(1, 10)),
        }
        which = dropdown("instance", menu)

        def render() -> Parts:
            best = max_nash_welfare(menu[which.value])
            trimmed = algorithm1(best).result
            rivals = {
                "Algorithm 1": trimmed,
                "then little_charity": little_charity(trimmed),
                "or complete_ef1": complete_ef1(trimmed),
            }
            ceiling = paragraph(f"The optimal Nash welfare is {show(best.nash_welfare)}.")
            return [figures.side_by_side(rivals), ceiling]

        return Panel([which], render)

    return Exhibit(
        build, "switch from the stubborn clock to the instances of earlier lessons", subject=()
    )
