"""From what was entered in a row to an answer."""

import re

from conformance.candidates.answer_sheet import layout
from conformance.candidates.answer_sheet.rows import QuestionRow
from conformance.candidates.base import Answer, Outcome
from conformance.candidates.typed_answers import combined, infinity_of, truth_of
from conformance.common.text import printable
from conformance.contract import Function, Returns
from conformance.golden.case import Case
from conformance.sheets import UNCALCULATED, AmbiguousNumber, NotANumber, StoredNumber, is_error, stored_value

_REFUSAL = re.compile(r"(?:error|refused?|invalid|nan)\b", re.IGNORECASE)


def entries_of(row: QuestionRow) -> dict[str, str]:
    """What was entered, by column."""
    return {name: row.cells[name] for name in layout.ANSWER_COLUMNS if name in row.cells}


def answer_of(row: QuestionRow, function: Function, case: Case, mark: str | None) -> Answer:
    """The row's answer. `mark` settles only numbers such as 1,250."""
    entries, columns = entries_of(row), layout.answer_columns(function)
    parts = {name: _part(row, name, function.returns, mark) for name in (*entries, *columns)}
    if entries and all(parts[name].outcome is Outcome.ERROR for name in entries):
        return parts[next(iter(entries))]  # a refusal is one word, in whichever column
    for name in entries:
        if name not in columns:
            raise row.fault(
                f"the result of {function.name} goes under {' and '.join(columns)}, not under {name}"
            )
    return combined([parts[name] for name in columns], must_be_refused=case.expected is None)


def _part(row: QuestionRow, column: str, returns: Returns, mark: str | None) -> Answer:
    cell = row.cells.get(column)
    if cell is None:
        return Answer(Outcome.UNANSWERED, message=f"{row.place} has nothing under {column}")
    if cell == UNCALCULATED:
        return Answer(Outcome.UNANSWERED, message=f"{row.place} has a formula that was never calculated")
    if not isinstance(cell, StoredNumber):
        if not cell.strip("#"):
            return Answer(
                Outcome.UNANSWERED, message=f"{row.place} was saved as {cell[:8]}; widen the column"
            )
        if is_error(cell) or _REFUSAL.match(cell):
            return Answer(Outcome.ERROR, message=f"{row.place} says {printable(cell, 200)}")
    if returns is Returns.PRINTED:
        # Every digit that was typed counts: a cell's format is the analyst's spreadsheet's, not the system's.
        return Answer(Outcome.VALUE, cell.value if isinstance(cell, StoredNumber) else str(cell), row.place)
    try:
        value: float | str = _number(cell, mark)
    except AmbiguousNumber as error:
        raise row.fault(f"{error}. Use one decimal mark throughout, and no thousands separator") from None
    except NotANumber:
        value = infinity_of(cell) or str(cell)
    truth = truth_of(value)
    # A word is a boolean whatever was asked, so that the judge can say that its type is wrong.
    if truth is not None and (returns is Returns.BOOLEAN or isinstance(value, str)):
        return Answer(Outcome.VALUE, truth, row.place)
    return Answer(Outcome.VALUE, value, row.place)


def _number(cell: str, mark: str | None) -> float:
    if cell.endswith("%") and not isinstance(cell, StoredNumber):
        return stored_value(cell[:-1], mark) / 100
    return stored_value(cell, mark)
