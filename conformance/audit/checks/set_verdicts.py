"""Verdicts on several samples at once, and the rules by which a clearance is decided as a whole."""

from conformance.audit.checks.verdicts import not_checked, quoted
from conformance.audit.clearance import ClearanceSet
from conformance.audit.model import AuditRow
from conformance.audit.places import samples_text
from conformance.lab.findings import Finding, Severity
from conformance.reading import Verdict


def on_sample_of_set(
    verdict: Verdict, finding: Finding | None, members: ClearanceSet | None
) -> Finding | None:
    """The finding on one sample's verdict, which may be that of its whole set."""
    if finding is None or finding.severity is not Severity.ERROR or members is None:
        return finding
    if verdict.complies and members.rule_may_excuse:
        return not_checked(verdict, f"it holds only by the rule for the whole set. {members.rule}")
    return None if members.is_failed_throughout and not members.decision.clears else finding


def on_whole_set(
    verdict: Verdict, by_sample: list[tuple[Finding | None, AuditRow]], members: ClearanceSet | None
) -> Finding | None:
    """A pass must hold for every sample, and a fail for at least one."""
    if not by_sample:
        return not_checked(verdict, "no sample was found for it.")
    finding, row = (max if verdict.complies else min)(by_sample, key=lambda pair: _gravity(pair[0]))
    is_error = finding is not None and finding.severity is Severity.ERROR
    if is_error and verdict.is_loose:
        return not_checked(
            verdict, f"it fails for {samples_text([row.record])}, but may not be meant for it."
        )
    opening = f"The verdict is {quoted(verdict)}"
    if members and verdict.complies and (members.rule_may_excuse if is_error else members.lacks_samples):
        if members.lacks_samples:
            return Finding(Severity.ERROR, "verdict", f"{opening}. {members.decision.reason}")
        return None if members.decision.clears else not_checked(verdict, members.decision.reason)
    if finding and verdict.complies and finding.code == "verdict":
        return finding._replace(message=f"{finding.message} That is {samples_text([row.record])}.")
    if finding and is_error:
        is_right = members and members.lacks_samples
        return None if is_right else finding._replace(message=f"{opening}, but every sample meets its limit.")
    return finding


def _gravity(finding: Finding | None) -> int:
    """From 0 for a verdict that is plainly right, to 3 for a wrong one."""
    if finding is None:
        return 0
    return 3 if finding.severity is Severity.ERROR else 2 if finding.code.endswith("-not-checked") else 1
