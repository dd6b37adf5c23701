"""Following a result's formulas back to the cells that an analyst types into."""

from collections.abc import Collection, Iterable
from functools import cached_property

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cell_map import FLOWS, TIMES
from conformance.candidates.workbook.finding.layout import BLANK_PER_FIELD, OF_A_BLANK, Layout
from conformance.candidates.workbook.formulas import only_tested_for_emptiness

PUMP = ("flow", *FLOWS, "minutes", *TIMES)
ENTERED = ("fibers", "fields", "volume", *PUMP)
BLANK = ("blank_fibers", "blank_fields", "blank_density", BLANK_PER_FIELD)
_WORKED_OUT_FROM = {"volume": {"volume", *PUMP}, "flow": {"flow", *FLOWS}, "minutes": {"minutes", *TIMES}}


class Sources:
    """What each cell of a workbook is worked out from."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.precedents, self.book = layout, layout.precedents, layout.book
        self._entered = self.cells_with(ENTERED)
        self._entries: dict[Cell, list[Cell]] = {}

    def cells_with(self, roles: Collection[str]) -> set[Cell]:
        """Every cell that has one of these roles."""
        return {
            cell for cell in self.layout.series_of if self.layout.role(cell) in roles
        } - self.layout.listed

    def nearest(self, cell: Cell, among: Collection[Cell]) -> list[Cell]:
        """The first of these cells on each way back from a formula."""
        return [each for each in self.precedents.behind(self.precedents.direct(cell), among) if each in among]

    @cached_property
    def has_blank_lines(self) -> bool:
        """Whether some row is named as a blank, so that another sample's count can't be meant as one."""
        return any(table.blank_lines for table in self.layout.tables)

    def entries(self, cell: Cell) -> list[Cell]:
        """The counts, volumes, flows and times that a formula starts from."""
        if cell not in self._entries:
            self._entries[cell] = []  # ends a circular reference
            found = (entry for each in self.nearest(cell, self._entered) for entry in self._start_of(each))
            self._entries[cell] = list(dict.fromkeys(found))
        return self._entries[cell]

    def counts(self, cell: Cell) -> list[Cell]:
        """The samples' fiber counts that a formula depends on."""
        return [each for each in self.entries(cell) if self.layout.role(each) == "fibers"]

    def blanks(self, cell: Cell) -> list[Cell]:
        """The blanks' counts, fields and densities that a formula starts from."""
        role, entries = self.layout.role, self.entries(cell)
        cells = [
            each
            for each in self.precedents.behind([cell], entries)
            if role(each) in BLANK
            and not self.counts(each)
            and not isinstance(self.precedents.tree(each), str)
        ]
        return [
            each for each in cells if not any(other in cells for other in self.precedents.behind([each])[1:])
        ]

    def strangers(self, cell: Cell, known: Iterable[Cell]) -> list[Cell]:
        """The other cells that a formula takes a number from, or would if they were not empty."""
        known = set(known)
        cells = [each for each in self.precedents.behind([cell], known) if each not in known]
        flags = only_tested_for_emptiness(self.precedents.tree(each) for each in cells)
        return [
            each
            for each in cells
            if not self.book[each].formula
            and (self.book[each].value is None or self.layout.holds_typed_result(each))
            and each not in flags
            and each not in self.layout.listed
            and self.layout.role(each) not in (OF_A_BLANK, "sample", "type")
        ]

    def is_clock_time(self, cell: Cell) -> bool:
        """Whether a cell holds a time as spreadsheets do, and not as 830 or 8.5."""
        value, _, number_format = self.book[cell]
        return ":" in number_format or ":" in str(value) or (isinstance(value, float) and 0 < value < 1)

    def _may_be_entry(self, cell: Cell) -> bool:
        """Another row's entry, or an empty cell with no label, is where a reference has slid to."""
        series = self.layout.series_of.get(cell)
        is_waiting = bool(series and series.label and not series.role)
        return cell not in self._entered and (is_waiting or not self.book.is_empty(cell))

    def _start_of(self, cell: Cell) -> list[Cell]:
        """What a volume, say, is worked out from, if all of that is understood. Otherwise the cell itself."""
        role = self.layout.role(cell) or ""
        parts = [each for each in self.entries(cell) if each != cell] if self.book[cell].formula else []
        if (
            role != "fibers"
        ):  # a range that runs into the next row is a fault, and not another way to a volume
            own_first = sorted(parts, key=lambda each: each.row != cell.row)
            parts = list({self.layout.series_of[each]: each for each in reversed(own_first)}.values())[::-1]
        roles = [self.layout.role(each) for each in parts]
        if role == "fibers":  # a tally of single fields is not followed
            return parts if roles.count("fibers") == 1 else [cell]
        is_understood = (
            parts
            and len(set(roles)) == len(roles)
            and set(roles) <= _WORKED_OUT_FROM.get(role, {role})
            and (role not in roles or len(roles) == 1)
            and not any(map(self._may_be_entry, self.strangers(cell, self.entries(cell))))
            and all(self.is_clock_time(each) for each in parts if self.layout.role(each) in TIMES)
        )
        return parts if is_understood else [cell]
