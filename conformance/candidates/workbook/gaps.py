"""Formulas that differ from the rest of their column in a way that no case can try. They bar a pass."""

from collections import Counter
from collections.abc import Iterator

from conformance.candidates.workbook.book import Area, Cell
from conformance.candidates.workbook.differences import unlike_most
from conformance.candidates.workbook.finding.layout import Layout, Series
from conformance.candidates.workbook.formulas import areas_in
from conformance.candidates.workbook.offered.neighbours import cells_of_others
from conformance.candidates.workbook.places import Place


def untried_formulas(layout: Layout, places: list[Place]) -> Iterator[str]:
    """A sentence on each."""
    rows = [row for place in places for row in place.calculations]
    typed = {each.cell for row in rows for each in row.inputs if not each.grid}
    for cells in _by_column(layout, sorted(filter(layout.was_typed, typed))):
        if odd := unlike_most(layout.book, cells):
            yield f"{layout.described(*odd)} differs from the other rows' formula, and could not be judged."
    behind = layout.precedents.behind((cell for row in rows for cell in row.outputs), typed)
    for cells in _by_column(layout, behind):
        if short := _with_shorter_ranges(layout, cells):
            yield f"{layout.described(*short)} leaves out rows that the same formula takes in elsewhere."
    others = {cell for row in rows if not row.setup for cell in cells_of_others(layout, row)}
    if types := sorted(cell for cell in others if layout.role(cell) == "type"):
        yield f"A result goes by another sample's type, in {layout.described(*types)}."


def _by_column(layout: Layout, cells: list[Cell]) -> list[list[Cell]]:
    columns: dict[Series, list[Cell]] = {}
    for cell in cells:
        if (series := layout.series_of.get(cell)) and not layout.is_typed(series):
            columns.setdefault(series, []).append(cell)
    return list(columns.values())


def _with_shorter_ranges(layout: Layout, cells: list[Cell]) -> list[Cell]:
    """What such a search misses depends on the order of the rows."""
    ranges = {
        cell: [area for area in areas_in(layout.precedents.as_written(cell)) if area.height > 1]
        for cell in cells
    }
    times = Counter(area for own in ranges.values() for area in set(own))
    shared = [area for area in times if times[area] > 1]

    def is_a_line(cell: Cell) -> bool:
        table = series.table if (series := layout.series_of.get(cell)) else None
        return table is not None and layout.is_offered(table, layout.line_of[cell])

    def is_short(area: Area, usual: Area) -> bool:
        overlaps = area.holds(usual.first) or area.holds(usual.last) or usual.holds(area.first)
        missed = (end for end in (usual.first, usual.last) if not area.holds(end))
        return overlaps and area.width == usual.width and any(map(is_a_line, missed))

    return [
        cell
        for cell, own in ranges.items()
        if any(is_short(area, usual) for area in own for usual in shared if usual not in own)
    ]
