"""Facts about the golden tables."""

import functools
import json
from collections import Counter
from typing import Any

import reference_impl
from conformance.contract import FUNCTIONS, Function
from conformance.golden.case import Case
from conformance.golden.spans import Span, routine_spans
from conformance.golden.tables import GOLDEN_DIR, MANIFEST_NAME, Tables
from docs.builder.markup import short


@functools.cache
def tables() -> Tables:
    """The verified tables."""
    return Tables()


def manifest() -> Any:
    """Their version, digits and checksums."""
    return json.loads((GOLDEN_DIR / MANIFEST_NAME).read_bytes())


def cases(function: str | None = None) -> list[Case]:
    """The cases of one function, or of all."""
    return [case for name in ([function] if function else FUNCTIONS) for case in tables().cases(name)]


def count_by(column: str, function: str | None = None) -> Counter[str]:
    """How many cases have each tier, or each probe."""
    return Counter(str(getattr(case, column)) for case in cases(function))


def routine_ranges() -> dict[str, Span]:
    """Each argument's routine range, as most of the functions that take it have it."""
    spans = Counter(each for function in FUNCTIONS.values() for each in routine_spans(function).items())
    return dict(each for each, _ in reversed(spans.most_common()))


def check_value(function: Function) -> str:
    """The contract's example and the reference's answer, such as `(2.5, 1.5) → 7`."""
    answer = getattr(reference_impl, function.name)(*function.example)
    if isinstance(answer, tuple):
        shown = f"({', '.join(map(short, answer))})"
    else:
        shown = str(answer).lower() if isinstance(answer, bool) else short(answer)
    return f"({', '.join(map(short, function.example))}) → {shown}"
