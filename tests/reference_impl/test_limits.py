"""Confidence and detection limits solve their defining equations."""

from fractions import Fraction

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import reference_impl as ref
from tests.reference_impl.strategies import confidences, counts, half_counts, magnitudes, spreads, thousandths
from tests.reference_impl.support import assert_close, mp, wide

moderate_spreads = st.just(0) | thousandths(0.001, 0.6)


def pivot(n, mean, s):
    return (wide(n) - wide(mean)) / mp.sqrt(wide(mean) + (wide(s) * wide(mean)) ** 2)


def tail_of(confidence):
    return (1 - wide(confidence)) / 2


@given(half_counts, spreads, thousandths(-4, -0.1), thousandths(0.1, 5))
def test_limits_from_pivots_put_the_pivot_at_the_given_values(n, s, low, high):
    lower, upper = ref.limits_from_pivots(n, s, low, high)
    if n == 0:
        assert lower == 0
    else:
        assert_close(pivot(n, lower, s), high)
    if -Fraction(str(low)) * Fraction(str(s)) >= 1:
        assert upper == mpmath.inf
    else:
        assert_close(pivot(n, upper, s), low)


@given(half_counts.filter(bool), spreads, confidences)
def test_confidence_limits_put_the_pivot_at_equation_15(n, s, confidence):
    z = mp.sqrt(2) * mp.erfinv(wide(confidence))
    low, high = (side * z + (z**2 - 1) * wide(s) / 3 for side in (-1, 1))
    lower, upper = ref.confidence_limits(n, s, confidence)
    assert_close(pivot(n, lower, s), high)
    if low * wide(s) <= -1:
        assert upper == mpmath.inf
    else:
        assert_close(pivot(n, upper, s), low)


@given(half_counts, st.integers(3, 60), st.sampled_from([-1, 1]))
def test_the_lower_limit_is_smooth_through_the_0_over_0_of_equation_16a(n, places, side):
    at_the_point = wide(n) ** 2 / (2 * wide(n) + 4)
    assert_close(ref.niosh7400_limits(n, 0.5)[0], at_the_point)
    assert_close(ref.niosh7400_limits(n, 0.5 + side * mp.mpf(10) ** -places)[0], at_the_point, places - 1)


@pytest.mark.parametrize("n", [0, 1, 100])
def test_the_upper_limit_becomes_infinite_exactly_at_the_pole_of_equation_16b(n):
    assert 1e15 < ref.limits_from_pivots(n, 0.49999999999999994, -2, 2)[1] < mpmath.inf
    for s, low in ((0.5, -2), (0.4, -2.5), (0.8, -1.25), (0.5000000000000001, -2), (2, -100)):
        assert ref.limits_from_pivots(n, s, low, 2)[1] == mpmath.inf


@given(st.integers(2, 2000).map(lambda halves: halves / 2), moderate_spreads, thousandths(0.5, 0.99))
def test_direct_limits_put_the_smooth_quantile_at_the_count(n, s, confidence):
    lower, upper = ref.direct_limits(n, s, confidence)
    assert_close(ref.smooth_quantile(1 - tail_of(confidence), lower, s), n)
    assert_close(ref.smooth_quantile(tail_of(confidence), upper, s), n)
    assert ref.smooth_quantile(tail_of(confidence), upper * 1.001, s) > n


@given(half_counts, confidences)
def test_the_poisson_limits_are_the_direct_limits_at_s_0(n, confidence):
    for got, expected in zip(
        ref.poisson_limits(n, confidence), ref.direct_limits(n, 0, confidence), strict=True
    ):
        assert_close(got, expected)


@settings(max_examples=30)
@given(counts, spreads, confidences)
def test_exact_limits_leave_the_stated_probability_in_each_tail(n, s, confidence):
    lower, upper = ref.exact_limits(n, s, confidence)
    if n == 0:
        assert lower == 0
    else:
        assert_close(ref.sf(n - 1, lower, s), tail_of(confidence))
    if upper <= 1e6:  # the largest mean that the cdf accepts
        assert_close(ref.cdf(n, upper, s), tail_of(confidence))
    assert lower <= n < upper


@settings(max_examples=30)
@given(half_counts.filter(bool), confidences)
def test_chi_square_limits_are_half_the_chi_square_quantiles(n, confidence):
    expected = stats.chi2.ppf([(1 - confidence) / 2, (1 + confidence) / 2], [2 * n, 2 * n + 2]) / 2
    assert list(map(float, ref.chi_square_limits(n, confidence))) == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize("limits", [ref.confidence_limits, ref.direct_limits, ref.exact_limits])
@settings(max_examples=25)
@given(st.integers(2, 300), moderate_spreads, thousandths(0.8, 0.98))
def test_limits_rise_with_the_count_and_widen_with_the_confidence(limits, n, s, confidence):
    lower, upper = limits(n, s, confidence)
    next_lower, next_upper = limits(n + 1, s, confidence)
    surer_lower, surer_upper = limits(n, s, confidence + 0.01)
    assert surer_lower < lower < next_lower and lower < n < upper < min(next_upper, surer_upper)


@pytest.mark.parametrize("limits", [ref.confidence_limits, ref.direct_limits, ref.exact_limits])
def test_limits_near_their_poisson_values_as_s_vanishes(limits):
    for got, expected in zip(limits(12, 1e-26, 0.95), limits(12, 0, 0.95), strict=True):
        assert_close(got, expected, digits=25)


@settings(max_examples=40)
@given(
    magnitudes(0, 2), thousandths(0.5, 4), moderate_spreads, thousandths(0.9, 0.999), thousandths(0.8, 0.99)
)
def test_decision_and_detection_limits_control_both_errors(background, area, s, level, power):
    def mean_at(net_density):
        return (wide(net_density) + wide(background)) * wide(area)

    blank = (background, area, s, level)
    count = ref.decision_count(*blank)
    assert ref.sf(count, mean_at(0), s) <= 1 - wide(level) < ref.sf(count - 1, mean_at(0), s)
    assert_close(mean_at(ref.lod(*blank)), count)
    assert_close(ref.sf(count, mean_at(ref.detection_limit(*blank, power)), s), power)
    smooth_mean = mean_at(ref.smooth_detection_limit(*blank, power))
    assert_close(ref.smooth_quantile(1 - wide(power), smooth_mean, s), count)
