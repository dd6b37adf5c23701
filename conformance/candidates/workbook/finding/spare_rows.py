"""Filling the rows that are ready for a sample or a blank, as a person would on a busy day."""

from conformance.candidates.workbook.book import Cell, Value
from conformance.candidates.workbook.finding.layout import CONCENTRATION, Layout, Series, Table
from conformance.candidates.workbook.finding.sources import BLANK, ENTERED

_FIRST_SPARE_NUMBER = 990_000.0


def spare_entries(layout: Layout) -> dict[Cell, Value]:
    """Each spare row as a copy of one in use. The nth spare row of every table gets the same new name."""
    tables = [table for table in layout.tables if table.with_role(*ENTERED, *BLANK, CONCENTRATION)]
    stems: dict[bool, Value] = {}
    entries: dict[Cell, Value] = {}
    for table in tables:
        spare = [line for line in table.lines if _is_spare(layout, table, line)]
        for is_blank in (False, True):
            lines = [line for line in spare if (line in table.blank_lines) == is_blank]
            used = _used_lines(layout, table, is_blank)
            stem = stems.setdefault(is_blank, layout.name_on(table, used[0])) if used else None
            usual = _usual(layout, table, used)
            for number, line in enumerate(lines, 1):
                entries |= _changes(layout, usual, line)
                if table.names and layout.is_typed(table.names) and line in table.names.cells:
                    entries[table.names.cells[line]] = _new_name(stem, number, is_blank)
    return entries


def usual_remarks(layout: Layout, lines: dict[Table, int]) -> dict[Cell, Value]:
    """What to type on a sample's lines so that they are like most, as when it is no longer marked void."""
    entries: dict[Cell, Value] = {}
    for table, line in lines.items():
        usual = _usual(layout, table, _used_lines(layout, table, is_blank=False))
        others = (
            series for series in table.series if series.role not in ENTERED and series is not table.names
        )
        remarks = {series: usual.get(series) for series in others if layout.is_typed(series)}
        entries |= _changes(layout, remarks, line)
    return entries


def _new_name(stem: Value, number: int, is_blank: bool) -> Value:
    """It starts as a name in use does, since a formula may read the job or the kind of sample from that."""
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
    names = table.with_role("sample") or table.with_role("worker")
    return not any(layout.value_on(each, {table: line}) for each in names[:1]) and all(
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

    typed = [
        each for each in table.series if layout.is_typed(each) and each.role not in ("sample", CONCENTRATION)
    ]
    filled = [each for each in typed if 2 * sum(value(each, line) is not None for line in used) > len(used)]
    line = max(used, key=lambda line: sum(value(each, line) is not None for each in filled), default=0)
    return {series: value(series, line) for series in filled}
