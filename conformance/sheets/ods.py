"""OpenDocument spreadsheets. The file holds each cell's displayed text, so it is streamed as XML."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial
from itertools import chain
from xml.etree.ElementTree import Element

from conformance.sheets import limits
from conformance.sheets.cells import UNCALCULATED, MergedRange, Sheet, SheetError, StoredNumber
from conformance.sheets.conditional_formats import Rule, apply_rules
from conformance.sheets.display import displayed
from conformance.sheets.markup import Opener, Survey, attributes, elements
from conformance.sheets.numbers import NotANumber, printed_number
from conformance.sheets.workbooks import NEVER_CALCULATED, PASSWORD, Workbook, cell_range, column_range

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_MANIFEST = "META-INF/manifest.xml"
_DURATION = re.compile(r"PT([0-9]+)H([0-9]+)M([0-9.]+)S")
_DIGITS = re.compile(r"[0-9.,](?:[0-9.,'’\s]*[0-9])?(?:E[-+]?[0-9]+)?")
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    """Every worksheet."""
    if _MANIFEST in archive.namelist():
        with archive.open(_MANIFEST) as manifest:
            if b"encryption-data" in manifest.read(limits.MEGABYTE):
                raise SheetError(PASSWORD)
    parts = [name for name in ("styles.xml",) if name in archive.namelist()]
    return read_open_document(*(partial(archive.open, name) for name in [*parts, "content.xml"]))


def read_open_document(*parts: Opener) -> list[Sheet]:
    """Every worksheet in the XML, which a flat ods file holds in one part, without an archive around it."""
    survey = Survey()
    for part in parts:
        survey.add(part)
    book, hidden_styles, number_styles = Workbook(), set(), set()
    rules: dict[int, list[Rule]] = {}
    sheet, line, column = Sheet("", "ods workbook", None), 0, 0
    records = ("table-row", "style", "conditional-format")
    for tag, element in chain.from_iterable(elements(part, records) for part in parts):
        is_hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
        if tag == "table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if row := _row(element, line + 1, sheet, book):
                lines = range(line + 1, line + 1 + repeats)
                if line + repeats > limits.MAX_ROWS:
                    raise SheetError(limits.TOO_MANY_ROWS)
                book.count(len(row) * len(lines))
                sheet.fill((each, row.copy()) for each in lines)
                sheet.hidden_lines.update(lines if is_hidden else ())
            line += repeats
        elif tag == "table-column":
            repeats = int(element.get(f"{_TABLE}number-columns-repeated", 1))
            sheet.hidden_columns.update(column_range(column, repeats) if is_hidden else ())
            column += repeats
        elif tag == "table":
            sheet.name = element.get(f"{_TABLE}name", "")
            sheet.hidden = element.get(f"{_TABLE}style-name") in hidden_styles
            book.add(sheet)
            sheet, line, column = Sheet("", "ods workbook", None), 0, 0
        elif tag == "style" and any(properties.get(f"{_TABLE}display") == "false" for properties in element):
            hidden_styles.add(element.get(f"{_STYLE}name"))
        elif tag == "style" and element.get(f"{_STYLE}data-style-name"):
            number_styles.add(element.get(f"{_STYLE}display-name") or element.get(f"{_STYLE}name"))
        elif tag == "conditional-format":
            # The saved text is that of the cell's own format, whatever conditional formatting shows.
            styles = {attributes(condition).get("apply-style-name") for condition in element}
            if styles & number_styles and (ranges := _ranges(attributes(element)["target-range-address"])):
                rules.setdefault(len(book.sheets), []).append(Rule(ranges, "", None))
    apply_rules(book.sheets, rules, {}, {})
    return book.sheets


def _ranges(addresses: str) -> list[MergedRange]:
    """From such as "Air.C1:Air.C9 'Set up'.A1"."""
    plain = re.sub(r"(?:'[^']*'|[^ :.'])*\.|\$", "", addresses)
    return list(map(cell_range, plain.split()))


def _row(element: Element, line: int, sheet: Sheet, book: Workbook) -> list[str]:
    row: list[str] = []
    column = 0
    for cell in element:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if text := _cell(cell):
            book.place(row, column, text, repeats)
            if text == UNCALCULATED:
                sheet.notes = [NEVER_CALCULATED]
        rows = int(cell.get(f"{_TABLE}number-rows-spanned", 1))
        columns = int(cell.get(f"{_TABLE}number-columns-spanned", 1))
        if rows > 1 or columns > 1:
            starts = column_range(column, repeats)
            book.count(len(starts))
            sheet.merged += [
                MergedRange(line, line + rows - 1, start, start + columns - 1) for start in starts
            ]
        column += repeats
    return row


def _cell(cell: Element) -> str:
    paragraphs = cell.findall(f"{_TEXT}p")  # direct children only, which leaves out comments
    text = "\n".join("".join(_pieces(paragraph)) for paragraph in paragraphs).strip()
    kind = cell.get(f"{_OFFICE}value-type")
    # A program that calculates a formula also saves the text of its result.
    lacks_result = not paragraphs and kind in (None, "float") and not float(cell.get(f"{_OFFICE}value") or 0)
    if lacks_result and cell.get(f"{_TABLE}formula"):
        return UNCALCULATED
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
    return text


def _pieces(element: Element) -> Iterator[str]:
    yield _SPACES.get(element.tag, element.text or "")
    for child in element:
        yield from _pieces(child)
        yield child.tail or ""


@lru_cache(maxsize=10_000)
def _with_point(text: str, value: float) -> str:
    """The text is in the locale of whoever saved it; the stored value shows which mark that has."""
    if text == str(value).removesuffix(".0"):  # most cells, so it is kept quick
        return text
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
