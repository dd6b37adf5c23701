"""A sheet with a column for each sample, and the headings down its side."""

from conformance.lab.printed import says_nothing
from conformance.lab.vocabulary import wording
from conformance.reading.tables.blocks import is_figure
from conformance.reading.tables.layout import Layout, has_number, is_code, layout_of, numbered_fields
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import MAX_TITLE_LINES, Entry, Found, cell_at, table_of
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import names_twa
from conformance.reading.words.roles import AREA_ROLES, ROLES, SAMPLE_ROLES
from conformance.sheets import Sheet

_HOW = "The samples run across the sheet. Each is cited by the line of its name, and by its column."
_MOST_SIDE_COLUMNS = 3
_LABELS = SAMPLE_ROLES | {*AREA_ROLES, "lod", "loq", "exposure_limit"}


def read_samples_across(sheet: Sheet, wanted: Wanted) -> Found | None:
    """The samples of such a sheet; None if it is laid out otherwise, or has only one."""
    for side in range(_MOST_SIDE_COLUMNS):
        rows = [row for row in sheet.rows[: 2 * MAX_TITLE_LINES] if _has_values(row, side)]
        labels = list(dict.fromkeys(row[side] for row in rows))
        if not layout_of(labels, 1, wanted.by_name()).missing(wanted) and (
            found := _read(sheet, side, wanted)
        ):
            return found
    return None


def _has_values(row: list[str], side: int) -> bool:
    """Whether a label is followed by several values, and not by one value and the next label."""
    rest = [cell for cell in row[side + 1 :] if cell]
    return len(rest) > 1 and bool(row[side]) and has_number(rest) and not any(map(_is_label, rest[1:]))


def _is_label(cell: str) -> bool:
    return cell.endswith(":") or (role_of(cell) in _LABELS and not cell[-1].isdigit())


def _read(sheet: Sheet, side: int, wanted: Wanted) -> Found | None:
    rows = _spread(sheet, side)
    entries: list[Entry] = []
    across: list[int] = []
    used: set[int] = set()
    hidden: set[str] = set()
    for block in _blocks(rows, side):
        labels = [cell_at(rows[index], side) for index in block]
        layout = layout_of(labels, 1, wanted.by_name())
        if layout.missing(wanted):
            continue
        counts = [
            rows[block[at]]
            for role in ("fibers", "fibers_per_fields", "field_count")
            for at in layout.indexes(role)
        ]
        unit = _unit_column([rows[index] for index in block], side)
        top = block[_place_of_names([rows[index][side:] for index in block], layout)]
        columns = [
            column
            for column in range(side + 1, max(len(rows[index]) for index in block))
            if column != unit
            and any(cell_at(row, column) for row in (*counts, rows[top]))
            and not _is_total(cell_at(rows[top], column))
        ]
        headings = _headings(rows, block, side, unit, columns, top)
        hidden |= {heading for index, heading in headings.items() if sheet.lines[index] in sheet.hidden_lines}
        entries += [
            Entry(top, {name: cell_at(rows[i], column) for i, name in headings.items()}) for column in columns
        ]
        across += columns
        used |= headings.keys()
    if len(set(across)) < 2:
        return None
    table = table_of(sheet, entries, wanted, _HOW, hidden)
    table.across = across
    return Found([table], [OtherLine.at(sheet, index) for index in range(len(rows)) if index not in used], [])


def _spread(sheet: Sheet, side: int) -> list[list[str]]:
    """The rows, with a cell that is merged over several samples given to each."""
    rows, places = list(sheet.rows), {line: index for index, line in enumerate(sheet.lines)}
    for line, _, first, last in sheet.merged:
        if side < first < last and line in places and not names_twa(cell_at(row := rows[places[line]], side)):
            row = rows[places[line]] = row + [""] * (last + 1 - len(row))
            row[first : last + 1] = [row[first]] * (last + 1 - first)
    return rows


def _blocks(rows: list[list[str]], side: int) -> list[list[int]]:
    """The places of the rows that have values. A label that comes again starts the next samples."""
    blocks: list[list[int]] = [[]]
    seen: set[str] = set()
    for index, row in enumerate(rows):
        label = cell_at(row, side)
        roles, has_values = set(map(role_of, seen)), any(row[side + 1 :])
        is_past = not has_values and roles >= {"fibers", "concentration"}  # a title after the results
        if is_past or (has_values and label in seen and (label or "fibers" in roles)):
            blocks.append([])
            seen.clear()
        if not has_values:
            continue
        blocks[-1].append(index)
        seen.add(label)
    return blocks


def _place_of_names(rows: list[list[str]], layout: Layout) -> int:
    """The row of the names. Failing a label, it is an unknown row above the figures, best one of codes."""
    if "sample" in layout.columns:
        return layout.columns["sample"]
    roles = [role_of(row[0]) for row in rows]
    if fields := layout.indexes("field_count"):  # "Field" may head their numbers, in the row of the names
        roles[: fields[0]] = [None if role == "fields" else role for role in roles[: fields[0]]]
    first = next((at for at, role in enumerate(roles) if role in SAMPLE_ROLES or at in fields), 0)
    unknown = [at for at in reversed(range(first)) if roles[at] is None]
    codes = [at for at in unknown if 2 * sum(is_code(c) and ":" not in c for c in rows[at]) > len(rows[at])]
    return next(iter(codes or unknown), 0)


def _unit_column(rows: list[list[str]], side: int) -> int | None:
    numeric = [
        row
        for row in rows
        if (role := role_of(cell_at(row, side))) and ROLES[role].quantity and has_number(row[side + 1 :])
    ]
    headed = (
        column for row in rows for column, cell in enumerate(row) if column > side and role_of(cell) == "unit"
    )
    units = [cell for row in numeric if not says_nothing(cell := cell_at(row, side + 1))]
    are_units = (
        bool(units)
        and all(wording(cell).meanings and not has_number([cell]) for cell in units)
        and len(set(units)) > 1
    )
    return next(headed, side + 1 if are_units else None)


def _is_total(name: str) -> bool:
    return wording(name).has("total mean twa") and wording(name).only("total mean twa whole_shift")


def _headings(
    rows: list[list[str]], block: list[int], side: int, unit: int | None, columns: list[int], top: int
) -> dict[int, str]:
    """The heading of each row that is about the samples one by one."""
    labels = [cell_at(rows[index], side) for index in block]
    fields = {block[at] for at in numbered_fields(labels)}
    roles = {index: role_of(label) for index, label in zip(block, labels, strict=True)}
    has_workers = "worker" in roles.values()
    headings = {}
    for index, label in zip(block, labels, strict=True):
        row = rows[index]
        values = sum(bool(cell_at(row, column)) for column in columns)
        is_for_all = (
            values == 1 < len(columns)
            and roles[index] not in SAMPLE_ROLES
            and not (roles[index] == "twa" and has_workers)
        )
        cells = [cell for column in columns if (cell := cell_at(row, column))]
        # Above the names, a line that mixes words and figures is a run of labels and values.
        is_for_all = is_for_all or (index < top and len(set(map(is_figure, cells))) > 1)
        if index == top and index not in fields and roles[index] in (None, "fields"):
            headings[index] = "Sample"
        elif index in fields or (label and not is_for_all and not any(map(_is_label, row[side + 2 :]))):
            own_unit = cell_at(row, unit) if unit and roles[index] != "sample" else ""
            headings[index] = label if says_nothing(own_unit) else f"{label} ({own_unit})"
    return headings
