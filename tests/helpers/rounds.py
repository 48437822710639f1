"""Hold the record of a round against the paper's definitions."""

from tests.helpers import oracles


def assert_round_follows_the_paper(rows, round_):
    bundles, n = list(round_.bundles.values()), len(rows)
    edges = oracles.feasibility_edges(rows, bundles)
    assert {(a[1], b[1]) for a, b in round_.graph.edges} == edges
    pairs = list(round_.matching.items())
    best = max(oracles.matching_score(m, round_.touched) for m in oracles.matchings(edges, n))
    assert set(pairs) <= edges and len(set(round_.matching.values())) == len(pairs)
    assert oracles.matching_score(pairs, round_.touched) == round_.conditions == best
    assert round_.conditions.touched_matched  # Lemma 1
    assert len(round_.touched) < n  # Claim 6
    if round_.donated is not None:
        i, j, row = round_.unmatched, round_.demand, rows[round_.unmatched]
        assert oracles.robust_value(row, bundles[j]) == max(
            oracles.robust_value(row, b) for b in bundles
        )
        assert row[round_.donated] == min(row[g] for g in bundles[j])
        assert (i, i) not in edges  # Claim 3
        assert (i, j) in edges  # Claim 4
        assert j in round_.matching.values()  # Claim 5
