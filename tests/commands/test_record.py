"""The validation record, and the table of cases beside it."""

import csv
import json
import re
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from conformance.api import judge
from conformance.browser.questions import cases_for, write_answers
from conformance.cli import main
from conformance.lab.methods import METHODS
from conformance.lab.procedure import Procedure
from tests.commands.test_report import MARKUP, Page
from tests.docs.lims import lims
from tests.support import EXAMPLE, ROOT

PROGRAM = """
def reported_result(fibers, fields, blank_fibers, blank_fields, volume, field_area, filter_area):
    density = (fibers / fields - blank_fibers / blank_fields) / 0.00785
    return f"{'<' * (density < 7)}{max(density, 7) * 0.385 / volume:.4f}"
"""
AVERAGE = """
def reported_twa(c1, minutes1, c2, minutes2, c3, minutes3):
    return f"{(c1 * minutes1 + c2 * minutes2 + c3 * minutes3) / 480:.3f}"
"""
JARGON = re.compile(
    r"\d functions?\b|\bgrade\b|worst digits|1e-9|not offered|\bprofile|reported_", re.IGNORECASE
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lab.py").write_text(PROGRAM)
    return tmp_path


def text_of(name):
    page = Path(name).read_text("utf-8")
    return " ".join(Page(re.sub(r"<style>.*</style>|(?=<t[dh])", " ", page, flags=re.DOTALL)).text.split())


def rows_of(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def sheet(*slips):
    procedure = Procedure("niosh7400")
    cases = cases_for(procedure)
    answers = {case.id: lims(*case.arguments[:5]) for case in cases}
    write_answers(Path("lims.csv"), procedure, answers | {cases[n].id: "0.7777" for n in slips})
    return cases


@pytest.mark.parametrize("name", ["lab.py", "count_sheet.xlsx", "lims.csv"])
def test_a_pass_shows_what_it_rests_on_in_a_labs_words(folder, capsys, name):
    shutil.copy(ROOT / "conformance/examples/workbook/count_sheet.xlsx", folder)
    sheet()
    assert main(["judge", name, "--html=r.html", "--csv=r.csv"]) == 0
    page, told = text_of("r.html"), f"Right for all {len(rows_of('r.csv')):,} test samples."
    terminal = " ".join(capsys.readouterr().out.split())
    assert told in page and told in terminal
    assert JARGON.findall(page + terminal) == []
    for words in (
        "E = (F/nf − B/nb)/Af",
        "C = E·Ac/(1000·V) In fibers/cc. V is the air volume in litres. NIOSH 7400 (read in the document)",
        "The limit of detection is 7 fibers/mm², or 5.5 fibers in 100 fields.",
        "(24/100 − 1/100)/0.00785 29.29936 fibers/mm²",  # 0.23/0.00785
        "Laboratory Software Software version",
        "Performed by Reviewed by",
    ):
        assert words in page


def test_twenty_samples_span_the_cases_and_are_those_of_the_csv():
    (table,) = judge("lab.py", csv="r.csv")["record"]["tables"]
    rows, samples = rows_of("r.csv"), table["samples"]
    assert len(samples) == 20 < len(rows)
    kinds = {"No fibers", "Blank ≥ sample", "Under the limit", "Stopped early", "Half fibers", "Near a limit"}
    assert kinds <= {sample["kind"] for sample in samples}
    for sample in samples:
        row = rows[sample["number"] - 1]
        assert sample["inputs"] == list(row.values())[3:8] and sample["actual"] == row["actual"]
    for row in rows:
        fibers, fields, blank, blank_fields, volume = map(Fraction, list(row.values())[3:8])
        density = max((fibers / fields - blank / blank_fields) / Fraction("0.00785"), 7)
        usual = float(row["unrounded"].split(" or ")[0].lstrip("<"))
        assert usual == pytest.approx(float(density * Fraction("0.385") / volume), rel=1e-5)
        assert row["actual"] in row["expected"].split(" or ")


def test_an_answer_under_another_reading_of_the_method_is_shown_beside_that_reading(folder):
    by_gross_count = PROGRAM.replace(
        "    return",
        "    if fibers / fields >= 0.055 and density > 0:\n"
        "        return f'{density * 0.385 / volume:.6f}'\n"
        "    return",
    )
    (folder / "lab.py").write_text(by_gross_count.replace(".4f", ".6f"))
    assert judge("lab.py", csv="r.csv")["verdict"] == "pass"
    rows = [row for row in rows_of("r.csv") if row["unrounded"][0] == "<" != row["actual"][0]]
    assert rows and all(row["actual"] in row["expected"].split(" or ") for row in rows)


def test_a_rare_failure_is_in_the_table_and_is_the_one_worked(folder):
    (folder / "lab.py").write_text(
        PROGRAM.replace("    return", "    density *= 1 + (fields == 42)\n    return")
    )
    (table,) = judge("lab.py", html="r.html")["record"]["tables"]
    wrong = {each["number"]: each for each in table["samples"] if each["outcome"] == "wrong"}
    assert table["worked_number"] in wrong and {each["inputs"][1] for each in wrong.values()} == {"42"}
    assert "WRONG" in text_of("r.html") and JARGON.findall(text_of("r.html")) == []


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("terms", ["", 'lod = "none"\nblank = "none"\ngraticule_diameter = 98'])
def test_the_working_arrives_at_the_expected_result_under_every_method(folder, method, terms):
    (folder / "lab.toml").write_text(f'method = "{method}"\n{terms}')
    (table,) = judge("lab.py", procedure="lab.toml", html="r.html")["record"]["tables"]
    steps = {step["name"]: step for step in table["worked"]}
    assert ("LOD" in steps) == (not terms)
    for name in ("Density", "Concentration"):
        by_calculator = eval(steps[name]["numbers"].replace("−", "-").replace("×", "*"))
        assert float(steps[name]["result"].split()[0]) == pytest.approx(by_calculator, rel=1e-5)
    assert steps["Reported"]["numbers"].startswith(steps["Concentration"]["result"].split()[0])


def test_an_average_has_its_own_table_and_another_function_is_told_of(folder):
    step = "\ndef concentration(density, volume, filter_area):\n    return density * filter_area / volume\n"
    (folder / "lab.py").write_text(PROGRAM + AVERAGE + step)
    judge("lab.py", html="r.html")
    page = text_of("r.html")
    assert "(0.12 × 240 + 0.05 × 180)/480 0.07875 fibers/cc" in page
    assert "The calculation concentration is wrong for" in page


def test_a_sheets_record_has_every_sample_and_one_slip_is_to_be_keyed_again():
    cases = sheet(6)
    report = judge("lims.csv", html="r.html")
    assert report["verdict"] == "fail" and len(report["record"]["tables"][0]["samples"]) == len(cases)
    assert re.search(r"\(line 8\).*Key this sample in again.*101.5 fibers in 42 fields", text_of("r.html"))
    sheet(6, 7)
    judge("lims.csv", html="r.html")
    assert "in again" not in text_of("r.html")


def test_a_stored_report_gives_the_same_record_and_takes_a_reviewer(folder):
    options = ["--lab=North Lab", "--software=Counter", "--software-version=4.2", "--performed-by=A. B."]
    main(["judge", "lab.py", "--html=first.html", "--report=r.json", *options])
    assert main(["report", "r.json"]) == 0
    assert (folder / "r.html").read_bytes() == (folder / "first.html").read_bytes()
    main(["report", "r.json", "--reviewed-by=C. D."])
    page = text_of("r.html")
    assert "Laboratory North Lab Software Counter Software version 4.2" in page
    assert "Performed by A. B. Reviewed by C. D." in page


def test_a_report_of_the_last_release_opens_whole(folder):
    shutil.copy(Path(__file__).with_name("report-of-the-last-release.json"), "r.json")
    assert main(["report", "r.json"]) == 0
    for words in ("Verdict: FAIL", "477 of 657", "field_area = 0.00754", "No 8-hour average"):
        assert words in text_of("r.html")


def test_a_stored_pass_with_a_wrong_sample_is_refused(folder, capsys):
    report = judge("lab.py")
    report["record"]["tables"][0]["samples"][3]["outcome"] = "wrong"
    (folder / "r.json").write_text(json.dumps(report))
    assert main(["report", "r.json"]) == 2
    assert "not all right" in capsys.readouterr().err


def test_a_library_keeps_its_report_by_function():
    report = judge(EXAMPLE, profiles="lab_result,approximation", html="r.html")
    assert report["record"] is None and "Worst digits" in text_of("r.html")


@pytest.mark.parametrize("answer", [MARKUP, "=1+1", "a;=1+1"])
def test_a_programs_text_stays_text(folder, answer):
    (folder / "lab.py").write_text(f"def reported_result(*_):\n    raise ValueError({answer!r})\n")
    judge("lab.py", html="r.html", csv="r.csv", particulars={"lab": MARKUP, "software": MARKUP})
    page = Page((folder / "r.html").read_text("utf-8"))
    assert page.text.count(MARKUP) >= 3 and not page.tags & {"script", "img"}
    assert not re.search(r'[,;]"?=', (folder / "r.csv").read_text("utf-8"))


def test_the_cases_replace_only_an_earlier_table_of_cases(folder, capsys):
    (folder / "results.csv").write_text("Sample,Fibers\n")
    assert main(["judge", "lab.py", "--csv=results.csv"]) == 2
    assert "holds something else" in capsys.readouterr().err
    assert (folder / "results.csv").read_text() == "Sample,Fibers\n"
    assert [main(["judge", "lab.py", "--csv=r.csv"]) for _ in range(2)] == [0, 0]
