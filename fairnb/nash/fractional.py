"""Upper bounds on the Nash product, from a market in which items can be divided.

Scale each agent's values by any positive weight, and price each item at its highest scaled value.
The scaled utilities then add up to at most the sum of the prices, and their product is largest
when they are as equal as can be: the dual of the Eisenberg-Gale program. Floats only choose the
weights. The bound is computed in whole numbers, and is true however badly they were chosen.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, prod

from fairnb.model import Matrix
from fairnb.nash.clock import Clock


def reciprocals(numbers: Sequence[int | Fraction]) -> list[int]:
    """Return whole numbers in inverse proportion to `numbers`, to about seven digits."""
    top = max(numbers, default=0) * 2**24
    weights = [top // number for number in numbers]
    common = gcd(*weights)
    return [weight // common for weight in weights]


def market_weights(values: Matrix, steps: int, clock: Clock) -> list[int]:
    """Return weights near 1 / (utility in the fractional optimum), by proportional response.

    Every agent bids a budget of 1 on the items, gets a share of each in proportion to her bid,
    and next bids in proportion to the value that each share gave her. A whole item serves only
    one agent, so one that draws more than one budget is taxed until it does not.
    """
    import numpy as np

    totals, table = [sum(row) for row in values], []
    for row, total in zip(values, totals, strict=True):
        clock.check("Pricing the items")
        table.append([max(value / total, 1e-60) if value else 0 for value in row])
    worth = np.array(table)
    bids, tax = worth, np.ones(len(table[0]))
    for _ in range(steps):
        clock.check("Pricing the items")
        bids = bids + 1e-100  # Bids must not decay to nothing: they are divided by.
        spent = bids.sum(axis=0)
        tax = np.minimum(np.maximum(tax * spent, 1), 1e60)
        bids *= worth / (spent * tax)
        shares = bids.sum(axis=1, keepdims=True)
        bids /= shares
    return reciprocals([t * Fraction(s) for t, s in zip(totals, shares.flat, strict=True)])


def scaled(values: Matrix, weights: Sequence[int]) -> list[list[int]]:
    """Return each agent's values times her weight."""
    return [[weight * v for v in row] for weight, row in zip(weights, values, strict=True)]


def water_fill(levels: Iterable[int], water: int) -> int:
    """Return the largest product when `water` is shared out in whole units on top of `levels`."""
    ranked = sorted(levels)
    wet, total, product = len(ranked), sum(ranked) + water, 1
    while ranked[wet - 1] * wet > total:
        wet -= 1
        total -= ranked[wet]
        product *= ranked[wet]
    level, extra = divmod(total, wet)
    return int(product * level ** (wet - extra) * (level + 1) ** extra)


def water_fill_capped(levels: Sequence[int], room: Sequence[int], water: int) -> int:
    """Return the same as `water_fill`, when each level can rise by no more than its `room`."""
    vessels = sorted([(level + space, level) for level, space in zip(levels, room, strict=True)])
    rest, product = [level for _, level in vessels], 1
    for brim, level in vessels:
        if sum([brim - other for other in rest if other < brim]) > water:
            return product * water_fill(rest, water)
        product, water = product * brim, water - (brim - level)
        del rest[0]
    return product


def fair_share(worth: Matrix) -> int:
    """Return an equal share of the prices, once each item above it is set aside with an agent."""
    prices = sorted(map(max, zip(*worth, strict=True)))
    agents, total = len(worth), sum(prices)
    while prices[-1] * agents > total:
        agents, total = agents - 1, total - prices.pop()
    return int(-(-total // agents))


def product_bound(values: Matrix, weights: Sequence[int]) -> Fraction:
    """Return a number that no Nash product exceeds: only the n dearest items are kept whole."""
    prices = sorted(map(max, zip(*scaled(values, weights), strict=True)), reverse=True)
    return Fraction(water_fill(prices[: len(values)], sum(prices[len(values) :])), prod(weights))
