"""The one procedure under which a failed run would pass, if there is one."""

from dataclasses import replace

from conformance.contract import Returns
from conformance.judging.judge import Judge
from conformance.judging.tally import FunctionResult
from conformance.lab.procedure import Procedure
from conformance.lab.rounding import UNROUNDED


def suggested_procedure(judge: Judge) -> Procedure | None:
    """What every failed function asks for, unless that would fail a function that passed."""
    failed = [result for result in judge.results.values() if result.misses and not result.function.advisory]
    wanted = [found.diagnosis.procedure for r in failed for found in r.groups.values() if found.misses]
    if not wanted or None in wanted or any(result.unanswered for result in failed):
        return None
    declared = judge.procedure
    merged = _merged(declared, list(filter(None, wanted)))
    for result in judge.results.values():
        if merged and result.offered and result.function.returns is Returns.PRINTED and not result.misses:
            merged = _sparing(result, merged, declared, failed)
    if merged and merged.rounding and merged.rounding.bands and not merged.has_own_bands:
        merged = replace(merged, rounding=None)  # they are the method's
    if merged is None or merged == declared:
        return None
    return replace(merged, method=merged.method_in_force.standard.id)


def _merged(declared: Procedure, wanted: list[Procedure]) -> Procedure | None:
    """The changes of all the wanted procedures together. None if two of them disagree."""
    merged = wanted[0]
    for other in wanted[1:]:
        changes = {key: value for key, value in other.declared().items() if value != getattr(declared, key)}
        if any(getattr(merged, key) not in (value, getattr(declared, key)) for key, value in changes.items()):
            return None
        merged = Procedure(**changes).over(merged)
    return merged


def _sparing(
    passed: FunctionResult, merged: Procedure, declared: Procedure, failed: list[FunctionResult]
) -> Procedure | None:
    """The procedure, made such that a printed result which has passed would pass again."""
    is_average = not passed.function.is_reported_result
    if not is_average and not merged.gives_results_as(declared):
        return None
    allowed = {merged.rounding, UNROUNDED} if is_average else {merged.rounding}
    if merged.rounding is None or {*passed.roundings} <= allowed:
        return merged
    # With no rounding declared, each printed result is judged at its own.
    if all(result.function.returns is Returns.PRINTED for result in failed):
        return replace(merged, rounding=None)
    return None
