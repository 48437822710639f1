"""Algorithm 1 with the student making its free choices."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import ipywidgets as w

from fairnb.drawing.tiles import at_most
from fairnb.markup import Html, notice, paragraph, series
from fairnb.model import Allocation, Instance, require
from fairnb.paper import narration
from fairnb.paper.algorithm1 import algorithm1
from fairnb.paper.runs import Run
from fairnb.stories.algorithms import draw_scene
from fairnb.stories.scenes import Scene, scenes
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import Panel, Parts, button, row

# For each free choice: the scene in which it is made, and the question.
_ASKED = {
    "matching": ("graph", "These matchings all meet (a), (b) and (c). Which one?"),
    "agent": ("matching", "Which unmatched agent makes a demand?"),
    "bundle": ("matching", "Several bundles tie as her robust demand. Which one?"),
    "item": ("demand", "Several items tie as the one she values least. Which is donated?"),
}


class Choice(NamedTuple):
    """A point in round `number` at which the algorithm may go more than one way."""

    number: int
    kind: str
    options: list[Any]


def replay(start: Allocation, answers: list[int]) -> tuple[Run, Choice | None]:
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


def _option(instance: Instance, kind: str, option: Any) -> str:
    if kind == "item":
        return str(instance.items[option])
    if kind == "agent":
        return narration.who(instance, option)
    if kind == "bundle":
        return f"{narration.who(instance, option)}'s bundle"
    names = instance.agents
    return ", ".join(f"{names[i]}–{names[j]}'s" for i, j in enumerate(option) if j is not None)


def _question(run: Run, choice: Choice) -> str:
    question = _ASKED[choice.kind][1]
    if choice.kind == "bundle":
        agent = narration.who(run.start.instance, run.rounds[choice.number - 1].state.agent or 0)
        return question.replace("her", f"{agent}'s")
    return question


def _scene(run: Run, number: int, stage: str) -> Scene:
    return next(scene for scene in scenes(run, number) if scene.stage == stage)


def _progress(run: Run, number: int, choices_made: int) -> Html:
    """Say what has happened before round `number`."""
    items = (round_.state.item for round_ in run.rounds[: number - 1])
    gone = series(narration.what(run.start.instance, g) for g in items if g is not None)
    return paragraph(f"Choices made: {choices_made}. Donated so far: {gone or 'nothing'}.")


def chooser(start: Allocation) -> Exhibit:
    """Run Algorithm 1, stopping to ask wherever the paper leaves a choice open."""
    require(start, Allocation)
    at_most(len(start.bundles), 5, "agents")

    def build() -> Panel:
        answers: list[int] = []
        question = w.HTML()
        menu = w.RadioButtons(layout={"width": "auto", "margin": "2px 14px 2px 2px"})

        def ask(run: Run, choice: Choice) -> Scene:
            asked = _question(run, choice)
            labels = [_option(start.instance, choice.kind, option) for option in choice.options]
            menu.options = [(label, place) for place, label in enumerate(labels)]
            menu.index = 0
            question.value = notice(f"Round {choice.number}.", asked)
            scene = _scene(run, choice.number, _ASKED[choice.kind][0])
            return replace(scene, sentence=f"{asked} The options: {series(labels)}.")

        def finish(run: Run) -> Scene:
            scene = _scene(run, len(run.rounds), "result")
            menu.options = []
            question.value = notice("Finished.", scene.sentence, "good")
            return scene

        def render() -> Parts:
            run, choice = replay(start, answers)
            with menu.hold_sync():  # The browser lays the page out again for each message.
                scene = ask(run, choice) if choice else finish(run)
            go.disabled, undo.disabled = not choice, not answers
            picture = draw_scene(run, scene, f"Round {scene.number}")
            return [picture, _progress(run, scene.number, len(answers))]

        def answer() -> None:
            if menu.value is not None:
                answers.append(menu.value)
                panel.refresh()

        def retreat() -> None:
            del answers[-1:]
            panel.refresh()

        go, undo = button("Choose", answer), button("Undo", retreat)
        panel = Panel([question, row(menu, go, undo)], [], render)
        return panel

    return Exhibit(build, "answer, and steer the run to its end")
