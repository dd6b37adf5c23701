"""Giving each cell the heading over its column, or the label beside or above it."""

import re
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from conformance.candidates.workbook.book import Book, Cell, ErrorValue, Value
from conformance.candidates.workbook.finding.instruments import instrument_lists
from conformance.candidates.workbook.formulas import areas_in, outcomes, outline
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.readings import marks_less_than
from conformance.lab.expectation import read_printed
from conformance.lab.settings import USUAL_FIELDS
from conformance.reading import Label, headings_in, read_label

_FURTHEST_LABEL = 4  # columns; a label is often merged across a few
_LARGEST_ENTRY_AREA = 200  # cells; a larger range just reaches past the last row
_LONGEST_NAME = 6  # words
_SHORTEST_NUMBERING = 5
_TYPED_RESULT = re.compile(r"[<≤]?\s*-?\d*[.,]?\d+")
_ON_A_BLANK = {
    "fibers": "blank_fibers",
    "fields": "blank_fields",
    "density": "blank_density",
    "gross_density": "blank_density",
}
OF_A_BLANK = "other cell of a blank"
CONCENTRATION, AVERAGE, BLANK_PER_FIELD = "concentration", "twa", "blank_per_field"


@dataclass(eq=False)
class Table:
    """Samples that share their headings. A line is a row, or a column where the samples run across."""

    series: list["Series"] = field(default_factory=list)
    blank_lines: set[int] = field(default_factory=set)
    names: list["Series"] = field(default_factory=list)
    """The columns that name its samples."""

    @cached_property
    def lines(self) -> dict[int, None]:
        """In order."""
        return dict.fromkeys(sorted(line for series in self.series for line in series.cells))

    @property
    def sheet(self) -> int:
        return self.series[0].sheet

    def with_role(self, *roles: str) -> list["Series"]:
        return [series for series in self.series if series.role in roles]


@dataclass(eq=False)
class Series:
    """The cells under one heading, by their line; or the one cell of a label, which is in no table."""

    label: str
    role: str | None
    cells: dict[int, Cell]
    table: Table | None = None

    @property
    def sheet(self) -> int:
        return next(iter(self.cells.values())).sheet

    def cell_on(self, lines: dict[Table, int]) -> Cell | None:
        """A sample's cell, given its line in each table."""
        if self.table is None:
            return next(iter(self.cells.values()))
        return self.cells.get(lines.get(self.table, -1))


class Layout:
    """The tables and labelled cells of a whole workbook."""

    def __init__(self, precedents: Precedents) -> None:
        self.precedents, self.book = precedents, precedents.book
        self._saved = self.book
        self.series: list[Series] = []
        self.series_of: dict[Cell, Series] = {}
        self.line_of: dict[Cell, int] = {}
        self.qualifiers = {cell for cell in precedents.formula_cells if self._is_qualifier(cell)}
        self._texts = {cell: text for cell in self.book.contents if (text := self._text_in(cell))}
        areas = {area for each in precedents.formula_cells for area in areas_in(precedents.tree(each))}
        # An empty cell that a formula refers to is waiting for an entry.
        referenced = {cell for area in areas if area.size <= _LARGEST_ENTRY_AREA for cell in area.cells()}
        filled = {cell for cell in self.book.contents if not self.book.is_empty(cell)}
        self.numberings = _numberings(self.book)
        self.instruments = instrument_lists(precedents)
        self.listed = self._add_instruments()
        """The cells of the lists of instruments."""
        self._values = (filled | referenced) - self._texts.keys() - self.qualifiers
        self._values -= self.numberings | self.listed
        self._blank_forms: set[int] = set()
        self._typed: dict[Series, bool] = {}
        for _, on_sheet in groupby(sorted({*self._values, *self._texts}), key=lambda cell: cell.sheet):
            rows: dict[int, list[Cell]] = {}
            for cell in on_sheet:
                rows.setdefault(cell.row, []).append(cell)
            self._read_sheet(dict(sorted(rows.items())))
        self.tables = list(dict.fromkeys(series.table for series in self.series if series.table))
        for table in self.tables:
            table.names = self._names_in(table)
        self._mark_blanks_by_name()
        self._blank_forms = set(filter(self._is_form_of_a_blank, range(len(self.book.sheets))))

    def with_precedents(self, precedents: Precedents) -> "Layout":
        """The same layout, for the workbook after some entries."""
        changed = copy(self)
        changed.precedents, changed.book = precedents, precedents.book
        vars(changed).pop("_lines_by_name", None)
        return changed

    def lines_of(self, cells: Iterable[Cell]) -> dict[Table, int]:
        """The line of each table on which these cells of one sample stand, or on which its name does."""
        own = ((self.series_of[cell].table, self.line_of[cell]) for cell in cells if cell in self.series_of)
        lines = {table: line for table, line in own if table}
        names = [self.value_on(series, lines) for table in lines for series in table.names]
        return {table: line for name in names[::-1] for table, line in self.lines_named(name).items()} | lines

    def is_on_another_line(self, cell: Cell, lines: dict[Table, int]) -> bool:
        """Whether a cell is in one of a sample's tables, and belongs to another sample."""
        table = series.table if (series := self.series_of.get(cell)) else None
        return (
            table is not None
            and table in lines
            and self.line_of[cell] not in (lines[table], *table.blank_lines)
        )

    def lines_named(self, name: Value) -> dict[Table, int]:
        """The line of each table that has this sample once."""
        return {table: own[0] for table, own in self._lines_by_name.get(name, {}).items() if len(own) == 1}

    @cached_property
    def _lines_by_name(self) -> dict[Value, dict[Table, list[int]]]:
        found: dict[Value, dict[Table, list[int]]] = {}
        for table in self.tables:
            for line in table.lines:
                for name in {self.value_on(series, {table: line}) for series in table.names} - {None}:
                    found.setdefault(name, {}).setdefault(table, []).append(line)
        return found

    def name_on(self, table: Table, line: int) -> Value:
        """A sample's name; None if the line has none."""
        return self.value_on(table.names[0], {table: line}) if table.names else None

    def value_on(self, series: Series, lines: dict[Table, int]) -> Value:
        """What a sample has under a heading such as "Batch"; None if nothing."""
        value = self.precedents.shown_in(cell) if (cell := series.cell_on(lines)) else None
        return None if isinstance(value, ErrorValue) else value or None

    def labels_on(self, table: Table, line: int) -> list[Label]:
        """What the texts that are typed on a line mean."""
        cells = (series.cells.get(line) for series in table.series)
        return [read_label(self._texts[cell]) for cell in cells if cell in self._texts]

    def is_void(self, table: Table, line: int) -> bool:
        """Whether a line says that its filter was lost or could not be counted."""
        return any(label.is_void for label in self.labels_on(table, line))

    def is_lab_blank(self, table: Table, line: int) -> bool:
        """Whether a line is of a blank that never left the lab."""
        return line in table.blank_lines and any(
            each.names_a_lab_blank for each in self.labels_on(table, line)
        )

    def is_offered(self, table: Table, line: int) -> bool:
        """Whether a line is in use or has formulas. One that a range merely reaches has neither."""
        cells = (series.cells.get(line) for series in table.series)
        return all(map(self.is_typed, table.series)) or any(c and not self.book.is_empty(c) for c in cells)

    def is_typed(self, series: Series) -> bool:
        """Whether a person fills in a column: most of what it holds is no formula."""
        if series not in self._typed:
            filled = [self._saved[cell] for cell in series.cells.values() if not self._saved.is_empty(cell)]
            self._typed[series] = not filled or 2 * sum(bool(each.formula) for each in filled) < len(filled)
        return self._typed[series]

    def role(self, cell: Cell) -> str | None:
        """What a cell is. A count on a blank's line is the blank's."""
        series = self.series_of.get(cell)
        if series and series.table and self.line_of[cell] in series.table.blank_lines:
            is_of_blanks = str(series.role).startswith("blank") and not series.table.with_role("fibers")
            return series.role if is_of_blanks else _ON_A_BLANK.get(series.role or "", OF_A_BLANK)
        if series and not series.table and cell.sheet in self._blank_forms:
            return (
                OF_A_BLANK
                if series.role == CONCENTRATION
                else _ON_A_BLANK.get(series.role or "", series.role)
            )
        return series.role if series else None

    def on_line_of(self, cell: Cell, *roles: str) -> list[Cell]:
        """The cells with these roles on a cell's own line of its table."""
        table, line = self.series_of[cell].table, self.line_of[cell]
        columns = table.with_role(*roles) if table else []
        return [series.cells[line] for series in columns if line in series.cells]

    def described(self, *cells: Cell) -> str:
        """Such as `Counts!C5:C9 ("Fibers")`."""
        series = self.series_of.get(cells[0])
        return self.book.address(*cells) + (f' ("{series.label[:60]}")' if series and series.label else "")

    def holds_typed_result(self, cell: Cell) -> bool:
        """Whether a cell holds a number, or one with a "<", in place of a formula."""
        value, formula, _ = self.book[cell]
        is_number = isinstance(value, float) or bool(isinstance(value, str) and _TYPED_RESULT.match(value))
        return is_number and not formula

    def shows_result(self, cell: Cell) -> bool:
        """Whether a cell showed a result when the workbook was saved. An unused row may show 0."""
        value = self._saved[cell].value
        return bool(value) and read_printed(value) is not None

    def was_typed(self, cell: Cell) -> bool:
        """Whether a cell held an entry when the workbook was saved."""
        return not self._saved.is_empty(cell)

    def text_labelled(self, role: str, near: Cell) -> Cell | None:
        """The nearest cell of a sheet that stands after a label such as "Employee:", outside any table."""
        labels = [
            cell
            for cell, text in self._texts.items()
            if cell.sheet == near.sheet and cell not in self.series_of and read_label(text).role == role
        ]
        is_heading = {
            series.cells[min(series.cells)].moved(down=-1) for series in self.series if series.table
        }
        labels = sorted(
            {*labels} - is_heading, key=lambda cell: (cell.row > near.row, abs(cell.row - near.row))
        )
        beside = (label.moved(right=step) for label in labels[:1] for step in (1, 2))
        return next((cell for cell in beside if not self.book.is_empty(cell)), None)

    def is_for_qualifiers(self, cell: Cell) -> bool:
        """Whether a formula puts a "<" in this cell, or in others of its column."""
        return cell in self.qualifiers or self.series_of.get(cell) in self._qualifier_series

    @cached_property
    def _qualifier_series(self) -> set[Series]:
        return {self.series_of[cell] for cell in self.qualifiers if cell in self.series_of}

    def _is_qualifier(self, cell: Cell) -> bool:
        shown = outcomes(self.precedents.tree(self.precedents.original(cell)))
        return all(isinstance(each, str) for each in shown) and any(
            marks_less_than(str(each)) for each in shown
        )

    def _text_in(self, cell: Cell) -> str:
        value, formula, _ = self.book[self.precedents.original(cell)]
        is_text = isinstance(value, str) and not formula and not _TYPED_RESULT.fullmatch(value.strip())
        return " ".join(str(value).split()) if is_text else ""

    def _add_instruments(self) -> set[Cell]:
        listed: set[Cell] = set()
        for each in dict.fromkeys(self.instruments.values()):
            for heading, role, cells in each.columns:
                self._add(Series(heading, role, {cell.row: cell for cell in cells}))
                listed.update(cells)
            listed.update(each.names)
        return listed

    def _names_in(self, table: Table) -> list[Series]:
        """A running number, or the name of a sample's blank, serves only if there is nothing else."""
        columns = table.with_role("sample")
        proper = [
            series
            for series in columns
            if not read_label(series.label).names_a_blank
            and [self.book[cell].value for cell in series.cells.values()][:2] != [1, 2]
        ]
        return proper or columns[:1]

    def _mark_blanks_by_name(self) -> None:
        """A line is a blank's if another table says so of the same name."""
        names = {self.name_on(table, line) for table in self.tables for line in table.blank_lines}
        for name in (each for each in names if isinstance(each, str)):
            for table, line in self.lines_named(name).items():
                table.blank_lines.add(line)

    def _is_form_of_a_blank(self, sheet: int) -> bool:
        """Whether a sheet is for one filter, which its tab, its name or its type calls a blank."""
        labelled = [series for series in self.series if not series.table and series.sheet == sheet]
        if not any(series.role == "fibers" for series in labelled) or any(
            self._shows_air(cell, series.label) for series in labelled for cell in series.cells.values()
        ):
            return False
        cells = (self.text_labelled(role, Cell(sheet, 0, 0)) for role in ("sample", "type"))
        texts = [self.book.sheets[sheet], *(self._texts.get(cell, "") for cell in cells if cell)]
        return any(read_label(text).names_a_blank for text in texts)

    def _read_sheet(self, rows: dict[int, list[Cell]]) -> None:
        starts: dict[int, tuple[dict[int, str], int]] = {}
        for row in rows:
            is_second_line = row - 1 in starts and starts[row - 1][1] == 2
            if not is_second_line and (found := self._headings_at(rows, row)):
                starts[row] = found
        for start, end in zip(starts, [*list(starts)[1:], max(rows) + 1], strict=False):
            headings, height = starts[start]
            self._add_table(rows, headings, range(start + height, end), title_row=start - 1)
        across = Table()
        for cells in rows.values():
            for cell in cells:
                if cell in self._values and cell not in self.series_of:
                    self._add_labelled(cell, across)
        self._mark_blank_columns(across, rows)

    def _headings_at(self, rows: dict[int, list[Cell]], row: int) -> tuple[dict[int, str], int] | None:
        top = self._without_labelled_values(rows[row])
        found = headings_in([top, self._without_labelled_values(rows.get(row + 1, []))]) if top else None
        if not found:
            return None
        headings = {column: heading.strip() for column, heading in enumerate(found[0]) if heading.strip()}
        roles = {column: read_label(heading).role for column, heading in headings.items()}
        numeric = [column for column in headings if read_label(headings[column]).is_quantity]
        has_names = not {"sample", "worker", "batch"}.isdisjoint(roles.values())
        is_form = {roles[column] for column in numeric} <= {"blank_fibers"} and "batch" not in roles.values()
        if is_form or len(numeric) + has_names < 2:
            return None
        first = Cell(rows[row][0].sheet, 0, row + found[1])
        for column in numeric:  # "Result" is often merged over the "<" and the number
            if first.moved(column) in self.qualifiers and column + 1 not in headings:
                headings[column + 1] = headings.pop(column)
        has_values = [
            any(first.moved(column, down) in self._values for down in range(3))
            and first.moved(column) not in self._texts
            for column in headings
            if read_label(headings[column]).is_quantity
        ]
        return (headings, found[1]) if 2 * sum(has_values) >= len(has_values) else None

    def _without_labelled_values(self, cells: list[Cell]) -> list[str]:
        """A row's texts by column, up to the first run of neighbouring cells that holds a value."""
        texts: dict[int, str] = {}
        for _, run in groupby(enumerate(cells), key=lambda each: each[1].column - each[0]):
            own = [cell for _, cell in run]
            if not any(cell in self._values for cell in own):
                texts |= {cell.column: self._texts[cell] for cell in own}
        return [texts.get(column, "") for column in range(max(texts, default=-1) + 1)]

    def _add_table(
        self, rows: dict[int, list[Cell]], headings: dict[int, str], span: range, title_row: int
    ) -> None:
        table = Table()
        lines: list[int] = []
        sheet = next(iter(rows.values()))[0].sheet
        titles = [self._texts.get(cell, "") for cell in rows.get(title_row, [])]
        in_blanks = any(
            read_label(text).announces_blanks
            for text in (*titles, self.book.sheets[sheet], headings[min(headings)])
        )
        numbered = [
            cell.column for cell in self.numberings if (cell.sheet, cell.row) == (sheet, span.start - 1)
        ]
        columns = range(min(headings), max(*headings, *numbered, 0) + 1)
        copies = (row for row in reversed(span) if any(map(self._is_like_its_neighbour, rows.get(row, []))))
        last_copy = next(copies, span.start)
        for row in span:
            cells = [cell for cell in rows.get(row, []) if cell.column in columns]
            texts = [self._texts[cell] for cell in cells if cell in self._texts]
            if len(texts) == len(cells) == 1 and not any(map(str.isdigit, texts[0])):
                in_blanks = read_label(texts[0]).announces_blanks
            elif (
                texts and len(texts[0].split()) > _LONGEST_NAME and not any(map(self._is_filled_value, cells))
            ):
                continue  # a sentence
            elif cells and not self._is_footer(
                cells, row > last_copy and bool(lines) and lines[-1] != row - 1
            ):
                lines.append(row)
                drew_air = any(self._shows_air(cell, headings.get(cell.column, "")) for cell in cells)
                if (in_blanks and not drew_air) or any(
                    each.plainly_names_a_blank if drew_air else each.names_a_blank
                    for each in map(read_label, texts)
                ):
                    table.blank_lines.add(row)
        has_names = any(read_label(each).role == "sample" for each in headings.values())
        is_grid = bool(lines) and any(
            Cell(sheet, column, lines[0]) in self.numberings
            and read_label(heading).role in ("fields", "field_count")
            for column, heading in headings.items()
        )
        for column in columns if lines else ():
            heading = headings.get(column, "")
            role = read_label(heading).role
            if (
                column == columns[0]
                and role == "blank_fibers"
                and Cell(sheet, column, lines[0]) in self._texts
            ):
                role = "sample"  # "Field blanks" heads the names in a table of blanks
            if role == "fibers" and is_grid:
                role = "field_count"
            is_text = self.precedents.original(Cell(sheet, column, lines[0])) in self._texts
            if column == columns[0] and not role and is_text and not has_names:
                role = "sample"
            self._add(Series(heading, role, {line: Cell(sheet, column, line) for line in lines}, table))

    def _is_filled_value(self, cell: Cell) -> bool:
        return cell in self._values and not self.book.is_empty(cell)

    def _shows_air(self, cell: Cell, heading: str) -> bool:
        value = self.book[cell].value
        return (
            read_label(heading).role in ("volume", "minutes", "time_off")
            and isinstance(value, float)
            and value > 0
        )

    def _is_footer(self, cells: list[Cell], stands_apart: bool) -> bool:
        """Whether a line of a table is a total or a labelled value, and not a sample."""
        values = [cell for cell in cells if cell in self._values]
        if any(map(self._sums_its_column, values)):
            return True
        if not values or any(map(self._is_like_its_neighbour, values)):
            return False
        first = self._texts.get(cells[0], "")
        if read_label(first).names_a_summary:
            return True
        labels = [self._label_beside(cell) for cell in values]
        starts_with_label = bool(first) and labels[0].startswith(first)
        return all(labels) and (
            stands_apart or (starts_with_label and all(read_label(each).names_a_value for each in labels))
        )

    def _sums_its_column(self, cell: Cell) -> bool:
        """Whether a formula takes in several cells above it, and none of its own row."""
        sources = [each for each in self.precedents.direct(cell) if each.sheet == cell.sheet]
        above = sum(each.column == cell.column and each.row < cell.row for each in sources)
        return above > 1 and all(each.row != cell.row for each in sources)

    def _is_like_its_neighbour(self, cell: Cell) -> bool:
        own = self.precedents.as_written(cell)
        neighbours = (self.precedents.as_written(cell.moved(down=step)) for step in (-1, 1))
        return bool(areas_in(own)) and any(outline(each) == outline(own) for each in neighbours)

    def _add_labelled(self, cell: Cell, across: Table) -> None:
        run = [cell]
        while (following := run[-1].moved(right=1)) in self._values and following not in self.series_of:
            run.append(following)
        beside, above = self._label_beside(cell), self._label_above(cell)
        if cell.moved(right=-1) in self.numberings:  # a row of a grid
            beside = ""
        elif not read_label(beside).role and (read_label(above).role or not beside):
            beside, run = above, [cell]
        elif (
            read_label(beside).names_a_summary and not read_label(beside).role and self._sums_its_column(cell)
        ):  # the "Total" of a tally
            summed = self.precedents.direct(cell)[0]
            if self.role(summed) in ("fibers", "field_count"):
                beside = f"{beside} {self.series_of[summed].label}"
        unit = self._texts.get(run[-1].moved(right=1), "")
        if beside and read_label(unit).is_bare_unit and run[-1].moved(right=2) not in self._values:
            beside = self._with_unit(beside, unit)
        cells = {each.column: each for each in run}
        self._add(Series(beside, read_label(beside).role, cells, across if len(run) > 1 else None))

    @staticmethod
    def _with_unit(label: str, unit: str) -> str:
        """A unit such as "fibers" is left off, since "Fields counted, fibers" would name another thing."""
        said = read_label(unit)
        return label if said.may_be_label and said.role in ("fibers", "fields") else f"{label} ({unit})"

    def _label_beside(self, cell: Cell) -> str:
        unit = ""
        for text in self._texts_to_the_left(cell):
            if read_label(text).may_be_label and len(text) > 2:
                return f"{text} ({unit})" if unit else text
            unit = text if read_label(text).is_bare_unit else unit
        return unit

    def _texts_to_the_left(self, cell: Cell) -> Iterator[str]:
        for step in range(1, _FURTHEST_LABEL + 1):
            if (other := cell.moved(right=-step)) in self._values:
                return
            if other in self._texts:
                yield self._texts[other]

    def _label_above(self, cell: Cell) -> str:
        return self._texts.get(cell.moved(down=-1), "")

    def _mark_blank_columns(self, across: Table, rows: dict[int, list[Cell]]) -> None:
        columns = {line for series in across.series for line in series.cells}
        last_row = max(
            (cell.row for series in across.with_role("fibers") for cell in series.cells.values()), default=0
        )
        across.blank_lines = {
            cell.column
            for row, cells in rows.items()
            for cell in cells
            if row < last_row
            and cell.column in columns
            and read_label(self._texts.get(cell, "")).plainly_names_a_blank
        }

    def _add(self, series: Series) -> None:
        self.series.append(series)
        if series.table:
            series.table.series.append(series)
        for line, cell in series.cells.items():
            self.series_of[cell], self.line_of[cell] = series, line


def _numberings(book: Book) -> set[Cell]:
    """The cells that number the fields of a count grid: 1, 2, 3… along a row, or even steps down a column."""

    def number(cell: Cell) -> float | None:
        value = book[cell].value
        return value if isinstance(value, float) and not book[cell].formula else None

    found: set[Cell] = set()
    for start in (cell for cell in book.contents if number(cell) is not None and cell not in found):
        for right, down, step in ((1, 0, 1), (0, 1, 1), (0, 1, 10), (0, 1, 20)):
            run = [start]
            while number(following := run[-1].moved(right, down)) == (number(run[-1]) or 0) + step:
                run.append(following)
            is_in_order = len(run) >= _SHORTEST_NUMBERING and (number(start) or 0) % 5 <= 1
            above = read_label(str(book[start.moved(down=-1)].value or "")).role if is_in_order else None
            if is_in_order and (
                right or len(run) >= USUAL_FIELDS or above in (None, "fields", "field_count")
            ):
                found.update(run)
    return found
