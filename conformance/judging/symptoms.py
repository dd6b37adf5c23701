"""Faults whose wrong values can't be predicted, known instead by which cases go wrong and how."""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from conformance.contract import FUNCTIONS, Function
from conformance.judging.compare import Comparison

Test: TypeAlias = Callable[[Comparison], bool]

_LOG_LARGEST = math.log(sys.float_info.max)


def _argument(comparison: Comparison, *names: str) -> float:
    """The first of these arguments that the function takes; NaN, which fails every test, if none."""
    taken = FUNCTIONS[comparison.case.function].parameter_names
    return next((float(comparison.case.inputs[taken.index(n)]) for n in names if n in taken), math.nan)


def _overflowed(c: Comparison) -> bool:
    if c.got is None:
        return any(word in c.answer.message.lower() for word in ("overflow", "too large", "out of range"))
    return c.is_void


def _can_overflow(c: Comparison) -> bool:
    """Whether a factorial or a power in the distribution's formula passes the largest double."""
    n, mean, r = _argument(c, "n"), _argument(c, "mean"), _s(c) and _s(c) ** -2
    if math.isnan(n + mean):  # the function searches for a mean or a count, so it tries larger ones
        return _argument(c, "n", "mean") > 100
    logs = math.lgamma(n + r + 1), n * math.log(mean or 1), mean, r * math.log(r + mean or 1)
    return max(logs) > _LOG_LARGEST


def _is_one_minus_a_double(c: Comparison) -> bool:
    return c.got is not None and abs(c.got[0] - c.right[0]) < 1e-10 and 1 - (1 - c.got[0]) == c.got[0]


def _only_lower_is_wrong(c: Comparison) -> bool:
    return c.is_void or (c.got is not None and math.isclose(c.got[-1], c.right[-1], rel_tol=1e-9))


@dataclass(frozen=True)
class Symptom:
    """A fault is named when most cases that are `exposed` to it show the `sign`, and few controls do."""

    fault: str
    exposed: Test
    sign: Test
    control: Test | None = None
    """By default, every case that is not exposed."""
    least_share: float = 0.8
    most_in_controls: float = 0.25
    fringe: Test = lambda comparison: False
    """Cases too mildly exposed to count as evidence, whose misses the fault still accounts for."""
    is_circumstantial: bool = False
    """Other faults leave the same sign, so this one is named only if it accounts for most of the misses."""

    def explained(self, comparisons: Sequence[Comparison], tolerance: float) -> list[Comparison]:
        """The misses that this fault accounts for; none if it is not the cause."""
        exposed = [c for c in comparisons if self.exposed(c)]
        showing = [c for c in exposed if c.error > tolerance and self.sign(c)]
        if len(showing) < max(2, self.least_share * len(exposed)):
            return []
        controls = [c for c in comparisons if (self.control(c) if self.control else not self.exposed(c))]
        also_showing = sum(c.error > tolerance and self.sign(c) for c in controls)
        misses = [c for c in comparisons if c.error > tolerance]
        explained = showing + [c for c in misses if self.fringe(c) and not self.exposed(c)]
        if not controls or also_showing > self.most_in_controls * min(len(controls), len(explained)):
            return []
        return [] if self.is_circumstantial and len(explained) < len(misses) / 2 else explained


def _is_void(c: Comparison) -> bool:
    return c.is_void


def _s(c: Comparison) -> float:
    return _argument(c, "s")


def _r_off_whole(c: Comparison) -> float:
    return abs(math.remainder(1 / _s(c) ** 2, 1)) if _s(c) > 0 else math.nan


def _count(c: Comparison) -> float:
    return _argument(c, "n", "fibers")


def _net_count(c: Comparison) -> float:
    blank = _argument(c, "blank_fibers") / _argument(c, "blank_fields")
    return _argument(c, "fibers") / _argument(c, "fields") - blank


_ANY_FUNCTION = (
    Symptom("no-poisson-branch", lambda c: _s(c) == 0, _is_void),
    Symptom(
        "no-result-at-zero",
        lambda c: _count(c) > 0 and _net_count(c) <= 0,
        _is_void,
        lambda c: _net_count(c) > 0,
        least_share=0.05,
        fringe=lambda c: _count(c) == 0 and c.is_void,
    ),
    Symptom("undefined-at-zero-count", lambda c: _count(c) == 0, _is_void),
    Symptom("undefined-at-zero-mean", lambda c: _argument(c, "mean", "background") == 0, _is_void),
    Symptom("half-counts-refused", lambda c: _count(c) % 1 > 0, _is_void),
    Symptom(
        "singular-lower-limit", lambda c: c.case.probe == "singular", _only_lower_is_wrong, least_share=0.25
    ),
    Symptom(
        "upper-limit-past-pole",
        lambda c: c.right[-1] == math.inf,
        lambda c: c.is_void or (c.got is not None and c.got[-1] < 0),
    ),
)
_DISTRIBUTION = (
    Symptom(
        "non-integer-r-refused",
        lambda c: _r_off_whole(c) > 1e-6,
        _is_void,
        lambda c: _r_off_whole(c) == 0,
        fringe=lambda c: _r_off_whole(c) > 0 and c.is_void,  # 1/0.2² is 24.999999999999996
    ),
    Symptom(
        "overflow",
        _can_overflow,
        _overflowed,
        lambda c: not _can_overflow(c) and _s(c) > 0.15,
        least_share=0.05,
        most_in_controls=0.02,
        is_circumstantial=True,
    ),
    Symptom(
        "small-s-cancellation",
        lambda c: 0 < _s(c) < 1e-6,
        lambda c: True,
        lambda c: 1e-2 < _s(c) < 0.1 and c.case.probe != "far-tail",
        least_share=0.3,
        is_circumstantial=True,
        fringe=lambda c: 0 < _s(c) < 1e-2,
    ),
)
_BY_SUBTRACTION = Symptom(
    "tail-by-subtraction", lambda c: c.right[0] < 1e-4, _is_one_minus_a_double, least_share=0.02
)
_ON_THE_DISTRIBUTION = (
    "pmf",
    "cdf",
    "sf",
    "quantile",
    "exact_limits",
    "decision_count",
    "lod",
    "detection_limit",
    "smooth_detection_limit",
)


def symptoms_of(function: Function) -> list[Symptom]:
    """The symptoms worth looking for in a function."""
    return [
        *_ANY_FUNCTION,
        *([_BY_SUBTRACTION] if function.name in ("cdf", "sf") else []),
        *(_DISTRIBUTION if function.name in _ON_THE_DISTRIBUTION else ()),
    ]
