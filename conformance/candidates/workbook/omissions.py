"""Naming the entries that a wrong result does not depend on, and the formula that leaves them out."""

from collections.abc import Iterator

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cells import Calculation, Slot
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.precedents import Precedents
from conformance.lab.wording import listed

_MOST_NAMES = 5

_Entry = tuple[str, tuple[Cell, ...]]
"""A name, which may be empty, and the cells that must all be taken in."""


def omissions(layout: Layout, precedents: Precedents, calculation: Calculation) -> list[str]:
    """A sentence for each kind of entry of which the formulas take in only some, or none."""
    book, typed = layout.book, set(calculation.typed_cells)
    if any(map(precedents.is_untraceable, precedents.behind(calculation.read_cells, typed))):
        return []
    sentences = []
    for kind, entries, gatherers in _entries(layout, calculation):
        behind = precedents.behind(gatherers or calculation.read_cells, typed)
        reached = set(behind)
        missed = [
            (name, [c for c in cells if c not in reached])
            for name, cells in entries
            if not {*cells} <= reached
        ]
        if not missed:
            continue
        names = [name for name, _ in missed if name][:_MOST_NAMES]
        cells = [own[0] for _, own in missed]
        taken = [cells for _, cells in entries if {*cells} <= reached]
        culprit = _culprit(precedents, behind, typed, taken)
        what = f"{kind}{f' {listed(names)}' if names else ''} in {book.address(*cells)}"
        sentences.append(f"{book.address(culprit)} leaves out {what}.")
    return list(dict.fromkeys(sentences))


def _entries(layout: Layout, calculation: Calculation) -> Iterator[tuple[str, list[_Entry], list[Cell]]]:
    """Each kind of entry, with the cell that must take them in if that is not the result."""
    if shift := calculation.shift:
        yield (
            "the sample",
            [(s.name, (s.sample.inputs[0].cells[0], *_keys(layout, s))) for s in shift.slots],
            [],
        )
        return
    for kind, names in (
        ("the blank", ("blank_fibers", "blank_density")),
        ("the blank's fields", ("blank_fields",)),
    ):
        yield kind, [("", each.cells[:1]) for each in calculation.inputs if each.name in names], []
    for each in calculation.inputs:
        if each.grid:
            yield "the grid's fields", [("", (cell,)) for cell in each.grid], [each.cell]
    for choice in calculation.choices:
        yield "the instrument", [(str(name), (cell,)) for name, cell in choice.options], []


def _keys(layout: Layout, slot: Slot) -> list[Cell]:
    return [cell for cell in slot.present if layout.role(cell) == "worker" and slot.absent.get(cell)]


def _culprit(
    precedents: Precedents, behind: list[Cell], typed: set[Cell], taken: list[tuple[Cell, ...]]
) -> Cell:
    """The earliest formula that gathers the entries which are taken in."""
    cells = {own[0] for own in taken}
    rows = {(cell.sheet, cell.row) for cell in cells}
    for cell in reversed(behind if cells else []):
        is_formula = precedents.book[cell].formula and cell not in typed
        gathers = len(cells) > 1 or (cell.sheet, cell.row) not in rows
        if is_formula and gathers and cells <= set(precedents.behind([cell], typed)):
            return cell
    return behind[0]
