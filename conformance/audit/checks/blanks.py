"""Pooling the field blanks of each set, and the method's rules on them."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from conformance.audit.model import AuditRow
from conformance.audit.shifts import date_of
from conformance.audit.terms import SheetTerms, origin_of
from conformance.common.surface import option
from conformance.common.text import counted, printable
from conformance.lab.counting import is_contaminated, pooled
from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.methods import Method
from conformance.lab.sample import BlankSet
from conformance.lab.settings import NO_BLANK, Blank
from conformance.reading import Kind

BLANK_KINDS = (Kind.FIELD_BLANK, Kind.LAB_BLANK)
_HIDDEN = Finding(Severity.NOTE, "hidden", "The row is hidden, so it is not among the blanks.")


class Pooling(NamedTuple):
    """One way to share a job's blanks among its samples."""

    sets: list[tuple[BlankSet, list[AuditRow]]]
    """Each set, with its samples."""
    remark: str = ""
    """What to say of a job whose results follow this way. Empty where there is no other."""


def poolings_by_job(rows: list[AuditRow], terms: Mapping[str, SheetTerms]) -> list[list[Pooling]]:
    """For each job, the ways in which a lab may rightly pool its blanks, the best first.

    The blanks' counts must have been read.
    """
    samples: dict[tuple[str, str], list[AuditRow]] = defaultdict(list)
    blanks: dict[tuple[str, str], list[AuditRow]] = defaultdict(list)
    for row in rows:
        job = row.record.source.sheet, row.record.batch.casefold()
        (blanks if row.record.kind in BLANK_KINDS else samples)[job].append(row)
    sample_sheets = {sheet for sheet, _ in samples}
    # Blanks on a worksheet of their own serve every other; those with no batch serve batches that have none.
    apart: dict[str, list[AuditRow]] = defaultdict(list)
    for (sheet, batch), members in blanks.items():
        if sheet not in sample_sheets:
            apart[batch] += members
    if not {batch for _, batch in blanks} & {batch for _, batch in samples} - {""}:
        # No batch has blanks of its own, so a blank's batch, such as "QC", is just a label.
        for sheet, batch in [key for key in blanks if key[1] and key[0] in sample_sheets]:
            blanks[sheet, ""] += blanks.pop((sheet, batch))
    jobs, used = [], set[int]()
    for (sheet, batch), members in samples.items():
        own = blanks.get((sheet, batch), []) + apart.get(batch, [])
        if batch and not any(row.record.kind is Kind.FIELD_BLANK and not row.record.hidden for row in own):
            own += blanks.get((sheet, ""), []) + apart.get("", [])
        used.update(map(id, own))
        name = ", ".join(filter(None, (sheet if len(sample_sheets) > 1 else "", members[0].record.batch)))
        jobs.append(_poolings(printable(name, 60), members, own, terms[sheet]))
    for (sheet, _), members in blanks.items():
        for row in members:
            _check_blank_row(row, terms[sheet].settings.method, is_used=id(row) in used or not samples)
    return jobs


def _poolings(name: str, samples: list[AuditRow], blanks: list[AuditRow], terms: SheetTerms) -> list[Pooling]:
    visible = [row for row in blanks if not row.record.hidden]
    whole = Pooling([(_blank_set(name, samples, visible, terms), samples)])
    settings, poolings = terms.settings, [whole]
    if not settings.subtracts_blanks or isinstance(settings.blank, Blank):
        return poolings
    if days := _by_day(samples, visible):
        sets = [
            (_blank_set(printable(f"{name}, {day}".lstrip(", "), 80), members, own, terms), members)
            for day, members, own in days
        ]
        poolings = [
            Pooling(sets, "The results follow from each day's own blanks."),
            whole._replace(
                remark="The results follow from the blanks pooled over the whole job, not by day."
            ),
        ]
    if len(visible) < len(blanks):
        remark = "The results follow only if the hidden blanks are pooled too."
        poolings.append(Pooling([(_blank_set(name, samples, blanks, terms), samples)], remark))
    return poolings


def _by_day(
    samples: list[AuditRow], blanks: list[AuditRow]
) -> list[tuple[str, list[AuditRow], list[AuditRow]]]:
    """Each day with its samples and its blanks, if there are several days and each has a field blank."""
    dates = {date_of(row.record) for row in blanks}
    if not any(dates) or len(dates.union([date_of(row.record) for row in samples])) == 1:
        return []
    days: dict[str, tuple[list[AuditRow], list[AuditRow]]] = defaultdict(lambda: ([], []))
    day = ""
    for row in sorted(samples + blanks, key=lambda row: (row.record.source.sheet, row.record.line)):
        day = date_of(row.record) or day  # a date may be written once, for the rows below it too
        days[day][row.record.kind in BLANK_KINDS].append(row)
    sampled = [(day, members, own) for day, (members, own) in days.items() if members]
    has_blanks = all(day and _counts(own, Kind.FIELD_BLANK) for day, _, own in sampled)
    return sampled if has_blanks and len(sampled) > 1 else []


def _counts(rows: list[AuditRow], kind: Kind) -> list[Blank]:
    return [
        Blank(row.basis.fibers, row.basis.fields) for row in rows if row.basis and row.record.kind is kind
    ]


def _blank_set(name: str, samples: list[AuditRow], blanks: list[AuditRow], terms: SheetTerms) -> BlankSet:
    settings, stated = terms.settings, terms.stated.terms.get("blank_value")
    method, field_blanks = settings.method, _counts(blanks, Kind.FIELD_BLANK)
    result = BlankSet(name, NO_BLANK, "no blank is subtracted", field_blanks, _counts(blanks, Kind.LAB_BLANK))
    unusable = sum(row.record.kind is Kind.FIELD_BLANK for row in blanks) - len(field_blanks)
    has_columns = any(row.record.blank_fibers or row.record.blank_density for row in samples)
    if isinstance(settings.blank, Blank):
        result.correction, result.origin = settings.blank, f"{settings.blank}, from {option('blank')}"
    elif settings.subtracts_blanks:
        if field_blanks:
            result.correction = pooled(field_blanks)
            result.origin = f"{result.correction}, pooled from {counted(len(field_blanks), 'field blank')}"
        elif stated:
            result.correction, result.origin = (
                stated.value,
                f"{stated.value}, {origin_of(stated, terms.sheet)}",
            )
        else:
            reason = "has a count that can be used" if unusable else "was found"
            result.origin = f"no field blank {reason}, so none is subtracted"
        if has_columns:
            result.origin = f"each row's own. For a row without one: {result.origin}"
        result.is_known = bool(field_blanks or stated or has_columns) and not unusable
        if unusable:
            message = (
                "A field blank of this set has no usable count, so the blank correction may be incomplete."
            )
            result.findings.append(Finding(Severity.WARNING, "unusable-blank", message))
    if "blanks" in method.rules and (field_blanks or not (has_columns or stated)):
        result.findings += _too_few(method, len(field_blanks) + unusable, samples)
    result.contaminated = any(is_contaminated(blank, method) for blank in (*field_blanks, result.correction))
    if result.contaminated and "contaminated-blank" in method.rules:
        message = (
            "A field blank of this set is contaminated, so the upper limits are not lowered by the blank."
        )
        result.findings.append(
            Finding(Severity.WARNING, "contaminated-blank", message, method.rules["contaminated-blank"])
        )
    return result


def _too_few(method: Method, found: int, samples: list[AuditRow]) -> list[Finding]:
    practice, taken = method.standard.practice, sum(row.record.kind is Kind.SAMPLE for row in samples)
    needed = max(practice.least_blanks, math.ceil(practice.blank_share * taken))
    if found >= needed:
        return []
    message = f"The set has {counted(found, 'field blank')}; at least {needed} are asked for."
    return [Finding(Severity.WARNING, "too-few-blanks", message, method.rules["blanks"])]


def _check_blank_row(row: AuditRow, method: Method, is_used: bool) -> None:
    record, basis = row.record, row.basis
    if record.hidden:
        row.findings.append(_HIDDEN)
    elif record.kind is Kind.LAB_BLANK:
        row.findings.append(Finding(Severity.NOTE, "lab-blank", "A lab blank is not subtracted."))
    elif not is_used:
        message = "This field blank belongs to no batch of samples, so it is not subtracted from any."
        row.findings.append(Finding(Severity.WARNING, "unused-blank", message))
    if basis is None:
        return
    row.density = density = basis.gross_density()
    blank = Blank(basis.fibers, basis.fields)
    if "contaminated-blank" in method.rules and is_contaminated(blank, method):
        message = f"The blank has {blank}, above {method.contaminated_blank:g} in 100 fields."
        row.findings.append(
            Finding(Severity.WARNING, "contaminated-blank", message, method.rules["contaminated-blank"])
        )
    printed = record.gross_density or record.density
    if printed and printed.contradicts(density):
        message = f"The blank's density is printed as {printed.quoted}, but its count gives {shown(density)}."
        row.findings.append(Finding(Severity.WARNING, "blank-density", message))
