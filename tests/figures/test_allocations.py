"""Pictures of whole allocations."""

import re
from fractions import Fraction
from io import BytesIO
from math import prod

import numpy as np
import pytest
from PIL import Image

from fairnb import Allocation, Instance, algorithm1, examples, figures, max_nash_welfare, theory
from fairnb.drawing.png import DPI
from fairnb.drawing.sheet import Sheet
from tests.helpers import oracles
from tests.helpers.lessons import lesson


@pytest.fixture
def written(monkeypatch):
    """Each piece of text that is drawn, with its place in inches."""
    places, write = [], Sheet.text

    def spy(sheet, x, y, words, *args, **look):
        places.append((words, x, y))
        write(sheet, x, y, words, *args, **look)

    monkeypatch.setattr(Sheet, "text", spy)
    return places


def hasty():
    """The band's run from a poor start, in which Dave's bundle falls below half."""
    grabbed = {
        "Alice": ["van", "mic"],
        "Bob": ["piano", "guitar"],
        "Carol": ["gong", "synth"],
        "Dave": ["drums", "amp", "lights"],
    }
    return algorithm1(Allocation(examples.band(), grabbed))


class TestPictures:
    @pytest.mark.parametrize("tiny", [Fraction(1, 60), 0])
    def test_a_tiny_least_item_is_hatched_and_named(self, written, tiny):
        rows = {"A": {"gold": 1, "pin": 1, "hat": 1}, "B": {"gold": 1, "pin": tiny, "hat": 0.9}}
        picture = figures.envy(Allocation(Instance(rows), {"A": ["gold", "pin"], "B": ["hat"]}))
        ((x, y),) = [(x, y) for words, x, y in written if words == "pin"]
        grey = np.asarray(Image.open(BytesIO(picture.data)).convert("L"))
        inside = grey[round(y * DPI), round((x - 0.16) * DPI) : round((x - 0.05) * DPI)] < 200
        assert np.count_nonzero(inside[1:] != inside[:-1]) >= 3
        assert re.search(r"B envies A[^.]* pin", picture.alt)

    def test_the_fallen_bundle_shows_its_owners_values(self, written):
        owners = {"drums: 6", "amp: 8", "lights: 5"}
        left = Allocation(examples.band(), hasty().rounds[3].bundles)
        figures.side_by_side({"X": hasty().start, "Z": left})
        assert owners <= {words.replace("\n", ": ") for words, _, _ in written}
        alt = figures.path(theory.improvement(hasty())).alt
        assert "Carol 14 → 44" in alt and "Dave 19 → 13" in alt

    def test_each_square_of_the_landscape_holds_its_own_product(self, written):
        instance = Instance([[9, 1, 4, 2], [8, 7, 1, 3], [9, 2, 5, 6]], agents=["A", "B", "C"])
        picture = figures.landscape(instance)
        squares = sorted((y, x, words) for words, x, y in written if words.lstrip("★").isdigit())
        listed = list(oracles.allocations(3, range(4)))
        products = [prod(oracles.utilities(instance.rows, x)) for x in listed]
        assert [int(words.lstrip("★")) for _, _, words in squares] == products
        fair = max(
            p for p, x in zip(products, listed, strict=True) if oracles.efx(instance.rows, x)
        )
        assert re.search(rf"EFX\D* {fair}\.$", picture.alt)

    def test_the_chart_says_who_fell(self):
        breakup = algorithm1(max_nash_welfare(examples.band()))
        assert "Below half: none." in figures.floors(breakup).alt
        assert "Below half: Dave." in figures.floors(hasty()).alt

    def test_the_pictures_of_widgets_leave_room_for_their_controls(self):
        pictures = figures.envy(lesson("01").first_try), figures.price(8, 0.1)
        pictures += (figures.floors(hasty()),)
        assert max(picture.height for picture in pictures) <= 3.2
