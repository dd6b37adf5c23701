"""Confidence limits on the true mean count, from one count (equations 5, 14, 16 and A23 to A25).

Every function returns `(lower, upper)` in fibers.
"""

from fractions import Fraction

from reference_impl.approximation import limiting_pivot, means_at_smooth_quantile
from reference_impl.domains import (
    COUNT,
    HIGH_PIVOT,
    LOW_PIVOT,
    POSITIVE_COUNT,
    RELATIVE_SD,
    SOLVED_COUNT,
    SOLVED_WHOLE_COUNT,
)
from reference_impl.normal import tail_of, z_at
from reference_impl.precision import Limits, Number, Real, formula, mp, real
from reference_impl.tails import mean_at_cdf


@formula
def relative_sd(n: Number, s: Number) -> Real:
    """The standard deviation of a count as a fraction of the count: √(1/n + s²), the RSD of Table 1.

    Args:
        n: Fibers counted, above 0 and up to 1e9.
        s: The counter's relative standard deviation, 0 to 2.
    """
    return mp.sqrt(1 / POSITIVE_COUNT.real("n", n) + RELATIVE_SD.real("s", s) ** 2)


@formula
def limits_from_pivots(n: Number, s: Number, pivot_low: Number, pivot_high: Number) -> Limits:
    """The means at which the pivot of n equals two given values. Equations 5 and 16.

    With D = (2n + l²)² − 4(1 − l²s²)n², the limits are (2n + l² ∓ √D)/(2(1 − l²s²)). The lower one
    is taken in the equal form 2n²/(2n + l² + √D), which has no 0/0 at ls = 1. The upper one is
    infinite once |l|s ≥ 1.

    Args:
        n: Fibers counted, 0 to 1e9.
        s: The counter's relative standard deviation, 0 to 2.
        pivot_low: Below 0, down to −100; sets the upper limit.
        pivot_high: Above 0, up to 100; sets the lower limit.
    """
    n, s = COUNT.real("n", n), RELATIVE_SD.exact("s", s)
    low, high = LOW_PIVOT.exact("pivot_low", pivot_low), HIGH_PIVOT.real("pivot_high", pivot_high)
    return _equation_16(n, real(s), real(low), high, headroom=real(1 - (low * s) ** 2))


@formula
def confidence_limits(n: Number, s: Number, confidence: Number) -> Limits:
    """The paper's limits: equation 16 with the unrounded pivots of equation 15.

    Args:
        n: Fibers counted, 0 to 1e9.
        s: The counter's relative standard deviation, 0 to 2.
        confidence: Two-sided probability, above 0 and below 1. It must leave one pivot on each
            side of 0, which holds from 0.25 to 0.999 for any s up to 1.
    """
    n, spread, tail = COUNT.real("n", n), RELATIVE_SD.real("s", s), tail_of(confidence)
    low, high = limiting_pivot(tail, spread), limiting_pivot(1 - tail, spread)
    if not low < 0 < high:
        raise ValueError(
            f"confidence must leave one pivot of equation 15 on each side of 0; {confidence} at s = {s} "
            f"gives {mp.nstr(low, 3)} and {mp.nstr(high, 3)}. Use exact_limits here"
        )
    return _equation_16(n, spread, low, high, headroom=1 - (low * spread) ** 2)


@formula
def direct_limits(n: Number, s: Number, confidence: Number) -> Limits:
    """Equation 12 solved for N without the pivot (equation 14).

    The upper limit is the largest root. The lower limit is 0 where there is no positive root.
    From s = √3/2 upward, equation 12 can fall for ever as N grows (at s = 1, for z from 1 to 2). A root
    then bounds nothing; use `exact_limits` there.

    Args:
        n: Fibers counted, 0 to 1e9.
        s: The counter's relative standard deviation, 0 to 2.
        confidence: Two-sided probability, above 0 and below 1, at which an upper root exists.
    """
    count, spread, tail = COUNT.real("n", n), RELATIVE_SD.real("s", s), tail_of(confidence)
    upper_roots = means_at_smooth_quantile(count, tail, spread)
    if not upper_roots:
        raise ValueError(
            f"confidence must be one at which equation 12 has an upper root; {confidence} has none "
            f"at n = {n}, s = {s}. Use exact_limits here"
        )
    return min(means_at_smooth_quantile(count, 1 - tail, spread), default=mp.zero), upper_roots[-1]


@formula
def poisson_limits(n: Number, confidence: Number) -> Limits:
    """The paper's limits for s = 0. Equations A23 and A24: √N = −z/2 + ½√(z²/3 + ⅔ + 4n).

    The lower limit is 0 where √N comes out negative.

    Args:
        n: Fibers counted, 0 to 1e9.
        confidence: Two-sided probability, above 0 and below 1.
    """
    n, z = COUNT.real("n", n), z_at(1 - tail_of(confidence))
    centre = mp.sqrt((z**2 + 2) / 3 + 4 * n) / 2
    return max(mp.zero, centre - z / 2) ** 2, (centre + z / 2) ** 2


@formula
def chi_square_limits(n: Number, confidence: Number) -> Limits:
    """The traditional Poisson limits. Equation A25 with its missing ½: ½χ²(2n, 1 − β) and ½χ²(2n + 2, β).

    The lower limit is 0 at n = 0.

    Args:
        n: Fibers counted: 0, or 0.01 to 1e6.
        confidence: Two-sided probability, above 0 and below 1.
    """
    if 0 < SOLVED_COUNT.exact("n", n) < Fraction(1, 100):
        raise ValueError(f"n must be 0, or a number from 0.01 to 1e6; got {n}")
    return _inverted_tails(SOLVED_COUNT.real("n", n), mp.zero, tail_of(confidence))


@formula
def exact_limits(n: Number, s: Number, confidence: Number) -> Limits:
    """The means at which Pr[count ≥ n] and Pr[count ≤ n] each equal 1 − β. Not in the paper.

    They cover the true mean at least as often as stated. The lower limit is 0 at n = 0.

    Args:
        n: Fibers counted, a whole number from 0 to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
        confidence: Two-sided probability, above 0 and below 1.
    """
    n, s = SOLVED_WHOLE_COUNT.integer("n", n), RELATIVE_SD.real("s", s)
    return _inverted_tails(n, s**2, tail_of(confidence))


def _equation_16(n: Real, s: Real, low: Real, high: Real, headroom: Real) -> Limits:
    """`headroom` is 1 − (low·s)². It cancels near the pole, so a caller that can works it out exactly."""

    def numerator(pivot: Real) -> Real:
        # D multiplied out, so that nothing cancels.
        return 2 * n + pivot**2 + abs(pivot) * mp.sqrt(pivot**2 + 4 * n + 4 * (s * n) ** 2)

    return 2 * n**2 / numerator(high), numerator(low) / (2 * headroom) if headroom > 0 else mp.inf


def _inverted_tails(n: Real, v: Real, tail: Fraction) -> Limits:
    return mean_at_cdf(n - 1, v, 1 - tail) if n else mp.zero, mean_at_cdf(n, v, tail)
