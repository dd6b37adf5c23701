"""From one worksheet's tables to its records, its terms and its claims."""

from collections.abc import Collection
from operator import attrgetter

from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity
from conformance.lab.vocabulary import has_english
from conformance.reading.contents import Contents, TableAsRead
from conformance.reading.options import ReadingOptions
from conformance.reading.prose.scopes import read_claims
from conformance.reading.prose.terms import Stated, Term, read_stated
from conformance.reading.samples import column_uses
from conformance.reading.samples.numbers import column_unit
from conformance.reading.samples.records import Given, read_records
from conformance.reading.tables.layout import Layout
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.merged import take_spanning_claims
from conformance.reading.tables.table import Found, Table
from conformance.reading.tables.titles import name_by_titles
from conformance.reading.weighing.by_content import find_names, settle_roles
from conformance.reading.weighing.other_tables import find_workers
from conformance.reading.weighing.weigh import bear_out
from conformance.reading.words.labels import Kind
from conformance.reading.words.roles import AREA_ROLES, ROLES

_TERM_NAMES = {
    "blank": "treatment of blanks",
    "blank_value": "blank",
    "lod": "limit of detection",
    "limit": "exposure limit",
    "s": "value of s",
    "recount_sr": "set of Sr by range",
    "confidence": "confidence level",
    "twa_basis": "basis for the TWA",
    "purpose": "purpose of sampling",
}
_MOST_CONFLICTS_QUOTED = 3


def contents_of(found: Found, around: list[OtherLine], options: ReadingOptions) -> Contents:
    """What a worksheet says. `around` are the lines of other worksheets that state what it leaves open."""
    sheet, tables = found.tables[0].sheet, found.tables
    for table in tables:
        table.units, table.decimal_mark = table.units | options.units, options.decimal_mark
        settle_roles(table, options.wanted)
    spanning = [line for table in tables for line in take_spanning_claims(table)]
    stated = read_stated([*found.others, *(line for table in tables for line in _terms_in_columns(table))])
    stated = stated.over(read_stated(around))
    contents = Contents(sheet.read_as, other_lines=found.others, stated={sheet.name: stated})
    areas = {
        key: [(term.value, term.text) for term in terms]
        for key, terms in stated.conflicts.items()
        if key in AREA_ROLES
    }
    given = Given(
        options.fields, options.field_blanks, stated.value("purpose"), stated.value("twa_basis"), areas
    )
    for table in tables:
        bear_out(table, options.wanted, stated.possible_areas, stated.value("blank_value"))
        table.layout.refuse_rivals()
        find_names(table, options.wanted)
        name_by_titles(table, found.others, options.wanted)
        find_workers(table, [*found.others, *around], options.wanted)
        stated.is_foreign |= not _is_in_english(table.layout)
        _add_table(contents, table, given, stated.possible_limits.keys())
    stated.take_only_limit()
    records = contents.records
    if len(tables) > 1:
        records.sort(key=attrgetter("line"))
    add_claims(contents, [*found.others, *spanning], stated, tables[0])
    for key, terms in stated.conflicts.items():
        # Rows that have their own, and TWAs that say their own basis, leave nothing in doubt.
        is_open = key not in (*AREA_ROLES, "purpose") or any(
            not getattr(r, key) and r.kind is Kind.SAMPLE for r in records
        )
        if is_open and key != "twa_basis":
            contents.findings.append(_about_conflict(key, terms))
    return contents


def _is_in_english(layout: Layout) -> bool:
    """By the heading of the fields, if there is one, since "fibres" is French too."""
    heading = layout.heading("fields") or layout.heading("fibers_per_fields")
    return ("fields" not in layout.columns and not heading) or has_english(
        heading, "fields graticule area count"
    )


def _add_table(contents: Contents, table: Table, given: Given, limits: Collection[float]) -> None:
    records, notes = read_records(table, contents.other_lines, given)
    contents.records += records
    contents.notes += [*filter(None, [table.rearranged]), *notes, *column_uses.about_hidden(table)]
    contents.columns += column_uses.column_uses(table)
    contents.findings += column_uses.about_numbers(table)
    if any(record.kind is Kind.SAMPLE for record in records):
        unchecked = column_uses.unchecked_columns(table, records, limits)
        contents.unchecked_columns += unchecked
        contents.findings += column_uses.about_unchecked(table, unchecked)
    if table.rearranged or table.sheet.pages:
        pages = [record.page for record in records] if table.sheet.pages else []
        contents.tables.append(
            TableAsRead(table.sheet.name, table.layout.headings, table.rows, table.lines, pages)
        )


def add_claims(contents: Contents, lines: list[OtherLine], stated: Stated, table: Table) -> None:
    """Add what these lines claim of the records so far. A TWA with no unit has the table's."""
    claims = read_claims(lines, contents.records, stated, column_unit(table, "concentration"))
    contents.twa_lines += claims.twas
    contents.verdict_lines += claims.verdicts
    contents.mean_lines += claims.means
    contents.unchecked_lines += claims.unchecked


def _terms_in_columns(table: Table) -> list[OtherLine]:
    """A column of methods, and the headings of confidence limits, as lines that state terms."""
    layout, sheet = table.layout, table.sheet
    texts = [[layout.heading(role)] for role in ("lower", "upper", "interval") if role in layout.columns]
    if "method" in layout.columns:
        methods = {table.cell(row, "method") for row in table.rows}
        texts += [[layout.heading("method"), method] for method in sorted(methods) if method]
    page = sheet.pages[table.places[0]] if sheet.pages and table.places else 0
    return [OtherLine(sheet.name, table.line, cells, page) for cells in texts]


def _about_conflict(key: str, terms: list[Term]) -> Finding:
    is_area = key in AREA_ROLES
    name = _TERM_NAMES.get(key) or (ROLES[key].meaning if is_area else key.replace("_", " "))
    quoted = dict.fromkeys(
        f'"{printable(term.text, 80)}" (line {term.line})' for term in terms[:_MOST_CONFLICTS_QUOTED]
    )
    unless = ", unless the results follow from them pooled" if key == "blank_value" else ""
    message = (
        f"The sheet states more than one {name}, so none of them is used{unless}: {' and '.join(quoted)}."
    )
    return Finding(Severity.WARNING, "areas-conflict" if is_area else "terms-conflict", message)
