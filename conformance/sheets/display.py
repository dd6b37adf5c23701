"""What a workbook shows for a stored value: the part of Excel's number formats that decides digits."""

import datetime
import functools
import itertools
import math
import operator
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from conformance.sheets.cells import StoredNumber

_TOKEN = re.compile(
    r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|[0#?.][0#?,.]*(?:e[-+][0#]+)?|.', re.IGNORECASE | re.DOTALL
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?)\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_SCALING_COMMAS = re.compile(r",+(?=\.|$)")
_ELAPSED = re.compile(r"\[(?:h+|m+|s+)\]")
_LAST_DAY = 2_958_465  # 9999-12-31

EAST_ASIAN_FORMATS = dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy-mm-dd") | dict.fromkeys(
    (32, 33), "h:mm"
)
"""Built-in formats that a workbook names by number only, and whose wording depends on the language."""

_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)


class _Section(NamedTuple):
    """One of a format's parts between semicolons."""

    condition: tuple[str, float] | None
    before: str
    pattern: str
    after: str
    power: int
    """The power of ten that scales the value: 2 for each percent sign, and −3 for each closing comma."""


def displayed(value: object, number_format: str = "General") -> str:
    """The text of a workbook cell."""
    match value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float():
            return StoredNumber(_formatted(float(value), number_format).strip(), float(value))
        case datetime.datetime():
            moment = (value + datetime.timedelta(seconds=0.5)).replace(microsecond=0)
            if moment.year <= 1900:  # a time of day that ran past 24:00
                return displayed(moment.time())
            has_time = moment.time() != datetime.time() or "h" in number_format.lower()
            return f"{moment.date()} {displayed(moment.time())}" if has_time else str(moment.date())
        case datetime.time():
            return _clock(value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6)
        case datetime.timedelta():
            return _clock(value.total_seconds())
    return str(value).strip()


def displayed_serial(value: float, number_format: str, is_1904: bool) -> str:
    """The text of a stored number, which its format may make a date, a time or a duration in days."""
    kind = _time_kind(number_format)
    if kind is None:
        return displayed(value, number_format)
    if not -_LAST_DAY < value < _LAST_DAY - 1462 * is_1904:
        return "#VALUE!"
    span = datetime.timedelta(days=value)
    if kind == "duration" or value < 0:
        return displayed(span)
    if value < 1 or (kind == "time" and value < 366):
        return _clock(round(span.total_seconds()) % 86_400)
    day_zero = datetime.datetime(1904, 1, 1) if is_1904 else datetime.datetime(1899, 12, 30)
    return displayed(day_zero + span, number_format)


@functools.lru_cache(maxsize=1024)
def _time_kind(number_format: str) -> str | None:
    tokens = set(itertools.takewhile(";".__ne__, _TOKEN.findall(number_format.lower())))
    if any(map(_ELAPSED.fullmatch, tokens)):
        return "duration"
    # Some writers leave a unit unquoted, as in 0.0 mm. Only seconds come with digits.
    if "general" in tokens or any(token[0] in "0#?" for token in tokens):
        return None
    return (
        "date"
        if tokens & {"y", "d"}
        else "time"
        if tokens & {"h", "s"}
        else "date"
        if "m" in tokens
        else None
    )


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(abs(seconds)), 60)
    clock = f"{'-' if seconds < 0 else ''}{minutes // 60:02}:{minutes % 60:02}"
    return f"{clock}:{second:02}" if second else clock


def _formatted(value: float, number_format: str) -> str:
    if not math.isfinite(value):
        return "#NUM!"
    sections = _sections(number_format)
    section = sections[0]
    if any(each.condition for each in sections):
        if len(sections) == 3 and not sections[1].condition:  # the middle one stays that for negative numbers
            sections = (sections[0], sections[1]._replace(condition=("<", 0)), sections[2])
        section = next((each for each in sections if _applies(each, value)), _sections("General")[0])
    elif value < 0 and len(sections) > 1:
        # Brackets or a color may be all that marks a negative number; it must still read as one.
        section = sections[1]._replace(before=sections[1].before.strip("(- "), after="")
    elif value == 0 and len(sections) > 2:
        section = sections[2]
    if not section.pattern:
        return section.before
    number = _digits(
        float(Decimal(abs(value)).scaleb(section.power, _WIDE)) if section.power else abs(value),
        section.pattern,
    )
    # Some labs store a result below the LOD as minus the LOD, with a format that prints "<" for the sign.
    is_marked = "<" in section.before and len(sections) > 1 and (section.condition or ("<", 0)) == ("<", 0)
    sign = "-" if value < 0 and number.strip("0.") and not is_marked else ""
    return f"{section.before}{sign}{number}{section.after}"


def _applies(section: _Section, value: float) -> bool:
    return section.condition is None or _COMPARISONS[section.condition[0]](value, section.condition[1])


def _digits(value: float, pattern: str) -> str:
    if pattern == "general":
        # A spreadsheet shows about ten digits where no format is set.
        return f"{value:.0f}" if 1e10 <= value < 1e15 else f"{value:.10g}"
    mantissa, scientific, _ = pattern.partition("e")
    decimals = mantissa.partition(".")[2].replace(",", "")[:30]
    number, exponent = Decimal(f"{value:.15g}"), 0  # spreadsheets round from 15 digits, halves up
    if scientific and value:
        number = Context(prec=len(decimals) + 1, rounding=ROUND_HALF_UP).plus(number)
        exponent = number.adjusted()
    text = f"{_WIDE.quantize(number.scaleb(-exponent), Decimal(1).scaleb(-len(decimals))):f}"
    optional = len(decimals) - len(decimals.rstrip("#?"))
    if optional:
        text = (text[:-optional] + text[-optional:].rstrip("0")).rstrip(".")
    return f"{text}E{exponent:+03}" if scientific else text.zfill(mantissa.count("0") if not decimals else 0)


@functools.lru_cache(maxsize=1024)
def _sections(number_format: str) -> tuple[_Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format or "General"):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_section, parts[:3]))


def _section(tokens: list[str]) -> _Section:
    condition, pattern, literals = None, "", ["", ""]
    power = 2 * tokens.count("%")
    for token in tokens:
        if match := _CONDITION.fullmatch(token):
            condition = (match[1], float(match[2]))
        elif token.lower() in ("general", "@") or (token[0] in "0#?." and token != "."):
            # A second run of digits is a fraction or a code, which has no decimal places to go by.
            pattern = "general" if pattern or token == "@" else token.lower()
            literals[1] = ""
        elif token[0] not in "[_*":
            literals[bool(pattern)] += token[1:] if token[0] == "\\" else token.strip('"')
    power -= 3 * sum(map(len, _SCALING_COMMAS.findall(pattern)))
    return _Section(condition, literals[0], pattern, literals[1], power)
