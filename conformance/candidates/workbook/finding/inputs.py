"""Finding each result's inputs.

They are the cells on the result's own line, in the columns that most rows use. The row's own formula does
not decide, since it may be the one that is wrong.
"""

from conformance.candidates.workbook.book import Cell, Value
from conformance.candidates.workbook.cell_map import RESULT
from conformance.candidates.workbook.finding.blanks import Blanks
from conformance.candidates.workbook.finding.draft import Draft, Sample
from conformance.candidates.workbook.finding.input_columns import lacking_for_a_volume, usual_columns
from conformance.candidates.workbook.finding.input_doubts import InputDoubts
from conformance.candidates.workbook.finding.instruments import SIZES
from conformance.candidates.workbook.finding.layout import CONCENTRATION, OF_A_BLANK, Series, Table
from conformance.candidates.workbook.finding.lines import lines_in
from conformance.candidates.workbook.finding.sources import ENTERED, PUMP, Sources
from conformance.candidates.workbook.finding.units import input_at, qualifier_of, scale_of
from conformance.lab.expectation import read_printed

_SPREAD_OF_AREAS = 1.1  # between microscopes or filter lots; a wider one is a slip


class Inputs:
    """Adds the samples of each series of results to the draft."""

    def __init__(self, sources: Sources, draft: Draft) -> None:
        self._sources, self._draft = sources, draft
        self._layout, self._book = sources.layout, sources.book
        self._doubts = InputDoubts(sources, draft)

    def add(self, results: Series) -> None:
        """Add every row of one series."""
        layout = self._layout
        cells = [cell for cell in results.cells.values() if self._is_result(cell)]
        # A report may draw on several tables of counts. A row that draws on none goes with the one above.
        by_source: dict[object, list[Cell]] = {}
        counts = [self._sources.counts(cell)[:1] for cell in cells]
        source = next((layout.series_of[own[0]] for own in counts if own), None)
        for cell, own in zip(cells, counts, strict=True):
            source = layout.series_of[own[0]] if own and not self._shares_table(results, source) else source
            by_source.setdefault(source, []).append(cell)
        for group in by_source.values():
            self._add_rows(group)
        self._note_rows_without_formula(results, set(cells))
        self._doubts.check_qualifiers(results)

    def _is_result(self, cell: Cell) -> bool:
        """A typed "ND" is a result, as a typed number is. A remark such as "Overloaded" is none."""
        value, formula, _ = self._book[cell]
        says_one = bool(formula or self._layout.holds_typed_result(cell) or read_printed(value))
        return says_one and self._layout.role(cell) != OF_A_BLANK

    def _shares_table(self, results: Series, source: Series | None) -> bool:
        return results.table is not None and source is not None and source.table is results.table

    def _add_rows(self, results: list[Cell]) -> None:
        voters = [cell for cell in results if self._sources.counts(cell)] or results
        usual = usual_columns(self._sources, voters, self._draft)
        tables = [series.table for series in usual if series.table]
        lines = {table: lines_in(table, results, self._sources) for table in tables}

        def lines_of(result: Cell) -> dict[Table, int]:
            own = {table: each[result] for table, each in lines.items() if result in each}
            counts = [cell for series in usual[:1] if (cell := series.cell_on(own))]
            return self._layout.lines_of([*counts, result]) | own

        blanks = Blanks(self._sources, {each: lines_of(each) for each in voters}, next(iter(tables), None))
        for table in (series.table for series in blanks.columns if series.table):
            lines[table] = lines_in(table, results, self._sources)
        samples, unmatched = [], []
        for result in results:
            own_lines = lines_of(result)
            cells = [series.cell_on(own_lines) for series in usual]
            entries = [cell for cell in cells if cell]
            if len(entries) < len(cells) or self._is_typed_without_count(result, entries):
                unmatched.append(result)
            elif all(self._layout.role(cell) in ENTERED for cell in entries):  # not a blank's line
                entries = self._own_way(result, entries) + blanks.cells_for(result, own_lines)
                samples.append(self._sample(result, entries))
        if unmatched:
            self._draft.leave_out(self._layout, unmatched, "has no count that goes with it")
        if samples:
            self._draft.samples += self._with_areas(samples)

    def _is_typed_without_count(self, result: Cell, entries: list[Cell]) -> bool:
        """Whether it is a named sample's result from elsewhere, such as another lab."""
        layout = self._layout
        if self._book[result].formula or not all(map(self._book.is_empty, entries[:1])):
            return False
        names = layout.on_line_of(result, "sample")
        return not names or not all(self._book.is_empty(layout.precedents.original(name)) for name in names)

    def _own_way(self, result: Cell, usual: list[Cell]) -> list[Cell]:
        """A row may have a typed volume where the others have a flow and minutes, or the reverse."""
        own = self._sources.entries(result)
        dropped = [cell for cell in usual if cell not in own]
        added = [cell for cell in own if cell not in usual]
        roles = [self._layout.role(cell) or "" for cell in own]
        lines = {self._layout.line_of[cell] for cell in usual}
        is_other_way = (
            len(set(roles)) == len(roles)
            and not lacking_for_a_volume(roles)
            and all(self._layout.role(cell) in ("volume", *PUMP) for cell in dropped + added)
            and all(self._layout.line_of[cell] in lines and not self._book.is_empty(cell) for cell in added)
            and not {self._layout.role(cell) for cell in dropped} & set(roles)
            and any(self._book.is_empty(cell) or self._book[cell].formula for cell in dropped)
        )
        return [cell for cell in usual if cell in own] + added if is_other_way and added else usual

    def _sample(self, result: Cell, entries: list[Cell]) -> Sample:
        inputs = tuple(input_at(self._layout, cell) for cell in entries)
        roles = [each.name for each in inputs]
        missing = (
            lacking_for_a_volume(roles) if "fibers" in roles else ("fibers", *lacking_for_a_volume(roles))
        )
        scale = scale_of(self._layout, result, CONCENTRATION)
        return Sample(RESULT, result, scale, qualifier_of(self._layout, result), inputs, missing)

    def _with_areas(self, samples: list[Sample]) -> list[Sample]:
        """An area is the lab's constant, unless it is empty or differs a little from sample to sample."""
        others: dict[Series | None, dict[Cell, Cell]] = {}
        for sample in samples:
            for cell in self._sources.strangers(sample.output, (each.cell for each in sample.inputs)):
                others.setdefault(self._layout.series_of.get(cell), {})[sample.output] = cell
        for series, cells in others.items():
            if series is None or 2 * len(cells) <= len(samples):  # the work of a few wrong formulas
                continue
            values = {self._book[cell].value for cell in cells.values()} - {None}
            if series.role in SIZES and _is_entered(values):
                samples = [
                    each._replace(inputs=(*each.inputs, input_at(self._layout, cells[each.output])))
                    if each.output in cells
                    else each
                    for each in samples
                ]
            elif series.role not in SIZES:
                self._doubts.check_other_entry(series, list(cells.values()), len(values) > 1, samples[0])
        self._doubts.check_inputs(samples[0])
        return samples

    def _note_rows_without_formula(self, results: Series, judged: set[Cell]) -> None:
        counts = results.table.with_role("fibers") if results.table else []
        skipped = [
            cell
            for line, cell in results.cells.items()
            if counts
            and cell not in judged
            and self._layout.role(cell) != OF_A_BLANK
            and line in counts[0].cells
            and not self._book.is_empty(counts[0].cells[line])
        ]
        if skipped:
            self._draft.notes.append(
                f"{self._layout.described(*skipped)} holds no formula and no number, and was not judged."
            )


def _is_entered(areas: set[Value]) -> bool:
    numbers = [area for area in areas if isinstance(area, float)]
    return not areas or (len(numbers) > 1 and max(numbers) < _SPREAD_OF_AREAS * min(numbers))
