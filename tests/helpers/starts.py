"""EFX allocations from which items can be won back."""

from tests.helpers.strategies import build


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
