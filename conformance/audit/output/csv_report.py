"""The report for a spreadsheet: a line for each row of the sheet, with the assumptions that it used."""

import functools
import re
from pathlib import Path
from typing import TextIO

from conformance.audit.model import Audit, AuditRow, Comparison, Status
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity
from conformance.lab.settings import Blank

HEADINGS = (
    *("source", "line", "sample", "status", "kind", "batch", "worker"),
    *("printed_density", "printed_concentration", "density", "concentration", "lod", "decision_limit"),
    *("method_lower", "method_upper", "paper_lower", "paper_upper"),
    *("method_decision", "paper_decision", "decision"),
    *("twa", "twa_decision", "fibers", "fields", "blank_fibers", "blank_fields", "field_area", "filter_area"),
    *("volume", "method", "s", "limit", "codes", "messages", "plain_decision", "purpose", "page"),
)
HEADING_LINE = ",".join(HEADINGS) + "\r\n"
# A spreadsheet may split on semicolons too, so a formula could also start after one.
_FORMULA_START = re.compile(r";(?=[\s\"]*[=+\-@＝＋－＠])")
_HARMLESS = re.compile(r"(?:[\w<][\w <./-]*|-[0-9]*\.?[0-9]+)?")
_EIGHT_NUMBERS = ",".join(["%.6g"] * 8)
_NEEDS_NO_CARE = re.compile(r"The [a-z0-9 ,./<-]*")
_PLACEHOLDER = Finding(Severity.ERROR, "concentration", "The, §")


def as_text(cell: str) -> str:
    """A cell, quoted where it needs to be, that no spreadsheet will run as a formula."""
    if _HARMLESS.fullmatch(cell):
        return cell
    cell = printable(cell)
    if ";" in cell or not cell[0].isalnum():
        cell = _FORMULA_START.sub(";'", f";{cell}")[1:]
    return '"' + cell.replace('"', '""') + '"'


def write(audit: Audit, file: TextIO) -> None:
    """Write the whole report."""
    file.write(HEADING_LINE)
    write_lines(audit, Path(audit.file).name, file)


def line_with(**cells: object) -> str:
    """A line for something other than a row of the sheet."""
    return ",".join(as_text(str(cells.get(heading) or "")) for heading in HEADINGS) + "\r\n"


def write_lines(audit: Audit, name: str, file: TextIO) -> None:
    """Write the rows, then each other claim that does not agree.

    Lines are joined from cached parts, three times as fast as `csv.writer`.
    """
    remembered = functools.lru_cache(maxsize=2048)
    text, inputs = functools.cache(as_text), functools.cache(_inputs)
    remarks, around = remembered(_remarks), remembered(_around_placeholder)
    sources = {sheet: f"{name}: {sheet}" if sheet else name for sheet in audit.contents.stated}
    averages = {
        (each.sheet, line): f"{_numbers(each.twa)},{each.decision or ''}"
        for each in audit.averages
        for line in each.lines
    }

    @functools.cache
    def in_force(sheet: str, comparison: Comparison | None) -> tuple[str, str, str]:
        settings = audit.settings_by_sheet.get(sheet, audit.settings)
        limit = settings.limit if comparison is None else comparison.limit.value if comparison.limit else None
        terms = f"{settings.method.standard.id},{settings.paper_s:g},{_numbers(limit)}"
        return as_text(sources[sheet]), terms, (comparison.purpose or "") if comparison else ""

    def line_of(row: AuditRow) -> str:
        record, basis, volume = row.record, row.basis, row.volume
        method, paper = row.method_limits, row.paper_limits
        sheet, density, concentration = record.source.sheet, record.density, record.concentration
        source, terms, purpose = in_force(sheet, row.comparison)
        results = row.density, row.concentration, row.lod, row.decision_limit
        cells = (
            source,
            f"{record.line}",
            as_text(record.sample),
            row.status,
            record.kind,
            text(record.batch),
            text(record.worker) if record.worker else "",
            text(density.text) if density else "",
            text(concentration.text) if concentration else "",
            _EIGHT_NUMBERS % (results + method + paper)
            if method and paper and row.density is not None
            else _numbers(*results, *(method or (None, None)), *(paper or (None, None))),
            row.method_decision or "",
            row.paper_decision or "",
            row.decision or "",
            averages.get((sheet, record.line), ",") if averages and not record.column else ",",
            inputs(basis[:-1]) if basis else ",,,,,",
            f"{volume.litres:.6g}" if volume else "",
            terms,
            codes_and_messages(row.findings) if row.findings else ",",
            row.plain_decision or "",
            purpose,
            f"{record.page}\r\n" if record.page else "\r\n",
        )
        return ",".join(cells)

    def codes_and_messages(findings: list[Finding]) -> str:
        """A wrong concentration's message is the row's own, but the findings around it are shared."""
        for index, finding in enumerate(findings):
            if finding.code == "concentration" and _NEEDS_NO_CARE.fullmatch(finding.message):
                before, after = around((*findings[:index], _PLACEHOLDER, *findings[index + 1 :]))
                return f"{before}{finding.message}{after}"
        return remarks(tuple(findings))

    file.writelines(map(line_of, audit.rows))
    for claim in audit.claims:
        if claim.status is not Status.AGREES:
            cells = {"source": sources.get(claim.sheet, name), "line": claim.line, "page": claim.page}
            kind, said = f"printed {claim.kind}", claim.printed
            file.write(
                line_with(**cells, status=claim.status, kind=kind, sample=said, messages=claim.message)
            )


def _numbers(*values: float | None) -> str:
    return ",".join(["" if value is None else f"{value:.6g}" for value in values])


def _inputs(basis: tuple[float, float, Blank, float, float]) -> str:
    fibers, fields, blank, field_area, filter_area = basis
    return _numbers(fibers, fields, *blank, field_area, filter_area)


def _remarks(findings: tuple[Finding, ...]) -> str:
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


def _around_placeholder(findings: tuple[Finding, ...]) -> list[str]:
    return _remarks(findings).split(_PLACEHOLDER.message, 1)
