"""What an argument may be, and how a wrong one is refused."""

import decimal
import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import reference_impl as ref
from conformance.contract import FUNCTIONS
from tests.reference_impl.calls import CALLS, call
from tests.reference_impl.support import assert_close, mp

NEVER_VALID = [
    *(
        math.nan,
        math.inf,
        -math.inf,
        np.float32("nan"),
        Decimal("NaN"),
        Decimal("sNaN"),
        mpmath.nan,
        mpmath.inf,
    ),
    *(None, True, np.True_, "", "many", "1,5", b"1", 1j, mpmath.mpc(1, 1), [1], np.array([1.0, 2.0])),
    *(1e300, -1e300, 10**5000, "1e999999999", "1e-999999999", "0." + "3" * 10**5, Decimal("1e999999")),
    *(Fraction(1, 10**5000), mpmath.mpf("1e-999999999"), mpmath.mpf("1e999999999")),
]
MAY_BE_NEGATIVE = {
    ("approximate_cdf", "n"),
    ("approximate_density", "n"),
    ("concentration", "density"),
    ("limits_from_pivots", "pivot_low"),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_arguments_are_the_contracts(name):
    assert tuple(CALLS[name]) == FUNCTIONS[name].parameter_names


@pytest.mark.parametrize("name", CALLS)
def test_every_argument_is_checked_and_the_refusal_names_it_and_its_range(name):
    for argument in CALLS[name]:
        for value in NEVER_VALID + ([] if (name, argument) in MAY_BE_NEGATIVE else [-0.001]):
            with pytest.raises(ValueError, match=rf"^{argument} must be .*\d.*; got ") as refusal:
                call(name, **{argument: value})
            assert len(str(refusal.value)) < 200


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("cdf", {"n": 2.5}, "n must be a whole number from 0 to 1e9; got 2.5"),
        ("cdf", {"n": 10**9 + 1}, "n must be a whole number from 0 to 1e9"),
        ("cdf", {"mean": 1_000_001}, "mean must be a number from 0 to 1e6"),
        ("cdf", {"s": 20}, "s must be a fraction from 0 to 2 (20% is 0.2); got 20"),
        ("cdf", {"n": np.array(3)}, "got 3, which is of type ndarray"),
        ("cdf", {"mean": "1e-500"}, "which takes more than 400 digits"),
        ("quantile", {"level": 0}, "level must be a probability above 0 and below 1"),
        ("quantile", {"level": 1}, "level must be a probability above 0 and below 1"),
        ("exact_limits", {"confidence": 95}, "(95% is 0.95); got 95"),
        ("exact_limits", {"n": 10**6 + 1}, "n must be a whole number from 0 to 1e6"),
        ("chi_square_limits", {"n": 0.001}, "n must be 0, or a number from 0.01 to 1e6"),
        ("relative_sd", {"n": 0}, "n must be a number above 0"),
        ("pivot", {"mean": 0}, "mean must be a number above 0"),
        ("limits_from_pivots", {"pivot_low": 0}, "pivot_low must be a number below 0"),
        ("limits_from_pivots", {"pivot_high": 0}, "pivot_high must be a number above 0"),
        ("confidence_limits", {"s": 1, "confidence": 0.9999}, "confidence must leave one pivot"),
        ("direct_limits", {"s": 1}, "confidence must be one at which equation 12 has an upper root"),
        ("smooth_detection_limit", {"s": 1, "power": 0.95}, "power must be one at which"),
        ("lod", {"area": 0}, "area must be a number above 0"),
        ("lod", {"background": 1e6, "area": 2}, "background × area must be a number from 0 to 1e6"),
        ("coverage_band", {"level": 0.001, "s": 1}, "level must be one at which"),
        ("exact_coverage", {"mean": 1001}, "mean must be a number above 0, up to 1000"),
        ("exact_coverage", {"method": "normal"}, "method must be one of pivot, direct"),
        ("exact_coverage", {"method": ["pivot"]}, "method must be one of pivot, direct"),
        ("simulated_coverage", {"draws": 10**7 + 1}, "draws must be a whole number from 1 to 1e7"),
        ("simulated_coverage", {"seed": -1}, "seed must be a whole number from 0"),
    ],
)
def test_a_refusal_says_what_is_allowed(name, changes, message):
    with pytest.raises(ValueError) as refusal:
        call(name, **changes)
    assert message in str(refusal.value)


@pytest.mark.parametrize("name", CALLS)
def test_every_way_to_write_a_decimal_gives_the_same_answer(name):
    expected = call(name)
    for kind in (str, float, Decimal, Fraction, np.float64, np.float32):
        assert call(name, **{key: kind(str(value)) for key, value in CALLS[name].items()}) == expected


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int64, np.float16, np.longdouble, mpmath.mpf, mp.mpf])
def test_narrow_and_binary_types_count_as_their_values(kind):
    assert ref.cdf(kind(127), kind(100), kind(1)) == ref.cdf(127, 100, 1)


def test_a_float_means_its_shortest_decimal_and_an_mpf_its_exact_value():
    assert_close(ref.normal_lod(0.1, 0.2), "0.7", digits=70)
    assert_close(ref.normal_lod(mpmath.mpf(0.1), 0), Fraction(0.1), digits=70)
    assert_close(ref.concentration(mpmath.mpf(-3), 1, 1000), -3)
    assert ref.cdf(-0.0, -0.0, -0.0) == 1


def test_the_callers_print_options_and_decimal_context_change_nothing():
    value = 0.12345678901234566
    with np.printoptions(legacy="1.13"), decimal.localcontext(prec=2, traps=[]):
        answers = [ref.normal_lod(kind(repr(value)), 0) for kind in (np.float64, Decimal)]
        with pytest.raises(ValueError, match="not a finite number"):
            ref.normal_lod("many", 0)
    for answer in answers:
        assert_close(answer, value)
