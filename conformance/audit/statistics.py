"""Confidence limits, limits of detection and decisions, from `reference_impl`, cached for bulk work."""

import bisect
import functools
import math
from enum import StrEnum
from typing import NamedTuple

import reference_impl
from conformance.audit.methods import ASTM, OSHA
from conformance.audit.settings import CONFIDENCE, DECISION_LEVEL, USUAL_FIELDS, Settings
from reference_impl.standards.niosh7400 import density_formula
from reference_impl.standards.osha_id160 import cv_formula, cv_limits_formula

Interval = tuple[float, float]

_ONE_SIDED_Z = float(reference_impl.normal_quantile((1 + CONFIDENCE) / 2))


class Decision(StrEnum):
    """Where a result stands against the exposure limit, with 95% confidence."""

    BELOW = "below"
    ABOVE = "above"
    INCONCLUSIVE = "inconclusive"


_BELOW, _ABOVE, _INCONCLUSIVE = Decision  # looking a member up on its class is slow in bulk


class Thresholds(NamedTuple):
    """What separates a detection from the background, for one number of fields and one graticule."""

    lods: tuple[float, ...]
    """The method's limit of detection in fibers/mm², then the other readings of its rule."""
    lowest_lod: float
    highest_lod: float
    decision_count: int
    decision_density: float


def decide(interval: Interval, limit: float) -> Decision:
    """The decision from one-sided 95% limits. A value equal to the limit complies."""
    return _BELOW if interval[1] <= limit else _ABOVE if interval[0] > limit else _INCONCLUSIVE


@functools.cache
def formula_5_limits(count: float, s: float, astm: bool = False) -> Interval:
    """The limits on the mean count that NIOSH 7400 and ASTM D7201 share."""
    lower, upper = (reference_impl.astm_d7201_limits if astm else reference_impl.niosh7400_limits)(count, s)
    return float(lower), float(upper)


@functools.cache
def paper_limits(count: float, s: float, confidence: float = CONFIDENCE) -> Interval:
    """The paper's negative-binomial limits on the mean count."""
    lower, upper = reference_impl.confidence_limits(count, s, confidence)
    return float(lower), float(upper)


class Statistics:
    """The statistics under one choice of settings."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.method_decides = settings.method.confirms("limits") and settings.method_s is not None
        """Otherwise the paper's limits give the decision."""
        self._formula_5_s = settings.method_s if self.method_decides else None
        self._decision_counts: list[tuple[float, int]] = []
        self.thresholds = functools.cache(self._thresholds)

    def method_limits(self, count: float, fields: float, field_area: float) -> Interval | None:
        """The method's limits on the mean count; None where it has none."""
        if self._formula_5_s is not None:
            return formula_5_limits(count, self._formula_5_s, self.settings.method is ASTM)
        density = density_formula(count, fields, 0.0, 1.0, field_area)
        # Below the detection limit the example curve runs off to infinity.
        if self.settings.method is OSHA and density >= (OSHA.lod_density or 0):
            return cv_limits_formula(count, cv_formula(math.log10(density)), _ONE_SIDED_Z)
        return None

    def _thresholds(self, fields: float, field_area: float) -> Thresholds:
        settings, method = self.settings, self.settings.method
        in_counted_fields = density_formula(method.lod_count, fields, 0.0, 1.0, field_area)
        if settings.lod is not None:
            lods: tuple[float, ...] = (settings.lod,)
        elif method.lod_density is None:
            lods = (in_counted_fields,)
        else:
            in_100_fields = density_formula(method.lod_count, USUAL_FIELDS, 0.0, 1.0, field_area)
            lods = tuple(dict.fromkeys((method.lod_density, in_100_fields, in_counted_fields)))
        count = self._decision_count(fields * field_area)
        net = density_formula(float(count), fields, 0.0, 1.0, field_area) - settings.background
        return Thresholds(lods, min(lods), max(lods), count, net)

    def _decision_count(self, area: float) -> int:
        """The count never falls as the area grows, so between two areas with the same count it is known."""
        known = self._decision_counts
        place = bisect.bisect(known, (area, 0))
        if 0 < place < len(known) and known[place - 1][1] == known[place][1]:
            return known[place][1]
        settings = self.settings
        count = reference_impl.decision_count(
            settings.background, area, settings.background_s, DECISION_LEVEL
        )
        known.insert(place, (area, count))
        return count
