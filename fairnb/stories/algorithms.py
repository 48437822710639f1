"""The scenes of a donation algorithm: the shelf, and the graph between agents and bundles."""

from functools import partial

from fairnb.drawing import colours
from fairnb.drawing.colours import ACCENT, ALERT, FAINT, GREY, PAPER
from fairnb.drawing.marks import Point, towards
from fairnb.drawing.sheet import WIDTH, Picture, Sheet
from fairnb.drawing.tiles import brief
from fairnb.markup import series, unknown
from fairnb.paper import narration
from fairnb.paper.algorithm2 import floor
from fairnb.paper.runs import Run, require_run
from fairnb.paper.state import State
from fairnb.stories import gauges
from fairnb.stories.gauges import ALARM, FOLD, GAUGE, MARGIN, NODE, QUIET, ROWS
from fairnb.stories.paths import draw_climb, draw_path
from fairnb.stories.scenes import Scene, code, scenes
from fairnb.stories.story import Chapter, Frame, Story

CHAPTER = 8  # rounds drawn at a time
CARD = 2.82  # where the agents' cards end, and the edges start


def moment(run: Run, number: int, stage: str) -> Picture:
    """Draw round `number` (from 1) at a stage: "graph", "matching", "demand", "donation", ..."""
    require_run(run)
    told = scenes(run, number)
    for scene in told:
        if scene.stage == stage:
            return draw_scene(run, scene)
    possible = [name for _, _, name in code(run)]
    if stage not in possible:
        raise unknown("stage", stage, possible)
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
    opening = [scene.stage for scene in scenes(run, 1)]
    for first in range(1, total + 1, CHAPTER):
        numbers = range(first, min(first + CHAPTER, total + 1))
        name = f"rounds {first} to {numbers[-1]} of {total}"
        chapters.append(Chapter(name, partial(frames, run, numbers)))
    poster = opening.index("donation" if total > 1 else "result")
    return Story([chapters[0]._replace(poster=poster), *chapters[1:]], run.rounds_table())


def frames(run: Run, numbers: range) -> list[Frame]:
    """Draw every scene of the given rounds."""
    return [
        Frame(draw_scene(run, scene), scene.sentence, scene.title, code(run), scene.stage)
        for number in numbers
        for scene in scenes(run, number)
    ]


def draw_scene(run: Run, scene: Scene, title: str = "") -> Picture:
    """Draw a scene. With many agents, it shows those who take part in the round."""
    state, instance = scene.state, run.start.instance
    cast = [state.agent, state.demand, *state.path[:1], *reversed(state.path)]
    cast += range(len(instance.agents))
    shown = sorted([i for i in dict.fromkeys(cast) if i is not None][:ROWS])
    sheet, rows = gauges.blank_shelf(shown)
    _header(sheet, run, scene, title or f"Round {scene.number} of {len(run.rounds)}")
    if scene.stage == "restart" and state.improved:  # The shift has happened: this is a new start.
        fresh = State(state.improved, state.improved.held, frozenset(), ())
        _shelf(sheet, run, Scene(scene.number, fresh, scene.stage, scene.sentence), rows)
    else:
        _shelf(sheet, run, scene, rows)
        _edges(sheet, scene, rows)
    alt = f"{scene.title}. {scene.sentence}"
    if scene.path:
        alt += draw_path(sheet, scene)
    elif run.delta is not None:
        draw_climb(sheet, run, scene.number)
    else:
        gauges.legend(sheet, edges=True)
    if scene.stage in ("graph", "matching"):
        alt += f" {narration.edges(state, shown)}"
    return sheet.picture(alt)


def _header(sheet: Sheet, run: Run, scene: Scene, title: str) -> None:
    sheet.text(MARGIN, 0.17, title, 11.5, ha="left", weight="bold")
    stages = [stage for _, _, stage in code(run)]
    for place, stage in enumerate(stages):
        x, lit = WIDTH - MARGIN - 0.8 * (len(stages) - place), stage == scene.stage
        if lit:
            with sheet.part("stage"):
                sheet.box(x, 0.05, 0.8, 0.23, 0.12, fc=ACCENT, ec="none")
        with sheet.part(f"stage {stage}"):
            sheet.text(x + 0.4, 0.165, stage, 9, color=PAPER if lit else GREY)
    sheet.line((MARGIN, 0.33), (WIDTH - MARGIN, 0.33), color=FAINT)


def _shelf(sheet: Sheet, run: Run, scene: Scene, rows: dict[int, float]) -> None:
    _headings(sheet, scene, list(rows))
    for i, y in rows.items():
        _agent(sheet, scene, i, list(rows), y)
        _holding(sheet, run, scene, i, y)
        if scene.demand and scene.donated is None:
            eyes, demanded = scene.demand
            words = f"without its least: {brief(scene.state.robust_value(eyes, i))}"
            look = ALARM if i == demanded else QUIET
            sheet.text(GAUGE - 0.14, y - 0.27, words, 8.5, ha="right", **look)
    gauges.charity(sheet, run.start.instance, _pile(run, scene), scene.donated)


def _headings(sheet: Sheet, scene: Scene, shown: list[int]) -> None:
    instance = scene.state.start.instance
    gauges.headings(sheet, instance, shown, CARD)
    words = "bundles"
    if len(shown) < len(instance.agents):
        words = f"{len(shown)} of {len(instance.agents)} bundles"
    if scene.demand:
        eyes = sheet.label(instance.agents, scene.demand[0], 11)
        sheet.text(FOLD, 0.46, f"{words}, valued by {eyes}", 8.5, ha="left", **ALARM)
    else:
        sheet.text(FOLD, 0.46, f"{words}, valued by their owners", 8.5, ha="left", **QUIET)
    if scene.donated is not None:
        sheet.text(NODE, 0.49, "before the donation", 8, ha="right", **QUIET)


def _edges(sheet: Sheet, scene: Scene, rows: dict[int, float]) -> None:
    def ends(i: int, row: int) -> tuple[Point, Point]:
        return (CARD, rows[i] + 0.06), (NODE, rows[row] + 0.06)

    if scene.stage == "result":  # Each bundle has come to the row of the agent who gets it.
        for i in rows:
            with sheet.part(f"edge {i} {scene.matching[i]}"):
                sheet.line(*ends(i, i), color=colours.agent(i), lw=4, zorder=1.5)
        return
    for i, j in scene.state.edges():
        if i not in rows or j not in rows:
            continue
        with sheet.part(f"edge {i} {j}", late=scene.stage == "graph"):
            if not scene.matching:
                sheet.line(*ends(i, j), color=GREY, lw=1.4)
            elif scene.matching[i] == j:
                sheet.line(*ends(i, j), color=colours.agent(i), lw=4, zorder=1.5)
            else:
                sheet.line(*ends(i, j), color=FAINT, lw=1.4)
    if scene.demand and set(scene.demand) <= set(rows):
        start, end = ends(*scene.demand)
        with sheet.part(f"demand {scene.demand}"):
            sheet.arrow(start, towards(end, start, 0.12), color=ALERT, lw=2, mutation_scale=18)


def _agent(sheet: Sheet, scene: Scene, i: int, shown: list[int], y: float) -> None:
    state = scene.state
    if scene.matching:
        warning = "unmatched" if scene.matching[i] is None else ""
    else:
        warning = gauges.UNDER if state.own(i) < state.bar(i) else ""
    gauges.agent_card(sheet, state.start.instance, i, y, CARD, warning)
    gauges.outlook(sheet, state, i, shown, y, CARD, scene.before.bar(i) if scene.before else None)


def _holding(sheet: Sheet, run: Run, scene: Scene, i: int, y: float) -> None:
    """Draw the bundle in agent i's row, which is her own until the end, and her gauge."""
    state, instance = scene.state, run.start.instance
    j = scene.matching[i] if scene.stage == "result" else i
    assert j is not None
    whole, kept = state.start.held[j], tuple(g for g in state.bundles[j] if g != scene.donated)
    remark = "" if kept == whole else " · touched"
    if j != i:
        remark += f" · goes to {sheet.label(instance.agents, i, 11)}"
    eyes = scene.demand[0] if scene.demand else i
    gauges.bundle_row(sheet, instance, j, y, whole, kept, eyes, remark, state.item)
    first = instance.worth(i, state.start.held[i])
    gauges.gauge(sheet, i, y, instance.worth(i, kept), first, floor(run.delta))


def _pile(run: Run, scene: Scene) -> list[int]:
    """Return what charity has, in the order in which it came, so that no item changes place."""
    came = {round_.state.item: when for when, round_ in enumerate(run.rounds[: scene.number - 1])}
    pile = sorted(scene.state.trimmed().pool, key=lambda g: came.get(g, -1))
    return pile if scene.donated is None else [*pile, scene.donated]
