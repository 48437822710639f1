"""Exercises that are marked on the page: a form, and the check's verdict on each answer it allows.

The lesson's solution shows what kind of answer an exercise takes. The words to choose from are
those that its check lists when it is given nonsense.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from html import escape
from itertools import chain, permutations, product, starmap
from math import factorial, floor, log10, prod
from typing import Any

from docs.book.assets import Assets
from fairnb.exact import show
from fairnb.exercises import check
from fairnb.markup import Html

NONSENSE = "?"
MOST_ANSWERS = 1300  # that a form of menus may allow

_BOX = '<label>Your answer<input type="text" size="12" autocomplete="off" required></label>'
_REASON = Html('<span class="reason"></span>')


@dataclass(frozen=True)
class Form:
    """Fields in HTML, and the answers that they allow.

    The page finds an answer's place by `lookup`, or else by reading the fields as an odometer.
    """

    fields: str
    answers: Sequence[object]
    lookup: Mapping[str, object] = field(default_factory=dict)


def solution_of(markdown: str) -> object:
    """Return the value that a solution gives to `answer`, or None if it does anything more."""
    found = re.search(r"```python\nanswer = ([^`]+)```", markdown)
    try:
        return eval(found[1], {"Fraction": Fraction}) if found else None
    except (NameError, SyntaxError):
        return None


def html(name: str, solution: object, assets: Assets) -> str | None:
    """Return the form for an exercise, or None if its answers are too many to record."""
    form = _form(name, solution)
    if not form:
        return None
    verdicts = [check(name, answer) for answer in form.answers]
    if not any(verdicts):
        raise ValueError(f"Exercise {name!r}: none of the answers that the book offers is right.")
    distinct = {verdict: k for k, verdict in enumerate(dict.fromkeys(verdicts))}
    address = assets.save_data(
        {
            "boxes": {v.status: replace(v, message=_REASON)._repr_html_() for v in distinct},
            "verdicts": [[verdict.status, verdict.message] for verdict in distinct],
            "given": [distinct[verdict] for verdict in verdicts],
            **form.lookup,
        }
    )
    return (
        f'<form class="marked mathjax_ignore" data-exercise="{name}" data-verdicts="{address}">'
        f'<div class="row">{form.fields}<button class="primary">Check</button></div>'
        '<div class="verdict" role="status"></div></form>'
    )


def _form(name: str, solution: Any) -> Form | None:
    """Return the form that suits the solution's kind, if there is one."""
    match solution:
        case int() | float() | Fraction():
            numbers = _numbers_around(solution)
            listed = [[float(number), show(number)] for number in numbers]
            return Form(_BOX, numbers, {"numbers": listed})
        case str():
            words = _words(name, NONSENSE, [solution])
            return _menus({"Your answer": words}, lambda chosen: chosen[0])
        case dict() if _is_words(list(solution.values())):
            return _matching(name, solution)
        case dict() if all(map(_is_words, solution.values())):
            return _allocation(name, solution)
        case _ if _is_words(solution):
            words = _words(name, [NONSENSE], solution)
            in_order = isinstance(solution, list) and len(solution) == len(words)
            return _order(words) if in_order else _some_of(words)
    return None


def _menus(
    options: Mapping[str, Sequence[str]], answer: Callable[[Sequence[str]], object]
) -> Form | None:
    """Return labelled menus, given the answer that a choice in each stands for."""
    if prod(map(len, options.values())) > MOST_ANSWERS:
        return None
    fields = "".join(starmap(_field, options.items()))
    return Form(fields, [answer(chosen) for chosen in product(*options.values())])


def _some_of(words: Sequence[str]) -> Form | None:
    return _menus(
        dict.fromkeys(words, ("no", "yes")),
        lambda chosen: [word for word, tick in zip(words, chosen, strict=True) if tick == "yes"],
    )


def _order(words: Sequence[str]) -> Form | None:
    """Return a menu for each place. One last answer stands for all that repeat a word."""
    if factorial(len(words)) > MOST_ANSWERS:
        return None
    fields = "".join(_field(f"{place}.", words) for place in range(1, len(words) + 1))
    orders = list(map(list, permutations(words)))
    return Form(fields, [*orders, [words[0]] * len(words)], {"orders": list(map(" ".join, orders))})


def _matching(name: str, solution: dict[str, str]) -> Form | None:
    key, partner = next(iter(solution.items()))
    keys = _words(name, {NONSENSE: partner}, list(solution))
    partners = _words(name, {key: NONSENSE}, list(solution.values()))
    return _menus(
        dict.fromkeys(keys, ("unmatched", *partners)),
        lambda chosen: {k: c for k, c in zip(keys, chosen, strict=True) if c in partners},
    )


def _allocation(name: str, solution: dict[str, Sequence[str]]) -> Form | None:
    owner, bundle = next(iter(solution.items()))
    agents = _words(name, {NONSENSE: bundle}, list(solution))
    quoted = _words(name, {owner: [NONSENSE]}, list(chain(*solution.values())))
    items = [word for word in quoted if word not in agents]
    return _menus(
        dict.fromkeys(items, ("(charity)", *agents)),
        lambda chosen: {
            agent: [item for item, c in zip(items, chosen, strict=True) if c == agent]
            for agent in agents
        },
    )


def _is_words(value: object) -> bool:
    return isinstance(value, list | set | tuple) and all(isinstance(v, str) for v in value)


def _words(name: str, nonsense: object, needed: Sequence[str]) -> list[str]:
    """Return the words that a check offers in place of nonsense."""
    refusal = check(name, nonsense).message
    quoted = re.findall(r"""(?<!\w)(['"])(.+?)\1(?!\w)""", refusal)
    words = list(dict.fromkeys(word for _, word in quoted if word != NONSENSE))
    if len(words) < 2 or not set(needed) <= set(words):
        raise ValueError(
            f"Exercise {name!r}: the book cannot tell which words to offer. Its check should "
            f"answer {nonsense!r} by quoting them all, as `one_of` does, but it says: {refusal}"
        )
    return words


def _field(label: str, options: Sequence[str]) -> str:
    if options == ("no", "yes"):
        return f'<label><input type="checkbox">{escape(label)}</label>'
    listed = "".join(f"<option>{escape(option)}</option>" for option in options)
    menu = f'<select aria-label="{escape(label)}" required><option value="" hidden>choose…</option>'
    return f"<label>{escape(label)}{menu}{listed}</select></label>"


def _numbers_around(solution: float | Fraction) -> list[Fraction]:
    """List likely answers in order: small ones, and round ones that thin out far from the truth."""
    size = floor(log10(abs(float(solution)))) if solution else 0
    sign = -1 if solution < 0 else 1
    numbers = {Fraction(solution).limit_denominator(10**6), *map(Fraction, range(-1, 201))}
    for power in range(size - 3, size + 4):
        digits = 3 if abs(power - size) <= 1 else 2
        unit = sign * Fraction(10) ** (power - digits + 1)
        numbers |= {k * unit for k in range(10 ** (digits - 1), 10**digits)}
    if solution % 1:
        numbers |= {Fraction(p, q) for q in range(2, 21) for p in range(1, 2 * q)}
        numbers |= {Fraction(1, k * 10**power) for k in range(1, 100) for power in range(4)}
    return sorted(numbers)
