"""One verdict on a workbook: the judge's on its formulas, and the audit's on the rows that are saved in it.

The command, the Python call, the pytest plugin and the check page all judge through this class.
"""

import math
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from conformance.common.text import counted, printable
from conformance.errors import UserError
from conformance.judging.judge import Judge
from conformance.judging.saved_results import ALLOWED_ERROR, SavedResult, saved_results
from conformance.judging.scope import REPORTED_RESULT, REPORTED_TWA
from conformance.judging.tally import SavedRows
from conformance.lab.findings import Severity
from conformance.lab.procedure import Procedure

if TYPE_CHECKING:
    from conformance.audit.model import Audit, AuditRow

_MOST_DISAGREEMENTS = 8
_MISREAD = "An audit seems to misread {}, so only the results were checked there."
_OF_THE_ENTRIES = {"volume", "minutes"}
_OF_A_RESULT = {"concentration", "below-lod", "lost-less-than"}


class AuditingJudge(Judge):
    """A judge that also checks a workbook's saved rows."""

    def judge_all(self) -> None:
        """Judge everything that is due, and then the saved rows."""
        super().judge_all()
        path = self.identity.saved_results
        result = self.results.get(REPORTED_RESULT)
        if path and result and result.offered and self.saved_rows is None:
            found = _with_audit(
                saved_results(self), path, self.settings.procedure or Procedure(), REPORTED_TWA in self.names
            )
            # Under an unconfirmed rule, or another procedure, the verdict on the formulas has said it all.
            is_explained = any(
                group.diagnosis.procedure or group.diagnosis.is_advisory for group in result.groups.values()
            )
            self.saved_rows = SavedRows() if is_explained else found


def _with_audit(own: list[SavedResult], path: Path, given: Procedure, has_twa: bool) -> SavedRows:
    """The judge knows each result's entries. The audit also checks what else a report prints."""
    # Imported here, since most runs judge no workbook.
    from conformance.audit.output.summary import disagreements
    from conformance.audit.run import audit_file
    from conformance.lab.settings import OPTION, Settings
    from conformance.reading import ReadingOptions

    found = [each.disagreement for each in own if each.disagreement]
    agreeing = sum(each.sample.answer is not None for each in own) - len(found)
    try:
        audit = audit_file(path, Settings().filled_from(given, OPTION), ReadingOptions())
    except UserError:
        note = "The workbook could not be audited as a report, so only its saved results were checked."
    else:
        audit, misread = _without_misreadings(audit, own, has_twa)
        found += disagreements(audit) if audit.exit_status() == 1 else []
        note = _MISREAD.format(counted(misread, "saved row")) if misread and not found else ""
    if more := len(found[_MOST_DISAGREEMENTS:]):
        found[_MOST_DISAGREEMENTS:] = [f"There are {more:,} more."]
    return SavedRows(agreeing, tuple(printable(each, 600) for each in found), note)


def _without_misreadings(audit: "Audit", checked: list[SavedResult], has_twa: bool) -> tuple["Audit", int]:
    """The audit without the rows that it has likely misread, and how many those were."""
    by_place: dict[object, SavedResult] = {line: each for each in checked for line in each.sample.lines}
    by_place |= {each.sample.name: each for each in checked if each.sample.name}
    # A working column can look like a claim. Then most of its rows disagree, and no known fault says why.
    times = Counter(
        code for row in audit.rows for code in _errors(row) if not any(f.fault for f in row.findings)
    )
    samples = sum(row.concentration is not None for row in audit.rows)
    doubtful = {code for code in times if 2 * times[code] > samples} - _OF_THE_ENTRIES - _OF_A_RESULT
    doubtful |= {"twa"} if has_twa else set()
    kept = []
    for row in audit.rows:
        own = by_place.get(row.record.sample) or by_place.get((row.record.source.sheet, row.record.line))
        errors = _errors(row)
        if not errors or (errors - doubtful and not (own and _is_misread(row, errors - doubtful, own))):
            kept.append(row)
    if misread := len(audit.rows) - len(kept):  # its averages and verdicts rest on those rows too
        audit = replace(audit, rows=kept, findings=[], claims=[])
    return audit, misread


def _errors(row: "AuditRow") -> set[str]:
    return {each.code for each in row.findings if each.severity is Severity.ERROR}


def _is_misread(row: "AuditRow", errors: set[str], own: SavedResult) -> bool:
    """Whether the audit took other entries than the judge, or only disputes a checked result."""
    if errors & _OF_THE_ENTRIES and own.sample.is_volume_typed:
        return False
    is_alike = math.isclose(row.concentration or 0, own.concentration, rel_tol=ALLOWED_ERROR / 10)
    return not is_alike or errors <= _OF_A_RESULT
