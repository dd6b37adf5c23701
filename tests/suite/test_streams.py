"""Output that is redirected, in a legacy encoding, or can't be written."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from conformance import cli
from conformance.common.streams import keep_symbols
from tests.support import ROOT, run, run_suite

FIBERCHECK = [sys.executable, "-m", "conformance.cli"]
SHEET = str(ROOT / "conformance" / "examples" / "lab_sheet.csv")
# What Windows does by itself: a pipe gets the legacy encoding.
LEGACY_LOCALE = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}


@pytest.mark.parametrize(
    ("chosen", "expected"),
    [
        ("", "√N ≤ 7.7 mm⁻², 5 mm², σ₁ ½ é и"),
        ("cp1252", "sqrtN <= 7.7 mm^-2, 5 mm², sigma1 ½ é \\u0438"),
        ("ascii", "sqrtN <= 7.7 mm^-2, 5 mm^2, sigma1 1/2 e \\u0438"),
    ],
)
def test_symbols_survive_or_are_spelled_out(monkeypatch, chosen, expected):
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    stream = io.TextIOWrapper(io.BytesIO(), chosen or "cp1252", write_through=True)
    keep_symbols(stream)
    stream.write("√N ≤ 7.7 mm⁻², 5 mm², σ₁ ½ é и")
    assert stream.buffer.getvalue() == expected.encode(chosen or "utf-8")


def test_redirected_output_is_utf_8_whatever_the_locale(tmp_path):
    assert "√" in run([*FIBERCHECK, "faults"], tmp_path, LEGACY_LOCALE).output
    (tmp_path / "lab.py").write_text("def background_sd(background, area, s): return 1")
    assert "LOD = 7.7 mm⁻²" in run_suite("lab", cwd=tmp_path, env=LEGACY_LOCALE).output


class FailingDevice(io.RawIOBase):
    def __init__(self, number):
        self.number = number

    def writable(self):
        return True

    def write(self, data):
        raise OSError(self.number, os.strerror(self.number))


@pytest.mark.parametrize("words", [["--version"], ["faults"], ["audit", SHEET, "--format=html"]])
@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EIO])
def test_a_failed_write_is_a_message_and_exit_2(capsys, monkeypatch, words, number):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(FailingDevice(number)))
        assert cli.main(words) == 2
    assert capsys.readouterr().err.endswith(f": Can't write the output: {os.strerror(number)}.\n")


def test_a_closed_output_is_named(capsys, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert cli.main(["faults"]) == 2
    assert "standard output is closed" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a device that is always full")
def test_python_adds_nothing_of_its_own_about_a_full_disk():
    buffered = {**os.environ, "PYTHONUNBUFFERED": "", "PYTHONDEVMODE": "1"}
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*FIBERCHECK, "--help"], stdout=full, stderr=subprocess.PIPE, env=buffered)
        silent = subprocess.run([*FIBERCHECK, "--help"], stdout=full, stderr=full, env=buffered)
    assert done.stderr == b"fibercheck: Can't write the output: No space left on device.\n"
    assert (done.returncode, silent.returncode) == (2, 2)


def test_a_reader_that_has_gone_is_no_error():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*FIBERCHECK, "--help"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
