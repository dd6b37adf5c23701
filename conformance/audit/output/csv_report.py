"""The report for a spreadsheet: a line for each row of the sheet, with the assumptions that it used."""

import functools
from pathlib import Path
from typing import TextIO

from conformance.audit.model import Audit, AuditRow, Average, Status, is_unchecked_worksheet
from conformance.common.csv_text import as_text
from conformance.lab.findings import Finding, Severity
from conformance.lab.settings import Settings

HEADINGS = (
    *("source", "line", "sample", "status", "kind", "batch", "worker"),
    *("printed_density", "printed_concentration", "density", "concentration", "lod", "decision_limit"),
    *("method_lower", "method_upper", "paper_lower", "paper_upper"),
    *("method_decision", "paper_decision", "decision"),
    *("twa", "twa_decision", "fibers", "fields", "blank_fibers", "blank_fields", "field_area", "filter_area"),
    *("volume", "method", "s", "limit", "codes", "messages", "plain_decision", "purpose", "page"),
)
HEADING_LINE = ",".join(HEADINGS) + "\r\n"


def write(audit: Audit, file: TextIO) -> None:
    """Write the whole report."""
    file.write(HEADING_LINE)
    write_lines(audit, Path(audit.file).name, file)


def line_with(**cells: object) -> str:
    """A line for something other than a row of the sheet."""
    return ",".join(as_text(str(cells.get(heading) or "")) for heading in HEADINGS) + "\r\n"


def write_lines(audit: Audit, name: str, file: TextIO) -> None:
    """Write the rows, then each other claim that does not agree, and each worksheet that was not checked."""
    averages = {(each.sheet, line): each for each in audit.averages for line in each.lines}
    for row in audit.rows:
        sheet = row.record.source.sheet
        average = None if row.record.column else averages.get((sheet, row.record.line))
        file.write(_line(row, _source(name, sheet), average, audit.settings_of(row)))
    for claim in audit.claims:
        if claim.status is not Status.AGREES:
            cells = {"source": _source(name, claim.sheet), "line": claim.line, "page": claim.page}
            kind, said = f"printed {claim.kind}", claim.printed
            file.write(
                line_with(
                    **cells,
                    status=claim.status,
                    kind=kind,
                    sample=said,
                    worker=claim.worker,
                    messages=claim.message,
                )
            )
    for finding in filter(is_unchecked_worksheet, audit.findings):
        cells = {"source": name, "status": Status.NOT_CHECKED, "kind": "worksheet"}
        file.write(line_with(**cells, codes=finding.code, messages=finding.message))


def _source(file: str, sheet: str) -> str:
    return f"{file}: {sheet}" if sheet else file


def _line(row: AuditRow, source: str, average: Average | None, settings: Settings) -> str:
    record, basis, comparison = row.record, row.basis, row.comparison
    limit = settings.limit if comparison is None else comparison.limit.value if comparison.limit else None
    cells = (
        as_text(source),
        str(record.line),
        as_text(record.sample),
        row.status,
        record.kind,
        as_text(record.batch),
        as_text(record.worker),
        as_text(record.density.text) if record.density else "",
        as_text(record.concentration.text) if record.concentration else "",
        _numbers(row.density, row.concentration, row.lod, row.decision_limit),
        _numbers(*row.method_limits) if row.method_limits else ",",
        _numbers(*row.paper_limits) if row.paper_limits else ",",
        row.method_decision or "",
        row.paper_decision or "",
        row.decision or "",
        f"{_numbers(average.twa)},{average.decision or ''}" if average else ",",
        _inputs(basis.fibers, basis.fields, *basis.blank, basis.field_area, basis.filter_area)
        if basis
        else ",,,,,",
        _numbers(row.volume.litres) if row.volume else "",
        settings.method.standard.id,
        _inputs(settings.paper_s, limit),
        _codes_and_messages(tuple(row.findings)),
        row.plain_decision or "",
        (comparison.purpose or "") if comparison else "",
        str(record.page or ""),
    )
    return ",".join(cells) + "\r\n"


def _numbers(*values: float | None) -> str:
    return ",".join(["" if value is None else f"{value:.6g}" for value in values])


_inputs = functools.lru_cache(maxsize=4096)(_numbers)  # inputs repeat, where results do not


@functools.lru_cache(maxsize=4096)
def _codes_and_messages(findings: tuple[Finding, ...]) -> str:
    messages = [
        f"{each.message} [{each.rule.standard}, {each.rule.id}: {each.rule.evidence}]"
        if each.rule and each.severity is Severity.WARNING
        else each.message
        for each in findings
    ]
    codes = dict.fromkeys(
        each.fault if each.code == "cause" and each.fault else each.code for each in findings
    )
    return f"{' '.join(codes)},{as_text(' '.join(messages))}"
