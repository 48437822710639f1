"""Lemma 5, the √ε lemma: its own construction of x, in exact arithmetic.

The paper counts from 1 and lists count from 0: `a[0]` is a_1, and `grids[0]` is Θ_2, since x_1 is
always 0. A comparison with a multiple of √ε is made by squaring. The lemma holds for every ε, but
the proof that this construction works takes ε ≤ 1, so that is checked with the hypotheses.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import isqrt
from random import Random

from fairnb.exact import Number, parameter, proper_fraction, show
from fairnb.theory.karamata import Report, Statement, karamata_lines, numbers, until_failure


@dataclass(frozen=True, repr=False)
class Smoothing(Report):
    """The lemma's report, with its `case` (1 or 2), x and b. Under a broken hypothesis, none."""

    eps: Number
    a: tuple[Number, ...]
    case: int | None = None
    x: tuple[Number, ...] = ()
    b: tuple[Number, ...] = ()


def sqrt_lemma(
    a: Iterable[Number | float], grids: Iterable[Iterable[Number | float]], eps: Number | float
) -> Smoothing:
    """Check the hypotheses, build x_1 to x_(k+2), and check b_i = a_i − x_i + x_(i+1)."""
    values, eps = numbers("a", a), parameter("eps", eps)
    theta = [sorted(numbers(f"Θ_{i}", grid)) for i, grid in enumerate(grids, 2)]
    lines = until_failure(_hypotheses(values, theta, eps))
    if not Report(lines):
        return Smoothing(lines, eps, tuple(values))
    case, x = _construct(values, theta, eps)
    b = [value - x[i] + x[i + 1] for i, value in enumerate(values)]
    lines += until_failure(karamata_lines(values, b))
    return Smoothing(lines, eps, tuple(values), case, tuple(x), tuple(b))


def _hypotheses(a: list[Number], grids: list[list[Number]], eps: Number) -> Iterable[Statement]:
    yield "0 < ε ≤ 1", 0 < eps <= 1, f"ε = {show(eps)}"
    k, top = len(a) - 1, f"8√ε is about {show(8 * float(eps) ** 0.5)}"
    counts = f"k = {k}, {len(grids)} grids"
    yield "there are k ≥ 1 steps, and a grid for each", len(grids) == k >= 1, counts
    yield "a₁ = 0", a[0] == 0, f"a₁ = {show(a[0])}"
    out = [f"entry {i} is {show(v)}" for i, v in enumerate(a[:-1], 1) if v < 0 or v**2 > 64 * eps]
    yield "0 ≤ aᵢ ≤ 8√ε for i ≤ k", not out, ", and ".join([*out[:1], top])
    yield "aₖ₊₁ ≥ 8√ε", a[-1] >= 0 and a[-1] ** 2 >= 64 * eps, f"aₖ₊₁ = {show(a[-1])}"
    coarse = [
        f"grid {i} does not"
        for i, grid in enumerate(grids, 2)
        if grid[:1] + grid[-1:] != [0, 1] or any(q - p > 2 * eps for p, q in pairwise(grid))
    ]
    because = coarse[0] if coarse else f"2ε = {show(2 * eps)}"
    yield "each grid runs from 0 to 1 in steps of at most 2ε", not coarse, because


def foot_length(eps: Number) -> int:
    """Return ℓ = ⌊2/√ε⌋, the number of agents at the foot of a ramp, and at its top."""
    return isqrt(4 // eps)


def climb(
    a: list[Number], grids: list[list[Number]], allowed: Callable[[Number], bool]
) -> list[Number]:
    """From x_1 = 0, let each agent take the largest share that leaves her an allowed b, or none."""
    x: list[Number] = [0]
    for damage, grid in zip(a, grids, strict=False):
        x.append(max((share for share in grid if allowed(damage - x[-1] + share)), default=0))
    return x


def _construct(a: list[Number], grids: list[list[Number]], eps: Number) -> tuple[int, list[Number]]:
    for i, grid in enumerate(grids, 1):
        if a[i] - a[i - 1] > 2 * eps:  # Case 1: a cliff. One item crosses it.
            return 1, [0] * i + [next(filter(None, grid))] + [0] * (len(a) - i)
    # Case 2: a ramp. Its top, read backwards and upside down, is a foot under the level −4√ε.
    ell = foot_length(eps)
    foot = climb(a[:ell], grids, lambda b: b <= 0 or b**2 <= 16 * eps)
    top = climb([-v for v in a[::-1][:ell]], grids[::-1], lambda b: b <= 0 and b**2 >= 16 * eps)
    return 2, foot + [1] * (len(a) - 2 * ell - 1) + top[::-1]


def lemma_input(
    eps: Number | float, case: int, seed: int = 0
) -> tuple[list[Number], list[list[Number]]]:
    """Draw a sequence a and grids that meet the lemma's hypotheses and fall in the given case."""
    eps = proper_fraction("eps", eps)
    if case not in (1, 2):
        raise ValueError(f"case must be 1 or 2, but it is {case!r}.")
    if eps < Fraction(1, 2000):
        raise ValueError(f"eps must be at least 0.0005, or the grids get huge; it is {show(eps)}.")
    draw = Random(seed).random

    def step(low: int, high: int) -> Fraction:
        """Return between `low` and `high` tenths of 2ε."""
        return eps * (low + int(draw() * (high - low + 1))) / 5

    a: list[Number] = [0]
    while a[-1] ** 2 < 64 * eps:
        cliff = case == 1 and len(a) == 3
        a.append(a[-1] + (step(40, 60) if cliff else step(5, 10)))
    grids: list[list[Number]] = [[0] for _ in a[1:]]
    for grid in grids:
        while grid[-1] < 1:
            grid.append(min(Fraction(1), grid[-1] + step(5, 10)))
    return a, grids
