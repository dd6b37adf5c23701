"""Each sample against the exposure limit, by the method's limits and by the paper's."""

from conformance.audit.findings import Finding, Severity
from conformance.audit.model import MAX_COUNT, Assessment, Basis, Row
from conformance.audit.reading.values import Says
from conformance.audit.statistics import Decision, Interval, Statistics, decide, paper_limits
from reference_impl.standards.niosh7400 import concentration_formula, density_formula

WORDING = {
    Decision.BELOW: "below the limit",
    Decision.ABOVE: "above the limit",
    Decision.INCONCLUSIVE: "inconclusive",
}
_CHOICE_MATTERS = {
    (method, paper): Finding(
        Severity.DECISION,
        "limits-change-decision",
        f"The result is {WORDING[method]} by the method's limits, but {WORDING[paper]} by the paper's.",
    )
    for method in Decision
    for paper in Decision
}
_DETECTION_DIFFERS = {
    below_lod: Finding(
        Severity.DECISION,
        "detection-differs",
        f"The result is {'below' if below_lod else 'not below'} the method's LOD, but "
        f"{'above' if below_lod else 'not above'} the paper's decision limit.",
    )
    for below_lod in (True, False)
}


_INSENSITIVE = Finding(
    Severity.WARNING, "lod-above-limit", "Too little air was sampled: the LOD is above the exposure limit."
)


def in_air(counts: Interval, basis: Basis, litres: float, contaminated: bool) -> Interval:
    """Limits on the total count as concentrations: the blank comes off each, as a known amount.

    A blank that is contaminated, or exceeds the sample, is plainly not that sample's background. It is not
    taken off the upper limit, so that it can't make a sample comply.
    """
    fibers, fields, (blank_fibers, blank_fields), field_area, filter_area, _ = basis
    doubtful = contaminated or blank_fibers * fields > fibers * blank_fields
    lower = density_formula(counts[0], fields, blank_fibers, blank_fields, field_area)
    upper = density_formula(counts[1], fields, 0.0 if doubtful else blank_fibers, blank_fields, field_area)
    return (
        concentration_formula(lower, litres, filter_area) if lower > 0 else 0.0,
        concentration_formula(upper, litres, filter_area) if upper > 0 else 0.0,
    )


def assess(row: Assessment, basis: Basis, contaminated: bool, statistics: Statistics) -> None:
    """Fill in a row's results, limits and decisions."""
    settings, thresholds = statistics.settings, statistics.thresholds(basis.fields, basis.field_area)
    row.density = density = basis.density_at(basis.fibers)
    row.below_lod = density < thresholds.lods[0]
    row.above_decision_limit = basis.fibers > thresholds.decision_count
    if row.below_lod == row.above_decision_limit:
        row.findings.append(_DETECTION_DIFFERS[row.below_lod])
    if basis.volume is None:
        return
    litres, filter_area = basis.volume.litres, basis.filter_area
    row.concentration = concentration_formula(density, litres, filter_area)
    row.lod = concentration_formula(thresholds.lods[0], litres, filter_area)
    if row.lod > settings.limit and row.below_lod:
        row.findings.append(_INSENSITIVE)
    row.decision_limit = concentration_formula(thresholds.decision_density, litres, filter_area)
    row.paper_limits = in_air(paper_limits(basis.fibers, settings.paper_s), basis, litres, contaminated)
    row.decision = row.paper_decision = decide(row.paper_limits, settings.limit)
    if counts := statistics.method_limits(basis.fibers, basis.fields, basis.field_area):
        row.method_limits = in_air(counts, basis, litres, contaminated)
        row.method_decision = decide(row.method_limits, settings.limit)
        if row.method_decision is not row.paper_decision:
            row.findings.append(_CHOICE_MATTERS[row.method_decision, row.paper_decision])
        if statistics.method_decides:
            row.decision = row.method_decision


def mark_error_that_matters(row: Row, contaminated: bool, statistics: Statistics) -> None:
    """Point out a disagreement by which the lab's result leads to another decision than the right one."""
    basis, printed, limit = row.basis, row.record.concentration, statistics.settings.limit
    if not (basis and basis.volume and printed and row.decision and row.concentration is not None):
        return
    if printed.says is Says.NUMBER:
        claimed = _decision_for(printed.shown, basis, basis.volume.litres, contaminated, statistics)
    elif printed.says is Says.NOT_DETECTED or (printed.says is Says.LESS_THAN and printed.shown <= limit):
        claimed = row.decision if row.below_lod else Decision.BELOW
    else:
        return
    if claimed is not row.decision and not printed.low <= row.concentration <= printed.high:
        message = f"As printed, the result is {WORDING[claimed]}; recomputed, it is {WORDING[row.decision]}."
    elif (printed.high < limit < row.concentration) or (row.concentration <= limit < printed.low):
        message = "The printed and the recomputed result lie on opposite sides of the limit."
    else:
        return
    row.findings.append(Finding(Severity.DECISION, "error-changes-decision", message))


def _decision_for(
    concentration: float, basis: Basis, litres: float, contaminated: bool, statistics: Statistics
) -> Decision:
    """The decision at the count that would really give this concentration."""
    at_0, at_1 = (concentration_formula(basis.density_at(n), litres, basis.filter_area) for n in (0.0, 1.0))
    implied = (concentration - at_0) / (at_1 - at_0) if at_1 > at_0 else MAX_COUNT
    count = float(f"{min(max(implied, 0.0), MAX_COUNT):.3g}")  # few distinct counts keep the cache useful
    counts = (
        statistics.method_limits(count, basis.fields, basis.field_area) if statistics.method_decides else None
    )
    counts = counts or paper_limits(count, statistics.settings.paper_s)
    return decide(in_air(counts, basis, litres, contaminated), statistics.settings.limit)
