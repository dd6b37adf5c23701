"""The time-weighted average of a worker's shift, against its limit."""

from conformance.audit.model import AuditRow, Average
from conformance.audit.places import lines_text
from conformance.audit.shifts import Shift, consecutive, is_one_shift, without_excursions
from conformance.lab.compliance import plain_decision
from conformance.lab.findings import shown
from conformance.lab.statistics import Decision, Statistics, decide
from conformance.lab.twa import average, over_sampled_time
from reference_impl.standards.exposure import ExposureLimit
from reference_impl.standards.osha_id160 import SHIFT_MINUTES


def limit_of(rows: list[AuditRow]) -> ExposureLimit | None:
    """The limit that the average of these samples is held against."""
    return without_excursions(rows)[0].limit


def result_of(row: AuditRow) -> float | None:
    """The concentration with which a sample enters an average or a set."""
    return row.at_most if row.concentration is None else max(row.concentration, 0.0)


def average_of(shift: Shift, statistics: Statistics) -> Average:
    """The shift's average over its limit's averaging time."""
    rows, limit = consecutive(shift.rows), limit_of(shift.rows)
    period, value = (limit.minutes or SHIFT_MINUTES, limit.value) if limit else (SHIFT_MINUTES, None)
    results, lowers, uppers, missing, notes = [], [], [], [], []
    for row in rows:
        limits, result = row.method_limits if statistics.method_decides else row.paper_limits, result_of(row)
        if row.minutes and result is not None and limits and not row.record.hidden:
            results.append((result, row.minutes))
            lowers.append((limits[0], row.minutes))
            uppers.append((limits[1], row.minutes))
        else:
            missing.append(row.record.line)
    if missing:
        notes.append(f"Left out, as hidden or for want of a result or a time: {lines_text(missing)}.")
    if len(rows) < len(shift.rows):
        notes.append("A short-term sample is left out, as it seems to have run beside the others.")
    minutes = sum(minutes for _, minutes in results)
    head = rows[0].record.source.sheet, shift.worker, shift.name, [row.record.line for row in rows], minutes
    if not minutes:
        return Average(*head, None, None, None, None, notes, period, value)
    twa, interval = average(results, period), (average(lowers, period), average(uppers, period))
    decisions = [decide(interval, limit.value), plain_decision(twa, None, limit)] if limit else [None, None]
    if minutes < period:
        notes.append(f"{shown(period - minutes)} unsampled minutes count as zero exposure.")
        if limit and decisions[0] is Decision.BELOW and over_sampled_time(uppers) > limit.value:
            notes.append("It is below the limit only on that assumption.")
    elif minutes > period >= SHIFT_MINUTES:
        notes.append("More than 8 hours were sampled; the sum is still divided by 8 hours.")
    elif minutes > period:
        notes.append(f"This is the highest average over any {period} minutes of the samples.")
    # A missing sample can only raise the average, and time counted twice can only have raised it.
    doubtful = [Decision.BELOW] if missing else []
    if not is_one_shift(rows):
        notes.append("The samples overlap or span more than a day, so they are not one shift.")
        doubtful.append(Decision.ABOVE)
    decision, plain = [Decision.INCONCLUSIVE if each in doubtful else each for each in decisions]
    return Average(
        *head,
        twa,
        over_sampled_time(results),
        interval,
        decision,
        notes,
        period,
        value,
        plain,
    )
