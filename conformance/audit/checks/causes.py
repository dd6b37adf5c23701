"""Explaining one row's disagreement: which known mistake gives exactly what the row prints."""

import functools
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from conformance.audit.checks.comparison import compare
from conformance.audit.checks.printed_results import ResultCheck
from conformance.audit.model import AuditRow
from conformance.common.surface import CHOOSE_COLUMN, option, worded
from conformance.lab.causes import CAUSES, CUT_OFF, NO_MISTAKE, TWICE, Cause
from conformance.lab.findings import Finding, Severity, has_error
from conformance.lab.printed import Says, Value
from conformance.lab.sample import Basis, BlankSet, Volume
from conformance.lab.settings import USUAL_FIELDS, Blank
from conformance.lab.statistics import Interval, Statistics

_ARITHMETIC_CODES = frozenset({"density", "gross-density", "concentration", "calculated"})
HIGHEST_UNLISTED_BLANK = 20
"""In 100 fields."""
_NUMBER_CODES = _ARITHMETIC_CODES | {"lost-less-than", "detection-hidden"}
_MOST_NAMED = 3
_FURTHEST = 0.25
"""A mistake whose result is further than this share from the printed one is not named."""
_ONE_LITRE = Volume(1.0, (1.0,))
_CUT_OFF = Cause(CUT_OFF.fault, "the result cut off, not rounded", NO_MISTAKE.apply)
_ROUNDED_TWICE = Cause(TWICE.fault, "the result rounded twice", NO_MISTAKE.apply)
_WHOLE_DENSITY = Cause("density-rounded", "the density rounded to a whole number", NO_MISTAKE.apply)
_BLANK_UNKNOWN = Finding(
    Severity.NOTE,
    "blank-unknown",
    f"The sheet does not give this set's blank. If the lab subtracted one, give it with {option('blank')}.",
)


def wrong_codes(findings: list[Finding]) -> set[str]:
    """The codes of the findings that make a row disagree."""
    return {finding.code for finding in findings if finding.severity is Severity.ERROR}


def is_miscalculated(row: AuditRow) -> bool:
    """Whether a density or a concentration of the row does not follow from its count."""
    return not _ARITHMETIC_CODES.isdisjoint(wrong_codes(row.findings))


def prints_only_zero(row: AuditRow) -> bool:
    """Whether a concentration of zero is all that is wrong. Any mistake that lowers a result gives that."""
    printed = row.record.concentration
    is_zero = printed is not None and printed.says is Says.NUMBER and not printed.shown
    return is_zero and "density" not in wrong_codes(row.findings)


def reproduces(cause: Cause, row: AuditRow, statistics: Statistics) -> bool:
    """Whether a lab that made this mistake would print all that the row prints."""
    if row.basis is None or row.blanks is None:
        return False
    supposed = cause.apply(row.basis, row.blanks)
    findings = compare(row.record, supposed, statistics, row.limit).findings
    # Wrong limits are not explained by terms under which they merely can't be checked.
    if "limits" in wrong_codes(row.findings) and any(each.code == "limits-not-checked" for each in findings):
        return False
    return not has_error(findings)


def gives_numbers(cause: Cause, row: AuditRow, statistics: Statistics) -> bool:
    """Whether the mistake gives the row's density and concentration, whatever else the row prints.

    A rightly printed LOD does not rule a mistake out: it may have been worked out elsewhere.
    """
    if row.basis is None or row.blanks is None:
        return False
    supposed = cause.apply(row.basis, row.blanks)
    result = supposed.concentration_at(supposed.density_at(supposed.fibers))
    least, most = _results_near(row.record.concentration)
    if result is not None and not least <= result <= most:
        return False
    check = ResultCheck(row.record, supposed, statistics, row.limit).run()
    return _NUMBER_CODES.isdisjoint(wrong_codes(check.findings))


def _results_near(printed: Value | None) -> Interval:
    """The results that a mistake may give, if it is to be named for this printed one."""
    if not (printed and printed.says is Says.NUMBER and printed.shown):
        return -math.inf, math.inf
    slack = _FURTHEST * abs(printed.shown) + printed.step
    return printed.low - slack, printed.high + slack


def matches_of(row: AuditRow, statistics: Statistics) -> list[Cause]:
    """The known mistakes that give the row's wrong numbers."""
    basis, blanks, record = row.basis, row.blanks, row.record
    if basis is None or blanks is None:
        return []
    density, result = (
        each if each and each.says is Says.NUMBER else None for each in (record.density, record.concentration)
    )
    outcomes = _outcomes(
        basis.with_volume(_ONE_LITRE), tuple(sorted(blanks.field_blanks)), tuple(blanks.lab_blanks)
    )
    if density:
        outcomes = [each for each in outcomes if density.low <= each.density <= density.high]
    if prints_only_zero(row):
        outcomes = []
    elif basis.volume:
        least, most = _results_near(result)
        outcomes = [each for each in outcomes if least <= each.in_one_litre / basis.volume.litres <= most]
    matches = [each.cause for each in outcomes if gives_numbers(each.cause, row, statistics)]
    matches[1:1] = _misrounding(wrong_codes(row.findings), basis, density, result)
    return matches


def explanation(
    row: AuditRow, matches: Sequence[Cause], rank: Mapping[str, int], statistics: Statistics
) -> list[Finding]:
    """The likeliest of a row's matches. `rank` counts, by its phrase, the rows that each explains."""
    if matches:
        first, *others = sorted(matches, key=lambda cause: -rank[cause.phrase])[:_MOST_NAMED]
        also = [_cause(str(each), each.fault, also=True) for each in others]
        return [_cause(str(first), first.fault, first.advice), *also]
    if row.basis and (found := _gross_density(row, row.basis, statistics)):
        return found
    return [_BLANK_UNKNOWN] if row.blanks and not row.blanks.is_known and a_blank_could_explain(row) else []


def a_blank_could_explain(row: AuditRow) -> bool:
    """Whether each wrong number is too low, and by no more than a blank could take off."""
    basis, record, codes = row.basis, row.record, wrong_codes(row.findings)
    if basis is None or row.density is None:
        return False
    if record.concentration and row.concentration and record.concentration.low > row.concentration:
        return False
    least = basis.with_blank(Blank(HIGHEST_UNLISTED_BLANK, USUAL_FIELDS)).density_at(basis.fibers)
    wrong = [
        (printed, lowest, right)
        for code, printed, lowest, right in (
            ("density", record.density, least, row.density),
            ("concentration", record.concentration, basis.concentration_at(least), row.concentration),
        )
        if code in codes
    ]
    return bool(wrong) and all(
        printed and lowest is not None and right is not None and lowest <= printed.high < right
        for printed, lowest, right in wrong
    )


@functools.lru_cache(maxsize=256)
def _cause(phrase: str, fault: str | None, advice: str = "", also: bool = False) -> Finding:
    message = f"{'It also' if also else 'The printed result'} matches {phrase}. {advice}"
    return Finding(Severity.NOTE, "cause", message.strip(), fault=fault)


class _Outcome(NamedTuple):
    """What a count comes to after a mistake."""

    cause: Cause
    density: float
    in_one_litre: float


@functools.lru_cache(maxsize=8192)
def _outcomes(basis: Basis, field_blanks: tuple[Blank, ...], lab_blanks: tuple[Blank, ...]) -> list[_Outcome]:
    """One for each mistake that has an effect of its own."""
    blanks = BlankSet("", basis.blank, "", list(field_blanks), list(lab_blanks))
    causes: dict[tuple[float, float], Cause] = {}
    for cause in (NO_MISTAKE, *CAUSES):
        supposed = cause.apply(basis, blanks)
        density = supposed.density_at(supposed.fibers)
        causes.setdefault((density, supposed.concentration_at(density) or 0.0), cause)
    return [_Outcome(cause, *results) for results, cause in causes.items() if cause is not NO_MISTAKE]


def _misrounding(codes: set[str], basis: Basis, density: Value | None, result: Value | None) -> list[Cause]:
    """The one slip in rounding, if any, that gives every wrong number of the row."""
    right, slips = basis.density_at(basis.fibers), set()
    if density and "density" in codes:
        slips.add(_slip(density, right, None))
    if result and "concentration" in codes:
        slips.add(_slip(result, right, basis))
    slip = slips.pop() if len(slips) == 1 else None
    return [slip] if slip else []


def _slip(printed: Value, density: float, in_air: Basis | None) -> Cause | None:
    right = in_air.concentration_at(density) if in_air else density
    if right is None or right <= 0:
        return None
    if 0 < right - printed.shown < CUT_OFF.above * printed.step:
        return _CUT_OFF
    if 0 < printed.shown - right <= TWICE.below * printed.step:
        return _ROUNDED_TWICE
    whole = in_air and in_air.concentration_at(round(density))
    if whole and printed.low <= whole <= printed.high:
        return _WHOLE_DENSITY
    return None


def _gross_density(row: AuditRow, basis: Basis, statistics: Statistics) -> list[Finding]:
    printed = row.record.density
    if (
        not printed
        or printed.contradicts(basis.gross_density())
        or "density" not in wrong_codes(row.findings)
    ):
        return []
    relabelled = row.record._replace(density=None, gross_density=printed)
    if has_error(compare(relabelled, basis, statistics, row.limit).findings):
        return []
    how = worded(command="with --column gross_density=HEADING", page=f"so {CHOOSE_COLUMN}")
    advice = f"If the column is meant to be that, name it {how}."
    return [_cause("the density before the blank correction", "blank-ignored", advice)]
