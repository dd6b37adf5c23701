"""The columns of a file that could not be read, so that a user can say what they are."""

from pathlib import Path

from conformance.reading.options import ReadingOptions
from conformance.reading.samples.column_uses import ColumnUse
from conformance.reading.tables.by_shape import with_a_row_each
from conformance.reading.tables.first_headings import first_headings
from conformance.reading.tables.layout import letter
from conformance.reading.tables.wanted import Wanted
from conformance.sheets import Sheet, SheetError, read_sheets


def likeliest_columns(path: Path, options: ReadingOptions) -> list[ColumnUse]:
    """The columns of each worksheet's likeliest table. None if the file can't be opened."""
    try:
        sheets = read_sheets(path, options.encoding)
    except SheetError:
        return []
    chosen = [sheet for sheet in sheets if sheet.name == options.sheet]
    visible = chosen or [sheet for sheet in sheets if not sheet.hidden]
    return [use for sheet in visible for use in _uses(sheet, options.wanted)]


def _uses(sheet: Sheet, wanted: Wanted) -> list[ColumnUse]:
    first = first_headings(sheet, wanted)
    if first is None or len(first[1].columns) < 2:  # one known word does not make a line of headings
        shapes = ((start, table.layout) for start, table in with_a_row_each(sheet, wanted))
        first = max(shapes, key=lambda each: sum(map(bool, each[1].headings)), default=None)
    if first is None:
        return []
    line, roles = sheet.lines[first[0]], first[1].roles()
    return [
        ColumnUse(sheet.name, line, letter(index), heading, roles.get(index), "")
        for index, heading in enumerate(first[1].headings)
        if heading
    ]
