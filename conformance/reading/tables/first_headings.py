"""Finding the headings of a sheet's first table, or saying why it has none."""

import re

from conformance.common.surface import CHOOSE_COLUMN, option, worded
from conformance.common.text import printable
from conformance.lab.vocabulary import wording
from conformance.reading.tables.layout import (
    MOST_HEADING_LINES,
    Layout,
    best_layout,
    find_column,
    has_number,
)
from conformance.reading.tables.table import (
    MAX_TITLE_LINES,
    MOST_ROWS_LOOKED_AT,
    NoTable,
    cell_at,
)
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.roles import ROLES
from conformance.sheets import Sheet


def layout_at(sheet: Sheet, index: int, wanted: Wanted) -> Layout | None:
    """The best reading of the lines from this one on as headings."""
    rows = sheet.rows[index : index + MOST_HEADING_LINES]
    # A label and its value above an empty line belong to the title block.
    is_apart = len(rows) > 1 and len(rows[0]) == 2 and sheet.lines[index + 1] > sheet.lines[index] + 1
    return best_layout(rows[:1] if is_apart else rows, wanted, sheet.hidden_columns)


def first_headings(sheet: Sheet, wanted: Wanted) -> tuple[int, Layout] | None:
    """The place of the line that serves best as headings, though columns may be missing from it."""
    found = []
    for index in range(min(len(sheet.rows), MAX_TITLE_LINES)):
        if layout := layout_at(sheet, index, wanted):
            found.append((index, layout))
            below = sheet.rows[index + layout.height : index + layout.height + 1]
            if not layout.missing(wanted) and any(map(has_number, below)):
                break
    # The last of equals is the nearest to the data.
    return max(
        reversed(found), key=lambda each: (not each[1].missing(wanted), len(each[1].columns)), default=None
    )


def refusal(layout: Layout | None, rows: list[list[str]], called: str, wanted: Wanted) -> NoTable | None:
    """Why these headings, with these rows, can't be used, if they can't. `called` names them to the user."""
    if layout is None or not (layout.columns or any(map(has_number, rows[:1]))):
        return NoTable(
            f"No line of headings was found in the first {MAX_TITLE_LINES} lines. The table needs one, with "
            'at least "Fibers" and "Fields".'
        )
    seen = ", ".join(f'"{printable(heading, 40)}"' for heading in layout.headings[:30] if heading)
    seen = f"The {called} are {seen}."
    for role, name in wanted.named.items():
        if name and find_column(name, layout.headings) is None:
            there = worded(command=f"--column {role}: there", page="There")
            return NoTable(f'{there} is no column "{printable(name, 60)}". {seen}')
    if not (missing := layout.missing(wanted)):
        return None
    remedies = []
    if len(_spare_counts(layout, rows[:MOST_ROWS_LOOKED_AT])) >= len(missing):
        remedies.append(
            worded(
                command=f'Name it, as in --column {missing[0]}="its heading".',
                page=f"Choose it {CHOOSE_COLUMN} below.",
            )
        )
    if missing == ["fields"]:
        remedies.append(f"If every row has the same number of fields, give it with {option('fields')}.")
    return NoTable(
        f"No column was recognised as the {' or the '.join(ROLES[role].meaning for role in missing)}. {seen} "
        + (" ".join(remedies) or "No result can be recomputed without its count: ask the laboratory for it.")
    )


def _spare_counts(layout: Layout, rows: list[list[str]]) -> list[int]:
    """The columns without a role that hold whole numbers or halves."""
    taken, spare = layout.roles(), []
    for index, heading in enumerate(layout.headings):
        numbers = [cell for row in rows if has_number([cell := cell_at(row, index)])]
        are_counts = all(re.fullmatch(r"<? *\d+(?:[.,][05]0*)?", cell) for cell in numbers)
        if heading and index not in taken and numbers and are_counts and not wording(heading).has("value"):
            spare.append(index)
    return spare
