"""Lemma 2's argument: a bundle that falls below half reveals a better allocation."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from fairnb.markup import Shown, block, paragraph, series, table
from fairnb.model import Allocation
from fairnb.paper.matching import shift, take
from fairnb.paper.runs import Run, require_run
from fairnb.valuations import Name, Names


@dataclass(frozen=True)
class Improvement(Shown):
    """What Lemma 2 builds in the first round (`number`, from 1) that leaves a bundle below half.

    Each agent of `path` takes the next one's bundle in `trimmed`, and the last agent owns the
    bundle that fell. If `cycle` is true, she takes the first agent's in turn. If `claimed`
    is true, the path was found from claimant to claimant, and otherwise in the matching.
    """

    number: int
    path: Names
    cycle: bool
    start: Allocation
    trimmed: Allocation
    better: Allocation
    claimed: bool

    @property
    def cast(self) -> list[int]:
        """The agents of `path`, by position."""
        return [self.start.instance.agent_position(agent) for agent in self.path]

    @property
    def passes(self) -> list[tuple[int, int]]:
        """Each taker with the owner of the trimmed bundle that she takes, by position."""
        return _passes(self.cast, self.cycle)

    def _repr_html_(self) -> str:
        start, better = self.start, self.better
        rows: list[tuple[object, ...]] = [
            (str(a), start.bundles[a], start.utilities[a], better.bundles[a], better.utilities[a])
            for a in start.bundles
        ]
        rows.append(("Nash product", "", start.nash_product, "", better.nash_product))
        fall = f"{self.path[-1]}'s bundle falls below half in round {self.number}."
        trail = f"The {'cycle' if self.cycle else 'path'} runs through {series(self.path)}."
        columns = ["agent", "at the start", "value", "after the shift", "value"]
        return block(paragraph(f"{fall} {trail}"), table(columns, rows))


def _passes(path: list[int], cycle: bool) -> list[tuple[int, int]]:
    return list(pairwise([*path, path[0]] if cycle else path))


def improvement(run: Run, walk: Sequence[Name] = ()) -> Improvement | None:
    """Apply Lemma 2's proof to a run of Algorithm 1. None means that every bundle kept half.

    The shift follows the matching, unless it is given a `walk` from the owner of the first bundle
    that falls, claimant by claimant.
    """
    require_run(run)
    if run.delta is not None:
        raise ValueError("Pass a run of Algorithm 1. Algorithm 2's improvements are .restarts.")
    start, instance = run.start, run.start.instance
    for number, (round_, after) in enumerate(pairwise(run.rounds), 1):
        i, j, _ = round_.state.donation()
        if 2 * after.state.own(j) >= instance.worth(j, start.held[j]):
            continue
        matching = take(round_.state.matching, i, j)  # the paper's M′
        path = [j]
        while path[0] in matching and matching.index(path[0]) != j:
            path.insert(0, matching.index(path[0]))
        cycle = path[0] in matching
        if walk:
            path = [instance.agent_position(agent) for agent in reversed(walk)]
            cycle = path[0] in after.state.touched
        takers, Z = dict(_passes(path, cycle)), after.state.bundles
        wants = all(instance.worth(a, Z[b]) > after.state.own(a) for a, b in takers.items())
        if path[-1] != j or len(set(path)) < len(path) or not wants:
            raise ValueError(
                f"The walk must begin with {instance.agents[j]!r}, whose bundle falls, and go from "
                "each bundle to someone new who wants it, up to a whole bundle or round a cycle."
            )
        better = Allocation.by_position(instance, shift(start.held, Z, takers))
        names = tuple(instance.agents[a] for a in path)
        return Improvement(number, names, cycle, start, after.state.trimmed(), better, bool(walk))
    return None
