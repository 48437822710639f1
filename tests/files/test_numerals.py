"""One cell at a time."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairnb.files.numerals import parse, read_number, resolve, spell


@pytest.mark.parametrize(
    ("value", "spellings"),
    [
        (
            1200,
            [" 1200 ", "+1200", "1 200", "1'200.-", "1.200,-", "1,200.00", "1.2E+03", "１２００"],
        ),
        ("1200.5", ["$1,200.50", "1.200,5 €", "1\xa0200,5", "USD 1200.5", "R$ 1.200,50"]),
        (1234567, ["1,234,567", "1.234.567", "₹12,34,567", "Rs. 12,34,567.00"]),
        ("1/8", ["0.125", "0,125", ".125", "1/8", "1 / 8", "12.5%", "12,5 %", "1,25e-1"]),
        ("7/3", ["7/3", "2 1/3"]),
        (0, ["0", "-0", "$ -", "- €", "0,00"]),
    ],
)
def test_spellings(value, spellings):
    for text in spellings:
        number = read_number(text)
        assert number == Fraction(value), text
        assert (type(number) is int) == (type(value) is int)


@pytest.mark.parametrize(
    "text",
    ["5k", "5²", "1½", "1,2,3", "12 34", "1.2.2026", "1/2/26", "1/0", "1_000", "3-4", "$5€", "50¢",
     "nan", "inf", "1e99999", ".", "-", "$", "--5", "=1+1", "1 5/3"],
)  # fmt: skip
def test_not_numbers(text):
    with pytest.raises(ValueError, match=r"^is not a number"):
        read_number(text)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (" ", "is blank"),
        ("−5", "is negative"),
        ("($5)", "is negative"),
        ("1,200", "is ambiguous"),
        ("3.142", "is ambiguous"),
        ("9" * 5000, "is longer"),
    ],
    ids=range(6),
)
def test_other_faults(text, fault):
    with pytest.raises(ValueError, match=f"^{fault}"):
        read_number(text)


def test_the_decimal_mark_settles_a_doubt_and_is_enforced():
    def number(text, decimal):
        return resolve(text, parse(text), decimal)

    assert number("1,200", ".") == number("1.200", ",") == 1200
    assert number("1,200", ",") == number("1.200", ".") == Fraction(6, 5)
    with pytest.raises(ValueError, match="decimal mark"):
        number("12,5", ".")


@given(st.fractions(min_value=0) | st.integers(0, 10**7).map(lambda n: Fraction(n, 1000)))
def test_what_is_spelled_reads_back(number):
    assert read_number(spell(number)) == number
