"""The negative binomial distribution, by sums of positive terms with a bound on what is left out."""

import math

from flint import arb, ctx, fmpq

from tests.certify.balls import HALF, ONE, ZERO, Number

# Rational sums settle exact ties, such as a cdf that equals its level. They are slow, so they wait for a
# precision that only an undecided ball asks for.
_EXACT_FROM_BITS = 4096
_EXACT_UP_TO = 2000
_TERMS_PER_CHECK = 16


def pmf(n: fmpq, mean: fmpq, s: fmpq) -> Number:
    """Eqs. A1 and A3, with gamma functions for the factorials."""
    if mean == 0:
        return ONE if n == 0 else ZERO
    if _wants_exact(n, s):
        return _rational_masses(n, mean, s)[-1]
    log_factorial = arb(n + 1).lgamma()
    if s == 0:
        return (n * arb(mean).log() - mean - log_factorial).exp()
    r, odds = 1 / s**2, mean * s**2
    log_choices = arb(n + r).lgamma() - arb(r).lgamma() - log_factorial
    return (log_choices - r * arb(odds).log1p() + n * arb(odds / (1 + odds)).log()).exp()


def tails(n: fmpq, mean: fmpq, s: fmpq) -> tuple[Number, Number]:
    """Pr[count ≤ n] and Pr[count > n]. Every series holds everywhere; the choice only saves time."""
    if mean == 0:
        return ONE, ZERO
    q = 1 / (1 + mean * s**2)
    if _wants_exact(n, s):
        below = sum(_rational_masses(n, mean, s), ZERO)
    elif n + 1 > mean and (q >= HALF or n * q**2 > 100):
        above = sum_upward(n + 1, mean, s)
        return 1 - above, above
    elif q >= HALF:
        below = sum_downward(n, mean, s)
    else:
        below = sum_in_q(n, mean, s)
    return below, 1 - below


def sum_upward(first: fmpq, mean: fmpq, s: fmpq) -> arb:
    """The masses at first, first + 1, ... At s = 0 it is the gamma cdf of shape `first`, whole or not."""
    scale = mean / (1 + mean * s**2)
    return pmf(first, mean, s) * _series(scale * (1 + first * s**2), scale * s**2, first + 1, ONE)


def sum_downward(n: fmpq, mean: fmpq, s: fmpq) -> arb:
    """The masses at n, n − 1, ..., 0."""
    scale = mean / (1 + mean * s**2)
    return pmf(n, mean, s) * _series(n, -ONE, scale * (1 + (n - 1) * s**2), -scale * s**2)


def sum_in_q(n: fmpq, mean: fmpq, s: fmpq) -> arb:
    """The cdf as the incomplete beta function I_q(r, n + 1), by its power series in q = 1 − p."""
    r, q = 1 / s**2, 1 / (1 + mean * s**2)
    return pmf(n + 1, mean, s) * (n + 1) / r * _series((n + 1 + r) * q, q, r + 1, ONE)


def _series(top: fmpq, top_step: fmpq, bottom: fmpq, bottom_step: fmpq) -> arb:
    """1 + t₁ + t₂ + ..., where tₖ₊₁/tₖ = (top + k·top_step)/(bottom + k·bottom_step), until a ratio is 0.

    Such a ratio is monotonic in k, so no later one exceeds both the present one and the final one. Once
    those are below 1, a geometric series bounds the rest.
    """
    coefficients = (top, top_step, bottom, bottom_step)
    common = math.lcm(*(int(value.q) for value in coefficients))
    a, a_step, b, b_step = ((value * common).p for value in coefficients)
    if a_step >= 0:
        final = fmpq(a_step, b_step)
    else:
        last = a // -a_step - 1
        final = fmpq(a + last * a_step, b + last * b_step) if a else ZERO
    negligible = arb(2) ** -(ctx.prec * 5 // 8)
    term = total = arb(1)
    while True:
        for _ in range(_TERMS_PER_CHECK):
            if not a:
                return total
            term = term * a / b
            total += term
            a += a_step
            b += b_step
        if a and term.mid() < negligible * total.mid() and (ratio := max(fmpq(a, b), final)) < 1:
            return total.union(total + term * ratio / (1 - ratio))


def _wants_exact(n: fmpq, s: fmpq) -> bool:
    if ctx.prec < _EXACT_FROM_BITS or s == 0:
        return False
    r = 1 / s**2
    return r.q == 1 and n + r <= _EXACT_UP_TO


def _rational_masses(n: fmpq, mean: fmpq, s: fmpq) -> list[fmpq]:
    """The masses at 0 to n, for a whole r."""
    r, p = int((1 / s**2).p), mean * s**2 / (1 + mean * s**2)
    return [math.comb(k + r - 1, k) * (1 - p) ** r * p**k for k in range(int(n.p) + 1)]
