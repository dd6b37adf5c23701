"""One guess at what a program does, and whether it gives an answer that was seen."""

import functools
import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from conformance.golden.case import Case
from conformance.judging.fitting import costs
from conformance.lab.causes import NEAREST, Cause, Slip
from conformance.lab.expectation import claims_detection, limit_sources, shift
from conformance.lab.printed import Says, Value
from conformance.lab.procedure import INPUT, Procedure
from conformance.lab.rounding import UNROUNDED, Rounding
from conformance.lab.sample import Basis, BlankSet
from conformance.lab.settings import NO_BLANK
from reference_impl.reporting import Reported, ReportingRules, accepted_results

_NO_SET = BlankSet("", NO_BLANK, "")


class Observation(NamedTuple):
    """A question, and what the program printed for it."""

    case: Case
    basis: Basis
    printed: Value


@dataclass(frozen=True)
class Suspect:
    """A procedure, and the faults on top of it."""

    procedure: Procedure
    """Each area is the number that is typed in, or `INPUT`."""
    causes: tuple[Cause, ...] = ()
    factor: float = 1.0
    density_decimals: int | None = None
    slip: Slip = NEAREST
    faults: tuple[str, ...] = ()
    cost: float = 0.0

    def with_terms(self, cost: float = costs.CHOICE, **keys: Any) -> "Suspect":
        """This suspect with other keys of the procedure."""
        return replace(self, procedure=Procedure(**keys).over(self.procedure), cost=self.cost + cost)

    def with_fault(self, fault: str | None, cost: float = costs.FAULT, **effect: Any) -> "Suspect":
        """This suspect with one more fault. `effect` holds the fields that the fault sets."""
        if fault is None:
            return self
        faults = tuple(dict.fromkeys((*self.faults, fault)))
        return replace(self, faults=faults, cost=self.cost + cost, **effect)

    def without_fault(self, fault: str) -> "Suspect | None":
        """This suspect with a fault of counting or rounding put right. None for a fault of scale."""
        if fault == self.slip.fault:
            mended = replace(self, slip=NEAREST)
        elif fault == "density-rounded":
            mended = replace(self, density_decimals=None)
        elif any(cause.fault == fault for cause in self.causes):
            mended = replace(self, causes=tuple(cause for cause in self.causes if cause.fault != fault))
        else:
            return None
        faults = tuple(other for other in self.faults if other != fault)
        return replace(mended, faults=faults, cost=self.cost - costs.FAULT)

    @property
    def rounding(self) -> Rounding:
        """The digits that it prints."""
        return self.procedure.rounding or UNROUNDED

    @functools.cached_property
    def _typed_areas(self) -> dict[str, Any]:
        procedure = self.procedure
        return {
            key: procedure.area(key)
            for key in ("field_area", "filter_area")
            if getattr(procedure, key) != INPUT
        }

    @functools.cached_property
    def rules(self) -> ReportingRules:
        """Those of its procedure."""
        return self.procedure.rules

    def basis(self, asked: Basis, with_faults: bool = True) -> Basis:
        """The numbers that the program really works with."""
        basis = asked._replace(**self._typed_areas)
        if not self.rules.subtracts_blank:
            basis = basis._replace(blank=NO_BLANK)
        if 0 < basis.fibers < self.rules.least_count:
            basis = basis._replace(fibers=self.rules.least_count)
        for cause in self.causes if with_faults else ():
            basis = cause.apply(basis, _NO_SET)
        return basis

    def value(self, asked: Basis) -> float:
        """Its unrounded result, before any limit."""
        basis = self.basis(asked)
        density = basis.density_at(basis.fibers)
        if self.density_decimals is not None:
            density = round(density, self.density_decimals)
        return self.factor * (basis.concentration_at(density) or 0.0)

    def results(self, asked: Basis, **other_rules: Any) -> list[Reported[float]]:
        """All that it may report, unrounded. A fault may or may not reach its limit of detection."""
        rules = self.rules._replace(**other_rules) if other_rules else self.rules
        results = self._accepted(self.basis(asked), self.factor, rules)
        if self.causes or self.factor != 1:
            results += self._accepted(self.basis(asked, with_faults=False), 1.0, rules)
        return results

    def limits(self, asked: Basis, **other_rules: Any) -> list[float]:
        """The limits that it may print after "<"."""
        return [value for value, less_than in self.results(asked, **other_rules) if less_than]

    def prints(self, value: float, shown: float, tolerance: float) -> bool:
        """Whether its rounding turns a value into the number shown."""
        return shift(value, self.slip.sources(shown, self.rounding)) <= tolerance

    def prints_limit(self, limit: float, printed: Value, tolerance: float) -> bool:
        """Whether this is a way for it to print a limit, which may be rounded as a result is, or up."""
        return shift(limit, limit_sources(printed, self.rounding)) <= tolerance or self.prints(
            limit, printed.shown, tolerance
        )

    def gives(self, seen: Observation, tolerance: float) -> bool:
        """Whether the program would print this."""
        asked, printed = seen.basis, seen.printed
        if printed.says is Says.NUMBER:
            return self._gives_number(asked, printed.shown, tolerance)
        if claims_detection(printed) and all(
            less_than or not value for value, less_than in self.results(asked, loq=None, reporting_limit=None)
        ):
            return False
        if printed.says is Says.NOT_DETECTED:
            return bool(self.limits(asked, loq=None)) or self.value(asked) <= 0
        limits = self.limits(asked)
        if printed.says is Says.NOT_QUANTIFIED:
            return bool(limits)
        return any(self.prints_limit(limit, printed, tolerance) for limit in limits)

    def _gives_number(self, asked: Basis, shown: float, tolerance: float) -> bool:
        value = self.value(asked)
        if value < 0 and shown < 0:
            return self.prints(-value, -shown, tolerance)
        if not self.prints(max(value, 0.0), shown, tolerance):
            return False
        # Rounding may have lifted a result to the reporting limit.
        floor = self.rules.reporting_limit
        results = self.results(asked, reporting_limit=floor if floor and shown < floor else None)
        return not all(less_than for _, less_than in results)

    def _accepted(self, basis: Basis, factor: float, rules: ReportingRules) -> list[Reported[float]]:
        litres = basis.volume.litres if basis.volume else math.nan
        sample = (
            basis.fibers,
            basis.fields,
            *basis.blank,
            litres / factor,
            basis.field_area,
            basis.filter_area,
        )
        # A rounded density may be what is held against the limit.
        margin = 1e-3 if self.density_decimals is None else 0.1 / 10**self.density_decimals
        return accepted_results(list(map(float, sample)), rules, margin)
