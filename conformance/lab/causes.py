"""Known mistakes in going from a count to a result, each as what it does to the sample's numbers."""

import math
from collections.abc import Callable
from typing import NamedTuple

from conformance.common.surface import option
from conformance.lab.counting import pooled
from conformance.lab.procedure import Procedure
from conformance.lab.rounding import UNROUNDED, Rounding
from conformance.lab.sample import Basis, BlankSet
from conformance.lab.settings import NO_BLANK, USUAL_FIELDS, Blank
from reference_impl.standards import hsg248, niosh7400, osha_id160

WHOLE_DISC = hsg248.circle_area_formula(25)
UNIT_FACTORS = {"litres-not-converted": 1e3, "volume-converted-twice": 1e-3, "time-in-hours": 60.0}
"""What each slip of a unit multiplies a concentration by."""


class Slip(NamedTuple):
    """A way of rounding: from how many steps below a printed number, to how many above, the true one lies."""

    fault: str | None
    below: float
    above: float

    def sources(self, printed: float, rounding: Rounding | None) -> tuple[float, float] | None:
        """The least and the greatest value that is printed like this."""
        nearest = (rounding or UNROUNDED).sources(printed)
        return nearest and (
            printed - 2 * self.below * (printed - nearest[0]),
            printed + 2 * self.above * (nearest[1] - printed),
        )


NEAREST = Slip(None, 0.5, 0.5)
NEAREST_OR_DOWN = Slip(None, 0.5, 1)
CUT_OFF = Slip("result-truncated", 0, 1)
ROUNDED_UP = Slip("result-rounded-up", 1, 0)
# Rounding a place further first turns 0.45 to 0.55 of a step into a half, which may then go either way.
TWICE = Slip("rounded-twice", 0.55, 0.55)
TWICE_FROM_FURTHER = Slip(TWICE.fault, 0.505, 0.505)
"""The first rounding keeps two more places."""
ROUNDING_SLIPS = (CUT_OFF, ROUNDED_UP, TWICE, TWICE_FROM_FURTHER)


class Cause(NamedTuple):
    """A mistake, as the basis that it would put in place of the right one."""

    fault: str | None
    phrase: str
    apply: Callable[[Basis, BlankSet], Basis]
    advice: str = ""
    choice: Procedure | None = None
    """The terms under which it is no mistake, if a lab may rightly choose them."""

    def __str__(self) -> str:
        return f"a known fault: {self.phrase}" if self.fault and not self.choice else self.phrase


def _blank(choose: Callable[[Basis, BlankSet], Blank]) -> Callable[[Basis, BlankSet], Basis]:
    return lambda basis, blanks: basis.with_blank(choose(basis, blanks))


def _result_times(factor: float) -> Callable[[Basis, BlankSet], Basis]:
    return lambda basis, _: basis.with_volume(basis.volume and basis.volume.scaled(1 / factor))


def _unit_slip(fault: str, phrase: str, advice: str = "") -> Cause:
    return Cause(fault, phrase, _result_times(UNIT_FACTORS[fault]), advice)


def _mean_blank_count(basis: Basis, blanks: BlankSet) -> float:
    is_pooled = blanks.field_blanks and basis.blank == pooled(blanks.field_blanks)
    return basis.blank.fibers / (len(blanks.field_blanks) if is_pooled else 1)


def _halves(to_whole: Callable[[float], int]) -> Callable[[Basis, BlankSet], Basis]:
    return lambda basis, _: basis._replace(fibers=float(to_whole(basis.fibers)))


NO_MISTAKE = Cause(None, "", lambda basis, _: basis)
CAUSES = (
    Cause(
        "blank-ignored",
        "the blanks not subtracted",
        _blank(lambda basis, _: NO_BLANK if basis.blank.fibers else basis.blank),
        "If the lab says that its results are not blank-corrected, "
        f"give {option('blank', 'none', 'Not subtracted')}.",
        Procedure(blank="none"),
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
        lambda basis, _: basis.with_filter_area(WHOLE_DISC),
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
        lambda basis, _: basis.with_filter_area(niosh7400.FILTER_AREA),
    ),
    Cause(
        "constant-49",
        "OSHA's shortcut constant 49",
        lambda basis, _: basis.with_constant(osha_id160.SHORTCUT_CONSTANT),
    ),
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
    _unit_slip(
        "litres-not-converted",
        "litres not converted to cc",
        f"If the sheet has other units, give {option('volume-unit')} or {option('concentration-unit')}.",
    ),
    Cause(
        None,
        "fibers/m³ in place of fibers/cc",
        _result_times(1e6),
        f"If that is the sheet's unit, give {option('concentration-unit', 'f/m3', 'fibers/m³')}.",
    ),
    _unit_slip(
        "volume-converted-twice",
        "the volume converted to cc twice",
        f"If the sheet's volumes are in another unit, give {option('volume-unit')}.",
    ),
    _unit_slip("time-in-hours", "hours in place of minutes"),
    Cause(
        "density-per-field",
        "a density per field, not per mm²",
        lambda basis, _: basis._replace(field_area=1.0),
    ),
)
