"""Finding the question rows in a file, wherever the table stands and however its columns were moved."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from conformance.candidates.answer_sheet import layout
from conformance.common.surface import USE_QUESTIONS, worded
from conformance.common.text import printable
from conformance.contract import FUNCTIONS, PARAMETERS
from conformance.errors import CandidateError
from conformance.sheets import Sheet, SheetError, read_sheets

MAX_MEGABYTES = 20

_COLUMNS = {
    layout.ID,
    layout.FUNCTION,
    layout.QUESTION,
    layout.MARKER,
    layout.PROCEDURE,
    *layout.ANSWER_COLUMNS,
    *PARAMETERS,
}


class QuestionRow(NamedTuple):
    """One question, with whatever was entered for it."""

    path: Path
    place: str
    """Such as `line 12`."""
    cells: Mapping[str, str]
    """The cells that hold anything, by column name."""

    def fault(self, problem: str) -> CandidateError:
        """An error that says where it is."""
        return CandidateError(f"Can't judge {self.path}, {self.place}: {printable(problem, 700)}.")


def read_rows(path: Path) -> list[QuestionRow]:
    """Every question row, on every tab; at least one."""
    try:
        if path.is_file() and path.stat().st_size > MAX_MEGABYTES * 10**6:
            raise SheetError(f"Can't read {path}: a question sheet may be {MAX_MEGABYTES} MB at most.")
        sheets = read_sheets(path)
    except SheetError as error:
        raise CandidateError(str(error)) from None
    except OSError as error:
        raise CandidateError(f"Can't read {path}: {error.strerror}.") from None
    rows = [row for sheet in sheets for row in _rows(path, sheet)]
    if rows:
        return rows
    if any(cell.startswith(("id,function,", "id;function;")) for sheet in sheets for cell in sheet.rows[0]):
        raise CandidateError(
            f"Can't judge {path}: each question is all in one column, as when a spreadsheet expects another "
            "separator. Split it with Data > Text to Columns, or use an xlsx question sheet."
        )
    raise CandidateError(
        f"Can't judge {path}: it has no questions under the headings id, function and sheet. "
        + worded(
            command="Write a question sheet with `fibercheck questions` and fill that in. "
            "To check a lab's own results, use `fibercheck audit`.",
            page=f"For a new sheet, {USE_QUESTIONS}.",
        )
    )


def _rows(path: Path, sheet: Sheet) -> Iterator[QuestionRow]:
    columns: dict[str, int] = {}
    for line, cells in zip(sheet.lines, sheet.rows, strict=True):
        place = f"row {line} of {printable(sheet.name, 40)!r}" if sheet.name else f"line {line}"
        names = ["_".join(cell.lower().split()) for cell in cells]
        if {layout.ID, layout.FUNCTION, layout.MARKER} <= set(names):
            columns = {name: number for number, name in enumerate(names) if name in _COLUMNS}
            for name in columns:
                if names.count(name) > 1:
                    raise QuestionRow(path, place, {}).fault(f"two columns are headed {name}; rename one")
            continue
        filled = {name: cells[i] for name, i in columns.items() if i < len(cells) and cells[i]}
        # Anything else is a title, a note or a signature.
        if any(map(layout.Marker.parse, cells)) or _function_in(filled.get(layout.ID, "")):
            if not columns:
                raise QuestionRow(path, place, {}).fault("no headings id, function and sheet stand above it")
            yield QuestionRow(path, place, filled)


def _function_in(case_id: str) -> bool:
    return case_id.lower().rpartition("-")[0] in FUNCTIONS
