"""What a workbook holds, whatever its format: cells, formulas, saved results and names."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import filterfalse, groupby
from typing import NamedTuple, TypeAlias

from openpyxl.utils import get_column_letter

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384
MINUTES_A_DAY = 1440
"""A spreadsheet holds a time as a share of a day."""
_SMALL_AREA = 1_000


class ErrorValue(str):
    """Such as #DIV/0!."""


Value: TypeAlias = float | str | bool | None


class Cell(NamedTuple):
    """A position in the workbook, counted from 0."""

    sheet: int
    column: int
    row: int

    @property
    def address(self) -> str:
        """Such as `B4`."""
        return f"{get_column_letter(self.column + 1)}{self.row + 1}"

    def moved(self, right: int = 0, down: int = 0) -> "Cell":
        """The cell so many columns and rows away."""
        return Cell(self.sheet, self.column + right, self.row + down)


class Area(NamedTuple):
    """A rectangle of cells, from its top left to its bottom right."""

    first: Cell
    last: Cell

    @property
    def width(self) -> int:
        return self.last.column - self.first.column + 1

    @property
    def height(self) -> int:
        return self.last.row - self.first.row + 1

    @property
    def size(self) -> int:
        return self.width * self.height

    @property
    def is_one_cell(self) -> bool:
        return self.first == self.last

    @property
    def is_line(self) -> bool:
        return self.width == 1 or self.height == 1

    def at(self, position: int) -> Cell:
        """One of its cells, counted row by row from 0."""
        down, right = divmod(position, self.width)
        return self.first.moved(right, down)

    def column(self, position: int) -> "Area":
        """One of its columns, counted from 0."""
        top = self.first.moved(right=position)
        return Area(top, top._replace(row=self.last.row))

    def row(self, position: int) -> "Area":
        """One of its rows, counted from 0."""
        left = self.first.moved(down=position)
        return Area(left, left._replace(column=self.last.column))

    def cells(self) -> Iterator[Cell]:
        """Row by row."""
        for row in range(self.first.row, self.last.row + 1):
            for column in range(self.first.column, self.last.column + 1):
                yield Cell(self.first.sheet, column, row)

    def holds(self, cell: Cell) -> bool:
        """Whether a cell lies in it."""
        first, last = self
        return first[0] == cell[0] and first[1] <= cell[1] <= last[1] and first[2] <= cell[2] <= last[2]


class Content(NamedTuple):
    """What a cell holds."""

    value: Value = None
    """What was typed, or the result that was saved with the formula."""
    formula: str | None = None
    number_format: str = "General"


class ExcelTable(NamedTuple):
    """A range that Excel formats as a table, so that formulas can name its columns."""

    body: Area
    columns: tuple[str, ...]


class ConditionalFormat(NamedTuple):
    """A rule that gives cells another number format while a formula is true."""

    areas: tuple[Area, ...]
    formula: str
    """As written for the top left of the areas; empty if the rule's condition is of another kind."""
    number_format: str
    """Empty if the rule only keeps later ones from applying."""


_EMPTY = Content()


@dataclass
class Book:
    """A whole workbook. Names are kept in lower case."""

    sheets: list[str]
    contents: dict[Cell, Content] = field(default_factory=dict)
    names: dict[tuple[int | None, str], str] = field(default_factory=dict)
    """What each defined name stands for, by its sheet (None for the whole workbook) and its name."""
    tables: dict[str, ExcelTable] = field(default_factory=dict)
    arrays: list[Area] = field(default_factory=list)
    """The cells that array formulas fill."""
    conditional_formats: list[ConditionalFormat] = field(default_factory=list)
    """In order of priority."""
    hidden_sheets: set[int] = field(default_factory=set)
    links: list[str] = field(default_factory=list)
    """The other files that its formulas refer to."""
    rounds_as_displayed: bool = False

    def __getitem__(self, cell: Cell) -> Content:
        return self.contents.get(cell, _EMPTY)

    def with_values(self, values: Mapping[Cell, Value]) -> "Book":
        """A copy with these entries typed in."""
        typed = {cell: Content(value, None, self[cell].number_format) for cell, value in values.items()}
        copy = replace(self, contents=self.contents | typed)
        copy.last_cells = _reaching(values, self.last_cells)
        return copy

    def is_empty(self, cell: Cell) -> bool:
        """Whether nothing is typed in a cell."""
        content = self[cell]
        return content.value is None and content.formula is None

    def is_in_array(self, cell: Cell) -> bool:
        """Whether an array formula fills a cell."""
        return any(area.holds(cell) for area in self.arrays)

    def meaning_of(self, name: str, sheet: int | None) -> str | None:
        """What a defined name stands for. A sheet's own name comes before the workbook's."""
        return self.names.get((sheet, name.lower())) or self.names.get((None, name.lower()))

    def clipped(self, area: Area) -> Area:
        """A large area, such as a whole column, ends where its sheet's contents end."""
        first, last = area
        if area.size <= _SMALL_AREA:
            return area
        end = self.last_cells.get(first.sheet, first)
        return Area(first, Cell(*map(max, first, map(min, last, end))))

    def address(self, *cells: Cell) -> str:
        """Such as `Results!B4`, or `Results!H5:H8, H10`."""
        by_sheet = groupby(sorted(set(cells)), key=lambda cell: cell.sheet)
        return ", ".join(f"{self.sheets[sheet]}!{ranges_of(own)}" for sheet, own in by_sheet)

    @cached_property
    def has_saved_results(self) -> bool:
        """Programs that write workbooks without calculating them save nothing, or 0, for every formula."""
        return any(content.formula and content.value not in (None, 0) for content in self.contents.values())

    @cached_property
    def last_cells(self) -> dict[int, Cell]:
        """The bottom right of each sheet's contents."""
        return _reaching(filterfalse(self.is_empty, self.contents), {})


def _reaching(cells: Iterable[Cell], corners: Mapping[int, Cell]) -> dict[int, Cell]:
    last = dict(corners)
    for cell in cells:
        last[cell.sheet] = Cell(*map(max, cell, last.get(cell.sheet, cell)))
    return last


def top_left(areas: Iterable[Area]) -> Cell:
    """The corner of the rectangle around some areas of one sheet."""
    return Cell(*map(min, zip(*(area.first for area in areas), strict=True)))


def ranges_of(cells: Iterable[Cell]) -> str:
    """Cells of one sheet, in their order, with each run down a column or along a row as a range."""
    runs: list[Area] = []
    for cell in cells:
        run = runs[-1] if runs else None
        if run and (
            (run.width == 1 and cell == run.last.moved(down=1))
            or (run.height == 1 and cell == run.last.moved(right=1))
        ):
            runs[-1] = Area(run.first, cell)
        else:
            runs.append(Area(cell, cell))
    return ", ".join(run.first.address + ("" if run.is_one_cell else f":{run.last.address}") for run in runs)
