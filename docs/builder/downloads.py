"""The files that the site offers: golden tables, stored reports and badges."""

import shutil
from pathlib import Path

from conformance.golden.tables import GOLDEN_DIR
from conformance.results import load_results
from conformance.results.store import RESULTS_DIR
from docs.builder import libraries


def write_all(site: Path) -> None:
    """Write them under `downloads` and `badges`."""
    shutil.copytree(GOLDEN_DIR, site / "downloads" / "golden")
    shutil.make_archive(str(site / "downloads" / "golden"), "zip", site / "downloads", "golden")
    (site / "badges").mkdir()
    for result in load_results():
        shutil.copytree(RESULTS_DIR / result.slug, site / "downloads" / "results" / result.slug)
        (site / "badges" / f"{result.slug}.svg").write_text(libraries.badge(result), encoding="utf-8")
