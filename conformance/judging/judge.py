"""A run: from greeting the candidate to the verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

from conformance.candidates import open_candidate
from conformance.candidates.base import Candidate, Identity
from conformance.contract import (
    DEFAULT_GRADE,
    GRADES,
    PROFILES,
    Grade,
    Profile,
    Tier,
    functions_of,
)
from conformance.errors import CandidateError, UserError
from conformance.golden.tables import Tables
from conformance.judging.examination import Examination
from conformance.judging.tally import FunctionResult, Group, GroupResult, SavedRows, Status, groups_at
from conformance.lab.procedure import Procedure

DEFAULT_TIME_LIMIT = 10.0


class Verdict(StrEnum):
    """The outcome of a run."""

    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"

    @property
    def exit_status(self) -> int:
        """0, 1 or 2."""
        return list(Verdict).index(self)


@dataclass(frozen=True)
class JudgeSettings:
    """What a run was asked to do."""

    impl: str
    grade: Grade = GRADES[DEFAULT_GRADE]
    required: tuple[Profile, ...] = ()
    """The only profiles to judge, each in full. With none, whatever is offered is judged."""
    time_limit: float = DEFAULT_TIME_LIMIT
    procedure: Procedure | None = None
    procedure_path: Path | None = None
    """The file that the procedure was read from."""
    use_libreoffice: bool = False
    """Whether LibreOffice calculates a workbook even if the embedded engine could."""

    @property
    def profiles(self) -> tuple[Profile, ...]:
        """The profiles in the run."""
        return self.required or tuple(PROFILES.values())


Settings = JudgeSettings  # its released name


class Judge:
    """One run: `start`, then `judge` each group that is due, then `finish`."""

    def __init__(self, settings: JudgeSettings, candidate: Candidate | None = None) -> None:
        self.settings = settings
        self.tables: Tables | None = None
        self.names: Sequence[str] = ()
        """Every name that the candidate offers."""
        self.results: dict[str, FunctionResult] = {}
        self.start_error: str | None = None
        self.closing_error: str | None = None
        self.narrowed_by: list[str] = []
        self.saved_rows: SavedRows | None = None
        self._candidate = candidate
        self._examinations: dict[str, Examination] = {}
        self._finished = False

    @property
    def identity(self) -> Identity:
        """The candidate, as far as it is known."""
        return self._candidate.identity if self._candidate else Identity(self.settings.impl, "unknown")

    @property
    def procedure(self) -> Procedure:
        """The procedure in force: the one given, over the candidate's own.

        A question sheet's own is dropped whole, so that a corrected procedure can leave a key out.
        """
        given, own = self.settings.procedure, self.identity.procedure or Procedure()
        if given is None:
            return own
        return given if self.identity.kind == "answers" else given.over(own)

    def run(self) -> "Judge":
        """A whole run at once, for callers that need nothing between the steps."""
        try:
            self.start()
            self.judge_all()
            self.try_higher_grade()
        finally:
            self.finish()
        return self

    def start(self) -> None:
        """Verify the tables and greet the candidate. What prevents judging is kept in `start_error`."""
        settings = self.settings
        try:
            self.tables = Tables()
            self._candidate = self._candidate or open_candidate(
                settings.impl, max(10, 3 * settings.time_limit), settings.procedure, settings.use_libreoffice
            )
            self.names = self._candidate.start()
            if self.identity.short_sheet and Tier.HARD in settings.grade.tiers:
                raise CandidateError(
                    f"A short sheet has no hard cases, so it can't show `{settings.grade.name}`."
                )
        except UserError as error:
            self.start_error = str(error)
            return
        self.results = {
            function.name: FunctionResult(function, function.name in self.names, groups_at(settings.grade))
            for function in functions_of(settings.profiles)
        }

    def judge(self, name: str, group: Group) -> GroupResult:
        """Ask one group of an offered function's cases, once."""
        result = self.results[name]
        if group not in result.groups:
            result.groups[group] = self._examination(result).judge(group)
        return result.groups[group]

    def judge_all(self) -> None:
        """Judge everything that is due."""
        for name, result in self.results.items():
            for group in result.due if result.offered else ():
                self.judge(name, group)

    def try_higher_grade(self) -> None:
        """Find which functions would pass `stress` too. This never changes the verdict."""
        if self.identity.short_sheet:
            return
        for result in self.results.values():
            if Group.HARD not in result.due and result.highest_grade == "numerical":
                result.stress_trial = self._examination(result).passes_hard_cases()

    def finish(self) -> None:
        """End the candidate. No run can pass before this."""
        if self._candidate and not self._finished:
            self.closing_error = self._candidate.close()
        self._finished = True

    def is_missing(self, result: FunctionResult) -> bool:
        """Whether the function's absence fails the run."""
        return bool(self.settings.required) and not result.offered and not result.function.advisory

    @property
    def verdict(self) -> Verdict:
        """`pass` needs at least one deciding function, every case of each, and nothing left out."""
        deciding = [result for result in self.results.values() if not result.function.advisory]
        if self.start_error or self.narrowed_by or not self._finished:
            return Verdict.INCOMPLETE
        if self.closing_error or any(result.is_faulted or self.is_missing(result) for result in deciding):
            return Verdict.FAIL
        if self.saved_rows and self.saved_rows.disagreements:
            return Verdict.FAIL
        complete = all(result.is_complete for result in self.results.values()) and not self.identity.gaps
        statuses = {result.status for result in deciding if result.offered}
        return Verdict.PASS if complete and statuses == {Status.PASS} else Verdict.INCOMPLETE

    def _examination(self, result: FunctionResult) -> Examination:
        assert self.tables is not None and self._candidate is not None
        name, settings = result.function.name, self.settings
        if name not in self._examinations:
            procedure, given = self.procedure, settings.procedure or Procedure()
            if self.identity.kind == "workbook" and not result.function.is_reported_result:
                procedure = replace(procedure, rounding=given.rounding)  # its own is that of its results only
            self._examinations[name] = Examination(
                result, self._candidate, procedure, self.tables, settings.grade, settings.time_limit
            )
        return self._examinations[name]
