"""Decision and detection limits over a background of interfering fibers (equations 10 and 20 to 24)."""

from fractions import Fraction

from reference_impl.approximation import means_at_smooth_quantile
from reference_impl.distribution import quantile, sigma
from reference_impl.domains import MEAN, NON_NEGATIVE, POSITIVE, PROBABILITY, RELATIVE_SD
from reference_impl.precision import Number, Real, difference, formula, real
from reference_impl.tails import mean_at_cdf


@formula
def background_sd(background: Number, area: Number, s: Number) -> Real:
    """The standard deviation of a blank filter's density, in fibers/mm². Equation 21: √(N′/A + s²N′²).

    Args:
        background: Mean density N′ of interfering fibers, in fibers/mm², 0 or more.
        area: Area A counted, in mm², above 0. `background × area` may be up to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
    """
    density, counted = _checked(background, area)
    return sigma(real(density * counted), RELATIVE_SD.real("s", s)) / real(counted)


@formula
def decision_count(background: Number, area: Number, s: Number, level: Number) -> int:
    """The count that background alone exceeds with probability 1 − level at most. Equation 22.

    Args:
        background: Mean density of interfering fibers, in fibers/mm², 0 or more.
        area: Area counted, in mm², above 0. `background × area` may be up to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
        level: One-sided probability, above 0 and below 1.
    """
    density, counted = _checked(background, area)
    return quantile(level, density * counted, s)


@formula
def lod(background: Number, area: Number, s: Number, level: Number) -> Real:
    """The decision limit as a net density, in fibers/mm². Equation 23: decision count/A − N′.

    Args:
        background: Mean density N′ of interfering fibers, in fibers/mm², 0 or more.
        area: Area A counted, in mm², above 0. `background × area` may be up to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
        level: One-sided probability, above 0 and below 1.
    """
    density, counted = _checked(background, area)
    return decision_count(density, counted, s, level) / counted - density


@formula
def detection_limit(background: Number, area: Number, s: Number, level: Number, power: Number) -> Real:
    """The net density, in fibers/mm², at which Pr[count > decision count] equals `power`.

    Args:
        background: Mean density of interfering fibers, in fibers/mm², 0 or more.
        area: Area counted, in mm², above 0. `background × area` may be up to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
        level: One-sided probability of the decision count, above 0 and below 1.
        power: Probability of detection, above 0 and below 1.
    """
    density, counted = _checked(background, area)
    miss = 1 - PROBABILITY.exact("power", power)
    threshold = decision_count(density, counted, s, level)
    mean = mean_at_cdf(threshold, RELATIVE_SD.real("s", s) ** 2, miss)
    return difference(mean / real(counted), real(density))


@formula
def smooth_detection_limit(background: Number, area: Number, s: Number, level: Number, power: Number) -> Real:
    """The net density, in fibers/mm², at which equation 12 at level 1 − power equals the decision count.

    Where equation 12 has two roots, this is the larger.

    Args:
        background: Mean density of interfering fibers, in fibers/mm², 0 or more.
        area: Area counted, in mm², above 0. `background × area` may be up to 1e6.
        s: The counter's relative standard deviation, 0 to 2.
        level: One-sided probability of the decision count, above 0 and below 1.
        power: Probability of detection, above 0 and below 1, at which a root exists.
    """
    density, counted = _checked(background, area)
    miss = 1 - PROBABILITY.exact("power", power)
    threshold = decision_count(density, counted, s, level)
    roots = means_at_smooth_quantile(threshold, miss, RELATIVE_SD.real("s", s))
    if not roots:
        raise ValueError(
            f"power must be one at which equation 12 reaches the decision count {threshold}; "
            f"{power} at s = {s} is not. Use detection_limit here"
        )
    return difference(roots[-1] / real(counted), real(density))


@formula
def normal_lod(background: Number, sd: Number) -> Real:
    """The traditional limit, in fibers/mm². Equation 10: background + 3 sd; with background 0, equation 24.

    Args:
        background: Mean density of interfering fibers, in fibers/mm², 0 or more.
        sd: Standard deviation of that density, in fibers/mm², 0 or more.
    """
    return NON_NEGATIVE.exact("background", background) + 3 * NON_NEGATIVE.exact("sd", sd)


def _checked(background: Number, area: Number) -> tuple[Fraction, Fraction]:
    density, counted = NON_NEGATIVE.exact("background", background), POSITIVE.exact("area", area)
    MEAN.exact("background × area", density * counted)
    return density, counted
