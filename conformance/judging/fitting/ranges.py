"""Fitting one number to many answers, each of which allows a range for it."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import TypeAlias

Range: TypeAlias = tuple[float, float]


def common_range(ranges: Iterable[Range | None]) -> Range | None:
    """What every range allows, if anything. None stands for an answer that allows nothing."""
    low, high = 0.0, float("inf")
    for each in ranges:
        if each is None:
            return None
        low, high = max(low, each[0]), min(high, each[1])
        if low > high:
            return None
    return low, high


def likeliest_range(ranges: Sequence[Range | None]) -> tuple[Range, int]:
    """What most of the ranges allow, and the least number of them that must be left out.

    A stray answer can pull the best fit away from the true number, so the fits that are nearly as good count.
    """
    ends = sorted((end, is_upper) for each in ranges if each for is_upper, end in enumerate(each))
    if not ends:
        return (0.0, float("inf")), len(ranges)
    inside = list(accumulate(-1 if is_upper else 1 for _, is_upper in ends))
    strays = len(ranges) - max(inside)
    enough = max(1, max(inside) - min(strays, max(inside) // 10))
    good = [index for index, number in enumerate(inside) if number >= enough]
    return (ends[good[0]][0], ends[good[-1] + 1][0]), strays
