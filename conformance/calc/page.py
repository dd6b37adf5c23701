"""A calculation as a list of sections, for a terminal or as JSON."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from conformance.common.text import table, wrapped
from conformance.lab.working import Step


@dataclass
class Page:
    """The words for people, and the same numbers in full for programs."""

    lines: list[str] = field(default_factory=list)
    values: dict[str, object] = field(default_factory=dict)
    verbose: bool = False

    def section(self, title: str) -> None:
        """Start a section."""
        self.lines += ["", title] if self.lines else [title]

    def say(self, *paragraphs: str, indent: int = 2) -> None:
        """Add prose."""
        self.lines += [line for paragraph in paragraphs for line in wrapped(paragraph, indent)]

    def work(self, *steps: Step) -> None:
        """Add steps of arithmetic."""
        self.lines += [line for step in steps for line in _step_lines(step)]

    def tabulate(self, rows: Sequence[Sequence[str]]) -> None:
        """Add a table, whose first row is its headings."""
        self.lines += [f"  {line}" for line in table(rows)]

    def as_json(self) -> str:
        """The numbers, with an infinite limit as the string "inf"."""
        return json.dumps(_finite({"format": 1} | self.values), indent=2, allow_nan=False)


def _step_lines(step: Step) -> Iterator[str]:
    yield f"  {step.name}: {step.equation}"
    yield from wrapped(f"= {step.numbers} = {step.result}", 6)


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_finite, value))
    return "inf" if value == math.inf else value
