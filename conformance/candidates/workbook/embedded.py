"""Calculating with the embedded engine, and deciding whether it may be used."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from decimal import Context, Decimal
from graphlib import CycleError, TopologicalSorter

from conformance.candidates.workbook.book import Cell, ErrorValue, Value
from conformance.candidates.workbook.engine import UNREAD_FORMULA, Engine, new_engine
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.readings import Calculator, Reading, Work, reading_of
from conformance.candidates.workbook.translation import NotListed, translated
from conformance.errors import CandidateError

_LONGEST_CHAIN = 100  # the engine recurses, and a longer one could overflow its stack
_LONG_NUMBER = re.compile(r"(?=[\d.]{17})\d+\.\d+")
_NUMBER_IN_TEXT = re.compile(r"\d*[.,]\d+(?:E[-+]\d+)?")


class Embedded(Calculator):
    """Loads only the formulas that the wanted cells depend on."""

    def __init__(self, saved: Precedents) -> None:
        self._saved, self._book = saved, saved.book

    @property
    def name(self) -> str:
        checked = (
            "which reproduced the results saved in the workbook"
            if self._book.has_saved_results
            else "with no results saved in the workbook to check it against"
        )
        return f"{new_engine(1).name()}, {checked}"

    def objection(self, precedents: Precedents, outputs: Sequence[Cell]) -> str | None:
        """Why the engine may not calculate these outputs, if there is a reason."""
        if self._book.rounds_as_displayed:
            return "the workbook is set to calculate with the precision that is displayed"
        try:
            _tried(precedents, outputs)
        except NotListed as reason:
            return str(reason)
        except ImportError as error:
            return f"the embedded engine, the package ironcalc, is not installed or does not load ({error})"
        return None

    def mismatch(self, inputs: Collection[Cell], outputs: Sequence[Cell]) -> str | None:
        """A saved result behind these outputs that the engine does not give, if there is one."""
        if not self._book.has_saved_results:
            return None
        try:
            results = _tried(Precedents(self._book, inputs, self._saved), outputs)
        except NotListed as reason:
            return str(reason)
        for cell, found in reversed(results.items()):
            if (saved := self._book[cell].value) is not None and not agree(saved, found):
                return (
                    f"the result saved in {self._book.address(cell)} is {saved!r}, "
                    f"and the embedded engine makes it {found!r}"
                )
        return None

    def calculate(self, work: Work, seconds: float) -> Iterator[list[Reading]]:
        """No listed formula can loop, so there is no time to limit."""
        precedents, book = work.precedents, work.precedents.book
        inputs = set(work.inputs)
        cells = precedents.behind(work.outputs, inputs)
        try:
            engine, needed = _loaded(precedents, cells, inputs), inputs.intersection(cells)
        except NotListed as reason:
            raise CandidateError(f"{reason}. Judge the workbook with LibreOffice as its engine.") from None
        typed = {cell: book[cell].value for cell in inputs}
        for row in work.rows:
            for cell, value in zip(work.inputs, row, strict=True):
                if typed[cell] != value and cell in needed:
                    engine.enter(cell, value)
                typed[cell] = value
            engine.calculate()
            yield [
                reading_of(
                    _read(engine, cell)
                    if book[cell].formula and cell not in inputs
                    else typed.get(cell, book[cell].value)
                )
                for cell in work.outputs
            ]


def _tried(precedents: Precedents, outputs: Sequence[Cell]) -> dict[Cell, Value]:
    """What each formula behind the outputs gives. Raises NotListed if the engine is not trusted with one."""
    book, cells = precedents.book, precedents.behind(outputs, precedents.inputs)
    formulas = [cell for cell in cells if book[cell].formula and cell not in precedents.inputs]
    if array := next((area for area in book.arrays if any(map(area.holds, cells))), None):
        raise NotListed(f"{book.address(array.first)} holds an array formula")
    _refuse_tangles(precedents, formulas)
    engine = _loaded(precedents, cells, precedents.inputs)
    engine.calculate()
    results = {cell: _read(engine, cell) for cell in formulas}
    if unread := [cell for cell, found in results.items() if found == UNREAD_FORMULA]:
        raise NotListed(f"the embedded engine can't read the formula in {book.address(unread[-1])}")
    return results


def _refuse_tangles(precedents: Precedents, formulas: list[Cell]) -> None:
    book, graph = precedents.book, {cell: precedents.direct(cell) for cell in formulas}
    depths: dict[Cell, int] = {}
    try:
        for cell in TopologicalSorter(graph).static_order():
            depths[cell] = 1 + max((depths[each] for each in graph.get(cell, ())), default=0)
            if depths[cell] > _LONGEST_CHAIN:
                raise NotListed(f"{book.address(cell)} ends a chain of over {_LONGEST_CHAIN} formulas")
    except CycleError as error:
        raise NotListed(f"{book.address(error.args[1][0])} is part of a circular reference") from None


def _loaded(precedents: Precedents, cells: list[Cell], inputs: Collection[Cell]) -> Engine:
    book = precedents.book
    engine = new_engine(len(book.sheets))
    for cell in cells:
        value, formula, _ = book[cell]
        if formula and cell not in inputs:
            try:
                engine.enter_formula(cell, translated(precedents.tree(cell)))
            except (NotListed, RecursionError) as what:
                named = what if isinstance(what, NotListed) else "a very long formula"
                raise NotListed(
                    f"{book.address(cell)} uses {named}, which the embedded engine is not checked for"
                ) from None
        elif value is not None:
            engine.enter(cell, value)
    return engine


def _read(engine: Engine, cell: Cell) -> Value:
    value = engine.read(cell)
    if type(value) is str:  # spreadsheets join a number to a text with 15 digits, and the engine with 17
        return _LONG_NUMBER.sub(lambda number: f"{Decimal(number[0]).normalize(Context(15)):f}", value)
    return value


def agree(saved: Value, found: Value) -> bool:
    """Whether two programs give a formula the same value. They name their errors differently."""
    if isinstance(saved, ErrorValue) or isinstance(found, ErrorValue):
        return type(saved) is type(found)
    if isinstance(saved, str) and isinstance(found, str):
        return _with_plain_numbers(saved) == _with_plain_numbers(found)
    if isinstance(saved, str) or isinstance(found, str):
        return False
    return math.isclose(saved or 0, found or 0, rel_tol=1e-11, abs_tol=1e-14)


def _with_plain_numbers(text: str) -> str:
    """A number that a formula joins to a text has the decimal mark of whoever saved the file."""
    return _NUMBER_IN_TEXT.sub(lambda number: f"{float(number[0].replace(',', '.')):.12g}", text)
