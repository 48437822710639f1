"""Lesson 4's story: a bundle falls, a walk finds a whole one, and a shift beats the start."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from fairnb.beyond.envy_graph import things
from fairnb.exact import approximate, show
from fairnb.model import Allocation
from fairnb.paper.matching import shift
from fairnb.paper.narration import changes, who
from fairnb.stories.story import Chapter, Story
from fairnb.stories.tableau import HALF, TAKEN, Tableau, frames, own, score
from fairnb.theory.half import Improvement


def story(found: Improvement) -> Story:
    """Tell the shift by who wants what, who gains and who loses. It needs no matching."""
    return Story([Chapter("the shift", lambda: frames(scenes(found), found.cast), poster=-1)])


def scenes(found: Improvement) -> list[Tableau]:
    """Go from the start to the shelf, along the walk and back, and on to the better allocation."""
    start, trimmed, j = found.start, found.trimmed, found.cast[-1]
    opening = f"This is the start. Its Nash product is {show(start.nash_product)}."
    sign = "Each item shows its value to whoever holds it, and each gauge adds those up."
    fall = (
        f"After round {found.number}, donations have cut {who(start.instance, j)}'s bundle from "
        f"{show(own(start, j))} to {show(own(trimmed, j))}. That is less than half."
    )
    shelf = Tableau("The fall", fall, trimmed, stage="fall", floor=HALF, bundles=[j], notes={j: ""})
    return [
        Tableau("The start", opening, start, None, "start", sign, True, corner=score(start)),
        shelf,
        *_walk(found, shelf),
        *_shift(found),
        reckoning(found),
    ]


def _walk(found: Improvement, shelf: Tableau) -> Iterator[Tableau]:
    """Go from each touched bundle to the agent who wants it, and then turn the arrows round."""
    instance, kept = found.start.instance, found.trimmed.held
    links: dict[tuple[int, int], str] = {}
    sign = (
        "An arrow leads from a bundle to the agent who wants it, and a dotted line on to her own."
    )
    for i, j in sorted(found.passes, key=lambda pair: -found.cast.index(pair[1])):
        name, whole = who(instance, i), i == found.cast[0] and not found.cycle
        claim = f"is claimed by {name}, who wants it" if found.claimed else f"is wanted by {name}"
        onward = "wanted" if kept[i] == found.start.held[i] else "touched"
        outcome = "whole, so the walk ends" if whole else f"{onward} too, so we walk on"
        if i == found.cast[-1]:
            outcome = "where we began, so the walk is a cycle"
        sentence = (
            f"{who(instance, j)}'s bundle {claim}: {show(instance.worth(i, kept[j]))} against "
            f"{show(own(found.trimmed, i))}. {name}'s own is {outcome}."
        )
        links |= {(i, j): "to", (i, i): "own"}
        yield replace(
            shelf,
            title="The walk",
            sentence=sentence,
            stage="walk",
            sign=sign,
            notes={},
            links=dict(links),
            glances={i: kept[j]},
            asides={i: "whole" * whole},
        )
    order = " → ".join(who(instance, i) for i in found.cast[:7]) + " → …" * (len(found.cast) > 7)
    sentence = f"Turn the walk round: {order}. Each wants what is left of the next one's bundle."
    links |= dict.fromkeys(found.passes, "wants")
    yield replace(
        shelf, title="Backwards", sentence=sentence, stage="turn round", links=links, notes={}
    )


def _shift(found: Improvement) -> Iterator[Tableau]:
    """Undo the donations, and hand over one trimmed bundle at a time."""
    instance, kept, before = found.start.instance, found.trimmed.held, found.start
    sentence = "Undo every donation, so that all is as it began. What was wanted is outlined."
    links = dict.fromkeys(found.passes, "wants")
    marked = [g for _, j in links for g in kept[j]]
    yield Tableau("The shift", sentence, before, stage="shift", links=links, marked=marked)
    for i, j in found.passes:
        now = Allocation.by_position(instance, shift(before.held, kept, {i: j}))
        taker, giver = who(instance, i), who(instance, j)
        sentence = (
            f"{taker} takes {things(instance, kept[j])} from {giver}. That was worth "
            f"{show(instance.worth(j, kept[j]))} to {giver}, and is worth "
            f"{show(instance.worth(i, kept[j]))} to {taker}, who now has {show(own(now, i))}."
        )
        yield Tableau("The shift", sentence, now, before, "shift", links={(i, j): "wants"})
        before = now


def reckoning(found: Improvement) -> Tableau:
    """Return the scene after the shift, with each agent's gain or loss."""
    start, better, instance, cast = found.start, found.better, found.start.instance, found.cast
    factors = {
        i: f"× {approximate(Fraction(own(better, i), own(start, i))):.3g}"
        for i in cast
        if own(start, i)
    }
    verdict = (
        "Everyone in the cycle gains."
        if found.cycle
        else f"{who(instance, cast[0])} more than doubles, {who(instance, cast[-1])} keeps "
        "more than half, and nobody else loses."
    )
    return Tableau(
        "After the shift",
        f"{verdict} The Nash product goes from {show(start.nash_product)} to "
        f"{show(better.nash_product)}.",
        better,
        start,
        "products",
        TAKEN,
        links=dict.fromkeys(found.passes, "wants"),
        notes=factors,
        start=start,
        corner=score(start, better),
        unseen=changes(start, better, cast),
    )
