"""Quick answers for the usual rows. Each gives what the full comparison would, or leaves the row to it."""

import functools
from operator import itemgetter

from conformance.audit.checks.detection import AT_LOD
from conformance.audit.checks.printed_limits import is_in_air
from conformance.audit.checks.printed_results import wrong_number
from conformance.lab.findings import Finding
from conformance.lab.methods import Method
from conformance.lab.printed import TIE, Says
from conformance.lab.sample import Volume
from conformance.lab.statistics import Interval, Thresholds
from conformance.lab.units import PER_CC
from conformance.reading import Record

_NUMBER, _LESS_THAN = Says.NUMBER, Says.LESS_THAN
_MARGIN = 1e-6
_wrong_density = functools.lru_cache(maxsize=16_384)(wrong_number)  # densities repeat as counts do
_rare_results = itemgetter(*map(Record._fields.index, ("gross_density", "lod_density", "calculated", "loq")))
_NO_RARE_RESULTS = (None,) * 4


def plain_errors(
    record: Record, density: float, factor: float, volume: Volume, thresholds: Thresholds, method: Method
) -> list[Finding] | None:
    """The errors in the results that follow from this density. `factor` makes it a concentration.

    The list is empty if the results are plainly right. It is None if only the full comparison can tell.
    Confidence limits are not looked at.
    """
    printed, printed_density, printed_lod = record.concentration, record.density, record.lod
    if printed is None or printed.shown <= 0 or _rare_results(record) != _NO_RARE_RESULTS:
        return None
    lod, result = thresholds.lods[0], density * factor
    if printed_lod is not None and not (
        0 < printed_lod.low <= lod * factor <= printed_lod.high
        and printed_lod.says is _NUMBER
        and (printed_lod.unit is PER_CC or printed_lod.unit is None)
    ):
        return None
    if printed.says is _LESS_THAN:
        is_right = (
            density < lod * (1 - TIE)
            and result <= printed.shown
            and printed.low <= lod * factor <= printed.high
            and (
                printed_density is None
                or (
                    printed_density.says is _LESS_THAN
                    and 0 < printed_density.low <= lod <= printed_density.high
                )
            )
        )
        return [] if is_right else None
    if printed.says is not _NUMBER or density <= thresholds.highest_lod * AT_LOD:
        return None
    is_density_right, least, most = True, density, density
    if printed_density is not None:
        if printed_density.says is not _NUMBER or printed_density.low <= 0:
            return None
        if is_density_right := printed_density.low <= density <= printed_density.high:
            least, most = printed_density.low, printed_density.high
    if printed.low <= result <= printed.high:
        return [] if is_density_right and printed.step < printed.shown else None
    # It is an error only if it is wrong whichever figures the lab started from.
    volumes, per_litre = sorted(volume.figures + (volume.span or ())), factor * volume.litres
    if printed.low * volumes[0] <= most * per_litre * (1 + _MARGIN) and (
        printed.high * volumes[-1] >= least * per_litre * (1 - _MARGIN)
    ):
        return None
    error = wrong_number("concentration", printed, result, method.rules.get("concentration"))
    if printed_density and not is_density_right:
        return [_wrong_density("density", printed_density, density, method.rules.get("density")), error]
    return [error]


def prints_limits(record: Record, limits: Interval | None) -> bool:
    """Whether each confidence limit that the row prints is plainly the one of these, in fibers/cc."""
    if limits is None:
        return False
    for printed, limit in ((record.lower, limits[0]), (record.upper, limits[1])):
        if printed and not (
            printed.low <= limit <= printed.high and printed.says is _NUMBER and is_in_air(printed)
        ):
            return False
    return True
