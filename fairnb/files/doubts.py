"""What stands between a file and its instance, and the options that would settle it."""

from collections.abc import Sequence
from typing import NamedTuple

_MOST = 12  # faults in one message


class Remedy(NamedTuple):
    """An argument for `read_instance`, and the words that follow it in "Pass ..."."""

    option: str
    value: object
    effect: str


ZERO = Remedy("blank", "zero", "to count blanks as 0")
KEEP_ONE = [Remedy("duplicates", end, f"to keep the {end}") for end in ("first", "last")]


class Doubt(NamedTuple):
    """A sentence, and the ways to settle it. If there are none, the file has to change."""

    fact: str
    choices: Sequence[Remedy] = ()

    def __str__(self) -> str:
        ways = ", or ".join(f"{option}={value!r} {why}" for option, value, why in self.choices)
        return f"{self.fact} Pass {ways}." if ways else self.fact


class ReadError(ValueError):
    """A file cannot be read, or can be read in more than one way.

    `option` names the argument of `read_instance` that settles the first matter in the message,
    or is None if the file itself has to change. `doubts` has each matter with its remedies.
    """

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option, self.doubts = option, [Doubt(message)]


def refusal(*doubts: Doubt) -> ReadError:
    """Return one error for all the doubts."""
    shown = [doubt for n, doubt in enumerate(doubts) if doubt.choices or n < _MOST]
    lines = [*map(str, shown)]
    if len(doubts) > 1:
        some = f" Here are {len(shown)}." if len(shown) < len(doubts) else ""
        lines.insert(0, f"{len(doubts):,} things need settling.{some}")
    option = doubts[0].choices[0].option if doubts[0].choices else None
    error = ReadError("\n- ".join(lines), option)
    error.doubts = shown
    return error


def too_large(limit: str) -> ReadError:
    """Return the error for a file past one of the limits."""
    return ReadError(f"The file is too large: the limit is {limit}.")
