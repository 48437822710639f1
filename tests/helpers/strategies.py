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


def trimmed(rows, bundles, fair):
    """Drop items from the largest bundle until the allocation is fair."""
    while not fair(rows, bundles):
        max(bundles, key=len).pop()
    return build(rows, bundles)


def random_start(random, fair):
    n, m = random.randint(2, 4), random.randint(3, 14)
    rows = [[random.randint(0, 6) ** 2 for _ in range(m)] for _ in range(n)]
    owners = [random.randint(0, n) for _ in range(m)]
    return trimmed(rows, [[g for g in range(m) if owners[g] == i] for i in range(n)], fair)


def stuck_start(random):
    """Build a start at which only the third rule fits, with unenvied pairs and envied singles."""
    pairs, singles = random.randint(2, 4), random.randint(0, 4)
    n = pairs + singles
    bundles = [[2 * i, 2 * i + 1] for i in range(pairs)] + [[pairs + i] for i in range(pairs, n)]
    rows = [[0] * (n + pairs) + [random.randint(2, 9) for _ in range(n)] for _ in range(n)]
    for j, bundle in enumerate(bundles):
        for g in bundle:
            rows[j][g] = 100 // len(bundle)
        admirers = [i for i in range(n) if i != j] if j < pairs else range(j)
        for i in random.choices(admirers, k=2):
            rows[i][bundle[0]] = 99 if j < pairs else random.randint(101, 110)
    return build(rows, bundles)
