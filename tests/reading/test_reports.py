"""Small reports, each of a kind that was once misread."""

from pathlib import Path

import pytest

from conformance.api import audit
from tests.reading.made_up import statuses

REPORTS = Path(__file__).with_name("reports")


@pytest.mark.parametrize(
    ("name", "expected", "clears"),
    [
        ("terms-above-samples-across.pdf", "aDa", []),
        ("abbreviated-limit.csv", "aa", []),
        ("diameter-columns.csv", "aa", []),
        ("legend-with-number.csv", "aaa", []),
        ("occupational-sample.csv", "aaa", [True]),
        ("wrapped-rule.pdf", "aa", [False]),
        ("lab-id-under-sample.pdf", "aaa", []),
        ("wrapped-footnote.pdf", "aaa", []),
        ("checklist-after-table.pdf", "aaaa", [True]),
        ("wrapped-title.pdf", "aaa", []),
        ("block-a-sample.pdf", "aaa", []),
        ("korean.csv", "aaa", []),
        ("shift-jis.csv", "aaa", []),
        ("two-row-headings.csv", "aaa", []),
    ],
)
def test_every_row_is_read_and_nothing_is_invented(name, expected, clears):
    report = audit(REPORTS / name)
    assert (statuses(report), report["claims"], report["complete"]) == (expected, [], True)
    assert [each["clears"] for each in report["clearance"]] == clears


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("terms-above-samples-across.pdf", {"graticule_diameter": 100, "filter_diameter": 22}),
        ("wrapped-title.pdf", {"method": "niosh7400_issue3"}),
        ("wrapped-footnote.pdf", {"lod": {"density": 7}}),
    ],
)
def test_the_terms_come_from_the_sheet(name, terms):
    procedure = audit(REPORTS / name)["procedure"]
    assert {key: procedure[key]["value"] for key in terms} == terms
    assert {procedure[key]["origin"] for key in terms} == {"sheet"}


def test_the_report_says_which_columns_only_the_numbers_identified():
    report = audit(REPORTS / "shift-jis.csv")
    assert [(each["role"], each["unit"]) for each in report["columns"] if each["by_numbers"]] == [
        ("volume", "L"),
        ("fibers", ""),
        ("fields", ""),
        ("concentration", "fibers/L"),
    ]
    assert [each["code"] for each in report["findings"]] == ["columns-by-numbers"]
    assert report["rows"][0]["sample"] == "X-1"
