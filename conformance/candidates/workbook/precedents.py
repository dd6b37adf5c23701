"""Which cells a formula depends on."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from conformance.candidates.workbook.book import Area, Book, Cell, ErrorValue, Value
from conformance.candidates.workbook.fixed_values import FixedValues, Scratch
from conformance.candidates.workbook.formulas import (
    LINK,
    UNREADABLE,
    Call,
    Node,
    area_at,
    areas_in,
    calls_in,
    outcomes,
    parse,
)
from conformance.candidates.workbook.lookups import Lookups, NotFixed
from conformance.candidates.workbook.pruning import Pruning

# These reach cells that their arguments don't name, or give another result in each row.
_UNTRACEABLE = frozenset({UNREADABLE, LINK, "INDIRECT", "OFFSET", "ROW", "COLUMN", "CELL", "TABLE"})
_OF_NUMBERS = ("AVERAGE", "MAX", "MIN", "SUM")
_LONGEST_CHAIN_OF_COPIES = 10


class Precedents:
    """A workbook's formulas, each read when it is first needed. `inputs` are the cells that will change."""

    def __init__(self, book: Book, inputs: Collection[Cell] = (), like: "Precedents | None" = None) -> None:
        self.book, self.inputs = book, inputs
        self.setup: Mapping[Cell, Value] = like.setup if like else {}
        """What has been typed into the workbook since it was opened."""
        is_same_size = like is not None and like.book.last_cells == book.last_cells
        self._parsed: dict[Cell, Node] = like._parsed if like and is_same_size else {}
        self._scratch: Scratch = like._scratch if like else Scratch()
        self._trees: dict[Cell, Node] = {}
        self._direct: dict[Cell, tuple[Cell, ...]] = {}
        self.values = FixedValues(book, inputs, self.tree, self._scratch)
        self._lookups = Lookups(self.values.of)

    def traced(self, inputs: Collection[Cell], names: Collection[Cell] = ()) -> "Traced":
        """The same workbook, with numbers to be typed into `inputs`, and names into `names`."""
        return Traced(self.book, inputs, names, self)

    def after_typing(self, values: Mapping[Cell, Value]) -> "Precedents":
        """The workbook with these entries made."""
        changed = Precedents(self.book.with_values(values), like=self)
        changed.setup = {**self.setup, **values}
        return changed

    @cached_property
    def formula_cells(self) -> list[Cell]:
        """Every cell that holds a formula."""
        return [cell for cell, content in self.book.contents.items() if content.formula]

    def as_written(self, cell: Cell) -> Node:
        """A cell's formula; None if it has none."""
        if not (formula := self.book[cell].formula):
            return None
        if cell not in self._parsed:
            self._parsed[cell] = parse(self.book, cell, formula)
        return self._parsed[cell]

    def tree(self, cell: Cell) -> Node:
        """A cell's formula, with its searches by name settled."""
        if cell not in self._trees:
            self._trees[cell] = self.as_written(cell)  # and stays so in a circular reference
            try:
                self._trees[cell] = self._settled(self.as_written(cell))
            except RecursionError:
                return self.as_written(cell)
        return self._trees[cell]

    def direct(self, cell: Cell) -> tuple[Cell, ...]:
        """The cells that a cell's own formula refers to."""
        if cell not in self._direct:
            cells = (each for area in areas_in(self.tree(cell)) for each in area.cells())
            self._direct[cell] = tuple(dict.fromkeys(cells))
        return self._direct[cell]

    def behind(self, cells: Iterable[Cell], stop_at: Collection[Cell] = ()) -> list[Cell]:
        """The cells and all that they depend on, nearest first, without looking behind `stop_at`."""
        found = list(dict.fromkeys(cells))
        seen = set(found)
        for cell in found:
            if cell not in stop_at and self.book[cell].formula:
                new = [each for each in self.direct(cell) if each not in seen]
                seen.update(new)
                found += new
        return found

    def named_by(self, cells: Iterable[Cell]) -> set[Area]:
        """What these cells' formulas refer to as they are written, so with the ranges that they search."""
        return {area for cell in cells for area in areas_in(self.as_written(cell))}

    def after(self, cells: Iterable[Cell]) -> set[Cell]:
        """The formulas that depend on any of these cells."""
        users: dict[Area, list[Cell]] = {}
        for cell in self.formula_cells:
            for area in areas_in(self.tree(cell)):
                users.setdefault(area, []).append(cell)
        ranges = [area for area in users if not area.is_one_cell]
        found: set[Cell] = set()
        newest = set(cells)
        while newest:
            areas = [area_at(cell) for cell in newest]
            areas += [area for area in ranges if area in users and _holds_any(area, newest)]
            newest = {user for area in areas for user in users.pop(area, ())} - found
            found |= newest
        return found

    def uses(self, cell: Cell, names: Collection[str]) -> bool:
        """Whether a cell's own formula calls one of these."""
        return any(call.name in names for call in calls_in(self.tree(cell)))

    def is_untraceable(self, cell: Cell) -> bool:
        """Whether a cell may depend on more than its formula's references."""
        return self.uses(cell, _UNTRACEABLE) or self.book.is_in_array(cell)

    def original(self, cell: Cell) -> Cell:
        """The cell that this one only repeats, as `=B4`, `=IF(B4="","",B4)` and a search do; or itself."""
        for _ in range(_LONGEST_CHAIN_OF_COPIES):
            shown = {each for each in outcomes(self.tree(cell)) if not isinstance(each, str)}
            source = shown.pop() if len(shown) == 1 else None
            if cell in self.inputs or not (isinstance(source, Area) and source.is_one_cell):
                break
            cell = source.first
        return cell

    def shown_in(self, cell: Cell) -> Value:
        """What a cell such as a name holds. Where that can't be worked out, it is what was saved."""
        try:
            return self.values.of(area_at(cell))
        except (NotFixed, RecursionError):
            return self.book[cell].value

    def _settled(self, node: Node) -> Node:
        if not isinstance(node, Call):
            return node
        arguments = map(_as_value, node.arguments) if node.name in _OF_NUMBERS else node.arguments
        return self._lookups.settled(Call(node.name, tuple(map(self._settled, arguments))))


class Traced(Precedents):
    """Formulas without the branches and the rows that no input can make them take.

    They show what a result depends on. They can't be calculated, which `exact` is for.
    """

    def __init__(
        self, book: Book, inputs: Collection[Cell], names: Collection[Cell], like: Precedents
    ) -> None:
        super().__init__(book, {*inputs, *names}, like)
        self.exact = Precedents(book, self.inputs, self)
        self.values = Precedents(book, set(names), self).values
        self._pruning = Pruning(self.exact.values, self.values)

    def _settled(self, node: Node) -> Node:
        return self._pruning.pruned(node)


def _as_value(node: Node) -> Node:
    """MAX passes over a text in a cell, but not one that a search gives."""
    if isinstance(node, Call) and node.name == "IF":
        return Call("IF", tuple(map(_as_value, node.arguments)))
    if isinstance(node, Call) and node.name in ("VLOOKUP", "HLOOKUP"):
        return Call("IF", (Call("ISTEXT", (node,)), ErrorValue("#VALUE!"), Call("N", (node,))))
    return node


def _holds_any(area: Area, cells: set[Cell]) -> bool:
    return any(map(area.holds, cells)) if len(cells) < area.size else not cells.isdisjoint(area.cells())
