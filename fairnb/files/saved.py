"""The CSV files that we save. A spreadsheet computes none of their names, and they read back."""

import csv
import io
import json
import re
from contextlib import suppress
from fractions import Fraction

from fairnb.exact import Number
from fairnb.files.grid import MAX_VALUES, clean
from fairnb.files.numerals import spell
from fairnb.files.options import Options
from fairnb.model import Allocation, Instance, require
from fairnb.valuations import terms

_START = "agent,".encode("utf-8-sig")

# Saved files rely on this list staying as it is: `protect` marked its words, and no others.
_MEANINGFUL = (
    *(terms.AGENT, terms.ITEM, terms.VALUE, terms.TOTAL, terms.SUMMARY),
    *(terms.IDENTIFIER, terms.RECORD, terms.MARKING, terms.DETAIL, terms.QUESTION),
)


def allocation_csv(allocation: Allocation) -> bytes:
    """Return a row for each item: who receives it, its value to her, and whether it is donated."""
    require(allocation, Allocation)
    instance = allocation.instance
    owners = {g: i for i, bundle in enumerate(allocation.held) for g in bundle}
    rows = [["item", "receiver", "value to receiver", "status"]]
    for g, item in enumerate(instance.items):
        if (i := owners.get(g)) is None:
            rows.append([_cell(item), "", "", "donated"])
        else:
            value = spell(instance.rows[i][g])
            rows.append([_cell(item), _cell(instance.agents[i]), value, "given"])
    return _csv(rows)


def instance_csv(instance: Instance) -> bytes:
    """Return a file that `read_instance` reads back exactly, with every name as a string."""
    require(instance, Instance)
    for kind, names in ("agents", instance.agents), ("items", instance.items):
        if len(set(map(str, names))) < len(names):
            raise ValueError(f"Two {kind} have names that are written alike. Rename one of them.")
    rows = [["agent", *(_cell(protect(str(item))) for item in instance.items)]]
    for agent, row in zip(instance.agents, instance.rows, strict=True):
        rows.append([_cell(protect(str(agent))), *map(spell, row)])
    return _csv(rows)


def _cell(name: object) -> str:
    text = str(name)
    if is_formula(text):
        text = "'" + text
    # The csv module would leave semicolons and tabs bare, and many spreadsheets split at those.
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;"\t\r\n') else text


def _csv(rows: list[list[str]]) -> bytes:
    # Without the byte-order mark, Excel would not take the file for UTF-8.
    return "".join(",".join(row) + "\r\n" for row in rows).encode("utf-8-sig", "backslashreplace")


def saved_instance(data: bytes, options: Options) -> Instance | None:
    """Return the instance that would be saved as exactly these bytes, if there is one."""
    if not data.startswith(_START) or _changes_the_table(options):
        return None
    if data.count(b",") > 2 * MAX_VALUES:  # The header has up to one for each value too.
        return None
    try:
        (_, *items), *lines = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
        agents = [unprotect(name) for name, *_ in lines]
        rows = [map(_number, cells) for _, *cells in lines]
        instance = Instance(rows, agents=agents, items=map(unprotect, items))
    except (ValueError, ZeroDivisionError, csv.Error):
        return None
    fits = len(agents) * len(items) <= MAX_VALUES
    return instance if fits and instance_csv(instance) == data else None


def _changes_the_table(options: Options) -> bool:
    moved = options.header not in (None, 1) or options.names not in (None, 1)
    reread = options.layout == "long" or options.decimal == ","
    return bool(moved or reread or options.transpose or options.skip or options.ranks)


def _number(cell: str) -> Number:
    """Undo `spell`."""
    if cell.isdecimal():
        return int(cell)
    if not re.fullmatch(r"\d+(\.\d+| \d+/\d+)", cell):
        raise ValueError("No saved file has such a cell.")
    return sum(map(Fraction, cell.split()))


def is_formula(text: str) -> bool:
    """Whether a spreadsheet might compute a cell that holds this text."""
    return clean(text).startswith(tuple("=+-@＝＋－＠")) or text.startswith(("\t", "\r"))


def protect(name: str) -> str:
    """Mark a name with an apostrophe if a spreadsheet, or the reader, would take it otherwise.

    A name that `clean` would change follows its apostrophe as a JSON string.
    """
    if not name or clean(name) != name:
        return "'" + json.dumps(name).replace(" ", r"\u0020")
    bare = name.lstrip("'")
    special = is_formula(bare) or (bare != name and bare.startswith('"'))
    return "'" + name if special or terms.means(bare, *_MEANINGFUL) else name


def unprotect(label: str) -> str:
    """Undo `protect`. Any other apostrophe, as in 't Hooft, is part of the name."""
    if label.startswith("'"):
        names = [label[1:]]
        if label.startswith("'\""):
            with suppress(ValueError):
                names.append(json.loads(label[1:]))
        for name in names:
            if protect(name) == label:
                return name
    return str(label)
