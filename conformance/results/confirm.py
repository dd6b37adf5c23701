"""Repeating every failure with a direct call, and finding whose fault it is."""

import math
from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

from conformance.candidates.base import Outcome
from conformance.contract import FUNCTIONS, GRADES, Tier
from conformance.errors import UserError
from conformance.golden.case import decimal_text
from conformance.judging.compare import Comparison, shown_answer, shown_expected
from conformance.results.calls import Call, calls_for, truth
from conformance.results.subjects import Subject

_TOLERANCE = GRADES["stress"].tolerance
_SAME_OUTPUT = 1e-13  # a saved workbook keeps 15 digits


class Unconfirmed(UserError):
    """The judge saw a failure that a direct call does not give, so the adapter may be to blame."""


class Cause(Enum):
    """Why a case failed, in words for the site."""

    NO_NUMBER = "The library gives an error, NaN or infinity for valid arguments."
    INACCURATE = "The library's answer to the arguments that it was given is off by more than 1e-9."
    WHOLE_R = "The library drops the fraction of r, so it is right only where 1/s² is a whole number."
    NO_INPUT_CHECK = (
        "The library answers invalid arguments with a number. It leaves the checks to its caller."
    )
    ROUNDED_ARGUMENTS = (
        "The library is right for the arguments that it was given. The digits were lost before the call, "
        "when the adapter turned the case into the doubles that the library takes."
    )


class _Finding(NamedTuple):
    miss: Comparison
    calls: tuple[Call, ...]
    outputs: list[str]
    cause: Cause
    truths: list[float]


def confirm(subject: Subject, misses: Sequence[Comparison]) -> dict[str, list[dict[str, Any]]]:
    """For each failing function, a count and an example of each cause. Raises Unconfirmed."""
    calls = [calls_for(subject, miss.case) for miss in misses]
    codes = [call.code for own in calls for call in own]
    outputs = subject.run_directly(codes) if codes else []
    if len(outputs) != len(codes):
        raise Unconfirmed(f"{subject.title}: {len(codes)} direct calls gave {len(outputs)} results.")
    unread = iter(outputs)
    findings: dict[str, dict[Cause, list[_Finding]]] = {}
    for miss, own in zip(misses, calls, strict=True):
        finding = _finding(subject, miss, own, [next(unread) for _ in own])
        findings.setdefault(miss.case.function, {}).setdefault(finding.cause, []).append(finding)
    return {
        name: [_summary(causes[cause]) for cause in Cause if cause in causes]
        for name, causes in findings.items()
    }


def _finding(subject: Subject, miss: Comparison, calls: tuple[Call, ...], outputs: list[str]) -> _Finding:
    values = [_number(output) for output in outputs]
    if not _repeats(miss, values):
        got = shown_answer(miss, FUNCTIONS[miss.case.function].returns)
        raise Unconfirmed(
            f"{subject.title}: {miss.case.call} failed with {got}, but "
            f"{' and '.join(call.code for call in calls)} gives {' and '.join(outputs)}. Check the adapter."
        )
    if miss.case.expected is None:
        return _Finding(miss, calls, outputs, Cause.NO_INPUT_CHECK, [])
    name, whole_r = miss.case.function, calls[0].asks_with_whole_r
    truths = [truth(name, call.asks, part) for part, call in enumerate(calls)]
    if not all(map(math.isfinite, values)):
        cause = Cause.NO_NUMBER
    elif _agree(values, truths, _TOLERANCE):
        cause = Cause.ROUNDED_ARGUMENTS
    elif whole_r and _agree(values, [truth(name, whole_r, 0)], _TOLERANCE):
        cause = Cause.WHOLE_R
    else:
        cause = Cause.INACCURATE
    return _Finding(miss, calls, outputs, cause, truths)


def _repeats(miss: Comparison, values: list[float]) -> bool:
    """Whether the direct calls gave what the judge saw. A hang or a crash is never confirmed."""
    if miss.answer.outcome is Outcome.ERROR:
        return any(map(math.isnan, values))
    return miss.got is not None and _agree(values, miss.got, _SAME_OUTPUT)


def _agree(values: Sequence[float], others: Sequence[float], tolerance: float) -> bool:
    return all(
        math.isclose(one, other, rel_tol=tolerance) or (math.isnan(one) and math.isnan(other))
        for one, other in zip(values, others, strict=True)
    )


def _number(output: str) -> float:
    try:
        return float(output)
    except ValueError:  # "error", "NA" or "#NUM!"
        return math.nan


def _summary(findings: list[_Finding]) -> dict[str, Any]:
    def is_telling(finding: _Finding) -> tuple[bool, bool, float]:
        case = finding.miss.case
        return case.tier is Tier.ROUTINE, case.probe == "everyday", min(finding.miss.error, 0.5)

    miss, calls, outputs, cause, truths = max(findings, key=is_telling)
    return {
        "cause": cause.name.lower().replace("_", "-"),
        "explanation": cause.value,
        "fault_of_library": cause is not Cause.ROUNDED_ARGUMENTS,
        **{tier.value: sum(finding.miss.case.tier is tier for finding in findings) for tier in Tier},
        "case": miss.case.call,
        "expected": shown_expected(miss, FUNCTIONS[miss.case.function].returns),
        "direct_call": "; ".join(call.code for call in calls),
        "output": "; ".join(outputs),
        "right_for_direct_call": "; ".join(map(decimal_text, truths)) or "a refusal",
    }
