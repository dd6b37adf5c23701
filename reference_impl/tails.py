"""Numerical work behind the exact distribution. Arguments here are already checked.

Each tail is an incomplete beta function, taken as one term of the distribution times a continued
fraction (DLMF 8.17.22, and its Pfaff transform for the lower tail). Written in v = s², both hold
at v = 0 as well, so the Poisson limit needs no separate route. The fraction always gives the tail
that can be tiny, so no digits are lost to 1 − x.
"""

import itertools
from collections.abc import Callable, Iterator
from fractions import Fraction

from reference_impl.precision import NEGLIGIBLE, Real, mp, real


def term(n: Real, mean: Real, v: Real) -> Real:
    """Equation A1 with the parameters of A3."""
    if mean == 0:
        return mp.mpf(n == 0)
    if v == 0:
        return mp.exp(n * mp.log(mean) - mean - mp.loggamma(n + 1))
    # The two log-gamma values nearly cancel when r is large.
    with mp.extraprec(max(0, -mp.mag(v)) + 40):
        r = 1 / v
        log_coefficient = mp.loggamma(n + r) - mp.loggamma(r) - mp.loggamma(n + 1)
        return mp.exp(log_coefficient + n * mp.log(mean * v) - (n + r) * mp.log1p(mean * v))


def tails(n: Real, mean: Real, v: Real) -> tuple[Real, Real]:
    """(Pr[count ≤ n], Pr[count > n]). For the Poisson case `n` may be any real above −1."""
    if mean == 0:
        return mp.one, mp.zero
    if n + 2 < mean * (1 + v):
        lower = term(n, mean, v) * (1 + n * v) / _continued_fraction(_lower_numerators(n, mean, v))
        return lower, 1 - lower
    upper = term(n + 1, mean, v) / _continued_fraction(_upper_numerators(n + 1, mean, v))
    return 1 - upper, upper


def _lower_numerators(n: Real, mean: Real, v: Real) -> Iterator[tuple[Real, Real]]:
    for m in itertools.count():
        even = 1 + 2 * m * v
        odd = even + v
        shared = mean * odd
        yield (m - n) * (1 + m * v) / (shared * even), (m + 1) * (1 + (n + 1 + m) * v) / (shared * (odd + v))


def _upper_numerators(k: Real, mean: Real, v: Real) -> Iterator[tuple[Real, Real]]:
    rp = mean / (1 + mean * v)
    p = rp * v
    for m in itertools.count():
        even = k + 2 * m
        odd = even + 1
        yield -(k + m) * (rp + (k + m) * p) / (even * odd), (m + 1) * (rp - (m + 1) * p) / (odd * (odd + 1))


def _continued_fraction(numerators: Iterator[tuple[Real, Real]]) -> Real:
    """1 + a₁/(1 + a₂/(1 + …)) by Lentz's method, two numerators to a step."""
    tiny, converged = NEGLIGIBLE**2, NEGLIGIBLE / 10**6
    value, forward, backward = mp.one, mp.one, mp.inf
    while True:
        previous = value
        for numerator in next(numerators):
            forward = (1 + numerator / forward) or tiny
            backward = (1 + numerator / backward) or tiny
            value *= forward / backward
        if abs(value / previous - 1) < converged:
            return value


def mean_at_cdf(n: Real, v: Real, probability: Fraction) -> Real:
    """The mean at which Pr[count ≤ n] equals `probability`.

    Either tail is log-concave in the log of the mean, so Newton's method converges from any start.
    """
    use_lower = probability < Fraction(1, 2)
    target = real(probability if use_lower else 1 - probability)
    mean, reach = mp.mpf(n + 1), 1
    while True:
        lower, upper = tails(n, mean, v)
        tail = lower if use_lower else upper
        slope = (n + 1) * term(n + 1, mean, v) / tail
        step = mp.log(tail / target) / (slope if use_lower else -slope)
        if step > reach:  # a long overshoot upward would take very many steps to undo
            step, reach = reach, 2 * reach
        mean *= mp.exp(step)
        if step**2 < NEGLIGIBLE / 10**6:  # the error left is about the square of the step
            return mean


def first_count(holds: Callable[[int], bool], guess: int) -> int:
    """The least count at which `holds`, which stays true once it is, searching outward from `guess`."""
    low, high, stride = guess - 1, guess, 1
    if holds(guess):
        while low >= 0 and holds(low):
            low, high, stride = max(low - stride, -1), low, 2 * stride
    else:
        low, high = guess, guess + 1
        while not holds(high):
            low, high, stride = high, high + stride, 2 * stride
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
