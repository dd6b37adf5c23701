"""An error that nobody foresaw is reported as ours, and stops no other worksheet or file."""

import pytest

from conformance.audit.checks.rows import RowChecker
from conformance.audit.output import json_report
from tests.audit.conftest import HEADINGS, workbook

OURS = "a fault in fibercheck"


@pytest.fixture(autouse=True)
def failing(monkeypatch):
    """Checking a row called "Trap" fails."""

    def trapped(check):
        return lambda self, row, *rest: 1 / 0 if "Trap" in row.record.sample else check(self, row, *rest)

    monkeypatch.delenv("FIBERCHECK_TRACEBACK")
    for name in ("check_sample", "read_blank"):
        monkeypatch.setattr(RowChecker, name, trapped(getattr(RowChecker, name)))


def table(name, result="0.049"):
    return [HEADINGS.strip().split(","), [name, 400, 40, 100, None, result]]


def test_one_file_is_refused_as_our_fault(audit):
    result = audit(f"{HEADINGS}Trap,400,40,100,,0.049\n")
    assert (result.status, result.out) == (2, "")
    assert OURS in result.err and "ZeroDivisionError" in result.err and "Traceback" not in result.err


@pytest.mark.parametrize(("other", "status", "strict"), [("0.049", 0, 2), ("0.49", 1, 1)])
def test_the_other_worksheets_are_still_checked(audit, tmp_path, other, status, strict):
    book = workbook(tmp_path / "lab.xlsx", May=table("Trap"), June=table("A", other))
    result = audit(book)
    assert (result.status, result.report["complete"], result.column("sample")) == (status, False, ["A"])
    assert "1 worksheet was not checked" in result.report["headline"]
    assert audit(book, "--strict").status == strict
    for form in ("text", "csv", "html", "json"):
        said = " ".join(audit(book, f"--format={form}").out.split())
        assert OURS in said and "May" in said


def test_no_sample_is_accused_for_want_of_a_worksheet_of_blanks(audit, tmp_path):
    blanks = [["Sample", "Fibers", "Fields"], ["Field blank Trap", 4, 100]]
    book = workbook(tmp_path / "lab.xlsx", May=table("A", "0.044"), June=table("B", "0.044"), Blanks=blanks)
    result = audit(book)
    assert result.status == 2 and OURS in result.err


def test_the_other_files_are_still_checked(audit, tmp_path):
    for name in ("A", "Trap"):
        workbook(tmp_path / f"{name}.xlsx", May=table(name))
    result = audit(tmp_path)
    assert (result.status, result.report["complete"]) == (2, False)
    checked, failed = result.report["files"]
    assert checked["verdict"] == "agrees" and OURS in failed["error"]


def test_any_other_error_of_a_command_gives_exit_2(audit, monkeypatch):
    monkeypatch.setattr(json_report, "write", lambda *_: {}["key"])
    result = audit(f"{HEADINGS}A,400,40,100,,0.49\n")
    assert result.status == 2 and OURS in result.err and "KeyError" in result.err


def test_a_maintainer_can_have_the_traceback(audit, monkeypatch):
    monkeypatch.setenv("FIBERCHECK_TRACEBACK", "1")
    with pytest.raises(ZeroDivisionError):
        audit(f"{HEADINGS}Trap,400,40,100,,0.049\n")
