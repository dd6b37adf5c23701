"""Holding a diagnosis to the failures: which of them each cause explains, and how many are left."""

from collections.abc import Sequence
from dataclasses import replace

from conformance.common.text import counted
from conformance.contract import Function, Returns
from conformance.faults import catalogue
from conformance.judging.compare import Comparison, shown_answer, shown_expected
from conformance.judging.tally import Diagnosis
from conformance.lab.wording import sample_in_words


def accounted(diagnosis: Diagnosis, function: Function, misses: Sequence[Comparison]) -> Diagnosis:
    """The diagnosis with only the faults that reproduce some of these misses, and notes that count them."""
    shown = {f: [m for m in misses if m.case.id in diagnosis.shown_by[f]] for f in diagnosis.faults}
    faults = sorted(filter(shown.get, shown), key=lambda fault: -len(shown[fault]))
    explained = {miss.case.id for fault in faults for miss in shown[fault]}
    others = [miss for miss in misses if miss.case.id not in explained]
    left = [miss for miss in others if miss.case.id not in diagnosis.given_by_terms]
    notes = []
    if any(len(shown[fault]) < len(misses) for fault in faults):
        for fault in faults:
            # The failure that is shown above the causes is one of the first cause's.
            example = f" {_example(function, shown[fault])}" if fault != faults[0] else ""
            title, share = catalogue()[fault].title, f"{len(shown[fault]):,} of the {len(misses):,} failures"
            notes.append(f"{title}: this explains {share}.{example}")
    notes += diagnosis.notes
    if len(left) < len(others) and (faults or left):
        notes.append(f"Working that way explains {counted(len(others) - len(left), 'failure')}.")
    if left and len(left) < len(misses):
        number = f"{counted(len(left), 'failure')} {'stay' if left[1:] else 'stays'}"
        notes.append(f"{number} unexplained. {_example(function, left)}")
    return replace(diagnosis, faults=tuple(faults), notes=tuple(notes))


def _example(function: Function, misses: Sequence[Comparison]) -> str:
    # The smallest error is the likeliest to have this one cause alone.
    miss = min(misses, key=lambda each: (each.case.probe not in ("check-value", "everyday"), each.error))
    question = miss.case.call
    if function.returns is Returns.PRINTED:
        question = sample_in_words(dict(zip(function.parameter_names, miss.case.arguments, strict=True)))
    got, right = shown_answer(miss, function.returns).rstrip("."), shown_expected(miss, function.returns)
    return f"For {question}, it gives {got}. The right answer is {right}."
