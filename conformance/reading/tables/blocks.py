"""Finding tables by their shape alone: lines of words over columns of figures, in any language."""

import re
from collections.abc import Callable
from itertools import zip_longest
from typing import NamedTuple

from conformance.lab.printed import says_nothing
from conformance.reading.tables.layout import MOST_HEADING_LINES, is_code
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import cell_at

_FIGURE = re.compile(
    r"[<≤＜>]? ?[-−]?(?:\d*[.,])?\d[\d ,./:½]*(?:[eE][-+]?\d+)?(?: ?± ?[\d.,]+)?"
    r"(?: ?[^\W\d]{1,6}(?:/\w+)?)?\*?"
)


class Block(NamedTuple):
    """A table before anything is known of its words. The numbers are places among the rows."""

    start: int
    first_row: int
    """The lines from `start` up to this one may be headings. There may be none."""
    end: int
    """The place after the last row of figures."""


def is_figure(cell: str) -> bool:
    """Whether a cell is a number, perhaps with a sign or a unit, or is a time, a date or "24/100"."""
    return _FIGURE.fullmatch(cell) is not None


def blocks_in(
    rows: list[list[str]], least_figures: int = 2, is_figure: Callable[[str], bool] = is_figure
) -> list[Block]:
    """Each run of rows with so many figures. It goes on past titles and remarks, up to the next headings."""
    blocks: list[Block] = []
    last_figures = 0
    for place, row in enumerate(rows):
        figures = [index for index, cell in enumerate(row) if is_figure(cell)]
        if len(figures) < least_figures:
            continue
        start = _headings_above(rows, place, figures, blocks[-1].end if blocks else 0, is_figure)
        # A lone figure may be a title's, so its block does not go on past other lines.
        if start is None and blocks and (blocks[-1].end == place or last_figures > 1):
            blocks[-1] = blocks[-1]._replace(end=place + 1)
        else:
            blocks.append(Block(*(start or (place, place)), place + 1))
        last_figures = len(figures)
    return blocks


def heads_figures(rows: list[list[str]], least_words: int) -> bool:
    """Whether the first of two rows has different words over the figures of the second."""
    figures = [index for row in rows[1:] for index, cell in enumerate(row) if is_figure(cell)]
    words = {cell_at(rows[0], index) for index in figures} - {""}
    if len(rows[0]) == 2 and is_code(rows[0][1]) and "/" not in rows[0][1]:
        return False  # a label and its value
    return len(words) >= least_words and _headings_above(rows, 1, figures, 0) is not None


def with_headings(lines: list[OtherLine]) -> list[OtherLine]:
    """The lines, each with the headings of any small table that it stands in."""
    headings, result = tuple[str, ...](), []
    for line, following in zip_longest(lines, lines[1:]):
        if following and heads_figures([line.cells, following.cells], 1):
            headings = tuple(line.cells)
            result.append(line)
        else:
            headings = headings if len(line.cells) > 1 else ()
            result.append(line._replace(headings=line.headings or headings))
    return result


def _headings_above(
    rows: list[list[str]],
    place: int,
    figures: list[int],
    floor: int,
    is_figure: Callable[[str], bool] = is_figure,
) -> tuple[int, int] | None:
    """The run of lines with words over most of these figures. A title or a void row may stand between."""
    for end in range(place, max(floor, place - MOST_HEADING_LINES), -1):
        start = end
        while start > max(floor, end - MOST_HEADING_LINES) and _may_head(rows[start - 1], is_figure):
            if len(rows[start - 1]) == 2 < len(rows[place]) - 1:
                break  # a label and its value
            start -= 1
        over = [tuple(cell_at(row, index) for row in rows[start:end]) for index in figures]
        over = [words for words in over if not all(map(says_nothing, words))]
        # "Fibers, Fields, Fibers, Fields" are headings, but "Void, Void" are not.
        if 2 * len(over) > len(figures) and len(set(over)) >= min(2, len(over)):
            return start, end
    return None


def _may_head(row: list[str], is_figure: Callable[[str], bool]) -> bool:
    cells = list(filter(None, row))
    is_labelled = any(cell.endswith(":") or ": " in cell for cell in cells)
    return len(cells) > 1 and not is_labelled and 4 * sum(map(is_figure, cells)) < len(cells)
