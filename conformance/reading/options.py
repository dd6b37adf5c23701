"""What a user can say about how a file is to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field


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
