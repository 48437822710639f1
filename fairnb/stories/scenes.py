"""Cut a round into the scenes that the player shows, each with its lines of pseudocode."""

from dataclasses import dataclass, replace

from fairnb.paper import narration
from fairnb.paper.matching import Matching, follow, take
from fairnb.paper.runs import Run
from fairnb.paper.state import State
from fairnb.stories.story import Code

ALGORITHM_1: Code = (
    ("3", "G ← the EFX feasibility graph of Z", "graph"),
    ("5–8", "M ← a matching in G that meets (a), (b), (c)", "matching"),
    ("9–10", "an unmatched agent names her robust demand", "demand"),
    ("11", "donate the item in it that she values least", "donation"),
    ("13–14", "repeat until all are matched; return M", "result"),
)
ALGORITHM_2: Code = (
    ("5–10", "build G, and a matching M with (a), (b), (c)", "matching"),
    ("11–14", "follow the path from a free bundle", "path"),
    ("15–17", "her demand is on the path: she takes it over", "swap"),
    ("15, 18", "her demand is off the path:", "demand"),
    ("19", "   donate the item in it that she values least", "donation"),
    ("20–26", "   below the floor? shift bundles and restart", "restart"),
    ("31–32", "repeat until all are matched; return M", "result"),
)


@dataclass(frozen=True)
class Scene:
    """One stage of round `number` (from 1), with what is to be shown of it."""

    number: int
    state: State
    stage: str
    sentence: str
    matching: Matching = ()
    path: tuple[int, ...] = ()
    demand: tuple[int, int] | None = None
    before: State | None = None  # the round before, while the scene shows what its donation did

    @property
    def title(self) -> str:
        """Where in the run this is."""
        return f"Round {self.number}, {self.stage}"

    @property
    def donated(self) -> int | None:
        """The item that has left in this round, once the scene has got that far."""
        return self.state.item if self.stage == "donation" else None

    def then(self, stage: str, sentence: str) -> "Scene":
        """Return the same scene at a later stage."""
        return replace(self, stage=stage, sentence=sentence)


def code(run: Run) -> Code:
    """Return the pseudocode of the algorithm that made a run."""
    return ALGORITHM_1 if run.delta is None else ALGORITHM_2


def scenes(run: Run, number: int) -> list[Scene]:
    """Return the scenes of one round, in order."""
    if len(run.rounds) == 1 and number != 1:
        reason = narration.nothing_to_do(run.rounds[0].state)
        raise ValueError(f"{reason}, so this run has one round; there is no {number!r}.")
    if not isinstance(number, int) or not 1 <= number <= len(run.rounds):
        raise ValueError(f"The rounds run from 1 to {len(run.rounds)}; there is no {number!r}.")
    state = run.rounds[number - 1].state
    story = [_graph(run, number)] if run.delta is None else []
    story.append(Scene(number, state, "matching", narration.matching(state), state.matching))
    i, j = state.agent, state.demand
    if i is None or j is None:
        return [*story, story[-1].then("result", narration.result(state, run.result))]
    if state.path:
        story += _walk(story[-1])
    demand = replace(story[-1].then("demand", narration.demand(state, i, j)), demand=(i, j))
    story += [demand, demand.then("donation", narration.donation(state))]
    if state.improved:
        story.append(demand.then("restart", narration.restart(state)))
    return story


def _walk(matched: Scene) -> list[Scene]:
    """Return Algorithm 2's path, and then each swap with the shorter path that it leaves."""
    state = matched.state

    def path_in(matching: Matching) -> Scene:
        path = follow(matching, state.path[0])
        return Scene(matched.number, state, "path", narration.path(state, path), matching, path)

    story = [path_in(state.matching)]
    for swap in state.swaps:
        asking = replace(story[-1].then("swap", narration.swap(state, *swap)), demand=swap)
        story += [asking, path_in(take(asking.matching, *swap))]
    return story


def _graph(run: Run, number: int) -> Scene:
    state = run.rounds[number - 1].state
    if number == 1:
        return Scene(number, state, "graph", narration.graph(state))
    before = run.rounds[number - 2].state
    sentence = f"{narration.fallen(before, state)} {narration.graph(state)}"
    return Scene(number, state, "graph", sentence, before=before)
