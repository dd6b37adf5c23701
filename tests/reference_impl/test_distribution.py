"""Properties of the exact distribution."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference_impl as ref
from tests.reference_impl.strategies import counts, levels, magnitudes, means, spreads, thousandths
from tests.reference_impl.support import assert_close, mp, wide


@settings(max_examples=12)
@given(magnitudes(-2, 1), spreads)
def test_the_pmf_sums_to_1_with_the_mean_and_variance_of_equation_1(mean, s):
    masses = [wide(ref.pmf(0, mean, s))]
    while masses[-1] > 1e-66:
        masses.append(wide(ref.pmf(len(masses), mean, s)))
    variance = wide(mean) + (wide(s) * wide(mean)) ** 2
    assert_close(mp.fsum(masses), 1)
    assert_close(mp.fsum(n * mass for n, mass in enumerate(masses)), mean)
    assert_close(mp.fsum((n - wide(mean)) ** 2 * mass for n, mass in enumerate(masses)), variance)
    assert_close(ref.count_sd(mean, s), mp.sqrt(variance))


@given(st.integers(0, 60), magnitudes(-2, 3), st.sampled_from(["1", "0.5", "0.25", "0.2", "0.1"]))
def test_the_pmf_and_both_tails_equal_equation_a1_in_exact_fractions(n, mean, s):
    exact_mean, r = Fraction(str(mean)), int(Fraction(s) ** -2)
    p = exact_mean / (exact_mean + r)
    masses = [math.comb(k + r - 1, k) * (1 - p) ** r * p**k for k in range(n + 1)]
    assert_close(ref.pmf(n, mean, s), masses[-1])
    assert_close(ref.cdf(n, mean, s), sum(masses))
    assert_close(ref.sf(n, mean, s), 1 - sum(masses))


@given(counts, means, spreads)
def test_the_tails_sum_to_1_and_step_by_the_pmf(n, mean, s):
    below, above, step = wide(ref.cdf(n, mean, s)), wide(ref.sf(n, mean, s)), wide(ref.pmf(n + 1, mean, s))
    assert 0 < below <= 1 and 0 < above <= 1
    assert_close(below + above, 1)
    assert_close(ref.cdf(n + 1, mean, s), below + step)
    assert_close(wide(ref.sf(n + 1, mean, s)) + step, above)


@given(counts, means, spreads)
def test_a_larger_mean_moves_probability_upward(n, mean, s):
    if n < mean:
        assert ref.cdf(n, mean * 1.001, s) < ref.cdf(n, mean, s)
    else:
        assert ref.sf(n, mean * 1.001, s) > ref.sf(n, mean, s)


@settings(max_examples=60)
@given(levels, means, spreads)
def test_the_quantile_is_the_first_count_whose_cdf_reaches_the_level(level, mean, s):
    n = ref.quantile(level, mean, s)
    reached = wide(ref.cdf(n, mean, s))
    if reached < wide(level):
        assert_close(reached, level, digits=60)  # an exact tie, seen through rounding
    assert n == 0 or wide(ref.cdf(n - 1, mean, s)) < wide(level)


@given(st.integers(0, 40), thousandths(1, 20), spreads)
def test_the_quantile_of_a_cdf_is_its_count(n, mean, s):
    step, nudge = wide(ref.cdf(n, mean, s)), wide(ref.pmf(n + 1, mean, s)) / 1000
    assert ref.quantile(step + nudge, mean, s) == n + 1
    assert ref.quantile(step - min(nudge, step / 1000), mean, s) == n


@given(st.integers(0, 300), magnitudes(-1, 2), st.integers(6, 30))
def test_the_distribution_nears_the_poisson_as_s_squared(n, mean, places):
    s, rate = Fraction(1, 10**places), wide(mean)
    poisson = mp.exp(-rate) * rate**n / mp.factorial(n)
    assert_close(ref.pmf(n, mean, 0), poisson)
    assert_close(ref.sf(n, mean, 0), mp.gammainc(n + 1, 0, rate, regularized=True))
    first_order = poisson * (1 + wide(s) ** 2 * ((n - rate) ** 2 - n) / 2)
    assert_close(ref.pmf(n, mean, s), first_order, digits=min(50, 4 * places - 10))


@pytest.mark.parametrize(("n", "mean"), [(1000, 1), (10**5, 100), (10**9, 1e6), (10**9, 1e-300), (3, 1e6)])
def test_far_tails_keep_their_digits(n, mean):
    # At s = 1 the distribution is geometric.
    above = (wide(mean) / (1 + wide(mean))) ** (n + 1)
    assert_close(ref.sf(n, mean, 1), above)
    assert_close(ref.cdf(n, mean, 1), 1 - above)
    assert_close(ref.cdf(0, mean, 0), mp.exp(-wide(mean)))


@pytest.mark.parametrize("s", [0, 0.2, 2])
def test_at_mean_0_every_count_is_0(s):
    assert [ref.pmf(n, 0, s) for n in (0, 1)] == [1, 0]
    assert (ref.cdf(0, 0, s), ref.sf(0, 0, s), ref.quantile(0.999, 0, s)) == (1, 0, 0)
