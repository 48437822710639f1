"""Self-checks for lesson 3b, in this edition and in earlier ones."""

from typing import Any

from fairnb import examples
from fairnb.exact import show
from fairnb.exercises.marking import Wrong, exercise, number, one_of, small_instance, who_has_what
from fairnb.exercises.trial import function_exercise
from fairnb.model import Allocation
from fairnb.nash.optimum import max_nash_welfare
from fairnb.paper.algorithm1 import algorithm1


@exercise("sturdy-promise")
def _sturdy_promise(answer: object) -> str:
    if (items := number(answer)) >= 2 * 4:
        raise Wrong("With that many, every agent could start with two items or more.")
    if items != 2 * 4 - 1:
        raise Wrong("The reason covers more. What kind of bundle is never anyone's robust demand?")
    return "Some bundle is a single item, whose robust value is 0, so nobody demands it."


@exercise("favourite-fails")
def _favourite_fails(answer: object) -> str:
    instance = small_instance(answer, 2, 3)
    best = max_nash_welfare(instance)
    first, shares = algorithm1(best).rounds[0], who_has_what(best)
    if first.donated is None:
        raise Wrong(f"Nobody demands anything, since the optimum is EFX already: {shares}.")
    item = max(first.bundles[first.demand], key=lambda g: instance.value(first.unmatched, g))
    whole = best.utilities[first.demand]
    left = whole - instance.value(first.demand, item)
    # Were half left, giving that item to the demander would beat the optimum.
    return (
        f"In the optimum, {shares}. "
        f"Donating item {item} leaves its owner {show(left)} of {show(whole)}."
    )


def _edges(size: int, to_own: int) -> str:
    return f"{size} edge(s) with {to_own} to own bundles"


@function_exercise("write-weights", lambda: [(n,) for n in (*range(2, 13), 150, 2000)], "a pair")
def _write_weights(result: Any, n: int) -> str | None:
    if len(result) != 2:
        return "the exercise asks for two weights."
    other, own = result
    # The closest contests, as (edges, own bundles). All the others follow from these.
    for worse, better in [((1, 0), (1, 1)), ((n - 1, n - 1), (n, 0))]:
        light, heavy = ((size - kept) * other + kept * own for size, kept in (worse, better))
        if light >= heavy:
            return f"{_edges(*better)} weigh {heavy}, no more than {_edges(*worse)}, at {light}."
    return None


@exercise("next-donation")
def _next_donation(answer: object) -> str:
    estate = examples.inheritance()
    guess = one_of(answer, map(str, estate.items))
    start = Allocation(estate, {"Alice": "car", "Bob": "ring", "Carol": ["painting", "necklace"]})
    first = algorithm1(start).rounds[0]
    if guess not in first.bundles[first.demand]:
        raise Wrong(f"The {guess} is alone in its bundle, whose robust value is therefore 0.")
    if guess != first.donated:
        raise Wrong(f"Right bundle, but it is {first.unmatched}'s values that count, not Carol's.")
    return first.sentence
