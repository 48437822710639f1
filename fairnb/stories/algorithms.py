"""The story of a donation algorithm, one moment of it, and the shelf that it works on."""

from dataclasses import replace
from functools import partial

from fairnb.drawing.sheet import Picture
from fairnb.drawing.tiles import at_most
from fairnb.exact import show
from fairnb.markup import series, unknown
from fairnb.model import Allocation
from fairnb.paper import narration
from fairnb.paper.runs import Run, require_run
from fairnb.paper.state import State
from fairnb.stories.scenes import scenes
from fairnb.stories.story import Chapter, Frame, Story, still
from fairnb.stories.tableau import HALF, ROWS, Tableau, draw

CHAPTER = 8  # rounds drawn at a time

# Each stage's line of pseudocode, in the words of the loops that lessons 3 and 6 build.
ALGORITHM_1 = {
    "graph": "draw the feasibility graph",
    "matching": "choose the best matching",
    "result": "if nobody is left out: hand out the bundles, and stop",
    "demand": "an agent who is left out demands a bundle",
    "donation": "donate the item in it that she values least",
}
ALGORITHM_2 = {
    "matching": "choose the best matching",
    "result": "if no bundle is left over: hand them out, and stop",
    "path": "walk from a left-over bundle to an agent left out",
    "swap": "if her demand is on the path: swap, ask the new end",
    "demand": "otherwise her demand stands:",
    "donation": "donate her least item from it",
    "restart": "if it is below its floor: shift, and restart",
}


def _loop(run: Run) -> dict[str, str]:
    return ALGORITHM_1 if run.delta is None else ALGORITHM_2


def moment(run: Run, number: int, stage: str) -> Picture:
    """Draw round `number` (from 1) at a stage: "graph", "matching", "demand", "donation", ..."""
    require_run(run)
    told = scenes(run, number)
    for scene in told:
        if scene.stage == stage:
            return still(scene.frame())
    if stage not in _loop(run):
        raise unknown("stage", stage, _loop(run))
    stages = series(dict.fromkeys(repr(scene.stage) for scene in told))
    raise ValueError(f"{_why_no(stage, run, number)} Its stages are {stages}.")


def _why_no(stage: str, run: Run, number: int) -> str:
    if len(run.rounds) == 1:
        return f"{narration.nothing_to_do(run.rounds[0].state)}, so this run has no {stage}."
    if number == len(run.rounds):
        return f"Everyone is matched in round {number}, so it has no {stage}."
    return f"Round {number} has no {stage}."


def story(run: Run) -> Story:
    """Tell a run, in chapters that are drawn only when they are shown."""
    total, chapters = len(run.rounds), []
    poster = [scene.stage for scene in scenes(run, 1)].index("donation" if total > 1 else "result")
    tabs = sorted(_loop(run), key="result".__eq__)
    for first in range(1, total + 1, CHAPTER):
        numbers = range(first, min(first + CHAPTER, total + 1))
        name = f"rounds {first} to {numbers[-1]} of {total}"
        chapters.append(Chapter(name, partial(frames, run, numbers), poster * (first == 1), tabs))
    return Story(chapters, run.rounds_table())


def frames(run: Run, numbers: range) -> list[Frame]:
    """Draw every scene of the given rounds, with the five lines of the loop nearest to its own."""
    loop, film = _loop(run), []
    for number in numbers:
        for scene in scenes(run, number):
            near = list(loop)[: max(list(loop).index(scene.stage) + 3, 5)][-5:]
            film.append(replace(scene, corner={loop[s]: s == scene.stage for s in near}).frame())
    return film


def shelf_picture(start: Allocation, now: Allocation, title: str = "") -> Picture:
    """Draw what is left of the bundles of `start`, with every value, bar and gauge."""
    names, agents = start.instance.agents, range(len(start.held))
    at_most(len(agents), ROWS, "agents")
    state = State(start, now.held)
    under = [i for i in agents if state.own(i) < state.bar(i)]
    bars = series(f"{names[i]} {show(state.bar(i))}" for i in agents)
    scene = Tableau(
        "",
        f"Bars: {bars}. Under the bar: {series(names[i] for i in under) or 'nobody'}.",
        now,
        overview=True,
        remarks=dict.fromkeys(under, "under the bar"),
        corner={title: True, "Columns: the bundles' values to her, her own outlined.": False},
        state=state,
        columns=dict.fromkeys(agents, agents),
        start=start,
        floor=HALF,
    )
    return draw(scene)
