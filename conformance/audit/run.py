"""An audit from start to finish."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from conformance.audit.assumptions import assumptions_of
from conformance.audit.checks.claims import ClaimChecker
from conformance.audit.checks.entries import add_entries
from conformance.audit.checks.open_terms import settle
from conformance.audit.checks.printed_twa import FROM_WRONG_RESULTS
from conformance.audit.checks.recounts import check_recounts
from conformance.audit.checks.sheet import CheckedRows, check_rows
from conformance.audit.checks.sheet import Progress as Progress  # released from this module
from conformance.audit.checks.sheet_causes import Explanation, explain
from conformance.audit.checks.sureness import ask_where_unsure
from conformance.audit.guard import around_failures
from conformance.audit.model import Audit, AuditRow
from conformance.audit.terms import (
    SheetTerms,
    about_unknown_method,
    terms_by_sheet,
    terms_in_force,
)
from conformance.common.files import sha256_of
from conformance.common.garbage import without_garbage_collection as without_garbage_collection
from conformance.common.text import counted, printable
from conformance.errors import as_our_error
from conformance.lab.departures import departures_of
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import Says
from conformance.lab.settings import Settings
from conformance.lab.units import CONCENTRATION_UNITS
from conformance.reading import Contents, ReadingOptions, read_contents

_MOST_JOBS_NAMED = 5


def audit_file(path: Path, settings: Settings, options: ReadingOptions, progress: Progress = iter) -> Audit:
    """Read a lab's sheet, and check every claim on it. Raises a UserError if the file can't be used."""
    with without_garbage_collection(), as_our_error(f"auditing {printable(path.name)}"):
        return around_failures(partial(_check, path, settings, progress), _read(path, settings, options))


def _check(path: Path, settings: Settings, progress: Progress, contents: Contents) -> Audit:
    terms = terms_by_sheet(settings, contents)
    checked = check_rows(contents.records, terms, progress)
    checked, terms, on_terms, doubts = settle(checked, terms, contents)
    rows, first = checked.rows, next(iter(terms.values()))
    check_recounts(rows, terms)
    explanation = _explain(rows, terms)
    ask_where_unsure(rows, doubts, contents.stated)
    add_entries(rows, terms)
    claims = ClaimChecker(contents, rows, terms).run()
    findings = [
        *explanation.findings,
        *claims.findings,
        *on_terms,
        *_on_pooling(checked),
        *dict.fromkeys(finding for each in terms.values() for finding in about_unknown_method(each)),
        *contents.findings,
    ]
    audit = Audit(str(path), sha256_of(path), first.settings, contents, rows, findings, claims.averages, [])
    audit.claims, audit.clearances = claims.claims, claims.clearances
    audit.settings_by_sheet = {sheet: each.settings for sheet, each in terms.items()}
    audit.terms = terms_in_force(first, audit.comparisons)
    departures = (departures_of(each.settings.declared) for each in terms.values())
    audit.departures = list(dict.fromkeys(chain.from_iterable(departures)))
    audit.assumptions = assumptions_of(audit, checked, terms)
    if explanation.choice and not _has_unexplained_claim(audit):
        audit.suggested_procedure = explanation.choice.over(settings.declared)
    return audit


def _read(path: Path, settings: Settings, options: ReadingOptions) -> Contents:
    """Results that have no unit, and are too large for fibers/cc, may be in the method's own unit."""
    options = replace(options, fields=options.fields or settings.declared.fixed.get("fields"))
    contents = read_contents(path, options)
    terms = terms_by_sheet(settings, contents)
    per_cc = next(iter(terms.values())).settings.method.standard.practice.unit.per_fiber_cc
    if per_cc != 1 and not options.concentration_unit:
        printed = (record.concentration for record in contents.records)
        if any(each and each.says is Says.AMBIGUOUS and not each.unit for each in printed):
            name, unit = min(CONCENTRATION_UNITS.items(), key=lambda each: abs(each[1].scale * per_cc - 1))
            contents = read_contents(path, replace(options, concentration_unit=name))
            contents.notes.append(
                f"The results have no unit, and are taken to be in the method's {unit.name}."
            )
    return contents


def _explain(rows: list[AuditRow], terms: dict[str, SheetTerms]) -> Explanation:
    """Worksheets with different terms are explained apart, and no one procedure is offered for them."""
    shared = list({id(each.statistics): each.statistics for each in terms.values()}.values())
    if len(shared) == 1:
        return explain(rows, shared[0])
    findings = []
    for statistics in shared:
        sheets = [sheet for sheet, each in terms.items() if each.statistics is statistics]
        for finding in explain(
            [row for row in rows if row.record.source.sheet in sheets], statistics
        ).findings:
            code = finding.code.replace("whole-sheet", "common")
            findings.append(
                finding._replace(code=code, message=printable(f"{', '.join(sheets)}: {finding.message}"))
            )
    return Explanation(findings)


def _on_pooling(checked: CheckedRows) -> list[Finding]:
    jobs = defaultdict(list)
    for pooling in checked.poolings:
        if pooling.remark:
            jobs[pooling.remark].append(pooling.sets[0][1][0].record.batch)
    findings = []
    for remark, names in jobs.items():
        which = (
            ", ".join(filter(None, names)) if len(names) <= _MOST_JOBS_NAMED else counted(len(names), "job")
        )
        findings.append(
            Finding(Severity.NOTE, "blank-pooling", printable(f"{which}: {remark}" if which else remark))
        )
    return findings


def _has_unexplained_claim(audit: Audit) -> bool:
    """Whether an average or a verdict is wrong for a reason of its own, which no procedure would mend."""
    found = [
        finding for row in audit.rows if row.record.twa or row.record.verdicts for finding in row.findings
    ]
    codes = [
        finding.code
        for finding in found + audit.findings
        if finding.severity is Severity.ERROR or finding.code == FROM_WRONG_RESULTS
    ]
    return "verdict" in codes or codes.count("twa") > codes.count(FROM_WRONG_RESULTS)
