"""The places for blanks that are not yet in use."""

from conformance.candidates.workbook.book import Area, Cell, Value
from conformance.candidates.workbook.cells import Calculation, Input
from conformance.candidates.workbook.differences import unlike_most
from conformance.candidates.workbook.finding.layout import Layout, Table
from conformance.candidates.workbook.finding.sources import BLANK

_MOST_TRIED = 8


def with_spare_blanks(layout: Layout, calculations: list[Calculation]) -> list[Calculation]:
    """The calculations, with the blanks marked that may be left empty, and any that need one more tried."""
    taking = {layout.series_of.get(each.outputs[0]) for each in calculations if _blanks(each)} - {None}
    marked = [
        each._replace(
            inputs=_marked(layout, each),
            lacks_blanks=not _blanks(each) and layout.series_of.get(each.outputs[0]) in taking,
        )
        for each in calculations
    ]
    firsts = {_ranges_of(layout, each): each for each in reversed(marked) if _blanks(each) and not each.setup}
    more = (_with_one_more(layout, each) for each in list(firsts.values())[:_MOST_TRIED])
    return [*marked, *filter(None, more)]


def _ranges_of(layout: Layout, calculation: Calculation) -> frozenset[Area]:
    """The ranges down the blanks' sheet. Rows with the same ones miss the same blanks."""
    precedents, sheet = layout.precedents, _blanks(calculation)[0].cell.sheet
    areas = precedents.named_by(precedents.behind(calculation.outputs))
    return frozenset(area for area in areas if area.first.sheet == sheet and area.height > 1)


def _blanks(calculation: Calculation) -> list[Input]:
    return [each for each in calculation.inputs if each.name in BLANK]


def _marked(layout: Layout, calculation: Calculation) -> tuple[Input, ...]:
    counts = [each for each in _blanks(calculation) if each.name != "blank_fields"]
    spare = [each.cell for each in counts if all(map(layout.book.is_empty, each.cells))]
    if len(spare) == len(counts):
        return calculation.inputs
    return tuple(each._replace(is_spare=each.cell in spare) for each in calculation.inputs)


def _with_one_more(layout: Layout, calculation: Calculation) -> Calculation | None:
    """Where its type or name makes a row a blank, any row can be one. This tries one that may be missed."""
    blank = _blanks(calculation)[0]
    table = series.table if (series := layout.series_of.get(blank.cell)) else None
    if not (series and table and table.blank_lines):
        return None
    own = layout.lines_of([calculation.inputs[0].cell]).get(table)
    lines = [
        line
        for line in table.lines
        if line not in (*table.blank_lines, own) and layout.is_offered(table, line)
    ]
    entries = {line: _as_a_blank(layout, table, layout.line_of[blank.cell], line) for line in lines}
    every = {cell: value for each in entries.values() for cell, value in each.items()}
    retyped = layout.precedents.after_typing(every).traced(layout.precedents.inputs)
    reached = set(retyped.behind(calculation.outputs))
    missed = [line for line in lines if series.cells[line] not in reached]
    if len(missed) == len(lines):
        return None
    columns = (each.cells for each in table.series if not layout.is_typed(each))
    odd = (
        cell
        for cells in columns
        for cell in unlike_most(layout.book, list(cells.values()))
        if cell in reached
    )
    missed += [layout.line_of[cell] for cell in odd if layout.line_of[cell] in lines]
    if not missed:
        return None
    more = [
        each._replace(cell=layout.series_of[each.cell].cells[missed[0]], grid=())
        for each in _blanks(calculation)
        if layout.line_of.get(each.cell) == layout.line_of[blank.cell]
    ]
    return calculation._replace(inputs=(*calculation.inputs, *more), setup=entries[missed[0]])


def _as_a_blank(layout: Layout, table: Table, blank: int, line: int) -> dict[Cell, Value]:
    """A line with the words of a blank's. They go where they are typed, which may be on another sheet."""
    entries: dict[Cell, Value] = {}
    precedents = layout.precedents
    for series in table.series:
        if (
            line in series.cells
            and blank in series.cells
            and series.role in (None, "sample", "type", "batch", "date")
        ):
            cell, model = (precedents.original(series.cells[each]) for each in (line, blank))
            value = layout.book[model].value
            if layout.book[cell].formula or layout.book[model].formula:
                continue
            if series not in table.names:
                entries[cell] = value
            elif not table.with_role("type"):
                entries[cell] = f"{value}-{line}"
    return entries
