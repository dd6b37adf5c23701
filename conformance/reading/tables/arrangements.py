"""Finding out how a sheet is laid out, and bringing it to a row for each sample."""

from collections.abc import Mapping

from conformance.lab.vocabulary import wording
from conformance.reading.tables.blocks import with_headings
from conformance.reading.tables.count_grid import grid_at
from conformance.reading.tables.first_headings import first_headings, refusal
from conformance.reading.tables.forms import read_forms
from conformance.reading.tables.layout import LEAST_FIELDS, Layout, is_code, layout_of, numbered_fields
from conformance.reading.tables.merged import merge_down
from conformance.reading.tables.one_row_a_value import read_one_row_a_value
from conformance.reading.tables.samples_across import read_samples_across
from conformance.reading.tables.several_lines import gather_fields, join_pairs, read_stacked
from conformance.reading.tables.splitting import split
from conformance.reading.tables.table import MAX_TITLE_LINES, Found, NoTable, Table, cell_at
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.roles import SAMPLE_ROLES
from conformance.sheets import Sheet

_FEWEST_ROWS = 2
_AIR = ("volume", "flow", "flow_before")


def find_tables(sheet: Sheet, wanted: Wanted, known: Mapping[int, Table] | None = None) -> Found:
    """The tables of a sheet in any layout that is known. Raises NoTable, with the reason, if it has none.

    `known` are tables whose columns have their roles already, by the place where each starts.
    """
    first = first_headings(sheet, wanted)
    if found := _rearranged(sheet, first, wanted):
        for table in found.tables[:1]:
            if error := refusal(table.layout, table.rows, "labels of its values", wanted):
                raise error
        return found._replace(others=with_headings(found.others))
    if first and (numbering := _numbering_of_fields(sheet, *first)):
        named = wanted._replace(named={**wanted.named, "fields": numbering})
        first = first[0], layout_of(first[1].headings, first[1].height, named, sheet.hidden_columns)
    if known and (first is None or first[1].missing(wanted) or min(known) < first[0]):
        first = min(known), known[min(known)].layout
    if error := _refusal(sheet, first, wanted):
        raise error
    found = split(sheet, first, wanted, known)
    for table in found.tables:
        merge_down(table)
        if table.has_gaps:
            join_pairs(table)
    return found._replace(tables=[gather_fields(table, found.others, wanted) for table in found.tables])


def _refusal(sheet: Sheet, first: tuple[int, Layout] | None, wanted: Wanted) -> NoTable | None:
    """Why the sheet can't be read, in terms of its top line or its first column, whichever says more."""
    start, layout = first or (0, None)
    below = sheet.rows[start + layout.height :][:MAX_TITLE_LINES] if layout else []
    error = refusal(layout, below, f"headings on line {sheet.lines[start]}", wanted)
    if error is None:
        return None
    rows = [row for row in sheet.rows[:MAX_TITLE_LINES] if row[0] and len(row) > 1]
    side = layout_of([row[0] for row in rows], 1, wanted.by_name())
    if len(side.columns.keys() & SAMPLE_ROLES) > max(1, len(layout.columns) if layout else 0):
        return refusal(side, [[row[1] for row in rows]], "labels in its first column", wanted) or error
    return error


def _rearranged(sheet: Sheet, first: tuple[int, Layout] | None, wanted: Wanted) -> Found | None:
    if first and (found := read_stacked(sheet, *first, wanted)):
        return found
    columns = first[1].columns if first and not first[1].missing(wanted) else {}
    if not columns or "field_count" in columns:
        if found := read_one_row_a_value(sheet, wanted) or read_samples_across(sheet, wanted):
            return found
        return None if "sample" in columns else read_forms(sheet, wanted)
    if first and _has_grid(sheet, *first):
        return read_forms(sheet, wanted)
    # A table with no air may be a small one inside each sample's form, or only seem to be one.
    forms = (
        None
        if columns.keys() & {"sample", *_AIR}
        else read_samples_across(sheet, wanted) or read_forms(sheet, wanted)
    )
    if not (forms and first and forms.tables[0].layout.columns.keys() & _AIR):
        return None
    below = sheet.rows[first[0] + first[1].height :][:_FEWEST_ROWS]
    is_table = len(below) == _FEWEST_ROWS and all(is_code(row[0]) for row in below)
    return None if is_table and len(forms.tables[0].rows) < _FEWEST_ROWS else forms


def _numbering_of_fields(sheet: Sheet, start: int, layout: Layout) -> str:
    """The heading, such as "Field No.", of a column that numbers one sample's fields from line to line."""
    rows = sheet.rows[start + layout.height :][:LEAST_FIELDS]
    for index, heading in enumerate(() if "fields" in layout.columns else layout.headings):
        if wording(heading).has("one_field") and numbered_fields([cell_at(row, index) for row in rows]):
            return heading
    return ""


def _has_grid(sheet: Sheet, start: int, layout: Layout) -> bool:
    """Whether there is a grid of counts besides what looks like a table, or in its place."""
    rows = sheet.rows[:MAX_TITLE_LINES]
    places = [*range(start + 1), *range(start + layout.height + 1, min(start + 10, len(rows)))]
    is_long = all(len(row) == len(rows[start + layout.height]) for row in rows[start + layout.height :][:3])
    return any(grid_at(rows, place) for place in places if place <= start or not is_long)
