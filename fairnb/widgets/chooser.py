"""Algorithm 1 with the student making its free choices."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

from fairnb.drawing.tiles import at_most
from fairnb.markup import notice
from fairnb.model import Allocation, Instance, require
from fairnb.paper import narration
from fairnb.paper.algorithm1 import algorithm1
from fairnb.paper.runs import Run
from fairnb.stories.scenes import scenes
from fairnb.stories.tableau import draw
from fairnb.widgets.board import Action, Board
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import Parts

# For each free choice: the scene in which it is made, the parts to click in it, and the question.
_ASKED = {
    "matching": ("graph", "", "These matchings all meet (a), (b) and (c). Choose one."),
    "agent": ("matching", "agent", "Several agents are left out. Click the one who speaks."),
    "bundle": ("matching", "bundle", "Several bundles tie as {}'s robust demand. Click one."),
    "item": ("demand", "item", "Several items tie as the one that {} values least. Click one."),
}


Answers = tuple[int, ...]  # the place of each answer among its options


class Choice(NamedTuple):
    """A point in round `number` at which the algorithm may go more than one way."""

    number: int
    kind: str
    options: list[Any]


@lru_cache(1)  # A view and its moves both need it.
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


def _move(instance: Instance, choice: Choice, option: Any) -> Action:
    """Return the click that takes an option. It names its round, so a late one answers no other."""
    if choice.kind == "matching":
        names = instance.agents
        words = ", ".join(f"{names[i]}–{names[j]}'s" for i, j in enumerate(option) if j is not None)
    elif choice.kind == "item":
        words = f"donate {narration.what(instance, option)}"
    else:
        verb = " speaks" if choice.kind == "agent" else "'s bundle"
        words = narration.who(instance, option) + verb
    return Action(f"Round {choice.number}: {words}", f"{_ASKED[choice.kind][1]} {option}")


def _moves(start: Allocation, answers: Answers) -> dict[Action, Answers]:
    _, choice = replay(start, answers)
    moves = {Action("Undo"): answers[:-1]}
    if not choice:
        return moves
    options = enumerate(choice.options)
    return {_move(start.instance, choice, option): (*answers, k) for k, option in options} | moves


def _draw(start: Allocation, answers: Answers) -> Parts:
    run, choice = replay(start, answers)
    if not choice:
        ending = scenes(run, len(run.rounds))[-1]
        return [notice("Finished.", ending.sentence, "good"), draw(replace(ending, overview=True))]
    stage, _, question = _ASKED[choice.kind]
    scene = next(scene for scene in scenes(run, choice.number) if scene.stage == stage)
    asked = question.format(
        narration.who(start.instance, run.rounds[choice.number - 1].state.agent or 0)
    )
    scene = replace(
        scene, sentence=asked, bundles=choice.options if choice.kind == "bundle" else ()
    )
    return [notice(f"Round {choice.number}.", asked), draw(scene)]


def chooser(start: Allocation) -> Exhibit:
    """Run Algorithm 1, stopping to ask wherever the paper leaves a choice open."""
    require(start, Allocation)
    at_most(len(start.bundles), 5, "agents")
    hint = "The run stops wherever you have a choice."
    build = partial(Board[Answers], (), partial(_draw, start), partial(_moves, start), hint)
    return Exhibit(build, "answer, and steer the run to its end", subject=start)
