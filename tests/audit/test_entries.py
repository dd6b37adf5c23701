"""Each error says whose it is, where it stands, and what should have been printed."""

import csv
import io

import pytest

from tests.audit.conftest import HEADINGS, workbook
from tests.audit.personal_samples import write_personal_year

# 40 fibers in 100 fields are 50.955 fibers/mm², and in 400 L 0.04904 fibers/cc. The LOD there is 0.00674.
RIGHT = "R1,400,80,100,101.9,0.098\nR2,400,10,100,12.7,0.012\nR3,800,1,100,<7.0,<0.0034\n"
SHIFT = [
    ["ID", "Employee", "Minutes", "Liters", "Fibers", "Fields", "f/cc"],
    ["X1", "W1", 240, 480, 40, 100, "0.041"],
    ["X2", "W1", 240, 480, 95, 100, "0.097"],
]


def entries(findings):
    return [each["should_read"] for each in findings if each["severity"] == "error"]


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        (f"{HEADINGS}A,400,40,100,51.0,0.49\n{RIGHT}", ["0.049"]),
        (f"{HEADINGS}A,400,40,100,5.1,<0.0067\n{RIGHT}", ["51.0", "0.049"]),
        (f"{HEADINGS}A,400,2,100,,0.002\n{RIGHT}", ["<0.0067"]),
        (f"{HEADINGS}A,400,2,100,7.0,<0.0067\n{RIGHT}", ["<7.0"]),
        (f"{HEADINGS}A,900,<5.5,100,,<0.030\n{RIGHT}", ["<0.0030"]),
        (f"{HEADINGS}A,400,40,100,,<0.01\nB,800,1,100,,<0.01\n", ["0.049"]),
        (f"{HEADINGS}A,400,40,100,,0.08\nB,400,400,100,,0.49\nC,400,80,100,,0.10\n", ["0.05"]),
        (f"{HEADINGS}A,4000,10,100,,0.00\nB,400,400,100,,0.49\nC,400,1000,100,,1.23\n", ["0.001"]),
        ("Sample;Volume (L);Fibers;Fields;Fibers/L\nA;400;40;100;94,0\n", ["49,0 fibers/L"]),
        (
            "Sample,Flow (L/min),Minutes,Volume (m³),Fibers,Fields,f/cc\nA,2,200,0.450,40,100,0.049\n",
            ["0.400 m³"],
        ),
        ("Sample,Start,Stop,Minutes,Flow,Fibers,Fields,f/cc\nA,08:00,11:20,320,2,40,100,0.049\n", ["200"]),
        ("Sample,Start,Stop,Duration,Flow,Fibers,Fields,f/cc\nA,08:00,11:20,3:40,2,40,100,0.049\n", ["3:20"]),
        ("Sample,Volume,Fibers,Fields,f/cc,LOD (f/cc)\nA,400,40,100,0.049,0.0027\n", ["0.0067"]),
        ("Sample,Volume,Fibers,Fields,f/cc,Pass/Fail\nA,100,40,100,0.196,PASS\n", ["FAIL"]),
        ("Sample,Volume,Fibers,Fields,f/cc,Exceeds PEL?\nA,100,40,100,0.196,No\n", ["Yes"]),
        (
            "Sample,Volume,Fibers,Fields,f/cc,Verdict\nA,100,40,100,0.196,Complies\nB,100,80,100,0.392,Exceeds\n",
            ["Exceeds"],
        ),
    ],
)
def test_the_right_entry_has_the_sheets_own_digits_unit_and_words(audit, sheet, expected):
    assert entries(audit(sheet).row()["findings"]) == expected


@pytest.mark.parametrize("options", ["--format=text", "--format=text -v", "--format=csv", "--format=html"])
def test_every_form_gives_the_sample_the_worksheet_and_the_entry(audit, tmp_path, options):
    book = workbook(tmp_path / "lab.xlsx", March=[*SHIFT[:2], [*SHIFT[2][:-1], "0.079"]])
    said = " ".join(audit(book, *options.split()).out.split())
    assert "It should read 0.097." in said
    assert '"lab.xlsx: March",3,X2' in said if "csv" in options else "X2 (March, line 3)" in said


def test_a_sheet_that_takes_the_entries_has_no_such_error_left(audit, tmp_path):
    path = tmp_path / "year.csv"
    wrong = write_personal_year(path, 200, 0.3, ("volume", "twa", "no known cause"))
    rows = list(csv.reader(io.StringIO(path.read_text(encoding="utf-8"))))
    columns = {"volume": 8, "density": 11, "concentration": 12, "twa": 16}
    for row in audit(path).report["rows"]:
        for each in row["findings"]:
            if each["code"] in columns:
                rows[row["line"] - 1][columns[each["code"]]] = each["should_read"]
    mended = audit("".join(",".join(row) + "\n" for row in rows))
    left = {
        each["code"]
        for row in mended.report["rows"]
        for each in row["findings"]
        if each["severity"] == "error"
    }
    assert len(wrong) > 20 and left == {"limits"}


@pytest.mark.parametrize(("printed", "entry"), [("0.069", None), ("0.0205", "0.0690")])
def test_a_twa_on_a_worksheet_of_its_own_is_checked(audit, tmp_path, printed, entry):
    averages = [["Employee", "8-hour TWA (f/cc)"], ["W1", printed]]
    result = audit(workbook(tmp_path / "lab.xlsx", Run=SHIFT, Shift=averages))
    (claim,) = result.report["claims"]
    assert (result.status, result.report["complete"]) == (1 if entry else 0, True)
    assert (claim["place"], claim["worker"], claim["should_read"]) == ("Shift, line 2", "W1", entry)
    assert not entry or "for W1 is printed as 0.0205, but X1, X2 (Run, lines 2, 3)" in claim["message"]


@pytest.mark.parametrize(
    ("printed", "said"),
    [
        ("0.084", "Only the decision with 95% confidence changes."),
        ("0.44", "changes the decision against the limit."),
    ],
)
def test_an_error_says_which_decision_it_changes(audit, printed, said):
    sheet = f"{HEADINGS}X-1,900,26,100,,0.014\nY-1,500,45,100,,{printed}\n"
    out = " ".join(audit(sheet, "--s=0.33", "--format=text").out.split())
    assert said in out and out.count("the decision") == 1
