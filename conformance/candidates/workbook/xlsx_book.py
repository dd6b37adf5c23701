"""Reading an xlsx or xlsm file's formulas together with their saved results."""

import datetime
import io
import math
import warnings
from contextlib import closing
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.formula import ArrayFormula

from conformance.candidates.workbook.book import (
    MAX_COLUMNS,
    MAX_ROWS,
    Area,
    Book,
    Cell,
    ConditionalFormat,
    Content,
    ErrorValue,
    ExcelTable,
    Value,
    top_left,
)
from conformance.sheets.xlsx_styles import CELL_IS


class UnreadableBook(Exception):
    """openpyxl can't read the file. LibreOffice may still."""


def read_xlsx_book(path: Path) -> Book:
    """Everything in the file that bears on its calculations."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not needed
            return _read(path.read_bytes())
    except Exception as error:  # openpyxl raises almost anything on a damaged file
        raise UnreadableBook(type(error).__name__) from error


def area_of(sheet: int, text: str) -> Area:
    """The area that `B4`, `$B$4:C9`, `B:B` or `4:9` means. Raises ValueError."""
    left, top, right, bottom = range_boundaries(text)
    if top == 0 or bottom == 0 or not (left or top):
        raise ValueError(text)
    columns = sorted((left or 1, right or MAX_COLUMNS))
    rows = sorted((top or 1, bottom or MAX_ROWS))
    if columns[1] > MAX_COLUMNS or rows[1] > MAX_ROWS or (":" not in text and not (left and top)):
        raise ValueError(text)
    return Area(Cell(sheet, columns[0] - 1, rows[0] - 1), Cell(sheet, columns[1] - 1, rows[1] - 1))


def _read(content: bytes) -> Book:
    source = openpyxl.load_workbook(io.BytesIO(content))
    book = Book(source.sheetnames, rounds_as_displayed=source.calculation.fullPrecision is False)
    book.names = {(None, name.lower()): entry.attr_text for name, entry in source.defined_names.items()}
    book.links = [link.file_link.Target for link in source._external_links]  # type: ignore[attr-defined]
    results = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    with closing(results):
        for worksheet in source.worksheets:
            sheet = book.sheets.index(worksheet.title)
            _add_cells(book, sheet, worksheet, results[worksheet.title])
            _add_structure(book, sheet, worksheet)
    return book


def _add_cells(book: Book, sheet: int, worksheet: Any, results: Any) -> None:
    results.reset_dimensions()  # some programs state a wrong size, which would cut rows off
    for row, saved_row in enumerate(results.iter_rows()):
        for column, saved in enumerate(saved_row):
            if not hasattr(saved, "coordinate"):  # a gap between the cells that the file holds
                continue
            own, formula = worksheet.cell(row + 1, column + 1), None
            if isinstance(own.value, ArrayFormula):
                formula = own.value.text or "="
                book.arrays.append(area_of(sheet, own.value.ref))
            elif own.data_type == "f":
                formula = own.value if isinstance(own.value, str) else "=TABLE()"  # a what-if table
            value = _value(saved, worksheet.parent.epoch)
            if value is not None or formula or own.number_format != "General":
                book.contents[Cell(sheet, column, row)] = Content(value, formula, own.number_format)


def _value(saved: Any, epoch: datetime.datetime) -> Value:
    value = saved.value
    if value is None:
        return "" if saved.data_type == "str" else None  # a formula whose result is the empty text
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return float(to_excel(value, epoch))  # type: ignore[no-untyped-call]
    if isinstance(value, bool | str):
        return ErrorValue(value) if saved.data_type == "e" else value
    return float(value) if math.isfinite(value) else ErrorValue("#NUM!")


def _add_structure(book: Book, sheet: int, worksheet: Any) -> None:
    if worksheet.sheet_state != "visible":
        book.hidden_sheets.add(sheet)
    book.names |= {(sheet, name.lower()): entry.attr_text for name, entry in worksheet.defined_names.items()}
    for table in worksheet.tables.values():
        first, last = area_of(sheet, table.ref)
        body = Area(
            first.moved(down=table.headerRowCount or 0), last.moved(down=-(table.totalsRowCount or 0))
        )
        columns = tuple(column.name.replace("_x000a_", "\n").lower() for column in table.tableColumns)
        book.tables[table.displayName.lower()] = ExcelTable(body, columns)
    rules = [
        (rule, tuple(area_of(sheet, part.coord) for part in formatting.sqref.ranges))
        for formatting in worksheet.conditional_formatting
        for rule in formatting.rules
    ]
    for rule, areas in sorted(rules, key=lambda each: each[0].priority):
        number_format = rule.dxf.numFmt.formatCode if rule.dxf and rule.dxf.numFmt else ""
        if number_format or rule.stopIfTrue:
            book.conditional_formats.append(ConditionalFormat(areas, _condition(rule, areas), number_format))


def _condition(rule: Any, areas: tuple[Area, ...]) -> str:
    formulas = list(rule.formula) or [""]
    if rule.type != "cellIs":
        return formulas[0] if rule.type == "expression" else ""
    return CELL_IS.get(rule.operator, "").format(formulas[0], formulas[-1], cell=top_left(areas).address)
