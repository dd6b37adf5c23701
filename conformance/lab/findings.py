"""What is found about a sample or a sheet, and how a computed number is shown."""

import math
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from reference_impl.standards.rules import Citation


class Severity(StrEnum):
    """What a finding does to its row's status."""

    ERROR = "error"
    """The row disagrees."""
    UNCHECKED = "unchecked"
    """Something could not be checked, so the row can't be said to agree."""
    WARNING = "warning"
    """A departure from the method, or a doubt. The status stays."""
    DECISION = "decision"
    """The comparison with the exposure limit, or the detection, hangs on a choice or on an error."""
    NOTE = "note"


class Finding(NamedTuple):
    """One thing found. The code is stable, and the message is for people."""

    severity: Severity
    code: str
    message: str
    rule: Citation | None = None
    fault: str | None = None
    """An id of the fault catalogue."""
    role: str | None = None
    """Of the printed number that it is about."""
    should_read: str | None = None
    """The entry that should have been printed. The message gives it too."""

    def __str__(self) -> str:
        return f"{self.message} [{self.rule}]" if self.rule else self.message


def has_error(findings: list[Finding]) -> bool:
    """Whether any of the findings makes a row disagree."""
    return any(finding.severity is Severity.ERROR for finding in findings)


def shown(value: float | None, figures: int = 4) -> str:
    """A computed number for people: significant figures, and no exponent in the usual range."""
    if value is None:
        return ""
    if math.isinf(value):
        return "∞"
    if 10**figures - 0.5 <= abs(value) < 1e12:
        return f"{value:.0f}"
    text = f"{value:.{figures}g}"
    return f"{Decimal(text):f}" if 1e-7 < abs(value) < 1e-4 else text


def interval_text(interval: tuple[float, float] | None) -> str:
    """Two limits."""
    return f"{shown(interval[0], 3)}–{shown(interval[1], 3)}" if interval else ""
