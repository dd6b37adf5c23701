"""Explaining one row's disagreement: which known mistake gives exactly what the row prints."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

from conformance.audit.checks.blanks import pooled
from conformance.audit.checks.comparison import compare, with_constant_49
from conformance.audit.findings import Finding, Severity, has_error
from conformance.audit.model import Basis, BlankSet, Row, Volume
from conformance.audit.reading.values import Says, Value
from conformance.audit.settings import NO_BLANK, USUAL_FIELDS, Blank
from conformance.audit.statistics import Statistics
from reference_impl.standards import hsg248, niosh7400

ARITHMETIC_CODES = frozenset({"density", "gross-density", "concentration"})
_NUMBER_CODES = ARITHMETIC_CODES | {"lost-less-than", "detection-hidden"}
_MOST_NAMED = 2
_ONE_LITRE = Volume(1.0, (1.0,))
_WHOLE_DISC = hsg248.circle_area_formula(25)


class Cause(NamedTuple):
    """A mistake, as the basis that it would put in place of the right one."""

    fault: str | None
    phrase: str
    """Follows the word "matches"."""
    apply: Callable[[Basis, BlankSet], Basis]
    advice: str = ""


def _blank(choose: Callable[[Basis, BlankSet], Blank]) -> Callable[[Basis, BlankSet], Basis]:
    return lambda basis, blanks: basis._replace(blank=choose(basis, blanks))


def _volume(factor: float) -> Callable[[Basis, BlankSet], Basis]:
    return lambda basis, _: basis._replace(volume=basis.volume and basis.volume.scaled(factor))


def _mean_blank_count(basis: Basis, blanks: BlankSet) -> float:
    is_pooled = blanks.field_blanks and basis.blank == pooled(blanks.field_blanks)
    return basis.blank.fibers / (len(blanks.field_blanks) if is_pooled else 1)


def _halves(to_whole: Callable[[float], int]) -> Callable[[Basis, BlankSet], Basis]:
    return lambda basis, _: basis._replace(fibers=float(to_whole(basis.fibers)))


_NO_MISTAKE = Cause(None, "", lambda basis, _: basis)
CAUSES = (
    Cause(
        "blank-ignored",
        "the blanks not subtracted",
        _blank(lambda basis, _: NO_BLANK if basis.blank.fibers else basis.blank),
        "If the lab says that its results are not blank-corrected, give --blank=none.",
    ),
    Cause(
        "blank-over-sample-fields",
        "the blank divided by the sample's fields",
        _blank(lambda basis, blanks: Blank(_mean_blank_count(basis, blanks), basis.fields)),
    ),
    Cause("fields-100", "100 fields assumed", lambda basis, _: basis._replace(fields=USUAL_FIELDS)),
    Cause(
        "whole-disc-area",
        "the whole 25 mm disc used as the filter area",
        lambda basis, _: basis._replace(filter_area=_WHOLE_DISC),
    ),
    Cause("half-fibers-dropped", "the half fiber dropped", _halves(math.floor)),
    Cause("half-fibers-rounded-up", "the half fiber rounded up", _halves(math.ceil)),
    Cause(
        "field-area-fixed",
        f"the nominal field area of {niosh7400.FIELD_AREA} mm²",
        lambda basis, _: basis._replace(field_area=niosh7400.FIELD_AREA),
    ),
    Cause(
        "filter-area-fixed",
        f"the usual filter area of {niosh7400.FILTER_AREA} mm²",
        lambda basis, _: basis._replace(filter_area=niosh7400.FILTER_AREA),
    ),
    Cause("constant-49", "OSHA's shortcut constant 49", lambda basis, _: with_constant_49(basis)),
    Cause(
        "lab-blanks-pooled",
        "the lab blanks pooled with the field blanks",
        _blank(lambda basis, s: pooled(s.field_blanks + s.lab_blanks) if s.lab_blanks else basis.blank),
    ),
    Cause(
        "blank-fields-100",
        "the blanks' total count divided by 100 fields",
        _blank(lambda basis, _: Blank(basis.blank.fibers, USUAL_FIELDS)),
    ),
    Cause(
        "blank-added",
        "the blank added",
        _blank(lambda basis, _: Blank(-basis.blank.fibers, basis.blank.fields)),
    ),
    Cause(
        "blank-not-per-field",
        "the blank's whole count taken from the fibers per field",
        _blank(lambda basis, blanks: Blank(_mean_blank_count(basis, blanks), 1)),
    ),
    Cause(
        "litres-not-converted",
        "litres not converted to cc",
        _volume(1e-3),
        "If the sheet's volumes are in another unit, give --volume-unit.",
    ),
    Cause(
        "volume-converted-twice",
        "the volume converted to cc twice",
        _volume(1e3),
        "If the sheet's volumes are in another unit, give --volume-unit.",
    ),
    Cause("time-in-hours", "hours in place of minutes", _volume(1 / 60)),
    Cause(
        "density-per-field",
        "a density per field, not per mm²",
        lambda basis, _: basis._replace(field_area=1.0),
    ),
)


def wrong_codes(findings: list[Finding]) -> set[str]:
    """The codes of the findings that make a row disagree."""
    return {finding.code for finding in findings if finding.severity is Severity.ERROR}


def reproduces(cause: Cause, row: Row, statistics: Statistics) -> bool:
    """Whether a lab that made this mistake would print what the row prints."""
    if row.basis is None or row.blanks is None:
        return False
    supposed = cause.apply(row.basis, row.blanks)
    return not has_error(compare(row.record, supposed, statistics).findings)


def explain_row(row: Row, statistics: Statistics) -> list[Finding]:
    """The known mistakes that give the row's wrong numbers."""
    basis, blanks, record = row.basis, row.blanks, row.record
    if basis is None or blanks is None:
        return []
    printed = [
        (value, in_air)
        for value, in_air in ((record.density, False), (record.concentration, True))
        if value and value.says is Says.NUMBER
    ]
    matches, litres = [], basis.volume.litres if basis.volume else None
    on_filter, codes = basis._replace(volume=_ONE_LITRE), wrong_codes(row.findings)
    # A rightly printed LOD does not rule a mistake out: it may have been worked out elsewhere.
    must_fit = _NUMBER_CODES | (codes & {"lod"})
    for cause, density, in_one_litre in _outcomes(
        on_filter, tuple(blanks.field_blanks), tuple(blanks.lab_blanks)
    ):
        # A quick sieve, wider than any allowance of the full comparison.
        for value, in_air in printed:
            expected = (litres and in_one_litre / litres) if in_air else density
            slack = 0.2 * abs(expected) if in_air and expected else 0.0
            if expected is not None and not value.low - slack <= expected <= value.high + slack:
                break
        else:
            if not wrong_codes(compare(record, cause.apply(basis, blanks), statistics).findings) & must_fit:
                matches.append((cause.phrase, cause.fault))
    matches = matches[:_MOST_NAMED] + _misrounding(codes, basis, printed)
    found = [_cause(*match, also=index > 0) for index, match in enumerate(matches)]
    if not found and "density" in codes:
        found = _gross_density(row, basis, statistics)
    if not found and not blanks.is_known:
        message = "The sheet does not give this set's blank. If the lab subtracted one, give it with --blank."
        found = [Finding(Severity.NOTE, "blank-unknown", message)]
    return found


def _cause(phrase: str, fault: str | None, advice: str = "", also: bool = False) -> Finding:
    message = f"{'It also' if also else 'The printed result'} matches {phrase}. {advice}"
    return Finding(Severity.NOTE, "cause", message.strip(), fault=fault)


@functools.lru_cache(maxsize=20_000)
def _outcomes(
    basis: Basis, field_blanks: tuple[Blank, ...], lab_blanks: tuple[Blank, ...]
) -> list[tuple[Cause, float, float]]:
    """The density and the concentration after each mistake that makes a difference of its own."""
    blanks = BlankSet("", basis.blank, "", list(field_blanks), list(lab_blanks))
    outcomes: dict[tuple[float, float], Cause] = {}
    for cause in (_NO_MISTAKE, *CAUSES):
        supposed = cause.apply(basis, blanks)
        density = supposed.density_at(supposed.fibers)
        outcomes.setdefault((density, supposed.concentration_at(density) or 0.0), cause)
    return [(cause, *results) for results, cause in outcomes.items() if cause is not _NO_MISTAKE]


def _misrounding(
    codes: set[str], basis: Basis, printed: list[tuple[Value, bool]]
) -> list[tuple[str, str | None]]:
    """The one slip in rounding, if any, that gives every wrong number of the row."""
    density = basis.density_at(basis.fibers)
    slips = {
        _slip(value, density, basis if in_air else None)
        for value, in_air in printed
        if ("concentration" if in_air else "density") in codes
    }
    return [slip for slip in slips if slip] if len(slips) == 1 else []


def _slip(printed: Value, density: float, in_air: Basis | None) -> tuple[str, str] | None:
    right = in_air.concentration_at(density) if in_air else density
    if right is None or right <= 0:
        return None
    if 0 < right - printed.shown < printed.step:
        return "the result cut off, not rounded", "result-truncated"
    # Rounding one place further first lifts everything from 0.45 of a step.
    if 0 < printed.shown - right <= 0.55 * printed.step:
        return "the result rounded twice", "rounded-twice"
    whole = in_air and in_air.concentration_at(round(density))
    if whole and printed.low <= whole <= printed.high:
        return "the density rounded to a whole number", "density-rounded"
    return None


def _gross_density(row: Row, basis: Basis, statistics: Statistics) -> list[Finding]:
    relabelled = row.record._replace(density=None, gross_density=row.record.density)
    if not row.record.density or has_error(compare(relabelled, basis, statistics).findings):
        return []
    advice = "If the column is meant to be that, name it with --column gross_density=HEADING."
    return [_cause("the density before the blank correction", "blank-ignored", advice)]
