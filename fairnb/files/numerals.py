"""Numbers as people write them: 1,200.50, 1.200,50 €, CHF 1'200.-, 25% and 1/3."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from fairnb.exact import Number, show, tidy
from fairnb.files.grid import Crowded, Faulty, Stored, Uncomputed, clean, quote
from fairnb.valuations.entries import not_negative

MAX_LENGTH = 1000
BLANKS = frozenset(["", *"-–—−", "--", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None"])
# Text that was meant as a value: surely, like 5k or #REF!, and possibly, like "about 5".
AMOUNT = re.compile(r"\W?\d[\d.,]* ?\w*|[#=].*")
MISTYPED = re.compile(r"(?=.*\d)\S+(?: \S+){0,2}|[#=].*|[Ii]nf")

_SIGNS = "[$£¤¥֏৳฿₠-⃀﷼]"
_CODES = (
    "AED|ARS|AUD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|JPY|KES|KRW|MXN"
    "|MYR|NGN|NOK|NZD|PHP|PKR|PLN|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR"
    "|S?Fr|Ft|Kč|kr|lei|Rp|Rs|TL|zł|руб|грн|円|元|원|euros?|dollars?|points?|pts"
)
UNIT = rf"(?:US|CA?|AU?|NZ|HK|MX|NT|R|S)\$|{_SIGNS}|(?:{_CODES})\.?|%"
_SAME_UNIT = {
    name: sign
    for sign, names in {
        "$": "usd us$ dollar dollars",
        "€": "eur euro euros",
        "£": "gbp",
        "₹": "inr rs",
        "¥": "jpy 円",
        "CHF": "chf fr sfr",
        "points": "point points pts",
    }.items()
    for name in names.split()
}
_PLAIN = str.maketrans("−–—’‘，．٫٬％＄￥￡", "---'',..'%$¥£")
_PARTS = re.compile(rf"([-+]?) ?({UNIT})? ?([-+]?) ?(.*?) ?({UNIT})?", re.IGNORECASE)
# 5 - love it, 1 (poor), 2nd
RATING = re.compile(
    r"(\d{1,3})(?:(?: [-–—] | ?[=:(] ?)[^\W\d]{2}.*|(?i:(?:st|nd|rd|th)(?: choice)?))"
)
_APART = re.compile(r"\d *[\t\r\n]\s*\d")
_FRACTION = re.compile(r"(?:(\d+) )?(\d+) ?/ ?(\d+)")


def _pattern(mark: str, groups: str) -> re.Pattern[str]:
    whole = rf"\d*|(?!0)\d{{1,3}}(?:{groups}|(?: \d{{3}})+|(?:'\d{{3}})+)"
    return re.compile(
        rf"(?=[{mark}]?\d)({whole})(?:[{mark}](\d*)|[{mark}]--?)?(?:[eE]([-+]?\d{{1,3}}))?"
    )


# Indian grouping puts pairs before the last three digits: 12,34,567.
_WITH_POINT = _pattern(".", r"(?:,\d{3})+|(?:,\d\d)+,\d{3}")
_WITH_COMMA = _pattern(",", r"(?:\.\d{3})+")


class Numeral(NamedTuple):
    """What a cell means if the decimal mark is a point, and if it is a comma."""

    point: Number | None
    comma: Number | None
    unit: str = ""

    @property
    def doubtful(self) -> bool:
        """Whether the cell means two different numbers, as 1,200 does."""
        return None not in self and self.point != self.comma

    def reading(self, decimal: object) -> Number | None:
        """Return the number under this decimal mark, or under either if none is given."""
        if decimal == "," or (decimal is None and self.point is None):
            return self.comma
        return self.point


def read_number(text: str) -> Number:
    """Return the value, 0 or more, that was typed into one cell.

    Either decimal mark is understood, so "1,200" is refused. The ValueError completes the sentence
    "The value ...".
    """
    text = as_cell(text)
    return resolve(text, parse(text), None)


def as_cell(text: str) -> str:
    """Clean the text of a cell, without joining numbers that tabs or line ends keep apart."""
    cleaned = clean(text)
    if not text.isprintable() and _APART.search(text) and parse(cleaned):
        return Crowded(cleaned)
    return cleaned


def parse(text: str) -> Numeral | None:
    """Return the readings of a cleaned cell, or None if it is not a number."""
    if isinstance(text, Stored):
        return Numeral(text.number, text.number, text.unit)
    if isinstance(text, Faulty) or len(text) > MAX_LENGTH:
        return None
    if text.isdecimal():
        return Numeral(number := int(text), number)
    if any(bare := _readings(text)):  # A short cut for 12.5 and 12,50.
        return Numeral(*bare)
    return _with_sign_and_unit(text.translate(_PLAIN))


def _with_sign_and_unit(text: str) -> Numeral | None:
    """Read a number between its signs and units, as in -$5, (5 €) and 25%."""
    signs = ""
    if text.startswith("(") and text.endswith(")"):  # An accountant's minus sign.
        signs, text = "-", text[1:-1]
    parts = _PARTS.fullmatch(text)
    if not parts:
        return None
    outer_sign, before, inner_sign, digits, after = parts.groups("")
    signs += outer_sign + inner_sign
    units = {unit_name(unit) for unit in (before, after) if unit}
    if len(signs) > 1 or len(units) > 1:
        return None
    unit = "".join(units)
    if not digits:  # Accounting formats write zero as "$ -".
        return Numeral(0, 0, unit) if unit and signs == "-" else None
    scale = (-1 if signs == "-" else 1) * (Fraction(1, 100) if unit == "%" else 1)
    point, comma = (None if n is None else tidy(n * scale) for n in _readings(digits))
    return None if point is comma is None else Numeral(point, comma, unit)


def _readings(digits: str) -> tuple[Number | None, Number | None]:
    """Read 1,200.5 or 2 1/3, with a point and then with a comma as the decimal mark."""
    fraction = _FRACTION.fullmatch(digits)
    if not fraction:
        return _decimal(_WITH_POINT, digits), _decimal(_WITH_COMMA, digits)
    whole, above, below = map(int, fraction.groups("0"))
    if not below or (fraction[1] and above >= below):
        return None, None
    number = tidy(whole + Fraction(above, below))
    return number, number


def parse_answer(text: str) -> Numeral | None:
    """As `parse`, where a value is expected: there "5 - love it" is 5, and not a name."""
    rating = RATING.fullmatch(text)
    return parse(text) or (parse(rating[1]) if rating else None)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether cells hold whole numbers with no gap or repeat, as a numbering does."""
    numbers = {int(cell) for cell in cells if cell.isdecimal() and len(cell) <= MAX_LENGTH}
    return 1 < len(cells) == len(numbers) == max(numbers) - min(numbers) + 1


def ends_in_sum(cells: Iterable[str]) -> bool:
    """Whether the last number among these cells adds up two or more, under either decimal mark."""
    numerals = [*filter(None, map(parse, cells))]
    readings: list[Any] = [[numeral.reading(mark) for numeral in numerals] for mark in ".,"]
    return any(len(x) > 2 and None not in x and sum(x[:-1]) == x[-1] for x in readings)


def fault(text: str) -> str:
    """Complete the sentence "The value ..." for a cell that is not a number."""
    if isinstance(text, Uncomputed):
        return "is a formula with no saved result; recalculate it in a spreadsheet and save again"
    if isinstance(text, Crowded):
        return f"is several numbers ({quote(text)}); give each a cell of its own"
    if isinstance(text, Faulty) and text.startswith("#"):
        return f"is the spreadsheet error {text}"
    if isinstance(text, Faulty):
        return f"is a date or time ({text}); format the cell as a number and retype it"
    if len(text) > MAX_LENGTH:
        return f"is longer than {MAX_LENGTH:,} characters"
    return f"is not a number: {quote(text)}" if text else "is blank"


def resolve(text: str, numeral: Numeral | None, decimal: object) -> Number:
    """Choose the reading of a cell, or raise a ValueError that completes "The value ..."."""
    if numeral is None:
        raise ValueError(fault(text))
    number = numeral.reading(decimal)
    if number is None:
        raise ValueError(f"is not a number with the decimal mark {decimal!r}: {quote(text)}")
    not_negative(number)
    if decimal is None and numeral.doubtful:
        small, large = sorted([numeral.point or 0, numeral.comma or 0])
        raise ValueError(f"is ambiguous: {quote(text)} could mean {show(large)} or {spell(small)}")
    return number


def spell(number: Number) -> str:
    """Write a number of 0 or more exactly, in a form that `parse` can take only one way."""
    below = number.denominator
    whole, rest = divmod(number.numerator, below)
    if not rest:
        return str(whole)
    places = below.bit_length()
    if 10**places % below:
        return f"{whole} {rest}/{below}"  # A spreadsheet would take a bare 1/3 for a date.
    digits = str(rest * 10**places // below).zfill(places).rstrip("0")
    if len(digits) == 3 and 0 < whole < 1000:
        digits += "0"  # 1.125 could be taken for 1125.
    return f"{whole}.{digits}"


def unit_name(unit: str) -> str:
    """Give the spellings of one currency one name, so that € and EUR agree."""
    return _SAME_UNIT.get(unit.rstrip(".").casefold(), unit.rstrip(".").upper())


def _decimal(pattern: re.Pattern[str], text: str) -> Number | None:
    match = pattern.fullmatch(text)
    if not match:
        return None
    whole, places, exponent = match.groups("")
    if exponent and whole and not whole.isdecimal():
        return None
    digits = int("".join(filter(str.isdecimal, whole)) + places)
    shift = int(exponent or 0) - len(places)
    return int(digits * 10**shift) if shift >= 0 else tidy(Fraction(digits, 10**-shift))
