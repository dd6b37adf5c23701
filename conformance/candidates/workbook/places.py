"""Grouping a sheet's rows by what they calculate, so that a row which differs is judged apart and named."""

from collections.abc import Callable
from dataclasses import dataclass, field

from conformance.candidates.base import Answer, Outcome
from conformance.candidates.workbook.book import Area, Cell
from conformance.candidates.workbook.cell_map import FLOWS, RESULT, TWA
from conformance.candidates.workbook.cells import Calculation
from conformance.candidates.workbook.differences import differences
from conformance.candidates.workbook.formulas import (
    calls_in,
    only_tested_for_emptiness,
    outline,
)
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.unused_rows import with_usual_entries
from conformance.common.text import printable
from conformance.sheets import is_error

# Ordinary samples, from high to under the LOD. They show whether a row gives results at all.
TRIALS = {
    RESULT: [
        (*count.split(), "0.00785", "385")
        for count in ("101 20 1 100 120", "24 100 1 100 480", "1 100 0 100 1200")
    ],
    TWA: [(*sample.split(), "0", "0", "0", "0") for sample in ("0.25 240", "0.031 400")],
}
_NAMED_CELLS = 3

TryOut = Callable[[Calculation], list[Answer]]


@dataclass(eq=False)
class Place:
    """Rows with the same formulas, constants and number format. The first is calculated for them all."""

    calculations: list[Calculation]
    trial_answers: list[Answer] = field(default_factory=list)
    odd_cells: list[Cell] = field(default_factory=list)
    """Where its formulas differ from those of most rows."""
    name: str = ""
    flows_differ: bool = True
    """Whether its two flows are averaged, and so may be given different values."""

    @property
    def first(self) -> Calculation:
        return self.calculations[0]

    @property
    def outputs(self) -> list[Cell]:
        return [cell for calculation in self.calculations for cell in calculation.outputs]

    @property
    def shows_results(self) -> bool:
        return any(map(_has_number, self.trial_answers))

    @property
    def what_it_shows(self) -> str:
        answer = self.trial_answers[0]
        return printable(answer.message or f"{self.name} shows {answer.value!r}", 300)

    @property
    def is_void(self) -> bool:
        """Whether its own entries, such as "Overloaded", keep sound formulas from giving a result."""
        is_broken = any(
            answer.outcome is Outcome.BROKEN or is_error(answer.message.rpartition(" ")[2])
            for answer in self.trial_answers
        )
        return not (self.shows_results or self.odd_cells or is_broken)


def find_places(precedents: Precedents, calculations: list[Calculation], try_out: TryOut) -> list[Place]:
    """One function's places, the largest first."""
    places = [Place(calculations)]
    if calculations[0].wiring.function.name in TRIALS:
        places = _grouped(precedents, with_usual_entries(precedents, calculations), try_out)
    usual = max(places, key=lambda place: (place.shows_results, len(place.calculations)))
    for place in places:
        place.name = precedents.book.address(*place.outputs)
        place.flows_differ = not _chooses_a_flow(precedents, place.first)
        place.odd_cells = list(dict.fromkeys(differences(precedents, place.first, usual.first)))
        behind = [cell for cell in place.odd_cells if cell not in place.outputs][:_NAMED_CELLS]
        if behind and len(place.calculations) == 1:
            place.name += f" (through {precedents.book.address(*behind)})"
    return places


def _chooses_a_flow(precedents: Precedents, calculation: Calculation) -> bool:
    """Whether it takes the lower or the higher of two flows, as some labs do."""
    flows = {each.cell for each in calculation.inputs if each.name in FLOWS}
    cells = precedents.behind(calculation.outputs, set(calculation.typed_cells)) if flows else []
    return any(
        call.name in ("MIN", "MAX")
        and flows == {each for area in call.arguments if isinstance(area, Area) for each in area.cells()}
        for cell in cells
        for call in calls_in(precedents.tree(cell))
    )


def _has_number(answer: Answer) -> bool:
    return answer.outcome is Outcome.VALUE and any(map(str.isdigit, str(answer.value)))


def _grouped(precedents: Precedents, calculations: list[Calculation], try_out: TryOut) -> list[Place]:
    # Rows whose texts differ, such as their names, are one place only if they also answer the trials alike.
    tried: dict[object, tuple[list[int], list[Answer]]] = {}
    places: dict[object, Place] = {}
    for calculation in calculations:
        workings, texts, empty_flags = _fingerprint(precedents, calculation)
        key = workings, texts
        if key not in tried:
            tried[key] = _flags_needed(calculation, empty_flags, try_out)
        needed, answers = tried[key]
        shown = tuple((answer.outcome, answer.value) for answer in answers)
        place = places.setdefault((workings, shown), Place([], answers))
        place.calculations.append(_with_flags(calculation, [empty_flags[index] for index in needed]))
    return sorted(places.values(), key=lambda place: -len(place.calculations))


def _flags_needed(
    calculation: Calculation, flags: list[Cell], try_out: TryOut
) -> tuple[list[int], list[Answer]]:
    """Which empty cells, such as the sample's name, must be filled before the row shows a result."""
    as_it_is = try_out(calculation)
    every = list(range(len(flags)))
    if flags and not any(map(_has_number, as_it_is)):
        for chosen in (every, *([other for other in every if other != spared] for spared in every[:10])):
            answers = try_out(_with_flags(calculation, [flags[index] for index in chosen]))
            if any(map(_has_number, answers)):
                return chosen, answers
    return [], as_it_is


def _with_flags(calculation: Calculation, flags: list[Cell]) -> Calculation:
    return calculation._replace(fillers=(*calculation.fillers, *((cell, 1.0) for cell in flags)))


def _fingerprint(precedents: Precedents, calculation: Calculation) -> tuple[object, object, list[Cell]]:
    """What a row calculates, without its addresses; its texts; and its empty cells that are only tested."""
    book, typed = precedents.book, set(calculation.typed_cells)
    inputs = {each.cell: (each.name, each.scale) for each in calculation.inputs}
    fillers = dict(calculation.fillers)
    cells = precedents.behind(calculation.read_cells, typed)
    formulas = {cell for cell in cells if book[cell].formula and cell not in typed}
    flags = only_tested_for_emptiness(map(precedents.tree, formulas)) - inputs.keys() - formulas
    numbers = {cell: number for number, cell in enumerate(cells)}

    def describe(area: Area) -> object:
        return area.width, tuple(numbers[cell] for cell in area.cells())

    workings: list[object] = [book[cell].number_format for cell in calculation.outputs]
    workings += [calculation.wiring.outputs[0].scale, frozenset(inputs.values())]
    texts: list[object] = []
    for cell in cells:
        value = fillers.get(cell, book[cell].value)
        if cell in inputs:
            workings.append(inputs[cell])
        elif cell in formulas:
            workings.append(
                cell if precedents.is_untraceable(cell) else outline(precedents.tree(cell), describe)
            )
        elif cell in flags:
            workings.append(None)
            texts.append(value is None)
        elif value is None or (isinstance(value, str) and cell not in calculation.outputs):
            workings.append(None)
            texts.append(value)
        else:
            workings.append(value)
    return (
        tuple(workings),
        tuple(texts),
        [cell for cell in cells if cell in flags and cell not in typed and book.is_empty(cell)],
    )
