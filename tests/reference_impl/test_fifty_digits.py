"""The reference has 50 correct digits, proved in ball arithmetic out to the ends of what it accepts."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference_impl as ref
from conformance.contract import FUNCTIONS
from tests.certify.tables import read_rows
from tests.reference_impl.strategies import levels, magnitudes, means, spreads, thousandths
from tests.reference_impl.support import assert_close, assert_proved, mp, wide

NEARLY_1 = 1 - Fraction(1, 10**320)

CORNERS = [
    # Where incomplete beta functions stall or lose a tail.
    ("cdf", 10100, 1e4, 0.001),
    ("cdf", 10200, 1e4, 0.01),
    ("cdf", 12, 10, 1e-8),
    ("sf", 1000, 10, 0.2),
    ("cdf", 0, 1e6, 0),
    # Each side of the switch between the two continued fractions, where they are slowest.
    ("cdf", 999_997, 1e6, 0),
    ("cdf", 999_998, 1e6, 0),
    ("cdf", 4_999_997, 1e6, 2),
    ("sf", 4_999_998, 1e6, 2),
    ("pmf", 5, 3, "1e-400"),
    ("sf", 0, 5e-324, 0.2),
    ("quantile", 0.49, 2719.13, 0),
    ("quantile", 5e-324, 1000, 0),
    ("quantile", NEARLY_1, 1e6, 2),
    # The cdf equals the level exactly.
    ("quantile", 0.5, 1, 1),
    ("quantile", 0.75, 1, 1),
    ("quantile", 0.96, 0.25, 1),
    # The bracket is exactly whole.
    ("step_quantile", 0.5, 2.5, 1),
    ("step_quantile", 0.5, 4, 1),
    # z at its smallest and largest.
    ("pivot_limit", 0.5, 0),
    ("pivot_limit", 0.495, 0),
    ("pivot_limit", Fraction(1, 2) + Fraction(1, 10**40), 0),
    ("pivot_limit", Fraction(1, 2) - Fraction(1, 10**300), 0),
    ("pivot_limit", Fraction(1, 10**1000), 0.2),
    ("confidence_limits", 3, 0, 5e-324),
    # Beside the pole of eq. 16b.
    ("limits_from_pivots", 3, 0.9999999999999998, -1.0000000000000002, 2),
    ("limits_from_pivots", 3, 1 - Fraction(1, 10**70), -1, 2),
    ("exact_limits", 10**6, 2, NEARLY_1),
    ("exact_limits", 0, 2, 1e-9),
    ("chi_square_limits", 0.01, 0.999999),
    ("direct_limits", 0, 0.2, 0.5),
    ("direct_limits", 1, 2, 0.95),
    # Exactly 0.
    ("smooth_quantile", 0.5, 0.25, 1),
    ("smooth_quantile", 0.5, Fraction(50, 291), 0.3),
    ("detection_limit", 0.25, 1, 1, 0.8, 0.2),
    ("smooth_detection_limit", 0.25, 1, 1, 0.5, 0.5),
    ("lod", 0, 0.785, 0.2, 0.999),
]


@pytest.mark.parametrize("call", CORNERS, ids=lambda call: "-".join(str(part)[:20] for part in call))
def test_a_corner(call):
    assert_proved(*call)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_sample_of_the_golden_questions(function):
    rows = [row for row in read_rows(function) if "refuse" not in row.cells][::30]
    assert rows
    for row in rows:
        assert_proved(function, *row.inputs.values())


@settings(max_examples=60)
@given(magnitudes(-3, 6), spreads | thousandths(1, 2), thousandths(-8, 30))
def test_probabilities_from_the_body_to_the_far_tails(mean, s, deviations):
    n = max(0, int(mean + deviations * (mean + (s * mean) ** 2) ** 0.5))
    for name in ("pmf", "cdf", "sf"):
        assert_proved(name, n, mean, s)


@settings(max_examples=40)
@given(levels, means, spreads)
def test_quantiles(level, mean, s):
    assert_proved("quantile", level, mean, s)
    assert_proved("smooth_quantile", level, mean, s)


@given(levels | st.sampled_from([5e-324, 0.49, 0.4901, 0.51]))
def test_the_normal_quantile_inverts_the_normal_cdf(level):
    z = wide(ref.normal_quantile(level))
    assert_close(mp.ncdf(z), level)
    assert_close(mp.ncdf(-z), 1 - wide(level))
