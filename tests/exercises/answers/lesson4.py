"""Right and wrong answers to lesson 4's exercises."""

from itertools import permutations, product


def shifts():
    start = {a: {a + "1", a + "2"} for a in "abcd"}
    for path in (p for k in (2, 3, 4) for p in permutations(start, k)):
        for sizes in product((1, 2), repeat=4):
            left = {a: set(sorted(start[a])[:k]) for a, k in zip(start, sizes, strict=True)}
            yield start, left | {path[0]: set(start[path[0]])}, list(path)


def shift_is_right(result, start, left, path):
    gets = {a: left[path[k + 1]] for k, a in enumerate(path[:-1])}
    gives = {a: left[a] for a in path[1:]}
    return result == {a: start[a] - gives.get(a, set()) | gets.get(a, set()) for a in start}


MISTAKES = [
    ("worst-case", 900, "one bundle"),
    ("worst-case", 3600, "each agent"),
    ("worst-case", 1800 ** (1 / 3), "Nash welfare"),
    ("worst-case", (1, 800), "comma"),
    ("order-the-proof", list("CEAFDB"), "Step A.*cycle"),
    ("order-the-proof", list("CEFAD"), "6 steps"),
    ("order-the-proof", list("CEFADD"), "once"),
    ("order-the-proof", list("CEFADG"), "“G”"),
    ("order-the-proof", set("CEFADB"), "list"),
]


OTHER_SPELLINGS = [
    ("order-the-proof", "c, e, f, a, d, b"),
    ("worst-case", (7200 ** (1 / 3) / 2 ** (2 / 3)) ** 3),
]


BRUTE_FORCE = {
    "write-shift": (shifts, shift_is_right),
}


ARGUMENTS = {
    "write-shift": "start, left, path",
}


MISCONCEPTIONS = {
    "write-shift": {
        "start | {path[0]: start[path[0]] | left[path[1]]}": "'[a-f]\\d' .* with [A-F]",
        "start | {a: left[b] for a, b in it.pairwise(path)}": "",
        "start | {a: start[b] for a, b in it.pairwise([*path, path[0]])}": "",
        "{a: b for a, b in solution(start, left, path).items() if a in path}": "leaves out",
        "{a: b for a, b in solution(start, left, path).items() if b}": "leaves out",
        "{a: b or None for a, b in solution(start, left, path).items()}": "set",
        "{a: b | {'x'} for a, b in solution(start, left, path).items()}": "more items",
        "left | {a: b for a, b in solution(start, left, path).items() if a in path}": "nobody",
        "solution(left, left, path)": "with nobody",
        "solution(start, start, path)": "",
        "solution(start, left, path[::-1])": "",
        "solution(start, left, path[:4])": "",
        "solution(start, {a: {min(b)} for a, b in start.items()}, path)": "",
        "list(solution(start, left, path).values())": "dict",
    },
}


OTHER_STYLES = {
    "write-shift": [
        "{a: sorted(b) for a, b in solution(start, left, path).items()}",
        "{a: frozenset(b) for a, b in reversed(solution(start, left, path).items())}",
        "[start[a].update(left[b]) or start[b].difference_update(left[b])"
        " for a, b in it.pairwise(path)] and start",
    ],
}
