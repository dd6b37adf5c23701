"""Taking a private copy of the workbook, so that nothing can change the original."""

import re
import shutil
import zipfile
from pathlib import Path

from conformance.common.text import printable
from conformance.errors import CandidateError
from conformance.sheets import SheetError, read_sheets

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
MAX_MEGABYTES = 50
MAX_UNPACKED_MEGABYTES = 500

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # an xls, or any Excel file with a password
_QUESTION_MARKER = re.compile(r"fibercheck-\d+-|[a-z_0-9]+-[0-9a-f]{10}$", re.IGNORECASE)  # or a case's id
_SAVE_AS = "Save it as xlsx or ods"


def is_lab_workbook(path: Path) -> bool:
    """Whether a file is a workbook to recalculate, and not a question sheet with answers in it."""
    if path.suffix.lower() not in SUFFIXES:
        return False
    try:
        sheets = read_sheets(path)
    except SheetError:
        return path.suffix.lower() == ".xlsb" and path.is_file()
    return not any(_QUESTION_MARKER.match(cell) for sheet in sheets for row in sheet.rows for cell in row)


def copy_workbook(original: Path, folder: Path) -> Path:
    """The copy, once the file is known to be a workbook of a size that can be opened."""
    try:
        problem = _problem(original)
        if problem is None:
            return Path(shutil.copyfile(original, folder / f"workbook{original.suffix.lower()}"))
    except OSError as error:
        problem = str(error.strerror or error)
    raise CandidateError(f"Can't open the workbook {printable(str(original))}: {problem}.")


def has_macros(workbook: Path) -> bool:
    """Whether a checked workbook carries VBA or LibreOffice scripts."""
    content = workbook.read_bytes()
    if content.startswith(_COMPOUND_FILE):
        return "_VBA_PROJECT".encode("utf-16-le") in content
    with zipfile.ZipFile(workbook) as archive:
        return any(name.startswith(("Basic/", "Scripts/", "xl/vbaProject")) for name in archive.namelist())


def _problem(path: Path) -> str | None:
    if not path.exists():
        return "there is no such file. In a cell map, the path counts from the map's folder"
    if not path.is_file():
        return "it is not a plain file"
    if path.suffix.lower() not in SUFFIXES:
        return f"its name must end in one of {', '.join(SUFFIXES)}"
    if path.stat().st_size > MAX_MEGABYTES * 10**6:
        return f"it is larger than {MAX_MEGABYTES} MB. Judge a copy without its stored results"
    content = path.read_bytes()
    if content.startswith(_COMPOUND_FILE):
        locked = "EncryptedPackage".encode("utf-16-le") in content
        return "it needs a password to open. Save a copy without one" if locked else None
    try:
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        # LibreOffice would open almost anything, as text.
        return f"it is damaged, or is not a workbook. {_SAVE_AS}"
    if unpacked > MAX_UNPACKED_MEGABYTES * 10**6:
        return f"it unpacks to more than {MAX_UNPACKED_MEGABYTES} MB. Judge a copy without its stored results"
    return None
