"""Cases a second for each kind of candidate, from its start to its end."""

import contextlib
import io
import shlex
import shutil
import tempfile
from pathlib import Path

from conformance.contract import GRADES
from conformance.judging.judge import Judge, Settings, Verdict
from tests.benchmarks.figure import Figure, best_seconds
from tests.candidates.spreadsheets import answered_rows, save_csv
from tests.support import EXAMPLE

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
            ("Workbook", EXAMPLES / "workbook" / "workbook.toml", "soffice"),
        )
        for kind, impl, program in kinds:
            if program is None or shutil.which(program):
                yield _speed(kind, str(impl))


def _speed(kind, impl):
    counts = []

    def judge_once():
        judge = Judge(Settings(impl, GRADES["numerical"]))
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
