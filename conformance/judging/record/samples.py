"""The record's table of test samples: which to show, and each one's expected and actual result."""

from itertools import zip_longest
from typing import NamedTuple

from conformance.candidates.base import Outcome
from conformance.common.text import printable
from conformance.contract import Function, Grade
from conformance.golden.case import Case
from conformance.judging.compare import Comparison, shown_answer, shown_expected
from conformance.judging.tally import FunctionResult
from conformance.lab.expectation import error_of, printed_forms
from conformance.lab.rounding import MOST_DIGITS
from reference_impl.reporting import Reported

HEADINGS = {
    "fibers": "Fibers",
    "fields": "Fields",
    "blank_fibers": "Blank fibers",
    "blank_fields": "Blank fields",
    "volume": "Volume, L",
    "field_area": "Field area, mm²",
    "filter_area": "Filter area, mm²",
    **{f"c{n}": f"C{n}, fibers/cc" for n in "123"},
    **{f"minutes{n}": f"T{n}, min" for n in "123"},
}
"""For each input of a printed result."""

_RESULTS_SHOWN, _AVERAGES_SHOWN, _MISSES_SHOWN = 20, 9, 5
_KINDS = {
    "invalid": "Invalid input",
    "near-lod": "Near a limit",
    "near-step": "Rounding edge",
    "near-half": "Rounding edge",
    "other-area": "Other areas",
    "many-fields": "Many fields",
    "large-count": "Very high count",
    "extreme-size": "Extreme size",
}


class Row(NamedTuple):
    """One answer beside the right one, in words."""

    unrounded: str
    expected: str
    actual: str
    place: str
    """The cell or the line that the answer was read from."""
    outcome: str
    """One of right, wrong and unanswered."""


def row_of(comparison: Comparison, function: Function, grade: Grade) -> Row:
    """The row of a case of any function."""
    answer, is_right = comparison.answer, comparison.meets(grade)
    outcome = "right" if is_right else "unanswered" if answer.outcome is Outcome.UNANSWERED else "wrong"
    place = answer.message if answer.outcome is Outcome.VALUE else ""
    bare = comparison._replace(answer=answer._replace(message="")) if place else comparison
    if comparison.printed and isinstance(answer.value, str):
        actual = printable(answer.value.strip(), 100)
    elif comparison.printed:  # a double's own noise would make a right answer look unlike the expected one
        actual = f"{comparison.printed.shown:.{MOST_DIGITS}g}"
    else:
        actual = shown_answer(bare, function.returns)
    if readings := readings_of(comparison, grade):
        forms = [form for each in readings for form in printed_forms(each, comparison.rounding)]
        unrounded = " or ".join(f"{'<' * each.less_than}{each.value:.6g}" for each in readings)
        expected = " or ".join(dict.fromkeys(forms)) or "more digits, to show it"
        expected += " or a refusal" if is_right and not comparison.printed else ""
    else:
        unrounded, expected = "", shown_expected(comparison, function.returns)
    return Row(unrounded, expected, actual, printable(place, 100), outcome)


def readings_of(comparison: Comparison, grade: Grade) -> list[Reported[float]]:
    """The usual right result. If the answer is right by another reading of the method, that one too."""
    expectation, printed = comparison.case.expectation, comparison.printed
    if not expectation:
        return []
    fitting = (
        each
        for each in expectation.results
        if printed
        and error_of(printed, expectation._replace(results=(each,)), comparison.rounding) <= grade.tolerance
    )
    usual = expectation.results[0]
    return list(dict.fromkeys((usual, next(fitting, usual))))


def kind_of(case: Case) -> str:
    """What a test sample is there to show."""
    if case.probe in _KINDS or not case.expectation:
        return _KINDS.get(case.probe, "")
    if case.function == "reported_twa":
        return ("One sample", "Two samples", "Three samples")[
            max(sum(map(bool, case.arguments[1::2])) - 1, 0)
        ]
    fibers, fields, blank_fibers, blank_fields, *_ = case.arguments
    kinds = {
        "No fibers": not fibers,
        "Blank ≥ sample": blank_fibers / blank_fields >= fibers / fields,
        "Under the limit": case.expectation.results[0].less_than,
        "Stopped early": fields < 100,
        "Half fibers": bool(fibers % 1 or blank_fibers % 1),
        "Ordinary": True,
    }
    return next(kind for kind, holds in kinds.items() if holds)


def spanning(result: FunctionResult, first: int | None) -> list[int]:
    """The places among its comparisons of some that are wrong, and of each kind's range of results."""
    every = result.comparisons
    missed = set(map(id, result.misses))
    wrong = [index for index, comparison in enumerate(every) if id(comparison) in missed]
    chosen = [*([] if first is None else [first]), *_in_turn(every, wrong)[:_MISSES_SHOWN]]
    by_case = {every[index].case.id: index for index in chosen}
    for index in _in_turn(every, list(range(len(every)))):
        by_case.setdefault(every[index].case.id, index)
    most = _RESULTS_SHOWN if result.function.is_reported_result else _AVERAGES_SHOWN
    return sorted(list(by_case.values())[:most])


def _in_turn(every: list[Comparison], places: list[int]) -> list[int]:
    """The highest result of each kind, then the lowest of each, then some between."""
    kinds: dict[str, list[int]] = {}
    for index in sorted(places, key=lambda index: every[index].right):
        kinds.setdefault(kind_of(every[index].case), []).append(index)
    spread = (
        dict.fromkeys(own[round(share * (len(own) - 1))] for share in (1, 0, 0.5, 0.75, 0.25))
        for own in kinds.values()
    )
    return [index for turn in zip_longest(*spread) for index in turn if index is not None]
