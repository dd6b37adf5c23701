"""Each model against its fault, written again from the catalogue's words on other code.

The models are built on the SciPy example. These are built on the plain candidate, or by hand.
"""

import inspect
import math
from collections import defaultdict
from functools import partial

import numpy as np
import pytest
from scipy import optimize, stats

from conformance.contract import FUNCTIONS
from conformance.faults.models import MODELS
from tests.judging import plain_candidate as plain

# Two values for each argument, away from every constant that a fault types in.
VALUES = {
    "n": (12, 1), "mean": (11.3, 2.6), "s": (0.27, 0.29), "level": (0.93, 0.17), "confidence": (0.87, 0.98),
    "pivot_low": (-1.3, -1.1), "pivot_high": (2.3, 1.7), "background": (9.1, 4.3), "area": (1.37, 1.83),
    "power": (0.91, 0.85), "sd": (1.7, 0.9), "fibers": (61.5, 0.5), "fields": (40, 80),
    "blank_fibers": (2.5, 0), "blank_fields": (200, 150), "field_area": (0.0076, 0.0081),
    "filter_area": (855, 380), "density": (63.4, 210.7), "volume": (430, 75), "flow": (2.2, 7),
    "minutes": (190, 45), "target": (0.07, 0.3), "filter_diameter": (22.3, 21),
    "graticule_diameter": (99, 101),
    "first": (100, 100), "second": (160, 250), "sr": (0.2, 0.2), "enclosure_area": (1000, 300),
}  # fmt: skip
z_of = plain.z_of


def given(**changes):
    """The right function, given other arguments. Each is a number, or a function of the true ones."""

    def code(name, **true):
        changed = {key: _called(new, true) if callable(new) else new for key, new in changes.items()}
        return right(name, **true | {key: value for key, value in changed.items() if key in true})

    return code


def right(name, **arguments):
    searches = {"exact_limits": exact_limits, "detection_limit": detection_limit}
    return searches.get(name, getattr(plain, name))(*arguments.values())


def mean_at(count, s, upper_tail):
    """The mean at which Pr[count > this] is given. A faulty s calls for a wide search."""
    return math.exp(optimize.brentq(lambda log: plain.sf(count, math.exp(log), s) - upper_tail, -30, 200))


def exact_limits(n, s, confidence):
    return mean_at(n - 1, s, 0.5 - confidence / 2), mean_at(n, s, 0.5 + confidence / 2)


def detection_limit(background, area, s, level, power):
    return mean_at(plain.decision_count(background, area, s, level), s, power) / area - background


def then(change):
    """The right function, whose result is then changed. The change may name arguments after the result."""
    return lambda name, **true: _called(partial(change, right(name, **true)), true)


def by(formula):
    """A formula of some of the arguments."""
    return lambda name, **true: _called(formula, true)


def other(function):
    """Another function, on those of the arguments that it takes."""
    return lambda name, **true: right(function, **{k: true[k] for k in FUNCTIONS[function].parameter_names})


def _called(function, arguments):
    parameters = inspect.signature(function).parameters
    return function(**{key: arguments[key] for key in parameters if key in arguments})


def law(make):
    """Each function of the distribution, from another distribution than that of the mean and s."""

    def code(name, s, n=None, mean=None, level=None, background=None, area=None):
        counts = make(mean or background * area, s)
        if level is None:
            return getattr(counts, name)(n)
        return counts.ppf(level) / area - background if name == "lod" else counts.ppf(level)

    return code


def whole_r(to_whole):
    return [
        law(lambda mean, s: stats.nbinom(r := to_whole(s**-2), r / (r + mean))),
        law(lambda mean, s: stats.nbinom(to_whole(s**-2), 1 / (1 + mean * s * s))),
    ]


def normal(half):
    def code(name, mean, s, n=None, level=None):
        counts = stats.norm(mean, math.sqrt(mean + s * s * mean * mean))
        if name == "quantile":
            return max(0, math.ceil(counts.ppf(level) - half))
        return counts.pdf(n) if name == "pmf" else getattr(counts, name)(n + half)

    return code


def skew(in_12=1, in_15=1, two=2, sd=lambda mean, s: math.hypot(mean**0.5, s * mean)):
    """Eqs. 12, A21, 15 and 16, with other coefficients."""

    def code(name, s, level=None, mean=None, n=None, confidence=None):
        def pivot(level):
            return z_of(level) + in_15 * (z_of(level) ** 2 - 1) * s / 3

        if name == "confidence_limits":
            return plain.limits_from_pivots(n, s, pivot(0.5 - confidence / 2), pivot(0.5 + confidence / 2))
        if name == "pivot_limit":
            return pivot(level)
        count = (
            mean + z_of(level) * sd(mean, s) + in_12 * (z_of(level) ** 2 - 1) * (1 + two * mean * s * s) / 6
        )
        return count if name == "smooth_quantile" else 1 + int(count - 0.5)

    return code


def typed_z(decimals):
    def typed(level):
        return stats.norm.cdf(round(z_of(level), decimals))

    def code(name, **true):
        if "power" in true:
            return given(power=lambda power: typed(power))(name, **true)
        if "level" in true:
            return given(level=lambda level: typed(level))(name, **true)
        return given(confidence=lambda confidence: 2 * typed(0.5 + confidence / 2) - 1)(name, **true)

    return code


def pivots_of(s, confidence):
    return plain.pivot_limit(0.5 - confidence / 2, s), plain.pivot_limit(0.5 + confidence / 2, s)


def equation_16(limits=plain.limits_from_pivots, pivots=lambda low, high, s: (low, high)):
    """Any function of eq. 16, with another formula or other pivots."""

    def code(name, n, s, confidence=None, pivot_low=-1.5, pivot_high=2.0):
        true = pivots_of(s, confidence) if confidence else (pivot_low, pivot_high)
        return limits(n, s, *pivots(*true, s))

    return code


def with_pivots(*pairs):
    return [equation_16(pivots=lambda *_, pair=pair: pair) for pair in pairs]


def roots(leading, divisor):
    """Eq. 16, with other terms in place of 1 − l²s² under the root and in the divisor."""

    def root(n, s, pivot, pick):
        return (
            pick(np.roots([leading(pivot, s), -2 * n - pivot**2, n * n]))
            * leading(pivot, s)
            / divisor(pivot, s)
        )

    return equation_16(lambda n, s, low, high: (root(n, s, high, min), root(n, s, low, max)))


def about_count(n, s, low, high):
    return [n - pivot * math.hypot(n**0.5, s * n) for pivot in (high, low)]


def wald(with_s, z=None):
    def code(name, n, s=0, confidence=None):
        size = z or z_of(0.5 + confidence / 2)
        return about_count(n, s * with_s, -size, size)

    return code


def poisson_roots(n, confidence):
    z = z_of(0.5 + confidence / 2)
    return [-x / 2 + math.sqrt(x * x / 3 + 2 / 3 + 4 * n) / 2 for x in (z, -z)]


def lower_from_next_count(name, n, confidence, s=0):
    return mean_at(n, s, 0.5 - confidence / 2), mean_at(n, s, 0.5 + confidence / 2)


def detected_at_count(background, area, s, level, power):
    return mean_at(plain.decision_count(background, area, s, level) - 1, s, power) / area - background


def stepped(step, least=-math.inf):
    def code(name, **true):
        return (
            right(name, **true) + step / true["area"]
            if name == "lod"
            else max(right(name, **true) + step, least)
        )

    return code


def halves(whole):
    count = {"n": lambda n=0: whole(n), "fibers": lambda fibers=0: whole(fibers)}
    return [given(**count), given(**count, blank_fibers=lambda blank_fibers=0: whole(blank_fibers))]


def rounded_density(name, **true):
    density = true.get("density") or _called(plain.fiber_density, true)
    return (
        round(density) * true["filter_area"] / 1000 / (true.get("volume") or true["flow"] * true["minutes"])
    )


def cv(log, base):
    return by(lambda density: base ** np.polyval([0.182205, -0.973343, 0.327499], log(density)))


def unsquared_diameters(fibers, fields, volume, filter_diameter, graticule_diameter):
    return 1000 * fibers * filter_diameter / (volume * fields * graticule_diameter)


# For each fault, the ways in which it can be written.
WRITTEN_AGAIN = {
    "p-swapped": [law(lambda mean, s: stats.nbinom(s**-2, mean / (mean + s**-2)))],
    "r-truncated": whole_r(math.floor),
    "r-rounded": whole_r(round),
    "s-not-squared": [given(s=lambda s: s**0.5)],
    "s-squared-twice": [given(s=lambda s: s**2)],
    "r-not-inverted": [given(s=lambda s: 1 / s)],
    "s-as-percent": [given(s=lambda s: 0.01 * s)],
    "poisson-only": [given(s=0)],
    "s-fixed": [given(s=0.2), given(s=0.45)],
    "normal-approximation": [normal(0), normal(0.5)],
    "count-left-out": [then(lambda p, n, mean, s: p - plain.pmf(n, mean, s))],
    "count-in-upper-tail": [then(lambda p, n, mean, s: p + plain.pmf(n, mean, s))],
    "tails-swapped": [lambda name, **true: right({"cdf": "sf", "sf": "cdf"}[name], **true)],
    "pmf-for-cdf": [other("pmf")],
    "zero-term-left-out": [by(lambda n, mean, s: sum(plain.pmf(k, mean, s) for k in range(1, n + 1)))],
    "quantile-one-low": [stepped(-1), stepped(-1, 0)],
    "quantile-one-high": [stepped(1)],
    "level-complemented": [given(level=lambda level: 1 - level)],
    "level-taken-two-sided": [given(level=lambda level: 0.5 + level / 2)],
    "level-fixed": [given(level=0.95), given(level=0.999)],
    "approximate-quantile": [
        lambda name, level, s, mean=0, background=0, area=0: plain.step_quantile(
            level, mean + background * area, s
        )
    ],
    "skew-dropped": [skew(0, 0)],
    "skew-sign": [skew(-1, -1)],
    "skew-divisor": [skew(6 / 3, 3 / 6)],
    "skew-factor-2-lost": [skew(two=1)],
    "deviations-added": [
        lambda name, **true: {
            "relative_sd": by(lambda n, s: (n**0.5 + s * n) / n),
            "background_sd": by(
                lambda background, area, s: (background * area) ** 0.5 / area + s * background
            ),
        }.get(name, skew(sd=lambda mean, s: mean**0.5 + s * mean))(name, **true)
    ],
    "step-half-lost": [by(lambda level, mean, s: 1 + int(plain.smooth_quantile(level, mean, s)))],
    "pivot-unsigned": [then(lambda pivot: abs(pivot))],
    "pivot-mirrored": [
        lambda name, **true: (
            math.copysign(
                plain.pivot_limit(max(true["level"], 1 - true["level"]), true["s"]), true["level"] - 0.5
            )
            if "level" in true
            else equation_16(pivots=lambda low, high, s: (-high, high))(name, **true)
        )
    ],
    "z-typed": [typed_z(decimals) for decimals in (2, 3, 4)],
    "one-sided-limits": [given(confidence=lambda confidence: 1 - 2 * (1 - confidence))],
    "tail-halved-twice": [given(confidence=lambda confidence: 1 - (1 - confidence) / 2)],
    "confidence-fixed": [given(confidence=0.95), given(confidence=0.9)],
    "rounded-pivots": [
        *with_pivots((-1.8, 2.1)),
        *(equation_16(pivots=lambda low, high, s, d=d: (round(low, d), round(high, d))) for d in (1, 2)),
    ],
    "pivots-at-fixed-s": [
        by(lambda n, s, confidence: plain.limits_from_pivots(n, s, *pivots_of(0.2, confidence)))
    ],
    "niosh-pivots-for-paper": [other("niosh7400_limits")],
    "pivots-fixed": with_pivots((-1.8, 2.1), (-1.5, 2)),
    "paper-pivots-for-standard": [
        *with_pivots((-1.5, 1.8), (-1.8, 2.1)),
        by(lambda n, s: plain.confidence_limits(n, s, 0.9)),
    ],
    "normal-pivots-for-standard": with_pivots((-1.645, 1.645), (-1.96, 1.96)),
    "limits-as-fixed-percentages": [by(lambda n: (n - 0.49 * n, n + 2.13 * n))],
    "pivots-swapped": [equation_16(pivots=lambda low, high, s: (-high, -low))],
    "wald-limits": [wald(with_s, z) for with_s in (True, False) for z in (None, 1.645, 1.96)],
    "sd-at-the-count": [equation_16(about_count), equation_16(lambda *a: np.maximum(about_count(*a), 0))],
    "divisor-lost": [roots(lambda pivot, s: 1 - pivot**2 * s**2, lambda pivot, s: 1)],
    "pivot-not-squared": [roots(*[lambda pivot, s: 1 - abs(pivot) * s**2] * 2)],
    "pivot-limits-for-direct": [other("confidence_limits")],
    "approximate-limits-for-exact": [other(f"{kind}_limits") for kind in ("confidence", "direct", "poisson")],
    "negative-root-squared": [by(lambda n, confidence: np.square(poisson_roots(n, confidence)))],
    "root-not-squared": [then(lambda pair: np.sqrt(pair))],
    "chi-square-half-lost": [
        by(
            lambda n, confidence: stats.chi2.ppf(
                [0.5 - confidence / 2, 0.5 + confidence / 2], [2 * n, 2 * n + 2]
            )
        )
    ],
    "chi-square-upper-freedom": [
        by(lambda n, confidence: np.divide(stats.chi2.interval(confidence, 2 * n), 2))
    ],
    "lower-limit-count-left-out": [lower_from_next_count],
    "rsd-in-percent": [then(lambda share: share * 100)],
    "background-not-subtracted": [then(lambda net, background: net + background)],
    "count-for-density": [then(lambda density, area: density * area)],
    "counted-area-ignored": [
        given(area=1),
        by(
            lambda background, area, s, level: (
                plain.decision_count(background, 1, s, level) / area - background
            )
        ),
    ],
    "counted-area-fixed": [given(area=100 * 0.00785)],
    "background-fixed": [given(background=2.5)],
    "power-fixed": [given(power=0.8)],
    "power-complemented": [given(power=lambda power: 1 - power)],
    "area-multiplied": [
        by(lambda background, area, s: math.hypot((background * area) ** 0.5, s * background))
    ],
    "normal-lod-for-exact": [
        by(lambda background, area, s: 3 * plain.background_sd(background, area, s)),
        by(lambda background, area, s, level: z_of(level) * plain.background_sd(background, area, s)),
    ],
    "lod-clamped": [then(lambda density: density * (density > 0))],
    "detected-at-decision-count": [by(detected_at_count)],
    "smooth-detection-limit-for-exact": [other("smooth_detection_limit")],
    "decision-limit-for-detection-limit": [other("lod")],
    "normal-lod-background-lost": [given(background=0)],
    "normal-lod-multiple": [given(sd=lambda sd, k=k: sd * k / 3) for k in (2, 3.09, 3.29, 3.3)],
    "blank-over-sample-fields": [given(blank_fields=lambda fields: fields)],
    "blank-ignored": [given(blank_fibers=0)],
    "blank-fields-100": [given(blank_fields=100)],
    "blank-not-per-field": [given(blank_fields=1)],
    "blank-added": [given(blank_fibers=lambda blank_fibers: -blank_fibers)],
    "fields-100": [given(fields=100), given(fields=100, blank_fields=100)],
    "half-fibers-dropped": halves(int),
    "half-fibers-rounded-up": halves(lambda count: int(count + 0.5)),
    "field-area-fixed": [given(field_area=0.00785)],
    "filter-area-fixed": [given(filter_area=385)],
    "whole-disc-area": [given(filter_area=round(math.pi * 12.5**2, 1))],
    "constant-49": [then(lambda c, field_area, filter_area: c * 49 / (filter_area / field_area / 1000))],
    "litres-not-converted": [given(filter_area=lambda filter_area: filter_area * 1000)],
    "volume-converted-twice": [given(filter_area=lambda filter_area: filter_area / 1000)],
    "density-per-field": [then(lambda value, field_area: value * field_area)],
    "time-in-hours": [given(minutes=lambda minutes=0: minutes / 60, target=lambda target=0: target * 60)],
    "density-rounded": [rounded_density],
    "diameters-not-squared": [by(unsquared_diameters)],
    "cv-natural-log": [cv(math.log, 10)],
    "cv-natural-exponent": [cv(math.log10, math.e)],
    "recount-without-roots": [
        by(lambda first, second, sr: abs(first - second) > 2.77 * (first + second) / 4 * sr)
    ],
    "recount-sr-not-halved": [
        by(
            lambda first, second, sr: (
                abs(first**0.5 - second**0.5) > 2.77 * (first**0.5 + second**0.5) / 2 * sr
            )
        )
    ],
    "cube-root-in-floats": [by(lambda enclosure_area: {1000: 8, 300: 5}[enclosure_area])],
    "samples-rounded-up": [by(lambda enclosure_area: {1000: 9, 300: 6}[enclosure_area])],
    "half-fiber-not-raised": [then(lambda c, fibers: c / 2 if fibers == 0.5 else c)],
    "per-cc-for-per-m3": [then(lambda c: c * 1e-6)],
    "zero-limit-two-sided": [by(lambda n: plain.chi_square_limits(n, 0.95) if n else (0, -math.log(0.025)))],
    "issue-2-limits-for-issue-3": with_pivots((-1.5, 2)),
    "paper-limits-for-hsg248": [by(lambda n: plain.limits_from_pivots(n, 0.2, -1.8, 2.1))],
}


def questions(model):
    """The arguments to compare at. A fault that shows only at a half or at 0 gets those too."""
    function = FUNCTIONS[model.function]
    found = [{name: VALUES[name][index] for name in function.parameter_names} for index in (0, 1)]
    if "n" in found[0] and model.fault.startswith("half-"):
        found.append(found[0] | {"n": 7.5})
    if model.fault in ("negative-root-squared", "zero-limit-two-sided"):
        found.append(found[1] | {"n": 0})
    if model.fault == "r-not-inverted":  # a smaller s puts the upper limit past what the example can find
        found = [each | {"s": 0.55} for each in found]
    return found


def agree(written, model):
    for arguments in questions(model):
        try:
            expected = written(model.function, **arguments)
        except (TypeError, KeyError):  # this way of writing it is for another function
            return False
        if not np.allclose(model.code(*arguments.values()), expected, rtol=1e-7, atol=0):
            return False
    return True


PREDICTED = defaultdict(list)
for each in MODELS:
    if each.predictable:
        PREDICTED[each.fault].append(each)


@pytest.mark.parametrize("fault", PREDICTED)
def test_each_model_gives_the_values_of_its_fault(fault):
    used = set()
    for model in PREDICTED[fault]:
        ways = {way for way in WRITTEN_AGAIN[fault] if agree(way, model)}
        assert ways, model.function
        used |= ways
    assert used == set(WRITTEN_AGAIN[fault])


LIGHT, SHIFT = (3, 100, 0, 100, 480, 0.00785, 385), (0.12, 240, 0.06, 120, 0.3, 40)
"""The LOD of this sample is 7 × 385/480,000 = 0.00561, and Σ(C·T) of this shift is 48."""

# The models that are only specimens, each with a value worked out by hand. An exception stands for itself.
SPECIMENS = {
    "tail-by-subtraction": ((60, 2, 0), 0),  # the true tail is 6e-67
    # 1 − p is 1e-15, which beside 1 is held as 9 × 2⁻⁵³. So the mean is taken as r times that.
    "small-s-cancellation": ((12, 10, 1e-8), pytest.approx(stats.poisson.cdf(12, 9e16 / 2**53), rel=1e-6)),
    "non-integer-r-refused": ((10, 10, 0.3), ValueError),
    "probability-out-of-range": ((90, 1, 0), 1.0009),
    "overflow": ((171, 171, 0), OverflowError),  # 171! is 1.2e309
    "no-poisson-branch": ((10, 10, 0), ZeroDivisionError),
    "undefined-at-zero-mean": ((0, 0, 0.2), ValueError),
    "undefined-at-zero-count": ((0, 0.9), (math.nan, -math.log(0.05))),
    "half-counts-refused": ((5.5, 0.2), ValueError),
    "singular-lower-limit": ((10, 0.5), ZeroDivisionError),
    "upper-limit-past-pole": ((1, 1), ((6 - 48**0.5) / -6, (4.25 + 23.0625**0.5) / -2.5)),
    "invalid-input-answered": ((-1, 2), 5),
    "other-function": ((10, 0.9), (5.42540569709, 16.9622192357)),  # the contract's chi-square limits
    "result-rounded": ((7, 1000, 385), 0.003),
    "single-precision": ((1, 10, 0, 1, 1), pytest.approx(13421773 / 2**27, rel=1e-15)),
    "pair-swapped": ((100, 0.2, 0.95), (161.430795325, 66.4772726831)),
    "constant-factor": ((7, 1000, 385), 2695),
    "constant-offset": ((0.95, 10, 0.2), 16.1661417597),
    "less-than-lost": (LIGHT, "0.006"),
    "less-than-zero": ((3, 100, 0, 100, 1200, 0.00785, 385), "<0.00"),
    "limit-cut-off": (LIGHT, "<0.005"),
    "half-lod-as-result": (LIGHT, "0.003"),
    "no-result-at-zero": ((2, 100, 2, *LIGHT[3:]), ""),
    "input-ignored": ((24, 100, 1, 100, 60, 0.00785, 385), "0.024"),  # the contract's value for 480 L
    "negative-result": ((1, 100, 3, *LIGHT[3:]), "-0.002"),
    "detection-hidden": ((12, *LIGHT[1:]), "<0.006"),
    "lod-count-as-density": (LIGHT, "<0.004"),
    "rounded-twice": ((23, 100, 0, 100, 480.5, 0.00785, 385), "0.024"),  # 0.02348
    "result-truncated": ((24, 100, 1, *LIGHT[3:]), "0.023"),  # 0.023501
    "result-rounded-up": ((8, *LIGHT[1:]), "0.009"),  # 0.00817
    "non-detect-printed-as-zero": (LIGHT, "0.000"),
    "lod-ignores-volume": (LIGHT, "<0.001"),
    "result-printed-as-zero": ((8, 100, 0, 100, 1200, 0.00785, 385), "0.00"),  # 0.00327
    "twa-plain-mean": (SHIFT, "0.1600"),
    "twa-over-sampled-time": (SHIFT, "0.1200"),
    "twa-hours-divisor": (SHIFT, "6.0000"),
    "twa-hours-over-480": (SHIFT, "0.0017"),
    "twa-results-summed": (SHIFT, "0.4800"),
    "twa-last-sample-left-out": (SHIFT, "0.0750"),
}


@pytest.mark.parametrize("model", [each for each in MODELS if not each.predictable], ids=lambda m: m.fault)
def test_each_specimen_gives_the_value_worked_out_by_hand(model):
    arguments, expected = SPECIMENS[model.fault]
    if isinstance(expected, type):
        with pytest.raises(expected):
            model.code(*arguments)
    else:
        is_number = isinstance(expected, int | float | tuple)
        assert model.code(*arguments) == (
            pytest.approx(expected, abs=0, rel=1e-9, nan_ok=True) if is_number else expected
        )
