"""Samples for which the lab gives no result, as when a filter is overloaded or a pump has failed."""

import re

from conformance.audit.model import NO_RESULT, AuditRow, Status
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.printed import Says, Value
from conformance.lab.vocabulary import wording
from conformance.reading import Kind
from conformance.sheets import DoubtfulCell

_FOOTNOTE = re.compile(r"(?<=[^\W\d]) ?[(\[]\d[)\]]$")


def mark_if_no_result(row: AuditRow) -> None:
    """Give such a row the lab's own reason, in place of the findings on its missing numbers."""
    record = row.record
    if row.status is not Status.NOT_CHECKED or _may_print_a_result(row):
        return
    cells = (record.concentration, record.density, record.fibers)
    reason = record.remarks or next((cell.text for cell in cells if cell and is_only_words(cell)), "")
    if record.kind is Kind.RECOUNT and not reason:
        message = "The recount prints no result of its own."
    elif reason:
        message = f'The lab gives no result: "{printable(reason, 120)}".'
    elif record.fibers is None:
        message = "The lab gives no result, and no reason."
    else:
        return  # a sample that was counted should have a result, so it may stand somewhere that was not read
    if reason and row.concentration is not None:
        message += f" Its count would give {shown(max(row.concentration, 0), 3)} fibers/cc."
        if _is_void(reason):
            row.withdraw_result()
    kept = [
        each
        for each in row.findings
        if each.severity not in (Severity.UNCHECKED, Severity.DECISION) and each.code != "not-a-number"
    ]
    row.findings = [Finding(Severity.UNCHECKED, NO_RESULT, message), *kept]


def is_only_words(cell: Value) -> bool:
    """Whether a cell holds no figure, "<" or spreadsheet error. A reason may have digits: "Void 20%"."""
    text = _FOOTNOTE.sub("", cell.text).lstrip("*†‡([ ")
    if cell.says is not Says.UNREADABLE or isinstance(cell.text, DoubtfulCell):
        return False
    if any(char.isdigit() or char in "<>≤≥＜#" for char in text):
        return text[0].isalpha() and _is_void(text)
    return True


def _may_print_a_result(row: AuditRow) -> bool:
    record = row.record
    if record.fibers and record.fibers.says in (Says.LESS_THAN, Says.NOT_DETECTED):
        return True
    results = [cell for cell in (record.concentration, record.calculated) if cell]
    # Where there is a count, a density in figures has been checked.
    results += [
        cell
        for cell in (record.density, record.gross_density)
        if cell and not (row.basis and cell.says in (Says.NUMBER, Says.LESS_THAN))
    ]
    is_void = any(map(_is_void, [record.remarks, *(cell.text for cell in results)]))
    # Beside a remark and no count, "ND" is "not determined".
    is_uncounted = not record.fibers and record.remarks not in ("", *(cell.text for cell in results))
    if not all(is_only_words(cell) or (is_uncounted and cell.says is Says.NOT_DETECTED) for cell in results):
        return True
    # Beside a full set of inputs, a word that we don't know may mean "not detected".
    return bool(results) and row.concentration is not None and not is_void


def _is_void(text: str) -> bool:
    return wording(text).has("filter_state")
