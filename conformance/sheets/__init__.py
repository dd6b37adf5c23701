"""The one place that decodes users' CSV, TSV, xlsx, xls, ods, HTML and PDF files.

`read_sheets(path)` gives a `Sheet` for each worksheet that holds anything (one for a text file or a PDF),
or raises a `SheetError`, which is a `UserError`. The content decides the format, not the file's name.

    for sheet in read_sheets(path):
        mark = decimal_mark(cell for row in sheet.rows for cell in row) or sheet.usual_mark
        for line, row in zip(sheet.lines, sheet.rows):
            stored_value(row[2], mark)     # every digit that the file holds
            shown_value(row[2], mark)      # the same, in thousands if the format shows thousands
            printed_number(row[2], mark)   # the digits that a reader sees, and the size of the last one

A cell is a `str`: the text that it displays, without surrounding space. Empty rows are left out, and rows
differ in length. A workbook's number is a `StoredNumber`, a `str` whose `value` holds every digit. Its dates
and times read "2024-03-01", "08:30" or "2024-03-01 08:30", and its booleans "TRUE" or "FALSE".
`is_error(cell)` finds "#DIV/0!" and its kin, and `UNCALCULATED`, a formula saved without its result.

`rows` holds hidden cells too: `hidden_lines` and `hidden_columns` say which they are. A merged cell's text
is in its first cell only. `merged` lists the ranges, and `rows_merged_down()` gives that text to every row
that it spans. `notes` are sentences about how the file was read, which a report should show.

A PDF has no cells, so they are rebuilt from where its text stands. `pages` gives each row's page, and
`unread_pages` the pages that were not read, or not wholly, such as scans. Titles, footnotes and repeated
headings are rows like any other. So are page headers and footers, which `margin_lines` lists.

A cell that may have been misread is a `DoubtfulCell`, a `str` whose `why` gives the reason. So is a number in
a workbook whose conditional format could not be worked out.
String methods return a plain `str`, so test for it first.

The number functions raise `NotANumber`, or its subclass `AmbiguousNumber` for "1,200" when the mark is None.
The size limits are in `conformance.sheets.limits`.
"""

from conformance.sheets.cells import (
    UNCALCULATED,
    DoubtfulCell,
    MergedRange,
    Sheet,
    SheetError,
    StoredNumber,
    is_error,
)
from conformance.sheets.numbers import (
    AmbiguousNumber,
    NotANumber,
    PrintedNumber,
    decimal_mark,
    marks_shown,
    printed_number,
    shown_value,
    stored_value,
)
from conformance.sheets.reading import read_sheets

__all__ = [
    "UNCALCULATED",
    "AmbiguousNumber",
    "DoubtfulCell",
    "MergedRange",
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
    "shown_value",
    "stored_value",
]
