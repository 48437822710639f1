"""Self-checks for lesson 6, in this edition and in earlier ones."""

from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import Any

from fairnb import examples
from fairnb.exact import show
from fairnb.exercises.marking import NAMES, Wrong, exercise, number, small_instance, who_has_what
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.model import Allocation, Instance
from fairnb.nash.approximation import round_robin
from fairnb.nash.optimum import max_nash_welfare
from fairnb.paper.algorithm2 import algorithm2, floor
from fairnb.paper.runs import Run


@exercise("lowest-value")
def _lowest_value(answer: object) -> str:
    guess, lowest = number(answer), 45 * floor(Fraction(1, 9))
    if guess in (Fraction(45, 2), 22, 23):
        raise Wrong("That is about half, which is Algorithm 1's floor. Algorithm 2's is lower.")
    if 21 <= guess < 22:
        raise Wrong("That is about 45 / (2 + δ). The floor is set by δ₁, which is larger than δ.")
    if guess != lowest:
        fate = "already restarts" if guess < lowest else "is safe, and so is a lower one"
        raise Wrong(f"A value of {show(guess)} {fate}. The test is (2 + δ₁) × value < 45.")
    return "δ₁ = 1/4, and 2.25 × 20 is exactly 45, which is not below 45."


@exercise("fool-round-robin")
def _fool_round_robin(answer: object) -> str:
    instance = small_instance(answer, agents=2, most_items=4)
    turns, best = round_robin(instance), max_nash_welfare(instance)
    products = f"{show(turns.nash_product)}, against an optimum of {show(best.nash_product)}"
    if 4 * turns.nash_product >= best.nash_product:
        raise Wrong(
            f"Round robin reaches a Nash product of {products}. "
            "For half of the welfare, it must fall under a quarter of the product."
        )
    return f"Round robin's product is {products}. Can you make the gap as wide as you like?"


def _matchings() -> Cases:
    """Yield a matching, and an agent whose bundle it leaves free."""
    dice = Random(6)
    for n in [2, 3, 4, 5, 6, 7, 8] * 10:
        agents, length = dice.sample(NAMES[:n], n), dice.randint(1, n)
        # Off the path, the others keep their own bundles, or form cycles and paths of their own.
        path, others = agents[:length], agents[length:]
        aside = zip(others, dice.sample(others, len(others)), strict=True)
        pairs = [*pairwise(path), *(pair for pair in aside if dice.random() < 0.8)]
        yield dict(dice.sample(pairs, len(pairs))), path[0]


def walk(matching: dict[str, str], first: str) -> list[str]:
    """Return the path from `first` to the agent who is left out."""
    return [first, *walk(matching, matching[first])] if first in matching else [first]


@function_exercise("write-path", _matchings, "a list", walk)
def _write_path(result: Any, matching: dict[str, str], first: str) -> str | None:
    if stray := [entry for entry in result if entry not in NAMES]:
        return f"{stray[0]!r} is not an agent's name."
    if first not in result[:1]:
        return f"the path must begin with {first}."
    for agent, following in pairwise(result):
        if matching.get(agent) != following:
            return f"{agent} is not matched to {following}'s bundle."
    return f"{result[-1]} is matched, so the path goes on." if result[-1] in matching else None


def _sets(allocation: Allocation) -> Any:
    return {agent: set(bundle) for agent, bundle in allocation.bundles.items()}


def _run(values: Any, start: Any, delta: Any) -> Run:
    return algorithm2(Allocation(Instance(values), start), delta)


def _deals() -> Cases:
    """Yield values, a start and δ. The late seeds have swaps, and a bundle exactly at its floor."""
    for seed in *range(14), 41, 49, 105, 252:
        instance = examples.random_instance(3 + seed % 2, 7 + seed % 2, seed)
        start = _sets(examples.random_allocation(instance, seed))
        yield examples.as_dicts(instance), start, Fraction(1, 2 + seed % 7)


def one_pass(values: Any, start: Any, delta: Any) -> tuple[str, Any]:
    """Return how the first pass of Algorithm 2 ends, and with which bundles."""
    run = _run(values, start, delta)
    return ("restart", _sets(run.restarts[0])) if run.restarts else ("EFX", _sets(run.result))


@function_exercise("write-pass", _deals, "a pair", one_pass)
def _write_pass(result: Any, *deal: Any) -> str | None:
    if tuple(result) == one_pass(*deal):
        return None
    story = "the pass should go like this.\n"
    for round_ in _run(*deal).rounds:
        story += f"{round_.sentence}\n"
        if round_.improved:
            return f"{story}In the new start, {who_has_what(round_.improved)}.\n"
    return story


def donate_or_restart(values: Any, start: Any, delta: Any) -> Any:
    """Return the bundles with which Algorithm 2 ends."""
    return _sets(_run(values, start, delta).result)


@function_exercise("write-restarts", _deals, "a dict", donate_or_restart)
def _write_restarts(result: Any, *deal: Any) -> str | None:
    run = _run(*deal)
    if result == _sets(run.result):
        return None
    return f"pass {len(run.restarts) + 1} should be the last: {who_has_what(run.result)}."
