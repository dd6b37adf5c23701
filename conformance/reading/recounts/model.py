"""What a user can say about a recount log, and the values that are read from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from conformance.reading.words.recount_logs import LogRole
from reference_impl.counter_variation import Count


@dataclass(frozen=True)
class LogOptions:
    """What the user says about the file. None means that the option was not given."""

    columns: Mapping[LogRole, Sequence[str]] = field(default_factory=dict)
    """For a role: headings, columns' letters or numbers, or "" for no column."""
    sheet: str | None = None
    encoding: str | None = None
    decimal_mark: str | None = None
    fields: float | None = None
    field_area: float | None = None
    densities: bool = False


class Entry(NamedTuple):
    """One count, who made it, and where the file has it."""

    counted: Count
    analyst: str
    line: int


@dataclass
class CountedSlide:
    """A slide or a filter, with all its counts."""

    name: str
    sheet: str
    entries: list[Entry] = field(default_factory=list)

    @property
    def counts(self) -> list[Count]:
        """Its counts alone."""
        return [entry.counted for entry in self.entries]


class Skipped(NamedTuple):
    """A count that could not be used."""

    sheet: str
    line: int
    reason: str


@dataclass
class RecountLog:
    """All that was read from a file."""

    read_as: str
    slides: list[CountedSlide] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """How the file was read, and what had to be assumed."""
    doubts: list[str] = field(default_factory=list)
    """Signs that an assumption is wrong."""
    says_same_fields: set[bool] = field(default_factory=set)
    """What the file says, anywhere, on whether the same fields were counted."""
    by_counter: bool = False
    """Three or more counters have a column each, as in a comparison on relocatable slides."""
