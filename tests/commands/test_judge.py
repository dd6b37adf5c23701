"""`fibercheck judge` and the Python call: the same judge as under pytest, in a lab's words."""

import json

import pytest

from conformance.api import judge
from conformance.cli import main
from conformance.errors import UserError
from tests.commands.test_report import Page
from tests.support import run_suite

PROGRAM = """
def reported_result(fibers, fields, blank_fibers, blank_fields, volume, field_area, filter_area):
    return f"{fibers / fields / 0.00754 * 385 / volume / 1000:.3f}"
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    (tmp_path / "lab.py").write_text(PROGRAM)
    return tmp_path


def test_a_lab_is_told_its_procedure_and_passes_once_it_confirms_it(folder, capsys):
    assert main(["judge", "lab.py", "--write-procedure=lab.toml"]) == 1
    text = " ".join(capsys.readouterr().out.split())
    assert "For 24 fibers in 100 fields, a blank of 1 in 100, 480 L" in text
    assert "it gives 0.026. The right answer is 0.024" in text
    assert 'field_area = 0.00754 blank = "none" lod = "none"' in text

    assert main(["judge", "lab.py", "--procedure=lab.toml", "--html=lab.html"]) == 0
    output = capsys.readouterr().out
    assert max(map(len, output.splitlines())) <= 100 and "follows procedure" in output
    for shown in (
        " ".join(output.split()),
        " ".join(Page((folder / "lab.html").read_text("utf-8")).text.split()),
    ):
        for words in (
            "Verdict: PASS",
            "Right for all",
            "No blank is subtracted",
            "From lab.toml",
            "No 8-hour",
        ):
            assert words in shown
        assert "Confidence limits" not in shown


@pytest.mark.parametrize(
    "procedure", ["", 'field_area = 0.00754\nblank = "none"\nlod = "none"', "[fixed]\nfibers = 1"]
)
def test_pytest_the_command_and_the_call_give_one_report_and_one_exit_code(folder, procedure):
    (folder / "lab.toml").write_text(procedure)
    suite = run_suite("lab.py", "--impl-procedure=lab.toml", cwd=folder)
    assert main(["judge", "lab.py", "--impl-procedure=lab.toml", "--impl-report=r.json"]) == suite.status
    reports = [
        suite.report,
        json.loads((folder / "r.json").read_text("utf-8")),
        judge("lab.py", procedure="lab.toml"),
    ]
    assert [report | {"created": ""} for report in reports] == [suite.report | {"created": ""}] * 3


def test_a_stored_report_shows_the_new_keys_as_a_page(folder):
    judge("lab.py", report="r.json")
    assert main(["report", "r.json"]) == 0
    assert "field_area = 0.00754" in Page((folder / "r.html").read_text("utf-8")).text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--grade=gold"], "no grade 'gold'"),
        (["--procedure=none.toml"], "Can't read the procedure none.toml"),
        (["--procedure=lab.py"], "it is not TOML"),
        (["--html=lab.py"], "Won't write the report over lab.py"),
        (["--html=x.html", "--report=x.html"], "need two names"),
        (["--csv=lab.py"], "Won't write the report over lab.py"),
        (["--lab=" + "x" * 201], "up to 200 characters"),
        (["--write-procedure=lab.py"], "already exists"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_lost(folder, capsys, options, message):
    assert main(["judge", "lab.py", *options]) == 2
    assert message in capsys.readouterr().err
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("lab.py", PROGRAM)]


def test_a_candidate_that_is_missing_is_incomplete(capsys):
    assert main(["judge", "absent.py"]) == 2
    assert "Verdict: INCOMPLETE" in capsys.readouterr().out
    with pytest.raises(UserError, match="no profile"):
        judge("lab.py", profiles=["nothing"])


def test_the_template_leads_with_the_reported_result_and_follows_the_procedure(folder):
    (folder / "lab.toml").write_text("field_area = 0.00754\nrounding = { figures = 2 }")
    assert main(["init", "--procedure=lab.toml"]) == 0
    first = (folder / "my_candidate.py").read_text("utf-8").split("\ndef ")[1]
    assert first.startswith("reported_result(")
    assert 'reported_result(3, 100, 0, 100, 1200, 0.00754, 385) is "<0.0022"' in first
