"""The two calls for a Python program: `judge` and `audit`. Each returns its command's JSON report as a dict.

A file or an option that can't be used raises `conformance.errors.UserError`, whose message names the cause.
"""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from conformance.audit import audit
from conformance.errors import UserError
from conformance.judging.options import settings_from
from conformance.judging.outputs import Outputs
from conformance.judging.particulars import particulars_in
from conformance.lab.procedure import Procedure
from conformance.one_verdict import AuditingJudge

__all__ = ["audit", "judge"]

_Path = str | os.PathLike[str]


def judge(
    candidate: _Path,
    *,
    procedure: _Path | Procedure | None = None,
    grade: str | None = None,
    profiles: Sequence[str] | str | None = None,
    timeout: float | None = None,
    report: _Path | None = None,
    html: _Path | None = None,
    csv: _Path | None = None,
    particulars: Mapping[str, str] | None = None,
    engine: str | None = None,
) -> dict[str, Any]:
    """Judge a program, a workbook or an answer sheet, as `fibercheck judge` does.

    A candidate that can't be started raises nothing: its `verdict` is `incomplete`, and `reasons` says why.

    Args:
        candidate: A file, a module's name, or "cmd:PROGRAM".
        procedure: The lab's procedure file.
        grade: `reporting`, `numerical` (the default) or `stress`.
        profiles: Judge only these, and require all their functions.
        timeout: The seconds allowed for each call.
        report: Where to write the JSON report too.
        html: Where to write the printable report.
        csv: Where to write every case, with its expected and its actual result.
        particulars: For the record: `lab`, `software`, `software_version`, `performed_by` and `reviewed_by`.
        engine: `libreoffice` has that program calculate a workbook, and compares the embedded engine with it.
    """
    settings = settings_from(os.fspath(candidate), grade, profiles, timeout, procedure, engine)
    report, html, csv = (None if path is None else os.fspath(path) for path in (report, html, csv))
    outputs = Outputs(report, html, csv=csv, particulars=particulars_in(particulars or {}))
    result = outputs.run(AuditingJudge(settings))
    if outputs.error:
        raise UserError(outputs.error)
    return result
