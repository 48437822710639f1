"""Right and wrong answers to lesson 3's exercises."""

from itertools import product

from tests.helpers.small_inputs import lists, without_one


def takeovers():
    for owners in product([None, 0, 1, 2], repeat=3):
        matching = {i: j for i, j in enumerate(owners) if j is not None}
        if len(set(matching.values())) == len(matching):
            yield from product([matching], {0, 1, 2} - set(matching), range(3))


def takeover_is_right(result, matching, agent, owner):
    holders = {j: i for i, j in matching.items()} | {owner: agent}
    return result == {i: j for j, i in holders.items()}


MISTAKES = [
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
    "write-demand": (
        lambda: ([bundles] for bundles in lists(lists(range(3), 2), 3, 1)),
        lambda j, bundles: max(without_one(bundles[j])) == max(map(max, map(without_one, bundles))),
    ),
    "write-takeover": (takeovers, takeover_is_right),
}


ARGUMENTS = {
    "write-demand": "bundles",
    "write-takeover": "matching, agent, owner",
}


MISCONCEPTIONS = {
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
    "write-takeover": {
        "matching | {agent: owner}": "matched twice",
        "{i: j for i, j in matching.items() if i != owner} | {agent: owner}": "",
        "{i: j for i, j in matching.items() if owner not in (i, j)} | {agent: owner}": "",
        "{i: agent if j == owner else j for i, j in matching.items()} | {agent: owner}": "",
        "{i: None if j == owner else j for i, j in matching.items()} | {agent: owner}": "left out",
        "{i: j for i, j in matching.items() if j not in (agent, owner)} | {agent: owner}": "",
        "matching.update({agent: owner})": "returned None",
    },
}


OTHER_STYLES = {
    "write-demand": [
        "np.argmax([sum(sorted(b)[1:]) for b in bundles])",
        "max((sum(sorted(b)[1:]), j) for j, b in enumerate(bundles))[1]",
    ],
    "write-takeover": [
        "{i: j for j, i in ({j: i for i, j in matching.items()} | {owner: agent}).items()}",
    ],
}
