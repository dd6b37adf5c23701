"""Replacing a search by a sample's name or type with the cells that it finds.

`VLOOKUP("A-3", …)` and `AVERAGEIF(types, "Blank", counts)` refer to every row, but depend on few of them.
"""

import re
from bisect import bisect_right
from collections.abc import Callable
from fnmatch import fnmatchcase

from conformance.candidates.workbook.book import Area, ErrorValue, Value
from conformance.candidates.workbook.formulas import TAKE_RANGES, Call, Node, area_at, areas_in, calls_in
from conformance.candidates.workbook.selections import Criterion, Selection

UNSORTED = "an approximate search among keys that are mixed or out of order"
"""Programs differ on what such a search finds. This names the call that stands in for it."""

_NOT_FOUND, _MISMATCH = ErrorValue("#N/A"), ErrorValue("#VALUE!")
_FALSE = Call("FALSE")
_Rows = dict[Value, list[int]]


class NotFixed(Exception):
    """A value depends on an input, so whatever uses it must be left to the engine."""


class Lookups:
    """`value_of` gives what part of a formula is whatever the inputs are, or raises NotFixed."""

    def __init__(self, value_of: Callable[[Node], Value]) -> None:
        self._value_of = value_of
        self._columns: dict[Area, tuple[_Rows, set[int]]] = {}

    def settled(self, call: Call) -> Node:
        """A call that gives the same, with its search done if the inputs can't change what it finds."""
        try:
            return self._settled(call)
        except NotFixed:
            return call

    def _settled(self, call: Call) -> Node:
        match call:
            case ("VLOOKUP" | "HLOOKUP", (key, Area() as table, number, *mode)):
                return self._from_table(call.name == "VLOOKUP", key, table, number, mode)
            case ("LOOKUP", (key, Area() as keys, Area() as values)) if values.is_line:
                return self._index(values, self._match(key, keys, is_exact=False))
            case ("XLOOKUP", (key, Area() as keys, Area() as values, *rest)) if rest[1:] in ([], [0]):
                if re.search("[*?]", str(self._value_if_fixed(key))) or not values.is_line:
                    return call
                if keys.size != values.size and keys.first.sheet == values.first.sheet:
                    return _MISMATCH
                otherwise = rest[0] if rest and rest[0] is not None else _NOT_FOUND
                found = self._match(key, keys, is_exact=True)
                if isinstance(found, Call):
                    return Call("IF", (Call("ISNA", (found,)), otherwise, self._index(values, found)))
                return otherwise if found == _NOT_FOUND else self._index(values, found)
            case ("MATCH", (key, Area() as keys, *mode)) if mode in ([], [0], [1], [_FALSE]):
                return self._match(key, keys, is_exact=mode in ([0], [_FALSE]))
            case ("SUMPRODUCT", _) if _has_uneven_columns(call):  # which only LibreOffice cuts to one length
                return _MISMATCH
            case ("INDEX", (Area() as table, position)) if table.is_line:
                return self._index(table, position)
            case ("INDEX", (Area() as table, row, column)):
                return self._cell_of(table, self._value_of(row), self._value_of(column)) or call
        return self._selected(selection) if (selection := Selection.of(call)) else call

    def _from_table(self, is_down: bool, key: Node, table: Area, number: Node, mode: list[Node]) -> Node:
        place, is_exact = self._value_of(number), bool(mode) and not self._value_of(mode[0])
        if not isinstance(place, float) or place < 1:
            raise NotFixed
        if int(place) > (table.width if is_down else table.height):
            return ErrorValue("#REF!")
        keys, values = (table.column(at) if is_down else table.row(at) for at in (0, int(place) - 1))
        return self._index(values, self._match(key, keys, is_exact))

    def _match(self, key: Node, keys: Area, is_exact: bool) -> Node:
        if not keys.is_line:
            raise NotFixed
        if not is_exact:
            return self._nearest(key, keys)
        try:
            wanted = self._value_of(key)
        except NotFixed:
            return Call("MATCH", (key, keys, 0.0))
        if isinstance(wanted, ErrorValue):
            return wanted
        rows, still_open = self._rows_by_value(keys)
        if still_open:
            return Call("MATCH", (key, keys, 0.0))
        return found[0] + 1.0 if (found := _positions(rows, wanted)) else _NOT_FOUND

    def _nearest(self, key: Node, keys: Area) -> Node:
        """The engine's approximate search lands on empty cells and on headings, so it is given neither."""
        cells = list(keys.cells())
        try:
            values = [_folded(self._value_of(area_at(cell))) for cell in cells]
        except NotFixed:
            return Call(UNSORTED, (key, keys))
        kind = float if any(isinstance(value, float) for value in values) else str
        places = [place for place, value in enumerate(values) if type(value) is kind]
        own = values[places[0] : places[-1] + 1] if places else []
        has_more = bool(places) and any(value not in (None, "") for value in values[places[-1] + 1 :])
        if not own or has_more or len(own) > len(places) or own != sorted(own):  # type: ignore[type-var]
            return Call(UNSORTED, (key, keys))
        if not isinstance(key, Call) and type(wanted := _folded(self._value_if_fixed(key))) is kind:
            below = bisect_right(own, wanted)  # type: ignore[type-var]
            return float(places[0] + below) if below else _NOT_FOUND
        found = Call("MATCH", (key, Area(cells[places[0]], cells[places[-1]]), 1.0))
        found = Call("+", (found, float(places[0]))) if places[0] else found
        return Call("IF", (Call("ISNUMBER" if kind is float else "ISTEXT", (key,)), found, _NOT_FOUND))

    def _index(self, line: Area, position: Node) -> Node:
        place = self._value_if_fixed(position)
        found = self._cell_of(line, *((place, 1.0) if line.width == 1 else (1.0, place)))
        return found or Call("INDEX", (line, position) if line.width == 1 else (line, 1.0, position))

    @staticmethod
    def _cell_of(table: Area, row: Value, column: Value) -> Node:
        if error := next((each for each in (row, column) if isinstance(each, ErrorValue)), None):
            return error
        if not (isinstance(row, float) and isinstance(column, float) and row >= 1 and column >= 1):
            return None
        cell = table.first.moved(int(column) - 1, int(row) - 1)
        return area_at(cell) if table.holds(cell) else ErrorValue("#REF!")

    def _selected(self, selection: Selection) -> Node:
        if not selection.fits:
            return _MISMATCH
        tests: dict[int, list[Node]] = {
            row: [] for row in range(min(k.size for k, _ in selection.conditions))
        }
        for keys, node in selection.conditions:
            try:
                criterion = Criterion.from_value(self._value_of(node))
            except NotFixed:
                criterion = Criterion.from_formula(node)
            met, still_open = self._rows_meeting(keys, criterion)
            tests = {
                row: own if row in met else [*own, criterion.test(area_at(keys.at(row)))]
                for row, own in tests.items()
                if row in met or row in still_open
            }
        return selection.written_out(tests)

    def _rows_meeting(self, keys: Area, criterion: Criterion) -> tuple[set[int], set[int]]:
        """The rows that meet a criterion, and those that are left to the engine."""
        operator, operand = criterion
        if isinstance(operand, Call | Area) or operator not in ("=", "<>"):
            return set(), set(range(keys.size))
        rows, still_open = self._rows_by_value(keys)
        if still_open and criterion.has_wildcard:
            raise NotFixed
        met = set(_positions(rows, operand))
        if isinstance(operand, float):  # a number that was typed as text meets it too
            met.update(_positions(rows, f"{operand:.15g}"))
        elif operand == "":
            met = {*rows.get(None, []), *(met if operator == "=" else ())}
        return met if operator == "=" else set(range(keys.size)) - met - still_open, still_open

    def _value_if_fixed(self, node: Node) -> Value:
        try:
            return self._value_of(node)
        except NotFixed:
            return None

    def _rows_by_value(self, keys: Area) -> tuple[_Rows, set[int]]:
        """With the rows whose values are not fixed."""
        if keys not in self._columns:
            self._columns[keys] = {}, set(range(keys.size))  # for a cell of the range that searches it
            found, still_open = _Rows(), set()
            for row, cell in enumerate(keys.cells()):
                try:
                    found.setdefault(_folded(self._value_of(area_at(cell))), []).append(row)
                except NotFixed:
                    still_open.add(row)
            self._columns[keys] = found, still_open
        return self._columns[keys]


def _positions(rows: _Rows, wanted: Value) -> list[int]:
    if isinstance(wanted, str) and ("*" in wanted or "?" in wanted):
        pattern = wanted.lower().replace("[", "[[]")
        like = (value for value in rows if isinstance(value, str) and fnmatchcase(value, pattern))
        return sorted(row for value in like for row in rows[value])
    return [] if wanted is None else rows.get(_folded(wanted), [])


def _has_uneven_columns(call: Call) -> bool:
    if any(each.name in TAKE_RANGES for each in calls_in(call)[1:]):
        return False
    columns = {(area.first.sheet, area.height) for area in areas_in(call) if area.width == 1 < area.height}
    return len(columns) > len({sheet for sheet, _ in columns})


def _folded(value: Value) -> Value:
    return value.lower() if type(value) is str else value
