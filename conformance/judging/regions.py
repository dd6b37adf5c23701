"""Saying where the wrong answers lie, without guessing why."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from conformance.contract import Function, Returns
from conformance.golden.case import decimal_text
from conformance.judging.compare import Comparison

Point: TypeAlias = tuple[float, ...]
Condition: TypeAlias = tuple[str, Callable[[Point], bool]]


def where(function: Function, misses: Sequence[Comparison], passes: Sequence[Comparison]) -> str | None:
    """Up to two conditions that every miss meets and most passes don't, such as 'only s ≥ 0.4'."""
    if len(misses) < 3 or not passes:
        return None
    conditions = list(_conditions(function, [miss.case.arguments for miss in misses]))
    inside = [comparison.case.arguments for comparison in passes]
    chosen: list[str] = []
    while inside and conditions and len(chosen) < 2:
        options = [(text, list(filter(holds, inside))) for text, holds in conditions]
        text, left = min(options, key=lambda option: len(option[1]))
        if len(inside) - len(left) < max(0.5 * len(inside), 0.05 * len(misses)):
            break
        chosen.append(text)
        inside = left
    total = len(misses) + len(inside)
    # A few misses scattered by chance also fit in some box; most of a real region fails.
    if not chosen or (len(misses) < 10 and inside) or len(misses) < 0.2 * total:
        return None
    return f"Where: only {' and '.join(chosen)} ({len(misses):,} of {total:,} such cases fail)."


def direction(function: Function, wrong: Sequence[Comparison], tolerance: float) -> str | None:
    """Such as 'Only the upper limit is wrong, and it is always too low.'"""
    if len(wrong) < 3 or function.returns is Returns.BOOLEAN:
        return None
    leans = []
    for index in range(len(wrong[0].right)):
        pairs = [(c.got[index], c.right[index]) for c in wrong if c.got]
        exact = function.returns is Returns.INTEGER
        leans.append(
            {g > r for g, r in pairs if g != r and (exact or not abs(g - r) < tolerance * (abs(r) or 1))}
        )
    words = [
        "always too high" if lean == {True} else "always too low" if lean == {False} else "" for lean in leans
    ]
    if len(leans) == 1:
        return f"A wrong answer is {words[0]}." if words[0] else None
    if all(leans):
        return f"Where wrong, the lower limit is {words[0]} and the upper {words[1]}." if all(words) else None
    side = 0 if leans[0] else 1
    return f"Only the {('lower', 'upper')[side]} limit is wrong" + (
        f": {words[side]}." if words[side] else "."
    )


def _conditions(function: Function, points: list[Point]) -> Iterator[Condition]:
    """What all the points have in common, the simplest first."""
    for index, parameter in enumerate(function.parameters):
        values, name = [point[index] for point in points], parameter.name
        low, high = min(values), max(values)
        if low == high:
            yield f"{name} = {decimal_text(low)}", _between(index, low, high)
            continue
        if parameter.is_count and all(value % 1 for value in values):
            yield f"{name} with a half", _fractional(index)
        yield f"{name} ≥ {decimal_text(low)}", _between(index, low, float("inf"))
        yield f"{name} ≤ {decimal_text(high)}", _between(index, float("-inf"), high)
        yield f"{decimal_text(low)} ≤ {name} ≤ {decimal_text(high)}", _between(index, low, high)


def _between(index: int, low: float, high: float) -> Callable[[Point], bool]:
    return lambda point: low <= point[index] <= high


def _fractional(index: int) -> Callable[[Point], bool]:
    return lambda point: point[index] % 1 > 0
