"""Values as Markdown. Text stays text, whoever wrote it."""

import math
import re
from decimal import Decimal
from typing import SupportsFloat

from markupsafe import Markup

# An underscore inside a word starts no emphasis, and file names in links need theirs.
_ACTIVE = re.compile(r"""[&<>"\\`*\[\]{}|$#!]|(?<![^\W_])_|_(?![^\W_])""")


def as_text(value: object) -> Markup:
    """One line that Markdown and HTML show as it stands. Markup is left alone."""
    if isinstance(value, Markup):
        return value
    return Markup(_ACTIVE.sub(lambda match: f"&#{ord(match[0])};", re.sub(r"\s+", " ", str(value))))


def code(value: object) -> Markup:
    """Inline code."""
    return Markup(f"<code>{as_text(str(value))}</code>")


def fenced(text: str, language: str = "text") -> Markup:
    """A code block whose fence is longer than any inside it."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return Markup(f"{fence}{language}\n{text.rstrip()}\n{fence}")


def figures(value: SupportsFloat, digits: int = 3) -> str:
    """A number to so many significant figures, without an exponent."""
    number = float(value)
    if math.isinf(number):
        return "∞"
    rounded = Decimal(f"{number:.{digits - 1}e}") if number else Decimal(0)
    return _typeset(format(rounded, ",f" if abs(rounded) >= 10_000 else "f"))


def places(value: SupportsFloat, decimals: int = 0) -> str:
    """A number to so many decimals."""
    return _typeset(f"{float(value):,.{decimals}f}")


def percent(value: SupportsFloat, decimals: int = 0) -> str:
    """A fraction as a percentage."""
    return f"{places(100 * float(value), decimals)}%"


def short(value: SupportsFloat) -> str:
    """A number to 12 significant figures at most, as it would be typed."""
    return re.sub(r"e-0", "e-", f"{float(value):.12g}")


def _typeset(number: str) -> str:
    return number.replace("-", "−")
