"""Seeded inputs on which students' functions are tried, in the plain forms that the lessons use."""

from collections.abc import Callable, Iterator, Mapping, Set
from random import Random

from fairnb.exact import Number
from fairnb.exercises.marking import NAMES
from fairnb.model import Allocation, Instance

Row = Mapping[str, Number]  # one agent's value for each item
Values = Mapping[str, Row]
Bundles = Mapping[str, Set[str]]

ITEMS = ["car", "ring", "lamp", "rug", "vase", "desk", "sofa", "clock", "piano"]


def value(v: Row, bundle: Set[str]) -> Number:
    """Return what a bundle is worth to the agent whose values are v."""
    return sum(v[g] for g in bundle)


def lists(seed: int, low: int, high: int) -> Callable[[int], list[int]]:
    """Return a seeded source of lists of whole numbers, of the length asked for."""
    draw = Random(seed)
    return lambda length: [draw.randint(low, high) for _ in range(length)]


def named(rows: list[list[int]]) -> Instance:
    """Give a table's people and items names, as the lessons do."""
    return Instance(rows, agents=NAMES[: len(rows)], items=ITEMS[: len(rows[0])])


def dealt_tables(count: int) -> Iterator[tuple[Values, Bundles]]:
    """Yield small tables with zeros and ties, each with its items dealt out at random."""
    dice = Random(3)
    for k in range(count):
        agents, items = NAMES[: 2 + k % 2], ITEMS[: 2 + k % 5]
        values = {i: {g: dice.randint(0, 6) for g in items} for i in agents}
        owner = {g: dice.choice(agents) for g in items}
        yield values, {i: {g for g in items if owner[g] == i} for i in agents}


def small_allocations(seed: int) -> Iterator[Allocation]:
    """Yield allocations with ties, zeros, empty bundles and donated items among them."""
    draw, dice = lists(seed, 0, 5), Random(seed)
    for k in range(240):
        n, m = 2 + k % 3, 2 + k % 7
        instance = named([draw(m) for _ in range(n)])
        owners = dice.choices(range(n + k % 2), k=m)
        yield Allocation.by_owner(instance, dict(enumerate(owners)))
