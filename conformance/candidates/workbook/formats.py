"""The number format that a result is shown in, where a condition can change it."""

from collections.abc import Mapping
from typing import NamedTuple

from openpyxl.formula.translate import Translator, TranslatorError

from conformance.candidates.workbook.book import Book, Cell, Value, top_left
from conformance.candidates.workbook.formulas import Node, areas_in, parse
from conformance.candidates.workbook.readings import Reading, Shows
from conformance.common.surface import USE_QUESTIONS
from conformance.common.text import printable
from conformance.errors import CandidateError
from conformance.sheets.conditions import Unknown, is_met


class Condition(NamedTuple):
    """A conditional format, as it applies to one cell."""

    formula: str
    tree: Node
    number_format: str


def conditions_on(book: Book, cell: Cell) -> list[Condition]:
    """In order of priority, up to the last that changes the number's format."""
    rules = [rule for rule in book.conditional_formats if any(area.holds(cell) for area in rule.areas)]
    while rules and not rules[-1].number_format:
        rules.pop()
    conditions = []
    for areas, formula, number_format in rules:
        try:
            own = Translator(f"={formula}", top_left(areas).address).translate_formula(cell.address)
        except TranslatorError:
            own = "="
        conditions.append(Condition(own[1:], parse(book, cell, own), number_format))
    return conditions


def cells_tested(conditions: list[Condition]) -> list[Cell]:
    """The cells whose values decide the format."""
    return [area.first for each in conditions for area in areas_in(each.tree)]


def number_format(book: Book, cell: Cell, conditions: list[Condition], read: Mapping[Cell, Reading]) -> str:
    """The cell's format while the tested cells show these values."""
    sheets = [name.casefold() for name in book.sheets]
    names = {
        name.upper(): meaning for (sheet, name), meaning in book.names.items() if sheet in (None, cell.sheet)
    }

    def value_in(sheet: str, line: int, column: int) -> Value:
        return read[Cell(sheets.index(sheet.casefold()) if sheet else cell.sheet, column, line - 1)].value

    for condition in conditions:
        if any(read[each].shows is Shows.ERROR for each in cells_tested([condition])):
            continue
        try:
            if is_met(condition.formula, names, value_in, 0, 0):
                return condition.number_format or book[cell].number_format
        except Unknown:
            raise CandidateError(
                f"Conditional formatting changes how {printable(book.address(cell), 200)} displays its "
                f"number, by a rule that fibercheck can't follow. Instead, {USE_QUESTIONS}."
            ) from None
    return book[cell].number_format
