"""Faults in the distribution's parameters and tails."""

import math
from collections.abc import Callable, Iterator
from statistics import NormalDist
from typing import TypeAlias

from conformance.examples import scipy_candidate as good
from conformance.faults.models.model import Model, altered, misread, taking

Reparameterise: TypeAlias = Callable[[float, float], tuple[float, float]]

_OF_THE_MEAN = ("pmf", "cdf", "sf", "quantile")
_EXACT = (*_OF_THE_MEAN, "exact_limits", "decision_count", "lod", "detection_limit")


def _reparameterised(fault: str, change: Reparameterise) -> Iterator[Model]:
    """Code that builds the distribution of another mean and s. Its Poisson branch is sound."""

    def changed(mean: float, s: float) -> dict[str, float]:
        return dict(zip(("mean", "s"), change(mean, s) if s else (mean, s), strict=True))

    def count(background: float, area: float, s: float, level: float) -> int:
        return good.quantile(level, **changed(background * area, s))

    yield from misread(fault, _OF_THE_MEAN, lambda mean, s, **_: changed(mean, s))
    yield Model(fault, "decision_count", count)
    yield Model(
        fault, "lod", lambda background, area, *rest: count(background, area, *rest) / area - background
    )


def _whole_r(fault: str, to_whole: Callable[[float], int]) -> Iterator[Model]:
    # p may have been worked out from the whole r, or from the true one.
    yield from _reparameterised(fault, lambda mean, s: (mean, to_whole(1 / s**2) ** -0.5))
    yield from _reparameterised(
        fault, lambda mean, s: (to_whole(1 / s**2) * mean * s * s, to_whole(1 / s**2) ** -0.5)
    )


def _normal(mean: float, s: float) -> NormalDist:
    return NormalDist(mean, math.sqrt(mean + (s * mean) ** 2))


def _normal_models(shift: float) -> Iterator[Model]:
    fault = "normal-approximation"
    yield Model(fault, "cdf", lambda n, mean, s: math.erfc(-_normal(mean, s).zscore(n + shift) / 2**0.5) / 2)
    yield Model(fault, "sf", lambda n, mean, s: math.erfc(_normal(mean, s).zscore(n + shift) / 2**0.5) / 2)
    yield Model(
        fault, "quantile", lambda level, mean, s: max(0, math.ceil(_normal(mean, s).inv_cdf(level) - shift))
    )


def models() -> Iterator[Model]:
    """This topic's models."""
    yield from _reparameterised("p-swapped", lambda mean, s: (1 / (mean * s**4), s))
    yield from _whole_r("r-truncated", int)
    yield from _whole_r("r-rounded", round)
    yield from misread("s-not-squared", taking("s"), lambda s, **_: {"s": math.sqrt(s)})
    yield from misread("s-squared-twice", taking("s"), lambda s, **_: {"s": s * s})
    yield from misread("r-not-inverted", _EXACT, lambda s, **_: {"s": 1 / s if s else 0})
    yield from misread("s-as-percent", taking("s"), lambda s, **_: {"s": s / 100})
    yield from misread("poisson-only", taking("s"), lambda **_: {"s": 0})
    yield from misread("s-fixed", taking("s"), lambda **_: {"s": 0.2})
    yield from misread("s-fixed", taking("s"), lambda **_: {"s": 0.45})
    yield from _normal_models(0)
    yield from _normal_models(0.5)
    yield Model("normal-approximation", "pmf", lambda n, mean, s: _normal(mean, s).pdf(n))
    yield Model("count-left-out", "cdf", lambda n, mean, s: good.cdf(n - 1, mean, s) if n else 0)
    yield Model("count-in-upper-tail", "sf", lambda n, mean, s: good.sf(n - 1, mean, s) if n else 1)
    yield from altered("tails-swapped", ("cdf", "sf"), lambda probability: 1 - probability)
    yield Model("pmf-for-cdf", "cdf", good.pmf)
    yield Model("zero-term-left-out", "cdf", lambda n, mean, s: good.cdf(n, mean, s) - good.cdf(0, mean, s))
