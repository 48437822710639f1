"""Lesson 7's story: gifts from the pool, envy cycles, trades and chains."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, pairwise, permutations

from fairnb.beyond.envy_graph import Step, things
from fairnb.exact import show
from fairnb.markup import series
from fairnb.model import Allocation
from fairnb.paper.narration import who
from fairnb.stories.story import Chapter, Frame, Story
from fairnb.stories.tableau import ROWS, Tableau, frames, holders, own, score

CHAPTER = 8  # steps drawn at a time


def story(steps: Iterable[Step]) -> Story:
    """Tell what `charity_steps` or `completion_steps` yields."""
    listed = list(steps)
    if not listed:
        raise ValueError(
            "There are no steps to show: no rule fits this allocation, or the steps were used up "
            "by an earlier cell. To use them twice, keep list(steps)."
        )
    if strays := [step for step in listed if not isinstance(step, Step)]:
        raise TypeError(
            "Expected the steps of theory.charity_steps or theory.completion_steps, "
            f"but got a {type(strays[0]).__name__} among them."
        )
    chapters = []
    for first in range(0, len(listed), CHAPTER):
        part = listed[first : first + CHAPTER]
        name = f"steps {first + 1} to {first + len(part)} of {len(listed)}"
        chapters.append(Chapter(name, partial(_chapter, part, first + 1), poster=1))
    return Story(chapters)


def _chapter(steps: Sequence[Step], first: int) -> list[Frame]:
    start = steps[0].before
    sentence = f"The pool holds {things(start.instance, start.pool)}."
    sign = "An arrow leads from an agent to a bundle that she envies. A gauge is her own value."
    told = [Tableau(f"Before step {first}", sentence, start, None, "start", sign, True)]
    for number, step in enumerate(steps, first):
        told += (replace(s, stage=step.rule) for s in scenes(step, f"Step {number}, {step.rule}"))
    return frames([_with_envy(scene) for scene in told])


def _with_envy(scene: Tableau) -> Tableau:
    """Add all envy, among the first agents and those in the scene, and the Nash product."""
    now, instance = scene.now, scene.now.instance
    agents = dict.fromkeys(chain(*scene.about(), range(len(now.held))))
    pairs = permutations(list(agents)[: 2 * ROWS], 2)
    envy = {(i, j): "envy" for i, j in pairs if instance.worth(i, now.held[j]) > own(now, i)}
    told = series((f"from {who(instance, i)} to {who(instance, j)}'s" for i, j in envy), most=30)
    return replace(
        scene,
        links={**envy, **scene.links},
        corner=score(now),
        charity="charity (the pool)",
        unseen=told and f"Arrows run {told}.",
    )


def scenes(step: Step, title: str) -> Iterator[Tableau]:
    """Yield the reasons for a step, and then the step itself. A gift needs no preparing."""
    move = Tableau(title, step.sentence, step.allocation, step.before)
    if step.rule == "rotate":
        yield _cycle(step, title, move.changed)
    elif step.rule == "trade":
        yield from _trade(step, title, *move.changed)
    elif step.rule == "chain":
        yield from _chain(step, title)
    yield move


def _against(now: Allocation, i: int, items: Sequence[int]) -> str:
    return f"{show(now.instance.worth(i, items))} against {show(own(now, i))}"


def _envies(now: Allocation, arrows: Iterable[tuple[int, int]]) -> str:
    told = (
        f"{who(now.instance, i)} envies {who(now.instance, j)} ({_against(now, i, now.held[j])})"
        for i, j in arrows
    )
    return series(told, most=4)


def _cycle(step: Step, title: str, agents: list[int]) -> Tableau:
    now, owner = step.before, holders(step.before)
    wanted = {i: step.allocation.held[i] for i in agents}
    arrows = [(i, owner[bundle[0]]) for i, bundle in wanted.items()]
    sentence = f"Envy closes a cycle: {_envies(now, arrows)}."
    return Tableau(title, sentence, now, glances=wanted, links=dict.fromkeys(arrows, "wants"))


def _trade(step: Step, title: str, t: int) -> Iterator[Tableau]:
    now, instance = step.before, step.before.instance
    taken = step.allocation.held[t]
    sentence = (
        f"No item can safely be given to anyone. But {who(instance, t)} envies the pool as a "
        f"whole: {_against(now, t, now.pool)}."
    )
    yield Tableau(title, sentence, now, glances={t: now.pool})
    sentence = (
        f"{who(instance, t)} needs only {things(instance, taken)}: {_against(now, t, taken)}. "
        "That set is minimal: take any item out of it, and nobody envies the rest."
    )
    yield Tableau(title, sentence, now, glances={t: taken})


def _chain(step: Step, title: str) -> Iterator[Tableau]:
    now, instance = step.before, step.before.instance
    loans: dict[int, int] = {}
    for claim in step.claims:
        t, lent = claim.path[-1], things(instance, [claim.lent])
        why = "Carry on." if loans else "No gift is safe, and nobody envies the pool."
        loans = loans | {claim.lent: claim.source}
        sentence = f"{why} Lend {lent} to {who(instance, claim.source)}, whom nobody envies."
        yield Tableau(title, sentence, now, loans=loans)
        sentence = (
            f"In that bundle, {who(instance, t)} now envies {things(instance, claim.taken)}: "
            f"{_against(now, t, claim.taken)}. Nobody envies any smaller part of it."
        )
        yield Tableau(title, sentence, now, glances={t: claim.taken}, loans=loans)
    if arrows := [arrow for claim in step.claims for arrow in pairwise(claim.path)]:
        sentence = f"Whoever gives up items must get something better. {_envies(now, arrows)}."
        glances = {i: now.held[j] for i, j in arrows}
        glances |= {claim.path[-1]: claim.taken for claim in step.claims}
        links = dict.fromkeys(arrows, "wants")
        yield Tableau(title, sentence, now, glances=glances, links=links, loans=loans)
