"""The certifier's own steps: rounding intervals, series bounds and the choice of root."""

from decimal import Context, Decimal

import pytest
from flint import arb, ctx, fmpq

from tests.certify import series
from tests.certify.balls import ZERO, TooWide, Unproved, floor, normal_quantile, rational, sign
from tests.certify.claims import prove_cell
from tests.certify.tables import Row, prove_row

ONE = "1.00000000000000000000000000000e+0"
ABOVE_ONE = "1.00000000000000000000000000001e+0"
TWO_ABOVE_ONE = "1.00000000000000000000000000002e+0"
BELOW_ONE = "9.99999999999999999999999999999e-1"


def stored(value):
    return f"{Context(prec=30).create_decimal(value):.29e}"


@pytest.mark.parametrize("minus", ["", "-"])
@pytest.mark.parametrize(
    ("offset", "right"),
    [
        ("0", ONE),
        ("4.9e-30", ONE),
        ("5e-30", ONE),
        ("5.1e-30", ABOVE_ONE),
        ("1.5e-29", TWO_ABOVE_ONE),
        ("-5e-31", ONE),
        ("-5.1e-31", BELOW_ONE),
    ],
)
def test_a_value_has_one_stored_form_and_a_tie_goes_to_even(minus, offset, right):
    value = (1 + rational(offset)) * (-1 if minus else 1)
    prove_cell(minus + right, value)
    for wrong in {ONE, ABOVE_ONE, TWO_ABOVE_ONE, BELOW_ONE} - {right}:
        with pytest.raises(Unproved, match=r"too (high|low)"):
            prove_cell(minus + wrong, value)


@pytest.mark.parametrize("text", ["1", "1.0e+0", "1.000000000000000000000000000000e+0", " " + ONE])
def test_a_real_must_have_all_its_digits(text):
    with pytest.raises(Unproved, match="30 digits"):
        prove_cell(text, fmpq(1))


def test_a_ball_that_only_contains_the_right_value_proves_nothing():
    for prove in (
        lambda: prove_cell(ONE, arb(1, 1e-29)),
        lambda: prove_cell("0", arb(0, 1e-300)),
        lambda: prove_cell(ONE, arb.nan()),
        lambda: floor(arb(17, 1e-300)),
        lambda: sign(arb(-1).sqrt()),
    ):
        with pytest.raises(TooWide):
            prove()


def test_a_float_is_no_proof():
    with pytest.raises(TypeError):
        prove_cell(ONE, 1.0)


@pytest.mark.parametrize("bits", [30, 256])
@pytest.mark.parametrize(("mean", "s"), [("10", "0.2"), ("55.5", "1"), ("300", "0.1"), ("0.3", "0.5")])
@pytest.mark.parametrize("n", [0, 1, 10, 60, 330])
def test_each_series_encloses_the_exact_rational_cdf(n, mean, s, bits):
    n, mean, s = fmpq(n), rational(mean), rational(s)
    with ctx.workprec(4096):
        exact = series.tails(n, mean, s)[0]
    assert isinstance(exact, fmpq)
    with ctx.workprec(bits):
        sums = [series.sum_downward(n, mean, s), series.sum_in_q(n, mean, s)]
        sums.append(1 - series.sum_upward(n + 1, mean, s))
    with ctx.workprec(4096):
        assert all(ball.contains(arb(exact)) and ball.rad() < 2 ** -(bits / 3) for ball in sums)


@pytest.mark.parametrize(("n", "mean", "s"), [(10, "10", "0.3"), (3, "40", "0.77"), (90, "2.5", "1.9")])
def test_the_tails_agree_with_arbs_incomplete_beta(n, mean, s):
    n, mean, s = fmpq(n), rational(mean), rational(s)
    with ctx.workprec(512):
        expected = arb(1 / (1 + mean * s**2)).beta_lower(1 / s**2, n + 1, regularized=True)
        assert abs(series.tails(n, mean, s)[0] / expected - 1) < 1e-80


@pytest.mark.parametrize(("shape", "x"), [("0.5", "0.01"), ("5.5", "12"), ("1001", "950")])
def test_the_gamma_cdf_agrees_with_arbs(shape, x):
    with ctx.workprec(4096):  # Arb's own ball is wide at a large shape
        expected = arb(rational(x)).gamma_lower(rational(shape), regularized=True)
    with ctx.workprec(512):
        assert abs(series.sum_upward(rational(shape), rational(x), ZERO) / expected - 1) < 1e-80


def test_exact_ties_in_the_distribution_are_decided():
    # At mean 1 and s = 1 the masses are powers of ½, and 2⁻⁴³ has 31 digits.
    geometric = {"mean": "1", "s": "1"}
    prove_row(Row("pmf", {"n": "42", **geometric}, (stored(Decimal(2.0**-43)),)))
    prove_row(Row("quantile", {"level": "0.75", **geometric}, ("1",)))
    with pytest.raises(Unproved, match="too high"):
        prove_row(Row("quantile", {"level": "0.75", **geometric}, ("2",)))


def test_the_smaller_root_of_equation_12_is_not_an_upper_limit():
    with ctx.workprec(256):
        z = normal_quantile(rational("0.975"))
        radical = ((z * z + 2) / 3).sqrt()
        smaller, larger = (stored((root**2 / 4).str(40, radius=False)) for root in (z - radical, z + radical))
    inputs = {"n": "0", "s": "0", "confidence": "0.95"}
    prove_row(Row("direct_limits", inputs, ("0", larger)))
    for cells in (("0", smaller), (smaller, larger)):
        with pytest.raises(Unproved):
            prove_row(Row("direct_limits", inputs, cells))


def test_the_spurious_root_of_a_squared_pivot_is_not_a_limit():
    # (3 − N)² = 4N at N = 1 and 9.
    inputs = {"n": "3", "s": "0", "pivot_low": "-2", "pivot_high": "2"}
    prove_row(Row("limits_from_pivots", inputs, (stored(1), stored(9))))
    for cells in ((stored(9), stored(9)), (stored(1), stored(1))):
        with pytest.raises(Unproved):
            prove_row(Row("limits_from_pivots", inputs, cells))


@pytest.mark.parametrize(
    ("function", "inputs"),
    [
        ("cdf", {"n": "-1", "mean": "10", "s": "0.2"}),
        ("cdf", {"n": "2.5", "mean": "10", "s": "0.2"}),
        ("cdf", {"n": "10", "mean": "1e12", "s": "3"}),
        ("concentration", {"density": "-1", "volume": "480", "filter_area": "385"}),
    ],
)
def test_a_refusal_is_not_demanded_where_a_fair_answer_exists(function, inputs):
    with pytest.raises(Unproved, match="a refusal is wrong"):
        prove_row(Row(function, inputs, ("refuse",)))
