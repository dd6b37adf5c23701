"""The quick run leaves out just the tests that need an outside program, and says so."""

import sys

import pytest

from tests.support import ROOT, run

TESTS = """
import pytest

def test_plain():
    pass

@pytest.mark.needs("no-such-program", "nor-this")
def test_marked():
    pass
"""


def output_of(folder, *options):
    (folder / "test_two.py").write_text(TESTS)
    command = [sys.executable, "-m", "pytest", "-p", "tests.outside_programs", *options]
    done = run(command, folder, {"PYTHONPATH": str(ROOT)})
    assert done.status == 0, done.output
    return done.output


@pytest.mark.parametrize("workers", ["0", "1"])
def test_the_quick_run_says_what_it_left_out(tmp_path, workers):
    output = output_of(tmp_path, "--no-outside-programs", "-n", workers)
    assert "no-such-program and nor-this: 1\n`make test ALL=1` runs them too." in output
    assert "1 passed" in output and "skipped" not in output


def test_the_full_run_leaves_nothing_out(tmp_path):
    output = output_of(tmp_path)
    assert "1 passed, 1 skipped" in output and "left out" not in output
