"""What each column was taken for, and the columns that were passed over."""

import itertools
from collections.abc import Collection, Sequence
from typing import NamedTuple

from conformance.common.surface import CHOOSE_COLUMN, worded
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import Says
from conformance.lab.vocabulary import wording
from conformance.lab.wording import listed
from conformance.reading.samples.numbers import column_unit
from conformance.reading.samples.records import Record
from conformance.reading.tables.layout import has_number, letter
from conformance.reading.tables.table import Table, cell_at
from conformance.reading.weighing.by_content import is_unchecked_claim
from conformance.reading.words.headings import role_of
from conformance.reading.words.roles import ROLES

_ASSUMED_UNITS = {
    "volume": "L",
    "flow": "L/min",
    "duration": "minutes",
    "density": "fibers/mm²",
    "concentration": "fibers/cc",
    "limit": "fibers/cc",
    "area": "mm²",
}


class ColumnUse(NamedTuple):
    """What a column was taken for."""

    sheet: str
    line: int
    column: str
    heading: str
    role: str | None
    unit: str
    by_numbers: bool = False
    """Only the arithmetic shows the role."""


def column_uses(table: Table) -> list[ColumnUse]:
    """Each column that has a heading or a role. The columns of single fields count as one."""
    roles, headings, uses = table.layout.roles(), table.layout.headings, []
    fields = table.layout.indexes("field_count")
    for index, heading in enumerate(headings):
        role, column = roles.get(index), letter(index)
        if fields and index == fields[0]:
            column, heading = f"{column}:{letter(fields[-1])}", f"{heading} to {headings[fields[-1]]}"
        elif index in fields:
            continue
        if heading or role:
            uses.append(
                ColumnUse(
                    table.sheet.name,
                    table.line,
                    column,
                    heading,
                    role,
                    _unit_name(table, role),
                    role in table.by_numbers,
                )
            )
    return uses


def _unit_name(table: Table, role: str | None) -> str:
    if not role or ROLES[role].quantity in ("", "count", "fields"):
        return ""
    if unit := column_unit(table, role):
        return unit.name
    cells = [cell for cell in table.some_cells(table.layout.columns[role]) if any(map(str.isdigit, cell))]
    if cells and all(" " in cell and any(map(str.isalpha, cell.split(" ", 1)[1])) for cell in cells):
        return "each cell's own"
    return f"{_ASSUMED_UNITS.get(ROLES[role].quantity) or ('mm' if 'filter' in role else 'µm')}, assumed"


def unchecked_columns(table: Table, records: Sequence[Record], limits: Collection[float]) -> list[ColumnUse]:
    """A result that was passed over must not be mistaken for one that agrees."""
    roles, headings = table.layout.roles(), table.layout.headings
    if (
        table.sheet.name or table.sheet.pages
    ):  # in a text file, cells past the headings are a fault of their row
        headings += ("",) * (max(map(len, table.rows)) - len(headings))
    return [
        ColumnUse(table.sheet.name, table.line, letter(index), heading, None, "")
        for index, heading in enumerate(headings)
        if index not in roles
        and (is_unchecked_claim(table, index) or _is_at_odds(table, index, records, limits))
    ]


def _is_at_odds(table: Table, index: int, records: Sequence[Record], limits: Collection[float]) -> bool:
    """Whether unknown words look like verdicts, and yet stand on both sides of each limit that is stated."""
    if not (limits and table.by_numbers) or index < table.layout.columns.get("concentration", index + 1):
        return False
    said = [
        (cell_at(row, index), result.shown)
        for row, record in zip(table.rows, records, strict=True)
        if (result := record.concentration) and result.says is Says.NUMBER
    ]
    cells = {cell for cell, _ in said}
    if len(cells) > 2 or not all(cell[:1].isalpha() and "/" not in cell for cell in cells):
        return False
    return all(len({(cell, result > limit) for cell, result in said}) > len(cells) for limit in limits)


def about_unchecked(table: Table, unchecked: list[ColumnUse]) -> list[Finding]:
    """The findings on those columns. `--column` is suggested only where there is a column to name."""
    messages = [
        f"Column {use.column}, {_quoted(use.heading)}, looks like a result but was not checked."
        for use in unchecked
    ]
    if "concentration" not in table.layout.columns:
        numeric = [use for use in unchecked if _may_be_concentration(table, use)]
        remedy = (
            f" If column {numeric[-1].column} is, "
            + worded(
                command=f"give --column concentration={_name(table, numeric[-1])}.",
                page=f"say so {CHOOSE_COLUMN}.",
            )
            if numeric
            else ""
        )
        messages.append(
            f"No column was taken as the concentration, so no printed concentration was checked.{remedy}"
        )
    return [Finding(Severity.WARNING, "column-not-checked", message) for message in messages]


def _may_be_concentration(table: Table, use: ColumnUse) -> bool:
    """A limit, a density or a verdict is never offered as one."""
    index = next(at for at in itertools.count() if letter(at) == use.column)
    said = wording(use.heading)
    is_other = (
        role_of(use.heading)
        or said.has("uncertainty percent action")
        or (said.has("limit") and not said.has("level"))
    )
    return has_number(table.some_cells(index)) and not is_other


def _name(table: Table, use: ColumnUse) -> str:
    """What `--column` calls it. The letters of a rearranged table are not the sheet's."""
    return f'"{printable(use.heading)}"' if table.rearranged else use.column


def _quoted(heading: str) -> str:
    return f'"{printable(heading)}"' if heading else "which has no heading"


def about_hidden(table: Table) -> list[str]:
    """Notes on the hidden columns that were used, for want of visible ones."""
    return [
        f'Column {letter(index)}, "{printable(table.layout.headings[index])}", is hidden. It is used as the '
        f"{ROLES[role].meaning}, since no visible column is."
        for role, index in table.layout.columns.items()
        if index in table.hidden_columns and role != "field_count"
    ]


def about_numbers(table: Table) -> list[Finding]:
    """A note on the columns that only the numbers identified."""
    uses = [
        f"{_quoted(use.heading) if use.heading else f'column {use.column}'} as the {ROLES[use.role].meaning}"
        + (f" in {use.unit}" if use.role in table.units else "")
        for use in column_uses(table)
        if use.role and use.by_numbers
    ]
    message = f"The numbers, and not the headings, identify {listed(uses)}."
    return [Finding(Severity.NOTE, "columns-by-numbers", message)] if uses else []
