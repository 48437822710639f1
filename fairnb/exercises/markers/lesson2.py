"""Self-checks for lesson 2, in this edition and in earlier ones."""

from fractions import Fraction
from itertools import count
from math import isclose, isqrt
from typing import Any

from fairnb.beyond.best_efx import best_efx
from fairnb.exact import show
from fairnb.exercises.cases import lists, named
from fairnb.exercises.marking import Wrong, exercise, number, small_instance, who_has_what
from fairnb.exercises.trial import trial
from fairnb.model import Instance
from fairnb.nash.optimum import max_nash_welfare


@exercise("how-many-agents")
def _how_many_agents(answer: object) -> str:
    n = number(answer)
    if not isinstance(n, int) or not 1 <= n <= 10**6:
        raise Wrong("Answer with a whole number of agents, from 1 to a million.")
    least = next(k for k in count(1) if 2 ** (k - 1) * 10**k > 19**k)
    if n < least:
        raise Wrong(f"With {n} agents 2^(1 − 1/n) is only {show(2 ** (1 - 1 / n))}.")
    if n > least:
        raise Wrong(f"With {n} agents it is {show(2 ** (1 - 1 / n))}, but fewer will pass 1.9.")
    return f"With {n} agents it is {show(2 ** (1 - 1 / n))}. The climb towards 2 is slow."


@exercise("costly-instance")
def _costly_instance(answer: object) -> str:
    instance = small_instance(answer, agents=2, most_items=3)
    if len(instance.items) < 2:
        raise Wrong("With one item, somebody always has nothing. Use three.")
    best, fair = max_nash_welfare(instance), best_efx(instance)
    # Rounded down, so that a ratio just short of 1.4 does not read as 1.4.
    ratio = show(Fraction(isqrt(10**8 * best.nash_product // fair.nash_product), 10**4))
    if 100 * best.nash_product < 196 * fair.nash_product:
        raise Wrong(
            f"The ratio is only {ratio}, short of 1.4. In the best EFX allocation, "
            f"{who_has_what(fair)}."
        )
    return f"The ratio is {ratio}. Lesson 4 proves that with two agents it cannot pass √2."


@exercise("write-search")
def _write_search(answer: object) -> str:
    def fault(result: Any, instance: Instance) -> str | None:
        fair = best_efx(instance)
        if result == fair.nash_product:
            return None
        if isclose(result, fair.nash_welfare):
            return "that is the Nash welfare, and the exercise asks for the product."
        if isinstance(result, float) and isclose(result, fair.nash_product, rel_tol=1e-12):
            return "that is a rounded float. An allocation's .nash_product is exact."
        if result == best_efx(instance, complete=True).nash_product:
            return "that is the best with nothing donated. Did you forget partial=True?"
        return f"the best EFX allocation has product {fair.nash_product}: {who_has_what(fair)}."

    draw = lists(2, 0, 9)
    tables = [[[10, 9, 1], [10, 1, 9]], [[10, 9, 0], [10, 0, 9]], [[3], [2]], [[3, 2]]]
    tables += [[draw(m) for _ in range(n)] for n, m in [(2, 3), (2, 4), (2, 5), (3, 4)] * 2]
    searches = (
        "fairnb.beyond.best_efx.best_efx",
        "fairnb.beyond.divide.",
        "fairnb.beyond.efx_search.",
    )
    trial(answer, [(named(rows),) for rows in tables], fault, "a number", barred=searches)
    # Lesson 7's table, where donating wins. It has 16,384 allocations.
    rows = [[10, 2, 74, 4, 4, 81, 1], [36, 1, 48, 24, 59, 62, 24], [1, 1, 8, 5, 76, 80, 6]]
    trial(answer, [(named(rows),)], fault, "a number", large=True, barred=searches)
    return f"It passes all {len(tables) + 1} cases."
