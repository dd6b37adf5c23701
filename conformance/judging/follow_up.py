"""Questions that are asked only after a failure, to learn which arguments a program uses."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from conformance.candidates.base import Outcome
from conformance.contract import Function, Grade
from conformance.golden.case import Case, case_id, decimal_text
from conformance.golden.lab_cases import OTHER_AREAS
from conformance.judging.compare import Comparison, ids_of
from conformance.judging.evidence import sample
from conformance.judging.tally import Diagnosis
from conformance.lab.procedure import DIAMETERS, INPUT, Procedure

Ask: TypeAlias = Callable[[Sequence[Case]], list[Comparison]]

_FIRST_ASKED, _MOST_ASKED, _LEAST_ASKED = 8, 200, 20
_LEAST_AT_A_VALUE = 5


def areas_taken(
    ask: Ask, function: Function, comparisons: Sequence[Comparison], declared: Procedure
) -> Procedure:
    """As `"input"`, each area that the lab has not declared, and that its reported results depend on."""
    taken: dict[str, Any] = {}
    for key, values in OTHER_AREAS.items():
        if function.is_reported_result and declared.declared().keys().isdisjoint((key, DIAMETERS[key])):
            index = function.parameter_names.index(key)
            if _has_effect(ask, comparisons, index, list(map(decimal_text, values))):
                taken[key] = INPUT
    return Procedure(**taken)


def ignored_input(
    ask: Ask, function: Function, comparisons: Sequence[Comparison], grade: Grade
) -> Diagnosis | None:
    """The first argument that has no effect on the answers, though others have."""
    answered = [c for c in comparisons if c.answer.outcome is Outcome.VALUE]
    if len(answered) < _LEAST_ASKED or len(set(map(_said, answered))) < 3:
        return None
    for index, name in enumerate(function.parameter_names):
        if function.is_reported_result and name.startswith("blank"):
            continue  # to subtract no blank is a choice of procedure
        by_value: dict[str, list[Comparison]] = {}
        for comparison in answered:
            by_value.setdefault(comparison.case.inputs[index], []).append(comparison)
        if len(by_value) > 1 and not _has_effect(ask, answered, index, list(by_value)):
            asked = min(len(answered), _MOST_ASKED)
            note = f"The input {name} was changed in {asked} questions, and no answer changed."
            right = [
                value
                for value, each in by_value.items()
                if len(each) >= _LEAST_AT_A_VALUE and all(c.meets(grade) for c in each)
            ]
            if len(right) == 1:
                note += f" The answers are right where {name} is {right[0]}."
            else:
                note += " Another fault may lie behind this one."
            return Diagnosis.of("input-ignored", ids_of(answered), note)
    return None


def _has_effect(ask: Ask, answered: Sequence[Comparison], index: int, values: Sequence[str]) -> bool:
    """Whether any answer changes when the argument at this index alone takes another of these values."""
    changed = []
    for number, old in enumerate(sample(answered, _MOST_ASKED)):
        others = [value for value in values if value != old.case.inputs[index]]
        inputs = (*old.case.inputs[:index], others[number % len(others)], *old.case.inputs[index + 1 :])
        changed.append((old, old.case._replace(id=case_id(old.case.function, inputs), inputs=inputs)))
    # An argument that is used nearly always shows in the first few.
    for batch in (changed[:: len(changed) // _FIRST_ASKED + 1], changed):
        again = ask([case for _, case in batch])
        if any(_said(old) != _said(new) for (old, _), new in zip(batch, again, strict=True)):
            return True
    return False


def _said(comparison: Comparison) -> tuple[Outcome, str]:
    outcome, value = comparison.answer.outcome, comparison.answer.value
    return outcome, f"{value:.12g}" if isinstance(value, float) else repr(value)
