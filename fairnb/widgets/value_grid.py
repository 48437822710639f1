"""The parts of a grid to type values into."""

import ipywidgets as w

from fairnb.files.numerals import spell
from fairnb.model import Instance


def cells_of(instance: Instance) -> list[list[str]]:
    """Write an instance as the text of a grid."""
    pairs = zip(instance.agents, instance.rows, strict=True)
    return [["", *map(str, instance.items)], *([str(a), *map(spell, row)] for a, row in pairs)]


def field(value: str, tooltip: str, layout: w.Layout) -> w.Text:
    """Return one cell, which reports when Enter is pressed or the cursor leaves it."""
    return w.Text(value, tooltip=tooltip, continuous_update=False, layout=layout)
