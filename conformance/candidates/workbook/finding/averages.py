"""Finding the cells that show a time-weighted average. `offered.shifts` finds each one's samples."""

from conformance.candidates.workbook.cell_map import TWA
from conformance.candidates.workbook.finding.draft import Draft, Sample
from conformance.candidates.workbook.finding.layout import AVERAGE
from conformance.candidates.workbook.finding.sources import Sources
from conformance.candidates.workbook.finding.units import qualifier_of, scale_of
from conformance.candidates.workbook.formulas import outcomes
from conformance.reading import read_label

_SHORTEST_SHIFT = 4  # hours


def add_averages(sources: Sources, draft: Draft) -> None:
    """Add each TWA that feeds no other. One that is typed where others have a formula is a TWA too."""
    layout, precedents = sources.layout, sources.precedents
    cells = []
    for series in (each for each in layout.series if each.role == AVERAGE):
        own = [cell for cell in series.cells.values() if layout.role(cell) == AVERAGE]
        worked_out = [
            cell
            for cell in own
            if layout.book[cell].formula
            and not all(isinstance(each, str) for each in outcomes(precedents.as_written(cell)))
        ]
        typed = list(filter(layout.holds_typed_result, own))
        hours = read_label(series.label).hours
        if worked_out and (hours is None or hours >= _SHORTEST_SHIFT):
            cells += [*worked_out, *typed]
        elif left_out := [*worked_out, *typed]:
            why = "is no average over a shift" if worked_out else "holds a typed number, not a formula"
            draft.notes.append(f"{layout.described(*left_out)} {why}, and was not judged.")
    earlier = {layout.series_of.get(each) for cell in cells for each in precedents.behind([cell])[1:]}
    for cell in sorted(cells):
        if layout.series_of[cell] not in earlier:
            draft.samples.append(
                Sample(TWA, cell, scale_of(layout, cell, AVERAGE), qualifier_of(layout, cell), ())
            )
