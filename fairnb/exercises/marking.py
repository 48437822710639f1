"""What all self-checks share: the verdict, and ways to try out an answer."""

import ast
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from io import StringIO
from itertools import islice, product
from numbers import Real
from random import Random
from typing import Any

from fairnb.exact import Number, exact, tidy
from fairnb.examples import PEOPLE
from fairnb.exercises import gaps, watchdog
from fairnb.markup import Shown, block, notice, series, unknown
from fairnb.model import Allocation, Instance

NAMES = list(PEOPLE)
CHARITY = {"charity", "the charity", "donated", "donate", "pool", "nobody", "none"}
PRINTED_LINES, PRINTED_LETTERS = 20, 1000

Marker = Callable[[Any], str]  # returns why an answer is right, or raises Wrong

MARKERS: dict[str, Marker] = {}
KINDS: dict[str, Any] = {
    "anything": object,
    "True or False": int,
    "a number": Real,
    "a list": list | tuple,
    "a pair": list | tuple,
    "a list or a set": list | tuple | Set,
    "a dict": Mapping,
}


class Wrong(Exception):
    """Why an answer is not right."""


class _Unanswered(Exception):
    pass


@dataclass(frozen=True, repr=False)
class Verdict(Shown):
    """`status` is "right", "wrong" or "unanswered". A verdict is true when it is "right"."""

    status: str
    message: str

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
        return block(notice(title, self.message, tone))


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
    except _Unanswered:
        return _YOUR_TURN
    except (Wrong, TypeError, ValueError) as reason:  # The package's own refusals name the cause.
        return _YOUR_TURN if dots else Verdict("wrong", str(reason))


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


def trial(
    function: object,
    cases: Iterable[Sequence[Any]],
    fault: Callable[..., str | None],
    returns: str = "anything",
    large: bool = False,
    barred: tuple[str, ...] = (),
) -> str:
    """Call a student's function on each case, the shortest first, under the watchdog.

    The result must be of the kind `returns`. Then `fault(result, *case)` objects, or returns None.
    A `large` case gets ten times the time and memory. `barred` names the parts of the package that
    would do the exercise for her, such as "fairnb.theory.".
    """
    if not callable(function):
        raise Wrong("Pass the function itself to check, without calling it.")
    calls = {written_call(function, case): case for case in cases}
    for call in sorted(calls, key=len):
        printed = StringIO()
        try:
            with redirect_stdout(printed), redirect_stderr(printed):
                result = _result(function, calls[call], 10 if large else 1, barred)
            _judge(result, calls[call], fault, returns, call)
        except Wrong as reason:
            if printed.tell():
                raise Wrong(f"{reason}\nThat call printed:\n{excerpt(printed)}") from None
            raise
    return f"It passes all {len(calls)} cases."


def _result(
    function: Callable[..., Any], case: Sequence[Any], allowance: int, barred: tuple[str, ...]
) -> Any:
    """Return what a function gives for one case, as a plain Python value, or say why it cannot."""
    try:
        result = watchdog.run(function, case, allowance, barred)
    except watchdog.Stopped as reason:
        raise Wrong(f"{written_call(function, case)} {reason}") from None
    except (Exception, SystemExit) as error:
        if "ellipsis" in str(error).casefold():  # in a helper of hers
            raise _Unanswered from None
        failure = f"{type(error).__name__}: {error!s:.300}"
        raise Wrong(f"{written_call(function, case)} raised {failure}") from None
    if gaps.in_value(result):
        raise _Unanswered
    if result is None:
        raise Wrong(f"{written_call(function, case)} returned None. Is a return missing?")
    return _plain(result)


def _plain(value: Any) -> Any:
    """Turn the truth values, numbers and arrays of NumPy, sympy and `decimal` into Python's own."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if getattr(value, "is_Boolean", False) and value in (True, False):
        return bool(value)
    if isinstance(value, Decimal) or getattr(value, "is_number", False):
        with suppress(Wrong):  # An infinite or imaginary number stays what it is.
            return number(value)
    return value


def _judge(
    result: Any, case: Sequence[Any], fault: Callable[..., str | None], returns: str, call: str
) -> None:
    """Raise Wrong if there is an objection to one result."""
    objection: str | None
    if not isinstance(result, KINDS[returns]):
        objection = f"its type is {type(result).__name__}, and the exercise asks for {returns}."
    else:
        try:
            objection = fault(result, *case)
        except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError):
            objection = "that is not the kind of result that the exercise asks for."
    if objection and len(call) > 100:
        raise Wrong(f"On one input, {objection} There, {call} returned {_written(result):.200}.")
    if objection:
        raise Wrong(f"{call} returned {_written(result):.200}, but {objection}")


def excerpt(printed: StringIO) -> str:
    """Return as much of what a call printed as is worth reading."""
    lines = printed.getvalue()[:PRINTED_LETTERS].splitlines()
    if len(lines) > PRINTED_LINES or printed.tell() > PRINTED_LETTERS:
        lines = [*lines[:PRINTED_LINES], "…"]
    return "\n".join(lines)


def written_call(function: object, arguments: Iterable[object]) -> str:
    """Write a call as a student could type it."""
    return f"{getattr(function, '__name__', 'f')}({', '.join(map(_written, arguments))})"


def _written(argument: object) -> str:
    """Write a value as a student could type it."""
    if isinstance(argument, Instance):
        rows = [list(row) for row in argument.rows]
        if argument.agents[0] == 0:
            return f"Instance({rows})"
        return f"Instance({rows}, agents={list(argument.agents)})"
    if isinstance(argument, Allocation):
        return f"Allocation({_written(argument.instance)}, {dict(argument.bundles)})"
    if isinstance(argument, Mapping):
        return "{" + ", ".join(f"{k!r}: {_written(v)}" for k, v in argument.items()) + "}"
    if isinstance(argument, set) and argument:  # in a fixed order
        return "{" + ", ".join(map(repr, sorted(argument, key=str))) + "}"
    return repr(argument)


def lists(seed: int, low: int, high: int) -> Callable[[int], list[int]]:
    """Return a seeded source of lists of whole numbers, of the length asked for."""
    draw = Random(seed)
    return lambda length: [draw.randint(low, high) for _ in range(length)]


def every_list(values: Sequence[int], lengths: Iterable[int]) -> list[list[int]]:
    """Return all the lists of these lengths that can be made from these values."""
    return [list(entries) for length in lengths for entries in product(values, repeat=length)]
