"""The report for programs. It is written a row at a time, so a long one needs little memory."""

import json
import math
from collections.abc import Iterable
from typing import TextIO

from conformance.audit.model import Audit, AuditRow, Average, Status, TermInForce
from conformance.audit.output import summary, verdict
from conformance.lab.findings import Finding
from conformance.lab.procedure_file import procedure_text
from conformance.lab.statistics import Interval

_PRINTED = (
    "minutes",
    "volume",
    "gross_density",
    "density",
    "concentration",
    "lod",
    "lod_density",
    "lower",
    "upper",
    "calculated",
    "loq",
    "twa",
    "exposure_limit",
)

_ENCODE = json.JSONEncoder(allow_nan=False).encode


def write(audit: Audit, file: TextIO) -> None:
    """Write the whole report."""
    count, contents, suggested = audit.count(), audit.contents, audit.suggested_procedure
    limits = [each.limit.value for each in audit.comparisons if each.limit]
    head = {
        "format": 1,
        "verdict": verdict.NAMES[audit.exit_status()],
        "complete": audit.is_complete,
        "summary": {status.value: count[status] for status in Status},
        "headline": verdict.headline(audit),
        "unchecked_claims": verdict.unchecked_claims(audit),
        "file": audit.file,
        "sha256": audit.sha256,
        "read_as": contents.read_as,
        "versions": summary.versions(),
        "method": audit.settings.method.standard.id,
        "limit": limits[0] if limits else audit.settings.limit,
        "procedure": {term.key: _term(term) for term in audit.terms},
        "suggested_procedure": suggested and procedure_text(suggested),
    }
    lists: dict[str, Iterable[object]] = {
        "departures": (each._asdict() for each in audit.departures),
        "scope": verdict.scope(audit),
        "findings": map(_finding, audit.findings),
        "assumptions": audit.assumptions,
        "columns": (use._asdict() for use in contents.columns),
        "other_lines": (
            {"sheet": each.sheet, "line": each.line, "text": each.text, "page": each.page or None}
            for each in contents.other_lines
        ),
        "tables": (each._asdict() for each in contents.tables),
        "claims": (each._asdict() for each in audit.claims),
        "clearance": (each._asdict() for each in audit.clearances),
        "twa": map(_average, audit.averages),
        "rows": map(_row, audit.rows),
    }
    file.write("{\n" + ",\n".join(f"  {_ENCODE(key)}: {_ENCODE(value)}" for key, value in head.items()))
    for key, items in lists.items():
        file.write(f",\n  {_ENCODE(key)}: [")
        file.writelines(f"{',' if index else ''}\n    {_ENCODE(item)}" for index, item in enumerate(items))
        file.write("\n  ]")
    file.write("\n}\n")


def _term(term: TermInForce) -> dict[str, object]:
    origin = term.origin
    return {
        "value": term.value,
        "origin": origin.kind,
        "place": origin.place or None,
        "text": origin.text or None,
    }


def _limits(interval: Interval | None) -> list[float | str] | None:
    return interval and [limit if math.isfinite(limit) else "inf" for limit in interval]


def _finding(finding: Finding) -> dict[str, object]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "should_read": finding.should_read,
        "fault": finding.fault,
        "rule": finding.rule and finding.rule._asdict(),
    }


def _average(average: Average) -> dict[str, object]:
    return average._asdict() | {"limits": _limits(average.limits)}


def _row(row: AuditRow) -> dict[str, object]:
    record, basis = row.record, row.basis
    return {
        "sample": record.sample,
        "line": record.line,
        "status": row.status,
        "density": row.density,
        "concentration": row.concentration,
        "findings": list(map(_finding, row.findings)),
        "sheet": record.source.sheet,
        "kind": record.kind,
        "batch": record.batch,
        "worker": record.worker,
        "fibers": basis and basis.fibers,
        "fields": basis and basis.fields,
        "blank": basis and basis.blank._asdict(),
        "field_area": basis and basis.field_area,
        "filter_area": basis and basis.filter_area,
        "minutes": row.minutes,
        "volume": row.volume and row.volume.litres,
        "printed": {role: value.text for role in _PRINTED if (value := getattr(record, role))},
        "lod": row.lod,
        "below_lod": row.below_lod,
        "decision_limit": row.decision_limit,
        "above_decision_limit": row.above_decision_limit,
        "method_limits": _limits(row.method_limits),
        "paper_limits": _limits(row.paper_limits),
        "method_decision": row.method_decision,
        "paper_decision": row.paper_decision,
        "decision": row.decision,
        "plain_decision": row.plain_decision,
        "limit": row.limit and row.limit.value,
        "purpose": row.comparison and row.comparison.purpose,
        "printed_verdicts": [each.text for each in record.verdicts],
        "page": record.page or None,
        "column": record.column or None,
        "hidden": record.hidden,
    }
