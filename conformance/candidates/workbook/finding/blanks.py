"""Finding the cells of each sample's blanks.

The formulas only show where the lab keeps its blanks. Every blank that stands there is then an entry, whether
the formulas take it in or not.
"""

from collections import Counter
from itertools import pairwise

from conformance.candidates.workbook.book import Cell, Value
from conformance.candidates.workbook.finding.layout import CONCENTRATION, Series, Table
from conformance.candidates.workbook.finding.sources import BLANK, Sources
from conformance.reading import read_label

_FIELDS = "blank_fields"
_NEAR = (6, 2)  # columns and rows between two labelled blanks of one set

Lines = dict[Table, int]


class Blanks:
    """The blanks of a set of results: in a column beside the counts, in cells that they share, or both.

    `results` gives each result's line in the tables that it stands in.
    """

    def __init__(self, sources: Sources, results: dict[Cell, Lines], counts: Table | None) -> None:
        self._sources, self._layout = sources, sources.layout
        layout = self._layout
        traced = {result: sources.blanks(result) for result in results}
        beside = {
            layout.series_of[cell]: None
            for cells in traced.values()
            for cell in cells
            if len(results) > 1 and self._is_beside_a_count(cell)
        }
        self.columns = [series for series in beside if layout.is_typed(series) or self._is_own(series)]
        if not any(traced.values()) and counts:  # a column that the formulas ignore is an input all the same
            self.columns = counts.with_role("blank_fibers")[:1]
        self._used = self._in_usual_places(
            {result: [c for c in own if layout.series_of[c] not in beside] for result, own in traced.items()}
        )
        every = {cell for cells in self._used.values() for cell in cells}
        self._takes_fields = any(layout.role(cell) == _FIELDS for cell in every)
        self._offered = self._offered_with(sorted(cell for cell in every if layout.role(cell) != _FIELDS))
        self._keys = self._keys_that_hold(results)
        self._sets = [] if self._keys else self._sets_without_keys()

    def cells_for(self, result: Cell, lines: Lines) -> list[Cell]:
        """A sample's blanks: those of its batch, or else the set that its neighbours use."""
        in_columns = [cell for series in self.columns if (cell := series.cell_on(lines))]
        counts = self._offered
        for own, theirs in self._keys:
            counts = [cell for cell in counts if self._key(theirs, cell) == self._layout.value_on(own, lines)]
        if len(self._sets) > 1:
            users = (each for each, cells in self._used.items() if set(cells) & set(self._offered))
            nearest = min(users, key=lambda each: _distance(each, result))
            counts = next(each for each in self._sets if set(each) & set(self._used[nearest]))
        return sorted({*in_columns, *counts, *self._fields_of(counts)})

    def _is_beside_a_count(self, cell: Cell) -> bool:
        series = self._layout.series_of[cell]
        return series.role in BLANK and bool(series.table and series.table.with_role("fibers", CONCENTRATION))

    def _is_own(self, series: Series) -> bool:
        """Whether most of a column's formulas start from no other blank, as a sum of single fields does."""
        return 2 * sum(map(self._is_entry, series.cells.values())) > len(series.cells)

    def _is_entry(self, cell: Cell) -> bool:
        behind = self._sources.precedents.behind([cell])[1:]
        return not any(self._layout.role(each) in (*BLANK, "fibers") for each in behind)

    def _in_usual_places(self, traced: dict[Cell, list[Cell]]) -> dict[Cell, list[Cell]]:
        """Without what a few formulas take from elsewhere, such as a mean that was typed over."""

        def place(cell: Cell) -> Table | int:
            return self._layout.series_of[cell].table or cell.sheet

        votes = Counter(each for cells in traced.values() for each in set(map(place, cells)))
        usual = {each for each, times in votes.items() if 2 * times > max(votes.values())}
        return {result: [cell for cell in own if place(cell) in usual] for result, own in traced.items()}

    def _offered_with(self, used: list[Cell]) -> list[Cell]:
        """The counts of all the blanks that stand with those in use."""
        layout = self._layout
        tables = {layout.series_of[cell].table for cell in used}
        labelled = [cell for cell in used if not layout.series_of[cell].table]
        means = [cell for cell in labelled if read_label(layout.series_of[cell].label).is_a_mean]
        if means and (with_blanks := [each for each in layout.tables if self._rows_of(each, [])]):
            # A mean is no entry where the blanks themselves can be entered.
            tables, labelled = {min(with_blanks, key=lambda each: each.sheet != means[0].sheet)}, []
        in_tables = [cell for table in tables if table for cell in self._rows_of(table, used)]
        is_form = any(
            layout.series_of[cell].role == "fibers" for cell in used if not layout.series_of[cell].table
        )
        forms = (
            series for series in layout.series if is_form and series.role == "fibers" and not series.table
        )
        on_forms = [cell for series in forms for cell in series.cells.values() if self._is_count(cell)]
        return sorted({*in_tables, *on_forms, *self._labelled_with(labelled)})

    def _rows_of(self, table: Table, used: list[Cell]) -> list[Cell]:
        layout = self._layout
        cells = [cell for series in table.series for cell in series.cells.values() if self._is_count(cell)]
        role = "blank_fibers" if "blank_fibers" in map(layout.role, cells) else None
        cells = [cell for cell in cells if role in (None, layout.role(cell))]
        lines = {layout.line_of[cell] for cell in used if layout.series_of[cell].table is table}
        takes_lab_blanks = any(layout.is_lab_blank(table, line) for line in lines)
        if lines and table.blank_lines:  # a blank's line may hold a recount, or a copy, beside its count
            columns = {layout.series_of[cell] for cell in used}
            cells = [cell for cell in cells if layout.series_of[cell] in columns] or cells
        return [
            cell
            for cell in cells
            if not layout.is_void(table, layout.line_of[cell])
            and (takes_lab_blanks or not layout.is_lab_blank(table, layout.line_of[cell]))
            and layout.is_offered(table, layout.line_of[cell])
        ]

    def _is_count(self, cell: Cell) -> bool:
        role, value = self._layout.role(cell), self._layout.book[cell].value
        is_remark = isinstance(value, str) and value and not self._layout.holds_typed_result(cell)
        return role in BLANK and role != _FIELDS and not is_remark and self._is_entry(cell)

    def _labelled_with(self, used: list[Cell]) -> list[Cell]:
        layout = self._layout
        others = [
            cell
            for series in layout.series
            if not series.table and series.role in map(layout.role, used)
            for label in [read_label(series.label)]
            if not (label.is_a_mean or label.names_a_summary or label.names_a_lab_blank)
            for cell in series.cells.values()
            if self._is_count(cell)
        ]
        found = list(used)
        for cell in found:
            found += [each for each in others if each not in found and _is_near(each, cell)]
        if len(found) > len(used):  # a mean among them was typed over
            return [cell for cell in found if not read_label(layout.series_of[cell].label).is_a_mean]
        return found

    def _key(self, series: Series, blank: Cell) -> Value:
        return self._layout.value_on(series, self._layout.lines_of([blank]))

    def _keys_that_hold(self, results: dict[Cell, Lines]) -> list[tuple[Series, Series]]:
        """The columns, a sample's and a blank's, by which the lab gives each sample its own blanks."""
        layout, precedents = self._layout, self._sources.precedents
        used = {result: own for result, cells in self._used.items() if (own := {*cells} & {*self._offered})}
        if not used:
            return []
        searched = [area for area in precedents.named_by(precedents.behind(list(used)[:3])) if area.size > 1]
        tables = dict.fromkeys(layout.lines_of(self._offered[:1]))
        own_columns = [
            *(series for table in results[next(iter(used))] for series in table.series),
            *(series for series in layout.series if not series.table and series.role in ("batch", "date")),
        ]
        keys = []
        for theirs in (series for table in tables for series in table.series):
            values = {self._key(theirs, cell) for cell in self._offered}
            is_searched = any(area.column(0).holds(c) for area in searched for c in theirs.cells.values())
            if len(values) < 2 or read_label(theirs.label).is_quantity or theirs.role == "type":
                continue
            votes = {
                own: sum(
                    {self._key(theirs, cell) for cell in cells} == {layout.value_on(own, results[result])}
                    for result, cells in used.items()
                )
                for own in own_columns
                if is_searched or own.role == theirs.role == "batch"
            }
            if agreeing := [own for own, times in votes.items() if 2 * times > len(used)]:
                # What a person types decides, and not a formula that repeats it.
                best = max(
                    agreeing, key=lambda own: (own.table is not None, layout.is_typed(own), votes[own])
                )
                keys.append((best, theirs))
        return keys

    def _sets_without_keys(self) -> list[list[Cell]]:
        """Blanks are one set unless samples stand between them and no formula takes in both."""
        layout, runs = self._layout, [self._offered[:1]]
        for one, other in pairwise(self._offered):
            table = layout.series_of[one].table
            between = range(layout.line_of[one] + 1, layout.line_of[other])
            if table and any(line in table.lines and line not in table.blank_lines for line in between):
                runs.append([])
            runs[-1].append(other)
        for cells in map(set, self._used.values()):
            joined = [cell for run in runs if cells.intersection(run) for cell in run]
            runs = [*(run for run in runs if cells.isdisjoint(run)), *filter(None, [joined])]
        every = {cell for cells in self._used.values() for cell in cells}
        sets = [run for run in runs if every.intersection(run)]
        for run in (run for run in runs if sets and run not in sets):
            min(sets, key=lambda each: _distance(each[0], run[0])).extend(run)
        return sets

    def _fields_of(self, counts: list[Cell]) -> list[Cell]:
        """Where the formulas take every blank for 100 fields, and so it is, their fields are not asked."""
        layout = self._layout
        on_lines = [each for cell in counts for each in layout.on_line_of(cell, "fields", _FIELDS)]
        forms = {
            cell.sheet
            for cell in counts
            if layout.series_of[cell].role == "fibers" and not layout.series_of[cell].table
        }
        on_lines += [
            c
            for s in layout.series
            if s.role == "fields" and s.sheet in forms and not s.table
            for c in s.cells.values()
        ]
        on_lines = [cell for cell in on_lines if layout.role(cell) == _FIELDS]
        if on_lines:
            is_usual = all(layout.book[cell].value in (100, 0, None, "") for cell in on_lines)
            return on_lines if self._takes_fields or not is_usual else []
        own = [[c for c in cells if layout.role(c) == _FIELDS] for cells in self._used.values()]
        usual = Counter(map(tuple, filter(None, own))).most_common(1)
        return list(usual[0][0]) if usual and counts else []


def _is_near(one: Cell, other: Cell) -> bool:
    columns, rows = abs(one.column - other.column), abs(one.row - other.row)
    return one.sheet == other.sheet and columns <= _NEAR[0] and rows <= _NEAR[1] and not (columns and rows)


def _distance(one: Cell, other: Cell) -> int:
    return abs(one.row - other.row) + abs(one.column - other.column)
