"""A printed "Pass" or "Fail", against the limit that applies."""

from typing import NamedTuple

from conformance.audit.averages import result_of
from conformance.audit.model import AuditRow, Comparison, Status
from conformance.common.surface import option
from conformance.common.text import printable
from conformance.lab.compliance import reads_as_limit
from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.printed import TIE, Says, Value
from conformance.reading import Purpose, Verdict
from reference_impl.standards.exposure import ExposureLimit
from reference_impl.standards.osha_id160 import EXCURSION_LIMIT

_LONGEST_EXCURSION = 45
"""Minutes. A 30-minute sample may run a little over."""

_GIVE = f"Give {option('limit')}."


class Subject(NamedTuple):
    """What a verdict is about: one sample's result, or a shift's average."""

    name: str
    value: float
    printed: Value | None = None
    """The value as printed, if that is right."""
    less_than: float | None = None
    """The LOD, for a result that is below it."""
    upper: Value | None = None
    minutes: float | None = None


def sample_as_subject(row: AuditRow) -> Subject | None:
    """None if the row has no result, or none that is sure."""
    result, record = result_of(row), row.record
    if result is None or row.is_unsure:
        return None
    less_than = row.lod if row.below_lod else row.at_most
    printed, upper = (record.concentration, record.upper) if row.status is Status.AGREES else (None, None)
    return Subject(
        "result", 0.0 if row.concentration is None else result, printed, less_than, upper, row.minutes
    )


def quoted(verdict: Verdict) -> str:
    """The verdict for a message, with its heading where the word alone says little."""
    text = f'"{printable(verdict.text, 40)}"'
    is_bare = len(verdict.text) < 4 and verdict.heading
    return f'{text} under "{printable(verdict.heading, 40)}"' if is_bare else text


def not_checked(verdict: Verdict, why: str) -> Finding:
    """The finding for a verdict that can be neither confirmed nor refuted."""
    return Finding(
        Severity.WARNING, "verdict-not-checked", f"The verdict {quoted(verdict)} is not checked: {why}"
    )


def judge(verdict: Verdict, subject: Subject | None, comparison: Comparison) -> Finding | None:
    """What there is to say of a verdict on this subject. None if it is plainly right."""
    limit = comparison.limit
    if verdict.complies is None:
        return not_checked(verdict, "it says neither pass nor fail.")
    if subject is None:
        return not_checked(verdict, "there is no recomputed result.")
    if limit is None:
        return not_checked(verdict, f"no {comparison.purpose or 'such'} limit is known. {_GIVE}")
    finding = _against(limit, verdict, subject)
    if finding is None or finding.severity is not Severity.ERROR:
        return finding
    own = comparison.overruled
    if own and _against(own, verdict, subject) is None:
        message = f"{finding.message} It is right against the row's own limit of {own.value:g}."
        return finding._replace(severity=Severity.WARNING, message=message)
    if comparison.origin.kind == "method" and not comparison.knows_method:
        return not_checked(verdict, f"the sheet states no limit, and its method is not known. {_GIVE}")
    if comparison.is_assumed and not verdict.against:
        if not verdict.complies:
            return not_checked(verdict, f"the sheet states no limit, and the lab's may be lower. {_GIVE}")
        if subject.minutes and subject.minutes <= _LONGEST_EXCURSION and subject.value <= EXCURSION_LIMIT:
            return not_checked(verdict, "the sheet states no limit, and this may be a short-term sample.")
    return finding


def _against(limit: ExposureLimit, verdict: Verdict, subject: Subject) -> Finding | None:
    complies, bound = limit.complies(subject.value), subject.less_than
    if (
        complies
        and bound is not None
        and bound > limit.value * (1 + TIE)
        and not reads_as_limit(bound, limit)
    ):
        why = f"the sample shows only <{shown(bound, 3)}, and the limit is {limit.value:g} fibers/cc."
        return not_checked(verdict, why) if verdict.complies else None
    if complies == verdict.complies:
        return None
    message = (
        f"The verdict is {quoted(verdict)}, but the {subject.name} of {shown(subject.value, 3)} fibers/cc "
        f"{'meets' if complies else 'does not meet'} the limit of {limit.value:g}."
    )
    excuse = _excuse(limit, bool(verdict.complies), subject)
    severity = Severity.WARNING if excuse else Severity.ERROR
    return Finding(severity, "verdict", f"{message} {excuse}".strip(), limit.citation)


def _excuse(limit: ExposureLimit, passes: bool, subject: Subject) -> str:
    """Why a lab may rightly give the other verdict."""
    printed, upper = subject.printed, subject.upper
    is_at_limit = limit.is_equal(printed.shown if printed else subject.value)
    may_go_so = not limit.equality_is_confirmed or limit.equal_complies == passes
    if is_at_limit and may_go_so and (not passes or reads_as_limit(subject.value, limit)):
        return "As it is rounded, it equals the limit."
    if not passes and printed and printed.says is Says.NUMBER and printed.shown > limit.value * (1 + TIE):
        return "As it is rounded, it does not."
    if not passes and upper and upper.shown > limit.value:
        return "Its printed upper confidence limit does not."
    return ""


def may_be_of_average(comparison: Comparison) -> bool:
    """Whether the limit is one on a shift's average, so that a verdict beside a sample may be about that."""
    return comparison.purpose not in (Purpose.CLEARANCE, Purpose.EXCURSION)
