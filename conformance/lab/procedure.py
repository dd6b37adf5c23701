"""How one lab turns a count into a reported result."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Final, Literal

from conformance.lab.methods import DEFAULT_METHOD, METHODS, Method
from conformance.lab.rounding import Rounding
from reference_impl.reporting import ReportingRules
from reference_impl.standards.hsg248 import circle_area_formula
from reference_impl.standards.rules import Lod

INPUT: Final = "input"
"""In place of an area: the program takes it as an input."""

DIAMETERS = {"field_area": "graticule_diameter", "filter_area": "filter_diameter"}
"""For each area, the key that gives it as a diameter."""

_MILLIMETRES = {"graticule_diameter": 1e-3, "filter_diameter": 1.0}


def area_from(key: str, diameter: float) -> float:
    """The area in mm² from a `graticule_diameter` in µm, or a `filter_diameter` in mm."""
    return circle_area_formula(diameter * _MILLIMETRES[key])


@dataclass(frozen=True)
class Procedure:
    """What a lab has declared. The fields are the keys of its file, and None leaves one to the method."""

    method: str | None = None
    field_area: float | Literal["input"] | None = None
    graticule_diameter: float | None = None
    filter_area: float | Literal["input"] | None = None
    filter_diameter: float | None = None
    blank: Literal["subtract", "none"] | None = None
    lod: Lod | Literal["none"] | None = None
    reporting_limit: float | None = None
    rounding: Rounding | None = None
    s: float | None = None
    limit: float | str | None = None
    """The exposure limit in fibers/cc, or the name of one."""
    counts: Literal["halves", "whole"] | None = None
    fixed: Mapping[str, float] = field(default_factory=dict)
    """The arguments that the program has no input for, and the value that it takes for each."""
    loq: Lod | None = None
    """The limit of quantification, in a lab that reports a detection under it as "less than" it."""

    def declared(self) -> dict[str, Any]:
        """The keys that are set, with their values."""
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {key: value for key, value in values.items() if value is not None and value != {}}

    def over(self, other: "Procedure") -> "Procedure":
        """This procedure, with what it leaves open taken from the other."""
        own = self.declared()
        for pair in DIAMETERS.items():
            if own.keys() & pair:  # an area and its diameter are one choice
                own = dict.fromkeys(pair) | own
        own["fixed"] = {**other.fixed, **self.fixed}
        return replace(other, **own)

    @property
    def method_in_force(self) -> Method:
        """The declared method, or else the default one."""
        return METHODS[self.method] if self.method else DEFAULT_METHOD

    def declared_area(self, key: str) -> float | None:
        """The `field_area` or the `filter_area` in mm², if it or its diameter is declared as a number."""
        area, diameter = getattr(self, key), getattr(self, DIAMETERS[key])
        return area_from(DIAMETERS[key], diameter) if diameter else None if area == INPUT else area

    def area(self, key: str) -> float:
        """The declared `field_area` or `filter_area`, or else the method's usual one."""
        return self.declared_area(key) or float(getattr(self.method_in_force.standard.practice, key))

    @property
    def rules(self) -> ReportingRules:
        """The rules in force on the blank, the LOD, the LOQ and the reporting limit."""
        practice = self.method_in_force.standard.practice
        if self.lod is None:
            lods = practice.lods
        elif self.lod == "none":
            lods = ()
        else:
            # Where a method prints its limit as a density and as a count, to declare one is to mean both.
            both = practice.lods[:2] if practice.lod_density and self.lod in practice.lods[:2] else ()
            lods = tuple(dict.fromkeys((self.lod, *both)))
        return ReportingRules(
            self.blank == "subtract" if self.blank else practice.subtracts_blanks,
            lods,
            self.reporting_limit or practice.reporting_limit,
            practice.least_count,
            self.loq,
        )

    def gives_results_as(self, other: "Procedure") -> bool:
        """Whether the two give every sample the same result before it is rounded."""
        return self.rules == other.rules and all(self.area(key) == other.area(key) for key in DIAMETERS)

    @property
    def has_own_bands(self) -> bool:
        """Whether its decimals change with the size of the result, and not as the method's do."""
        methods = self.method_in_force.standard.practice.decimal_bands
        return bool(self.rounding and self.rounding.bands not in ((), methods))

    @property
    def rounding_in_force(self) -> Rounding | None:
        """The declared rounding, or else the method's. None if neither sets one."""
        figures = self.method_in_force.standard.practice.reported_figures
        return self.rounding or (Rounding(figures=figures) if figures else None)
