"""The constructions inside the paper's proofs, as code that a lesson can run."""

from fairnb.beyond.envy_graph import completion_steps
from fairnb.beyond.little_charity import charity_steps
from fairnb.theory.half import improvement
from fairnb.theory.karamata import karamata, majorizes, partial_sums
from fairnb.theory.markets import bundle_epsilon, greedy_moves, market_epsilon
from fairnb.theory.smoothing import lemma_input, sqrt_lemma

__all__ = [
    "bundle_epsilon",
    "charity_steps",
    "completion_steps",
    "greedy_moves",
    "improvement",
    "karamata",
    "lemma_input",
    "majorizes",
    "market_epsilon",
    "partial_sums",
    "sqrt_lemma",
]
