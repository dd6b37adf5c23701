"""The speed of the reference, and of regenerating the tables."""

import sys
import tempfile
from pathlib import Path

import mpmath

import reference_impl
from conformance.golden.tables import GOLDEN_DIR
from tests.benchmarks.figure import Figure, best_seconds
from tests.support import ROOT, run


def _betainc():
    with mpmath.workdps(50):
        r = 1 / mpmath.mpf("0.001") ** 2
        return mpmath.betainc(r, 10101, 0, r / (r + 10_000), regularized=True)


def measure():
    ours = best_seconds(lambda: reference_impl.cdf(10100, 1e4, 0.001))
    yield Figure(
        "Reference cdf against mpmath.betainc",
        best_seconds(_betainc, repeats=1) / ours,
        "times faster",
        "Both at 50 digits, at (10100, 1e4, 0.001).",
        at_least=100,
    )
    yield Figure(
        "Reference cdf where mpmath.betainc fails",
        best_seconds(lambda: reference_impl.cdf(10200, 1e4, 0.01)) / ours,
        "times as long",
        "cdf(10200, 1e4, 0.01) against cdf(10100, 1e4, 0.001).",
        at_most=10,
    )
    with tempfile.TemporaryDirectory() as folder:
        seconds = best_seconds(
            lambda: run([sys.executable, "-m", "conformance.golden.generate", folder], ROOT), 1
        )
        changed = [
            p.name for p in GOLDEN_DIR.iterdir() if p.read_bytes() != (Path(folder) / p.name).read_bytes()
        ]
    assert not changed, f"regenerating changed {changed}"
    yield Figure(
        "Regenerating every table",
        seconds / 60,
        "minutes",
        "Into a scratch folder, on every core. The files must equal the stored ones.",
        at_most=5,
    )
