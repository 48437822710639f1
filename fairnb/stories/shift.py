"""Lesson 4's story: a bundle falls below half, and a shift of bundles beats the start."""

from collections.abc import Iterator
from fractions import Fraction

from fairnb.beyond.envy_graph import things
from fairnb.exact import approximate, show
from fairnb.markup import series
from fairnb.model import Allocation
from fairnb.paper.matching import shift
from fairnb.paper.narration import who
from fairnb.stories.story import Chapter, Story
from fairnb.stories.tableau import Tableau, frames, own
from fairnb.theory.half import Improvement


def story(found: Improvement) -> Story:
    """Tell the shift by who prefers what, who gains and who loses. It needs no matching."""
    return Story([Chapter("the shift", lambda: frames(scenes(found), lead=found.cast), poster=-1)])


def scenes(found: Improvement) -> list[Tableau]:
    """Go from the start to the trimmed bundles, back again, and on to the better allocation."""
    start = found.start
    opening = (
        "Each item shows its value to whoever holds it, and each gauge adds those up. "
        f"The Nash product is {show(start.nash_product)}."
    )
    return [
        Tableau("The start", opening, start),
        _fall(found),
        _preferences(found),
        _return(found),
        *_passes(found),
        _reckoning(found),
    ]


def _fall(found: Improvement) -> Tableau:
    start, trimmed, instance = found.start, found.trimmed, found.start.instance
    j = found.cast[-1]
    sentence = (
        f"After round {found.number}, donations have trimmed {who(instance, j)}'s bundle from "
        f"{show(own(start, j))} to {show(own(trimmed, j))}. That is less than half."
    )
    return Tableau("A bundle falls below half", sentence, trimmed, start, notes={j: "below half"})


def _preferences(found: Improvement) -> Tableau:
    trimmed, instance = found.trimmed, found.start.instance
    wishes = (
        f"{who(instance, i)} prefers {who(instance, j)}'s "
        f"({show(instance.worth(i, trimmed.held[j]))} against {show(own(trimmed, i))})"
        for i, j in found.passes
    )
    sentence = f"Compare the trimmed bundles. {series(wishes, most=5)}."
    glances = {i: trimmed.held[j] for i, j in found.passes}
    return Tableau("Who prefers what", sentence, trimmed, glances=glances, arrows=found.passes)


def _return(found: Improvement) -> Tableau:
    sentence = (
        "Every donated item goes back to its owner, so all is as it began. "
        "But remember the trimmed bundles that were preferred: they are outlined."
    )
    waiting = found.passes
    wanted = _wanted(found, waiting)
    return Tableau("Undo the donations", sentence, found.start, arrows=waiting, marked=wanted)


def _wanted(found: Improvement, passes: list[tuple[int, int]]) -> frozenset[int]:
    return frozenset(g for _, j in passes for g in found.trimmed.held[j])


def _passes(found: Improvement) -> Iterator[Tableau]:
    """Hand over one trimmed bundle at a time."""
    instance, kept, before = found.start.instance, found.trimmed.held, found.start
    for done, (i, j) in enumerate(found.passes, 1):
        now = Allocation.by_position(instance, shift(before.held, kept, {i: j}))
        taker, giver = who(instance, i), who(instance, j)
        sentence = (
            f"{taker} takes {giver}'s trimmed bundle: {things(instance, kept[j])}. That was worth "
            f"{show(instance.worth(j, kept[j]))} to {giver}, and is worth "
            f"{show(instance.worth(i, kept[j]))} to {taker}, who now has {show(own(now, i))}."
        )
        title, waiting = f"Pass {done} of {len(found.passes)}", found.passes[done:]
        wanted = _wanted(found, waiting)
        yield Tableau(
            title, sentence, now, before, arrows=waiting, marked=wanted, midway=bool(waiting)
        )
        before = now


def _reckoning(found: Improvement) -> Tableau:
    start, better, instance = found.start, found.better, found.start.instance
    cast = found.cast
    factors = {
        i: f"× {approximate(Fraction(own(better, i), own(start, i))):.3g}"
        for i in cast
        if own(start, i)
    }
    changes = series((f"{who(instance, i)} {factors.get(i, 'up from 0')}" for i in cast), most=6)
    verdict = (
        "Everyone in the circle gains."
        if found.cycle
        else f"{who(instance, cast[0])} more than doubles, and {who(instance, cast[-1])} keeps "
        "more than half. Nobody else loses."
    )
    sentence = (
        f"{verdict} Against the start: {changes}. The Nash product goes from "
        f"{show(start.nash_product)} to {show(better.nash_product)}."
    )
    return Tableau("Who gained, and who lost", sentence, better, start, notes=factors)
