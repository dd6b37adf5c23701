"""What a lab may print for one sample under its procedure, and how far a printed answer lies from that."""

import functools
import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from conformance.lab.printed import Role, Says, Value, read_value, says_detected, says_not_quantified
from conformance.lab.rounding import Rounding
from reference_impl.reporting import Reported, ReportingRules, accepted_results, twa_of, with_reporting_limit
from reference_impl.standards.niosh7400 import density_formula
from reference_impl.standards.rules import Practice

AT_LIMIT = Fraction(1, 1000)
"""A result this near a limit may fall on either side of it. That is the widest tolerance of any grade."""

LARGEST_RESULT = 1e300
"""Rounding a larger number could overflow."""

_CONCENTRATION = Role("concentration", "concentration")
_SPARE_DECIMALS = re.compile(r"([.,][0-9]{30})[0-9]+")
_TWO_FIGURES = Rounding(figures=2)


class Expectation(NamedTuple):
    """The right answers to one question, before rounding."""

    results: tuple[Reported[float], ...]
    """Each accepted reading, the usual one first."""
    is_detection: bool
    """The method detects this result, so no procedure lets it be printed as zero."""
    may_decline: bool = False
    """Neither the method nor the lab's procedure counts so many fields, so a program may refuse them."""
    reporting_limit: float = 0.0
    """A result under it may be printed as a number only if rounding lifts it to the limit."""
    may_round_down: bool = False
    may_say_detected: bool = True
    """Some accepted reading puts the sample above the lab's LOD."""
    may_say_not_detected: bool = True
    """False where a lab that keeps the two apart must say that it is under its LOQ instead."""


class Expectations:
    """The exact answers under a lab's rules and its method's numbers."""

    def __init__(self, rules: ReportingRules, practice: Practice, fixed_fields: float | None) -> None:
        self._rules, self._practice, self._fixed_fields = rules, practice, fixed_fields

    def of_result(self, sample: Sequence[Fraction]) -> Expectation:
        """For the arguments of `reported_result`."""
        fibers, fields, blank_fibers, blank_fields, _, field_area, _ = map(float, sample)
        blank = blank_fibers if self._rules.subtracts_blank else 0.0
        practice, limit = self._practice, self._rules.reporting_limit
        density = density_formula(fibers, fields, blank, blank_fields, field_area)
        own_lod, lod = (
            max((each.density_in(fields, field_area) for each in lods), default=0)
            for lods in (self._rules.lods, practice.lods)
        )
        # Exact arithmetic is slow, so a limit that is far below the result is left out of it.
        lods = () if density > 2 * own_lod else self._rules.lods
        rules = self._rules._replace(lods=lods, reporting_limit=None)
        results = by_lod = accepted_results(sample, rules._replace(loq=None), AT_LIMIT)
        if rules.loq:
            results = accepted_results(sample, rules, AT_LIMIT)
        numbers = [result for result in results if not result.less_than]
        least, most = practice.fields_range
        return Expectation(
            _as_doubles(with_reporting_limit(results, limit, AT_LIMIT) + numbers),
            density > lod * 1.001,
            not (least <= fields <= max(most, practice.usual_fields) or self._fixed_fields),
            limit or 0.0,
            practice.may_round_down,
            any(value and not less_than for value, less_than in by_lod),
            not rules.loq or any(less_than or not value for value, less_than in by_lod),
        )

    def of_twa(self, samples: Sequence[Fraction]) -> Expectation:
        """For the arguments of `reported_twa`. No source says whether a reporting limit applies to it."""
        average = [Reported(twa_of(samples))]
        results = average + with_reporting_limit(average, self._rules.reporting_limit, AT_LIMIT)
        return Expectation(_as_doubles(results), average[0].value > 0)


def _as_doubles(results: Sequence[Reported[Fraction]]) -> tuple[Reported[float], ...]:
    return tuple(dict.fromkeys(Reported(float(value), less_than) for value, less_than in results))


def read_printed(answer: object) -> Value | None:
    """What a program's answer tells the client: a number, a "less than", or words for a low count."""
    if isinstance(answer, str):
        return _read_text(str(answer))
    if isinstance(answer, float | int) and not isinstance(answer, bool) and abs(answer) < LARGEST_RESULT:
        return Value(Says.NUMBER, repr(answer), float(answer))
    return None


@functools.lru_cache(maxsize=4096)
def _read_text(text: str) -> Value | None:
    # No concentration has thousands to group, so a lone comma is the decimal mark.
    mark = "," if "," in text and "." not in text else "."
    short = _SPARE_DECIMALS.sub(r"\1", " ".join(text.split()))
    value = read_value(short, _CONCENTRATION, None, mark)
    if value and value.says in (Says.NUMBER, Says.LESS_THAN, Says.NOT_DETECTED):
        return value
    return Value(Says.NOT_QUANTIFIED, short) if len(short) <= 100 and says_not_quantified(short) else None


def claims_detection(printed: Value) -> bool:
    """Whether an answer with no result says that fibers were found all the same."""
    return printed.says is not Says.NUMBER and printed.text[0].isalpha() and says_detected(printed.text)


def error_of(printed: Value, expectation: Expectation, rounding: Rounding) -> float:
    """By what share the right result would have to move to be printed like this. It may be infinite."""
    if claims_detection(printed) and not expectation.may_say_detected:
        return math.inf
    if printed.says is Says.NOT_DETECTED:
        is_low = any(less_than or not value for value, less_than in expectation.results)
        return 0.0 if is_low and expectation.may_say_not_detected else math.inf
    if printed.says is Says.NOT_QUANTIFIED:
        return 0.0 if any(less_than for _, less_than in expectation.results) else math.inf
    says_less = printed.says is Says.LESS_THAN
    if printed.shown < 0 or (printed.shown == 0 and (says_less or expectation.is_detection)):
        return math.inf
    sources = limit_sources(printed, rounding) if says_less else rounding.sources(printed.shown)
    if sources and expectation.may_round_down and not says_less:
        sources = sources[0], 2 * sources[1] - printed.shown
    least = 0.0 if says_less or printed.shown >= expectation.reporting_limit else expectation.reporting_limit
    errors = [
        shift(value, sources)
        for value, less_than in expectation.results
        if less_than == says_less and value >= least * 0.999
    ]
    return min(errors, default=math.inf)


def limit_sources(printed: Value, rounding: Rounding) -> tuple[float, float]:
    """The least and the greatest limit that may be printed like this "<x". A limit may be rounded up.

    It may also have digits of its own, if there are at least three decimals or two figures of them.
    """
    shown = printed.shown
    below = above = min(printed.step, max(0.001, _TWO_FIGURES.step(shown))) / 2
    if sources := rounding.sources(shown):
        below, above = max(below, shown - sources[0]), max(above, sources[1] - shown)
    return shown - 2 * below, shown + above


def shift(value: float, sources: tuple[float, float] | None) -> float:
    """How far a value lies outside a range: relative, or absolute where the value is 0."""
    if sources is None:
        return math.inf
    return max(sources[0] - value, value - sources[1], 0.0) / (abs(value) or 1)


def printed_forms(result: Reported[float], rounding: Rounding) -> list[str]:
    """How a right result is printed, such as "<0.002" and "<0.003". Empty if the digits show it as 0."""
    value, less_than = result
    texts, step = [rounding.text(value)], rounding.step(value)
    if less_than and step:
        texts.append(rounding.text(math.ceil(value / step - 1e-9) * step))
    return [f"<{text}" if less_than else text for text in dict.fromkeys(texts) if float(text) or not value]


def expected_text(expectation: Expectation, rounding: Rounding) -> str:
    """The usual right answer as it would be printed, such as "<0.002 or <0.003"."""
    value, less_than = usual = expectation.results[0]
    printed, unrounded = printed_forms(usual, rounding), f"{'<' if less_than else ''}{value:.7g}"
    if not printed:
        return f"{unrounded}, with enough digits to show it"
    return " or ".join(printed) + (
        f" ({unrounded} before rounding)" if rounding.step(value) and value else ""
    )
