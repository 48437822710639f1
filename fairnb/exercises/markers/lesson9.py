"""Self-checks for lesson 9, in this edition and in earlier ones."""

from fractions import Fraction
from itertools import product
from typing import Any

from fairnb.exact import Number, show
from fairnb.exercises.cases import Bundles, Row, dealt_tables, lists, value
from fairnb.exercises.marking import Wrong, exercise, number
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.markup import series


def deal(v: Row, agents: list[str]) -> Bundles:
    """Give each item, the dearest first, to the first of those who have least."""
    bundles: dict[str, set[str]] = {i: set() for i in agents}
    for g in sorted(v, key=v.__getitem__, reverse=True):
        min(bundles.values(), key=lambda bundle: value(v, bundle)).add(g)
    return bundles


def _rows_to_deal() -> Cases:
    return [(values["Alice"], list(values)) for values, _ in dealt_tables(40)]


@function_exercise("write-deal", _rows_to_deal, "a dict", deal)
def _write_deal(result: Any, v: Row, agents: list[str]) -> str | None:
    right = deal(v, agents)
    if list(result.items()) == list(right.items()):
        return None
    shares = "; ".join(f"{i} the {series(sorted(right[i]))}" for i in agents if right[i])
    return f"dealing to the first of the poorest, by value, gives {shares}."


@exercise("cut-or-choose")
def _cut_or_choose(answer: object) -> str:
    piles = [0, 0], [0, 0]  # each to Alice, and to Bob
    for hers, his in (8, 6), (5, 3), (4, 2), (2, 2):
        poorer = min(piles, key=lambda pile: pile[0])
        poorer[:] = poorer[0] + hers, poorer[1] + his
    (left, his), (taken, best) = sorted(piles, key=lambda pile: pile[1])
    if (guess := number(answer)) != left:
        slips: dict[Number, str] = dict.fromkeys((his, best), "That is a value to Bob.")
        slips[taken] = "That is the pile that Bob takes."
        slip = slips.get(guess, "Deal the items again.")
        raise Wrong(f"{slip} She cuts by her values, dearest first, and he chooses by his.")
    return f"She values his pile at {taken}. She is envious, but has no EFX complaint."


@exercise("set-the-dial")
def _set_the_dial(answer: object) -> str:
    alpha = number(answer)
    if not 0 < alpha <= 1:
        raise Wrong("The dial runs from just above 0 to 1.")
    if (share := Fraction(1, 1 + alpha)) != Fraction(4, 5):
        side = "less than" if share < Fraction(4, 5) else "more than"
        raise Wrong(f"That promises a share of {show(share)}, which is {side} the 0.8 asked for.")
    return "1/(1 + α) is then exactly 0.8."


def _rows_to_cut() -> Cases:
    draw = lists(9, 0, 30)
    return [(draw(1 + k % 9),) for k in range(90)]


@function_exercise("write-maximin", _rows_to_cut, "a number")
def _write_maximin(result: Any, values: list[int]) -> str | None:
    piles = map(sum, product(*((0, value) for value in values)))
    share = max(min(pile, sum(values) - pile) for pile in piles)
    return None if result == share else f"her best cut leaves {share} in the worse pile."
