"""Comparing the results that are saved in a workbook with the entries that the judge found for them."""

from dataclasses import replace
from typing import NamedTuple

from conformance.candidates.base import NOT_ASKED, SavedSample
from conformance.golden.plan import Plan, new_case
from conformance.judging.compare import compare, shown_answer, shown_expected
from conformance.judging.judge import Judge
from conformance.judging.scope import REPORTED_RESULT
from conformance.lab.procedure import INPUT, Procedure
from conformance.lab.rounding import UNROUNDED
from conformance.lab.wording import sample_in_words
from reference_impl.standards.niosh7400 import concentration_formula, density_formula

ALLOWED_ERROR = 0.01
"""A lab may round a volume or a mean flow on the way."""


class SavedResult(NamedTuple):
    """A saved sample, checked."""

    sample: SavedSample
    concentration: float
    """What its entries give, before any limit of detection."""
    disagreement: str


def saved_results(judge: Judge) -> list[SavedResult]:
    """One for each saved sample that shows a result."""
    assert judge.tables is not None
    result = judge.results[REPORTED_RESULT]
    function, procedure = (
        result.function,
        Procedure(field_area=INPUT, filter_area=INPUT).over(judge.procedure),
    )
    plan = Plan(replace(procedure, fixed={}, counts=None), judge.tables)
    checked = []
    for sample in judge.identity.saved_samples:
        cases = plan.admitted(function, [new_case(function, "everyday", each) for each in sample.arguments])
        answer, roundings = sample.answer or NOT_ASKED, result.roundings or [UNROUNDED]
        comparisons = (compare(case, answer, function.returns, each) for case in cases for each in roundings)
        best = min(comparisons, key=lambda each: each.error)
        entries = dict(zip(function.parameter_names, best.case.arguments, strict=True))
        sentence = ""
        if sample.answer and best.error > ALLOWED_ERROR:
            sentence = (
                f"{sample.address} shows {shown_answer(best, function.returns)} for "
                f"{sample_in_words(entries)}. The right result is {shown_expected(best, function.returns)}."
            )
        checked.append(
            SavedResult(sample, _concentration(entries, procedure.rules.subtracts_blank), sentence)
        )
    return checked


def _concentration(entries: dict[str, float], subtracts_blank: bool) -> float:
    fibers, fields, blank_fibers, blank_fields, volume, field_area, filter_area = entries.values()
    density = density_formula(fibers, fields, blank_fibers * subtracts_blank, blank_fields, field_area)
    return concentration_formula(density, volume, filter_area)
