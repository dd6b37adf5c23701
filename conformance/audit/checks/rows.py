"""Checking one row, from its cells to its status."""

from operator import itemgetter
from typing import NamedTuple

from conformance.audit.checks.comparison import allowed_variants, compare_as_method_allows
from conformance.audit.checks.consequences import mark_error_that_matters
from conformance.audit.checks.counts import check_below_a_bound, exactly, is_below_a_bound, with_true_totals
from conformance.audit.checks.detection import AT_LOD
from conformance.audit.checks.digits import with_declared_digits
from conformance.audit.checks.inputs import read_area, read_count, read_own_blank, unchecked
from conformance.audit.checks.printed_limits import check_limits, has_usual_level
from conformance.audit.checks.printed_results import ResultCheck
from conformance.audit.checks.shortcuts import plain_errors, prints_limits
from conformance.audit.checks.volume import check_volume
from conformance.audit.exposure import SheetLimits
from conformance.audit.model import AuditRow, Status
from conformance.audit.terms import SheetTerms
from conformance.lab.compliance import OnFilter, assess_against, on_filter
from conformance.lab.counting import CountingRules, is_contaminated
from conformance.lab.findings import Finding, Severity, has_error
from conformance.lab.printed import Says
from conformance.lab.sample import Basis, BlankSet
from conformance.lab.settings import NO_BLANK, USUAL_FIELDS, Blank
from conformance.lab.statistics import Decision
from conformance.reading import Kind, Record
from reference_impl.standards.exposure import ExposureLimit

_OVERFLOW = unchecked(
    "extra-cells",
    "The line has more cells than there are headings, so they may have slipped. A comma inside a number, "
    "as in 1,200, does this unless it is quoted. If it is a column, give it a heading.",
)
_NO_VOLUME = "There is no volume, nor a flow and a time. If this is a blank, name it with --field-blank."
_NOTHING_PRINTED = unchecked("nothing-printed", "The row prints no result that can be compared.")
_HIDDEN = unchecked("hidden", "The row is hidden, so it is not taken as a result that the client sees.")
_BLANK_BELOW_A_BOUND = Finding(
    Severity.NOTE,
    "blank-less-than",
    "The blank's count is given only as less than a limit, so it is not subtracted.",
)
_AGREES, _DISAGREES = Status.AGREES, Status.DISAGREES
_BELOW_A_BOUND = (Says.LESS_THAN, Says.NOT_DETECTED)
_MOST_REMEMBERED = 50_000

_COUNT_ROLES = (
    *("fibers", "fields", "field_area", "graticule_diameter", "filter_area", "filter_diameter"),
    *("blank_fibers", "blank_fields", "blank_density"),
)
_count_cells = itemgetter(*map(Record._fields.index, _COUNT_ROLES))


class _Count(NamedTuple):
    """All that follows from a row's count cells and its blank, whatever its volume."""

    basis: tuple[float, float, Blank, float, float]
    """A `Basis` without its volume."""
    contaminated: bool
    on_filter: OnFilter
    departures: tuple[Finding, ...]


class RowChecker:
    """Checks the rows of one worksheet. Counts repeat, so each distinct one is worked out once."""

    def __init__(self, terms: SheetTerms) -> None:
        self._statistics, settings = terms.statistics, terms.settings
        self._settings, self._practice = settings, settings.method.standard.practice
        self._method, self._has_usual_level = settings.method, has_usual_level(settings)
        self._limits = SheetLimits(terms)
        self._counting_rules = CountingRules(settings.method)
        self._rounding = settings.declared.rounding
        self._field_area, self._filter_area = settings.area("field_area"), settings.area("filter_area")
        self._counts: dict[tuple[object, Blank, bool], _Count] = {}
        self._blank_bases: dict[object, Basis | None] = {}
        self._has_plain_errors = not (settings.reporting_limit_in_force or self._practice.may_round_down)
        self._floor = settings.reporting_limit or 0.0
        self._blanks: BlankSet | None = None
        self._has_variants = False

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
        key = _count_cells(row.record)
        row.basis = self._blank_bases.get(key) or self._basis(row.record, NO_BLANK, row.findings)
        self._blank_bases[key] = row.basis

    def check_sample(self, row: AuditRow, blanks: BlankSet) -> None:
        """Recompute a sample, compare it, and give it its status."""
        record, findings = row.record, row.findings
        row.blanks = blanks
        row.comparison = comparison = self._limits.of(record)
        if record.overflows:
            findings.append(_OVERFLOW)
            return
        row.volume, row.minutes, volume_confirmed = check_volume(record, findings)
        if row.volume is None and not findings:
            findings += _without_volume(record)
        if record.field_counts:
            row.record = record = with_true_totals(record, record.field_counts, findings)
        if self._rounding:
            row.record = record = with_declared_digits(record, self._rounding, findings)
        key = _count_cells(record), blanks.correction, blanks.contaminated
        if count := self._counts.get(key):
            self._check_count(row, count, blanks, comparison.limit, volume_confirmed)
        elif is_below_a_bound(record):
            self._check_bound(row, blanks)
        elif count := self._count(record, blanks, findings):
            if len(self._counts) >= _MOST_REMEMBERED:
                self._counts.clear()
            self._counts[key] = count
            self._check_count(row, count, blanks, comparison.limit, volume_confirmed)
        else:
            row.status = _status(findings, confirmed=False)
        if record.hidden:
            row.status, row.findings = Status.NOT_CHECKED, [_HIDDEN, *map(_as_warning, row.findings)]

    def _check_count(
        self,
        row: AuditRow,
        count: _Count,
        blanks: BlankSet,
        limit: ExposureLimit | None,
        volume_confirmed: bool,
    ) -> None:
        record, findings, volume = row.record, row.findings, row.volume
        inputs, contaminated, counted, departures = count
        row.basis = basis = tuple.__new__(Basis, (*inputs, volume))  # twice as fast as `Basis(...)`
        is_usual, printed = not findings, record.concentration
        factor = assess_against(limit, row, counted, basis, self._statistics)
        errors = None
        if is_usual and volume and printed and printed.shown >= self._floor:
            errors = plain_errors(record, counted.density, factor, volume, counted.thresholds, self._method)
        has_other_limits = (record.lower or record.upper) and (
            contaminated
            or counted.density < 0
            or not (self._has_usual_level and prints_limits(record, row.method_limits))
        )
        if errors == [] and not has_other_limits:
            row.status = _AGREES
        elif errors is not None and self._allows_only(basis, blanks):
            if has_other_limits:
                check_limits(record, basis, self._statistics, errors)
            row.status = _status(errors, confirmed=True) if has_other_limits else _DISAGREES
            findings[:0] = errors
        else:
            check = compare_as_method_allows(record, basis, blanks, self._statistics, limit)
            _conclude(row, check, volume_confirmed and not record.source.prints_results)
        if row.status is _DISAGREES:
            mark_error_that_matters(row, contaminated, self._statistics)
        findings += departures
        findings += self._counting_rules.in_printing(record.flow or record.flow_before, printed)
        findings += blanks.findings

    def _allows_only(self, basis: Basis, blanks: BlankSet) -> bool:
        """Whether the method leaves no other way to a result open. That is the same for a whole set."""
        if blanks is not self._blanks:
            usual = Basis(
                0, 1, blanks.correction, self._practice.field_area, self._practice.filter_area, None
            )
            self._blanks, self._has_variants = blanks, any(allowed_variants(usual, blanks, self._statistics))
        return self._has_plain_errors and not self._has_variants and basis.blank == blanks.correction

    def _check_bound(self, row: AuditRow, blanks: BlankSet) -> None:
        """A count of "<5.5" says nothing but that, so the row is worked out at the bound."""
        record, stated = row.record, row.record.fibers
        at_bound = record._replace(
            fibers=exactly(stated.shown if stated else 0), fields=record.fields or exactly(USUAL_FIELDS)
        )
        count = self._count(at_bound, blanks, row.findings)
        if count and not count.basis[0]:  # "ND" is below the LOD, whatever that comes to in fibers
            _, fields, _, area, _ = count.basis
            at_bound = at_bound._replace(fibers=exactly(count.on_filter.thresholds.lods[0] * fields * area))
            count = self._count(at_bound, blanks, row.findings)
        if count is None:
            row.status = _status(row.findings, confirmed=False)
            return
        basis, counted = Basis(*count.basis, row.volume), count.on_filter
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

    def _count(self, record: Record, blanks: BlankSet, findings: list[Finding]) -> _Count | None:
        basis = self._basis(record, blanks.correction, findings)
        if basis and (record.blank_fibers or record.blank_density) and self._settings.subtracts_blanks:
            problems = len(findings)
            own = read_own_blank(record, basis.field_area, findings)
            basis = None if len(findings) > problems else basis.with_blank(own) if own else basis
        if basis is None:
            return None
        departures = self._counting_rules.in_counting(basis)
        if self._practice.least_count:
            basis = basis._replace(fibers=self._practice.count_taken(basis.fibers))
        contaminated = blanks.contaminated or is_contaminated(basis.blank, self._method)
        return _Count(basis[:-1], contaminated, on_filter(basis, contaminated, self._statistics), departures)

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
    if has_error(findings):
        return _DISAGREES
    severities = {finding.severity for finding in findings}
    return Status.AGREES if confirmed and Severity.UNCHECKED not in severities else Status.NOT_CHECKED
