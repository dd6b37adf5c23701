"""Laying a document's rows out as cells, so that each column keeps its index from page to page."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from conformance.sheets.pdf.rows import Row
from conformance.sheets.pdf.strips import Column, Strips, columns_of
from conformance.sheets.pdf.text import QUALIFIERS, Cells, Text, edges, in_line, joined, overlap, shares_edge
from conformance.sheets.pdf.walls import Walls, walls_of

_DETACHED = 3.5  # ems between a table and the lines around it
_OUT_OF_LINE = "it does not line up with the table's columns"


@dataclass
class _Table:
    """Headings, and every row from there to the next headings that differ."""

    heading: Row | None
    rows: list[Row] = field(default_factory=list)


def laid_out(rows: list[Row]) -> Iterator[tuple[Row, Cells]]:
    """Each row with its cells."""
    tables = [_Table(None)]
    for row in rows:
        if row.is_heading and not _repeats(row, tables[-1].heading):
            upper: list[Row] = []
            while tables[-1].rows and tables[-1].rows[-1].is_upper_heading:
                upper.insert(0, tables[-1].rows.pop())
            tables.append(_Table(row, upper))
        tables[-1].rows.append(row)
    for table in tables:
        yield from _lay_out(table.heading, table.rows) if table.heading else _lay_out_unheaded(table.rows)


def _repeats(row: Row, heading: Row | None) -> bool:
    return (
        heading is not None
        and len(row.cells) == len(heading.cells)
        and all(a.text == b.text and in_line(a, b) for a, b in zip(row.cells, heading.cells, strict=True))
    )


def _blocks(rows: list[Row]) -> list[list[Row]]:
    """The rows, parted at each new page, each wide gap, and the edge of each ruled table."""
    blocks = [[rows[0]]] if rows else []
    for above, row in pairwise(rows):
        lines = max(cell.text.count("\n") for cell in above.cells + row.cells)
        is_near = row.baseline - above.baseline < (_DETACHED + 1.2 * lines) * row.size
        leaves_box = _is_boxed(above) and not _is_boxed(row) and not row.is_data and len(row.cells) == 1
        if row.page is above.page and is_near and not leaves_box:
            blocks[-1].append(row)
        else:
            blocks.append([row])
    return blocks


def _is_boxed(row: Row) -> bool:
    return any(row.page.ruling.vertical.around(cell.centre, cell.middle) for cell in row.cells)


def _lay_out_unheaded(rows: list[Row]) -> Iterator[tuple[Row, Cells]]:
    """Titles, and any table whose headings were not recognised, such as one that is headed by numbers."""
    for block in _blocks(rows):
        # A line of several cells may be headings, so the figures must keep their places below it.
        wide = [row for row in block if row.is_data or (row.cells[2:] and ":" not in row.cells[0].text)]
        placed = set(wide) if wide[1:] and any(row.is_data for row in wide) else set()
        walls = walls_of(None, [row for row in wide if row.is_data])
        grid = _Grid(None, Strips([row.cells for row in wide]))
        for row in block:
            if walls and placed and walls.enclose(row):
                yield row, walls.place(row)
            else:
                yield row, (walls or grid).place(row) if row in placed else dict(enumerate(row.cells))


def _lay_out(heading: Row, rows: list[Row]) -> Iterator[tuple[Row, Cells]]:
    names = Strips([heading.cells])
    for row in rows:
        # In a typed report, one space may be all that parts two columns.
        row.cells = [part for cell in row.cells for part in names.split(cell)] if row.is_data else row.cells
    blocks = _blocks(rows)
    body = _Body(heading)
    for block in blocks:
        top = _heading_level(block)
        for is_data, run in groupby(block, key=lambda row: row.is_data and row.baseline > top):
            if is_data:
                body.offer(list(run))
    walls = walls_of(heading, list(body.rows))
    grid = walls or _Grid(heading, Strips([row.cells for row in body.rows]))
    for block in blocks:
        is_in_table = any(row in body.rows or row.is_heading for row in block)
        moved = None if is_in_table else _moved_grid(block, len(grid))
        top, is_lone = _heading_level(block), is_in_table or sum(row.is_data for row in block) < 2
        for row in block:
            if row.is_upper_heading or (walls and walls.enclose(row)):
                yield row, grid.place(row)
            elif moved:
                yield row, moved.place(row)
            elif row.baseline < top:
                yield row, _aside(row, block)
            elif (
                row in body.rows
                or (is_in_table and not row.is_data and not _is_outside(row, walls))
                or (is_lone and body.has_place_for(row))
            ):
                yield row, grid.place(row)
            else:
                yield row, _aside(row, block)


def _is_outside(row: Row, walls: Walls | None) -> bool:
    """Whether a line of several cells lacks the walls that its table has, or is the page's letterhead."""
    is_unruled = bool(walls) and not row.walls and not row.is_heading
    return len(row.cells) > 1 and (is_unruled or row.cells[0].is_letterhead)


class _Body:
    """The rows that decide where a table's columns are. Figures that stand elsewhere must not shift them."""

    def __init__(self, heading: Row) -> None:
        self.rows: dict[Row, None] = {}
        self.edges = {edge for cell in heading.cells for edge in edges(cell)}
        self.taken: set[int] = set()
        self.most_cells = len(heading.cells) + 1
        self.first_cells_end = -math.inf

    def offer(self, rows: list[Row]) -> None:
        """Take in some adjacent rows, if they are the first or line up with those so far."""
        cells = [cell for row in rows for cell in row.cells]
        aligned = [shares_edge(cell, self.edges) for cell in cells]
        # A cell in a column that was empty so far counts neither way.
        astray = sum(
            not fits and not self.taken.isdisjoint(_points(cell))
            for cell, fits in zip(cells, aligned, strict=True)
        )
        # Rows that stand a whole column further right line up too, but then the first column is empty.
        is_wider = astray > 0 and any(len(row.cells) > self.most_cells for row in rows)
        is_shifted = len(rows) > 1 and all(row.cells[0].left > self.first_cells_end for row in rows)
        if not self.rows or (
            sum(aligned) >= 2 * len(rows) and astray <= 0.2 * len(cells) and not is_shifted and not is_wider
        ):
            self.first_cells_end = max(self.first_cells_end, *(row.cells[0].right for row in rows))
            self.most_cells = max(self.most_cells, *(len(row.cells) for row in rows))
            self.rows |= dict.fromkeys(rows)
            for cell in cells:
                self.edges.update(edges(cell))
                self.taken.update(_points(cell))

    def has_place_for(self, row: Row) -> bool:
        return len(row.cells) > 1 and all(
            shares_edge(cell, self.edges) for cell in row.cells if cell.is_value or not row.is_data
        )


def _points(cell: Text) -> range:
    return range(round(cell.left), round(min(cell.right, cell.left + 1000)))


def _heading_level(block: list[Row]) -> float:
    return next((row.baseline for row in block if row.is_heading), block[0].baseline - 1)


def _moved_grid(block: list[Row], columns: int) -> "_Grid | None":
    """The grid of rows that stand elsewhere on their page, if they fill every column of the table."""
    data = [row.cells for row in block if row.is_data]
    moved = _Grid(None, Strips(data))
    is_full = len(moved) == columns and any(len(cells) == columns for cells in data)
    return moved if is_full else None


def _aside(row: Row, block: list[Row]) -> Cells:
    """A line that is no part of the table. Its numbers must not pass for those of a sample."""
    row.is_aside = not row.is_data or len(block) == 1
    if len(block) == 1 and not row.is_data and not any(cell.text.endswith(":") for cell in row.cells):
        return {0: joined(row.cells, "  ")}
    cells = [
        replace(cell, doubt=_OUT_OF_LINE) if row.is_data and cell.is_value else cell for cell in row.cells
    ]
    return dict(enumerate(cells))


class _Grid:
    def __init__(self, heading: Row | None, strips: Strips) -> None:
        self.strips = strips
        if heading:
            self.columns = columns_of(heading.cells, strips, heading.page.ruling.vertical)
        else:
            self.columns = [Column(None, [strip], strip.left, strip.right) for strip in strips.all]
        self.has_headings = heading is not None
        self.indexes = {strip: index for index, column in enumerate(self.columns) for strip in column.strips}

    def __len__(self) -> int:
        return len(self.columns)

    def place(self, row: Row) -> Cells:
        if row.is_heading:
            indexes = [index for index, column in enumerate(self.columns) if column.heading]
            if len(indexes) == len(row.cells):
                return dict(zip(indexes, row.cells, strict=True))
        if len(row.cells) == 1 and not row.cells[0].is_value and len(self._columns_under(row.cells[0])) != 1:
            return {0: row.cells[0]}
        cells: Cells = {}
        for cell in (part for whole in row.cells for part in self.strips.split(whole)):
            index, doubt = self._column(cell)
            cell = replace(cell, doubt=doubt) if doubt and not cell.doubt else cell
            if index in cells:
                before = cells[index]
                cell = joined([before, cell], " ")
                if before.text not in QUALIFIERS and any(map(str.isdigit, cell.text)) and row.is_data:
                    cell.doubt = "it shares its column with other text"
            cells[index] = cell
        for cell in list(cells.values()):
            for strip in self.strips.under(cell) if any(map(str.isdigit, cell.text)) else ():
                for rival in strip.rivals:
                    index = self.columns.index(rival)
                    cells[index] = replace(cells.get(index, cell), doubt=strip.doubt)
        if self.has_headings:
            self._join_unheaded(cells)
        return cells

    def _columns_under(self, cell: Text) -> list[int]:
        by_strip = sorted({self.indexes[strip] for strip in self.strips.under(cell)})
        return by_strip or [index for index, column in enumerate(self.columns) if overlap(cell, column) > 0]

    def _column(self, cell: Text) -> tuple[int, str]:
        """A cell's column, and any reason to doubt it."""
        under = self._columns_under(cell)
        if len(under) == 1:
            return under[0], ""
        has_value = any(word.is_value for word in cell.words or [cell])
        if not under:
            nearest = max(range(len(self.columns)), key=lambda index: overlap(cell, self.columns[index]))
            return nearest, _OUT_OF_LINE if has_value else ""
        aligned = [self.indexes[strip] for strip in self.strips.under(cell) if shares_edge(cell, strip.edges)]
        is_prose = len(cell.words) > 1 and not cell.words[0].is_value and not cell.words[-1].is_value
        return (aligned or under)[0], "it runs over two columns" if has_value and not is_prose else ""

    def _join_unheaded(self, cells: Cells) -> None:
        """A "<" or a number in a column with no heading may be part of the number beside it."""
        for (index, cell), (next_index, next_cell) in pairwise(sorted(cells.items())):
            is_unheaded = self.columns[index].heading is None
            if is_unheaded and cell.text in QUALIFIERS and next_cell.is_value:
                cells[next_index] = joined([cells.pop(index), next_cell], "")
            elif (
                (is_unheaded or self.columns[next_index].heading is None)
                and cell.is_value
                and next_cell.is_value
                and next_cell.left - cell.right < 0.8 * cell.size
            ):
                for each in (index, next_index):
                    cells[each] = replace(cells[each], doubt="it may be one number with the digits beside it")
