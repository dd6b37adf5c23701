"""One report on several files, with one summary."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

from conformance.audit.batch import Refusal
from conformance.audit.model import Audit, Status
from conformance.audit.output import brief_report, csv_report, json_report, text_report, verdict
from conformance.audit.output.summary import first_few
from conformance.audit.output.verdict import Statement
from conformance.common.text import counted, printable
from conformance.lab.procedure import Procedure

_MOST_FILES_SHOWN = 8


class FileOutcome(NamedTuple):
    """What the summary keeps of one file."""

    file: str
    exit_status: int
    arithmetic: Statement
    compliance: Statement | None = None
    """None if the file could not be audited."""
    first_problem: str = ""
    suggested_procedure: Procedure | None = None


@dataclass
class Summary:
    """The outcome of a run over several files."""

    passed_over: list[str]
    files: list[FileOutcome] = field(default_factory=list)
    rows: Counter[Status] = field(default_factory=Counter)
    unchecked_claims: int = 0

    def note(self, results: Iterable[Audit | Refusal]) -> Iterator[Audit | Refusal]:
        """Pass the results on, and keep the outcome of each."""
        for each in results:
            if isinstance(each, Refusal):
                self.files.append(FileOutcome(each.file, 2, Statement("warn", [each.error])))
            else:
                verdicts = verdict.arithmetic(each), verdict.compliance(each)
                problem = "".join(first.text for first in islice(brief_report.problems(each), 1))
                self.files.append(
                    FileOutcome(each.file, each.exit_status(), *verdicts, problem, each.suggested_procedure)
                )
                self.rows += each.count()
                self.unchecked_claims += verdict.unchecked_claims(each)
            yield each

    def exit_status(self) -> int:
        """1 if any file has a disagreement, or else 2 if any could not be checked, and otherwise 0."""
        statuses = {each.exit_status for each in self.files}
        return 1 if 1 in statuses else max(statuses)

    def arithmetic(self) -> Statement:
        """The verdict on all of the files."""
        count, rows = Counter(each.exit_status for each in self.files), self.rows
        words = {1: "with disagreements", 2: "not checked", 0: "with no disagreement"}
        files = ", ".join(f"{count[status]:,} {word}" for status, word in words.items() if count[status])
        text = (
            f"{counted(len(self.files), 'file')}: {files}. Rows: {rows[Status.DISAGREES]:,} disagree, "
            f"{rows[Status.AGREES]:,} agree, {rows[Status.NOT_CHECKED]:,} not checked."
        )
        if self.unchecked_claims:
            text += f" Other claims not checked: {self.unchecked_claims:,}."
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


def write(
    results: Iterable[Audit | Refusal], form: str, file: TextIO, summary: Summary, verbose: bool = False
) -> None:
    """Write the report in one form, a file at a time, and fill in the summary."""
    noted = summary.note(results)
    if form == "html":
        from conformance.audit.output import html_report

        html_report.write_several(noted, summary, file)
    elif form == "json":
        _write_json(noted, summary, file)
    elif form == "csv":
        _write_csv(noted, file)
    else:
        _write_text(noted, summary, file, verbose)


def _write_json(results: Iterable[Audit | Refusal], summary: Summary, file: TextIO) -> None:
    file.write('{\n"format": 1,\n"files": [\n')
    for index, each in enumerate(results):
        file.write("," if index else "")
        if isinstance(each, Refusal):
            file.write(
                json.dumps({"file": each.file, "verdict": verdict.NAMES[2], "error": each.error}) + "\n"
            )
        else:
            json_report.write(each, file)
    totals = {
        "verdict": verdict.NAMES[summary.exit_status()],
        "summary": {status.value: summary.rows[status] for status in Status},
        "headline": summary.arithmetic().sentences[0],
        "unchecked_claims": summary.unchecked_claims,
        "passed_over": summary.passed_over,
    }
    file.write(
        "]" + "".join(f",\n{json.dumps(key)}: {json.dumps(value)}" for key, value in totals.items()) + "\n}\n"
    )


def _write_csv(results: Iterable[Audit | Refusal], file: TextIO) -> None:
    file.write(csv_report.HEADING_LINE)
    for each in results:
        if isinstance(each, Refusal):
            file.write(
                csv_report.line_with(
                    source=each.file, status=Status.NOT_CHECKED, kind="file", messages=each.error
                )
            )
        else:
            csv_report.write_lines(each, each.file, file)


def _write_text(results: Iterable[Audit | Refusal], summary: Summary, file: TextIO, verbose: bool) -> None:
    for each in results:
        if verbose and isinstance(each, Audit):
            text_report.write(each, file, verbose)
            file.write("\n")
    # Files with a disagreement come first, then those that were not checked, then those above a limit.
    ranked = sorted(summary.files, key=lambda each: ((1, 2, 0).index(each.exit_status), not _is_above(each)))
    shown = ranked if verbose else ranked[:_MOST_FILES_SHOWN]
    lines = [f"Audit of {counted(len(ranked), 'file')}", ""]
    for outcome in shown:
        above = " A result is above its limit." if _is_above(outcome) else ""
        lines += brief_report.paragraph(f"{outcome.file}: {outcome.arithmetic.sentences[0]}{above}")
        lines += brief_report.paragraph(printable(outcome.first_problem, brief_report.WIDTH - 8), 6)
    if len(shown) < len(ranked):
        lines.append(f"  and {len(ranked) - len(shown):,} more")
    lines += ["", *summary.verdict_lines()]
    if not verbose:
        lines.append("--verbose or --output=report.html gives each file in full.")
    file.writelines(f"{line}\n" for line in lines)


def _is_above(outcome: FileOutcome) -> bool:
    return outcome.compliance is not None and outcome.compliance.tone == "bad"
