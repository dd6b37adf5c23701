"""Checking every row of a file, under whichever of the choices left open the lab turns out to have made."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from conformance.audit.checks.blanks import BLANK_KINDS, Pooling, poolings_by_job
from conformance.audit.checks.rows import RowChecker
from conformance.audit.model import AuditRow, Status
from conformance.audit.terms import SheetTerms
from conformance.lab.sample import BlankSet
from conformance.reading import Record

Progress = Callable[[list[AuditRow]], Iterable[AuditRow]]


class CheckedRows(NamedTuple):
    """A row for each record, and how the blanks were pooled."""

    rows: list[AuditRow]
    poolings: list[Pooling]

    @property
    def sets(self) -> list[BlankSet]:
        """Every set of samples that share their blanks."""
        return [blanks for pooling in self.poolings for blanks, _ in pooling.sets]


def check_rows(
    records: list[Record], terms: Mapping[str, SheetTerms], progress: Progress = iter
) -> CheckedRows:
    """Check each record. A job is checked under one way of pooling its blanks: the one that fits it best."""
    checkers = {sheet: RowChecker(each) for sheet, each in terms.items()}
    rows = list(map(AuditRow, records))
    for row in rows:
        if row.record.kind in BLANK_KINDS:
            checkers[row.record.source.sheet].read_blank(row)
    jobs = poolings_by_job(rows, terms)
    for poolings in jobs:
        for blanks, members in poolings[0].sets:
            for row in members:
                row.blanks = blanks
    for row in progress(rows):
        if row.blanks is not None:
            checkers[row.record.source.sheet].check_sample(row, row.blanks)
    chosen, replaced = [], dict[int, AuditRow]()
    record_of = dict(zip(map(id, rows), records, strict=True)) if any(len(each) > 1 for each in jobs) else {}
    for best, *others in jobs:
        fewest = count_wrong(_members(best)) if others else 0
        for pooling in others:
            if not fewest:
                break
            again = {id(row): AuditRow(record_of[id(row)]) for row in _members(pooling)}
            for blanks, members in pooling.sets:
                for row in members:
                    checkers[row.record.source.sheet].check_sample(again[id(row)], blanks)
            if (wrong := count_wrong(again.values())) < fewest:
                best, fewest = pooling, wrong
                replaced |= again
        chosen.append(best)
    return CheckedRows([replaced.get(id(row), row) for row in rows] if replaced else rows, chosen)


def count_wrong(rows: Iterable[AuditRow]) -> int:
    """How many of the rows disagree."""
    return sum(row.status is Status.DISAGREES for row in rows)


def _members(pooling: Pooling) -> Iterator[AuditRow]:
    return (row for _, members in pooling.sets for row in members)
