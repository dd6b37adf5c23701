"""The made-up files that the check page offers to try."""

import shutil
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from conformance.browser import questions
from conformance.common.files import PACKAGE_DIR
from conformance.lab.procedure import Procedure

_TITLE = (
    "Example laboratory: clearance air samples (made-up data)",
    "Method: NIOSH 7400",
    "Clearance limit: 0.01 f/cc",
)
_TABLE = (
    ("Sample", "Volume (L)", "Fibers", "Fields", "Fibers/cc", "Pass/Fail"),
    ("C-1", "1200", "12", "100", "0.005", "Pass"),
    ("C-2", "1250", "18.5", "100", "0.007", "Pass"),
    ("C-3", "1200", "41", "100", "0.017", "Pass"),  # the planted mistake
    ("C-4", "1300", "9", "100", "0.003", "Pass"),
    ("C-5", "1200", "15", "100", "0.006", "Pass"),
    ("Field blank 1", "", "0", "100", "", ""),
    ("Field blank 2", "", "0", "100", "", ""),
)


def write_all(folder: Path) -> None:
    """A results sheet, a PDF report, a workbook with formulas and a filled-in question sheet."""
    folder.mkdir()
    shutil.copy(PACKAGE_DIR / "examples" / "lab_sheet.csv", folder)
    shutil.copy(PACKAGE_DIR / "examples" / "workbook" / "count_sheet.xlsx", folder)
    _write_report(folder / "clearance.pdf")
    procedure = Procedure("niosh7400")
    answers = {case.id: _without_blank(*case.arguments) for case in questions.cases_for(procedure)}
    questions.write_answers(folder / "answers.csv", procedure, answers)


def _write_report(path: Path) -> None:
    with matplotlib.rc_context({"pdf.use14corefonts": True, "font.family": "Helvetica"}):
        page = Figure(figsize=(8.5, 11))
        for line, text in enumerate(_TITLE):
            page.text(0.1, 0.92 - 0.025 * line, text, weight="medium")
        for line, row in enumerate(_TABLE):
            for column, text in enumerate(row):
                page.text(0.1 + 0.14 * column, 0.8 - 0.025 * line, text, weight="medium")
        page.savefig(path, metadata={"CreationDate": None})


def _without_blank(
    fibers: float, fields: float, _: float, __: float, volume: float, field_area: float, filter_area: float
) -> str:
    """What a system prints that follows NIOSH 7400, except that it subtracts no blank."""
    density, per_density = fibers / (fields * field_area), filter_area / (1000 * volume)
    return f"{density * per_density:.4f}" if density >= 7 else f"<{7 * per_density:.4f}"
