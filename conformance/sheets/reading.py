"""Telling a file's format from its content, and refusing what is too large before it is decoded."""

import io
import re
import stat
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from conformance.sheets import limits
from conformance.sheets.cells import Sheet, SheetError
from conformance.sheets.delimited import read_delimited
from conformance.sheets.encodings import marked_encoding
from conformance.sheets.workbooks import PASSWORD, SAVE_AS

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PDF = re.compile(rb"^\W*%PDF-\d", re.MULTILINE)
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*")
_DOCUMENT = re.compile(r"\s*<(?:\?xml|!doctype|html|table|(?:\w+:)?workbook\s)", re.IGNORECASE)
_FRAGMENT = re.compile(r"\s*<[a-z!]", re.IGNORECASE)
_TABLE_ROW = re.compile(rb"<\0?t\0?r\0?[\s>]", re.IGNORECASE)  # with the zero bytes of UTF-16, if any
_WEB_ARCHIVE = re.compile(
    r"(?=.*^mime-version:).*^content-type: *multipart/related", re.IGNORECASE | re.DOTALL | re.MULTILINE
)
_EXCEL_2003 = re.compile(r"<(?:\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet")


def read_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    """Every worksheet that holds anything; at least one. `encoding` overrides the detection for text."""
    try:
        sheets = [sheet for sheet in _decode(_content(path), encoding) if sheet.rows]
        if not sheets:
            raise SheetError("it is empty. Save or download it again")
    except MemoryError:
        raise SheetError(
            f"Can't read {path}: there is not enough memory. Split it into smaller files."
        ) from None
    except SheetError as error:
        raise SheetError(f"Can't read {path}: {error}.") from None
    return sheets


def _content(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not a plain file"
            raise SheetError(f"it is {kind}. Name the report's file")
        _refuse_past(limits.MAX_FILE_BYTES, status.st_size, "it is")
        return path.read_bytes()
    except FileNotFoundError:
        raise SheetError("there is no such file. Check its name and its folder") from None
    except OSError as error:
        raise SheetError(
            f"{error.strerror or error}. If another program has it open, close it there"
        ) from None


def _refuse_past(limit: int, size: int, subject: str) -> None:
    if size > limit:
        raise SheetError(
            f"{subject} {size / limits.MEGABYTE:,.1f} MB, too large for the limit of "
            f"{limit // limits.MEGABYTE} MB. Split it into smaller files"
        )


# The readers are imported late, since a text file needs none of their libraries.


def _decode(content: bytes, encoding: str | None) -> list[Sheet]:
    if content.startswith(_ZIP):
        return _unless_damaged(partial(_read_archive, content))
    if content.startswith(_OLE):
        return _unless_damaged(partial(_read_compound_file, content))
    if _PDF.search(content, 0, 1024):
        from conformance.sheets.pdf import read_pdf

        return [read_pdf(content)]
    if content.startswith(_PICTURES):
        raise SheetError(
            "it is a picture, such as a scan, whose text could be misread. Ask for the spreadsheet"
        )
    start = content[:4000].decode(marked_encoding(content) or "latin-1", "replace").lstrip("\ufeff")
    # A text file may start with "<LOD" or "<b>", so a tag alone does not make a web page.
    if (
        _DOCUMENT.match(start)
        or _WEB_ARCHIVE.match(start)
        or (_FRAGMENT.match(start) and _TABLE_ROW.search(content))
    ):
        return _unless_damaged(partial(_read_markup, content, start, encoding))
    return [read_delimited(content, encoding)]


def _unless_damaged(read: Callable[[], list[Sheet]]) -> list[Sheet]:
    try:
        return read()
    except (SheetError, MemoryError):
        raise
    except Exception as error:  # the libraries raise almost anything on a damaged file
        raise SheetError(
            f"the workbook is damaged or cut short ({type(error).__name__}). {SAVE_AS} again"
        ) from error


def _read_markup(content: bytes, start: str, encoding: str | None) -> list[Sheet]:
    from conformance.sheets.ods import read_open_document
    from conformance.sheets.web_page import read_web_archive, read_web_page
    from conformance.sheets.xml2003 import read_xml2003

    if _EXCEL_2003.search(start):
        return read_xml2003(partial(io.BytesIO, content.lstrip()))
    if "<office:document" in start:
        return read_open_document(partial(io.BytesIO, content))
    return (
        read_web_archive(content, encoding)
        if _WEB_ARCHIVE.match(start)
        else [read_web_page(content, encoding)]
    )


def _read_compound_file(content: bytes) -> list[Sheet]:
    from conformance.sheets.xls import read_xls

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise SheetError(PASSWORD)
    return read_xls(content)


def _read_archive(content: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than a member's declared size, so the sum can be trusted.
        unpacked = sum(member.file_size for member in archive.infolist())
        _refuse_past(limits.MAX_UNPACKED_BYTES, unpacked, "its unpacked size is")
        if "encrypted-package" in archive.namelist():
            raise SheetError(PASSWORD)
        if "content.xml" in archive.namelist():
            from conformance.sheets.ods import read_ods

            return read_ods(archive)
        from conformance.sheets.xlsx import Package, read_xlsx

        if (package := Package(archive)).is_workbook:
            return read_xlsx(package)
    raise SheetError(f"it is a zip archive, but not an xlsx or ods workbook. {SAVE_AS}")
