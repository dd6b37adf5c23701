"""The standard normal quantile z of the paper's equations."""

import functools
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
    z = mp.mpf(NormalDist().inv_cdf(float(level)))
    while True:
        step = (mp.ncdf(z) - real(level)) / mp.npdf(z)
        z -= step
        if abs(step) < NEGLIGIBLE:
            return z


def tail_of(confidence: Number) -> Fraction:
    """1 − β: the probability that a two-sided interval leaves on each side."""
    return (1 - PROBABILITY.exact("confidence", confidence)) / 2
