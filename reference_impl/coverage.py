"""How often confidence limits really hold the true mean (equations 17, 18 and A26; figures 6, 7, A2, A3)."""

import functools
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from reference_impl import limits
from reference_impl.distribution import sigma
from reference_impl.domains import POSITIVE_MEAN, PROBABILITY, RELATIVE_SD, Domain
from reference_impl.normal import z_at
from reference_impl.precision import Limits, Number, Real, formula, mp, real
from reference_impl.tails import first_count, tails, term

LIMIT_METHODS: dict[str, Callable[[int, Fraction, Fraction], Limits]] = {
    "pivot": limits.confidence_limits,
    "direct": limits.direct_limits,
    "exact": limits.exact_limits,
    "poisson": lambda n, s, confidence: limits.poisson_limits(n, confidence),
    "chi_square": lambda n, s, confidence: limits.chi_square_limits(n, confidence),
}

_COVERED_MEAN = Domain("a number above 0, up to 1000", 0, 1000, includes_low=False)
_COVERED_SD = Domain("a fraction from 0 to 1 (20% is 0.2)", 0, 1)
_COVERED_CONFIDENCE = Domain("a probability from 0.5 to 0.9999", Fraction(1, 2), Fraction(9999, 10000))
_DRAWS = Domain("a whole number from 1 to 1e7", 1, 10**7, whole=True)
_SEED = Domain("a whole number from 0 to 4294967295", 0, 2**32 - 1, whole=True)


class Coverage(NamedTuple):
    """The three things that an interval can do. Their probabilities sum to 1."""

    covered: Real
    """The true mean lies within the limits."""
    lower_too_high: Real
    """The lower limit lies above the true mean."""
    upper_too_low: Real
    """The upper limit lies below the true mean."""


@formula
def coverage_band(level: Number, mean: Number, s: Number, *, derived: bool = False) -> Limits:
    """The band in which whole counts scatter a one-sided level. Equation 18: β ± φ(z)/(2σ(1 + zs/3)).

    Neither form is a strict bound on the exact coverage.

    Args:
        level: Nominal one-sided probability β, above 0 and below 1.
        mean: True mean count N, above 0 and up to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
        derived: Use 1 + 2zs/3, the derivative of equation 15, for the printed 1 + zs/3.
    """
    beta = PROBABILITY.exact("level", level)
    mean, s = POSITIVE_MEAN.real("mean", mean), RELATIVE_SD.real("s", s)
    return _band(beta, (1 + (2 if derived else 1) * z_at(beta) * s / 3) * sigma(mean, s))


@formula
def poisson_coverage_band(level: Number, mean: Number) -> Limits:
    """The same band for s = 0. Equation A26: β ± φ(z)/(2(√N + z/3)).

    Args:
        level: Nominal one-sided probability β, above 0 and below 1.
        mean: True mean count N, above 0 and up to 1e6.
    """
    beta = PROBABILITY.exact("level", level)
    return _band(beta, mp.sqrt(POSITIVE_MEAN.real("mean", mean)) + z_at(beta) / 3)


@formula
def exact_coverage(mean: Number, s: Number, confidence: Number, method: str = "pivot") -> Coverage:
    """The left side of equation 17: the pmf summed over the counts whose limits hold the mean.

    Args:
        mean: True mean count N, above 0 and up to 1000.
        s: The relative standard deviation of the counts, 0 to 1. The limits use it too, unless
            the method assumes Poisson counts.
        confidence: Nominal two-sided probability, 0.5 to 0.9999.
        method: "pivot" (equation 16), "direct" (14), "poisson" (A23), "chi_square" (A25) or "exact".
    """
    true_mean, spread = _COVERED_MEAN.exact("mean", mean), _COVERED_SD.exact("s", s)
    start, stop = _covering_counts(true_mean, spread, confidence, method)
    mean, v = real(true_mean), real(spread**2)
    terms, rp = [term(0, mean, v)], mean / (1 + mean * v)
    for n in range(stop - 1):
        terms.append(terms[-1] * rp * (1 + n * v) / (n + 1))
    too_high = tails(stop - 1, mean, v)[1] if stop else mp.one  # not 1 − the rest: it can be tiny
    return Coverage(mp.fsum(terms[start:stop]), too_high, mp.fsum(terms[:start]))


@formula
def simulated_coverage(
    mean: Number, s: Number, confidence: Number, method: str = "pivot", *, draws: int = 10_000, seed: int = 0
) -> Coverage:
    """The paper's simulation: the same three probabilities, as shares of random counts.

    Args:
        mean: As in `exact_coverage`.
        s: As in `exact_coverage`.
        confidence: As in `exact_coverage`.
        method: As in `exact_coverage`.
        draws: How many counts to draw, 1 to 1e7.
        seed: Fixes the draws, 0 to 2³² − 1.
    """
    from numpy.random import RandomState  # unlike Generator's, its stream is the same in every NumPy

    true_mean, spread = _COVERED_MEAN.exact("mean", mean), _COVERED_SD.exact("s", s)
    draws, random = _DRAWS.integer("draws", draws), RandomState(_SEED.integer("seed", seed))
    start, stop = _covering_counts(true_mean, spread, confidence, method)
    v = float(spread**2)
    counter_bias = random.gamma(1 / v, v, draws) if 1 + v > 1 else 1.0
    counts = random.poisson(float(true_mean) * counter_bias, draws)
    too_high, too_low = int((counts >= stop).sum()), int((counts < start).sum())
    return Coverage(*(Fraction(hits, draws) for hits in (draws - too_high - too_low, too_high, too_low)))


def _band(beta: Fraction, counts_per_z: Real) -> Limits:
    if counts_per_z <= 0:
        raise ValueError(f"level must be one at which the smooth quantile still rises; got {float(beta)}")
    half_width = mp.npdf(z_at(beta)) / (2 * counts_per_z)
    return real(beta) - half_width, real(beta) + half_width


def _covering_counts(mean: Fraction, s: Fraction, confidence: Number, method: str) -> tuple[int, int]:
    """Limits rise with the count, so the counts whose limits hold the mean are `range(start, stop)`."""
    if not isinstance(method, str) or method not in LIMIT_METHODS:
        raise ValueError(f"method must be one of {', '.join(LIMIT_METHODS)}; got {method!r}")
    nominal, target = _COVERED_CONFIDENCE.exact("confidence", confidence), real(mean)
    start = first_count(lambda n: target <= _limits(method, n, s, nominal)[1], int(mean))
    stop = first_count(lambda n: target < _limits(method, n, s, nominal)[0], int(mean))
    return start, stop


@functools.lru_cache(maxsize=16384)
def _limits(method: str, n: int, s: Fraction, confidence: Fraction) -> Limits:
    return LIMIT_METHODS[method](n, s, confidence)
