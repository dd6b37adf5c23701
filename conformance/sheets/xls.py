"""Excel's older xls, through xlrd, which also gives each cell's number format."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd  # type: ignore[import-untyped, unused-ignore]

from conformance.sheets import limits
from conformance.sheets.cells import UNCALCULATED, MergedRange, Sheet, SheetError
from conformance.sheets.conditional_formats import Rule, apply_rules
from conformance.sheets.display import EAST_ASIAN_FORMATS, displayed, displayed_serial
from conformance.sheets.workbooks import NEVER_CALCULATED, NOT_A_WORKBOOK, PASSWORD, Workbook

# The kinds of record in [MS-XLS] that are looked at before xlrd reads the file.
_BOF, _FILE_PASS, _SST, _INDEX, _FORMULA = 0x809, 0x2F, 0xFC, 0x20B, 0x6
_SHARED_TEXT = 0xFD
_ONE_CELL = {_FORMULA, _SHARED_TEXT, 0x201, 0x203, 0x204, 0x205, 0x27E, 0xD6}
_COND_FMT, _CF, _COND_FMT_12, _CF_12, _CF_EX = 0x1B0, 0x1B1, 0x879, 0x87A, 0x87B
_HAS_NUMBER_FORMAT = 1 << 25
_NO_KIND = 0x7FFF
_SEVERAL_CELLS = {0xBD, 0xBE}
_WORKSHEET = b"\x10\x00"
_EMPTY_TEXT = b"\x03\x00\x00\x00\x00\x00\xff\xff"
_CALCULATE_ON_LOAD = 0b10


def read_xls(content: bytes) -> list[Sheet]:
    """Every worksheet."""
    survey = _Survey(content)
    try:
        source = xlrd.open_workbook(
            file_contents=bytes(survey.stream),
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
            logfile=io.StringIO(),
        )
    except xlrd.XLRDError:
        raise SheetError(NOT_A_WORKBOOK) from None
    book = Workbook()
    formats = [_number_format(style.format_key, source) for style in source.xf_list]
    uncalculated = {} if source.user_name.strip() == "Calc" else survey.placeholders  # LibreOffice calculates
    for index in range(source.nsheets):
        table = source.sheet_by_index(index)
        sheet = Sheet(table.name, "xls workbook", None, hidden=bool(table.visibility))
        sheet.hidden_lines = {row + 1 for row, look in table.rowinfo_map.items() if look.hidden}
        sheet.hidden_columns = {
            column for column, look in table.colinfo_map.items() if look.hidden or not look.width
        }
        sheet.merged = [
            MergedRange(top + 1, bottom, left, right - 1) for top, bottom, left, right in table.merged_cells
        ]
        rows = [
            [_text(cell, formats, source.datemode) for cell in table.row(row)] for row in range(table.nrows)
        ]
        for row, column in uncalculated.get(index, ()):
            rows[row][column], sheet.notes = UNCALCULATED, [NEVER_CALCULATED]
        book.add(sheet.fill(enumerate(rows, 1)))
        source.unload_sheet(index)
    apply_rules(book.sheets, survey.rules, {}, {})
    return book.sheets


def _number_format(key: int, source: Any) -> str:
    style = source.format_map.get(key)
    return str((style and style.format_str) or EAST_ASIAN_FORMATS.get(key, "General"))


def _text(cell: Any, formats: list[str], date_mode: int) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return displayed(bool(cell.value))
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return displayed_serial(cell.value, formats[cell.xf_index], is_1904=date_mode == 1)
    return displayed(cell.value)


class _Survey:
    """A pass over the records for what xlrd does not tell: the size, formulas and conditional formats."""

    def __init__(self, content: bytes) -> None:
        self.placeholders: dict[int, list[tuple[int, int]]] = {}
        """By worksheet, the formulas of a workbook in which none was calculated."""
        self.rules: dict[int, list[Rule]] = {}
        """By worksheet, the rules that set a number format. Their conditions are not read."""
        container = xlrd.compdoc.CompDoc(content, logfile=io.StringIO())
        stream = container.get_named_stream("Workbook") or container.get_named_stream("Book")
        if not stream:
            raise SheetError(NOT_A_WORKBOOK)
        self.stream = bytearray(stream)
        """The records for xlrd to read."""
        size, formatting = Workbook(), _Formatting()
        texts_used, count_position = 0, None
        widths: dict[int, int] = {}
        worksheet, is_calculated, is_indexed = -1, False, False
        for kind, position, data in _records(stream):
            if kind in _ONE_CELL or kind in _SEVERAL_CELLS:
                row, column = struct.unpack_from("<HH", data)
                width = 1 + (column if kind in _ONE_CELL else int.from_bytes(data[-2:], "little"))
                size.count(max(width - widths.get(row, 0), 0))
                widths[row] = max(width, widths.get(row, 0))
                if kind == _SHARED_TEXT:
                    texts_used = max(texts_used, int.from_bytes(data[6:10], "little") + 1)
                elif kind == _FORMULA and not is_calculated:
                    # Programs that can't calculate save a flagged 0, or empty text and no index of rows.
                    is_zero = data[6:14] == bytes(8) and data[14] & _CALCULATE_ON_LOAD
                    is_calculated = not is_zero and (data[6:14] != _EMPTY_TEXT or is_indexed)
                    self.placeholders.setdefault(worksheet, []).append((row, column))
            elif kind == _BOF and data[2:4] == _WORKSHEET:
                worksheet, widths = worksheet + 1, {}
                if worksheet >= limits.MAX_WORKSHEETS:
                    raise SheetError(limits.past(limits.MAX_WORKSHEETS, "worksheets"))
            elif kind == _INDEX:
                is_indexed = True
            elif kind == _FILE_PASS:
                raise SheetError(PASSWORD)
            elif kind == _SST:
                count_position = position + 4
            elif rule := formatting.rule(kind, data):
                self.rules.setdefault(worksheet, []).append(rule)
            if kind == _CF:  # xlrd fails on one that has a number format, and makes no use of the others
                struct.pack_into("<H", self.stream, position - 4, _NO_KIND)
        if is_calculated:
            self.placeholders = {}
        if texts_used > limits.MAX_SHARED_STRINGS:
            raise SheetError(limits.past(limits.MAX_SHARED_STRINGS, "different texts"))
        if count_position:  # some programs write a wrong count of shared texts, and xlrd trusts it
            struct.pack_into("<I", self.stream, count_position, texts_used)


class _Formatting:
    """The records of conditional formatting, in which a record of cells comes before their rules."""

    def __init__(self) -> None:
        self._ranges: list[MergedRange] = []
        self._by_id: dict[int, list[MergedRange]] = {}

    def rule(self, kind: int, data: bytes) -> Rule | None:
        """Take in a record, and give its rule if it sets a number format."""
        if kind in (_COND_FMT, _COND_FMT_12):
            start = 0 if kind == _COND_FMT else 12
            numbered, count = struct.unpack_from("<2xH8xH", data, start)
            bounds = struct.iter_unpack("<4H", data[start + 14 :][: 8 * count])
            self._ranges = [MergedRange(top + 1, bottom + 1, *columns) for top, bottom, *columns in bounds]
            self._by_id[numbered >> 1] = self._ranges
            return None
        if kind == _CF:
            flags = data[6:10]
        elif kind == _CF_12:
            flags = data[22:26] if any(data[18:22]) else b""
        elif kind == _CF_EX:  # it adds to a rule of some earlier cells
            self._ranges = self._by_id.get(int.from_bytes(data[16:18], "little"), [])
            flags = data[30:34] if any(data[25:26]) and any(data[26:30]) else b""
        else:
            return None
        sets_format = int.from_bytes(flags, "little") & _HAS_NUMBER_FORMAT
        return Rule(self._ranges, "", None) if sets_format and self._ranges else None


def _records(stream: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Each record's kind, the position of its data, and its data."""
    position = 0
    while position + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, position)
        if not kind:  # the padding after the last record
            return
        yield kind, position + 4, stream[position + 4 : position + 4 + length]
        position += 4 + length
