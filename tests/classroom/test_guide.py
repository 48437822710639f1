"""The teaching guide describes the lessons as they are."""

import re
from pathlib import Path

import nbformat

from fairnb.classroom import material

GUIDE = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text("utf-8")
*LESSONS, _ = (nbformat.reads(copy.decode(), 4).cells for copy in material.lessons().values())


def test_the_table_has_each_lessons_title_and_time():
    def row(opening):
        time = re.search(r"It takes\*\* about (an hour|\d+)", " ".join(opening.split()))[1]
        return opening.splitlines()[0].removeprefix("# "), time.replace("an hour", "60")

    rows = re.findall(r"(?m)^\| (\d[ab]?\. [^|]+) \|[^|]+\| (\d+) \|", GUIDE)
    assert rows == [row(cells[0].source) for cells in LESSONS]


def test_the_lecture_plans_name_sections_that_exist():
    plans = GUIDE[GUIDE.index("## One lecture") : GUIDE.index("## The self-checks")]
    named = set(re.findall(r"(?<!\*)\*([A-Z][^*]+)\*(?!\*)", plans))
    text = "\n".join(cell.source for cells in LESSONS for cell in cells)
    assert named and named <= set(re.findall(r"(?m)^## (.+)", text))
