"""The grid of a count sheet, which has a cell for each field of one sample."""

import re
from itertools import pairwise, zip_longest
from typing import NamedTuple

from conformance.lab.vocabulary import wording
from conformance.reading.tables.layout import LEAST_FIELDS, numbered_fields
from conformance.reading.tables.table import cell_at

_TALLY = re.compile(r"\d{1,3}(?:[.,][05]0?)?|\d{0,2} ?(?:½|1/2)|[-–—]")
_LONGEST_MARK = 2
"""A mark such as "X" may stand for a field that was rejected."""
_MOST_IN_A_FIELD = 30
_LEAST_CELLS = 10


class Grid(NamedTuple):
    """The counts in some rows of a sheet."""

    end: int
    """The place of the row after it."""
    counts: list[str]


def grid_at(rows: list[list[str]], start: int) -> Grid | None:
    """The grid whose headings, or whose first counts, are in this row."""
    columns = numbered_fields(rows[start]) or _count_columns(rows[start])
    end = start + bool(columns)
    tallies: list[list[str]] = []
    while end < len(rows):
        if numbered_fields(rows[end]):
            pass  # each row of counts may have its own row of numbers
        elif _is_tally(rows[end], is_first=not tallies and not columns):
            tallies.append(rows[end])
        else:
            break
        end += 1
    if not tallies:
        return None
    if columns and any(_has_slipped(row, columns) for row in tallies):
        tallies, columns = [list(filter(None, row)) for row in tallies], []
    columns = columns or _columns_by_content(tallies)
    counts = [cell_at(row, column) for row in tallies for column in columns]
    sizes = [int(cell) for cell in counts if cell.isdecimal()]
    is_small = sum(size > _MOST_IN_A_FIELD for size in sizes) <= len(counts) / 10
    return Grid(end, counts) if sum(map(bool, counts)) >= _LEAST_CELLS and is_small else None


def _has_slipped(row: list[str], columns: list[int]) -> bool:
    """Whether a count stands between the numbered columns, as it may in a PDF."""
    return any(
        cell_at(row, at)
        for at in range(columns[0], columns[-1])
        if at not in columns and len(columns) >= LEAST_FIELDS
    )


def _count_columns(headings: list[str]) -> list[int]:
    """The columns of counts, in a list that is headed "Field" and "Fibers", once or several times."""
    said = [wording(heading) for heading in headings]
    numbers = [each for each in said if each.has("one_field") and each.only("one_field name")]
    counts = [
        index
        for index, each in enumerate(said)
        if each.has("fibers count") and each.only("fibers count name one_field")
    ]
    return counts if len(numbers) == len(counts) and not any(each.has("sample") for each in said) else []


def _is_tally(row: list[str], is_first: bool) -> bool:
    first, *rest = filter(None, row)
    label = wording(first)
    is_label = len(first) == 1 or (len(first) < 20 and label.only("number fields fibers count row"))
    if not (_TALLY.fullmatch(first) or is_label):
        return False
    marks = [cell for cell in rest if not _TALLY.fullmatch(cell)]
    if any(len(cell) > _LONGEST_MARK for cell in marks) or len(marks) > len(rest) / 4:
        return False
    # "Fibers | 31" is a total, and not the grid's last row.
    is_long = len(rest) >= LEAST_FIELDS - 1
    return is_long or (not is_first and (label.has("number") or not label.meanings))


def _columns_by_content(tallies: list[list[str]]) -> list[int]:
    """The columns but those that label or number the rows, or add them up."""
    columns = [
        index
        for index, column in enumerate(zip_longest(*tallies, fillvalue=""))
        if any(map(_TALLY.fullmatch, column)) and not _rises_evenly(column)
    ]
    return columns[:-1] if len(columns) % LEAST_FIELDS == 1 and _ends_in_sums(tallies, columns) else columns


def _rises_evenly(column: tuple[str, ...]) -> bool:
    if len(column) < 3 or not all(map(str.isdecimal, column)):
        return False
    steps = {int(second) - int(first) for first, second in pairwise(column)}
    return len(steps) == 1 and steps.pop() > 0


def _ends_in_sums(tallies: list[list[str]], columns: list[int]) -> bool:
    """Whether no row has a count above its last cell."""

    def size(cell: str) -> float:
        whole = re.match(r"\d+(?!/)", cell)
        return int(whole[0]) if whole else 0

    return all(
        size(cell_at(row, columns[-1])) >= max(size(cell_at(row, at)) for at in columns) for row in tallies
    )
