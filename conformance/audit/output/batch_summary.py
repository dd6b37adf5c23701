"""What a run over several files comes to."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from conformance.audit.batch import Refusal
from conformance.audit.model import Audit, GapKind, Status
from conformance.audit.output import brief_report, verdict
from conformance.audit.output.summary import first_few
from conformance.audit.output.verdict import Statement
from conformance.common.text import counted
from conformance.lab.procedure import Procedure

_STANDINGS = ("with disagreements", "not checked", "checked only in part", "with no disagreement")


class FileOutcome(NamedTuple):
    """What the summary keeps of one file."""

    file: str
    exit_status: int
    arithmetic: Statement
    compliance: Statement | None = None
    """None if the file could not be audited."""
    first_problem: str = ""
    suggested_procedure: Procedure | None = None
    is_complete: bool = False

    @property
    def standing(self) -> str:
        """One of `_STANDINGS`."""
        disagreeing, unchecked, partly_checked, agreeing = _STANDINGS
        return {1: disagreeing, 2: unchecked, 0: agreeing if self.is_complete else partly_checked}[
            self.exit_status
        ]


@dataclass
class Summary:
    """The outcome of a run over several files."""

    passed_over: list[str]
    files: list[FileOutcome] = field(default_factory=list)
    rows: Counter[Status] = field(default_factory=Counter)
    gaps: Counter[GapKind] = field(default_factory=Counter)
    unchecked_claims: int = 0

    def note(self, results: Iterable[Audit | Refusal]) -> Iterator[Audit | Refusal]:
        """Pass the results on, and keep the outcome of each."""
        for each in results:
            if isinstance(each, Refusal):
                self.files.append(FileOutcome(each.file, 2, Statement("warn", [each.error])))
            else:
                verdicts = verdict.arithmetic(each), verdict.compliance(each)
                problem = "".join(first.text for first in islice(brief_report.problems(each), 1))
                outcome = each.exit_status(), *verdicts, problem, each.suggested_procedure, each.is_complete
                self.files.append(FileOutcome(each.file, *outcome))
                self.gaps += each.gaps
                self.rows += each.count()
                self.unchecked_claims += verdict.unchecked_claims(each)
            yield each

    @property
    def is_complete(self) -> bool:
        """Whether every printed result of every file was checked."""
        return all(each.is_complete for each in self.files)

    def exit_status(self, strict: bool = False) -> int:
        """1 if any file has a disagreement, or else 2 if any could not be checked, and otherwise 0.

        With `strict`, a file that was checked only in part gives 2 as well.
        """
        statuses = {each.exit_status for each in self.files}
        return 1 if 1 in statuses else 2 if strict and not self.is_complete else max(statuses)

    def arithmetic(self) -> Statement:
        """The verdict on all of the files."""
        count, rows = Counter(each.standing for each in self.files), self.rows
        files = ", ".join(f"{count[words]:,} {words}" for words in _STANDINGS if count[words])
        text = (
            f"{counted(len(self.files), 'file')}: {files}. Rows: {rows[Status.DISAGREES]:,} disagree, "
            f"{rows[Status.AGREES]:,} agree"
        )
        without_result = rows[Status.NOT_CHECKED] - self.gaps["row"]
        text += f", {without_result:,} with no result from the lab." if without_result else "."
        text = f"{text} {verdict.gaps_text(self.gaps)}".rstrip()
        if not self.is_complete and self.exit_status() != 1:
            text = f"Incomplete. {text}"
        if self.passed_over:
            names = first_few([Path(each).name for each in self.passed_over[:3]], len(self.passed_over))
            text += f" Passed over, as no sheets: {names}."
        return Statement(_worst(each.arithmetic for each in self.files), [text])

    def compliance(self) -> Statement:
        """How many of the files have a result above its limit."""
        statements = [each.compliance or Statement("warn", []) for each in self.files]
        count = Counter(each.tone for each in statements)
        words = {
            "bad": "with a result above its limit",
            "warn": "not shown to comply",
            "good": "within",
        }
        files = ", ".join(
            f"{counted(count[tone], 'file')} {words[tone]}" for tone in verdict.TONES if count[tone]
        )
        return Statement(_worst(statements), [f"Against the limits: {files}."])

    def verdict_lines(self) -> Iterator[str]:
        """The two verdicts."""
        for text in (*self.arithmetic().sentences, *self.compliance().sentences):
            yield from brief_report.paragraph(text, 0)


def _worst(statements: Iterable[Statement]) -> verdict.Tone:
    return min((each.tone for each in statements), key=verdict.TONES.index)
