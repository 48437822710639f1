"""Right and wrong answers to lesson 5a's exercises."""

from itertools import product

from tests.helpers.small_inputs import lists


def majorizes_is_right(result, a, b):
    """By the hinge functions, which need no sorting."""
    ahead = all(sum(max(x - t, 0) for x in a) >= sum(max(x - t, 0) for x in b) for t in range(4))
    return result == (ahead and sum(a) == sum(b))


TOP = "list(it.accumulate(sorted({}, reverse=True)))"


TOPS = f"zip({TOP.format('a')}, {TOP.format('b')})"


MISTAKES = [
    ("which-majorizes", "a", "6, 8, 10 and 5, 10, 10"),
    ("no-converse", [3, 3, 3], "a majorizes this b"),
    ("no-converse", [5.33, 1.83, 1.83], "8.99"),
    ("no-converse", [5, 4], r"\b2\b"),
    ("no-converse", [5, 5, -1], "-1"),
]


OTHER_SPELLINGS = [
    ("no-converse", [16 / 3, 11 / 6, 11 / 6]),
]


BRUTE_FORCE = {
    "write-majorizes": (
        lambda: (p for k in range(1, 5) for p in product(lists(range(3), k, k), repeat=2)),
        majorizes_is_right,
    ),
}


ARGUMENTS = {
    "write-majorizes": "a, b",
}


MISCONCEPTIONS = {
    "write-majorizes": {
        "theory.majorizes(a, b)": "uses fairnb",
        "max(a) >= max(b)": "False",
        f"all(x >= y for x, y in {TOPS})": "totals",
        f"sum(a) == sum(b) and all(x > y for x, y in list({TOPS})[:-1])": "True",
        f"sum(a) == sum(b) and all(x <= y for x, y in {TOPS})": "partial sums",
        f"sum(a) == sum(b) and all(x >= y for x, y in list({TOPS})[:3])": "",
        "sum(a) == sum(b) and max(a) >= max(b) and min(a) <= min(b)": "",
        "sum(a) == sum(b) and sorted(a)[::-1] >= sorted(b)[::-1]": "",
        "sum(a) == sum(b) and np.var(a) >= np.var(b)": "",
        "sum(a) == sum(b) and all(np.cumsum(a) >= np.cumsum(b))": "",
        "sum(a) == sum(b) and math.prod(a) <= math.prod(b)": "",
    },
}


OTHER_STYLES = {
    "write-majorizes": [
        f"sum(a) == sum(b) and not any(x < y for x, y in {TOPS})",
        "sum(a) == sum(b) and (np.cumsum(sorted(a)) <= np.cumsum(sorted(b))).all()",
    ],
}
