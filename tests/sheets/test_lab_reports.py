"""Twelve lab reports, printed by five programs in four looks, must read back cell for cell."""

from itertools import zip_longest

import pytest

from conformance.sheets import DoubtfulCell, read_sheets
from tests.sheets import lab_printers
from tests.sheets.lab_printers import Look
from tests.sheets.lab_reports import REPORTS, Table

LOOKS = {
    "grid": Look("grid", "middle", watermark=True),
    "columns": Look("columns", "top"),
    "rows": Look("rows", "middle", centred_headings=False),
    "bare": Look("none", "top", centred_headings=False, repeat_headings=False),
}
PRINTERS = {
    "reportlab": (lab_printers.by_reportlab, ()),
    "fpdf": (lab_printers.by_fpdf, ()),
    "chromium": (lab_printers.by_browser, pytest.mark.needs("chromium")),
    "writer": (lab_printers.by_writer, pytest.mark.needs("soffice")),
    "calc": (lab_printers.by_calc, pytest.mark.needs("soffice")),
}
MISREAD = {"calc": ["across-bare"]}
"""Its close, unruled row of places is taken for a second line of the sample numbers."""


def squeezed(*texts):
    return "".join("".join("?" * isinstance(text, DoubtfulCell) + text for text in texts).split())


def has_headings(row, table, look):
    """Without rules between the columns, nothing shows how far a heading over several of them reaches."""
    names = [""] * len(table.widths)
    for top, left, _, across, text in table.cells():
        if top < table.heading_lines and (across == 1 or look.rules in ("grid", "columns")):
            names[left : left + across] = [name + squeezed(text) for name in names[left : left + across]]
    return len(row) == len(names) and all(map(str.endswith, map(squeezed, row), names))


def has_cells(read, below, expected):
    """Text that spans columns may be in any of them, and a cell's second line may be in the row below."""
    starts = [column for column, text in enumerate(expected) if text != "~"]
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        own, text = squeezed(*read[start:end]), expected[start].replace("^", "")
        if squeezed(text) not in (own, own + squeezed(*below[start:end]) * ("\n" in text)):
            return False
    return True


def first_miss(sheet, blocks, look):
    rows = list(zip_longest(sheet.rows, sheet.rows[1:], fillvalue=[]))
    for table in (each for each in blocks if isinstance(each, Table) and each.heading_lines):
        # Unruled headings may come as several rows, as in a workbook.
        stacked = (
            [squeezed(*column) for column in zip_longest(*sheet.rows[top : top + count], fillvalue="")]
            for top in range(len(rows))
            for count in range(1, table.heading_lines + 1)
        )
        if not any(has_headings(row, table, look) for row in stacked):
            return table.grid[0]
        unread = iter(rows)
        for expected in table.grid[table.heading_lines :]:
            if not any(has_cells(read, below, expected) for read, below in unread):
                return expected
    return None


@pytest.mark.parametrize(
    "printer", [pytest.param(name, marks=marks) for name, (_, marks) in PRINTERS.items()]
)
def test_every_cell_is_in_its_row_and_under_its_heading(tmp_path, printer):
    reports = {f"{name}-{look}": (blocks, LOOKS[look]) for name, blocks in REPORTS.items() for look in LOOKS}
    PRINTERS[printer][0](tmp_path, reports)
    printed = sorted(tmp_path.glob("*.pdf"))
    assert len(printed) >= 9 * len(LOOKS)  # fpdf2 prints neither East Asian nor turned text here
    misses = {path.stem: first_miss(read_sheets(path)[0], *reports[path.stem]) for path in printed}
    assert [name for name, miss in misses.items() if miss] == MISREAD.get(printer, []), misses
