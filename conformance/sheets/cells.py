"""What a decoded file looks like, whatever its format."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self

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
    """For each row, the line of the file or the row of the worksheet on which it starts, from 1."""

    def fill(self, numbered_rows: Iterable[tuple[int, list[str]]]) -> Self:
        """Take in the rows that hold anything, up to the size limits."""
        cells = 0
        for line, row in numbered_rows:
            cells += len(row)
            if line > limits.MAX_ROWS or cells > limits.MAX_CELLS:
                raise SheetError(limits.TOO_MANY_CELLS)
            while row and not row[-1]:
                row.pop()
            if len(row) > limits.MAX_COLUMNS:
                raise SheetError(limits.TOO_MANY_CELLS)
            if row:
                self.rows.append(row)
                self.lines.append(line)
        return self
