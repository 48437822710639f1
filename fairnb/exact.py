"""Exact numbers: how they come in, and how they are written out."""

import numbers
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import prod

Number = int | Fraction

_WIDE = Context(prec=40, Emax=MAX_EMAX, Emin=MIN_EMIN)
_MAX_EXPONENT = 100_000  # Decimal("1e999999999") would take hours to write out as an integer.


def exact(value: object) -> Number:
    """Return a finite number exactly; a float counts as the decimal it prints as (0.1 is 1/10).

    The ValueError for anything else completes the sentence "The value ...".
    """
    if type(value) is int:
        return value
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return tidy(value)  # A Fraction can also hold NumPy's integers, which overflow.
    if is_missing(value):
        raise ValueError("is missing (NaN)" if isinstance(value, numbers.Number) else "is missing")
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        kind = "text" if isinstance(value, str) else type(value).__name__
        raise ValueError(f"is not a number: {value!r:.60} ({kind})")
    if isinstance(value, numbers.Rational):
        return tidy(Fraction(int(value.numerator), int(value.denominator)))
    digits = Decimal(str(value))
    if digits.is_infinite():
        raise ValueError("is infinite")
    if abs(digits.adjusted()) > _MAX_EXPONENT:
        raise ValueError(f"has an exponent beyond {_MAX_EXPONENT:,}")
    return tidy(Fraction(digits))


def is_missing(value: object) -> bool:
    """Whether this is how Python, NumPy or pandas leaves a gap."""
    if isinstance(value, numbers.Number):
        return value.is_nan() if isinstance(value, Decimal) else bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "MaskedConstant")


def parameter(name: str, value: object) -> Number:
    """Return `exact(value)`, with an error that names the argument."""
    try:
        return exact(value)
    except ValueError as error:
        raise ValueError(f"{name} {error}.") from None


def count(name: str, value: object) -> int:
    """Return a whole number of at least 1, with an error that names the argument."""
    number = parameter(name, value)
    if not isinstance(number, int) or number < 1:
        raise ValueError(f"{name} must be a whole number of at least 1, but it is {show(number)}.")
    return number


def proper_fraction(name: str, value: object) -> Fraction:
    """Return a number strictly between 0 and 1, with an error that names the argument."""
    number = Fraction(parameter(name, value))
    if not 0 < number < 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1, but it is {show(number)}.")
    return number


def flag(name: str, value: object) -> bool:
    """Return True or False. Anything else is refused, since the text "no" would count as true."""
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, but it is {value!r:.60}.")
    return bool(value)


def tidy(number: Number) -> Number:
    """Return a whole number as an int, so that it prints as 19."""
    return number.numerator if number.denominator == 1 else number


def approximate(number: Number) -> Decimal:
    """Return 40 significant digits of a number of any size."""
    return _WIDE.divide(number.numerator, number.denominator)


def geometric_mean(values: Sequence[Number]) -> Decimal:
    """Return the n-th root of the product of n values. For display: it is rounded."""
    return _WIDE.power(approximate(prod(values)), _WIDE.divide(1, len(values)))


def show(number: Number | float | Decimal, digits: int = 15) -> str:
    """Write a number as people do: 19, 0.81 or 1/3.

    An exact number longer than `digits` is rounded and marked with ≈. A float or a Decimal is
    taken to be a measurement already, and gets four significant digits.
    """
    if isinstance(number, float | Decimal):
        return _rounded(Decimal(number))
    near = approximate(number).normalize(Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN))
    if -digits <= near.adjusted() < digits and Fraction(near) == number:
        return f"{near:f}"
    if max(abs(number.numerator), number.denominator) < 10 ** (digits // 3 + 1):
        return str(number)
    return "≈" + _rounded(near)


def look_alike(a: Number, b: Number) -> bool:
    """Whether two values differ by too little to survive `show`. Then give their difference."""
    rounded = show(a).startswith("≈") or show(b).startswith("≈")
    return rounded and 0 < 1000 * (max(a, b) - min(a, b)) <= max(a, b)


def _rounded(number: Decimal) -> str:
    if not number.is_finite() or not number:
        return f"{float(number):g}"
    if not -5 <= number.adjusted() < 9:
        return f"{number:.3e}"
    return f"{number:.{max(0, 3 - number.adjusted())}f}"
