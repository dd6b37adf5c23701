"""From a count to what the client is told. This is rational arithmetic, so it is exact on fractions."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Generic, NamedTuple

from reference_impl.domains import COUNT, NON_NEGATIVE, POSITIVE
from reference_impl.precision import DIGITS, Number, Real, formula, mp, real
from reference_impl.standards import niosh7400
from reference_impl.standards.niosh7400 import concentration_formula, density_formula
from reference_impl.standards.osha_id160 import twa_formula
from reference_impl.standards.rules import Lod, Quantity, like

SAME_LOD = Fraction(1001, 1000)
"""Two readings of a limit this close are one: 5.5 fibers in 100 fields is 7.006 fibers/mm², printed as 7."""


class ReportingRules(NamedTuple):
    """How a lab gets from a count to a result, before it rounds."""

    subtracts_blank: bool
    lods: tuple[Lod, ...]
    """Each accepted reading of the limit of detection, the usual one first. Empty if there is no limit."""
    reporting_limit: float | None = None
    least_count: float = 0
    """A count above 0 and under this is taken as this."""
    loq: Lod | None = None
    """The lab's limit of quantification. A detection under it is reported as "less than" it."""


class Reported(NamedTuple, Generic[Quantity]):
    """A result in fibers/cc before it is rounded, or the limit that it is reported as being less than."""

    value: Quantity
    less_than: bool = False


def accepted_results(
    sample: Sequence[Quantity], rules: ReportingRules, margin: Any = 0
) -> list[Reported[Quantity]]:
    """What may be reported for the arguments of `reported_result`: the usual reading first, then the others.

    No source says whether the blank comes off before the count is held against a limit, so both are
    accepted. Nor does one say whether a count that reaches the LOD's fibers is a detection in any number of
    fields. A result within the relative `margin` of a limit may fall on either side of it.
    """
    fibers, fields, blank_fibers, blank_fields, volume, field_area, filter_area = sample
    zero = 0 * fibers
    if 0 < fibers < rules.least_count:
        fibers = like(rules.least_count, fibers)
    blank = blank_fibers if rules.subtracts_blank else zero
    net = max(density_formula(fibers, fields, blank, blank_fields, field_area), zero)
    lods = [lod.density_in(fields, field_area) for lod in rules.lods]
    results = [
        Reported(concentration_formula(lod, volume, filter_area), True)
        for lod in lods
        if net <= lod * like(SAME_LOD, lod) * (1 + margin)
    ]
    detection = [Reported(concentration_formula(net, volume, filter_area))]
    gross = density_formula(fibers, fields, zero, blank_fields, field_area)
    if rules.loq and net <= (loq := rules.loq.density_in(fields, field_area)) * (1 + margin):
        under = [Reported(concentration_formula(loq, volume, filter_area), True)]
        number = detection if gross >= loq * (1 - margin) else []
        detection = under + number if net < loq else number + under
    if not lods or net >= lods[0]:
        results = detection + results
    elif any(lod.fibers and fibers >= lod.fibers for lod in rules.lods) or gross >= min(lods) * (1 - margin):
        results += detection
    return with_reporting_limit(results, rules.reporting_limit, margin)


def with_reporting_limit(
    results: list[Reported[Quantity]], reporting_limit: float | None, margin: Any = 0
) -> list[Reported[Quantity]]:
    """A result under the reporting limit becomes "less than" it. A higher limit of detection stands."""
    if reporting_limit is None:
        return results
    floor, found = like(reporting_limit, results[0].value), []
    for result in results:
        under = result.value < floor
        found.append(Reported(floor, True) if under else result)
        if abs(result.value - floor) <= floor * margin:
            found.append(result if under else Reported(floor, True))
    return found


def twa_of(samples: Sequence[Quantity]) -> Quantity:
    """`reported_twa` without its checks: concentrations and minutes, in turn."""
    doses = [c * minutes for c, minutes in zip(samples[::2], samples[1::2], strict=True)]
    return twa_formula(sum(doses[1:], doses[0]))


@formula
def reported_result(
    fibers: Number,
    fields: Number,
    blank_fibers: Number,
    blank_fields: Number,
    volume: Number,
    field_area: Number,
    filter_area: Number,
) -> Real | str:
    """The concentration in fibers/cc under NIOSH 7400, unrounded. Below the LOD it is text: "<" and the LOD.

    Args:
        fibers: Fibers counted on the sample, 0 to 1e9.
        fields: Fields counted on the sample, above 0.
        blank_fibers: Fibers counted on the blank, 0 to 1e9.
        blank_fields: Fields counted on the blank, above 0.
        volume: Air volume in L, above 0.
        field_area: Area of one graticule field, in mm², above 0.
        filter_area: Effective filter area in mm², above 0.
    """
    sample = (
        COUNT.exact("fibers", fibers),
        POSITIVE.exact("fields", fields),
        COUNT.exact("blank_fibers", blank_fibers),
        POSITIVE.exact("blank_fields", blank_fields),
        POSITIVE.exact("volume", volume),
        POSITIVE.exact("field_area", field_area),
        POSITIVE.exact("filter_area", filter_area),
    )
    value, less_than = accepted_results(sample, ReportingRules(True, niosh7400.STANDARD.practice.lods))[0]
    return f"<{mp.nstr(real(value), DIGITS + 5, min_fixed=-30)}" if less_than else value


@formula
def reported_twa(
    c1: Number, minutes1: Number, c2: Number, minutes2: Number, c3: Number, minutes3: Number
) -> Real:
    """The 8-hour time-weighted average in fibers/cc, unrounded: Σ(C·T)/480. An unused sample has 0 minutes.

    Args:
        c1: The first sample's concentration in fibers/cc, 0 or more.
        minutes1: Its sampling time, 0 or more.
        c2: The second sample's concentration.
        minutes2: Its sampling time.
        c3: The third sample's concentration.
        minutes3: Its sampling time.
    """
    given = {"c1": c1, "minutes1": minutes1, "c2": c2, "minutes2": minutes2, "c3": c3, "minutes3": minutes3}
    return twa_of([NON_NEGATIVE.exact(name, value) for name, value in given.items()])
