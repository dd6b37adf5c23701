"""A workbook's file, opened for reading, with LibreOffice started only if it is needed."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote

from conformance.candidates.workbook.book import Book
from conformance.candidates.workbook.readings import Calculator, Reading, Work
from conformance.candidates.workbook.source import copy_workbook, has_macros
from conformance.candidates.workbook.xlsx_book import UnreadableBook, read_xlsx_book
from conformance.common.files import sha256_of
from conformance.common.surface import USE_QUESTIONS, worded
from conformance.common.text import printable
from conformance.errors import CandidateError

if TYPE_CHECKING:
    from conformance.candidates.workbook.office import Office

_OWN_FORMATS = (".xlsx", ".xlsm")
_NO_OFFICE = worded(
    command="It was not found: there is no `soffice` on PATH. Install it from libreoffice.org "
    f"(on Debian or Ubuntu: apt install libreoffice-calc-nogui), or {USE_QUESTIONS} instead.",
    page=f"A browser can't run it. Save the workbook as xlsx if it is not, or else {USE_QUESTIONS}.",
)


class LibreOffice(Calculator):
    """Recalculates a whole workbook. Only a stall or a crash makes it start again."""

    def __init__(self, copy: Path, shown_name: str, reason: str, decimal_comma: bool) -> None:
        self._copy, self._shown_name = copy, shown_name
        self._reason, self._decimal_comma = reason, decimal_comma
        self._office: Office | None = None

    @property
    def name(self) -> str:
        return f"LibreOffice {self.office.version}, because {self._reason}"

    @property
    def versions(self) -> dict[str, str]:
        return {"LibreOffice": self.office.version}

    @property
    def office(self) -> "Office":
        """The running program."""
        if self._office is None or not self._office.is_running:
            self.close()
            self._start()
        assert self._office is not None
        return self._office

    def calculate(self, work: Work, seconds: float) -> Iterator[list[Reading]]:
        setup = {cell: value for cell, value in work.precedents.setup.items() if cell not in work.inputs}
        rows = [[*setup.values(), *row] for row in work.rows]
        try:
            yield from self.office.calculate([*setup, *work.inputs], work.outputs, rows, seconds)
        except CandidateError:
            self.close()
            raise

    def close(self) -> None:
        """End the program."""
        if self._office:
            self._office.close()
            self._office = None

    def _start(self) -> None:
        program = None
        with suppress(ImportError, CandidateError):  # a browser can run no other program
            from conformance.candidates.workbook.office import Office, OfficeError, find_program

            program = find_program()
        if program is None:
            raise CandidateError(
                f"LibreOffice is needed for {self._shown_name}, because {printable(self._reason, 400)}. "
                + _NO_OFFICE
            )
        self._office = Office(program, self._decimal_comma)
        try:
            self._office.open(self._copy)
        except OfficeError as error:
            raise CandidateError(f"Can't open the workbook {self._shown_name}. {error}") from None
        if not self._office.sheets:
            raise CandidateError(
                f"LibreOffice can't open {self._shown_name} as a workbook: it is damaged or needs a "
                "password, or LibreOffice was installed without Calc."
            )


class OpenedWorkbook:
    """A private copy of a workbook, and what it holds. `cleanup` removes the copy and ends LibreOffice."""

    def __init__(self, path: Path, cleanup: ExitStack) -> None:
        self._cleanup = cleanup
        self.shown_name = printable(str(path))
        scratch = tempfile.TemporaryDirectory(prefix="fibercheck-", ignore_cleanup_errors=True)
        self._copy = copy_workbook(path, Path(cleanup.enter_context(scratch)))
        self.sha256 = sha256_of(self._copy)
        self.book = self._read()

    @cached_property
    def has_macros(self) -> bool:
        return has_macros(self._copy)

    def libreoffice(self, reason: str, decimal_comma: bool = False) -> LibreOffice:
        """LibreOffice with this workbook. `reason` ends the sentence "It is needed because"."""
        libreoffice = LibreOffice(self._copy, self.shown_name, reason, decimal_comma)
        self._cleanup.callback(libreoffice.close)
        return libreoffice

    def link_refusal(self, subject: str) -> str:
        """Why a workbook with a link is not judged. `subject` is the cell that holds the link."""
        return (
            f"Can't judge {self.shown_name}: {subject} takes values from {self._linked_files()}. "
            "Links are never followed, and their saved values may be stale. Judge a copy with its "
            "links broken (Excel: Data > Edit Links; LibreOffice: Edit > Links to External Files)."
        )

    def _linked_files(self) -> str:
        names = (unquote(link).replace("\\", "/").rpartition("/")[2] for link in self.book.links)
        return printable(" or ".join(names), 200) or "another file"

    def _read(self) -> Book:
        reason = f"only it reads the formulas in {self._copy.suffix[1:]} files (a copy saved as xlsx will do)"
        if self._copy.suffix in _OWN_FORMATS:
            try:
                return read_xlsx_book(self._copy)
            except UnreadableBook as error:
                reason = f"the file is damaged, or is not written as Excel writes it ({error})"
        converted = self._copy.with_name("converted.xlsx")
        with closing(self.libreoffice(reason)) as libreoffice:
            libreoffice.office.save_as_xlsx(converted)
        try:
            return read_xlsx_book(converted)
        except UnreadableBook as error:
            raise CandidateError(f"Can't read the formulas of {self.shown_name} ({error}).") from None
