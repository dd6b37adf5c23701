"""Faults that show in the answers of any function: rounding, a swapped pair, a factor or an offset."""

import math
import statistics
import struct
from collections.abc import Sequence

from conformance.judging.compare import Comparison
from conformance.judging.evidence import Rounding, misfit
from conformance.judging.results import Diagnosis


def lost_digits(wrong: Sequence[Comparison], rounding: Rounding) -> Diagnosis | None:
    """Right answers that were then rounded, or held in single precision."""
    pairs = _pairs(wrong)
    if len(wrong) < 3 or not all(math.isfinite(right) for _, right in pairs):
        return None
    if all(abs(got - right) <= 1e-4 * abs(right) and _fits_float32(got) for got, right in pairs) and any(
        got % 0.125 for got, _ in pairs
    ):
        return Diagnosis(("single-precision",))
    if all(abs(got - right) <= rounding.room(got) + 1e-12 * abs(right) for got, right in pairs):
        return Diagnosis(("result-rounded",))
    return None


def simple_relation(wrong: Sequence[Comparison], rounding: Rounding, tolerance: float) -> Diagnosis | None:
    """Answers that are the right ones swapped, scaled or shifted."""
    if len(wrong[0].right) == 2 and misfit(lambda c: c.right[::-1], wrong, rounding, tolerance) is not None:
        return Diagnosis(("pair-swapped",))
    pairs = sorted(_pairs(wrong), key=lambda pair: abs(pair[1]))
    pairs = [(got, right) for got, right in pairs if math.isfinite(right)]
    if len({right for _, right in pairs}) < 3 or len({got for got, _ in pairs}) < 3:
        return None
    # Rounding hides a factor least in large values, and an offset least in small ones.
    half = len(pairs) // 2
    factor = statistics.median(got / right for got, right in pairs[half:] if right) if pairs[-1][1] else 1
    offset = statistics.median(got - right for got, right in pairs[: half + 1])
    for fault, scale, shift, note in (
        ("constant-factor", factor, 0, f"The answers are the right ones times {_shown_factor(factor)}."),
        (
            "constant-offset",
            1,
            offset,
            f"The answers are the right ones {offset:+.6g}.".replace(" +", " plus "),
        ),
    ):

        def predict(c: Comparison, scale: float = scale, shift: float = shift) -> tuple[float, ...]:
            return tuple(scale * right + shift for right in c.right)

        # A fitted constant is cheap evidence, so it must fit every answer, and ten times closer.
        close = all(
            abs(got - scale * right - shift) <= 2 * rounding.room(got) + abs(got - right) / 100
            for got, right in pairs
            if abs(got - right) > 0
        )
        if close and misfit(predict, wrong, rounding, tolerance) is not None:
            return Diagnosis((fault,), (note.replace("ones -", "ones minus "),))
    return None


def _pairs(wrong: Sequence[Comparison]) -> list[tuple[float, float]]:
    return [
        (got, right) for c in wrong for got, right in zip(c.got or (), c.right, strict=True) if got != right
    ]


def _fits_float32(value: float) -> bool:
    return abs(value) < 3e38 and struct.unpack("f", struct.pack("f", value))[0] == value


def _shown_factor(factor: float) -> str:
    return f"{factor:.6g}" if abs(factor - 1) > 1e-3 else f"{factor:.12g}"
