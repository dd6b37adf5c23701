"""The LOD, the LOQ and the reporting limit that a program's light samples show."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from conformance.judging.fitting import costs
from conformance.judging.fitting.ranges import Range, common_range
from conformance.judging.fitting.suspect import Observation, Suspect
from conformance.lab.expectation import limit_sources
from conformance.lab.printed import Says
from conformance.lab.rounding import roundest
from conformance.lab.settings import USUAL_FIELDS
from reference_impl.standards.rules import Lod

_MOST_AREAS = 30
_PRINTED_FROM = ((0.5, 0.5), (1.0, 0.0), (0.0, 1.0))
"""The steps below and above a printed limit that it may come from: rounded to nearest, up, or cut off."""


class LightSamples:
    """What a program printed where it found few fibers or none."""

    def __init__(self, observations: Sequence[Observation]) -> None:
        usual = [seen for seen in observations if seen.basis.fields == USUAL_FIELDS]
        no_blank = [seen for seen in usual if not seen.basis.blank.fibers]
        limits = [seen for seen in usual if seen.printed.says is Says.LESS_THAN and seen.printed.shown > 0]
        # A count of 0 shows the LOD even if its "<" was lost.
        at_zero = [seen for seen in usual if not seen.basis.fibers and seen.printed.shown > 0]
        self.floor = min((seen.printed.shown for seen in (*limits, *at_zero)), default=None)
        """The least limit that is printed. It may be a reporting limit."""
        self._limits = [seen for seen in limits if seen.printed.shown != self.floor]
        self._at_zero = [seen for seen in at_zero if seen.printed.shown != self.floor]
        most = max((seen.basis.fibers for seen in self._limits), default=0)
        self._at_top = [seen for seen in self._limits if seen.basis.fibers >= 0.8 * most]
        """The limits that are printed for the highest counts. They are the LOQ, if there is one."""
        self._has_sign = all(seen.printed.says is Says.LESS_THAN for seen in at_zero)

        def least_count(*kinds: Says) -> float:
            said = [seen for seen in no_blank if seen.printed.says in kinds]
            return min(
                (s.basis.fibers for s in said if s.printed.shown or s.printed.says is not Says.NUMBER),
                default=0,
            )

        self._least_number = least_count(Says.NUMBER)
        self._least_detected = least_count(Says.NUMBER, Says.LESS_THAN, Says.NOT_QUANTIFIED)
        self._has_three_words = self._least_detected not in (0, self._least_number)
        """It prints "ND", then "less than", then numbers."""

    def filter_areas(self, suspect: Suspect) -> list[float]:
        """The filter areas at which the LOD in force, if it is a density, gives the printed limits."""
        lods, areas = suspect.rules.lods, list[float]()
        if lods and lods[0].density and self._has_sign:
            per_density = suspect.procedure.area("filter_area") / lods[0].density
            for low, high in ((a * per_density, b * per_density) for a, b in self._lod_densities(suspect)):
                areas += [roundest(low, high), *range(math.ceil(low), int(high) + 1)[:_MOST_AREAS]]
        return list(dict.fromkeys(map(float, areas)))

    def with_limits(self, suspect: Suspect) -> list[Suspect]:
        """The suspect with each LOD, LOQ and reporting limit worth trying, the cheapest first."""
        procedure = suspect.procedure
        lods: list[tuple[float, Lod | str]] = [(costs.CHOICE, "none")]
        if procedure.lod:
            lods += [(costs.CHOICE, lod) for lod in procedure.method_in_force.standard.practice.lods[:1]]
        lods += _spellings(suspect, self._lod_densities(suspect), self._least_detected)
        found = [suspect, *(suspect.with_terms(cost, lod=lod) for cost, lod in lods)]
        found += [each for loq in self._loqs(suspect) for each in _with_loq(found, *loq)]
        for key in ("loq", "reporting_limit"):
            found += [_without(each, key) for each in found if getattr(procedure, key)]
        if self.floor not in (None, suspect.rules.reporting_limit):
            found += [each.with_terms(reporting_limit=self.floor) for each in found]
        return sorted(found, key=lambda each: each.cost)

    def _lod_densities(self, suspect: Suspect) -> list[Range]:
        if self._has_sign:
            return _densities(suspect, self._limits) or _densities(suspect, self._at_zero)
        # With no "<", the number may be the LOD or half of it.
        return [(n * low, n * high) for low, high in _densities(suspect, self._at_zero) for n in (1, 2)]

    def _loqs(self, suspect: Suspect) -> list[tuple[float, Lod]]:
        has_two_limits = self._has_three_words or (
            self._at_zero and self._has_sign and not _densities(suspect, self._limits)
        )
        if not has_two_limits:
            return []
        own = [(costs.CHOICE, lod) for lod in suspect.procedure.method_in_force.standard.practice.lods[:1]]
        return own + _spellings(suspect, _densities(suspect, self._at_top), self._least_number)


def _spellings(suspect: Suspect, densities: list[Range], least_above: float) -> list[tuple[float, Lod]]:
    """The ways to write a limit in one of these ranges. `least_above` is the least count seen above it."""
    area, found, counts = USUAL_FIELDS * suspect.procedure.area("field_area"), [], []
    # A program that prints only words shows its limit by the least count that is above it.
    for low, high in densities or [((least_above - 0.5) / area, least_above / area)]:
        density = roundest(low, min(high, max(low, least_above / area)) if least_above else high)
        if 0.1 <= density <= 1000:
            found.append((costs.ODD_DENSITY if density % 0.5 else costs.ROUND_DENSITY, Lod(density)))
        counts += [half / 2 for half in range(math.ceil(2 * low * area), int(2 * high * area) + 1)[:3]]
    for fibers, fields in itertools.product([*counts, least_above], (None, USUAL_FIELDS)):
        if 0.5 <= fibers <= 1000:
            cost = costs.COUNT_IN_100_FIELDS if fields else costs.COUNT_IN_FIELDS_COUNTED
            found.append((cost, Lod(fibers=fibers, fields=fields)))
    return list(dict.fromkeys(found))


def _densities(suspect: Suspect, limits: Sequence[Observation]) -> list[Range]:
    """For each way of rounding, the range of limits in fibers/mm² that gives all these printed ones."""

    def allowed(seen: Observation, below: float, above: float) -> Range:
        shown, (least, most) = seen.printed.shown, limit_sources(seen.printed, suspect.rounding)
        per_density = suspect.basis(seen.basis, with_faults=False).concentration_at(1.0) or math.nan
        low, high = shown - below * (shown - least), shown + 2 * above * (most - shown)
        return low / per_density * (1 - 1e-9), high / per_density * (1 + 1e-9)

    ranges = (common_range(allowed(seen, *steps) for seen in limits) for steps in _PRINTED_FROM)
    return [each for each in ranges if each and each[0] > 0 and each[1] < 1e4]


def _with_loq(suspects: Sequence[Suspect], cost: float, loq: Lod) -> Iterator[Suspect]:
    """Three tiers are seen in the answers, so they are believed before one limit that gives them too."""
    for each in suspects:
        sample = float(USUAL_FIELDS), each.procedure.area("field_area")
        if each.rules.lods and each.rules.lods[0].density_in(*sample) < loq.density_in(*sample):
            yield each.with_terms(cost - costs.THREE_TIERS_SEEN, loq=loq)


def _without(suspect: Suspect, key: str) -> Suspect:
    procedure = replace(suspect.procedure, **{key: None})  # type: ignore[arg-type]
    return replace(suspect, procedure=procedure, cost=suspect.cost + costs.CHOICE)
