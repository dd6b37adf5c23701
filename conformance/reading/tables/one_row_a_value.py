"""A LIMS export with a row for each value: a sample's name, a parameter, its value and its unit."""

import functools
from collections.abc import Hashable, Iterator

from conformance.lab.printed import says_nothing
from conformance.lab.vocabulary import wording, words
from conformance.reading.tables.layout import Layout, has_number, layout_of
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import (
    MAX_TITLE_LINES,
    Entry,
    Found,
    cell_at,
    flagged,
    table_of,
    with_its_unit,
)
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import blank_kind
from conformance.reading.words.roles import RESULT_ROLES, SAMPLE_ROLES
from conformance.sheets import Sheet

_HOW = (
    "The sheet has a row for each value. Each sample's rows were put together, and it is cited by the first."
)
_OF_THE_VALUE = ("qualifier", "lod", "loq", "lower", "upper", "interval", "verdict", "exposure_limit")
"""Such a column speaks of its own row's value, so only the concentration's is taken."""
_QUALIFYING = frozenset({"mean", "corrected", "gross", "calculated"})
_KEYS = ("sample", "batch", "date")


def read_one_row_a_value(sheet: Sheet, wanted: Wanted) -> Found | None:
    """The samples of such a sheet; None if it is laid out otherwise."""
    for start, row in enumerate(sheet.rows[:MAX_TITLE_LINES]):
        if len(row) < 3 or has_number(row):
            continue
        layout = layout_of(row, 1, Wanted(), sheet.hidden_columns)
        below = sheet.rows[start + 1 : start + MAX_TITLE_LINES]
        for parameter, value in _pairs_of_columns(layout, below):
            if found := _read(sheet, start, layout, parameter, value, wanted):
                return found
    return None


def _pairs_of_columns(layout: Layout, below: list[list[str]]) -> Iterator[tuple[int, int]]:
    """A column whose cells read like headings, and the column of their values."""
    said = [wording(heading) for heading in layout.headings]
    values = [
        index
        for index, each in enumerate(said)
        if each.has("value result") and not each.has("unit qualifier type date")
    ]
    if "sample" not in layout.columns or not values:
        return
    value = max(
        values, key=lambda index: (index not in layout.indexes("verdict"), said[index].has("reported"))
    )
    for index in sorted(range(len(said)), key=lambda index: not said[index].has("parameter")):
        roles = {role_of(cell) for row in below if not (cell := cell_at(row, index))[:1].isdigit()}
        if index not in (value, *layout.indexes("unit")) and roles & {
            "fibers",
            "fields",
            "volume",
            "concentration",
        }:
            yield index, value


def _read(
    sheet: Sheet, start: int, layout: Layout, parameter: int, value: int, wanted: Wanted
) -> Found | None:
    roles, rows = layout.roles(), sheet.rows_merged_down()
    unit = layout.columns.get("unit", len(layout.headings))
    keys = [layout.columns[role] for role in _KEYS if role in layout.columns]
    shared = [
        i
        for i, role in roles.items()
        if i not in (parameter, value, unit) and role not in (*_OF_THE_VALUE, "concentration")
    ]
    remarks = [at for at in range(len(layout.headings)) if at not in (*roles, parameter, value)]
    own = [index for index, role in roles.items() if role in _OF_THE_VALUE]
    others = [OtherLine.at(sheet, index) for index in range(start)]
    entries: list[Entry] = []
    open_entries: dict[tuple[str, ...], Entry] = {}
    headings: dict[tuple[str | None, Hashable], tuple[str, str]] = {}
    key: tuple[str, ...] = ()
    for index in range(start + 1, len(rows)):
        row = rows[index]
        if row == rows[start]:
            continue
        if not cell_at(row, parameter) or sum(map(bool, row)) < 2:
            others.append(OtherLine.at(sheet, index))
            continue
        if cell_at(row, keys[0]) or not key:  # the name may stand on a sample's first row only
            key = tuple(cell_at(row, column) for column in keys)
        with_unit, role, identity = _parameter(row[parameter], cell_at(row, unit))
        heading, first_unit = headings.setdefault((role, identity), (with_unit, cell_at(row, unit)))
        entry = open_entries.get(key)
        if entry is None or heading in entry.cells:
            entry = open_entries[key] = Entry(index, {layout.headings[keys[0]]: key[0]})
            entries.append(entry)
        for column in shared:
            if cell := cell_at(row, column):
                entry.cells.setdefault(layout.headings[column], cell)
        entry.cells.update((layout.headings[at], row[at]) for at in remarks if blank_kind(cell_at(row, at)))
        entry.cells[heading] = cell_at(row, value)
        if cell_at(row, unit) != first_unit and cell_at(row, value):
            entry.cells[heading] = with_its_unit(row[value], cell_at(row, unit))
        if role == "density" and "qualifier" in layout.columns:
            entry.cells[heading] = flagged(cell_at(row, layout.columns["qualifier"]), entry.cells[heading])
        if role == "concentration":
            entry.cells.update((layout.headings[column], cell_at(row, column)) for column in own)
    if not entries:
        return None
    table = table_of(sheet, entries, wanted, _HOW)
    return Found([table], others, []) if len(table.layout.columns.keys() & SAMPLE_ROLES) > 1 else None


@functools.lru_cache(maxsize=1024)
def _parameter(name: str, unit: str) -> tuple[str, str | None, Hashable]:
    """Its heading, its role, and what tells it from another parameter of that role."""
    heading = name if says_nothing(unit) else f"{name} ({unit})"
    role = role_of(heading)
    # "Volume" and "Air volume" are one parameter, but two concentrations may be two claims.
    is_input = role is not None and role in SAMPLE_ROLES - RESULT_ROLES
    return heading, role, wording(name).meanings & _QUALIFYING if is_input else words(name)
