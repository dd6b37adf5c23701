"""Headings for a caller that finds the rows under them itself, as in a workbook of formulas."""

from conformance.reading.tables.layout import best_layout
from conformance.reading.tables.wanted import Wanted


def headings_in(rows: list[list[str]]) -> tuple[tuple[str, ...], int] | None:
    """The first row as headings, perhaps joined with the next, and how many rows they take."""
    layout = best_layout(rows, Wanted())
    return (layout.headings, layout.height) if layout else None
