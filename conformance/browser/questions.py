"""Validating a closed system: the short sheet's questions, answered on the page."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from conformance.browser.judging import SHORT_SHEET_GRADE, form_for, verdict_on
from conformance.browser.request import Reply, Request
from conformance.candidates.answer_sheet import AnswerSheet, layout
from conformance.candidates.answer_sheet.selection import cases_to_key_in, refuse_too_few
from conformance.candidates.base import Answer
from conformance.contract import FUNCTIONS, Function
from conformance.golden.case import Case
from conformance.golden.plan import Plan
from conformance.golden.tables import Tables
from conformance.judging.record.samples import HEADINGS
from conformance.lab.procedure import DIAMETERS, INPUT, Procedure
from conformance.lab.procedure_file import parse_procedure

_FUNCTION = FUNCTIONS["reported_result"]
_FORMULA = re.compile(r"[=@]|[+-](?![\d.,]+(?:e-?\d+)?$)", re.IGNORECASE)
"""What a spreadsheet would run, on opening the sheet of answers."""


class _TypedAnswers(AnswerSheet):
    """The page numbers its questions, and shows none of the sheet's lines."""

    def ask(self, function: Function, cases: Sequence[Case], time_limit: float) -> list[Answer]:
        numbers = {case.id: number for number, case in enumerate(self.narrow(function, cases), 1)}
        return [
            answer._replace(message=f"question {numbers[case.id]}")
            for case, answer in zip(cases, super().ask(function, cases, time_limit), strict=True)
        ]


def ask(request: Request) -> Reply:
    """The questions for the form's procedure. An area is among the inputs only if the system takes it."""
    procedure = request.corrected()
    names = [
        name
        for name in _FUNCTION.parameter_names
        if name not in DIAMETERS or getattr(procedure, name) == INPUT
    ]
    places = [_FUNCTION.parameter_names.index(name) for name in names]
    return form_for(procedure, request) | {
        "headings": [HEADINGS[name] for name in names],
        "questions": [
            {"id": case.id, "inputs": [case.inputs[place] for place in places]}
            for case in cases_for(procedure)
        ],
    }


def write_sheet(request: Request) -> Reply:
    """The same questions as a workbook to fill in."""
    from conformance.candidates.answer_sheet.writing import write_xlsx  # loads openpyxl

    procedure, path = parse_procedure(request.asked_under), Path("questions.xlsx")
    write_xlsx(path, {_FUNCTION.name: cases_for(procedure)}, True, procedure)
    return {"sheet": path.read_bytes()}


def judge_answers(request: Request) -> Reply:
    """Fill in a sheet with the typed answers, and judge that. It is kept as the record of the answers."""
    request = replace(request, path=Path(f"{request.path}.csv"))
    asked_under, procedure = parse_procedure(request.asked_under), request.corrected()
    for number, case in enumerate(cases_for(asked_under), 1):
        if _FORMULA.match(request.answers.get(case.id, "").strip()):
            problem = f"Answer {number} is not a result. Type it as it is printed, such as 0.024 or <0.003."
            return {"error": problem, "question": case.id}
    write_answers(request.path, asked_under, request.answers)
    reply = verdict_on(_TypedAnswers(str(request.path)), request, SHORT_SHEET_GRADE, procedure)
    reply["reports"]["answers"] = request.path.read_bytes()
    return reply


def write_answers(path: Path, procedure: Procedure, answers: Mapping[str, str]) -> None:
    """Write the procedure's short sheet as CSV, with these answers by the questions' ids."""
    from conformance.candidates.answer_sheet.writing import write_csv

    write_csv(path, {_FUNCTION.name: cases_for(procedure)}, True, False, procedure)
    rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(row | {layout.ANSWER: answers.get(row[layout.ID], "").strip()} for row in rows)


def cases_for(procedure: Procedure) -> list[Case]:
    """About 20 questions, from a count to the reported result."""
    cases = cases_to_key_in(_FUNCTION, Plan(procedure, Tables()))
    refuse_too_few(_FUNCTION.name, cases)
    return cases
