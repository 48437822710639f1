"""A chart's marks lie where its axes say, and stay on the sheet."""

from math import log1p

import pytest

from fairnb import algorithm2, figures
from fairnb.drawing.marks import Strokes, Text
from fairnb.drawing.sheet import WIDTH
from tests.helpers.strategies import build


def shapes(picture, kind):
    return [mark.shape for mark in picture.marks if isinstance(mark.shape, kind)]


def test_a_curve_can_be_read_off_its_axes():
    picture = figures.transfer(9, 0, 2)
    ticks = [text for text in shapes(picture, Text) if text.words.isdigit()]
    xs = {int(text.words): text.x for text in ticks if text.ha == "center"}
    ys = {int(text.words): text.y for text in ticks if text.ha == "right"}
    for x, y in max((line.runs[0] for line in shapes(picture, Strokes)), key=len):
        across = 10 * (x - xs[0]) / (xs[10] - xs[0])
        assert (y - ys[0]) / (ys[1] - ys[0]) == pytest.approx(log1p(across), abs=1e-9)


CHARTS = {
    "all zero": lambda: figures.majorization([0], [0]),
    "all negative": lambda: figures.majorization([-1, -2], [-3, 0]),
    "beyond floats": lambda: figures.majorization([10**400, 0], [1, 10**400]),
    "one value": lambda: figures.spread({"same": [1, 1]}, ""),
    "one round": lambda: figures.climb(algorithm2(build([[1, 0], [0, 1]], [[0], [1]]))),
    "no welfare": lambda: figures.climb(algorithm2(build([[0]], [[0]]))),
}


@pytest.mark.parametrize("name", CHARTS)
def test_a_degenerate_chart_stays_on_its_sheet(name):
    picture = CHARTS[name]()
    points = [point for line in shapes(picture, Strokes) for run in line.runs for point in run]
    points += [text[:2] for text in shapes(picture, Text)]
    assert all(0 <= x <= WIDTH and 0 <= y <= picture.height for x, y in points)
    assert picture.data.startswith(b"\x89PNG")


def test_a_welfare_beyond_floats_is_refused():
    with pytest.raises(ValueError, match="finite"):
        figures.climb(algorithm2(build([[10**400]], [[0]])))
