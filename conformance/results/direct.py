"""Running a library's own calls, with literal arguments and without its adapter or the judge's machinery."""

import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from openpyxl import Workbook

from conformance.candidates.workbook.office import find_program
from conformance.errors import UserError
from conformance.files import PACKAGE_DIR
from conformance.sheets import StoredNumber, read_sheets
from conformance.text import printable

JSTAT_DIR = PACKAGE_DIR / "examples" / "third_party" / "jstat"
SECONDS_ALLOWED = 1200

# Each program reads one call a line, and prints its result with every digit, or "error".
_PYTHON = """
import sys, scipy.special, scipy.stats
for line in sys.stdin:
    try:
        print(float(eval(line)))
    except (ArithmeticError, ValueError):
        print("error")
"""
_R = (
    'for (line in readLines("stdin")) '
    'writeLines(tryCatch(sprintf("%.17g", eval(str2lang(line))), error = function(e) "error"))'
)
_JAVASCRIPT = """
const { jStat } = require("jstat");
for (const line of require("fs").readFileSync(0, "utf8").split("\\n")) {
  try { if (line) console.log(String(eval(line))); } catch { console.log("error"); }
}
"""


def in_python(calls: Sequence[str]) -> list[str]:
    """What each SciPy call gives."""
    return _run([sys.executable, "-c", _PYTHON], calls).splitlines()


def in_r(calls: Sequence[str]) -> list[str]:
    """What each R call gives."""
    return _run(["Rscript", "-e", _R], calls).splitlines()


def in_node(calls: Sequence[str]) -> list[str]:
    """What each jStat call gives."""
    return _run(["node", "-e", _JAVASCRIPT], calls, JSTAT_DIR).splitlines()


def in_libreoffice(calls: Sequence[str]) -> list[str]:
    """What each formula gives, in a plain file conversion that the workbook candidate has no part in."""
    book = Workbook()
    for call in calls:
        book.worksheets[0].append([f"=_xlfn.{call}" if call[0].isalpha() else f"={call}"])
    with tempfile.TemporaryDirectory(prefix="fibercheck-") as scratch:
        folder = Path(scratch)
        book.save(folder / "calls.xlsx")
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        options = ["--headless", "--convert-to", "xlsx", "--outdir", "calculated"]
        _run([find_program(), profile, *options, "calls.xlsx"], (), folder)
        (sheet,) = read_sheets(folder / "calculated" / "calls.xlsx")
    return [repr(cell.value) if isinstance(cell, StoredNumber) else cell for (cell,) in sheet.rows]


def install_jstat() -> None:
    """Fetch the jStat that package.json pins, unless it is there."""
    if not (JSTAT_DIR / "node_modules" / "jstat" / "package.json").exists():
        options = ["--no-package-lock", "--ignore-scripts", "--no-audit", "--no-fund"]
        _run(["npm", "install", *options], (), JSTAT_DIR)


def _run(command: Sequence[str], lines: Sequence[str], folder: Path | None = None) -> str:
    try:
        return subprocess.run(
            command,
            input="".join(f"{line}\n" for line in lines),
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            timeout=SECONDS_ALLOWED,
            check=True,
        ).stdout
    except FileNotFoundError:
        raise UserError(f"{command[0]} is needed, and is not on PATH.") from None
    except subprocess.TimeoutExpired:
        raise UserError(f"{command[0]} did not finish within {SECONDS_ALLOWED} s.") from None
    except subprocess.CalledProcessError as error:
        raise UserError(f"{command[0]} failed: {printable(error.stderr[-500:])}") from None
