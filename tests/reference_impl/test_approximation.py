"""The pivot, the density of eq. A17 and the approximate quantiles."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from scipy import integrate, stats

import reference_impl as ref
from tests.reference_impl.strategies import half_counts, magnitudes, means, spreads, thousandths
from tests.reference_impl.support import assert_close, mp, wide


@given(half_counts, means, spreads)
def test_the_pivot_is_equation_2(n, mean, s):
    count, rate = wide(n), wide(mean)
    assert_close(ref.pivot(n, mean, s), (count - rate) / mp.sqrt(rate + wide(s) ** 2 * rate**2))


def test_the_pivot_keeps_its_digits_beside_the_mean():
    assert_close(ref.pivot(4 + Fraction(1, 10**70), 4, 0), "5e-71")


@given(thousandths(-50, 500), means, spreads)
def test_the_approximate_density_is_equation_a17(n, mean, s):
    rate, v = wide(mean), wide(s) ** 2
    sigma, offset = mp.sqrt(rate + v * rate**2), wide(n) - (rate * (1 - v) - 0.5)
    cubic = 1 + (1 + 2 * rate * v) * offset**3 / (6 * sigma**4)
    assert_close(ref.approximate_density(n, mean, s), mp.npdf(offset, 0, sigma) * cubic)


@given(thousandths(-4, 4), magnitudes(0, 4), spreads)
def test_the_approximate_cdf_has_that_density_as_its_slope(deviations, mean, s):
    n, step = wide(mean + deviations * math.sqrt(mean)), mp.mpf("1e-20")
    rise = wide(ref.approximate_cdf(n + step, mean, s)) - wide(ref.approximate_cdf(n - step, mean, s))
    assert_close(rise / (2 * step), ref.approximate_density(n, mean, s), digits=30)


@pytest.mark.parametrize("mean", [5, 15, 25])
def test_the_approximate_density_is_normalised_as_in_equation_a18(mean):
    def area(end):
        return integrate.quad(lambda n: float(ref.approximate_density(n, mean, 0.2)), -100, end)[0]

    assert area(150) == pytest.approx(1, abs=1e-9)
    assert area(mean) == pytest.approx(float(ref.approximate_cdf(mean, mean, 0.2)), abs=1e-9)


def test_the_approximation_holds_its_formula_however_far_out():
    assert ref.approximate_cdf(1e15, 1e-300, 0) == 1
    assert -mp.mpf("1e-1000") < wide(ref.approximate_cdf(-1e15, 1e-300, 0)) < 0
    u = 10**15 - 1 + mp.mpf(0.5)
    assert_close(ref.approximate_density(1e15, 1, 0), mp.npdf(u) * (1 + u**3 / 6))


@given(thousandths(0.001, 0.999), means, spreads)
def test_the_step_quantile_is_equation_a21(level, mean, s):
    z, rate, v = mp.sqrt(2) * mp.erfinv(2 * wide(level) - 1), wide(mean), wide(s) ** 2
    shift = (1 + 2 * rate * v) * (2 + z**2) / 6 - 0.5
    bracket = rate * (1 - v) - 0.5 + z * mp.sqrt(rate + v * rate**2) + shift
    assert ref.step_quantile(level, mean, s) == 1 + int(mp.mpf(mp.nstr(bracket, 100)))


@given(thousandths(0.001, 0.999), thousandths(0.1, 1))
def test_the_pivot_of_the_smooth_quantile_nears_equation_15(level, s):
    z = stats.norm.ppf(level)
    limit = float(ref.pivot_limit(level, s))
    assert limit == pytest.approx(z + (z**2 - 1) * s / 3, abs=1e-12)
    normalised = (ref.smooth_quantile(level, 1e6, s) - 1e6) / ref.count_sd(1e6, s)
    assert abs(normalised - limit) < 1e-9, "the terms in 1/N cancel, which leaves those in 1/N²"
