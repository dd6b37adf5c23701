"""Putting two blocks of figures side by side by the names that they share, before any word is known."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, permutations

from conformance.reading.tables.blocks import Block, blocks_in, is_figure
from conformance.reading.tables.layout import is_code
from conformance.reading.tables.table import MAX_TITLE_LINES, cell_at
from conformance.sheets import Sheet

_MOST_BLOCKS, _MOST_MERGERS, _KEY_COLUMNS = 12, 4, 3


def mergers(sheets: list[Sheet]) -> Iterator[list[Sheet]]:
    """The worksheets again, each time with the columns of one block moved beside those of another."""
    blocks = [
        (at, block)
        for at, sheet in enumerate(sheets)
        for block in blocks_in(sheet.rows[:MAX_TITLE_LINES], least_figures=1)
        if block.start < block.first_row and not sheet.hidden
    ]
    merged = (_merged(sheets, *pair) for pair in permutations(blocks[:_MOST_BLOCKS], 2))
    return islice(filter(None, merged), _MOST_MERGERS)


def _merged(sheets: list[Sheet], base: tuple[int, Block], other: tuple[int, Block]) -> list[Sheet] | None:
    (own, own_rows), (its, its_rows) = ((sheets[at], _rows(sheets[at], block)) for at, block in (base, other))
    if _figures(own, own_rows) < _figures(its, its_rows):
        return None
    names = {cell: at for at in its_rows for cell in its.rows[at][:_KEY_COLUMNS] if is_code(cell)}
    partners = {at: names[cell] for at in own_rows for cell in own.rows[at][:_KEY_COLUMNS] if cell in names}
    if len(set(partners.values())) < max(2, len(partners), len(its_rows) - 1):
        return None
    rows, width = list(own.rows), max(len(own.rows[at]) for at in range(base[1].start, own_rows.stop))
    for at, partner in partners.items():
        rows[at] = _beside(rows[at], width, its.rows[partner])
    lines = its.rows[other[1].start : other[1].first_row]
    headings = [" ".join(cell_at(line, at) for line in lines).strip() for at in range(max(map(len, lines)))]
    rows[base[1].first_row - 1] = _beside(rows[base[1].first_row - 1], width, headings)
    note = "Two tables were joined by the samples' names."
    result = [*sheets[: base[0]], replace(own, rows=rows, notes=[*own.notes, note]), *sheets[base[0] + 1 :]]
    result[other[0]] = _without(
        result[other[0]], {*partners.values(), *range(other[1].start, other[1].first_row)}
    )
    return [sheet for sheet in result if sheet.rows]


def _rows(sheet: Sheet, block: Block) -> range:
    """A block's rows, with those after it that name a sample and have no figures."""
    end = block.end
    while end < len(sheet.rows) and len(sheet.rows[end]) > 2 and is_code(sheet.rows[end][0]):
        end += 1
    return range(block.first_row, end)


def _figures(sheet: Sheet, rows: range) -> int:
    return max(sum(map(is_figure, sheet.rows[at])) for at in rows)


def _beside(row: list[str], width: int, more: list[str]) -> list[str]:
    return [*row, *[""] * (width - len(row)), *more]


def _without(sheet: Sheet, places: set[int]) -> Sheet:
    kept = [at for at in range(len(sheet.rows)) if at not in places]
    pages = [sheet.pages[at] for at in kept] if sheet.pages else []
    return replace(
        sheet, rows=[sheet.rows[at] for at in kept], lines=[sheet.lines[at] for at in kept], pages=pages
    )
