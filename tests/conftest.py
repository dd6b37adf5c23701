"""Shared set-up: outside programs that a test needs, repeatable property tests, and a quick order."""

import gc
import os
import shutil
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, settings

from docs.builder import npm
from docs.builder.errors import BuildError

# These hold the longest files. A long file that starts last leaves the other cores idle.
SLOW_FOLDERS = {"candidates", "docs", "faults", "judging", "results", "suite"}

# Otherwise a crash would pass for a refusal. Child processes inherit it.
os.environ["FIBERCHECK_TRACEBACK"] = "1"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*programs): skip unless these programs are on PATH")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    """Fetch the npm packages before two workers can try it at once. If that fails, their tests say why."""
    with suppress(BuildError):
        npm.package("@ironcalc/wasm")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.parent.name not in SLOW_FOLDERS)


def pytest_collection_finish():
    # The judge makes millions of small tuples. By default, looking for garbage takes a tenth of its time.
    gc.freeze()
    gc.set_threshold(50_000)


def pytest_runtest_setup(item):
    for marker in item.iter_markers("needs"):
        for program in marker.args:
            if shutil.which(program) is None:
                pytest.skip(f"needs {program} on PATH")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("FIBERCHECK_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure here: {report.longrepr}"
    return report
