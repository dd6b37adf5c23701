"""From a page's phrases to its rows: the lines of a wrapped cell are gathered into the row of its numbers."""

import bisect
import math
import re
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from conformance.sheets.pdf.geometry import Ruling
from conformance.sheets.pdf.phrases import Page
from conformance.sheets.pdf.text import (
    LINE_STEP,
    SAMPLE_NAME,
    Text,
    edges,
    in_line,
    joined,
    level_groups,
    overlap,
    shares_edge,
)

_PLAIN_LINE_STEP = 1.25
_WIDEST_LINE_STEP = 2.1
_BROKEN_NUMBER = re.compile(r"[<>≤≥]?[\d., ]+\n[.,]?\d+")


@dataclass(eq=False)
class Row:
    cells: list[Text]
    baseline: float
    page: Page
    is_data: bool = False
    """Whether it holds figures in the way that a table's row does."""
    is_heading: bool = False
    top: float = 0
    """For headings, the baseline of their first line."""
    is_upper_heading: bool = False
    """Whether it is a row of its own above the headings, which may share their columns."""
    is_aside: bool = False
    """Whether it was found to stand outside the table."""

    @property
    def size(self) -> float:
        return self.cells[0].size

    @cached_property
    def walls(self) -> tuple[float, ...]:
        """The vertical rules that cross it."""
        return tuple(self.page.ruling.vertical.passing(self.baseline - 0.35 * self.size))

    @property
    def is_header_or_footer(self) -> bool:
        is_remark = len(self.cells) == 1 and not self.walls and not SAMPLE_NAME.fullmatch(self.cells[0].text)
        return (self.is_aside or is_remark) and self.page.is_in_margin(self.baseline)


def rows_of(page: Page) -> list[Row]:
    """Every line of the page, from the top, except that a row of figures takes in its wrapped cells."""
    lines = [Row(cells, cells[0].baseline, page) for cells in level_groups(map(copy, page.phrases))]
    for line in lines:
        line.is_data = _holds_figures(line.cells)
    _add_sparse_rows(lines)
    _settle_half_lines(lines)
    _settle_wrapped_figures(lines)
    data = _DataRows([line for line in lines if line.is_data], page.ruling)
    if data.rows:
        homes = {cell: line for line in lines for cell in line.cells}
        for stack in list(data.stacks(homes)):
            data.take_stack(stack, homes)
        for line in lines:
            if line.cells and not line.is_data:
                data.take_continuation(line)
    return [line for line in lines if line.cells]


def are_stacked(upper: Text, lower: Text, ruling: Ruling) -> bool:
    """Whether two phrases stand as the lines of one cell do."""
    return (
        0.6 * upper.size < lower.baseline - upper.baseline <= _WIDEST_LINE_STEP * upper.size
        and in_line(upper, lower, 0.35 * upper.size)
        and not ruling.horizontal.between(upper.baseline, lower.middle, lower.centre)
    )


def _holds_figures(cells: list[Text]) -> bool:
    labels = sum(cell.text.endswith((":", "=")) or ": " in cell.text for cell in cells)
    values = sum(cell.is_value for cell in cells) - labels
    return values >= 2 or (values == 1 and len(cells) - 2 * labels >= 3)


def _add_sparse_rows(lines: list[Row]) -> None:
    """A sample with one figure or none has a row too, if it lines up with the fuller rows."""
    data = [line for line in lines if line.is_data]
    known = {edge for line in data for cell in line.cells for edge in edges(cell)}
    starts = {
        edge for line in data if SAMPLE_NAME.fullmatch(line.cells[0].text) for edge in edges(line.cells[0])
    }
    for above, line, below in zip([None, *lines], lines, [*lines[1:], None], strict=False):
        if line.is_data or len(line.cells) < 2 or line.cells[0].text.endswith(":"):
            continue
        first, second = line.cells[:2]
        if len(line.cells) == 2 and second.is_value:
            line.is_data = shares_edge(first, known) and shares_edge(second, known)
        elif SAMPLE_NAME.fullmatch(first.text) and shares_edge(first, starts):
            # The wrapped lines of a row are drawn in turn with its other cells.
            is_wrapped = (above and first.order < above.cells[:2][-1].order) or (
                below and below.cells[0].order < second.order and below.cells[0].left < first.right
            )
            line.is_data = not is_wrapped


def _settle_half_lines(lines: list[Row]) -> None:
    """Figures halfway between two lines, in columns that both leave empty, are no row of their own."""
    data = [line for line in lines if line.is_data]
    for above, line, below in zip(data, data[1:], data[2:], strict=False):
        is_squeezed = below.baseline - above.baseline < 1.9 * line.size
        reach, middle = 0.3 * line.size, line.cells[0].middle
        is_on_rule = line.page.ruling.horizontal.between(middle - reach, middle + reach)
        if not (is_squeezed or is_on_rule) or not above.is_data:
            continue
        if not any(overlap(cell, other) > 0 for cell in line.cells for other in above.cells + below.cells):
            line.is_data = False  # they are merged over the two rows
            is_fuller = len(line.cells) > len(above.cells) + len(below.cells)
            if not is_on_rule and (is_fuller or below.baseline - above.baseline < 1.3 * line.size):
                # The two lines are one row, whose other cells hold two values each.
                above.cells, line.cells = sorted(above.cells + line.cells, key=lambda cell: cell.left), []


def _settle_wrapped_figures(lines: list[Row]) -> None:
    """Figures half a line above or below a fuller row, as "8:00" over "AM" is, are its wrapped cells."""
    for pair in pairwise([line for line in lines if line.is_data]):
        short, full = sorted(pair, key=lambda line: len(line.cells))
        if abs(full.baseline - short.baseline) < 0.8 * full.size and len(short.cells) < len(full.cells):
            short.is_data &= any(overlap(cell, other) > 0 for cell in short.cells for other in full.cells)


class _DataRows:
    def __init__(self, rows: list[Row], ruling: Ruling) -> None:
        self.rows, self.ruling = rows, ruling
        self.baselines = [row.baseline for row in rows]
        self.pitch = min((below - above for above, below in pairwise(self.baselines)), default=math.inf)
        self.first_column = min((row.cells[0].right for row in rows), default=0)
        self.last_lines = {row: row.baseline for row in rows}

    def between(self, top: float, bottom: float) -> list[Row]:
        return self.rows[
            bisect.bisect_left(self.baselines, top) : bisect.bisect_right(self.baselines, bottom)
        ]

    def stacks(self, homes: dict[Text, Row]) -> Iterator[list[Text]]:
        """The phrases, grouped where one was drawn straight after another as the next line of its cell."""
        drawn = sorted(homes, key=lambda cell: (cell.order, cell.left))
        is_by_rows = any(homes[one] is homes[other] and homes[one].is_data for one, other in pairwise(drawn))
        chains = [[drawn[0]]]
        for upper, lower in pairwise(drawn):
            if is_by_rows and are_stacked(upper, lower, self.ruling):
                chains[-1].append(lower)
            else:
                chains.append([lower])
        # Where a row's other cells were drawn around a chain, its lines are surely those of one row.
        of_one_row = {
            (homes[upper], homes[lower])
            for before, chain, after in zip(
                [chains[0], *chains], chains, [*chains[1:], chains[-1]], strict=False
            )
            if self._is_inside_row(before[-1], chain, after[0], homes)
            for upper, lower in pairwise(chain)
        }
        for chain in chains:
            stack = [chain[0]]
            least_step = min((lower.baseline - upper.baseline for upper, lower in pairwise(chain)), default=0)
            for upper, lower in pairwise(chain):
                is_sure = (homes[upper], homes[lower]) in of_one_row
                if not is_sure and not self._is_next_line(upper, lower, homes[lower], least_step):
                    yield stack
                    stack = []
                stack.append(lower)
            yield stack

    def _is_inside_row(self, before: Text, chain: list[Text], after: Text, homes: dict[Text, Row]) -> bool:
        top, bottom, reach = chain[0].baseline, chain[-1].baseline, 0.3 * chain[0].size
        # A column that spilled onto a page of its own is drawn from top to bottom too.
        if len(chain) == 1 or len(self.between(top - reach, bottom + reach)) > 2:
            return False
        return any(
            homes[other].is_data and other.shares_page_with(chain[0]) and is_beside and top < level < bottom
            for other, is_beside, level in (
                (before, before.right < chain[0].left, before.baseline - reach),
                (after, after.left > chain[-1].right, after.baseline + reach),
            )
        )

    def _is_next_line(self, upper: Text, lower: Text, line: Row, least_step: float) -> bool:
        """Rows with one cell each are drawn just as a wrapped cell is, but stand further apart."""
        step = lower.baseline - upper.baseline
        if step > 1.08 * least_step or (line.is_data and lower.is_value and not upper.is_value):
            return False
        is_tight = step < min(
            0.97 * self.pitch, (LINE_STEP if self.rows[1:] else _PLAIN_LINE_STEP) * upper.size
        )
        return is_tight or (not line.is_data and line.cells[0].left > self.first_column)

    def take_stack(self, stack: list[Text], homes: dict[Text, Row]) -> None:
        cell, reach = joined(stack, "\n"), 0.37 * stack[0].size
        for upper, lower in pairwise(stack):
            if _BROKEN_NUMBER.fullmatch(f"{upper.text}\n{lower.text}"):
                cell.doubt = upper.doubt = lower.doubt = "it may be one number, broken over two lines"
        level = self.between(stack[0].baseline - reach, stack[-1].baseline + reach)
        rows = self._merged_rows(cell, stack, homes[stack[-1]]) or (level if len(level) == 1 else [])
        if not rows and not level and (rows := self._rows_beside(cell, stack)):
            cell.doubt = "it stands between two rows"
        if rows and (len(rows) > 1 or len(stack) > 1):
            for line in stack:
                homes[line].cells.remove(line)
            cell.merged_down_to = rows[-1].baseline if rows[1:] else None
            bisect.insort(rows[0].cells, cell, key=lambda cell: cell.left)

    def _merged_rows(self, cell: Text, stack: list[Text], line: Row) -> list[Row]:
        """The rows beside a ruled cell that is merged over several."""
        band = self.ruling.horizontal.around(cell.middle, cell.centre)
        rows = self.between(*band) if band else []
        if len(rows) < 2 or not self.ruling.horizontal.between(rows[0].baseline, rows[1].baseline - 1):
            return []
        figures = [each for each in rows[0].cells if each.is_value]
        if (
            not line.is_data
            and line.baseline < rows[0].baseline
            and any(overlap(one, other) > 0 for one in line.cells for other in figures)
        ):
            return []  # it is among the headings, and no rule parts them from the first row
        walls = self.ruling.vertical.around(cell.centre, cell.middle)
        if not walls and len(rows) == len(self.rows):
            return []  # the rules between the rows may simply not reach this column
        left, right = walls or (cell.left, cell.right)
        is_alone = not any(
            other.right > left + 1 and other.left < right - 1 and other not in stack
            for row in rows
            for other in row.cells
        )
        are_ruled = is_alone and all(
            any(
                self.ruling.horizontal.between(above.baseline, each.middle, each.centre)
                for each in below.cells
            )
            for above, below in pairwise(rows)
        )
        return rows if are_ruled else []

    def _rows_beside(self, cell: Text, stack: list[Text]) -> list[Row]:
        """The two neighbouring rows between which an unruled cell is centred."""
        rows = self.between(cell.baseline - 0.6 * self.pitch, stack[-1].baseline + 0.6 * self.pitch)
        if len(rows) != 2 or rows[1].baseline - rows[0].baseline > min(1.2 * self.pitch, 2.4 * cell.size):
            return []
        return [] if any(overlap(cell, other) > 0 for row in rows for other in row.cells) else rows

    def take_continuation(self, line: Row) -> None:
        """Take in a line that belongs to a row by its place alone."""
        row = self._row_in_same_boxes(line) or self._row_continued(line)
        if row is None:
            return
        for cell in line.cells:
            same = [other for other in row.cells if overlap(cell, other) > 0]
            row.cells = [other for other in row.cells if other not in same]
            whole = joined(sorted([cell, *same], key=lambda part: part.baseline), "\n")
            bisect.insort(row.cells, whole, key=lambda cell: cell.left)
        self.last_lines[row] = max(line.baseline, self.last_lines[row])
        line.cells = []

    def _row_in_same_boxes(self, line: Row) -> Row | None:
        rows = set()
        for cell in line.cells:
            band = self.ruling.horizontal.around(cell.middle, cell.centre)
            walls = self.ruling.vertical.around(cell.centre, cell.middle)
            if not band or not walls or len(beside := self.between(*band)) != 1:
                return None
            inside = [other for other in beside[0].cells if walls[0] < other.centre < walls[1]]
            if len(inside) > 1 or any(other.is_value for other in inside):
                return None
            rows.add(beside[0])
        return rows.pop() if len(rows) == 1 else None

    def _row_continued(self, line: Row) -> Row | None:
        index = bisect.bisect_left(self.baselines, line.baseline) - 1
        if index < 0 or line.baseline - self.last_lines[self.rows[index]] > LINE_STEP * line.size:
            return None
        row = self.rows[index]
        for cell in line.cells:
            above = [other for other in row.cells if overlap(cell, other) > 0]
            if len(above) != 1 or above[0] is row.cells[0] or above[0].is_value or cell.is_value:
                return None
            if not in_line(cell, above[0]) or self.ruling.horizontal.between(row.baseline, cell.middle):
                return None
        return row
