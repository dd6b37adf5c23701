"""Modules, commands, answer sheets and workbooks, behind one interface."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from conformance.candidates.base import Candidate
from conformance.candidates.command import PREFIX, Command
from conformance.candidates.module import Module

if TYPE_CHECKING:
    from conformance.lab.procedure import Procedure

_SHEET_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def open_candidate(
    spec: str, start_limit: float, procedure: "Procedure | None" = None, use_libreoffice: bool = False
) -> Candidate:
    """The candidate that `--impl=spec` names. A program gets `start_limit` seconds to say hello."""
    if spec.startswith(PREFIX):
        return Command(spec, start_limit)
    # These two bring in spreadsheet libraries, so they are imported only when needed.
    if spec.lower().endswith((".toml", *_SHEET_SUFFIXES)):
        from conformance.candidates.answer_sheet import AnswerSheet
        from conformance.candidates.workbook import Workbook, is_lab_workbook

        is_workbook = spec.lower().endswith(".toml") or is_lab_workbook(Path(os.path.expanduser(spec)))  # noqa: PTH111
        return Workbook(spec, use_libreoffice, procedure) if is_workbook else AnswerSheet(spec)
    return Module(spec, start_limit)
