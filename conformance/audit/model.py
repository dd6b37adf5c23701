"""A row on its way through the audit, and the finished audit."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any, Literal, NamedTuple

from conformance.lab.departures import Departure
from conformance.lab.findings import Finding, Severity
from conformance.lab.procedure import Procedure
from conformance.lab.sample import MAX_COUNT as MAX_COUNT  # released from this module
from conformance.lab.sample import MAX_FIELDS as MAX_FIELDS
from conformance.lab.sample import Assessment, Basis, BlankSet, Volume
from conformance.lab.settings import Origin, Settings
from conformance.lab.statistics import Decision, Interval
from conformance.reading import Contents, Purpose, Record
from reference_impl.standards.exposure import ExposureLimit
from reference_impl.standards.osha_id160 import SHIFT_MINUTES

UNSURE = "unsure-reading"
NO_RESULT = "no-result"
"""The code of the finding on a row for which the lab itself gives no result."""
_OPEN_CODES = frozenset(
    {"not-a-number", *(f"{claim}-not-checked" for claim in ("limits", "twa", "verdict", "loq", "calculated"))}
)
_WORKSHEET_GAPS = ("sheet-skipped", "our-error")


def is_open_claim(finding: Finding) -> bool:
    """Whether a finding says that a printed value was passed over, in a row that may still agree."""
    return finding.code in _OPEN_CODES and finding.severity is Severity.WARNING


def is_unchecked_worksheet(finding: Finding) -> bool:
    """Whether a finding says that a worksheet with results was not checked."""
    return finding.code in _WORKSHEET_GAPS


class Status(StrEnum):
    """The verdict on a row's arithmetic, or on a claim."""

    AGREES = "agrees"
    DISAGREES = "disagrees"
    BLANK = "blank"
    NOT_CHECKED = "not_checked"


@dataclass(frozen=True, eq=False)
class Comparison:
    """The limit that a sample is held against, and why. Rows with the same one share it."""

    limit: ExposureLimit | None
    """None if no limit is known for this kind of sample."""
    origin: Origin
    purpose: Purpose | None = None
    overruled: ExposureLimit | None = None
    """The row's own limit, where an option or a procedure file has put another in its place."""
    knows_method: bool = True
    """False if the lab follows a method, and so perhaps a law, that is not registered."""

    def __str__(self) -> str:
        kind = (
            f" for {self.purpose} samples" if self.purpose in (Purpose.CLEARANCE, Purpose.EXCURSION) else ""
        )
        return f"a limit of {self.limit.value:g} fibers/cc{kind}" if self.limit else f"no limit{kind}"

    @property
    def is_assumed(self) -> bool:
        """Whether nothing says that this is the limit, nor what kind of sample it is for."""
        return self.origin.kind == "method" and self.purpose in (None, Purpose.AREA)


@dataclass(slots=True)
class AuditRow(Assessment):
    """A record of the sheet, with what was recomputed and found."""

    record: Record
    status: Status = Status.NOT_CHECKED
    blanks: BlankSet | None = None
    basis: Basis | None = None
    volume: Volume | None = None
    minutes: float | None = None
    comparison: Comparison | None = field(default=None, kw_only=True)
    at_most: float | None = field(default=None, kw_only=True)
    """Where the count is printed as "less than" some number: the concentration at that number."""
    bound: Basis | None = field(default=None, init=False)
    """For such a row, the basis at that number."""

    @property
    def limit(self) -> ExposureLimit | None:
        """The limit that applies to this sample."""
        return self.comparison.limit if self.comparison else None

    @property
    def has_no_result(self) -> bool:
        """Whether the lab itself gives no result, as for an overloaded filter."""
        return self.status is Status.NOT_CHECKED and any(each.code == NO_RESULT for each in self.findings)

    @property
    def is_unsure(self) -> bool:
        """Whether the row may have been misread, so that no other claim may be accused on its result."""
        return self.status is Status.NOT_CHECKED and any(each.code == UNSURE for each in self.findings)

    @property
    def is_gap(self) -> bool:
        """Whether the row may print a result, and was not checked."""
        return self.status is Status.NOT_CHECKED and not self.has_no_result

    def withdraw_result(self) -> None:
        """Keep a void sample out of every average and decision."""
        self.concentration = self.below_lod = self.method_limits = self.paper_limits = None
        self.plain_decision = self.decision = self.method_decision = self.paper_decision = None


Row = AuditRow  # its released name


class Average(NamedTuple):
    """One worker's time-weighted average."""

    sheet: str
    worker: str
    shift: str
    lines: list[int]
    minutes: float
    twa: float | None
    over_sampled_time: float | None
    limits: Interval | None
    decision: Decision | None
    notes: list[str]
    averaging_minutes: int = SHIFT_MINUTES
    limit: float | None = None
    plain_decision: Decision | None = None
    printed: str | None = None
    status: Status | None = None
    """Of the printed average; None if there is none."""


class Clearance(NamedTuple):
    """The one decision on a set of clearance samples."""

    sheet: str
    name: str
    lines: list[int]
    limit: float | None
    clears: bool | None
    reason: str


ClaimKind = Literal["twa", "verdict", "mean", "column", "line", "page"]
GapKind = ClaimKind | Literal["row", "value", "worksheet"]
"""A `value` is one cell of a row whose other cells were checked."""


class Claim(NamedTuple):
    """Something that the sheet tells its client outside the rows of samples."""

    kind: ClaimKind
    sheet: str
    line: int | None
    page: int | None
    printed: str
    status: Status
    message: str
    place: str
    """For people, such as "Line 4" or "Column H"."""
    worker: str = ""
    should_read: str | None = None


class TermInForce(NamedTuple):
    """One value that the audit worked with."""

    key: str
    value: Any
    """As a procedure file spells it."""
    origin: Origin
    phrase: str


@dataclass
class Audit:
    """The result of auditing one file."""

    file: str
    sha256: str
    settings: Settings
    """With the sheet's own terms taken in. If worksheets differ, they are the first one's."""
    contents: Contents
    rows: list[AuditRow]
    findings: list[Finding]
    """Those about the sheet as a whole."""
    averages: list[Average]
    assumptions: list[str]
    claims: list[Claim] = field(default_factory=list)
    clearances: list[Clearance] = field(default_factory=list)
    terms: list[TermInForce] = field(default_factory=list)
    departures: list[Departure] = field(default_factory=list)
    suggested_procedure: Procedure | None = None
    """A procedure under which every row would agree, where the one in force leaves some disagreeing."""
    settings_by_sheet: dict[str, Settings] = field(default_factory=dict)

    def count(self) -> Counter[Status]:
        """How many rows have each status."""
        return self._count.copy()

    @cached_property
    def _count(self) -> Counter[Status]:
        return Counter(row.status for row in self.rows)

    def row_findings(self, is_wanted: Callable[[Finding], bool]) -> Iterator[tuple[AuditRow, Finding]]:
        """The rows' findings of some kinds. `is_wanted` may look at the severity and the code only."""
        codes = {each.code for each in self.kinds_of_finding if is_wanted(each)}
        for row in self.rows if codes else ():
            for finding in row.findings:
                if finding.code in codes and is_wanted(finding):
                    yield row, finding

    @cached_property
    def kinds_of_finding(self) -> list[Finding]:
        """A finding without a message for each severity and code that some row has."""
        kinds = {(finding.severity, finding.code) for row in self.rows for finding in row.findings}
        return [Finding(severity, code, "") for severity, code in kinds]

    @cached_property
    def gaps(self) -> Counter[GapKind]:
        """How much of each kind is printed and was not checked."""
        gaps = Counter[GapKind]({"row": sum(row.is_gap for row in self.rows)})
        gaps["value"] = sum(not row.is_gap for row, _ in self.row_findings(is_open_claim))
        gaps.update(claim.kind for claim in self.claims if claim.status is Status.NOT_CHECKED)
        gaps["worksheet"] = sum(map(is_unchecked_worksheet, self.findings))
        return +gaps

    @property
    def is_complete(self) -> bool:
        """Whether every printed result was checked. A sample with no result leaves nothing to check."""
        return not self.gaps

    def exit_status(self, strict: bool = False) -> int:
        """1 if a row or another claim disagrees, 2 if nothing could be checked, and otherwise 0.

        With `strict`, it is also 2 if nothing disagrees and the audit is not complete.
        """
        count = self.count() + Counter(claim.status for claim in self.claims)
        if count[Status.DISAGREES]:
            return 1
        return 0 if count[Status.AGREES] and (self.is_complete or not strict) else 2

    def settings_of(self, row: AuditRow) -> Settings:
        """The settings of the row's own worksheet."""
        return self.settings_by_sheet.get(row.record.source.sheet, self.settings)

    @cached_property
    def repeated_names(self) -> set[str]:
        """The names that more than one row has."""
        names = Counter(row.record.sample for row in self.rows)
        return {name for name, rows in names.items() if rows > 1}

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """Each that some sample has, the commonest first."""
        return [each for each, _ in Counter(row.comparison for row in self.rows).most_common() if each]
