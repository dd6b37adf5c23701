"""Cases a second for each kind of candidate, from its start to its end."""

import contextlib
import io
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from conformance.candidates.workbook import Workbook
from conformance.contract import GRADES
from conformance.judging.judge import Judge, JudgeSettings, Verdict
from tests.benchmarks.figure import Figure, best_seconds
from tests.candidates.spreadsheets import answered_rows, save_csv
from tests.support import EXAMPLE, ROOT

EXAMPLES = EXAMPLE.parent


def measure():
    with tempfile.TemporaryDirectory() as scratch:
        with contextlib.redirect_stdout(io.StringIO()):
            rows = answered_rows(Path(scratch) / "questions.csv")
        kinds = (
            ("Python module", EXAMPLE, None),
            ("Node program", f"cmd:node {shlex.quote(str(EXAMPLES / 'node' / 'adapter.js'))}", "node"),
            ("R program", f"cmd:Rscript {shlex.quote(str(EXAMPLES / 'r' / 'adapter.R'))}", "Rscript"),
            ("Answer sheet", save_csv(Path(scratch) / "answers.csv", rows), None),
        )
        for kind, impl, program in kinds:
            if program is None or shutil.which(program):
                yield _speed(kind, str(impl))
    yield from _engines(str(EXAMPLES / "workbook" / "count_sheet.xlsx"))
    if folder := os.environ.get("FIBERCHECK_LAST_RELEASE"):
        yield _against_last_release(EXAMPLES / "workbook" / "count_sheet.xlsx", folder)


def _against_last_release(path, folder):
    def seconds(checkout):
        command = [sys.executable, "-c", "from conformance.cli import main; exit(main())", "judge", path]
        options = {"cwd": checkout, "env": os.environ | {"PYTHONPATH": str(checkout)}, "capture_output": True}
        return best_seconds(lambda: subprocess.run(command, check=True, **options), repeats=5)

    method = "`fibercheck judge` on the example, against the folder in FIBERCHECK_LAST_RELEASE; best of 5."
    return Figure(
        "A workbook against the last release", seconds(ROOT) / seconds(folder), "times", method, at_most=3
    )


def _engines(path):
    embedded = _speed("Workbook", path)
    yield embedded
    if shutil.which("soffice"):
        office = _speed("Workbook in LibreOffice", path, lambda: Workbook(path, use_libreoffice=True))
        yield office
        method = "The two figures above, less the embedded engine's share of the second, which compares both."
        ratio = embedded.value / office.value - 1
        yield Figure("Embedded engine against LibreOffice", ratio, "times as fast", method, at_least=10)


def _speed(kind, impl, new_candidate=lambda: None):
    counts = []

    def judge_once():
        judge = Judge(JudgeSettings(impl, GRADES["numerical"]), new_candidate())
        try:
            judge.start()
            judge.judge_all()
        finally:
            judge.finish()
        assert judge.verdict is Verdict.PASS, judge.start_error
        counts.append(sum(len(result.comparisons) for result in judge.results.values()))

    seconds = best_seconds(judge_once)
    method = f"The {counts[0]:,} routine cases of the example, with its start and its own work; best of 3."
    return Figure(f"{kind} judged", counts[0] / seconds, "cases/s", method)
