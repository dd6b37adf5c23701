"""Proposing the questions about a lab's reported results. They look like a lab's work.

Volumes are whole litres, and loadings stay in the working range, so that a program which rounds the one or
flags the other is not held against it.
"""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

from conformance.contract import Function
from conformance.golden.spans import Draws, Span, routine_spans, significant
from conformance.lab.procedure import Procedure
from conformance.lab.rounding import Rounding
from reference_impl.standards.niosh7400 import concentration_formula, density_formula

Count = tuple[float, float, float, float, float]
"""Fibers, fields, the blank's fibers and fields, and the volume."""

LEAST_VOLUME, MOST_VOLUME = 25, 4000
OTHER_AREAS = {
    "field_area": (0.00754, 0.0077, 0.007854, 0.00801, 0.00817),
    "filter_area": (346.4, 380, 383.6, 385, 398, 855),
}

_VOLUMES = Span(LEAST_VOLUME, MOST_VOLUME, step=1)
_BLANKS = (
    (0, 100),
    (0, 100),
    (0.5, 100),
    (1, 100),
    (1.5, 100),
    (2, 100),
    (3, 100),
    (5, 100),
    (1, 200),
    (4.5, 200),
)
_USUAL_ROUNDINGS = tuple(Rounding(figures=n) for n in (1, 2, 3))
"""Between 0.01 and 0.1, where these questions lie, their steps are those of 2, 3 and 4 decimals too."""
_FROM_STEP = (1.5e-4, 3e-4)
"""Near enough to a rounding step to show a constant such as 49."""
_DECADES = (0.001, 0.01, 0.1, 1.0, 10.0)
_BESIDE_A_HALF = (
    # The last digit's parity, the share of a step that lies past it, and how many questions are asked.
    (1, (0.453, 0.467), 2),  # one more place makes a half of it, which goes up
    (0, (0.453, 0.467), 1),
    (0, (0.533, 0.547), 1),  # or down to the even digit
    (1, (0.4953, 0.4967), 1),  # two more places make a half of it
)


def lab_questions(function: Function) -> Iterator[tuple[str, tuple[float, ...]]]:
    """The probe and the arguments of each question that the table of a printed result holds."""
    yield "check-value", function.example
    yield from _averages() if function.name == "reported_twa" else _results()
    for index, span in enumerate(routine_spans(function).values()):
        for value in span.invalid:
            yield "invalid", (*function.example[:index], value, *function.example[index + 1 :])


def tailored_counts(procedure: Procedure) -> Iterator[tuple[str, Count]]:
    """Counts just either side of this procedure's limits, and of the rounding steps at its areas."""
    field_area, one_fiber = procedure.area("field_area"), _one_fiber(procedure)
    for lod in filter(None, (*procedure.rules.lods[:1], procedure.loq)):
        halves = round(2 * lod.density_in(100.0, field_area) * 100 * field_area)
        for half, volume in itertools.product(range(max(halves - 1, 0), halves + 2), (120, MOST_VOLUME)):
            yield "near-lod", (half / 2, 100, 0, 100, volume)
    if limit := procedure.rules.reporting_limit:
        for fibers, share in itertools.product((12, 24, 48, 96), (0.97, 1.03)):
            volume = round(fibers * one_fiber / (limit * share))
            if LEAST_VOLUME <= volume <= MOST_VOLUME:
                yield "near-lod", (fibers, 100, 0, 100, volume)
    for rounding, side in itertools.product(_USUAL_ROUNDINGS, (-1, 1)):
        for count in itertools.islice(_near_steps(one_fiber, rounding, side), 6):
            yield "near-step", count


def counts_near_halves(procedure: Procedure) -> Iterator[tuple[str, Count]]:
    """Counts whose results a second rounding would change, in every decade and at each step of it."""
    one_fiber, declared = _one_fiber(procedure), procedure.rounding_in_force
    bands = Rounding(bands=procedure.method_in_force.standard.practice.decimal_bands)
    counts = [(half / 2, 100.0) for half in range(199, 40, -1)]
    counts += [(float(fibers), fields) for fields in (50.0, 20.0) for fibers in range(100, 200)]
    if fixed := procedure.fixed.get("fields"):
        counts = [(fibers, fixed) for fibers, _ in counts]
    in_one_litre = {count: count[0] * 100 / count[1] * one_fiber for count in counts}
    for decade in _DECADES:
        steps = {rule.step(3 * decade) for rule in ([declared] if declared else [*_USUAL_ROUNDINGS, bands])}
        for step in sorted(step for step in steps if step):
            for parity, shares, number in _BESIDE_A_HALF:
                found = _at_share_of_step(in_one_litre, decade, step, parity, shares)
                yield from (("near-half", count) for count in itertools.islice(found, number))


def _at_share_of_step(
    in_one_litre: Mapping[tuple[float, float], float],
    decade: float,
    step: float,
    parity: int,
    shares: tuple[float, float],
) -> Iterator[Count]:
    """Counts whose results lie in a decade, so far past a last digit that is odd (1) or even (0)."""
    for (fibers, fields), result in in_one_litre.items():
        least, most = max(decade, result / MOST_VOLUME), min(10 * decade, result / LEAST_VOLUME)
        first = math.floor(least / step)
        for digits in range(first + (first + parity) % 2, min(math.ceil(most / step), first + 10), 2):
            volume = round(result / step / (digits + sum(shares) / 2))
            if (
                least <= result / max(volume, 1) <= most
                and shares[0] < result / volume / step - digits < shares[1]
            ):
                yield fibers, fields, 0, 100, volume
                break


def _one_fiber(procedure: Procedure) -> float:
    """The concentration of one fiber in 100 fields, from one litre."""
    density = density_formula(1.0, 100.0, 0.0, 1.0, procedure.area("field_area"))
    return concentration_formula(density, 1.0, procedure.area("filter_area"))


def _near_steps(one_fiber: float, rounding: Rounding, side: int) -> Iterator[Count]:
    for fibers, start in itertools.product(range(99, 30, -1), (3100, 1900, 900)):
        step = rounding.step(fibers * one_fiber / start)
        half = (math.floor(fibers * one_fiber / start / step) + 0.5) * step
        volume = max(1, round(fibers * one_fiber / half))
        distance = side * (fibers * one_fiber / volume / half - 1)
        if _FROM_STEP[0] <= distance <= _FROM_STEP[1] and LEAST_VOLUME <= volume <= MOST_VOLUME:
            yield fibers, 100, 0, 100, volume


def _results() -> Iterator[tuple[str, tuple[float, ...]]]:
    usual, draws = Procedure(), Draws("reported_result")
    areas = usual.area("field_area"), usual.area("filter_area")
    for probe, count in (*_counts(draws), *tailored_counts(usual)):
        yield probe, (*count, *areas)
    for count in (*_light(draws, 50, 12), *_light(draws, 40, 99.5), *_heavy(draws, 30)):
        yield "other-area", (*count, *map(draws.pick, OTHER_AREAS.values()))


def _counts(draws: Draws) -> Iterator[tuple[str, Count]]:
    fibers: float
    blank: float
    volume: float
    yield from (("check-value", count) for count in ((3, 100, 0, 100, 1200), (1, 100, 3, 100, 480)))
    for fibers, blank, volume in itertools.product((0, 2, 8, 12.5, 35, 80), (0, 2), (60, 240, 480, 1200)):
        yield "everyday", (fibers, 100, blank, 100, volume)
    for fields, volume in itertools.product((20, 25, 42, 80), (60, 480, 1200)):
        yield "everyday", (100, fields, 2, 100, volume)
    for volume in (LEAST_VOLUME, 31, 47, 90, 150, 333, 700, 2000, 3000, MOST_VOLUME):
        yield "small-count", (0, 100, 0, 100, volume)
    for half, volume in enumerate(draws.column(_VOLUMES, 51)):
        yield "small-count", (half / 2, 100, 0, 100, volume)
    yield from (("small-count", count) for count in _light(draws, 80, 14))
    for (fibers, blank), volume in itertools.product(((0, 0.5), (0, 5), (2, 2), (3.5, 5)), (30, 400, 2400)):
        yield "blank-exceeds-sample", (fibers, 100, blank, 100, volume)
    yield from (("off-round", count) for count in _light(draws, 220, 99.5))
    yield from (("stopping-rule", count) for count in _heavy(draws, 150))
    for fibers, volume in itertools.product((0, 4, 7, 9.5, 10.5, 14, 19.5, 20.5, 31, 64), (95, 480, 960)):
        yield "many-fields", (fibers, 200, 0, 100, volume)
    for fibers, volume in zip(
        draws.column(Span(1000, 1e5, step=1), 12), draws.column(_VOLUMES, 12), strict=True
    ):
        yield "large-count", (fibers, draws.pick((20, 100)), 2, 100, volume)
    for volume in (0.5, 1, 2.25, 7, 12):
        yield from (("extreme-size", (fibers, 100, 1, 100, volume)) for fibers in (2, 40))


def _light(draws: Draws, number: int, most: float) -> Iterator[Count]:
    """Counts that ran to 100 fields."""
    counts = draws.column(Span(most / 12, most, step=0.5), number)
    for fibers, volume in zip(counts, draws.column(_VOLUMES, number), strict=True):
        yield round(2 * fibers) / 2, 100, *_blank(draws), volume


def _heavy(draws: Draws, number: int) -> Iterator[Count]:
    """Counts that stopped in the field that passed 100 fibers, or at the least number of fields."""
    stops = draws.column(Span(15, 99, step=1), number)
    for stop, volume in zip(stops, draws.column(_VOLUMES, number), strict=True):
        extra = draws.share() * (100 / stop if stop > 20 else 95)
        yield 100 + round(2 * extra) / 2, max(stop, 20), *_blank(draws), volume


def _blank(draws: Draws) -> tuple[float, float]:
    return _BLANKS[int(draws.share() * len(_BLANKS))]


def _averages() -> Iterator[tuple[str, tuple[float, ...]]]:
    draws = Draws("reported_twa")
    for shift in ((480, 0, 0), (240, 0, 0), (240, 240, 0), (120, 300, 0), (180, 120, 90), (240, 180, 180)):
        for results in ((0.1, 0.05, 0.2), (0.024, 0.31, 0.008), (1.2, 0.15, 0.6), (0.09, 0, 0.35)):
            yield "everyday", _in_turn(results, shift)
    yield "everyday", (0, 480, 0, 0, 0, 0)
    for number in range(240):
        used = 1 + number % 3
        minutes = [round(30 + draws.share() * (620 / used - 30)) if i < used else 0 for i in range(3)]
        average = _in_turn([significant(0.004 * 800 ** draws.share(), 3) for _ in minutes], minutes)
        if sum(c * t for c, t in zip(average[::2], minutes, strict=True)) > 3:  # it shows in two decimals
            yield "off-round", average
    for result, time in itertools.product((45, 800), (0.5, 12.25, 1440)):
        yield "extreme-size", (result, time, 0.02, 300, 0, 0)


def _in_turn(results: Sequence[float], minutes: Sequence[float]) -> tuple[float, ...]:
    return tuple(x for c, t in zip(results, minutes, strict=True) for x in (c if t else 0, t))
