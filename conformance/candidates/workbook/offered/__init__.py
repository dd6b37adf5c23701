"""What a workbook offers a person to fill in, beyond the cells that a map names.

The formulas under test must not choose the questions. So a whole count grid, every listed instrument and
every sample of a shift are entries, whether a formula takes them in or not.
"""

from conformance.candidates.workbook.cell_map import TWA, CellMap
from conformance.candidates.workbook.cells import Calculation, find_calculations
from conformance.candidates.workbook.finding.draft import Draft
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.offered.blanks import with_spare_blanks
from conformance.candidates.workbook.offered.certificates import with_every_sample
from conformance.candidates.workbook.offered.choices import slips_in, with_choices
from conformance.candidates.workbook.offered.grids import with_grids
from conformance.candidates.workbook.offered.neighbours import with_empty_neighbours
from conformance.lab.procedure import Procedure


def mapped_calculations(layout: Layout, cell_map: CellMap) -> dict[str, list[Calculation]]:
    """By function, with the reported result first, since an average starts from its entries."""
    calculations: dict[str, list[Calculation]] = {}
    for wiring in sorted(cell_map.functions.values(), key=lambda each: each.function.name == TWA):
        calculations.setdefault(wiring.function.name, []).extend(find_calculations(layout.book, wiring))
    return calculations


def with_offered_entries(
    layout: Layout, results: list[Calculation], given: Procedure, draft: Draft | None
) -> list[Calculation]:
    """The reported results, with their grids, instruments and spare blanks.

    Without a `draft`, a person has said which rows to judge.
    """
    results = [
        each._replace(inputs=tuple(sorted(each.inputs, key=lambda own: own.name != "fibers")))
        for each in results
    ]
    results = with_choices(layout, results, given)
    if draft:
        results = with_every_sample(layout, results, draft)
        if slips := slips_in(layout):
            draft.gaps.append(
                f"{layout.described(*slips)} is far from the others in its list, and may be a slip."
            )
    return with_empty_neighbours(layout, with_spare_blanks(layout, with_grids(layout, results)))
