"""The picture of Theorem 1 speaks of a loss only where it shows the optimum."""

import pytest

from fairnb import Allocation, examples, figures, max_nash_welfare
from fairnb.drawing.sheet import Sheet


def pairing_is_optimal(n, eps):
    instance = examples.lower_bound(n, eps)
    held = [*([i, n - 1 + i] for i in range(n - 1)), [2 * n - 2]]
    paired = Allocation.by_position(instance, held)
    return paired.nash_product == max_nash_welfare(instance).nash_product


@pytest.mark.parametrize("eps", [0.1, 0.6, 0.61, 0.9])
def test_a_loss_factor_is_measured_from_a_true_optimum(eps, monkeypatch):
    headings = []
    monkeypatch.setattr(Sheet, "heading", lambda sheet, x, y, words: headings.append(words))
    figures.price(3, eps)
    charted = all(pairing_is_optimal(n, eps) for n in range(1, 9))
    assert headings[-1].startswith("Loss factor" if charted else "Ratio")
