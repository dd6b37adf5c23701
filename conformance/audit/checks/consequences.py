"""Whether a lab's error changes the decision against the exposure limit."""

import math

from conformance.audit.checks.printed_limits import is_in_air
from conformance.audit.model import AuditRow
from conformance.lab.compliance import WORDING, in_air
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import Says, Value
from conformance.lab.sample import MAX_COUNT, Basis
from conformance.lab.statistics import Decision, Statistics, decide, paper_limits
from reference_impl.standards.exposure import ExposureLimit
from reference_impl.standards.niosh7400 import concentration_formula


def mark_error_that_matters(row: AuditRow, contaminated: bool, statistics: Statistics) -> None:
    """Point out a disagreement by which the lab's result leads to another decision than the right one."""
    if (limit := row.limit) is None:
        return
    if message := _across_limit(row, limit):
        row.findings.append(changes_decision(message))
        return
    claimed = _by_result(row, limit.value, contaminated, statistics) or _by_limits(row, limit.value)
    if claimed and row.decision:
        message = (
            "Only the decision with 95% confidence changes. "
            f"As printed, the result is {WORDING[claimed]}; recomputed, it is {WORDING[row.decision]}."
        )
        row.findings.append(changes_decision(message))


def changes_decision(message: str) -> Finding:
    """The finding that an error matters."""
    return Finding(Severity.DECISION, "error-changes-decision", message)


def across(name: str, printed: float, right: float, limit: ExposureLimit) -> str | None:
    """What to say if the printed value and the right one lie on opposite sides of the limit."""
    if limit.complies(printed) == limit.complies(right):
        return None
    claimed, true = ("below", "above") if limit.complies(printed) else ("above", "below")
    return (
        "The error changes the decision against the limit. "
        f"As printed, the {name} is {claimed} {limit.value:g} fibers/cc; recomputed, it is {true}."
    )


def _across_limit(row: AuditRow, limit: ExposureLimit) -> str | None:
    printed, right = row.record.concentration, row.concentration
    if printed is None or right is None:
        return None
    if printed.says is Says.NUMBER:
        return across("result", printed.shown, right, limit) if printed.contradicts(right) else None
    return across("result", 0.0, right, limit) if _claims_to_comply(printed, limit.value) else None


def _claims_to_comply(printed: Value, limit: float) -> bool:
    return printed.says is Says.NOT_DETECTED or (printed.says is Says.LESS_THAN and printed.shown <= limit)


def _by_result(row: AuditRow, limit: float, contaminated: bool, statistics: Statistics) -> Decision | None:
    """The decision that the printed result would get, if that is not the right one."""
    basis, printed, right = row.basis, row.record.concentration, row.concentration
    if not (basis and basis.volume and printed and right is not None):
        return None
    if printed.says is Says.NUMBER and printed.contradicts(right):
        claimed = _decision_for(printed.shown, limit, basis, basis.volume.litres, contaminated, statistics)
    elif _claims_to_comply(printed, limit) and not row.below_lod:
        claimed = Decision.BELOW
    else:
        return None
    return None if claimed is row.decision else claimed


def _by_limits(row: AuditRow, limit: float) -> Decision | None:
    """The same for the printed confidence limits."""
    lower, upper = row.record.lower, row.record.upper
    if not (upper and upper.says is Says.NUMBER and is_in_air(upper)):
        return None
    claimed = decide((lower.shown if lower and is_in_air(lower) else 0.0, upper.shown), limit)
    is_known = lower is not None or Decision.BELOW in (claimed, row.decision)
    is_wrong = any(finding.code == "limits" for finding in row.findings)
    return claimed if is_known and is_wrong and claimed is not row.decision else None


def _decision_for(
    concentration: float,
    limit: float,
    basis: Basis,
    litres: float,
    contaminated: bool,
    statistics: Statistics,
) -> Decision:
    """The decision at the count that would really give this concentration."""
    at_0 = concentration_formula(basis.density_at(0.0), litres, basis.filter_area)
    at_1 = concentration_formula(basis.density_at(1.0), litres, basis.filter_area)
    implied = (concentration - at_0) / (at_1 - at_0) if at_1 > at_0 else MAX_COUNT
    count = min(max(implied, 0.0), MAX_COUNT)

    def decision_at(fibers: float) -> Decision:
        own = statistics.method_decides and statistics.method_limits(fibers, basis.fields, basis.field_area)
        counts = own or paper_limits(fibers, statistics.settings.paper_s)
        return decide(in_air(counts, basis, litres, contaminated), limit)

    # Limits are slow to work out, so they are asked for at round counts, which repeat.
    step = 10.0 ** math.floor(math.log10(max(count, 10)) - 1)
    below = decision_at(count // step * step)
    return below if below is decision_at(count // step * step + step) else decision_at(float(f"{count:.3g}"))
