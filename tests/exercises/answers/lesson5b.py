"""Right and wrong answers to lesson 5b's exercises."""

from fractions import Fraction
from itertools import product
from math import isclose

import numpy as np
import sympy

from tests.helpers.small_inputs import lists, tables

MISTAKES = [
    ("how-large", 1 / 80, "1.894"),
    ("pass-it-on", [0, 0.3, 0.3], "Agent 1 starts from 0"),
]


OTHER_SPELLINGS = [
    ("how-large", sympy.Rational(1, 80) ** 2),
    ("how-large", sympy.Float(0.1) ** 2 / 64),
    ("how-large", Fraction(1, 6400)),
    ("how-large", 0.000156),
    ("pass-it-on", np.array([0.2, 0.1 - 0.2 + 0.3, 0.5 - 0.3])),
]


BRUTE_FORCE = {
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


ARGUMENTS = {
    "write-epsilon": "rows",
    "write-greedy": "taker, giver",
}


MISCONCEPTIONS = {
    "write-epsilon": {
        "max(max(row) / sum(row) for row in rows)": "n = 2",
        "max(len(row) * max(row) / sum(row) for row in rows)": "",
        "len(rows) * max(map(max, rows)) / min(map(sum, rows))": "",
        "len(rows) * max(max(row) / sum(set(row)) for row in rows)": "",
        "theory.market_epsilon(Instance(rows))": "uses fairnb",
        "min(1, solution(rows))": "",
        "round(solution(rows), 2)": "that is rounded",
        "round(solution(rows), 6)": "that is rounded",
        "f'{solution(rows)}'": "asks for a number",
    },
    "write-greedy": {
        "sorted(range(len(taker)), key=lambda g: -taker[g])": "better bargain",
        "sorted(range(len(taker)), key=lambda g: giver[g] - taker[g])": "",
        "sorted(range(len(taker)), key=lambda g: -round(taker[g] / giver[g], 2))": "",
        "sorted(range(len(taker)), key=lambda g: (giver[g], -taker[g]))": "",
        "[r.index(v) for r in [list(map(Fraction, giver, taker))] for v in sorted(r)]": "once",
        "np.argsort(solution(taker, giver))": "better bargain",
        "[g + 1 for g in solution(taker, giver)]": "each position from 0",
        "set(solution(taker, giver))": "asks for a list",
    },
}


OTHER_STYLES = {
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
