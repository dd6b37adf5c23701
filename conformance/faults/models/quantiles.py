"""Faults in exact and approximate quantiles."""

import math
from collections.abc import Callable, Iterator
from statistics import NormalDist

from conformance.examples import scipy_candidate as good
from conformance.faults.models.model import Model, altered, misread, taking

_NORMAL = NormalDist()


def _equation_12(fault: str, formula: Callable[[float, float, float], float]) -> Iterator[Model]:
    """Both approximate quantiles, from a faulty function of z, the mean and s."""

    def smooth(level: float, mean: float, s: float) -> float:
        return formula(_NORMAL.inv_cdf(level), mean, s)

    yield Model(fault, "smooth_quantile", smooth)
    yield Model(fault, "step_quantile", lambda *arguments: 1 + int(smooth(*arguments) - 0.5))


def _scaled_skew(fault: str, in_eq_12: float, in_eq_15: float) -> Iterator[Model]:
    def pivot(level: float, s: float) -> float:
        z = _NORMAL.inv_cdf(level)
        return z + in_eq_15 * (z * z - 1) * s / 3

    def limits(n: float, s: float, confidence: float) -> good.Pair:
        return good.limits_from_pivots(n, s, pivot((1 - confidence) / 2, s), pivot((1 + confidence) / 2, s))

    yield from _equation_12(fault, lambda z, mean, s: _normal(z, mean, s) + in_eq_12 * _skew(z, mean, s))
    yield Model(fault, "pivot_limit", pivot)
    yield Model(fault, "confidence_limits", limits)


def _normal(z: float, mean: float, s: float) -> float:
    return mean + z * math.sqrt(mean + (s * mean) ** 2)


def _skew(z: float, mean: float, s: float) -> float:
    return (z * z - 1) * (1 + 2 * mean * s * s) / 6


def _typed(level: float, decimals: int) -> float:
    """The level whose z is this level's z, rounded."""
    return _NORMAL.cdf(round(_NORMAL.inv_cdf(level), decimals))


def _typed_z(decimals: int) -> Iterator[Model]:
    yield from misread(
        "z-typed",
        ("smooth_quantile", "step_quantile", "pivot_limit"),
        lambda level, **_: {"level": _typed(level, decimals)},
    )
    yield from misread(
        "z-typed",
        ("confidence_limits", "direct_limits", "poisson_limits"),
        lambda confidence, **_: {"confidence": 2 * _typed((1 + confidence) / 2, decimals) - 1},
    )
    yield from misread(
        "z-typed", ["smooth_detection_limit"], lambda power, **_: {"power": _typed(power, decimals)}
    )


def models() -> Iterator[Model]:
    """This topic's models."""
    for fault, step in (("quantile-one-low", -1), ("quantile-one-high", 1)):
        whole = ("quantile", "step_quantile", "decision_count")
        yield from altered(fault, whole, lambda count, step=step: count + step)
        yield Model(
            fault, "lod", lambda b, area, s, level, step=step: good.lod(b, area, s, level) + step / area
        )
    yield from altered("quantile-one-low", ("quantile", "decision_count"), lambda count: max(count - 1, 0))
    yield from misread("level-complemented", taking("level"), lambda level, **_: {"level": 1 - level})
    yield from misread(
        "level-taken-two-sided", taking("level"), lambda level, **_: {"level": (1 + level) / 2}
    )
    yield from misread("level-fixed", taking("level"), lambda **_: {"level": 0.95})
    yield from misread("level-fixed", taking("level"), lambda **_: {"level": 0.999})
    yield Model("approximate-quantile", "quantile", good.step_quantile)
    yield Model("approximate-quantile", "quantile", lambda *arguments: max(0, good.step_quantile(*arguments)))
    yield Model(
        "approximate-quantile",
        "decision_count",
        lambda b, area, s, level: good.step_quantile(level, b * area, s),
    )
    yield from _scaled_skew("skew-dropped", 0, 0)
    yield from _scaled_skew("skew-sign", -1, -1)
    yield from _scaled_skew("skew-divisor", 2, 0.5)
    yield from _equation_12("skew-factor-2-lost", lambda z, m, s: _normal(z, m, s) + _skew(z, m / 2, s))
    yield from _equation_12(
        "deviations-added", lambda z, m, s: m + z * (math.sqrt(m) + s * m) + _skew(z, m, s)
    )
    yield Model("deviations-added", "relative_sd", lambda n, s: n**-0.5 + s)
    yield Model("deviations-added", "background_sd", lambda b, area, s: math.sqrt(b / area) + s * b)
    yield Model(
        "step-half-lost", "step_quantile", lambda *arguments: 1 + int(good.smooth_quantile(*arguments))
    )
    yield from altered("pivot-unsigned", ["pivot_limit"], abs)
    yield Model(
        "pivot-mirrored",
        "pivot_limit",
        lambda level, s: good.pivot_limit(level, s) if level >= 0.5 else -good.pivot_limit(1 - level, s),
    )
    for decimals in (2, 3, 4):
        yield from _typed_z(decimals)
