"""Figures. Each is a function from a record to a picture, which a notebook displays."""

from fairnb.figures.dial import dial
from fairnb.figures.envy import envy
from fairnb.figures.experiments import climb, losses, spread
from fairnb.figures.landscape import landscape
from fairnb.figures.majorization import greedy, majorization, smoothing, transfer
from fairnb.figures.objections import objections
from fairnb.figures.price import price
from fairnb.figures.proofs import floors, matchings, path
from fairnb.figures.side_by_side import side_by_side
from fairnb.stories.algorithms import moment

__all__ = [
    "climb",
    "dial",
    "envy",
    "floors",
    "greedy",
    "landscape",
    "losses",
    "majorization",
    "matchings",
    "moment",
    "objections",
    "path",
    "price",
    "side_by_side",
    "smoothing",
    "spread",
    "transfer",
]
