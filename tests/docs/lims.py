"""A made-up closed system, and the command's own reports to hold the page against."""

import io
import json
import os
import pickle
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stderr, suppress
from pathlib import Path

import openpyxl

from conformance.browser import call
from conformance.cli import main
from tests.support import ROOT


def lims(fibers, fields, blank_fibers, blank_fields, volume, *, subtracts=True, field_area=0.00785):
    """NIOSH 7400 on 385 mm², printed with 4 decimals."""
    blank = blank_fibers / blank_fields if subtracts else 0
    density = (fibers / fields - blank) / field_area
    return f"{'<' * (density < 7)}{max(density, 7) * 0.385 / volume:.4f}"


def as_on_the_page(function, *arguments, **named):
    """What a function returns in a process whose messages are made for the page."""
    code = (
        "import pickle, sys; output, sys.stdout = sys.stdout.buffer, sys.stderr;"
        "function, arguments, named = pickle.load(sys.stdin.buffer);"
        "pickle.dump(function(*arguments, **named), output)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code],
        input=pickle.dumps((function, arguments, named)),
        capture_output=True,
        cwd=ROOT,
        env=os.environ | {"FIBERCHECK_SURFACE": "page"},
    )
    assert done.returncode == 0, done.stderr.decode()
    return pickle.loads(done.stdout)


def send(action, content=None, **given):
    """One call of the page's."""
    return call(action, json.dumps({"name": "sheet.csv"} | given), content)


def by_command(command, path, *options):
    """The report that the command writes for a file, by its bare name, as bytes."""
    output = path.with_name("by-command.json")
    with chdir(path.parent):
        main([command, path.name, "--report" if command == "judge" else "--output", output.name, *options])
    return output.read_bytes()


def by_the_commands(paths, folder):
    """For each file and command, its JSON report and else why it is refused."""
    found = {}
    for number, path in enumerate(paths):
        (own := folder / str(number)).mkdir()
        copy = Path(shutil.copy(path, own))
        report = by_command("judge", copy) if path.suffix in (".xlsx", ".xls", ".ods") else b"{}"
        told = json.loads(report)
        refusal = None if told.get("functions") else told.get("reasons", ["It is no workbook."])[0]
        found[path] = {name: _report_or_refusal(name, copy) for name in ("audit", "precision")}
        found[path]["judge"] = report, refusal
    return found


def _report_or_refusal(command, path):
    path.with_name("by-command.json").unlink(missing_ok=True)
    with redirect_stderr(io.StringIO()) as errors, suppress(FileNotFoundError):
        return by_command(command, path), None
    return None, errors.getvalue().removeprefix(f"fibercheck {command}: ").strip()


UNLABELLED_CELLS = {
    "output": "E2:E3",
    "fibers": "A2:A3",
    "fields": "B2:B3",
    "blank_fibers": "C2:C3",
    "volume": "D2:D3",
}


def unlabelled_workbook(per_litre="0.385"):
    """A right workbook whose headings say nothing."""
    book = openpyxl.Workbook()
    book.active.append(["Qa", "Qb", "Qc", "Qd", "Qe"])
    for row in (2, 3):
        density, to_air = f"(A{row}/B{row}-C{row}/100)/0.00785", f"*{per_litre}/D{row}"
        result = f'=IF({density}<7,"<"&TEXT(7{to_air},"0.0000"),TEXT({density}{to_air},"0.0000"))'
        book.active.append([12 * row, 100, 1, 480, result])
    return book


def comparable(report):
    """A JSON report without its versions and its time."""
    kept = {
        key: value
        for key, value in json.loads(report).items()
        if key not in ("versions", "created", "platform")
    }
    if "candidate" in kept:
        kept["candidate"] |= {"versions": None, "engine": None}
    return kept
