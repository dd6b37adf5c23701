"""The method and the terms that a workbook states in words."""

from dataclasses import replace

from conformance.candidates.workbook.finding.layout import Layout
from conformance.lab.procedure import Procedure
from conformance.reading import OtherLine, read_stated
from conformance.sheets.display import displayed

_TERMS = ("method", "blank", "lod", "reporting_limit")
_AREAS = ("field_area", "graticule_diameter", "filter_area", "filter_diameter")


def stated_terms(layout: Layout) -> Procedure:
    """What the lines around the tables say, read as an audit reads them."""
    book, rows = layout.book, dict[tuple[int, int], list[str]]()
    for cell, (value, _, number_format) in sorted(book.contents.items()):
        series = layout.series_of.get(cell)
        is_in_table = series is not None and series.table is not None and series.role != "method"
        if value not in (None, "") and not is_in_table and cell not in layout.listed:
            row = rows.setdefault((cell.sheet, cell.row), [])
            row += [""] * (cell.column - len(row)) + [str(displayed(value, number_format))]
    lines = (
        OtherLine(book.sheets[sheet], row + 1, cells, hidden=sheet in book.hidden_sheets)
        for (sheet, row), cells in sorted(rows.items())
    )
    stated = read_stated(lines).procedure.declared()
    return replace(Procedure(), **{key: stated[key] for key in (*_TERMS, *_AREAS) if key in stated})
