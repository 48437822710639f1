"""Small awkward instances: zeros, ties, identical agents and values 10^20 apart."""

from fractions import Fraction

from hypothesis import strategies as st

from fairnb import Allocation, Instance

SCALES = [
    st.integers(0, 3),
    st.integers(1, 30),
    st.sampled_from([0, 1, 2, 3, 10**20, 10**20 + 1, 2 * 10**20]),
    st.sampled_from([0, Fraction(1, 3), Fraction(1, 10), Fraction(7, 2), 1, 5]),
]


@st.composite
def tables(draw, max_agents=4, max_items=6):
    n, m = draw(st.integers(1, max_agents)), draw(st.integers(1, max_items))
    row = st.lists(draw(st.sampled_from(SCALES)), min_size=m, max_size=m)
    rows = [draw(row)]
    while len(rows) < n:
        rows.append(list(rows[-1]) if draw(st.integers(0, 4)) == 4 else draw(row))
    return rows


@st.composite
def allocations(draw, partial=False, **sizes):
    rows = draw(tables(**sizes))
    owners = [draw(st.integers(0, len(rows) - 1 + partial)) for _ in rows[0]]
    return build(rows, [[g for g, o in enumerate(owners) if o == i] for i in range(len(rows))])


def build(rows, bundles):
    return Allocation(Instance(rows), dict(enumerate(bundles)))


def plain(allocation):
    """Return the rows and bundles that the oracles take."""
    instance = allocation.instance
    bundles = [[instance.items.index(g) for g in b] for b in allocation.bundles.values()]
    return instance.rows, bundles
