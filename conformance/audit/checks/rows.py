"""Checking one row, from its cells to its status."""

import functools

from conformance.audit.checks.comparison import compare_as_method_allows
from conformance.audit.checks.consequences import mark_error_that_matters
from conformance.audit.checks.counts import check_below_a_bound, exactly, is_below_a_bound, with_true_totals
from conformance.audit.checks.detection import AT_LOD
from conformance.audit.checks.digits import with_declared_digits
from conformance.audit.checks.inputs import read_area, read_count, read_own_blank, unchecked
from conformance.audit.checks.no_result import mark_if_no_result
from conformance.audit.checks.printed_results import ResultCheck
from conformance.audit.checks.volume import check_volume
from conformance.audit.exposure import SheetLimits
from conformance.audit.model import AuditRow, Status
from conformance.audit.terms import SheetTerms
from conformance.common.surface import option
from conformance.lab.compliance import assess_against, on_filter
from conformance.lab.counting import CountingRules, is_contaminated
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import Says
from conformance.lab.sample import Basis, BlankSet
from conformance.lab.settings import NO_BLANK, USUAL_FIELDS, Blank
from conformance.lab.statistics import Decision
from conformance.reading import Kind, Record

_OVERFLOW = unchecked(
    "extra-cells",
    "The line has more cells than there are headings, so they may have slipped. A comma inside a number, "
    "as in 1,200, does this unless it is quoted. If it is a column, give it a heading.",
)
_NO_VOLUME = (
    f"There is no volume, nor a flow and a time. If this is a blank, name it with {option('field-blank')}."
)
_NOTHING_PRINTED = unchecked("nothing-printed", "The row prints no result that can be compared.")
_HIDDEN = unchecked("hidden", "The row is hidden, so it is not taken as a result that the client sees.")
_BLANK_BELOW_A_BOUND = Finding(
    Severity.NOTE,
    "blank-less-than",
    "The blank's count is given only as less than a limit, so it is not subtracted.",
)
_BELOW_A_BOUND = (Says.LESS_THAN, Says.NOT_DETECTED)


class RowChecker:
    """Checks the rows of one worksheet."""

    def __init__(self, terms: SheetTerms) -> None:
        self._statistics, settings = terms.statistics, terms.settings
        self._settings, self._practice = settings, settings.method.standard.practice
        self._limits = SheetLimits(terms)
        self._counting_rules = CountingRules(settings.method)
        self._field_area, self._filter_area = settings.area("field_area"), settings.area("filter_area")
        # These depend on the count alone, and counts repeat.
        cached = functools.lru_cache(maxsize=16_384)
        self._on_filter = cached(functools.partial(on_filter, statistics=terms.statistics))
        self._in_counting = cached(self._counting_rules.in_counting)

    def read_blank(self, row: AuditRow) -> None:
        """Read a blank's count."""
        row.status = Status.BLANK
        if row.record.overflows:
            row.findings.append(_OVERFLOW)
            return
        if row.record.fibers and row.record.fibers.says in _BELOW_A_BOUND:
            row.findings.append(_BLANK_BELOW_A_BOUND)
            return
        if row.record.field_counts:
            row.record = with_true_totals(row.record, row.record.field_counts, row.findings)
            row.findings = [_as_warning(finding) for finding in row.findings]
        row.basis = self._basis(row.record, NO_BLANK, row.findings)

    def check_sample(self, row: AuditRow, blanks: BlankSet) -> None:
        """Recompute a sample, compare it, and give it its status."""
        record, findings = row.record, row.findings
        row.blanks = blanks
        row.comparison = self._limits.of(record)
        if record.overflows:
            findings.append(_OVERFLOW)
            return
        row.volume, row.minutes, volume_confirmed = check_volume(record, findings)
        if row.volume is None and not findings:
            findings += _without_volume(record)
        if record.field_counts:
            row.record = record = with_true_totals(record, record.field_counts, findings)
        if rounding := self._settings.declared.rounding:
            row.record = record = with_declared_digits(record, rounding, findings)
        if is_below_a_bound(record):
            self._check_bound(row, blanks)
        elif counted := self._sample_basis(record, blanks, findings):
            self._check_count(row, counted, blanks, volume_confirmed)
        else:
            row.status = _status(findings, confirmed=False)
        mark_if_no_result(row)
        if record.hidden:
            row.status, row.findings = Status.NOT_CHECKED, [_HIDDEN, *map(_as_warning, row.findings)]

    def _check_count(self, row: AuditRow, counted: Basis, blanks: BlankSet, volume_confirmed: bool) -> None:
        record, statistics = row.record, self._statistics
        taken, contaminated = self._as_taken(counted), self._is_contaminated(counted, blanks)
        row.basis = basis = taken.with_volume(row.volume)
        assess_against(row.limit, row, self._on_filter(taken, contaminated), basis, statistics)
        check = compare_as_method_allows(record, basis, blanks, statistics, row.limit)
        _conclude(row, check, volume_confirmed and not record.source.prints_results)
        if row.status is Status.DISAGREES:
            mark_error_that_matters(row, contaminated, statistics)
        row.findings += self._in_counting(counted)
        row.findings += self._counting_rules.in_printing(
            record.flow or record.flow_before, record.concentration
        )
        row.findings += blanks.findings

    def _check_bound(self, row: AuditRow, blanks: BlankSet) -> None:
        """A count of "<5.5" says nothing but that, so the row is worked out at the bound."""
        record, stated = row.record, row.record.fibers
        at_bound = record._replace(
            fibers=exactly(stated.shown if stated else 0), fields=record.fields or exactly(USUAL_FIELDS)
        )
        basis = self._sample_basis(at_bound, blanks, row.findings)
        if basis is None:
            row.status = _status(row.findings, confirmed=False)
            return
        basis = self._as_taken(basis).with_volume(row.volume)
        if not basis.fibers:  # "ND" is below the LOD, whatever that comes to in fibers
            lod = self._statistics.thresholds(basis.fields, basis.field_area).lods[0]
            basis = basis._replace(fibers=lod * basis.fields * basis.field_area)
        row.bound = basis
        counted = on_filter(basis, self._is_contaminated(basis, blanks), self._statistics)
        is_below_lod = counted.density <= counted.thresholds.lods[0] * AT_LOD
        from_zero = counted._replace(
            below_lod=is_below_lod,
            method_limits=counted.method_limits and (0.0, counted.method_limits[1]),
            paper_limits=(0.0, counted.paper_limits[1]),
            findings=(),
        )
        assess_against(row.limit, row, from_zero, basis, self._statistics)
        row.at_most = row.concentration and max(row.concentration, 0.0)
        row.density = row.concentration = row.above_decision_limit = None
        if not is_below_lod:
            row.below_lod = None
        if row.plain_decision is Decision.ABOVE:
            row.plain_decision = Decision.INCONCLUSIVE
        check = ResultCheck(record, basis, self._statistics, row.limit)
        check_below_a_bound(check)
        _conclude(row, check, is_confirmed=False)
        row.findings += blanks.findings

    def _sample_basis(self, record: Record, blanks: BlankSet, findings: list[Finding]) -> Basis | None:
        """With the record's own blank, if it has one, and no volume yet. None if a cell can't be used."""
        basis = self._basis(record, blanks.correction, findings)
        if basis is None or not self._settings.subtracts_blanks:
            return basis
        problems = len(findings)
        own = read_own_blank(record, basis.field_area, findings)
        return None if len(findings) > problems else basis.with_blank(own) if own else basis

    def _as_taken(self, basis: Basis) -> Basis:
        """Some methods take a very low count as a higher one."""
        if self._practice.least_count:
            return basis._replace(fibers=self._practice.count_taken(basis.fibers))
        return basis

    def _is_contaminated(self, basis: Basis, blanks: BlankSet) -> bool:
        return blanks.contaminated or is_contaminated(basis.blank, self._settings.method)

    def _basis(self, record: Record, blank: Blank, findings: list[Finding]) -> Basis | None:
        count = read_count(record.fibers, record.fields, findings)
        field = read_area(
            "field_area", record.field_area, record.graticule_diameter, self._field_area, findings
        )
        whole = read_area(
            "filter_area", record.filter_area, record.filter_diameter, self._filter_area, findings
        )
        return Basis(*count, blank, field, whole, None) if count and field and whole else None


def _conclude(row: AuditRow, check: ResultCheck, is_confirmed: bool) -> None:
    row.findings[:0] = check.findings
    row.status = _status(row.findings, check.confirmed or is_confirmed)
    if row.status is Status.NOT_CHECKED and all(f.severity is not Severity.UNCHECKED for f in row.findings):
        row.findings.append(_NOTHING_PRINTED)


def _as_warning(finding: Finding) -> Finding:
    return finding._replace(severity=Severity.WARNING) if finding.severity is Severity.ERROR else finding


def _without_volume(record: Record) -> list[Finding]:
    if record.concentration:
        return [unchecked("no-volume", _NO_VOLUME)]
    is_sample = record.fibers and record.kind is Kind.SAMPLE
    return [Finding(Severity.WARNING, "no-volume", _NO_VOLUME)] if is_sample else []


def _status(findings: list[Finding], confirmed: bool) -> Status:
    severities = {finding.severity for finding in findings}
    if Severity.ERROR in severities:
        return Status.DISAGREES
    return Status.AGREES if confirmed and Severity.UNCHECKED not in severities else Status.NOT_CHECKED
