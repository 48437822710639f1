"""The checks of functions pass every right answer tried here, and no wrong one.

A mutant of a lesson's solution may pass only if brute force, which shares nothing with the check,
finds it right on many more inputs.
"""

import re
from copy import deepcopy

import pytest

from fairnb.exercises import check, watchdog
from tests.exercises.answers import ARGUMENTS, BRUTE_FORCE, MISCONCEPTIONS, OTHER_STYLES, RETIRED
from tests.helpers.lesson_exercises import EXERCISES, FUNCTIONS, defined
from tests.helpers.mutants import mutants

TOOLS = defined(
    "import collections, functools, itertools as it, math, numpy as np, sympy\n"
    "from decimal import Decimal\n"
    "from fractions import Fraction\n"
    "from fairnb import *\n"
    "from fairnb import theory",
    {},
)


def written(name, body):
    """Make a function of a body, which may call the lesson's `solution`."""
    scope = dict(TOOLS)
    if exercise := EXERCISES.get(name):
        scope["solution"] = exercise.answer(exercise.printed, exercise.scope())
    elif name in RETIRED:
        scope["solution"] = eval(RETIRED[name], TOOLS)
    return defined(f"def f({ARGUMENTS[name]}): return {body}", scope)["f"]


def right_everywhere(name, function):
    inputs, is_right = BRUTE_FORCE[name]
    try:
        return all(is_right(function(*deepcopy(case)), *case) for case in inputs())
    except Exception:
        return False


def test_every_function_in_the_lessons_is_covered():
    assert set(BRUTE_FORCE) == set(MISCONCEPTIONS) == set(OTHER_STYLES)
    assert set(FUNCTIONS) <= set(BRUTE_FORCE) and all(MISCONCEPTIONS.values())


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_mutant_passes_only_if_it_is_right(name, monkeypatch):
    monkeypatch.setattr(watchdog, "SECONDS", 2 if name == "write-search" else 0.2)
    exercise = EXERCISES[name]
    scope, caught, praised = exercise.scope(), 0, []
    assert right_everywhere(name, exercise.answer(exercise.printed, scope))
    for source, line in mutants(exercise.printed):
        function = exercise.answer(source, scope)
        if not check(name, function):
            caught += 1
        elif not right_everywhere(name, function):
            praised.append(line)
    assert caught >= 5 and not praised


@pytest.mark.parametrize("name", MISCONCEPTIONS)
def test_a_misconception_is_caught(name):
    for body, reason in MISCONCEPTIONS[name].items():
        verdict = check(name, written(name, body))
        assert verdict.status == "wrong" and re.search(reason, verdict.message), (body, verdict)
        assert ("raised" in verdict.message) == ("raised" in reason), (body, verdict)


@pytest.mark.parametrize("name", OTHER_STYLES)
def test_another_right_answer_passes(name):
    for body in OTHER_STYLES[name]:
        verdict = check(name, written(name, body))
        assert verdict.status == "right", (body, verdict)
