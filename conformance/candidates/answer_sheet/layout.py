"""The format that the writer and the reader share. Labs keep these sheets, so it may only be added to."""

import hashlib
import re
from collections.abc import Iterable
from typing import NamedTuple, Self

from conformance.contract import Function, Returns
from conformance.golden.case import Case
from conformance.golden.probes import ADDED_IN

FORMAT = 1

ID, FUNCTION, QUESTION, MARKER = "id", "function", "question", "sheet"
PROCEDURE = "procedure"
"""On a sheet that was written for one: the lines of its file, with `LINE_END` between them."""
LINE_END = " | "
ANSWER, LOWER, UPPER = ANSWER_COLUMNS = ("answer", "lower", "upper")

_MARKER = re.compile(r"fibercheck-([0-9]{1,4})-(.+)")
_QUESTION_TERM = re.compile(r"(\w+) ?= ?(\S+)")


class Marker(NamedTuple):
    """Says on every row which sheet the row belongs to, so that sorting or splitting loses nothing."""

    format: int
    kind: str
    """`short-` and a checksum of the function's short questions, or `full`.

    `full-2` says that the function's questions include some that were added in their second edition.
    """

    @property
    def is_short(self) -> bool:
        """Whether it marks a short sheet."""
        return self.kind.startswith("short")

    @property
    def edition(self) -> int:
        """A full sheet has no question that was added to its function after this edition."""
        return 1 if self.is_short else int(self.kind.partition("-")[2] or 1)

    def __str__(self) -> str:
        return f"fibercheck-{self.format}-{self.kind}"

    @classmethod
    def parse(cls, text: str) -> Self | None:
        """The marker that a cell spells, if it spells one."""
        match = _MARKER.fullmatch(text.lower())
        return match and cls(int(match[1]), match[2])


def full_marker(cases: Iterable[Case]) -> Marker:
    """The marker of one function's rows on a full sheet."""
    version = max((ADDED_IN.get(case.probe, 1) for case in cases), default=1)
    return Marker(FORMAT, "full" if version == 1 else f"full-{version}")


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
