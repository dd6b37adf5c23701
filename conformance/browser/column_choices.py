"""The columns that the page lists, each with its role."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path

from conformance.browser.request import Reply
from conformance.common.text import printable
from conformance.reading.options import ReadingOptions
from conformance.reading.samples.column_uses import ColumnUse
from conformance.reading.tables.first_headings import first_headings
from conformance.reading.tables.layout import has_number, layout_of, letter
from conformance.reading.tables.table import MAX_TITLE_LINES
from conformance.sheets import Sheet, SheetError, read_sheets


def listed(uses: Sequence[ColumnUse]) -> list[Reply]:
    """Each column once, however many tables repeat it. Its `name` is what `--column` takes."""
    distinct = {(use.column, use.heading, use.role): use for use in uses}.values()
    has_several_sheets = len({use.sheet for use in distinct}) > 1
    tables: dict[tuple[str, int], list[str]] = {}
    for use in uses:
        tables.setdefault((use.sheet, use.line), []).append(use.heading)
    return [
        {
            "name": use.heading
            if use.heading and tables[use.sheet, use.line].count(use.heading) == 1
            else use.column,
            "place": printable(f"{use.sheet}, {use.column}" if has_several_sheets else use.column),
            "heading": printable(use.heading, 100),
            "role": use.role or "",
            "unit": use.unit,
        }
        for use in distinct
    ]


def of_refused_file(path: Path, options: ReadingOptions) -> list[ColumnUse]:
    """The likeliest headings of a file that could not be audited, so that the user can say what they are."""
    try:
        sheets = read_sheets(path, options.encoding)
    except SheetError:
        return []
    chosen = [sheet for sheet in sheets if sheet.name == options.sheet]
    return [use for sheet in chosen or sheets if chosen or not sheet.hidden for use in _uses(sheet, options)]


def _uses(sheet: Sheet, options: ReadingOptions) -> Iterable[ColumnUse]:
    first = first_headings(sheet, options.wanted)
    if first is None or len(first[1].columns) < 2:
        # One known word does not make a line of headings.
        # Take the widest line of words that has numbers below it.
        pairs = enumerate(pairwise(sheet.rows[:MAX_TITLE_LINES]))
        places = [place for place, (row, below) in pairs if not has_number(row) and has_number(below)]
        if not places:
            return []
        place = max(places, key=lambda place: sum(map(bool, sheet.rows[place])))
        first = place, layout_of(sheet.rows[place], 1, options.wanted)
    line, roles = sheet.lines[first[0]], first[1].roles()
    return [
        ColumnUse(sheet.name, line, letter(index), heading, roles.get(index), "")
        for index, heading in enumerate(first[1].headings)
        if heading
    ]
