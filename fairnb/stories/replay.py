"""Lesson 8's story: how `divide` got from its start to the division that it shows.

It is one chapter, so that it always reaches its end. What does not fit is skipped, and it says so.
"""

from collections.abc import Iterator
from itertools import islice

from fairnb.beyond.division import Division
from fairnb.beyond.envy_graph import things
from fairnb.beyond.little_charity import charity_steps
from fairnb.exact import show
from fairnb.model import Allocation
from fairnb.paper.narration import what, who
from fairnb.paper.runs import Run
from fairnb.paper.state import State
from fairnb.stories import giving_back
from fairnb.stories.story import Chapter, Story
from fairnb.stories.tableau import Tableau, frames, holders, own, welfare

DONATIONS, STEPS = 6, 6  # the most that are told one by one


def story(division: Division) -> Story:
    """Tell the donations, what was won back, and what the search changed."""
    name = "the way to this division"
    return Story([Chapter(name, lambda: frames(scenes(division)), poster=-1)])


def scenes(division: Division) -> list[Tableau]:
    """Return scenes that begin at `division.run.start` and end at the division."""
    run, instance = division.run, division.instance
    ending = (
        f"This is the division, with Nash welfare {welfare(division)}. "
        f"It donates {things(instance, division.pool)}."
    )
    return [
        Tableau("The start", _opening(division), run.start),
        *_donations(run),
        *_afterwards(division),
        Tableau("The division", ending, division.result),
    ]


def _opening(division: Division) -> str:
    run = division.run
    start = "the maximum Nash welfare" if run.delta is None else "the best allocation found in time"
    if run.result == run.start:
        return f"We start from {start}. It is EFX already."
    notion = "EFX" if division.strict else "EFX in the paper's strict sense"
    return f"We start from {start}. It is not {notion}, so we mend that first."


def _donations(run: Run) -> Iterator[Tableau]:
    """Yield the scenes from the run's start to its result."""
    donations = len(run.rounds) - 1
    shown = min(donations, DONATIONS)
    for k in range(shown):
        yield from _donation(run.rounds[k].state, f"Donation {k + 1} of {donations:,}")
    trimmed = run.rounds[-1].state.trimmed()
    if shown < donations:
        sentence = "The remaining donations go the same way, and are left out here."
        title = f"Donations {shown + 1} to {donations:,}"
        yield Tableau(title, sentence, trimmed, run.rounds[shown].state.trimmed())
    if trimmed != run.result:
        sentence = f"Some prefer each other's bundles, and exchange: {_moves(trimmed, run.result)}."
        yield Tableau("An exchange", sentence, run.result, trimmed)


def _donation(state: State, title: str) -> Iterator[Tableau]:
    instance, i, j, g = state.start.instance, state.agent, state.demand, state.item
    assert i is not None and j is not None and g is not None
    before, rest = state.trimmed(), [item for item in state.bundles[j] if item != g]
    sentence = (
        f"Even without {what(instance, g)}, {who(instance, j)}'s bundle is worth "
        f"{show(instance.worth(i, rest))} to {who(instance, i)}, whose own is worth "
        f"{show(own(before, i))}."
    )
    yield Tableau(
        title, sentence, before, glances={i: rest}, arrows=[(i, j)], marked=frozenset([g])
    )
    now = Allocation.by_position(instance, [*before.held[:j], rest, *before.held[j + 1 :]])
    sentence = (
        f"So {what(instance, g)} is donated: it is what {who(instance, i)} values least there. "
        f"{who(instance, j)} goes from {show(own(before, j))} to {show(own(now, j))}."
    )
    yield Tableau(title, sentence, now, before)
    if state.improved:
        sentence = (
            f"That leaves {who(instance, j)} too little, and reveals a better start. Donated items "
            "go back, some bundles change hands, and the donating begins again."
        )
        yield Tableau("A better start", sentence, state.improved, now)


def _afterwards(division: Division) -> Iterator[Tableau]:
    """Yield the scenes from the run's result to the division.

    The steps that won items back are taken again here. Whatever differs after them is the search's.
    """
    now = division.run.result
    if now == division:
        return
    steps = charity_steps(now)
    for step in islice(steps, STEPS):
        yield from giving_back.scenes(step, f"Winning back: {step.rule}")
        now = step.allocation
        if now == division:
            return
    if next(steps, None):
        title = "The rest"
        what_happens = "The remaining steps of winning back, and any search, are left out here"
    else:
        title = "The search"
        rivals = "EFX divisions" if division.strict else "divisions that meet the older EFX"
        what_happens = f"Last, a search compares {rivals}, and settles on another"
    was, reached = welfare(now), welfare(division)
    effect = f"stays at about {was}" if was == reached else f"goes from {was} to {reached}"
    sentence = f"{what_happens}: {_moves(now, division)}. Nash welfare {effect}."
    yield Tableau(title, sentence, division.result, now)


def _moves(before: Allocation, after: Allocation) -> str:
    """Say who gets what, and what goes to the pool."""
    instance, owner, told = before.instance, holders(before), []
    for i, bundle in enumerate(after.held):
        if new := [g for g in bundle if owner.get(g) != i]:
            told.append(f"{who(instance, i)} gets {things(instance, new)}")
    if donated := [g for g in after.pool if g in owner]:
        told.append(f"the pool gets {things(instance, donated)}")
    if len(told) > 4:
        told[3:] = [f"there are {len(told) - 3:,} more changes"]
    return "; ".join(told)
