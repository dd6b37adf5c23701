"""The formulas that a lab may have used for confidence limits in place of its method's."""

import functools
from functools import partial
from typing import NamedTuple

from conformance.audit.checks.rough_limits import LimitsOf, rough_limits
from conformance.common.surface import option
from conformance.lab.settings import PAPER_S, USUAL_FIELDS
from conformance.lab.statistics import Interval, limits_by, paper_limits
from reference_impl.standards import STANDARDS
from reference_impl.standards.niosh7400 import FIELD_AREA, FORMULA_5, INTERLABORATORY_S
from reference_impl.standards.rules import CountLimits

_OTHER_S = (PAPER_S, INTERLABORATORY_S, 0.0)


class Formula(NamedTuple):
    """One way to confidence limits."""

    name: str
    """Follows the word "match"."""
    limits_of: LimitsOf


def formulas_near(
    count: float, lower: Interval, upper: Interval, s: float | None, paper_s: float
) -> set[int]:
    """The places in `other_formulas` of those whose limits on this count may lie in these ranges."""
    (least_lower, most_lower), (least_upper, most_upper) = lower, upper
    return {
        place
        for place, upper_from, upper_to, lower_from, lower_to in _rough_table(count, s, paper_s)
        if upper_from <= most_upper
        and upper_to >= least_upper
        and lower_from <= most_lower
        and lower_to >= least_lower
    }


@functools.cache
def other_formulas(s: float | None, paper_s: float) -> list[Formula]:
    """The likeliest first. `s` is the lab's own if it gave one, and `paper_s` the one in use."""
    formulas = []
    for each in dict.fromkeys((paper_s, *_OTHER_S)):
        formulas += [
            Formula(
                f"equations 5a and 5b with {option('s', f'{each:g}')}",
                partial(limits_by, FORMULA_5, s_or_density=each),
            ),
            Formula(f"the paper's 90% interval at s = {each:g}", partial(paper_limits, s=each)),
            Formula(
                f"the paper's 95% interval at s = {each:g}", partial(paper_limits, s=each, confidence=0.95)
            ),
        ]
    for name, standard in STANDARDS.items():
        for limits in standard.other_limits:
            own_s = next(each for each in (s, limits.usual_s, paper_s) if each is not None)
            limits_of = (
                partial(limits_by, limits, s_or_density=own_s)
                if limits.uses_s
                else partial(_without_s, limits)
            )
            how = option("method", name, standard.title)
            formulas.append(Formula(f"those of {standard.title} ({how})", limits_of))
    return formulas


def _without_s(limits: CountLimits, count: float) -> Interval | None:
    """The limits on a count in the usual area, so that rows with other fields share them."""
    return limits_by(limits, count, count / (USUAL_FIELDS * FIELD_AREA))


@functools.lru_cache(maxsize=4096)
def _rough_table(
    count: float, s: float | None, paper_s: float
) -> list[tuple[int, float, float, float, float]]:
    ranges = (rough_limits(each.limits_of, count) for each in other_formulas(s, paper_s))
    return [(place, *upper, *lower) for place, (lower, upper) in enumerate(ranges)]
