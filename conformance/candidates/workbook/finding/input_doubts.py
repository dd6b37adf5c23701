"""What may be doubtful about the inputs that were found."""

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cell_map import FLOWS, TIMES
from conformance.candidates.workbook.finding.draft import Draft, Sample
from conformance.candidates.workbook.finding.layout import Series
from conformance.candidates.workbook.finding.sources import BLANK, ENTERED, PUMP, Sources
from conformance.candidates.workbook.finding.units import unit_size
from conformance.candidates.workbook.readings import marks_less_than
from conformance.reading import ROLES, read_label

# Without a stated unit, numbers outside these are not taken for litres, L/min or minutes.
_PLAUSIBLE = {"volume": (10, 50_000), "minutes": (13, 10_000)} | dict.fromkeys(("flow", *FLOWS), (0.1, 50))


class InputDoubts:
    """Each check adds its doubts to the draft."""

    def __init__(self, sources: Sources, draft: Draft) -> None:
        self._sources, self._draft = sources, draft
        self._layout, self._book = sources.layout, sources.book

    def check_other_entry(self, series: Series, cells: list[Cell], varies: bool, sample: Sample) -> None:
        """A typed number that the results depend on, and that is no known input."""
        names = {each.name for each in sample.inputs}
        wanted = {"the fields counted": ("fields",), "the blank": BLANK}
        lacking = [meaning for meaning, roles in wanted.items() if names.isdisjoint(roles)]
        start = f"The results depend on {self._layout.described(*cells)}"
        if series.role in ENTERED:  # another line's entry: a wrong reference, unless it is a blank's count
            is_shared = 2 * len(set(cells)) <= len(cells)
            if series.role == "fibers" and is_shared and not self._sources.has_blank_lines:
                self._draft.doubts.append(f'{start}. If that is a blank, name its row "Blank".')
        elif varies:
            self._draft.doubts.append(
                f"{start}, which differs from row to row and is no input that fibercheck knows."
            )
        elif lacking and not series.role and not read_label(series.label).names_a_constant:
            self._draft.doubts.append(f"{start}, which could be {' or '.join(lacking)}: no other cell is.")

    def check_inputs(self, first: Sample) -> None:
        """Inputs that are missing, or whose unit is unclear."""
        for role in first.missing:
            if "fibers" not in first.missing:  # which has been said, and explains the rest
                self._draft.doubts.append(
                    f"No heading or label names the {ROLES[role].meaning} for "
                    f"{self._book.address(first.output)}."
                )
        names = {each.name for each in first.inputs}
        if "volume" in names and not names.isdisjoint(PUMP):
            self._draft.doubts.append(
                f"{self._book.address(first.output)} uses both a volume and a flow or a time."
            )
        for cell in (each.cell for each in first.inputs):
            series = self._layout.series_of[cell]
            if series.role in TIMES and not self._sources.is_clock_time(cell):
                self._draft.doubts.append(
                    f"{self._layout.described(cell)} does not hold a time such as 8:30."
                )
            elif series.role in _PLAUSIBLE and unit_size(series.label, series.role) is None:
                least, most = _PLAUSIBLE[series.role]
                numbers = [
                    value
                    for each in series.cells.values()
                    if isinstance(value := self._book[each].value, float) and value
                ]
                if (
                    numbers
                    and ":" not in self._book[cell].number_format
                    and not any(least <= number <= most for number in numbers)
                ):
                    self._draft.doubts.append(
                        f"{self._layout.described(cell)} holds {numbers[0]:g}, and its unit is not stated."
                    )

    def check_qualifiers(self, results: Series) -> None:
        """A "<" that no formula gives."""
        columns = results.table.with_role("qualifier") if results.table else []
        beside = [cell.moved(right=-1) for cell in results.cells.values()]
        if typed := [
            cell
            for cell in (*beside, *(cell for series in columns for cell in series.cells.values()))
            if marks_less_than(str(self._book[cell].value))
            and not (self._book[cell].formula or self._layout.is_for_qualifiers(cell))
        ]:
            self._draft.doubts.append(
                f'The "<" in {self._book.address(*typed)} is typed by hand, so the formulas alone '
                "do not give what the client sees."
            )
