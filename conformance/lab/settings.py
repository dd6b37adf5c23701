"""The choices that an audit or a calculation is made under."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from conformance.lab.exposure_limits import exposure_limit
from conformance.lab.methods import DEFAULT_METHOD, METHODS, Method
from conformance.lab.procedure import DIAMETERS, INPUT, Procedure
from reference_impl.standards import osha_id160
from reference_impl.standards.exposure import ExposureLimit, SampleType
from reference_impl.standards.rules import Lod

# The paper's own figures, from its section on applications.
PAPER_S = 0.2
PAPER_BACKGROUND = 2.5
DECISION_LEVEL = 0.999
DETECTION_POWER = 0.8
CONFIDENCE = 0.9
"""Two-sided, so that each limit is one-sided 95%."""
USUAL_FIELDS = 100


class Blank(NamedTuple):
    """A blank correction: so many fibers in so many fields."""

    fibers: float
    fields: float

    def __str__(self) -> str:
        return f"{self.fibers:g} fiber{'' if self.fibers == 1 else 's'} in {self.fields:g} fields"


NO_BLANK = Blank(0.0, USUAL_FIELDS)


class Origin(NamedTuple):
    """Where a term in force comes from."""

    kind: Literal["option", "file", "sheet", "method"]
    place: str = ""
    """The name of the file, or the sheet's line."""
    text: str = ""
    """What that line says."""

    def __str__(self) -> str:
        return f"from {self.place}" if self.place else "as given" if self.kind == "option" else "the default"


OPTION, METHODS_OWN = Origin("option"), Origin("method")

# Equal to the usual values, but other objects. So a caller who gives a usual value still overrules a sheet.
_METHOD_LEFT_OPEN = replace(DEFAULT_METHOD)
_LIMIT_LEFT_OPEN = float(str(osha_id160.EXPOSURE_LIMIT))
_NOTHING_DECLARED = Procedure()


@dataclass(frozen=True)
class Settings:
    """What bears on the numbers. A field that is not given is left to a procedure, a sheet or the method."""

    method: Method = _METHOD_LEFT_OPEN
    limit: float = _LIMIT_LEFT_OPEN
    s: float | None = None
    field_area: float | None = None
    filter_area: float | None = None
    blank: Blank | Literal["pooled", "none"] | None = None
    lod: float | None = None
    reporting_limit: float | None = None
    background: float = PAPER_BACKGROUND
    recount_s: float | None = None
    """The Sr of the recount test at every count, Poisson part included."""
    procedure: Procedure = _NOTHING_DECLARED
    """The terms that `filled_from` has taken in. `declared` adds the fields above to them."""
    origins: Mapping[str, Origin] = field(default_factory=dict)
    """Of those terms, by key."""
    confidence: float | None = None
    """The level that a sheet states for its printed limits. It has no bearing on our own."""

    def filled_from(self, procedure: Procedure, origin: Origin | Mapping[str, Origin]) -> "Settings":
        """These settings, with what they leave open taken from the procedure."""
        inputs: dict[str, Any] = {key: None for key in DIAMETERS if getattr(procedure, key) == INPUT}
        procedure = replace(procedure, **inputs)  # an area that varies is left to each sheet
        origins = dict.fromkeys(procedure.declared(), origin) if isinstance(origin, Origin) else origin
        own = {key: self.origin_of(key) for key in self.declared.declared()}
        merged = self.declared.over(procedure)
        given = {key: value for key, value in self._given().items() if key in ("method", "blank")}
        return replace(self, **_fields_of(merged) | given, procedure=merged, origins={**origins, **own})

    def supposing(self, procedure: Procedure) -> "Settings":
        """These settings, with the procedure's terms in place of their own."""
        return replace(self, **_fields_of(procedure), procedure=procedure.over(self.declared))

    def origin_of(self, key: str) -> Origin:
        """Where the value of one of a procedure's keys comes from."""
        return self.origins.get(key, OPTION) if key in self.declared.declared() else METHODS_OWN

    @cached_property
    def declared(self) -> Procedure:
        """Every term that was given or stated, as one procedure."""
        taken_in = _fields_of(self.procedure)
        terms = {key: value for key, value in self._given().items() if value != taken_in.get(key)}
        if "method" in terms:
            name = self.method.standard.id
            terms["method"] = name if name in METHODS else None  # a caller's own has no name in a file
        if "blank" in terms:
            terms["blank"] = "none" if self.blank == "none" else "subtract"
        if "lod" in terms:
            terms["lod"] = Lod(self.lod)
        return Procedure(**terms).over(self.procedure)

    def _given(self) -> dict[str, Any]:
        keys = ("method", "limit", "s", "field_area", "filter_area", "blank", "lod", "reporting_limit")
        return {key: value for key in keys if (value := getattr(self, key)) is not getattr(Settings, key)}

    def area(self, key: str) -> float:
        """The `field_area` or the `filter_area` in mm²: the declared one, or else the method's usual one."""
        return float(getattr(self, key) or getattr(self.method.standard.practice, key))

    @property
    def subtracts_blanks(self) -> bool:
        """Whether a blank comes off the count."""
        return self.method.subtracts_blanks if self.blank is None else self.blank != "none"

    @property
    def applies_lod(self) -> bool:
        """False if the lab has declared that it prints a number however low the count."""
        return self.declared.lod != "none"

    @cached_property
    def lods(self) -> tuple[Lod, ...]:
        """Each accepted reading of the limit of detection, the usual one first, and then the lab's LOQ.

        For a lab that applies none, they are the method's, which still say what counts as a detection.
        """
        method, loq = self.method, filter(None, [self.declared.loq])
        if isinstance(self.declared.lod, Lod):
            return (*self.declared.rules.lods, *loq)
        # A caller may have given a `Method` other numbers than its standard's.
        own = replace(method.standard.practice, lod_density=method.lod_density, lod_count=method.lod_count)
        return (*(own.lods or [Lod(fibers=0)]), *loq)

    @property
    def reporting_limit_in_force(self) -> float | None:
        """The lab's own reporting limit in fibers/cc, or else the method's."""
        return self.reporting_limit or self.method.standard.practice.reporting_limit

    @cached_property
    def exposure_limit(self) -> ExposureLimit:
        """The limit with its rules: the declared one, or else the method's for a whole shift."""
        if self.declared.limit is not None:
            named = self.declared.limit
            return exposure_limit(named) if isinstance(named, str) else ExposureLimit(named)
        return self.method.standard.limit_for(SampleType.PERSONAL) or ExposureLimit(self.limit)

    @property
    def method_s(self) -> float | None:
        """The s of the method's limits; None if the method has no default and none was given."""
        return self.method.default_s if self.s is None else self.s

    @cached_property
    def paper_s(self) -> float:
        """The s of the paper's limits: the method's where it has one, so that like is compared with like."""
        return PAPER_S if self.method_s is None else self.method_s

    @property
    def background_s(self) -> float:
        """The s of the decision limit, which concerns one laboratory's own counters."""
        return PAPER_S if self.s is None else self.s


def _fields_of(procedure: Procedure) -> dict[str, Any]:
    """The fields of `Settings` that the procedure's terms set."""
    limit, lod = procedure.limit, procedure.lod
    fields = {
        "method": procedure.method and procedure.method_in_force,
        "limit": exposure_limit(limit).value if isinstance(limit, str) else limit,
        "s": procedure.s,
        "field_area": procedure.declared_area("field_area"),
        "filter_area": procedure.declared_area("filter_area"),
        "blank": "pooled" if procedure.blank == "subtract" else procedure.blank,
        "reporting_limit": procedure.reporting_limit,
    }
    given: dict[str, Any] = {key: value for key, value in fields.items() if value is not None}
    return given | ({"lod": lod.density if isinstance(lod, Lod) else None} if lod else {})
