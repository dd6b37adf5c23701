"""Finding a map's cells in the open workbook, and checking that each can play its part."""

import re
from dataclasses import dataclass

from openpyxl.utils import column_index_from_string

from conformance.candidates.workbook.cell_map import Reference, Wiring
from conformance.candidates.workbook.office import Cell, Office, OfficeError
from conformance.errors import CandidateError
from conformance.text import printable

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,9})")


@dataclass(frozen=True)
class Cells:
    """A function's cells, in the order of its wiring."""

    inputs: tuple[Cell, ...]
    outputs: tuple[Cell, ...]


def find_cells(office: Office, wiring: Wiring) -> Cells:
    """The cells of one function, or a CandidateError that names the one at fault."""
    found: dict[Cell, Reference] = {}
    for reference in (*wiring.inputs, *wiring.outputs):
        cell = _find(office, reference)
        if cell in found:
            raise _fault(reference, f"{office.address(cell)} is already {found[cell].role}")
        found[cell] = reference
        _check(office, cell, reference, is_input=reference in wiring.inputs)
    cells = tuple(found)
    return Cells(cells[: len(wiring.inputs)], cells[len(wiring.inputs) :])


def _find(office: Office, reference: Reference) -> Cell:
    sheet = _sheet_number(office.sheets, reference)
    address = _ADDRESS.fullmatch(reference.cell)
    if address is None:
        corners = office.find_name(sheet, reference.cell)
        if corners is None:
            raise _fault(
                reference,
                f"{reference.cell!r} is neither one cell, such as B4 or Results!B4, "
                "nor the name of a cell in the workbook",
            )
        if corners[0] != corners[1]:
            raise _fault(reference, f"the name {reference.cell!r} covers more than one cell")
        return corners[0]
    if sheet is None and len(office.sheets) > 1:
        raise _fault(
            reference,
            f'{reference.cell} could be on any of several sheets. Add sheet = "{office.sheets[0]}", '
            f"or whichever it is of {_listed(office.sheets)}",
        )
    return Cell(sheet or 0, column_index_from_string(address[1]) - 1, int(address[2]) - 1)


def _sheet_number(sheets: list[str], reference: Reference) -> int | None:
    if reference.sheet is None:
        return None
    # A tab often has a space at its end that nobody can see.
    for spelling in (str, lambda name: name.strip().casefold()):
        numbers = [
            number for number, name in enumerate(sheets) if spelling(name) == spelling(reference.sheet)
        ]
        if len(numbers) == 1:
            return numbers[0]
    raise _fault(reference, f"the workbook has no sheet {reference.sheet!r}. It has {_listed(sheets)}")


def _check(office: Office, cell: Cell, reference: Reference, is_input: bool) -> None:
    try:
        fit = office.accepts_input(cell) if is_input else office.holds_formula(cell)
    except OfficeError as error:
        if not office.is_running:
            raise
        raise _fault(reference, f"there is no cell {reference.cell} on a sheet") from error
    if fit:
        return
    if is_input:
        raise _fault(
            reference,
            f"a number can't be typed into {office.address(cell)}: it is part of an array formula, "
            "or it is locked",
        )
    raise _fault(reference, f"{office.address(cell)} holds no formula, so it can't be a result")


def _listed(sheets: list[str]) -> str:
    return ", ".join(map(repr, sheets))


def _fault(reference: Reference, problem: str) -> CandidateError:
    return CandidateError(f"In the cell map, {reference.role}: {printable(problem, 600)}.")
