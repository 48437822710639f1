"""Self-checks for lesson 4, in this edition and in earlier ones."""

from collections.abc import Set
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import Any

from fairnb.exercises.marking import NAMES, Wrong, exercise, number, one_of
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.markup import series

# For each step of lesson 4's exercise: the steps that it uses, and what it takes from them.
PROOF_STEPS = {
    "A": {"E": "the walk that it speaks of", "F": "that the walk cannot close a cycle"},
    "B": {"D": "what the shift does to each agent"},
    "C": {},
    "D": {"A": "an agent with a whole bundle at the end of the walk"},
    "E": {"C": "a touched bundle to start from"},
    "F": {"E": "the walk that it speaks of"},
}


@exercise("order-the-proof")
def _order_the_proof(answer: Any) -> str:
    if isinstance(answer, str):
        answer = [letter for letter in answer if letter.isalpha() or letter == "?"]
    if not isinstance(answer, list | tuple):
        raise Wrong('Give the letters in order, as a list like ["A", "B", "C", "D", "E", "F"].')
    order = [one_of(letter, PROOF_STEPS) for letter in answer]
    if sorted(order) != sorted(PROOF_STEPS):
        raise Wrong(f"Use each of the {len(PROOF_STEPS)} steps exactly once.")
    for position, step in enumerate(order):
        for earlier, what in PROOF_STEPS[step].items():
            if earlier not in order[:position]:
                raise Wrong(f"Step {step} comes too early. It needs {what}.")
    return "Each step uses only what came before it."


Sets = dict[str, set[str]]  # each agent's items


@exercise("worst-case")
def _worst_case(answer: object) -> str:
    guess, optimum = number(answer), 12 * 20 * 30
    if guess == Fraction(optimum, 2**3):
        raise Wrong("That halves all three values, but one bundle is never touched.")
    if guess == Fraction(optimum, 2):
        raise Wrong("That halves the product. It is each agent's value that may be halved.")
    if 9 < guess < 20:
        raise Wrong("That is the size of a Nash welfare. The question asks for the product.")
    if guess != Fraction(optimum, 2**2):
        raise Wrong(f"The product starts at {optimum}. How many of its factors can be halved?")
    return "Two of the three values may be halved, and one stays whole."


def _shifts() -> Cases:
    """Yield a start, what is left of it, and a path whose first agent's bundle is untouched."""
    dice = Random(4)
    for n in [2, 3, 4, 5, 6] * 8:
        agents = dice.sample(NAMES[:n], n)
        start = {a: {f"{a[0].lower()}{k + 1}" for k in range(dice.randint(1, 3))} for a in agents}
        path = dice.sample(agents, dice.randint(2, n))
        left = {a: set(dice.sample(sorted(x), dice.randint(1, len(x)))) for a, x in start.items()}
        yield start, left | {path[0]: set(start[path[0]])}, path


@function_exercise("write-shift", _shifts, "a dict")
def _write_shift(result: Any, start: Sets, left: Sets, path: list[str]) -> str | None:
    if missing := [agent for agent in start if agent not in result]:
        return f"it leaves out {series(missing)}. Every agent needs an entry, on the path or not."
    if not all(isinstance(items, Set | list | tuple) for items in result.values()):
        return "each agent's entry must be a set of items."
    taker = {giver: taker for taker, giver in pairwise(path)}
    for owner, items in start.items():
        for item in sorted(items):
            right = taker.get(owner, owner) if item in left[owner] else owner
            holders = [agent for agent in result if item in result[agent]]
            if holders != [right]:
                have = series(holders) or "nobody"
                return f"{item!r} should end up with {right} alone, and is with {have}."
    extra = sum(map(len, result.values())) > sum(map(len, start.values()))
    return "it holds more items than there were at the start." if extra else None
