"""Right and wrong answers to lesson 5b's exercises."""

from fractions import Fraction
from itertools import pairwise, product
from math import isclose

import numpy as np
import sympy

from tests.helpers.small_inputs import lists, tables


def feet():
    grids = [[0, 3, 6, 9, 12], [0, 4, 8, 12], [0, 2, 7, 12]]
    for a in lists([0, 1, 3, 9], 3, 1):
        for level in (3, 4, 6):
            yield a, grids[: len(a)], level


def foot_is_right(x, a, grids, level):
    """Each share is allowed, or is 0, and no larger share is allowed."""
    return (len(x), x[0]) == (len(a) + 1, 0) and all(
        taken in grid
        and (taken == 0 or damage + taken <= level + given)
        and all(damage + share > level + given for share in grid if share > taken)
        for damage, grid, (given, taken) in zip(a, grids, pairwise(x), strict=True)
    )


FOOT = (
    "it.accumulate(zip(a, grids), initial=0, func=lambda x, agent:"
    " max((s for s in agent[1] for d in agent[:1] if {}), default=0))"
)


MISTAKES = [
    ("how-large", 1 / 80, "1.894"),
    ("pass-it-on", [0, 0.3, 0.3], "Agent 1"),
]


OTHER_SPELLINGS = [
    ("how-large", sympy.Rational(1, 80) ** 2),
    ("how-large", sympy.Float(0.1) ** 2 / 64),
    ("how-large", Fraction(1, 6400)),
    ("how-large", 0.000156),
    ("pass-it-on", np.array([0.2, 0.1 - 0.2 + 0.3, 0.5 - 0.3])),
]


BRUTE_FORCE = {
    "write-foot": (feet, foot_is_right),
    "write-epsilon": (
        lambda: ([rows] for rows in tables(300, lowest=1)),
        lambda eps, rows: isclose(eps / len(rows), max(v / sum(r) for r in rows for v in r)),
    ),
    "write-greedy": (
        lambda: (p for k in range(1, 4) for p in product(lists(range(1, 5), k, k), repeat=2)),
        lambda order, taker, giver: (
            [Fraction(giver[g], taker[g]) for g in order] == sorted(map(Fraction, giver, taker))
            and len(set(order)) == len(taker)
        ),
    ),
}


RETIRED = {
    "write-epsilon": "lambda rows: max(len(rows) * max(row) / sum(row) for row in rows)",
    "write-greedy": "lambda t, g: sorted(range(len(t)), key=lambda k: -t[k] / g[k])",
}


ARGUMENTS = {
    "write-foot": "a, grids, level",
    "write-epsilon": "rows",
    "write-greedy": "taker, giver",
}


MISCONCEPTIONS = {
    "write-foot": {
        FOOT.format("d - x + s < level"): "agent [12] ",
        FOOT.format("d + s <= level"): "agent 2 ",
        FOOT.format("s - x <= level"): "agent 2 ",
        FOOT.format("d + x + s <= level"): "agent 2 ",
        FOOT.format("d + x - s <= level"): "agent 1 ",
        FOOT.format("d - x + s >= level"): "agent 1 ",
        "solution(a, grids, level)[:-1]": r"are \[0, ",
    },
    "write-epsilon": {
        "max(max(row) / sum(row) for row in rows)": "n = 2",
        "max(len(row) * max(row) / sum(row) for row in rows)": "",
        "len(rows) * max(map(max, rows)) / min(map(sum, rows))": "",
        "len(rows) * max(max(row) / sum(set(row)) for row in rows)": "",
        "theory.market_epsilon(Instance(rows))": "uses fairnb",
        "min(1, solution(rows))": "",
        "round(solution(rows), 2)": "rounded",
        "round(solution(rows), 6)": "rounded",
        "f'{solution(rows)}'": "number",
    },
    "write-greedy": {
        "sorted(range(len(taker)), key=lambda g: -taker[g])": "ratio",
        "sorted(range(len(taker)), key=lambda g: giver[g] - taker[g])": "",
        "sorted(range(len(taker)), key=lambda g: -round(taker[g] / giver[g], 2))": "",
        "sorted(range(len(taker)), key=lambda g: (giver[g], -taker[g]))": "",
        "[r.index(v) for r in [list(map(Fraction, giver, taker))] for v in sorted(r)]": "once",
        "np.argsort(solution(taker, giver))": "ratio",
        "[g + 1 for g in solution(taker, giver)]": "from 0",
        "set(solution(taker, giver))": "list",
    },
}


OTHER_STYLES = {
    "write-foot": [FOOT.format("s <= level + x - d"), "tuple(solution(a, grids, level))"],
    "write-epsilon": [
        "max(Fraction(v * len(rows), sum(row)) for row in rows for v in row)",
        "sympy.Float(solution(rows))",
        "Decimal(solution(rows))",
        "(np.array(rows).T / np.sum(rows, axis=1)).max() * len(rows)",
    ],
    "write-greedy": [
        "np.argsort(np.array(giver) / taker)",
        "reversed(sorted(range(len(taker)), key=lambda g: Fraction(taker[g], giver[g])))",
        "next(p for p in it.permutations(range(len(taker)))"
        " if all(taker[g] * giver[h] >= taker[h] * giver[g] for g, h in it.pairwise(p)))",
    ],
}
