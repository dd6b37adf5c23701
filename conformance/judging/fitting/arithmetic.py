"""The ways of getting from a count to a number that fit the heavy samples, up to a constant factor."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from conformance.judging.fitting.ranges import Range
from conformance.judging.fitting.suspect import Observation, Suspect
from conformance.lab.causes import (
    CAUSES,
    CUT_OFF,
    NEAREST,
    NEAREST_OR_DOWN,
    ROUNDING_SLIPS,
    TWICE,
    Cause,
    Slip,
)
from conformance.lab.procedure import DIAMETERS, INPUT
from conformance.lab.rounding import UNROUNDED, Rounding
from conformance.lab.settings import Blank

_MOST_FAULTS = 3
_BY_FAULT = {cause.fault: cause for cause in CAUSES}
_ON_THE_BLANK = tuple(
    _BY_FAULT[fault]
    for fault in ("blank-over-sample-fields", "blank-fields-100", "blank-added", "blank-not-per-field")
)


def _halves_of_both(fault: str, whole: Callable[[float], int]) -> Cause:
    return Cause(
        fault,
        "",
        lambda b, _: b._replace(fibers=whole(b.fibers), blank=Blank(whole(b.blank.fibers), b.blank.fields)),
    )


_ON_HALVES = (
    _BY_FAULT["half-fibers-dropped"],
    _BY_FAULT["half-fibers-rounded-up"],
    _halves_of_both("half-fibers-dropped", math.floor),
    _halves_of_both("half-fibers-rounded-up", math.ceil),
)
_ON_THE_FIELDS = (
    _BY_FAULT["fields-100"],
    Cause("fields-100", "", lambda b, _: b._replace(fields=100, blank=Blank(b.blank.fibers, 100))),
)


def without_faults(
    start: Suspect, arguments: Collection[str], roundings: Sequence[Rounding]
) -> list[Suspect]:
    """Each choice of rounding, of typed areas and of blank, for a function with these arguments."""
    if start.procedure.method_in_force.standard.practice.may_round_down:
        start = replace(start, slip=NEAREST_OR_DOWN)
    found = [start.with_terms(0, rounding=rounding) for rounding in roundings]
    for key in DIAMETERS:
        if key in arguments and getattr(start.procedure, key) == INPUT:
            usual = start.procedure.area(key)
            found += [each.with_terms(**{key: usual}) for each in found]
    if "fibers" in arguments:
        other = "none" if start.rules.subtracts_blank else "subtract"
        found += [each.with_terms(blank=other) for each in found]
    return found


def with_faults(plain: Iterable[Suspect], arguments: Collection[str], most: int) -> list[Suspect]:
    """The suspects with one fault, or up to `most` faults of different kinds, the cheapest first."""
    found = list(plain)
    for kind in _kinds(arguments):
        found += [one for each in found if len(each.faults) < min(most, _MOST_FAULTS) for one in kind(each)]
    return sorted((each for each in found if each.faults), key=lambda each: each.cost)


def with_one_more_fault(suspect: Suspect) -> Iterator[Suspect]:
    """A reported result's suspect, with each fault that it does not have yet."""
    for kind in _kinds(("fibers", "filter_area")):
        yield from (each for each in kind(suspect) if each.faults != suspect.faults)


def _kinds(arguments: Collection[str]) -> Iterator[Callable[[Suspect], Iterable[Suspect]]]:
    """For each kind of fault that the function can have: what gives a suspect each fault of that kind."""
    if "fibers" in arguments:
        # The halves go first, since the other faults take the blank's count as they find it.
        yield lambda suspect: _with_each(_ON_HALVES, suspect)
        yield lambda suspect: _with_each(_ON_THE_BLANK if suspect.rules.subtracts_blank else (), suspect)
        yield lambda suspect: _with_each(_ON_THE_FIELDS, suspect)
    yield _with_each_slip
    if "filter_area" in arguments:
        yield lambda suspect: (suspect.with_fault("density-rounded", density_decimals=n) for n in (0, 1, 2))


def _with_each(causes: Iterable[Cause], suspect: Suspect) -> Iterator[Suspect]:
    return (suspect.with_fault(cause.fault, causes=(*suspect.causes, cause)) for cause in causes)


def _with_each_slip(suspect: Suspect) -> Iterator[Suspect]:
    for slip in ROUNDING_SLIPS if suspect.rounding != UNROUNDED else ():
        if not (slip is CUT_OFF and suspect.slip is NEAREST_OR_DOWN):
            yield suspect.with_fault(slip.fault, slip=slip)


def scale_ranges(suspect: Suspect, heavy: Iterable[Observation], tolerance: float) -> Iterator[Range | None]:
    """For each answer, the factors by which the suspect's result could be scaled to give it, if any."""
    # The density is rounded at an area that is not known yet, so here its rounding is only allowed for.
    slack = 0.0 if suspect.density_decimals is None else 0.65 / 10**suspect.density_decimals
    for seen in heavy:
        basis = suspect.basis(seen.basis)
        density = basis.density_at(basis.fibers)
        sources = suspect.slip.sources(seen.printed.shown, suspect.rounding)
        if sources is None or density <= 0:
            yield None
            continue
        low, high = (end / (basis.concentration_at(1.0) or math.nan) for end in sources)
        yield (
            low / (density + slack) / (1 + tolerance),
            high / (density - slack) / (1 - tolerance) if density > slack else math.inf,
        )


def shows_slip(slip: Slip, rounding: Rounding, results: Iterable[tuple[float, float]]) -> bool:
    """Whether unrounded results, each beside the number shown, bear out a slip that gives them all.

    Only a second rounding needs this, since any small error fits one. It turns the results beside a half into
    that half, so they must all be shown alike. And it must lift some that lie clearly short of the half.
    """
    if slip.fault != TWICE.fault:
        return True
    reach, short = slip.below - NEAREST.below, []
    beside_halves: dict[tuple[float, int], set[float]] = {}
    for value, shown in results:
        if (step := rounding.step(value)) and abs(gap := 0.5 - value / step % 1) < 0.95 * reach:
            beside_halves.setdefault((step, math.floor(value / step)), set()).add(shown)
            if gap > 0.3 * reach:
                short.append((step, gap, shown > value))
    steps = {step for step, gap, is_lifted in short if is_lifted and gap > 0.65 * reach}
    lifted = [is_lifted for step, _, is_lifted in short if step in steps]
    split = sum(len(shown) > 1 for (step, _), shown in beside_halves.items() if step in steps)
    # A half may go to the even digit, or be stored just under itself, so not all are lifted.
    return sum(lifted) >= max(1, len(lifted) / 3) and split <= sum(lifted) / 10


def shows_its_slip(suspect: Suspect, answers: Iterable[Observation]) -> bool:
    """Whether these answers bear out the suspect's way of rounding."""
    results = ((suspect.value(seen.basis), seen.printed.shown) for seen in answers)
    return shows_slip(suspect.slip, suspect.rounding, results)
