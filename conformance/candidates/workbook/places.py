"""Grouping a sheet's rows by what they calculate, so that a row which differs is judged apart and named."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from conformance.candidates.base import Answer, Outcome
from conformance.candidates.workbook.book import Area, Cell, Value
from conformance.candidates.workbook.cell_map import FLOWS
from conformance.candidates.workbook.cells import Calculation
from conformance.candidates.workbook.differences import differences
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.finding.sources import ENTERED
from conformance.candidates.workbook.finding.spare_rows import usual_remarks
from conformance.candidates.workbook.formats import Condition, cells_tested, conditions_on
from conformance.candidates.workbook.formulas import calls_in, only_tested_for_emptiness, outline
from conformance.candidates.workbook.precedents import Precedents, Traced
from conformance.common.text import printable
from conformance.contract import Returns

_NAMED_CELLS = 3
_MOST_FLAGS_SPARED = 10


@dataclass(eq=False)
class Place:
    """Rows with the same formulas, constants and number format. The first is calculated for them all."""

    calculations: list[Calculation]
    precedents: Traced
    """The workbook as the first row's cases find it."""
    trial_answers: list[Answer] = field(default_factory=list)
    odd_cells: list[Cell] = field(default_factory=list)
    """Where its formulas differ from those of most rows."""
    name: str = ""

    @property
    def first(self) -> Calculation:
        return self.calculations[0]

    @property
    def outputs(self) -> list[Cell]:
        return [cell for calculation in self.calculations for cell in calculation.outputs]

    @property
    def conditions(self) -> list[Condition]:
        """The conditional formats of a printed result."""
        is_printed = self.first.wiring.function.returns is Returns.PRINTED
        return conditions_on(self.precedents.book, self.first.outputs[0]) if is_printed else []

    @property
    def read_cells(self) -> list[Cell]:
        """The first row's outputs and qualifier, and then the cells that decide its format."""
        return [*self.first.read_cells, *cells_tested(self.conditions)]

    @property
    def shows_results(self) -> bool:
        return any(
            answer.outcome is Outcome.VALUE and any(map(str.isdigit, str(answer.value)))
            for answer in self.trial_answers
        )

    @property
    def what_it_shows(self) -> str:
        answer = self.trial_answers[0]
        return printable(answer.message or f"{self.name} shows {answer.value!r}", 300)

    @property
    def flows_differ(self) -> bool:
        """Whether its two flows may be given different values. Some labs take the lower or the higher."""
        flows = {each.cell for each in self.first.inputs if each.name in FLOWS}
        cells = self.precedents.behind(self.first.outputs, self.precedents.inputs) if flows else []
        return not any(
            call.name in ("MIN", "MAX")
            and flows == {each for area in call.arguments if isinstance(area, Area) for each in area.cells()}
            for cell in cells
            for call in calls_in(self.precedents.tree(cell))
        )

    def having(self, entries: Mapping[Cell, Value], filled: Precedents) -> "Place":
        """Its first row, with these entries made too."""
        (changed,) = single_places(filled, [self.first._replace(setup={**self.first.setup, **entries})])
        return changed


TryOut = Callable[[Place], list[Answer]]


def single_places(filled: Precedents, calculations: list[Calculation]) -> list[Place]:
    """A place for each of one function's calculations. Those that set nothing up share their tracing."""

    def traced(start: Precedents, own: list[Calculation]) -> Traced:
        numbers = {cell for each in own for cell in each.number_cells}
        return start.traced(numbers, {cell for each in own for cell in each.name_cells})

    shared = traced(filled, [each for each in calculations if not (each.setup or each.shift)])
    return [
        Place([each], traced(filled.after_typing(each.setup), [each]) if each.setup or each.shift else shared)
        for each in calculations
    ]


def grouped(layout: Layout, singles: list[Place], try_out: TryOut) -> list[Place]:
    """One function's places, named, and the largest first."""
    places = singles
    if singles[0].first.wiring.function.returns is Returns.PRINTED:
        places = _grouped(layout, singles, try_out)
    usual = max(places, key=lambda place: (place.shows_results, len(place.calculations)))
    names = set()
    for place in places:
        place.name = layout.book.address(*place.outputs)
        if not place.first.shift:
            odd = differences(place.precedents, place.first, usual.precedents, usual.first)
            place.odd_cells = list(dict.fromkeys(odd))
        behind = [cell for cell in place.odd_cells if cell not in place.outputs][:_NAMED_CELLS]
        if behind and len(place.calculations) == 1:
            place.name += f" (through {layout.book.address(*behind)})"
        if place.name in names:
            place.name += f" (from {layout.book.address(place.first.inputs[0].cell, *place.first.setup)})"
        names.add(place.name)
    return places


def _grouped(layout: Layout, singles: list[Place], try_out: TryOut) -> list[Place]:
    # Rows whose texts differ, such as their names, are one place only if they also answer the trials alike.
    tried: dict[object, list[Answer]] = {}
    places: dict[object, Place] = {}
    for single in singles:
        attempts = []
        for attempt in _attempts(layout, single):
            workings, texts = (attempt, None) if attempt.first.shift else _fingerprint(attempt)
            if (workings, texts) not in tried:
                tried[workings, texts] = try_out(attempt)
            attempt.trial_answers = tried[workings, texts]
            attempts.append((workings, attempt))
            if attempt.shows_results:
                break
        workings, place = attempts[-1] if attempts[-1][1].shows_results else attempts[0]
        key = workings, tuple((answer.outcome, answer.value) for answer in place.trial_answers)
        if places.setdefault(key, place) is not place:
            places[key].calculations.append(place.first)
    return sorted(places.values(), key=lambda place: -len(place.calculations))


def _attempts(layout: Layout, place: Place) -> Iterator[Place]:
    """The row as it is; then without a remark such as "Void"; then with a name, say, filled in."""
    yield place
    first, typed = place.first, place.precedents.inputs
    if first.shift or first.setup:
        return
    lines = layout.lines_of([*(each.cell for each in first.inputs if each.name in ENTERED), *first.outputs])
    remarks = usual_remarks(layout, lines)
    if remarks := {cell: value for cell, value in remarks.items() if cell not in typed}:
        yield place.having(remarks, layout.precedents)
    flags = [
        cell
        for cell in _flags(place)
        if layout.book.is_empty(cell) and not layout.is_on_another_line(cell, lines)
    ]
    for spared in (None, *flags[:_MOST_FLAGS_SPARED]) if flags else ():
        yield place.having(remarks | {cell: 1.0 for cell in flags if cell != spared}, layout.precedents)


def _flags(place: Place) -> list[Cell]:
    """The cells whose contents the row never uses, though it tests whether they are empty."""
    precedents, typed = place.precedents, set(place.first.typed_cells)
    cells = [cell for cell in precedents.behind(place.read_cells, typed) if cell not in typed]
    flags = only_tested_for_emptiness(map(precedents.tree, cells))
    return [cell for cell in cells if cell in flags and not precedents.book[cell].formula]


def _fingerprint(place: Place) -> tuple[object, object]:
    """What a row calculates, without its addresses; and its texts."""
    precedents, calculation, book = place.precedents, place.first, place.precedents.book
    entries = {cell: number for number, cell in enumerate(calculation.typed_cells)}
    cells, flags = precedents.behind(place.read_cells, entries), set(_flags(place))
    numbers = {cell: number for number, cell in enumerate(cells)}

    def describe(area: Area) -> object:
        return area.width, tuple(numbers.get(cell) for cell in area.cells())

    workings: list[object] = [book[cell].number_format for cell in calculation.outputs]
    workings += [calculation.wiring.outputs[0].scale, calculation.lacks_blanks]
    workings += [(each.name, each.scale, len(each.grid), each.is_spare) for each in calculation.inputs]
    workings += [(outline(each.tree, describe), each.number_format) for each in place.conditions]
    workings += [(each.role, each.options, each.figure) for each in calculation.choices]
    texts: list[object] = []
    for cell in cells:
        value = book[cell].value
        if cell in entries:
            workings.append(("entry", entries[cell]))
        elif book[cell].formula:
            is_own = precedents.is_untraceable(cell)
            workings.append(cell if is_own else outline(precedents.tree(cell), describe))
        elif cell in flags:
            workings.append(None)
            texts.append(value is None)
        elif value is None or (isinstance(value, str) and cell not in calculation.outputs):
            workings.append(None)
            texts.append(value)
        else:
            workings.append(value)
    return tuple(workings), tuple(texts)
