"""The choices that a lab may have made without stating them, with their numbers fitted to the sheet."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from operator import attrgetter

from conformance.audit.checks.causes import HIGHEST_UNLISTED_BLANK
from conformance.audit.model import AuditRow
from conformance.common.surface import option, worded
from conformance.lab.causes import NO_MISTAKE, WHOLE_DISC, Cause
from conformance.lab.counting import pooled
from conformance.lab.printed import Says, Value
from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.lab.rounding import roundest
from conformance.lab.sample import AREA_RANGES, Basis
from conformance.lab.settings import PAPER_S, USUAL_FIELDS, Blank, Settings
from conformance.lab.statistics import Interval
from reference_impl.standards import STANDARDS, niosh7400
from reference_impl.standards.rules import Lod

LEAST_ROWS = 2
"""Any one row fits some number, so it takes this many different ones to show a choice that has a number."""
_LOD_RANGE = (1.0, 100.0)
_own_areas = attrgetter(*DIAMETERS, *DIAMETERS.values())


def in_arithmetic(sample: list[AuditRow], wrong: list[AuditRow]) -> Iterator[Cause]:
    """Another area or another blank."""
    bases = {row.basis for row in wrong if row.basis}
    if any(
        row.blanks and row.blanks.field_blanks and row.basis and not row.basis.blank.fibers for row in wrong
    ):
        yield Cause(
            None,
            "the field blanks subtracted",
            lambda basis, blanks: basis.with_blank(pooled(blanks.field_blanks)),
            f"If that is the lab's practice, give {option('blank', 'pooled', 'Subtracted')}.",
            Procedure(blank="subtract"),
        )
    if len(bases) < LEAST_ROWS:
        return
    # A row's own area can't be overruled, so a procedure with another one would not help.
    has_own_area = any(each for row in wrong for each in _own_areas(row.record))
    rows, usual = list({id(row): row for row in sample + wrong}.values()), next(iter(bases))
    area = _fit(rows, AREA_RANGES["field_area"], lambda b, e: b.field_area * b.density_at(b.fibers) / e)
    if area and not _is_whole_disc(usual.filter_area * usual.field_area / area):
        either = (
            "" if any(row.record.density for row in rows) else ", or another filter area in the same ratio"
        )
        yield Cause(
            None,
            f"a graticule field area of about {area:g} mm²{either}",
            lambda basis, _: basis._replace(field_area=area),
            "" if has_own_area else _if_confirmed("field-area", area),
            None if has_own_area else Procedure(field_area=area),
        )
    whole = _fit(
        rows, AREA_RANGES["filter_area"], lambda b, e: b.filter_area * e / b.density_at(b.fibers), in_air=True
    )
    if whole and not _is_whole_disc(whole):
        yield Cause(
            None,
            f"an effective filter area of about {whole:g} mm²",
            lambda basis, _: basis.with_filter_area(whole),
            "" if has_own_area else _if_confirmed("filter-area", whole),
            None if has_own_area else Procedure(filter_area=whole),
        )
    if fibers := _fit(
        rows, (0, HIGHEST_UNLISTED_BLANK), lambda b, e: (b.gross_density() - e) * b.field_area * USUAL_FIELDS
    ):
        blank = Blank(fibers, USUAL_FIELDS)
        yield Cause(
            None,
            f"a blank of about {blank}, which the sheet does not give",
            lambda basis, _: basis.with_blank(blank),
            "The results may be right: if the lab confirms it, "
            f"give {option('blank', f'{fibers:g}/{USUAL_FIELDS}')}.",
        )


def _is_whole_disc(filter_area: float) -> bool:
    """That is a fault, however the lab came by the number."""
    return abs(filter_area / WHOLE_DISC - 1) < 0.005


def _if_confirmed(name: str, area: float) -> str:
    return f"If the lab confirms that area, give {option(name, f'{area:g}')}."


def in_reporting(wrong: list[AuditRow], settings: Settings) -> Iterator[Cause]:
    """Another LOD, a reporting limit or another s. These leave a row's basis as it is."""

    def choice(phrase: str, advice: str, procedure: Procedure, fault: str | None = None) -> Cause:
        return Cause(fault, phrase, NO_MISTAKE.apply, f"If that is the lab's own, {advice}.", procedure)

    yield choice(
        "a procedure with no LOD",
        worded(command='put lod = "none" in a procedure file', page=f"give {option('lod', choice='None')}"),
        Procedure(lod="none"),
        "lod-not-applied",
    )
    if len(wrong) < LEAST_ROWS:
        return
    count = niosh7400.LOD_FIBERS_IN_100_FIELDS
    if Lod(fibers=count, fields=USUAL_FIELDS) in settings.lods:
        phrase = f"an LOD of {count:g} fibers/mm², which is OSHA's"
        yield choice(
            phrase, f"give {option('lod', f'{count:g}')}", Procedure(lod=Lod(count)), "lod-count-as-density"
        )
    limits = [row.record.concentration for row in wrong if row.record.concentration]
    floors = {each.shown for each in limits if each.says is Says.LESS_THAN and each.shown > 0}
    if len(floors) == 1 and (floor := floors.pop()):
        phrase = f"a fixed reporting limit of {floor:g} fibers/cc"
        yield choice(
            phrase, f"give {option('reporting-limit', f'{floor:g}')}", Procedure(reporting_limit=floor)
        )
    lods = [lod for standard in STANDARDS.values() for lod in standard.practice.lods[:1]]
    for lod in dict.fromkeys([*lods, *_fitted_lod(wrong)]):
        in_fibers = worded(command="put it in a procedure file", page=f"give it under {option('lod')}")
        advice = f"give {option('lod', f'{lod.density:g}')}" if lod.density else in_fibers
        yield choice(f"an LOD of {lod}", advice, Procedure(lod=lod))
    if any(row.record.lower or row.record.upper for row in wrong):
        for s in (PAPER_S, *(hundredths / 100 for hundredths in range(5, 61))):
            yield choice(f"confidence limits at s = {s:g}", f"give {option('s', f'{s:g}')}", Procedure(s=s))


def _fitted_lod(wrong: list[AuditRow]) -> list[Lod]:
    limits = [
        (row, printed)
        for row in wrong
        for printed in (row.record.concentration, row.record.lod)
        if printed and (printed.says is Says.LESS_THAN or printed is row.record.lod)
    ]
    density = density_behind(limits)
    return [Lod(density)] if density else []


def density_behind(limits: list[tuple[AuditRow, Value]]) -> float | None:
    """The density that most of these limits in fibers/cc stand for, if they are at different volumes."""
    spans = [
        (printed.low / per_density, printed.high / per_density)
        for row, printed in limits
        if row.basis and (per_density := row.basis.concentration_at(1.0))
    ]
    return _roundest(spans, _LOD_RANGE) if len(set(spans)) >= LEAST_ROWS else None


def _fit(
    rows: list[AuditRow], bounds: Interval, solve: Callable[[Basis, float], float], in_air: bool = False
) -> float | None:
    """The number that most rows allow. `solve` gives it from the density that a row implies."""
    spans = []
    for row in rows:
        if row.basis and (row.density or 0) > 0 and (densities := _implied_density(row, row.basis, in_air)):
            low, high = sorted(solve(row.basis, density) for density in densities)
            spans.append((low, high))
    return _roundest(spans, bounds)


def _roundest(spans: list[Interval], bounds: Interval) -> float | None:
    """The number with the fewest digits where most of the spans overlap."""
    ends = []
    for low, high in spans:
        if high >= bounds[0] and low <= bounds[1]:
            ends += [(max(low, bounds[0]), -1), (min(high, bounds[1]), 1)]
    ends.sort()
    depth, deepest, low, high = 0, 0, 0.0, 0.0
    for (start, change), (end, _) in pairwise(ends):
        depth -= change
        if depth > deepest:
            deepest, low, high = depth, start, end
    return roundest(low, high) if deepest else None


def _implied_density(row: AuditRow, basis: Basis, in_air: bool) -> Interval | None:
    """The densities that the row's printed results allow."""
    density, concentration, volume = row.record.density, row.record.concentration, basis.volume
    spans = []
    if density and density.says is Says.NUMBER and not in_air:
        spans.append((density.low, density.high))
    if concentration and concentration.says is Says.NUMBER and volume and not spans:
        litres = (*volume.figures, *(volume.span or ()))
        per_density = [niosh7400.concentration_formula(1.0, each, basis.filter_area) for each in litres]
        spans.append((concentration.low / max(per_density), concentration.high / min(per_density)))
    return spans[0] if spans and spans[0][0] > 0 else None
