"""Self-checks for lesson 8, in this edition and in earlier ones."""

from inspect import signature
from typing import Any

from fairnb.beyond.divide import divide
from fairnb.checks import is_efx
from fairnb.exact import show
from fairnb.exercises.cases import small_allocations
from fairnb.exercises.marking import NAMES, Wrong, allocation, exercise
from fairnb.exercises.trial import Cases, function_exercise
from fairnb.files.options import Options
from fairnb.files.reading import read_bytes
from fairnb.markup import series, unknown, words
from fairnb.model import Allocation, Instance


@exercise("settle-the-file")
def _settle_the_file(answer: object) -> str:
    export = b"item;Alice;Bob\npiano;1.200;950\nstool;;40\n"
    if not isinstance(answer, dict):
        raise Wrong('Give a dict of options, like {"blank": "zero"}.')
    for option in answer.keys() - (options := signature(Options).parameters):
        raise unknown("option", option, options)
    found = read_bytes(export, "gifts.csv", **answer).instance
    if found.agents != ("Alice", "Bob"):
        raise Wrong(f"That makes {series(found.agents)} the people. The table is on its side.")
    if found.items != ("piano", "stool"):
        raise Wrong(f"That reads {series(found.items)}, and the items are the piano and the stool.")
    if (piano := found.rows[0][0]) != 1200:
        raise Wrong(f"Alice's piano is then worth {show(piano)}. Which sign is the decimal mark?")
    return "The file now reads as it was meant."


@exercise("equal-points")
def _equal_points(answer: object) -> str:
    rows = [[40, 30, 20, 10], [25, 40, 30, 5], [35, 25, 30, 10]]
    x = allocation(Instance(rows, agents=NAMES[:3], items=["sofa", "bike", "desk", "lamp"]), answer)
    if len(set(x.utilities.values())) > 1:
        raise Wrong(f"That gives them {series(x.utilities.values())} points, which are not equal.")
    if is_efx(x):
        raise Wrong("The points are equal, but nobody can object. Try a lower number of points.")
    return "Each has 30 points, and yet Alice would rather have Bob's sofa, even without his lamp."


@exercise("profitable-lie")
def _profitable_lie(answer: object) -> str:
    def table(alice: object) -> Instance:
        return Instance([alice, [2, 5, 3]], agents=["Alice", "Bob"], items=["sofa", "lamp", "rug"])

    truth, lying = table([6, 3, 1]), divide(table(answer)).bundles["Alice"]
    was, now = divide(truth).utilities["Alice"], truth.value("Alice", lying)
    if now <= was:
        raise Wrong(f"That gets her {words(lying)}, truly worth {now}. Honesty gets her {was}.")
    return (
        f"She gets {series(lying)}, truly worth {now} in place of {was}. Collect values privately."
    )


def _each_agent() -> Cases:
    return [(x, agent) for x in small_allocations(9) for agent in x.instance.agents]


@function_exercise("write-margin", _each_agent, "a number")
def _write_margin(result: Any, x: Allocation, agent: str) -> str | None:
    own = x.utilities[agent]
    rest = [
        sum(sorted(x.instance.value(agent, item) for item in items)[1:])
        for other, items in x.bundles.items()
        if other != agent
    ]
    if result == own - max(rest):
        return None
    return (
        f"she has {show(own)}, and without their least items the other bundles are worth "
        f"{series(rest)} to her, so the margin is {show(own - max(rest))}."
    )
