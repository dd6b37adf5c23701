"""Each sample against the exposure limit, by the method's limits and by the paper's."""

from typing import NamedTuple

from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import TIE
from conformance.lab.sample import Assessment, Basis
from conformance.lab.statistics import Decision, Interval, Statistics, Thresholds, decide, paper_limits
from reference_impl.standards.exposure import ExposureLimit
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


class OnFilter(NamedTuple):
    """What a count shows before the air volume enters, in fibers/mm²."""

    density: float
    thresholds: Thresholds
    below_lod: bool
    above_decision_limit: bool
    method_limits: Interval | None
    paper_limits: Interval
    findings: tuple[Finding, ...]


def as_densities(counts: Interval, basis: Basis, contaminated: bool) -> Interval:
    """Limits on the total count as densities: the blank comes off each, as a known amount.

    A blank that is contaminated, or exceeds the sample, is plainly not that sample's background. It is not
    taken off the upper limit, so that it can't make a sample comply.
    """
    fibers, fields, (blank, blank_fields), area, _, _ = basis
    doubtful = contaminated or density_formula(fibers, fields, blank, blank_fields, area) < 0
    lower = density_formula(counts[0], fields, blank, blank_fields, area)
    return max(lower, 0.0), density_formula(counts[1], fields, 0.0 if doubtful else blank, blank_fields, area)


def in_air(counts: Interval, basis: Basis, litres: float, contaminated: bool) -> Interval:
    """Limits on the total count as concentrations."""
    lower, upper = as_densities(counts, basis, contaminated)
    factor = concentration_formula(1.0, litres, basis.filter_area)
    return lower * factor, upper * factor


def on_filter(basis: Basis, contaminated: bool, statistics: Statistics) -> OnFilter:
    """The density, its limits, and whether it is a detection."""
    density, thresholds = (
        basis.density_at(basis.fibers),
        statistics.thresholds(basis.fields, basis.field_area),
    )
    below_lod = density < thresholds.lods[0] * (1 - TIE)
    above_decision_limit = basis.fibers > thresholds.decision_count
    counts = statistics.method_limits(basis.fibers, basis.fields, basis.field_area)
    return OnFilter(
        density,
        thresholds,
        below_lod,
        above_decision_limit,
        counts and as_densities(counts, basis, contaminated),
        as_densities(paper_limits(basis.fibers, statistics.settings.paper_s), basis, contaminated),
        (_DETECTION_DIFFERS[below_lod],) if below_lod == above_decision_limit else (),
    )


def reads_as_limit(value: float, limit: ExposureLimit) -> bool:
    """Whether the value is the limit itself to two figures, which is all that a count can show."""
    return limit.is_equal(float(f"{value:.2g}"))


def plain_decision(result: float, lod: float | None, limit: ExposureLimit) -> Decision:
    """The result itself against the limit. `lod` is given for a result that is reported as less than it."""
    if lod is not None:
        is_shown = lod <= limit.value or (reads_as_limit(lod, limit) and limit.complies(result))
        return Decision.BELOW if is_shown else Decision.INCONCLUSIVE
    return Decision.BELOW if limit.complies(result) else Decision.ABOVE


def assess(row: Assessment, counted: OnFilter, basis: Basis, statistics: Statistics) -> None:
    """Fill in a row's results and limits, and its decisions against the settings' exposure limit."""
    assess_against(statistics.settings.exposure_limit, row, counted, basis, statistics)


def assess_against(
    limit: ExposureLimit | None, row: Assessment, counted: OnFilter, basis: Basis, statistics: Statistics
) -> None:
    """The same against a limit of the row's own. With no limit, there are no decisions."""
    row.density, row.below_lod = counted.density, counted.below_lod
    row.above_decision_limit = counted.above_decision_limit
    row.findings += counted.findings
    if basis.volume is None:
        return
    factor = concentration_formula(1.0, basis.volume.litres, basis.filter_area)
    method, paper = counted.method_limits, counted.paper_limits
    row.concentration = counted.density * factor
    row.lod = counted.thresholds.lods[0] * factor
    row.decision_limit = counted.thresholds.decision_density * factor
    row.paper_limits = paper = paper[0] * factor, paper[1] * factor
    row.method_limits = method = method and (method[0] * factor, method[1] * factor)
    if limit is None:
        return
    row.plain_decision = plain_decision(row.concentration, row.lod if row.below_lod else None, limit)
    if row.plain_decision is Decision.INCONCLUSIVE:
        row.findings.append(_INSENSITIVE)
    row.decision = row.paper_decision = by_paper = decide(paper, limit.value)
    if method:
        row.method_decision = by_method = decide(method, limit.value)
        if by_method is not by_paper:
            row.findings.append(_CHOICE_MATTERS[by_method, by_paper])
        if statistics.method_decides:
            row.decision = by_method
