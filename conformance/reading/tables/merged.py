"""Cells that are merged over several rows of a table."""

import bisect
from dataclasses import replace

from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import Table, cell_at

_STATED_ONCE = ("fibers", "fibers_per_fields", "twa", "verdict")
"""A merged cell of these is one figure for all its rows together, and not for each of them."""


def merge_down(table: Table) -> None:
    """Give a merged cell to each of the table's rows that it spans."""
    once = {index for role in _STATED_ONCE for index in table.layout.indexes(role)}
    merged = [
        each
        for each in table.sheet.merged
        if table.line < each.first_line < each.last_line and each.first_column not in once
    ]
    if merged:
        rows = replace(table.sheet, merged=merged).rows_merged_down()
        table.rows = [rows[place] for place in table.places]


def take_spanning_claims(table: Table) -> list[OtherLine]:
    """Take out each TWA or verdict that spans several samples, and give it back as a line about them all."""
    claims = {index for role in ("twa", "verdict") for index in table.layout.indexes(role)}
    merged = [
        each
        for each in table.sheet.merged
        if each.first_column in claims and each.first_line < each.last_line
    ]
    if not merged or table.across:
        return []
    lines, headings = table.lines, table.layout.headings
    taken: dict[tuple[int, int], list[str]] = {}
    for first, last, column, _ in merged:
        top = bisect.bisect_left(lines, first)
        if (
            bisect.bisect_right(lines, last) - top > 1
            and lines[top] == first
            and cell_at(table.rows[top], column)
        ):
            row = table.rows[top] = list(table.rows[top])
            cells = taken.setdefault((top, last), [""] * len(headings))
            cells[column], row[column] = row[column], ""
    return [
        OtherLine.at(table.sheet, table.places[top], headings)._replace(cells=cells, last_line=last)
        for (top, last), cells in sorted(taken.items())
    ]
