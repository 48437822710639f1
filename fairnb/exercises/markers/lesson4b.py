"""Self-checks for lesson 4b, in this edition and in earlier ones."""

from itertools import permutations
from typing import Any

from fairnb import examples
from fairnb.exact import show
from fairnb.exercises.marking import NAMES, Wrong, allocation, everyone_served, exercise, one_of
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.markup import series
from fairnb.paper.algorithm1 import algorithm1
from fairnb.theory import improvement


def _takeovers() -> Cases:
    """Return matchings, each with an agent who is left out and the owner of a bundle to take."""
    names = NAMES[:4]
    return [
        (dict(zip(order[1:], owners, strict=False)), order[0], owner)
        for size in range(4)
        for order in (names, names[::-1])
        for owners in permutations(names, size)
        for owner in names
    ]


@function_exercise("write-takeover", _takeovers, "a dict")
def _write_takeover(result: Any, matching: dict[str, str], agent: str, owner: str) -> str | None:
    right = {i: j for i, j in matching.items() if j != owner} | {agent: owner}
    if list(result.values()).count(owner) > 1:
        return f"{owner}'s bundle is then matched twice."
    if None in result.values():
        return "an unmatched agent should be left out of the dict."
    return None if result == right else f"the matching should be {right}."


@exercise("who-doubles")
def _who_doubles(answer: object) -> str:
    taker = {"Carol": "Erin", "Erin": "Bob", "Bob": "Dave"}  # of each bundle, in M′
    guess = one_of(answer, NAMES[:5])
    if guess in taker:
        raise Wrong(f"In M′, {taker[guess]} takes {guess}'s bundle, so the walk goes on.")
    if guess == "Alice":
        raise Wrong("That follows M. In M′, Alice has lost Carol's bundle to Erin.")
    return "The walk runs from Carol to Erin, to Bob, to Dave, whose bundle nobody takes."


@exercise("sabotage")
def _sabotage(answer: object) -> str:
    start = everyone_served(allocation(examples.inheritance(), answer))
    if start.donated:
        raise Wrong(f"Hand out all four items: nobody has the {series(start.donated)}.")
    run = algorithm1(start)
    found = improvement(run)
    if not found:
        kept = (
            f"{agent} {show(start.instance.value(agent, items))} of {show(start.utilities[agent])}"
            for agent, items in run.rounds[-1].bundles.items()
        )
        raise Wrong(f"Every bundle keeps at least half: {series(kept)}.")
    return (
        f"{found.path[-1]}'s bundle falls below half, and the shift raises the Nash product from "
        f"{show(start.nash_product)} to {show(found.better.nash_product)}."
    )
