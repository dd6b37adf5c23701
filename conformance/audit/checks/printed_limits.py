"""The confidence limits that a sheet prints."""

import math
from collections.abc import Iterable, Iterator
from functools import partial

from conformance.audit.checks.inputs import passed_over
from conformance.audit.checks.limit_faults import MATCH_OTHERS, percentage_faults
from conformance.audit.checks.other_formulas import formulas_near, other_formulas
from conformance.audit.checks.rough_limits import LimitsOf
from conformance.common.surface import option
from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.methods import Method
from conformance.lab.printed import Says, Value
from conformance.lab.sample import Basis
from conformance.lab.settings import CONFIDENCE, Settings
from conformance.lab.statistics import Interval, Statistics, limits_by, paper_limits
from conformance.lab.units import FIBERS, IN_100_FIELDS, PER_MM2
from conformance.reading import Record
from reference_impl.standards.niosh7400 import concentration_formula
from reference_impl.standards.rules import CountLimits

_SIDES = ("lower", "upper")
_NOT_IN_AIR = frozenset({PER_MM2, FIBERS, IN_100_FIELDS})
_ANYTHING = (-math.inf, math.inf)
_NOISE = 1e-6
_HIGHEST_LEVEL = 0.999
"""The paper's limits are defined up to this."""
_EACH_SIDE_OF_95 = 0.975
"""The level of each limit of a 95% interval."""

_Reading = tuple[float, float, float]
"""A way to limits as densities: take those on this count, times this factor, less this blank."""


def check_limits(record: Record, basis: Basis, statistics: Statistics, findings: list[Finding]) -> bool:
    """Compare the printed limits, and say whether they were found to be right."""
    printed = {}
    for side, value in enumerate((record.lower, record.upper)):
        if value and value.says is not Says.NUMBER:
            findings.append(passed_over(value, f"printed {_SIDES[side]} limit"))
        elif value and (basis.volume or not is_in_air(value)):
            printed[side] = value
    if not printed:
        return False
    check, method = _LimitCheck(record, basis, statistics, printed), statistics.settings.method
    level, is_usual = statistics.settings.confidence, _has_usual_level(statistics.settings)
    if not (is_usual and check.fits(check.of_method)):
        others = method.standard.other_limits if is_usual or level == _EACH_SIDE_OF_95 else ()
        if own := next((each for each in others if any(map(check.fits, check.versions(each)))), None):
            findings.append(_accepted(own, method))
        elif level and (accepted := check.at_stated_level(level)):
            findings.append(accepted)
        else:
            findings += check.mismatch()
            return False
    return not (basis.volume and basis.volume.unsure)


def _has_usual_level(settings: Settings) -> bool:
    """Whether the sheet states no level, or 90% or 95%. Labs call one-sided 95% limits by both."""
    return settings.confidence is None or settings.confidence in (CONFIDENCE, 0.95)


def is_in_air(printed: Value) -> bool:
    """Whether a printed limit is a concentration."""
    return printed.unit not in _NOT_IN_AIR


class _LimitCheck:
    """One row's printed limits, by side: 0 for the lower and 1 for the upper."""

    def __init__(
        self, record: Record, basis: Basis, statistics: Statistics, printed: dict[int, Value]
    ) -> None:
        self._record, self._basis, self._statistics, self._printed = record, basis, statistics, printed
        self._area, self._net = basis.fields * basis.field_area, basis.density_at(basis.fibers)
        self._allowed = {side: self._densities(value) for side, value in printed.items()}

    def _densities(self, value: Value) -> Interval:
        """The densities that may rightly be printed like this."""
        volume = self._basis.volume
        if volume and is_in_air(value):
            litres = sorted(volume.figures + (volume.span or ()))
            per_litre = concentration_formula(1.0, 1.0, self._basis.filter_area)
            low, high = value.low / per_litre, value.high / per_litre
            return low * litres[0 if low > 0 else -1], high * litres[-1 if high > 0 else 0]
        size = 1.0 if value.unit is PER_MM2 else self._area
        return value.low / size, value.high / size

    def of_method(self, count: float) -> Interval | None:
        return self._statistics.method_limits(count, self._basis.fields, self._basis.field_area)

    def versions(self, limits: CountLimits) -> list[LimitsOf]:
        """A standard's limits at each s that a lab may have used, and as its table misprints them."""
        settings = self._statistics.settings
        values = (
            (settings.s, limits.usual_s, settings.paper_s)
            if limits.uses_s
            else (self._basis.gross_density(),)
        )
        versions: list[LimitsOf] = [
            partial(limits_by, limits, s_or_density=each)
            for each in dict.fromkeys(values)
            if each is not None
        ]
        return [*versions, dict(limits.misprints).get]

    def fits(self, limits_of: LimitsOf, sides: Iterable[int] = ()) -> bool:
        """Whether these limits give what is printed on those sides, or else on each."""
        if limits_of(self._basis.fibers) is None:
            return False
        for count, factor, blank in self._ways_of_blank():
            if limits := limits_of(count):
                for side in sides or self._allowed:
                    (low, high), end = self._allowed[side], limits[side] * factor - blank
                    # A limit below zero may be printed as zero or as it stands.
                    if not (low <= end <= high or (end < 0 and low <= 0 <= high)):
                        break
                else:
                    return True
        return False

    def _ways_of_blank(self) -> Iterator[_Reading]:
        """Each way in which the blank can enter the limits. No source prescribes one."""
        basis, area, net, density = self._basis, self._area, self._net, self._record.density
        fibers = basis.fibers
        yield fibers, 1 / area, -basis.density_at(0.0)
        if fibers and density and 0 < density.low <= net <= density.high:
            # The limits as percentages of the result as it is printed.
            yield fibers, density.shown / fibers, 0.0
        lod = self._statistics.thresholds(basis.fields, basis.field_area).lods[0]
        if net < lod:
            yield round(lod * area, 9), 1 / area, 0.0
        if basis.blank.fibers:
            yield fibers, 1 / area, 0.0
            if fibers and net > 0:
                yield fibers, net / fibers, 0.0
            yield round(max(net, 0.0) * area, 9), 1 / area, 0.0

    def at_stated_level(self, level: float) -> Finding | None:
        """The note on limits that are the paper's at a level for which the method has no formula."""
        settings = self._statistics.settings
        s, methods_own = (
            settings.paper_s,
            (CONFIDENCE, 0.95) if settings.method.standard.other_limits else (CONFIDENCE,),
        )
        for sides, two_sided in (("two-sided", level), ("one-sided", round(2 * level - 1, 9))):
            if (
                two_sided not in methods_own
                and two_sided <= _HIGHEST_LEVEL
                and self.fits(partial(paper_limits, s=s, confidence=two_sided))
            ):
                message = (
                    f"The printed confidence limits are the paper's at s = {s:g}, "
                    f"at the sheet's own level of {100 * level:g}%, {sides}."
                )
                return Finding(Severity.NOTE, "other-limits", message)
        return None

    def mismatch(self) -> list[Finding]:
        """The findings on limits that no formula of the method gives. Only a confirmed one accuses."""
        statistics, basis, method = self._statistics, self._basis, self._statistics.settings.method
        right = self.of_method(basis.fibers)
        causes = percentage_faults(self._allowed, self._net, basis.fibers, right, self._record.concentration)
        other = self._other_formula()
        if other and len(self._printed) > 1:  # a formula that gives both limits is likelier than a fault
            causes = []
        matches = f" {MATCH_OTHERS} {other}." if other else ""
        right = right if statistics.method_decides else None
        opening, rule, is_certain = (
            f"At s = {statistics.settings.paper_s:g}",
            method.rules.get("limits"),
            True,
        )
        for own in method.standard.other_limits[:1]:
            if right is None:
                right, opening, rule = self.versions(own)[0](basis.fibers), f"By {own.name}", None
            is_certain = bool(causes) or self._excludes_result() or self._is_wrong_where_confirmed(own)
        if not (_has_usual_level(statistics.settings) or self._excludes_result()):
            message = (
                "The printed confidence limits are not checked: no formula known here gives them at the "
                f"sheet's own level of {100 * (statistics.settings.confidence or 0):g}%.{matches}"
            )
            return [Finding(Severity.WARNING, "limits-not-checked", message)]
        if right and is_certain:
            parts = [
                f"{_SIDES[side]} limit is {self._in_unit_of(value, right[side])}, printed as {value.quoted}"
                for side, value in self._printed.items()
            ]
            return [
                Finding(Severity.ERROR, "limits", f"{opening}, the {'; the '.join(parts)}.{matches}", rule),
                *causes,
            ]
        needs_s = method.confirms("limits") and not statistics.method_decides
        why = f"Give {option('s')} to check them." if needs_s else "No confirmed formula gives them."
        message = (
            f"The printed confidence limits are not checked under {method.standard.title}. {why}{matches}"
        )
        return [Finding(Severity.WARNING, "limits-not-checked", message), *causes]

    def _is_wrong_where_confirmed(self, own: CountLimits) -> bool:
        method = self._statistics.settings.method
        return any(
            (all(map(method.confirms, own.topics)) or method.confirms(f"{_SIDES[side]}-limit"))
            and not any(self.fits(each, [side]) for each in (*self.versions(own), self.of_method))
            for side in self._printed
        )

    def _excludes_result(self) -> bool:
        """Whether the lower limit is above the result, or the upper below it. No formula gives that."""
        gross = self._basis.gross_density()
        return gross > 0 and any(
            high < self._net if side else low > gross for side, (low, high) in self._allowed.items()
        )

    def _other_formula(self) -> str | None:
        """The name of the likeliest other formula that gives the printed limits."""
        settings, near = self._statistics.settings, set[int]()
        s, paper_s = settings.s, settings.paper_s
        (lower_from, lower_to), (upper_from, upper_to) = self._reach(0), self._reach(1)
        for count, factor, blank in self._ways_of_blank():
            if factor > 0:
                lower = (lower_from + blank) / factor, (lower_to + blank) / factor
                upper = (upper_from + blank) / factor, (upper_to + blank) / factor
                near |= formulas_near(count, lower, upper, s, paper_s)
        side = max(self._allowed)
        low, high = self._allowed[side]
        for place in sorted(near):
            name, limits_of = other_formulas(s, paper_s)[place]
            counts = limits_of(self._basis.fibers)
            size = counts[side] / self._area if counts else -1.0
            # A match that only a very large blank brings about is chance.
            if low <= 1.1 * size and 0.5 * size <= high and self.fits(limits_of):
                return name
        return None

    def _reach(self, side: int) -> Interval:
        """The densities that fit on this side: any where nothing is printed, and negative ones for a 0."""
        low, high = self._allowed.get(side, _ANYTHING)
        return -math.inf if low <= 0 else low - _NOISE, high + _NOISE

    def _in_unit_of(self, printed: Value, count: float) -> str:
        if printed.unit in (FIBERS, IN_100_FIELDS):
            return shown(count)
        density = max(self._basis.density_at(count), 0.0)
        if not is_in_air(printed):
            return shown(density)
        return shown(
            (self._basis.concentration_at(density) or 0.0) / (printed.unit.scale if printed.unit else 1)
        )


def _accepted(limits: CountLimits, method: Method) -> Finding:
    rules = [method.rules[topic] for topic in limits.topics]
    evidence = ", ".join(f"{rule.id} {rule.evidence}" for rule in rules) if rules[1:] else rules[0].evidence
    message = f"The printed confidence limits are {limits.description} (evidence: {evidence})."
    return Finding(Severity.NOTE, "other-limits", message, rules[0])
