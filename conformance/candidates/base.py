"""What the judge needs of any candidate."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from conformance.contract import Function
from conformance.golden.case import Case

if TYPE_CHECKING:
    from conformance.lab.procedure import Procedure


class Outcome(StrEnum):
    """What came back from a call."""

    VALUE = "value"
    ERROR = "error"
    """The candidate declined: an exception, an error reply, `#DIV/0!`. Right only for invalid input."""
    BROKEN = "broken"
    """A hang, crash, exit or breach of the protocol. Never a refusal, and never right."""
    UNANSWERED = "unanswered"
    """A row left empty, or a call not made because the candidate had broken down. Never right."""


class Answer(NamedTuple):
    """A candidate's answer to one case."""

    outcome: Outcome
    value: object = None
    """As in JSON: a number, a boolean, a list, "inf", "-inf" or "nan". All else is a wrong type.

    A printed result may also be text, such as "<0.003".
    """
    message: str = ""


NOT_ASKED = Answer(Outcome.UNANSWERED, message="not asked, because the candidate had broken down")


class JudgedCell(NamedTuple):
    """A workbook's cell, or range of like cells, from which a function's answers were read."""

    function: str
    address: str
    formula: str


class SavedSample(NamedTuple):
    """A sample that is saved in a workbook."""

    address: str
    name: str
    lines: frozenset[tuple[str, int]]
    """The worksheet and the line of its count, and of its result."""
    arguments: tuple[tuple[float, ...], ...]
    """Those of `reported_result`, in each way that a lab may rightly take them from the entries."""
    answer: Answer | None
    """None if the workbook shows it only when it is picked."""
    is_volume_typed: bool


@dataclass(frozen=True)
class Identity:
    """Who was judged, for the report."""

    name: str
    """As the user typed it after `--impl=`."""
    kind: str
    """One of module, command, answers and workbook."""
    sha256: str | None = None
    files: tuple[Path, ...] = ()
    """The files that make up the candidate; the report is never written over one."""
    versions: dict[str, str] = field(default_factory=dict)
    short_sheet: bool = False
    """Only the few cases of the short question sheet were asked."""
    hashes: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each of its files, by name."""
    engine: str = ""
    """What calculated a workbook's formulas."""
    cells: tuple[JudgedCell, ...] = ()
    scope: tuple[str, ...] = ()
    """Sentences on what of the candidate was not judged."""
    gaps: tuple[str, ...] = ()
    """Sentences on results that a workbook shows and that were not judged. They bar a pass."""
    saved_results: Path | None = None
    """A workbook's file, if it holds the results of its formulas."""
    saved_samples: tuple[SavedSample, ...] = ()
    absent_inputs: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For each function, the arguments that a workbook has no cell for."""
    procedure: "Procedure | None" = None
    """The procedure that a question sheet was written for, or the terms that a workbook states."""


class Candidate(ABC):
    """Something that answers cases. `close` must be called, even after `start` has failed."""

    identity: Identity
    """Set on construction; `start` may fill it in."""

    @abstractmethod
    def start(self) -> Sequence[str]:
        """Get ready, and return the names offered, unknown ones included. Raises CandidateError."""

    @abstractmethod
    def ask(self, function: Function, cases: Sequence[Case], time_limit: float) -> list[Answer]:
        """One answer for each case, in order, allowing `time_limit` seconds for each.

        The judge may call this many times for one function, with any of its cases.
        """

    def ask_each(
        self, function: Function, cases: Sequence[Case], time_limit: float
    ) -> Mapping[str, Sequence[Answer | None]]:
        """The answers of each place that computes the function, by its name. Every place must be right.

        A workbook has a place for each set of rows with the same formulas, the largest set first.
        It gives None for a case that it has no room for, as a grid of 100 fields has none for 200.
        """
        return {"": self.ask(function, cases, time_limit)}

    def omissions(self, function: Function, place: str) -> list[str]:
        """Sentences on the entries that a place's formulas do not take in."""
        return []

    def narrow(self, function: Function, cases: Sequence[Case]) -> Sequence[Case]:
        """The cases, out of a function's whole table, that this candidate is judged on."""
        return cases

    def close(self) -> str | None:
        """End every process started. Returns what went wrong at the very end, which bars a pass."""
        return None
