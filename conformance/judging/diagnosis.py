"""Naming the mistake from the answers alone, so that it works on code that we have never seen."""

from collections.abc import Sequence

from conformance.candidates.base import Outcome
from conformance.contract import Function, Returns
from conformance.judging import patterns, regions
from conformance.judging.compare import Comparison
from conformance.judging.evidence import Rounding, misfit, sample
from conformance.judging.results import Diagnosis, Group, GroupResult
from conformance.judging.symptoms import symptoms_of

_ANSWERED = (Outcome.VALUE, Outcome.ERROR)


def diagnose(
    function: Function, group: Group, found: GroupResult, routine: GroupResult | None, tolerance: float
) -> Diagnosis:
    """Explain a group's misses. `routine` is the routine group, where that was judged before this one."""
    misses = [miss for miss in found.misses if miss.answer.outcome in _ANSWERED]
    if group is Group.INVALID:
        return Diagnosis(("invalid-input-answered",) if any(miss.got for miss in misses) else ())
    if routine and routine.misses:
        return Diagnosis(notes=("The routine cases fail too; put those right first.",))
    answered = [c for c in found.comparisons if c.answer.outcome in _ANSWERED]
    answered += routine.comparisons if routine else []
    passes = [comparison for comparison in answered if comparison.error <= tolerance]

    # One formula may explain every wrong number; failing that, whatever the symptoms leave.
    cause = _wrong_formula(function, misses, answered, tolerance)
    faults, unexplained = (
        list(cause.faults),
        [miss for miss in misses if not (cause.faults and _is_number(miss))],
    )
    for symptom in symptoms_of(function) if unexplained else ():
        explained = {c.case.id for c in symptom.explained(answered, tolerance)}
        if any(miss.case.id in explained for miss in unexplained):
            faults.append(symptom.fault)
            unexplained = [miss for miss in unexplained if miss.case.id not in explained]
    if faults and not cause.faults:
        cause = _wrong_formula(function, unexplained, answered, tolerance)
        faults += cause.faults
        unexplained = [miss for miss in unexplained if not (cause.faults and _is_number(miss))]

    notes: list[str | None] = list(cause.notes)
    wrong_numbers = list(filter(_is_number, unexplained))
    if wrong_numbers and not faults:
        notes.append("No known fault gives these answers.")
    if not faults or cause.faults:
        notes.append(regions.where(function, misses, passes))
    if not faults:
        notes.append(regions.direction(function, wrong_numbers, tolerance))
    return Diagnosis(tuple(dict.fromkeys(faults)), tuple(filter(None, notes)))


def _is_number(comparison: Comparison) -> bool:
    return comparison.got is not None and not comparison.is_void


def _wrong_formula(
    function: Function, misses: Sequence[Comparison], answered: Sequence[Comparison], tolerance: float
) -> Diagnosis:
    wrong = list(filter(_is_number, misses))
    if not wrong:
        return Diagnosis()
    if function.returns in (Returns.INTEGER, Returns.BOOLEAN):
        # Whole numbers agree by chance, so a model must give the right answers as well as the wrong ones.
        evidence = [*sample(wrong), *sample([c for c in answered if c.error <= tolerance])]
        return _best_model(function, evidence, Rounding(), 0) if len(wrong) >= 3 else Diagnosis()
    rounding = Rounding.of(answered)
    # The largest misses are always looked at, or a rare large fault would hide behind a common small one.
    evidence = [*sorted(wrong, key=lambda miss: -miss.error)[:5], *sample(wrong)] if wrong[5:] else wrong
    cause = patterns.lost_digits(wrong, rounding) or _best_model(function, evidence, rounding, tolerance)
    return cause if cause.faults else patterns.simple_relation(wrong, rounding, tolerance) or cause


def _best_model(
    function: Function, evidence: Sequence[Comparison], rounding: Rounding, tolerance: float
) -> Diagnosis:
    from conformance.faults.models import MODELS  # loads SciPy, which a passing run never needs

    fits: dict[str, float] = {}
    for model in MODELS:
        if model.function == function.name and model.predictable:
            fit = misfit(lambda c, model=model: model.numbers(c.case), evidence, rounding, tolerance)  # type: ignore[misc]
            if fit is not None:
                fits[model.fault] = min(fit, fits.get(model.fault, fit))
    best = min(fits.values(), default=0)
    faults = tuple(fault for fault, fit in fits.items() if fit <= 2 * best + 1e-12)
    return Diagnosis(faults, ("These answers can't tell the causes above apart.",) if faults[1:] else ())
