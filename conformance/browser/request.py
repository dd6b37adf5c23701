"""What the page sends, and the parts that its replies share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from conformance.browser.form import Entries, FieldError, corrections_in, left_open
from conformance.errors import UserError
from conformance.lab.procedure import Procedure
from conformance.lab.procedure_file import parse_procedure

Reply = dict[str, Any]
Progress = Callable[[int, int], object]
"""It is told how many rows are done, and how many there are."""


@dataclass(frozen=True)
class Request:
    """The state of the page."""

    path: Path
    progress: Progress
    entries: Entries = field(default_factory=dict)
    """The fields of the form that the user has changed."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """As `--column` takes them."""
    procedure: Mapping[str, str] | None = None
    """The `name` and the `text` of a procedure that was loaded or accepted."""
    asked_under: str = ""
    """The procedure that the questions on the page were chosen for."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """By the question's id."""
    recounts: Mapping[str, bool | None] = field(default_factory=dict)
    """What the user says of a log of recounts: `same_fields` and `densities`."""
    cells: Mapping[str, str] | None = None
    """The changed boxes under “Cells”, by keys such as `0.fibers`. With None, the judge finds the cells."""
    lists_cells: bool = False
    particulars: Mapping[str, str] = field(default_factory=dict)

    @property
    def procedure_name(self) -> str:
        """Empty if none was loaded."""
        return self.procedure["name"] if self.procedure else ""

    def loaded(self, otherwise: Procedure | None = None) -> Procedure:
        """The loaded procedure, without the terms that the user has emptied."""
        loaded = parse_procedure(self.procedure["text"], self.procedure_name) if self.procedure else otherwise
        return left_open(loaded or Procedure(), self.entries)

    def corrected(self, otherwise: Procedure | None = None) -> Procedure:
        """The form's corrections, over the loaded procedure."""
        return corrections_in(self.entries).over(self.loaded(otherwise))


def refusal(error: UserError) -> Reply:
    """The reply for input that can't be used."""
    return {"error": str(error), "field": error.key if isinstance(error, FieldError) else None}


def download(text: str) -> bytes:
    """A report as its file holds it."""
    return text.encode(errors="replace")
