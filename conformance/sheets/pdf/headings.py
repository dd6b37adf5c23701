"""Finding the lines that head a table, and joining each column's into one cell."""

import re
from dataclasses import replace

from conformance.sheets.pdf.geometry import Ruling
from conformance.sheets.pdf.rows import Row, are_stacked
from conformance.sheets.pdf.strips import Strips
from conformance.sheets.pdf.text import LINE_STEP, SAMPLE_NAME, Text, in_line, joined, overlap

_MOST_LINES = 14
_SAMPLE_ROWS = 20
_FURTHEST_ROW = 4  # ems
_LABEL = re.compile(r".*(?::$|: )")
_NO_RESULT = re.compile(r"\W*|n\W?[ad]\W?|void|overload\w*", re.IGNORECASE)


def with_headings(rows: list[Row]) -> list[Row]:
    """A page's rows, with the lines of each table's headings made into one row."""
    done: list[Row] = []
    loose: list[Row] = []
    for index, row in enumerate(rows):
        if not row.is_data:
            loose.append(row)
            continue
        if loose:
            done += _join_headings(
                loose, _table_start(rows[index : index + _SAMPLE_ROWS]), follows_data=bool(done)
            )
        done.append(row)
        loose = []
    return done + loose


def _table_start(rows: list[Row]) -> list[Row]:
    return rows[
        : next((at for at, row in enumerate(rows) if not row.is_data and len(row.cells) > 1), len(rows))
    ]


def _join_headings(lines: list[Row], below: list[Row], follows_data: bool) -> list[Row]:
    data = [row for row in below if row.is_data]
    strips = Strips([row.cells for row in data])
    # Titles of sections, and samples that have no figures, may come between the headings and the figures.
    for last in reversed(range(max(len(lines) - _MOST_LINES, 0), len(lines))):
        if not _may_head(lines[last], data[0]) or _is_section_title(lines, last, data[0]):
            continue
        first = last
        while first > max(last - _MOST_LINES, 0) and _belongs(
            lines[first - 1], lines[first : last + 1], data
        ):
            first -= 1
        ruling = lines[last].page.ruling
        # Above the last line, a phrase that lines up with two columns may be the heading of both.
        block = [
            [
                part
                for cell in line.cells
                for part in (strips.split(cell) if line is lines[last] or _is_typed(cell) else [cell])
            ]
            for line in lines[first : last + 1]
        ]
        cells = _stacked(block, ruling, strips)
        if _are_headings(cells, data[0]):
            heading = Row(
                cells, lines[last].baseline, lines[last].page, is_heading=True, top=lines[first].baseline
            )
            _mark_upper_lines(
                lines[:first], lines[first], cells[0].left > data[0].cells[0].right, follows_data
            )
            return [*lines[:first], heading, *lines[last + 1 :]]
    return lines


def _is_typed(phrase: Text) -> bool:
    """Whether it is in a fixed-width font."""
    widths = [(word.right - word.left) / len(word.text) for word in phrase.words or [phrase]]
    return max(widths) < 1.01 * min(widths)


def _mark_upper_lines(lines: list[Row], below: Row, is_partial: bool, follows_data: bool) -> None:
    """Rows of several cells just above the headings, unless they may be the last rows of another table."""
    upper = []
    for line in reversed(lines):
        if len(line.cells) < 3 or below.baseline - line.baseline > _FURTHEST_ROW * line.size:
            break
        if any(_LABEL.match(cell.text) for cell in line.cells):
            break
        upper.append(below := line)
    ends_table = follows_data and len(upper) == len(lines)
    for line in upper[: int(is_partial)] if ends_table else upper:
        line.is_upper_heading = True


def _may_head(line: Row, data: Row) -> bool:
    if 2 * sum(cell.is_letterhead for cell in line.cells) >= len(line.cells):
        return False
    if SAMPLE_NAME.fullmatch(line.cells[0].text) and line.cells[0].left < data.cells[0].right:
        return False
    labels = sum(bool(_LABEL.match(cell.text)) for cell in line.cells)
    return not labels or (labels == len(line.cells) > 3 and all(cell.text[-1] == ":" for cell in line.cells))


def _is_section_title(lines: list[Row], index: int, data: Row) -> bool:
    cells = lines[index].cells
    if len(cells) > 1 or cells[0].left > data.cells[0].right:
        return False
    if index and any(_is_wrapped(upper, cells[0], data) for upper in lines[index - 1].cells):
        return False
    wraps = index > 1 and any(_is_wrapped(upper, cells[0], data) for upper in lines[index - 2].cells)
    return not wraps and cells[0].right < data.cells[-1].left


def _is_wrapped(upper: Text, lower: Text, data: Row) -> bool:
    """Whether the lower line was drawn straight after the upper, as the next line of its cell."""
    if not are_stacked(upper, lower, data.page.ruling) or upper.order > lower.order:
        return False
    return not any(upper.order < other.order < lower.order for other in data.page.phrases)


def _belongs(line: Row, block: list[Row], data: list[Row]) -> bool:
    """Whether a line is a further line of the headings below it."""
    ruling, cells = line.page.ruling, [cell for each in block for cell in each.cells]
    step = block[0].baseline - line.baseline
    if step < 0.8 * line.size or any(
        cell.height and cell.baseline - line.baseline < cell.height + line.size for cell in cells
    ):
        return True
    if not _may_head(line, data[0]):
        return False
    # A box of the headings may be empty at this height, and have its text higher up.
    boxes = cells + [replace(cell, baseline=block[-1].baseline) for cell in data[0].cells]
    tops = [band[0] for cell in boxes if (band := _ruled_band(cell, ruling)) and band[1] < data[0].baseline]
    if tops and all(_ruled_band(cell, ruling) for cell in line.cells):
        return min(tops) < line.baseline
    if ruling.horizontal.between(line.baseline, block[0].cells[0].middle, line.cells[0].centre):
        return False
    if abs(line.size - block[0].size) > 0.25 * line.size:
        return False
    is_close = step < LINE_STEP * line.size
    if len(line.cells) > 1 or line.cells[0].left > data[0].cells[0].right:
        is_wrapped = any(_is_wrapped(upper, lower, data[0]) for upper in line.cells for lower in cells)
        # Where the samples run across the page, each line that starts with a name is a row.
        starts = (line.cells[0], block[0].cells[0], data[0].cells[0])
        if (
            not is_wrapped
            and not SAMPLE_NAME.fullmatch(starts[2].text)
            and all(in_line(each, starts[2]) for each in starts)
        ):
            return False
        is_title = len(line.cells) == 1 and sum(overlap(line.cells[0], cell) > 0 for cell in cells) > 2
        return is_wrapped or (is_close and not is_title and not any(cell.is_value for cell in line.cells))
    # Above the first column there is as often a title. A cell's own lines are closer than rows are.
    if len(block[0].cells) == 1 and len(block) == 1 and _may_be_whole_line(line, data[0]):
        return is_close
    pitch = data[1].baseline - data[0].baseline if len(data) > 1 else 1.25 * line.size
    is_narrow = sum(overlap(line.cells[0], cell) > 0 for cell in data[0].cells) < 2
    return is_close and is_narrow and step < 0.97 * pitch and _is_wrapped(line.cells[0], cells[0], data[0])


def _may_be_whole_line(line: Row, data: Row) -> bool:
    """Whether one phrase may be several headings, typed a single space apart."""
    return line.cells[0].right > data.cells[-1].left


def _ruled_band(cell: Text, ruling: Ruling) -> tuple[float, float] | None:
    walls = ruling.vertical.around(cell.centre, cell.middle)
    return walls and ruling.horizontal.around(cell.middle, cell.centre)


def _stacked(lines: list[list[Text]], ruling: Ruling, strips: Strips) -> list[Text]:
    """One cell for each column. A heading over several columns is put before each of theirs."""
    cells: list[Text] = []
    for line in reversed(lines):
        cells.sort(key=lambda cell: cell.left)
        below = list(cells)
        for upper in reversed(line):  # each goes before those that were joined so far
            under = [index for index, cell in enumerate(below) if overlap(upper, cell) > 0]
            if walls := ruling.vertical.around(upper.centre, upper.middle):
                walled = [index for index, cell in enumerate(below) if walls[0] < cell.centre < walls[1]]
                is_alone = sum(walls[0] < other.centre < walls[1] for other in line) == 1
                # A frame around all the headings says nothing of which ones this is over.
                is_frame = len(walled) == len(below) > 0 and not ruling.vertical.between(
                    below[0].right, below[-1].left, below[0].middle
                )
                under = walled if is_alone and not is_frame else under
            after = sum(cell.left < upper.left for cell in below)
            if (
                not under
                and not upper.height
                and 0 < after < len(below)
                and _heads_both(upper, below[after - 1 : after + 1], line, strips)
            ):
                under = [after - 1, after]
            for index in under:
                whole = joined([upper, cells[index]], "\n" if cells[index] is below[index] else " ")
                is_shared = len(under) > 1 or cells[index] is not below[index]
                cells[index] = replace(cells[index], text=whole.text, words=()) if is_shared else whole
            if not under:
                cells.append(upper)
    return sorted(cells, key=lambda cell: cell.left)


def _heads_both(upper: Text, pair: list[Text], line: list[Text], strips: Strips) -> bool:
    """Whether a heading above the gap between two others is theirs, and not that of a column between them."""
    have_own = any(overlap(other, cell) > 0 for other in line for cell in pair)
    has_column = any(all(overlap(strip, cell) <= 0 for cell in pair) for strip in strips.under(upper))
    return not have_own and not has_column


def _are_headings(cells: list[Text], data: Row) -> bool:
    names = {cell.text for cell in cells if not cell.is_value and not _NO_RESULT.fullmatch(cell.text)}
    return len(names) >= max(2, 0.6 * len(data.cells), 0.6 * len(cells))
