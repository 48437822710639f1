"""Every small input, for brute force on the exercises."""

from itertools import product
from random import Random

from fairnb import Allocation, Instance


def lists(values, longest, shortest=0):
    return [list(t) for k in range(shortest, longest + 1) for t in product(values, repeat=k)]


def without_one(values):
    return [sum(values[:g] + values[g + 1 :]) for g in range(len(values))] or [0]


def tables(count, lowest=0):
    dice = Random(count)
    for _ in range(count):
        n, m = dice.randint(1, 3), dice.randint(1, 4)
        yield [[dice.randint(lowest, 6) for _ in range(m)] for _ in range(n)]


def deals(rows):
    """Each way to deal or donate the items: seen[i][j] lists i's values for j's items."""
    for owners in product(range(len(rows) + 1), repeat=len(rows[0])):
        held = [[g for g, owner in enumerate(owners) if owner == i] for i in range(len(rows))]
        yield held, [[[row[g] for g in bundle] for bundle in held] for row in rows]


def allocations():
    for rows in tables(12):
        for held, _ in deals(rows):
            yield Allocation(Instance(rows), dict(enumerate(held)))


def seen_by(x, i):
    return [[x.instance.rows[i][g] for g in bundle] for bundle in x.held]
