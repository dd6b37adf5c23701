"""Finding the lists of microscopes, filters and pumps from which a person picks one by its name."""

from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from conformance.candidates.workbook.book import Area, Book, Cell
from conformance.candidates.workbook.formulas import Node, calls_in
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.selections import Selection
from conformance.lab.procedure import DIAMETERS
from conformance.reading import read_label

SIZES = (*DIAMETERS, *DIAMETERS.values())
FACTOR = "factor"
"""A pump's correction, by which a flow is multiplied."""

_OF_SAMPLES = ("fibers", "volume", "minutes", "time_on", "concentration")
_WIDEST_GAP = 2  # empty rows
_USUAL_FACTORS = (0.8, 1.25)


class Column(NamedTuple):
    """One figure of each instrument."""

    heading: str
    role: str | None
    cells: tuple[Cell, ...]


class InstrumentList(NamedTuple):
    """The whole list as a person sees it, however much of it the formulas search."""

    names: tuple[Cell, ...]
    columns: tuple[Column, ...]


def searches_in(node: Node) -> Iterator[tuple[Cell, Cell]]:
    """For each search down a column by a cell's contents: that cell, and the top of the searched range."""
    for call in calls_in(node):
        selection = Selection.of(call)
        pairs = [(key, keys) for keys, key in selection.conditions] if selection else []
        is_search = call.name in ("VLOOKUP", "XLOOKUP", "LOOKUP", "MATCH") and len(call.arguments) > 1
        for key, keys in [call.arguments[:2]] if is_search else pairs:
            if isinstance(key, Area) and isinstance(keys, Area) and key.is_one_cell:
                yield key.first, keys.first


def instrument_lists(precedents: Precedents) -> dict[Cell, InstrumentList]:
    """Each list that some formula searches, by the cell at which the search begins."""
    tops = {top for cell in precedents.formula_cells for _, top in searches_in(precedents.as_written(cell))}
    return {top: found for top in sorted(tops) if (found := _list_at(precedents, top))}


def _list_at(precedents: Precedents, top: Cell) -> InstrumentList | None:
    book = precedents.book
    last = book.last_cells.get(top.sheet, top)
    near = [top._replace(row=row) for row in range(top.row, min(last.row, top.row + 20) + 1)]
    first = next((cell for cell in near if not book.is_empty(cell) and _has_numbers(book, cell)), None)
    if first is None:
        return None
    names = [*reversed(list(_names_from(book, first, -1))), first, *_names_from(book, first, 1)]
    head = names[0].moved(down=-1)
    columns = []
    for heading in _run_around(book, head):
        text, cells = str(book[heading].value), tuple(name._replace(column=heading.column) for name in names)
        numbers = [value for cell in cells if isinstance(value := book[cell].value, float)]
        label = read_label(text)
        is_factor = (
            label.names_a_factor and numbers and _USUAL_FACTORS[0] < median(numbers) < _USUAL_FACTORS[1]
        )
        if heading != head:
            columns.append(Column(text, FACTOR if is_factor else label.role, cells))
    roles = {column.role for column in columns}
    is_list = roles & {*SIZES, FACTOR, "flow"} and roles.isdisjoint(_OF_SAMPLES)
    title = read_label(str(book[head].value))
    if not is_list or title.names_samples or title.role == "method":
        return None
    return InstrumentList(tuple(names), tuple(columns))


def _names_from(book: Book, cell: Cell, step: int) -> Iterator[Cell]:
    gap = 0
    while gap <= _WIDEST_GAP and cell.row > 0:
        cell = cell.moved(down=step)
        if book.is_empty(cell) or book[cell].value == "":
            gap += 1
        elif _has_numbers(book, cell):
            gap = 0
            yield cell
        else:
            return


def _has_numbers(book: Book, cell: Cell) -> bool:
    return any(isinstance(book[each].value, float) for each in _run_around(book, cell))


def _run_around(book: Book, cell: Cell) -> list[Cell]:
    """The filled cells of its row, up to a gap on either side."""
    run = [] if book.is_empty(cell) else [cell]
    for step in (-1, 1):
        other = cell.moved(right=step)
        while not (book.is_empty(other) and book.is_empty(other.moved(right=step))):
            run += [] if book.is_empty(other) else [other]
            other = other.moved(right=step)
    return sorted(run)
