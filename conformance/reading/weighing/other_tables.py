"""What a table in unknown words adds to the table of counts, as the cells that the two share show."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter

from conformance.lab.vocabulary import wording
from conformance.reading.tables.blocks import is_figure
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import Table, cell_at
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.headings import quantity_in, role_of

_MOST_ROWS = 2000
_MOST_OF_THEM = 0.6


def find_workers(table: Table, lines: Sequence[OtherLine], wanted: Wanted) -> None:
    """A column whose cells name the rows of a table of exposures holds the workers."""
    if "worker" in {*table.layout.columns, *wanted.named}:
        return
    for other in _tables(lines):
        is_of_exposures = any(
            role_of(each) == "twa" or _is_in_air(each) or wording(each).has("whole_shift")
            for each in other[0].headings
        )
        names = {line.name for line in other}
        for index in range(len(table.layout.headings)) if is_of_exposures else ():
            is_free = table.layout.roles().get(index) in (None, "description")
            if is_free and len(names & set(table.some_cells(index))) > _MOST_OF_THEM * len(names):
                table.by_content[index] = "worker"
                table.lay_out(table.layout.headings, wanted)
                return


def take_reported_results(table: Table, lines: Sequence[OtherLine], wanted: Wanted) -> list[OtherLine]:
    """A table that gives most of the results again, with no counts, is the report. Returns its lines."""
    own = table.layout.columns.get("concentration")
    if own is None or len(table.rows) > _MOST_ROWS or "calculated" in table.layout.columns:
        return []
    results = {
        table.cell(row, "sample"): cell_at(row, own) for row in table.rows if table.cell(row, "sample")
    }
    for other in _tables(lines):
        rows = {line.name: line for line in other if line.name in results}
        for index, heading in enumerate(other[0].headings):
            same = sum(cell_at(line.cells, index) == results[name] != "" for name, line in rows.items())
            if not role_of(heading) and _is_in_air(heading) and 2 * same > sum(map(bool, results.values())):
                width = max(len(table.layout.headings), *map(len, table.rows))
                table.by_content |= {own: "calculated", width: "concentration"}
                table.by_numbers |= {"concentration"}
                reported = {name: cell_at(line.cells, index) for name, line in rows.items()}
                column = [reported.get(table.cell(row, "sample"), "") for row in table.rows]
                table.add_columns([(heading, *column)], wanted)
                return list(rows.values())
    return []


def _tables(lines: Sequence[OtherLine]) -> Iterator[list[OtherLine]]:
    """The lines with figures, by the headings above them."""
    for headings, group in groupby(lines, attrgetter("headings")):
        if headings and (rows := [line for line in group if any(map(is_figure, line.cells))]):
            yield rows


def _is_in_air(heading: str) -> bool:
    return quantity_in(heading) == "concentration"
