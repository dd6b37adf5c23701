"""Excel's older xls, through xlrd, which also gives each cell's number format."""

import io
from typing import Any

import xlrd  # type: ignore[import-untyped, unused-ignore]

from conformance.sheets.cells import Sheet, SheetError
from conformance.sheets.display import displayed


def read_xls(content: bytes) -> list[Sheet]:
    """Every worksheet."""
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        raise SheetError(f"it is not an xls workbook that can be opened ({error})") from None
    return [
        Sheet(table.name, "xls workbook", None, hidden=bool(table.visibility)).fill(
            (index + 1, [_text(cell, book) for cell in table.row(index)]) for index in range(table.nrows)
        )
        for table in book.sheets()
    ]


def _text(cell: Any, book: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return displayed(bool(cell.value))
    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    number_format = (style and style.format_str) or "General"
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        except OverflowError:
            return "#VALUE!"
        return displayed(moment.time() if cell.value < 1 else moment, number_format)
    return displayed(cell.value, number_format)
