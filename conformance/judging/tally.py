"""What judging finds for a group of cases and for a function."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from conformance.candidates.base import Outcome
from conformance.contract import GRADES, Function, Grade, Tier
from conformance.golden.case import Case
from conformance.judging.compare import Comparison, digits
from conformance.lab.procedure import Procedure
from conformance.lab.rounding import Rounding


class Group(StrEnum):
    """A function's cases are asked, and their failures shown, in these groups."""

    ROUTINE = "routine"
    HARD = "hard"
    INVALID = "invalid"

    @staticmethod
    def of(case: Case) -> "Group":
        """The group that a case belongs to."""
        if case.tier is Tier.ROUTINE:
            return Group.ROUTINE
        return Group.INVALID if case.expected is None else Group.HARD


def groups_at(grade: Grade) -> tuple[Group, ...]:
    """The groups that a grade asks, in order."""
    return tuple(Group) if Tier.HARD in grade.tiers else (Group.ROUTINE,)


class Status(StrEnum):
    """A function's result."""

    PASS = "pass"
    FAIL = "fail"
    ERROR = "error"
    NOT_OFFERED = "not_offered"
    NOT_JUDGED = "not_judged"


@dataclass(frozen=True)
class Diagnosis:
    """What explains a group's wrong answers."""

    faults: tuple[str, ...] = ()
    """Ids in the fault catalogue."""
    notes: tuple[str, ...] = ()
    """Facts about the wrong answers, such as where they lie."""
    procedure: Procedure | None = None
    """Another procedure under which every answer is right."""
    is_advisory: bool = False
    """The answers go against unconfirmed rules only, so they accuse nobody."""
    shown_by: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """For each fault, the ids of the cases whose answers it reproduces."""
    given_by_terms: frozenset[str] = frozenset()
    """The cases whose answers are right under the other terms that the notes describe."""

    @staticmethod
    def of(fault: str, shown_by: Iterable[str], *notes: str) -> "Diagnosis":
        """One fault, with the ids of the cases that show it."""
        return Diagnosis((fault,), notes, shown_by={fault: frozenset(shown_by)})

    def __add__(self, other: "Diagnosis") -> "Diagnosis":
        """Both sets of faults and notes. No procedure is kept, since none would explain both."""
        return Diagnosis(
            tuple(dict.fromkeys((*self.faults, *other.faults))),
            (*self.notes, *other.notes),
            shown_by={**other.shown_by, **self.shown_by},
            given_by_terms=self.given_by_terms | other.given_by_terms,
        )


@dataclass(frozen=True)
class SavedRows:
    """What an audit found in the rows that are saved in a workbook."""

    agreeing: int = 0
    disagreements: tuple[str, ...] = ()
    note: str = ""
    """What it could not check."""


@dataclass
class GroupResult:
    """The answers to one group of a function's cases."""

    comparisons: list[Comparison]
    misses: list[Comparison]
    diagnosis: Diagnosis = field(default_factory=Diagnosis)

    @property
    def examples(self) -> list[Comparison]:
        """The misses to show: those of the first fault that is named, unless the candidate broke down."""
        faults = self.diagnosis.faults
        shown_by = self.diagnosis.shown_by.get(faults[0], ()) if faults and not self.broke_down else ()
        return [miss for miss in self.misses if miss.case.id in shown_by] or self.misses

    @property
    def broke_down(self) -> bool:
        """Whether the candidate hung, crashed or broke the protocol."""
        return any(miss.answer.outcome is Outcome.BROKEN for miss in self.misses)

    @property
    def unanswered(self) -> int:
        """How many of the misses were left empty or never asked."""
        return sum(miss.answer.outcome is Outcome.UNANSWERED for miss in self.misses)


@dataclass
class FunctionResult:
    """A function's groups, filled in as they are judged."""

    function: Function
    offered: bool
    due: tuple[Group, ...]
    groups: dict[Group, GroupResult] = field(default_factory=dict)
    stress_trial: bool | None = None
    """Whether it passed the hard cases when tried beyond the asked grade; None if that was not settled."""
    fixed: dict[str, float] = field(default_factory=dict)
    """The arguments that are asked at one value only."""
    skips_halves: bool = False
    has_too_few_cases: bool = False
    """The procedure leaves too few cases for a pass to mean anything."""

    @property
    def comparisons(self) -> list[Comparison]:
        """Every case judged."""
        return [comparison for group in self.groups.values() for comparison in group.comparisons]

    @property
    def misses(self) -> list[Comparison]:
        """Every case not passed."""
        return [miss for group in self.groups.values() for miss in group.misses]

    @property
    def roundings(self) -> list[Rounding]:
        """The rules that its concentrations were judged under. A workbook's rows may differ in that."""
        routine = self.groups.get(Group.ROUTINE)
        if routine is None or not self.function.gives_concentration:  # nothing else may be rounded
            return []
        return list(dict.fromkeys(comparison.rounding for comparison in routine.comparisons))

    @property
    def is_complete(self) -> bool:
        """Whether nothing is left to judge."""
        return not self.offered or all(group in self.groups for group in self.due)

    @property
    def broke_down(self) -> bool:
        """Whether it broke down in any group, after which nothing more is asked of it."""
        return any(group.broke_down for group in self.groups.values())

    @property
    def unanswered(self) -> int:
        """How many of its misses were left empty or never asked."""
        return sum(group.unanswered for group in self.groups.values())

    @property
    def is_faulted(self) -> bool:
        """Whether anything is held against it. Rows left empty bar a pass, but accuse nobody."""
        return any(len(g.misses) > g.unanswered and not g.diagnosis.is_advisory for g in self.groups.values())

    @property
    def status(self) -> Status:
        """`fail` has a wrong value; `error` has a breakdown, or only errors and missing answers."""
        if not self.offered:
            return Status.NOT_OFFERED
        if not self.misses:
            return Status.PASS if self.is_complete and not self.has_too_few_cases else Status.NOT_JUDGED
        wrong_value = any(miss.answer.outcome is Outcome.VALUE for miss in self.misses)
        return Status.FAIL if wrong_value and not self.broke_down else Status.ERROR

    @property
    def min_digits(self) -> float | None:
        """The worst case's right digits. Invalid input and unanswered cases have none to count."""
        errors = [
            comparison.error
            for comparison in self.comparisons
            if comparison.case.expected is not None and comparison.answer.outcome is not Outcome.UNANSWERED
        ]
        return digits(max(errors)) if errors else None

    @property
    def highest_grade(self) -> str | None:
        """The highest grade that the answers reach, whichever grade was asked."""
        if Group.ROUTINE not in self.groups or self.has_too_few_cases:
            return None
        routine = self.groups[Group.ROUTINE].comparisons
        hard_passed = self.status is Status.PASS if Group.HARD in self.due else self.stress_trial
        for grade in reversed(GRADES.values()):
            if (hard_passed or Tier.HARD not in grade.tiers) and all(c.meets(grade) for c in routine):
                return grade.name
        return None
