"""Counts that are not one plain number: a count sheet's single fields, and a count printed as "<5.5"."""

import math

from conformance.audit.checks.detection import AT_LOD
from conformance.audit.checks.entries import with_entry
from conformance.audit.checks.inputs import unchecked, unreadable
from conformance.audit.checks.printed_results import ResultCheck
from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.matching import match, rounded_up_from
from conformance.lab.printed import TIE, Says, Value
from conformance.lab.rounding import Rounding
from conformance.lab.settings import NO_BLANK
from conformance.lab.units import PER_CC
from conformance.reading import FieldCounts, Record


def exactly(number: float) -> Value:
    """A number that the audit supplies in place of a cell."""
    return Value(Says.NUMBER, f"{number:g}", number, number, 0.0, number, number)


def with_true_totals(record: Record, single: FieldCounts, findings: list[Finding]) -> Record:
    """Check a count sheet's totals. The record comes back with the totals that its fields give."""
    if doubtful := next((each for each in single.counts if each.says is not Says.NUMBER), None):
        findings.append(unreadable(doubtful, "count of one field"))
        return record
    total, fields = sum(each.stored for each in single.counts), len(single.counts)
    if single.total and single.total.says is Says.NUMBER and not math.isclose(single.total.stored, total):
        message = f"The total is printed as {single.total.quoted}, but the fields add up to {total:g} fibers."
        findings.append(with_entry(Finding(Severity.ERROR, "field-total", message), f"{total:g}"))
        record = record._replace(fibers=exactly(total))
    if single.fields and single.fields.says is Says.NUMBER and single.fields.stored != fields:
        message = f"The number of fields is printed as {single.fields.quoted}, but {fields} have a count."
        if single.fields.stored < fields:
            findings.append(with_entry(Finding(Severity.ERROR, "field-total", message), f"{fields}"))
            record = record._replace(fields=exactly(fields))
        else:  # a counter may leave a field with no fibers empty
            findings.append(Finding(Severity.WARNING, "field-total", f"{message} The rest are taken as 0."))
    return record


def is_below_a_bound(record: Record) -> bool:
    """Whether the count is "<5.5" or "ND", in a row that prints a result for it."""
    count = record.fibers
    if count is None or not (record.concentration or record.density):
        return False
    return count.says is Says.NOT_DETECTED or (count.says is Says.LESS_THAN and count.shown > 0)


def check_below_a_bound(check: ResultCheck) -> None:
    """Compare the results of such a row. The basis holds the bound as its count."""
    record = check.record
    if record.density:
        _compare(check, record.density, "density")
    if record.concentration and check.basis.volume:
        _compare(check, record.concentration, "concentration")
    if record.calculated:
        message = "The calculated result is not checked, as the count itself is not given."
        check.findings.append(Finding(Severity.WARNING, "calculated-not-checked", message))
    check.check_printed_lod()


def _compare(check: ResultCheck, printed: Value, name: str) -> None:
    basis, in_air, lod = check.basis, name == "concentration", check.thresholds.lods[0]
    count = check.record.fibers.quoted if check.record.fibers else ""
    bounds = {check.net, basis._replace(blank=NO_BLANK).density_at(basis.fibers)}
    limits = [each for each in (*check.thresholds.lods, *bounds) if each * AT_LOD >= check.net and each > 0]
    right, floor = max(lod, check.net), check.settings.reporting_limit_in_force
    unit, as_printed = printed.unit or PER_CC, Rounding(figures=2).text
    in_unit = (basis.concentration_at(right) or 0) / unit.scale
    expected = f"{as_printed(in_unit)} {unit.name}" if in_air else as_printed(right)
    air = f" in {shown(basis.volume.litres)} L" if in_air and basis.volume else ""
    message = f"The {name} is printed as {printed.quoted}, but a count of {count}{air} gives <{expected}."
    is_limit = any(match(rounded_up_from(printed), printed.high, each, basis, in_air) for each in limits)
    is_true = bool(match(-math.inf, printed.high, min(limits), basis, in_air))
    if printed.says is Says.NOT_DETECTED:
        check.confirmed = check.confirmed or check.net <= lod * AT_LOD
    elif printed.says is Says.NUMBER:
        _compare_number(check, printed, message, is_limit, name)
    elif printed.says is not Says.LESS_THAN:
        check.findings.append(unreadable(printed, f"printed {name}"))
    elif printed.shown <= 0:
        check.findings.append(
            Finding(Severity.ERROR, "less-than-zero", message, fault="less-than-zero", role=name)
        )
    elif is_limit or (in_air and is_true and floor and math.isclose(printed.shown, floor, rel_tol=TIE)):
        check.confirmed = True
    elif is_true:
        check.confirmed = True
        check.lod_finding(name, "lod", message, certain=check.practice.calculated_decimals is None)
    else:  # it claims less than the count can show, under any rule
        check.findings.append(Finding(Severity.ERROR, "lod", message, role=name))


def _compare_number(check: ResultCheck, printed: Value, message: str, is_limit: bool, name: str) -> None:
    in_air = name == "concentration"
    if is_limit and printed.shown > 0:
        message += ' The printed number is the LOD without its "<".'
        check.findings.append(
            Finding(Severity.ERROR, "lost-less-than", message, fault="less-than-lost", role=name)
        )
    elif printed.shown < 0 or not match(printed.low, math.inf, max(check.net, 0.0), check.basis, in_air):
        check.findings.append(Finding(Severity.ERROR, "below-lod", message, role=name))
    else:
        check.findings.append(unchecked("no-count", f"{message} The number needs the count itself."))
