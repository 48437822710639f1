"""Exercises on which the rest of a lesson builds. A model answer stands in until hers is right."""

from collections.abc import Callable
from typing import Any, TypeVar

from IPython.display import display

from fairnb.exercises.marking import Verdict, check
from fairnb.markup import unknown

Function = Callable[..., Any]
F = TypeVar("F", bound=Function)

MODELS: dict[str, Function] = {}


def model(name: str) -> Callable[[F], F]:
    """Register the function that stands in for an answer to the named exercise."""

    def register(function: F) -> F:
        MODELS[name] = function
        return function

    return register


def adopt(name: str, answer: Function) -> Function:
    """Show the verdict on a function. Return it if it is right, and otherwise the model answer."""
    if name not in MODELS:
        raise unknown("model answer", name, MODELS)
    verdict = check(name, answer)
    if verdict:
        outlook, adopted = "Run the cells below again, and they will use yours.", answer
    else:
        outlook, adopted = "For now, the cells below use a model answer.", MODELS[name]
    display(Verdict(verdict.status, f"{verdict.message}\n{outlook}"))
    return adopted
