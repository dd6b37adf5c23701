"""Reading a whole file: every worksheet that holds a table of counts."""

from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter
from pathlib import Path

from conformance.common.surface import option, worded
from conformance.common.text import printable
from conformance.errors import OurError, UserError, as_our_error
from conformance.lab.findings import Finding, Severity
from conformance.reading.contents import Contents
from conformance.reading.options import ReadingOptions
from conformance.reading.prose.terms import MOST_LINES
from conformance.reading.samples.records import Record
from conformance.reading.tables import side_tables
from conformance.reading.tables.merging import mergers
from conformance.reading.tables.splitting import split
from conformance.reading.tables.table import Found, NoTable
from conformance.reading.tables.wanted import Wanted
from conformance.reading.weighing.other_tables import take_reported_results
from conformance.reading.worksheet_contents import add_claims, contents_of
from conformance.reading.worksheet_tables import may_hold_results, tables_of
from conformance.sheets import Sheet, read_sheets
from conformance.sheets.choosing import chosen_sheets
from conformance.sheets.question_marker import has_questions


def read_contents(path: Path, options: ReadingOptions) -> Contents:
    """The records of a file, in the order of its lines. Raises a UserError if it has none."""
    sheets = chosen_sheets(read_sheets(path, options.encoding), options.sheet)
    if any(map(has_questions, sheets)):
        raise UserError(
            f"Can't audit {path}. It is a question sheet, not a lab's results."
            + worded(command=" Give it to `fibercheck judge`.", page="")
        )
    contents = Contents(sheets[0].read_as)
    found, covers, refusals = _find(sheets, options.wanted, contents)
    for merged in () if found else mergers(sheets):
        if (again := _find(merged, options.wanted, contents))[0]:
            sheets, (found, covers, refusals) = merged, again
            break
    tables = [table for each in found for table in each.tables]
    side_tables.fold_working(tables, options.wanted)
    for each in (*found, *covers):
        for side in each.side_tables:
            each.others.extend(side_tables.join(side, tables, options.wanted))
            if tables:  # what did not join is now among the lines, which are searched for claims
                refusals.pop(side.sheet.name, None)
        for table in tables:
            taken = take_reported_results(table, each.others, options.wanted)
            each.others[:] = [line for line in each.others if line not in taken]
            for line in taken:
                refusals.pop(line.sheet, None)
        each.others.sort(key=attrgetter("line"))
    for each in found:
        name = each.tables[0].sheet.name
        lenders = [other for other in found if any(table.serves == name for table in other.tables)]
        with _our_errors_reported(name, contents):
            contents.take(
                contents_of(each, [line for other in lenders + covers for line in other.others], options)
            )
    if not contents.records:
        raise UserError(f"Can't audit {path}. {_why_empty(sheets, refusals, contents)}")
    for each in covers:
        add_claims(contents, each.others, next(iter(contents.stated.values())), tables[0])
    _point_at_latest(contents)
    for twa in contents.twa_lines:
        refusals.pop(twa.where.sheet, None)
    _add_gaps(contents, sheets, refusals)
    names = {record.sample.lower() for record in contents.records} if options.field_blanks else set()
    for name in sorted(options.field_blanks):
        if name.lower() not in names:
            raise UserError(f'{option("field-blank")}: no sample is called "{printable(name, 60)}".')
    return contents


@contextmanager
def _our_errors_reported(worksheet: str, contents: Contents) -> Iterator[None]:
    """Report an unforeseen error as ours, so that the other worksheets are still read."""
    what = f'worksheet "{printable(worksheet, 40)}"' if worksheet else "the file"
    try:
        with as_our_error(f"reading {what}"):
            yield
    except OurError as error:
        contents.findings.append(Finding(Severity.WARNING, "our-error", str(error)))


def _find(
    sheets: list[Sheet], wanted: Wanted, contents: Contents
) -> tuple[list[Found], list[Found], dict[str, str]]:
    """The worksheets that have counts, the visible ones that have none, and why each other is not audited."""
    found, covers, refusals = [], [], {}
    for sheet in sheets:
        with _our_errors_reported(sheet.name, contents):
            try:
                if sheet.hidden and len(sheets) > 1:
                    raise NoTable(f"It is hidden; name it with {option('sheet')} to audit it.")
                found.append(tables_of(sheet, wanted))
            except NoTable as error:
                name = f'Worksheet "{printable(sheet.name)}" was not audited. ' if len(sheets) > 1 else ""
                refusals[sheet.name] = f"{name}{error}"
                if name and not sheet.hidden and len(sheet.rows) <= MOST_LINES:
                    covers.append(split(sheet, None, wanted))
    return found, covers, refusals


def _why_empty(sheets: list[Sheet], refusals: dict[str, str], contents: Contents) -> str:
    """One reason: our own error, or else that of the worksheet which is likeliest to hold the results."""
    ours = [finding.message for finding in contents.findings if finding.code == "our-error"]
    likeliest = sorted(sheets, key=lambda sheet: not may_hold_results(sheet))
    reasons = [*ours, *(refusals[sheet.name] for sheet in likeliest if sheet.name in refusals)]
    return reasons[0] if reasons else "It has headings but no data rows."


def _add_gaps(contents: Contents, sheets: list[Sheet], refusals: dict[str, str]) -> None:
    """Say what was not read. A worksheet that holds no results, such as a cover letter, is only noted."""
    for sheet in sheets:
        contents.notes += sheet.notes
        contents.unread_pages += sheet.unread_pages
        if sheet.name in refusals and may_hold_results(sheet):
            contents.findings.append(Finding(Severity.WARNING, "sheet-skipped", refusals[sheet.name]))
        elif sheet.name in refusals:
            contents.notes.append(f'Worksheet "{printable(sheet.name)}" has no table of results.')
    if contents.unread_pages:
        pages = ", ".join(map(str, contents.unread_pages))
        message = (
            f"No text could be read on these pages, which may be scans, so they were not checked: {pages}."
        )
        contents.findings.append(Finding(Severity.WARNING, "page-not-read", message))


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
