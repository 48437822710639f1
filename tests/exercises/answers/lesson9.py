"""Right and wrong answers to lesson 9's exercises."""

from itertools import combinations, product

from tests.helpers.small_inputs import lists


def maximin_is_right(result, values):
    piles = (sum(pile) for k in range(len(values) + 1) for pile in combinations(values, k))
    return result == max(pile for pile in piles if 2 * pile <= sum(values))


def deal_is_right(result, v, agents):
    piles = [(0, k, set()) for k in range(len(agents))]
    for g in sorted(v, key=lambda g: -v[g]):
        total, k, pile = min(piles)
        piles[k] = total + v[g], k, pile | {g}
    return result == {agents[k]: pile for _, k, pile in piles}


def prices():
    return product(map(dict, map(enumerate, lists(range(4), 4))), (["A", "B"], ["C", "A", "B"]))


IN_TURN = "{i: set(sorted(v, key=v.get)[::-1][k :: len(agents)]) for k, i in enumerate(agents)}"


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
    "write-deal": (prices, deal_is_right),
    "write-maximin": (lambda: ([values] for values in lists(range(5), 5, 1)), maximin_is_right),
}


ARGUMENTS = {
    "write-deal": "v, agents",
    "write-maximin": "values",
}


MISCONCEPTIONS = {
    "write-deal": {
        IN_TURN: "by value",
        "solution(v, agents[::-1])": "the first of the poorest",
        "list(solution(v, agents).values())": "asks for a dict",
    },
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
    "write-deal": ["{i: frozenset(b) for i, b in solution(v, agents).items()}"],
    "write-maximin": [
        "max(min(np.dot(p, values), sum(values) - np.dot(p, values))"
        " for p in it.product((0, 1), repeat=len(values)))",
    ],
}


RETIRED = {
    "write-maximin": "lambda values: max(s for k in range(10)"
    " for s in map(sum, it.combinations(values, k)) if 2 * s <= sum(values))",
}
