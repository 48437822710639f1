"""What Algorithm 2's scenes show under the agents: the path, the shift, and the climb so far."""

from fairnb.drawing.colours import ACCENT, ALERT, GREY
from fairnb.drawing.sheet import Sheet
from fairnb.drawing.tiles import brief
from fairnb.exact import show
from fairnb.markup import series
from fairnb.paper import narration
from fairnb.paper.runs import Run
from fairnb.stories.gauges import FOOT, MARGIN, token
from fairnb.stories.scenes import Scene

STEP = 0.88  # inches from one agent on the path to the next


def draw_path(sheet: Sheet, scene: Scene) -> str:
    """Draw the path as a row, and at a restart its shift. Return the shift in words."""
    start, row = scene.state.start, list(scene.path)
    notes = {row[0]: "bundle is free", row[-1]: "unmatched"}
    if scene.demand and scene.demand[1] in row:
        notes[scene.demand[1]] = "demanded"
    elif scene.demand:
        row.append(scene.demand[1])
        notes[row[-1]] = "off the path"
    after = scene.state.improved if scene.stage == "restart" else None
    if not after:
        _row(sheet, scene, row, notes)
        return ""
    was, now = ([brief(u) for u in x.utilities.values()] for x in (start, after))
    notes = {i: f"{was[i]} → {now[i]}" for i in row}
    _row(sheet, scene, row, notes)
    return f" Own values: {series(f'{narration.who(start.instance, i)} {notes[i]}' for i in row)}."


def _row(sheet: Sheet, scene: Scene, row: list[int], notes: dict[int, str]) -> None:
    y = sheet.height - FOOT + 0.26
    for place, i in enumerate(row if len(row) <= 4 else [row[0], None, *row[-2:]]):
        x = 0.52 + STEP * place
        with sheet.part(f"path {i}"):
            if i is None:
                sheet.text(x, y, f"+{len(row) - 3}", 8.5)
            else:
                token(sheet, scene.state.start.instance, i, x, y)
                sheet.text(x, y + 0.22, notes.get(i, ""), 8)
        if place:
            with sheet.part(f"path to {i}"):
                _link(sheet, scene, i, x, y)


def _link(sheet: Sheet, scene: Scene, i: int | None, x: float, y: float) -> None:
    """Join agent i, who is drawn at x, to the agent before her."""
    left, right = (x - STEP, y), (x, y)
    if scene.stage == "restart":
        verb, colour, ends = "bundle goes", ACCENT, (right, left)
    elif i is None or i in scene.path:
        verb, colour, ends = "matched to", ACCENT, (left, right)
    else:
        verb, colour, ends = "demands", ALERT, (left, right)
    sheet.arrow(*ends, gap=0.14, color=colour, lw=1.8)
    sheet.text(x - STEP / 2, y - 0.17, verb, 8, color=colour)


def draw_climb(sheet: Sheet, run: Run, number: int) -> None:
    """Write the Nash welfare of the latest starts, up to round `number`."""
    starts = [run.start, *(r.improved for r in run.rounds[: number - 1] if r.improved)]
    steps = [show(start.nash_welfare) for start in starts[-4:]]
    if len(starts) > 4:
        steps[0] = "…"
    y = sheet.height - FOOT + 0.18
    sheet.text(MARGIN, y, "Nash welfare of each start", 8.5, ha="left", color=GREY)
    sheet.text(MARGIN, y + 0.21, " ↗ ".join(steps), ha="left", weight="bold", color=ACCENT)
