"""The paper's closed-form approximation to the distribution (equations 2, 12, 15 and A12 to A22)."""

from fractions import Fraction

from reference_impl.distribution import sigma
from reference_impl.domains import COUNT, MEAN, POSITIVE_MEAN, PROBABILITY, RELATIVE_SD, SIGNED
from reference_impl.normal import z_at
from reference_impl.precision import NEGLIGIBLE, Number, Real, difference, formula, mp, real


@formula
def pivot(n: Number, mean: Number, s: Number) -> Real:
    """How many standard deviations a count lies from its mean. Equation 2: (n − N)/σ.

    Args:
        n: Fibers counted, 0 to 1e9.
        mean: True mean count N, above 0 and up to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
    """
    n, mean = COUNT.exact("n", n), POSITIVE_MEAN.exact("mean", mean)
    return real(n - mean) / sigma(real(mean), RELATIVE_SD.real("s", s))


@formula
def approximate_density(n: Number, mean: Number, s: Number) -> Real:
    """The skewed normal density that stands in for the pmf, per fiber. It can dip below 0.

    Equation A17: φ(u)/σ · (1 + (1 + 2Ns²) u³/(6σ)), with u = (n − n₀)/σ and n₀ = N(1 − s²) − ½.

    Args:
        n: The count as a continuous variable, of either sign.
        mean: True mean count N, above 0 and up to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
    """
    u, normal_density, skew, spread = _standardised(n, mean, s)
    return normal_density / spread * (1 + skew * u**3)


@formula
def approximate_cdf(n: Number, mean: Number, s: Number) -> Real:
    """Equation A17 integrated up to n, the curve of figure A1: Φ(u) − (1 + 2Ns²)(2 + u²) φ(u)/(6σ).

    Args:
        n: The count as a continuous variable, of either sign.
        mean: True mean count N, above 0 and up to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
    """
    u, normal_density, skew, _ = _standardised(n, mean, s)
    # Far enough out, mpmath's Φ overflows. By then it is negligible beside the second term.
    normal_cdf = mp.ncdf(u) if u > -1 / NEGLIGIBLE else 0
    return normal_cdf - skew * (2 + u**2) * normal_density


@formula
def smooth_quantile(level: Number, mean: Number, s: Number) -> Real:
    """The quantile with its steps smoothed, in fibers. Equations 12 and A22: N + zσ + (z² − 1)(1 + 2Ns²)/6.

    Args:
        level: One-sided probability, above 0 and below 1.
        mean: True mean count N, 0 to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
    """
    z = z_at(PROBABILITY.exact("level", level))
    mean, s = MEAN.real("mean", mean), RELATIVE_SD.real("s", s)
    return difference(mean + z * sigma(mean, s), (1 - z**2) * (1 + 2 * mean * s**2) / 6)


@formula
def step_quantile(level: Number, mean: Number, s: Number) -> int:
    """The approximate quantile as a whole count. Equation A21: 1 + IntegerPart[n₀ + zσ + Δ].

    The bracket is the smooth quantile less ½. It is truncated toward 0 as printed, which
    gives a quantile only where the bracket is positive.

    Args:
        level: One-sided probability, above 0 and below 1.
        mean: True mean count N, 0 to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
    """
    bracket = real(smooth_quantile(level, mean, s)) - 0.5
    return 1 + int(bracket * (1 + NEGLIGIBLE))  # at level ½ the bracket can be exactly whole


@formula
def pivot_limit(level: Number, s: Number) -> Real:
    """The signed value that the pivot's quantile nears at large N. Equations 15 and 19: z + (z² − 1)s/3.

    Args:
        level: One-sided probability, above 0 and below 1.
        s: The counter's relative standard deviation, 0 to 2.
    """
    return limiting_pivot(PROBABILITY.exact("level", level), RELATIVE_SD.real("s", s))


def limiting_pivot(level: Fraction, s: Real) -> Real:
    """`pivot_limit` of checked arguments."""
    z = z_at(level)
    return z + (z**2 - 1) * s / 3


def means_at_smooth_quantile(n: Real, level: Fraction, s: Real) -> list[Real]:
    """Every positive N at which equation 12 equals n, smallest first.

    With c = (z² − 1)/6, a = 1 + 2cs² and m = n − c, the equation is m − aN = zσ. Squaring it gives a
    quadratic, whose spurious roots are those where the two sides differ in sign.
    """
    z = z_at(level)
    c = (z**2 - 1) / 6
    a, m = 1 + 2 * c * s**2, n - c
    discriminant = z**2 * (z**2 + 4 * a * m + 4 * (s * m) ** 2)
    if discriminant < 0:
        return []
    linear, leading = 2 * a * m + z**2, a**2 - (z * s) ** 2
    half_sum = (linear + (1 if linear >= 0 else -1) * mp.sqrt(discriminant)) / 2
    roots = [top / bottom for top, bottom in ((m**2, half_sum), (half_sum, leading)) if bottom]
    return sorted(root for root in roots if root > 0 and (m - a * root) * mp.sign(z) >= -NEGLIGIBLE * abs(m))


def _standardised(n: Number, mean: Number, s: Number) -> tuple[Real, Real, Real, Real]:
    """u, φ(u), the factor of u³, and σ, as in equation A17."""
    n, mean, s = SIGNED.exact("n", n), POSITIVE_MEAN.exact("mean", mean), RELATIVE_SD.exact("s", s)
    offset, variance = n - mean * (1 - s**2) + Fraction(1, 2), mean + (s * mean) ** 2
    exponent = offset**2 / variance / 2
    with mp.extraprec(int(exponent).bit_length()):  # the whole part of an exponent uses up digits
        normal_density = mp.exp(-real(exponent)) / mp.sqrt(2 * mp.pi)
    spread = mp.sqrt(real(variance))
    return real(offset) / spread, normal_density, real(1 + 2 * mean * s**2) / (6 * spread), spread
