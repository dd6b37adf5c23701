"""Choosing between the embedded engine and LibreOffice."""

import re
from itertools import chain

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cross_check import CrossChecked
from conformance.candidates.workbook.embedded import Embedded
from conformance.candidates.workbook.formulas import LINK, calls_in
from conformance.candidates.workbook.opened import OpenedWorkbook
from conformance.candidates.workbook.places import Place
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.readings import Calculator
from conformance.candidates.workbook.translation import has_decimal_comma
from conformance.common.text import printable
from conformance.errors import CandidateError

_COMMA_NUMBER = re.compile(r"<? ?0,\d+")


def choose_calculator(
    opened: OpenedWorkbook, saved: Precedents, functions: list[list[Place]], use_libreoffice: bool
) -> Calculator:
    """The embedded engine if it can be trusted with every judged formula, or else LibreOffice."""
    book, embedded = opened.book, Embedded(saved)
    wanted: dict[Precedents, list[Cell]] = {}
    for place in (place for own in functions for place in own):
        wanted.setdefault(place.precedents.exact, []).extend(place.read_cells)
    formulas = [
        cell
        for precedents, outputs in wanted.items()
        for cell in precedents.behind(outputs, precedents.inputs)
        if cell not in precedents.inputs
    ]
    if linked := [cell for cell in dict.fromkeys(formulas) if saved.uses(cell, [LINK])]:
        raise CandidateError(opened.link_refusal(printable(book.address(linked[0]))))
    objections = (embedded.objection(precedents, outputs) for precedents, outputs in wanted.items())
    mismatches = (
        embedded.mismatch(own[0].precedents.inputs, [cell for place in own for cell in place.read_cells])
        for own in functions
    )
    reason = next(filter(None, chain(objections, mismatches)), None)
    if reason is None and not use_libreoffice:
        return embedded
    libreoffice = opened.libreoffice(reason or "it was asked for", uses_decimal_comma(saved))
    office = libreoffice.office
    if office.links and any(map(saved.is_untraceable, formulas)):
        raise CandidateError(opened.link_refusal("it"))
    for cell in {each.cells[0] for own in functions for each in own[0].first.inputs}:
        if not office.accepts_input(cell):
            raise CandidateError(
                f"A number can't be typed into {printable(book.address(cell))}: it is locked."
            )
    return libreoffice if reason else CrossChecked(libreoffice, embedded)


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
