"""Ordinary tables, written in the ways that people and programs write them.

Each sample knows the table that it wrote. Nothing here imports the package, so that the same
samples can be put to any release.
"""

import csv
import io
import random
from fractions import Fraction
from typing import NamedTuple

import pandas as pd
import polars as pl
from openpyxl import Workbook

# Many of these hold a word from the reader's lists, and mean nothing by it.
PEOPLE = [
    *["Ann", "Bo", "Zoë", "Priya", "Tom", "Di Lu", "O'Neil", "李明", "Frank", "Max", "Nan", "Ida"],
    *["Ann Price", "Ed Worth", "Rang Li", "Sum Yi", "Mr Best", "Cy Rank", "Team Red", "Child 2"],
]
THINGS = [
    *["Piano", "Lamp", "the car", "Ring, gold", "Kitchen", "Attic", "Vase [blue]", "Room 12"],
    *["House value", "Pension entitlement", "Book value", "Copies", "Share", "Estimate", "Pieces"],
    *["Units", "Utility", "Points", "Bid", "Amount", "Rating", "Preference", "Family", "Area code"],
    *["Rang A", "Rang B", "Ranking cup", "Lot 1 - Best china", "Taxi rank", "Name plate"],
    *["Suggestion box", "Time machine", "Score sheet", "Price list", "Number of the Beast"],
    *["First choice", "Option 2", "Jewel appraisal", "Response", "Status", "Totally Spies"],
]
TITLES = [
    *["Our estate", "Flat 3, 2026", "Lot 1 - Best china", "Frank's things", "Total chaos"],
    *["Rank each item from 0 to 100 (100 = want it most)", "Week 1: first draft", "Item values"],
    *["The Rank family", "Appraised value of Gran's things", "Name your price"],
]
CORNERS = ["name", "Name", "agent", "Sibling", "Erbe", "Flatmate", "Team", "Child", "Who?", ""]
REMARKS = ["thanks", "fine", "see you soon", "not the lamp, please", "no idea"]
LIKE_FACTS = ["Worth", "Share", "Good Value"]  # These are names between two other people.
OWN = ["{}'s appraisal", "{}'s value", "{} valuation", "Value ({})"]

SCALES = {
    "points": lambda rng: rng.randint(10, 100),
    "tens": lambda rng: 10 * rng.randint(0, 9),
    "ratings": lambda rng: rng.randint(2, 5),
    "approvals": lambda rng: rng.randint(0, 1),
    "money": lambda rng: Fraction(rng.randint(40, 4000), 4),
}


class Sample(NamedTuple):
    """A file's bytes or a frame, the options that go with it, and the table that it holds."""

    kind: tuple[str, ...]
    source: object
    options: dict
    agents: tuple
    items: tuple
    rows: tuple


def corpus(seed, size, people=PEOPLE, things=THINGS, scales=SCALES):
    """Yield so many samples, of which about a fifth are frames."""
    rng = random.Random(seed)
    for _ in range(size):
        agents, items = rng.sample(people, rng.randint(2, 5)), rng.sample(things, rng.randint(2, 5))
        scale = rng.choice(list(scales))
        rows = [[scales[scale](rng) for _ in items] for _ in agents]
        if rng.random() < 0.1:
            agents = list(map(rng.choice(OWN).format, agents))
        elif len(agents) > 2 and rng.random() < 0.2:
            agents[1] = rng.choice(LIKE_FACTS)
        write = rng.choice([wide, wide, wide, turned, turned, long, form, cornerless, frame, frame])
        if rng.random() < 0.1:
            write, name = anonymous, rng.choice(["2023{}", "p{}@example.org"])
            agents = [name.format(n) for n in rng.sample(range(100, 999), len(agents))]
        kind, source, options = write(rng, agents, items, rows)
        table = tuple(agents), tuple(items), tuple(map(tuple, rows))
        yield Sample((write.__name__, *kind, scale), source, options, *table)


def wide(rng, agents, items, rows, corners=CORNERS):
    """A row for each person, perhaps with a title, totals and a stray last column."""
    lines = [[rng.choice(corners), *items]]
    lines += [[agent, *row] for agent, row in zip(agents, rows, strict=True)]
    stray = rng.choice(["none", "none", "remarks", "totals", "addresses"])
    heading = rng.choice(["headed", "unheaded", "short"]) if stray != "none" else ""
    if stray != "none":
        label = {"remarks": "Comments", "totals": "Total", "addresses": "Email"}[stray]
        lines[0] += {"headed": [label], "unheaded": [""], "short": []}[heading]
        for n, (line, row) in enumerate(zip(lines[1:], rows, strict=True)):
            cells = {"remarks": REMARKS[n], "totals": sum(row), "addresses": f"p{n}@example.org"}
            line.append(cells[stray])
    if stray == "none" and rng.random() < 0.2:
        stray = "row of totals"
        lines.append(["Total", *map(sum, zip(*rows, strict=True))])
    title = "title" if rng.random() < 0.3 else ""
    if title:
        lines[:0] = [[rng.choice(TITLES)], *[[]] * rng.randint(0, 1)]
    form, data = written(rng, lines)
    return (form, stray, heading, title), data, {}


def turned(rng, agents, items, rows):
    """A row for each thing."""
    columns = list(zip(*rows, strict=True))
    kind, data, _ = wide(rng, items, agents, columns, ["item", "Item", "Room", "Lot", ""])
    return kind, data, {"transpose": True}


def anonymous(rng, agents, items, rows):
    """People who go by their numbers or their addresses."""
    lines = [["Student ID" if agents[0].isdecimal() else "Email", *items]]
    lines += [[agent, *row] for agent, row in zip(agents, rows, strict=True)]
    form, data = written(rng, lines)
    return (form,), data, {}


def long(rng, agents, items, rows):
    """A row for each value."""
    lines = [rng.choice([["agent", "item", "value"], ["Kid", "Gift", "Euros"]])]
    for agent, row in zip(agents, rows, strict=True):
        lines += [[agent, item, value] for item, value in zip(items, row, strict=True)]
    form, data = written(rng, lines)
    return (form,), data, {}


def form(rng, agents, items, rows):
    """The answers to a form with one grid question."""
    if all(2 * row[-1] != sum(row) for row in rows) and rng.random() < 0.2:
        items[-1] = "Total"
    lines = [["Timestamp", "Your name", *(f"What is it worth? [{item}]" for item in items)]]
    for n, (agent, row) in enumerate(zip(agents, rows, strict=True)):
        lines.append([f"2026-03-02 09:1{n}:05", agent, *row])
    form, data = written(rng, lines)
    return (form,), data, {}


def cornerless(rng, agents, items, rows):
    """As R's write.table saves a table, or as a block is copied without its corner."""
    # Where the last item adds up the others, it passes for a column of totals without a heading.
    if all(2 * row[-1] == sum(row) for row in rows):
        rows[0][-1] += 1
    if items[0] in ("Family", "Area code"):  # Nothing tells these from a heading of the names.
        items[0] = "Sofa"
    lines = [[*items], *([agent, *row] for agent, row in zip(agents, rows, strict=True))]
    if rng.random() < 0.3:
        for line, cell in zip(lines, ["Anything else?", *REMARKS], strict=False):
            line.append(cell)
    form, data = written(rng, lines, ["tabs", "semicolons", "quoted"])
    return (form,), data, {}


def frame(rng, agents, items, rows):
    """A frame of pandas or polars, with its own labels or with names that are passed."""
    rows = [[value if isinstance(value, int) else float(value) for value in row] for row in rows]
    names = {"agents": agents, "items": items}
    labelled = pd.DataFrame(rows, agents, items)
    ways = {
        "pandas": (labelled, {}),
        "pandas, named again": (labelled, names),
        "pandas, unlabelled": (pd.DataFrame(rows), names),
        "polars": (pl.DataFrame(rows, items, orient="row"), {"agents": agents}),
        "polars, a column each": (pl.DataFrame(dict(zip(agents, rows, strict=True))), names),
    }
    way = rng.choice(list(ways))
    return (way,), *ways[way]


def written(rng, lines, forms=("commas", "tabs", "semicolons", "quoted", "xlsx")):
    """Return the name of a format, and the lines in that format."""
    form = rng.choice(forms)
    lines = [[float(c) if isinstance(c, Fraction) else c for c in line] for line in lines]
    if form == "xlsx":
        book, data = Workbook(), io.BytesIO()
        for line in lines:
            book.active.append(line)
        book.save(data)
        return form, data.getvalue()
    if form == "semicolons":
        lines = [[str(c).replace(".", ",") if type(c) is float else c for c in x] for x in lines]
    text, separator = io.StringIO(), {"tabs": "\t", "semicolons": ";"}.get(form, ",")
    quoting = csv.QUOTE_NONNUMERIC if form == "quoted" else csv.QUOTE_MINIMAL
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(lines)
    return form, text.getvalue().encode()
