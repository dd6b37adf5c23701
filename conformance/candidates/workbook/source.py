"""Taking a private copy of the workbook, so that LibreOffice never sees the original."""

import shutil
import zipfile
from pathlib import Path

from conformance.errors import CandidateError
from conformance.text import printable

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
MAX_MEGABYTES = 50
MAX_UNPACKED_MEGABYTES = 500

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # an xls, or any Excel file with a password
_SAVE_AS = "Save it as xlsx or ods"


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
        return "there is no such file. Its path counts from the folder of the cell map"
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
