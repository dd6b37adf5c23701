"""Shared set-up: repeatable property tests, and a quick order."""

import gc
import os

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.outside_programs"]

# These hold the longest files. A long file that starts last leaves the other cores idle.
SLOW_FOLDERS = {"candidates", "docs", "faults", "judging", "results", "suite"}

# Otherwise a crash would pass for a refusal. Child processes inherit it.
os.environ["FIBERCHECK_TRACEBACK"] = "1"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.parent.name not in SLOW_FOLDERS)


def pytest_collection_finish():
    # The judge makes millions of small tuples. By default, looking for garbage takes a tenth of its time.
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("FIBERCHECK_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure here: {report.longrepr}"
    return report
