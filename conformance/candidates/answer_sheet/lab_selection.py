"""Choosing the questions from a count to a reported result that an analyst keys in by hand."""

import math
from collections.abc import Iterator, Sequence

from conformance.contract import Function, Tier
from conformance.golden.case import Case
from conformance.golden.plan import Plan, new_case
from conformance.lab.procedure import DIAMETERS
from conformance.lab.rounding import UNROUNDED, Rounding

# Fibers, fields, the blank's fibers and fields, and the volume. A small volume gives a result more digits.
_COUNTS = (
    (24, 100, 1, 100, 480),
    (3, 100, 0, 100, 1200),
    (1, 100, 3, 100, 480),  # the blank exceeds the sample
    (0, 100, 0, 100, 25),  # the LOD with the most digits
    (0, 100, 0, 100, 4000),  # and with the fewest
    (100, 20, 5, 100, 30),  # the blank and the sample have different fields
    (101.5, 42, 4.5, 200, 40),  # pooled blanks
    (203, 20, 0, 100, 25),  # the largest result, where a small error in a constant shows
    (37.5, 100, 1.5, 100, 26),  # halves in both counts
    (32.5, 100, 0, 100, 60),
    (47, 100, 3, 200, 240),
    (68, 100, 2, 100, 960),
)
_LEAST_COUNT = 30
_OTHER_AREAS = 2
_PLAIN_PROBES = ("off-round", "stopping-rule", "near-half")
_LIFTED, _LOWERED = (0.452, 0.48), (0.6, 0.9)
"""The shares of a step at which a second rounding lifts a result, and at which cutting off lowers it."""


def lab_cases(function: Function, plan: Plan) -> list[Case]:
    """About twenty questions. Between them they show every fault that the lab's digits can show."""
    table = plan.cases(function)
    chosen = [*_everyday(function, plan), *_either_side_of_limits(table)]
    bands = plan.procedure.method_in_force.standard.practice.decimal_bands
    rounding = plan.procedure.rounding_in_force or Rounding(bands=bands)
    chosen += _near_halves(table, Rounding(decimals=3) if rounding == UNROUNDED else rounding)
    heavy_at_other_areas = [case for case in table if case.probe == "other-area" and case.arguments[0] >= 100]
    chosen += heavy_at_other_areas[:_OTHER_AREAS]
    questions = plan.admitted(function, {case.id: case for case in chosen}.values())
    return questions + _smallest_detection(table, questions)


def _everyday(function: Function, plan: Plan) -> Iterator[Case]:
    """The questions of `_COUNTS`, at the procedure's areas and fixed values."""
    areas = [plan.procedure.area(key) for key in DIAMETERS]
    for count in _COUNTS:
        given = dict(zip(function.parameter_names, (*count, *areas), strict=True)) | plan.fixed(function)
        if plan.procedure.counts == "whole":
            given |= {name: math.floor(given[name]) for name in ("fibers", "blank_fibers")}
        yield new_case(function, "everyday", given.values())


def _smallest_detection(table: Sequence[Case], questions: Sequence[Case]) -> list[Case]:
    """The detection that is likeliest to be printed as zero, unless a question is nearly as small."""
    detections = [case for case in table if case.tier is Tier.ROUTINE and _is_plain_detection(case)]
    smallest = min(detections, key=lambda case: case.right, default=None)
    asked = (case.right[0] for case in questions if _is_plain_detection(case))
    return [smallest] if smallest and min(asked, default=math.inf) > 2 * smallest.right[0] else []


def _is_plain_detection(case: Case) -> bool:
    return bool(case.expectation and case.expectation.is_detection) and case.needs_a_number


def _either_side_of_limits(table: Sequence[Case]) -> Iterator[Case]:
    """The greatest count under the LOD, and the least over it, at a small volume and at the largest."""
    near = sorted((case for case in table if case.probe == "near-lod"), key=lambda case: case.arguments)
    for volume in ("120", "4000"):
        here = [case for case in near if case.inputs[4] == volume]
        if volume == "120":
            yield from [case for case in here if _needs_a_limit(case)][-1:]
        yield from [case for case in here if case.needs_a_number][:1]
    yield from [case for case in near if case.inputs[4] not in ("120", "4000")][-2:]  # at a reporting limit


def _needs_a_limit(case: Case) -> bool:
    return case.expectation is not None and all(result.less_than for result in case.expectation.results)


def _near_halves(table: Sequence[Case], rounding: Rounding) -> Iterator[Case]:
    """Results of few digits that a second rounding would lift, and that cutting off would lower."""
    by_step: dict[float, list[tuple[float, str, Case]]] = {}
    for case in table:
        if case.probe in _PLAIN_PROBES and case.arguments[0] >= _LEAST_COUNT and case.needs_a_number:
            step = rounding.step(case.right[0])
            if case.right[0] > step:
                by_step.setdefault(step, []).append((case.right[0] / step, case.id, case))
    plain = sorted(each for results in by_step.values() for each in results)
    # A half may go to the even digit, which lifts only an odd one. Each size of step needs one of those.
    if len(by_step) > 1:
        yield from (case for each in by_step.values() for case in _past_digit(sorted(each), 1, *_LIFTED)[:1])
    else:
        yield from _past_digit(plain, 1, *_LIFTED)[:2] + _past_digit(plain, 0, *_LIFTED)[:1]
    yield from _past_digit(plain, 1, *_LOWERED)[:1]


def _past_digit(
    results: Sequence[tuple[float, str, Case]], parity: int, least: float, most: float
) -> list[Case]:
    """The cases whose last digit is odd (1) or even (0), with this share of a step past it."""
    return [case for steps, _, case in results if int(steps) % 2 == parity and least < steps % 1 < most]
