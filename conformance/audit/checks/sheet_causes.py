"""Explaining a sheet: the one cause behind most of its disagreements, and then each row's own."""

from collections import Counter
from typing import NamedTuple

from conformance.audit.checks import choices
from conformance.audit.checks.causes import (
    a_blank_could_explain,
    explanation,
    gives_numbers,
    is_miscalculated,
    matches_of,
    prints_only_zero,
    reproduces,
    wrong_codes,
)
from conformance.audit.checks.limit_faults import drop_chance_faults, shared_percentage
from conformance.audit.model import AuditRow, Status
from conformance.audit.places import lines_text
from conformance.common.surface import option
from conformance.common.text import counted
from conformance.lab.causes import CAUSES, NO_MISTAKE, Cause
from conformance.lab.findings import Finding, Severity
from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.lab.settings import Settings
from conformance.lab.statistics import Statistics

_SAMPLE = 200
_MOST = 0.75
"""A cause is named if it gives this share of the checked rows, and of the miscalculated ones."""
_IN_INPUTS = frozenset({"volume", "minutes", "field-total"})
"""No way of getting from a count to a result mends these."""
_NEVER_A_CHOICE = ("lod-count-as-density",)


class Explanation(NamedTuple):
    """What holds for the sheet."""

    findings: list[Finding]
    choice: Procedure | None = None
    """Terms that the sheet does not state, and under which every row would agree."""


def explain(rows: list[AuditRow], statistics: Statistics) -> Explanation:
    """Add the causes to the rows that disagree, and return what holds for the sheet."""
    wrong = [row for row in rows if row.status is Status.DISAGREES]
    if not wrong:
        return Explanation([])
    drop_chance_faults(wrong)
    checked = [row for row in rows if row.basis and row.status in (Status.AGREES, Status.DISAGREES)]
    miscalculated = list(filter(is_miscalculated, wrong))
    cause = _best_cause(checked, miscalculated, statistics) if miscalculated else NO_MISTAKE
    if cause and (whole := _whole_cause(cause, checked, wrong, statistics)):
        note = _note(whole)
        for row in wrong:
            row.findings.append(note)
        if len(wrong) == 1:  # one row can't tell its causes apart
            others = [each for each in matches_of(wrong[0], statistics) if each.phrase != whole.phrase]
            wrong[0].findings += map(_note, others[:2] if miscalculated else [])
        return _explained_by(whole, statistics.settings)
    findings, unexplained = shared_percentage(wrong), miscalculated
    if cause and len(miscalculated) >= choices.LEAST_ROWS:
        note, unexplained = _note(cause), []
        for row in miscalculated:
            if gives_numbers(cause, row, statistics):
                row.findings.append(note)
            else:
                unexplained.append(row)
        share = f"{len(miscalculated) - len(unexplained):,} of {counted(len(wrong), 'disagreement')}"
        message = f"One cause explains {share}. Each matches {cause}. {cause.advice}".strip()
        findings.append(Finding(Severity.NOTE, "common-cause", message, fault=cause.fault))
    matches = [matches_of(row, statistics) for row in unexplained]
    rank = Counter(each.phrase for own in matches for each in own)
    for row, own in zip(unexplained, matches, strict=True):
        row.findings += explanation(row, own, rank, statistics)
    return Explanation(findings + _possible_blanks(rows, miscalculated))


def _note(cause: Cause) -> Finding:
    return Finding(Severity.NOTE, "cause", f"The printed result matches {cause}.", fault=cause.fault)


def _explained_by(cause: Cause, settings: Settings) -> Explanation:
    keys = cause.choice.declared() if cause.choice else {}
    origins = [settings.origin_of(name) for key in keys for name in (key, DIAMETERS.get(key, key))]
    stated = next((origin for origin in origins if origin.kind == "sheet"), None)
    if keys and not stated:
        message = f"One unstated choice explains every row: {cause.phrase}. {cause.advice}"
    else:
        advice = f"That is not what the sheet states on {stated.place}." if stated else cause.advice
        message = f"One cause explains the whole sheet. Every checked row matches {cause}. {advice}"
    finding = Finding(Severity.NOTE, "whole-sheet-cause", message.strip(), fault=cause.fault)
    return Explanation([finding], None if stated else cause.choice)


def _possible_blanks(rows: list[AuditRow], miscalculated: list[AuditRow]) -> list[Finding]:
    """A blank that is not called one is left out of the correction, which makes right results look wrong."""
    if not any(map(a_blank_could_explain, _spread(miscalculated))):
        return []
    lines = [
        row.record.line
        for row in rows
        if row.blanks and row.basis and not (row.volume or row.record.concentration)
    ]
    if not lines or len(lines) > len(rows) / 2:
        return []
    message = (
        f"Some rows have a count but no volume ({lines_text(lines)}). If they are field blanks, "
        f"name them with {option('field-blank')}, and the disagreements may go."
    )
    return [Finding(Severity.WARNING, "possible-blanks", message)]


def _spread(rows: list[AuditRow]) -> list[AuditRow]:
    """A few hundred rows from all over the sheet, which are enough to choose among causes."""
    return rows[:: len(rows) // _SAMPLE + 1]


def _best_cause(
    checked: list[AuditRow], miscalculated: list[AuditRow], statistics: Statistics
) -> Cause | None:
    sample, wrong_sample = _spread(checked), _spread(miscalculated)
    if all(map(prints_only_zero, wrong_sample)):
        return None
    few = wrong_sample[:: len(wrong_sample) // 20 + 1]
    best, best_score = None, (0, 0, 0)
    for cause in (*CAUSES, *choices.in_arithmetic(sample, wrong_sample)):
        if not any(gives_numbers(cause, row, statistics) for row in few):
            continue
        explained = sum(gives_numbers(cause, row, statistics) for row in wrong_sample)
        if explained >= _MOST * len(wrong_sample):
            # A row that prints "<" shows little of the arithmetic, so the others must mostly fit.
            numbers = [row for row in sample if not row.below_lod] or wrong_sample
            fitting = sum(gives_numbers(cause, row, statistics) for row in numbers)
            score = fitting, explained, sum(reproduces(cause, row, statistics) for row in sample)
            if fitting >= _MOST * len(numbers) and score > best_score:
                best, best_score = cause, score
    return best


def _whole_cause(
    cause: Cause, checked: list[AuditRow], wrong: list[AuditRow], statistics: Statistics
) -> Cause | None:
    """The cause, alone or with a choice in reporting, if every row then agrees."""
    settings, sample = statistics.settings, _spread(wrong) + _spread(checked)
    if any(row.basis is None or wrong_codes(row.findings) & _IN_INPUTS for row in _spread(wrong)):
        return None
    candidates = (
        [] if cause is NO_MISTAKE or not (cause.choice or len(wrong) >= choices.LEAST_ROWS) else [cause]
    )
    if cause is NO_MISTAKE or cause.choice:
        candidates += [_joined(cause, each) for each in choices.in_reporting(_spread(wrong), settings)]
    for candidate in candidates:
        supposed = Statistics(settings.supposing(candidate.choice)) if candidate.choice else statistics
        if all(reproduces(candidate, row, supposed) for rows in (sample, checked) for row in rows):
            if any(row.basis is None or wrong_codes(row.findings) & _IN_INPUTS for row in wrong):
                return None
            # A known fault is named as one, and never offered as a procedure.
            return candidate._replace(choice=None) if candidate.fault in _NEVER_A_CHOICE else candidate
    return None


def _joined(cause: Cause, reporting: Cause) -> Cause:
    if not (cause.choice and reporting.choice):
        return reporting
    choice = reporting.choice.over(cause.choice)
    phrase, advice = f"{cause.phrase}, and {reporting.phrase}", f"{cause.advice} {reporting.advice}"
    return Cause(reporting.fault, phrase, cause.apply, advice, choice)
