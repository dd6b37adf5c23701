"""Finding one worksheet's tables of samples: by their words, or else by their shape and their numbers."""

import functools
import re

from conformance.reading.prose.terms import Stated, read_stated
from conformance.reading.tables import by_shape
from conformance.reading.tables.arrangements import find_tables
from conformance.reading.tables.blocks import blocks_in, is_figure
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import MAX_TITLE_LINES, Found, NoTable, Table, cell_at
from conformance.reading.tables.wanted import Wanted
from conformance.reading.weighing.by_content import find_names, settle_roles
from conformance.reading.weighing.weigh import bear_out
from conformance.reading.words.headings import role_of
from conformance.sheets import Sheet

_NUMBER = re.compile(r"<? ?[\d.,]+")
_LIKE_A_RESULT = re.compile(r"< ?[\d.,]+|0[.,]0\d\d?")


def tables_of(sheet: Sheet, wanted: Wanted) -> Found:
    """The tables, and the lines around them. Raises NoTable, with the reason, if there is none."""

    @functools.cache
    def stated() -> Stated:
        rows = sheet.rows[:MAX_TITLE_LINES]
        return read_stated(
            OtherLine.at(sheet, at) for at, row in enumerate(rows) if sum(map(is_figure, row)) < 3
        )

    shaped = by_shape.with_a_row_each(sheet, wanted)
    known = {start: table for start, table in shaped if _is_borne_out(table, wanted, stated())}
    try:
        return find_tables(sheet, wanted, known)
    except NoTable:
        for table in by_shape.rearranged(sheet, wanted):
            if _is_borne_out(table, wanted, stated()):
                return _with_labels_of(table, wanted)
        raise


def _is_borne_out(table: Table, wanted: Wanted, stated: Stated) -> bool:
    settle_roles(table, wanted)
    bear_out(table, wanted, stated.possible_areas, stated.value("blank_value"))
    find_names(table, wanted)
    return bool(table.by_numbers) and not table.layout.missing(wanted)


def _with_labels_of(guess: Table, wanted: Wanted) -> Found:
    """The sheet's tables, now that a guess at its arrangement has shown what its labels mean."""
    labels = {guess.layout.headings[index]: role for index, role in guess.by_content.items() if role}
    found = find_tables(guess.sheet, wanted._replace(named={role: label for label, role in labels.items()}))
    for table in found.tables:
        table.by_content = {
            index: role for index, role in table.layout.roles().items() if role in labels.values()
        }
        table.by_numbers, table.units = guess.by_numbers, guess.units
    return found


def may_hold_results(sheet: Sheet) -> bool:
    """Whether a worksheet has figures under a heading of results, or rows of figures that look like them."""
    for start, first_row, end in blocks_in(sheet.rows[:MAX_TITLE_LINES], least_figures=1):
        lines = sheet.rows[start:first_row]
        headed = {
            at for row in lines for at, cell in enumerate(row) if role_of(cell) in ("concentration", "twa")
        }
        if any(_NUMBER.fullmatch(cell_at(row, at)) for row in sheet.rows[first_row:end] for at in headed):
            return True
        rows = [row for row in sheet.rows[first_row:end] if sum(map(is_figure, row)) > 2]
        if any(_LIKE_A_RESULT.fullmatch(cell) for row in rows for cell in row):
            return True
    return False
