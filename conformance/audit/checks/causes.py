"""Explaining one row's disagreement: which known mistake gives exactly what the row prints."""

import functools
from collections.abc import Mapping, Sequence

from conformance.audit.checks.comparison import compare
from conformance.audit.checks.printed_results import MOST_FROM_DENSITY, ResultCheck
from conformance.audit.checks.shortcuts import plain_errors
from conformance.audit.model import AuditRow
from conformance.lab.causes import CAUSES, NO_MISTAKE, Cause
from conformance.lab.findings import Finding, Severity, has_error
from conformance.lab.printed import Says, Value
from conformance.lab.sample import Basis, BlankSet, Volume
from conformance.lab.settings import USUAL_FIELDS, Blank
from conformance.lab.statistics import Interval, Statistics
from conformance.reading import Record
from reference_impl.standards.niosh7400 import concentration_formula, density_formula

_ARITHMETIC_CODES = frozenset({"density", "gross-density", "concentration", "calculated"})
HIGHEST_UNLISTED_BLANK = 20
"""In 100 fields."""
_NUMBER_CODES = _ARITHMETIC_CODES | {"lost-less-than", "detection-hidden"}
_MOST_NAMED = 3
_FURTHEST = 0.25
"""A mistake whose result is further than this share from the printed one is not named."""
_NOISE = 1e-6
_ONE_LITRE = Volume(1.0, (1.0,))
_NUMBER, _ERROR = Says.NUMBER, Severity.ERROR
_CUT_OFF = Cause("result-truncated", "the result cut off, not rounded", NO_MISTAKE.apply)
_ROUNDED_TWICE = Cause("rounded-twice", "the result rounded twice", NO_MISTAKE.apply)
_WHOLE_DENSITY = Cause("density-rounded", "the density rounded to a whole number", NO_MISTAKE.apply)
_BLANK_UNKNOWN = Finding(
    Severity.NOTE,
    "blank-unknown",
    "The sheet does not give this set's blank. If the lab subtracted one, give it with --blank.",
)


def wrong_codes(findings: list[Finding]) -> set[str]:
    """The codes of the findings that make a row disagree."""
    return {finding.code for finding in findings if finding.severity is _ERROR}


def is_miscalculated(row: AuditRow) -> bool:
    """Whether a density or a concentration of the row does not follow from its count."""
    first = row.findings[0].code  # it mostly is that one
    return first in _ARITHMETIC_CODES or not _ARITHMETIC_CODES.isdisjoint(wrong_codes(row.findings))


def prints_only_zero(row: AuditRow) -> bool:
    """Whether a concentration of zero is all that is wrong. Any mistake that lowers a result gives that."""
    printed = row.record.concentration
    is_zero = printed is not None and printed.says is _NUMBER and not printed.shown
    return is_zero and "density" not in wrong_codes(row.findings)


def reproduces(cause: Cause, row: AuditRow, statistics: Statistics) -> bool:
    """Whether a lab that made this mistake would print all that the row prints."""
    if row.basis is None or row.blanks is None:
        return False
    supposed = cause.apply(row.basis, row.blanks)
    if (volume := supposed.volume) and not (row.record.lower or row.record.upper):
        factor = concentration_formula(1.0, volume.litres, supposed.filter_area)
        thresholds = statistics.thresholds(supposed.fields, supposed.field_area)
        density, method = supposed.density_at(supposed.fibers), statistics.settings.method
        if plain_errors(row.record, density, factor, volume, thresholds, method) == []:
            return True
    findings = compare(row.record, supposed, statistics, row.limit).findings
    # Wrong limits are not explained by terms under which they merely can't be checked.
    is_dodged = any(each.code == "limits-not-checked" for each in findings) and "limits" in wrong_codes(
        row.findings
    )
    return not (has_error(findings) or is_dodged)


def gives_numbers(cause: Cause, row: AuditRow, statistics: Statistics) -> bool:
    """Whether the mistake gives the row's density and concentration, whatever else the row prints.

    A rightly printed LOD does not rule a mistake out: it may have been worked out elsewhere.
    """
    if row.basis is None or row.blanks is None:
        return False
    supposed, record = cause.apply(row.basis, row.blanks), row.record
    density, printed, printed_density = (
        supposed.density_at(supposed.fibers),
        record.concentration,
        record.density,
    )
    if (
        printed
        and printed.says is _NUMBER
        and supposed.volume
        and not (record.gross_density or record.calculated)
    ):
        result = concentration_formula(density, supposed.volume.litres, supposed.filter_area)
        if 0 < printed.low <= result <= printed.high:
            if printed_density is None:
                return True
            if printed_density.says is _NUMBER:
                return printed_density.low <= density <= printed_density.high
        elif printed.shown:
            least, most = _reach(record, printed, supposed.volume, statistics)
            if not least <= result <= most:
                return False
    check = ResultCheck(record, supposed, statistics, row.limit).run()
    return _NUMBER_CODES.isdisjoint(wrong_codes(check.findings))


def _reach(record: Record, printed: Value, volume: Volume, statistics: Statistics) -> Interval:
    """The concentrations that may be printed like this, by any allowance of the full comparison."""
    slack = _FURTHEST * abs(printed.shown) + printed.step
    least, most = printed.low - slack, printed.high + slack
    if printed.low <= 0:
        return least, most
    high, density, share = printed.high, record.density, _NOISE
    if statistics.settings.method.standard.practice.may_round_down:
        high += printed.step
    if density and density.says is _NUMBER:  # the lab may have started from the rounded density
        share += (
            min(density.high / density.low - 1, MOST_FROM_DENSITY) if density.low > 0 else MOST_FROM_DENSITY
        )
    litres = sorted(volume.figures + (volume.span or ()))
    lowest = printed.low * litres[0] / volume.litres / (1 + share)
    highest = high * litres[-1] / volume.litres / (1 - share)
    return max(least, lowest), min(most, highest)


def matches_of(row: AuditRow, statistics: Statistics) -> list[Cause]:
    """The known mistakes that give the row's wrong numbers."""
    basis, blanks, record = row.basis, row.blanks, row.record
    if basis is None or blanks is None:
        return []
    density, result = record.density, record.concentration
    outcomes = _outcomes(basis[:-1], tuple(sorted(blanks.field_blanks)), tuple(blanks.lab_blanks))
    printed = []
    if density and density.says is _NUMBER:
        printed.append((density, False))
        low, high = density.low, density.high
        outcomes = [each for each in outcomes if low <= each[1] <= high]
    if result and result.says is _NUMBER:
        printed.append((result, True))
        if outcomes and basis.volume and result.shown:
            least, most = _reach(record, result, basis.volume, statistics)
            least, most = least * basis.volume.litres, most * basis.volume.litres
            outcomes = [each for each in outcomes if least <= each[2] <= most]
        elif outcomes and prints_only_zero(row):
            outcomes = []
    matches = [cause for cause, _, _ in outcomes if gives_numbers(cause, row, statistics)]
    matches[1:1] = _misrounding(wrong_codes(row.findings), basis, printed)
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


@functools.lru_cache(maxsize=8192)
def _outcomes(
    count: tuple[float, float, Blank, float, float],
    field_blanks: tuple[Blank, ...],
    lab_blanks: tuple[Blank, ...],
) -> list[tuple[Cause, float, float]]:
    """The density, and the concentration in one litre, after each mistake that has an effect of its own."""
    basis = Basis(*count, _ONE_LITRE)
    blanks = BlankSet("", basis.blank, "", list(field_blanks), list(lab_blanks))
    outcomes: dict[tuple[float, float], Cause] = {}
    for cause in (NO_MISTAKE, *CAUSES):
        fibers, fields, blank, field_area, filter_area, volume = cause.apply(basis, blanks)
        density = density_formula(fibers, fields, blank.fibers, blank.fields, field_area)
        in_air = concentration_formula(density, volume.litres, filter_area) if volume else 0.0
        outcomes.setdefault((density, in_air), cause)
    return [(cause, *results) for results, cause in outcomes.items() if cause is not NO_MISTAKE]


def _misrounding(codes: set[str], basis: Basis, printed: list[tuple[Value, bool]]) -> list[Cause]:
    """The one slip in rounding, if any, that gives every wrong number of the row."""
    density, slips = basis.density_at(basis.fibers), set()
    for value, in_air in printed:
        if ("concentration" if in_air else "density") in codes:
            slips.add(_slip(value, density, basis if in_air else None))
    slip = slips.pop() if len(slips) == 1 else None
    return [slip] if slip else []


def _slip(printed: Value, density: float, in_air: Basis | None) -> Cause | None:
    right = in_air.concentration_at(density) if in_air else density
    if right is None or right <= 0:
        return None
    if 0 < right - printed.shown < printed.step:
        return _CUT_OFF
    # Rounding one place further first lifts everything from 0.45 of a step.
    if 0 < printed.shown - right <= 0.55 * printed.step:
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
    advice = "If the column is meant to be that, name it with --column gross_density=HEADING."
    return [_cause("the density before the blank correction", "blank-ignored", advice)]
