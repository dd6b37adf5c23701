"""Tables without counts, such as one of sampling times, joined to the counts by the samples' names."""

from conformance.lab.vocabulary import wording
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import Table, cell_at
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.headings import role_of
from conformance.reading.words.roles import CLAIM_ROLES


def join(side: Table, tables: list[Table], wanted: Wanted) -> list[OtherLine]:
    """Add a side table's columns to the tables that have its samples. Returns the rows that found none."""
    names = [side.cell(row, "sample").casefold() for row in side.rows]
    unique = dict(zip(names, side.rows, strict=True))
    joined: set[str] = set()
    if len(unique) == len(names) and "" not in unique:
        for table in tables:
            joined |= _join(side, unique, table, wanted)
    left = [place for place, name in zip(side.places, names, strict=True) if name not in joined]
    return [OtherLine.at(side.sheet, place, side.layout.headings) for place in left]


def _join(side: Table, by_sample: dict[str, list[str]], table: Table, wanted: Wanted) -> set[str]:
    headings = list(table.layout.headings)
    keys = [index for index, heading in enumerate(headings) if role_of(heading) == "sample"]
    candidates = ([cell_at(row, key).casefold() for row in table.rows] for key in keys)
    names = max(candidates, key=lambda each: len(by_sample.keys() & each), default=[])
    shared = by_sample.keys() & names
    if not shared or sum(name in shared for name in names) > len(shared):
        return set()
    width, roles, added = max(len(headings), *map(len, table.rows)), side.layout.roles(), []
    headings += [""] * (width - len(headings))
    for index, heading in enumerate(side.layout.headings):
        role, column = roles.get(index), [cell_at(by_sample.get(name, []), index) for name in names]
        if index in side.hidden_columns or not heading:
            continue
        if role in table.layout.columns:
            # The same figure twice is checked once. Another is counted as not checked.
            same = all(
                cell in ("", table.cell(row, role)) for cell, row in zip(column, table.rows, strict=True)
            )
            if same or role not in CLAIM_ROLES:
                continue
            own = table.layout.columns[role]
            # A table without counts is the report, and the one with them is the working.
            if role == "concentration" and not wording(headings[own]).has("reported"):
                table.by_content[own] = None if wording(headings[own]).has("gross") else "calculated"
            else:
                table.by_content[len(headings)] = None
        headings.append(heading)
        added.append(column)
    if added:
        table.rows = [
            [*row, *[""] * (width - len(row)), *more] for row, *more in zip(table.rows, *added, strict=True)
        ]
        table.lay_out(headings, wanted)
        where = f' of "{side.sheet.name}"' if side.sheet.name != table.sheet.name else ""
        note = f"The table on line {side.line}{where} was joined to the counts by the samples' names."
        table.rearranged = f"{table.rearranged} {note}".strip()
    return shared
