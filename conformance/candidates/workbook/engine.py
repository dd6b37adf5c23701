"""The embedded engine, IronCalc, behind the few calls that the judge needs of it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from conformance.candidates.workbook.book import Cell, ErrorValue, Value
from conformance.errors import CandidateError

UNREAD_FORMULA = "#ERROR!"
"""What a formula gives that the engine can't read."""


class Engine(ABC):
    """An empty workbook whose sheets are called Sheet1, Sheet2 and so on."""

    @abstractmethod
    def name(self) -> str:
        """What the report calls it."""

    @abstractmethod
    def enter_formula(self, cell: Cell, formula: str) -> None:
        """Type a formula, which comes without its "=". Nothing is calculated yet."""

    @abstractmethod
    def _enter_plain(self, cell: Cell, value: float | str | None) -> None:
        """Type a number or a text, or clear the cell."""

    def enter(self, cell: Cell, value: Value) -> None:
        """Put any value into a cell."""
        if isinstance(value, bool | ErrorValue) or value == "":
            self.enter_formula(cell, str(value).upper() or '""')
        else:
            self._enter_plain(cell, value)

    @abstractmethod
    def calculate(self) -> None:
        """Work out every formula."""

    @abstractmethod
    def read(self, cell: Cell) -> Value:
        """A cell's value, with every digit."""


class NativeIronCalc(Engine):
    """IronCalc's build for Python."""

    _ERRORS = frozenset({"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", UNREAD_FORMULA})

    def __init__(self, sheets: int) -> None:
        import ironcalc  # compiled, so a browser can't import it

        self._refusal = ironcalc.WorkbookError
        self._model = ironcalc.create("workbook", "en", "UTC")
        for _ in range(sheets - 1):
            self._model.new_sheet()

    def name(self) -> str:
        return f"IronCalc {version('ironcalc')}"

    def _enter_plain(self, cell: Cell, value: float | str | None) -> None:
        if value is None:
            self._model.clear_cell_contents(*_position(cell))
        elif isinstance(value, str):
            self._model.update_cell_with_text(*_position(cell), value)
        else:
            self._model.update_cell_with_number(*_position(cell), value)

    def enter_formula(self, cell: Cell, formula: str) -> None:
        try:
            self._model.update_cell_with_formula(*_position(cell), f"={formula}")
        except self._refusal as error:
            raise CandidateError(
                f"The embedded engine refuses an entry in {cell.address}: {error}."
            ) from None

    def calculate(self) -> None:
        self._model.evaluate()

    def read(self, cell: Cell) -> Value:
        value = self._model.get_cell_value(*_position(cell))
        return ErrorValue(str(value)) if value in self._ERRORS else value


class WasmIronCalc(Engine):
    """IronCalc's build for browsers, under Pyodide. `model_class` is the `Model` of `@ironcalc/wasm`."""

    _NUMBER, _LOGICAL, _ERROR = 1, 4, 16  # as the spreadsheet function TYPE numbers them

    def __init__(self, model_class: Any, sheets: int) -> None:
        self._model = model_class.new("workbook", "en", "UTC", "en")
        self._model.pauseEvaluation()
        for _ in range(sheets):
            self._model.newSheet()
        # This build gives a number only as it is displayed, so each formula has a copy of its result as
        # text, which keeps every digit, on one more sheet.
        self._copies_sheet = sheets
        self._copies: dict[Cell, Cell] = {}

    def name(self) -> str:
        return "IronCalc for WebAssembly"

    def _enter_plain(self, cell: Cell, value: float | str | None) -> None:
        typed = "" if value is None else f"'{value}" if isinstance(value, str) else repr(value)
        self._model.setUserInput(*_position(cell), typed)

    def enter_formula(self, cell: Cell, formula: str) -> None:
        self._model.setUserInput(*_position(cell), f"={formula}")
        if cell not in self._copies:
            self._copies[cell] = Cell(self._copies_sheet, 0, len(self._copies))
            source = f"Sheet{cell.sheet + 1}!{cell.address}"
            self._model.setUserInput(*_position(self._copies[cell]), f'=""&{source}')

    def calculate(self) -> None:
        self._model.evaluate()

    def read(self, cell: Cell) -> Value:
        kind = self._model.getCellType(*_position(cell))
        text = str(self._model.getFormattedCellValue(*_position(self._copies[cell])))
        if kind == self._NUMBER:
            return float(text)
        if kind == self._LOGICAL:
            return text == "TRUE"
        return ErrorValue(text) if kind == self._ERROR else text


def _position(cell: Cell) -> tuple[int, int, int]:
    return cell.sheet, cell.row + 1, cell.column + 1


_make_engine: Callable[[int], Engine] = NativeIronCalc


def use_engine(make_engine: Callable[[int], Engine]) -> None:
    """Calculate with another implementation from now on. It is called with the number of sheets."""
    global _make_engine
    _make_engine = make_engine


def new_engine(sheets: int) -> Engine:
    """An empty workbook in the engine that is in use. Raises ImportError if it is not installed."""
    return _make_engine(sheets)
