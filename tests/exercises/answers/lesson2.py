"""Right and wrong answers to lesson 2's exercises."""

from math import prod

import numpy as np

from fairnb import Instance
from tests.helpers.small_inputs import deals, tables, without_one


def search_is_right(result, instance):
    return result == max(
        prod(sum(view[i]) for i, view in enumerate(seen))
        for _, seen in deals(instance.rows)
        if all(sum(view[i]) >= max(without_one(b)) for i, view in enumerate(seen) for b in view)
    )


FAIR = "(x for x in all_allocations(instance, partial=True) if is_efx(x))"


MISTAKES = [
    ("how-many-agents", 10, "only 1.866"),
    ("how-many-agents", 15, "^With 15 agents it is 1.910, but fewer"),
    ("how-many-agents", 13.5, "whole number"),
    ("how-many-agents", "14", r"'14' \(text\)"),
    ("costly-instance", [[10, 8, 1], [10, 1, 8]], "only 1.2649"),
    ("costly-instance", [[100000, 96000, 1], [100000, 1, 95999]], "only 1.3999, short of 1.4"),
    ("costly-instance", [[9, 9], [8, 1], [1, 8]], "and not 3 of 2"),
    ("costly-instance", [[9, 8, 0], [9, 0, 8]], "above 0"),
]


OTHER_SPELLINGS = [
    ("how-many-agents", np.float64(14)),
]


BRUTE_FORCE = {
    "write-search": (lambda: ([Instance(rows)] for rows in tables(30)), search_is_right),
}


ARGUMENTS = {
    "write-search": "instance",
}


MISCONCEPTIONS = {
    "write-search": {
        "max(x.nash_product for x in all_allocations(instance) if is_efx(x))": "partial=True",
        "max(x.nash_product for x in all_allocations(instance) if is_ef1(x))": "best EFX alloc",
        "max(x.nash_product for x in all_allocations(instance, True) if is_ef(x))": "best EFX",
        "algorithm1(max_nash_welfare(instance)).result.nash_product": "best EFX allocation",
        "best_efx(instance).nash_product": r"uses fairnb \(best_efx\)",
        "divide(instance).allocation.nash_product": r"uses fairnb \(divide\)",
        f"max(x.nash_welfare for x in {FAIR})": "Nash welfare",
        f"max(x.nash_welfare for x in {FAIR}) ** len(instance.agents)": "rounded float",
        f"max({FAIR}, key=lambda x: x.nash_product)": "asks for a number",
        f"max({FAIR}, key=lambda x: sum(x.utilities.values())).nash_product": "",
    },
}


OTHER_STYLES = {
    "write-search": [f"max(list({FAIR}), key=lambda x: x.nash_product).nash_product"],
}
