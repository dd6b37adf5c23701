"""Rows that look at another sample's name, batch or type. While the two are alike, that does not show."""

from conformance.candidates.workbook.book import Cell, Value
from conformance.candidates.workbook.cells import Calculation
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.finding.sources import ENTERED

_MOST_TRIED = 10


def with_empty_neighbours(layout: Layout, calculations: list[Calculation]) -> list[Calculation]:
    """The calculations, and each such one again with the other sample's entries left empty."""
    plain = (each for each in calculations if not each.setup)
    more = [each._replace(setup=setup) for each in plain if (setup := _entries_of_others(layout, each))]
    return [*calculations, *more[:_MOST_TRIED]]


def _entries_of_others(layout: Layout, calculation: Calculation) -> dict[Cell, Value]:
    precedents, typed = layout.precedents, set(calculation.typed_cells)
    own = (each.cell for each in calculation.inputs if each.name in ENTERED)
    lines = layout.lines_of([*own, *calculation.outputs])
    formulas = [cell for cell in precedents.behind(calculation.outputs, typed) if cell not in typed]
    formulas = [cell for cell in formulas if not layout.is_on_another_line(cell, lines)]
    named = [area.first for area in precedents.named_by(formulas) if area.is_one_cell]
    keys = [cell for cell in named if cell not in precedents.inputs]
    named += (area.first for area in precedents.named_by(keys) if area.is_one_cell)
    others = {
        cell for cell in (*named, *map(precedents.original, keys)) if layout.is_on_another_line(cell, lines)
    }
    entries = precedents.behind(sorted(others - typed))
    return {
        cell: None
        for cell in entries
        if layout.is_on_another_line(cell, lines) and not layout.book[cell].formula and cell not in typed
    }
