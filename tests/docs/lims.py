"""A made-up closed system, and the command's own reports to hold the page against."""

import json
import os
import pickle
import subprocess
import sys
from contextlib import chdir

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
        main([command, path.name, "--output" if command == "audit" else "--report", output.name, *options])
    return output.read_bytes()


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
