"""A row on its way through the audit, and the finished audit."""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from conformance.audit.findings import Finding
from conformance.audit.reading.records import Record
from conformance.audit.reading.workbook import Contents
from conformance.audit.settings import Blank, Settings
from conformance.audit.statistics import Decision, Interval
from reference_impl.standards.niosh7400 import concentration_formula, density_formula

MAX_COUNT = 100_000
MAX_FIELDS = 10_000


class Status(StrEnum):
    """The verdict on a row's arithmetic."""

    AGREES = "agrees"
    DISAGREES = "disagrees"
    BLANK = "blank"
    NOT_CHECKED = "not_checked"


class Volume(NamedTuple):
    """A sample's air volume in L, and the other figures for it that a lab may rightly have used."""

    litres: float
    figures: tuple[float, ...]
    """Exact values: the one recomputed, and the one printed."""
    span: Interval | None = None
    """Where the true volume lies, if only a rounded figure is known."""
    unsure: bool = False
    """The span is so wide that a match inside it shows nothing."""

    def scaled(self, factor: float) -> "Volume":
        """The same volume in a mistaken unit."""
        span = self.span and (self.span[0] * factor, self.span[1] * factor)
        return Volume(self.litres * factor, tuple(each * factor for each in self.figures), span, self.unsure)


class Basis(NamedTuple):
    """Everything that a row's results follow from."""

    fibers: float
    fields: float
    blank: Blank
    field_area: float
    filter_area: float
    volume: Volume | None

    def density_at(self, count: float) -> float:
        """The blank-corrected density that a total count stands for."""
        return density_formula(count, self.fields, self.blank.fibers, self.blank.fields, self.field_area)

    def gross_density(self) -> float:
        """The density on the filter, blank included."""
        return density_formula(self.fibers, self.fields, 0.0, 1.0, self.field_area)

    def concentration_at(self, density: float) -> float | None:
        """The concentration that a density stands for; None without a volume."""
        return self.volume and concentration_formula(density, self.volume.litres, self.filter_area)


@dataclass
class BlankSet:
    """The samples that share their field blanks."""

    name: str
    correction: Blank
    """What is subtracted."""
    origin: str
    field_blanks: list[Blank] = field(default_factory=list)
    lab_blanks: list[Blank] = field(default_factory=list)
    is_known: bool = True
    """False if the lab may have subtracted a blank that the sheet does not give."""
    contaminated: bool = False
    findings: list[Finding] = field(default_factory=list)
    """These hold for each of the set's samples."""


@dataclass(slots=True, kw_only=True)
class Assessment:
    """What follows from one count. Concentrations are in fibers/cc."""

    findings: list[Finding] = field(default_factory=list)
    density: float | None = None
    concentration: float | None = None
    lod: float | None = None
    below_lod: bool | None = None
    decision_limit: float | None = None
    above_decision_limit: bool | None = None
    method_limits: Interval | None = None
    paper_limits: Interval | None = None
    method_decision: Decision | None = None
    paper_decision: Decision | None = None
    decision: Decision | None = None


@dataclass(slots=True)
class Row(Assessment):
    """A record of the sheet, with what was recomputed and found."""

    record: Record
    status: Status = Status.NOT_CHECKED
    blanks: BlankSet | None = None
    basis: Basis | None = None
    volume: Volume | None = None
    minutes: float | None = None


class Average(NamedTuple):
    """One worker's 8-hour time-weighted average."""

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


@dataclass
class Audit:
    """The result of auditing one file."""

    file: str
    sha256: str
    settings: Settings
    contents: Contents
    rows: list[Row]
    findings: list[Finding]
    """Those about the sheet as a whole."""
    averages: list[Average]
    assumptions: list[str]

    def count(self) -> Counter[Status]:
        """How many rows have each status."""
        return Counter(row.status for row in self.rows)

    def exit_status(self) -> int:
        """1 if a row disagrees, 2 if none could be checked, and otherwise 0."""
        count = self.count()
        return 1 if count[Status.DISAGREES] else 0 if count[Status.AGREES] else 2
