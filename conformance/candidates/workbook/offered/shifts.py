"""The samples of each worker's shift, as the layout gives them."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from conformance.candidates.workbook.book import Cell, Value
from conformance.candidates.workbook.cell_map import TIMES
from conformance.candidates.workbook.cells import Calculation, Input, Shift, Slot
from conformance.candidates.workbook.finding.draft import Draft
from conformance.candidates.workbook.finding.layout import CONCENTRATION, Layout, Series, Table
from conformance.candidates.workbook.finding.spare_rows import usual_remarks
from conformance.candidates.workbook.finding.units import input_at
from conformance.reading import read_label

_SPARE_WORKER, _OTHER_WORKER = "A spare worker", "Another worker"
_ROWS_AT_AN_END = 2


class _Row(NamedTuple):
    """A place for one sample."""

    sample: Calculation
    lines: dict[Table, int]
    is_spare: bool

    @property
    def start(self) -> Cell:
        return self.sample.inputs[0].cell


class Shifts:
    """`results` are the workbook's reported results, whose entries an average starts from."""

    def __init__(self, layout: Layout, results: list[Calculation], draft: Draft) -> None:
        self._layout = layout
        self._draft = draft
        firsts = {each.inputs[0].cell: each for each in reversed(results)}
        self._counted = [self._row(firsts[cell]) for cell in sorted(firsts)]

    def added_to(self, averages: list[Calculation]) -> list[Calculation]:
        """The averages with their shifts. The draft names any whose samples can't be told."""
        layout = self._layout
        found: list[Calculation] = []
        unknown: list[Cell] = []
        by_series: dict[Series | None, list[Calculation]] = {}
        for average in averages:
            by_series.setdefault(layout.series_of.get(average.outputs[0]), []).append(average)
        every = [each.outputs[0] for each in averages]
        for own in by_series.values():
            rows = self._rows_for(own)
            keys = self._keys(own, rows)
            for position, average in enumerate(own):
                if keys:
                    shift = self._by_name(average, rows, keys, is_first=not position)
                else:
                    shift = self._as_it_stands(average, rows, every)
                found += filter(None, [shift])
                unknown += [] if shift else average.outputs
        if unknown:
            self._draft.leave_out(layout, unknown, "could not be matched with its samples and their times")
        return found

    def _row(self, sample: Calculation) -> _Row:
        """A sample, with every cell of its time among its inputs."""
        layout, start = self._layout, sample.inputs[0].cell
        lines = layout.lines_of([start, *(each.cell for each in sample.inputs if each.name == "minutes")])
        lines = layout.lines_of([] if sample.setup else sample.outputs) | lines
        columns = [series for table in lines for series in table.with_role("minutes", *TIMES)]
        columns += [s for s in layout.series if not lines and s.role == "minutes" and s.sheet == start.sheet]
        cells = (series.cell_on(lines) for series in columns if layout.is_typed(series))
        known = {each.cell for each in sample.inputs}
        times = [input_at(layout, cell) for cell in cells if cell and cell not in known]
        is_spare = not any(map(layout.was_typed, sample.inputs[0].cells))
        return _Row(sample._replace(inputs=(*sample.inputs, *times)), lines, is_spare)

    def _rows_for(self, averages: list[Calculation]) -> list[_Row]:
        """The counted samples, or else the lines on which a concentration is typed."""
        layout = self._layout
        behind = layout.precedents.behind(each.outputs[0] for each in averages)
        sheets = {row.start.sheet for row in self._counted if row.start in behind}
        typed = [
            series
            for series in dict.fromkeys(layout.series_of.get(cell) for cell in behind)
            if series and series.role == CONCENTRATION and layout.is_typed(series)
        ]
        rows = self._counted if sheets or not typed else []
        if not rows:
            cells = sorted(cell for series in typed for cell in series.cells.values())
            loose = sorted(cell for cell in behind if layout.role(cell) == "minutes")
            for position, cell in enumerate(cells):
                own = [cell] if layout.series_of[cell].table else [cell, *loose[position : position + 1]]
                inputs = tuple(input_at(layout, each) for each in own)
                rows.append(self._row(averages[0]._replace(inputs=inputs, outputs=(), qualifier=None)))
            rows = [row for row in rows if layout.role(row.start) == CONCENTRATION]
        return [row for row in rows if any(each.name in ("minutes", *TIMES) for each in row.sample.inputs)]

    def _cell(self, row: _Row, role: str) -> Cell | None:
        """Where a sample's worker, say, is typed."""
        layout = self._layout
        cells = (series.cell_on(row.lines) for table in row.lines for series in table.with_role(role))
        originals = (layout.precedents.original(cell) for cell in cells if cell)
        return next((cell for cell in originals if not layout.book[cell].formula), None)

    def _value(self, row: _Row, role: str) -> Value:
        return self._layout.book[cell].value if (cell := self._cell(row, role)) else None

    def _own_cell(self, average: Calculation, role: str) -> Cell | None:
        """The cell that says whose average it is, or of which day."""
        layout, output = self._layout, average.outputs[0]
        if output not in layout.series_of:
            return None
        return next(iter(layout.on_line_of(output, role)), None) or layout.text_labelled(role, output)

    def _keys(self, averages: list[Calculation], rows: list[_Row]) -> list[str]:
        """The roles by which these averages pick their samples; none if their ranges were set by hand."""
        layout, outputs = self._layout, [each.outputs[0] for each in averages]
        cells = {
            role: {self._cell(row, role) for row in rows} - {None} for role in ("worker", "date", "type")
        }
        names = [cell for own in cells.values() for cell in own if cell]
        if self._is_in_a_row(outputs[0], rows):
            return []
        own = {
            cell: layout.precedents.shown_in(cell) for e in averages if (cell := self._own_cell(e, "worker"))
        }
        used = set(
            layout.precedents.after_typing(own).traced(layout.precedents.inputs, names).behind(outputs)
        )
        keys = [role for role in cells if not used.isdisjoint(cells[role])]
        return keys if "worker" in keys else []

    def _by_name(
        self, average: Calculation, rows: list[_Row], keys: list[str], is_first: bool
    ) -> Calculation | None:
        """Any row can be given to the worker. The first average tries them all, and the rest the two ends."""
        layout, precedents = self._layout, self._layout.precedents
        rows = [row for row in rows if self._cell(row, "worker")]
        own, taken = self._own_cell(average, "worker"), self._taken(average.outputs[0], rows)
        name = (own and precedents.shown_in(own)) or _commonest(self._value(row, "worker") for row in taken)
        model = next(iter(taken or [row for row in rows if self._value(row, "worker")] or rows))
        wanted = {role: self._value(model, role) for role in keys} | {"worker": name or _SPARE_WORKER}
        if not is_first and len(rows) > 2 * _ROWS_AT_AN_END:
            rows = [*rows[:_ROWS_AT_AN_END], *rows[-_ROWS_AT_AN_END:]]
        setup = {} if name else usual_remarks(layout, layout.lines_of(average.outputs))
        typed = {cell for row in rows for role in keys if (cell := self._cell(row, role))}
        for role in ("worker", "date"):
            if role in keys and (cell := self._own_cell(average, role)):
                wanted[role] = precedents.shown_in(cell) or wanted[role]
                # Each copy is typed over, since a list of workers may be made from the rows that will change.
                copies = [each for each in precedents.behind([cell]) if layout.role(each) == role]
                setup |= dict.fromkeys({cell, precedents.original(cell), *copies} - typed, wanted[role])
        for series in {layout.series_of[cell] for row in rows if (cell := self._cell(row, "worker"))}:
            setup |= {
                c: _OTHER_WORKER
                for c in series.cells.values()
                if c not in typed and not layout.book.is_empty(c)
            }
        slots = []
        for position, row in enumerate([rows[0], *rows[:0:-1]]):
            cells = {role: cell for role in keys if (cell := self._cell(row, role))}
            present = {cell: wanted[role] for role, cell in cells.items()}
            absent: dict[Cell, Value] = {cells["worker"]: _OTHER_WORKER}
            if position % 2 and "date" in cells and isinstance(day := wanted["date"], float):
                absent = {cells["date"]: day + 1}
            slots.append(Slot(row.sample, self._name(row), False, present, present | absent))
        return self._with(average._replace(setup=setup), slots, [])

    def _as_it_stands(self, average: Calculation, rows: list[_Row], every: list[Cell]) -> Calculation | None:
        """The rows that have the worker's name; or, where there is just one shift, all of its table's."""
        layout, output = self._layout, average.outputs[0]
        used = [row for row in rows if not row.is_spare]
        taken, own = self._taken(output, used), self._own_cell(average, "worker")
        workers = {self._value(row, "worker") for row in used} - {None}
        name = own and layout.precedents.shown_in(own)
        name = name if name in workers else _commonest(self._value(row, "worker") for row in taken)
        rivals = {row.start for each in every if each != output for row in self._taken(each, used)}
        table = self._table_of(output, rows)
        if name:
            shift = [row for row in used if self._value(row, "worker") == name]
        else:
            shift = [row for row in used if (table in row.lines and row.start not in rivals) or row in taken]
        shift = [row for row in shift if row in taken or self._is_like(row, taken)]
        if table and not name and rivals:  # a sample that no average takes in belongs with its neighbours
            near = {row.lines[table] + step for row in taken if table in row.lines for step in (-1, 1)}
            shift = [row for row in shift if row in taken or row.lines[table] in near]
        is_only_shift = not rivals - {row.start for row in shift} and len(workers) <= 1
        spare = [row for row in rows if row.is_spare and is_only_shift and (table in row.lines or not table)]
        is_unused = (
            used
            and not taken
            and layout.book[output].formula
            and ((own and not name) or self._is_in_a_row(output, rows))
        )
        if is_unused or not (shift or spare):
            return None
        slots = [Slot(row.sample, self._name(row), True, {}, {}) for row in shift]
        for row in reversed(spare):
            filled = self._filled_in(row)
            own_cells = [c for each in row.sample.inputs if self._is_on(each, row) for c in each.cells]
            slots.append(
                Slot(row.sample, self._name(row), False, filled, dict.fromkeys([*filled, *own_cells]))
            )
        unfilled = {
            cell: None for row in rows if row.is_spare and row not in spare for cell in self._filled_in(row)
        }
        others = [row for row in used if row not in shift]
        return self._with(average._replace(setup=unfilled), slots, others)

    def _is_in_a_row(self, output: Cell, rows: list[_Row]) -> bool:
        """Whether an average stands in a sample's own row, where it may be shown once for each worker."""
        series = self._layout.series_of.get(output)
        table = series.table if series else None
        return bool(table and table.with_role(CONCENTRATION) and any(table in row.lines for row in rows))

    def _taken(self, output: Cell, rows: list[_Row]) -> list[_Row]:
        behind = set(self._layout.precedents.behind([output]))
        return [row for row in rows if row.start in behind]

    def _table_of(self, output: Cell, rows: list[_Row]) -> Table | None:
        """The nearest table of samples that an average draws on."""
        tables = {table for row in rows for table in row.lines}
        behind = (self._layout.series_of.get(cell) for cell in self._layout.precedents.behind([output])[1:])
        counts = (self._layout.series_of.get(row.start) for row in rows)
        return next(
            (series.table for series in (*behind, *counts) if series and series.table in tables), None
        )

    def _is_like(self, row: _Row, taken: list[_Row]) -> bool:
        """A void sample, one of another day or kind, and one of a room's air are no part of the shift."""
        labels = [label for each in row.lines.items() for label in self._layout.labels_on(*each)]
        is_apart = not self._value(row, "worker") and any(label.is_no_shift_sample for label in labels)
        return not (is_apart or any(label.is_void for label in labels)) and all(
            not taken or self._value(row, role) in [self._value(each, role) for each in taken]
            for role in ("date", "type")
        )

    def _filled_in(self, row: _Row) -> dict[Cell, Value]:
        setup = self._layout.precedents.setup
        cells = (series.cell_on(row.lines) for table in row.lines for series in table.series)
        return {cell: setup[cell] for cell in cells if cell and cell in setup}

    def _is_on(self, entry: Input, row: _Row) -> bool:
        return self._layout.lines_of([entry.cell]).items() & row.lines.items() != set() or not row.lines

    def _name(self, row: _Row) -> str:
        names = () if row.is_spare else (self._layout.name_on(*each) for each in row.lines.items())
        return str(next(filter(None, names), "")).removesuffix(".0")

    def _with(self, average: Calculation, slots: list[Slot], others: list[_Row]) -> Calculation:
        series = self._layout.series_of.get(average.outputs[0])
        hours = (read_label(series.label).hours if series else None) or 8
        samples = tuple(row.sample for row in others)
        return average._replace(shift=Shift(tuple(slots), samples, hours))


def _commonest(values: Iterable[Value]) -> Value:
    return next((value for value, _ in Counter(filter(None, values)).most_common()), None)
