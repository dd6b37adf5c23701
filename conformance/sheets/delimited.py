"""CSV, TSV and their kin."""

import csv
import io
import re
import sys
from collections import Counter
from collections.abc import Iterator

from conformance.sheets import fixed_width, limits
from conformance.sheets.cells import Sheet, SheetError
from conformance.sheets.encodings import decode
from conformance.sheets.workbooks import NOT_A_WORKBOOK

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_SAMPLE_LINES = 200
_DECLARED_SEPARATOR = re.compile(r'"?sep=([\t;|,])"?\s*', re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"(?<=[ <])\d+,\d+(?=\s)")
_LABEL_THEN_VALUE = re.compile(r" : |\.{4} ")
_BINARY = re.compile(r"[\x00-\x08]")


def read_delimited(content: bytes, encoding: str | None) -> Sheet:
    """The table in a text file."""
    text, encoding = decode(content, encoding)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if len(_BINARY.findall(text, 0, 2000)) > 2 + min(len(text), 2000) / 100:
        raise SheetError(NOT_A_WORKBOOK)
    if max(text.count("\n"), text.count("\r")) > limits.MAX_ROWS:
        raise SheetError(limits.TOO_MANY_ROWS)
    start = io.StringIO(text[: limits.MEGABYTE], newline=None).readlines()
    if declared := _DECLARED_SEPARATOR.fullmatch(start[0] if start else ""):
        separator = declared[1]
    else:
        # A comma counts for half, since it also turns up in numbers and in prose.
        separator = max(_SEPARATORS, key=lambda mark: _table_size(start, mark) / (2 if mark == "," else 1))
    if not declared and _is_lined_up([line[:1000] for line in start[:_SAMPLE_LINES]], separator):
        lined_up = fixed_width.cells_of(io.StringIO(text, newline=None).readlines())
        return Sheet("", f"{encoding} text, in columns of fixed width", None).fill(enumerate(lined_up, 1))
    if text.count(separator) > limits.MAX_CELLS:
        raise SheetError(limits.TOO_MANY_CELLS)
    lines = io.StringIO(text, newline=None).readlines()
    if declared:
        del lines[0]  # Excel does not show this line as a row
    read_as = f"{encoding} text, separated by {_SEPARATORS[separator]}"
    rows = _records(lines, separator) if '"' in text else (line.split(separator) for line in lines)
    cleaned = ([*map(sys.intern, map(str.strip, row))] for row in rows)  # equal cells share one string
    return Sheet("", read_as, "." if separator == "," else None).fill(enumerate(cleaned, 1))


def _is_lined_up(lines: list[str], separator: str) -> bool:
    """Whether more lines are rows by their spaces than by the separator, decimal commas aside."""
    separated = sum(_DECIMAL_COMMA.sub("", line).count(separator) > 1 for line in lines)
    return fixed_width.table_lines(lines) > separated or (
        separated < 2 < sum(bool(_LABEL_THEN_VALUE.search(line)) for line in lines)
    )


def _table_size(lines: list[str], separator: str) -> int:
    """The separators in the largest group of equally wide rows near the top."""
    sample = [line[:10_000] for line in lines[:_SAMPLE_LINES]]
    widths = Counter(len(row) for row in _records(sample, separator))
    return max((rows * (width - 1) for width, rows in widths.items()), default=0)


def _records(lines: list[str], separator: str) -> Iterator[list[str]]:
    """Each row. A stray quote spoils its own line only, not the rows after it."""
    done = 0
    while done < len(lines):
        offset = done
        rest = map(lines.__getitem__, range(offset, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for row in reader:
                end = offset + reader.line_num
                if end > done + 1 and _are_whole_rows(lines[done:end], separator, len(row)):
                    break
                yield row
                done = end
            else:
                return
        except csv.Error:
            pass
        yield _split_alone(lines[done], separator)
        done += 1


def _are_whole_rows(lines: list[str], separator: str, width: int) -> bool:
    """Whether two stray quotes, such as ditto marks, have joined rows that are each complete."""
    return width > 2 and min(lines[0].count(separator), lines[-1].count(separator)) >= width - 1


def _split_alone(line: str, separator: str) -> list[str]:
    if line.count('"') % 2 or len(line) > csv.field_size_limit():
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
