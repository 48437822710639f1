"""Cut a round of a donation algorithm into the scenes that the player shows."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from fairnb.drawing.lettering import shorten
from fairnb.drawing.tiles import brief
from fairnb.model import Allocation
from fairnb.paper import narration
from fairnb.paper.algorithm2 import floor
from fairnb.paper.matching import Matching, follow, take, unmatched_agents
from fairnb.paper.runs import Run
from fairnb.paper.state import State
from fairnb.stories.tableau import ROWS, TAKEN, Links, Tableau

SIGNS = {
    "graph": "Columns are the bundles' values to her. She has an edge to each that reaches her "
    "bar, if it is her own or beats her own.",
    "matching": "A thick edge is in the matching.",
    "path": "The path is purple: dotted from a bundle to its owner, solid from her to her match.",
    "demand": "The red arrow is the demand. Every number is in the eyes of whoever makes it.",
    "donation": "A dashed bundle is touched. Its gauge shows what its owner has left.",
    "restart": TAKEN,
    "result": "Each item shows its value to whoever goes home with it.",
}


def scenes(run: Run, number: int) -> list[Tableau]:
    """Return the scenes of round `number` (from 1), in order."""
    if len(run.rounds) == 1 and number != 1:
        reason = narration.nothing_to_do(run.rounds[0].state)
        raise ValueError(f"{reason}, so this run has one round; there is no {number!r}.")
    if not isinstance(number, int) or not 1 <= number <= len(run.rounds):
        raise ValueError(f"The rounds run from 1 to {len(run.rounds)}; there is no {number!r}.")
    *earlier, state = (round_.state for round_ in run.rounds[:number])
    # With many agents, show those who take part in the round.
    cast = [state.agent, state.demand, *state.path[:1], *reversed(state.path)]
    shown = sorted(
        [i for i in dict.fromkeys([*cast, *range(len(state.bundles))]) if i is not None][:ROWS]
    )
    pile = [past.item for past in (*earlier, state) if past.item is not None]
    shelf = Tableau(
        "",
        "",
        state.trimmed(),
        state=state,
        start=state.start,
        floor=floor(run.delta),
        cast=shown,
        pile=pile,
    )
    graph = replace(
        shelf, links=dict.fromkeys(state.edges(), "edge"), unseen=narration.edges(state, shown)
    )
    told = [("graph", _graph(graph, state, earlier))] if run.delta is None else []
    told.append(("matching", _matched(graph, state.matching, narration.matching(state))))
    if state.agent is None:
        told.append(("result", _result(shelf, state, run.result)))
    else:
        told += _cut(shelf, state)
    return [
        replace(
            scene,
            title=f"Round {number}, {stage}",
            stage=stage,
            sign=SIGNS.get(stage, ""),
        )
        for stage, scene in told
    ]


def _graph(graph: Tableau, state: State, earlier: list[State]) -> Tableau:
    """Bring forward whoever is under her bar, and what the last donation did to the bars."""
    agents, sentence, links = graph.cast, narration.graph(state), dict(graph.links)
    under = spoken = [i for i in agents if state.own(i) < state.bar(i)]
    notes, fresh = {}, list(links)
    if earlier:
        before = earlier[-1]
        assert before.demand is not None
        spoken = [i for i in agents if i in under or state.bar(i) < before.bar(i)]
        fresh = sorted(links.keys() - before.edges())
        links |= dict.fromkeys(fresh, "new")
        sentence, notes = f"{narration.fallen(before, state)} {sentence}", {before.demand: ""}
    return replace(
        graph,
        sentence=sentence,
        links=links,
        notes=notes,
        bundles=agents,
        remarks={i: "under the bar" * (i in under) for i in agents},
        columns={i: [j for j in agents if j == i or (i, j) in fresh] for i in spoken or agents},
    )


def _matched(
    scene: Tableau, matching: Matching, sentence: str, more: Links | None = None
) -> Tableau:
    """Show a matching over the scene's links, and any stronger links over that."""
    pairs = {(i, j): "match" for i, j in enumerate(matching) if j is not None}
    left_out = unmatched_agents(matching)
    remarks = {i: "left out" for i in left_out if not more or any(i == a for a, _ in more)}
    links = {**scene.links, **pairs, **(more or {})}
    return replace(scene, sentence=sentence, links=links, remarks=remarks)


def _demand(
    shelf: Tableau, state: State, matching: Matching, i: int, j: int, sentence: str
) -> Tableau:
    return replace(
        _matched(shelf, matching, sentence, {(i, j): "demand"}),
        glances={i: state.bundles[j]},
        columns={i: [i]},
        asides={j: f"without its least: {brief(state.robust_value(i, j))}"},
    )


def _path(shelf: Tableau, state: State, matching: Matching) -> Tableau:
    path = follow(matching, state.path[0])
    links = {(i, i): "own" for i in path} | dict.fromkeys(pairwise(path), "wants")
    walk = _matched(shelf, matching, narration.path(state, path), links)
    return replace(walk, asides={path[0]: "left over"})


def _cut(shelf: Tableau, state: State) -> Iterator[tuple[str, Tableau]]:
    """Yield Algorithm 2's path and swaps, then the demand, the donation and any restart."""
    matching = state.matching
    i, j, _ = state.donation()
    if state.path:
        yield "path", _path(shelf, state, matching)
    for swap in state.swaps:
        asking = _demand(shelf, state, matching, *swap, narration.swap(state, *swap))
        yield "swap", replace(asking, links={**_path(shelf, state, matching).links, swap: "demand"})
        matching = take(matching, *swap)
        yield "path", _path(shelf, state, matching)
    demand = _demand(shelf, state, matching, i, j, narration.demand(state, i, j))
    yield "demand", demand
    now, sentence = state.remainder(), narration.donation(state)
    cut = replace(demand, sentence=sentence, now=now, before=shelf.now, columns={}, asides={})
    yield "donation", cut
    if state.improved:
        yield "restart", _restart(shelf, state, state.improved, (*state.path, j))


def _restart(shelf: Tableau, state: State, better: Allocation, row: tuple[int, ...]) -> Tableau:
    """Show the new start against the old one. Each agent of `row` took from the next."""
    return replace(
        shelf,
        sentence=narration.restart(state),
        now=better,
        before=state.start,
        links=dict.fromkeys(pairwise(row), "wants"),
        state=State(better, better.held),
        floor=None,
        unseen=narration.changes(state.start, better, row),
    )


def _result(shelf: Tableau, state: State, result: Allocation) -> Tableau:
    """Give everyone her match. All values are then in the eyes of whoever goes home with them."""
    asides = {
        i: f"was {shorten(str(result.instance.agents[j]), j + 1, 11)}'s"
        for i, j in enumerate(state.matching)
        if j is not None and j != i
    }
    fresh = State(state.start, result.held)
    return replace(
        shelf,
        sentence=narration.result(state, result),
        now=result,
        asides=asides,
        state=fresh,
        links={(i, i): "match" for i in shelf.cast},
        overview=True,
    )
