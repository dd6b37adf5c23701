"""Faults that show in the answers of any function: rounding, a swapped pair, a factor or an offset."""

import math
import statistics
import struct
from collections.abc import Sequence

from conformance.golden.case import Case
from conformance.judging.compare import Comparison, ids_of
from conformance.judging.evidence import Rounding, misfit, reproduced
from conformance.judging.tally import Diagnosis


def lost_digits(wrong: Sequence[Comparison], rounding: Rounding) -> Diagnosis | None:
    """Right answers that were then rounded, or held in single precision."""
    pairs = _pairs(wrong)
    if len(wrong) < 3 or not all(math.isfinite(right) for _, right in pairs):
        return None
    if all(abs(got - right) <= 1e-4 * abs(right) and _fits_float32(got) for got, right in pairs) and any(
        got % 0.125 for got, _ in pairs
    ):
        return Diagnosis.of("single-precision", ids_of(wrong))
    if all(abs(got - right) <= rounding.room(got) + 1e-12 * abs(right) for got, right in pairs):
        return Diagnosis.of("result-rounded", ids_of(wrong))
    return None


def simple_relation(wrong: Sequence[Comparison], rounding: Rounding, tolerance: float) -> Diagnosis | None:
    """Answers that are the right ones swapped, scaled or shifted."""
    if misfit(_swapped, wrong, rounding, tolerance) is not None:
        return Diagnosis.of("pair-swapped", reproduced(_swapped, wrong, rounding))
    pairs = sorted((pair for pair in _pairs(wrong) if math.isfinite(pair[1])), key=lambda pair: abs(pair[1]))
    if len({right for _, right in pairs}) < 3 or len({got for got, _ in pairs}) < 3:
        return None

    def fits(factor: float, offset: float) -> bool:
        # A fitted constant is cheap evidence, so it must account for nearly all of every error.
        return all(
            abs(got - factor * right - offset) <= 2 * rounding.room(got) + abs(got - right) / 100
            for got, right in pairs
            if abs(got - right) > tolerance * abs(right) / 2
        ) and (
            misfit(lambda case: tuple(factor * x + offset for x in case.right), wrong, rounding, tolerance)
            is not None
        )

    # Rounding hides a factor least in large values, and an offset least in small ones.
    half = len(pairs) // 2
    factor = statistics.median(got / right for got, right in pairs[half:] if right)
    offset = statistics.median(got - right for got, right in pairs[: half + 1])
    if fits(factor, 0):
        shown = f"{factor:.6g}" if abs(factor - 1) > 1e-3 else f"{factor:.12g}"
        return Diagnosis.of(
            "constant-factor", ids_of(wrong), f"The wrong answers are the right ones times {shown}."
        )
    if fits(1, offset):
        shown = f"{'plus' if offset > 0 else 'minus'} {abs(offset):.6g}"
        return Diagnosis.of(
            "constant-offset", ids_of(wrong), f"The wrong answers are the right ones {shown}."
        )
    return None


def _swapped(case: Case) -> tuple[float, ...]:
    return case.right[::-1]


def _pairs(wrong: Sequence[Comparison]) -> list[tuple[float, float]]:
    return [
        (got, right) for c in wrong for got, right in zip(c.got or (), c.right, strict=True) if got != right
    ]


def _fits_float32(value: float) -> bool:
    return abs(value) < 3e38 and struct.unpack("f", struct.pack("f", value))[0] == value
