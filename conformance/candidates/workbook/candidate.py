"""The workbook as the judge sees it."""

import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from urllib.parse import unquote

from conformance.candidates.base import NOT_ASKED, Answer, Candidate, Identity, Outcome
from conformance.candidates.typed_answers import combined
from conformance.candidates.workbook.cell_map import CellMap, read_cell_map
from conformance.candidates.workbook.cells import Cells, find_cells
from conformance.candidates.workbook.office import Office, OfficeError, Reading
from conformance.candidates.workbook.readings import answer_of
from conformance.candidates.workbook.source import copy_workbook, has_macros
from conformance.contract import Function
from conformance.errors import CandidateError
from conformance.files import sha256_of
from conformance.golden.case import Case
from conformance.text import printable


class Workbook(Candidate):
    """Types each case into a copy of the workbook, and reads what its formulas give."""

    _map: CellMap
    _copy: Path
    _has_macros: bool
    _office: Office

    def __init__(self, spec: str) -> None:
        self._path = Path(spec).expanduser()
        self.identity = Identity(spec, "workbook", files=(self._path,))
        self._cells: dict[str, Cells] = {}
        self._cleanup = ExitStack()

    def start(self) -> Sequence[str]:
        """Open the workbook, and check every cell of the map."""
        self._map = read_cell_map(self._path)
        self.identity = replace(self.identity, files=(self._path, self._map.workbook))
        scratch = tempfile.TemporaryDirectory(prefix="fibercheck-", ignore_cleanup_errors=True)
        self._copy = copy_workbook(self._map.workbook, Path(self._cleanup.enter_context(scratch)))
        self._has_macros = has_macros(self._copy)
        self._open()
        versions = {
            "LibreOffice": self._office.version,
            "workbook": self._map.workbook.name,
            "cell map SHA-256": sha256_of(self._path),
        }
        self.identity = replace(self.identity, sha256=sha256_of(self._copy), versions=versions)
        self._cells = {name: find_cells(self._office, wiring) for name, wiring in self._map.functions.items()}
        return list(self._cells)

    def ask(self, function: Function, cases: Sequence[Case], time_limit: float) -> list[Answer]:
        """Recalculate for each case. Only a stall or a crash makes LibreOffice start again."""
        cells = self._cells[function.name]
        scales = [Decimal(str(reference.scale)) for reference in self._map.functions[function.name].inputs]
        # Scaled as decimals, so that the cell holds what a person would type: 7, not 7.000000000000001.
        rows = [
            [float(Decimal(text) * scale) for text, scale in zip(case.inputs, scales, strict=True)]
            for case in cases
        ]
        answers: list[Answer] = []
        try:
            if not self._office.is_running:
                self._open()
            for readings in self._office.calculate(cells.inputs, cells.outputs, rows, time_limit):
                answers.append(self._answer(function, cases[len(answers)], readings))
        except CandidateError as error:
            self._office.close()
            answers.append(Answer(Outcome.BROKEN, message=str(error)))
        return (answers + [NOT_ASKED] * len(cases))[: len(cases)]

    def close(self) -> str | None:
        """End LibreOffice, and remove the copy."""
        self._cleanup.close()
        return None

    def _open(self) -> None:
        self._office = Office()
        self._cleanup.callback(self._office.close)
        name = printable(str(self._map.workbook))
        try:
            self._office.open(self._copy)
        except OfficeError as error:
            raise CandidateError(f"Can't open the workbook {name}. {error}") from None
        if not self._office.sheets:
            raise CandidateError(
                f"LibreOffice can't open {name} as a workbook: it is damaged or needs a password, "
                "or LibreOffice was installed without Calc."
            )
        if self._office.links:
            source = printable(unquote(self._office.links[0]).rpartition("/")[2], 200)
            raise CandidateError(
                f"The workbook {name} takes values from {source}. Links are never followed, and their saved "
                "values may be stale. Judge a copy with its links broken (Excel: Data > Edit Links; "
                "LibreOffice: Edit > Links to External Files)."
            )

    def _answer(self, function: Function, case: Case, readings: list[Reading]) -> Answer:
        wiring, cells = self._map.functions[function.name], self._cells[function.name]
        parts = [
            answer_of(reading, self._office.address(cell), output, wiring, function.returns)
            for reading, cell, output in zip(readings, cells.outputs, wiring.outputs, strict=True)
        ]
        answer = combined(parts, must_be_refused=case.expected is None)
        if self._has_macros and answer.message.endswith("#VALUE!"):  # which is what a call of one gives
            return Answer(
                Outcome.BROKEN, message=f"{answer.message}; it may need a macro, and macros are off"
            )
        return answer
