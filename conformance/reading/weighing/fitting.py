"""How far a column bears out a prediction, counted in the digits that match.

Each digit that matches makes chance ten times less likely, so the digits of different rows add up.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from conformance.lab.printed import Says
from conformance.reading.weighing.evidence import Column

Numbers = Sequence[float | None]

_SLACK = 0.003
"""A lab's constants, and what it rounds on the way, may differ from ours by this share."""
_COST_OF_A_MISS = 0.5


class Fit(NamedTuple):
    """A column against a multiple of what is predicted."""

    digits: float = 0.0
    hits: int = 0
    misses: int = 0
    factor: float = 0.0
    is_fitted: bool = False
    """The factor is none of those that were expected."""

    @property
    def is_exact(self) -> bool:
        """Whether every row matches, with nothing fitted."""
        return self.hits > 0 and not self.misses and not self.is_fitted


class _Allowed(NamedTuple):
    """The factors under which one row matches."""

    least: float
    most: float
    digits: float


def fit(predicted: Numbers, column: Column, expected: Sequence[float], spread: float = 1.0) -> Fit:
    """The best fit at an expected factor, or at any within `spread` times the first.

    To fit a factor uses up the best row. A fit with more misses than hits has no digits.
    """
    rows = list(_allowed(predicted, column))
    fits = [_at(factor, rows) for factor in expected]
    if spread > 1 and not any(each.is_exact for each in fits):
        cost = max((row.digits for row in rows), default=0)
        factors = {row.least for row in rows if expected[0] / spread <= row.least <= expected[0] * spread}
        fits += [_at(factor, rows, cost) for factor in factors]
    return max(fits)


def _allowed(predicted: Numbers, column: Column) -> list[_Allowed]:
    rows, seen = [], set()
    for value, printed in zip(predicted, column.printed, strict=True):
        if printed is None or value is None or value <= 0:
            continue
        least, most = printed.low / value * (1 - _SLACK), printed.high / value * (1 + _SLACK)
        if printed.says is Says.LESS_THAN or least <= 0:
            rows.append(_Allowed(0, most, 0))
        else:
            # The same number again is no news: a constant column would match any other.
            digits = 0 if printed.shown in seen else max(-math.log10(most / least - 1), 0.01)
            rows.append(_Allowed(least, most, digits))
            seen.add(printed.shown)
    return rows


def _at(factor: float, rows: list[_Allowed], cost: float = 0.0) -> Fit:
    matching = [row for row in rows if row.least <= factor <= row.most]
    hits, misses = sum(row.least > 0 for row in matching), len(rows) - len(matching)
    digits = sum(row.digits for row in matching) - cost - _COST_OF_A_MISS * misses
    return Fit(max(digits, 0) if hits >= misses else 0, hits, misses, factor, cost > 0)
