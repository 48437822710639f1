"""Spreadsheets in and out.

A file is read in three steps:

1. It becomes a grid of cells: `delimited` or `workbook`.
2. The table in the grid is found: `header`, `columns`, and then `long` or `wide`.
3. Its cells become an instance: `strays`, `lines` and `values`.

`reading` runs them. A step that is in doubt calls `grid.ask` and reads on, so that one
error can list everything (`doubts`). A file that we wrote ourselves skips all three (`saved`).

Where a step has to guess, each guess is a function that says what kind of file it is for. A word
alone may warn. A question, or a guess that moves values to other names, needs evidence from the
table too.
"""

from fairnb.files.doubts import ReadError
from fairnb.files.reading import ReadWarning, read_instance
from fairnb.files.saved import allocation_csv, instance_csv

__all__ = ["ReadError", "ReadWarning", "allocation_csv", "instance_csv", "read_instance"]
