"""Confidence limits, limits of detection and decisions, from `reference_impl`, cached for bulk work."""

import bisect
import functools
from enum import StrEnum
from typing import NamedTuple

import reference_impl
from conformance.lab.settings import CONFIDENCE, DECISION_LEVEL, Settings
from reference_impl.standards.niosh7400 import density_formula
from reference_impl.standards.rules import CountLimits

Interval = tuple[float, float]


class Decision(StrEnum):
    """Where a result stands against the exposure limit, with 95% confidence."""

    BELOW = "below"
    ABOVE = "above"
    INCONCLUSIVE = "inconclusive"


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
    return (
        Decision.BELOW
        if interval[1] <= limit
        else Decision.ABOVE
        if interval[0] > limit
        else Decision.INCONCLUSIVE
    )


@functools.cache
def limits_by(limits: CountLimits, count: float, s_or_density: float) -> Interval | None:
    """A standard's limits on the mean count."""
    return limits.formula(count, s_or_density)


@functools.cache
def paper_limits(count: float, s: float, confidence: float = CONFIDENCE) -> Interval:
    """The paper's negative-binomial limits on the mean count."""
    lower, upper = reference_impl.confidence_limits(count, s, confidence)
    return float(lower), float(upper)


_decision_count = functools.cache(reference_impl.decision_count)


class Statistics:
    """The statistics under one choice of settings."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        own = settings.method.standard.count_limits
        self._own_limits = own if own and (settings.method_s is not None or not own.uses_s) else None
        self.method_decides = settings.method.confirms("limits") and self._own_limits is not None
        """Otherwise the paper's limits give the decision."""
        self._decision_counts: list[tuple[float, int]] = []
        self.thresholds = functools.cache(self._thresholds)
        self.method_limits = functools.lru_cache(maxsize=16_384)(self._method_limits)

    def _method_limits(self, count: float, fields: float, field_area: float) -> Interval | None:
        """The method's limits on the mean count; None where it has none."""
        own = self._own_limits
        if own is None:
            return None
        if own.uses_s:
            return limits_by(own, count, self.settings.paper_s)
        return own.formula(count, density_formula(count, fields, 0.0, 1.0, field_area))

    def _thresholds(self, fields: float, field_area: float) -> Thresholds:
        settings = self.settings
        lods = tuple(dict.fromkeys(lod.density_in(float(fields), field_area) for lod in settings.lods))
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
        count = _decision_count(settings.background, area, settings.background_s, DECISION_LEVEL)
        known.insert(place, (area, count))
        return count
