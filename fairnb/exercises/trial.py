"""Try a student's function on many cases, and report the plainest one on which it fails."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import redirect_stderr, redirect_stdout, suppress
from copy import deepcopy
from decimal import Decimal
from io import StringIO
from numbers import Real
from typing import Any

from fairnb.exercises import gaps, watchdog
from fairnb.exercises.marking import MARKERS, Unanswered, Wrong, number
from fairnb.model import Allocation, Instance

Function = Callable[..., Any]
Cases = Iterable[Sequence[Any]]  # the arguments of each call
Fault = Callable[..., str | None]  # given a result and its case, objects or returns None

MODELS: dict[str, Function] = {}  # what stands in for an answer that the lesson builds on

PRINTED_LINES, PRINTED_LETTERS = 20, 1000

KINDS: dict[str, Any] = {
    "True or False": int,
    "a number": Real,
    "a list": list | tuple,
    "a pair": list | tuple,
    "a list or a set": list | tuple | Set,
    "a dict": Mapping,
}

# What a right answer may do that would spoil the cells that use it. `adopt` guards against each.
CHANGES = "It changes what it is given, which its caller still needs. Work on a copy instead."
PRINTS = "It prints as it goes, which would flood a caller that uses it a thousand times."
CONVERTS = "Its result had to be turned into a plain Python value."
HABITS = CHANGES, PRINTS, CONVERTS


def function_exercise(
    name: str,
    cases: Callable[[], Cases],
    returns: str,
    model: Function | None = None,
    barred: tuple[str, ...] = (),
) -> Callable[[Fault], None]:
    """Register an exercise that a `trial` marks, with the decorated function as its `fault`.

    Give a `model` answer if the lesson goes on to `adopt` hers.
    """

    def register(fault: Fault) -> None:
        MARKERS[name] = lambda answer: trial(answer, cases(), fault, returns, barred=barred)
        if model:
            MODELS[name] = model

    return register


def trial(
    function: object,
    cases: Cases,
    fault: Fault,
    returns: str,
    large: bool = False,
    barred: tuple[str, ...] = (),
) -> str:
    """Call a function on each case, under the watchdog: ordinary cases first, and short ones.

    The result must be of the kind `returns`. Then `fault(result, *case)` objects, or returns None.
    A `large` case gets ten times the time and memory. `barred` names the parts of the package that
    would do the exercise for her, such as "fairnb.theory.".
    """
    if not callable(function):
        raise Wrong("Pass the function itself to check, without calling it.")
    distinct = {written_call(function, map(_contents, case)): case for case in cases}
    habits: set[str] = set()
    for _, case in sorted(distinct.items(), key=lambda pair: (_oddities(pair[1]), len(pair[0]))):
        printed, given = StringIO(), deepcopy(case)
        try:
            with redirect_stdout(printed), redirect_stderr(printed):
                result = _result(function, case, given, 10 if large else 1, barred)
            plain = plain_value(result)
            _judge(plain, case, fault, returns, written_call(function, case))
        except Wrong as reason:
            echo = f"\nThat call printed:\n{excerpt(printed)}" if printed.tell() else ""
            raise Wrong(f"{reason}{echo}", "".join(map(_tables, case))) from None
        seen = given != case, printed.tell(), plain is not result
        habits.update(habit for habit, shown in zip(HABITS, seen, strict=True) if shown)
    return " ".join([f"It passes all {len(distinct)} cases.", *sorted(habits)])


def _contents(argument: Any) -> Any:
    """Return an allocation or an instance as plain rows and bundles, and anything else as it is."""
    if isinstance(argument, Allocation):
        return argument.instance.rows, argument.bundles
    return argument.rows if isinstance(argument, Instance) else argument


def _oddities(part: Any) -> int:
    """Count what makes a case degenerate: zeros, empty bundles, and rows of a single number."""
    part = _contents(part)
    if not isinstance(part, Mapping | list | tuple | Set):
        return int(part == 0)
    entries = list(part.values() if isinstance(part, Mapping) else part)
    flat = all(isinstance(entry, Real) and entry == entries[0] for entry in entries)
    return flat + sum(map(_oddities, entries))


def _result(
    function: Function,
    case: Sequence[Any],
    given: Sequence[Any],
    allowance: int,
    barred: tuple[str, ...],
) -> Any:
    """Return what a function gives for a copy of a case, or say why it gives nothing."""
    try:
        result = watchdog.run(function, given, allowance, barred)
    except watchdog.Stopped as reason:
        failure = str(reason)
    except (Exception, SystemExit) as error:
        if "ellipsis" in str(error).casefold():  # in a helper of hers
            raise Unanswered from None
        failure = f"raised {type(error).__name__}: {error!s:.300}"
    else:
        if gaps.in_value(result):
            raise Unanswered
        if result is not None:
            return result
        failure = "returned None. Is a return missing?"
    raise Wrong(f"{written_call(function, case)} {failure}")


def plain_value(value: Any) -> Any:
    """Turn iterators, and the values of NumPy, sympy and `decimal`, into Python's own."""
    if isinstance(value, watchdog.LAZY | watchdog.Drained):
        return list(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if getattr(value, "is_Boolean", False) and value in (True, False):
        return bool(value)
    if isinstance(value, Decimal) or getattr(value, "is_number", False):
        with suppress(Wrong):  # An infinite or imaginary number stays what it is.
            return number(value)
    return value


def _judge(result: Any, case: Sequence[Any], fault: Fault, returns: str, call: str) -> None:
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
    """Write a value as a student could type it, or point to its table."""
    if isinstance(argument, Instance | Allocation):
        return f"the {type(argument).__name__.lower()} below"
    if isinstance(argument, Mapping):
        return "{" + ", ".join(f"{k!r}: {_written(v)}" for k, v in argument.items()) + "}"
    if isinstance(argument, set) and argument:  # in a fixed order
        return "{" + ", ".join(map(repr, sorted(argument, key=str))) + "}"
    return repr(argument)


def _tables(argument: object) -> str:
    """Show an instance or an allocation as the lessons do."""
    if isinstance(argument, Allocation):
        return _tables(argument.instance) + argument._repr_html_()
    return argument._repr_html_() if isinstance(argument, Instance) else ""
