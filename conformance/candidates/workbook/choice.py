"""Choosing between the embedded engine and LibreOffice."""

import re

from conformance.candidates.workbook.cells import Calculation
from conformance.candidates.workbook.embedded import Embedded
from conformance.candidates.workbook.formulas import LINK, calls_in
from conformance.candidates.workbook.opened import OpenedWorkbook
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.readings import Calculator
from conformance.candidates.workbook.translation import has_decimal_comma
from conformance.common.text import printable
from conformance.errors import CandidateError

_COMMA_NUMBER = re.compile(r"<? ?0,\d+")


def choose_calculator(
    opened: OpenedWorkbook, precedents: Precedents, functions: list[list[Calculation]], use_libreoffice: bool
) -> Calculator:
    """The embedded engine if it can be trusted with every judged formula, or else LibreOffice."""
    book, embedded = opened.book, Embedded(precedents)
    wanted = [
        (
            {cell for each in own for cell in each.typed_cells},
            [cell for each in own for cell in each.read_cells],
        )
        for own in functions
    ]
    formulas = [
        cell
        for inputs, outputs in wanted
        for cell in precedents.behind(outputs, inputs)
        if cell not in inputs
    ]
    if linked := [cell for cell in formulas if precedents.uses(cell, [LINK])]:
        raise CandidateError(opened.link_refusal(printable(book.address(linked[0]))))
    objections = (embedded.objection(inputs, outputs) for inputs, outputs in wanted)
    reason = "it was asked for" if use_libreoffice else next(filter(None, objections), None)
    if reason is None:
        return embedded
    libreoffice = opened.libreoffice(reason, uses_decimal_comma(precedents))
    office = libreoffice.office
    if office.links and any(map(precedents.is_untraceable, formulas)):
        raise CandidateError(opened.link_refusal("it"))
    for cell in {each.cell for own in functions for each in own[0].inputs}:
        if not office.accepts_input(cell):
            raise CandidateError(
                f"A number can't be typed into {printable(book.address(cell))}: it is locked."
            )
    return libreoffice


def uses_decimal_comma(precedents: Precedents) -> bool:
    """Whether the workbook was made where 0,003 is a number."""
    return any(
        (isinstance(content.value, str) and _COMMA_NUMBER.fullmatch(content.value))
        or (
            content.formula
            and "0," in content.formula
            and any(map(has_decimal_comma, calls_in(precedents.as_written(cell))))
        )
        for cell, content in precedents.book.contents.items()
    )
