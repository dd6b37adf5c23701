"""Several files in one run."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from conformance.audit.model import Audit
from conformance.audit.output.csv_report import HEADINGS
from conformance.audit.run import audit_file
from conformance.errors import UserError
from conformance.lab.settings import Settings
from conformance.reading import ReadingOptions

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".pdf", ".htm", ".html")
MAX_FILES = 10_000
_OWN_REPORT = re.compile(
    rf'{",".join(HEADINGS[:6])}|Audit of (?:\d+ files?|[^,;\t]+ \(.+\))\n\n|(?s:.*)content="fibercheck"'
)


class Refusal(NamedTuple):
    """A file that could not be audited, and why."""

    file: str
    error: str


class Selection(NamedTuple):
    """The files of one run."""

    files: list[Path]
    passed_over: list[Path]
    """The folders' other files: our own reports, and kinds that hold no sheet."""


def select(paths: Sequence[Path]) -> Selection:
    """The files that are named, and the sheets in the named folders or below them. Each comes once."""
    found, others = dict[str, Path](), []
    for path in (match for each in paths for match in _expanded(each)):
        is_folder = _is_a_folder(path)
        for file in _files_below(path) if is_folder else [path]:
            if is_folder and (file.suffix.lower() not in SUFFIXES or _is_own_report(file)):
                others.append(file)
            else:
                found.setdefault(os.path.realpath(file), file)
            if len(found) + len(others) > MAX_FILES:
                raise UserError(f"There are more than {MAX_FILES:,} files. Audit one folder at a time.")
    if not found:
        raise UserError(f"There is no sheet in {paths[0]}. A sheet's name ends in {', '.join(SUFFIXES)}.")
    return Selection(list(found.values()), others)


def _is_a_folder(path: Path) -> bool:
    """False too for a name that the system refuses, which reading it will then explain."""
    try:
        return path.is_dir()
    except OSError:
        return False


def _expanded(path: Path) -> list[Path]:
    """Windows leaves "*.xlsx" for the program to expand."""
    is_pattern = not os.path.lexists(path) and ("*" in path.name or "?" in path.name)
    return (sorted(path.parent.glob(path.name.replace("**", "*"))) if is_pattern else []) or [path]


def _files_below(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise UserError(f"Can't read the folder {error.filename}: {error.strerror}.")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        # Excel keeps a lock file, "~$name", beside a workbook that is open.
        yield from (Path(parent, name) for name in sorted(names) if not name.startswith((".", "~$")))


def _is_own_report(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            return _OWN_REPORT.match(file.read(400)) is not None
    except OSError:
        return False  # the audit of it will say what is wrong


def audit_each(
    files: Iterable[Path], settings: Settings, options: ReadingOptions
) -> Iterator[Audit | Refusal]:
    """Audit one file at a time, so that memory holds only one. A file that can't be used stops no other."""
    for path in files:
        try:
            result: Audit | Refusal = audit_file(path, settings, options)
        except UserError as error:
            result = Refusal(str(path), str(error))
        yield result
