"""Widgets. Each returns an exhibit: display it as the last line of a cell."""

from fairnb.widgets.allocator import allocator, saboteur
from fairnb.widgets.by_hand import by_hand
from fairnb.widgets.chooser import chooser
from fairnb.widgets.divider.divider import divider
from fairnb.widgets.exhibit import with_still
from fairnb.widgets.player import player
from fairnb.widgets.prediction import predict
from fairnb.widgets.robin_hood import robin_hood
from fairnb.widgets.sliders import giving_back, price, smoothing
from fairnb.widgets.source import source

__all__ = [
    "allocator",
    "by_hand",
    "chooser",
    "divider",
    "giving_back",
    "player",
    "predict",
    "price",
    "robin_hood",
    "saboteur",
    "smoothing",
    "source",
    "with_still",
]
