"""Right and wrong answers to lesson 3's exercises."""

from tests.helpers import oracles
from tests.helpers.small_inputs import deals, lists, tables, without_one


def shelves():
    for rows in tables(12):
        values = {i: dict(enumerate(row)) for i, row in enumerate(rows)}
        yield from ((values, dict(enumerate(map(set, held)))) for held, _ in deals(rows))


def bar_is_right(result, v, shelf):
    return result == max(oracles.robust_value(v, bundle) for bundle in shelf.values())


def rule_is_right(result, values, shelf):
    """The first objector makes the cut that leaves her the most: the first such, if they tie."""
    for i, v in values.items():
        cuts = [(j, g) for j in shelf for g in sorted(shelf[j])]
        left = [oracles.worth(v, shelf[j] - {g}) for j, g in cuts]
        if max(left, default=0) > oracles.worth(v, shelf[i]):
            j, g = cuts[left.index(max(left))]
            return rule_is_right(result, values, shelf | {j: shelf[j] - {g}})
    return result == shelf


ROBUST = "sum(sorted(map(v.get, b)){}) for b in shelf.values()"
BACKWARDS = "dict(reversed(values.items()))"


MISTAKES = [
    ("when-wishes-clash", {"Alice": "Alice", "Bob": "Bob", "Dave": "Dave"}, r"\(a\).*Carol's"),
    ("when-wishes-clash", {"Alice": "Carol", "Carol": "Bob", "Dave": "Dave"}, r"\(b\)"),
    ("when-wishes-clash", {"Carol": "Carol"}, "no edge from Carol"),
    ("pick-the-matching", {"Alice": "Bob", "Bob": "Dave", "Carol": "Alice"}, r"Condition \(b\)"),
    ("pick-the-matching", {"Carol": "Alice", "Dave": "Dave", "Bob": None}, r"Condition \(c\)"),
    ("pick-the-matching", {"Dave": "Dave"}, r"Condition \(a\)"),
    ("pick-the-matching", {"Bob": "Dave", "Dave": "Dave"}, "matched twice"),
    ("pick-the-matching", {"Carol": "van"}, "“van” is not among the choices"),
]


OTHER_SPELLINGS = [
    ("pick-the-matching", {"Alice": "Bob's bundle", "Bob": None, "Carol": "alice", "Dave": "Dave"}),
]


BRUTE_FORCE = {
    "write-bar": (lambda: ((values[0], shelf) for values, shelf in shelves()), bar_is_right),
    "write-rule": (shelves, rule_is_right),
    "write-demand": (
        lambda: ([bundles] for bundles in lists(lists(range(3), 2), 3, 1)),
        lambda j, bundles: max(without_one(bundles[j])) == max(map(max, map(without_one, bundles))),
    ),
}


ARGUMENTS = {
    "write-bar": "v, shelf",
    "write-rule": "values, shelf",
    "write-demand": "bundles",
}


MISCONCEPTIONS = {
    "write-bar": {
        f"max({ROBUST.format('')})": "robust values are",
        f"max({ROBUST.format('[:-1]')})": "robust values are",
        f"sum({ROBUST.format('[1:]')})": "robust values are",
        f"[{ROBUST.format('[1:]')}]": "asks for a number",
    },
    "write-rule": {
        "shelf": "still objects",
        "{i: set() for i in shelf}": "cannot end there",
        "dict.fromkeys(shelf, set(values['Alice']))": "her own bundle",
        f"solution({BACKWARDS}, shelf)": "first objector",
        "{i: list(b) for i, b in solution(values, shelf).items()}": "a set of items",
    },
    "write-demand": {
        "bundles.index(max(bundles, key=sum))": "robust values are",
        "bundles.index(max(bundles, key=len))": "",
        "bundles.index(max(bundles, key=lambda b: sum(sorted(b)[:-1])))": "",
        "bundles.index(max(bundles, key=lambda b: sum(b[1:])))": "",
        "bundles.index(max(bundles, key=lambda b: sum(sorted(set(b))[1:])))": "",
        "bundles.index(max(bundles, key=lambda b: sum(sorted(filter(None, b))[1:])))": "",
        "bundles.index(max(bundles[:3], key=lambda b: sum(sorted(b)[1:])))": "",
        "max(bundles, key=lambda b: sum(sorted(b)[1:]))": "asks for a number",
    },
}


OTHER_STYLES = {
    "write-bar": [
        f"max({ROBUST.format('[1:]')})",
        "max((sum(map(v.get, b - {g})) for b in shelf.values() for g in b), default=0)",
    ],
    "write-rule": [
        "solution(values, {i: set(b) for i, b in shelf.items()})",
        "{i: frozenset(b) for i, b in solution(values, shelf).items()}",
    ],
    "write-demand": [
        "np.argmax([sum(sorted(b)[1:]) for b in bundles])",
        "max((sum(sorted(b)[1:]), j) for j, b in enumerate(bundles))[1]",
    ],
}
