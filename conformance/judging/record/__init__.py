"""The validation record: what an assessor needs to check a verdict on a lab's reported results.

It is a part of the JSON report, in the words that are printed, so a stored report gives the same record.
"""

from typing import Any

from conformance.contract import PROFILES, Function, Returns
from conformance.judging.judge import Judge
from conformance.judging.record import basis, samples, worked
from conformance.judging.tally import FunctionResult

_OF_A_LIBRARY = (*PROFILES["distribution"].functions, *PROFILES["approximation"].functions)


def is_of_a_lab(judge: Judge) -> bool:
    """Whether the candidate is judged on what a client is told, and is no library of statistics."""
    offered = [result.function for result in judge.results.values() if result.offered]
    return any(f.returns is Returns.PRINTED for f in offered) and not any(
        f.name in _OF_A_LIBRARY for f in offered
    )


def build_record(judge: Judge, procedure: dict[str, Any], grounds: list[str]) -> dict[str, Any]:
    """`procedure` is the report's, and `grounds` are the verdict's in a lab's words."""
    printed = [r for r in judge.results.values() if r.offered and r.function.returns is Returns.PRINTED]
    method = judge.procedure.method_in_force
    has_counts = any(result.function.is_reported_result for result in printed)
    return {
        "grounds": grounds,
        "method": f"{method.standard.title}. Edition consulted: {method.standard.edition}",
        "equations": [e._asdict() for r in printed for e in basis.equations(r.function, judge.procedure)],
        "terms": [term._asdict() for term in basis.terms(procedure, method)] if has_counts else [],
        "criteria": basis.criteria(printed, judge.procedure, judge.settings.grade),
        "tables": [_table(result, judge) for result in printed if result.comparisons],
    }


def _table(result: FunctionResult, judge: Judge) -> dict[str, Any]:
    function, grade, every = result.function, judge.settings.grade, result.comparisons
    by_hand = worked.chosen(result)
    is_sheet = judge.identity.kind == "answers"
    shown = range(len(every)) if is_sheet else samples.spanning(result, by_hand)
    columns = _columns(function, [every[index].case.inputs for index in shown])
    return {
        "function": function.name,
        "headings": [samples.HEADINGS[function.parameter_names[column]] for column in columns],
        "samples": [
            {
                "number": index + 1,
                "kind": samples.kind_of(every[index].case),
                "inputs": [f"{every[index].case.arguments[column]:.7g}" for column in columns],
                **samples.row_of(every[index], function, grade)._asdict(),
            }
            for index in shown
        ],
        "worked_number": None if by_hand is None else by_hand + 1,
        "worked": []
        if by_hand is None
        else [step._asdict() for step in worked.steps(every[by_hand], function, judge.procedure, grade)],
    }


def _columns(function: Function, inputs: list[tuple[str, ...]]) -> list[int]:
    """The inputs to show. An area that never changes is among the terms."""
    return [
        column
        for column, name in enumerate(function.parameter_names)
        if not name.endswith("_area") or len({each[column] for each in inputs}) > 1
    ]
