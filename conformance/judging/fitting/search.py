"""The simplest procedure and faults that give a program's answers, or as many of them as can be given."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from conformance.judging.fitting import areas, arithmetic, costs, methods, partial
from conformance.judging.fitting.limits import LightSamples
from conformance.judging.fitting.partial import Finding
from conformance.judging.fitting.printing import MISPRINTS, Misprint, Trial, fixed_limit
from conformance.judging.fitting.ranges import Range, common_range, likeliest_range
from conformance.judging.fitting.suspect import Observation, Suspect
from conformance.lab.printed import Says
from conformance.lab.rounding import Rounding

_HEAVY_COUNT = 30
"""Above any usual limit of detection, with the blank taken off."""
_LEAST_HEAVY = 3
_MOST_STRAYS = 0.1
"""The share of the heavy samples that arithmetic may miss, and still be taken for the program's."""
_MOST_READINGS = 8
"""How many readings of the arithmetic are tried with the faults of printing."""


class Account(NamedTuple):
    """A suspect, and what is made of the answers that it does not give."""

    suspect: Suspect
    findings: Sequence[Finding] = ()
    unexplained: Sequence[Observation] = ()

    @property
    def faults(self) -> tuple[str, ...]:
        """The suspect's own, and those that change only some answers."""
        return tuple(dict.fromkeys((*self.suspect.faults, *(finding.fault for finding in self.findings))))

    @property
    def misses_low_counts(self) -> bool:
        """Whether an answer stays unexplained under its own LOD, or under the limits it was judged by."""
        return any(
            not seen.case.needs_a_number or self.suspect.limits(seen.basis, reporting_limit=None)
            for seen in self.unexplained
        )

    @property
    def cost(self) -> float:
        """How hard it is to believe."""
        return self.suspect.cost + costs.FAULT * len(self.findings) + costs.unexplained(len(self.unexplained))


class Explanation(NamedTuple):
    """What a program does, as far as its answers show."""

    account: Account
    faults: tuple[str, ...]
    """Those that every believable account has."""
    fits_heavy: bool = True
    """False if nothing gives the program's arithmetic, so that its procedure is not known."""
    factor: float = 1.0
    """That of the fault `constant-factor`."""


class Search:
    """The answers of a function with these arguments, which was judged under the procedure of `start`."""

    def __init__(
        self,
        start: Suspect,
        observations: Sequence[Observation],
        arguments: Collection[str],
        tolerance: float,
    ) -> None:
        self._start, self._arguments, self._tolerance = start, arguments, tolerance
        self._all = sorted(observations, key=lambda seen: seen.basis.fibers / seen.basis.fields)
        # Only a reported result takes both a count and a volume, and only it has limits.
        self._light = LightSamples(observations) if {"fibers", "volume"} <= {*arguments} else None
        self._heavy = list(filter(self._is_heavy, observations))
        limits = {seen.printed.shown for seen in observations if seen.printed.says is Says.LESS_THAN}
        self._misprints: list[Misprint] = [
            *MISPRINTS,
            *(map(fixed_limit, limits) if len(limits) == 1 else ()),
        ]

    def explain(self, roundings: Sequence[Rounding]) -> Explanation | None:
        """The best explanation with one of these roundings. A step's must give every answer."""
        if len(self._heavy) < _LEAST_HEAVY:
            return None
        plain = arithmetic.without_faults(self._start, self._arguments, roundings)
        fits = [(each, *self._likeliest_scale(each)) for each in plain]
        strays = min(number for _, _, number in fits)
        if strays:
            # Each fault must be shown by answers of its own, or some mix of them would fit by chance.
            readings = self._with_faults(plain, strays // partial.least_evidence(len(self._heavy)))
        else:
            readings = [
                each for fit, scales, number in fits if not number for each in self._scaled(fit, scales)
            ]
        readings.sort(key=lambda each: each.cost)
        if not self._light:
            whole = [Account(each) for each in readings if self._gives_all(each)]
            return _agreed(whole) if whole else None
        if readings:
            return _agreed(self._whole(readings) or self._with_misprints(readings[:_MOST_READINGS]))
        return self._in_part(fits, strays)

    def _is_heavy(self, seen: Observation) -> bool:
        if seen.printed.says is not Says.NUMBER or seen.printed.shown <= 0:
            return False
        light = self._light
        return light is None or (seen.basis.fibers >= _HEAVY_COUNT and seen.printed.shown != light.floor)

    def _likeliest_scale(self, suspect: Suspect) -> tuple[Range, int]:
        return likeliest_range(list(arithmetic.scale_ranges(suspect, self._heavy, self._tolerance)))

    def _scaled(self, suspect: Suspect, scales: Range | None) -> list[Suspect]:
        if not (scales and scales[0] > 0 and math.isfinite(scales[1])):
            return []
        filter_areas = self._light.filter_areas(suspect) if self._light else []
        return areas.with_scale(suspect, scales, self._arguments, filter_areas)

    def _with_faults(self, plain: list[Suspect], most: int) -> list[Suspect]:
        """The suspects with so many faults of counting and rounding that give every heavy sample."""
        found: list[Suspect] = []
        for suspect in arithmetic.with_faults(plain, self._arguments, most):
            if found and suspect.cost > min(each.cost for each in found) + costs.RIVAL:
                break
            if any({*suspect.faults} > {*each.faults} for each in found):
                continue
            scales = common_range(arithmetic.scale_ranges(suspect, self._heavy, self._tolerance))
            found += filter(self._gives_heavy, self._scaled(suspect, scales))
        return found

    def _gives_heavy(self, suspect: Suspect) -> bool:
        """The scale was fitted to these, so only the faults of rounding are left to check."""
        if suspect.density_decimals is not None and not all(
            suspect.prints(suspect.value(seen.basis), seen.printed.shown, self._tolerance)
            for seen in self._heavy
        ):
            return False
        return arithmetic.shows_its_slip(suspect, self._heavy)

    def _trials(self, suspect: Suspect) -> list[Trial]:
        return [Trial(suspect, seen, self._tolerance) for seen in self._all]

    def _gives_all(self, suspect: Suspect) -> bool:
        return all(Trial(suspect, seen, self._tolerance).is_right for seen in self._all)

    def _procedures(self, reading: Suspect) -> list[Suspect]:
        """The arithmetic under each method, with each set of limits, the cheapest first."""
        assert self._light
        declared = self._start.procedure
        found = (
            each
            for under in methods.under_each_method(reading, declared)
            for each in self._light.with_limits(under)
            if methods.follows_its_method(each, declared)
        )
        return sorted(found, key=lambda each: each.cost)

    def _whole(self, readings: list[Suspect]) -> list[Account]:
        """The accounts that give every answer with no fault of printing."""
        found: list[Account] = []
        for reading in readings:
            # Another method may take the place of a choice, or make a way of rounding right.
            if not _could_rival(reading.cost - costs.CHOICE - costs.FAULT * bool(reading.slip.fault), found):
                continue
            for suspect in self._procedures(reading):
                if not _could_rival(suspect.cost, found):
                    break
                if _could_matter(suspect, found) and self._gives_all(suspect):
                    found.append(Account(suspect))
        return found

    def _with_misprints(self, readings: list[Suspect]) -> list[Account]:
        """The accounts of the light samples by their limits and faults of printing."""
        heavy = {seen.case.id for seen in self._heavy}
        light = [seen for seen in self._all if seen.case.id not in heavy]
        suspects = sorted((each for r in readings for each in self._procedures(r)), key=lambda s: s.cost)
        # To try every suspect on every answer would take too long, so a few answers pick the finalists.
        few = light[:: len(light) // 40 + 1]
        ranked: list[tuple[float, Suspect]] = []
        for suspect in suspects:
            budget = ranked[0][0] + costs.FAULT if ranked else math.inf
            if (cost := self._least_cost(suspect, few, budget)) <= budget:
                ranked = sorted([*ranked, (cost, suspect)], key=lambda each: each[0])
        found: list[Account] = []
        for suspect in (*(each for _, each in ranked[:_MOST_READINGS]), suspects[0]):
            budget = min((each.cost for each in found), default=math.inf) + costs.RIVAL
            if self._least_cost(suspect, light, budget) <= budget:
                account = _account(self._trials(suspect), self._misprints)
                # Some LOD can be fitted to any number that stands in for one, so it must fit every low count.
                is_fitted = suspect.procedure.lod != self._start.procedure.lod
                if not (is_fitted and account.findings and account.misses_low_counts):
                    found.append(account)
        return found

    def _least_cost(self, suspect: Suspect, answers: Sequence[Observation], budget: float) -> float:
        """The least that an account of these answers can cost. The count stops once it is over the budget."""
        cost, unexplained = suspect.cost, 0
        needed: list[set[str]] = []  # at least one fault from each of these sets
        for seen in answers:
            if cost > budget:
                break
            if not (trial := Trial(suspect, seen, self._tolerance)).is_right:
                faults = {each.fault for each in self._misprints if each.reaches(trial) and each.gives(trial)}
                if not faults:
                    unexplained += 1
                elif all(faults.isdisjoint(each) for each in needed):
                    needed.append(faults)
                cost = suspect.cost + costs.FAULT * len(needed) + costs.unexplained(unexplained)
        return cost

    def _in_part(self, fits: list[tuple[Suspect, Range, int]], strays: int) -> Explanation:
        """Where no arithmetic gives every heavy sample: the best that gives most, or else the method's."""
        most = _MOST_STRAYS * len(self._heavy)
        plain, scales, _ = min(fits, key=lambda fit: (fit[2], fit[0].cost))
        readings = self._scaled(plain, scales)[:2] if strays <= most else []
        readings = readings or [max((each for each, _, _ in fits), key=self._heavy_given)]
        suspect = min(self._with_misprints(readings), key=lambda each: each.cost).suspect
        trials = self._trials(suspect)
        in_arithmetic, factor = partial.in_arithmetic(trials, suspect)
        account = _account(trials, [*self._misprints, *in_arithmetic])
        unexplained = {seen.case.id for seen in account.unexplained}
        fits_heavy = sum(seen.case.id in unexplained for seen in self._heavy) <= most
        return Explanation(
            account, account.faults, fits_heavy, factor if suspect.factor == 1 else suspect.factor
        )

    def _heavy_given(self, suspect: Suspect) -> int:
        return sum(
            suspect.prints(suspect.value(s.basis), s.printed.shown, self._tolerance) for s in self._heavy
        )


def _account(trials: list[Trial], misprints: Sequence[Misprint]) -> Account:
    found = partial.findings(trials, misprints)
    explained = {trial for finding in found for trial in finding.shown_by}
    return Account(trials[0].suspect, found, [t.seen for t in trials if not (t.is_right or t in explained)])


def _could_rival(cost: float, found: list[Account]) -> bool:
    return all(cost <= each.cost + costs.RIVAL for each in found)


def _could_matter(suspect: Suspect, found: list[Account]) -> bool:
    """Whether it would be the best so far, or cast doubt on one of the best's faults."""
    best = min(found, key=lambda each: each.cost, default=None)
    return not best or suspect.cost < best.cost or not {*suspect.faults} >= {*best.faults}


def _agreed(found: list[Account]) -> Explanation:
    best = min(found, key=lambda each: each.cost)
    rivals = [each for each in found if each.cost <= best.cost + costs.RIVAL]
    common = tuple(fault for fault in best.faults if all(fault in rival.faults for rival in rivals))
    return Explanation(best, common, factor=best.suspect.factor)
