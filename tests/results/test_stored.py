"""What the site publishes about other people's code."""

import json
import re

import pytest

from conformance.errors import UserError
from conformance.golden.tables import Tables
from conformance.results import load_results
from conformance.results.store import RESULTS_DIR
from conformance.results.subjects import SUBJECTS
from tests.support import ROOT

RESULTS = load_results()
each_result = pytest.mark.parametrize("result", RESULTS, ids=lambda result: result.slug)


def test_every_library_is_stored():
    assert {result.slug for result in RESULTS} == {subject.slug for subject in SUBJECTS}


@each_result
def test_the_reports_are_of_todays_tables(result):
    for report, grade in ((result.report, "numerical"), (result.stress, "stress")):
        assert (report["grade"], report["tables"]["sha256"]) == (grade, Tables().sha256), (
            "run: python -m conformance.results"
        )


@each_result
def test_every_failure_is_confirmed(result):
    for report, tiers in ((result.report, ["routine"]), (result.stress, ["routine", "hard"])):
        for name, entry in report["functions"].items():
            causes = result.about["confirmations"].get(name, [])
            assert sum(cause[tier] for cause in causes for tier in tiers) == entry["failed"]


@each_result
def test_the_adapter_and_the_version_are_named(result):
    assert (ROOT / result.about["adapter"]).is_file()
    assert re.fullmatch(r"\w+ \d+(\.\d+)+", result.about["version"])


def test_no_file_holds_an_absolute_path():
    for path in RESULTS_DIR.glob("*/*.json"):
        assert not re.search(r'[" ](/[a-z]+/|[A-Z]:\\)', path.read_text(encoding="utf-8")), path


def test_the_stored_jstat_is_the_pinned_one():
    package = json.loads((ROOT / "conformance/examples/third_party/jstat/package.json").read_text())
    (result,) = (result for result in RESULTS if result.slug == "jstat")
    assert result.about["version"] == f"jStat {package['dependencies']['jstat']}"


def test_a_missing_file_is_named(tmp_path):
    (tmp_path / "jstat").mkdir()
    with pytest.raises(UserError, match=r"about\.json"):
        load_results(tmp_path)
