"""One sample: what its results follow from, and what follows."""

from dataclasses import dataclass, field
from typing import NamedTuple

from conformance.lab.findings import Finding
from conformance.lab.settings import Blank
from conformance.lab.statistics import Decision, Interval
from reference_impl.standards.niosh7400 import concentration_formula, density_formula

MAX_COUNT = 100_000
MAX_FIELDS = 10_000
AREA_RANGES = {"field_area": (0.001, 0.1), "filter_area": (20.0, 2000.0)}
"""In mm². A value outside them is in another unit, or is not an area."""
DIAMETER_RANGES = {"graticule_diameter": (36, 350), "filter_diameter": (5.1, 50)}
"""In µm for the graticule, and in mm for the filter."""
USUAL_SIZES = {
    "field_area": (0.005, 0.08),
    "filter_area": (150.0, 1100.0),
    "graticule_diameter": (90.0, 110.0),
    "filter_diameter": (15.0, 42.0),
}
"""Narrower ranges, for telling what an unlabelled number could be."""
MOST_ON_A_BLANK = 12
"""In fibers. A higher count is not taken for a blank unless the sheet says so."""
NOMINAL_FILTERS = (13, 25, 37, 47)
"""In mm. These are what filters are sold as, and not the part that is exposed."""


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
        blank_fibers, blank_fields = self.blank
        return density_formula(count, self.fields, blank_fibers, blank_fields, self.field_area)

    def gross_density(self) -> float:
        """The density on the filter, blank included."""
        return density_formula(self.fibers, self.fields, 0.0, 1.0, self.field_area)

    def with_blank(self, blank: Blank) -> "Basis":
        """The same with another blank."""
        return self._replace(blank=blank)

    def with_filter_area(self, filter_area: float) -> "Basis":
        """The same with another filter area."""
        return self._replace(filter_area=filter_area)

    def with_volume(self, volume: Volume | None) -> "Basis":
        """The same with another volume."""
        return self._replace(volume=volume)

    def with_constant(self, constant: float) -> "Basis":
        """The basis on which filter area/(1000 × field area) is this constant."""
        return self.with_filter_area(constant * 1000 * self.field_area)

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
    plain_decision: Decision | None = None
    """The result itself against the limit, as a regulation compares it."""
