"""Self-checks for lesson 7, in this edition and in earlier ones."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from fairnb import examples
from fairnb.checks import violations
from fairnb.exercises.cases import lists, small_allocations
from fairnb.exercises.marking import Wrong, exercise, one_of
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.model import Allocation
from fairnb.valuations import Name


def _unenvied(x: Allocation) -> list[Name]:
    envied = {envy.envied for envy in violations(x, "EF")}
    return [agent for agent in x.bundles if agent not in envied]


def _minimal_envied(pool: list[int], own: int) -> list[int]:
    taken: list[int] = []
    for value in sorted(pool, reverse=True):
        if sum(taken) <= own:
            taken.append(value)
    return taken


@exercise("safe-return")
def _safe_return(answer: object) -> str:
    estate = examples.inheritance()
    heirs = list(map(str, estate.agents))
    listed = answer.split(",") if isinstance(answer, str) else answer
    if not isinstance(listed, Iterable):
        raise Wrong('Give a list of names, like ["Bob"].')
    chosen = {one_of(name, heirs) for name in listed}
    kept = {"Alice": ["ring"], "Bob": ["car"], "Carol": ["necklace"]}
    faults = {
        heir: violations(Allocation(estate, kept | {heir: [*kept[heir], "painting"]}))
        for heir in heirs
    }
    for heir in sorted(chosen):
        if faults[heir]:
            raise Wrong(f"If {heir} gets the painting, {faults[heir][0]}.")
    if missed := [heir for heir in heirs if not faults[heir] and heir not in chosen]:
        raise Wrong(f"You have left out {len(missed)} who could take it. Try each heir in turn.")
    return "Anyone can, except the heir who has the car."


@function_exercise(
    "write-unenvied", lambda: [(x,) for x in small_allocations(7)], "a list or a set", _unenvied
)
def _write_unenvied(result: Any, allocation: Allocation) -> str | None:
    envied = {envy.envied: envy for envy in violations(allocation, "EF")}
    if stray := [entry for entry in result if entry not in allocation.instance.agents]:
        return f"{stray[0]!r} is not an agent's name."
    for agent in allocation.bundles:
        if (agent in result) == (agent in envied):
            return (
                f"{envied[agent]}."
                if agent in envied
                else f"nobody envies {agent}, and that name is missing."
            )
    return "it names somebody twice." if len(set(result)) < len(result) else None


def _pools() -> Cases:
    pools = map(lists(8, 0, 9), [1, 2, 3, 4, 5, 6, 7] * 4)
    return [(pool, own) for pool in pools for own in range(sum(pool))]


@function_exercise("write-minimal", _pools, "a list or a set", _minimal_envied)
def _write_minimal(kept: Any, pool: list[int], own: int) -> str | None:
    if extra := Counter(kept) - Counter(pool):
        return f"the pool's values include no {min(extra)!r}, or not that many."
    if sum(kept) <= own:
        return f"that is worth {sum(kept)}, which she does not envy."
    if sum(kept) - min(kept) > own:
        return f"without the {min(kept)} it is still worth more than {own}."
    return None
