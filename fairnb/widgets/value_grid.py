"""The parts of a grid to type values into."""

from collections.abc import Sequence

import ipywidgets as w

from fairnb.exact import Number
from fairnb.files.numerals import read_number, spell
from fairnb.model import Instance


def instance_of(cells: Sequence[Sequence[str]]) -> Instance:
    """Read typed values under fixed names: the items along the top, the agents down the side."""
    (_, *items), *lines = cells
    rows = [
        [_value(agent, item, cell) for item, cell in zip(items, typed, strict=True)]
        for agent, *typed in lines
    ]
    return Instance(rows, agents=[line[0] for line in lines], items=items)


def _value(agent: str, item: str, cell: str) -> Number:
    try:
        return read_number(cell)
    except ValueError as error:
        raise ValueError(f"The value of {agent!r} for {item!r} {error}.") from None


def cells_of(instance: Instance) -> list[list[str]]:
    """Write an instance as the text of a grid."""
    pairs = zip(instance.agents, instance.rows, strict=True)
    return [["", *map(str, instance.items)], *([str(a), *map(spell, row)] for a, row in pairs)]


def field(value: str, tooltip: str, layout: w.Layout) -> w.Text:
    """Return one cell, which reports when Enter is pressed or the cursor leaves it."""
    return w.Text(value, tooltip=tooltip, continuous_update=False, layout=layout)


def grid(cells: Sequence[Sequence[w.Widget]]) -> w.GridBox:
    """Lay out rows of widgets in columns, which scroll sideways if they must."""
    columns = f"104px repeat({len(cells[0]) - 1}, 92px)"
    layout = {"grid_template_columns": columns, "overflow": "auto", "margin": "0 0 6px 0"}
    return w.GridBox([cell for line in cells for cell in line], layout=layout)
