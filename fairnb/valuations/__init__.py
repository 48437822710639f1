"""Turn the shapes that a table of values comes in into names and exact rows."""

from fairnb.valuations.entries import ValueRows
from fairnb.valuations.shapes import Name, Names
from fairnb.valuations.table import valuations

__all__ = ["Name", "Names", "ValueRows", "valuations"]
