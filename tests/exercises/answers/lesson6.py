"""Right and wrong answers to lesson 6's exercises."""

from itertools import permutations


def walks():
    for owners in permutations(range(6), 5):  # 0 owns the bundle that is left over.
        yield {agent: owner for agent, owner in enumerate(owners) if owner}, 0


def walk_is_right(path, matching, first):
    return [first, *map(matching.get, path)] == [*path, None]


MISTAKES = [
    ("lowest-value", 22.5, "Algorithm 1's floor"),
    ("lowest-value", 45 / (2 + 1 / 9), "set by δ₁"),
    ("lowest-value", 19.9999, "19.9999 already restarts"),
    ("fool-round-robin", [[5, 4], [5, 1]], "under a quarter"),
]


OTHER_SPELLINGS = [
    ("lowest-value", 19.999999999999996),
]


BRUTE_FORCE = {
    "write-path": (walks, walk_is_right),
}


ARGUMENTS = {
    "write-path": "matching, first",
}


MISCONCEPTIONS = {
    "write-path": {
        "[first] + [b for a, b in matching.items() if a != b]": "is not matched to",
        "[first] + [b for b in matching.values() if b in solution(matching, first)]": "",
        "[first, *filter(None, [matching.get(first)])]": "goes on",
        "solution(matching, first)[:5]": "goes on",
        "solution(matching, first)[1:]": "must begin with",
        "solution(matching, first)[::-1]": "must begin with",
        "[*solution(matching, first), None]": "None is not an agent's name",
        "solution(matching, first)[-1]": "asks for a list",
    },
}


OTHER_STYLES = {
    "write-path": [
        "dict.fromkeys(solution(matching, first)).keys()",
        "collections.deque(solution(matching, first))",
        "[first] + (f(matching, matching.pop(first)) if first in matching else [])",
        "it.takewhile(bool, "
        "it.accumulate(it.repeat(0), lambda a, _: matching.get(a), initial=first))",
    ],
}
