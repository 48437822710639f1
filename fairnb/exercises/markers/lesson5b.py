"""Self-checks for lesson 5b, in this edition and in earlier ones."""

from fractions import Fraction
from itertools import pairwise, product
from math import isclose, prod
from typing import Any

from fairnb.exact import show
from fairnb.exercises.cases import lists
from fairnb.exercises.marking import Wrong, exercise, number, three_numbers
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.model import Instance
from fairnb.theory import market_epsilon
from fairnb.theory.karamata import numbers
from fairnb.theory.smoothing import climb

_THEORY = ("fairnb.theory.markets.",)  # It has the ε of a market, and the greedy order.


@exercise("how-large")
def _how_large(answer: object) -> str:
    eps = number(answer)
    if not 0 < eps <= 1:
        raise Wrong("ε lies above 0 and is at most 1.")
    factor = 1 + 8 * float(eps) ** 0.5
    if not isclose(factor, 1.1, abs_tol=0.0015):
        raise Wrong(f"With ε = {show(eps)} the factor 1 + 8√ε is {show(factor)}, not 1.1.")
    return "ε = 1/6400, so every bundle needs at least 6400 items. The bound is a cautious one."


@exercise("pass-it-on")
def _pass_it_on(answer: object) -> str:
    a, x = numbers("a", [0, 0.1, 0.5]), numbers("x", [0, 0.2, 0.3, 0])
    b = three_numbers(answer)
    for i, value in enumerate(b):
        if value != a[i] - x[i] + x[i + 1]:
            raise Wrong(
                f"Agent {i + 1} starts from {show(a[i])}, gives up {show(x[i])} and receives "
                f"{show(x[i + 1])}, which does not make {show(value)}."
            )
    before, after = (show(float(prod(1 + value for value in values))) for values in (a, b))
    return f"The damage is now even, and the product rises from {before} to {after}."


def foot(a: Any, grids: Any, level: Any) -> Any:
    """Return the shares at the foot of a ramp, from x_1 = 0."""
    return climb(a, grids, lambda b: b <= level)


def _ramps() -> Cases:
    # Floats hold eighths exactly. On the last ramp, the second agent is above the level already.
    grids = [[0, 0.25, 0.5, 0.75, 1], [0, 0.375, 0.625, 0.875, 1], [0, 0.5, 0.75, 1]]
    ramps = [0, 0.125, 0.25], [0, 0.25, 0.375], [0, 1.125, 0.125]
    return product(ramps, [grids], [0.375, 0.5])


@function_exercise("write-foot", _ramps, "a list", foot)
def _write_foot(result: Any, a: Any, grids: Any, level: float) -> str | None:
    x = foot(a, grids, level)
    for i, share in enumerate(result[1 : len(x)]):
        if share != x[i + 1]:
            return (
                f"agent {i + 1} starts from {a[i]} and gives up {x[i]}. The most that she can "
                f"take without ending above {level} is {x[i + 1]}."
            )
    return None if list(result) == x else f"the shares are {x}."


def _markets() -> Cases:
    draw = lists(5, 1, 12)
    for k in range(56):
        yield ([draw(2 + k % 7) for _ in range(2 + k % 4)],)


@function_exercise("write-epsilon", _markets, "a number", barred=_THEORY)
def _write_epsilon(result: Any, rows: list[list[int]]) -> str | None:
    right = market_epsilon(Instance(rows))
    if isclose(result, right):
        return None
    if any(result == round(float(right), places) for places in range(1, 10)):
        return f"that is rounded. Return ε as it comes out, here {show(right)}."
    row = max(rows, key=lambda row: Fraction(max(row), sum(row)))
    return (
        f"the row {row} has an item worth {max(row)} out of {sum(row)}, so with "
        f"n = {len(rows)} the least ε is {show(right)}."
    )


def _takers_and_givers() -> Cases:
    yield from [([9, 2], [9, 1]), ([98, 99], [99, 100]), ([99, 98], [100, 99])]
    draw = lists(6, 1, 12)
    for k in range(60):
        yield draw(1 + k % 6), draw(1 + k % 6)


@function_exercise("write-greedy", _takers_and_givers, "a list", barred=_THEORY)
def _write_greedy(result: Any, taker: list[int], giver: list[int]) -> str | None:
    if sorted(result) != list(range(len(taker))):
        return f"the order must hold each position from 0 to {len(taker) - 1} once."
    for g, h in pairwise(result):
        if taker[g] * giver[h] < taker[h] * giver[g]:
            return (
                f"item {h} (ratio {taker[h]}/{giver[h]}) is a better bargain than "
                f"item {g} (ratio {taker[g]}/{giver[g]}), which comes before it."
            )
    return None
