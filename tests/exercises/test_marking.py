"""Each self-check accepts the solution printed in its lesson, and names the cause of a mistake."""

import re
import sys
from itertools import count

import numpy as np
import pytest
import sympy

from fairnb.exercises import check
from fairnb.exercises.marking import MARKERS
from tests.exercises.answers import MISCONCEPTIONS, MISTAKES, OTHER_SPELLINGS
from tests.helpers.lesson_exercises import (
    EXERCISES,
    FUNCTIONS,
    LESSONS,
    defined,
)

# Students' copies call these for ever, whether or not a lesson still sets them.
RELEASED = """strongest-notion no-envy-at-all write-efx how-many-agents costly-instance write-search
next-donation pick-the-matching write-demand worst-case sabotage write-shift which-majorizes
no-converse write-majorizes how-large pass-it-on write-epsilon write-greedy lowest-value
fool-round-robin write-path safe-return write-unenvied write-minimal settle-the-file profitable-lie
write-margin write-takeover sturdy-promise favourite-fails write-weights cut-or-choose set-the-dial
write-maximin write-forgives write-rank write-bar write-rule order-the-proof"""


def test_every_lesson_has_three_and_every_check_is_tested():
    assert set(EXERCISES) | set(RELEASED.split()) <= set(MARKERS)
    assert set(MARKERS) == {name for name, *_ in MISTAKES} | set(MISCONCEPTIONS)
    for lesson in LESSONS:
        here = {name for name, exercise in EXERCISES.items() if exercise.lesson == lesson}
        assert len(here) >= 3 and here & set(FUNCTIONS), lesson.name


@pytest.mark.parametrize("name", EXERCISES)
def test_the_prompt_is_unanswered_and_the_solution_right(name):
    exercise = EXERCISES[name]
    for cell, tag in (exercise.hint, "hint"), (exercise.solution, "solution"):
        assert tag in cell["metadata"]["tags"] and cell["source"][0].startswith("<details>")
    scope = exercise.scope()
    assert check(name, exercise.answer(exercise.unmarked, scope)).status == "unanswered"
    verdict = check(name, exercise.answer(exercise.printed, scope))
    assert verdict.status == "right", verdict


@pytest.mark.parametrize(("name", "answer", "reason"), MISTAKES)
def test_a_mistake_gets_its_own_reason(name, answer, reason):
    verdict = check(name, answer)
    assert verdict.status == "wrong" and re.search(reason, verdict.message), verdict


@pytest.mark.parametrize(("name", "answer"), OTHER_SPELLINGS)
def test_a_right_answer_may_be_written_in_other_ways(name, answer):
    assert check(name, answer).status == "right", check(name, answer)


@pytest.mark.parametrize("name", MARKERS)
def test_a_mistyped_answer_gets_a_reason_and_no_traceback(name):
    nonsense = [None, "", "<b>", -1, float("nan"), 10**400, [], [[]], ["x"], {"x": 1}, object]
    nonsense += [1j, sympy.I, sympy.Symbol("x"), np.eye(3), {1: None}, count(), range(10**12)]
    results = [None, "x", [[]], {}, {"Alice": None}, np.eye(2), float("inf"), -(10**5000), object()]
    functions = [lambda *_, result=result: result for result in results]
    for answer in [
        *nonsense,
        10**5000,
        *functions,
        lambda *_: 1 / 0,
        lambda: 0,
        lambda *_: sys.exit(),
    ]:
        verdict = check(name, answer)
        assert verdict.status == "wrong", verdict
        assert "<b>" not in verdict._repr_html_().replace("<b>✗", "")


def content(body):
    source = "import numpy as np\ndef helper(other): return min(...)\ndef content(own, other):\n "
    return defined(source + body, {})["content"]


@pytest.mark.parametrize(
    "body",
    [
        "...",
        "return ...",
        "return [...]",
        "return sum(own) >= ...",
        "return all(... for value in other)",
        "least = ...\n return sum(own) >= sum(other)",
        "if ...:\n  return True\n return False",
        "while ...:\n  pass",
        "for value in other:\n  ...\n return True",
        "return helper(other)",
    ],
)
def test_a_gap_in_a_function_is_unanswered(body):
    assert check("write-efx", content(body)).status == "unanswered"


def test_a_gap_in_a_value_is_unanswered():
    assert check("pass-it-on", [0.2, ..., ...]).status == "unanswered"
    assert check("no-envy-at-all", {"Alice": ["ring"], "Bob": [...]}).status == "unanswered"


def test_dots_that_are_no_gap_do_not_hide_the_verdict():
    right = "return sum(own) >= sum(sorted(other)[1:])"
    for body in f"...\n {right}", f"{right}\n return ...", f"np.eye(2)[..., 0]\n {right}":
        assert check("write-efx", content(body)).status == "right"
    assert check("write-efx", content("x: tuple[int, ...] = ()\n return True")).status == "wrong"


def test_only_what_the_failing_call_printed_is_shown(capsys):
    verdict = check("write-efx", content("print('other is', other)\n return True"))
    objection, other = verdict.message.split("\nother is ")  # printed once
    assert f", {other}) returned" in objection
    verdict = check("write-efx", content("print(*range(99), sep='\\n')"))
    assert verdict.message.endswith("\n18\n19\n…")
    assert check("write-efx", content("print(own)\n return sum(own) >= sum(sorted(other)[1:])"))
    assert capsys.readouterr() == ("", "")


def test_a_mistyped_name_gets_the_right_one():
    with pytest.raises(ValueError, match="Did you mean 'write-efx'"):
        check("write_efx", ...)
