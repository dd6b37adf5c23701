"""The report for a terminal. The verdict comes last, where it stays in view."""

from collections.abc import Iterator
from itertools import repeat
from typing import TextIO

from conformance.audit.model import Audit, AuditRow, Status
from conformance.audit.output import brief_report, summary, verdict
from conformance.common.text import paragraphs, printable, table, wrapped
from conformance.lab.findings import Finding, Severity, interval_text, shown
from conformance.reading import ROLES

_MOST_OTHER_LINES = 20


def write(audit: Audit, file: TextIO, verbose: bool) -> None:
    """Write the report: one screen, or with `verbose` all of it."""
    file.writelines(f"{line}\n" for line in (_lines(audit) if verbose else brief_report.lines(audit)))


def _lines(audit: Audit) -> Iterator[str]:
    yield f"Audit of {printable(audit.file)} ({audit.contents.read_as})"
    stated = (f"{term.phrase}, {term.origin}: {term.origin.text}" for term in audit.terms if term.origin.text)
    for title, lines in (
        ("Columns", _columns(audit)),
        ("The table as it was read", _as_read(audit)),
        ("Lines not taken as samples", _other_lines(audit)),
        ("What the sheet states", paragraphs(stated)),
        ("Assumptions", paragraphs(audit.assumptions)),
        ("Departures from the method", paragraphs(map(str, audit.departures))),
        ("Samples, in fibers/cc", _samples(audit)),
        ("Time-weighted averages, in fibers/cc", _averages(audit)),
        ("Clearance", paragraphs(map(verdict.clearance_text, audit.clearances))),
        ("Warnings", _groups(audit, Severity.WARNING, Severity.NOTE)),
        ("Where a choice changes the decision", _groups(audit, Severity.DECISION)),
        ("No result", paragraphs(summary.without_result(audit))),
        ("Not checked", paragraphs(summary.not_checked(audit))),
        ("Disagreements", _disagreements(audit)),
        ("On the sheet as a whole", paragraphs(map(_with_fault, summary.on_the_sheet(audit)))),
        ("What the verdict does not cover", paragraphs(verdict.scope(audit))),
    ):
        if (first := next(lines, None)) is not None:
            yield from ("", title, first)
            yield from lines
    yield ""
    yield from brief_report.verdict_lines(audit)


def _as_read(audit: Audit) -> Iterator[str]:
    for each in audit.contents.tables:
        pages = map(str, each.pages) if each.pages else repeat("")
        rows = [["Page", "Line", *each.headings]]
        rows += [
            [page, str(line), *cells] for page, line, cells in zip(pages, each.lines, each.rows, strict=False)
        ]
        width = max(map(len, rows))
        cells = [
            [printable(" ".join(cell.split()), 30) for cell in row] + [""] * (width - len(row))
            for row in rows
        ]
        yield from (f"  {line}" for line in table(cells))


def _with_fault(finding: Finding) -> str:
    return f"{finding.message} ({finding.fault})" if finding.fault else finding.message


def _columns(audit: Audit) -> Iterator[str]:
    several = len({(use.sheet, use.line) for use in audit.contents.columns}) > 1
    rows = [("Line", "Column", "Heading", "Taken as")]
    for use in audit.contents.columns:
        meaning = ROLES[use.role].meaning if use.role else "not used"
        where = f"{printable(use.sheet)} {use.line}".strip() if several else ""
        rows.append(
            (
                where,
                use.column,
                printable(use.heading, 40),
                f"{meaning} ({use.unit})" if use.unit else meaning,
            )
        )
    return (f"  {line}" for line in table(rows))


def _other_lines(audit: Audit) -> Iterator[str]:
    others = audit.contents.other_lines
    for other in others[:_MOST_OTHER_LINES]:
        yield f"  {other.line}: {printable(other.text, 90)}"
    if len(others) > _MOST_OTHER_LINES:
        yield f"  and {len(others) - _MOST_OTHER_LINES:,} more, which the JSON and HTML reports list"


def _samples(audit: Audit) -> Iterator[str]:
    headings = ("Line", "Sample", "Status", "Printed", "Computed", "LOD", "Dec. limit", "Method's limits")
    rows: list[tuple[str, ...]] = [(*headings, "Paper's limits", "Limit", "Result is", "With 95%")]
    rows += [_sample(row, audit) for row in audit.rows]
    if all(row.lod is None for row in audit.rows):  # as on a sheet without volumes
        densities = ["Fibers/mm²", *(shown(row.density) for row in audit.rows)]
        rows = [(*cells[:-1], density) for cells, density in zip(rows, densities, strict=True)]
    yield from (f"  {line}" for line in table(rows))
    if any(row[-1].endswith("*") for row in rows):
        yield "  * The choice of limits, or the lab's error, changes this decision."


def _sample(row: AuditRow, audit: Audit) -> tuple[str, ...]:
    status = summary.status_text(row)
    return (
        summary.place_of(row, audit),
        printable(" ".join(row.record.sample.split()), 30),
        status.upper() if row.status is Status.DISAGREES else status,
        summary.printed_text(row.record.concentration),
        summary.result_text(row, audit),
        shown(row.lod, 2),
        shown(row.decision_limit, 2),
        interval_text(row.method_limits),
        interval_text(row.paper_limits),
        summary.limit_text(row),
        row.plain_decision or "",
        f"{row.decision or ''}{' *' if summary.changes_decision(row) else ''}",
    )


def _averages(audit: Audit) -> Iterator[str]:
    if not audit.averages:
        return
    rows = [
        (
            "Worker",
            "Shift",
            "Minutes",
            "Printed",
            "TWA",
            "Limits",
            "While sampled",
            "Limit",
            "TWA is",
            "With 95%",
        )
    ]
    rows += [
        (
            printable(each.worker, 30),
            printable(each.shift, 20),
            shown(each.minutes),
            printable(each.printed or "", 20),
            shown(each.twa, 3),
            interval_text(each.limits),
            shown(each.over_sampled_time, 3),
            shown(each.limit),
            each.plain_decision or "none",
            each.decision or "none",
        )
        for each in audit.averages
    ]
    for line, notes in zip(table(rows), [[], *(each.notes for each in audit.averages)], strict=True):
        yield f"  {line}"
        yield from wrapped(" ".join(notes), 6, 0)


def _groups(audit: Audit, *severities: Severity) -> Iterator[str]:
    for group in summary.groups(audit, *severities):
        yield from wrapped(f"{group.where}: {_with_fault(group.finding)}")
        if group.finding.rule:
            yield from wrapped(str(group.finding.rule), 4, 0)


def _disagreements(audit: Audit) -> Iterator[str]:
    for claim in audit.claims:
        if claim.status is Status.DISAGREES:
            yield f"  {claim.place}"
            yield from wrapped(claim.message, 4)
    for row in audit.rows:
        if row.status is Status.DISAGREES:
            yield f"  {summary.name_of(row, audit, with_place=True)}"
            for finding in filter(summary.is_detail, row.findings):
                yield from wrapped(_with_fault(finding), 4)
