"""Which samples make up each worker's shift."""

import functools
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from conformance.audit.model import AuditRow
from conformance.reading import DAY, Kind, Purpose, Record, days_between, read_clock, without_time
from reference_impl.standards.osha_id160 import SHIFT_MINUTES

_LONGEST_BREAK = 120
_NOBODY = frozenset({"", "-", "–", "—", "n/a", "na", "none", "area"})
_day_of = functools.lru_cache(maxsize=4096)(without_time)


class Shift(NamedTuple):
    """The samples of one worker on one day."""

    worker: str
    name: str
    rows: list[AuditRow]


def date_of(record: Record) -> str:
    """The day of sampling as the sheet spells it; empty if it gives none."""
    if record.date:
        return _day_of(record.date)
    start = read_clock(record.time_on) if record.time_on else None
    return start.date if start else ""


def has_worker(record: Record) -> bool:
    """Whether a row is a sample that somebody wore."""
    return record.kind is Kind.SAMPLE and record.worker.casefold() not in _NOBODY


def shifts_of(rows: list[AuditRow]) -> list[Shift]:
    """One for each worker and date, or for each worker and batch where there are no dates."""
    shifts: dict[tuple[str, str, str], list[AuditRow]] = defaultdict(list)
    latest: dict[tuple[str, str], tuple[str, AuditRow]] = {}
    for row in rows:
        record = row.record
        if record.worker and has_worker(record):
            worker = record.source.sheet, record.worker.casefold()
            shift, before = date_of(record) or record.batch, latest.get(worker)
            if before and _continues(before[1], row):
                shift = before[0]
            latest[worker] = shift, row
            shifts[*worker, shift].append(row)
    return [Shift(members[0].record.worker, name, members) for (_, _, name), members in shifts.items()]


def _continues(earlier: AuditRow, row: AuditRow) -> bool:
    """Whether a sample belongs to the shift before it: a ditto for the date, or a night shift."""
    first_date, date = date_of(earlier.record), date_of(row.record)
    if not (first_date and date) or first_date == date:
        return bool(first_date)
    first, second = read_clock(earlier.record.time_on), read_clock(row.record.time_on)
    if not (first and second and earlier.minutes):
        return False
    pause = second.minutes + DAY - first.minutes - earlier.minutes
    return 0 <= pause <= _LONGEST_BREAK and days_between(first_date, date) == (1,)


def without_excursions(rows: list[AuditRow]) -> list[AuditRow]:
    """The rows without the short-term samples, unless there are no others."""
    return [row for row in rows if row.record.purpose is not Purpose.EXCURSION] or rows


def consecutive(rows: list[AuditRow]) -> list[AuditRow]:
    """The rows without the short-term samples, if those ran beside the others and would be counted twice."""
    rest = without_excursions(rows)
    if len(rest) == len(rows):
        return rows
    if len(periods := _periods(rows)) == len(rows):
        return rest if _overlap(periods) else rows
    return rest if sum(row.minutes or 0 for row in rows) > SHIFT_MINUTES else rows


def is_one_shift(rows: list[AuditRow]) -> bool:
    """False if the samples overlap, or span more than a day."""
    return sum(row.minutes or 0 for row in rows) <= DAY and not _overlap(_periods(rows))


def _periods(rows: list[AuditRow]) -> list[tuple[float, float]]:
    periods = []
    for row in rows:
        if row.minutes and row.record.time_on and (start := read_clock(row.record.time_on)) and start.certain:
            periods.append((start.minutes, start.minutes + row.minutes))
    return sorted(periods)


def _overlap(periods: list[tuple[float, float]]) -> bool:
    return any(later[0] < earlier[1] for earlier, later in pairwise(periods))
