"""Reading a formula as a tree, in which every reference and name has become an area."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from conformance.candidates.workbook.book import Area, Book, Cell, ErrorValue, Value
from conformance.candidates.workbook.xlsx_book import area_of

UNREADABLE, LINK = "a construction that only LibreOffice reads", "a link to another file"
"""The names of the calls that stand in for what can't be read."""
NEGATION, PERCENT = "negation", "%"
COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")
# fmt: off
TAKE_RANGES = frozenset({
    "AND", "AVERAGE", "AVERAGEIF", "AVERAGEIFS", "COUNT", "COUNTA", "COUNTBLANK", "COUNTIF", "COUNTIFS",
    "HLOOKUP", "INDEX", "LOOKUP", "MATCH", "MAX", "MAXIFS", "MEDIAN", "MIN", "MINIFS", "OR", "PRODUCT", "SUM",
    "SUMIF", "SUMIFS", "SUMPRODUCT", "VLOOKUP", "XLOOKUP",
})
# fmt: on

_BINDING = dict.fromkeys(COMPARISONS, 1) | {"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
_DEEPEST_NAME = 8
_LARGEST_LET = 2_000  # parts; each name can double them
_LARGEST_AREA = 500_000  # cells
_TABLE_REFERENCE = re.compile(r"([\w.]*)\[(\[#this row\], ?|@)?\[?((?:[^\[\]#']|'.)+)\]?\]", re.DOTALL)
_OTHER_FILE = re.compile(r"'?[^!\[]*\[[^\]]+\][^\[\]]*!")


class Call(NamedTuple):
    """A function or an operator, with its arguments. An omitted argument is None."""

    name: str
    arguments: tuple["Node", ...] = ()


Node: TypeAlias = Call | Area | Value


def parse(book: Book, cell: Cell, formula: str, depth: int = 0) -> Node:
    """The tree of a formula that stands in `cell`."""
    try:
        return _Parser(book, cell, formula, depth).whole()
    except (TokenizerError, ValueError, IndexError, RecursionError):
        return Call(UNREADABLE)


def area_at(cell: Cell) -> Area:
    """A reference to one cell."""
    return Area(cell, cell)


def with_areas(node: Node, change: Callable[[Area], Area]) -> Node:
    """The same formula with other references."""
    if isinstance(node, Call):
        return Call(node.name, tuple(with_areas(each, change) for each in node.arguments))
    return change(node) if isinstance(node, Area) else node


def elements_of(call: Call) -> list[tuple[Node, ...]]:
    """The arguments for each row of a call that works on its ranges cell by cell, as `SUM(A1:A9*B1:B9)` does.

    There are none for any other call, or if the ranges differ in size.
    """

    def ranges(node: Node) -> list[Area]:
        if isinstance(node, Call):
            return [] if node.name in TAKE_RANGES else [a for each in node.arguments for a in ranges(each)]
        return [node] if isinstance(node, Area) and not node.is_one_cell else []

    def element(node: Node, position: int) -> Node:
        if isinstance(node, Call) and node.name not in TAKE_RANGES:
            return Call(node.name, tuple(element(each, position) for each in node.arguments))
        return area_at(node.at(position)) if isinstance(node, Area) and not node.is_one_cell else node

    own = [each for each in call.arguments if call.name == "SUMPRODUCT" or isinstance(each, Call)]
    shapes = {(area.width, area.height) for each in own for area in ranges(each)}
    if len(shapes) != 1 or not (call.name == "SUMPRODUCT" or len(call.arguments) == 1):
        return []
    width, height = shapes.pop()
    return [tuple(element(each, position) for each in own) for position in range(width * height)]


def nodes_in(node: Node) -> Iterator[Node]:
    """The node and everything under it, from left to right."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        if isinstance(node, Call):
            waiting += reversed(node.arguments)


def areas_in(node: Node) -> list[Area]:
    """Every reference, from left to right."""
    return [each for each in nodes_in(node) if isinstance(each, Area)]


def calls_in(node: Node) -> list[Call]:
    """Every function and operator."""
    return [each for each in nodes_in(node) if isinstance(each, Call)]


def outline(node: Node, describe: Callable[[Area], object] = lambda area: Area) -> tuple[object, ...]:
    """A formula in a form that can be compared, with each reference as `describe` gives it."""

    def part(each: Node) -> object:
        if isinstance(each, Call):
            return each.name, len(each.arguments)
        return describe(each) if isinstance(each, Area) else each

    return tuple(map(part, nodes_in(node)))


def outcomes(node: Node) -> list[Node]:
    """What a formula may give: the branches of its IFs, or else itself."""
    if isinstance(node, Call) and node.name in ("IF", "IFERROR", "IFNA"):
        branches = node.arguments[1:] if node.name == "IF" else node.arguments
        return [leaf for branch in branches for leaf in outcomes(branch)]
    return [node]


def only_tested_for_emptiness(formulas: Iterable[Node]) -> set[Cell]:
    """The cells whose contents these formulas never use, as with the name in `IF(A5="","",…)`."""
    uses: Counter[Area] = Counter()
    tests: Counter[Area] = Counter()
    for formula in formulas:
        uses.update(areas_in(formula))
        tests.update(area for call in calls_in(formula) for area in _tested_by(call))
    used = {cell for area in uses - tests for cell in area.cells()}
    return {cell for area in tests for cell in area.cells()} - used


def _tested_by(call: Call) -> list[Area]:
    is_test = call.name == "ISBLANK" or (call.name in ("=", "<>") and "" in call.arguments)
    return [each for each in call.arguments if is_test and isinstance(each, Area)]


class _Parser:
    def __init__(self, book: Book, cell: Cell, formula: str, depth: int) -> None:
        self._book, self._cell, self._depth = book, cell, depth
        self._local_names: dict[str, Node] = {}
        self._has_clipped = False
        self._unread = [token for token in reversed(Tokenizer(formula).items) if token.type != Token.WSPACE]

    def whole(self) -> Node:
        node = self._expression()
        if self._unread:
            raise ValueError
        return node

    def _expression(self, least_binding: int = 1) -> Node:
        node = self._operand()
        while self._next_is(Token.OP_IN) and _BINDING.get(self._unread[-1].value, 0) >= least_binding:
            operator = self._unread.pop().value
            node = Call(operator, (node, self._expression(_BINDING[operator] + 1)))
        return node

    def _operand(self) -> Node:
        token = self._unread.pop()
        node: Node
        if token.type == Token.OP_PRE:  # in a spreadsheet, -2^2 is 4
            return Call(NEGATION, (self._operand(),)) if token.value == "-" else self._operand()
        if token.type == Token.OPERAND:
            node = self._plain(token)
        elif token.subtype != Token.OPEN:
            raise ValueError
        elif token.type == Token.PAREN:
            (node,) = self._arguments()
        elif token.value.upper().endswith(".LET("):
            node = self._let()
        else:
            name = re.sub(r"^(?:_XL\w+\.)+", "", token.value[:-1].upper())
            node = self._call(name if re.fullmatch(r"[\w.]+", name) else UNREADABLE, self._arguments())
        while self._next_is(Token.OP_POST):
            self._unread.pop()
            node = Call(PERCENT, (node,))
        return node

    def _call(self, name: str, arguments: tuple[Node, ...]) -> Node:
        """A call that only asks where a cell is, or how large a range, is a number."""
        match name, arguments or (area_at(self._cell),):
            case "ROW" | "COLUMN", (Area(is_one_cell=True) as area,):
                return 1.0 + (area.first.row if name == "ROW" else area.first.column)
            case "ROWS" | "COLUMNS", (Area() as area,) if not self._has_clipped:
                return float(area.height if name == "ROWS" else area.width)
        return Call(name, arguments)

    def _arguments(self) -> tuple[Node, ...]:
        arguments: list[Node] = []
        while True:
            is_omitted = self._next_is(Token.SEP) or self._unread[-1].subtype == Token.CLOSE
            arguments.append(None if is_omitted else self._expression())
            token = self._unread.pop()
            if token.subtype == Token.CLOSE:
                return () if arguments == [None] else tuple(arguments)
            if token.type != Token.SEP:
                raise ValueError

    def _let(self) -> Node:
        """The last argument of LET, with each of its names replaced by what it stands for."""
        outer = dict(self._local_names)
        while self._unread[-1].value.lower().startswith("_xlpm.") and self._unread[-2].type == Token.SEP:
            name, _ = self._unread.pop(), self._unread.pop()
            meaning = self._local_names[name.value.lower()] = self._expression()
            if (
                self._unread.pop().type != Token.SEP
                or len(list(islice(nodes_in(meaning), _LARGEST_LET))) == _LARGEST_LET
            ):
                raise ValueError
        (node,) = self._arguments()
        self._local_names = outer
        return node

    def _next_is(self, kind: str) -> bool:
        return bool(self._unread) and self._unread[-1].type == kind

    def _plain(self, token: Token) -> Node:
        text: str = token.value
        if token.subtype == Token.TEXT:
            return text[1:-1].replace('""', '"')
        if token.subtype == Token.NUMBER and not text[0].isalpha():  # a name may be "inf"
            return float(text)
        if text.upper() in ("TRUE", "FALSE"):
            return text.upper() == "TRUE"
        if token.subtype == Token.ERROR or text.endswith("#REF!"):
            return ErrorValue(text[text.rindex("#") :])
        return self._local_names[text.lower()] if text.lower() in self._local_names else self._reference(text)

    def _reference(self, text: str) -> Node:
        if column := _TABLE_REFERENCE.fullmatch(text.lower()):
            return self._table_column(column[1], re.sub("'(.)", r"\1", column[3]), bool(column[2]))
        if _OTHER_FILE.match(text):
            return Call(LINK)
        sheet_name, _, rest = text.rpartition("!")
        sheet = self._cell.sheet
        if sheet_name:
            wanted = re.sub("^'(.*)'$", r"\1", sheet_name).replace("''", "'").lower()
            sheet = [name.lower() for name in self._book.sheets].index(wanted)
        meaning = self._book.meaning_of(rest, sheet)
        if meaning is None:
            try:
                area = self._book.clipped(whole := area_of(sheet, rest))
            except ValueError:
                return Call(UNREADABLE)
            self._has_clipped |= area != whole
            return area if area.size <= _LARGEST_AREA else Call(UNREADABLE)
        # A name with a relative reference means another cell wherever it is used.
        if self._depth > _DEEPEST_NAME or re.search(r"[!:](?:[A-Z]+\$?|\$[A-Z]+)\d", meaning):
            return Call(UNREADABLE)
        return parse(self._book, self._cell, f"={meaning}", self._depth + 1)

    def _table_column(self, name: str, heading: str, own_row: bool) -> Node:
        around = (each for each in self._book.tables.values() if each.body.holds(self._cell))
        table = self._book.tables.get(name) if name else next(around, None)
        if table is None or heading not in table.columns:
            return Call(UNREADABLE)
        first = table.body.first.moved(right=table.columns.index(heading))
        if own_row:
            first = first._replace(row=self._cell.row)
        return Area(first, first if own_row else first._replace(row=table.body.last.row))
