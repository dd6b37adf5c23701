"""The formulas that the embedded engine is trusted with, and how each is put to it.

A test compares every name in `LISTED` with LibreOffice. Where IronCalc differs, as it does on halves, the
formula is rewritten in terms that it gets right.
"""

import re

from conformance.candidates.workbook.book import Area, ErrorValue
from conformance.candidates.workbook.formulas import (
    COMPARISONS,
    NEGATION,
    PERCENT,
    Call,
    Node,
    areas_in,
    elements_of,
)

_OPERATORS = frozenset({*COMPARISONS, "&", "+", "-", "*", "/", "^"})
# fmt: off
_TAKE_RANGES = frozenset({
    "AND", "AVERAGE", "COUNT", "COUNTA", "COUNTBLANK", "INDEX", "MATCH", "MAX",
    "MEDIAN", "MIN", "OR", "PRODUCT", "SUM", "SUMPRODUCT",
})
_TAKE_VALUES = frozenset({
    "ABS", "CEILING", "CHOOSE", "CONCAT", "CONCATENATE", "EXACT", "EXP", "FALSE", "FIND", "FIXED", "HOUR",
    "IF", "IFERROR", "IFNA", "IFS", "INT", "ISBLANK", "ISERROR", "ISNA", "ISNUMBER", "ISTEXT", "LEFT", "LEN",
    "LN", "LOG", "LOG10", "LOWER", "MID", "MINUTE", "MOD", "N", "NA", "NOT", "PI", "POWER", "REPT", "RIGHT",
    "ROUND", "ROUNDDOWN", "ROUNDUP", "SEARCH", "SIGN", "SQRT", "SUBSTITUTE", "TEXT", "TRIM", "TRUE", "TRUNC",
    "UPPER", "VALUE",
})
# fmt: on
LISTED = _OPERATORS | {NEGATION, PERCENT} | _TAKE_RANGES | _TAKE_VALUES

_GIVE_TEXT = ("&", "FIXED", "TEXT")
_GIVE_TRUTHS = (*COMPARISONS, "ISBLANK", "ISERROR", "ISNA", "ISNUMBER", "ISTEXT", "NOT")
_PLAIN_FORMAT = re.compile(r"(<? ?)(?:#,##)?0(?:([.,])(0+)(#*))?")
_LONGEST_FORMULA = 200_000


class NotListed(Exception):
    """The embedded engine is not trusted with this. The message names it."""


def translated(node: Node) -> str:
    """A formula for the engine, without its "=". Raises NotListed."""
    match node:
        case Call():
            text = _call(node)
            if len(text) > _LONGEST_FORMULA:
                raise NotListed("a very long formula")
            return text
        case Area():
            if not node.is_one_cell:
                raise NotListed("a range where one value is expected")
            return _reference(node)
        case ErrorValue():
            return node
        case str():
            return '"' + node.replace('"', '""') + '"'
        case None:
            raise NotListed("an omitted argument")
    return repr(node).upper()


def has_decimal_comma(node: Node) -> bool:
    """Whether this is a call such as TEXT(x, "0,000"), which a workbook stores in its user's language."""
    match node:
        case Call("TEXT", (_, str(pattern) | Call("&", (str(pattern), _)))):
            return re.search("(?<![#0])0,(?:0|$)", pattern) is not None and "." not in pattern
    return False


def _reference(area: Area) -> str:
    return f"Sheet{area.first.sheet + 1}!{area.first.address}" + (
        "" if area.is_one_cell else f":{area.last.address}"
    )


def _call(call: Call) -> str:
    name, arguments = call
    if name not in LISTED:
        raise NotListed(name)
    if name == "TEXT":
        return _text(arguments)
    if name in _TAKE_RANGES - {"MATCH"} and any(
        isinstance(each, Call) and each.name in _GIVE_TEXT for each in arguments
    ):
        raise NotListed(f"{name} of a text")  # which only some programs take for a number
    if name == "SUMPRODUCT":
        return _sum_of_products(call)
    match call:
        case Call("MAX" | "MIN" | "SUM" | "AVERAGE", (other, Call("IF", (test, *branches)))) if branches[1:]:
            # A text in the cell that IF picks is passed over, as in any other cell.
            return _call(Call("IF", (test, *(Call(name, (other, each)) for each in branches))))
    parts = [
        _reference(each) if isinstance(each, Area) and name in _TAKE_RANGES else translated(each)
        for each in arguments
    ]
    match name, parts:
        case _, [value, "0.0"] if name in COMPARISONS:  # the engine takes anything under 2e-16 for 0
            return f"(IF(ISNUMBER({value}),SIGN({value}),{value}){name}0)"
        case "+" | "-", [left, right]:  # spreadsheets give 0 where two numbers cancel but for their last bits
            return f"LET(l_,{left},d_,l_{name}{right},IF(ABS(d_)*2^48<ABS(l_+0),0,d_))"
        case "SUM", _ if all(isinstance(each, Area) for each in arguments):
            cells = ",".join(parts)
            return f"LET(s_,SUM({cells}),IF(ABS(s_)>1E-9,s_,IF(ABS(s_)*2^48<MAX({cells}),0,s_)))"
        case "AND" | "OR", _ if not any(isinstance(each, Area) for each in arguments):
            # The engine stops at the first test that decides, and so misses an error in a later one.
            failing = "+".join(f"NOT({each})" for each in parts)
            return f"(0+{failing}=0)" if name == "AND" else f"(0+{failing}<{len(parts)})"
        case "VALUE", [value]:  # the engine's own does not read a time
            return f"({value}+0)"
        case _, [left, right] if name in _OPERATORS:
            return f"({left}{name}{right})"
        case _, [value] if name in (NEGATION, PERCENT):
            return f"(-{value})" if name == NEGATION else f"({value}/100)"
        case "ROUND" | "ROUNDUP" | "ROUNDDOWN", [value, digits]:
            return _rounded(value, digits, name)
        case "TRUNC", [value, *digits_if_any]:
            return _rounded(value, (*digits_if_any, "0")[0], "ROUNDDOWN")
        case "INT", [value]:  # 434.99999999999994 stands for 435
            return f"INT({value}+ABS({value})*2E-15)"
        case "HOUR" | "MINUTE", [value]:  # spreadsheets first round a time to the second
            return f"{name}({value}+0.5/86400)"
        case "CEILING", [value, step]:
            return f"(CEILING(ROUND({value}/{step},12),1)*{step})"
        case "FIXED", [value, digits, *commas]:
            return f"FIXED({','.join([_rounded(value, digits), digits, *commas])})"
    return f"{name}({','.join(parts)})"


def _sum_of_products(call: Call) -> str:
    """Row by row, so that the engine needs no arithmetic on whole ranges."""
    if any(isinstance(each, Call) and each.name in _GIVE_TRUTHS for each in call.arguments):
        raise NotListed("SUMPRODUCT of TRUE and FALSE")  # which programs count differently
    rows = elements_of(call)
    if not rows and not all(area.is_one_cell for area in areas_in(call)):
        raise NotListed("SUMPRODUCT of ranges that differ in size")
    products = ("*".join(f"N({translated(each)})" for each in row) for row in rows or [call.arguments])
    return f"SUM({','.join(products)})"


def _rounded(value: str, digits: str, function: str = "ROUND") -> str:
    """The engine rounds to a whole number rightly, but takes 1.005 to two decimals as 1.00."""
    scale = f"(10^TRUNC({digits}))"
    return f"({function}({value}*{scale},0)/{scale})"


def _text(arguments: tuple[Node, ...]) -> str:
    """The engine's own TEXT prints 0.9996 to three decimals as 0.000, so it is not used."""
    optional = 0
    match arguments:
        case (value, str(pattern)) if plain := _PLAIN_FORMAT.fullmatch(pattern):
            before, mark, digits = plain[1], plain[2] or ".", str(len(plain[3] or ""))
            optional = len(plain[4] or "")
        case (value, Call("&", ("0." | "0," as pattern, Call("REPT", ("0", count))))):
            before, mark, digits = "", pattern[1], translated(count)
        case _:
            raise NotListed('TEXT with a format other than plain decimals, such as "0.000"')
    number = "t_"
    fixed = f"FIXED({_rounded(number, digits)},{digits},{'FALSE' if '#,' in pattern else 'TRUE'})"
    if optional:
        longest = _rounded(number, str(int(digits) + optional))
        fixed = f'IF({longest}={_rounded(number, digits)},{fixed},""&{longest})'
    if mark == ",":
        fixed = f'SUBSTITUTE({fixed},".",",")'
    return f'LET({number},{translated(value)},IFERROR("{before}"&{fixed},{number}))'
