"""Giving each row of a table its kind."""

import functools
from collections.abc import Collection, Iterator, Mapping, Sequence

from conformance.lab.printed import Says, Value
from conformance.lab.sample import MOST_ON_A_BLANK
from conformance.lab.vocabulary import may_mean, wording
from conformance.reading.samples.context import carried
from conformance.reading.tables.table import Table
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import Kind, Sureness, blank_kind, is_recount, shapes
from conformance.reading.words.roles import ROLES

_SPECIAL = "blank field_blank_initials lab_blank_initials recount"
_NEVER_LABELS = ("batch", "date_off", "method", "unit")


def kinds_of(
    table: Table,
    grid: Sequence[Sequence[str]],
    cells: Mapping[str, Sequence[str]],
    values: Mapping[str, Sequence[Value | None]],
    named_blanks: Collection[str],
) -> list[Kind]:
    """A row that drew air is a blank only if it plainly says so."""

    def has(role: str, row: int) -> bool:
        value = values[role][row] if role in values else None
        return value is not None and value.stored > 0

    def drew_air(row: int) -> bool:
        timed = has("minutes", row) or ("time_on" in cells and any(map(str.isdigit, cells["time_on"][row])))
        return has("volume", row) or (timed and (has("flow", row) or has("flow_before", row)))

    kinds = [Kind.SAMPLE] * len(table.rows)
    if any(kind for _, kind in table.sections):
        announced = carried(table.lines, table.sections, None)
        kinds = [kind if kind and not drew_air(row) else Kind.SAMPLE for row, kind in enumerate(announced)]
    if table.by_numbers & {"fibers", "fibers_per_fields", "concentration"} and "fibers" in values:
        # The word for a blank is unknown too, so a low count with no air is taken for one.
        for row, count in enumerate(values["fibers"]):
            is_low = count and count.says is Says.NUMBER and count.stored <= MOST_ON_A_BLANK
            if is_low and not (drew_air(row) or has("concentration", row)) and kinds[row] is Kind.SAMPLE:
                kinds[row] = Kind.FIELD_BLANK
    for row, cell, identifies in _labels(table, grid, values):
        if blank := blank_kind(cell):
            sureness, kind = blank
            # Initials in another column may be an analyst's.
            without_air = Sureness.INITIALS if identifies else Sureness.MENTION
            with_air = Sureness.PHRASE if identifies else Sureness.OUTRIGHT
            is_blank = sureness >= with_air or (sureness >= without_air and not drew_air(row))
            # "Lab blank" in one cell says more than "Blank" in another.
            if is_blank and (kinds[row] is not Kind.LAB_BLANK or wording(cell).has("on_site")):
                kinds[row] = kind
        elif identifies and kinds[row] is Kind.SAMPLE:
            kinds[row] = Kind.RECOUNT
    for row, place in enumerate(table.places if table.second_lines else ()):
        blank = blank_kind(table.second_lines.get(place, "").partition(",")[0])
        is_counted = "fibers" in values and values["fibers"][row]
        if blank and is_counted and kinds[row] is Kind.SAMPLE and not drew_air(row):
            kinds[row] = blank[1]
    ticks = {cell.lower() for cell in set(cells.get("blank_fibers", ())) if wording(cell).has("yes")}
    for role, marks in (("blank_fibers", ticks), ("sample", {name.lower() for name in named_blanks})):
        for row, cell in enumerate(cells.get(role, ()) if marks else ()):
            if cell.lower() in marks:
                kinds[row] = Kind.FIELD_BLANK
    return kinds


def _labels(
    table: Table, grid: Sequence[Sequence[str]], values: Mapping[str, Sequence[Value | None]]
) -> Iterator[tuple[int, str, bool]]:
    """Each cell that may mark its row, and whether its column holds names, types or numbers."""
    roles = dict(enumerate(map(role_of, table.layout.headings))) | table.layout.roles()
    for index, column in enumerate(grid):
        role = roles.get(index)
        if role in _NEVER_LABELS:
            continue
        identifies = role in ("sample", "type") or bool(role and ROLES[role].quantity)
        read = values.get(role) if role and table.layout.columns.get(role) == index else None
        if read and not any(value and value.says is Says.UNREADABLE for value in set(read)):
            continue  # it holds only numbers
        keys = shapes(column)
        if special := set(filter(_is_special, may_mean(set(keys), _SPECIAL))):
            yield from ((row, key, identifies) for row, key in enumerate(keys) if key in special)


@functools.lru_cache(maxsize=4096)
def _is_special(cell: str) -> bool:
    return blank_kind(cell) is not None or is_recount(cell)
