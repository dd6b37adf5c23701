"""Faults in printing a low result, each as the answers that it reaches and what it prints for them."""

import functools
from collections.abc import Callable
from typing import NamedTuple

from conformance.judging.fitting.suspect import Observation, Suspect
from conformance.lab.causes import CUT_OFF, NEAREST
from conformance.lab.expectation import shift
from conformance.lab.printed import Says


class Trial:
    """One answer held against one suspect."""

    def __init__(self, suspect: Suspect, seen: Observation, tolerance: float) -> None:
        self.suspect, self.seen, self.tolerance = suspect, seen, tolerance
        self.shown = seen.printed.shown
        self.is_number = seen.printed.says is Says.NUMBER
        self.is_less_than = seen.printed.says is Says.LESS_THAN

    @functools.cached_property
    def is_right(self) -> bool:
        """Whether the suspect gives the answer, and it is not one that no procedure excuses."""
        is_inexcusable = self.shown < 0 or (
            self.shown == 0 and (self.is_less_than or (self.is_number and self.rounds_a_detection_to_zero))
        )
        is_step = self.seen.case.expectation is None
        return (is_step or not is_inexcusable) and self.suspect.gives(self.seen, self.tolerance)

    @functools.cached_property
    def value(self) -> float:
        """The suspect's result, before any limit."""
        return self.suspect.value(self.seen.basis)

    @functools.cached_property
    def limits(self) -> list[float]:
        """What the suspect may print after "<"."""
        return self.suspect.limits(self.seen.basis)

    @functools.cached_property
    def lods(self) -> list[float]:
        """Each reading of the LOD that the sample is under."""
        return self.suspect.limits(self.seen.basis, reporting_limit=None, loq=None)

    @functools.cached_property
    def own_lods(self) -> list[float]:
        """Each reading of the LOD for this volume, whatever the count."""
        return self.suspect.limits(self.seen.basis._replace(fibers=0), loq=None)

    @property
    def is_either_reading(self) -> bool:
        """Whether the answer is right, for a sample that may be put on either side of a limit."""
        return (
            self.is_right and len({less_than for _, less_than in self.suspect.results(self.seen.basis)}) > 1
        )

    @property
    def rounds_a_detection_to_zero(self) -> bool:
        """Whether the right result is a detection, and too small for the suspect's digits."""
        right = self.seen.case.expectation
        if not (right and right.is_detection):
            return False
        numbers = [value for value, less_than in right.results if not less_than]
        return bool(numbers) and not self.suspect.rounding.nearest(numbers[0])

    def shows(self, value: float) -> bool:
        """Whether the number is this value, rounded as the suspect rounds a result."""
        return self.suspect.prints(value, self.shown, self.tolerance)

    def shows_limit(self, limits: list[float]) -> bool:
        """Whether the number is one of these limits, rightly rounded."""
        return any(self.suspect.prints_limit(limit, self.seen.printed, self.tolerance) for limit in limits)

    def shows_in_own_digits(self, limits: list[float], below: float, above: float) -> bool:
        """Whether a limit lies within so many of the printed number's own last digits of it."""
        step = self.seen.printed.step
        reach = self.shown - below * step, self.shown + above * step
        return any(shift(limit, reach) <= self.tolerance for limit in limits)


class Misprint(NamedTuple):
    """A fault that changes only some answers."""

    fault: str
    reaches: Callable[[Trial], object]
    """Whether the fault has a say in this answer."""
    gives: Callable[[Trial], object]
    """Whether it would print this."""
    needs: Callable[[Trial], object] = lambda trial: True
    """What at least one of the answers must show, for the fault's name to be true."""
    is_plain_to_see: bool = False
    """One answer proves it, whatever the others are."""


def _is_negative_as_it_stands(trial: Trial) -> bool:
    return trial.shown < 0 and trial.suspect.prints(-trial.value, -trial.shown, trial.tolerance)


def fixed_limit(shown: float) -> Misprint:
    """The fault of printing this one limit for every volume."""
    return Misprint("lod-ignores-volume", lambda t: t.lods, lambda t: t.is_less_than and t.shown == shown)


MISPRINTS = (
    Misprint("negative-result", lambda t: t.value < 0, _is_negative_as_it_stands, is_plain_to_see=True),
    Misprint(
        "non-detect-printed-as-zero",
        lambda t: t.lods,
        lambda t: t.is_number and not t.shown,
    ),
    Misprint("less-than-lost", lambda t: t.limits, lambda t: t.is_number and t.shows_limit(t.limits)),
    Misprint(
        "half-lod-as-result",
        lambda t: t.lods,
        lambda t: t.is_number and any(t.shows(limit / 2) for limit in (*t.lods, *t.limits)),
    ),
    Misprint(
        "lod-not-applied",
        lambda t: t.lods,
        lambda t: t.is_number and not t.seen.case.needs_a_number and t.shows(max(t.value, 0.0)),
    ),
    Misprint(
        "result-printed-as-zero",
        lambda t: t.rounds_a_detection_to_zero,
        lambda t: t.is_number and not t.shown,
        is_plain_to_see=True,
    ),
    Misprint(
        "less-than-zero",
        lambda t: t.limits,
        lambda t: t.is_less_than and t.shows_in_own_digits(t.limits, NEAREST.below, NEAREST.above),
        needs=lambda t: not t.shown,
        is_plain_to_see=True,
    ),
    Misprint(
        "limit-cut-off",
        lambda t: t.limits,
        lambda t: t.is_less_than and t.shows_in_own_digits(t.limits, CUT_OFF.below, CUT_OFF.above),
    ),
    Misprint(
        "detection-hidden",
        lambda t: not t.limits,
        lambda t: t.is_less_than and t.seen.case.needs_a_number and t.shows_limit(t.own_lods),
    ),
)
