"""Majorization, and Karamata's inequality for ln(1 + x), checked with sympy."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from fairnb.exact import Number, approximate, parameter, show, tidy
from fairnb.markup import Shown, block, table

Statement = tuple[str, bool, str]  # its words, whether it holds, and the numbers that decide it


@dataclass(frozen=True, repr=False)
class Report(Shown):
    """Statements checked in order, up to the first that fails."""

    lines: tuple[Statement, ...]

    @property
    def broken(self) -> str | None:
        """The statement that fails, if one does."""
        return next((statement for statement, holds, _ in self.lines if not holds), None)

    def __bool__(self) -> bool:
        return self.broken is None

    def __repr__(self) -> str:
        return "<All statements hold>" if self else f"<This statement fails: {self.broken}>"

    def _repr_html_(self) -> str:
        return block(table(["statement", "holds?", "because"], self.lines))


def until_failure(lines: Iterable[Statement]) -> tuple[Statement, ...]:
    """Evaluate statements in order and stop after a false one, on which the rest may depend."""
    checked = []
    for line in lines:
        checked.append(line)
        if not line[1]:
            break
    return tuple(checked)


def numbers(name: str, values: Iterable[object]) -> list[Number]:
    """Return a sequence exactly, with an error that names the entry, counting from 1."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list of numbers, not {type(values).__name__}.")
    return [parameter(f"Entry {i} of {name}", value) for i, value in enumerate(values, 1)]


def partial_sums(values: Iterable[Number | float]) -> list[Number]:
    """Return the largest value, the sum of the two largest, and so on."""
    return [tidy(s) for s in accumulate(sorted(numbers("the values", values), reverse=True))]


def majorizes(a: Iterable[Number | float], b: Iterable[Number | float]) -> bool:
    """Is b at least as even as a? Equal lengths and totals, and no partial sum of b is larger."""
    return all(holds for _, holds, _ in _majorization(numbers("a", a), numbers("b", b)))


def _majorization(a: list[Number], b: list[Number]) -> Iterable[Statement]:
    yield "a and b are equally long", len(a) == len(b), f"{len(a)} and {len(b)} entries"
    yield "a and b have the same total", sum(a) == sum(b), f"{show(sum(a))} and {show(sum(b))}"
    pairs = enumerate(zip(partial_sums(a), partial_sums(b), strict=True), 1)
    above = [
        f"the top {s} of b sum to {show(y)}, of a to {show(x)}" for s, (x, y) in pairs if y > x
    ]
    yield "a majorizes b", not above, above[0] if above else "no partial sum of b is larger"


def karamata_lines(a: list[Number], b: list[Number]) -> Iterable[Statement]:
    """Yield the hypotheses of the strict inequality, and then its conclusion in two ways."""
    import sympy

    lowest = min(a + b, default=0)
    yield "every entry exceeds −1", lowest > -1, f"the lowest is {show(lowest)}"
    yield from _majorization(a, b)
    same = sorted(a) == sorted(b)
    yield "b is no mere reordering of a", not same, f"sorted, they {'agree' if same else 'differ'}"
    before, after = ([1 + sympy.Rational(v) for v in values] for values in (a, b))
    ratio = sympy.prod(after) / sympy.prod(before)
    excess = show(approximate(parameter("the gain", 100 * (ratio - 1))))
    yield "∏(1 + b) > ∏(1 + a), exactly", bool(ratio > 1), f"it is larger by {excess}%"
    logs = [sympy.log(y / x, evaluate=False) for x, y in zip(before, after, strict=True) if x != y]
    gain = sympy.Add(*logs, evaluate=False).evalf(50, maxn=2000)
    yield "∑ ln(1 + b) − ∑ ln(1 + a) > 0, to 50 digits", bool(gain > 0), str(gain)


def karamata(a: Iterable[Number | float], b: Iterable[Number | float]) -> Report:
    """Check the hypotheses and the conclusion of: ∑ ln(1 + b_i) > ∑ ln(1 + a_i)."""
    return Report(until_failure(karamata_lines(numbers("a", a), numbers("b", b))))
