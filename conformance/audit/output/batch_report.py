"""One report on several files, with one summary."""

import json
from collections.abc import Iterable
from typing import TextIO

from conformance.audit.batch import Refusal
from conformance.audit.model import Audit, Status
from conformance.audit.output import brief_report, csv_report, json_report, text_report, verdict
from conformance.audit.output.batch_summary import FileOutcome, Summary
from conformance.common.text import counted, printable

_MOST_FILES_SHOWN = 8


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
            refused = {"file": each.file, "verdict": verdict.NAMES[2], "complete": False, "error": each.error}
            file.write(json.dumps(refused) + "\n")
        else:
            json_report.write(each, file)
    totals = {
        "verdict": verdict.NAMES[summary.exit_status()],
        "complete": summary.is_complete,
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
    ranked = sorted(
        summary.files,
        key=lambda each: ((1, 2, 0).index(each.exit_status), each.is_complete, not _is_above(each)),
    )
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
