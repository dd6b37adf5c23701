"""The coverage bands, the exact coverage and the simulations."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import stats

import reference_impl as ref
from tests.reference_impl.strategies import magnitudes, spreads, thousandths
from tests.reference_impl.support import assert_close, mp, wide

LIMITS = {
    "pivot": ref.confidence_limits,
    "direct": ref.direct_limits,
    "exact": ref.exact_limits,
    "poisson": lambda n, s, confidence: ref.poisson_limits(n, confidence),
    "chi_square": lambda n, s, confidence: ref.chi_square_limits(n, confidence),
}


@given(thousandths(0.1, 0.999), magnitudes(0, 5), spreads)
def test_the_bands_are_equations_18_and_a26(level, mean, s):
    beta, rate, spread = wide(level), wide(mean), wide(s)
    z, sigma = mp.sqrt(2) * mp.erfinv(2 * beta - 1), mp.sqrt(rate + spread**2 * rate**2)
    for band, factor in (
        (ref.coverage_band(level, mean, s), (1 + z * spread / 3) * sigma),
        (ref.coverage_band(level, mean, s, derived=True), (1 + 2 * z * spread / 3) * sigma),
        (ref.poisson_coverage_band(level, mean), mp.sqrt(rate) + z / 3),
    ):
        half_width = 0.5 / (factor * mp.sqrt(2 * mp.pi) * mp.exp(z**2 / 2))
        assert_close(band[0], beta - half_width)
        assert_close(band[1], beta + half_width)


@pytest.mark.parametrize("method", LIMITS)
@pytest.mark.parametrize(("s", "confidence"), [(0, 0.9), (0.2, 0.95), (0.4, 0.8)])
def test_exact_coverage_equals_a_sum_over_every_count(method, s, confidence):
    limits = [LIMITS[method](n, s, confidence) for n in range(30)]
    for mean in (0.01, 0.7, 5.1, 12.3):
        assert limits[-1][0] > mean, "the counts left out all have too high a lower limit"
        masses = [(wide(ref.pmf(n, mean, s)), *pair) for n, pair in enumerate(limits)]
        covered = mp.fsum(mass for mass, lower, upper in masses if lower <= mean <= upper)
        too_low = mp.fsum(mass for mass, _, upper in masses if upper < mean)
        coverage = ref.exact_coverage(mean, s, confidence, method)
        assert_close(coverage.covered, covered)
        assert_close(coverage.upper_too_low, too_low)
        assert_close(coverage.lower_too_high, 1 - covered - too_low)


@pytest.mark.parametrize(("mean", "s"), [(30, 0.2), (1000, 0.05), (1000, 0.5)])
def test_exact_coverage_is_the_probability_that_the_pivot_lies_between_its_limits(mean, s):
    n, z = np.arange(20_000), stats.norm.ppf([0.05, 0.95])
    low, high = z + (z**2 - 1) * s / 3
    pivots, masses = (
        (n - mean) / math.hypot(mean**0.5, s * mean),
        stats.nbinom.pmf(n, s**-2, 1 / (1 + mean * s**2)),
    )
    expected = [
        masses[where].sum() for where in ((low <= pivots) & (pivots <= high), pivots > high, pivots < low)
    ]
    assert list(map(float, ref.exact_coverage(mean, s, 0.9))) == pytest.approx(expected, rel=1e-11)


@settings(max_examples=15)
@given(magnitudes(-1, 2), spreads, thousandths(0.5, 0.999))
def test_exact_limits_never_miss_more_often_than_stated(mean, s, confidence):
    coverage = ref.exact_coverage(mean, s, confidence, "exact")
    assert max(coverage.lower_too_high, coverage.upper_too_low) <= (1 - wide(confidence)) / 2


def test_a_tiny_chance_of_missing_keeps_its_digits():
    # Only the count 0 has a lower limit below so small a mean.
    assert_close(ref.exact_coverage(1e-100, 0, 0.95).lower_too_high, -mp.expm1(-wide(1e-100)))


@pytest.mark.parametrize("method", LIMITS)
@pytest.mark.parametrize(("mean", "s"), [(5.1, 0), (5.1, 1e-9), (10, 0.2), (30, 0.4)])
def test_a_simulation_lands_within_sampling_error_of_the_exact_coverage(method, mean, s):
    draws = 200_000
    simulated = ref.simulated_coverage(mean, s, 0.9, method, draws=draws, seed=1)
    assert_close(mp.fsum(map(wide, simulated)), 1)
    for share, exact in zip(simulated, ref.exact_coverage(mean, s, 0.9, method), strict=True):
        assert abs(share - exact) < 4 * math.sqrt(exact * (1 - exact) / draws)


def test_a_simulation_depends_on_its_seed_alone():
    first = ref.simulated_coverage(10, 0.2, 0.9, seed=7)
    np.random.seed(1)
    assert ref.simulated_coverage(10, 0.2, 0.9, seed=7) == first
    assert np.random.random() == np.random.RandomState(1).random(), "the global stream is untouched"
    assert ref.simulated_coverage(10, 0.2, 0.9, seed=8) != first


def test_a_simulation_draws_10000_counts_as_the_paper_does():
    assert ref.simulated_coverage(10, 0.2, 0.9) == ref.simulated_coverage(10, 0.2, 0.9, draws=10_000)
    assert sorted(ref.simulated_coverage(10, 0.2, 0.9, draws=1)) == [0, 0, 1]
