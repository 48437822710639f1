"""Plain sentences about a round, with its numbers."""

from collections.abc import Iterable

from fairnb.exact import show
from fairnb.markup import series
from fairnb.model import Allocation, Instance
from fairnb.paper.matching import unmatched_agents
from fairnb.paper.state import State


def who(instance: Instance, i: int) -> str:
    """Name an agent in a sentence."""
    name = instance.agents[i]
    return name if isinstance(name, str) else f"Agent {name}"


def what(instance: Instance, g: int) -> str:
    """Name an item in a sentence."""
    name = instance.items[g]
    if not isinstance(name, str):
        return f"item {name}"
    return f"the {name}" if name.isalpha() and name.islower() else f"“{name}”"


def graph(state: State) -> str:
    """Say whose own bundle falls short."""
    instance = state.instance
    short = [who(instance, i) for i in range(len(instance.agents)) if state.own(i) < state.bar(i)]
    if not short:
        return "Everyone's own bundle reaches their bar, so everyone has an edge straight across."
    verb = "is" if len(short) == 1 else "are"
    return f"{series(short, most=4)} {verb} under the bar, with no edge straight across."


def fallen(before: State, state: State) -> str:
    """Say whose bars a donation has lowered."""
    instance = state.instance
    assert before.demand is not None
    cut = f"With {who(instance, before.demand)}'s bundle cut,"
    falls = [
        f"{who(instance, i)}'s from {show(was)} to {show(now)}"
        for i in range(len(instance.agents))
        if (now := state.bar(i)) < (was := before.bar(i))
    ]
    if not falls:
        return f"{cut} no bar falls."
    return f"{cut} {'one bar falls' if len(falls) == 1 else 'bars fall'}: {series(falls, most=4)}."


def edges(state: State, agents: list[int]) -> str:
    """Describe these agents' part of the graph to someone who cannot see it."""
    instance, graph, told = state.instance, state.edges(), []
    for i in agents:
        ends = [
            f"{who(instance, j)}'s (worth {show(instance.worth(i, state.bundles[j]))})"
            for j in agents
            if (i, j) in graph
        ]
        told.append(
            f"{who(instance, i)} has bar {show(state.bar(i))}, "
            f"and edges to these bundles: {series(ends) or 'none shown'}."
        )
    touched = series(f"{who(instance, j)}'s" for j in agents if j in state.touched)
    return f"{' '.join(told)} Touched bundles: {touched or 'none'}."


def matching(state: State) -> str:
    """Say what the matching achieves."""
    instance, pairs = state.instance, state.matching
    kept = [who(instance, i) for i, j in enumerate(pairs) if i == j]
    deeds = [
        f"{who(instance, i)} takes {who(instance, j)}'s{' touched' * (j in state.touched)} bundle"
        for i, j in enumerate(pairs)
        if j not in (i, None)
    ]
    verb = "keep their own" if len(kept) > 1 else "is matched straight across"
    told = series(deeds, most=4), f"{series(kept, most=4)} {verb}" * bool(kept)
    left = [who(instance, i) for i in unmatched_agents(pairs)]
    return (
        f"In the best matching, {'; '.join(filter(None, told))}. "
        f"{series(left, most=4) or 'Nobody'} {'are' if len(left) > 1 else 'is'} left out."
    )


def demand(state: State, i: int, j: int) -> str:
    """Say why Z_j is agent i's robust demand."""
    instance = state.instance
    return (
        f"{who(instance, i)} is left out, and demands {who(instance, j)}'s bundle. Even without "
        f"its least item it is worth {show(state.robust_value(i, j))} to {who(instance, i)}, "
        f"whose own is worth {show(state.own(i))}."
    )


def _kept(state: State, j: int) -> list[str]:
    return [show(state.instance.worth(j, x.held[j])) for x in (state.remainder(), state.start)]


def donation(state: State) -> str:
    """Say which item goes, and what that costs its owner."""
    instance = state.instance
    i, j, g = state.donation()
    return (
        f"The item that {who(instance, i)} values least there is {what(instance, g)} "
        f"({show(instance.rows[i][g])}), so it is donated. To {who(instance, j)}, the bundle is "
        f"now worth {' of the original '.join(_kept(state, j))}."
    )


def path(state: State, agents: tuple[int, ...]) -> str:
    """Say where Algorithm 2's path leads."""
    names = [who(state.instance, i) for i in agents]
    if len(names) == 1:
        return (
            f"{names[0]}'s bundle is left over, and {names[0]} is left out: the path ends at once."
        )
    return (
        f"{names[0]}'s bundle is left over. From each owner, go to their match: "
        f"{' → '.join(names if len(names) < 7 else [*names[:3], '…', *names[-2:]])}, "
        "who is left out."
    )


def result(state: State, outcome: Allocation) -> str:
    """Say how the run ends."""
    return (
        f"{summary(state)} Its Nash product is "
        f"{show(outcome.nash_product, digits=9)}, against "
        f"{show(state.start.nash_product, digits=9)} before the donations."
    )


def nothing_to_do(state: State) -> str:
    """Say why a run ends in its first round."""
    if all(i == j for i, j in enumerate(state.matching)):
        return "The start was EFX already"
    return "The start is EFX once its bundles change hands"


def swap(state: State, i: int, j: int) -> str:
    """Say what a swap does. It is line 17 in the paper."""
    instance = state.instance
    return (
        f"{who(instance, i)} demands {who(instance, j)}'s bundle, which is on the path, "
        "and takes it over from whoever was matched to it. Nothing is donated."
    )


def restart(state: State) -> str:
    """Say what a restart gains."""
    before, after = state.start, state.improved
    assert after is not None
    gain = (
        f"the Nash product goes from {show(before.nash_product)} to {show(after.nash_product)}"
        if after.nash_product
        else "the agents who have something gain in number or in product"
    )
    return (
        "That is below the floor. Each agent on the path takes the next bundle, and donated items "
        f"go back to their owners: {gain}, and the run restarts."
    )


def changes(before: Allocation, after: Allocation, agents: Iterable[int]) -> str:
    """Say how these agents' own values have changed."""
    was, now = (list(map(show, x.utilities.values())) for x in (before, after))
    return (
        f"Own values: {series(f'{who(before.instance, i)} {was[i]} → {now[i]}' for i in agents)}."
    )


def summary(state: State) -> str:
    """Tell a whole round."""
    if state.agent is None or state.demand is None:
        return f"All {len(state.matching)} agents are matched, so the allocation is EFX."
    parts = [swap(state, i, j) for i, j in state.swaps]
    parts += [demand(state, state.agent, state.demand), donation(state)]
    return " ".join(parts + ([restart(state)] if state.improved else []))


def cells(state: State) -> list[str]:
    """Tell a round as a table row: matched, demand, donated, owner keeps, path and restart."""
    instance = state.instance
    matched = (
        f"{len(state.matching) - len(unmatched_agents(state.matching))} of {len(instance.agents)}"
    )
    if state.agent is None:
        return [matched, "none: this is EFX", "", "", "", ""]
    i, j, g = state.donation()
    swaps = "".join(f", after {who(instance, a)}'s swap" for a, _ in state.swaps)
    return [
        matched,
        f"{who(instance, i)} wants {who(instance, j)}'s",
        str(instance.items[g]),
        " of ".join(_kept(state, j)),
        " → ".join(who(instance, a) for a in state.path) + swaps,
        f"at Nash welfare {show(state.improved.nash_welfare)}" if state.improved else "",
    ]
