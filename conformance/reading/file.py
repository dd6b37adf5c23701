"""Reading a whole file: every worksheet that holds a table of counts."""

from operator import attrgetter
from pathlib import Path

from conformance.common.text import printable
from conformance.errors import UserError
from conformance.lab.findings import Finding, Severity
from conformance.lab.procedure import DIAMETERS
from conformance.reading.contents import Contents, TableAsRead
from conformance.reading.options import ReadingOptions
from conformance.reading.prose.scopes import read_claims
from conformance.reading.prose.terms import MOST_LINES, Stated, Term, read_stated
from conformance.reading.samples import column_uses as columns
from conformance.reading.samples.numbers import column_unit
from conformance.reading.samples.records import Given, Record, read_records
from conformance.reading.tables import side_tables
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.merged import take_spanning_claims
from conformance.reading.tables.splitting import split
from conformance.reading.tables.table import Found, NoTable, Table
from conformance.reading.tables.wanted import Wanted
from conformance.reading.weighing.by_content import find_names, settle_roles
from conformance.reading.weighing.weigh import bear_out
from conformance.reading.words.labels import Kind
from conformance.reading.words.roles import ROLES
from conformance.reading.worksheet import tables_of
from conformance.sheets import Sheet, read_sheets
from conformance.sheets.choosing import chosen_sheets
from conformance.sheets.question_marker import has_questions

_TERM_NAMES = {
    "blank": "treatment of blanks",
    "blank_value": "blank",
    "lod": "limit of detection",
    "limit": "exposure limit",
    "s": "value of s",
    "confidence": "confidence level",
    "twa_basis": "basis for the TWA",
    "purpose": "purpose of sampling",
}
_MOST_CONFLICTS_QUOTED = 3


def read_contents(path: Path, options: ReadingOptions) -> Contents:
    """The records of a file, in the order of its lines."""
    sheets = chosen_sheets(read_sheets(path, options.encoding), options.sheet)
    if any(map(has_questions, sheets)):
        raise UserError(
            f"Can't audit {path}. It is a question sheet, not a lab's results. Give it to `fibercheck judge`."
        )
    contents = Contents(sheets[0].read_as)
    wanted = options.wanted
    found, covers, refusals = _find(sheets, wanted)
    tables = [table for each in found for table in each.tables]
    if not any(table.rows for table in tables):
        raise UserError(
            f"Can't audit {path}. " + (" ".join(refusals.values()) or "It has headings but no data rows.")
        )
    for each in (*found, *covers):
        for side in each.side_tables:
            left = side_tables.join(side, tables, wanted)
            each.others.extend(left)
            if len(left) < len(side.rows):
                refusals.pop(side.sheet.name, None)
        each.others.sort(key=attrgetter("line"))
    cover_lines = [line for each in covers for line in each.others]
    for each in found:
        _add(contents, each, cover_lines, options)
    for each in covers:
        _add_claims(contents, each.others, contents.records, next(iter(contents.stated.values())), tables[0])
    for sheet in sheets:
        contents.notes += sheet.notes
        contents.unread_pages += sheet.unread_pages
    if contents.unread_pages:
        pages = ", ".join(map(str, contents.unread_pages))
        message = (
            f"No text could be read on these pages, which may be scans, so they were not checked: {pages}."
        )
        contents.findings.append(Finding(Severity.WARNING, "page-not-read", message))
    _point_at_latest(contents)
    contents.findings += [Finding(Severity.WARNING, "sheet-skipped", text) for text in refusals.values()]
    names = {record.sample.lower() for record in contents.records} if options.field_blanks else set()
    for name in sorted(options.field_blanks):
        if name.lower() not in names:
            raise UserError(f'--field-blank: no sample is called "{printable(name, 60)}".')
    return contents


def _find(sheets: list[Sheet], wanted: Wanted) -> tuple[list[Found], list[Found], dict[str, str]]:
    """The worksheets that have counts, the visible ones that have none, and why each other is not audited."""
    found, covers, refusals = [], [], {}
    for sheet in sheets:
        try:
            if sheet.hidden and len(sheets) > 1:
                raise NoTable("It is hidden; name it with --sheet to audit it.")
            found.append(tables_of(sheet, wanted))
        except NoTable as error:
            name = f'Worksheet "{printable(sheet.name)}" was not audited. ' if len(sheets) > 1 else ""
            refusals[sheet.name] = f"{name}{error}"
            if name and not sheet.hidden and len(sheet.rows) <= MOST_LINES:
                covers.append(split(sheet, None, wanted))
    return found, covers, refusals


def _add(contents: Contents, found: Found, cover_lines: list[OtherLine], options: ReadingOptions) -> None:
    sheet = found.tables[0].sheet
    for table in found.tables:
        table.units, table.decimal_mark = table.units | options.units, options.decimal_mark
        settle_roles(table, options.wanted)
    spanning = [line for table in found.tables for line in take_spanning_claims(table)]
    stated = read_stated(
        [*found.others, *(line for table in found.tables for line in _terms_in_columns(table))]
    )
    # A cover states what the worksheet itself leaves open.
    stated = stated.over(read_stated(cover_lines)) if cover_lines else stated
    for table in found.tables:
        bear_out(table, options.wanted, stated.procedure, stated.value("blank_value"))
        table.layout.refuse_rivals()
        find_names(table, options.wanted)
        contents.findings += columns.about_numbers(table)
    records: list[Record] = []
    given = Given(options.fields, options.field_blanks, stated.value("purpose"), stated.value("twa_basis"))
    for table in found.tables:
        own, notes = read_records(table, found.others, given)
        records += own
        contents.notes += [*filter(None, [table.rearranged]), *notes, *columns.about_hidden(table)]
        contents.columns += columns.column_uses(table)
        if any(record.kind is Kind.SAMPLE for record in own):
            unchecked = columns.unchecked_columns(table)
            contents.unchecked_columns += unchecked
            contents.findings += columns.about_unchecked(table, unchecked)
        if table.rearranged or sheet.pages:
            pages = [record.page for record in own] if sheet.pages else []
            contents.tables.append(
                TableAsRead(sheet.name, table.layout.headings, table.rows, table.lines, pages)
            )
    if len(found.tables) > 1:
        records.sort(key=attrgetter("line"))
    _add_claims(contents, [*found.others, *spanning], records, stated, found.tables[0])
    contents.records += records
    contents.other_lines += found.others
    contents.stated[sheet.name] = stated
    for key, terms in stated.conflicts.items():
        # Rows that say their own purpose, and TWAs that say their own basis, leave nothing in doubt.
        if key != "twa_basis" and (
            key != "purpose" or any(not r.purpose and r.kind is Kind.SAMPLE for r in records)
        ):
            contents.findings.append(_about_conflict(key, terms))


def _terms_in_columns(table: Table) -> list[OtherLine]:
    """A column of methods, and the headings of confidence limits, as lines that state terms."""
    layout, sheet = table.layout, table.sheet
    texts = [[layout.heading(role)] for role in ("lower", "upper", "interval") if role in layout.columns]
    if "method" in layout.columns:
        methods = {table.cell(row, "method") for row in table.rows}
        texts += [[layout.heading("method"), method] for method in sorted(methods) if method]
    page = sheet.pages[table.places[0]] if sheet.pages and table.places else 0
    return [OtherLine(sheet.name, table.line, cells, page) for cells in texts]


def _add_claims(
    contents: Contents,
    others: list[OtherLine],
    records: list[Record],
    stated: Stated,
    table: Table,
) -> None:
    claims = read_claims(others, records, stated, column_unit(table, "concentration"))
    contents.twa_lines += claims.twas
    contents.verdict_lines += claims.verdicts
    contents.unchecked_lines += claims.unchecked


def _point_at_latest(contents: Contents) -> None:
    """A record that was given its worker is a new object, and the lines must hold that one."""
    if contents.twa_lines:
        latest = {(r.source.sheet, r.line, r.column): r for r in contents.records}

        def renewed(records: tuple[Record, ...]) -> tuple[Record, ...]:
            return tuple(latest[r.source.sheet, r.line, r.column] for r in records)

        contents.twa_lines = [line._replace(records=renewed(line.records)) for line in contents.twa_lines]
        contents.verdict_lines = [
            line._replace(records=renewed(line.records)) for line in contents.verdict_lines
        ]


def _about_conflict(key: str, terms: list[Term]) -> Finding:
    is_area = key in (*DIAMETERS, *DIAMETERS.values())
    name = _TERM_NAMES.get(key) or (ROLES[key].meaning if is_area else key.replace("_", " "))
    quoted = dict.fromkeys(
        f'"{printable(term.text, 80)}" (line {term.line})' for term in terms[:_MOST_CONFLICTS_QUOTED]
    )
    message = f"The sheet states more than one {name}, so none of them is used: {' and '.join(quoted)}."
    return Finding(Severity.WARNING, "areas-conflict" if is_area else "terms-conflict", message)
