"""Finding the cells in which one row's formulas differ from another's, so that they can be named."""

from collections import Counter
from collections.abc import Iterator

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from conformance.candidates.workbook.book import Book, Cell
from conformance.candidates.workbook.cells import Calculation
from conformance.candidates.workbook.formulas import (
    areas_in,
    outline,
)
from conformance.candidates.workbook.precedents import Precedents


def differences(
    precedents: Precedents, odd: Calculation, others: Precedents, usual: Calculation
) -> Iterator[Cell]:
    """The cells at which one row stops being a copy of another on its sheet."""
    if odd is usual or odd.outputs[0].sheet != usual.outputs[0].sheet or not odd.inputs:
        return
    book, typed = precedents.book, {*odd.typed_cells, *usual.typed_cells}
    pairs = list(zip(odd.read_cells, usual.read_cells, strict=False))
    anchors = {own.sheet: (own, other) for own, other in [(odd.inputs[0].cell, usual.inputs[0].cell), *pairs]}

    def corresponds(own: Cell, other: Cell) -> bool:
        """A reference to the sample's own line moves with it, and any other stays."""
        if other.sheet not in anchors:
            return own[:2] == other[:2]
        step = _step(*anchors[other.sheet])
        along = 2 if step[2] else 1  # rows, or columns where the samples run across
        return _step(own, other) == step if other[along] == anchors[other.sheet][1][along] else own == other

    for own, other in pairs:
        if own == other or {own, other} <= typed or not (book[own].formula or book[other].formula):
            continue
        mine, theirs = precedents.as_written(own), others.as_written(other)
        areas = list(zip(areas_in(mine), areas_in(theirs), strict=False))
        corners = (
            pair
            for both in areas
            if both[0] != both[1] or both[0].is_one_cell
            for pair in zip(*both, strict=True)
        )
        if outline(mine) == outline(theirs) and all(corresponds(*pair) for pair in corners):
            if outline(precedents.tree(own)) == outline(others.tree(other)):
                behind = list(zip(precedents.direct(own), others.direct(other), strict=False))
            else:
                behind = [(one.first, two.first) for one, two in areas if one.is_one_cell]
            pairs += [pair for pair in behind if pair not in pairs]
        else:
            yield own


def unlike_most(book: Book, cells: list[Cell]) -> list[Cell]:
    """The cells of a column that are no copies of its usual formula."""

    def as_copied(cell: Cell) -> str:
        formula = book[cell].formula or ""
        try:
            return str(Translator(formula, cell.address).translate_formula(max(cells).address))
        except (TranslatorError, TokenizerError):
            return formula

    copies = {cell: as_copied(cell) for cell in cells}
    usual = Counter(copies.values()).most_common(1)[0][0]
    return [cell for cell in cells if copies[cell] != usual]


def _step(one: Cell, other: Cell) -> tuple[int, ...]:
    return tuple(mine - theirs for mine, theirs in zip(one, other, strict=True))
