"""What a calculated cell shows, and the answer that this gives."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple

from conformance.candidates.base import Answer, Outcome
from conformance.candidates.typed_answers import infinity_of, truth_of
from conformance.candidates.workbook.book import Cell, ErrorValue, Value
from conformance.candidates.workbook.cell_map import Wiring
from conformance.candidates.workbook.precedents import Precedents
from conformance.contract import Returns
from conformance.lab.units import unit_in
from conformance.sheets import NotANumber, printed_number, stored_value
from conformance.sheets.display import displayed

_NO_MACROS = "it uses a macro, which is switched off, or a function that this LibreOffice lacks"
_CIRCULAR = "it depends on a circular reference"
# By LibreOffice's error code. These say that a formula could not be run, so they are not refusals.
_NOT_CALCULATED = {
    520: _NO_MACROS,
    522: _CIRCULAR,
    523: f"{_CIRCULAR}, or on a search that did not converge",
    524: "it refers to a cell or a file that is not there",
    525: _NO_MACROS,
    530: _NO_MACROS,
    531: _NO_MACROS,
    540: "it needs outside content, which is switched off",
}
_LOOKS_LIKE_A_RESULT = re.compile(r"[<>≤≥~≈=\s]*[-+−]?[.,]?\d")
_LESS_THAN, _MORE_THAN = ("<", "≤"), (">", "≥")
_NOT_DETECTED = re.compile(r"n\.?d\.?|u|bdl|(?:<|below) ?(?:lod|m?dl|rl)", re.IGNORECASE)
_ERROR_CODES = {"#REF!": 524, "#NAME?": 525}
_PRINTED = re.compile(r"([<≤]?)\s*(-?[\d.,]+(?:E[-+]?\d+)?)\s*(\(?f\w*\s*/\s*\w+\)?)?\s*\**", re.IGNORECASE)


class Shows(IntEnum):
    """What a formula gave; as in driver.bas."""

    NUMBER = 0
    TEXT = 1
    ERROR = 2


class Reading(NamedTuple):
    """An output cell after recalculation."""

    shows: Shows
    number: float
    """The value, or LibreOffice's code for the error."""
    text: str

    @property
    def value(self) -> Value:
        if self.shows is Shows.NUMBER:
            return self.number
        return ErrorValue(self.text) if self.shows is Shows.ERROR else self.text


class Work(NamedTuple):
    """Rows of values to type into some cells, and the cells to read after each."""

    precedents: Precedents
    """The workbook to start from. Its inputs include these."""
    inputs: Sequence[Cell]
    outputs: Sequence[Cell]
    rows: Sequence[Sequence[Value]]


class Calculator(ABC):
    """The embedded engine or LibreOffice, with one workbook."""

    @property
    @abstractmethod
    def name(self) -> str:
        """What the report says of it."""

    @property
    def versions(self) -> dict[str, str]:
        """The other programs that took part, for the report."""
        return {}

    @abstractmethod
    def calculate(self, work: Work, seconds: float) -> Iterator[list[Reading]]:
        """The outputs for each row of inputs, allowing so many seconds for each. Read it to its end."""


def reading_of(value: Value) -> Reading:
    """A value as LibreOffice would report it."""
    if isinstance(value, ErrorValue):
        return Reading(Shows.ERROR, _ERROR_CODES.get(value, 0), value)
    if value is None or isinstance(value, str):
        return Reading(Shows.TEXT, 0, value or "")
    return Reading(Shows.NUMBER, float(value), "")


def marks_less_than(text: str) -> bool:
    """Whether a text beside a result says that the sample is under a limit."""
    return text.strip() in _LESS_THAN or _NOT_DETECTED.fullmatch(text.strip()) is not None


def printed_answer(
    reading: Reading, address: str, number_format: str, scale: float, qualifier: str, decimal_mark: str
) -> Answer:
    """What a reader of the cell sees, in fibers/cc. `qualifier` is the text of the cell for its "<"."""
    if reading.shows is Shows.ERROR:
        return _error(reading, address)
    text, is_less = reading.text.strip(), qualifier.strip() in _LESS_THAN
    if marks_less_than(qualifier) and not is_less and reading.number >= 0:
        return Answer(Outcome.VALUE, "ND")  # the number beside such a flag may be the LOD or the measurement
    if reading.shows is Shows.NUMBER:
        if number_format in ("General", "@") and qualifier.strip() not in (*_LESS_THAN, *_MORE_THAN):
            return Answer(Outcome.VALUE, float(Decimal(repr(reading.number)) / Decimal(repr(scale))))
        text, decimal_mark = str(displayed(reading.number, number_format)), "."
    if not text:
        return Answer(Outcome.ERROR, message=f"{address} shows nothing")
    if qualifier.strip() in _MORE_THAN:
        return Answer(Outcome.VALUE, qualifier.strip() + text)
    if parts := _PRINTED.fullmatch(text):
        sign, number, unit = parts.groups("")
        # The client believes the unit beside the number, whatever the heading says.
        if stated := unit_in(unit, "concentration"):
            scale = round(1 / stated.scale)
        elif unit_in(unit, "density"):
            return Answer(Outcome.VALUE, text)
        text = ("<" if is_less or sign else "") + _rescaled(number, scale, decimal_mark)
    return Answer(Outcome.VALUE, text)


def _rescaled(text: str, scale: float, decimal_mark: str) -> str:
    """The same digits in fibers/cc: 23.5 fibers/L is 0.0235."""
    if scale == 1:
        return text
    try:
        number = printed_number(text, decimal_mark)
    except NotANumber:
        return text
    step = Decimal(1).scaleb(number.last_place)
    return f"{round(Decimal(repr(number.value)) / step) * (step / Decimal(repr(scale))).normalize():f}"


def _error(reading: Reading, address: str) -> Answer:
    if cause := _NOT_CALCULATED.get(int(reading.number)):
        return Answer(Outcome.BROKEN, message=f"{address} shows {reading.text}: {cause}")
    return Answer(Outcome.ERROR, message=f"{address} shows {reading.text}")


def answer_of(reading: Reading, address: str, scale: float, wiring: Wiring) -> Answer:
    """The answer that one cell's full value gives."""
    if reading.shows is Shows.ERROR:
        return _error(reading, address)
    text, returns = reading.text.strip(), wiring.function.returns
    shown = reading.number if reading.shows is Shows.NUMBER else text
    if returns is Returns.BOOLEAN:
        truth = wiring.words.get(text.casefold()) if shown == text else None
        truth = truth_of(shown) if truth is None else truth
        if truth is not None:
            return Answer(Outcome.VALUE, truth)
    if not isinstance(shown, str):
        return Answer(Outcome.VALUE, shown / scale)
    try:
        return Answer(Outcome.VALUE, stored_value(text, None) / scale)
    except NotANumber:
        if infinity_of(text) or _LOOKS_LIKE_A_RESULT.match(text):  # "<0.01" is a result, not a refusal
            return Answer(Outcome.VALUE, infinity_of(text) or text)
    message = f"{address} shows {repr(text) if text else 'nothing'}"
    if returns is Returns.BOOLEAN:
        message += "; if that means true or false, say which under `words` in the cell map"
    return Answer(Outcome.ERROR, message=message)
