"""The samples that are counted, and that the client's sheet does not show."""

from conformance.candidates.workbook.book import Cell, Value
from conformance.candidates.workbook.cells import Calculation, Input
from conformance.candidates.workbook.finding.blanks import Blanks
from conformance.candidates.workbook.finding.draft import Draft
from conformance.candidates.workbook.finding.instruments import searches_in
from conformance.candidates.workbook.finding.layout import CONCENTRATION, Layout, Table
from conformance.candidates.workbook.finding.sources import BLANK, Sources
from conformance.candidates.workbook.finding.units import input_at


def with_every_sample(layout: Layout, calculations: list[Calculation], draft: Draft) -> list[Calculation]:
    """Where a person picks the sample that a certificate shows, each of the others is picked in turn."""
    by_table: dict[Table, list[Calculation]] = {}
    for each in calculations:
        count, result = (layout.series_of.get(cell) for cell in (each.inputs[0].cell, each.outputs[0]))
        if count and count.table and not (result and result.table is count.table):
            by_table.setdefault(count.table, []).append(each)
    shown = {each.inputs[0].cell for each in calculations}
    more: list[Calculation] = []
    for table, own in by_table.items():
        counts = layout.series_of[own[0].inputs[0].cell].cells
        left = [cell for cell in counts.values() if cell not in shown and layout.role(cell) == "fibers"]
        left = [cell for cell in left if layout.is_offered(table, layout.line_of[cell])]
        if left and (name := _typed_name(layout, own[0], table)):
            blanks = Blanks(Sources(layout), {each.outputs[0]: _lines(layout, each) for each in own}, table)
            more += filter(None, (_showing(layout, own[0], name, cell, blanks) for cell in left))
        else:
            _leave_out(layout, own, left, draft)
    return [*calculations, *more]


def _lines(layout: Layout, calculation: Calculation) -> dict[Table, int]:
    return layout.lines_of([calculation.inputs[0].cell])


def _typed_name(layout: Layout, calculation: Calculation, table: Table) -> Cell | None:
    """The cell of the certificate by whose contents the sample is searched for."""
    precedents, output = layout.precedents, calculation.outputs[0]
    name = layout.name_on(table, _lines(layout, calculation)[table])
    formulas = (cell for cell in precedents.behind([output]) if cell.sheet == output.sheet)
    keys = (
        precedents.original(key) for cell in formulas for key, _ in searches_in(precedents.as_written(cell))
    )
    typed = (key for key in keys if key.sheet == output.sheet != table.sheet and not layout.book[key].formula)
    return next((key for key in typed if name and layout.book[key].value == name), None)


def _showing(
    layout: Layout, calculation: Calculation, name_cell: Cell, count: Cell, blanks: Blanks
) -> Calculation | None:
    lines, output = layout.lines_of([count]), calculation.outputs[0]
    name: Value = next(filter(None, (layout.name_on(*each) for each in lines.items())), None)

    def moved(cell: Cell) -> Cell | None:
        series = layout.series_of.get(cell)
        return series.cell_on(lines) if series and series.table else cell

    inputs: list[Input] = []
    for each in (each for each in calculation.inputs if each.name not in BLANK):
        if not (name and (cell := moved(each.cell))):
            return None
        inputs.append(each._replace(cell=cell))
    inputs += (input_at(layout, cell) for cell in blanks.cells_for(output, lines))
    choices = tuple(each._replace(cell=moved(each.cell) or each.cell) for each in calculation.choices)
    return calculation._replace(inputs=tuple(inputs), choices=choices, setup={name_cell: name})


def _leave_out(layout: Layout, shown: list[Calculation], left: list[Cell], draft: Draft) -> None:
    """A sample of another job or kind, such as a recount, may be meant to stay off the certificate."""
    sheet = layout.book.sheets[shown[0].outputs[0].sheet]

    def kind(lines: dict[Table, int]) -> set[tuple[str, Value]]:
        keys = (series for each in lines for series in each.with_role("type", "batch"))
        return {(series.label, layout.value_on(series, lines)) for series in keys if layout.is_typed(series)}

    kinds = set().union(*(kind(_lines(layout, each)) for each in shown))
    outputs = {each.outputs[0] for each in shown}
    series = layout.series_of.get(shown[0].outputs[0])
    has_room = series is not None and any(
        layout.book[cell].formula and layout.role(cell) == CONCENTRATION and cell not in outputs
        for cell in series.cells.values()
        if series.table and not layout.name_on(series.table, layout.line_of[cell])
    )

    def is_due(count: Cell) -> bool:
        lines = layout.lines_of([count])
        cells = (series.cell_on(lines) for table in lines for series in table.series)
        filled = sum(cell in layout.precedents.setup for cell in cells)  # more than a name, in a spare row
        is_counted = (
            has_room and filled > 1 if filled else layout.precedents.shown_in(count) not in (None, "")
        )
        return (
            is_counted and kind(lines) <= kinds and not any(layout.is_void(*each) for each in lines.items())
        )

    missing = list(filter(is_due, left))
    others = [cell for cell in left if cell not in missing]
    if missing:
        draft.gaps.append(f"{sheet} shows no result for the count in {layout.described(*missing)}.")
    if others:
        draft.notes.append(f"{layout.described(*others)} feeds no result on {sheet}, and was not judged.")
