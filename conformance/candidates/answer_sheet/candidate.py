"""A filled-in question sheet as the judge sees it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from conformance.candidates.answer_sheet import layout
from conformance.candidates.answer_sheet.entries import answer_of, entries_of
from conformance.candidates.answer_sheet.inputs import arguments_of, check_inputs
from conformance.candidates.answer_sheet.markers import (
    full_questions,
    is_short,
    procedure_of,
    short_questions,
)
from conformance.candidates.answer_sheet.rows import QuestionRow, read_rows
from conformance.candidates.answer_sheet.selection import cases_to_key_in
from conformance.candidates.base import Answer, Candidate, Identity, Outcome
from conformance.common.files import sha256_of
from conformance.common.surface import worded
from conformance.common.text import counted
from conformance.contract import FUNCTIONS, PARAMETERS, Function, Tier
from conformance.errors import CandidateError
from conformance.golden.case import Case
from conformance.golden.plan import Plan
from conformance.golden.tables import Tables
from conformance.lab.procedure import Procedure
from conformance.sheets import decimal_mark
from conformance.sheets.numbers import marks_shown

_NOT_ON_THE_SHEET = {
    Tier.ROUTINE: "its row is not on the sheet: it was deleted",
    Tier.HARD: "hard cases are only on a full sheet"
    + worded(command=" from `fibercheck questions --grade=stress`", page=""),
}


class AnswerSheet(Candidate):
    """Offers each function that has any answer on the sheet, and must then answer all of its cases."""

    def __init__(self, spec: str) -> None:
        self._path = Path(spec).expanduser()
        self.identity = Identity(spec, "answers", files=(self._path,))
        self._answers: dict[str, Answer] = {}
        self._questions: dict[str, list[Case]] = {}

    def start(self) -> Sequence[str]:
        """Read the sheet, and check that its questions are the ones that were written."""
        rows = read_rows(self._path)
        short = is_short(rows)
        self.identity = replace(
            self.identity, sha256=sha256_of(self._path), short_sheet=short, procedure=procedure_of(rows)
        )
        offered = {
            name: own for name, own in _by_function(rows).items() if any(map(entries_of, own.values()))
        }
        if not offered:
            raise CandidateError(
                f"Can't judge {self._path}: it has no answers yet. "
                "Enter them under the heading answer, or a pair of limits under lower and upper."
            )
        input_mark = decimal_mark(_cells(rows, PARAMETERS))
        answers = _cells(rows, layout.ANSWER_COLUMNS)
        # A program may have added its answers with another decimal mark than the sheet's.
        answer_mark = decimal_mark(answers) if marks_shown(answers) else input_mark
        plan = Plan(self.identity.procedure or Procedure(), Tables())
        for name, own in offered.items():
            function, table = FUNCTIONS[name], plan.cases(FUNCTIONS[name])
            keyed = cases_to_key_in(function, plan) if short else []
            self._take(function, [*table, *keyed], own, input_mark, answer_mark)
            if short:
                # Hard cases stay, unanswered, so that a short sheet never reaches `stress`.
                questions = short_questions(function, plan, own, input_mark)
                self._take(function, questions, own, input_mark, answer_mark)
                self._questions[name] = questions + [case for case in table if case.tier is Tier.HARD]
            else:
                self._questions[name] = full_questions(function, plan, own)
                self._note_later_cases(name, len(table) - len(self._questions[name]))
        return list(offered)

    def narrow(self, function: Function, cases: Sequence[Case]) -> Sequence[Case]:
        """The questions that the sheet was written with."""
        return self._questions[function.name]

    def ask(self, function: Function, cases: Sequence[Case], time_limit: float) -> list[Answer]:
        """Look the answers up."""
        return [
            self._answers.get(case.id) or Answer(Outcome.UNANSWERED, message=_NOT_ON_THE_SHEET[case.tier])
            for case in cases
        ]

    def _note_later_cases(self, name: str, number: int) -> None:
        if number:
            sentence = (
                f"The sheet is older than {counted(number, 'case')} of {name}, which it does not cover."
            )
            self.identity = replace(self.identity, scope=(*self.identity.scope, sentence))

    def _take(
        self,
        function: Function,
        table: Sequence[Case],
        rows: dict[str, QuestionRow],
        input_mark: str | None,
        answer_mark: str | None,
    ) -> None:
        cases = {case.id: case for case in table}
        for case_id, row in rows.items():
            if case := cases.get(case_id):
                check_inputs(row, function, case, input_mark)
                self._answers[case_id] = answer_of(row, function, case, answer_mark)
            elif not arguments_of(row, function, input_mark):
                raise row.fault(f"the id {case_id[:60]!r} is not that of a question. Put back what was there")


def _by_function(rows: Iterable[QuestionRow]) -> dict[str, dict[str, QuestionRow]]:
    """The rows by function, and then by id."""
    functions: dict[str, dict[str, QuestionRow]] = {}
    for row in rows:
        name, case_id = (row.cells.get(column, "").lower() for column in (layout.FUNCTION, layout.ID))
        if name not in FUNCTIONS or case_id.rpartition("-")[0] != name:
            raise row.fault(
                f"the id {case_id[:60]!r} and the function {name[:60]!r} are not those of a question. "
                "Put back what was there"
            )
        first = functions.setdefault(name, {}).setdefault(case_id, row)
        if first is not row:
            raise row.fault(f"it repeats the question of {first.place}. Keep one of them")
    return functions


def _cells(rows: Iterable[QuestionRow], columns: Iterable[str]) -> list[str]:
    wanted = set(columns)
    return [cell for row in rows for name, cell in row.cells.items() if name in wanted]
