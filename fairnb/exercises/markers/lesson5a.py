"""Self-checks for lesson 5a, in this edition and in earlier ones."""

from itertools import combinations
from math import prod
from random import Random
from typing import Any

from fairnb.exact import show
from fairnb.exercises.cases import lists
from fairnb.exercises.marking import Wrong, exercise, one_of, three_numbers
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.markup import words
from fairnb.theory import majorizes, partial_sums


def _sums(a: list[Any], b: list[Any]) -> str:
    return f"the sorted partial sums are {words(partial_sums(a))} and {words(partial_sums(b))}"


@exercise("which-majorizes")
def _which_majorizes(answer: object) -> str:
    guess, a, b = one_of(answer, ["a", "b", "neither"]), [2, 6, 2], [5, 0, 5]
    if guess != ("a" if majorizes(a, b) else "b" if majorizes(b, a) else "neither"):
        raise Wrong(f"That list would never be behind, but {_sums(a, b)}.")
    return f"The curves cross: {_sums(a, b)}."


@exercise("no-converse")
def _no_converse(answer: object) -> str:
    a, b = [4, 4, 1], three_numbers(answer)
    if min(b) < 0:
        raise Wrong(f"No entry may be negative, and {show(min(b))} is.")
    if sum(b) != sum(a):
        raise Wrong(f"These add up to {show(sum(b), 30)}, and must add up to exactly {sum(a)}.")
    before, after = (prod(1 + value for value in values) for values in (a, b))
    if after <= before:
        raise Wrong(f"∏(1 + b) is {show(after)}, which does not beat ∏(1 + a) = {before}.")
    if majorizes(a, b):
        raise Wrong(f"The sum rises, but a majorizes this b: {_sums(a, b)}.")
    return f"The product rises from {before} to {show(after)}, though {_sums(a, b)}."


def _pairs_of_lists() -> Cases:
    draw, dice = lists(4, 0, 6), Random(4)
    drawn = [(draw(n), draw(n)) for n in range(1, 7) for _ in range(100 * n)]
    yield from [(a, b) for a, b in drawn if sum(a) == sum(b)] + drawn[::20]
    for s, n in combinations(range(1, 8), 2):  # Only the top s of b add up to more than a's.
        a = [3 * (n - i) for i in range(n)]
        b = list(a)
        b[s - 1] += 1
        b[s] -= 1
        yield dice.sample(a, n), dice.sample(b, n)


@function_exercise(
    "write-majorizes",
    _pairs_of_lists,
    "True or False",
    majorizes,
    barred=("fairnb.theory.karamata.majorizes",),
)
def _write_majorizes(result: Any, a: list[int], b: list[int]) -> str | None:
    right = majorizes(a, b)
    why = _sums(a, b) if sum(a) == sum(b) else f"the totals are {sum(a)} and {sum(b)}"
    return None if result == right else f"{why}, so the answer is {right}."
