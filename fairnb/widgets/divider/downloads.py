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
    lines = ""
    for agent, values in zip(instance.agents, instance.rows, strict=True):
        entries = ", ".join(map("{!r}: {}".format, instance.items, map(_literal, values)))
        lines += f"    {agent!r}: {{{entries}}},\n"
    return (
        ("from fractions import Fraction\n" if "Fraction(" in lines else "")
        + "from fairnb import Instance, widgets\n\n"
        f"my_values = Instance({{\n{lines}}}, ranks=False)\nwidgets.divider(my_values)"
    )


def _literal(value: Number) -> str:
    """Write a value exactly. To an Instance, the float 0.1 is one tenth."""
    decimal = value.denominator != 1 and value <= 10**15 and exact(float(value)) == value
    return repr(float(value) if decimal else value)
