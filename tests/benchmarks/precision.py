"""How the time of `fibercheck precision` grows with the number of pairs."""

import tempfile
import time
from pathlib import Path

from numpy.random import RandomState

from conformance.precision.analysis import estimate_file
from conformance.precision.output import FORMATS
from conformance.precision.simulation import DESIGNS, draw
from conformance.reading import LogOptions
from tests.benchmarks.figure import Figure

PAIRS = 1000


def write_log(path, pairs):
    """Recounts by the stopping rule, by five analysts, with a tenfold slip in every hundredth pair."""
    lines = ["Sample,Analyst,Fibers,Fields,Recount Fibers,Recount Fields"]
    for i, (first, second) in enumerate(draw(RandomState(1), DESIGNS["stopping"], "gamma", 0.2, pairs)):
        again = second.fibers * (1 if i % 100 else 10)
        lines.append(f"S{i},A{i % 5},{first.fibers},{first.fields},{again},{second.fields}")
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def seconds(log):
    start = time.process_time()
    FORMATS["html"](estimate_file(log, LogOptions()))
    return time.process_time() - start


def measure():
    with tempfile.TemporaryDirectory() as folder:
        logs = [write_log(Path(folder) / f"{pairs}.csv", pairs) for pairs in (PAIRS, 10 * PAIRS)]
        few, many = map(min, zip(*([seconds(log) for log in logs] for _ in range(3)), strict=True))
    yield Figure(
        "A lab's own s from 1,000 pairs",
        few,
        "s",
        "Processor time from the CSV file to the HTML report, without start-up, best of 3. "
        "The counts follow the stopping rule, with five analysts and 1% of outliers.",
    )
    yield Figure(
        "A lab's own s from ten times the pairs", many / few, "times", "10,000 pairs over 1,000.", at_most=12
    )
