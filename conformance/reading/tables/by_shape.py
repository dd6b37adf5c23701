"""What may be tables of samples although no word says so. Only their numbers can tell."""

from collections import Counter
from collections.abc import Iterator

from conformance.reading.tables.blocks import blocks_in, is_figure
from conformance.reading.tables.forms import labelled_values
from conformance.reading.tables.layout import joinings, layout_of, merit
from conformance.reading.tables.table import Entry, Table, cell_at, table_of
from conformance.reading.tables.wanted import Wanted
from conformance.sheets import Sheet

_MOST_LINES = 1000
_MOST_BLOCKS = 12
_LEAST_FIGURES = 3
"""A count, its fields and a result."""


def with_a_row_each(sheet: Sheet, wanted: Wanted) -> Iterator[tuple[int, Table]]:
    """Each block of figures whose headings lack what is needed, with the place where it starts."""
    seen: set[tuple[str, ...]] = set()
    for start, first_row, end in blocks_in(sheet.rows[:_MOST_LINES]):
        lines, height = sheet.rows[start:first_row] or [[]], first_row - start
        places = [at for at in range(first_row, end) if sum(map(is_figure, sheet.rows[at])) > 1]
        width = max(len(sheet.rows[at]) for at in places)
        layouts = [
            layout_of([*cells, *[""] * (width - len(cells))], height, wanted, sheet.hidden_columns)
            for cells in joinings(lines)
        ]
        layout = max(layouts, key=merit)
        if (
            width >= _LEAST_FIGURES
            and layout.missing(wanted)
            and layout.headings not in seen
            and len(seen) < _MOST_BLOCKS
        ):
            seen.add(layout.headings)
            rows = [sheet.rows[at] for at in places]
            yield (
                start,
                Table(sheet, layout, sheet.lines[start], rows, places, hidden_columns=sheet.hidden_columns),
            )


def rearranged(sheet: Sheet, wanted: Wanted) -> Iterator[Table]:
    """The sheet as if it had a column for each sample, and as if it had a form for each."""
    rows = sheet.rows[:_MOST_LINES]
    for entries in (_across(rows), _forms(rows)):
        if len(entries) > 1 and len(entries[0].cells) >= _LEAST_FIGURES:
            yield table_of(sheet, entries, wanted, "rearranged")


def _across(rows: list[list[str]]) -> list[Entry]:
    labelled = {row[0]: row for row in reversed(rows) if row[0] and sum(map(is_figure, row[1:])) > 1}
    width = max(map(len, labelled.values()), default=0)
    return [
        Entry(0, {label: cell_at(row, column) for label, row in reversed(labelled.items())})
        for column in range(1, width)
    ]


def _forms(rows: list[list[str]]) -> list[Entry]:
    pairs = [(label.rstrip(": "), value) for row in rows for label, value in labelled_values(row) if value]
    times = Counter(label for label, _ in pairs)
    entries = [Entry(0, {})]
    for label, value in pairs:
        if label in entries[-1].cells:
            entries.append(Entry(0, {}))
        if times[label] > 1:
            entries[-1].cells[label] = value
    return entries
