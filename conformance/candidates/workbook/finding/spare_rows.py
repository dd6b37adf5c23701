"""Filling the rows that are ready for a sample or a blank, as a person would on a busy day."""

from conformance.candidates.workbook.book import Cell, Value
from conformance.candidates.workbook.finding.layout import CONCENTRATION, Layout, Series, Table
from conformance.candidates.workbook.finding.sources import BLANK, ENTERED

_FIRST_SPARE_NUMBER = 990_000.0


def spare_entries(layout: Layout) -> dict[Cell, Value]:
    """Each spare row as a copy of one in use. The nth spare row of every table gets the same new name."""
    tables = [table for table in layout.tables if table.with_role(*ENTERED, *BLANK, CONCENTRATION)]
    used = {(table, kind): _used_lines(layout, table, kind) for table in tables for kind in (False, True)}
    entries: dict[Cell, Value] = {}
    for (table, is_blank), lines in used.items():
        names = [
            layout.name_on(other, line)
            for (other, kind), own in used.items()
            if kind == is_blank
            for line in own
        ]
        names += [
            layout.value_on(series, {table: line})
            for series in _keys(table)
            for line in lines
            if not table.names
        ]
        stem = max(filter(None, names), key=lambda name: str(name).lower(), default=None)
        usual = _usual(layout, table, lines)
        spare = [
            line
            for line in table.lines
            if (line in table.blank_lines) == is_blank and _is_spare(layout, table, line)
        ]
        for number, line in enumerate(spare, 1):
            new = {
                series: _new_name(stem, number, is_blank)
                for series in _keys(table)
                if layout.is_typed(series)
            }
            entries |= _changes(layout, usual | new, line)
    return entries


def _keys(table: Table) -> list[Series]:
    """The columns that tell a table's lines apart. A table of blanks may have a line for each batch."""
    has_counts = table.with_role("fibers", CONCENTRATION)
    return table.names or ([] if has_counts else table.with_role("batch", "worker")[:1])


def usual_remarks(layout: Layout, lines: dict[Table, int]) -> dict[Cell, Value]:
    """What to type on a sample's lines so that they are like most, as when it is no longer marked void."""
    entries: dict[Cell, Value] = {}
    for table, line in lines.items():
        usual = _usual(layout, table, _used_lines(layout, table, is_blank=False))
        others = (
            series for series in table.series if series.role not in ENTERED and series not in table.names
        )
        remarks = {series: usual.get(series) for series in others if layout.is_typed(series)}
        entries |= _changes(layout, remarks, line)
    return entries


def _new_name(stem: Value, number: int, is_blank: bool) -> Value:
    """It starts as the last name in use does, so the names stay in order and keep their job's number."""
    if isinstance(stem, float):
        return _FIRST_SPARE_NUMBER + (-number if is_blank else number)
    return f"{stem or ('Blank' if is_blank else 'Sample')}-{number:04}"


def _changes(layout: Layout, values: dict[Series, Value], line: int) -> dict[Cell, Value]:
    cells = ((series.cells.get(line), value) for series, value in values.items())
    return {
        cell: value
        for cell, value in cells
        if cell and not layout.book[cell].formula and layout.book[cell].value != value
    }


def _is_unused(layout: Layout, table: Table, line: int) -> bool:
    """A number of fields may stand ready in a row that is unused."""
    columns = [series for series in table.with_role(*ENTERED, *BLANK) if "fields" not in str(series.role)]
    cells = [series.cells[line] for series in columns if line in series.cells and layout.is_typed(series)]
    return not any(layout.value_on(each, {table: line}) for each in _keys(table)[:1]) and all(
        map(layout.book.is_empty, cells)
    )


def _is_spare(layout: Layout, table: Table, line: int) -> bool:
    """A line past the last one that has the table's formulas is not offered."""
    worked_out = [series.cells.get(line) for series in table.series if not layout.is_typed(series)]
    has_formulas = not worked_out or any(cell and layout.was_typed(cell) for cell in worked_out)
    return has_formulas and _is_unused(layout, table, line)


def _used_lines(layout: Layout, table: Table, is_blank: bool) -> list[int]:
    return [
        line
        for line in table.lines
        if (line in table.blank_lines) == is_blank
        and not _is_unused(layout, table, line)
        and not layout.is_void(table, line)
        and not layout.is_lab_blank(table, line)
    ]


def _usual(layout: Layout, table: Table, used: list[int]) -> dict[Series, Value]:
    """What the first full line has in each column that most lines fill in."""
    book = layout.book

    def value(series: Series, line: int) -> Value:
        return book[cell].value if (cell := series.cells.get(line)) else None

    typed = [each for each in table.series if layout.is_typed(each) and each.role != CONCENTRATION]
    filled = [each for each in typed if 2 * sum(value(each, line) is not None for line in used) > len(used)]
    line = max(used, key=lambda line: sum(value(each, line) is not None for each in filled), default=0)
    return {series: value(series, line) for series in filled}
