"""Workbooks with the mistakes that upkeep brings, and their right twins. Each is judged with no options."""

import json
import re
from pathlib import Path

import pytest

from conformance import browser
from conformance.api import judge
from conformance.cli import main
from tests.candidates import busy_workbooks, lab_books
from tests.candidates.spreadsheets import convert, make_book
from tests.support import run_suite

WORKBOOKS = Path(__file__).with_name("workbooks")
needs_office = pytest.mark.needs("soffice")

EXPECTED = {
    "blank-outside-range": (1, "Run!B2 leaves out the blank in Run!D8"),
    "twa-short-range": (1, r"Run!B9 leaves out the sample X3 .* printed as 0\.048.* give 0\.099"),
    "twa-tab-short-range": (1, "Shift!B2 leaves out the sample X2"),
    "grid-short-sum": (1, "S-001!C21 leaves out the grid's fields in S-001!B19:K19"),
    "microscope-outside-range": (1, "Run!C5 leaves out the instrument C in Instruments!B4"),
    "lookup-spare-rows-wrong": (1, r"it gives 0\.1533\. The right answer is 0\.1022"),
    "typed-volume": (1, r"Run!H6 \(through Run!D6\)"),
    "lookup-spare-rows": (0, "calculated by IronCalc"),
    "two-blanks-above": (0, "room for 2 samples and 2 blanks"),
    "title-hsg248": (0, "From the workbook: .*HSG248"),
    "title-nohsc": (0, "From the workbook: .*NOHSC"),
    "microscope-lookup": (0, "Each instrument of Instruments!B2:B4"),
    "conditional-less-than": (0, "saved results agree with their entries, in 2 rows"),
    "twa-tab": (0, "Shift!B2 .* saved results agree"),
}


def test_every_stored_workbook_is_expected():
    assert {path.stem for path in WORKBOOKS.glob("*.xlsx")} == EXPECTED.keys()


@pytest.mark.parametrize("name", EXPECTED)
def test_the_command_gives_the_right_verdict_and_says_why(capsys, name):
    status = main(["judge", str(WORKBOOKS / f"{name}.xlsx")])
    text = " ".join(capsys.readouterr().out.split())
    assert status == EXPECTED[name][0]
    assert re.search(EXPECTED[name][1], text), text


# Each has a right twin. The words say where its mistake is, or where that first shows.
TWINS = {
    "microscope-register": "Counts!E2 leaves out the instrument PCM-04",
    "exposure-notice": "TWA!D5 leaves out the sample in Data!G17:G34",
    "blocks-of-fields": "Slides!L5 leaves out the grid's fields in Slides!K5",
    "a-form-a-filter": "S3_!B28 leaves out the grid's fields in S3_!J7:J26",
    "excel-table": "Results!I8 (through Results!H8)",
    "named-blanks": "Messung!J7 (through Messung!H7)",
    "stacked-shifts": "Monitoring!G26 leaves out the sample 2c",
    "a-line-a-batch": "Samples!J7 leaves out the blank in Blanks!B6:C6",
    "listed-samples": "TWA!E6 leaves out the sample P5",
    "a-column-a-sample": "Grid!C104 leaves out the grid's fields in Grid!C94:C103",
    "pump-list": "The wrong answers are in Exposure summary!C5",
    "offset-certificate": "The wrong answers are in Certificate!D13",
}


@pytest.mark.parametrize("name", TWINS)
def test_one_mistake_turns_a_pass_into_a_failure(name):
    right, wrong = (judge(WORKBOOKS / "twins" / f"{name}-{kind}.xlsx") for kind in ("right", "wrong"))
    assert right["verdict"] == "pass", right["reasons"]
    assert right["candidate"]["engine"].startswith("IronCalc")
    assert wrong["verdict"] == "fail"
    assert TWINS[name] in str(wrong["functions"])


@pytest.fixture
def with_a_blank_as_text(tmp_path):
    """Its formulas are right, but AVERAGE passes over a blank that was typed as text."""
    sheets = lab_books.blanks_on_their_own_sheet()
    sheets["Blanks"] |= {"B5": 0, "B6": "4"}
    (tmp_path / "raw").mkdir()
    make_book(sheets).save(tmp_path / "raw" / "lab.xlsx")
    assert judge(tmp_path / "raw" / "lab.xlsx")["verdict"] == "pass"  # it has no saved results yet
    return convert(tmp_path / "raw" / "lab.xlsx", "xlsx", tmp_path)


@needs_office
def test_a_saved_result_that_disagrees_fails_on_every_surface(with_a_blank_as_text, tmp_path, capsys):
    path, words = with_a_blank_as_text, "Log!E5 shows 0.025 for 24 fibers"
    report = judge(path)
    assert (report["verdict"], report["functions"]["reported_result"]["status"]) == ("fail", "pass")
    assert words in report["saved_rows"]["disagreements"][0]
    assert main(["judge", str(path)]) == 1
    assert words in capsys.readouterr().out
    assert run_suite(path, cwd=tmp_path).status == 1
    (verdict,) = browser.call("judge_workbook", json.dumps({"name": "lab.xlsx"}), path.read_bytes())[
        "verdicts"
    ]
    assert verdict["tone"] == "bad"
    assert words in " ".join(verdict["sentences"])


@needs_office
def test_the_audit_fails_a_claim_that_the_judge_does_not_ask_about(tmp_path):
    columns = lab_books.COUNTS | {"Flow (L/min)": 2, "Minutes": 200, "Volume (L)": 480}
    (tmp_path / "raw").mkdir()
    sheets = lab_books.log(columns | {"Result (f/cc)": lab_books.printed(lab_books.DENSITY, "F#")})
    make_book(sheets).save(tmp_path / "raw" / "lab.xlsx")
    report = judge(convert(tmp_path / "raw" / "lab.xlsx", "xlsx", tmp_path))
    assert report["verdict"] == "fail"
    assert "2 L/min × 200 min is 400 L" in " ".join(report["reasons"])


@needs_office
@pytest.mark.parametrize("build", busy_workbooks.BUSY, ids=lambda build: build.__name__)
def test_no_saved_row_of_a_right_workbook_is_accused(tmp_path, build):
    (tmp_path / "raw").mkdir()
    build().save(tmp_path / "raw" / "lab.xlsx")
    report = judge(convert(tmp_path / "raw" / "lab.xlsx", "xlsx", tmp_path))
    assert report["verdict"] == "pass", report["reasons"]
    assert report["saved_rows"]["agreeing"]


@needs_office
@pytest.mark.parametrize("name", ["microscope-lookup", "twa-tab"])
def test_libreoffice_can_be_asked_for_and_is_compared_with_the_embedded_engine(name):
    report = judge(WORKBOOKS / f"{name}.xlsx", engine="libreoffice")
    assert report["verdict"] == "pass"
    assert re.match(r"LibreOffice .* gave the same in all \d{3} calculations", report["candidate"]["engine"])


@needs_office
def test_a_difference_between_the_engines_is_reported(tmp_path):
    # LibreOffice finds the number 12 by a search for the text "12".
    result = lab_books.printed("E#", "D#").replace("385", "IF(ISNA(MATCH(H2,H1:H1,0)),38.5,385)")
    make_book(lab_books.log(lab_books.WITH_DENSITY | {"Result": result}, H1=12, H2="12")).save(
        tmp_path / "a.xlsx"
    )
    assert (
        "embedded engine differed in"
        in judge(tmp_path / "a.xlsx", engine="libreoffice")["candidate"]["engine"]
    )


def test_an_unknown_engine_is_refused(capsys):
    assert main(["judge", str(WORKBOOKS / "twa-tab.xlsx"), "--engine=excel"]) == 2
    assert "Choose from: auto, libreoffice" in capsys.readouterr().err


@pytest.mark.parametrize(("second", "verdict"), [("C6", "pass"), ("C5", "fail")])
def test_a_stored_map_that_names_an_averages_inputs_still_works(tmp_path, second, verdict):
    cells = lab_books.table({"Sample": "A-#", "Conc": 0.1, "Minutes": 240}, range(5, 7))
    make_book({"Main": cells | {"B9": f"=(B5*C5+B6*{second})/480"}}).save(tmp_path / "lab.xlsx")
    (tmp_path / "map.toml").write_text(
        'format = 1\nworkbook = "lab.xlsx"\n[functions.reported_twa]\noutput = "B9"\n'
        'inputs = { c1 = "B5", minutes1 = "C5", c2 = "B6", minutes2 = "C6" }'
    )
    assert judge(tmp_path / "map.toml")["verdict"] == verdict


@pytest.mark.parametrize(("last_row", "verdict"), [(7, "pass"), (6, "fail")])
def test_a_workbook_of_averages_alone_has_its_concentrations_typed(tmp_path, last_row, verdict):
    cells = lab_books.table({"Sample": "A-#", "Result (f/cc)": 0.1, "Minutes": 140}, range(5, 8))
    average = {"A9": "8-hour TWA", "B9": f"=SUMPRODUCT(B5:B{last_row},C5:C{last_row})/480"}
    make_book({"Main": cells | average}).save(tmp_path / "lab.xlsx")
    assert judge(tmp_path / "lab.xlsx")["verdict"] == verdict


@pytest.mark.parametrize(("minutes", "verdict"), [(240, "pass"), (480, "fail")])
def test_a_four_hour_average_is_judged_as_one(tmp_path, minutes, verdict):
    sheets = lab_books.with_a_twa(f"=SUMPRODUCT(G5:G10,E5:E10)/{minutes}")
    make_book({"Log": sheets["Log"] | {"F12": "4-hour TWA"}}).save(tmp_path / "lab.xlsx")
    assert judge(tmp_path / "lab.xlsx")["verdict"] == verdict


@pytest.mark.parametrize(
    ("build", "sheet", "cell", "formula", "passes"),
    [
        (busy_workbooks.batches, "Log", "B6", "=B5", True),
        (busy_workbooks.batches, "Counts", "F6", "=AVERAGEIFS(Blanks!E5:E10,Blanks!B5:B10,B5)", False),
        (busy_workbooks.shifts_by_day, "Air", "J6", '=IF(D7="Blank","",(H6/I6-$B$2)/0.00785)', False),
    ],
)
def test_a_row_may_repeat_the_one_above_but_not_go_by_it(tmp_path, build, sheet, cell, formula, passes):
    book = build()
    book[sheet][cell] = formula
    book.save(tmp_path / "lab.xlsx")
    assert (judge(tmp_path / "lab.xlsx")["verdict"] == "pass") == passes
