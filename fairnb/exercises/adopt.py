"""Exercises on which the rest of a lesson builds. A model answer stands in until hers is right."""

from contextlib import redirect_stdout
from copy import deepcopy
from dataclasses import replace
from functools import wraps
from io import StringIO
from typing import Any

from IPython.display import display

from fairnb.exercises.marking import check
from fairnb.exercises.trial import HABITS, MODELS, Function, plain_value
from fairnb.markup import unknown


def adopt(name: str, answer: Function) -> Function:
    """Show the verdict on a function. Return it if it is right, and otherwise the model answer.

    A right answer with a habit that would spoil the lesson comes back guarded.
    """
    if name not in MODELS:
        raise unknown("model answer", name, MODELS)
    verdict = check(name, answer)
    outlook, adopted = "Run the cells below again, and they will use yours.", answer
    if not verdict:
        outlook, adopted = "For now, the cells below use a model answer.", MODELS[name]
    elif any(habit in verdict.message for habit in HABITS):
        adopted = _guarded(answer)
    display(replace(verdict, message=f"{verdict.message}\n{outlook}"))
    return adopted


def _guarded(answer: Function) -> Function:
    """Have a function work on copies, in silence, and return a plain value."""

    @wraps(answer)
    def guarded(*arguments: Any, **named: Any) -> Any:
        with redirect_stdout(StringIO()):
            return plain_value(answer(*deepcopy(arguments), **deepcopy(named)))

    return guarded
