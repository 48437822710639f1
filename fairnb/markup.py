"""Text and HTML for notebooks. Everything that is not already `Html` is escaped."""

import re
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from html import escape, unescape
from itertools import zip_longest
from operator import sub
from textwrap import fill, wrap
from typing import Any

from fairnb.exact import show

MAX_ROWS, MAX_CELLS = 300, 6000
_LINE = 80  # letters in a line of plain text, which is what a PDF has room for

# MathJax would typeset the text between two dollar signs; these classes turn it off.
_NO_MATHS = "fairnb tex2jax_ignore mathjax_ignore"
# Without a mark after it, an Arabic or Hebrew name would turn round the numbers that follow.
_RIGHT_TO_LEFT = re.compile(r"[\u0590-\u08ff]+( [\u0590-\u08ff]+)*")
_CELL = "padding:3px 10px;vertical-align:top"


class Shown:
    """Something that a notebook shows as HTML, and that exports get as plain text and a PNG."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        raise NotImplementedError

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        markup = self._repr_html_()
        picture = re.search(r'src="data:(image/(?:png|jpeg));base64,([^"]+)', markup)
        forms = {"text/html": markup, "text/plain": plain(markup)}
        return forms | {picture[1]: picture[2]} if picture else forms


class Html(str, Shown):
    """Markup that is safe to show as it is."""

    def _repr_html_(self) -> str:
        return block(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(plain(self))  # IPython would otherwise print it as the string that it is


def plain(markup: str) -> str:
    """Say in plain text what markup says, with alt text for pictures and aligned tables."""
    markup = re.sub(r'<img alt="([^"]*)"[^>]*>', r"<p>Picture: \1</p>", markup)
    pieces = re.split(r"(?s)(<table.*?</table>)|</?(?:p|div|br|li|summary)\b[^>]*>", markup)
    told = (_aligned(p) if p.startswith("<table") else fill(_bare(p), _LINE) for p in pieces if p)
    return "\n".join(filter(None, told))


def _bare(markup: str) -> str:
    return unescape(re.sub(r"<[^>]*>", "", markup)).strip()


def _aligned(markup: str) -> str:
    found = (re.findall(r"(?s)<t[hd]\b.*?</t[hd]>", row) for row in markup.split("</tr>"))
    rows = [list(map(_bare, row)) for row in found if row]
    widths = _widths(list(zip_longest(*rows, fillvalue="")))
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(
        "  ".join(map(str.ljust, line, widths)).rstrip()
        for row in rows
        for line in zip_longest(*map(wrap, row, widths), fillvalue="")
    )


def _widths(columns: Sequence[Sequence[str]]) -> list[int]:
    """Narrow the columns that have most to spare, until the table fits a line or none can."""
    widths = [max(1, *map(len, column)) for column in columns]
    # A word is never broken, since half a number would read as another number.
    least = [max([16, *map(len, " ".join(column).split())]) for column in columns]
    while sum(widths) + 2 * len(widths) > _LINE:
        spare = list(map(sub, widths, least))
        if max(spare) <= 0:
            break
        widths[spare.index(max(spare))] -= 1
    return widths


def words(value: object) -> str:
    """Write a name, a number, a truth value or a bundle as plain text."""
    if isinstance(value, bool):
        return "✓ yes" if value else "✗ no"
    if isinstance(value, int | Fraction | float | Decimal):
        return show(value)
    if isinstance(value, tuple | list):
        return ", ".join(map(words, value)) or "nothing"
    return "" if value is None else str(value)


def text(value: object) -> Html:
    """Return `value` as HTML in which it stays text."""
    if isinstance(value, Html):
        return value
    safe = _RIGHT_TO_LEFT.sub(r"\g<0>&lrm;", escape(words(value)))
    # MathJax never pairs delimiters across elements, whichever classes a viewer strips.
    return Html(safe.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>"))


def block(*parts: str) -> Html:
    """Stack pieces of markup in a box that scrolls sideways on a narrow screen."""
    return Html(f'<div class="{_NO_MATHS}" style="overflow-x:auto">{"".join(parts)}</div>')


def paragraph(value: object) -> Html:
    """Return one paragraph of text."""
    return Html(f'<p style="margin:6px 0;line-height:1.45">{text(value)}</p>')


def notice(title: str, message: object, tone: str = "plain") -> Html:
    """Return a tinted box. The tone is "plain", "good" or "bad"; the title must say which."""
    line, fill = {
        "plain": ("#6b7280", "#f3f4f6"),
        "good": ("#00795a", "#e7f5ef"),
        "bad": ("#b3400a", "#fdeee4"),
    }[tone]
    return Html(
        f'<div style="border-left:4px solid {line};background:{fill};color:#1f2933;'
        f'padding:8px 12px;margin:6px 0;line-height:1.45;white-space:pre-line">'
        f"<b>{text(title)}</b> {text(message)}</div>"
    )


def folded(summary: str, content: Html) -> Html:
    """Return content that opens on a click."""
    return Html(f"<details><summary>{text(summary)}</summary>{content}</details>")


def table(columns: Sequence[object], rows: Iterable[Sequence[object]]) -> Html:
    """Lay out rows under column headings. A very large table is cut, and says so."""
    body = [list(row) for row in rows]
    for number, row in enumerate(body, 1):
        if len(row) != len(columns):
            raise ValueError(f"Row {number} has {len(row)} cells for {len(columns)} columns.")
    width = min(len(columns), MAX_CELLS // max(30, min(len(body), MAX_ROWS)))
    shown = [row[:width] for row in body[:MAX_ROWS]]
    sides = ["right" if all(_numeric(row[k]) for row in shown) else "left" for k in range(width)]
    counts = (len(shown), len(body), "rows"), (width, len(columns), "columns")
    cut = [f"{some} of {size:,} {what}" for some, size, what in counts if some < size]
    return Html(
        '<table style="border-collapse:collapse;table-layout:auto;width:auto;margin:6px 0;'
        f'font-size:inherit;line-height:1.35"><thead>{_line("th", columns[:width], sides)}</thead>'
        f"<tbody>{''.join(_line('td', row, sides) for row in shown)}</tbody></table>"
        + (paragraph(f"Showing the first {' and '.join(cut)}.") if cut else "")
    )


def _line(tag: str, values: Sequence[object], sides: Sequence[str]) -> str:
    cells = []
    for value, side in zip(values, sides, strict=True):
        style = f"{_CELL};text-align:{side}"
        if not _numeric(value) and len(words(value)) <= 12:
            style += ";white-space:nowrap"
        cells.append(f'<{tag} style="{style}">{text(value)}</{tag}>')
    return f"<tr>{''.join(cells)}</tr>"


def _numeric(value: object) -> bool:
    return isinstance(value, int | Fraction | float | Decimal | None) and type(value) is not bool


def series(names: Iterable[object], most: int = 8) -> str:
    """Join names for a sentence: "Alice, Bob and Carol"."""
    parts = [str(name) for name in names]
    if len(parts) > most:
        parts[most - 1 :] = [f"{len(parts) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def unknown(kind: str, name: object, known: Iterable[Hashable]) -> ValueError:
    """Return the error for a mistyped name, with the nearest real one."""
    spelled = {str(option).casefold(): option for option in known}
    close = get_close_matches(str(name).casefold(), spelled, n=1)
    advice = (
        f"Did you mean {spelled[close[0]]!r}?"
        if close
        else f"The {kind}s are {series(map(repr, spelled.values()), most=12)}."
    )
    return ValueError(f"There is no {kind} called {name!r}. {advice}")
