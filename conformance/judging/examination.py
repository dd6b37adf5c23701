"""Putting one function's cases to a candidate, and explaining the wrong answers."""

import time
from collections.abc import Sequence
from dataclasses import replace

from conformance.candidates.base import NOT_ASKED, Candidate, Outcome
from conformance.common.text import printable
from conformance.contract import GRADES, Grade, Returns
from conformance.golden.case import Case
from conformance.golden.tables import Tables
from conformance.judging.accounting import accounted
from conformance.judging.answer_set import compare_all
from conformance.judging.compare import Comparison, compare, ids_of
from conformance.judging.diagnosis import diagnose
from conformance.judging.follow_up import areas_taken, ignored_input
from conformance.judging.questions import choose_cases, plan_for
from conformance.judging.tally import Diagnosis, FunctionResult, Group, GroupResult
from conformance.lab.procedure import Procedure
from conformance.lab.wording import listed

_ROUNDS_OF_FITTING = 4
_MOST_PLACES_NAMED = 10

# Trying the hard cases unasked must not make a run much longer.
_TRIAL_BATCH = 32
_TRIAL_CALL_SECONDS = 3.0
_TRIAL_FUNCTION_SECONDS = 10.0

_ByPlace = dict[str, list[Comparison]]
"""The answers of each place that computes a function. Only a workbook has more than one."""


class Examination:
    """One function of one candidate, under the procedure in force."""

    def __init__(
        self,
        result: FunctionResult,
        candidate: Candidate,
        procedure: Procedure,
        tables: Tables,
        grade: Grade,
        time_limit: float,
    ) -> None:
        self._result, self._function = result, result.function
        self._candidate, self._procedure, self._tables = candidate, procedure, tables
        self._grade, self._time_limit = grade, time_limit
        self._cases = choose_cases(result, candidate, procedure, tables)

    def judge(self, group: Group) -> GroupResult:
        """Ask one group of cases."""
        cases = self._cases[group]
        if self._result.broke_down or not cases:
            places = {"": [compare(case, NOT_ASKED, self._function.returns) for case in cases]}
        else:
            places = self._ask(cases, self._time_limit)
        return self._diagnosed(group, places)

    def passes_hard_cases(self) -> bool | None:
        """Whether the function would pass `stress`. None if that can't be settled quickly."""
        cases = self._cases[Group.INVALID] + self._cases[Group.HARD]  # most code stops at the invalid ones
        time_limit = min(self._time_limit, _TRIAL_CALL_SECONDS)
        deadline = time.monotonic() + _TRIAL_FUNCTION_SECONDS
        for start in range(0, len(cases), _TRIAL_BATCH):
            if time.monotonic() > deadline:
                return None
            places = self._ask(cases[start : start + _TRIAL_BATCH], time_limit)
            batch = [comparison for comparisons in places.values() for comparison in comparisons]
            missed = [c.answer.outcome for c in batch if not c.meets(GRADES["stress"])]
            if missed:
                return False if missed[0] in (Outcome.VALUE, Outcome.ERROR) else None
        return True if cases else None

    def _ask(self, cases: Sequence[Case], time_limit: float) -> _ByPlace:
        function, procedure = self._function, self._procedure
        # The rounding of the routine answers must fit the hard ones too.
        if function.returns is Returns.PRINTED and len(routine := self._result.roundings) == 1:
            procedure = replace(procedure, rounding=routine[0])
        places = {}
        for place, answers in self._candidate.ask_each(function, cases, time_limit).items():
            asked = [case for case, answer in zip(cases, answers, strict=True) if answer]
            places[place] = compare_all(function, asked, list(filter(None, answers)), procedure, self._grade)
        return places

    def _diagnosed(self, group: Group, places: _ByPlace) -> GroupResult:
        """The answers of all the places as one group, with what explains the first place that is wrong."""
        each = {
            place: GroupResult(comparisons, [c for c in comparisons if not c.meets(self._grade)])
            for place, comparisons in places.items()
        }
        found = GroupResult(
            [c for part in each.values() for c in part.comparisons],
            [c for part in each.values() for c in part.misses],
        )
        if wrong := [place for place, part in each.items() if part.misses]:
            if omissions := self._candidate.omissions(self._function, wrong[0]):
                diagnosis = Diagnosis(notes=tuple(omissions))
            else:
                # A sheet can't be asked anything new.
                can_ask = len(each) == 1 and self._candidate.identity.kind != "answers"
                diagnosis = self._explained(group, each[wrong[0]], can_ask)
            found.diagnosis = _among_places(diagnosis, wrong, len(each)) if len(each) > 1 else diagnosis
        return found

    def _explained(self, group: Group, found: GroupResult, can_ask: bool) -> Diagnosis:
        routine = self._result.groups.get(Group.ROUTINE)
        diagnosis = diagnose(self._function, group, found, routine, self._grade, self._procedure)
        if can_ask and group is Group.ROUTINE and not found.broke_down:
            diagnosis = self._followed_up(diagnosis, found.comparisons)
        return accounted(diagnosis, self._function, found.misses)

    def _ask_only_place(self, cases: Sequence[Case]) -> list[Comparison]:
        (comparisons,) = self._ask(cases, self._time_limit).values()
        return comparisons

    def _followed_up(self, diagnosis: Diagnosis, comparisons: Sequence[Comparison]) -> Diagnosis:
        """The diagnosis after the further questions that it calls for."""
        if diagnosis.procedure:
            return self._with_suggestion_tested(diagnosis, list(comparisons))
        explained = diagnosis.given_by_terms.union(*diagnosis.shown_by.values())
        misses = ids_of(c for c in comparisons if not c.meets(self._grade))
        if len(misses & explained) > len(misses) / 2:
            return diagnosis
        return ignored_input(self._ask_only_place, self._function, comparisons, self._grade) or diagnosis

    def _with_suggestion_tested(self, diagnosis: Diagnosis, comparisons: list[Comparison]) -> Diagnosis:
        """A suggested procedure brings questions of its own. Asking them now makes it hold on a rerun.

        It must not fix an area that the program takes as an input, or a fault at other areas would pass.
        """
        function = self._function
        taken = areas_taken(self._ask_only_place, function, comparisons, self._procedure)
        procedure = taken.over(self._procedure)
        plan = plan_for(function, self._candidate.identity, procedure, self._tables)
        cases = [c for c in plan.cases(function) if c.probe == "other-area"] if taken.declared() else []
        for _ in range(_ROUNDS_OF_FITTING):
            asked = ids_of(comparisons)
            cases += plan.cases_to_test(function, diagnosis.procedure) if diagnosis.procedure else []
            if not (new := [case for case in cases if case.id not in asked]):
                break
            comparisons += self._ask_only_place(new)
            so_far = GroupResult(comparisons, [])
            diagnosis = diagnose(function, Group.ROUTINE, so_far, None, self._grade, procedure)
        return diagnosis


def _among_places(diagnosis: Diagnosis, wrong: list[str], places: int) -> Diagnosis:
    """One procedure can't explain rows that differ from each other, so none is suggested."""
    names = [printable(place, 80) for place in wrong[:_MOST_PLACES_NAMED]]
    if len(wrong) > len(names):
        names.append("others")
    others = "The other rows are right." if len(wrong) < places else "They do not all have the same formulas."
    about = f" What follows is about {names[0]}." if len(wrong) > 1 else ""
    notes = () if diagnosis.procedure and len(wrong) < places else diagnosis.notes
    where = f"The wrong answers are in {listed(names)}. {others}{about}"
    return Diagnosis(diagnosis.faults, (where, *notes), shown_by=diagnosis.shown_by)
