"""Right and wrong answers to lesson 9's exercises."""

from itertools import combinations

from tests.helpers.small_inputs import lists


def maximin_is_right(result, values):
    piles = (sum(pile) for k in range(len(values) + 1) for pile in combinations(values, k))
    return result == max(pile for pile in piles if 2 * pile <= sum(values))


MISTAKES = [
    ("cut-or-choose", 5, "a value to Bob"),
    ("cut-or-choose", 10, "the pile that Bob takes"),
    ("set-the-dial", 0.8, "less than the 0.8"),
    ("set-the-dial", 0.2, "more than the 0.8"),
]


OTHER_SPELLINGS = [
    ("set-the-dial", 1 / 0.8 - 1),
    ("set-the-dial", 0.2 / (1 - 0.2)),
]


BRUTE_FORCE = {
    "write-maximin": (lambda: ([values] for values in lists(range(5), 5, 1)), maximin_is_right),
}


ARGUMENTS = {
    "write-maximin": "values",
}


MISCONCEPTIONS = {
    "write-maximin": {
        "sum(values) // 2": "her best cut leaves",
        "min(sum(sorted(values)[::2]), sum(sorted(values)[1::2]))": "",
        "max(min(s, sum(values) - s) for s in it.accumulate(sorted(values)))": "",
        "min(functools.reduce(lambda p, v: (min(p) + v, max(p)),"
        " sorted(values)[::-1], (0, 0)))": "",
        "max(min(sum(c), sum(values) - sum(c)) for k in range(4)"
        " for c in it.combinations(values, k))": "",
        "sum(values) - solution(values)": "",
        "solution(list(set(values)))": "",
    },
}


OTHER_STYLES = {
    "write-maximin": [
        "max(min(np.dot(p, values), sum(values) - np.dot(p, values))"
        " for p in it.product((0, 1), repeat=len(values)))",
    ],
}
