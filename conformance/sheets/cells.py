"""What a decoded file looks like, whatever its format."""

import bisect
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from conformance.errors import UserError
from conformance.sheets import limits

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its result."""

_ERROR = re.compile(r"#(?:[^\W\d][\w/¡¿]*[!?]|¡DIV/0!|¡\w+!|¿\w+\?|N/[AD]|NV|#+)|Err:\d+")


class SheetError(UserError):
    """A file can't be read as a sheet."""


class StoredNumber(str):
    """A workbook's number: its displayed text, with a decimal point and no grouping, and its full value."""

    __slots__ = ("value",)
    value: float

    def __new__(cls, text: str, value: float) -> Self:
        cell = super().__new__(cls, text)
        cell.value = value
        return cell


class DoubtfulCell(str):
    """A cell that may have been misread. Nothing should be concluded from it."""

    __slots__ = ("why",)
    why: str
    """A clause such as "it overlaps other text"."""

    def __new__(cls, text: str, why: str) -> Self:
        cell = super().__new__(cls, text)
        cell.why = why
        return cell


class MergedRange(NamedTuple):
    """Cells shown as one. Both ends are included, and the text is in the first line and column."""

    first_line: int
    last_line: int
    first_column: int
    """An index into a row, from 0."""
    last_column: int


def is_error(cell: str) -> bool:
    """Whether a cell shows a spreadsheet error, such as #DIV/0!, Err:502 or ####."""
    return _ERROR.fullmatch(cell) is not None


@dataclass
class Sheet:
    """One table of displayed text."""

    name: str
    """The worksheet's name; empty for a text file."""
    read_as: str
    """How the file was decoded, for showing to the user."""
    usual_mark: str | None = "."
    """The decimal mark to expect where the numbers do not show it; None if either is likely."""
    hidden: bool = False
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    """For each row, its number as a spreadsheet shows it, from 1. A PDF's rows count on across its pages."""
    pages: list[int] = field(default_factory=list)
    """For each row of a PDF, its page, from 1. Empty for other formats."""
    hidden_lines: set[int] = field(default_factory=set)
    """Those of `lines` that are hidden or filtered out. Their rows are still in `rows`."""
    hidden_columns: set[int] = field(default_factory=set)
    """The indexes of hidden columns, from 0. Their cells are still in `rows`."""
    merged: list[MergedRange] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Sentences about how the file was read, for the report."""
    unread_pages: list[int] = field(default_factory=list)
    """The pages of a PDF that were not read, or not wholly, such as scans. No verdict covers them."""
    margin_lines: set[int] = field(default_factory=set)
    """Those of `lines` that are a PDF's page headers and footers. They are never samples."""

    def fill(self, numbered_rows: Iterable[tuple[int, list[str]]]) -> Self:
        """Take in the rows that hold anything, up to the size limits."""
        cells = 0
        for line, row in numbered_rows:
            cells += len(row)
            if line > limits.MAX_ROWS or cells > limits.MAX_CELLS:
                raise SheetError(limits.TOO_MANY_ROWS if line > limits.MAX_ROWS else limits.TOO_MANY_CELLS)
            while row and not row[-1]:
                row.pop()
            if len(row) > limits.MAX_COLUMNS:
                raise SheetError(limits.TOO_MANY_COLUMNS)
            if row:
                self.rows.append(row)
                self.lines.append(line)
        return self

    def rows_merged_down(self) -> list[list[str]]:
        """`rows`, with a merged cell's text in every row that it spans. It stays in its first column only."""
        rows = list(self.rows)
        for first_line, last_line, column, _ in self.merged:
            top = bisect.bisect_left(self.lines, first_line)
            if self.lines[top : top + 1] != [first_line] or column >= len(rows[top]):
                continue
            for index in range(top + 1, bisect.bisect_right(self.lines, last_line)):
                row = rows[index] = rows[index].copy() if rows[index] is self.rows[index] else rows[index]
                row += [""] * (column + 1 - len(row))
                row[column] = rows[top][column]
        return rows
