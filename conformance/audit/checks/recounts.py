"""Second counts of one filter. A pair that differs too much gets a warning."""

import functools
from collections import defaultdict
from collections.abc import Mapping

from conformance.audit.checks.inputs import read_count
from conformance.audit.checks.recount_sr import RecountSr
from conformance.audit.model import AuditRow
from conformance.audit.terms import SheetTerms
from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.sample import Basis
from conformance.reading import Kind, original_name
from reference_impl import niosh7400_recount_rejected


def check_recounts(rows: list[AuditRow], terms: Mapping[str, SheetTerms]) -> None:
    """Find the second counts, in rows or in columns of their own, and test each against its first."""
    choices = {sheet: RecountSr(each) for sheet, each in terms.items()}
    firsts: dict[tuple[int, str], AuditRow] = {}
    seconds: dict[tuple[int, str], list[AuditRow]] = defaultdict(list)
    for row in rows:
        record, basis = row.record, row.basis
        if row.blanks is None or record.hidden:
            continue
        if (
            basis
            and record.recount_fibers
            and (count := read_count(record.recount_fibers, record.recount_fields or record.fields, []))
        ):
            recount = basis._replace(fibers=count[0], fields=count[1])
            _test_pair(row, basis, recount, "its recount", choices[record.source.sheet])
        if record.kind is Kind.RECOUNT:
            seconds[id(row.blanks), original_name(record.sample)].append(row)
        elif record.sample:
            key = id(row.blanks), record.sample
            first = firsts.setdefault(key, row)
            # One name for the same air is one filter counted twice.
            if first is not row and basis and first.basis and _same_air(first, row):
                row.record = record._replace(kind=Kind.RECOUNT)
                message = f"Taken as a recount: line {first.record.line} has the same name and air."
                row.findings.append(Finding(Severity.NOTE, "same-name", message))
                seconds[key].append(row)
    for key, recounts in seconds.items():
        for row in recounts:
            original = firsts.get(key)
            if original is None and row.volume:  # it repeats nothing, so "QC" was just part of its name
                row.record = row.record._replace(kind=Kind.SAMPLE)
            elif original and original.basis and row.basis:
                choice = choices[row.record.source.sheet]
                _test_pair(row, row.basis, original.basis, f"line {original.record.line}", choice)


def _same_air(first: AuditRow, second: AuditRow) -> bool:
    one, other = first.record, second.record
    same_period = (one.date, one.time_on, one.worker) == (other.date, other.time_on, other.worker)
    return same_period and (second.volume is None or second.volume == first.volume)


def _test_pair(row: AuditRow, own: Basis, other: Basis, other_name: str, choice: RecountSr) -> None:
    densities = own.gross_density(), other.gross_density()
    if choice.rule and (sr := choice.of_pair(own, other)) is not None and _rejected(*densities, sr):
        message = (
            f"This count ({shown(densities[0])} fibers/mm²) and {other_name} ({shown(densities[1])}) "
            f"differ by more than a recount may at Sr = {sr:.3g}."
        )
        row.findings.append(Finding(Severity.WARNING, "recount", message, choice.rule))


_rejected = functools.cache(niosh7400_recount_rejected)
