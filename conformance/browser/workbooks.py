"""The judge's verdict on a workbook, with the cells that it finds or those that the user chose."""

from contextlib import suppress

from conformance.browser.cells import Cells
from conformance.browser.judging import verdict_on
from conformance.browser.request import Reply, Request, download, refusal
from conformance.candidates.workbook import Workbook
from conformance.contract import DEFAULT_GRADE
from conformance.errors import CandidateError, UserError, as_our_error


def judge(request: Request) -> Reply:
    """The reply lists the `cells` if they were asked for, or if there is no verdict."""
    procedure = request.corrected()
    given = procedure if procedure.declared() else None
    cells = Cells(request) if request.cells is not None else None
    try:
        with as_our_error("testing the formulas"):
            cell_map = cells.write() if cells else None
            candidate = Workbook(str(cells.path if cells else request.path), procedure=given)
            reply = verdict_on(candidate, request, DEFAULT_GRADE, given)
    except UserError as error:
        reply = refusal(error)
    else:
        reply["reports"] |= {"cells": download(cell_map)} if cell_map else {}
    if request.lists_cells or "error" in reply or cells:
        with suppress(CandidateError):  # a workbook that can't be opened has no cells to choose
            reply["cells"] = (cells or Cells(request)).boxes()
    return reply
