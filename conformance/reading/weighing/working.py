"""The arithmetic that ties a report's columns together, under one reading of them."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from conformance.lab.procedure import DIAMETERS, area_from
from conformance.lab.sample import MOST_ON_A_BLANK
from conformance.lab.settings import USUAL_FIELDS
from conformance.lab.units import CONCENTRATION_UNITS
from conformance.reading.weighing.evidence import Column
from conformance.reading.weighing.fitting import Fit, Numbers, fit
from reference_impl.standards.niosh7400 import concentration_formula, density_formula, volume_formula

_OTHER_AREAS = 2.5
"""An area that is not known may be this many times larger or smaller than the usual one."""
_LEAST_LITRES = 20
"""A column of smaller volumes with no unit is in m³."""
_LIMITS_IN_FIBERS = (5.5, 10, 20, 4, 5, 7)


@dataclass(frozen=True)
class Working:
    """The columns that results follow from, by role, and the terms that hold for every row."""

    inputs: dict[str, Column]
    areas: Mapping[str, Sequence[float]]
    """The field area and the filter area in force, each followed by others that the sheet may state."""
    blank: float = 0.0
    """In fibers a field."""

    def with_inputs(self, inputs: dict[str, Column]) -> "Working":
        """The same with more inputs, or other ones."""
        return replace(self, inputs=self.inputs | inputs)

    def scale(self, role: str) -> float:
        """What one of an input's unit is in the unit that its formula takes."""
        column = self.inputs[role]
        if role == "graticule_diameter" or column.is_clock:
            return 1
        return column.scale(role) or (1000 if role == "volume" and is_in_m3(column) else 1)

    def values(self, role: str) -> Numbers:
        """An input for each row."""
        if role not in self.inputs:
            return [None] * len(self.inputs["fibers"].numbers)
        scale = self.scale(role)
        return [None if number is None else number * scale for number in self.inputs[role].numbers]

    @cached_property
    def elapsed(self) -> Numbers:
        """The minutes between each row's clock times."""
        return [
            on and off and off - on
            for on, off in zip(self.values("time_on"), self.values("time_off"), strict=True)
        ]

    @cached_property
    def flow_times_minutes(self) -> Numbers:
        """The volume that each row's flow and time give."""
        flows = zip(*map(self.values, ("flow", "flow_before", "flow_after")), strict=True)
        means = [flow or (before and after and (before + after) / 2) for flow, before, after in flows]
        times = [own or elapsed for own, elapsed in zip(self.values("minutes"), self.elapsed, strict=True)]
        return [flow and time and volume_formula(flow, time) for flow, time in zip(means, times, strict=True)]

    @cached_property
    def litres(self) -> Numbers:
        """Each row's volume."""
        return self.values("volume") if "volume" in self.inputs else self.flow_times_minutes

    @cached_property
    def fields(self) -> list[float]:
        """Each row's fields."""
        return [fields or USUAL_FIELDS for fields in self.values("fields")]

    @cached_property
    def airless_counts(self) -> list[float]:
        """The fibers a field of each row that has a low count and no air, as a blank does."""
        rows = zip(self.values("fibers"), self.fields, self.litres, strict=True)
        return [
            fibers / fields
            for fibers, fields, litres in rows
            if fibers is not None and fibers <= MOST_ON_A_BLANK and not litres and any(self.litres)
        ]

    def _area(self, key: str) -> list[float]:
        own = zip(self.values(key), self.values(DIAMETERS[key]), strict=True)
        return [
            area or (area_from(DIAMETERS[key], diameter) if diameter else self.areas[key][0])
            for area, diameter in own
        ]

    @cached_property
    def densities(self) -> Numbers:
        """Each row's blank-corrected density."""
        rows = zip(
            *map(self.values, ("fibers", "blank_fibers", "blank_density")),
            self.fields,
            self._area("field_area"),
            strict=True,
        )
        return [
            fibers
            and density_formula(fibers, fields, own or self.blank * USUAL_FIELDS, USUAL_FIELDS, area)
            - (own_density or 0)
            for fibers, own, own_density, fields, area in rows
        ]

    def _in_air(self, densities: Numbers) -> Numbers:
        rows = zip(densities, self.litres, self._area("filter_area"), strict=True)
        return [each and litres and concentration_formula(each, litres, area) for each, litres, area in rows]

    @cached_property
    def concentrations(self) -> Numbers:
        """Each row's concentration."""
        return self._in_air(self.densities)

    def as_density(self, column: Column) -> Fit:
        """How well a column fits as the densities."""
        return fit(self.densities, column, self._ratios("field_area", -1), _OTHER_AREAS**0.5)

    def as_concentration(self, column: Column) -> Fit:
        """How well a column fits as the concentrations. The factor tells their unit."""
        ratios = [
            one * other for one in self._ratios("field_area", -1) for other in self._ratios("filter_area", 1)
        ]
        return max(
            fit(self.concentrations, column, [unit * ratio for ratio in ratios], _OTHER_AREAS)
            for unit in _factors(column)
        )

    def _ratios(self, key: str, power: int) -> list[float]:
        return [(area / self.areas[key][0]) ** power for area in self.areas[key]]

    def as_limit(self, column: Column) -> Fit:
        """How well a column fits as the concentration of a fixed count, which is then the factor."""
        scale, areas = column.scale("concentration") or 1, self._area("field_area")
        fits = [
            fit(
                self._in_air([1 / (count * area * scale) for count, area in zip(fields, areas, strict=True)]),
                column,
                _LIMITS_IN_FIBERS,
                5,
            )
            for fields in (self.fields, [USUAL_FIELDS] * len(areas))
        ]
        return max(fits)


def is_in_m3(volumes: Column) -> bool:
    """Whether volumes with no unit are too small to be in litres."""
    return not volumes.scale("volume") and statistics.median(volumes.sizes or [_LEAST_LITRES]) < _LEAST_LITRES


def _factors(column: Column) -> list[float]:
    """A unit that can't be read may be any. With none at all, a thousandfold result is an error."""
    if scale := column.scale("concentration"):
        return [1 / scale]
    return list({1 / unit.scale for unit in CONCENTRATION_UNITS.values()}) if "/" in column.label else [1]
