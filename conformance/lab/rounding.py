"""A rule for the digits of a printed result."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from conformance.common.text import counted

MOST_DIGITS = 12
"""A double's own error shows past this, so an answer with more digits counts as unrounded."""

_NOISE = 1e-13
_LEAST_IN_A_BAND = 8
"""Fewer numbers than this may all end in 0 by chance."""


@dataclass(frozen=True)
class Rounding:
    """So many decimals, so many significant figures, or with neither, every digit."""

    decimals: int | None = None
    figures: int | None = None
    bands: tuple[tuple[float, int], ...] = ()
    """For results up to each size, the decimals. The last size is infinite."""

    def __str__(self) -> str:
        if self.decimals is not None:
            return counted(self.decimals, "decimal")
        if self.figures is not None:
            return counted(self.figures, "significant figure")
        if not self.bands:
            return "no rounding"
        *lower, (_, last) = self.bands
        steps = ", ".join(f"{decimals} up to {most:g}" for most, decimals in lower)
        return f"decimals by size ({steps}, {last} above)"

    def step(self, value: float) -> float:
        """One unit of the last digit that is kept of this value; 0 if none is dropped."""
        if self.decimals is not None:
            return 10.0**-self.decimals
        if self.figures is not None and value:
            return 10.0 ** (math.floor(math.log10(abs(value)) + _NOISE) + 1 - self.figures)
        return next((10.0**-decimals for most, decimals in self.bands if abs(value) <= most), 0.0)

    def nearest(self, value: float) -> float:
        """The value rounded, a half going up."""
        step = self.step(value)
        return math.floor(value / step * (1 + _NOISE) + 0.5) * step if step else value

    def text(self, value: float) -> str:
        """The value as a lab would print it."""
        rounded = self.nearest(value)
        step = max(self.step(value), self.step(rounded))
        return f"{rounded:.{max(0, -round(math.log10(step)))}f}" if step else f"{value:.12g}"

    def sources(self, printed: float) -> tuple[float, float] | None:
        """The least and the greatest value that round to this one; None if it has too many digits."""
        # The step changes at a power of ten: to two figures, 0.10 comes from 0.0995 to 0.105.
        below, above = self.step(printed * (1 - 1e-11)), self.step(printed * (1 + 1e-11))
        if below and above and abs(math.remainder(printed, below)) > _NOISE * abs(printed):
            return None
        return printed - below / 2, printed + above / 2


UNROUNDED = Rounding()


def roundings_shown(numbers: Sequence[float]) -> list[Rounding]:
    """The rules that would print these numbers, the likeliest first and no rounding last.

    A rule that fits nine in ten is among them, so that a few stray answers do not hide the lab's rule.
    """
    digits = [Decimal(f"{number:.14g}").normalize().as_tuple() for number in numbers if number]
    if not digits:
        return [UNROUNDED]
    decimals = sorted(max(0, -int(each.exponent)) for each in digits)
    figures = sorted(len(each.digits) for each in digits)
    rules = []
    for place in (len(digits) * 9 // 10, -1):
        if decimals[place] <= MOST_DIGITS:
            rules.append(Rounding(decimals=decimals[place]))
        if figures[place] <= MOST_DIGITS:
            rules.append(Rounding(figures=figures[place]))

    def coarseness(rule: Rounding) -> float:
        return sum(math.log10(rule.step(number)) for number in numbers[:60] if number)

    return [*sorted(dict.fromkeys(rules), key=coarseness, reverse=True), UNROUNDED]


def bands_shown(numbers: Sequence[float], rule: Rounding) -> tuple[tuple[float, int], ...]:
    """The decimals of each decade of these numbers, if some decade clearly has fewer than the rule gives."""
    decades: dict[int, list[int]] = {}
    for number in (Decimal(f"{number:.14g}").normalize() for number in numbers if number > 0):
        if number.as_tuple().digits != (1,):  # a power of ten may have been rounded in either decade
            decades.setdefault(number.adjusted(), []).append(max(0, -int(number.as_tuple().exponent)))
    decimals = {power: max(each) for power, each in sorted(decades.items()) if len(each) >= _LEAST_IN_A_BAND}
    if not any(10.0**-places > 2 * rule.step(3 * 10.0**power) > 0 for power, places in decimals.items()):
        return ()
    bands = [(10.0 ** (power + 1), places) for power, places in decimals.items()]
    lower = [band for band, following in itertools.pairwise(bands) if band[1] != following[1]]
    return (*lower, (math.inf, bands[-1][1])) if lower else ()


def roundest(low: float, high: float) -> float:
    """The number with the fewest digits in a range, and among those the nearest to its middle."""
    candidates = (float(f"{(low + high) / 2:.{figures}g}") for figures in range(1, 16))
    return next((number for number in candidates if low <= number <= high), (low + high) / 2)
