"""Reading a printed result by the rounding that the lab has declared."""

import functools
from dataclasses import replace

from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import TIE, Says, Value
from conformance.lab.rounding import Rounding
from conformance.reading import Record


def with_declared_digits(record: Record, rounding: Rounding, findings: list[Finding]) -> Record:
    """The record by the lab's rule: to 3 decimals, "0.02" is 0.020, and to 2 figures, "0.120" is 0.12."""
    if record.concentration is None:
        return record
    value = _as_rounded(record.concentration, rounding)
    if value is None:
        message = f"The concentration has more digits than the procedure's {rounding}."
        findings.append(Finding(Severity.WARNING, "rounding", message))
        return record
    return record._replace(concentration=value)


@functools.lru_cache(maxsize=16_384)
def _as_rounded(value: Value, rounding: Rounding) -> Value | None:
    """None if the rule can't have given the value."""
    has_other_unit = value.unit is not None and value.unit.scale != 1
    if value.says not in (Says.NUMBER, Says.LESS_THAN) or (has_other_unit and rounding.figures is None):
        return value
    step = rounding.step(value.shown)
    if value.shown <= 0 or not step:
        return value
    sources = rounding.sources(value.shown)
    return sources and replace(value, step=step, low=sources[0] * (1 - TIE), high=sources[1] * (1 + TIE))
