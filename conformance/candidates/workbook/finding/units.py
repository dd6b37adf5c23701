"""How a cell shows its number: in which unit, and with which cell for its "<"."""

from conformance.candidates.workbook.book import MINUTES_A_DAY, Cell
from conformance.candidates.workbook.cells import Input
from conformance.candidates.workbook.finding.layout import BLANK_PER_FIELD, Layout
from conformance.lab.units import unit_in
from conformance.reading import ROLES

_IN_MILLIMETRES = {"graticule_diameter": 1e-3}  # a procedure gives it in µm


def unit_size(label: str, role: str) -> float | None:
    """What one of the unit that a label names is in the contract's unit."""
    unit = unit_in(label, ROLES[role].quantity)
    return unit.scale if unit else None


def scale_of(layout: Layout, cell: Cell, role: str) -> float:
    """The number in a cell over the contract's number."""
    number_format = layout.book[cell].number_format
    if role == "minutes" and ":" in number_format:
        return 1 / MINUTES_A_DAY
    size = unit_size(layout.series_of[cell].label, role) or unit_size(number_format, role)
    return float(f"{_IN_MILLIMETRES.get(role, 1) / size:.15g}") if size else 1


def input_at(layout: Layout, cell: Cell) -> Input:
    """A cell as the input that its heading makes it."""
    role = layout.role(cell) or ""
    if role == BLANK_PER_FIELD:
        return Input("blank_fibers", cell, 0.01)
    return Input(role, cell, scale_of(layout, cell, role))


def qualifier_of(layout: Layout, result: Cell) -> Cell | None:
    """The cell that holds a result's "<", if formulas print it apart."""
    beside = [result.moved(right=-1)]
    if layout.book.is_empty(result.moved(right=2)):  # a "<" before another number belongs to that one
        beside.append(result.moved(right=1))
    named = layout.on_line_of(result, "qualifier")
    return next((cell for cell in (*beside, *named) if layout.is_for_qualifiers(cell)), None)
