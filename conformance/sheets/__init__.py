"""The one place that decodes users' CSV, TSV, xlsx, xls and ods files.

`read_sheets(path)` gives a `Sheet` for each worksheet that holds anything (one for a text file), or raises
a `SheetError`, which is a `UserError`. The content decides the format, not the file's name.

    for sheet in read_sheets(path):
        mark = decimal_mark(cell for row in sheet.rows for cell in row) or sheet.usual_mark
        for line, row in zip(sheet.lines, sheet.rows):
            stored_value(row[2], mark)     # every digit that the file holds
            printed_number(row[2], mark)   # the digits that a reader sees, and the size of the last one

A cell is a `str`: the text that it displays, without surrounding space. Empty rows are left out, and rows
differ in length. A workbook's number is a `StoredNumber`, a `str` whose `value` holds every digit. Its dates
and times read "2024-03-01", "08:30" or "2024-03-01 08:30", and its booleans "TRUE" or "FALSE".
`is_error(cell)` finds "#DIV/0!" and its kin, and `UNCALCULATED`, a formula saved without its result.

Both number functions raise `NotANumber`, or its subclass `AmbiguousNumber` for "1,200" when the mark is None.
The size limits are in `conformance.sheets.limits`.
"""

from conformance.sheets.cells import UNCALCULATED, Sheet, SheetError, StoredNumber, is_error
from conformance.sheets.numbers import (
    AmbiguousNumber,
    NotANumber,
    PrintedNumber,
    decimal_mark,
    marks_shown,
    printed_number,
    stored_value,
)
from conformance.sheets.reading import read_sheets

__all__ = [
    "UNCALCULATED",
    "AmbiguousNumber",
    "NotANumber",
    "PrintedNumber",
    "Sheet",
    "SheetError",
    "StoredNumber",
    "decimal_mark",
    "is_error",
    "marks_shown",
    "printed_number",
    "read_sheets",
    "stored_value",
]
