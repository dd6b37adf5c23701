"""How far one answer lies from the right one."""

import json
import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from conformance.candidates.base import Answer, Outcome
from conformance.common.text import printable
from conformance.contract import GRADES, Grade, Returns, Tier
from conformance.golden.case import Case
from conformance.lab.expectation import LARGEST_RESULT, error_of, expected_text, read_printed, shift
from conformance.lab.printed import Says, Value
from conformance.lab.rounding import UNROUNDED, Rounding

MAX_DIGITS = 15.0

_PROBABILITIES = ("pmf", "cdf", "sf")
_NON_FINITE = {"inf": math.inf, "-inf": -math.inf, "nan": math.nan}
_NO_VALUE = re.compile(r"(?:<?none|<?null|<?nan|-?inf|-?infinity)?", re.IGNORECASE)
_BARE_FIGURES = re.compile(r"[-+−<>≤≥=~≈(\s]*(?:inf|infinity|∞|[.,]?\d[-+−±%*().,e\d\s]*)", re.IGNORECASE)


class Comparison(NamedTuple):
    """An answer beside its case."""

    case: Case
    answer: Answer
    got: tuple[float, ...] | None
    """The answer's numbers; None if there is no value of the right type and shape."""
    error: float
    """Relative, or absolute where the right value is 0. Infinite where no tolerance can apply.

    For a rounded answer it is how far the right value would have to move to be rounded like that.
    """
    rounding: Rounding = UNROUNDED
    printed: Value | None = None
    """What a printed result says."""
    fits_typed_z: bool = False
    """A z that is right to three decimals gives this answer, however large its relative error."""

    def meets(self, grade: Grade) -> bool:
        """Whether the answer passes at a grade."""
        excess = self.excess
        if excess and (Tier.HARD in grade.tiers or excess > GRADES["numerical"].tolerance):
            return False
        return self.error <= grade.tolerance or (self.fits_typed_z and grade == GRADES["reporting"])

    @property
    def excess(self) -> float:
        """How far a probability lies outside 0 to 1. Only the last bits may, and not in a library."""
        if self.case.function in _PROBABILITIES and self.got:
            return max(0.0, self.got[0] - 1, -self.got[0])
        return 0.0

    @property
    def right(self) -> tuple[float, ...]:
        """The right answer's numbers; none for invalid input."""
        return self.case.right

    @property
    def is_void(self) -> bool:
        """Whether an error, nothing, NaN or a needless infinity stands where a number was due."""
        if self.got is None:
            said = _described(self.answer.value).removeprefix("the text ").strip('" ')
            is_empty = self.answer.outcome is Outcome.VALUE and bool(_NO_VALUE.fullmatch(said))
            return is_empty or self.answer.outcome is Outcome.ERROR
        return any(not math.isfinite(x) and x != y for x, y in zip(self.got, self.right, strict=False))


def ids_of(comparisons: Iterable[Comparison]) -> frozenset[str]:
    """The ids of their cases."""
    return frozenset(comparison.case.id for comparison in comparisons)


def compare(case: Case, answer: Answer, returns: Returns, rounding: Rounding = UNROUNDED) -> Comparison:
    """Measure an answer. Whole numbers, booleans, infinities and refusals are right or infinitely wrong."""
    if returns is Returns.PRINTED:
        return _compare_printed(case, answer, rounding)
    got = _numbers(answer.value, returns) if answer.outcome is Outcome.VALUE else None
    expected = case.expected
    if expected is None:
        error = 0.0 if _is_refusal(answer, got) else math.inf
    elif got is None:
        error = math.inf
    elif isinstance(expected, tuple):
        error = max(_error(got[0], expected[0]), _error(got[1], expected[1]))
    elif returns is Returns.REAL:
        is_rounded = rounding is not UNROUNDED and abs(got[0]) < LARGEST_RESULT
        error = shift(expected, rounding.sources(got[0])) if is_rounded else _error(got[0], expected)
    else:
        error = 0.0 if got[0] == expected else math.inf
    return Comparison(case, answer, got, error, rounding)


def _compare_printed(case: Case, answer: Answer, rounding: Rounding) -> Comparison:
    is_value = answer.outcome is Outcome.VALUE
    printed = read_printed(answer.value) if is_value else None
    got = (printed.shown,) if printed and printed.says in (Says.NUMBER, Says.LESS_THAN) else None
    declines = _is_refusal(answer, None) or (is_value and not printed and _refuses_in_words(answer.value))
    if case.expected is None:
        error = 0.0 if declines else math.inf
    elif case.expectation is None:
        raise ValueError(f"{case.call} has no answer yet: take the case from a Plan")
    elif printed:
        error = error_of(printed, case.expectation, rounding)
    else:
        error = 0.0 if declines and case.expectation.may_decline else math.inf
    return Comparison(case, answer, got, error, rounding, printed)


def _refuses_in_words(value: object) -> bool:
    """A program that prints its results refuses with text such as "check volume", but not with ">5"."""
    return isinstance(value, str) and not _BARE_FIGURES.fullmatch(value.strip())


def digits(error: float) -> float:
    """The log relative error: about how many digits are right, from 0 to 15. It is rounded down."""
    if error >= 1:
        return 0.0
    return MAX_DIGITS if error == 0 else min(MAX_DIGITS, math.floor(-10 * math.log10(error)) / 10)


def shown_answer(comparison: Comparison, returns: Returns) -> str:
    """What the candidate gave, in words."""
    answer = comparison.answer
    if answer.outcome is Outcome.ERROR:
        return f"an error: {printable(answer.message)}"
    if answer.outcome is not Outcome.VALUE:
        return "\n".join(map(printable, f"no answer. {answer.message}".strip().splitlines()))
    place = f" ({printable(answer.message)})" if answer.message else ""
    if comparison.printed:
        return (comparison.printed.quoted if isinstance(answer.value, str) else repr(answer.value)) + place
    if comparison.got is None:
        return f"{_described(answer.value)}, which is not {_A_KIND[returns]}{place}"
    return _shown_numbers(comparison.got, returns) + place


def shown_expected(comparison: Comparison, returns: Returns) -> str:
    """The right answer, in words."""
    if not comparison.right:
        return "a refusal (an exception, an error reply or NaN), as the input is invalid"
    if comparison.case.expectation:
        return expected_text(comparison.case.expectation, comparison.rounding)
    return _shown_numbers(comparison.right, returns)


_A_KIND = {
    Returns.REAL: "a number",
    Returns.INTEGER: "a whole number",
    Returns.PAIR: "a pair of numbers (lower, upper)",
    Returns.BOOLEAN: "true or false",
    Returns.PRINTED: 'a number, or text such as "0.012" or "<0.003"',
}


def _shown_numbers(values: tuple[float, ...], returns: Returns) -> str:
    if returns is Returns.BOOLEAN:
        return "true" if values[0] else "false"
    texts = [repr(float(value)).removesuffix(".0") for value in values]
    return f"({', '.join(texts)})" if returns is Returns.PAIR else texts[0]


def _described(value: object) -> str:
    if isinstance(value, dict) and value.keys() == {"python"}:
        return printable(str(value["python"]), 100)
    if isinstance(value, list) and len(value) <= 8 and not any(isinstance(item, list) for item in value):
        return f"[{', '.join(map(_described, value))}]"
    text = printable(json.dumps(value, default=str, ensure_ascii=False), 100)
    return f"the text {text}" if isinstance(value, str) else text


def _number(value: object) -> float | None:
    if isinstance(value, float):
        return value
    if isinstance(value, str):
        return _NON_FINITE.get(value)
    if isinstance(value, int) and not isinstance(value, bool):
        if abs(value) < 1e308:
            return float(value)
        return math.inf if value > 0 else -math.inf
    return None


def _numbers(value: object, returns: Returns) -> tuple[float, ...] | None:
    if returns is Returns.BOOLEAN:
        return (value,) if isinstance(value, bool) else None
    if returns is not Returns.PAIR:
        number = _number(value)
        return None if number is None else (number,)
    if not isinstance(value, list | tuple) or len(value) != 2:
        return None
    lower, upper = _number(value[0]), _number(value[1])
    return None if lower is None or upper is None else (lower, upper)


def _is_refusal(answer: Answer, got: tuple[float, ...] | None) -> bool:
    if answer.outcome is not Outcome.VALUE:
        return answer.outcome is Outcome.ERROR
    return all(x is not None and math.isnan(x) for x in got or (_number(answer.value),))


def _error(got: float, right: float) -> float:
    if got == right:
        return 0.0
    error = abs(got - right) / (abs(right) or 1)
    return error if math.isfinite(error) else math.inf
