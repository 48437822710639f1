"""Right and wrong answers to lesson 6's exercises."""

from fractions import Fraction
from itertools import pairwise, permutations
from random import Random

from tests.helpers import oracles


def walks():
    for owners in permutations(range(6), 5):  # 0 owns the bundle that is left over.
        yield {agent: owner for agent, owner in enumerate(owners) if owner}, 0


def walk_is_right(path, matching, first):
    return [first, *map(matching.get, path)] == [*path, None]


def deals():
    """Small values, so that ties are common, and so are bundles exactly at their floor."""
    dice = Random(6)
    for n in [2, 3, 3, 4] * 40:
        values = {i: {g: dice.randint(1, 6) for g in range(2 * n + 1)} for i in range(n)}
        owners = [*range(n), *dice.choices(range(n), k=n + 1)]
        start = {i: {g for g, owner in enumerate(owners) if owner == i} for i in range(n)}
        yield values, start, Fraction(1, dice.choice([3, 5, 9]))


def papers_pass(values, start, delta):
    """The paper's pseudocode, which keeps the matching up to date. Ties go to the lowest."""
    rows, Z, n = list(values.values()), [set(x) for x in start.values()], len(values)
    while True:
        touched = {j for j in range(n) if Z[j] != start[j]}
        options = map(dict, oracles.matchings(oracles.feasibility_edges(rows, Z), n))
        options = sorted(options, key=lambda M: [M.get(i, n) for i in range(n)])
        M = max(options, key=lambda M: oracles.matching_score(set(M.items()), touched))
        if len(M) == n:
            return "EFX", {i: Z[M[i]] for i in M}
        first = min(set(range(n)) - set(M.values()))
        while True:
            path = [first]
            while path[-1] in M:
                path.append(M[path[-1]])
            row = rows[path[-1]]
            j = max(range(n), key=[oracles.robust_value(row, z) for z in Z].__getitem__)
            if j not in path:
                break
            M = {i: k for i, k in M.items() if k != j} | {path[-1]: j}
        Z[j].remove(min(sorted(Z[j]), key=row.get))
        kept, had = oracles.worth(rows[j], Z[j]), oracles.worth(rows[j], start[j])
        if (2 + 2 * delta / (1 - delta)) * kept < had:
            gets = {i: Z[k] for i, k in pairwise([*path, j])}
            moved = set().union(*gets.values())
            return "restart", {i: start[i] - moved | gets.get(i, set()) for i in start}


def papers_algorithm(values, start, delta):
    ending, bundles = papers_pass(values, start, delta)
    return bundles if ending == "EFX" else papers_algorithm(values, bundles, delta)


MISTAKES = [
    ("lowest-value", 22.5, "Algorithm 1"),
    ("lowest-value", 45 / (2 + 1 / 9), "δ₁"),
    ("lowest-value", 19.9999, "19.9999.*restart"),
    ("fool-round-robin", [[5, 4], [5, 1]], "quarter"),
]


OTHER_SPELLINGS = [
    ("lowest-value", 19.999999999999996),
]


BRUTE_FORCE = {
    "write-path": (walks, walk_is_right),
    "write-pass": (deals, lambda result, *deal: result == papers_pass(*deal)),
    "write-restarts": (deals, lambda result, *deal: result == papers_algorithm(*deal)),
}


ARGUMENTS = {
    "write-path": "matching, first",
    "write-pass": "values, start, delta",
    "write-restarts": "values, start, delta",
}


MISCONCEPTIONS = {
    "write-pass": {
        "solution(values, start, 0)": "donated",
        "solution(values, start, delta / 2)": "donated",
        "solution(values, start, delta - Fraction(1, 10**9))": "donated",
        "solution(values, start, 1)": "floor",
        "('restart', start)": "EFX|new start",
        "solution(values, start, delta)[1]": "pair",
    },
    "write-restarts": {
        "start": r"pass \d",
        "algorithm1(Allocation(Instance(values), start)).result.bundles": r"pass \d",
        "solution(values, start, 1)": "pass [2-9]",
        "solution(values, start, Fraction(1, 9))": r"pass \d",
        "('EFX', solution(values, start, delta))": "dict",
    },
    "write-path": {
        "[first] + [b for a, b in matching.items() if a != b]": "is not matched to",
        "[first] + [b for b in matching.values() if b in solution(matching, first)]": "",
        "[first, *filter(None, [matching.get(first)])]": "goes on",
        "solution(matching, first)[:5]": "goes on",
        "solution(matching, first)[1:]": "begin",
        "solution(matching, first)[::-1]": "begin",
        "[*solution(matching, first), None]": "None",
        "solution(matching, first)[-1]": "list",
    },
}


OTHER_STYLES = {
    "write-pass": ["list(solution(values, start, delta))"],
    "write-restarts": ["{i: frozenset(b) for i, b in solution(values, start, delta).items()}"],
    "write-path": [
        "dict.fromkeys(solution(matching, first)).keys()",
        "collections.deque(solution(matching, first))",
        "[first] + (f(matching, matching.pop(first)) if first in matching else [])",
        "it.takewhile(bool, "
        "it.accumulate(it.repeat(0), lambda a, _: matching.get(a), initial=first))",
    ],
}
