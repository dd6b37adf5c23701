"""The judge's verdict on a workbook's formulas, or on a filled-in question sheet."""

import hashlib
import json
from pathlib import Path

from conformance.browser.form import TERMS, corrections_in, entries_for
from conformance.browser.request import Reply, Request, download
from conformance.candidates.answer_sheet import AnswerSheet
from conformance.candidates.answer_sheet.markers import is_short, procedure_of
from conformance.candidates.answer_sheet.rows import read_rows
from conformance.candidates.base import Candidate
from conformance.common.text import printable
from conformance.contract import DEFAULT_GRADE, GRADES
from conformance.errors import UserError
from conformance.judging import lab_messages, messages
from conformance.judging.case_table import csv_text
from conformance.judging.judge import JudgeSettings
from conformance.judging.outputs import html_text, json_text
from conformance.judging.particulars import particulars_in
from conformance.judging.report import Json, build_report
from conformance.lab.procedure import Procedure
from conformance.lab.procedure_file import parse_procedure, procedure_text
from conformance.lab.wording import in_brief, values_in_force
from conformance.one_verdict import AuditingJudge

SHORT_SHEET_GRADE = "reporting"
"""The one that `fibercheck questions` names for a short sheet."""

_TONES = {"pass": "good", "fail": "bad", "incomplete": "warn"}


def judge_sheet(request: Request) -> Reply:
    """Judge a question sheet under the procedure that it was written for, or the one that the page has."""
    rows = read_rows(request.path)
    given = (
        request.corrected(procedure_of(rows)) if request.procedure or request.entries.keys() & TERMS else None
    )
    grade = SHORT_SHEET_GRADE if is_short(rows) else DEFAULT_GRADE
    return verdict_on(AnswerSheet(str(request.path)), request, grade, given)


def form_for(procedure: Procedure, request: Request) -> Reply:
    """The procedure as the form shows it, and as a file."""
    notes = (
        dict.fromkeys(procedure.declared(), "From the file")
        | dict.fromkeys(request.loaded().declared(), f"From {printable(request.procedure_name)}")
        | dict.fromkeys(corrections_in(request.entries).declared(), "Your entry")
    )
    terms = {key: (value, notes.get(key, "Assumed")) for key, value in values_in_force(procedure).items()}
    return {"entries": entries_for(terms), "procedure": procedure_text(procedure)}


def verdict_on(candidate: Candidate, request: Request, grade: str, procedure: Procedure | None) -> Reply:
    """The verdict in words, and the reports. Raises a UserError if nothing can be judged."""
    # The report credits the procedure to a file only while the form has changed nothing in it.
    is_as_loaded = request.procedure and not request.entries.keys() & TERMS
    path = Path(request.procedure_name) if is_as_loaded else None
    grade = request.entries.get("grade", {}).get("kind") or grade
    settings = JudgeSettings(str(request.path), GRADES[grade], procedure=procedure, procedure_path=path)
    judge = AuditingJudge(settings, candidate).run()
    if judge.start_error:
        raise UserError(judge.start_error)
    report = build_report(judge)
    suggested = report["suggested_procedure"]
    heading, *sentences = lab_messages.verdict_lines(report)
    lists = {
        "What is wrong": [text for text, _ in lab_messages.failures(report)],
        "Departures from the method": [each["effect"] for each in report["departures"]],
        "The procedure in force": messages.procedure_lines(report),
        "What this does not cover": [*report["scope"], *messages.advisory_lines(report)],
    }
    return form_for(judge.procedure, request) | {
        "verdicts": [{"title": heading, "tone": _TONES[report["verdict"]], "sentences": sentences}],
        "lists": lists,
        "suggested": suggested and {"text": suggested, "words": in_brief(parse_procedure(suggested))},
        "missed": [miss.case.id for result in judge.results.values() for miss in result.misses]
        if report["short_sheet"]
        else [],
        "reports": _reports(report) | {"samples": download(csv_text(judge))},
    }


def fill_in_record(request: Request) -> Reply:
    """The reports again, with the lab's particulars in them. The request's file is the JSON report."""
    report = json.loads(request.path.read_bytes())
    return {"reports": _reports(report | {"particulars": particulars_in(request.particulars)})}


def _reports(report: Json) -> dict[str, bytes]:
    as_json = download(json_text(report))
    return {"html": download(html_text(report, hashlib.sha256(as_json).hexdigest())), "json": as_json}
