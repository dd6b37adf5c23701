"""A table with a row for each sample, which every layout is brought to."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from conformance.errors import UserError
from conformance.lab.printed import says_nothing
from conformance.lab.units import Unit
from conformance.reading.tables.layout import (
    Layout,
    layout_of,
)
from conformance.reading.tables.lines import OtherLine as OtherLine
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.labels import Kind
from conformance.sheets import DoubtfulCell, Sheet

MAX_TITLE_LINES = 200
MOST_ROWS_LOOKED_AT = 50
_LESS_THAN_FLAGS = frozenset({"<", "≤", "<=", "nd", "u", "bdl", "<lod"})


@dataclass
class Table:
    """The data rows that share one set of headings."""

    sheet: Sheet
    layout: Layout
    line: int
    rows: list[list[str]] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    """For each row, its index among the sheet's rows."""
    sections: list[tuple[int, Kind | None]] = field(default_factory=list)
    """From each line on, the kind of blank that a title such as "Field blanks" announces."""
    has_gaps: bool = False
    """Some row lacks its count, and so may be half of a sample."""
    second_lines: dict[int, str] = field(default_factory=dict)
    """By a row's place, the words on the line below it. They may say what it is, or why it has no result."""
    rearranged: str = ""
    """A sentence on how the rows were put together, if the sheet does not have one for each sample."""
    across: list[int] = field(default_factory=list)
    """Where samples run across the sheet, each row's column there."""
    hidden_columns: Set[int] = frozenset()
    by_content: dict[int, str | None] = field(default_factory=dict)
    """The roles that the cells decide, whatever the headings say."""
    by_numbers: set[str] = field(default_factory=set)
    """Those of them that only the arithmetic shows."""
    doubt: str = ""
    """A sentence on another reading of the columns, under which the results would be right."""
    serves: str | None = None
    """The worksheet whose report this table is the working of."""
    units: dict[str, Unit] = field(default_factory=dict)
    """By role, the units that the user or the numbers decide, whatever the headings say."""
    decimal_mark: str | None = None
    """The one that the user gave."""

    @property
    def lines(self) -> list[int]:
        """Each row's line."""
        return list(map(self.sheet.lines.__getitem__, self.places))

    @property
    def has_two_lines_each(self) -> bool:
        """Whether most rows have a second line. If the first row has a title, those may be titles too."""
        has_most = 2 * len(self.second_lines) > len(self.places)
        return has_most and sum(map(bool, self.sheet.rows[self.places[0] - 1])) > 1

    def cell(self, row: list[str], role: str) -> str:
        """A row's cell in a role's column; empty if there is none."""
        return cell_at(row, self.layout.columns.get(role, len(row)))

    def some_cells(self, index: int) -> list[str]:
        """The first cells of a column that hold anything, to tell what kind of column it is."""
        return [cell for row in self.rows[: 20 * MOST_ROWS_LOOKED_AT] if (cell := cell_at(row, index))][
            :MOST_ROWS_LOOKED_AT
        ]

    def add_columns(self, columns: Sequence[Sequence[str]], wanted: Wanted) -> None:
        """Put more columns after the last. Each starts with its heading."""
        width = max(len(self.layout.headings), *map(len, self.rows))
        lines = [list(self.layout.headings), *self.rows]
        headings, *self.rows = (
            [*row, *[""] * (width - len(row)), *more] for row, *more in zip(lines, *columns, strict=True)
        )
        self.lay_out(headings, wanted)

    def lay_out(self, headings: Iterable[str], wanted: Wanted) -> None:
        """Give the columns their roles anew. A rearranged table's positions are not the sheet's."""
        wanted = wanted.by_name() if self.rearranged else wanted
        self.layout = layout_of(
            list(headings), self.layout.height, wanted, self.hidden_columns, self.by_content
        )


class Found(NamedTuple):
    """What a sheet holds."""

    tables: list[Table]
    others: list[OtherLine]
    side_tables: list[Table]
    """These have no counts. They say more about samples or workers, as a table of sampling times does."""


class Entry(NamedTuple):
    """One sample of a sheet that does not give it a row."""

    place: int
    cells: dict[str, str]
    """By heading."""


class NoTable(UserError):
    """A sheet has no headings that can be used."""


def cell_at(row: list[str], index: int) -> str:
    """A cell, or nothing if the row ends before it."""
    return row[index] if index < len(row) else ""


def with_its_unit(cell: str, unit: str) -> str:
    """A number followed by the unit that another cell gives it."""
    is_bare = cell[-1:].isdigit() and not isinstance(cell, DoubtfulCell) and not says_nothing(unit)
    return f"{cell} {unit}" if is_bare else cell


def flagged(flag: str, cell: str) -> str:
    """A number with a "<" before it, if its qualifier means that."""
    is_number = cell[:1] in tuple("0123456789.,") and not isinstance(cell, DoubtfulCell)
    return f"<{cell}" if is_number and flag.lower() in _LESS_THAN_FLAGS else cell


def table_of(
    sheet: Sheet,
    entries: list[Entry],
    wanted: Wanted,
    rearranged: str,
    hidden: Set[str] = frozenset(),
) -> Table:
    """A table with a row for each entry. `hidden` are headings."""
    headings = list(dict.fromkeys(heading for entry in entries for heading in entry.cells))
    hidden_columns = {index for index, heading in enumerate(headings) if heading in hidden}
    return Table(
        sheet,
        layout_of(headings, 1, wanted.by_name(), hidden_columns),
        sheet.lines[entries[0].place],
        [[entry.cells.get(heading, "") for heading in headings] for entry in entries],
        [entry.place for entry in entries],
        rearranged=rearranged,
        hidden_columns=hidden_columns,
    )
