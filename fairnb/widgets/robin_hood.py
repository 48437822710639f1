"""The student moves coins from pile to pile, and follows the sum of logarithms."""

from collections.abc import Iterable
from functools import partial
from itertools import permutations
from math import log1p

from fairnb.exact import Number, show
from fairnb.figures.coins import piles
from fairnb.markup import notice
from fairnb.theory.karamata import numbers
from fairnb.widgets.board import Action, Board
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import Parts

Transfers = tuple[tuple[int, int], ...]  # each coin's giver and taker, in order
DRAWN = 20  # most coins that are drawn one by one, at the top of a pile


def robin_hood(values: Iterable[Number | float]) -> Exhibit:
    """Action value between entries, one unit at a time, and follow the sum of logarithms."""
    a = list(numbers("the values", values))
    if not 2 <= len(a) <= 12 or min(a) < 0 or max(a) < 1:
        raise ValueError("Give 2 to 12 values, none negative and one of them at least 1.")
    hint = "Drag a coin to another pile. Or click one pile, and then another."
    first = a.index(max(a)), len(a) - 1 - a[::-1].index(min(a))
    return Exhibit(
        partial(Board[Transfers], (), partial(_draw, a), partial(_moves, a), hint),
        "move the coins yourself",
        partial(_draw, a, (first,)),
        subject=a,
    )


def _after(a: list[Number], transfers: Transfers) -> tuple[list[Number], list[list[int]]]:
    """Return the piles' values, and their top coins. A coin keeps its number, and so can glide."""
    b, reach = list(a), DRAWN + len(transfers)
    coins = [[i + len(a) * k for k in range(min(int(x), reach))][::-1] for i, x in enumerate(a)]
    for i, j in transfers:
        b[i], b[j] = b[i] - 1, b[j] + 1
        coins[j].append(coins[i].pop())
    return b, [pile[-DRAWN:] for pile in coins]


def _moves(a: list[Number], transfers: Transfers) -> dict[Action, Transfers]:
    b, coins = _after(a, transfers)
    return {
        Action(
            f"Move a coin from pile {i + 1} to pile {j + 1}",
            f"pile {i}",
            f"place {j}",
            f"Take a coin from pile {i + 1}, which has {show(b[i])}",
            f"coin {coins[i][-1]}",
        ): (*transfers, (i, j))
        for i, j in permutations(range(len(a)), 2)
        if coins[i]
    }


def _draw(a: list[Number], transfers: Transfers) -> Parts:
    first, before, now = (sum(map(log1p, _after(a, t)[0])) for t in ((), transfers[:-1], transfers))
    score = f"{now:.3f}."
    if transfers:
        score += f" The last coin changed it by {now - before:+z.3f}. It began at {first:.3f}."
    return [piles(a, *_after(a, transfers)), notice("Score, the sum of ln(1 + x):", score)]
