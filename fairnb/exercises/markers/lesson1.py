"""Self-checks for lesson 1, in this edition and in earlier ones."""

from collections.abc import Set
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any

from fairnb import examples
from fairnb.checks import violations
from fairnb.exact import Number, show
from fairnb.exercises.cases import ITEMS, Bundles, Row, Values, dealt_tables, lists, value
from fairnb.exercises.marking import Wrong, allocation, everyone_served, exercise, one_of
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.markup import series
from fairnb.model import Allocation

HALF = Fraction(1, 2)  # Her functions will run on her own table, which may have decimals.


def forgives_any(v: Row, own: Set[str], other: Set[str]) -> bool:
    """Whether her own bundle is as good as the other, whichever item leaves it."""
    return all(value(v, own) >= value(v, other - {g}) for g in other)


def rank(values: Values, bundles: Bundles) -> tuple[int, Number]:
    """Return how many agents are served, and the product of their values."""
    served = [value(v, bundles[i]) for i, v in values.items() if value(v, bundles[i]) > 0]
    return len(served), prod(served)


def _close_calls() -> Cases:
    """Yield her values for two bundles: hers is worth just what EFX asks, or one less or more."""
    draw = lists(1, 0, 9)
    envied = [list(short) for length in range(4) for short in product(range(4), repeat=length)]
    envied += map(draw, [3, 4, 5] * 5)
    for other, surplus in product(envied, (-1, 0, 1)):
        rest = sorted(other)[1:]
        yield [*rest[1:], max(0, sum(rest[:1]) + surplus)], other
        yield [], other


def _named_close_calls() -> Cases:
    yield {"car": 1, "ring": 1, "lamp": HALF}, {"lamp"}, {"car", "ring"}
    for own, other in _close_calls():
        v, his = dict(zip(ITEMS, other + own, strict=False)), set(ITEMS[: len(other)])
        if other:
            yield v, set(v) - his, his


@function_exercise(
    "write-forgives", _named_close_calls, "True or False", forgives_any, barred=("fairnb.checks.",)
)
def _write_forgives(result: Any, v: Row, own: Set[str], other: Set[str]) -> str | None:
    if result == forgives_any(v, own, other):
        return None
    least = min(sorted(other), key=v.__getitem__)
    return (
        f"without the {least} the other bundle is worth {value(v, other - {least})} to her, "
        f"and her own is worth {value(v, own)}."
    )


def _tables_to_rank() -> Cases:
    # The shortest failing case is shown, and an empty bundle is plainer than a worthless one.
    yield from (case for case in dealt_tables(60) if len(case[0]["Alice"]) > 2)
    halves = {"Alice": {"car": HALF, "ring": 2}, "Bob": {"car": 1, "ring": 3}}
    for hers, his in ({"car"}, {"ring"}), ({"car", "ring"}, set()), (set(), set()):
        yield halves, {"Alice": hers, "Bob": his}


@function_exercise("write-rank", _tables_to_rank, "a pair", rank)
def _write_rank(result: Any, values: Values, bundles: Bundles) -> str | None:
    (count, score), right = result, rank(values, bundles)
    if (count, score) == right:
        return None
    worths = [value(v, bundles[i]) for i, v in values.items()]
    slips = {
        "the count comes first, and then the product": (score, count) == right,
        "an agent who has nothing is not served": count > sum(map(bool, bundles.values())),
        "a bundle that is worth 0 to its owner does not serve her": count > right[0],
        "any value above 0 serves an agent, however small": count < right[0],
        "nobody is served, and a product of no numbers is 1": not right[0],
        "a 0 has got into the product, which is of the served alone": score == 0,
        "that adds the values, and we multiply them": score == sum(worths),
        "that is not the exact product of the values above 0": True,
    }
    slip = next(slip for slip in slips if slips[slip])
    return f"{slip}. The owners' values are {series(worths)}, so the answer is {right}."


@exercise("strongest-notion")
def _strongest_notion(answer: object) -> str:
    ladder = ["EF", "EFX", "EF1", "none"]
    guess = one_of(answer, ladder)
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
    division = everyone_served(allocation(examples.inheritance(), answer))
    if broken := violations(division, "EF"):
        raise Wrong(f"{broken[0]}.")
    return f"Nobody envies anybody, at a Nash product of {show(division.nash_product)}."


@function_exercise("write-efx", _close_calls, "True or False", barred=("fairnb.checks.",))
def _write_efx(result: Any, own: list[int], other: list[int]) -> str | None:
    left = sum(sorted(other)[1:])
    if result == (left <= sum(own)):
        return None
    if left <= sum(own):
        return f"no single removal leaves more than her own {sum(own)}, so the answer is True."
    return (
        f"without the item worth {min(other)} the other bundle is still worth {left}, "
        f"more than her own {sum(own)}."
    )
