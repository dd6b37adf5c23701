"""All the comparisons of one row, on its own basis or on a supposed one."""

from collections.abc import Iterator

from conformance.audit.checks.printed_limits import check_limits
from conformance.audit.checks.printed_results import ResultCheck
from conformance.lab.counting import pooled
from conformance.lab.findings import Finding, Severity, has_error
from conformance.lab.sample import Basis, BlankSet
from conformance.lab.settings import Blank
from conformance.lab.statistics import Statistics
from conformance.reading import Record
from reference_impl.standards.exposure import ExposureLimit


def compare(record: Record, basis: Basis, statistics: Statistics, limit: ExposureLimit | None) -> ResultCheck:
    """What the row's printed results look like on this basis."""
    check = ResultCheck(record, basis, statistics, limit).run()
    if (record.lower or record.upper) and check_limits(record, basis, statistics, check.findings):
        check.confirmed = True
    return check


def compare_as_method_allows(
    record: Record, basis: Basis, blanks: BlankSet, statistics: Statistics, limit: ExposureLimit | None
) -> ResultCheck:
    """The comparison on the row's own basis or, if that fails, on another that the method leaves open."""
    check = compare(record, basis, statistics, limit)
    if has_error(check.findings):
        for other_basis, remark in _allowed_variants(basis, blanks, statistics):
            other = compare(record, other_basis, statistics, limit)
            if not has_error(other.findings):
                other.findings.append(remark)
                return other
    return check


def _allowed_variants(
    basis: Basis, blanks: BlankSet, statistics: Statistics
) -> Iterator[tuple[Basis, Finding]]:
    """Each other basis that the method leaves open, and what to say of a row that follows it."""
    method, field_blanks = statistics.settings.method, blanks.field_blanks
    is_default = statistics.settings.blank is None
    if "subtraction" in method.rules and is_default and field_blanks:
        message = "The result follows only if the field blanks are subtracted."
        remark = Finding(Severity.WARNING, "blank-subtracted", message, method.rules["subtraction"])
        yield basis._replace(blank=pooled(field_blanks)), remark
    if basis.blank == pooled(field_blanks) and len({blank.fields for blank in field_blanks}) > 1:
        mean = Blank(sum(blank.fibers / blank.fields for blank in field_blanks), len(field_blanks))
        message = "The result follows from the mean of the blanks' densities, not from their pooled count."
        yield basis._replace(blank=mean), Finding(Severity.NOTE, "mean-blank", message)
    practice = method.standard.practice
    constant = practice.shortcut_constant
    if constant and (basis.field_area, basis.filter_area) == (practice.field_area, practice.filter_area):
        message = f"The result follows from the method's shortcut constant {constant:g}."
        remark = Finding(Severity.NOTE, f"constant-{constant:g}", message, method.rules.get("concentration"))
        yield basis.with_constant(constant), remark
