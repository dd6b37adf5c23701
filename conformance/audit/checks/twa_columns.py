"""Which samples each cell of a TWA column may stand for."""

from collections.abc import Callable, Iterator
from itertools import groupby, takewhile

from conformance.audit.model import AuditRow
from conformance.audit.shifts import Shift, date_of, has_worker
from conformance.reading import Kind, Purpose

MOST_IN_A_SHIFT = 48

Groups = list[list[AuditRow]]
"""The groups of samples that one cell may be the average of, the likeliest first."""


def groups_of_cells(rows: list[AuditRow], shifts: list[Shift]) -> Iterator[tuple[AuditRow, Groups]]:
    """Each row that prints an average, with its groups."""
    in_shift = {id(row): (shift.rows, index) for shift in shifts for index, row in enumerate(shift.rows)}
    for run in _runs([row for row in rows if row.record.kind is Kind.SAMPLE]):
        for index, row in enumerate(run):
            if row.record.twa is None or row.record.hidden:
                continue
            if id(row) not in in_shift:
                yield row, _by_position(run, index)
                continue
            shift, place = in_shift[id(row)]
            # A worker's name may be written once, for the rows below it too.
            unnamed = _neighbours(run, index, 1, _is_unnamed)
            is_short = len(shift) <= MOST_IN_A_SHIFT
            groups = [shift, *([shift + unnamed] if unnamed and is_short else [])]
            if not is_short or len({each.record.twa.text for each in shift if each.record.twa}) > 1:
                # Several figures may be those of several days, each sample's share, or the sum so far.
                groups += [*_by_position(shift, place), *([shift[: place + 1]] if is_short else [])]
            yield row, groups


def _is_unnamed(row: AuditRow) -> bool:
    return not (row.record.twa or has_worker(row.record))


def _runs(rows: list[AuditRow]) -> Iterator[list[AuditRow]]:
    """Neighbouring rows of one job and day. An empty cell is taken for a ditto."""
    latest = "", "", ""

    def job(row: AuditRow) -> tuple[str, ...]:
        nonlocal latest
        sheet, batch, date = row.record.source.sheet, row.record.batch, date_of(row.record)
        latest = sheet or latest[0], batch or latest[1], date or latest[2]
        return latest

    return (list(run) for _, run in groupby(rows, job))


def _by_position(run: list[AuditRow], index: int) -> Groups:
    """An average stands on the first of its samples, on the last, on each of them, or on its only one."""
    row = run[index]
    record = row.record

    def is_alike(other: AuditRow) -> bool:
        is_worn = other.record.purpose in (record.purpose, None, Purpose.EXCURSION)
        return is_worn and has_worker(other.record) == has_worker(record)

    before, after = (
        _neighbours(run, index, step, lambda each: each.record.twa is None and is_alike(each))
        for step in (-1, 1)
    )
    if not (before or after):
        before, after = (
            _neighbours(run, index, step, lambda each: each.record.twa is record.twa and is_alike(each))
            for step in (-1, 1)
        )
        return [[*before, row, *after], [row]]
    if run[0].record.twa:
        return [[row, *after], *([[*before, row]] if before else [])]
    return [[*before, row], [row, *after], [row]]


def _neighbours(
    run: list[AuditRow], index: int, step: int, belongs: Callable[[AuditRow], bool]
) -> list[AuditRow]:
    """The rows next to this one, on one side, for as long as they belong to it. They keep their order."""
    places = range(index + step, min(max(index + step * MOST_IN_A_SHIFT, -1), len(run)), step)
    return list(takewhile(belongs, map(run.__getitem__, places)))[::step]
