"""OpenDocument spreadsheets. The file holds each cell's displayed text, so it is streamed as XML."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from xml.etree.ElementTree import Element, iterparse

from conformance.sheets import limits
from conformance.sheets.cells import UNCALCULATED, Sheet, SheetError, StoredNumber
from conformance.sheets.display import displayed
from conformance.sheets.numbers import NotANumber, printed_number

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_MANIFEST = "META-INF/manifest.xml"
_DURATION = re.compile(r"PT([0-9]+)H([0-9]+)M([0-9.]+)S")
_DIGITS = re.compile(r"[0-9.,](?:[0-9.,'’\s]*[0-9])?(?:E[-+]?[0-9]+)?")
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    """Every worksheet."""
    if _MANIFEST in archive.namelist() and b"encryption-data" in archive.read(_MANIFEST):
        raise SheetError("it is protected by a password. Save a copy without one")
    sheets, hidden_styles = [], set()
    with archive.open("content.xml") as content:
        elements = (element for _, element in iterparse(content))
        rows: list[tuple[int, list[str]]] = []
        line = cells = 0
        for element in elements:
            if element.tag == f"{_TABLE}table-row":
                row, repeats = _row(element), int(element.get(f"{_TABLE}number-rows-repeated", 1))
                cells += len(row) * repeats
                if row and (line + repeats > limits.MAX_ROWS or cells > limits.MAX_CELLS):
                    raise SheetError(limits.TOO_MANY_CELLS)
                rows += [(line + 1 + copy, row.copy()) for copy in range(repeats if row else 0)]
                line += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                sheets.append(
                    Sheet(element.get(f"{_TABLE}name", ""), "ods workbook", None, hidden).fill(rows)
                )
                rows, line = [], 0
            elif element.tag == f"{_STYLE}style" and any(
                properties.get(f"{_TABLE}display") == "false" for properties in element
            ):
                hidden_styles.add(element.get(f"{_STYLE}name"))
    return sheets


def _row(element: Element) -> list[str]:
    row: list[str] = []
    column = 0
    for cell in element:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if text := _cell(cell):
            if column + repeats > limits.MAX_COLUMNS:
                raise SheetError(limits.TOO_MANY_CELLS)
            row += [""] * (column - len(row)) + [text] * repeats
        column += repeats
    return row


def _cell(cell: Element) -> str:
    paragraphs = cell.findall(f"{_TEXT}p")  # direct children only, which leaves out comments
    text = "\n".join("".join(_pieces(paragraph)) for paragraph in paragraphs).strip()
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "percentage", "currency") and not text.startswith(("#", "Err:")):
        value = float(cell.get(f"{_OFFICE}value", "nan"))
        return StoredNumber(_with_point(text, value), value) if paragraphs else displayed(value)
    if kind == "time" and (parts := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        return displayed(
            datetime.timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
        )
    if kind == "date":
        stored = cell.get(f"{_OFFICE}date-value", "")
        with suppress(ValueError):
            return displayed(datetime.datetime.fromisoformat(stored), "h" if ":" in text else "")
    if kind == "boolean":
        return displayed(cell.get(f"{_OFFICE}boolean-value") == "true")
    return UNCALCULATED if not paragraphs and not kind and cell.get(f"{_TABLE}formula") else text


def _pieces(element: Element) -> Iterator[str]:
    yield _SPACES.get(element.tag, element.text or "")
    for child in element:
        yield from _pieces(child)
        yield child.tail or ""


def _with_point(text: str, value: float) -> str:
    """The text is in the locale of whoever saved it; the stored value shows which mark that has."""
    match = _DIGITS.search(text)
    if match is None:
        return text
    readings = []
    for mark in ".,":
        with suppress(NotANumber):
            readings.append((abs(printed_number(match[0], mark).value - abs(value)), mark))
    if not readings:
        return text
    number = printed_number(match[0], min(readings)[1])
    if "E" in match[0]:
        plain = match[0].replace(",", ".")
    else:
        plain = f"{number.value:.{-number.last_place}f}" if number.last_place else re.sub(r"\D", "", match[0])
    return text[: match.start()] + plain + text[match.end() :]
