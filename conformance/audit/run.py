"""An audit from start to finish."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from conformance.audit import assumptions
from conformance.audit.averages import averages_of
from conformance.audit.checks.blanks import BLANK_KINDS, assign_sets, is_contaminated, subtracts_blanks
from conformance.audit.checks.comparison import compare_as_method_allows
from conformance.audit.checks.departures import Departures, check_recounts
from conformance.audit.checks.inputs import read_area, read_count, read_own_blank, unchecked
from conformance.audit.checks.sheet_causes import explain
from conformance.audit.checks.volume import check_volume
from conformance.audit.compliance import assess, mark_error_that_matters
from conformance.audit.findings import Finding, Severity
from conformance.audit.model import Audit, Basis, BlankSet, Row, Status, Volume
from conformance.audit.reading.labels import Kind
from conformance.audit.reading.workbook import Contents, read_contents
from conformance.audit.settings import NO_BLANK, Blank, ReadingOptions, Settings
from conformance.audit.statistics import Statistics
from conformance.files import sha256_of

Progress = Callable[[list[Row]], Iterable[Row]]

_OVERFLOW = unchecked(
    "extra-cells",
    "The line has more cells than there are headings, so they may have slipped. "
    "A comma inside a number, as in 1,200, does this unless it is quoted.",
)
_NO_VOLUME = "There is no volume, nor a flow and a time. If this is a blank, name it with --field-blank."
_NOTHING_PRINTED = unchecked("nothing-printed", "The row prints no result that can be compared.")


def audit_file(path: Path, settings: Settings, options: ReadingOptions, progress: Progress = iter) -> Audit:
    """Read a lab's sheet, and check every row."""
    with _without_garbage_collection():
        contents = read_contents(path, options)
        statistics = Statistics(settings)
        checker = _RowChecker(contents, statistics)
        rows = list(map(Row, contents.records))
        for row in rows:
            if row.record.kind in BLANK_KINDS:
                checker.read_blank(row)
        sets = assign_sets(rows, settings, contents.stated)
        for row in progress(rows):
            if row.blanks:
                checker.check_sample(row, row.blanks)
        check_recounts(rows, settings)
        findings = explain(rows, statistics) + contents.findings
        method, *about_statistics = assumptions.about_method(statistics)
        stated = [method, *assumptions.about_sheet(contents, sets, settings), *about_statistics]
        averages = averages_of(rows, statistics)
    return Audit(str(path), sha256_of(path), settings, contents, rows, findings, averages, stated)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """The rows form no cycles, and scanning millions of them would cost more than checking them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _RowChecker:
    def __init__(self, contents: Contents, statistics: Statistics) -> None:
        self.statistics, settings = statistics, statistics.settings
        self.departures = Departures(settings.method)
        self.uses_own_blanks = subtracts_blanks(settings)
        self.areas = {
            sheet: [
                assumptions.area_in_use(role, settings, stated)[0] for role in ("field_area", "filter_area")
            ]
            for sheet, stated in contents.stated.items()
        }

    def read_blank(self, row: Row) -> None:
        row.status = Status.BLANK
        if row.record.overflows:
            row.findings.append(_OVERFLOW)
        else:
            row.basis = self._basis(row, NO_BLANK, None)

    def check_sample(self, row: Row, blanks: BlankSet) -> None:
        record, findings = row.record, row.findings
        if record.overflows:
            findings.append(_OVERFLOW)
            return
        row.volume, row.minutes, volume_confirmed = check_volume(record, findings)
        if row.volume is None and not findings and record.fibers and record.kind is Kind.SAMPLE:
            severity = Severity.UNCHECKED if record.concentration else Severity.WARNING
            findings.append(Finding(severity, "no-volume", _NO_VOLUME))
        elif row.volume is None and not findings and record.concentration:
            findings.append(unchecked("no-volume", "There is no volume, nor a flow and a time."))
        row.basis = basis = self._basis(row, blanks.correction, row.volume)
        if basis is None:
            row.status = _status(findings, confirmed=False)
            return
        check = compare_as_method_allows(record, basis, blanks, self.statistics)
        findings += check.findings
        row.status = _status(
            findings, check.confirmed or (volume_confirmed and not record.source.prints_results)
        )
        if row.status is Status.NOT_CHECKED and not any(f.severity is Severity.UNCHECKED for f in findings):
            findings.append(_NOTHING_PRINTED)
        contaminated = blanks.contaminated or (
            basis.blank is not blanks.correction and is_contaminated(basis.blank, self.departures.method)
        )
        assess(row, basis, contaminated, self.statistics)
        if row.status is Status.DISAGREES:
            mark_error_that_matters(row, contaminated, self.statistics)
        findings += self.departures.of(record, basis)
        findings += blanks.findings

    def _basis(self, row: Row, blank: Blank, volume: Volume | None) -> Basis | None:
        record, findings = row.record, row.findings
        count = read_count(record.fibers, record.fields, findings)
        usual_field, usual_filter = self.areas[record.source.sheet]
        field_area = read_area(
            "field_area", record.field_area, record.graticule_diameter, usual_field, findings
        )
        filter_area = read_area(
            "filter_area", record.filter_area, record.filter_diameter, usual_filter, findings
        )
        if not (count and field_area and filter_area):
            return None
        if (record.blank_fibers or record.blank_density) and row.blanks and self.uses_own_blanks:
            problems = len(findings)
            blank = read_own_blank(record, field_area, findings) or blank
            if len(findings) > problems:
                return None
        return Basis(count[0], count[1], blank, field_area, filter_area, volume)


def _status(findings: list[Finding], confirmed: bool) -> Status:
    severities = {finding.severity for finding in findings}
    if Severity.ERROR in severities:
        return Status.DISAGREES
    return Status.AGREES if confirmed and Severity.UNCHECKED not in severities else Status.NOT_CHECKED
