"""What a printed value says: a number and its digits, a "less than", or neither."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from conformance.common.surface import option
from conformance.common.text import printable
from conformance.lab.units import CONCENTRATION_UNITS, Unit, unit_in
from conformance.lab.vocabulary import wording
from conformance.sheets import (
    UNCALCULATED,
    AmbiguousNumber,
    DoubtfulCell,
    NotANumber,
    PrintedNumber,
    StoredNumber,
    is_error,
    printed_number,
    shown_value,
)

TIE = 1e-9
"""The relative allowance for binary arithmetic, which lets an exact half be rounded either way."""
SIZE_RANGE = (1e-9, 1e9)

_SIGN = re.compile(r"([^0-9<>≤≥]*?)(?:(<=?|≤)|(>=?|≥))")
_WORDS_FIRST = re.compile(r"([^0-9.,]+) (?=[0-9.,])")
_NOTHING = re.compile(r"[-–—_./ ]*")
_WITH_UNIT = re.compile(r"(.*?[0-9.]) ?([^\W\d](?:[^\W\d]|[ /.^])*[23]?)", re.IGNORECASE)
_ASIDE = re.compile(r"(?<=\d)(?: ?\(?(?:±|\+/-) ?[\d.,]+ ?%?\)?| ?[(\[]\w[)\]]$| ?[a-dJU]$|[¹²³⁴]\)?$)")
"""An uncertainty or a footnote's mark after a result."""
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_BY_MASS = re.compile(r"[mµμunk]?g\b", re.IGNORECASE)
_DURATION = re.compile(
    r"([0-9]{1,3})(?::| ?h[a-z]* ?)([0-5]?[0-9])(?::([0-5][0-9])| ?m[a-z]*)?", re.IGNORECASE
)
_HALF = re.compile(r"([0-9]{1,9})?(?: ?½| 1/2)")
# Without a stated unit, a value in this range can only be in our own unit.
_PLAUSIBLE = {"volume": (5, 30_000, "L, mL or m³"), "flow": (0.05, 50, "L/min or mL/min")}


class Role(NamedTuple):
    """What a printed value stands for."""

    meaning: str
    quantity: str = ""
    """The kind of unit that it has; empty for text."""
    least_figures: int = 99
    """A whole number's final zeros may be rounding, down to this many figures: 630 may stand for 631.8."""


class Says(Enum):
    """The kinds of thing that a cell can say."""

    NUMBER = auto()
    LESS_THAN = auto()
    NOT_DETECTED = auto()
    NOT_QUANTIFIED = auto()
    """Words with no number, such as "detected, below the LOQ"."""
    UNREADABLE = auto()
    AMBIGUOUS = auto()


@dataclass(slots=True, eq=False)
class Value:
    """A cell, in our own units. Equal cells share one, so it is never changed."""

    says: Says
    text: str
    shown: float = 0.0
    stored: float = 0.0
    """With a workbook's hidden digits."""
    step: float = 0.0
    """One unit of the last printed digit."""
    low: float = 0.0
    high: float = 0.0
    """From `low` to `high`, a value may rightly be printed like this."""
    figures: int = 0
    unit: Unit | None = None
    problem: str = ""

    def contradicts(self, value: float) -> bool:
        """Whether this is a number, or a "less than", that is false of the value."""
        if self.says is Says.NUMBER:
            return not self.low <= value <= self.high
        return self.says is Says.LESS_THAN and value > self.high

    @property
    def quoted(self) -> str:
        """The cell for a message, with its unit if that is not our own."""
        is_other = self.unit and self.unit.scale != 1 and self.text[-1].isdigit()
        return printable(self.text, 40) + (f" {self.unit.name}" if self.unit and is_other else "")


def read_value(cell: str, role: Role, unit: Unit | None, mark: str | None) -> Value | None:
    """What a cell says; None if it is empty or a dash. `unit` is the one that its heading states."""
    if isinstance(cell, DoubtfulCell):
        return Value(Says.UNREADABLE, cell, problem=f"may have been misread: {cell.why}")
    if cell[:1].isdigit():
        try:
            return _number(cell, cell, Says.NUMBER, role, unit, mark)
        except NotANumber:
            pass
    if says_nothing(cell):
        return None
    try:
        return _decorated(cell, role, unit, mark)
    except AmbiguousNumber as error:
        return Value(Says.AMBIGUOUS, cell, problem=f"is ambiguous: {error}. Give {option('decimal')}")
    except NotANumber:
        return Value(Says.UNREADABLE, cell, problem=_why_unreadable(cell))


def read_lone_value(cell: str, role: Role, unit: Unit | None) -> Value | None:
    """The same for a cell with no column to show its decimal mark. A comma is taken for one."""
    return read_value(cell, role, unit, "," if "," in cell else ".")


def says_nothing(cell: str) -> bool:
    """Whether a cell is empty, a dash, or a word such as "N/A"."""
    if _NOTHING.fullmatch(cell):
        return True
    found = wording(cell).words if cell[0].isalpha() and not cell[-1].isdigit() else ()
    return len(found) == 1 and found[0].means("nothing")


def _says_not_detected(text: str) -> bool:
    """Whether this is "ND", "none detected", "below the detection limit" or the like."""
    said = wording(text)
    if not said.only("not_detected not below detection reporting quantification limit fibers"):
        return False
    return (
        said.has("not_detected") or said.has("not", "detection") or said.has("below", "detection reporting")
    )


def says_not_quantified(text: str) -> bool:
    """Whether this is "detected", "trace", "below the LOQ" or the like."""
    said = wording(text)
    return said.only("not_quantified not below detection quantification limit fibers and") and (
        says_detected(text) or said.has("not_quantified") or said.has("not below", "quantification")
    )


def says_detected(text: str) -> bool:
    """Whether this opens by saying that fibers were found, as "Detected, <0.08" does."""
    said = wording(text)
    first = next((word for word in said.words if word.means("not below limit detection")), None)
    return bool(first and not first.means("not below limit")) and not said.has_run("detection", "limit")


def _why_unreadable(cell: str) -> str:
    if cell == UNCALCULATED:
        return "is a formula saved without its result. Open the workbook and save it again"
    return f'is "{printable(cell, 40)}", {"a spreadsheet error" if is_error(cell) else "not a number"}'


def _decorated(cell: str, role: Role, unit: Unit | None, mark: str | None) -> Value:
    """A number with a sign, a unit or a footnote mark, or the words for "not detected"."""
    quantity = role.quantity
    if len(cell) > 100:
        raise NotANumber
    if quantity == "count" and (half := _HALF.fullmatch(cell)):
        return _number(cell, f"{half[1] or 0}.5", Says.NUMBER, role, unit, ".")
    if quantity == "count" and wording(cell).has("nil") and wording(cell).only("nil"):
        return _number(cell, "0", Says.NUMBER, role, unit, ".")
    if quantity == "duration" and (clock := _DURATION.fullmatch(cell)):
        minutes = int(clock[1]) * 60 + int(clock[2]) + int(clock[3] or 0) / 60
        return _number(cell, f"{minutes:.9g}", Says.NUMBER, role, None, ".")
    text, says = cell.lstrip("'").replace("＜", "<").replace("&lt;", "<").rstrip("*†‡ "), Says.NUMBER
    text = _ASIDE.sub("", text) if quantity in ("concentration", "density", "limit") else text
    if not any(map(str.isdigit, text)):
        if _says_not_detected(text):
            return Value(Says.NOT_DETECTED, cell, problem=_why_unreadable(cell))
        raise NotANumber
    if sign := _SIGN.match(text):
        has_words = any(map(str.isalpha, sign[1]))
        if sign[3] or (has_words and not (_says_not_detected(sign[1]) or says_not_quantified(sign[1]))):
            raise NotANumber
        text, says = text[sign.end() :].strip(" )"), Says.LESS_THAN
    elif (
        (first := _WORDS_FIRST.match(text))
        and wording(first[1]).has("below")
        and wording(first[1]).only("below")
    ):
        text, says = text[first.end() :], Says.LESS_THAN
    suffixed = _WITH_UNIT.fullmatch(unicodedata.normalize("NFKC", text))
    if suffixed and not _BY_MASS.match(suffixed[2]) and (own_unit := unit_in(suffixed[2], quantity)):
        text, unit = suffixed[1], own_unit
    return _number(cell, text, says, role, unit, "." if isinstance(cell, StoredNumber) else mark)


def _number(cell: str, text: str, says: Says, role: Role, unit: Unit | None, mark: str | None) -> Value:
    if (
        unit is CONCENTRATION_UNITS["f/m3"]
        and not isinstance(cell, StoredNumber)
        and (grouped := _GROUPED.fullmatch(text))
    ):
        mark = "." if grouped[1] == "," else ","  # nobody gives fibers/m³ to three decimals
    number = printed_number(text, mark)
    scale = unit.scale if unit else 1.0
    shown = number.value * scale
    stored = (
        shown_value(cell, mark) * scale if isinstance(cell, StoredNumber) and says is Says.NUMBER else shown
    )
    sizes = [abs(size) for size in (shown, stored) if size]
    if abs(number.last_place) > 40 or not all(SIZE_RANGE[0] <= size <= SIZE_RANGE[1] for size in sizes):
        return Value(Says.UNREADABLE, cell, problem=f'is "{printable(cell, 40)}", outside 1e-9 to 1e9')
    if doubt := _doubt_about_size(cell, text, stored, role.quantity, unit):
        return Value(Says.AMBIGUOUS, cell, problem=doubt)
    step = 10.0**number.last_place * scale
    below, above = _reach(number, role.least_figures)
    slack = TIE * abs(shown)
    problem = "" if says is Says.NUMBER else _why_unreadable(cell)
    low, high = shown - below * step - slack, shown + above * step + slack
    return Value(says, cell, shown, stored, step, low, high, len(number.digits), unit, problem)


def _reach(number: PrintedNumber, least_figures: int) -> tuple[float, float]:
    """How many steps below and above a printed number its true value may lie."""
    figures = len(number.digits)
    if number.last_place or figures <= least_figures:
        return 0.5, 0.5
    significant = number.digits.rstrip("0")
    above = 0.5 * 10.0 ** (figures - max(len(significant), least_figures))
    # 96 to two figures is 96, not 100.
    return (max(0.5, above / 10) if significant == "1" else above), above


def _doubt_about_size(cell: str, text: str, value: float, quantity: str, unit: Unit | None) -> str:
    if quantity not in _PLAUSIBLE or value <= 0:
        return ""
    least, most, units = _PLAUSIBLE[quantity]
    if unit is None and not least <= value <= most:
        return f'"{cell}" is ambiguous: it has no unit, and may be in {units}. Give --{quantity}-unit'
    if (
        value < least
        and not isinstance(cell, StoredNumber)
        and re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", text)
    ):
        return f'"{cell}" is ambiguous: it is too small for a {quantity}, unless its mark groups thousands'
    return ""
