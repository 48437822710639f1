"""What all self-checks share: the verdict, and ways to read an answer."""

import ast
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from fairnb.exact import Number, exact, tidy
from fairnb.examples import PEOPLE
from fairnb.exercises import gaps, watchdog
from fairnb.markup import Shown, block, notice, series, unknown
from fairnb.model import Allocation, Instance
from fairnb.theory.karamata import numbers

NAMES = list(PEOPLE)
CHARITY = {"charity", "the charity", "donated", "donate", "pool", "nobody", "none"}

Marker = Callable[[Any], str]  # returns why an answer is right, or raises Wrong

MARKERS: dict[str, Marker] = {}


class Wrong(Exception):
    """Why an answer is not right. `tables` shows the input on which it fails."""

    def __init__(self, reason: str, tables: str = "") -> None:
        super().__init__(reason)
        self.tables = tables


class Unanswered(Exception):
    """The answer still has a gap in it."""


@dataclass(frozen=True, repr=False)
class Verdict(Shown):
    """`status` is "right", "wrong" or "unanswered". A verdict is true when it is "right"."""

    status: str
    message: str
    tables: str = ""

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return f"{self.status}: {self.message}"

    def _repr_html_(self) -> str:
        title, tone = {
            "right": ("✓ Right.", "good"),
            "wrong": ("✗ Not yet.", "bad"),
            "unanswered": ("Your turn.", "plain"),
        }[self.status]
        return block(notice(title, self.message, tone), self.tables)


_YOUR_TURN = Verdict("unanswered", "Put your answer in place of the three dots and run the cell.")


def exercise(name: str) -> Callable[[Marker], Marker]:
    """Register a marker under the name that its lesson uses."""
    return lambda marker: MARKERS.setdefault(name, marker)


def check(name: str, answer: object) -> Verdict:
    """Mark an answer to the named exercise. A wrong answer gets a reason, never a traceback."""
    if name not in MARKERS:
        raise unknown("exercise", name, MARKERS)
    dots = gaps.in_function(answer)
    # A line of dots, or `return ...`, may be left over beside a finished answer, so try those.
    if gaps.in_value(answer) or not all(isinstance(at, ast.Expr | ast.Return) for at in dots):
        return _YOUR_TURN
    try:
        if isinstance(answer, Iterator | range):
            answer = list(islice(answer, watchdog.ENTRIES))
        return Verdict("right", MARKERS[name](answer))
    except Unanswered:
        return _YOUR_TURN
    except (Wrong, TypeError, ValueError) as reason:  # The package's own refusals name the cause.
        return _YOUR_TURN if dots else Verdict("wrong", str(reason), getattr(reason, "tables", ""))


def one_of(answer: object, options: Iterable[str]) -> str:
    """Read a word, whatever its case and padding."""
    spelled = {option.casefold(): option for option in options}
    word = str(answer).strip().casefold().removeprefix("the ").removesuffix(" bundle")
    if (word := word.removesuffix("'s")) not in spelled:
        listed = series(map(repr, spelled.values()))
        raise Wrong(f"“{answer!s:.60}” is not among the choices. Answer with one of {listed}.")
    return spelled[word]


def number(answer: Any) -> Number:
    """Read a number; sympy's count too. A float that is 16/3 but for rounding error is 16/3."""
    if isinstance(answer, tuple):
        raise Wrong("Give one number, with no comma in it: 1800, or 0.5.")
    try:
        symbolic = getattr(answer, "is_number", False) and not answer.is_Rational
        value = exact(float(answer) if symbolic else answer)
    except (TypeError, ValueError) as error:
        raise Wrong(f"The answer {error}.") from None
    simple = Fraction(value).limit_denominator(10**4)
    return tidy(simple) if abs(simple - value) * 10**14 <= abs(simple) else value


def three_numbers(answer: Any) -> list[Number]:
    """Read a list b of three numbers."""
    if len(b := numbers("b", answer)) != 3:
        raise Wrong(f"Give a list of three numbers, and not of {len(b)}.")
    return list(map(number, b))


def allocation(instance: Instance, answer: Any) -> Allocation:
    """Read an allocation, given as one or as a dict of bundles, the charity's among them or not."""
    bundles = answer.bundles if isinstance(answer, Allocation) else answer
    if not isinstance(bundles, Mapping):
        return Allocation(instance, bundles)  # It says what it wants instead.
    if bundles and set(bundles) <= set(instance.items) - set(instance.agents):
        raise Wrong("Turn the dict round: it goes from each person to a list of items.")
    bundles = {holder: items for holder, items in bundles.items() if items is not None}
    charities = [holder for holder in bundles if str(holder).strip("() ").casefold() in CHARITY]
    division = Allocation(
        instance, {i: items for i, items in bundles.items() if i not in charities}
    )
    for charity in charities:
        _require_donated(division, bundles[charity])
    return division


def _require_donated(division: Allocation, items: Any) -> None:
    """Object unless these are items that nobody holds."""
    known = division.instance.items
    for item in items if isinstance(items, list | tuple | Set) else [items]:
        if item not in known:
            raise unknown("item", item, known)
        if item not in division.donated:
            raise Wrong(f"The item {item!r} is given twice: to the charity and to a person.")


def everyone_served(division: Allocation) -> Allocation:
    """Object to an allocation that leaves somebody out."""
    if empty := [agent for agent, items in division.bundles.items() if not items]:
        raise Wrong(f"That leaves {series(empty)} with nothing. Give everyone at least one item.")
    return division


def who_has_what(division: Allocation) -> str:
    """Describe an allocation in words. A table of bare numbers has only positions for names."""
    instance = division.instance
    shares = [
        f"{_named('agent', agent)} has {series(_named('item', g) for g in items) or 'nothing'}"
        for agent, items in division.bundles.items()
    ]
    if division.donated:
        shares.append(f"the charity has {series(_named('item', g) for g in division.donated)}")
    if 0 in instance.agents or 0 in instance.items:
        return f"{'; '.join(shares)} (counting from 0)"
    return "; ".join(shares)


def _named(kind: str, name: object) -> str:
    return f"{kind} {name}" if isinstance(name, int) else str(name)


def small_instance(answer: object, agents: int, most_items: int) -> Instance:
    """Read a table of positive values that is small enough to search at once."""
    instance = answer if isinstance(answer, Instance) else Instance(answer)
    n, m = len(instance.agents), len(instance.items)
    if n != agents or m > most_items:
        raise Wrong(f"Give {agents} rows of at most {most_items} values each, and not {n} of {m}.")
    if not all(map(all, instance.rows)):
        raise Wrong("Keep every value above 0.")
    return instance
