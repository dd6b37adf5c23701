"""Finding the cells of each 8-hour time-weighted average."""

from conformance.candidates.workbook.book import Area, Cell
from conformance.candidates.workbook.cell_map import TWA
from conformance.candidates.workbook.cells import Input
from conformance.candidates.workbook.finding.draft import Draft, Sample
from conformance.candidates.workbook.finding.layout import AVERAGE, CONCENTRATION
from conformance.candidates.workbook.finding.sources import ENTERED, Sources
from conformance.candidates.workbook.finding.units import qualifier_of, scale_of
from conformance.candidates.workbook.formulas import COMPARISONS, calls_in, outcomes


def add_averages(sources: Sources, draft: Draft) -> None:
    """Add each TWA that is made from concentrations and minutes, and a note on any other."""
    layout, precedents = sources.layout, sources.precedents
    named = sources.cells_with([AVERAGE])
    cells = sorted(
        cell
        for cell in named
        if layout.book[cell].formula
        and not all(isinstance(each, str) for each in outcomes(precedents.tree(cell)))
    )
    earlier = {each for cell in cells for each in precedents.behind(precedents.direct(cell))}
    starts = {
        cell
        for series in layout.series
        if series.role in (CONCENTRATION, *ENTERED)
        for cell in series.cells.values()
    }
    left_out = [cell for cell in named if layout.holds_typed_result(cell) and cell not in earlier]
    for cell in cells:
        if cell in earlier:
            continue
        if pairs := _pairs(sources, cell, starts):
            inputs = tuple(
                Input(f"{name}{number}", each, scale_of(layout, each, role))
                for number, pair in enumerate(pairs, 1)
                for name, role, each in zip(("c", "minutes"), (CONCENTRATION, "minutes"), pair, strict=True)
            )
            draft.samples.append(
                Sample(TWA, cell, scale_of(layout, cell, AVERAGE), qualifier_of(layout, cell), inputs)
            )
        else:
            left_out.append(cell)
    if left_out:
        draft.notes.append(
            f"{layout.described(*sorted(left_out))} was not judged, because it could not be traced to each "
            "sample's concentration and minutes."
        )


def _pairs(sources: Sources, average: Cell, starts: set[Cell]) -> list[tuple[Cell, Cell]]:
    """Each sample's concentration and minutes; none if they are in doubt."""
    layout, precedents = sources.layout, sources.precedents
    if any(_picks_rows(sources, cell) for cell in precedents.behind([average], starts) if cell not in starts):
        return []
    found = sorted(sources.nearest(average, starts))
    results = [cell for cell in found if layout.series_of[cell].role == CONCENTRATION]
    minutes = [cell for cell in found if layout.series_of[cell].role == "minutes"]
    if not results or len(results) + len(minutes) < len(found):
        return []
    series = layout.series_of[results[0]]
    columns = series.table.with_role("minutes") if series.table else []
    columns = [column for column in columns if set(minutes) <= set(column.cells.values())]
    if len(columns) == 1 and set(results) <= set(series.cells.values()):
        # By line, so that a formula which takes one sample's minutes for another's is found out.
        lines = sorted(
            {layout.line_of[cell] for cell in found} & series.cells.keys() & columns[0].cells.keys()
        )
        return [(series.cells[line], columns[0].cells[line]) for line in lines]
    in_one_table = series.table and {layout.series_of[cell].table for cell in results} == {series.table}
    if len(results) != len(minutes) or (
        in_one_table and len({layout.series_of[cell] for cell in results}) > 1
    ):
        return []
    return list(zip(results, minutes, strict=True))


def _picks_rows(sources: Sources, cell: Cell) -> bool:
    """Whether a formula chooses among rows in a way that is not understood."""
    return sources.precedents.is_untraceable(cell) or any(
        (call.name.endswith(("IF", "IFS", "LOOKUP")) and call.name not in ("IF", "IFS", "COUNTIF"))
        or (
            call.name in COMPARISONS
            and any(isinstance(each, Area) and not each.is_one_cell for each in call.arguments)
        )
        for call in calls_in(sources.precedents.tree(cell))
    )
