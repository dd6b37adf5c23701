"""Telling a file's format from its content, and refusing what is too large before it is decoded."""

import io
import stat
import warnings
import zipfile
from pathlib import Path

from conformance.sheets import limits
from conformance.sheets.cells import Sheet, SheetError
from conformance.sheets.delimited import read_delimited

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AS = "Save the table as CSV, xlsx, xls or ods"


def read_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    """Every worksheet that holds anything; at least one. `encoding` overrides the detection for text."""
    try:
        sheets = [sheet for sheet in _decode(_content(path), encoding) if sheet.rows]
        if not sheets:
            raise SheetError("it is empty")
    except SheetError as error:
        raise SheetError(f"Can't read {path}: {error}.") from None
    return sheets


def _content(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise SheetError("it is a folder" if stat.S_ISDIR(status.st_mode) else "it is not a plain file")
        _refuse_past(limits.MAX_FILE_BYTES, status.st_size, "it is")
        return path.read_bytes()
    except FileNotFoundError:
        raise SheetError("there is no such file") from None
    except OSError as error:
        raise SheetError(str(error.strerror or error)) from None


def _refuse_past(limit: int, size: int, subject: str) -> None:
    if size > limit:
        raise SheetError(
            f"{subject} {size / limits.MEGABYTE:,.1f} MB, too large for the limit of "
            f"{limit // limits.MEGABYTE} MB. Split it into smaller files"
        )


def _decode(content: bytes, encoding: str | None) -> list[Sheet]:
    if content.startswith(b"%PDF"):
        raise SheetError(f"it is a PDF. {_SAVE_AS}")
    if not content.startswith((_ZIP, _OLE)):
        return [read_delimited(content, encoding)]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not needed
            return _read_archive(content) if content.startswith(_ZIP) else _read_compound_file(content)
    except SheetError:
        raise
    except Exception as error:  # the libraries raise almost anything on a damaged file
        raise SheetError(
            f"the workbook is damaged or cut short ({type(error).__name__}). {_SAVE_AS} again"
        ) from error


# The readers are imported late, since a text file needs none of their libraries.


def _read_compound_file(content: bytes) -> list[Sheet]:
    from conformance.sheets.xls import read_xls

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise SheetError("it is protected by a password. Save a copy without one")
    return read_xls(content)


def _read_archive(content: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than a member's declared size, so the sum can be trusted.
        unpacked = sum(member.file_size for member in archive.infolist())
        _refuse_past(limits.MAX_UNPACKED_BYTES, unpacked, "its unpacked size is")
        names = set(archive.namelist())
        if "content.xml" in names:
            from conformance.sheets.ods import read_ods

            return read_ods(archive)
        if "xl/workbook.xml" in names:
            from conformance.sheets.xlsx import read_xlsx

            return read_xlsx(content, archive)
    raise SheetError(f"it is a zip archive, but not an xlsx or ods workbook. {_SAVE_AS}")
