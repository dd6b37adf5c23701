"""Naming the mistake from the answers alone, so that it works on code that we have never seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec

from conformance.candidates.base import Outcome
from conformance.contract import FUNCTIONS, Function, Grade, Returns
from conformance.judging import patterns, regions
from conformance.judging.compare import Comparison, ids_of
from conformance.judging.evidence import Prediction, Rounding, misfit, reproduced, sample
from conformance.judging.lab_diagnosis import diagnose_lab
from conformance.judging.symptoms import symptoms_of
from conformance.judging.tally import Diagnosis, Group, GroupResult
from conformance.lab.procedure import Procedure

_ANSWERED = (Outcome.VALUE, Outcome.ERROR)
_HAS_MODELS = find_spec("scipy") is not None
"""The models of wrong formulas need SciPy, which a browser lacks. Printed results need no model."""


def diagnose(
    function: Function,
    group: Group,
    found: GroupResult,
    routine: GroupResult | None,
    grade: Grade,
    procedure: Procedure,
) -> Diagnosis:
    """Explain a group's misses. `routine` is the routine group, where that was judged before this one."""
    if group is Group.INVALID:
        return Diagnosis.of("invalid-input-answered", ids_of(miss for miss in found.misses if miss.got))
    if routine and routine.misses:
        return Diagnosis(notes=("The routine cases fail too; put those right first.",))
    answered = [c for c in found.comparisons if c.answer.outcome in _ANSWERED]
    answered += routine.comparisons if routine else []
    tolerance = grade.tolerance
    misses = [c for c in answered if not c.meets(grade)]
    if misses and all(miss.excess and miss.error <= tolerance for miss in misses):
        return Diagnosis.of("probability-out-of-range", ids_of(misses))
    answers = _Answers(function, answered, [c for c in answered if c.meets(grade)], tolerance)
    if not routine and (of_lab := diagnose_lab(function, answered, procedure, tolerance)):
        # No procedure excuses a sample that gets no result.
        unreadable = [miss for miss in misses if function.returns is Returns.PRINTED and not miss.printed]
        return of_lab + answers.symptoms(unreadable) if unreadable else of_lab

    # One formula may explain every wrong number; failing that, those that the symptoms leave.
    formula = answers.wrong_formula(_numbers(misses))
    symptoms = answers.symptoms(_left_by(formula, misses))
    if symptoms.faults and not formula.faults:
        formula = answers.wrong_formula(_numbers(_left_by(symptoms, misses)))
    if other := answers.other_function(_numbers(misses)):
        formula = formula + Diagnosis(notes=other.notes) if formula.faults else other
    if formula.faults or symptoms.faults:
        return formula + symptoms
    was_tried = _HAS_MODELS or function.returns is Returns.PRINTED
    facts = (
        "No known fault gives these answers." if was_tried and _numbers(misses) else None,
        regions.where(function, misses, answers.passes),
        regions.direction(function, _numbers(misses), tolerance),
    )
    return Diagnosis(notes=tuple(filter(None, facts)))


def _left_by(diagnosis: Diagnosis, misses: Sequence[Comparison]) -> list[Comparison]:
    return [miss for miss in misses if not any(miss.case.id in ids for ids in diagnosis.shown_by.values())]


def _is_number(comparison: Comparison) -> bool:
    return comparison.got is not None and not comparison.is_void


def _numbers(comparisons: Sequence[Comparison]) -> list[Comparison]:
    return list(filter(_is_number, comparisons))


@dataclass(frozen=True)
class _Answers:
    """Everything that a candidate answered for one function."""

    function: Function
    answered: Sequence[Comparison]
    passes: Sequence[Comparison]
    tolerance: float

    def symptoms(self, misses: list[Comparison]) -> Diagnosis:
        """The faults whose symptoms show in these misses."""
        found = Diagnosis()
        for symptom in symptoms_of(self.function) if misses else ():
            showing = ids_of(symptom.explained(self.answered, self.tolerance))
            if explained := showing & ids_of(_left_by(found, misses)):
                found += Diagnosis.of(symptom.fault, explained)
        return found

    def wrong_formula(self, wrong: Sequence[Comparison]) -> Diagnosis:
        """The known fault or simple pattern that gives these wrong numbers."""
        if self.function.returns in (Returns.INTEGER, Returns.BOOLEAN):
            # Whole numbers agree by chance, so a model must give the right answers too.
            evidence = [*sample(wrong), *sample(self.passes)]
            return self._best_model(wrong, evidence, Rounding()) if len(wrong) >= 3 else Diagnosis()
        if not wrong or self.function.returns is Returns.PRINTED:
            return Diagnosis()
        rounding = Rounding.of(self.answered)
        # The largest misses are always looked at, or a rare large fault could hide behind a common small one.
        largest = sorted(wrong, key=lambda miss: -miss.error)[:5]
        evidence = list({c.case.id: c for c in (*largest, *sample(wrong))}.values())
        cause = patterns.lost_digits(wrong, rounding) or self._best_model(wrong, evidence, rounding)
        if not cause.faults and (relation := patterns.simple_relation(wrong, rounding, self.tolerance)):
            region = regions.where(self.function, wrong, self.passes)
            return relation + Diagnosis(notes=(region,) if region else ())
        return cause

    def other_function(self, wrong: Sequence[Comparison]) -> Diagnosis | None:
        """The function of the contract, with no other arguments, that gives these answers."""
        own = self.function.parameter_names
        others = [
            other
            for other in FUNCTIONS.values()
            if other is not self.function
            and (other.returns is Returns.PAIR) == (self.function.returns is Returns.PAIR)
            and other.parameter_names == tuple(name for name in own if name in other.parameter_names)
            and len(other.parameters) > 1
        ]
        if len(wrong) < max(3, len(self.answered) / 4) or not others or not _HAS_MODELS:
            return None
        from conformance.faults.models.model import offered_as, taking  # loads NumPy

        evidence, rounding = sample(wrong), Rounding.of(self.answered)
        modelled = [other for other in others if other.name in taking()]
        for other in sorted(modelled, key=lambda other: -len(other.parameters)):
            predict = offered_as(other, self.function).numbers
            if misfit(predict, evidence, rounding, self.tolerance) is not None:
                note = (
                    f"These are the right answers for {other.name}. "
                    "If the code is for that, offer it under that name."
                )
                return Diagnosis.of("other-function", reproduced(predict, wrong, rounding), note)
        return None

    def _best_model(
        self, wrong: Sequence[Comparison], evidence: Sequence[Comparison], rounding: Rounding
    ) -> Diagnosis:
        if not _HAS_MODELS:
            return Diagnosis()
        from conformance.faults.models import MODELS  # loads NumPy, which a passing run never needs

        fits = []
        for model in MODELS:
            if model.function == self.function.name and model.predictable:
                fit = misfit(model.numbers, evidence, rounding, self.tolerance)
                if fit is not None:
                    fits.append((fit, self._false_alarms(model.numbers), model))
        if not fits:
            return Diagnosis()
        best = min(fit for fit, _, _ in fits)
        closest = [(alarms, model) for fit, alarms, model in fits if fit <= 2 * best + 1e-12]
        fewest = min(alarms for alarms, _ in closest)
        models = {model.fault: model for alarms, model in closest if alarms == fewest}
        faults = tuple(models)
        notes = (
            "These answers can't tell the causes above apart." if faults[1:] else None,
            # The fault would have spoiled answers that passed, so it holds in only part of the range.
            regions.where(self.function, wrong, self.passes) if fewest else None,
        )
        shown_by = {fault: reproduced(model.numbers, wrong, rounding) for fault, model in models.items()}
        return Diagnosis(faults, tuple(filter(None, notes)), shown_by=shown_by)

    def _false_alarms(self, predict: Prediction) -> int:
        """How many sampled passes a formula would have failed."""
        predictions = [(predict(c.case) or c.right, c.right) for c in sample(self.passes)]
        return sum(
            any(abs(x - y) > 2 * self.tolerance * (abs(y) or 1) for x, y in zip(guess, right, strict=True))
            for guess, right in predictions
        )
