"""Finding a map's cells in the workbook, and checking that each can play its part."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from conformance.candidates.workbook.book import Area, Book, Cell, Value
from conformance.candidates.workbook.cell_map import Reference, Wiring
from conformance.candidates.workbook.formulas import parse
from conformance.candidates.workbook.xlsx_book import area_of
from conformance.common.surface import cell_label, worded
from conformance.common.text import counted, printable
from conformance.contract import Returns
from conformance.errors import CandidateError
from conformance.lab.procedure import Procedure

MAX_SAMPLES = 20_000


class Input(NamedTuple):
    """A cell that is typed into."""

    name: str
    cell: Cell
    scale: float
    grid: tuple[Cell, ...] = ()
    """The single fields that the cell sums or counts. These are typed into, and it is not."""
    is_spare: bool = False
    """It is for one more blank than the workbook now has, so it may also be left empty."""

    @property
    def cells(self) -> tuple[Cell, ...]:
        return self.grid or (self.cell,)


class Choice(NamedTuple):
    """A cell in which a person names one of a list of instruments."""

    cell: Cell
    role: str
    """What the list gives of each, such as `field_area`."""
    scale: float
    options: tuple[tuple[Value, Cell], ...]
    """Each instrument's name, and the cell of its figure."""
    figure: float | None
    """What the chosen one is given. If None, it comes from the case."""


class Slot(NamedTuple):
    """A row that can hold one sample of a shift."""

    sample: "Calculation"
    """Its inputs are a count with its volume and time, or else a concentration with its time."""
    name: str
    is_required: bool
    present: Mapping[Cell, Value]
    """What else is typed to put it in the shift."""
    absent: Mapping[Cell, Value]
    """What is typed to keep it out."""


class Shift(NamedTuple):
    """The rows that a TWA must take in."""

    slots: tuple[Slot, ...]
    others: tuple["Calculation", ...]
    """The samples that it must not."""
    hours: float
    procedure: Procedure = Procedure()
    """The one in force, from which the counts follow."""


class Calculation(NamedTuple):
    """One function's cells for one sample: a row of a table, or a form."""

    wiring: Wiring
    inputs: tuple[Input, ...]
    outputs: tuple[Cell, ...]
    qualifier: Cell | None
    setup: Mapping[Cell, Value] = MappingProxyType({})
    """What is typed once, before its cases. The spare rows have been filled in already."""
    choices: tuple[Choice, ...] = ()
    shift: Shift | None = None
    lacks_blanks: bool = False
    """Its batch has no blank, though others have."""

    def under(self, procedure: Procedure) -> "Calculation":
        """The same, with its shift under this procedure."""
        return self._replace(shift=self.shift and self.shift._replace(procedure=procedure))

    @property
    def samples(self) -> list["Calculation"]:
        """Itself, or else those of its shift's rows and of the other rows."""
        return [*(slot.sample for slot in self.shift.slots), *self.shift.others] if self.shift else [self]

    @property
    def number_cells(self) -> list[Cell]:
        """The cells that its cases type numbers into."""
        inputs = (cell for sample in self.samples for each in sample.inputs for cell in each.cells)
        figures = (cell for sample in self.samples for each in sample.choices for _, cell in each.options)
        return list(dict.fromkeys((*inputs, *figures)))

    @property
    def name_cells(self) -> list[Cell]:
        """The other cells that its cases type into."""
        slots = self.shift.slots if self.shift else ()
        keys = (cell for slot in slots for cell in (*slot.present, *slot.absent))
        cells = (*(each.cell for sample in self.samples for each in sample.choices), *keys)
        numbers = set(self.number_cells)
        return [cell for cell in dict.fromkeys(cells) if cell not in numbers]

    @property
    def typed_cells(self) -> list[Cell]:
        return [*self.number_cells, *self.name_cells]

    @property
    def read_cells(self) -> list[Cell]:
        """The outputs, and then the qualifier."""
        return [*self.outputs, *([self.qualifier] if self.qualifier else [])]


def find_calculations(book: Book, wiring: Wiring) -> list[Calculation]:
    """One for each cell of the output, or a CandidateError that names the entry at fault."""
    references = (*wiring.inputs, *wiring.outputs, *([wiring.qualifier] if wiring.qualifier else []))
    cells = {each: _find(book, each, wiring.function.returns is Returns.PRINTED) for each in references}
    samples = len(cells[wiring.outputs[0]])
    for reference, own in cells.items():
        if len(own) not in (1, samples):
            problem = f"it has {len(own):,} cells, and the output has {counted(samples, 'cell')}"
            raise _fault(reference, f"{problem}. Give one cell, or one for each of the output's")
    for output in wiring.outputs:
        if not any(book[cell].formula or book.is_in_array(cell) for cell in cells[output]):
            raise _fault(output, f"{book.address(*cells[output])} holds no formula, so it can't be a result")
    return [
        _calculation(book, wiring, {each: own[sample % len(own)] for each, own in cells.items()})
        for sample in range(samples)
    ]


def _calculation(book: Book, wiring: Wiring, cells: dict[Reference, Cell]) -> Calculation:
    taken: dict[Cell, Reference] = {}
    for reference, cell in cells.items():
        if cell in taken:
            raise _fault(reference, f"{book.address(cell)} is already {_role(taken[cell])}")
        taken[cell] = reference
        if reference in wiring.inputs and book.is_in_array(cell):
            problem = f"a number can't be typed into {book.address(cell)}: it is part of an array formula"
            raise _fault(reference, problem)
    return Calculation(
        wiring,
        tuple(Input(each.name, cells[each], each.scale) for each in wiring.inputs),
        tuple(cells[each] for each in wiring.outputs),
        cells[wiring.qualifier] if wiring.qualifier else None,
    )


def _find(book: Book, reference: Reference, may_be_many: bool) -> list[Cell]:
    sheet = _sheet_number(book.sheets, reference)
    if meaning := book.meaning_of(reference.cell, sheet):
        named = parse(book, Cell(sheet or 0, 0, 0), f"={meaning}")
        areas = [named] if isinstance(named, Area) else []
        if areas and not (areas[0].is_one_cell or may_be_many):
            raise _fault(reference, f"the name {reference.cell!r} covers more than one cell")
    else:
        areas = _areas(book, reference, sheet)
    if not areas or not (may_be_many or (len(areas) == 1 and areas[0].is_one_cell)):
        raise _fault(
            reference,
            f"{reference.cell!r} is neither one cell, such as B4 or Results!B4, "
            "nor the name of a cell in the workbook",
        )
    if sum(area.size for area in areas) > MAX_SAMPLES:
        raise _fault(reference, f"it has more than the {MAX_SAMPLES:,} cells that are allowed")
    return [cell for area in areas for cell in area.cells()]


def _areas(book: Book, reference: Reference, sheet: int | None) -> list[Area]:
    try:
        areas = [area_of(sheet or 0, part.strip()) for part in reference.cell.split(",")]
    except ValueError:
        if reference.cell[-1:].isdigit():
            raise _fault(
                reference, f"there is no cell {reference.cell} on a sheet, and no such name"
            ) from None
        return []
    if sheet is None and len(book.sheets) > 1:
        raise _fault(
            reference,
            f'{reference.cell} could be on any of several sheets. Add sheet = "{book.sheets[0]}", '
            f"or whichever it is of {_listed(book.sheets)}",
        )
    return areas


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


def _listed(sheets: list[str]) -> str:
    return ", ".join(map(repr, sheets))


def _fault(reference: Reference, problem: str) -> CandidateError:
    where = worded(command="In the cell map", page="Under “Cells”")
    return CandidateError(f"{where}, {_role(reference)}: {printable(problem, 600)}.")


def _role(reference: Reference) -> str:
    return worded(command=reference.role, page=f"“{cell_label(reference.name)}”")
