"""The grids in which the fibers of single fields are entered."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cells import Calculation, Input
from conformance.candidates.workbook.finding.layout import OF_A_BLANK, Layout

_FIELDS_OF = {"fibers": "fields", "blank_fibers": "blank_fields"}
_IN_A_GRID = (None, "field_count", OF_A_BLANK, *_FIELDS_OF, *_FIELDS_OF.values())
_LEAST_CELLS = 2
_LEAST_SINGLE_FIELDS = 20  # a smaller grid holds subtotals
_LARGEST_GRID = 1_000

Grid = tuple[Cell, ...]


def with_grids(layout: Layout, calculations: list[Calculation]) -> list[Calculation]:
    """The calculations, with each count that is the total of a grid entered in that grid."""
    grids = _Grids(layout)
    return [each._replace(inputs=grids.entered(each.inputs)) for each in calculations]


class _Grids:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._book = layout, layout.book
        self._like: dict[object, list[Cell]] = {}
        for cell, series in layout.series_of.items():
            self._like.setdefault(self._kind(cell) if series.role else None, []).append(cell)
        self._shapes: dict[object, Grid] = {}

    def entered(self, inputs: tuple[Input, ...]) -> tuple[Input, ...]:
        changed = {}
        for count, fields in _FIELDS_OF.items():
            totals, counted = ([each for each in inputs if each.name == name] for name in (count, fields))
            for position, total in enumerate(totals):
                if not (grid := self._grid_of(total.cell)):
                    continue
                changed[total] = total._replace(grid=grid)
                own = counted[position] if len(counted) == len(totals) else None
                if own and len(grid) >= _LEAST_SINGLE_FIELDS and self._counts_cells(own.cell):
                    changed[own] = own._replace(grid=grid)
        return tuple(changed.get(each, each) for each in inputs)

    def _kind(self, cell: Cell) -> object:
        """Totals of one kind stand in one column, or at one address on forms that have a sheet each."""
        series = self._layout.series_of.get(cell)
        return series if series and series.table else (series and series.label, cell[1:])

    def _counts_cells(self, fields: Cell) -> bool:
        like = self._like.get(self._kind(fields), [fields])
        return 2 * sum(len(self._summed(cell)) >= _LEAST_SINGLE_FIELDS for cell in like) >= len(like)

    def _grid_of(self, total: Cell) -> Grid:
        """A total that was typed over, or that slid, has its grid where those like it have theirs."""
        kind = self._kind(total)
        like = self._like.get(kind, [total])
        if kind not in self._shapes:
            seen = [self._seen(cell) for cell in like]
            votes = Counter(_from(cell, grid) for cell, grid in zip(like, seen, strict=True) if grid)
            shape, times = max(votes.items(), key=lambda each: (each[1], len(each[0])), default=((), 0))
            self._shapes[kind] = shape if 2 * times >= len(like) else ()
        shape = self._shapes[kind]
        usual = tuple(Cell(*(a + b for a, b in zip(total, step, strict=True))) for step in shape)
        return usual if usual and all(map(self._is_entry, usual)) else self._seen(total)

    def _summed(self, cell: Cell) -> list[Cell]:
        behind = self._layout.precedents.behind([cell])[1:]
        in_ranges = self._layout.precedents.named_by([cell, *behind])
        cells = [each for each in behind if self._is_entry(each)]
        is_sum = any(area.size > 1 for area in in_ranges) or len(cells) > 3
        return cells if is_sum and _LEAST_CELLS <= len(cells) <= _LARGEST_GRID else []

    def _seen(self, total: Cell) -> Grid:
        """The whole grid, of which a formula may take only a part."""
        cells = set(self._summed(total))
        if len({cell.sheet for cell in cells}) != 1:
            return ()
        columns, rows = sorted({cell.column for cell in cells}), sorted({cell.row for cell in cells})
        sheet = min(cells).sheet
        is_block = len(columns) > 1 and len(rows) > 1
        if is_block or len(rows) == 1:
            columns = self._grown(columns, lambda at: [Cell(sheet, at, row) for row in rows], (0, -1))
        if is_block or len(columns) == 1:
            rows = self._grown(rows, lambda at: [Cell(sheet, column, at) for column in columns], (-1, 0))
        grid = (Cell(sheet, column, row) for row in rows for column in columns)
        return tuple(cell for cell in grid if self._is_entry(cell) and cell != total)

    def _grown(
        self, places: list[int], cells_at: Callable[[int], list[Cell]], back: tuple[int, int]
    ) -> list[int]:
        """More columns or rows on either side, for as long as they look like the others."""
        step = min((after - before for before, after in pairwise(places)), default=1)
        headings = Counter(self._heading(cells_at(place)[0], back) for place in places)
        usual = headings.most_common(1)[0][0]

        def belongs(place: int) -> bool:
            cells = cells_at(place)
            values = [self._book[cell].value for cell in cells]
            if place < 0 or not all(map(self._is_entry, cells)):
                return False
            return self._heading(cells[0], back) == usual and (
                bool(usual) or any(v is not None for v in values)
            )

        grown = [place for place in places if belongs(place) or places[0] < place < places[-1] or not usual]
        grown = sorted({*grown, *filter(belongs, range(places[0], places[-1], step))})
        for side, sign in ((0, -1), (-1, 1)):
            while grown and len(grown) < _LARGEST_GRID and belongs(place := grown[side] + sign * step):
                grown = sorted([*grown, place])
        return grown or places

    def _heading(self, cell: Cell, back: tuple[int, int]) -> str:
        """The nearest heading above a cell or to its left, with its numbers left out."""
        while min(cell := cell.moved(*back)) >= 0:
            value = self._book[cell].value
            if cell in self._layout.numberings:
                return "#"
            if isinstance(value, str) and not self._book[cell].formula:
                return re.sub(r"\d+", "#", value)
        return ""

    def _is_entry(self, cell: Cell) -> bool:
        value, formula, _ = self._book[cell]
        is_free = self._layout.role(cell) in _IN_A_GRID and cell not in self._layout.numberings
        return min(cell) >= 0 and is_free and not formula and not isinstance(value, str)


def _from(total: Cell, grid: Grid) -> Grid:
    return tuple(Cell(*(a - b for a, b in zip(cell, total, strict=True))) for cell in grid)
