"""Reading the tables as text, and proving every row."""

import csv
import inspect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from flint import ctx

from tests.certify.balls import TooWide, Unproved, rational
from tests.certify.claims import prove_cell
from tests.certify.definitions import DEFINITIONS
from tests.certify.domains import outside_domain

GOLDEN_DIR = Path(__file__).resolve().parents[2] / "data" / "golden"
PRECISIONS = (256, 2048, 4096)
"""Bits, tried in turn while a ball is too wide. A tail of 1e-300 found as 1 − cdf needs the second."""


@dataclass(frozen=True)
class Row:
    """A question and its stored answer: one cell, or two for a pair."""

    function: str
    inputs: Mapping[str, str]
    cells: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.function}({', '.join(self.inputs.values())})"


@dataclass(frozen=True)
class Certificate:
    """The outcome for one table. It holds only if there are no failures."""

    proved: int
    failures: tuple[str, ...]


def table_names(directory: Path = GOLDEN_DIR) -> list[str]:
    """Every function that has a definition or a table, so that the lack of either is noticed."""
    return [*DEFINITIONS, *sorted({path.stem for path in directory.glob("*.csv")} - set(DEFINITIONS))]


def read_rows(function: str, directory: Path = GOLDEN_DIR) -> list[Row]:
    """The rows of a function's table."""
    if function not in DEFINITIONS:
        raise Unproved("the table has no definition to be proved against")
    try:
        lines = list(csv.reader((directory / f"{function}.csv").read_text(encoding="utf-8").splitlines()))
    except (OSError, ValueError) as error:
        raise Unproved(f"the table can't be read: {error}") from None
    if len(lines) < 2:
        raise Unproved("the table is empty")
    names = list(inspect.signature(DEFINITIONS[function]).parameters)
    header, end = lines[0], 3 + len(names)
    if header[3:] not in ([*names, "value"], [*names, "lower", "upper"]):
        raise Unproved("the table does not have the function's columns")
    if any(len(line) != len(header) for line in lines):
        raise Unproved("a row is shorter or longer than the header")
    return [
        Row(function, dict(zip(names, line[3:end], strict=True)), tuple(line[end:])) for line in lines[1:]
    ]


def prove_row(row: Row, precisions: Sequence[int] = PRECISIONS) -> None:
    """Return only if every cell of the row is proved."""
    for bits in precisions[:-1]:
        try:
            return _prove_at(row, bits)
        except TooWide:
            continue
    return _prove_at(row, precisions[-1])


def certify_table(
    function: str, directory: Path = GOLDEN_DIR, precisions: Sequence[int] = PRECISIONS
) -> Certificate:
    """Prove each row of a function's table."""
    try:
        rows = read_rows(function, directory)
    except Unproved as reason:
        return Certificate(0, (f"{function}: {reason}",))
    failures = []
    for row in rows:
        try:
            prove_row(row, precisions)
        except Unproved as reason:
            failures.append(f"{row}: {reason}")
    return Certificate(len(rows) - len(failures), tuple(failures))


def _prove_at(row: Row, bits: int) -> None:
    try:
        arguments = {name: rational(text) for name, text in row.inputs.items()}
    except ValueError:
        raise Unproved("an input is not a decimal") from None
    invalid = outside_domain(row.function, arguments)
    if invalid:
        if set(row.cells) != {"refuse"}:
            raise Unproved(f"{invalid[0]} is outside the domain, so the answer should be refuse")
        return
    if "refuse" in row.cells:
        raise Unproved("every input is inside the domain, so a refusal is wrong")
    with ctx.workprec(bits):
        truth = DEFINITIONS[row.function](**arguments)
        truths = truth if isinstance(truth, tuple) else (truth,)
        if len(truths) != len(row.cells):
            raise Unproved(f"the answer has {len(truths)} parts, not {len(row.cells)}")
        for text, part in zip(row.cells, truths, strict=True):
            prove_cell(text, part)
