"""What a file says, as the reading hands it on."""

from dataclasses import dataclass, field
from typing import NamedTuple

from conformance.lab.findings import Finding
from conformance.reading.prose.scopes import MeanLine
from conformance.reading.prose.scopes import TwaLine as TwaLine
from conformance.reading.prose.scopes import VerdictLine as VerdictLine
from conformance.reading.prose.terms import Stated
from conformance.reading.samples.column_uses import ColumnUse as ColumnUse
from conformance.reading.samples.records import Record
from conformance.reading.tables.lines import OtherLine


class TableAsRead(NamedTuple):
    """A table with a row for each record, however the sheet laid it out."""

    sheet: str
    headings: tuple[str, ...]
    rows: list[list[str]]
    lines: list[int]
    pages: list[int]
    """Empty unless the file is a PDF."""


@dataclass
class Contents:
    """All that was read from a file."""

    read_as: str
    records: list[Record] = field(default_factory=list)
    columns: list[ColumnUse] = field(default_factory=list)
    other_lines: list[OtherLine] = field(default_factory=list)
    stated: dict[str, Stated] = field(default_factory=dict)
    """By worksheet."""
    notes: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    twa_lines: list[TwaLine] = field(default_factory=list)
    verdict_lines: list[VerdictLine] = field(default_factory=list)
    unchecked_columns: list[ColumnUse] = field(default_factory=list)
    """Columns that look like a claim to the client, but that no role takes."""
    unchecked_lines: list[OtherLine] = field(default_factory=list)
    """Lines that look like such a claim, but that could not be read as one."""
    unread_pages: list[int] = field(default_factory=list)
    """Pages of a PDF that gave nothing, such as scans."""
    tables: list[TableAsRead] = field(default_factory=list)
    """Only of PDFs and of tables that had to be rearranged. Any other is as the file shows it."""
    mean_lines: list[MeanLine] = field(default_factory=list)

    def take(self, other: "Contents") -> None:
        """Add another worksheet's contents to these."""
        self.stated |= other.stated
        for name, items in vars(other).items():
            if isinstance(items, list):
                getattr(self, name).extend(items)
