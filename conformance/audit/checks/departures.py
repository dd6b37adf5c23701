"""Departures from the method. They are warnings, and never make a row disagree."""

import functools
from collections import defaultdict

from conformance.audit.checks.inputs import read_count
from conformance.audit.findings import Finding, Severity, shown
from conformance.audit.methods import Method
from conformance.audit.model import Basis, Row
from conformance.audit.reading.labels import Kind, original_name
from conformance.audit.reading.records import Record
from conformance.audit.reading.values import Says, Value
from conformance.audit.settings import Settings
from reference_impl import niosh7400_recount_rejected
from reference_impl.standards import niosh7400, osha_id160


class Departures:
    """The warnings on single rows. Rows with the same warning share one finding."""

    def __init__(self, method: Method) -> None:
        self.method = method
        self._warning = functools.cache(self._cite)

    def in_counting(self, basis: Basis) -> tuple[Finding, ...]:
        """The departures from the stopping rule and the loading range."""
        rules, found = self.method.rules, self._in_stopping(basis.fibers, basis.fields)
        if "loading" in rules:
            density, (least, most) = basis.gross_density(), self.method.loading_range
            if density < least:
                found += (self._warning("loading", "low-loading", "The loading is below the working range."),)
            elif density > most:
                message = "The loading is above the working range, so the count may be too low."
                found += (self._warning("loading", "high-loading", message),)
        return found

    def in_record(self, record: Record) -> tuple[Finding, ...]:
        """The departures in the flow and in the printing."""
        rules = self.method.rules
        found: tuple[Finding, ...] = ()
        flow, (least_flow, most_flow) = record.flow or record.flow_before, niosh7400.FLOW_RANGE
        if flow and "flow" in rules and flow.stored > 0 and not least_flow <= flow.stored <= most_flow:
            found += (self._warning("flow", "flow-range", "The flow is outside the method's range."),)
        printed = record.concentration
        if "figures" in rules and printed and _has_other_figures(printed):
            message = "The concentration is not printed to two significant figures."
            found += (self._warning("figures", "figures", message),)
        return found

    def _cite(self, topic: str, code: str, message: str) -> Finding:
        return Finding(Severity.WARNING, code, message, self.method.rules.get(topic))

    def _in_stopping(self, fibers: float, fields: float) -> tuple[Finding, ...]:
        method, (least, most) = self.method, self.method.fields_range
        found = []
        if "stopping" in method.rules:
            if fields < least:
                found.append(("stopping", "stopping-rule", f"Fewer than {least} fields were counted."))
            elif fields > most:
                found.append(("stopping", "stopping-rule", f"More than {most} fields were counted."))
            elif fields < most and fibers < method.stopping_count:
                message = f"Counting stopped before {method.stopping_count} fibers or {most} fields."
                found.append(("stopping", "stopping-rule", message))
        if fibers % 0.5:
            found.append(("half-fibers", "odd-count", "The count is not a whole number of half fibers."))
        if fields % 1:
            found.append(("", "odd-count", "The number of fields is not a whole number."))
        return tuple(self._warning(*each) for each in found)


def _has_other_figures(printed: Value) -> bool:
    is_decimal = printed.says is Says.NUMBER and printed.step < 1
    return is_decimal and printed.figures not in (0, osha_id160.REPORTED_FIGURES)


def check_recounts(rows: list[Row], settings: Settings) -> None:
    """Find the second counts, in rows or in columns of their own, and test each against its first."""
    firsts: dict[tuple[int, str], Row] = {}
    seconds: dict[tuple[int, str], list[Row]] = defaultdict(list)
    for row in rows:
        record, basis = row.record, row.basis
        if row.blanks is None:
            continue
        if (
            basis
            and record.recount_fibers
            and (count := read_count(record.recount_fibers, record.recount_fields or record.fields, []))
        ):
            _test_pair(row, basis, basis._replace(fibers=count[0], fields=count[1]), "its recount", settings)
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
                _test_pair(row, row.basis, original.basis, f"line {original.record.line}", settings)


def _same_air(first: Row, second: Row) -> bool:
    one, other = first.record, second.record
    same_period = (one.date, one.time_on, one.worker) == (other.date, other.time_on, other.worker)
    return same_period and (second.volume is None or second.volume == first.volume)


def _test_pair(row: Row, own: Basis, other: Basis, other_name: str, settings: Settings) -> None:
    rule, densities = settings.method.rules.get("recount"), (own.gross_density(), other.gross_density())
    if rule and _rejected(*densities, settings.recount_s):
        message = (
            f"This count ({shown(densities[0])} fibers/mm²) and {other_name} ({shown(densities[1])}) "
            f"differ by more than a recount may at Sr = {settings.recount_s:g}."
        )
        row.findings.append(Finding(Severity.WARNING, "recount", message, rule))


_rejected = functools.cache(niosh7400_recount_rejected)
