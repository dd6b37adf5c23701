"""Rows that look at another sample's name, batch or type. While the two are alike, that does not show."""

from conformance.candidates.workbook.book import Cell, Value
from conformance.candidates.workbook.cells import Calculation
from conformance.candidates.workbook.finding.layout import Layout, Table
from conformance.candidates.workbook.finding.sources import ENTERED

_MOST_TRIED = 10


def with_empty_neighbours(layout: Layout, calculations: list[Calculation]) -> list[Calculation]:
    """The calculations, and each such one again with the other sample's entries left empty."""
    plain = (each for each in calculations if not each.setup)
    more = [each._replace(setup=setup) for each in plain if (setup := _emptied(layout, each))]
    return [*calculations, *more[:_MOST_TRIED]]


def cells_of_others(layout: Layout, calculation: Calculation) -> list[Cell]:
    """The other samples' cells that a row's own formulas refer to. "As above" is no fault."""
    precedents, typed, lines = layout.precedents, set(calculation.typed_cells), _lines(layout, calculation)

    def is_own(cell: Cell) -> bool:
        return cell not in typed and not layout.is_on_another_line(cell, lines)

    formulas = list(filter(is_own, precedents.behind(calculation.outputs, typed)))
    keys = [area.first for area in precedents.named_by(formulas) if area.is_one_cell and is_own(area.first)]
    keys = [cell for cell in keys if cell not in precedents.inputs]
    pairs = [
        (cell, a.first) for cell in (*formulas, *keys) for a in precedents.named_by([cell]) if a.is_one_cell
    ]
    pairs += [(cell, source) for cell in keys for source in precedents.direct(cell)[:2]]
    return sorted(
        {
            other
            for cell, other in pairs
            if layout.is_on_another_line(other, lines)
            and layout.series_of.get(cell) is not layout.series_of[other]
            and other not in typed
        }
    )


def _lines(layout: Layout, calculation: Calculation) -> dict[Table, int]:
    own = (each.cell for each in calculation.inputs if each.name in ENTERED)
    return layout.lines_of([*own, *calculation.outputs])


def _emptied(layout: Layout, calculation: Calculation) -> dict[Cell, Value]:
    typed, lines = set(calculation.typed_cells), _lines(layout, calculation)
    return {
        cell: None
        for cell in layout.precedents.behind(cells_of_others(layout, calculation))
        if layout.is_on_another_line(cell, lines) and not layout.book[cell].formula and cell not in typed
    }
