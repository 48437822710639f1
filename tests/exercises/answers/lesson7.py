"""Right and wrong answers to lesson 7's exercises."""

from itertools import combinations

from tests.helpers.small_inputs import allocations, lists, seen_by, without_one


def minimal_is_right(kept, pool, own):
    subsets = (sorted(s) for s in combinations(pool, len(kept)))
    return sorted(kept) in subsets and sum(kept) > own >= max(without_one(list(kept)))


def unenvied_is_right(result, x):
    views = [list(map(sum, seen_by(x, i))) for i in x.bundles]
    return sorted(result) == [
        j for j in x.bundles if all(v[j] <= v[i] for i, v in enumerate(views))
    ]


ENVY = "x.instance.value(i, x.bundles[j]) {} x.utilities[i]"


TAKE = "next(s[:k] for s in [{}] for k in range(9) if sum(s[:k]) {} own)"


MISTAKES = [
    ("safe-return", ["Carol"], "left out 1"),
    ("safe-return", ["Alice", "Bob"], "If Bob gets"),
]


OTHER_SPELLINGS = [
    ("safe-return", "Alice, Carol"),
]


BRUTE_FORCE = {
    "write-unenvied": (lambda: ([x] for x in allocations()), unenvied_is_right),
    "write-minimal": (
        lambda: ((pool, own) for pool in lists(range(4), 4) for own in range(sum(pool))),
        minimal_is_right,
    ),
}


ARGUMENTS = {
    "write-unenvied": "x",
    "write-minimal": "pool, own",
}


MISCONCEPTIONS = {
    "write-unenvied": {
        "list(x.bundles)": "envies",
        f"[j for j in x.bundles if all({ENVY.format('<')} for i in x.bundles if i != j)]": "nobody",
        f"[i for i in x.bundles if all({ENVY.format('<=')} for j in x.bundles)]": "",
        f"[j for j in x.bundles if any({ENVY.format('>')} for i in x.bundles)]": "",
        "[j for j in x.bundles if x.utilities[j] == min(x.utilities.values())]": "",
        "set(x.bundles) - {envy.envied for envy in violations(x)}": "",
        "[j for j in solution(x) if x.bundles[j]]": "that name is missing",
        "solution(x)[:1]": "that name is missing",
        "solution(x) * 2": "twice",
        "[x.bundles[j] for j in solution(x)]": "not an agent's name",
    },
    "write-minimal": {
        "pool": "it is still worth more",
        "[max(pool)]": "does not envy",
        TAKE.format("pool", ">"): "still worth more",
        TAKE.format("sorted(pool)", ">"): "still worth more",
        TAKE.format("sorted(pool)[::-1]", ">="): "does not envy",
        "set(solution(pool, own))": "does not envy",
        "[max(pool)] * (own // max(pool) + 1)": "not that many",
        "[pool.index(v) for v in solution(pool, own)]": "values include no",
    },
}


OTHER_STYLES = {
    "write-unenvied": [
        "set(x.bundles) - {envy.envied for envy in violations(x, 'EF')}",
        f"(j for j in x.bundles if not any({ENVY.format('>')} for i in x.bundles))",
    ],
    "write-minimal": [
        "next(s for k in range(8) for s in it.permutations(pool, k) if sum(s) > own)",
        "sorted(solution(pool, own))",
    ],
}
