"""Typing cases into a place, and turning what its cells show into answers."""

from collections.abc import Iterator, Sequence

from conformance.candidates.base import NOT_ASKED, Answer, Outcome
from conformance.candidates.typed_answers import combined
from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cell_map import RESULT, TWA
from conformance.candidates.workbook.entries import Entries, entries
from conformance.candidates.workbook.formats import Condition, number_format
from conformance.candidates.workbook.opened import OpenedWorkbook
from conformance.candidates.workbook.places import Place
from conformance.candidates.workbook.readings import (
    Calculator,
    Reading,
    Shows,
    Work,
    answer_of,
    printed_answer,
)
from conformance.candidates.workbook.shift_entries import ShiftEntries
from conformance.contract import Returns
from conformance.errors import CandidateError
from conformance.golden.case import Case
from conformance.lab.expectation import read_printed
from conformance.lab.printed import Says
from conformance.lab.rounding import Rounding, roundings_shown

_TRIAL_SECONDS = 60
# Ordinary samples, from high to under the LOD. They show whether a row gives results at all.
_TRIALS = {
    RESULT: [
        (*count.split(), "0.00785", "385")
        for count in ("101 20 0 100 120", "24 100 1 100 480", "1 100 0 100 1200")
    ],
    TWA: [(*sample.split(), "0", "0", "0", "0") for sample in ("0.3 240", "0.07 400")],
}


class Asker:
    """Puts questions to one workbook."""

    def __init__(self, opened: OpenedWorkbook, calculator: Calculator, decimal_mark: str) -> None:
        self._opened, self._calculator, self._decimal_mark = opened, calculator, decimal_mark

    def ask(self, place: Place, cases: Sequence[Case], time_limit: float) -> list[Answer | None]:
        """An answer for each case that the place has room for. None is asked after a stall or a crash."""
        typed = _entries(place, [case.inputs for case in cases])
        asked = [case for case, own in zip(cases, typed, strict=True) if own is not None]
        answers: list[Answer] = []
        conditions, cells = place.conditions, place.read_cells
        try:
            for readings in self._calculate(place, typed, cells, time_limit):
                read = dict(zip(cells, readings, strict=True))
                answers.append(self._answer(place, read, conditions, asked[len(answers)].expected is None))
        except CandidateError as error:
            answers.append(Answer(Outcome.BROKEN, message=str(error)))
        given = iter(answers)
        return [None if own is None else next(given, NOT_ASKED) for own in typed]

    def try_out(self, place: Place) -> list[Answer]:
        """The answers for a few ordinary samples."""
        return self.answers_to(place, _entries(place, _TRIALS[place.first.wiring.function.name]))

    def rounding_shown(self, place: Place) -> Rounding:
        """The rule that gives the digits of a few results, large and small."""
        samples = [
            (str(31 + 3 * n), "100", "0", "100", str(26 + 12 * n * n), "0.00785", "385") for n in range(18)
        ]
        printed = (read_printed(each.value) for each in self.answers_to(place, _entries(place, samples)))
        return roundings_shown([each.shown for each in printed if each and each.says is Says.NUMBER])[0]

    def answers_to(self, place: Place, typed: Sequence[Entries | None]) -> list[Answer]:
        """What the place shows after each set of entries."""
        cells = place.read_cells
        return [
            self._answer(
                place, dict(zip(cells, readings, strict=True)), place.conditions, must_be_refused=False
            )
            for readings in list(self._calculate(place, typed, cells, _TRIAL_SECONDS))
        ]

    def value_of(self, place: Place, cell: Cell) -> float | None:
        """The number in any cell while an ordinary sample is calculated."""
        (typed,) = _entries(place, _TRIALS[RESULT][:1])
        typed = typed or {}
        for choice in place.first.choices if typed else ():  # the instruments are alike here
            figure = min(float(typed[each] or 0) for _, each in choice.options)
            typed |= {each: figure for _, each in choice.options}
        readings = list(self._calculate(place, [typed], [cell], _TRIAL_SECONDS))
        return next((each.number for (each,) in readings if each.shows is Shows.NUMBER), None)

    def _calculate(
        self, place: Place, typed: Sequence[Entries | None], cells: list[Cell], seconds: float
    ) -> Iterator[list[Reading]]:
        book, inputs = place.precedents.book, place.first.typed_cells
        as_they_are = {cell: book[cell].value for cell in inputs}
        rows = [list((as_they_are | own).values()) for own in typed if own is not None]
        return self._calculator.calculate(Work(place.precedents.exact, inputs, cells, rows), seconds)

    def _answer(
        self, place: Place, read: dict[Cell, Reading], conditions: list[Condition], must_be_refused: bool
    ) -> Answer:
        book, calculation, wiring = self._opened.book, place.first, place.first.wiring
        if wiring.function.returns is Returns.PRINTED:
            cell, scale = calculation.outputs[0], wiring.outputs[0].scale
            qualifier = read[calculation.qualifier].text if calculation.qualifier else ""
            shown_as = number_format(book, cell, conditions, read) if conditions else book[cell].number_format
            answer = printed_answer(
                read[cell], book.address(cell), shown_as, scale, qualifier, self._decimal_mark
            )
            if calculation.shift and calculation.shift.hours != 8 and not answer.message:
                hours = calculation.shift.hours
                answer = answer._replace(message=f"as a {hours:g}-hour TWA, with {hours:g}/8 of each time")
        else:
            parts = [
                answer_of(read[cell], book.address(cell), output.scale, wiring)
                for cell, output in zip(calculation.outputs, wiring.outputs, strict=True)
            ]
            answer = combined(parts, must_be_refused)
        # A call of a macro gives #VALUE!.
        if answer.message.endswith("#VALUE!") and self._opened.has_macros:
            message = f"{answer.message}; it may need a macro, and macros are off"
            return Answer(Outcome.BROKEN, message=message)
        return answer


def _entries(place: Place, questions: Sequence[tuple[str, ...]]) -> list[Entries | None]:
    if place.first.shift:
        return list(map(ShiftEntries(place.first.shift).of, questions))
    flows_differ = place.flows_differ
    return [entries(place.first, texts, flows_differ) for texts in questions]
