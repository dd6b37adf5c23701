"""Deciding whether a set of wrong answers is what some other formula would give."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

from conformance.golden.case import Case
from conformance.judging.compare import Comparison, ids_of

Prediction: TypeAlias = Callable[[Case], tuple[float, ...] | None]
"""What the suspected formula gives for a case; None where it has no answer."""

_SAMPLE_SIZE = 40
_TYPED_CONSTANTS = 1e-3
"""The room left for a typed 1.96 or 49 on top of the fault itself."""


@dataclass(frozen=True)
class Rounding:
    """The most decimals and significant digits seen in a function's answers."""

    decimals: float = math.inf
    significant: float = math.inf

    @staticmethod
    def of(comparisons: Sequence[Comparison]) -> "Rounding":
        """The rounding that the answers show."""
        values = {x for c in sample(comparisons, 100) for x in c.got or () if x and math.isfinite(x)}
        if len(values) < 3:
            return Rounding()  # a constant answer says nothing of rounding
        shapes = [Decimal(f"{value:.15g}").normalize() for value in values]
        decimals = max(len(d.as_tuple().digits) - d.adjusted() - 1 for d in shapes)
        return Rounding(max(decimals, 0), max(2, *(len(d.as_tuple().digits) for d in shapes)))

    def room(self, value: float) -> float:
        """The most that this rounding can have moved a value."""
        by_digits = 10 ** (math.floor(math.log10(abs(value))) + 1 - self.significant) if value else 0
        return float(0.5000001 * max(10**-self.decimals, by_digits))


def sample(comparisons: Sequence[Comparison], size: int = _SAMPLE_SIZE) -> Sequence[Comparison]:
    """Up to `size` comparisons, evenly spaced."""
    if len(comparisons) <= size:
        return comparisons
    return [comparisons[i * len(comparisons) // size] for i in range(size)]


def reproduced(predict: Prediction, wrong: Sequence[Comparison], rounding: Rounding) -> frozenset[str]:
    """The ids of the wrong answers that a formula gives."""

    def gives(comparison: Comparison) -> bool:
        predicted = predict(comparison.case)
        if predicted is None or comparison.got is None:
            return False
        return all(
            got == guess or _is_clamped(got, guess) or _is_near(got, guess, right, rounding)
            for got, guess, right in zip(comparison.got, predicted, comparison.right, strict=True)
        )

    return ids_of(filter(gives, wrong))


def _is_clamped(got: float, guess: float) -> bool:
    return guess < got == 0  # code often turns a negative result into zero


def _scale(guess: float, right: float) -> float:
    return abs(guess) or min(abs(right), 1) or 1


def _is_near(got: float, guess: float, right: float, rounding: Rounding) -> bool:
    gap = abs(got - guess)
    return math.isfinite(gap) and gap <= rounding.room(got) + _TYPED_CONSTANTS * _scale(guess, right)


def misfit(
    predict: Prediction, wrong: Sequence[Comparison], rounding: Rounding, tolerance: float
) -> float | None:
    """How closely a formula gives these wrong answers (0 is best), or None if it does not explain them.

    No answer may contradict it, and most answers on which it parts from the truth must side with it.
    """
    supporting = telling = skipped = 0
    residuals = []
    for comparison in wrong:
        predicted = predict(comparison.case)
        if predicted is None or comparison.got is None or not all(map(math.isfinite, predicted)):
            skipped += 1
            continue
        tells, supports = False, True
        for got, guess, right in zip(comparison.got, predicted, comparison.right, strict=True):
            if got == guess == right or _is_clamped(got, guess):
                continue
            if not _is_near(got, guess, right, rounding):
                return None
            residual, room, gap = abs(got - guess), rounding.room(got), abs(guess - right)
            scale = _scale(guess, right)
            residuals.append(max(residual - room, 0) / scale)
            if gap > 3 * room + tolerance * min(abs(right), scale) / 2:
                tells, supports = True, supports and residual <= room + gap / 10
        telling += tells
        supporting += tells and supports
    enough = supporting >= max(min(3, len(wrong)), 0.8 * telling) and skipped <= len(wrong) / 2
    return math.fsum(residuals) / len(residuals) if enough else None
