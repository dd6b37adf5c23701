"""Running a library's own calls, with literal arguments and without its adapter or the judge's machinery."""

import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from openpyxl import Workbook

from conformance.candidates.workbook.office import find_program
from conformance.common.text import printable
from conformance.errors import UserError
from conformance.sheets import StoredNumber, read_sheets

SECONDS_ALLOWED = 1200
NO_ANSWER = "no answer"
"""The output of a call that was stopped."""

# Each program takes one call a line, and prints its result with every digit, or "error".
_PYTHON = """
import sys
for line in sys.stdin:
    try:
        print(float(eval(line)))
    except (ArithmeticError, ValueError):
        print("error")
"""
_IRONCALC = """
import sys, ironcalc
for line in sys.stdin:
    model = ironcalc.create("calls", "en", "UTC")
    model.update_cell_with_formula(0, 1, 1, "=" + line.strip())
    model.evaluate()
    print(model.get_cell_value(0, 1, 1))
"""
_R = (
    'for (line in readLines("stdin")) '
    'writeLines(tryCatch(sprintf("%.17g", eval(str2lang(line))), error = function(e) "error"))'
)
_JAVASCRIPT = """
for (const line of require("fs").readFileSync(0, "utf8").split("\\n").filter(Boolean)) {
  try {
    console.log(String(require("vm").runInThisContext(line, { timeout: 5000 })));
  } catch (error) {
    console.log(error.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? "no answer" : "error");
  }
}
"""
_CPP = """
#include <cstdio>
#define SHOW(call) try { std::printf("%.17g\\n", double(call)); } catch (...) { std::puts("error"); }
"""


def in_python(imports: str, calls: Sequence[str]) -> list[str]:
    """What each Python call gives."""
    return run([sys.executable, "-c", imports + _PYTHON], calls).splitlines()


def in_ironcalc(calls: Sequence[str]) -> list[str]:
    """What each formula gives in IronCalc, without our engine around it."""
    return run([sys.executable, "-c", _IRONCALC], calls).splitlines()


def in_r(calls: Sequence[str]) -> list[str]:
    """What each R call gives."""
    return run(["Rscript", "-e", _R], calls).splitlines()


def in_node(folder: str, imports: str, calls: Sequence[str]) -> list[str]:
    """What each JavaScript call gives, with the packages that are installed in the folder."""
    return run(["node", "-e", imports + _JAVASCRIPT], calls, Path(folder)).splitlines()


def in_cpp(includes: str, first_statement: str, libraries: Sequence[str], calls: Sequence[str]) -> list[str]:
    """What each C++ call gives, in a program that holds nothing else."""
    source = [includes, _CPP, "int main() {", first_statement, *(f"SHOW(({call}))" for call in calls), "}"]
    with tempfile.TemporaryDirectory(prefix="fibercheck-") as scratch:
        program = str(Path(scratch) / "calls")
        run(["g++", "-std=c++17", "-x", "c++", "-", "-o", program, *libraries], source)
        return run([program]).splitlines()


def in_libreoffice(calls: Sequence[str]) -> list[str]:
    """What each formula gives, in a plain file conversion that the workbook candidate has no part in."""
    book = Workbook()
    for row, call in enumerate(calls, 1):
        # A saved workbook keeps 15 digits, which would hide that a probability is just above 1.
        above_one = f"=_xlfn.ORG.LIBREOFFICE.RAWSUBTRACT(A{row},1)"
        book.worksheets[0].append([f"=_xlfn.{call}" if call[0].isalpha() else f"={call}", above_one])
    with tempfile.TemporaryDirectory(prefix="fibercheck-") as scratch:
        folder = Path(scratch)
        book.save(folder / "calls.xlsx")
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        options = ["--headless", "--convert-to", "xlsx", "--outdir", "calculated"]
        run([find_program(), profile, *options, "calls.xlsx"], (), folder)
        (sheet,) = read_sheets(folder / "calculated" / "calls.xlsx")
    return [_cell_output(*row) for row in sheet.rows]


def _cell_output(cell: StoredNumber | str, above_one: StoredNumber | str) -> str:
    if not isinstance(cell, StoredNumber):
        return cell
    return repr(
        1 + above_one.value if cell.value == 1 and isinstance(above_one, StoredNumber) else cell.value
    )


def run(command: Sequence[str], lines: Sequence[str] = (), folder: Path | None = None) -> str:
    """What a program prints when it is given these lines. Raises a UserError if it fails."""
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
