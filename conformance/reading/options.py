"""What a user can say about how a file is to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from conformance.lab.units import CONCENTRATION_UNITS, FLOW_UNITS, VOLUME_UNITS, Unit
from conformance.reading.tables.wanted import Wanted


@dataclass(frozen=True)
class ReadingOptions:
    """What bears on reading the file."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """For a role: a heading, a column's letter or number, or "" for no column."""
    sheet: str | None = None
    encoding: str | None = None
    decimal_mark: str | None = None
    volume_unit: str | None = None
    flow_unit: str | None = None
    fields: float | None = None
    field_blanks: frozenset[str] = frozenset()
    """Names of samples that are field blanks although nothing on the sheet says so."""
    concentration_unit: str | None = None
    """A key of `conformance.lab.units.CONCENTRATION_UNITS`."""

    @property
    def wanted(self) -> Wanted:
        """What these options ask of a table of samples."""
        return Wanted(("fibers",) if self.fields else ("fibers", "fields"), self.columns)

    @property
    def units(self) -> dict[str, Unit]:
        """The units that are given, by role."""
        units = {"volume": VOLUME_UNITS[self.volume_unit]} if self.volume_unit else {}
        if self.flow_unit:
            units |= dict.fromkeys(("flow", "flow_before", "flow_after"), FLOW_UNITS[self.flow_unit])
        if self.concentration_unit:
            units["concentration"] = CONCENTRATION_UNITS[self.concentration_unit]
        return units
