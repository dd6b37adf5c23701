"""The `needs` marker, and the option that leaves out the tests which carry it."""

import shutil
from collections import Counter
from contextlib import suppress

import pytest

from docs.builder import npm
from docs.builder.errors import BuildError

LEFT_OUT = pytest.StashKey[list]()
"""For each test that was left out, the programs that it needs."""


def programs_of(item):
    return sorted({program for marker in item.iter_markers("needs") for program in marker.args})


def pytest_addoption(parser):
    parser.addoption(
        "--no-outside-programs", action="store_true", help="leave out the tests that are marked `needs`"
    )


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*programs): skip unless these programs are on PATH")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes(config):
    """Fetch the npm packages before two workers can try it at once. If that fails, their tests say why."""
    if not config.option.no_outside_programs:
        with suppress(BuildError):
            npm.package("@ironcalc/wasm")


def pytest_collection_modifyitems(config, items):
    if config.option.no_outside_programs:
        left_out = [item for item in items if programs_of(item)]
        items[:] = [item for item in items if not programs_of(item)]
        config.hook.pytest_deselected(items=left_out)
        config.stash[LEFT_OUT] = list(map(programs_of, left_out))
        if hasattr(config, "workeroutput"):  # under xdist only the workers collect
            config.workeroutput["left_out"] = config.stash[LEFT_OUT]


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    if left_out := getattr(node, "workeroutput", {}).get("left_out"):
        node.config.stash[LEFT_OUT] = left_out


def pytest_runtest_setup(item):
    for program in programs_of(item):
        if shutil.which(program) is None:
            pytest.skip(f"needs {program} on PATH")


def pytest_terminal_summary(terminalreporter, config):
    if left_out := config.stash.get(LEFT_OUT, []):
        groups = Counter(map(" and ".join, left_out)).most_common()
        terminalreporter.section(f"left out, for needing an outside program: {len(left_out)}")
        terminalreporter.line(", ".join(f"{programs}: {number}" for programs, number in groups))
        terminalreporter.line("`make test ALL=1` runs them too.")
