"""What a constant factor in a program's results stands for: its own areas, or a known fault."""

import math
from collections.abc import Collection, Iterator

from conformance.judging.fitting import costs
from conformance.judging.fitting.ranges import Range
from conformance.judging.fitting.suspect import Suspect
from conformance.lab.causes import UNIT_FACTORS, WHOLE_DISC
from conformance.lab.procedure import DIAMETERS, INPUT, area_from
from conformance.lab.rounding import roundest
from reference_impl.standards.osha_id160 import SHORTCUT_CONSTANT

_WHOLE_DISCS = (490.9, WHOLE_DISC, 490.87, 491.0, 490.0)
"""The area of a 25 mm disc, as programs type it."""
_KNOWN = {
    "field_area": ({"graticule_diameter": 100.0},),
    "filter_area": (
        {"filter_area": 380.0},
        {"filter_area": 855.0},
        {"filter_diameter": 22.0},
        {"filter_diameter": 22.1},
    ),
}
_USUAL = {"field_area": (0.007, 0.009), "filter_area": (340, 420)}
_USUAL_SCALES = (0.9, 1.1)
_CREDIBLE = {"field_area": ((0.005, 0.0125),), "filter_area": ((250, 470), (660, 1000))}
"""Only an area in these ranges is offered as a procedure. They leave out whole discs and slips of a unit."""
_ROUND_FACTORS = (10.0, 0.1, 100.0, 0.01, 2.0, 0.5, 1 / 60, 1e6, 1e-6)


def with_scale(
    suspect: Suspect, scales: Range, arguments: Collection[str], filter_areas: list[float]
) -> list[Suspect]:
    """Each reading of a factor in this range. `filter_areas` are those that the printed LOD implies."""
    typed = [key for key in DIAMETERS if key in arguments and getattr(suspect.procedure, key) != INPUT]
    base, (low, high), found = _constant(suspect), scales, []
    # Answers with few digits leave the factor too open to fit an area to it.
    is_measured = high < 1.05 * low
    # Where a usual area gives the factor, a fault and an odd area that cancel out are no rival to it.
    is_usual = bool(typed) and low <= _USUAL_SCALES[1] and high >= _USUAL_SCALES[0]
    for start, free in (
        *_as_it_is_or_49(suspect, typed),
        *(() if is_usual else _slipped(suspect, typed, arguments)),
    ):
        for each, left in _known_areas(start, free, filter_areas):
            needed = low * base / _constant(each), high * base / _constant(each)
            if needed[0] <= 1 <= needed[1]:
                found.append(each)
            elif is_measured:
                found += [fit for key in left for fit in _fitted(each, key, needed)]
    if is_measured and not low <= 1 <= high:
        factor = roundest(low, high)
        cost = costs.FAULT + costs.fitted_factor(_figures(factor))
        found.append(suspect.with_fault("constant-factor", cost, factor=factor))
    # An area that only makes the constant 49 would excuse that fault.
    if any("constant-49" in each.faults for each in found):
        found = [
            each for each in found if each is suspect or "constant-49" in each.faults or not _is_49(each)
        ]
    return sorted(found, key=lambda each: each.cost)


def _is_49(suspect: Suspect) -> bool:
    return math.isclose(_constant(suspect), 1000 * SHORTCUT_CONSTANT, rel_tol=1.5e-4)


def _constant(suspect: Suspect) -> float:
    return suspect.factor * suspect.procedure.area("filter_area") / suspect.procedure.area("field_area")


def _as_it_is_or_49(suspect: Suspect, typed: list[str]) -> Iterator[tuple[Suspect, list[str]]]:
    """The suspect, and it with OSHA's constant, each beside the areas that may still be the lab's own."""
    yield suspect, typed
    if len(typed) == 2:
        areas = suspect.procedure.method_in_force.standard.practice
        usual = suspect.with_terms(0, field_area=areas.field_area, filter_area=areas.filter_area)
        yield usual.with_fault("constant-49", factor=1000 * SHORTCUT_CONSTANT / _constant(usual)), []


def _slipped(
    suspect: Suspect, typed: list[str], arguments: Collection[str]
) -> Iterator[tuple[Suspect, list[str]]]:
    """The suspect with each large fault of scale, beside the areas that may still be the lab's own."""
    for fault, factor in (*UNIT_FACTORS.items(), *(("constant-factor", each) for each in _ROUND_FACTORS)):
        if "filter_area" in arguments or fault == "constant-factor":
            # A sampling time in hours is too small, where a concentration from hours is too large.
            is_time = "target" in arguments and factor in (60, 1 / 60)
            yield suspect.with_fault(fault, factor=1 / factor if is_time else factor), typed
    if "filter_area" in typed:
        for disc in _WHOLE_DISCS:
            yield (
                suspect.with_terms(0, filter_area=disc).with_fault("whole-disc-area"),
                [k for k in typed if k != "filter_area"],
            )
    if "field_area" in typed:
        yield (
            suspect.with_terms(0, field_area=1.0).with_fault("density-per-field"),
            [k for k in typed if k != "field_area"],
        )


def _known_areas(
    start: Suspect, free: list[str], filter_areas: list[float]
) -> list[tuple[Suspect, list[str]]]:
    """The suspect with areas that labs often type, beside the areas that were left as they are."""
    found = [(start, free)]
    for key in free:
        choices = [(costs.COMMON_AREA, keys) for keys in _KNOWN[key]]
        if key == "filter_area":
            choices += [
                (costs.AREA_FROM_LOD, {key: area}) for area in filter_areas if _is_credible(key, area)
            ]
        found += [
            (each.with_terms(cost, **keys), [other for other in left if other != key])
            for each, left in found
            for cost, keys in choices
        ]
    return found


def _fitted(suspect: Suspect, key: str, needed: Range) -> Iterator[Suspect]:
    """The suspect with the roundest area, and the roundest diameter, that scales it by a needed factor."""
    now, diameter = suspect.procedure.area(key), DIAMETERS[key]
    low, high = sorted(now * scale if key == "filter_area" else now / scale for scale in needed)
    if _is_credible(key, low):
        area = roundest(low, high)
        size = roundest(*(math.sqrt(end / area_from(diameter, 1)) for end in (low, high)))
        cost = 0.0 if _USUAL[key][0] <= area <= _USUAL[key][1] else costs.UNUSUAL_SIZE
        cost += costs.FILTER_BEFORE_FIELD if key == "filter_area" else 0.0
        yield suspect.with_terms(cost + costs.fitted_area(_figures(area)), **{key: area})
        if _figures(size) < _figures(area):
            yield suspect.with_terms(cost + costs.fitted_diameter(_figures(size)), **{diameter: size})


def _is_credible(key: str, area: float) -> bool:
    return any(least <= area <= most for least, most in _CREDIBLE[key])


def _figures(number: float) -> int:
    return len(f"{number:.14e}".partition("e")[0].replace(".", "").rstrip("0"))
