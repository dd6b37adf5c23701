"""The cases that a lab's procedure leaves to ask, each with its right answer under that procedure."""

import functools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

import reference_impl
from conformance.contract import Function, Returns, Tier
from conformance.golden.case import Case, case_id, decimal_text
from conformance.golden.lab_cases import counts_near_halves, tailored_counts
from conformance.golden.tables import Tables
from conformance.lab.expectation import Expectation, Expectations
from conformance.lab.procedure import DIAMETERS, INPUT, Procedure, area_from
from reference_impl.reporting import ReportingRules
from reference_impl.standards.rules import Practice

_exact = functools.lru_cache(maxsize=8192)(Fraction)
_GEOMETRY = {*DIAMETERS, *DIAMETERS.values()}


class Plan:
    """The questions under one procedure.

    A statistical function keeps those of its stored cases that fit. A count-to-result function is rational
    arithmetic, so its cases move to the fixed values, and the reference answers them anew.
    """

    def __init__(self, procedure: Procedure, tables: Tables) -> None:
        self.procedure = procedure
        self._tables = tables
        practice = procedure.method_in_force.standard.practice
        self._expectation_of = _answerer(procedure.rules, practice, procedure.fixed.get("fields"))

    def fixed(self, function: Function) -> dict[str, float]:
        """The arguments of this function that are asked at one value only."""
        procedure, is_printed = self.procedure, function.returns is Returns.PRINTED
        values = dict(procedure.fixed)
        for key, diameter in DIAMETERS.items():
            if area := procedure.declared_area(key):
                size = getattr(procedure, diameter) or math.sqrt(area / area_from(diameter, 1))
                values |= {key: area, diameter: size}
            elif is_printed and getattr(procedure, key) != INPUT:
                values[key] = procedure.area(key)
        if procedure.blank == "none" and not is_printed:
            values["blank_fibers"] = 0
        # A spreadsheet keeps 15 digits of a question.
        return {name: float(f"{values[name]:.15g}") for name in function.parameter_names if name in values}

    def skips_halves(self, function: Function) -> bool:
        """Whether the procedure leaves out half counts that this function would be asked."""
        return self.procedure.counts == "whole" and any(
            has_half_count(function, case) for case in self._tables.cases(function.name)
        )

    def cases(self, function: Function) -> Sequence[Case]:
        """Every case of the function that can be asked, the routine ones first."""
        stored, fixed = self._tables.cases(function.name), self.fixed(function)
        if function.returns is Returns.PRINTED:
            moved = self._moved(function, self._printed_cases(function, stored, fixed), fixed)
        elif fixed and function.returns is Returns.REAL and _GEOMETRY & {*function.parameter_names}:
            moved = _answered_anew(self._moved(function, stored, fixed))
        else:
            moved = iter(stored)
        return self.admitted(function, moved)

    def admitted(self, function: Function, cases: Iterable[Case]) -> list[Case]:
        """Those of these cases that fit the procedure. A printed result gets its answer under it."""
        fixed, whole = self.fixed(function), self.procedure.counts == "whole"
        if function.returns is Returns.PRINTED:
            # A typed-in area holds whatever area a question names.
            areas = {name: repr(fixed.pop(name)) for name in DIAMETERS if name in fixed}
            cases = [self._with_expectation(function, case, areas) for case in cases]
        for name, value in fixed.items():
            index = function.parameter_names.index(name)
            cases = [case for case in cases if float(case.inputs[index]) == value]
        return [case for case in cases if not (whole and has_half_count(function, case))]

    def cases_to_test(self, function: Function, suggested: Procedure) -> list[Case]:
        """The questions that another procedure would add, as they are asked under this one."""
        moved = self._moved(function, self._tailored(function, suggested), self.fixed(function))
        return self.admitted(function, moved)

    def _tailored(self, function: Function, procedure: Procedure) -> list[Case]:
        if not function.is_reported_result:
            return []
        areas = [self.procedure.area(key) for key in DIAMETERS]
        # The table already has the default procedure's cases beside its limits.
        counts = (
            *(tailored_counts(procedure) if procedure != Procedure() else ()),
            *counts_near_halves(procedure),
        )
        return [new_case(function, probe, (*count, *areas)) for probe, count in counts]

    def _printed_cases(
        self, function: Function, stored: Sequence[Case], fixed: dict[str, float]
    ) -> list[Case]:
        cases = [case for case in stored if case.probe != "other-area" or not {*DIAMETERS} <= {*fixed}]
        cases += self._tailored(function, self.procedure)
        return sorted(cases, key=lambda case: case.tier is Tier.HARD)

    def _moved(self, function: Function, cases: Iterable[Case], fixed: dict[str, float]) -> Iterator[Case]:
        """The cases at the fixed values, each question once."""
        texts = {function.parameter_names.index(name): decimal_text(value) for name, value in fixed.items()}
        seen = set()
        for case in cases:
            if case.expected is None and any(float(case.inputs[i]) != function.example[i] for i in texts):
                continue  # what made it invalid can't be entered
            inputs = tuple(texts.get(index, text) for index, text in enumerate(case.inputs))
            if inputs in seen:
                continue
            seen.add(inputs)
            if inputs == case.inputs:
                yield case
            else:
                yield case._replace(id=case_id(function.name, inputs), inputs=inputs)

    def _with_expectation(self, function: Function, case: Case, areas: dict[str, str]) -> Case:
        if case.expected is None:
            return case
        given = dict(zip(function.parameter_names, case.inputs, strict=True)) | areas
        expectation = self._expectation_of(function.is_reported_result, *given.values())
        return case._replace(expected=expectation.results[0].value, expectation=expectation)


@functools.lru_cache(maxsize=8)
def _answerer(
    rules: ReportingRules, practice: Practice, fixed_fields: float | None
) -> Callable[..., Expectation]:
    """Exact arithmetic is slow, so the plans that have the same rules share their answers."""
    expectations = Expectations(rules, practice, fixed_fields)

    @functools.lru_cache(maxsize=16384)
    def expectation_of(is_result: bool, *inputs: str) -> Expectation:
        return (expectations.of_result if is_result else expectations.of_twa)(list(map(_exact, inputs)))

    return expectation_of


def new_case(function: Function, probe: str, arguments: Iterable[float]) -> Case:
    """A routine question about a printed result. `Plan.admitted` gives it its answer."""
    inputs = tuple(map(decimal_text, arguments))
    return Case(case_id(function.name, inputs), function.name, Tier.ROUTINE, probe, inputs, math.nan)


def _answered_anew(cases: Iterable[Case]) -> Iterator[Case]:
    for case in cases:
        if case.expected is None:
            yield case
        elif (value := float(getattr(reference_impl, case.function)(*case.inputs))) >= 0:
            yield case._replace(expected=value)


def has_half_count(function: Function, case: Case) -> bool:
    """Whether any count in the question ends in a half."""
    pairs = zip(function.parameters, case.arguments, strict=True)
    return any(parameter.is_count and value % 1 for parameter, value in pairs)
