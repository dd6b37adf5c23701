"""What the readers of every kind of workbook share."""

import bisect
from collections.abc import Iterable, Iterator

from conformance.sheets import limits
from conformance.sheets.cells import MergedRange, Sheet, SheetError

PASSWORD = "it is protected by a password. Save a copy without one"
SAVE_AS = "Save the table as CSV, xlsx, xls or ods"
NOT_A_WORKBOOK = f"it is neither text nor a workbook that can be opened. {SAVE_AS}"
NEVER_CALCULATED = (
    "The workbook's formulas were never calculated, so their cells hold no results. "
    "Open it in Excel or LibreOffice, recalculate it, and save it."
)


class Workbook:
    """The worksheets read so far, which together must keep within the limits."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._cells = 0

    def count(self, cells: int) -> None:
        """Count cells before they are made. An empty cell counts if it lies before a full one."""
        self._cells += cells
        if self._cells > limits.MAX_WORKBOOK_CELLS:
            raise SheetError(limits.past(limits.MAX_WORKBOOK_CELLS, "cells"))

    def place(self, row: list[str], column: int, text: str, repeats: int = 1) -> None:
        """Put a cell's text in its row."""
        if not 0 <= column <= limits.MAX_COLUMNS - repeats:
            raise SheetError(limits.TOO_MANY_COLUMNS)
        row += [""] * (column - len(row))
        row[column : column + repeats] = [text] * repeats

    def counted(self, rows: Iterable[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
        for line, row in rows:
            if row:
                self.count(len(row))
                yield line, row

    def add(self, sheet: Sheet) -> None:
        """Take in a worksheet that has its rows and its merged ranges."""
        if len(self.sheets) >= limits.MAX_WORKSHEETS:
            raise SheetError(limits.past(limits.MAX_WORKSHEETS, "worksheets"))
        sheet.hidden_lines.intersection_update(sheet.lines)
        for first_line, last_line, column, _ in sheet.merged:  # what rows_merged_down() will add
            below = sheet.rows[
                bisect.bisect_right(sheet.lines, first_line) : bisect.bisect_right(sheet.lines, last_line)
            ]
            self.count(sum(max(min(column, limits.MAX_COLUMNS) + 1 - len(row), 1) for row in below))
        self.sheets.append(sheet)


def column_range(first: int, count: int) -> range:
    """The indexes of some adjacent columns, as far as a sheet can reach."""
    return range(max(first, 0), min(first + count, limits.MAX_COLUMNS))


def cell_range(reference: str) -> MergedRange:
    """The cells of a reference such as "B2", "B2:D9" or "B:B"."""
    from openpyxl.utils.cell import range_boundaries  # late, since a text file does not need it

    left, top, right, bottom = range_boundaries(reference)
    return MergedRange(
        top or 1, bottom or limits.MAX_ROWS, (left or 1) - 1, (right or limits.MAX_COLUMNS) - 1
    )
