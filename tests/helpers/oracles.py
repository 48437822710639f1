"""Brute force, straight from the definitions. Imports nothing from fairnb.

`rows[i][g]` is agent i's value for item g, and `bundles[i]` holds agent i's item numbers.
"""

from fractions import Fraction
from itertools import product
from math import lcm, prod
from operator import ge
from random import Random


def worth(row, bundle):
    return sum(row[g] for g in bundle)


def utilities(rows, bundles):
    return [worth(row, bundle) for row, bundle in zip(rows, bundles, strict=True)]


def rank(rows, bundles):
    positive = [u for u in utilities(rows, bundles) if u > 0]
    return len(positive), prod(positive)


def allocations(n, items, partial=False):
    items = list(items)
    for owners in product(range(n + partial), repeat=len(items)):
        yield [[g for g, o in zip(items, owners, strict=True) if o == i] for i in range(n)]


def ef(rows, bundles):
    return all(worth(r, bundles[i]) >= worth(r, b) for i, r in enumerate(rows) for b in bundles)


def _up_to(quantifier, rows, bundles):
    return all(
        quantifier(worth(row, bundles[i]) >= worth(row, set(other) - {g}) for g in other)
        for i, row in enumerate(rows)
        for other in bundles
        if other
    )


def ef1(rows, bundles):
    return _up_to(any, rows, bundles)


def efx(rows, bundles, strict=True):
    if strict:
        return _up_to(all, rows, bundles)
    return all(
        worth(row, own) >= worth(row, set(other) - {g})
        for row, own in zip(rows, bundles, strict=True)
        for other in bundles
        for g in other
        if row[g] > 0
    )


def best_rank(rows):
    return max(rank(rows, b) for b in allocations(len(rows), range(len(rows[0]))))


def shares(rows):
    """Scale the rows to one total, and to whole numbers, which keeps brute force quick."""
    parts = [[Fraction(value, sum(row) or 1) for value in row] for row in rows]
    total = lcm(*(part.denominator for row in parts for part in row))
    return [[int(part * total) for part in row] for row in parts]


def merit(rows, bundles):
    """The rank, and then the number of items handed out."""
    return *rank(rows, bundles), sum(map(len, bundles))


def best_efx_merit(rows, floors=None, complete=False, strict=True):
    """The most merit of any EFX allocation that gives agent i at least `floors[i]`."""
    everything = allocations(len(rows), range(len(rows[0])), partial=not complete)
    return max(
        merit(rows, bundles)
        for bundles in everything
        if (not floors or all(map(ge, utilities(rows, bundles), floors)))
        and efx(rows, bundles, strict)
    )


def optima(rows):
    best = best_rank(rows)
    return [b for b in allocations(len(rows), range(len(rows[0]))) if rank(rows, b) == best]


def contested(count):
    """Small tables on which no optimum is EFX, with zeros, ties and near-ties."""
    random, found = Random(0), []
    scales = [range(1, 12), [0, 0, 1, 2, 5, 20, 50], [0, 1, 3, 10**20, 10**20 + 1]]
    while len(found) < count:
        n, m = random.choice([(2, 4), (2, 5), (3, 4), (3, 5)])
        scale = scales[len(found) % 3]
        common = random.choices(scale, k=m)
        rows = [[random.choice([v, random.choice(scale)]) for v in common] for _ in range(n)]
        if not any(efx(rows, bundles) for bundles in optima(rows)):
            found.append(rows)
    return found


def pareto_optimal(rows, bundles, items):
    now = utilities(rows, bundles)
    for other in allocations(len(rows), items):
        new = utilities(rows, other)
        if new != now and all(a >= b for a, b in zip(new, now, strict=True)):
            return False
    return True


def feasibility_edges(rows, bundles):
    return {
        (i, j)
        for i, row in enumerate(rows)
        for j, bundle in enumerate(bundles)
        if all(worth(row, bundle) >= worth(row, set(b) - {g}) for b in bundles for g in b)
        and (i == j or worth(row, bundle) > worth(row, bundles[i]))
    }


def matching_score(pairs, touched):
    """Conditions (a), (b) and (c), to be compared in that order."""
    return set(touched) <= {j for _, j in pairs}, sum(i == j for i, j in pairs), len(pairs)


def matchings(edges, n):
    found = [[]]
    for i in range(n):
        found += [
            [*pairs, (a, j)]
            for pairs in found
            for a, j in edges
            if a == i and all(j != taken for _, taken in pairs)
        ]
    return found


def robust_value(row, bundle):
    return max((worth(row, set(bundle) - {g}) for g in bundle), default=0)


def assert_round_follows_the_paper(rows, round_):
    bundles, n = list(round_.bundles.values()), len(rows)
    edges = feasibility_edges(rows, bundles)
    assert {(a[1], b[1]) for a, b in round_.graph.edges} == edges
    pairs = list(round_.matching.items())
    best = max(matching_score(m, round_.touched) for m in matchings(edges, n))
    assert set(pairs) <= edges and len(set(round_.matching.values())) == len(pairs)
    assert matching_score(pairs, round_.touched) == round_.conditions == best
    assert round_.conditions.touched_matched  # Lemma 1
    assert len(round_.touched) < n  # Claim 6
    if round_.donated is not None:
        i, j, row = round_.unmatched, round_.demand, rows[round_.unmatched]
        assert robust_value(row, bundles[j]) == max(robust_value(row, b) for b in bundles)
        assert row[round_.donated] == min(row[g] for g in bundles[j])
        assert (i, i) not in edges  # Claim 3
        assert (i, j) in edges  # Claim 4
        assert j in round_.matching.values()  # Claim 5
