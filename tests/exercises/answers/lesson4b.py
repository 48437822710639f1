"""Right and wrong answers to lesson 4b's exercises."""

from itertools import product


def takeovers():
    for owners in product([None, 0, 1, 2], repeat=3):
        matching = {i: j for i, j in enumerate(owners) if j is not None}
        if len(set(matching.values())) == len(matching):
            yield from product([matching], {0, 1, 2} - set(matching), range(3))


def takeover_is_right(result, matching, agent, owner):
    holders = {j: i for i, j in matching.items()} | {owner: agent}
    return result == {i: j for j, i in holders.items()}


MISTAKES = [
    ("who-doubles", "Alice", "Carol's bundle to Erin"),
    ("who-doubles", "Carol", "Erin takes"),
    ("who-doubles", "Erin", "Bob takes"),
    ("who-doubles", "Bob", "Dave takes"),
    (
        "sabotage",
        {"Alice": "ring", "Bob": "car", "Carol": "necklace", "charity": "painting"},
        "painting",
    ),
    ("sabotage", {"Alice": "ring", "Bob": ["car", "painting"], "Carol": "necklace"}, "10 of 19"),
    ("sabotage", {"Alice": "ring", "Bob": "car", "Carol": "necklace"}, "painting"),
    ("sabotage", {"Alice": ["ring", "car"], "Bob": ["painting", "necklace"]}, "Carol"),
]


OTHER_SPELLINGS = [
    ("who-doubles", " dave"),
]


BRUTE_FORCE = {
    "write-takeover": (takeovers, takeover_is_right),
}


ARGUMENTS = {
    "write-takeover": "matching, agent, owner",
}


MISCONCEPTIONS = {
    "write-takeover": {
        "matching | {agent: owner}": "twice",
        "{i: j for i, j in matching.items() if i != owner} | {agent: owner}": "",
        "{i: j for i, j in matching.items() if owner not in (i, j)} | {agent: owner}": "",
        "{i: agent if j == owner else j for i, j in matching.items()} | {agent: owner}": "",
        "{i: None if j == owner else j for i, j in matching.items()} | {agent: owner}": "left out",
        "{i: j for i, j in matching.items() if j not in (agent, owner)} | {agent: owner}": "",
        "matching.update({agent: owner})": "None",
    },
}


OTHER_STYLES = {
    "write-takeover": [
        "{i: j for j, i in ({j: i for i, j in matching.items()} | {owner: agent}).items()}",
    ],
}
