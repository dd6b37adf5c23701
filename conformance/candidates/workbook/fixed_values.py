"""Working out the parts of formulas that no input can change, such as a name or a test of a row's type."""

from collections.abc import Callable, Collection

from conformance.candidates.workbook.book import Area, Book, Cell, ErrorValue, Value
from conformance.candidates.workbook.engine import UNREAD_FORMULA, Engine, new_engine
from conformance.candidates.workbook.formulas import Call, Node, areas_in, with_areas
from conformance.candidates.workbook.lookups import NotFixed
from conformance.candidates.workbook.translation import NotListed, translated

_RESULT = Cell(0, 0, 0)


class Scratch:
    """An engine that calculates one formula at a time, and remembers what it gave."""

    def __init__(self) -> None:
        self._engine: Engine | None = None
        self._known: dict[tuple[str, str], Value] = {}

    def calculate(self, call: Call, value_in: Callable[[Cell], Value]) -> Value:
        """What a formula gives for these values of its cells. Raises NotFixed if it is not listed."""
        moved: dict[Area, Area] = {}
        corner = _RESULT.moved(right=1)
        for area in dict.fromkeys(areas_in(call)):
            moved[area] = Area(corner, corner.moved(area.width - 1, area.height - 1))
            corner = corner.moved(right=area.width)
        values = [value_in(cell) for area in moved for cell in area.cells()]
        try:
            key = translated(with_areas(call, moved.__getitem__)), repr(values)
            engine = self._engine = self._engine or new_engine(1)
        except (NotListed, ImportError):
            raise NotFixed from None
        if key not in self._known:
            for cell, value in zip((c for area in moved.values() for c in area.cells()), values, strict=True):
                engine.enter(cell, value)
            engine.enter_formula(_RESULT, key[0])
            engine.calculate()
            self._known[key] = engine.read(_RESULT)
        if self._known[key] == UNREAD_FORMULA:
            raise NotFixed
        return self._known[key]


class FixedValues:
    """`tree_of` gives a cell's formula with its searches settled."""

    def __init__(
        self, book: Book, inputs: Collection[Cell], tree_of: Callable[[Cell], Node], scratch: Scratch
    ) -> None:
        self.book, self.inputs = book, inputs
        self._tree_of, self._scratch = tree_of, scratch
        self._known: dict[Cell, Value] = {}
        self._tried: set[Cell] = set()

    def of(self, node: Node) -> Value:
        """What part of a formula gives whatever the inputs are. Raises NotFixed."""
        match node:
            case Area():
                if not node.is_one_cell:
                    raise NotFixed
                return self._in(node.first)
            case Call("IF", (condition, *branches)) if len(branches) == 2 and None not in branches:
                met = self.of(condition)
                if isinstance(met, str):
                    return met if isinstance(met, ErrorValue) else ErrorValue("#VALUE!")
                return self.of(branches[not met])
            case Call():
                return self._scratch.calculate(node, self._in)
        return node

    def _in(self, cell: Cell) -> Value:
        if cell in self._known:
            return self._known[cell]
        if cell in self.inputs or cell in self._tried or self.book.is_in_array(cell):
            raise NotFixed
        value, formula, _ = self.book[cell]
        if formula:
            self._tried.add(cell)  # which also ends a circular reference
            value = self.of(self._tree_of(cell))
            value = 0.0 if value is None else value
        self._known[cell] = value
        return value
