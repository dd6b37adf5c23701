"""Words in place of a result that only the counts show to mean "below the limit"."""

import math
import re
from collections.abc import Sequence

from conformance.lab.printed import Says, read_lone_value
from conformance.lab.vocabulary import wording
from conformance.reading.words.roles import ROLES
from conformance.sheets import DoubtfulCell, is_error

_NUMBER = re.compile(r"\d[\d.,]*")
_MOST_ROWS = 1000
_MOST_FIBERS = 20
"""No method's limit is higher."""


def words_for_below(results: Sequence[str], counts: Sequence[str]) -> set[str]:
    """Unknown words that stand only beside lower counts than any number does."""
    highest: dict[str, float] = {}
    least = _MOST_FIBERS + 0.5
    for cell, count in zip(results[:_MOST_ROWS], map(_number, counts), strict=False):
        words = words_in(cell)
        if words and _is_unknown(cell):
            highest[words] = max(highest.get(words, 0), math.inf if count is None else count)
        elif count and _number(cell):
            least = min(least, count)
    return {words for words, count in highest.items() if count < least}


def words_in(cell: str) -> str:
    """A cell without its number."""
    return _NUMBER.sub("", cell).strip()


def as_less_than(cell: str) -> str:
    """A cell with such words, as we would print it."""
    number = _NUMBER.search(cell)
    return f"<{number[0]}" if number else "ND"


def _is_unknown(cell: str) -> bool:
    is_words = sum(map(str.isalpha, cell)) > 1 and not isinstance(cell, DoubtfulCell) and not is_error(cell)
    return is_words and not wording(words_in(cell)).meanings - {"filler", "per"}


def _number(cell: str) -> float | None:
    value = read_lone_value(cell, ROLES["fibers"], None)
    return value.stored if value and value.says is Says.NUMBER else None
