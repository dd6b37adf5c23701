"""The printable report: one file, with no scripts and nothing fetched."""

from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import TextIO

import jinja2
from markupsafe import Markup

from conformance.audit.batch import Refusal
from conformance.audit.model import Audit, AuditRow, Status
from conformance.audit.output import plot, summary, verdict
from conformance.audit.output.batch_summary import Summary
from conformance.common.html_pages import template
from conformance.common.text import counted, printable
from conformance.faults import catalogue
from conformance.lab.findings import Severity, interval_text, shown
from conformance.lab.procedure_file import procedure_text
from conformance.lab.statistics import Statistics
from conformance.lab.working import Step, result_steps, volume_step
from conformance.reading import ROLES


def write(audit: Audit, file: TextIO) -> None:
    """Write the whole report."""
    title = f"Audit of {printable(Path(audit.file).name)}"
    _write_page(title, None, map(Markup, _about_file(_template("sections"), audit, "")), file)


def write_several(results: Iterable[Audit | Refusal], outcome: Summary, file: TextIO) -> None:
    """Write a summary, and then each file's own report."""
    sections = _template("sections")
    parts = [
        Markup("".join(_about_file(sections, each, f"file-{number}")))
        for number, each in enumerate(results, 1)
        if isinstance(each, Audit)
    ]
    _write_page(f"Audit of {counted(len(outcome.files), 'file')}", outcome, parts, file)


def _template(name: str) -> jinja2.Template:
    return template(f"audit/output/{name}.html", shown=shown, printable=printable, interval=interval_text)


def _write_page(title: str, outcome: Summary | None, parts: Iterable[Markup], file: TextIO) -> None:
    values = {"title": title, "outcome": outcome, "parts": parts, "versions": summary.versions()}
    file.writelines(_template("report").generate(**values, today=date.today().isoformat()))


def _about_file(sections: jinja2.Template, audit: Audit, anchor: str) -> Iterator[str]:
    """The template has escaped every value in what this yields."""
    statistics = {sheet: Statistics(settings) for sheet, settings in audit.settings_by_sheet.items()}
    usual = Statistics(audit.settings)
    return sections.generate(
        audit=audit,
        anchor=anchor,
        name=Path(audit.file).name,
        wrong=[row for row in audit.rows if row.status is Status.DISAGREES],
        axis=plot.axis_for(audit),
        width=plot.WIDTH,
        working=lambda row: _working(row, statistics.get(row.record.source.sheet, usual)),
        suggested=audit.suggested_procedure and procedure_text(audit.suggested_procedure),
        faults=catalogue(),
        roles=ROLES,
        summary=summary,
        verdict=verdict,
        Severity=Severity,
    )


def _working(row: AuditRow, statistics: Statistics) -> list[Step]:
    record, basis, steps = row.record, row.basis, []
    if row.minutes and record.time_on and record.time_off:
        period = printable(f"{record.time_off} − {record.time_on}")
        steps.append(Step("Sampling time", "t = off − on", period, f"{shown(row.minutes)} min"))
    if row.volume and row.minutes and (record.flow or record.flow_before):
        steps.append(volume_step(row.volume.litres, row.minutes))
    if basis:
        steps += result_steps(row, basis, statistics.thresholds(basis.fields, basis.field_area).lods[0])
        counts = statistics.method_limits(basis.fibers, basis.fields, basis.field_area)
        if counts and row.method_limits and (record.lower or record.upper):
            numbers = f"E and C at {interval_text(counts)} fibers"
            result = f"{interval_text(row.method_limits)} fibers/cc"
            steps.append(Step("Confidence limits", "the method's, on the total count", numbers, result))
    return steps
