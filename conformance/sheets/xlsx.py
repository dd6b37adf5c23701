"""Excel's xlsx and xlsm, through openpyxl."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import openpyxl

from conformance.sheets.cells import UNCALCULATED, Sheet
from conformance.sheets.display import displayed

_FORMULA_WITHOUT_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def read_xlsx(content: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    """Every worksheet, with the results that were saved for its formulas."""
    # openpyxl gives results or formulas but not both, so the second reading is made only if it is needed.
    needs_formulas = any(
        _FORMULA_WITHOUT_RESULT.search(archive.read(name))
        for name in archive.namelist()
        if name.startswith("xl/worksheets/")
    )
    with closing(_open(content, results=True)) as results:
        formulas = _open(content, results=False) if needs_formulas else None
        return [
            Sheet(table.title, "xlsx workbook", None, hidden=table.sheet_state != "visible").fill(
                _rows(table, formulas[table.title] if formulas else None)
            )
            for table in results.worksheets
        ]


def _open(content: bytes, results: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False)


def _cells(table: Any) -> Any:
    table.reset_dimensions()  # some programs state a wrong size, which would cut rows off
    return table.iter_rows()


def _rows(table: Any, formulas: Any) -> Iterator[tuple[int, list[str]]]:
    formula_rows = None if formulas is None else _cells(formulas)
    for line, cells in enumerate(_cells(table), 1):
        row = ["" if cell.value is None else displayed(cell.value, cell.number_format) for cell in cells]
        for column, source in enumerate(next(formula_rows) if formula_rows else ()):
            # A formula whose result is the empty text has the type "str".
            if source.data_type == "f" and cells[column].value is None and cells[column].data_type == "n":
                row[column] = UNCALCULATED
        yield line, row
