"""Tables without counts, such as one of sampling times, joined to the counts by the samples' names."""

import re
from dataclasses import replace
from itertools import combinations

from conformance.lab.units import unit_in
from conformance.lab.vocabulary import wording
from conformance.reading.tables.layout import is_code
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import Table, cell_at
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.headings import role_of
from conformance.reading.words.roles import CLAIM_ROLES

_MOST_FOLDED = 12


def join(side: Table, tables: list[Table], wanted: Wanted) -> list[OtherLine]:
    """Add a side table's columns to the tables that have its samples. Returns the rows that found none."""
    joined: set[str] = set()
    names = [""] * len(side.rows)
    # The two may share a cassette's number, and not the sample's name.
    for key in _keys(side):
        names = [cell_at(row, key).casefold() for row in side.rows]
        rows = dict(zip(names, side.rows, strict=True))
        if len(rows) == len(names) and "" not in rows:
            for table in tables:
                joined |= set() if _gives_exposures(side, table) else _join(side, key, rows, table, wanted)
        if joined:
            break
    left = [place for place, name in zip(side.places, names, strict=True) if name not in joined]
    return [OtherLine.at(side.sheet, place, side.layout.headings) for place in left]


def _keys(table: Table) -> list[int]:
    """The columns that may name the samples, the likeliest first."""
    first = [table.layout.columns.get("sample", 0)] if table.layout.roles().get(0) is None else []
    others = [
        index
        for index, heading in enumerate(table.layout.headings)
        if role_of(heading) == "sample"
        or (not role_of(heading) and any(map(is_code, table.some_cells(index))))
    ]
    return list(dict.fromkeys([*first, *others]))


def _gives_exposures(side: Table, table: Table) -> bool:
    """With hours of its own and a second concentration, it gives each worker's day and not the samples."""
    has_hours = any((unit := unit_in(each, "duration")) and unit.scale > 1 for each in side.layout.headings)
    return has_hours and "concentration" in side.layout.columns.keys() & table.layout.columns.keys()


def _join(side: Table, key: int, by_sample: dict[str, list[str]], table: Table, wanted: Wanted) -> set[str]:
    headings = table.layout.headings
    candidates = ([cell_at(row, own).casefold() for row in table.rows] for own in _keys(table))
    names = max(candidates, key=lambda each: len(by_sample.keys() & each), default=[])
    shared = by_sample.keys() & names
    if not shared or sum(name in shared for name in names) > len(shared):
        return set()
    width, roles = max(len(headings), *map(len, table.rows)), side.layout.roles()
    added: list[tuple[str, ...]] = []
    for index, heading in enumerate(side.layout.headings):
        role, column = roles.get(index), [cell_at(by_sample.get(name, []), index) for name in names]
        if index in side.hidden_columns or not heading or index == key:
            continue
        if role == "verdict" and any(wording(each).has("recount") for each in side.layout.headings):
            continue  # it is on the recount, not on the air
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
                table.by_content[width + len(added)] = None
        added.append((heading, *column))
    if added:
        table.add_columns(added, wanted)
        where = f' of "{side.sheet.name}"' if side.sheet.name != table.sheet.name else ""
        note = f"The table on line {side.line}{where} was joined to the counts by the samples' names."
        table.rearranged = f"{table.rearranged} {note}".strip()
    return shared


def fold_working(tables: list[Table], wanted: Wanted) -> None:
    """Where two worksheets give the same counts, keep the one that the client sees.

    The other lends it the columns that it lacks, and keeps only its other rows, such as the blanks.
    """
    for one, other in combinations(tables[:_MOST_FOLDED], 2):
        working, report = sorted((one, other), key=_as_a_report)
        shared = _counts(working).keys() & _counts(report).keys()
        if working.sheet is report.sheet or len(shared) < max(2, len(report.rows) / 2):
            continue
        claims = {index for index, role in working.layout.roles().items() if role in CLAIM_ROLES}
        lent = {index for index in working.layout.roles() if index not in claims}
        hidden = set(range(len(working.layout.headings))) - lent
        names = {name: row for (name, _), row in _counts(working).items()}
        key = working.layout.columns["sample"]
        joined = _join(replace(working, hidden_columns=hidden), key, names, report, wanted)
        kept = [
            at for at, row in enumerate(working.rows) if working.cell(row, "sample").casefold() not in joined
        ]
        working.rows, working.places = [working.rows[at] for at in kept], [working.places[at] for at in kept]
        working.serves = report.sheet.name


def _counts(table: Table) -> dict[tuple[str, str], list[str]]:
    """The rows that have a name, by that name and their count as a number."""
    return {
        (name.casefold(), re.sub(r"[.,]0+$", "", table.cell(row, "fibers"))): row
        for row in table.rows
        if (name := table.cell(row, "sample"))
    }


def _as_a_report(table: Table) -> tuple[bool, bool, bool, int]:
    has_less_than = any(table.cell(row, "concentration").startswith("<") for row in table.rows)
    is_named = wording(table.sheet.name).has("reported result monitoring")
    return "concentration" in table.layout.columns, has_less_than, is_named, -len(table.layout.headings)
