"""Algorithm 1 with the student making its free choices."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from fairnb.drawing.tiles import at_most
from fairnb.markup import notice, paragraph, series
from fairnb.model import Allocation, Instance, require
from fairnb.paper import narration
from fairnb.paper.algorithm1 import algorithm1
from fairnb.paper.runs import Run
from fairnb.stories.scenes import scenes
from fairnb.stories.tableau import draw
from fairnb.widgets.board import Board, Move
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import Parts

# For each free choice: the scene in which it is made, the parts to click in it, and the question.
_ASKED = {
    "matching": ("graph", "", "These matchings all meet (a), (b) and (c). Which one?"),
    "agent": ("matching", "agent", "Which unmatched agent makes a demand?"),
    "bundle": ("matching", "bundle", "Several bundles tie as {}'s robust demand. Which one?"),
    "item": ("demand", "item", "Several items tie as the one that {} values least. Which goes?"),
}


Answers = tuple[int, ...]  # the place of each answer among its options


class Choice(NamedTuple):
    """A point in round `number` at which the algorithm may go more than one way."""

    number: int
    kind: str
    options: list[Any]


def replay(start: Allocation, answers: Answers) -> tuple[Run, Choice | None]:
    """Run with the answers so far, then with first options. Return the first open choice too."""
    choices: list[Choice] = []
    number = 0

    def choose(kind: str, offered: Iterable[Any]) -> Any:
        nonlocal number
        if kind == "matching":  # Every round begins with one.
            number += 1
        options = list(offered)
        if len(options) > 1:
            choices.append(Choice(number, kind, options))
            if len(choices) <= len(answers):
                return options[answers[len(choices) - 1]]
        return options[0]

    run = algorithm1(start, choose=choose)
    return run, choices[len(answers)] if len(choices) > len(answers) else None


def _move(instance: Instance, choice: Choice, option: Any) -> Move:
    """Return the click that takes an option. It names its round, so a late one answers no other."""
    if choice.kind == "matching":
        names = instance.agents
        words = ", ".join(f"{names[i]}–{names[j]}'s" for i, j in enumerate(option) if j is not None)
    elif choice.kind == "item":
        words = f"donate {narration.what(instance, option)}"
    else:
        verb = " speaks" if choice.kind == "agent" else "'s bundle"
        words = narration.who(instance, option) + verb
    return Move(f"Round {choice.number}: {words}", f"{_ASKED[choice.kind][1]} {option}")


def _moves(start: Allocation, answers: Answers) -> dict[Move, Answers]:
    _, choice = replay(start, answers)
    moves = (
        {
            _move(start.instance, choice, option): (*answers, k)
            for k, option in enumerate(choice.options)
        }
        if choice
        else {}
    )
    return moves | {Move("Undo"): answers[:-1]}


def _draw(start: Allocation, answers: Answers) -> Parts:
    run, choice = replay(start, answers)
    number = choice.number if choice else len(run.rounds)
    stage, _, question = _ASKED[choice.kind] if choice else ("result", "", "")
    scene = next(scene for scene in scenes(run, number) if scene.stage == stage)
    if choice:
        speaker = narration.who(start.instance, run.rounds[number - 1].state.agent or 0)
        scene = replace(scene, sentence=question.format(speaker))
    said = notice(f"Round {number}." if choice else "Finished.", scene.sentence)
    items = (round_.state.item for round_ in run.rounds[: number - 1])
    gone = series(narration.what(start.instance, g) for g in items if g is not None)
    progress = paragraph(f"Choices made: {len(answers)}. Donated so far: {gone or 'nothing'}.")
    return [said, draw(scene), progress]


def chooser(start: Allocation) -> Exhibit:
    """Run Algorithm 1, stopping to ask wherever the paper leaves a choice open."""
    require(start, Allocation)
    at_most(len(start.bundles), 5, "agents")
    hint = "Whenever there is a choice, click the one that you want."
    build = partial(Board, (), partial(_draw, start), partial(_moves, start), hint)
    return Exhibit(build, "answer, and steer the run to its end", subject=start)
