"""Read the numbers in a lesson's prose, and hold them against where they come from."""

import html
import re
from fractions import Fraction

from tests.helpers.lessons import cells

WORDS = "zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"
NUMBER = r"\d+(?:\.\d+)?"
# What has digits but claims nothing: links, markup, references, list numbers and subscripts.
NO_CLAIM = re.compile(
    r"\]\([^)]*\)|</?[a-z][^<>\n]*>|arXiv:[\d.]+|(?<=[a-z,] |.\()(?:19[4-9]|20[0-2])\d\b"
    r"|(?i:lesson|algorithm|theorem|lemma|claim|definition|section|line|exercise)s?"
    r" \d\d?[ab]?\b(?:(?:, | and | to | or )\d\d?[ab]?\b)*"
    r"|(?:^[#> ]*|\[)\d\d?[ab]?\. |_\d|\*\*It takes\*\*[^.]*",
    re.MULTILINE,
)


def numerals(text):
    """List the numbers in a text, in order. 1,011,712 is one, and 16/3 is two."""
    return re.findall(NUMBER, re.sub(r"(?<=\d)(?:,|\{,\}|\\,)(?=\d{3}\b)", "", text))


def told(outputs):
    """What a reader is told: text, the cells of tables, and what a picture is said to show."""
    parts = []
    for output in outputs:
        data = output.get("data", {})
        page = re.sub(r"(?s)<(style|script).*?</\1>", "", data.get("text/html", ""))
        page = re.sub(r"<[^>]*>", " ", re.sub(r'<img[^>]*? alt="([^"]*)"', r" \1 <img", page))
        parts.append(output.get("text") or html.unescape(page) or data.get("text/plain", ""))
    return " ".join(parts)


def claims(cell):
    """The prose of a cell. The code of a solution is tested by running it."""
    return NO_CLAIM.sub(" ", re.sub(r"(?s)```.*?```", "", cell.source))


def is_written_as(value, numeral):
    """Whether a numeral is the value: exactly, or rounded if it has decimals."""
    places = len(numeral.partition(".")[2])
    slack = Fraction(1, 2 * 10**places) if places else 0
    return abs(abs(Fraction(value)) - Fraction(numeral)) <= slack


def assert_says(lesson, cell_id, *values):
    """Assert that a cell's prose gives these values in this order, as numerals or as words."""
    (cell,) = [cell for cell in cells(lesson) if cell.id == cell_id]
    digits = {word: str(k) for k, word in enumerate(WORDS.split("|"))}
    text = re.sub(rf"\b({WORDS})\b", lambda word: digits[word[0]], claims(cell).lower())
    rest = iter(numerals(text))
    for value in values:
        assert any(is_written_as(value, numeral) for numeral in rest), (cell_id, value)


def unsourced(page, worked_out):
    """Yield each number in the prose that no code cell nearby shows, and no test worked out.

    Nearby are the three code cells above and the one below. 0, 1 and 2 are the stuff of formulas.
    """
    for k, cell in enumerate(page):
        if cell.cell_type == "markdown":
            above, below = ([c for c in part if "outputs" in c] for part in (page[:k], page[k:]))
            shown = " ".join(f"{c.source} {told(c.outputs)}" for c in above[-3:] + below[:1])
            known = [0, 1, 2, *numerals(shown), *worked_out.get(cell.id, ())]
            for numeral in numerals(claims(cell)):
                if not any(is_written_as(value, numeral) for value in known):
                    yield cell.id, numeral


def assert_every_number_has_a_source(lesson, worked_out):
    """`worked_out` has, by a cell's id, the values that the test computed or took from a paper.

    Each of them must be in that cell, so that neither side can drift.
    """
    assert list(unsourced(cells(lesson), worked_out)) == []
    for cell_id, values in worked_out.items():
        for value in values:
            assert_says(lesson, cell_id, value)
