"""The divider's grid: values that are typed, or pasted from a spreadsheet."""

import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import dropwhile
from typing import Any

import ipywidgets as w

from fairnb.files.delimited import read_text
from fairnb.files.grid import address, letters
from fairnb.files.numerals import BLANKS, parse
from fairnb.files.reading import Reading, read_cells
from fairnb.markup import notice
from fairnb.model import Instance
from fairnb.widgets.divider.table_sources import Source
from fairnb.widgets.panel import button, row
from fairnb.widgets.value_grid import cells_of, field

MAX_LINES = 24  # of people, and of things, so that any grid can be turned
LINE_BREAK = "\u2028"  # A field holds one line, so divider.js pastes line breaks as this.

Cells = Sequence[Sequence[str]]

# divider.css shows one of the two.
_ADVICE = """<div class="fairnb-how">Type over any cell, or paste a block from a spreadsheet,
with or without its names.</div><div class="fairnb-unsaved"><b>Not saved.</b> Saving the notebook
does not keep these changes. Once the table is complete, download it or copy it as code, below.
</div>"""


class Typing(Source):
    """A grid that grows and shrinks. A row or column that is taken away keeps its text."""

    def __init__(self, start: Instance, changed: Callable[[], None]) -> None:
        super().__init__(changed)
        self._start = cells_of(start)
        self.fields: dict[tuple[int, int], w.Text] = {}  # by row and column; the names are in 0
        self._fill = w.Layout(width="auto")
        self._ruler = cache(partial(w.Label, layout=self._fill))
        self._grid = w.GridBox().add_class("fairnb-grid")
        self._refusal = w.HTML()
        self._buttons = [
            button("Add a person", partial(self._grow, 1, 0)),
            button("Remove the last person", partial(self._grow, -1, 0)),
            button("Add an item", partial(self._grow, 0, 1)),
            button("Remove the last item", partial(self._grow, 0, -1)),
        ]
        self.children = [self._grid, row(*self._buttons), w.HTML(_ADVICE), self._refusal]
        for r, line in enumerate(self._start):
            for c, cell in enumerate(line):
                self._add_field(r, c, cell)
        self.fields[0, 0].placeholder = "paste here"
        self._resize(len(start.agents), len(start.items))

    @property
    def cells(self) -> list[list[str]]:
        """The text that is in view."""
        columns = range(self.things + 1)
        return [[self.fields[r, c].value for c in columns] for r in range(self.people + 1)]

    def read(self, **options: Any) -> Reading:
        """Return what is typed. A table with a corner may be a form's export, or a long table."""
        if self.fields[0, 0].value:
            options = {"layout": None, "names": None} | options
        return read_cells(self.cells, **options)

    def settle(self, option: str, value: object) -> None:
        """Set an option. What can be written into the grid goes there, where she can see it."""
        blanks = [
            box
            for (r, c), box in self.fields.items()
            if 0 < r <= self.people and 0 < c <= self.things and box.value.strip() in BLANKS
        ]
        if (option, value) == ("blank", "zero") and blanks:
            with self.changing():
                for box in blanks:
                    box.value = "0"
        elif option == "transpose":
            self.turn()
        else:
            super().settle(option, value)

    def _transpose(self) -> None:
        for option in ("skip", "keep"):  # They name rows and columns, which are about to move.
            self.settle(option, None)
        self._replace(list(zip(*self.cells, strict=True)))
        self.fields[0, 0].value = ""  # A corner such as "item" spoke of the old rows.

    def mark_changes(self) -> None:
        """Show the notice that the grid is not saved, if it differs from the cell's table."""
        if self.settled or any(self.left_out) or self.cells != self._start:
            self.add_class("fairnb-changed")
        else:
            self.remove_class("fairnb-changed")

    def _edited(self, r: int, c: int, change: dict[str, str]) -> None:
        with self.changing():
            self._refusal.value = ""
            if LINE_BREAK in change["new"]:
                self.fields[r, c].value = change["old"]
                try:
                    self._paste(_block(change["new"]), r, c)
                except ValueError as error:
                    self._refusal.value = notice("Nothing was pasted.", str(error), "bad")

    def _paste(self, block: Cells, r: int, c: int) -> None:
        """Put a block where the cursor is, unless it is a whole table, names and all."""
        in_corner = (r, c) == (0, 0)
        table = list(filter(any, dropwhile(lambda line: not any(line[1:]), block)))  # no title
        if in_corner and not _words([cell for line in block for cell in line]):
            self._write(block, 1, 1)
        elif len(table) > 1 and (in_corner or _has_names(table)):
            self._replace(table)
            self.forget()
        else:
            self._write(block, r, c)

    def _replace(self, table: Cells) -> None:
        """Hold this table and no more: text that was out of view belongs to the old one."""
        self._write(table, 0, 0)
        self._resize(len(table) - 1, len(table[0]) - 1)
        for (r, c), box in self.fields.items():
            if r > self.people or c > self.things:
                box.value = _fresh(r, c)

    def _write(self, block: Cells, top: int, left: int) -> None:
        last_row, last_column = top + len(block) - 1, left + len(block[0]) - 1
        if max(last_row, last_column) > MAX_LINES:
            raise ValueError(
                f"The grid holds up to {MAX_LINES} people and {MAX_LINES} items, and this would "
                f"make {last_row} and {last_column}. Save it as a file, and upload that."
            )
        with self.changing():
            self._resize(max(self.people, last_row), max(self.things, last_column))
            for r, line in enumerate(block, top):
                for c, cell in enumerate(line, left):
                    self.fields[r, c].value = cell

    def _grow(self, people: int, things: int) -> None:
        size = self.people + people, self.things + things
        if 1 <= min(size) <= max(size) <= MAX_LINES:  # A quick click beats the disabling.
            with self.changing():
                self._resize(*size)

    def _resize(self, people: int, things: int) -> None:
        """Show so many lines, lettered and numbered as the reader's messages have them."""
        self.people, self.things = people, things
        columns = range(things + 1)
        shown = [self._ruler(""), *(self._ruler(letters(c + 1)) for c in columns)]
        for r in range(people + 1):
            for c in columns:
                if (r, c) not in self.fields:
                    self._add_field(r, c, _fresh(r, c))
            shown += [self._ruler(str(r + 1)), *(self.fields[r, c] for c in columns)]
        self._grid.layout.grid_template_columns = f"20px 104px repeat({things}, 92px)"
        self._grid.children = shown
        at_limit = (people == MAX_LINES, people == 1, things == MAX_LINES, things == 1)
        for control, disabled in zip(self._buttons, at_limit, strict=True):
            control.disabled = disabled

    def _add_field(self, r: int, c: int, text: str) -> None:
        self.fields[r, c] = field(text, f"cell {address(r + 1, c + 1)}", self._fill)
        self.fields[r, c].observe(partial(self._edited, r, c), "value")


def _fresh(r: int, c: int) -> str:
    """Return the text that a new cell starts with."""
    if r and c:
        return ""
    return f"Person {r}" if r else f"item {c}"


def _block(pasted: str) -> list[list[str]]:
    """Cut pasted text into a rectangle of cells, as a file would be. An empty line is a row."""
    text = pasted.replace(LINE_BREAK, "\n")
    if "\t" in text or not any(map(_is_delimited, text.splitlines())):
        text = f"sep=\t\n{text}"
    grid = read_text(text.encode(), "utf-8")
    if not grid.rows:
        raise ValueError("The copied cells are empty.")
    columns = range(1, max(grid.fields.values()) + 1)
    return [[grid.cell(r, c) for c in columns] for r in grid.fields]


def _is_delimited(line: str) -> bool:
    """Whether a line has several cells, as Priya,50 has. 1,200 and Smith, J. have not."""
    return not parse(line.strip()) and any(map(parse, re.split(r'\s*[,;|"]\s*', line)[1:]))


def _has_names(table: Cells) -> bool:
    """Whether there are words, and no numbers, along the top and down the side."""
    top, side = table[0][1:], [line[0] for line in table[1:]]
    return all(_words(names) and not any(map(parse, names)) for names in (top, side))


def _words(cells: Sequence[str]) -> bool:
    """Whether some cell is neither a number nor a blank."""
    return not all(cell in BLANKS or parse(cell) for cell in cells)
