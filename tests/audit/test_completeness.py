"""A sample with no result leaves the verdict green. A printed result that was not checked never does."""

import csv
import io

import pytest

from tests.audit.conftest import HEADINGS

RIGHT = "A,400,40,100,,0.049\n"
UNCHECKED = "B,400,Overload,100,,0.3\n"


def banner(audit, sheet):
    return audit(sheet, "--format=html").out.partition('<div class="verdict ')[2].partition('"')[0]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("B,400,Overload,100,,", "Overload"),
        ("B,400,,,,Filter damaged", "Filter damaged"),
        ("B,400,überladen,,,überladen", "überladen"),
        ("B,0,12,100,15.3,Pompe en panne", "Pompe en panne"),
        ("B,400,12,100,,VOID", "VOID"),
        ("B,400,12,100,,Void - flow fell 20%", "Void - flow fell 20%"),
        ("B,400,,,,,Void - pump failed", "Void - pump failed"),
        ("B,400,,,,", "no reason"),
    ],
)
def test_a_sample_with_no_result_is_quoted_and_leaves_the_audit_complete(audit, row, reason):
    sheet = f"{HEADINGS.strip()},Comments\n{RIGHT}{row}\n"
    result = audit(sheet, "--strict")
    assert (result.status, result.report["complete"], result.statuses) == (0, True, ["agrees", "not_checked"])
    unchecked = [each for each in result.row(1)["findings"] if each["severity"] == "unchecked"]
    assert [each["code"] for each in unchecked] == ["no-result"] and reason in unchecked[0]["message"]
    assert result.report["headline"] == "The 1 checked row agrees. The lab gives no result for B."
    assert banner(audit, sheet) == "good"
    assert reason in audit(sheet, "--format=text").out


@pytest.mark.parametrize(
    "row",
    [
        UNCHECKED,
        "B,400,Overload,100,,<0.01",
        "B,400,Overload,100,,>0.5",
        "B,400,Overload,100,51,",
        "B,400,Overload,100,,ND",
        "B,400,40,100,,#DIV/0!",
        "B,400,40,100,,nichts gefunden",
        "B,400,40,100,,",
    ],
)
def test_a_result_that_was_not_checked_leads_the_verdict(audit, row):
    sheet = f"{HEADINGS}{RIGHT}{row}\n"
    result = audit(sheet)
    assert (result.status, result.report["verdict"], result.report["complete"]) == (0, "agrees", False)
    assert result.report["headline"] == "Incomplete: 1 row was not checked. The 1 checked row agrees."
    assert banner(audit, sheet) == "warn"
    assert audit(sheet, "--strict").status == 2


def test_a_disagreement_comes_before_a_gap(audit):
    result = audit(f"{HEADINGS}A,400,40,100,,0.49\n{UNCHECKED}", "--strict")
    assert (result.status, result.report["complete"]) == (1, False)
    assert result.report["headline"].startswith("1 of 1 checked row disagrees. 1 row was not checked.")


def test_a_column_that_was_not_checked_is_a_gap(audit):
    result = audit(f"{HEADINGS.strip()},% of PEL\n{RIGHT.strip()},49\n", "--strict")
    assert result.status == 2 and result.report["headline"].startswith("Incomplete: 1 column was not")


@pytest.mark.parametrize(("verdict", "complete"), [("Pass", False), ("Fail", True), ("Void", True)])
def test_only_a_pass_needs_a_result(audit, verdict, complete):
    sheet = f"{HEADINGS.strip()},Pass/Fail\n{RIGHT.strip()},Pass\nB,400,Overload,,,,{verdict}\n"
    assert audit(sheet).report["complete"] is complete


def test_a_void_sample_with_a_count_enters_no_average_and_no_decision(audit):
    result = audit(
        "Sample,Worker,Minutes,Volume (L),Fibers,Fields,Fibers/cc,TWA\n"
        "A,W1,240,400,40,100,0.049,0.025\nB,W1,240,400,90,100,Void,\n"
    )
    assert (result.status, result.row(1)["plain_decision"]) == (0, None)
    assert "would give 0.11 fibers/cc" in result.messages(1)  # 90 / 100 / 0.00785 × 385 / 400,000


def test_any_other_comment_leaves_the_recomputed_result_in_the_decisions(audit):
    result = audit(f"{HEADINGS.strip()},Comments\n{RIGHT}B,400,90,100,,,to follow\n")
    assert "no-result" in result.codes(1) and result.row(1)["plain_decision"] == "above"


def test_several_files_are_complete_only_if_each_is(audit, tmp_path):
    jobs = tmp_path / "jobs"
    jobs.mkdir()
    (jobs / "a.csv").write_text(f"{HEADINGS}{RIGHT}B,400,Overload,,,\n", encoding="utf-8")
    assert (audit(jobs, "--strict").status, audit(jobs).report["complete"]) == (0, True)
    (jobs / "b.csv").write_text(f"{HEADINGS}{RIGHT}{UNCHECKED}", encoding="utf-8")
    report = audit(jobs).report
    assert [each["complete"] for each in (report, *report["files"])] == [False, True, False]
    assert report["headline"].startswith("Incomplete. 2 files: 1 checked only in part")
    assert (audit(jobs).status, audit(jobs, "--strict").status, banner(audit, jobs)) == (0, 2, "warn")
    lines = csv.DictReader(io.StringIO(audit(jobs, "--format=csv").out))
    assert ["no-result" in line["codes"] for line in lines] == [False, True, False, False]
