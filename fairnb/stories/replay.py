"""Lesson 8's story: how `divide` got from its start to the division that it shows.

It is one chapter, so that it always reaches its end. What does not fit is skipped, and it says so.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from fairnb.beyond.division import Division
from fairnb.beyond.envy_graph import things
from fairnb.beyond.little_charity import charity_steps
from fairnb.exact import show
from fairnb.model import Allocation
from fairnb.paper.narration import what, who
from fairnb.paper.runs import Run
from fairnb.paper.state import State
from fairnb.stories.story import Chapter, Story
from fairnb.stories.tableau import Tableau, frames, holders, own

DONATIONS, STEPS = 6, 6  # the most that are told one by one


def story(division: Division) -> Story:
    """Tell the donations, what was won back, and what the search changed."""
    name = "the way to this division"
    return Story([Chapter(name, lambda: frames(scenes(division)), poster=-1)])


def scenes(division: Division) -> list[Tableau]:
    """Return scenes that begin at `division.run.start` and end at the division."""
    run, instance = division.run, division.instance
    gone = division.pool
    ending = f"Charity gets {things(instance, gone)}." if gone else "Nothing is left over."
    sign = "An item shows its worth to its holder, and the gauge by each name adds those up."
    return [
        Tableau("The start", _opening(division), run.start, None, "start", sign, True),
        *(replace(scene, stage="donating") for scene in _donations(run)),
        *(replace(scene, stage="improving") for scene in _afterwards(division)),
        Tableau(
            "The division",
            f"This is the division. {ending}",
            division.result,
            stage="result",
            overview=True,
        ),
    ]


def _opening(division: Division) -> str:
    run = division.run
    found = "there is" if run.delta is None else "that we found in time"
    start = f"We start from the best split {found}, judged by multiplying everyone's totals."
    if run.result == run.start:
        return f"{start} Nobody would prefer another's share with any one item taken out of it."
    return f"{start} But someone prefers another's share, even with an item taken out of it."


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
        sentence = f"Some prefer each other's shares, and swap: {_moves(trimmed, run.result)}."
        yield Tableau("An exchange", sentence, run.result, trimmed)


def _donation(state: State, title: str) -> Iterator[Tableau]:
    instance, before, now = state.instance, state.trimmed(), state.remainder()
    i, j, g = state.donation()
    rest = now.held[j]
    sentence = (
        f"Even without {what(instance, g)}, {who(instance, j)}'s share is worth "
        f"{show(instance.worth(i, rest))} to {who(instance, i)}, whose own is worth "
        f"{show(own(before, i))}."
    )
    yield Tableau(title, sentence, before, glances={i: rest}, links={(i, j): "wants"}, marked=[g])
    sentence = (
        f"So {what(instance, g)} is donated: it is what {who(instance, i)} values least there. "
        f"{who(instance, j)} goes from {show(own(before, j))} to {show(own(now, j))}."
    )
    yield Tableau(title, sentence, now, before)
    if state.improved:
        sentence = (
            f"That leaves {who(instance, j)} too little, and reveals a better start. Donated items "
            "go back, some shares change hands, and the donating begins again."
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
        yield Tableau(
            "Winning back",
            f"{_moves(now, step.allocation)}. Nobody loses by it.",
            step.allocation,
            now,
        )
        now = step.allocation
        if now == division:
            return
    if next(steps, None):
        title, deed = "The rest", "We skip the remaining steps, which come to this"
    else:
        title, deed = "The search", "Last, we compare other fair divisions, and settle on this one"
    yield Tableau(title, f"{deed}: {_moves(now, division)}.", division.result, now)


def _moves(before: Allocation, after: Allocation) -> str:
    """Say who gets what, and what goes to charity."""
    instance, owner, told = before.instance, holders(before), []
    for i, bundle in enumerate(after.held):
        if new := [g for g in bundle if owner.get(g) != i]:
            told.append(f"{who(instance, i)} gets {things(instance, new)}")
    if donated := [g for g in after.pool if g in owner]:
        told.append(f"charity gets {things(instance, donated)}")
    if len(told) > 4:
        told[3:] = [f"there are {len(told) - 3:,} more changes"]
    return "; ".join(told)
