"""Working out the formula of a conditional format: comparisons and arithmetic on cells, and a little logic.

The formula is rewritten as a Python expression so that Python can parse it. It is never executed.
"""

import ast
import operator
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from conformance.sheets.workbooks import cell_range

Value = float | str | bool | None
"""None is an empty cell."""
Lookup = Callable[[str, int, int], Value]
"""A cell's value by its worksheet (empty for the rule's own), its line, and its column from 0."""

_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")
    | (?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?(?P<column>\$?[A-Z]{1,3})(?P<line>\$?[0-9]+)(?![\w.(])
    | (?P<number>[0-9.]+(?:E[-+]?[0-9]+)?)
    | (?P<name>[\w.]+)
    | <> | [<>]= | \S""",
    re.VERBOSE,
)
_IN_PYTHON = {"=": "==", "<>": "!="} | {
    sign: sign for sign in ("<", "<=", ">", ">=", "+", "-", "*", "/", "(", ")", ",")
}
_LONGEST = 1_000
_COMPARISONS = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_ARITHMETIC = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


class Unknown(Exception):
    """The formula is beyond what is worked out here."""


def _number(value: Value) -> float:
    if isinstance(value, str):
        raise Unknown
    return float(value or 0)


_FUNCTIONS: dict[str, Callable[..., Value]] = {
    "AND": lambda *values: all(_number(value) for value in values if value is not None),
    "OR": lambda *values: any(map(_number, values)),
    "NOT": lambda value: not _number(value),
    "IF": lambda test, then, otherwise=False: then if _number(test) else otherwise,
    "ABS": lambda value: abs(_number(value)),
    "ISNUMBER": lambda value: isinstance(value, float),
}


def is_met(formula: str, names: dict[str, str], lookup: Lookup, down: int, across: int) -> bool:
    """Whether a formula holds for a cell that lies so far from the one that it was written for.

    `names` gives what each of the workbook's names stands for. They are in capitals.
    """

    def value(node: ast.expr) -> Value:
        match node:
            case ast.Constant(float() | str() | bool() as constant):
                return constant
            case ast.Tuple(parts):
                cell: list[Any] = [part.value for part in parts if isinstance(part, ast.Constant)]
                sheet, line, is_line_fixed, column, is_column_fixed = cell
                return lookup(
                    sheet, line + down * (not is_line_fixed), column + across * (not is_column_fixed)
                )
            case ast.Name(name) if names.get(name, "").count("$") in (0, 2) and name in names:
                return value(_parsed(names[name]))
            case ast.UnaryOp(ast.USub(), operand):
                return -_number(value(operand))
            case ast.BinOp(left, sign, right):
                return float(_ARITHMETIC[type(sign)](_number(value(left)), _number(value(right))))
            case ast.Compare(left, [sign], [right]):
                one, other = value(left), value(right)
                return bool(_COMPARISONS[type(sign)](_rank(one, other), _rank(other, one)))
            case ast.Call(ast.Name(name), arguments):
                return _FUNCTIONS[name](*map(value, arguments))
        raise Unknown

    try:
        return bool(_number(value(_parsed(formula))))
    except (SyntaxError, LookupError, TypeError, ValueError, ArithmeticError, RecursionError):
        raise Unknown from None


def _rank(value: Value, other: Value) -> tuple[int, float | str]:
    """A spreadsheet sorts numbers, then texts, then TRUE and FALSE. An empty cell is of the other's kind."""
    if value is None:
        value = type(other)() if other is not None else 0.0
    if isinstance(value, str):
        return 1, value.casefold()
    return 2 * isinstance(value, bool), float(f"{value:.15g}")


@lru_cache(maxsize=1024)
def _parsed(formula: str) -> ast.expr:
    if len(formula) > _LONGEST:
        raise Unknown
    return ast.parse(" ".join(map(_in_python, _TOKEN.finditer(formula))), mode="eval").body


def _in_python(token: re.Match[str]) -> str:
    if token["text"]:
        return repr(token["text"][1:-1].replace('""', '"'))
    if token["column"]:
        sheet = (token["sheet"] or "").strip("'").replace("''", "'")
        line, _, column, _ = cell_range(token["column"] + token["line"])
        return repr((sheet, line, "$" in token["line"], column, "$" in token["column"]))
    if token["number"]:
        return repr(float(token["number"]))
    if token["name"]:
        return {"TRUE": "True", "FALSE": "False"}.get(token["name"].upper(), token["name"].upper())
    return _IN_PYTHON[token[0]]
