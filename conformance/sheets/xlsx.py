"""Excel's xlsx and xlsm (ECMA-376), in the usual and the strict form.

openpyxl is not used for this: it can't open the strict form, and it gives hidden and merged cells only if
it holds the whole workbook in memory.
"""

import datetime
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cache, partial
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_ISO8601

from conformance.sheets import limits
from conformance.sheets.cells import UNCALCULATED, MergedRange, Sheet, SheetError, StoredNumber
from conformance.sheets.conditional_formats import Rule, apply_rules
from conformance.sheets.display import displayed, displayed_serial
from conformance.sheets.markup import Opener, Survey, attributes, elements, local_name
from conformance.sheets.workbooks import NEVER_CALCULATED, Workbook, cell_range, column_range
from conformance.sheets.xlsx_styles import TRUE, Styles

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_USUAL_PARTS = {"sharedStrings": "sharedStrings.xml", "styles": "styles.xml"}
_MOST_REMEMBERED = 100_000
_SOME_ZEROS = (
    "The workbook asks to be recalculated when it is opened. Its formulas' saved results were used, "
    "but a result of 0 may only hold the place of one that was never calculated."
)


class Package:
    """The parts of the zip archive, and the links between them."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()}
        main = [path for kind, path in self.links("").values() if kind == "officeDocument"]
        self.main = next(iter(main), "xl/workbook.xml")

    def __contains__(self, path: str) -> bool:
        return path.lower() in self._names

    @property
    def is_workbook(self) -> bool:
        return self.main in self and not self.main.lower().startswith(("word/", "ppt/"))

    def opener(self, path: str) -> Opener:
        return partial(self._archive.open, self._names[path.lower()])

    def small_part(self, path: str, records: tuple[str, ...] = ()) -> Iterator[tuple[str, Element]]:
        """The elements of a part that holds no cells."""
        if path in self:
            if self._archive.getinfo(self._names[path.lower()]).file_size > limits.MAX_SETTINGS_BYTES:
                raise SheetError(
                    limits.past(limits.MAX_SETTINGS_BYTES // limits.MEGABYTE, "MB of styles or names")
                )
            yield from elements(self.opener(path), records)

    def links(self, source: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that a part refers to, by its id."""
        folder, name = posixpath.split(source)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(
                    posixpath.join(folder, unquote(link.attrib["Target"]).replace("\\", "/"))
                ).lstrip("/"),
            )
            for tag, link in self.small_part(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }


def read_xlsx(package: Package) -> list[Sheet]:
    """Every worksheet, with the results that were saved for its formulas."""
    if package.main.lower().endswith(".bin"):
        raise SheetError("it is a binary Excel workbook (xlsb). Open it in Excel, and save it as xlsx")
    links = package.links(package.main)
    parts = {
        kind: posixpath.join(posixpath.dirname(package.main), name) for kind, name in _USUAL_PARTS.items()
    }
    parts |= dict(links.values())
    settings: dict[str, str] = {}
    names: dict[str, str] = {}
    listed = []
    for tag, element in package.small_part(package.main):
        if tag in ("workbookPr", "calcPr"):
            settings |= element.attrib
        elif tag == "definedName":
            # A name that several worksheets define is left unknown.
            name = element.get("name", "").upper()
            names[name] = "" if name in names else element.text or ""
        elif tag == "sheet" and (link := links[attributes(element)["id"]])[0] == "worksheet":
            is_hidden = element.get("state", "visible") != "visible"
            listed.append(
                (Sheet(_unescaped(element.get("name", "")), "xlsx workbook", None, is_hidden), link[1])
            )
    if len(listed) > limits.MAX_WORKSHEETS:
        raise SheetError(limits.past(limits.MAX_WORKSHEETS, "worksheets"))
    survey = Survey()
    for path in [parts["sharedStrings"], *(path for _, path in listed)]:
        if path in package:
            survey.add(package.opener(path))
    reader = _Reader(
        _shared_strings(package, parts["sharedStrings"]),
        Styles(package.small_part(parts["styles"], ("dxf",))),
        settings.get("date1904") in TRUE,
    )
    for sheet, path in listed:
        reader.read(sheet, package.opener(path))
    if _asks_for_calculation(settings):
        reader.doubt_zeros()
    apply_rules(reader.book.sheets, reader.rules, names, reader.unshown)
    return reader.book.sheets


def _asks_for_calculation(settings: dict[str, str]) -> bool:
    return any(settings.get(name) in TRUE for name in ("fullCalcOnLoad", "forceFullCalc")) or any(
        settings.get(name, "1") not in TRUE for name in ("calcCompleted", "calcOnSave")
    )


def _shared_strings(package: Package, path: str) -> list[str]:
    if path not in package:
        return []
    return [_rich_text(item) for tag, item in elements(package.opener(path), ("si",)) if tag == "si"]


def _rich_text(item: Element) -> str:
    """A text's runs, without the phonetic guides that may follow them."""
    runs = [run for child in item for run in (child if local_name(child.tag) == "r" else [child])]
    return _unescaped("".join(run.text or "" for run in runs if local_name(run.tag) == "t"))


def _unescaped(text: str) -> str:
    """XML can't hold some characters, so a carriage return is written _x000D_, and "_x" itself _x005F_x."""
    if "_x" in text:
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").strip()


@cache
def _column_index(letters: str) -> int:
    return column_index_from_string(letters) - 1


class _Reader:
    def __init__(self, strings: list[str], styles: Styles, is_1904: bool) -> None:
        self.book = Workbook()
        self.rules: dict[int, list[Rule]] = {}
        """The conditional formatting of each worksheet in which it sets a number format."""
        self.unshown: dict[tuple[str, int, int], float] = {}
        self._strings, self._styles, self._is_1904 = strings, styles, is_1904
        self._numbers: dict[tuple[str, str | None], str] = {}
        self._has_results = False
        self._zeros: list[tuple[Sheet, MergedRange]] = []
        """The formulas whose saved result is 0 or empty, until one is found that has another result."""
        self._has_zeros = False

    def read(self, sheet: Sheet, opener: Opener) -> None:
        self.book.add(sheet.fill(self.book.counted(self._rows(sheet, opener))))

    def doubt_zeros(self) -> None:
        """Programs that can't calculate save 0 for every formula, and ask the next one to calculate."""
        if self._has_results:
            for sheet in self.book.sheets if self._has_zeros else ():
                sheet.notes.append(_SOME_ZEROS)
            return
        rows = {id(sheet): dict(zip(sheet.lines, sheet.rows, strict=True)) for sheet in self.book.sheets}
        for sheet, (top, bottom, left, right) in self._zeros:
            self.book.count((bottom - top + 1) * (right - left + 1) - 1)
            for row in filter(None, map(rows[id(sheet)].get, range(top, bottom + 1))):
                self.book.place(row, left, UNCALCULATED, right - left + 1)
            sheet.notes = [NEVER_CALCULATED]

    def _rows(self, sheet: Sheet, opener: Opener) -> Iterator[tuple[int, list[str]]]:
        line = rows = 0
        rules: list[tuple[int, Rule]] = []
        for tag, element in elements(opener, ("row", "conditionalFormatting")):
            if tag == "row":
                first = element[0].get("r", "") if len(element) else ""
                line, rows = (
                    int(element.get("r") or first.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ") or line + 1),
                    rows + 1,
                )
                if max(line, rows) > limits.MAX_ROWS:
                    raise SheetError(limits.TOO_MANY_ROWS)
                if _is_hidden(element, "ht"):
                    sheet.hidden_lines.add(line)
                yield line, self._row(element, sheet, line)
            elif tag == "col" and _is_hidden(element, "width"):
                low, high = int(element.attrib["min"]), int(element.attrib["max"])
                sheet.hidden_columns.update(column_range(low - 1, high - low + 1))
            elif tag == "mergeCell" and element.get("ref"):
                self.book.count(1)
                sheet.merged.append(cell_range(element.attrib["ref"]))
            elif tag == "conditionalFormatting":
                rules += self._styles.rules(element)
        if any(rule.number_format for _, rule in rules):
            self.rules[len(self.book.sheets)] = [rule for _, rule in sorted(rules, key=lambda each: each[0])]

    def _row(self, element: Element, sheet: Sheet, line: int) -> list[str]:
        row: list[str] = []
        space = element.tag.removesuffix("row")
        value_tag, formula_tag = f"{space}v", f"{space}f"
        column = -1
        for cell in element:
            reference = cell.get("r")
            column = _column_index(reference.rstrip("0123456789")) if reference else column + 1
            if not len(cell):
                continue
            kind, value = cell.get("t") or "n", cell.findtext(value_tag)
            inline = cell.find(f"{space}is") if kind == "inlineStr" else None
            text = _rich_text(inline) if inline is not None else self._text(kind, value, cell.get("s"))
            if (formula := cell.find(formula_tag)) is not None:
                # A formula whose result is the empty text has the type "str".
                if inline is None and (value is None or (not value and kind != "str")):
                    text, sheet.notes = UNCALCULATED, [NEVER_CALCULATED]
                elif value not in ("0", "0.0", ""):
                    self._has_results = True
                    self._zeros.clear()
                else:
                    self._has_zeros |= bool(value)
                    if not self._has_results:
                        spread = formula.get("ref") if formula.get("t") == "array" else None
                        own = cell_range(spread) if spread else MergedRange(line, line, column, column)
                        self._zeros.append((sheet, own))
            if text and column == len(row):
                row.append(text)
            elif text:
                self.book.place(row, column, text)
            elif isinstance(text, StoredNumber):
                self.unshown[sheet.name.casefold(), line, column] = text.value
        return row

    def _text(self, kind: str, value: str | None, style: str | None) -> str:
        if not value:
            return ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return displayed(value in TRUE)
        if kind not in ("n", "d"):
            return _unescaped(value)
        if (text := self._numbers.get((value, style))) is None:
            number_format = self._styles.number_format(int(style or 0))
            if kind == "d":
                text = self._moment(value, number_format)
            else:
                text = displayed_serial(float(value), number_format, self._is_1904)
            if len(self._numbers) < _MOST_REMEMBERED:
                self._numbers[value, style] = text
        return text

    def _moment(self, value: str, number_format: str) -> str:
        """The strict form spells dates and times out. A duration is then a date soon after day zero."""
        moment = from_ISO8601(value)  # type: ignore[no-untyped-call, unused-ignore]
        if isinstance(moment, datetime.datetime) and moment.year <= 1904 and "[" in number_format:
            zero = datetime.datetime(1904, 1, 1) if self._is_1904 else datetime.datetime(1899, 12, 31)
            return displayed_serial(
                (moment - zero) / datetime.timedelta(days=1), number_format, self._is_1904
            )
        return displayed(moment, number_format)


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in TRUE or float(element.get(size) or 1) == 0
