"""A printed time-weighted average, against the one that its samples give."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from conformance.audit.averages import limit_of, result_of
from conformance.audit.checks.consequences import across, changes_decision
from conformance.audit.checks.entries import Digits, Right, with_entry
from conformance.audit.model import AuditRow, Status
from conformance.audit.places import samples_text
from conformance.audit.shifts import consecutive, is_one_shift, without_excursions
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.matching import rounded_up_from
from conformance.lab.printed import Says, Value
from conformance.lab.statistics import Interval
from conformance.lab.twa import TWA_FAULTS, Samples, average, dose, over_sampled_time
from reference_impl.standards.osha_id160 import SHIFT_MINUTES

FROM_WRONG_RESULTS = "twa-from-wrong-results"
_SLACK = 0.001
"""A lab may start from a volume or a constant with other last digits than the sheet prints."""
_SHARES_OF_LOD = (0.0, 0.5, 0.5**0.5, 1.0)
"""No method says how a result below the LOD enters. These are the usual ways, besides its computed value."""

_Formula = Callable[[Samples], float]
_Reading = tuple[Samples, Samples]


class PrintedTwa(NamedTuple):
    """A printed average, and the samples that it may stand for."""

    value: Value
    digits: Digits
    groups: list[list[AuditRow]]
    """The likeliest group first."""
    basis: str = ""
    """"sampled time" or "8 hours", where the sheet says which."""
    is_group_known: bool = True
    worker: str = ""
    minutes: float | None = None
    """The time that stands beside it."""
    period: int | None = None
    """The minutes that it is said to be averaged over."""

    @property
    def opening(self) -> str:
        """How a finding on it begins."""
        return f"The {twa_of(self.worker)} is printed as {self.value.quoted}"


class TwaOutcome(NamedTuple):
    """What was found of a printed average."""

    status: Status
    rows: list[AuditRow]
    """The samples that it was held against."""
    findings: list[Finding]
    right: float | None = None


def twa_of(worker: str) -> str:
    """What a message calls a worker's average."""
    return f"TWA for {printable(worker, 40)}" if worker else "TWA"


def check_twa(printed: PrintedTwa) -> TwaOutcome:
    """A printed average agrees if it follows from the computed results, or from their right roundings."""
    value, rows = printed.value, consecutive(printed.groups[0]) if printed.groups else []
    if value.says not in (Says.NUMBER, Says.LESS_THAN):
        return _not_checked(rows, f"The printed TWA {value.problem}.")
    for group in _readings_of_groups(printed.groups) if _usable(rows) else ():
        if members := _usable(group):
            formulas = _formulas(group, printed)
            for formula in formulas:
                if _gives(formula, _readings(members), _sources(value, members)):
                    return _agreeing(printed, group, formulas[0](_computed(members)))
    opening, usable = printed.opening, _usable(rows)
    if not usable:
        return _not_checked(rows, f"{opening}, but no sample with a result and a time was found for it.")
    formula = _formulas(rows, printed)[0]
    right = formula(_computed(usable))
    message = f"{opening}, but {samples_text([row.record for row in usable])} "
    message += f"give{'s' if len(usable) == 1 else ''} {shown(right, 3)} fibers/cc"
    message += " over the sampled time." if printed.basis == "sampled time" else "."
    # A sample with no result could only raise an 8-hour average.
    if len(usable) < len(rows) and (
        printed.basis == "sampled time" or value.high >= min(formula(low) for low, _ in _readings(usable))
    ):
        return _not_checked(rows, f"{message} Another of its samples has no result or no time.")
    if any(row.is_unsure for row in rows):
        return _not_checked(rows, f"{message} The reading of one of those samples is in doubt.")
    if not (printed.is_group_known and is_one_shift(rows)):
        return _not_checked(rows, f"{message} The sheet does not show which samples it stands for.")
    findings = [_error(message, printed, right, is_least=len(usable) < len(rows)), *_causes(printed, usable)]
    return TwaOutcome(Status.DISAGREES, rows, findings + _consequence(value, right, rows), right)


def _not_checked(rows: list[AuditRow], message: str) -> TwaOutcome:
    return TwaOutcome(Status.NOT_CHECKED, rows, [Finding(Severity.WARNING, "twa-not-checked", message)])


def _error(message: str, printed: PrintedTwa, right: float, is_least: bool = False) -> Finding:
    entry = printed.digits.entry(Right(right), printed.value)
    return with_entry(Finding(Severity.ERROR, "twa", message), f"at least {entry}" if is_least else entry)


def _agreeing(printed: PrintedTwa, rows: list[AuditRow], right: float) -> TwaOutcome:
    value, limit, findings = printed.value, limit_of(rows), []
    crosses = limit and value.shown <= limit.value < right and not all(row.below_lod for row in rows)
    if (value.says is Says.LESS_THAN and crosses) or (not value.shown and _has_detection(rows)):
        message = f"{printed.opening}, but it is {shown(right, 3)} fibers/cc."
        findings = [_error(message, printed, right), *_consequence(value, right, rows)]
        return TwaOutcome(Status.DISAGREES, rows, findings, right)
    if left_out := [row.record for row in rows if not row.minutes or result_of(row) is None]:
        message = f"The printed TWA leaves out {samples_text(left_out)}, so the exposure may be higher."
        findings.append(Finding(Severity.WARNING, "twa-incomplete", message))
    return TwaOutcome(Status.AGREES, rows, findings, right)


def _has_detection(rows: list[AuditRow]) -> bool:
    return any(row.below_lod is False for row in rows)


def _readings_of_groups(groups: list[list[AuditRow]]) -> Iterator[list[AuditRow]]:
    """A lab may leave a short-term sample out of the shift or not, and so a hidden one."""
    for group in groups:
        yield group
        for part in (without_excursions(group), [row for row in group if not row.record.hidden]):
            if 0 < len(part) < len(group):
                yield part


def _usable(rows: list[AuditRow]) -> list[AuditRow]:
    return [row for row in rows if row.minutes and result_of(row) is not None]


def _computed(rows: list[AuditRow]) -> Samples:
    return [(result_of(row) or 0.0, row.minutes or 0.0) for row in rows]


def _formulas(rows: list[AuditRow], printed: PrintedTwa) -> list[_Formula]:
    """The right ways to average these samples, the likeliest first."""
    basis, exposed = printed.basis, printed.minutes or 0
    if sum(row.minutes or 0 for row in rows) + 1 < exposed < (whole := printed.period or SHIFT_MINUTES):
        # The task outlasted the sampling, so the samples may stand for all of it.
        return [lambda samples: over_sampled_time(samples) * exposed / whole, partial(average, period=whole)]
    if basis == "sampled time":
        return [over_sampled_time]
    limit = limit_of(rows)
    usual = limit.minutes if limit and limit.minutes and not basis else SHIFT_MINUTES
    period = printed.period or usual
    if period == SHIFT_MINUTES:
        return [average]
    return [
        partial(average, period=period),
        lambda samples: dose(samples) / period,
        *([] if printed.period else [average]),
    ]


def _readings(rows: list[AuditRow]) -> Iterator[_Reading]:
    """The least and the greatest results that the lab may have averaged, for each way of taking a "<"."""
    for share in (None, *_SHARES_OF_LOD):
        least, greatest = [], []
        for row in rows:
            results, minutes = _range(row, share), row.minutes or 0.0
            least.append((min(results) * (1 - _SLACK), minutes))
            greatest.append((max(results) * (1 + _SLACK), minutes))
        yield least, greatest
        if not any(row.below_lod or row.at_most is not None or _prints_less_than(row) for row in rows):
            return


def _prints_less_than(row: AuditRow) -> bool:
    return row.record.concentration is not None and row.record.concentration.says is Says.LESS_THAN


def _range(row: AuditRow, share: float | None) -> list[float]:
    printed, result = row.record.concentration, result_of(row) or 0.0
    right = [printed.shown] if printed and printed.shown > 0 and row.status is Status.AGREES else []
    if share is not None and (row.below_lod or row.at_most is not None or (right and _prints_less_than(row))):
        return [share * limit for limit in (max(row.lod or 0.0, result), *right)]
    if row.at_most is not None:
        return [0.0, result]
    return [result] if _prints_less_than(row) else [result, *right]


def _sources(value: Value, rows: list[AuditRow]) -> Interval:
    """The averages of these rows that may rightly be printed like this."""
    if value.says is Says.LESS_THAN:
        return -math.inf, value.high
    return value.low if _has_detection(rows) else rounded_up_from(value), value.high


def _gives(formula: _Formula, readings: Iterable[_Reading], sources: Interval) -> bool:
    least, most = sources
    return any(formula(low) <= most and formula(high) >= least for low, high in readings)


def _causes(printed: PrintedTwa, rows: list[AuditRow]) -> list[Finding]:
    value, formula = printed.value, _formulas(rows, printed)[0]
    if value.says is not Says.NUMBER:
        return []
    as_printed = [
        (row.record.concentration.shown if row.record.concentration else result, minutes)
        for row, (result, minutes) in zip(rows, _computed(rows), strict=True)
    ]
    spread = sum(row.record.concentration.step / 2 for row in rows if row.record.concentration)
    if any(row.status is Status.DISAGREES for row in rows) and (
        value.low - spread <= formula(as_printed) <= value.high + spread
    ):
        message = "The printed TWA follows from the printed results, which disagree."
        return [Finding(Severity.NOTE, FROM_WRONG_RESULTS, message)]
    readings, sources = list(_readings(rows)), _sources(value, rows)
    matches = [(each.phrase, each.fault) for each in TWA_FAULTS if _gives(each.of, readings, sources)]
    if len(rows) == 1:  # the mean or the sum of one result is just that result
        matches = [each for each in matches if "plain" not in each[0]]
    if printed.basis == "sampled time" and _gives(average, readings, sources):
        matches.append(("the average over 8 hours", ""))
    for power in (-3, -2, -1, 1, 2, 3):
        if not matches and _gives(partial(_shifted, formula, power), readings, sources):
            matches.append((f"the right one {'times' if power > 0 else 'divided by'} {10 ** abs(power)}", ""))
    return [
        Finding(Severity.NOTE, "cause", f"{opening} matches {phrase}.", fault=fault or None)
        for opening, (phrase, fault) in zip(("The printed TWA", "It also"), matches, strict=False)
    ]


def _shifted(formula: _Formula, power: int, samples: Samples) -> float:
    return formula(samples) * 10.0**power


def _consequence(value: Value, right: float, rows: list[AuditRow]) -> list[Finding]:
    limit = limit_of(rows)
    message = limit and across("TWA", value.shown, right, limit)
    return [changes_decision(message)] if message else []
