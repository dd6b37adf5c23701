"""Giving each row of a table its kind."""

from collections.abc import Mapping, Sequence

from conformance.audit.reading.labels import MAY_BE_SPECIAL, Kind, blank_kind, is_recount
from conformance.audit.reading.roles import ROLES
from conformance.audit.reading.tables import Table
from conformance.audit.reading.values import Value
from conformance.audit.settings import ReadingOptions

_YES = frozenset({"y", "yes", "true", "x"})
_NEVER_LABELS = ("batch", "date", "date_off")


def kinds_of(
    table: Table,
    grid: Sequence[Sequence[str]],
    cells: Mapping[str, Sequence[str]],
    values: Mapping[str, Sequence[Value | None]],
    options: ReadingOptions,
) -> list[Kind]:
    """A row that drew air is a blank only if its name, its type or a number column says so outright."""
    air = [values[role] for role in ("volume", "flow", "flow_before") if role in values]
    durations = values.get("minutes")

    def drew_air(row: int) -> bool:
        if durations and (minutes := durations[row]) and minutes.step and not minutes.stored:
            return False
        return any((value := column[row]) and value.stored > 0 for column in air)

    kinds = [kind if kind and not drew_air(row) else Kind.SAMPLE for row, kind in enumerate(table.sections)]
    roles = {index: role for role, index in table.layout.columns.items()}
    labelled: dict[int, tuple[bool, bool, Kind]] = {}
    for index, column in enumerate(grid):
        role = roles.get(index, "")
        special = {cell for cell in set(column) if MAY_BE_SPECIAL.search(cell.lower())}
        if role in _NEVER_LABELS or not special:
            continue
        names = role in ("sample", "type")
        decides = names or bool(role and ROLES[role].quantity)
        blanks = {cell: blank_kind(cell) for cell in special}
        for row in (row for row, cell in enumerate(column) if cell in special):
            if blank := blanks[column[row]]:
                kind, certain = blank
                if (certain and decides) or not drew_air(row):
                    # "Lab blank" in one cell says more than "Blank" in another.
                    claim = (certain, kind is Kind.LAB_BLANK, kind)
                    labelled[row] = max(claim, labelled.get(row, claim))
            elif names and kinds[row] is Kind.SAMPLE and is_recount(column[row]):
                kinds[row] = Kind.RECOUNT
    for row, (_, _, kind) in labelled.items():
        kinds[row] = Kind.LAB_BLANK if kinds[row] is Kind.LAB_BLANK and not drew_air(row) else kind
    for role, marks in (("blank_fibers", _YES), ("sample", {name.lower() for name in options.field_blanks})):
        for row, cell in enumerate(cells.get(role, ()) if marks else ()):
            if cell.lower() in marks:
                kinds[row] = Kind.FIELD_BLANK
    return kinds
