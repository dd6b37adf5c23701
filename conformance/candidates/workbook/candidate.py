"""The workbook as the judge sees it."""

import os
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from conformance.candidates.base import NOT_ASKED, Answer, Candidate, Identity
from conformance.candidates.workbook.asking import Asker
from conformance.candidates.workbook.cell_map import RESULT, TWA, CellMap, parse_cell_map, read_cell_map
from conformance.candidates.workbook.cells import Calculation
from conformance.candidates.workbook.choice import choose_calculator, uses_decimal_comma
from conformance.candidates.workbook.entries import arguments_without_cells
from conformance.candidates.workbook.finding import draft_map, filled_layout
from conformance.candidates.workbook.finding.draft import Draft
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.gaps import untried_formulas
from conformance.candidates.workbook.offered import mapped_calculations, with_offered_entries
from conformance.candidates.workbook.offered.shifts import Shifts
from conformance.candidates.workbook.omissions import omissions
from conformance.candidates.workbook.opened import OpenedWorkbook
from conformance.candidates.workbook.places import Place, grouped, single_places
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.readings import Calculator
from conformance.candidates.workbook.saved import saved_samples
from conformance.candidates.workbook.scope import (
    judged_cells,
    scope_of,
    unmapped_rows,
)
from conformance.candidates.workbook.shift_entries import LARGE_SAMPLE, entries_for, shift_cases
from conformance.candidates.workbook.terms import give_the_same_areas, stated_procedures
from conformance.common.files import sha256_of
from conformance.common.surface import UNDER_CELLS, USE_QUESTIONS, worded
from conformance.common.text import printable
from conformance.contract import Function
from conformance.errors import CandidateError
from conformance.golden.case import Case
from conformance.lab.expectation import read_printed
from conformance.lab.procedure import Procedure
from conformance.sheets import is_error

_MOST_DOUBTS = 4


class Workbook(Candidate):
    """Types each case into a copy of the workbook, and reads what its formulas give.

    `spec` names the workbook or its cell map. `procedure` is the one that the user gave. With
    `use_libreoffice`, that program calculates, and the embedded engine is only compared with it.
    """

    _opened: OpenedWorkbook
    _layout: Layout
    _asker: Asker

    def __init__(self, spec: str, use_libreoffice: bool = False, procedure: Procedure | None = None) -> None:
        self._path = Path(spec).expanduser()
        self._has_map = self._path.suffix.lower() == ".toml"
        self._given, self._use_libreoffice = procedure or Procedure(), use_libreoffice
        self.identity = Identity(spec, "workbook", files=(self._path,))
        self._places: dict[str, list[Place]] = {}
        self._draft = Draft()
        self._calculator: Calculator | None = None
        self._cleanup = ExitStack()

    def start(self) -> Sequence[str]:
        """Open the workbook, find its cells, and choose what calculates them."""
        cell_map, saved = self._open()
        layout, draft = self._layout, self._draft
        calculations = mapped_calculations(layout, cell_map)
        if RESULT in calculations:
            own = None if self._has_map else draft
            calculations[RESULT] = with_offered_entries(layout, calculations[RESULT], self._given, own)
        if TWA in calculations:
            calculations[TWA] = self._with_shifts(calculations[TWA], calculations.get(RESULT, []))
        singles = {name: single_places(layout.precedents, own) for name, own in calculations.items() if own}
        if not singles:
            raise CandidateError(printable(" ".join([*draft.gaps, *draft.notes, self._remedy]), 1000))
        calculator = choose_calculator(self._opened, saved, list(singles.values()), self._use_libreoffice)
        self._calculator = calculator
        decimal_mark = "," if uses_decimal_comma(saved) else "."
        self._asker = Asker(self._opened, calculator, decimal_mark)
        for name, places in singles.items():
            if places := self._usable(grouped(layout, places, self._asker.try_out)):
                self._places[name] = places
        stated = stated_procedures(layout, self._places.get(RESULT, []), self._asker, self._given.method)
        procedure = next(iter(stated.values()), Procedure())
        in_force = {place: self._given.over(own) for place, own in stated.items()}
        samples = tuple(saved_samples(layout, saved.book, in_force, decimal_mark))
        give_the_same_areas(layout, stated)
        self._settle_shifts(self._given.over(procedure))
        if self._has_map:
            draft.notes += unmapped_rows(layout, self._places)
        else:
            draft.gaps += untried_formulas(layout, self._places.get(RESULT, []))
        self.identity = replace(
            self.identity,
            procedure=procedure if procedure.declared() else None,
            versions=calculator.versions | self.identity.versions,
            engine=printable(calculator.name),
            cells=judged_cells(layout, self._places),
            scope=(*(printable(note, 1000) for note in draft.notes), *scope_of(layout, self._places)),
            gaps=tuple(printable(gap, 1000) for gap in dict.fromkeys(draft.gaps)),
            saved_samples=samples,
            absent_inputs={
                name: absent
                for name, places in self._places.items()
                if (absent := arguments_without_cells([place.first for place in places]))
            },
        )
        return list(self._places)

    def narrow(self, function: Function, cases: Sequence[Case]) -> Sequence[Case]:
        """No more fields are typed than the lab counts. An average from counts has questions of its own."""
        if function.name == RESULT:
            procedure = self._given.over(self.identity.procedure or Procedure())
            practice = procedure.method_in_force.standard.practice
            saved = (sample.arguments[0][1] for sample in self.identity.saved_samples)
            most = max(
                practice.fields_range[1], practice.usual_fields, procedure.fixed.get("fields", 0), *saved
            )
            return [case for case in cases if case.arguments[1] <= most]
        shifts = [place.first.shift for place in self._places[function.name] if place.first.shift]
        return shift_cases(max(len(shift.slots) for shift in shifts)) if shifts else cases

    def ask(self, function: Function, cases: Sequence[Case], time_limit: float) -> list[Answer]:
        """The answers of the function's largest place."""
        return [
            each or NOT_ASKED for each in self._asker.ask(self._places[function.name][0], cases, time_limit)
        ]

    def ask_each(
        self, function: Function, cases: Sequence[Case], time_limit: float
    ) -> Mapping[str, list[Answer | None]]:
        """The answers of every set of like rows."""
        answers = {
            printable(place.name): self._asker.ask(place, cases, time_limit)
            for place in self._places[function.name]
        }
        if self._calculator and self._use_libreoffice:
            self.identity = replace(self.identity, engine=printable(self._calculator.name, 1000))
        return answers

    def omissions(self, function: Function, place: str) -> list[str]:
        """The entries that a place's formulas do not take in."""
        own = (each for each in self._places[function.name] if printable(each.name) == place)
        return [
            printable(text, 500)
            for each in own
            for text in omissions(self._layout, each.precedents, each.first)
        ]

    def close(self) -> str | None:
        """Remove the copy, and end LibreOffice if it was started."""
        self._cleanup.close()
        return None

    def _open(self) -> tuple[CellMap, Precedents]:
        cell_map = read_cell_map(self._path) if self._has_map else None
        path = cell_map.workbook if cell_map else self._path
        self.identity = replace(self.identity, files=tuple(dict.fromkeys((self._path, path))))
        self._opened = OpenedWorkbook(path, self._cleanup)
        hashes, versions = {path.name: self._opened.sha256}, {"workbook": path.name}
        if cell_map:
            hashes[self._path.name] = versions["cell map SHA-256"] = sha256_of(self._path)
        self.identity = replace(self.identity, sha256=self._opened.sha256, hashes=hashes, versions=versions)
        if self._opened.book.has_saved_results:
            self.identity = replace(self.identity, saved_results=path)
        saved = Precedents(self._opened.book)
        self._layout = filled_layout(saved)
        return cell_map or self._own_map(self._layout), saved

    def _own_map(self, layout: Layout) -> CellMap:
        draft = self._draft = draft_map(layout)
        if draft.doubts:
            doubts = " ".join(
                printable(doubt, 500) for doubt in list(dict.fromkeys(draft.doubts))[:_MOST_DOUBTS]
            )
            raise CandidateError(
                f"Can't tell which cell of {self._opened.shown_name} is which. {doubts} {self._remedy}"
            )
        return parse_cell_map(draft.text(layout.book, self._path.name), self._path.parent)

    @property
    def _remedy(self) -> str:
        name = self._opened.shown_name
        quoted = f'"{name}"' if " " in name else name
        return worded(
            command="Check the cell map."
            if self._has_map
            else f"Run `fibercheck init --workbook={quoted}`, correct the cell map that it writes, "
            "and judge that.",
            page=f"Say which is which {UNDER_CELLS} below, or {USE_QUESTIONS}.",
        )

    def _with_shifts(self, averages: list[Calculation], results: list[Calculation]) -> list[Calculation]:
        """A map may give an average's inputs. Otherwise they are the samples of its shift."""
        shifts = Shifts(self._layout, results, self._draft)
        mapped = [each for each in averages if each.inputs]
        return [*mapped, *shifts.added_to([each for each in averages if not each.inputs])]

    def _usable(self, places: list[Place]) -> list[Place]:
        """The places to judge. Where some rows give results, one that gives none is wrong."""
        if not places[0].trial_answers or any(place.shows_results for place in places):
            return places
        if places[0].first.shift and is_error(places[0].what_it_shows.rpartition(" ")[2]):
            return places
        if self._is_broken_as_saved(places):
            return places
        if not self._places or self._has_map:
            raise CandidateError(f"For an ordinary sample, {places[0].what_it_shows}. {self._remedy}")
        self._draft.gaps.append(f"The TWA was not judged: for an ordinary sample, {places[0].what_it_shows}.")
        return []

    def _is_broken_as_saved(self, places: list[Place]) -> bool:
        """Whether the lab's own counts gave no results either, so that our entries are not at fault."""
        layout, rows = self._layout, [each for place in places for each in place.calculations if each.inputs]
        counted = [each for each in rows if layout.shows_result(each.inputs[0].cell)]
        is_saved = self._opened.book.has_saved_results and not self._has_map
        return (
            is_saved and len(counted) > 1 and not any(layout.shows_result(each.outputs[0]) for each in rows)
        )

    def _settle_shifts(self, procedure: Procedure) -> None:
        """An average's counts follow from the procedure, so they serve only if the results keep to it."""
        places = [place for place in self._places.get(TWA, []) if place.first.shift]
        for place in places:
            place.calculations[0] = place.first.under(procedure)
        if places and RESULT in self._places:
            usual = self._places[RESULT][0]
            (answer,) = self._asker.answers_to(usual, [entries_for(usual.first, LARGE_SAMPLE, procedure)])
            shown = read_printed(answer.value)
            if not shown or abs(shown.shown - float(LARGE_SAMPLE[0])) > max(shown.step / 2, 1e-6):
                self._draft.gaps.append(
                    "The TWA can be judged only when the results that it starts from are right."
                )
                del self._places[TWA]


def cell_map_text(workbook: Path, map_path: Path) -> str:
    """The map with which a workbook would be judged, to be saved at `map_path`. Doubts are comments in it."""
    with ExitStack() as cleanup:
        layout = filled_layout(Precedents(OpenedWorkbook(workbook, cleanup).book))
    try:
        path = Path(os.path.relpath(workbook, map_path.parent))
    except ValueError:  # on Windows, another drive
        path = workbook.resolve()
    return draft_map(layout).text(layout.book, path.as_posix())
