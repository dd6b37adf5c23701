"""SUMIF, AVERAGEIFS and their kin, written out row by row. The engine's own misread some criteria."""

import re
from collections.abc import Callable
from typing import NamedTuple

from conformance.candidates.workbook.book import Area, ErrorValue, Value
from conformance.candidates.workbook.formulas import COMPARISONS, Call, Node, area_at

_CONDITIONAL = re.compile("(AVERAGE|SUM|COUNT|MAX|MIN)IF(S?)")
_NUMBER = re.compile(r"\s*-?\d*\.?\d+\s*")


class Criterion(NamedTuple):
    """Such as "Blank", or ">0"."""

    operator: str
    operand: Node
    """A value; or a formula, if it depends on an input."""

    @staticmethod
    def from_value(value: Value) -> "Criterion":
        """An empty cell as a criterion means 0."""
        if type(value) is not str:
            return Criterion("=", 0.0 if value is None else value)
        operator = max((each for each in COMPARISONS if value.startswith(each)), key=len, default="")
        text = value.removeprefix(operator)
        return Criterion(operator or "=", float(text) if _NUMBER.fullmatch(text) else text)

    @staticmethod
    def from_formula(node: Node) -> "Criterion":
        """One that depends on an input, as `">"&B2` may."""
        match node:
            case Call("&", (str(operator), operand)) if operator in COMPARISONS:
                return Criterion(operator, operand)
        return Criterion("=", node)

    @property
    def has_wildcard(self) -> bool:
        return isinstance(self.operand, str) and ("*" in self.operand or "?" in self.operand)

    def test(self, cell: Area) -> Node:
        """A formula that is true if a cell meets it. A number is compared only with numbers."""
        operator, operand = self
        if operator == "<>":
            is_equal = Call("ISBLANK", (cell,)) if operand == "" else Criterion("=", operand).test(cell)
            return Call("NOT", (is_equal,))
        compared = Call(operator, (cell, operand))
        kinds = Call("=", (Call("ISTEXT", (cell,)), Call("ISTEXT", (operand,))))
        is_alike = True if operand == "" else Call("AND", (kinds, Call("NOT", (Call("ISBLANK", (cell,)),))))
        return Call("IFERROR", (Call("AND", (is_alike, compared)), False))


class Selection(NamedTuple):
    """The parts of a call such as AVERAGEIFS."""

    total: str
    values: Area | None
    conditions: list[tuple[Area, Node]]

    @staticmethod
    def of(call: Call) -> "Selection | None":
        """None for any other call."""
        name = _CONDITIONAL.fullmatch(call.name)
        if not name or len(call.arguments) < 2:
            return None
        values, rest = None, call.arguments
        if name[1] != "COUNT":
            values, rest = (rest[0], rest[1:]) if name[2] else ((*rest, rest[0])[2], rest[:2])
        pairs = list(zip(rest[::2], rest[1::2], strict=False))
        conditions = [(keys, key) for keys, key in pairs if isinstance(keys, Area)]
        if 2 * len(conditions) < len(rest) or not (values is None or isinstance(values, Area)):
            return None
        if values and not name[2]:  # SUMIF takes only the first cell of its values from the formula
            keys = conditions[0][0]
            values = Area(values.first, values.first.moved(keys.width - 1, keys.height - 1))
        return Selection(name[1], values, conditions)

    @property
    def fits(self) -> bool:
        """Whether its ranges are of one size. Whole columns of two sheets only seem to differ."""
        areas = [*filter(None, [self.values]), *(keys for keys, _ in self.conditions)]
        shapes = {(area.first.sheet, area.width, area.height) for area in areas}
        return len(shapes) == len({sheet for sheet, _, _ in shapes})

    def written_out(self, tests: dict[int, list[Node]]) -> Node:
        """The same formula, given the rows that may be picked, each with the tests that are still open."""
        cells = {row: area_at(self.values.at(row)) if self.values else 1.0 for row in tests}
        if not tests:
            return ErrorValue("#DIV/0!") if self.total == "AVERAGE" else 0.0
        if not any(tests.values()):
            return Call(self.total, tuple(cells.values())) if self.values else float(len(tests))

        def total(term: Callable[[Node], Node]) -> Node:
            rows = ((Call("AND", (True, *own)), term(cells[row]), 0.0) for row, own in tests.items())
            return Call("SUM", tuple(Call("IF", row) for row in rows))

        added = total(lambda cell: Call("N", (cell,)))
        if self.total == "AVERAGE":
            return Call("/", (added, total(lambda cell: Call("N", (Call("ISNUMBER", (cell,)),)))))
        return added if self.total in ("SUM", "COUNT") else Call(f"{self.total}IFS", (added,))
