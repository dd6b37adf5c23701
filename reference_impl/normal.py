"""The standard normal quantile z of the paper's equations."""

import functools
import sys
from fractions import Fraction
from statistics import NormalDist

from reference_impl.domains import PROBABILITY
from reference_impl.precision import NEGLIGIBLE, Number, Real, formula, mp, real


@formula
def normal_quantile(level: Number) -> Real:
    """The z at which the standard normal distribution reaches `level`.

    Args:
        level: One-sided probability, above 0 and below 1.
    """
    return z_at(PROBABILITY.exact("level", level))


@functools.lru_cache(maxsize=4096)
def z_at(level: Fraction) -> Real:
    """`normal_quantile` of a checked level, by Newton's method in the smaller tail."""
    if level > Fraction(1, 2):
        return -z_at(1 - level)
    if level > Fraction(49, 100):
        return _z_near_centre(real(level - Fraction(1, 2)))
    # On the log scale the steps stay long, so a level below every double needs no better start.
    z = mp.mpf(NormalDist().inv_cdf(max(float(level), sys.float_info.min)))
    while True:
        tail = mp.ncdf(z)
        step = mp.log(tail / real(level)) * tail / mp.npdf(z)
        z -= step
        if abs(step) < NEGLIGIBLE:
            return z


def _z_near_centre(offset: Real) -> Real:
    """The z at which Φ(z) − ½ equals the offset. Taken from erf, so that a tiny z keeps its digits."""
    z = mp.zero
    while True:
        step = (mp.erf(z / mp.sqrt(2)) / 2 - offset) / mp.npdf(z)
        z -= step
        if abs(step) <= NEGLIGIBLE * abs(z):
            return z


def tail_of(confidence: Number) -> Fraction:
    """1 − β: the probability that a two-sided interval leaves on each side."""
    return (1 - PROBABILITY.exact("confidence", confidence)) / 2
