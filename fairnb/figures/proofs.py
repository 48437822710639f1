"""Pictures for the proofs about Algorithm 1: matchings, the floor, and the augmenting path."""

from collections.abc import Mapping

from fairnb.drawing.colours import ALERT, colour_of, tint
from fairnb.drawing.plot import Plot
from fairnb.drawing.sheet import WIDTH, Picture, Sheet
from fairnb.drawing.tiles import at_most, badge, brief, link, share
from fairnb.markup import series
from fairnb.paper.rounds import Round
from fairnb.paper.runs import Run, require_run
from fairnb.stories import shift
from fairnb.stories.story import still
from fairnb.stories.tableau import ROWS, frames, own
from fairnb.theory.half import Improvement
from fairnb.valuations import Name


def matchings(round_: Round, candidates: Mapping[str, Mapping[Name, Name]]) -> Picture:
    """Draw up to two titled matchings in a round's graph, and score each on (a), (b) and (c)."""
    if not isinstance(round_, Round):
        raise TypeError("Pass one round of a run, such as run.rounds[0].")
    instance, edges = round_.start.instance, round_.state.edges()
    n, told = len(instance.agents), []
    at_most(n, 8, "agents")
    at_most(len(candidates), 2, "matchings")
    sheet = Sheet(1.2 + 0.48 * n)
    for k, (title, pairs) in enumerate(candidates.items()):
        chosen = {instance.agent_position(a): instance.agent_position(b) for a, b in pairs.items()}
        if not set(chosen.items()) <= set(edges) or len(set(chosen.values())) < len(chosen):
            raise ValueError(f"{title!r} is not a matching in this round's graph.")
        left = 0.15 + WIDTH / 2 * k
        sheet.heading(left, 0.22, title)
        _graph(sheet, round_, chosen, left)
        state = round_.state._replace(matching=tuple(chosen.get(i) for i in range(n)))
        covered, to_own, size = Round(state).conditions
        first = f"(a) all touched bundles matched: {'yes' if covered else 'NO'}"
        rest = f"(b) own bundles: {to_own}; (c) edges: {size}"
        sheet.text(left, sheet.height - 0.42, f"{first}\n{rest}", ha="left")
        links = series(f"{a} to {b}'s bundle" for a, b in pairs.items())
        told.append(f"{title}: {links}; {first}; {rest}.")
    touches = f"Touched bundles: {series(round_.touched) or 'none'}."
    return sheet.picture(f"Matchings in one feasibility graph. {touches} {' '.join(told)}")


def _graph(sheet: Sheet, round_: Round, chosen: Mapping[int, int], left: float) -> None:
    """Draw the round's feasibility graph, with the chosen edges in bold."""
    instance = round_.start.instance
    ys = [0.7 + 0.48 * i for i in range(len(instance.agents))]
    for i, j in round_.state.edges():
        with sheet.receding(chosen.get(i) != j):
            kind = "match" if chosen.get(i) == j else "edge"
            link(sheet, kind, i, (left + 1.1, ys[i]), (left + 2.15, ys[j]))
    for i, y in enumerate(ys):
        touched, colour = i in round_.state.touched, colour_of(i)
        badge(sheet, instance, i, left + 0.55, y)
        fill, ls = tint(colour, 0.1), "--" if touched else "-"
        sheet.box(left + 2.15, y - 0.16, 1.45, 0.32, 0.06, fc=fill, ec=colour, lw=1.6, ls=ls)
        name = f"{sheet.label(instance.agents, i, 8)}'s"
        sheet.text(left + 2.23, y, f"{name} · touched" if touched else name, 9, ha="left")


def floors(run: Run) -> Picture:
    """Chart the share of its first value that each bundle has kept, round by round."""
    require_run(run)
    instance, n = run.start.instance, len(run.start.bundles)
    at_most(n, 8, "agents")
    sheet = Sheet(3.1, "What each bundle is still worth to its owner")
    rounds = range(1, len(run.rounds) + 1)
    plot = Plot(sheet, (0.75, 0.5, 5.2, 2.05), (0.7, len(rounds) + 0.3), (0, 1.06))
    plot.x_axis("at the start of round", rounds[:: 1 + len(rounds) // 15])
    plot.y_axis("", {0: "0", 0.5: "half", 1: "all"})
    plot.box(plot.xs, (0, 0.5), fc=tint(ALERT, 0.1), zorder=0)
    ends, fallen = [], []
    for i in range(n):
        pairs = [(r.state.own(i), own(r.start, i)) for r in run.rounds]
        kept = [share(now, whole) if whole else 1 for now, whole in pairs]
        ends.append(f"{sheet.label(instance.agents, i, 9)}: {' of '.join(map(brief, pairs[-1]))}")
        if any(2 * now < whole for now, whole in pairs):
            fallen.append(instance.agents[i])
        # A small sideways offset keeps equal values from hiding one another.
        shifted = [t + 0.012 * len(rounds) * (i - (n - 1) / 2) for t in rounds]
        plot.curve(
            zip(shifted, kept, strict=True),
            ends[i],
            color=colour_of(i),
            marker="osD^v<>p"[i],
            zorder=10 - i,
        )
    plot.legend(6.05, 0.62)
    return sheet.picture(
        f"A line for each bundle over {len(rounds)} rounds, against a floor of one half. "
        f"They end at {'; '.join(ends)}. Below half: {series(fallen) or 'none'}."
    )


def path(found: Improvement) -> Picture:
    """Draw Lemma 2's reallocation: along the path, each agent takes what is left of the next."""
    if not isinstance(found, Improvement):
        raise TypeError("Pass improvement(run). That is None if no bundle fell below half.")
    at_most(len(found.cast), ROWS, "agents on a path")
    return still(frames([shift.reckoning(found)], found.cast)[0])
