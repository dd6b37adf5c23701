"""The negative binomial distribution of a fiber count (equations 1, 11 and A1 to A4)."""

from fractions import Fraction

from reference_impl.domains import MEAN, PROBABILITY, RELATIVE_SD, WHOLE_COUNT
from reference_impl.normal import z_at
from reference_impl.precision import NEGLIGIBLE, Number, Real, formula, mp, real
from reference_impl.tails import first_count, tails, term


@formula
def count_sd(mean: Number, s: Number) -> Real:
    """The standard deviation σ of a count, in fibers. Equation 1: σ² = N + s²N².

    Args:
        mean: True mean count N, 0 to 1e6.
        s: The counter's relative standard deviation, 0 (Poisson) to 2.
    """
    return sigma(MEAN.real("mean", mean), RELATIVE_SD.real("s", s))


def sigma(mean: Real, s: Real) -> Real:
    """`count_sd` of checked arguments."""
    return mp.sqrt(mean + (s * mean) ** 2)


@formula
def pmf(n: Number, mean: Number, s: Number) -> Real:
    """Pr[count = n]. Equations A1 and A3: Γ(n + r)/(Γ(r) n!) (1 − p)ʳ pⁿ, r = 1/s², p = (Ns/σ)².

    Args:
        n: Fibers counted, a whole number from 0 to 1e9.
        mean: True mean count N, 0 to 1e6.
        s: The counter's relative standard deviation, 0 (Poisson) to 2.
    """
    return term(*_checked(n, mean, s))


@formula
def cdf(n: Number, mean: Number, s: Number) -> Real:
    """Pr[count ≤ n]: equation A1 summed from 0 to n.

    Args:
        n: Fibers counted, a whole number from 0 to 1e9.
        mean: True mean count N, 0 to 1e6.
        s: The counter's relative standard deviation, 0 (Poisson) to 2.
    """
    return tails(*_checked(n, mean, s))[0]


@formula
def sf(n: Number, mean: Number, s: Number) -> Real:
    """Pr[count > n]: equation A1 summed from n + 1, with full relative accuracy however small.

    Args:
        n: Fibers counted, a whole number from 0 to 1e9.
        mean: True mean count N, 0 to 1e6.
        s: The counter's relative standard deviation, 0 (Poisson) to 2.
    """
    return tails(*_checked(n, mean, s))[1]


@formula
def quantile(level: Number, mean: Number, s: Number) -> int:
    """The smallest count n with Pr[count ≤ n] ≥ level. Equation 11.

    Args:
        level: One-sided probability, above 0 and below 1.
        mean: True mean count N, 0 to 1e6.
        s: The counter's relative standard deviation, 0 (Poisson) to 2.
    """
    beta = PROBABILITY.exact("level", level)
    mean, s = MEAN.real("mean", mean), RELATIVE_SD.real("s", s)
    if mean == 0:
        return 0

    def reached(n: int) -> bool:
        lower, upper = tails(n, mean, s**2)
        if beta <= Fraction(1, 2):
            return bool(lower >= real(beta) * (1 - NEGLIGIBLE))
        return bool(upper <= real(1 - beta) * (1 + NEGLIGIBLE))

    # The search starts from the Wilson–Hilferty quantile of a gamma with the same mean and variance.
    spread = sigma(mean, s) / mean / 3
    guess = mean * max(0, 1 - spread**2 + z_at(beta) * spread) ** 3
    return first_count(reached, int(guess))


def _checked(n: Number, mean: Number, s: Number) -> tuple[int, Real, Real]:
    return WHOLE_COUNT.integer("n", n), MEAN.real("mean", mean), RELATIVE_SD.real("s", s) ** 2
