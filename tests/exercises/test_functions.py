"""The checks of functions pass every right answer tried here, and no wrong one.

A mutant of a lesson's solution may pass only if brute force, which shares nothing with the check,
finds it right on many more inputs.
"""

import ast
import re
from copy import deepcopy

import pytest

from fairnb.exercises import adopt, check, watchdog
from tests.exercises.answers import ARGUMENTS, BRUTE_FORCE, MISCONCEPTIONS, OTHER_STYLES, RETIRED
from tests.helpers.lesson_exercises import EXERCISES, FUNCTIONS, defined
from tests.helpers.lessons import cells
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


ADOPTED = {
    n: e.lesson.name.split("-")[0] for n, e in EXERCISES.items() if e.call.func.id == "adopt"
}


def emptied(value):
    for part in list(value.values() if isinstance(value, dict) else value):
        if isinstance(part, dict | list | set | tuple):
            emptied(part)
    if not isinstance(value, tuple):
        value.clear()


def ruinous(function):
    """Make a right answer that also prints, and empties all that it was given."""

    def answer(*arguments, **named):
        result = deepcopy(function(*arguments, **named))
        emptied((arguments, named))
        print("done")
        return result

    return answer


def results(lesson, answer_to):
    """Run a lesson on the student's answers, and list what its cells show, apart from widgets."""
    shown = []
    names = {"print": lambda *words: shown.append(words)}
    for cell in cells(lesson):
        if cell.cell_type != "code" or "check(" in cell.source:
            continue
        names["adopt"] = lambda name, _: adopt(name, answer_to(name))
        for node in ast.parse(cell.source).body:
            if not isinstance(node, ast.Expr):
                exec(ast.unparse(node), names)
            elif "widgets." not in ast.unparse(node):
                value = eval(ast.unparse(node), names)
                shown.append((cell.id, getattr(value, "alt", value)))
    return shown


@pytest.mark.parametrize(
    "lesson", sorted({EXERCISES[n].lesson.name.split("-")[0] for n in ADOPTED})
)
def test_no_accepted_answer_changes_what_a_lesson_shows(lesson, monkeypatch, capsys):
    verdicts = []
    monkeypatch.setitem(adopt.__globals__, "display", verdicts.append)
    here = [name for name in ADOPTED if ADOPTED[name] == lesson]
    solutions = {name: written(name, f"solution({ARGUMENTS[name]})") for name in here}
    expected = results(lesson, solutions.get)
    assert results(lesson, lambda name: ruinous(solutions[name])) == expected
    for k in range(max(len(OTHER_STYLES[name]) for name in here)):
        styles = {n: written(n, OTHER_STYLES[n][k % len(OTHER_STYLES[n])]) for n in here}
        assert results(lesson, styles.get) == expected, k
    assert all(verdicts) and capsys.readouterr().out == ""
