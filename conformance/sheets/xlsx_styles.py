"""The number formats of an xlsx workbook: those of its cell styles and of its conditional formatting."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import get_column_letter

from conformance.sheets.cells import MergedRange
from conformance.sheets.conditional_formats import Rule
from conformance.sheets.display import EAST_ASIAN_FORMATS
from conformance.sheets.markup import local_name
from conformance.sheets.workbooks import cell_range

TRUE = ("1", "true")
CELL_IS = {
    "lessThan": "{cell}<({0})",
    "lessThanOrEqual": "{cell}<=({0})",
    "greaterThan": "{cell}>({0})",
    "greaterThanOrEqual": "{cell}>=({0})",
    "equal": "{cell}=({0})",
    "notEqual": "{cell}<>({0})",
    # The two bounds may come in either order.
    "between": "({cell}-({0}))*({cell}-({1}))<=0",
    "notBetween": "({cell}-({0}))*({cell}-({1}))>0",
}


class Styles:
    def __init__(self, elements: Iterable[tuple[str, Element]]) -> None:
        """`elements` are those of the styles part, with each dxf whole."""
        self._codes: dict[int, str] = {**BUILTIN_FORMATS, **EAST_ASIAN_FORMATS}
        self._conditional: list[str] = []
        ids: list[int] = []
        used: list[int] = []
        for tag, element in elements:
            if tag == "numFmt":
                self._codes[int(element.attrib["numFmtId"])] = element.get("formatCode", "")
            elif tag == "xf":
                ids.append(int(element.get("numFmtId") or 0))
            elif tag in ("cellXfs", "cellStyleXfs"):
                used, ids = ids if tag == "cellXfs" else used, []
            elif tag == "dxf":
                self._conditional.append(self._format_within(element))
        self._formats = [self._codes.get(each, "General") for each in used]

    def number_format(self, style: int) -> str:
        return self._formats[style] if style < len(self._formats) else "General"

    def rules(self, formatting: Element) -> Iterator[tuple[int, Rule]]:
        """The rules of a conditionalFormatting element, in its old or its new form, with their priorities."""
        references = formatting.get("sqref", "").split() or " ".join(_texts(formatting, "sqref")).split()
        ranges = [cell_range(reference) for reference in references]
        for rule in _within(formatting, "cfRule") if ranges else ():
            style = int(rule.get("dxfId") or len(self._conditional))
            number_format = "".join(self._conditional[style : style + 1]) or self._format_within(rule)
            formula, stops = _formula(rule, ranges), rule.get("stopIfTrue") in TRUE
            yield int(rule.get("priority") or 0), Rule(ranges, formula, number_format, stops)

    def _format_within(self, element: Element) -> str:
        for found in _within(element, "numFmt"):
            return found.get("formatCode") or self._codes.get(int(found.get("numFmtId") or 0), "General")
        return ""


def _formula(rule: Element, ranges: list[MergedRange]) -> str:
    formulas = _texts(rule, "formula") or _texts(rule, "f")
    if rule.get("type") == "expression":
        return "".join(formulas)
    if rule.get("type") != "cellIs" or not formulas:
        return ""
    letters = get_column_letter(min(each.first_column for each in ranges) + 1)
    cell = f"{letters}{min(each.first_line for each in ranges)}"
    return CELL_IS.get(rule.get("operator", ""), "").format(formulas[0], formulas[-1], cell=cell)


def _within(element: Element, name: str) -> list[Element]:
    return [each for each in element.iter() if local_name(each.tag) == name]


def _texts(element: Element, name: str) -> list[str]:
    return [each.text or "" for each in _within(element, name)]
