"""Finding the cells of each sample's blank."""

from collections import Counter

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.finding.layout import CONCENTRATION, Series, Table
from conformance.candidates.workbook.finding.sources import BLANK, Sources


class Blanks:
    """The blank of a set of results: in a column beside the counts, in cells that they share, or both."""

    def __init__(self, sources: Sources, results: list[Cell], counts: Table | None) -> None:
        self._sources, self._layout = sources, sources.layout
        columns: dict[Series, None] = {}
        uses: Counter[Cell] = Counter()
        for cell in (cell for result in results for cell in sources.blanks(result)):
            if len(results) > 1 and _is_column(series := self._layout.series_of[cell]):
                columns[series] = None
            else:
                uses[cell] += 1
        self.columns = list(columns)
        if not columns and not uses and counts:  # a column that the formulas ignore is an input all the same
            self.columns = counts.with_role("blank_fibers")[:1]
        self._usual = [cell for cell, times in uses.items() if times == max(uses.values())]

    def cells_for(self, result: Cell, lines: dict[Table, int]) -> list[Cell]:
        """Each batch may have blanks of its own. A row whose formula has lost them gets the usual ones."""
        in_columns = [cell for series in self.columns if (cell := series.cell_on(lines))]
        own = [
            cell for cell in self._sources.blanks(result) if self._layout.series_of[cell] not in self.columns
        ]
        is_complete = set(map(self._layout.role, own)) >= set(map(self._layout.role, self._usual))
        return sorted({*in_columns, *own, *(() if is_complete else self._usual)})


def _is_column(series: Series) -> bool:
    """Whether it gives each sample a blank of its own."""
    return series.role in BLANK and bool(series.table and series.table.with_role("fibers", CONCENTRATION))
