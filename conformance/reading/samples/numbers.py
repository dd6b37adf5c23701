"""Reading a table's columns of numbers. Each distinct cell is read once."""

import re
from collections.abc import Callable, Mapping, Sequence

from conformance.common.surface import option
from conformance.lab.printed import Says, Value, read_lone_value, read_value
from conformance.lab.units import FIBERS, PER_CC, Unit, unit_in
from conformance.reading.tables.table import Table, flagged
from conformance.reading.weighing.by_content import TWO_FLOWS
from conformance.reading.words.claims import FieldCounts
from conformance.reading.words.clock import both_times
from conformance.reading.words.roles import ROLES
from conformance.sheets import DoubtfulCell, StoredNumber, marks_shown

Cells = dict[str, Sequence[str]]
"""A column for each role."""

_WORD_BETWEEN = r"(?<=\d) [^\W\d]{1,4} (?=\d)"
_COUNT_AND_FIELDS = re.compile(rf" ?/ ?|{_WORD_BETWEEN}")
_TWO_LIMITS = re.compile(rf" ?(?:(?<![eE])[-–—]|;|, ) ?|{_WORD_BETWEEN}")
_PAIRS: dict[str, tuple[tuple[str, str], Callable[[str], list[str]]]] = {
    "fibers_per_fields": (("fibers", "fields"), _COUNT_AND_FIELDS.split),
    "interval": (("lower", "upper"), _TWO_LIMITS.split),
    "flows": (("flow_before", "flow_after"), TWO_FLOWS.split),
    "period": (("time_on", "time_off"), both_times),
}
_USUAL_LOD = re.compile(r"7(?:[.,]0[01]?)?|5[.,]5")
_BELOW_A_COUNT = re.compile(r"<? ?0[.,]0")
_MOST_PER_CC = 100
"""A column of results with no unit is not in fibers/cc if they are all above this."""


def column_unit(table: Table, role: str) -> Unit | None:
    """The unit that the user, the numbers or the heading give. A limit without one has the results'."""
    quantity, layout = ROLES[role].quantity, table.layout
    if role in table.units:
        return table.units[role]
    pair = next((name for name, (parts, _) in _PAIRS.items() if role in parts), role)
    own = unit_in(layout.heading(role) or layout.heading(pair), quantity)
    if own is None and role != "concentration" and quantity in ("concentration", "limit"):
        # Beside results in fibers/cc, a bare "LOD" of 7 may still be a density.
        of_results = column_unit(table, "concentration")
        return None if of_results is PER_CC and quantity == "limit" else of_results
    return own


def split_pairs(cells: Cells) -> None:
    """Give each half of a cell such as "24/100" its own column."""
    for role, (parts, split) in _PAIRS.items():
        if role in cells:
            halves = [
                [cell, cell] if isinstance(cell, DoubtfulCell) else [*split(cell.strip("()[]")), "", ""]
                for cell in cells[role]
            ]
            for position, part in enumerate(parts):
                cells.setdefault(part, [half[position] for half in halves])


def join_qualifier(cells: Cells, table: Table, grid: Sequence[Sequence[str]]) -> int:
    """Put a "<" that has a column of its own in front of its result. Returns how many columns that spans."""
    columns, width = table.layout.columns, 0
    result = "concentration" if "concentration" in cells else "density"
    for role in ("density", "concentration"):
        if role not in cells:
            continue
        left, right = columns[role] - 1, columns[role] + 1
        if left >= 0 and _holds_only_signs(grid[left]):
            flags = grid[left]
        elif _holds_only_signs(cells[role]) and right < len(grid) and right not in columns.values():
            flags, cells[role] = cells[role], grid[right]  # the heading is merged over both columns
            width = right + 1
        elif role == result and "qualifier" in cells:
            flags = cells["qualifier"]
        elif "qualifier" in cells:  # one flag may serve both, where the density is printed as its limit
            pairs = zip(cells["qualifier"], cells[role], strict=True)
            flags = [flag if _USUAL_LOD.fullmatch(cell) else "" for flag, cell in pairs]
        else:
            continue
        cells[role] = list(map(flagged, flags, cells[role]))
    return width


def _holds_only_signs(column: Sequence[str]) -> bool:
    return all(cell in ("", "<") for cell in column) and "<" in column


def read_numbers(cells: Mapping[str, Sequence[str]], table: Table) -> dict[str, list[Value | None]]:
    """The values of each role that is a number."""
    # Cells of a workbook or a PDF can look alike and still differ.
    is_text = not (table.sheet.name or table.sheet.pages)
    keys = {
        role: column if is_text else [(cell, type(cell), getattr(cell, "value", None)) for cell in column]
        for role, column in cells.items()
        if ROLES[role].quantity
    }
    distinct: dict[str, dict[object, str]] = {
        role: {cell: cell for cell in set(cells[role])}
        if is_text
        else dict(zip(own, cells[role], strict=True))
        for role, own in keys.items()
    }
    marks = {role: marks_shown(each.values()) for role, each in distinct.items()}
    sheet_marks = set().union(*marks.values())
    values = {}
    for role, each in distinct.items():
        # A column's own habit counts before the sheet's.
        shown = marks[role] or sheet_marks
        if not shown and table.sheet.usual_mark == "." and not any("," in cell for cell in each.values()):
            shown = {"."}
        mark = table.decimal_mark or (next(iter(shown)) if len(shown) == 1 else None)
        unit = column_unit(table, role)
        if (
            unit is FIBERS
            and ROLES[role].quantity == "limit"
            and any(map(_BELOW_A_COUNT.match, each.values()))
        ):
            unit = None  # "Fibers" only spans the headings
        known = {key: read_value(cell, ROLES[role], unit, mark) for key, cell in each.items()}
        if role == "concentration" and unit is None:
            known = _doubting_the_unit(known)
        values[role] = list(map(known.__getitem__, keys[role]))
    return values


def _doubting_the_unit(known: dict[object, Value | None]) -> dict[object, Value | None]:
    bare = [value for value in known.values() if value and value.shown and value.unit is None]
    if not bare or any(value.shown <= _MOST_PER_CC for value in bare):
        return known
    problem = (
        f"is ambiguous: it has no unit, and is too large for fibers/cc. Give {option('concentration-unit')}"
    )
    return {
        key: Value(Says.AMBIGUOUS, value.text, problem=f'"{value.text}" {problem}')
        if value and value.shown and not value.unit
        else value
        for key, value in known.items()
    }


def read_field_counts(
    table: Table, grid: Sequence[Sequence[str]], values: dict[str, list[Value | None]]
) -> list[FieldCounts | None]:
    """The counts of single fields. Totals that a row does not print are filled in, in `values`."""
    columns = [grid[index] for index in table.layout.indexes("field_count") if index < len(grid)]
    fibers = values.setdefault("fibers", [None] * len(table.rows))
    fields = values.setdefault("fields", [None] * len(table.rows))
    known: dict[tuple[str, type], Value | None] = {}
    result: list[FieldCounts | None] = [None] * len(table.rows)
    for row, cells in enumerate(zip(*columns, strict=True)):
        for cell in cells:
            if (cell, type(cell)) not in known:
                known[cell, type(cell)] = _count("0.5" if cell == "1/2" else cell)
        counts = _with_zeros([known[cell, type(cell)] for cell in cells], cells, fields[row])
        if counts:
            result[row] = FieldCounts(counts, fibers[row], fields[row])
            unreadable = next((count for count in counts if count.says is not Says.NUMBER), None)
            fibers[row] = fibers[row] or unreadable or _exactly(sum(count.stored for count in counts))
            fields[row] = fields[row] or _exactly(len(counts))
    return result


def _count(cell: str) -> Value | None:
    return read_lone_value(cell, ROLES["field_count"], None)


def _exactly(number: float) -> Value | None:
    return _count(StoredNumber(f"{number:g}", number))


def _with_zeros(read: list[Value | None], cells: Sequence[str], fields: Value | None) -> tuple[Value, ...]:
    """A counter who writes no zeros leaves an empty field's cell empty, or puts a dash in it."""
    counts, zero = [count for count in read if count], _exactly(0)
    if zero is None or any(count.says is Says.NUMBER and not count.stored for count in counts):
        return tuple(counts)
    dashes = sum(bool(cell) and count is None for cell, count in zip(cells, read, strict=True))
    has_fields = fields is not None and fields.says is Says.NUMBER and bool(counts or dashes)
    counted = min(int(fields.stored), len(cells)) if fields and has_fields else len(counts) + dashes
    return (*counts, *[zero] * (counted - len(counts)))
