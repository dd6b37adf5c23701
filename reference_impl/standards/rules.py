"""What a standard says, and how sure that is."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import TypeVar

Quantity = TypeVar("Quantity", float, Fraction)
"""The `*_formula` functions are bare arithmetic: exact on fractions, and quick on floats for bulk work."""


class Evidence(StrEnum):
    """How a rule is known. A grade is raised only by opening the document."""

    READ = "read"
    """Read in a copy of the document."""
    QUOTED = "quoted"
    """Quoted by another document."""
    UNCONFIRMED = "unconfirmed"
    """From general knowledge. Such a rule is only ever advisory."""


@dataclass(frozen=True)
class Rule:
    """One statement of a standard, in our own words."""

    id: str
    statement: str
    evidence: Evidence
    note: str = ""

    @property
    def advisory(self) -> bool:
        """Whether the rule may only warn, never decide."""
        return self.evidence is Evidence.UNCONFIRMED


@dataclass(frozen=True)
class Standard:
    """A counting method: the edition consulted, and its rules."""

    id: str
    title: str
    edition: str
    rules: tuple[Rule, ...]

    def rule(self, rule_id: str) -> Rule:
        """The rule with this id."""
        return {rule.id: rule for rule in self.rules}[rule_id]
