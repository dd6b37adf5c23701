"""Samples that take more than one line of a table."""

from dataclasses import replace
from itertools import zip_longest

from conformance.lab.vocabulary import wording
from conformance.reading.tables.layout import LEAST_FIELDS, Layout, has_number, layout_of
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.splitting import split
from conformance.reading.tables.table import Entry, Found, Table, cell_at, table_of
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import blank_kind
from conformance.reading.words.roles import ROLES
from conformance.sheets import DoubtfulCell, Sheet

_TWO_LINES = "Some samples take two lines. Each is cited by the first."
_A_LINE_A_FIELD = "The sheet has a line for each field. Each sample is cited by its first."
_START_AND_END = ("flow", "minutes", "time_on")


def read_stacked(sheet: Sheet, start: int, joined: Layout, wanted: Wanted) -> Found | None:
    """A table whose headings and samples both take two lines, as with "Fibers" over "Fields"."""
    if joined.missing(wanted) and any("\n" in cell for cell in sheet.rows[start]):
        sheet = _headings_unwrapped(sheet, start)
    for top in (start, start - 1):
        lines = sheet.rows[max(top, 0) : top + 4]
        if top < 0 or len(lines) < 4 or any(map(has_number, lines[:2])):
            continue
        width = max(map(len, lines))
        layout = layout_of(_side_by_side(lines[0], lines[1], width), 1, wanted.by_name())
        if layout.missing(wanted) or len(layout.columns) <= len(joined.columns):
            continue
        is_second = _continues(lines[3], lines[0], lines[1]) and has_number(lines[2])
        has_single = any(high and not low for high, low in zip_longest(lines[0], lines[1]))
        if is_second and (has_single or joined.missing(wanted)):
            found = split(_unstacked(sheet, top, width), (top, layout), wanted)
            for table in found.tables:
                table.rearranged = _TWO_LINES
            return found
    return None


def _headings_unwrapped(sheet: Sheet, start: int) -> Sheet:
    """The sheet with a row for each line of its headings, which a PDF gives as one."""
    halves = [cell.partition("\n") for cell in sheet.rows[start]]
    rows = [
        *sheet.rows[:start],
        [each[0] for each in halves],
        [each[2] for each in halves],
        *sheet.rows[start + 1 :],
    ]
    lines, pages = ([*each[: start + 1], *each[start:]] for each in (sheet.lines, sheet.pages))
    return replace(sheet, rows=rows, lines=lines, pages=pages)


def _side_by_side(upper: list[str], lower: list[str], width: int) -> list[str]:
    return [cell_at(row, index) for index in range(width) for row in (upper, lower)]


def _continues(row: list[str], upper: list[str], lower: list[str]) -> bool:
    """Whether a line has cells only where the lower line of headings does, and has a number among them."""
    fits = all(cell_at(lower, index) for index, cell in enumerate(row) if cell)
    return fits and row != upper and any(cell[:1].isdigit() for cell in row)


def _unstacked(sheet: Sheet, top: int, width: int) -> Sheet:
    upper, lower = sheet.rows[top : top + 2]
    rows, places, index = sheet.rows[:top], list(range(top)), top
    while index < len(sheet.rows):
        row, below = sheet.rows[index], sheet.rows[index + 1] if index + 1 < len(sheet.rows) else []
        is_pair = (row, below) == (upper, lower) or (has_number(row) and _continues(below, upper, lower))
        rows.append(_side_by_side(row, below if is_pair else [], max(width, len(row))))
        places.append(index)
        index += 2 if is_pair else 1
    pages = [sheet.pages[place] for place in places] if sheet.pages else []
    hidden = {2 * column + half for column in sheet.hidden_columns for half in (0, 1)}
    lines = [sheet.lines[place] for place in places]
    return replace(sheet, rows=rows, lines=lines, pages=pages, hidden_columns=hidden, merged=[])


def join_pairs(table: Table) -> None:
    """Make one row of two that are halves of a sample, such as its start and its end."""
    rows: list[list[str]] = []
    places: list[int] = []
    is_single = False
    for row, place in zip(table.rows, table.places, strict=True):
        if is_single and (both := _joined(table, rows[-1], row)):
            rows[-1], is_single = both, False
            table.rearranged = _TWO_LINES
        else:
            rows.append(row)
            places.append(place)
            is_single = True
    table.rows, table.places = rows, places


def _joined(table: Table, first: list[str], second: list[str]) -> list[str] | None:
    count = "fibers" if "fibers" in table.layout.columns else "fibers_per_fields"
    if bool(table.cell(first, count)) == bool(table.cell(second, count)):
        return None
    name, next_name = table.cell(first, "sample"), table.cell(second, "sample")
    if not name or next_name not in ("", name) or (next_name and blank_kind(name)):
        return None
    if table.cell(first, count) and table.cell(second, "time_on") and not table.cell(first, "time_on"):
        return None  # a start belongs to the sample below it
    row, roles = [], table.layout.roles()
    for index, (one, other) in enumerate(zip_longest(first, second, fillvalue="")):
        role = roles.get(index) or role_of(cell_at(list(table.layout.headings), index))
        is_marker = role in ("time_on", "time_off") and not any(map(str.isdigit, one + other))
        if one == other or not (one and other) or is_marker:
            row.append(one or other)
        elif role in _START_AND_END and _is_start_and_end(table, role, one):
            doubtful = next((cell for cell in (one, other) if isinstance(cell, DoubtfulCell)), None)
            row.append(doubtful or f"{one}\n{other}")
        elif role and (ROLES[role].quantity or role in ("time_on", "time_off", "batch", "worker", "verdict")):
            return None
        else:
            row.append(one)
    return row


def _is_start_and_end(table: Table, role: str, cell: str) -> bool:
    is_time = ":" in cell or (cell.isdecimal() and len(cell) == 4) or role == "time_on"
    return role == "flow" or (is_time and "time_off" not in table.layout.columns)


def gather_fields(table: Table, others: list[OtherLine], wanted: Wanted) -> Table:
    """Make one row of a sample's lines, where each line is one field. Any other table is given back."""
    numbers = [table.cell(row, "fields") for row in table.rows[:LEAST_FIELDS]]
    if numbers != [str(number + 1) for number in range(LEAST_FIELDS)] or "fibers" not in table.layout.columns:
        return table
    # A line of totals was set aside as no sample, but here it belongs to the fields above it.
    totals = [(other.line, other.cells) for other in others if any(map(_is_total, other.cells))]
    places = dict(zip(table.lines, table.places, strict=True))
    headings = table.layout.headings
    apart = (table.layout.heading("fields"), table.layout.heading("fibers"))
    entries: list[Entry] = []
    for line, row in sorted([*zip(table.lines, table.rows, strict=True), *totals]):
        number, cells = (
            table.cell(row, "fields"),
            {h: cell for h, cell in zip(headings, row, strict=False) if cell},
        )
        if any(map(_is_total, row)):
            if entries:
                entries[-1].cells.update((h, cell) for h, cell in cells.items() if has_number([cell]))
            continue
        if number == "1" or not (entries and number.isdecimal()):
            entries.append(Entry(places[line], {}))
        for heading in cells.keys() - apart:
            entries[-1].cells.setdefault(heading, cells[heading])
        if number.isdecimal():
            entries[-1].cells[f"Field {number}"] = table.cell(row, "fibers")
    kept = [heading for heading in headings if heading and heading != apart[0]]
    ordered = [entry._replace(cells=dict.fromkeys(kept, "") | entry.cells) for entry in entries]
    return table_of(table.sheet, ordered, wanted, _A_LINE_A_FIELD)


def _is_total(cell: str) -> bool:
    return cell[:1].isalpha() and wording(cell).has("total") and wording(cell).only("total fibers count")
