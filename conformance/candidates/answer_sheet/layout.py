"""The format that the writer and the reader share. Labs keep these sheets, so it may only be added to."""

import hashlib
import re
from collections.abc import Iterable
from typing import NamedTuple, Self

from conformance.contract import Function, Returns
from conformance.golden.case import Case

FORMAT = 1

ID, FUNCTION, QUESTION, MARKER = "id", "function", "question", "sheet"
ANSWER, LOWER, UPPER = ANSWER_COLUMNS = ("answer", "lower", "upper")

_MARKER = re.compile(r"fibercheck-([0-9]{1,4})-(.+)")
_QUESTION_TERM = re.compile(r"(\w+) ?= ?(\S+)")


class Marker(NamedTuple):
    """Says on every row which sheet the row belongs to, so that sorting or splitting loses nothing."""

    format: int
    kind: str
    """`full`, or `short-` and a checksum of the function's short questions."""

    def __str__(self) -> str:
        return f"fibercheck-{self.format}-{self.kind}"

    @classmethod
    def parse(cls, text: str) -> Self | None:
        """The marker that a cell spells, if it spells one."""
        match = _MARKER.fullmatch(text.lower())
        return match and cls(int(match[1]), match[2])


FULL = Marker(FORMAT, "full")


def short_marker(case_ids: Iterable[str]) -> Marker:
    """The marker of one function's rows on a short sheet. It fits these questions and no others."""
    return Marker(FORMAT, f"short-{hashlib.sha256(' '.join(sorted(case_ids)).encode()).hexdigest()[:8]}")


def answer_columns(function: Function) -> tuple[str, ...]:
    """Where a function's answer goes."""
    return (LOWER, UPPER) if function.returns is Returns.PAIR else (ANSWER,)


def question_text(function: Function, case: Case) -> str:
    """The inputs for a person to read, in ASCII, which every code page keeps."""
    terms = (
        f"{parameter.name}={text} {parameter.unit}".strip()
        for parameter, text in zip(function.parameters, case.inputs, strict=True)
    )
    return "  ".join(terms).replace("²", "2").replace("µ", "u")


def question_inputs(text: str) -> dict[str, str]:
    """The inputs that a question spells, by name."""
    return {name.lower(): number for name, number in _QUESTION_TERM.findall(text)}
