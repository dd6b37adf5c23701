"""The workbook as the judge sees it."""

import os
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

from conformance.candidates.base import Answer, Candidate, Identity
from conformance.candidates.workbook.areas import stated_areas
from conformance.candidates.workbook.asking import Asker
from conformance.candidates.workbook.cell_map import RESULT, CellMap, parse_cell_map, read_cell_map
from conformance.candidates.workbook.cells import Calculation, find_calculations
from conformance.candidates.workbook.choice import choose_calculator, uses_decimal_comma
from conformance.candidates.workbook.entries import arguments_without_cells
from conformance.candidates.workbook.finding import draft_map
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.opened import OpenedWorkbook
from conformance.candidates.workbook.places import Place, find_places
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.scope import judged_cells, scope_of, unmapped_rows
from conformance.common.files import sha256_of
from conformance.common.text import printable
from conformance.contract import Function, Returns
from conformance.errors import CandidateError
from conformance.golden.case import Case
from conformance.lab.procedure import Procedure

_MOST_DOUBTS = 4


class Workbook(Candidate):
    """Types each case into a copy of the workbook, and reads what its formulas give.

    `spec` names the workbook or its cell map. `use_libreoffice` passes over the embedded engine.
    """

    _opened: OpenedWorkbook
    _asker: Asker

    def __init__(self, spec: str, use_libreoffice: bool = False) -> None:
        self._path = Path(spec).expanduser()
        self._has_map = self._path.suffix.lower() == ".toml"
        self._use_libreoffice = use_libreoffice
        self.identity = Identity(spec, "workbook", files=(self._path,))
        self._places: dict[str, list[Place]] = {}
        self._notes: list[str] = []
        self._cleanup = ExitStack()

    def start(self) -> Sequence[str]:
        """Open the workbook, find its cells, and choose what calculates them."""
        cell_map, layout = self._open()
        calculations: dict[str, list[Calculation]] = {}
        for wiring in cell_map.functions.values():
            calculations.setdefault(wiring.function.name, []).extend(find_calculations(layout.book, wiring))
        every = [calculation for own in calculations.values() for calculation in own]
        self._refuse_conditional_formats(every)
        precedents = layout.precedents.with_inputs({cell for each in every for cell in each.typed_cells})
        calculator = choose_calculator(
            self._opened, precedents, list(calculations.values()), self._use_libreoffice
        )
        self._asker = Asker(self._opened, calculator, "," if uses_decimal_comma(precedents) else ".")
        for name, own in calculations.items():
            if places := self._usable(find_places(precedents, own, self._asker.try_out)):
                self._places[name] = places
        if self._has_map:
            self._notes += unmapped_rows(layout, self._places)
        procedure = self._stated_areas(layout) if RESULT in self._places else Procedure()
        self.identity = replace(
            self.identity,
            procedure=procedure if procedure.declared() else None,
            versions=calculator.versions | self.identity.versions,
            engine=printable(calculator.name),
            cells=judged_cells(layout, self._places),
            scope=(*(printable(note, 1000) for note in self._notes), *scope_of(layout, self._places)),
            absent_inputs={
                name: absent
                for name, places in self._places.items()
                if (absent := arguments_without_cells([place.first for place in places]))
            },
        )
        return list(self._places)

    def ask(self, function: Function, cases: Sequence[Case], time_limit: float) -> list[Answer]:
        """The answers of the function's largest place."""
        return self._asker.ask(self._places[function.name][0], cases, time_limit)

    def ask_each(
        self, function: Function, cases: Sequence[Case], time_limit: float
    ) -> Mapping[str, list[Answer]]:
        """The answers of every set of like rows."""
        return {
            printable(place.name): self._asker.ask(place, cases, time_limit)
            for place in self._places[function.name]
        }

    def close(self) -> str | None:
        """Remove the copy, and end LibreOffice if it was started."""
        self._cleanup.close()
        return None

    def _open(self) -> tuple[CellMap, Layout]:
        cell_map = read_cell_map(self._path) if self._has_map else None
        path = cell_map.workbook if cell_map else self._path
        self.identity = replace(self.identity, files=tuple(dict.fromkeys((self._path, path))))
        self._opened = OpenedWorkbook(path, self._cleanup)
        hashes, versions = {path.name: self._opened.sha256}, {"workbook": path.name}
        if cell_map:
            hashes[self._path.name] = versions["cell map SHA-256"] = sha256_of(self._path)
        self.identity = replace(self.identity, sha256=self._opened.sha256, hashes=hashes, versions=versions)
        layout = Layout(Precedents(self._opened.book))
        return cell_map or self._own_map(layout), layout

    def _own_map(self, layout: Layout) -> CellMap:
        draft = draft_map(layout)
        if draft.doubts:
            doubts = " ".join(
                printable(doubt, 500) for doubt in list(dict.fromkeys(draft.doubts))[:_MOST_DOUBTS]
            )
            raise CandidateError(
                f"Can't tell which cell of {self._opened.shown_name} is which. {doubts} {self._remedy}"
            )
        self._notes += draft.notes
        return parse_cell_map(draft.text(layout.book, self._path.name), self._path.parent)

    @property
    def _remedy(self) -> str:
        if self._has_map:
            return "Check the cell map."
        name = self._opened.shown_name
        option = f'--workbook="{name}"' if " " in name else f"--workbook={name}"
        return f"Run `fibercheck init {option}`, correct the cell map that it writes, and judge that."

    def _refuse_conditional_formats(self, calculations: list[Calculation]) -> None:
        book = self._opened.book
        shown = [each.outputs[0] for each in calculations if each.wiring.function.returns is Returns.PRINTED]
        if cells := [cell for cell in shown if any(area.holds(cell) for area in book.conditional_formats)]:
            raise CandidateError(
                f"Conditional formatting changes how {printable(book.address(*cells), 200)} "
                "displays its number, and fibercheck can't follow that. Fill in a question sheet "
                "from `fibercheck questions` instead."
            )

    def _usable(self, places: list[Place]) -> list[Place]:
        """The places to judge. The others are noted."""
        if not places[0].trial_answers:
            return places
        if any(place.shows_results for place in places):
            usable = [place for place in places if not place.is_void]
        elif self._places and not self._has_map:  # a TWA that was found beside the results
            usable = []
        else:
            raise CandidateError(f"For an ordinary sample, {places[0].what_it_shows}. {self._remedy}")
        self._notes += [
            f"{place.name} was not judged: for an ordinary sample, {place.what_it_shows}."
            for place in places
            if place not in usable
        ]
        return usable

    def _stated_areas(self, layout: Layout) -> Procedure:
        """The areas of most rows. One run has one procedure, so rows that state others are left out."""
        places = self._places[RESULT]
        stated = [
            stated_areas(layout, place.first, partial(self._asker.value_of, place.first)) for place in places
        ]
        for place, own in list(zip(places, stated, strict=True)):
            if (
                own != stated[0]
                and own.declared().keys() == stated[0].declared().keys()
                and not place.odd_cells
            ):
                places.remove(place)
                self._notes.append(
                    f"{place.name} was not judged, because its areas differ from those of {places[0].name}. "
                    "Judge it with a cell map of its own."
                )
        return stated[0]


def cell_map_text(workbook: Path, map_path: Path) -> str:
    """The map with which a workbook would be judged, to be saved at `map_path`. Doubts are comments in it."""
    with ExitStack() as cleanup:
        layout = Layout(Precedents(OpenedWorkbook(workbook, cleanup).book))
    try:
        path = Path(os.path.relpath(workbook, map_path.parent))
    except ValueError:  # on Windows, another drive
        path = workbook.resolve()
    return draft_map(layout).text(layout.book, path.as_posix())
