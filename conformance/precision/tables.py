"""Finding the tables of counts in a sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from conformance.errors import UserError
from conformance.precision.count_columns import Columns, find_columns, is_number
from conformance.precision.headings import Role, names_statistic, role_in_log
from conformance.precision.model import Options
from conformance.reading.options import ReadingOptions
from conformance.reading.tables.arrangements import find_tables
from conformance.reading.tables.layout import filled
from conformance.reading.tables.table import OtherLine
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import is_summary
from conformance.sheets import Sheet

_ROWS_TO_JUDGE_BY = 200
_MOST_TITLE_LINES = 200


@dataclass
class Table:
    """The rows under one line of headings."""

    columns: Columns
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    """Each with its line, and as wide as the headings at least."""


def split(sheet: Sheet, options: Options) -> tuple[list[Table], list[OtherLine]]:
    """The sheet's tables, and every other line."""
    # With samples across the sheet, their names could pass for counters' or for recounts' headings.
    top = sheet.rows[:_MOST_TITLE_LINES]
    is_across = any(role_of(row[0]) == "fibers" and any(map(is_number, row)) for row in top)
    found = (_rearranged(sheet, options) if is_across else None) or _as_they_stand(sheet, options)
    return found if found[0] else _rearranged(sheet, options) or found


def _rearranged(sheet: Sheet, options: Options) -> tuple[list[Table], list[OtherLine]] | None:
    """A results sheet in one of the audit's other layouts, brought to a row for each count."""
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


def _as_they_stand(sheet: Sheet, options: Options) -> tuple[list[Table], list[OtherLine]]:
    tables: list[Table] = []
    others, resume = [], 0
    for index, (line, row) in enumerate(zip(sheet.lines, sheet.rows, strict=True)):
        if not tables and index >= _MOST_TITLE_LINES:
            break
        if index < resume:
            continue
        counted = bool(tables) and _has_count(row, tables[-1].columns)
        if not counted and (found := _headings_at(sheet.rows, index, options, tables)):
            columns, height = found
            if not tables or columns.headings != tables[-1].columns.headings:
                tables.append(Table(columns))
            resume = index + height
        elif tables and _is_data(row, counted):
            tables[-1].rows.append((line, row + [""] * (len(tables[-1].columns.headings) - len(row))))
        else:
            others.append(OtherLine(sheet.name, line, row))
    return [table for table in tables if any(_has_count(row, table.columns) for _, row in table.rows)], others


def _has_count(row: Sequence[str], columns: Columns) -> bool:
    return any(count.value < len(row) and is_number(row[count.value]) for count in columns.counts)


def _is_data(row: list[str], counted: bool) -> bool:
    """A title, a signature, a total or a standard deviation is not."""
    is_remark = not counted and (sum(map(bool, row)) < 2 or row[0].endswith(":"))
    return not is_remark and not is_summary(row, counted=counted) and not names_statistic(row[0])


def _headings_at(
    rows: Sequence[list[str]], index: int, options: Options, earlier: Sequence[Table]
) -> tuple[Columns, int] | None:
    """The best reading of this line as headings, and how many lines they take."""
    readings = []
    for headings, height in _candidates(rows, index):
        if earlier and headings == earlier[-1].columns.headings:
            return earlier[-1].columns, height
        below = rows[index + height : index + height + _ROWS_TO_JUDGE_BY]
        # A column's position fits any line at all, so it can't help to recognise later headings.
        by_position = any(len(name) < 3 for names in options.columns.values() for name in names)
        if earlier and by_position:
            continue
        columns = find_columns(headings, below, options.columns)
        if columns and any(_has_count(row, columns) for row in below):
            readings.append((columns, height))
    return max(readings, key=lambda reading: _merit(reading[0]), default=None)


def _candidates(rows: Sequence[list[str]], index: int) -> Iterator[tuple[list[str], int]]:
    top = rows[index]
    if sum(map(bool, top)) < 2 or any(map(is_number, top)) or top[0].endswith(":"):
        return
    below = rows[index + 1] if index + 1 < len(rows) else []
    is_text = sum(map(bool, below)) > 1 and not any(map(is_number, below))
    is_whole = all(below) and len(set(below)) == len(below) >= len(top)
    if is_text and is_whole and any(role_in_log(cell, True) is Role.COUNT for cell in below):
        return  # this line is a title, and the next holds all the headings
    yield [" ".join(cell.split()) for cell in top], 1
    if is_text:
        # A merged heading, such as "Recount" over "Fibers" and "Fields", is stored in its first column only.
        spread = filled([*top, *[""] * (len(below) - len(top))])
        joined = (
            f"{wide} {low}" if low else own
            for wide, own, low in zip_longest(spread, top, below, fillvalue="")
        )
        yield [" ".join(cell.split()) for cell in joined], 2


def _merit(columns: Columns) -> int:
    return len(columns.single) + sum(1 + (count.fields is not None) for count in columns.counts)
