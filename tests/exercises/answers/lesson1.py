"""Right and wrong answers to lesson 1's exercises."""

from itertools import product

from tests.helpers import oracles
from tests.helpers.small_inputs import deals, lists, tables, without_one


def two_bundles():
    for own, other in product(lists(range(4), 2), lists(range(4), 3, 1)):
        v = dict(enumerate(own + other))
        yield v, set(range(len(own))), set(range(len(own), len(v)))


def forgives_is_right(result, v, own, other):
    return result == (sum(v[g] for g in own) >= max(without_one([v[g] for g in other])))


def dealt_dicts():
    for rows in tables(12):
        values = {i: dict(enumerate(row)) for i, row in enumerate(rows)}
        yield from ((values, dict(enumerate(map(set, held)))) for held, _ in deals(rows))


def rank_is_right(result, values, bundles):
    return tuple(result) == oracles.rank(values.values(), bundles.values())


WORTHS = "[sum(map(v.get, bundles[i])) for i, v in values.items()]"
FORGIVES = "sum(map(v.get, own)) {} sum(map(v.get, other - {{g}})) for g in other"


MISTAKES = [
    ("strongest-notion", "EF", "Bob envies"),
    ("strongest-notion", "EF1", "fairer than that"),
    ("strongest-notion", "EFZ", "“EFZ” is not among the choices.*'EF', 'EFX', 'EF1' and 'none'"),
    ("no-envy-at-all", {"Alice": "ring", "Bob": "car", "Carol": "necklace"}, "Alice envies Bob"),
    ("no-envy-at-all", {"Alice": ["ring"]}, "leaves Bob and Carol with nothing"),
    ("no-envy-at-all", {"Alice": "ring", "Bob": None, "Carol": "car"}, "leaves Bob with nothing"),
    ("no-envy-at-all", {"ring": "Alice", "car": "Bob"}, "Turn the dict round"),
    ("no-envy-at-all", {"Alice": "ring", "charity": ["ring"]}, "'ring' is given twice"),
    ("no-envy-at-all", {"Alice": "ring", "charity": ["kar"]}, "Did you mean 'car'"),
    ("no-envy-at-all", {"alice": ["ring"]}, "Did you mean 'Alice'"),
    ("no-envy-at-all", {"Alice": ["neckless"]}, "Did you mean 'necklace'"),
]


OTHER_SPELLINGS = [
    ("strongest-notion", " efx "),
    *(
        (
            "no-envy-at-all",
            {"Alice": "ring", "Bob": "painting", "Carol": "necklace", charity: ["car"]},
        )
        for charity in ("charity", "(charity)", "Donated", None)
    ),
]


BRUTE_FORCE = {
    "write-efx": (
        lambda: product(lists(range(4), 2), lists(range(4), 4)),
        lambda result, own, other: result == (sum(own) >= max(without_one(other))),
    ),
    "write-forgives": (two_bundles, forgives_is_right),
    "write-rank": (dealt_dicts, rank_is_right),
}


ARGUMENTS = {
    "write-efx": "own, other",
    "write-forgives": "v, own, other",
    "write-rank": "values, bundles",
}


MISCONCEPTIONS = {
    "write-efx": {
        "max(own, default=0) >= sum(other) - min(other, default=0)": "the answer is True",
        "sum(own) >= sum(other) - max(other, default=0)": "still worth",
        "sum(own) >= sum(other)": "the answer is True",
        "sum(own) >= sum(other) - min(other)": r"^f\(\[\], \[\]\) raised ValueError",
        "sum(own) >= sum(other) - min(filter(None, other), default=0)": "item worth 0",
        "sum(own) >= sum(other[1:])": "",
        "sum(own) >= sum(other[:-1])": "",
        "sum(own) >= sum(v for v in other if v != min(other))": "still worth",
        "sum(set(own)) >= sum(sorted(other)[1:])": "",
        "sum(own) >= sum(sorted(set(other))[1:])": "",
        "sum(own[:3]) >= sum(sorted(other)[1:])": "",
        "sum(own) >= sum(sorted(other)[1:][-3:])": "",
        "sum(own) >= max(other, default=0) * (len(other) > 1)": "",
        "solution(own, other) if own else len(other) <= 1": r"^f\(\[\], \[0, 0\]\)",
        "is_efx(Allocation(Instance([[1]]), {})) and solution(own, other)": "uses fairnb",
        "sympy.Integer(sum(own)) >= sum(other)": "returned False, but no single removal",
        "sympy.Symbol('x') >= sum(other)": "its type is GreaterThan",
        "str(sum(own) >= sum(sorted(other)[1:]))": "asks for True or False",
    },
    "write-forgives": {
        f"any({FORGIVES.format('>=')})": "without the car.* worth 2.* worth 1",
        f"all({FORGIVES.format('>=')} if v[g])": "'car': 0.*without the car",
        f"all({FORGIVES.format('>')})": "without the car",
    },
    "write-rank": {
        f"len(values), math.prod(filter(None, {WORTHS}))": "has nothing is not served",
        "sum(map(bool, bundles.values())), solution(values, bundles)[1]": "worth 0 to its owner",
        f"solution(values, bundles)[0], math.prod({WORTHS})": "a 0 has got into",
        f"solution(values, bundles)[0], sum({WORTHS})": "adds the values",
        "solution(values, bundles)[::-1]": "count comes first",
        f"sum(u >= 1 for u in {WORTHS}), solution(values, bundles)[1]": "however small",
        f"solution(values, bundles) if any({WORTHS}) else (0, 0)": "no numbers is 1",
        "(r := solution(values, bundles))[0], r[1] ** (1 / len(values))": "not the exact product",
        "solution(values, bundles)[1]": "asks for a pair",
    },
}


OTHER_STYLES = {
    "write-efx": [
        "all(sum(own) >= sum(other) - v for v in other)",
        "np.all(np.sum(own) >= np.sum(other) - np.array(other))",
        "sympy.Integer(sum(own)) >= sum(sorted(other)[1:])",
        "(other.sort(), sum(own) >= sum(other[1:]))[1]",
    ],
    "write-forgives": [f"all({FORGIVES.format('>=')})"],
    "write-rank": ["list(solution(values, bundles))"],
}


RETIRED = {
    "write-efx": "lambda own, other: sum(own) >= sum(sorted(other)[1:])",
}
