"""Finding the tables of counts in a sheet."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from conformance.errors import UserError
from conformance.reading.options import ReadingOptions
from conformance.reading.recounts.count_columns import Columns, find_columns
from conformance.reading.recounts.model import LogOptions
from conformance.reading.tables.arrangements import find_tables
from conformance.reading.tables.blocks import blocks_in
from conformance.reading.tables.layout import joinings
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import MAX_TITLE_LINES, cell_at
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import is_summary
from conformance.reading.words.recount_logs import is_count, names_statistic, role_in_log, which_count
from conformance.sheets import Sheet

_ROWS_TO_JUDGE_BY = 200


class Table(NamedTuple):
    """The rows under one set of headings, each with its line, and as wide as the headings at least."""

    columns: Columns
    rows: list[tuple[int, list[str]]]


def split(sheet: Sheet, options: LogOptions) -> tuple[list[Table], list[OtherLine]]:
    """The sheet's tables, and every other line."""
    # With samples across the sheet, their names could pass for counters' or for recounts' headings.
    top = sheet.rows[:MAX_TITLE_LINES]
    is_across = any(role_of(row[0]) == "fibers" and any(map(is_count, row)) for row in top)
    found = (_rearranged(sheet, options) if is_across else None) or _as_they_stand(sheet, options)
    return found if found[0] else _rearranged(sheet, options) or found


def _rearranged(sheet: Sheet, options: LogOptions) -> tuple[list[Table], list[OtherLine]] | None:
    """A results sheet in one of a report's other layouts, brought to a row for each count."""
    try:
        found = find_tables(sheet, ReadingOptions(fields=options.fields).wanted)
    except UserError:
        return None
    tables = []
    for table in found.tables:
        if table.rearranged:
            rows, lines = [list(table.layout.headings), *table.rows], [table.line, *table.lines]
            tables += _as_they_stand(replace(sheet, rows=rows, lines=lines), options)[0]
    return (tables, found.others) if tables else None


def _as_they_stand(sheet: Sheet, options: LogOptions) -> tuple[list[Table], list[OtherLine]]:
    headings = {place: columns for places, columns in _headings(sheet.rows, options) for place in places}
    heading_lines = {tuple(sheet.rows[place]) for place in headings}
    tables: list[Table] = []
    others = []
    for place, (line, row) in enumerate(zip(sheet.lines, sheet.rows, strict=True)):
        if place in headings:
            if not tables or headings[place].headings != tables[-1].columns.headings:
                tables.append(Table(headings[place], []))
        elif tables and tuple(row) not in heading_lines and _is_data(row, tables[-1].columns):
            tables[-1].rows.append((line, row + [""] * (len(tables[-1].columns.headings) - len(row))))
        else:
            others.append(OtherLine(sheet.name, line, row))
    return [table for table in tables if any(_has_count(row, table.columns) for _, row in table.rows)], others


def _has_count(row: list[str], columns: Columns) -> bool:
    return any(is_count(cell_at(row, count.value)) for count in columns.counts)


def _is_data(row: list[str], columns: Columns) -> bool:
    """A title, a signature, a total or a standard deviation is not."""
    counted = _has_count(row, columns)
    is_remark = not counted and (sum(map(bool, row)) < 2 or row[0].endswith(":"))
    return not is_remark and not is_summary(row, counted=counted) and not names_statistic(row[0])


def _headings(rows: list[list[str]], options: LogOptions) -> Iterator[tuple[range, Columns]]:
    """The places of the headings of each block that has counts, and their best reading."""
    # A column's position fits any line at all, so it can't help to recognise later headings.
    by_position = any(len(name) < 3 for names in options.columns.values() for name in names)
    last: Columns | None = None
    floor = 0
    for _, first_row, end in blocks_in(rows, 1, is_count):
        if not last and floor >= MAX_TITLE_LINES:
            return
        below, readings = rows[first_row : first_row + _ROWS_TO_JUDGE_BY], []
        for places, headings in _candidates(rows, max(floor, first_row - MAX_TITLE_LINES), first_row):
            if last and (headings == last.headings or by_position):
                readings += [(places, last)] if headings == last.headings else []
            elif columns := find_columns(headings, below, options.columns):
                readings += [(places, columns)] if any(_has_count(row, columns) for row in below) else []
        if readings:
            places, last = max(reversed(readings), key=lambda each: _merit(rows, *each))
            yield places, last
        floor = end


def _candidates(rows: list[list[str]], floor: int, first_row: int) -> Iterator[tuple[range, list[str]]]:
    """Each way to read a line above a block as its headings, alone or with the next."""
    worded = [
        at for at in range(floor, first_row) if sum(map(bool, rows[at])) > 1 and rows[at][0][-1:] != ":"
    ]
    for at in worded:
        # Merged headings leave gaps. A title has none, and stops short.
        may_join = at + 1 in worded and not (all(rows[at]) and sum(map(bool, rows[at + 1])) > len(rows[at]))
        for end in range(at + 1, at + 2 + may_join):
            for cells in joinings(rows[at:end]):
                yield range(at, end), [" ".join(cell.split()) for cell in cells]


def _merit(rows: list[list[str]], places: range, columns: Columns) -> tuple[int, ...]:
    """Of readings that explain as much, the fullest that takes in no title and no void row is best."""
    counts = {which_count(columns.headings[count.value]) for count in columns.counts}
    explained = len(columns.single) + len(counts) + len({count.fields for count in columns.counts} - {None})
    telling = sum(any(role_in_log(cell, True) for cell in rows[place]) for place in places)
    return explained, telling, -len(places), len("".join(columns.headings))
