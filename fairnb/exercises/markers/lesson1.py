"""Self-checks for lesson 1, in this edition and in earlier ones."""

from collections.abc import Iterator, Mapping, Set
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from typing import Any

from fairnb import examples
from fairnb.checks import violations
from fairnb.exact import Number, show
from fairnb.exercises import marking
from fairnb.exercises.adopt import model
from fairnb.exercises.marking import NAMES, Wrong, exercise
from fairnb.exercises.trial import trial
from fairnb.markup import series
from fairnb.model import Allocation

Row = Mapping[str, Number]  # one agent's value for each item


Bundles = Mapping[str, Set[str]]


ITEMS = ["car", "ring", "lamp", "rug", "vase"]


HALF = Fraction(1, 2)  # Her functions will run on her own table, which may have decimals.


def _value(v: Row, bundle: Set[str]) -> Number:
    return sum(v[g] for g in bundle)


@model("write-forgives")
def forgives_any(v: Row, own: Set[str], other: Set[str]) -> bool:
    """Whether her own bundle is as good as the other, whichever item leaves it."""
    return all(_value(v, own) >= _value(v, other - {g}) for g in other)


@model("write-rank")
def rank(values: Mapping[str, Row], bundles: Bundles) -> tuple[int, Number]:
    """Return how many agents are served, and the product of their values."""
    served = [_value(v, bundles[i]) for i, v in values.items() if _value(v, bundles[i]) > 0]
    return len(served), prod(served)


def _close_calls() -> Iterator[tuple[Row, Set[str], Set[str]]]:
    """Yield cases in which her own bundle is worth just what EFX asks, or one less or one more."""
    draw = marking.lists(1, 0, 9)
    envied = [*marking.every_list(range(4), [1, 2, 3]), *(draw(size) for size in [3, 4, 5] * 4)]
    for worths, surplus in product(envied, (-1, 0, 1)):
        other = dict(zip(ITEMS, worths, strict=False))
        needed = sum(other.values()) - min(other.values())
        total = max(0, needed + surplus)
        own = {"hat": total // 2, "pen": total - total // 2}
        yield own | other, set(own), set(other)


@exercise("write-forgives")
def _write_forgives(answer: object) -> str:
    def fault(result: Any, v: Row, own: Set[str], other: Set[str]) -> str | None:
        if result == forgives_any(v, own, other):
            return None
        least = min(sorted(other), key=v.__getitem__)
        return (
            f"without the {least} the other bundle is worth {_value(v, other - {least})} to her, "
            f"and her own is worth {_value(v, own)}."
        )

    simple: list[tuple[Row, Set[str], Set[str]]] = [
        ({"car": 7}, set(), {"car"}),
        ({"hat": 3, "car": 5, "pen": 0}, {"hat"}, {"car", "pen"}),
        ({"hat": HALF, "car": 1, "pen": 1}, {"hat"}, {"car", "pen"}),
    ]
    cases = [*simple, *_close_calls()]
    return trial(answer, cases, fault, "True or False", barred=("fairnb.checks.",))


def _dealt_tables() -> Iterator[tuple[Mapping[str, Row], Bundles]]:
    """Yield small tables with zeros or a fraction, each with its items dealt out."""
    yield (
        {"Alice": {"car": HALF, "ring": 2}, "Bob": {"car": 1, "ring": 3}},
        {"Alice": {"car"}, "Bob": {"ring"}},
    )
    draw = marking.lists(2, 0, 5)
    for n, m, _ in product((2, 3), range(1, 6), range(4)):
        agents, items = NAMES[:n], ITEMS[:m]
        values = {i: dict(zip(items, draw(m), strict=True)) for i in agents}
        owner = {g: agents[k % n] for g, k in zip(items, draw(m), strict=True)}
        yield values, {i: {g for g in items if owner[g] == i} for i in agents}


@exercise("write-rank")
def _write_rank(answer: object) -> str:
    def fault(result: Any, values: Mapping[str, Row], bundles: Bundles) -> str | None:
        right = rank(values, bundles)
        if tuple(result) == right:
            return None
        if not right[0]:
            return "nobody is served, and a product of no numbers is 1, so the answer is (0, 1)."
        worth = series(_value(v, bundles[i]) for i, v in values.items())
        return f"the bundles are worth {worth} to their owners, so the answer is {right}."

    return trial(answer, _dealt_tables(), fault, "a pair")


@exercise("strongest-notion")
def _strongest_notion(answer: object) -> str:
    ladder = ["EF", "EFX", "EF1", "none"]
    guess = marking.one_of(answer, ladder)
    bundles = {"Alice": ["ring", "necklace"], "Bob": ["painting"], "Carol": ["car"]}
    division = Allocation(examples.inheritance(), bundles)
    if guess != "none" and (broken := violations(division, guess)):
        raise Wrong(f"It is not {guess}: {broken[0]}.")
    if guess != "EF" and not violations(division, ladder[ladder.index(guess) - 1]):
        raise Wrong(
            "It is fairer than that. For each envious heir, take away the item that the heir "
            "values least and compare again: is any envy left?"
        )
    return "There is envy, but taking any one item from an envied bundle ends it."


@exercise("no-envy-at-all")
def _no_envy_at_all(answer: object) -> str:
    division = marking.everyone_served(marking.allocation(examples.inheritance(), answer))
    if broken := violations(division, "EF"):
        raise Wrong(f"{broken[0]}.")
    return f"Nobody envies anybody, at a Nash product of {show(division.nash_product)}."


@exercise("write-efx")
def _write_efx(answer: object) -> str:
    def fault(result: Any, own: list[int], other: list[int]) -> str | None:
        left = [sum(other) - value for value in other if sum(other) - value > sum(own)]
        if result == (not left):
            return None
        if not left:
            return f"no single removal leaves more than her own {sum(own)}, so the answer is True."
        return (
            f"without the item worth {min(other)} the other bundle is still worth {max(left)}, "
            f"more than her own {sum(own)}."
        )

    draw = marking.lists(1, 0, 9)
    cases = list(
        product(marking.every_list(range(3), range(3)), marking.every_list(range(3), range(4)))
    )
    for k in range(90):  # Her own items add up to just what EFX asks, or to one less or one more.
        other = draw(1 + k % 6)
        total = max(0, sum(sorted(other)[1:]) + k // 6 % 3 - 1)
        cuts = sorted(total * cut // 9 for cut in [0, 9, *draw(k % 5)])
        cases.append(([high - low for low, high in pairwise(cuts)], other))
    return trial(answer, cases, fault, "True or False", barred=("fairnb.checks.",))
