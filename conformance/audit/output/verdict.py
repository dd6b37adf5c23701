"""The two verdicts, on the arithmetic and on compliance, and what they do not cover."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from conformance.audit.model import Audit, AuditRow, Average, Clearance, GapKind, Status
from conformance.audit.output.summary import first_few, names_of
from conformance.common.text import counted, printable
from conformance.lab.findings import shown
from conformance.lab.statistics import Decision
from conformance.reading import Kind

NAMES = {0: "agrees", 1: "disagrees", 2: "not_checked"}
"""The verdict for each exit status."""
_NOUNS: dict[GapKind, str] = {
    "row": "row",
    "value": "printed value",
    "twa": "printed TWA",
    "verdict": "printed verdict",
    "mean": "printed mean",
    "column": "column",
    "line": "line",
    "page": "page",
    "worksheet": "worksheet",
}
_MOST_NAMED = 4

Tone = Literal["good", "warn", "bad"]
TONES: tuple[Tone, ...] = ("bad", "warn", "good")
"""The worst first."""


class Statement(NamedTuple):
    """A verdict in sentences, and how a page should colour it."""

    tone: Tone
    sentences: list[str]


def unchecked_claims(audit: Audit) -> int:
    """How many claims were not checked, besides the rows and worksheets that were not checked at all."""
    return audit.gaps.total() - audit.gaps["row"] - audit.gaps["worksheet"]


def gaps_text(gaps: Counter[GapKind]) -> str:
    """Such as "2 rows and 1 page were not checked."; empty if there is no gap."""
    if not gaps:
        return ""
    *others, last = (counted(gaps[kind], noun) for kind, noun in _NOUNS.items() if gaps[kind])
    listed = f"{', '.join(others)} and {last}" if others else last
    return f"{listed} {'was' if gaps.total() == 1 else 'were'} not checked."


def arithmetic(audit: Audit) -> Statement:
    """The verdict on what the sheet prints. It leads with what disagrees, or else with the gaps."""
    count, gaps = audit.count(), gaps_text(audit.gaps)
    wrong, right = count[Status.DISAGREES], count[Status.AGREES]
    lines = Counter((claim.status, claim.kind) for claim in audit.claims)
    wrong_lines, right_lines = (
        [
            f"{counted(number, _NOUNS[kind])} {verb}{'s' if number == 1 else ''}."
            for (status, kind), number in lines.items()
            if status is wanted
        ]
        for wanted, verb in ((Status.DISAGREES, "disagree"), (Status.AGREES, "agree"))
    )
    if wrong:
        rows = f"{wrong:,} of {counted(wrong + right, 'checked row')} disagree{'s' if wrong == 1 else ''}."
    elif right > 1:
        rows = f"{'The' if gaps or wrong_lines else 'All'} {right:,} checked rows agree."
    else:
        rows = "The 1 checked row agrees." if right else "No row could be checked."
    cause = [finding.message for finding in audit.findings if finding.code == "whole-sheet-cause"]
    if wrong:
        sentences = [rows, *wrong_lines, *right_lines, gaps]
    elif wrong_lines:
        sentences = [*wrong_lines, rows, *right_lines, gaps]
    else:
        sentences = [gaps and f"Incomplete: {gaps}", rows, *right_lines]
    tone: Tone = "bad" if wrong or wrong_lines else "warn" if gaps or not right else "good"
    return Statement(tone, [" ".join(filter(None, [*sentences, _without_result(audit), *cause]))])


def _without_result(audit: Audit) -> str:
    rows = [row for row in audit.rows if row.has_no_result and row.record.kind is Kind.SAMPLE]
    return f"The lab gives no result for {names_of(rows, audit, _MOST_NAMED)}." if rows else ""


def headline(audit: Audit) -> str:
    """The verdict on the arithmetic, as one paragraph."""
    return " ".join(arithmetic(audit).sentences)


def compliance(audit: Audit) -> Statement:
    """How the samples, the shifts and the clearances stand against their limits."""
    by_limit: dict[float | None, list[AuditRow]] = defaultdict(list)
    for row in audit.rows:
        if (comparison := row.comparison) and row.record.kind is Kind.SAMPLE and not row.record.hidden:
            by_limit[comparison.limit.value if comparison.limit else None].append(row)
    sentences = [_against(limit, rows, audit) for limit, rows in list(by_limit.items())[:_MOST_NAMED]]
    if len(by_limit) > _MOST_NAMED:
        sentences.append(f"Other samples have {counted(len(by_limit) - _MOST_NAMED, 'other limit')}.")
    sentences += [*_on_averages(audit.averages), *_on_clearances(audit.clearances)]
    plain = {row.plain_decision for rows in by_limit.values() for row in rows}
    plain |= {each.plain_decision for each in audit.averages}
    clears = {each.clears for each in audit.clearances}
    if Decision.ABOVE in plain or False in clears:
        return Statement("bad", sentences)
    return Statement("good" if plain == {Decision.BELOW} and None not in clears else "warn", sentences)


def _against(limit: float | None, rows: list[AuditRow], audit: Audit) -> str:
    if limit is None:
        kind = rows[0].comparison and rows[0].comparison.purpose
        return f"No {kind} limit is known, so there is no decision on {counted(len(rows), 'sample')}."
    above = [row for row in rows if row.plain_decision is Decision.ABOVE]
    plain = _tally([row.plain_decision for row in rows], names_of(above, audit, _MOST_NAMED))
    confident = _tally([row.decision for row in rows if row.decision])
    sentence = f"Against {limit:g} fibers/cc: {plain}."
    return f"{sentence} With 95% confidence: {confident}." if confident else sentence


def _tally(decisions: list[Decision | None], those_above: str = "") -> str:
    count = Counter(decisions)
    return ", ".join(
        f"{count[each]:,} {each or 'without a result'}"
        + (f" ({those_above})" if those_above and each is Decision.ABOVE else "")
        for each in (Decision.BELOW, Decision.ABOVE, Decision.INCONCLUSIVE, None)
        if count[each]
    )


def _on_averages(averages: list[Average]) -> Iterator[str]:
    if decided := [each for each in averages if each.limit]:
        above = [each for each in decided if each.plain_decision is Decision.ABOVE]
        names = [f"{printable(each.worker, 30)} {shown(each.twa, 3)}".strip() for each in above[:_MOST_NAMED]]
        plain = _tally([each.plain_decision for each in decided], first_few(names, len(above)))
        confident = _tally([each.decision for each in decided if each.decision])
        yield f"Time-weighted averages: {plain}." + (
            f" With 95% confidence: {confident}." if confident else ""
        )


def clearance_text(clearance: Clearance) -> str:
    """The decision on one set, with its reason."""
    outcome = {True: "clears", False: "does not clear", None: "is not shown to clear"}[clearance.clears]
    name = f"The set {clearance.name}" if clearance.name else "The set"
    return f"{name} {outcome}. {clearance.reason}"


def _on_clearances(clearances: list[Clearance]) -> Iterator[str]:
    failing = [each for each in clearances if not each.clears]
    if len(clearances) > 2:
        yield f"Clearance: {len(clearances) - len(failing):,} of {counted(len(clearances), 'set')} clear."
    for each in clearances if len(clearances) <= 2 else failing[:2]:
        yield f"Clearance: {clearance_text(each)}"


def scope(audit: Audit) -> list[str]:
    """What an agreement does not cover."""
    sentences = ["The counts, flows and times are taken as printed. The audit can't show that they are true."]
    if audit.gaps:
        sentences.append(gaps_text(audit.gaps))
    roles = {use.role for use in audit.contents.columns}
    if "concentration" not in roles:
        sentences.append("No printed concentration was checked.")
    if audit.departures:
        sentences.append("The rows are checked under the lab's own terms, which depart from the method.")
    if any(each.is_assumed for each in audit.comparisons):
        sentences.append("The sheet states no exposure limit, so the decisions rest on an assumed one.")
    if advisory := [topic for topic in ("lod", "limits") if not audit.settings.method.confirms(topic)]:
        names = " or ".join({"lod": "the LOD", "limits": "confidence limits"}[topic] for topic in advisory)
        sentences.append(f"No rule of the method on {names} is confirmed, so such a rule can only warn.")
    return sentences
