"""Where a rule stands between every two columns, the rules alone say which column a cell is in."""

import bisect
import math
from dataclasses import replace

from conformance.sheets.pdf.rows import Row
from conformance.sheets.pdf.text import QUALIFIERS, Cells, joined

_SAME_WALL = 2  # points


class Walls:
    def __init__(self, positions: tuple[float, ...], rows: list[Row]) -> None:
        self._positions = positions
        # A table need not be ruled on its outer sides, and a frame may stand around it.
        spaces = [bisect.bisect(positions, cell.centre) for row in rows for cell in row.cells]
        self._first, self._last = min(spaces), max(len(positions) - 1, *spaces)

    def __len__(self) -> int:
        return self._last - self._first + 1

    def enclose(self, row: Row) -> bool:
        """Whether each cell of a row has a box of its own, between some of these walls."""
        are_own = row.walls == self._positions or all(
            any(abs(wall - each) < _SAME_WALL for each in self._positions) for wall in row.walls
        )
        return bool(row.walls) and are_own and _are_parted(row, row.walls)

    def place(self, row: Row) -> Cells:
        if len(row.cells) == 1 and not row.walls and not row.cells[0].is_value:
            return {0: row.cells[0]}
        cells: Cells = {}
        is_boxed = not row.is_heading and self.enclose(row)
        for cell in row.cells:
            position = cell.centre
            if is_boxed and not cell.is_value:  # merged text is in the first of its columns, as in a workbook
                start = min(position, cell.left + cell.size)
                position = max((wall for wall in row.walls if wall < start), default=-math.inf) + _SAME_WALL
            column = min(max(bisect.bisect(self._positions, position), self._first), self._last) - self._first
            if before := cells.get(column):
                cell = joined([before, cell], " ")
                if row.is_data and any(map(str.isdigit, before.text)):
                    cell = replace(cell, doubt="it shares its column with other text")
            cells[column] = cell
        return cells


def walls_of(heading: Row | None, rows: list[Row]) -> Walls | None:
    """The walls of a table, if they part all of its headings and the cells of nearly all its rows."""
    positions = max((row.walls for row in rows), key=len, default=())
    if len(positions) < 2:
        return None
    if heading and not (_are_parted(heading, positions) and len(heading.walls) in (0, len(positions))):
        return None
    walls = Walls(positions, [*rows, *filter(None, [heading])])
    others = [row for row in rows if not walls.enclose(row)]
    has_lone_sign = any(cell.text in QUALIFIERS for row in others for cell in row.cells)
    return None if has_lone_sign or len(others) > 0.2 * len(rows) else walls


def _are_parted(row: Row, walls: tuple[float, ...]) -> bool:
    """Whether no two cells share a box, except that a "<" must share that of its number."""
    spaces = [(bisect.bisect(walls, cell.centre), cell.text in QUALIFIERS) for cell in row.cells]
    return len({space for space, _ in spaces}) == sum(not is_qualifier for _, is_qualifier in spaces)
