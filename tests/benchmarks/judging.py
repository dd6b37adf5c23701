"""What judging and diagnosis cost. Every run is a whole process, start-up included."""

import marshal
import sys
import tempfile
from pathlib import Path

import reference_impl
from conformance.contract import FUNCTIONS
from conformance.golden.plan import Plan
from conformance.golden.tables import Tables
from conformance.lab.procedure import Procedure
from tests.benchmarks.figure import Figure, best_seconds
from tests.support import run

# It looks its answers up, so that its own time is next to nothing.
INSTANT = """
import marshal

def _lookup(table):
    def function(*arguments):
        return table[arguments]
    return function

with open("answers.bin", "rb") as file:
    globals().update({name: _lookup(table) for name, table in marshal.loads(file.read()).items()})
"""

ITEM_A_CASE = """
import math
import pytest
import instant
from conformance.contract import FUNCTIONS
from conformance.golden.tables import Tables

tables = Tables()

@pytest.mark.parametrize("case", [c for f in FUNCTIONS for c in tables.cases(f)], ids=lambda case: case.id)
def test_case(case):
    got = getattr(instant, case.function)(*case.arguments)
    assert got == case.expected or got == f"<{case.expected!r}" or math.isnan(got)
"""

# A lab's module on SciPy with a typical fault, which reaches every function that uses the distribution.
FAULTY = """
import conformance.examples.scipy_candidate as base
from conformance.examples.scipy_candidate import *

sound_tails = base._tails
base._tails = lambda n, mean, s: sound_tails(n, mean, s and int(1 / s**2) ** -0.5)
"""

# The worst case for the ratio: a run with nothing slow in it, where only diagnosis has SciPy to load.
FAULTY_PLAIN = """
from math import exp, lgamma, log

def cdf(n, mean, s):
    r = 1 / max(s, 1e-3) ** 2
    p = r / (r + mean)
    logs = (lgamma(k + r) - lgamma(r) - lgamma(k + 1) + r * log(1 - p) + k * log(p) for k in range(n + 1))
    return sum(map(exp, logs))
"""

WITHOUT_DIAGNOSIS = """
from conformance.judging import examination, tally
examination.diagnose = lambda *arguments: tally.Diagnosis()
"""

PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""

# A user's environment lacks the development plugins, whose start-up would flatter the diagnosis ratios.
PYTEST = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-p", "fibercheck"]
NO_OTHER_PLUGINS = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}


def _seconds(folder, *options, status=0, repeats=5):
    def once():
        done = run([*PYTEST, *options], folder, NO_OTHER_PLUGINS)
        assert done.status == status, done.output

    return best_seconds(once, repeats)


def _right_answer(case):
    if case.expected is None:
        return float("nan")
    if case.function == "reported_result" and isinstance(
        text := reference_impl.reported_result(*case.inputs), str
    ):
        return f"<{float(text[1:])!r}"
    return case.expected


def measure():
    tables = Tables()
    answers = {name: {c.arguments: _right_answer(c) for c in tables.cases(name)} for name in FUNCTIONS}
    # The cases beside a rounding step are not in the tables.
    for case in Plan(Procedure(), tables).cases(FUNCTIONS["reported_result"]):
        if case.probe == "near-half":
            answers["reported_result"][case.arguments] = float(reference_impl.reported_result(*case.inputs))
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "answers.bin").write_bytes(marshal.dumps(answers))
        files = {"instant": INSTANT, "test_items": ITEM_A_CASE, "faulty": FAULTY, "plain": FAULTY_PLAIN}
        for name, text in (files | {"without_diagnosis": WITHOUT_DIAGNOSIS}).items():
            (folder / f"{name}.py").write_text(text)
        judging = ["conformance", "--impl=instant", "--impl-grade=stress"]
        yield Figure(
            "Judging against one pytest item a case",
            _seconds(folder, *judging) / _seconds(folder, "test_items.py", repeats=2),
            "times as long",
            "Every case, put to a module that looks its answers up; whole pytest runs, start-up included.",
            at_most=0.1,
        )
        peak = run([sys.executable, "-c", PEAK_MEMORY, *PYTEST, *judging], folder, NO_OTHER_PLUGINS)
        yield Figure(
            "Judging's peak memory", float(peak.output), "MB", "The same run's largest process.", at_most=200
        )
        for name, impl, what in (
            ("Diagnosis, in a full candidate", "faulty", "The example with r truncated"),
            (
                "Diagnosis, in a one-function candidate",
                "plain",
                "A plain-Python cdf with p swapped",
            ),
        ):
            failing = ["conformance", f"--impl={impl}"]
            yield Figure(
                name,
                _seconds(folder, *failing, status=1)
                / _seconds(folder, *failing, "-p", "without_diagnosis", status=1),
                "times as long",
                f"{what}: the failing run with diagnosis against the same run without.",
                at_most=2,
            )
