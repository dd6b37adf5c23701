"""A cell map as it is being worked out, and as the text that a user can correct."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from conformance.candidates.workbook.book import Book, Cell, ranges_of
from conformance.candidates.workbook.cell_map import FORMAT, RESULT
from conformance.candidates.workbook.cells import Input
from conformance.candidates.workbook.finding.layout import Layout
from conformance.common.text import printable

_UNKNOWN = '"?"'
_INTRODUCTION = """\
# A cell map: it tells fibercheck which cell of the workbook is which.
# The output is the cell that your client sees. Each input is one cell, or one cell for each of the output's.
# Correct whatever is wrong, save this file, and judge it in place of the workbook.
"""


class Sample(NamedTuple):
    """One result's cells."""

    function: str
    output: Cell
    scale: float
    qualifier: Cell | None
    inputs: tuple[Input, ...]
    missing: tuple[str, ...] = ()
    """The inputs that it needs and that were not found."""


@dataclass
class Draft:
    """What was found. With any doubt, the workbook is not judged until a person has settled it."""

    samples: list[Sample] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Sentences on what the map leaves out."""
    gaps: list[str] = field(default_factory=list)
    """The same, of cells that show a result. No pass stands beside one."""

    def leave_out(self, layout: Layout, cells: Sequence[Cell], why: str) -> None:
        """Say why these cells are not judged."""
        shown = [cell for cell in cells if layout.shows_result(cell)]
        for sentences, own in ((self.gaps, shown), (self.notes, [c for c in cells if c not in shown])):
            if own:
                sentences.append(f"{layout.described(*own)} {why}, and was not judged.")

    def text(self, book: Book, workbook: str) -> str:
        """The map, for a workbook at this path."""
        lines = [_INTRODUCTION]
        lines += [f"# TO SETTLE: {printable(doubt)}" for doubt in dict.fromkeys(self.doubts)]
        lines += [f"# {printable(note)}" for note in (*self.gaps, *self.notes)]
        lines += [f"format = {FORMAT}", f"workbook = {_quoted(workbook)}"]
        blocks: dict[object, list[Sample]] = {}
        for sample in self.samples:
            blocks.setdefault(_kind(sample), []).append(sample)
        for block in blocks.values():
            name = block[0].function
            is_one_of_several = sum(other[0].function == name for other in blocks.values()) > 1
            lines += ["", f"[[functions.{name}]]" if is_one_of_several else f"[functions.{name}]"]
            lines += _table(book, block)
        if not blocks:
            lines += [
                "",
                f"[functions.{RESULT}]",
                f"sheet = {_quoted(book.sheets[0])}",
                f"output = {_UNKNOWN}",
            ]
            lines += [
                f"inputs.{name} = {_UNKNOWN}" for name in ("fibers", "fields", "blank_fibers", "volume")
            ]
        return "\n".join(lines) + "\n"


def _kind(sample: Sample) -> object:
    """Samples of one kind can share a table of the map."""
    inputs = tuple((each.name, each.cell.sheet, each.scale) for each in sample.inputs)
    qualifier = sample.qualifier and sample.qualifier.sheet
    return sample.function, sample.output.sheet, sample.scale, qualifier, inputs, sample.missing


def _table(book: Book, block: list[Sample]) -> list[str]:
    first, sheet = block[0], block[0].output.sheet

    def entry(cells: list[Cell], scale: float = 1) -> str:
        text = ranges_of(cells[:1] if len(set(cells)) == 1 else cells)
        if cells[0].sheet != sheet:
            text = "'" + book.sheets[cells[0].sheet].replace("'", "''") + f"'!{text}"
        return _quoted(text) if scale == 1 else f"{{ cell = {_quoted(text)}, scale = {scale!r} }}"

    lines = [f"sheet = {_quoted(book.sheets[sheet])}"]
    lines.append(f"output = {entry([sample.output for sample in block], first.scale)}")
    if first.qualifier:
        lines.append(f"qualifier = {entry([sample.qualifier for sample in block if sample.qualifier])}")
    entries: dict[str, list[str]] = {name: [_UNKNOWN] for name in first.missing}
    for index, each in enumerate(first.inputs):
        cells = [sample.inputs[index].cell for sample in block]
        entries.setdefault(each.name, []).append(entry(cells, each.scale))
    return lines + [
        f"inputs.{name} = {own[0] if len(own) == 1 else '[' + ', '.join(own) + ']'}"
        for name, own in entries.items()
    ]


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
