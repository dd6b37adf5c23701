"""Estimating a laboratory's own s from slides that were counted more than once.

`from_recounts` and both intervals are fibercheck's own, and no standard's. Plain floats are used,
since an estimate from data is good to two or three digits.
"""

import functools
import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from statistics import NormalDist, fmean
from typing import NamedTuple, TypeAlias

CONFIDENCE = 0.95
LARGEST_S = 2.0
"""The search ends here. An upper limit of this size means that the counts set none."""

_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
_FIRST_TRIES = (0.0, 0.1, 0.2, 0.3, 0.45, 0.7, 1.2, LARGEST_S)
_LEAST_S = 1e-6
"""Stands in for 0, where r = 1/s² has no value."""


class Count(NamedTuple):
    """One count of a slide. Half fibers are allowed."""

    fibers: float
    fields: float = 100


Slide: TypeAlias = Sequence[Count]


class Estimate(NamedTuple):
    """An estimate of s, with its 95% interval."""

    s: float
    lower: float
    upper: float
    degrees_of_freedom: int


def degrees_of_freedom(slides: Iterable[Slide]) -> int:
    """One less than its number of counts for each slide that shows any fiber. A pair gives 1."""
    return sum(len(slide) - 1 for slide in slides if _is_informative(slide))


def from_recounts(slides: Iterable[Slide]) -> Estimate:
    """s from counts of different fields of each slide, with the Poisson part of eq. 1 taken out.

    Each slide's unknown loading is integrated out of the negative-binomial likelihood. Fitting it
    instead would halve the variance that pairs show, however many pairs there were.
    """
    used = _informative(slides)
    likelihood = functools.cache(_log_likelihood(used))
    s = _peak(likelihood)

    def surprise(trial: float) -> float:
        return math.copysign(math.sqrt(2 * max(likelihood(s) - likelihood(trial), 0)), trial - s)

    lower, upper = _interval(surprise, s)
    return Estimate(s, lower, _as_lognormal(upper), degrees_of_freedom(used))


def from_same_fields(slides: Iterable[Slide]) -> Estimate:
    """s from several counts of the very same fields: the paper's one-way analysis, with no Poisson part.

    s² is each slide's variance over its squared mean, averaged by degrees of freedom.
    """
    used = _informative(slides)
    if any(count.fields != slide[0].fields for slide in used for count in slide):
        raise ValueError("counts of the same fields must have the same number of fields")
    freedom, sizes = degrees_of_freedom(used), Counter(map(len, used))
    s = observed_sr(used)
    pooled = s**2

    def surprise(trial: float) -> float:
        # The mean and variance of `pooled` are exact for gamma counters. Its cube root is nearly normal.
        r, mean, spread = max(trial, _LEAST_S) ** -2, 0.0, 0.0
        for k, number in sizes.items():
            share = (k - 1) * k / (k * r + 1) / freedom
            mean += number * share
            spread += number * share**2 * 2 * k * k * r * (r + 1) / ((k - 1) * (k * r + 2) * (k * r + 3))
        width = math.sqrt(spread) / mean / 3
        return (1 - width**2 - math.cbrt(pooled / mean)) / width

    lower, upper = _interval(surprise, s)
    # The more counters a slide has, the less this estimate depends on the shape of their errors.
    upper += (_as_lognormal(upper) - upper) * 2 / (freedom / len(used) + 1)
    return Estimate(s, lower, max(upper, s), freedom)


def observed_sr(slides: Iterable[Slide]) -> float:
    """The pooled relative standard deviation of each slide's fibers per field, Poisson part included.

    For pairs it is √(mean of d²/2), where d is a pair's difference over its mean.
    """
    used, squares = _informative(slides), 0.0
    for slide in used:
        rates = [count.fibers / count.fields for count in slide]
        consensus = fmean(rates)
        squares += sum((rate / consensus - 1) ** 2 for rate in rates)
    return math.sqrt(squares / degrees_of_freedom(used))


def predicted_sr(slides: Iterable[Slide], s: float) -> float:
    """What eq. 1 predicts for `observed_sr`: √(1/n + s²), pooled in the same way.

    n is the count that a slide's loading leads one to expect in so many fields.
    """
    used, poisson = _informative(slides), 0.0
    for slide in used:
        rate = sum(count.fibers for count in slide) / sum(count.fields for count in slide)
        poisson += (len(slide) - 1) * fmean(1 / (rate * count.fields) for count in slide)
    return math.sqrt(poisson / degrees_of_freedom(used) + s**2)


def _is_informative(slide: Slide) -> bool:
    return len(slide) > 1 and any(count.fibers for count in slide)


def _informative(slides: Iterable[Slide]) -> list[Slide]:
    used = []
    for slide in slides:
        for fibers, fields in slide:
            if not (0 <= fibers < math.inf and 0 < fields < math.inf):
                raise ValueError(f"fibers must be 0 or more and fields above 0; got {fibers} in {fields}")
        if _is_informative(slide):
            used.append(slide)
    if not used:
        raise ValueError("slides must include one that was counted twice and shows a fiber")
    return used


Totals: TypeAlias = tuple[tuple[float, int, float], ...]
"""For each number of fields on a slide: that number, how many counts had it, and their fibers in all."""


def totals_of(slide: Slide) -> Totals:
    """All that fitting a slide's loading needs to know of its counts."""
    by_fields: dict[float, list[float]] = {}
    for fibers, fields in slide:
        by_fields.setdefault(fields, []).append(fibers)
    return tuple((fields, len(each), sum(each)) for fields, each in sorted(by_fields.items()))


def best_fit(totals: Totals, s: float) -> float:
    """The log likelihood at the most likely loading, less the terms that each count has by itself."""
    s2 = max(s, _LEAST_S) ** 2
    return _kernel(totals, s2, _fit(totals, s2)[0]) if any(fibers for _, _, fibers in totals) else 0.0


def _kernel(totals: Totals, s2: float, rate: float) -> float:
    total = 0.0
    for fields, k, fibers in totals:
        total += fibers * math.log(rate) - (fibers + k / s2) * math.log1p(s2 * rate * fields)
    return total


def _fit(totals: Totals, s2: float) -> tuple[float, float]:
    """The most likely fibers in a field, and the likelihood's curvature in its logarithm."""
    weighted_fibers = weighted_fields = 0.0
    for fields, k, fibers in totals:
        weight = 1 / (1 + s2 * fibers / k)
        weighted_fibers += weight * fibers
        weighted_fields += weight * k * fields
    rate, reach = weighted_fibers / weighted_fields, 1.0
    while True:  # Newton's method, with ever shorter steps allowed so that it can't swing to and fro
        slope = curvature = 0.0
        for fields, k, fibers in totals:
            mean = rate * fields
            weight = 1 / (1 + s2 * mean)
            slope += (fibers - k * mean) * weight
            curvature += (k + s2 * fibers) * mean * weight * weight
        step = slope / curvature
        if abs(step) > reach:
            step = math.copysign(reach, step)
        if abs(step) < 1e-6:
            return rate, curvature
        rate *= math.exp(step)
        reach *= 0.98


def _log_likelihood(slides: Sequence[Slide]) -> Callable[[float], float]:
    """The log likelihood of s, up to a constant, with each slide's log loading integrated out.

    The integral is Laplace's, corrected by the error that Laplace's method makes for equal fields.
    So it is exact for equal fields, for s = 0 and for high counts, and very close otherwise.
    """
    counts = Counter(count.fibers for slide in slides for count in slide)
    kinds = Counter(map(totals_of, slides))
    sums = Counter((len(slide), sum(count.fibers for count in slide)) for slide in slides)

    def at(s: float) -> float:
        s2 = max(s, _LEAST_S) ** 2
        r, total = 1 / s2, 0.0
        for n, number in counts.items():  # Γ(n + r)/(Γ(r)·rⁿ), in a form that keeps its digits as s → 0
            total += number * ((n + r - 0.5) * math.log1p(n * s2) - n + _stirling(n + r) - _stirling(r))
        for (k, fibers), number in sums.items():
            total += number * (_stirling(k * r) - _stirling(k * r + fibers))
        for totals, number in kinds.items():
            rate, curvature = _fit(totals, s2)
            total += number * (_kernel(totals, s2, rate) - math.log(curvature) / 2)
        return total

    return at


def _stirling(x: float) -> float:
    """What Stirling's formula leaves out of log Γ(x)."""
    if x > 50:
        return (1 - 1 / (30 * x * x)) / (12 * x)
    return math.lgamma(x) - (x - 0.5) * math.log(x) + x - 0.5 * math.log(math.tau)


def _as_lognormal(s: float) -> float:
    """The s of lognormal counters whose logarithms scatter as much as those of gamma counters with this s.

    Ratios of counts can hardly tell the two apart, so an upper limit has to allow for the larger.
    """
    r, shift = max(s, _LEAST_S) ** -2, 10
    far = r + shift
    trigamma = sum((r + i) ** -2 for i in range(shift)) + 1 / far + far**-2 / 2 + far**-3 / 6
    return min(math.sqrt(math.expm1(trigamma)), LARGEST_S)


def _peak(function: Callable[[float], float]) -> float:
    """Where a function of s is highest: a bracket is narrowed, and a parabola gives the last digits."""
    points = list(_FIRST_TRIES)
    while True:
        best = points.index(max(points, key=function))
        points = points[max(best - 1, 0) : best + 2]
        if points[-1] - points[0] < 0.004:
            break
        widest = max(range(1, len(points)), key=lambda i: points[i] - points[i - 1])
        points.insert(widest, (points[widest - 1] + points[widest]) / 2)
    if len(points) == 2:  # the peak is at an end of the range
        return max(points, key=function)
    left, middle, right = points
    rise = (function(middle) - function(left)) / (middle - left)
    fall = (function(middle) - function(right)) / (right - middle)
    return (left + middle + (right - left) * rise / (rise + fall)) / 2


def _interval(surprise: Callable[[float], float], s: float) -> tuple[float, float]:
    """The values around s at which `surprise`, a rising normal score, lies within ±1.96."""
    limits = []
    for sign, end in ((-1, 0.0), (1, LARGEST_S)):
        path = [s, *(trial for trial in _FIRST_TRIES[::sign] if sign * (trial - s) > 0)]
        outside = next((i for i, trial in enumerate(path) if sign * surprise(trial) > _Z), None)
        if outside is None:
            limits.append(end)
        else:
            limits.append(_solve(surprise, sign * _Z, path[outside - 1], path[outside]) if outside else s)
    return limits[0], limits[1]


def _solve(function: Callable[[float], float], target: float, a: float, b: float) -> float:
    """Where the function meets the target between a and b, by the Illinois method."""
    at_a, at_b = function(a) - target, function(b) - target
    while abs(at_b) > 1e-4 and abs(b - a) > 1e-9:
        new = b - at_b * (b - a) / (at_b - at_a)
        at_new = function(new) - target
        a, at_a = (b, at_b) if at_new * at_b < 0 else (a, at_a / 2)
        b, at_b = new, at_new
    return b
