"""Self-checks for lesson 3, in this edition and in earlier ones."""

from collections.abc import Iterator, Mapping, Set
from itertools import product
from typing import Any

from fairnb import examples
from fairnb.exact import Number
from fairnb.exercises.cases import Bundles, Row, Values, dealt_tables, lists, value
from fairnb.exercises.marking import NAMES, Wrong, exercise, one_of
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.markup import series
from fairnb.model import Allocation
from fairnb.nash.optimum import max_nash_welfare
from fairnb.paper.algorithm1 import algorithm1
from fairnb.paper.rounds import Round


def _robust_value(v: Row, bundle: Set[str]) -> Number:
    return value(v, bundle) - min((v[g] for g in bundle), default=0)


def bar(v: Row, shelf: Bundles) -> Number:
    """Return the largest robust value on the shelf."""
    return max(_robust_value(v, bundle) for bundle in shelf.values())


def objectors(values: Values, shelf: Bundles) -> list[str]:
    """List the agents whose own bundle is under their bar."""
    return [i for i, v in values.items() if value(v, shelf[i]) < bar(v, shelf)]


def simple_rule(values: Values, start: Bundles) -> Bundles:
    """While someone is under her bar, donate her least item from her robust demand."""
    shelf = dict(start)
    while objectors(values, shelf):
        v = values[objectors(values, shelf)[0]]
        j = max(shelf, key=lambda j: _robust_value(v, shelf[j]))
        least = min((g for g in v if g in shelf[j]), key=v.__getitem__)
        shelf[j] = shelf[j] - {least}
    return shelf


def _endings(values: Values, shelf: Bundles) -> Iterator[Bundles]:
    """Yield where the simple rule can end, whoever speaks and however ties are broken."""
    unhappy = objectors(values, shelf)
    if not unhappy:
        yield shelf
    for i, j in product(unhappy, shelf):
        for g in shelf[j]:
            if value(values[i], shelf[j] - {g}) == bar(values[i], shelf):
                yield from _endings(values, {**shelf, j: shelf[j] - {g}})


def _shelves() -> Cases:
    return [(values["Alice"], shelf) for values, shelf in dealt_tables(30)]


@function_exercise("write-bar", _shelves, "a number", bar)
def _write_bar(result: Any, v: Row, shelf: Bundles) -> str | None:
    if result == bar(v, shelf):
        return None
    robust = series(_robust_value(v, bundle) for bundle in shelf.values())
    return f"the robust values are {robust}, so her bar is {bar(v, shelf)}."


@function_exercise("write-rule", lambda: dealt_tables(40), "a dict", simple_rule)
def _write_rule(result: Any, values: Values, start: Bundles) -> str | None:
    if set(result) != set(start) or not all(isinstance(b, Set) for b in result.values()):
        return "the exercise asks for a set of items for each agent."
    if any(not result[i] <= start[i] for i in start):
        return "everyone should end with a part of her own bundle."
    if unhappy := objectors(values, result):
        return f"{unhappy[0]} still objects. Go on until nobody does."
    if result == simple_rule(values, start):
        return None
    if result in _endings(values, start):
        return "the lesson's numbers need the first objector to speak, and ties to go as above."
    return "the rule cannot end there. The objector's values pick the bundle and the item."


def _best_matching(answer: object, round_: Round) -> str:
    """Object unless the answer is a matching in this round's graph that meets the conditions."""
    if not isinstance(answer, Mapping):
        raise Wrong("Give a dict from each matched agent to the owner of her bundle.")
    band = NAMES[:4]
    matched = ((agent, owner) for agent, owner in answer.items() if owner is not None)
    pairs = {one_of(a, band): one_of(b, band) for a, b in matched}
    for agent, owner in pairs.items():
        if not round_.graph.has_edge(("agent", agent), ("bundle", owner)):
            raise Wrong(f"There is no edge from {agent} to {owner}'s bundle.")
        if list(pairs.values()).count(owner) > 1:
            raise Wrong(f"{owner}'s bundle is matched twice.")
    if missed := [f"{owner}'s" for owner in round_.touched if owner not in pairs.values()]:
        raise Wrong(f"Condition (a) fails: {series(missed)} bundle is touched and not matched.")
    own, best = sum(a == b for a, b in pairs.items()), round_.conditions
    if own < best.own_bundles:
        raise Wrong(
            f"Condition (b) fails: you match {own} of the agents to their own bundles, "
            f"and it is possible to match {best.own_bundles}."
        )
    if len(pairs) < best.size:
        raise Wrong(f"Condition (c) fails: you have {len(pairs)} edges, and {best.size} fit.")
    return "It meets (a), (b) and (c)."


@exercise("when-wishes-clash")
def _when_wishes_clash(answer: object) -> str:
    return _best_matching(answer, algorithm1(max_nash_welfare(examples.band())).rounds[2])


@exercise("pick-the-matching")
def _pick_the_matching(answer: object) -> str:
    grab = Allocation.by_position(examples.band(), [[0, 7], [1, 6], [3, 4], [2, 5, 8]])
    return _best_matching(answer, algorithm1(grab).rounds[1])


def _bundles_of_values() -> Cases:
    draw = lists(3, 0, 9)
    for k in range(200):
        yield ([draw(size // 2) for size in draw(2 + k % 4)],)


@function_exercise("write-demand", _bundles_of_values, "a number")
def _write_demand(result: Any, bundles: list[list[int]]) -> str | None:
    robust = [sum(sorted(bundle)[1:]) for bundle in bundles]
    if result in range(len(bundles)) and robust[result] == max(robust):
        return None
    best = robust.index(max(robust))
    return f"the robust values are {series(robust)}, and the largest is at position {best}."
