"""Ways to take values and results out of a widget, since a saved notebook keeps neither."""

from base64 import b64encode
from html import escape

from fairnb.exact import Number, exact
from fairnb.files import instance_csv
from fairnb.markup import Html
from fairnb.model import Instance
from fairnb.widgets.divider.typed_table import MAX_LINES

_LINK = "color:var(--jp-content-link-color);text-decoration:underline;margin:0 12px 0 4px"


def download(data: bytes, name: str, words: str) -> Html:
    """Return a link that saves a CSV file."""
    link = f"data:text/csv;base64,{b64encode(data).decode()}"
    return Html(f'<a download="{name}" href="{link}" style="{_LINK}">{words}</a>')


def keep_values(instance: Instance) -> Html:
    """Offer the values as a file and, if the grid can hold them, as code for a cell."""
    link = download(instance_csv(instance), "values.csv", "Download these values")
    if max(len(instance.agents), len(instance.items)) > MAX_LINES:
        return link
    code = as_code(instance)
    return Html(
        f'<span style="float:left">{link}</span><details><summary>Copy them as code</summary>'
        '<textarea readonly aria-label="The values as code" wrap="off" onfocus="this.select()" '
        f'rows="{min(len(code.splitlines()) + 1, 12)}" style="width:98%;font-family:monospace">'
        f"{escape(code)}</textarea><div>Paste this into a cell, and save the notebook.</div>"
        "</details>"
    )


def as_code(instance: Instance) -> str:
    """Write a cell that opens the divider on exactly these values."""
    lines = ["from fairnb import Instance, widgets", "", "my_values = Instance({"]
    for agent, values in zip(instance.agents, instance.rows, strict=True):
        pairs = zip(instance.items, values, strict=True)
        entries = ", ".join(f"{item!r}: {_literal(value)}" for item, value in pairs)
        lines.append(f"    {agent!r}: {{{entries}}},")
    lines += ["}, ranks=False)", "widgets.divider(my_values)"]
    if any(_needs_fraction(value) for values in instance.rows for value in values):
        lines.insert(0, "from fractions import Fraction")
    return "\n".join(lines)


def _needs_fraction(value: Number) -> bool:
    """Whether neither an int nor a float says it exactly. To an Instance, 0.1 is one tenth."""
    return value.denominator != 1 and (value > 10**15 or exact(float(value)) != value)


def _literal(value: Number) -> str:
    if _needs_fraction(value):
        return f"Fraction({value.numerator}, {value.denominator})"
    return str(value if value.denominator == 1 else float(value))
