"""One headless LibreOffice with one workbook open, kept for the whole run."""

import os
import shutil
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from conformance.candidates.process import Child
from conformance.candidates.workbook.book import Cell, Value
from conformance.candidates.workbook.mailbox import Mailbox, Reply
from conformance.candidates.workbook.profile import DRIVER_URL, write_profile
from conformance.candidates.workbook.readings import Reading, Shows
from conformance.common.text import printable
from conformance.errors import CandidateError

OPENING_SECONDS = 180
_QUITTING_SECONDS = 3

_OPEN_WORKBOOK, _SAVE_AS_XLSX, _TRY_INPUT, _CALCULATE_CASES, _QUIT = 1, 2, 3, 4, 5  # as in driver.bas
_NUMBER, _TEXT, _NOTHING = 0, 1, 2


class OfficeError(CandidateError):
    """LibreOffice stalled, ended, or could not do what was asked."""


def find_program() -> str:
    """LibreOffice's program: on PATH, or else where its installer puts it."""
    places = (
        "soffice",
        "libreoffice",
        r"C:\Program Files\LibreOffice\program\soffice.exe",
        "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    )
    for place in places:
        if program := shutil.which(place):
            return program
    raise OfficeError("LibreOffice was not found: there is no `soffice` on PATH.")


def _changes(rows: Sequence[Sequence[Value]]) -> Iterator[float | str]:
    """For each row, how many values differ from the last row's, and each one's position, kind and value."""
    for last, row in zip([None, *rows], rows, strict=False):
        changed = [(place, value) for place, value in enumerate(row) if not last or last[place] != value]
        yield len(changed)
        for place, value in changed:
            yield place
            yield from (_NOTHING,) if value is None else (_TEXT if isinstance(value, str) else _NUMBER, value)


class Office:
    """A running LibreOffice. `close` ends it and removes its files."""

    def __init__(self, program: str, decimal_comma: bool) -> None:
        self._program, self._decimal_comma = program, decimal_comma
        self.version = ""
        self.sheets: list[str] = []
        self.links: list[str] = []
        """The other files and live sources that the workbook takes values from."""
        self._scratch = tempfile.TemporaryDirectory(prefix="fibercheck-", ignore_cleanup_errors=True)
        self._mailbox = Mailbox(Path(self._scratch.name))
        self._child: Child | None = None

    @property
    def is_running(self) -> bool:
        """Whether it can still be asked."""
        return self._child is not None and self._child.wait(0) is None

    def open(self, workbook: Path) -> None:
        """Start LibreOffice, and recalculate the whole workbook. `sheets` stays empty if it won't open."""
        self._launch()
        reply = self._request(_OPEN_WORKBOOK, workbook.resolve().as_uri())
        self.version = reply.text()
        self.sheets = [reply.text() for _ in range(reply.integer())]
        while reply.has_more:
            self.links.append(reply.text())

    def save_as_xlsx(self, path: Path) -> None:
        """Write the open workbook, as recalculated, to another file."""
        self._request(_SAVE_AS_XLSX, path.resolve().as_uri())

    def accepts_input(self, cell: Cell) -> bool:
        """Whether a number typed into a cell stays there."""
        return bool(self._request(_TRY_INPUT, *cell).number())

    def calculate(
        self, inputs: Sequence[Cell], outputs: Sequence[Cell], rows: Sequence[Sequence[Value]], seconds: float
    ) -> Iterator[list[Reading]]:
        """The outputs for each row of inputs, allowing so many seconds for each. Read it to its end."""
        request: list[float] = [_CALCULATE_CASES]
        for cells in (inputs, outputs):
            request += [len(cells), *(index for cell in cells for index in cell)]
        self._mailbox.post(*request, len(rows), *_changes(rows))
        for _ in rows:
            reply = self._reply(seconds)
            yield [Reading(Shows(reply.integer()), reply.number(), reply.text()) for _ in outputs]
        self._reply(OPENING_SECONDS)  # the input cells are back as they were

    def close(self) -> None:
        """End LibreOffice. It is asked first, since only then does it remove its socket from /tmp."""
        try:
            if self._child and self.is_running:
                with suppress(OSError):
                    self._mailbox.post(_QUIT)
                    self._child.wait(_QUITTING_SECONDS)
        finally:
            self._kill()
            self._scratch.cleanup()

    def _launch(self) -> None:
        folder = self._mailbox.folder
        write_profile(folder / "profile", self._decimal_comma)
        own_entry = Path(f"/proc/{os.getpid()}")
        environment = os.environ | {
            "FIBERCHECK_MAILBOX": folder.as_uri(),
            "FIBERCHECK_OWNER": (own_entry if own_entry.exists() else folder).as_uri(),
            **dict.fromkeys(("TMPDIR", "TMP", "TEMP"), str(folder)),
        }
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [self._program, profile, "--headless", "--norestore", "--nodefault", DRIVER_URL]
        try:
            self._child = Child(command, environment)
        except OSError as error:
            raise OfficeError(f"LibreOffice can't be started: {error.strerror}.") from None

    def _request(self, *items: float | str) -> Reply:
        self._mailbox.post(*items)
        return self._reply(OPENING_SECONDS)

    def _reply(self, seconds: float) -> Reply:
        deadline = time.monotonic() + seconds
        while (reply := self._mailbox.collect()) is None:
            if not self.is_running:
                self._kill()
                raise OfficeError(f"LibreOffice ended unexpectedly{self._last_words()}.")
            if time.monotonic() > deadline:
                self._kill()
                raise OfficeError(f"LibreOffice gave no answer within {seconds:g} s.")
            time.sleep(0.003)
        if reply.failed:
            raise OfficeError(f"LibreOffice reported: {printable(' '.join(reply.text().split()))}")
        return reply

    def _last_words(self) -> str:
        lines = self._child.stderr.splitlines() if self._child else []
        said = [line for line in lines if line.strip() and "javaldx" not in line]  # it always misses Java
        return f", saying: {printable(said[0], 200)}" if said else ""

    def _kill(self) -> None:
        if self._child:
            self._child.kill()
