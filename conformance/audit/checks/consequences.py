"""Whether a lab's error changes the decision against the exposure limit."""

import functools
import math

from conformance.audit.checks.printed_limits import is_in_air
from conformance.audit.model import AuditRow
from conformance.lab.compliance import WORDING, in_air
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import Says
from conformance.lab.sample import MAX_COUNT, Basis
from conformance.lab.statistics import Decision, Statistics, decide, paper_limits
from reference_impl.standards.niosh7400 import concentration_formula


def mark_error_that_matters(row: AuditRow, contaminated: bool, statistics: Statistics) -> None:
    """Point out a disagreement by which the lab's result leads to another decision than the right one."""
    if row.comparison and (limit := row.comparison.limit):
        message = _by_result(row, limit.value, contaminated, statistics)
        if not message and row.record.upper:
            message = _by_limits(row, limit.value)
        if message:
            row.findings.append(changes_decision(message))


@functools.cache
def changes_decision(message: str) -> Finding:
    """The finding that an error matters."""
    return Finding(Severity.DECISION, "error-changes-decision", message)


def _by_result(row: AuditRow, limit: float, contaminated: bool, statistics: Statistics) -> str | None:
    basis, printed, right = row.basis, row.record.concentration, row.concentration
    if not (basis and basis.volume and printed and row.decision and right is not None):
        return None
    if printed.says is Says.NUMBER:
        if printed.low <= right <= printed.high:
            return None
        claimed = _decision_for(printed.shown, limit, basis, basis.volume.litres, contaminated, statistics)
    elif printed.says is Says.NOT_DETECTED or (printed.says is Says.LESS_THAN and printed.shown <= limit):
        claimed = row.decision if row.below_lod and right <= limit else Decision.BELOW
    else:
        return None
    if claimed is not row.decision:
        return f"As printed, the result is {WORDING[claimed]}; recomputed, it is {WORDING[row.decision]}."
    if (printed.high < limit < right) or (right <= limit < printed.low):
        return "The printed and the recomputed result lie on opposite sides of the limit."
    return None


def _by_limits(row: AuditRow, limit: float) -> str | None:
    lower, upper = row.record.lower, row.record.upper
    if not (upper and row.decision and upper.says is Says.NUMBER and is_in_air(upper)):
        return None
    claimed = decide((lower.shown if lower and is_in_air(lower) else 0.0, upper.shown), limit)
    is_known = lower is not None or Decision.BELOW in (claimed, row.decision)
    if claimed is row.decision or not is_known or all(finding.code != "limits" for finding in row.findings):
        return None
    return (
        f"By the printed limits, the result is {WORDING[claimed]}; recomputed, it is {WORDING[row.decision]}."
    )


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
