"""Splitting a sheet into tables with a row for each sample, and the lines around them."""

from collections.abc import Mapping
from dataclasses import replace

from conformance.lab.vocabulary import wording
from conformance.reading.tables.blocks import heads_figures
from conformance.reading.tables.data_rows import are_terms, fits, is_data, is_label, is_side_table
from conformance.reading.tables.first_headings import layout_at
from conformance.reading.tables.layout import (
    Layout,
    has_number,
)
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import (
    Found,
    Table,
)
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.labels import names_twa, section_kind, shape
from conformance.reading.words.sr_ranges import sr_table_height
from conformance.sheets import Sheet

_SHORTEST_TITLE = 30
_LONGEST_REMARK = 120
_LONGEST_SR_TABLE = 20


def split(
    sheet: Sheet, first: tuple[int, Layout] | None, wanted: Wanted, known: Mapping[int, Table] | None = None
) -> Found:
    """The sheet's tables, and every other line. `first` is its first table of counts, if it has one."""
    return _Splitter(sheet, first, wanted, known or {}).run()


class _Splitter:
    """Goes down a sheet, and gives each line to the table whose headings came last, or to none."""

    def __init__(
        self, sheet: Sheet, first: tuple[int, Layout] | None, wanted: Wanted, known: Mapping[int, Table]
    ) -> None:
        self._sheet, self._wanted = sheet, wanted.by_name()
        self._start = first[0] if first else len(sheet.rows)
        self._first = first[1] if first else None
        self._known = {place: table.layout for place, table in known.items()}
        self._tables = {
            table.layout.headings: replace(table, rows=[], places=[], second_lines={})
            for table in known.values()
        }
        self._headings: tuple[str, ...] = ()
        """The last that were passed, which may be those of a table that is not about samples."""
        self._table: Table | None = None
        self._others: list[OtherLine] = []
        self._sections = [(0, section_kind(sheet.name))]
        self._titles = {
            _without_numbers(row) for row in sheet.rows[: self._start] if len("".join(row)) > _SHORTEST_TITLE
        }
        self._page_headings = _headings_atop_pages(sheet, self._start)

    def run(self) -> Found:
        index = 0
        while index < len(self._sheet.rows):
            index = self._take_one(index)
            if self._table and not self._table.layout.missing(self._wanted) and index > self._start:
                index = self._take_samples(self._table, index)
        tables = list(self._tables.values())
        for table in tables:
            table.rows = list(map(self._sheet.rows.__getitem__, table.places))
        counted = [table for table in tables if self._has_counts(table)]
        return Found(counted, self._others, [table for table in tables if not self._has_counts(table)])

    def _has_counts(self, table: Table) -> bool:
        return not table.layout.missing(self._wanted)

    def _take_samples(self, table: Table, start: int) -> int:
        """Take the rows that are plainly samples. Nearly every row passes here, so it is kept quick."""
        columns, rows = table.layout.columns, self._sheet.rows
        count = next(
            (columns[role] for role in ("fibers", "fibers_per_fields", "field_count") if role in columns), 0
        )
        fields = columns.get("fields")
        width, end = max(count, fields or 0), start
        for end in range(start, len(rows) + 1):
            row = rows[end] if end < len(rows) else []
            if len(row) <= width or not (
                row[count][:1].isdigit() if fields is None else row[count] and row[fields].isdigit()
            ):
                break
            first = row[0] or next(filter(None, row))
            if (not first[-1].isdigit() and is_label(first)) or (fields is None and names_twa(shape(first))):
                break
        table.places += range(start, end)
        return end

    def _take_one(self, index: int) -> int:
        """Take a line of any kind, and return the place of the next."""
        sheet, table, row = self._sheet, self._table, self._sheet.rows[index]
        if height := sr_table_height(sheet.rows[index : index + _LONGEST_SR_TABLE]):
            self._others += [OtherLine.at(sheet, at) for at in range(index, index + height)]
            return index + height
        if layout := self._headings_at(index):
            new = Table(sheet, layout, sheet.lines[index], hidden_columns=sheet.hidden_columns)
            self._table, self._headings = self._tables.setdefault(layout.headings, new), layout.headings
            self._table.sections = self._sections
            if announced := section_kind(layout.heading("sample")):
                self._sections.append((sheet.lines[index], announced))
            return index + layout.height
        if are_terms(row) and index + 1 < len(sheet.rows) and has_number(sheet.rows[index + 1][:1]):
            self._others += [OtherLine.at(sheet, index), OtherLine.at(sheet, index + 1)]
            return index + 2
        is_under_row = table is not None and table.places[-1:] == [index - 1]
        if table and is_under_row and table.has_two_lines_each and not fits(row, table.layout):
            pass  # a second line like the others, even if it reads like a title or a blank
        elif sum(map(bool, row)) == 1 and (announced := section_kind(row[-1])):
            self._sections.append((sheet.lines[index], announced))
        elif table and not self._is_page_furniture(index) and is_data(row, table, self._has_counts(table)):
            table.places.append(index)
            table.has_gaps = True
            return index + 1
        elif (table is None or table.places) and heads_figures(
            sheet.rows[index : index + 2], 2 if table else 1
        ):
            self._table, self._headings = None, tuple(" ".join(cell.split()) for cell in row)
            self._others.append(OtherLine.at(sheet, index))
            return index + 1
        line = OtherLine.at(sheet, index, self._headings)
        if table and is_under_row and len(line.text) < _LONGEST_REMARK:
            table.second_lines[index - 1] = line.text
        self._others.append(line)
        return index + 1

    def _headings_at(self, index: int) -> Layout | None:
        rows, first = self._sheet.rows, {self._start: self._first} if self._first else {}
        for start, known in (self._known | first).items():
            lines = rows[start : start + known.height]
            if index == start or (index > start and lines and rows[index : index + len(lines)] == lines):
                return None if self._table and self._table.layout is known and not lines else known
        layout = layout_at(self._sheet, index, self._wanted)
        if layout is None or index < self._start < index + layout.height:
            return None
        if not layout.missing(self._wanted):
            return layout if index > self._start and len(layout.columns) > 2 else None
        if self._table and not self._table.places:
            return None  # a line of units, just under the headings
        below = rows[index + layout.height : index + layout.height + 1]
        shapes = set(map(shape, filter(None, rows[index])))
        if any(shapes.intersection(map(shape, row)) for row in below):
            return None  # two lines of one kind, such as two workers' TWAs
        return layout if is_side_table(layout) and any(fits(row, layout) for row in below) else None

    def _is_page_furniture(self, index: int) -> bool:
        """Whether a line is a page's header or footer, or a title that comes again."""
        row, pages = self._sheet.rows[index], self._sheet.pages
        is_title = index > self._start and _without_numbers(row) in self._titles
        if is_title or self._sheet.lines[index] in self._sheet.margin_lines:
            return True
        if not pages or sum(has_number([cell]) for cell in row) > 1:
            return False
        if any(wording(cell).has("page", "number") for cell in row):
            return True
        # What stands between the top of a page and the headings there is no sample.
        return self._start < index < self._page_headings.get(pages[index], 0)


def _without_numbers(row: list[str]) -> str:
    return " ".join(shape(" ".join(row)).split())


def _headings_atop_pages(sheet: Sheet, start: int) -> dict[int, int]:
    """For each page of a PDF, the place of the repeated headings, if no figures stand above them."""
    found: dict[int, int] = {}
    for index, page in enumerate(sheet.pages):
        if page not in found:
            row = sheet.rows[index]
            if row in sheet.rows[start : start + 1]:
                found[page] = index
            elif sum(has_number([cell]) for cell in row) > 1:
                found[page] = 0
    return found
