"""Faults in decision and detection limits."""

import math
from collections.abc import Iterator

from conformance.examples import scipy_candidate as good
from conformance.faults.models.model import Model, altered, misread, sound, taking

_NET_DENSITIES = ("lod", "detection_limit", "smooth_detection_limit")


def _net_density_faults(name: str) -> Iterator[Model]:
    net = sound(name)
    yield Model("background-not-subtracted", name, lambda b, *rest: net(b, *rest) + b)
    yield Model("count-for-density", name, lambda b, area, *rest: net(b, area, *rest) * area)


def _detected_at_the_count(background: float, area: float, s: float, level: float, power: float) -> float:
    count = good.decision_count(background, area, s, level)
    # The mean at which Pr[count ≤ c − 1] = 1 − power is an exact upper limit.
    return good.exact_limits(count - 1, s, 2 * power - 1)[1] / area - background


def models() -> Iterator[Model]:
    """This topic's models."""
    for name in _NET_DENSITIES:
        yield from _net_density_faults(name)
    yield Model(
        "count-for-density", "background_sd", lambda b, area, s: good.background_sd(b, area, s) * area
    )
    yield from misread("counted-area-ignored", taking("area"), lambda **_: {"area": 1})
    yield Model(
        "counted-area-ignored", "lod", lambda b, area, s, level: good.quantile(level, b, s) / area - b
    )
    yield from misread("counted-area-fixed", taking("area"), lambda **_: {"area": 0.785})
    yield from misread("background-fixed", taking("background"), lambda **_: {"background": 2.5})
    yield from misread("power-fixed", taking("power"), lambda **_: {"power": 0.8})
    yield from misread("power-complemented", taking("power"), lambda power, **_: {"power": 1 - power})
    yield Model("area-multiplied", "background_sd", lambda b, area, s: math.sqrt(b * area + (s * b) ** 2))
    yield Model("normal-lod-for-exact", "lod", lambda b, area, s, level: 3 * good.background_sd(b, area, s))
    yield Model(
        "normal-lod-for-exact",
        "lod",
        lambda b, area, s, level: good.pivot_limit(level, 0) * good.background_sd(b, area, s),
    )
    yield from altered("lod-clamped", ["lod"], lambda density: max(density, 0))
    yield Model("detected-at-decision-count", "detection_limit", _detected_at_the_count)
    yield Model("smooth-detection-limit-for-exact", "detection_limit", good.smooth_detection_limit)
    for name in _NET_DENSITIES[1:]:
        yield Model("decision-limit-for-detection-limit", name, lambda *arguments: good.lod(*arguments[:4]))
    yield Model("normal-lod-background-lost", "normal_lod", lambda background, sd: 3 * sd)
    for multiple in (2, 3.09, 3.29, 3.3):
        yield Model(
            "normal-lod-multiple", "normal_lod", lambda background, sd, k=multiple: background + k * sd
        )
