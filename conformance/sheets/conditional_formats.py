"""Conditional formatting can change a number's format, as when a low count puts "<" before its result."""

import bisect
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from conformance.sheets import limits
from conformance.sheets.cells import DoubtfulCell, MergedRange, Sheet, SheetError, StoredNumber, is_error
from conformance.sheets.conditions import Lookup, Unknown, Value, is_met
from conformance.sheets.display import displayed

_MOMENT = re.compile(r"-?[0-9]+[-:][0-9][-0-9: ]+")
_NOT_WORKED_OUT = "a conditional format may change what it shows. Save the worksheet as CSV or PDF"


class Rule(NamedTuple):
    ranges: list[MergedRange]
    formula: str
    """As written for the first cell of the ranges; empty if the rule's condition is not known."""
    number_format: str | None
    """Empty if the rule has none, and None if it is not known."""
    stops: bool = False
    """Whether later rules are passed over once this one is met."""


def apply_rules(
    sheets: list[Sheet],
    rules: dict[int, list[Rule]],
    names: dict[str, str],
    unshown: dict[tuple[str, int, int], float],
) -> None:
    """Show each number as its worksheet's rules do. They come by its index, in order of priority.

    `unshown` holds the numbers whose format shows nothing, by their casefolded worksheet, line and column.
    """
    if not rules:
        return
    rows = {sheet.name.casefold(): dict(zip(sheet.lines, sheet.rows, strict=True)) for sheet in sheets}

    def lookup(own: str, name: str, line: int, column: int) -> Value:
        name = (name or own).casefold()
        cell = rows[name].get(line, [])[column : column + 1]
        return _value(cell[0]) if any(cell) else unshown.get((name, line, column))

    changes, tests = [], 0
    for position, sheet in enumerate(sheets):
        own = rules.get(position, [])
        while own and own[-1].number_format == "":
            own = own[:-1]
        by_cell = defaultdict(list)
        for rule in own:
            corner = (
                min(each.first_line for each in rule.ranges),
                min(each.first_column for each in rule.ranges),
            )
            for index, columns in _covered(sheet, rule):
                tests += len(columns) or 1
                if tests > limits.MAX_CONDITIONS:
                    raise SheetError(limits.past(limits.MAX_CONDITIONS, "conditional formats of cells"))
                for column in columns:
                    by_cell[index, column].append((rule, sheet.lines[index] - corner[0], column - corner[1]))
        for (index, column), placed in by_cell.items():
            if isinstance(cell := sheet.rows[index][column], StoredNumber):
                shown = _shown(cell, placed, names, partial(lookup, sheet.name))
                changes.append((sheet.rows[index], column, shown))
    for row, column, shown in changes:  # only now, since a doubtful cell has no value to look up
        row[column] = shown


def _covered(sheet: Sheet, rule: Rule) -> Iterator[tuple[int, range]]:
    """The index of each row that a rule covers, with the columns."""
    for top, bottom, left, right in rule.ranges:
        for index in range(bisect.bisect_left(sheet.lines, top), bisect.bisect_right(sheet.lines, bottom)):
            yield index, range(left, min(right + 1, len(sheet.rows[index])))


def _value(cell: str) -> Value:
    if isinstance(cell, StoredNumber):
        return cell.value
    if is_error(cell) or _MOMENT.fullmatch(cell):  # the number behind a date or a time is not kept
        raise Unknown
    return {"TRUE": True, "FALSE": False}.get(cell, cell)


def _shown(
    cell: StoredNumber, rules: list[tuple[Rule, int, int]], names: dict[str, str], lookup: Lookup
) -> str:
    """The cell's text, which is doubtful if it turns on a rule that can't be worked out."""
    shown: str = cell
    possible: set[str | None] = set()
    for rule, down, across in rules:
        if rule.number_format == "" and not rule.stops:
            continue
        text = displayed(cell.value, rule.number_format) if rule.number_format else cell
        try:
            if is_met(rule.formula, names, lookup, down, across):
                shown = text
                break
        except Unknown:
            possible.add(None if rule.number_format is None else text)
    return shown if possible <= {shown} else DoubtfulCell(shown, _NOT_WORKED_OUT)
