"""The Python side of the check page, without a browser."""

import io
import re
import shutil
import zipfile

import openpyxl
import pytest
import xlwt

from conformance.browser import call
from conformance.browser.form import TERMS
from conformance.common.surface import LABELS
from docs.builder import check_examples
from tests.docs.lims import as_on_the_page, by_command, comparable, lims, send
from tests.support import ROOT

SHEET = ROOT / "conformance" / "examples" / "lab_sheet.csv"
COUNT_SHEET = ROOT / "conformance" / "examples" / "workbook" / "count_sheet.xlsx"


def entry(kind="", text=""):
    return {"kind": kind, "text": text}


def title(reply):
    return reply["verdicts"][0]["title"]


def answers_to(asked, **habits):
    return {each["id"]: lims(*map(float, each["inputs"]), **habits) for each in asked["questions"]}


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def xls_with(result):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Counts")
    for line, row in enumerate(
        [("Sample", "Volume", "Fibers", "Fields", "f/cc"), ("A", 480, 24, 100, result)]
    ):
        for column, cell in enumerate(row):
            sheet.write(line, column, cell)
    return saved(book)


@pytest.mark.parametrize(
    ("entries", "options"),
    [
        ({"method": entry("hsg248"), "s": entry(text="0,3")}, ["--method=hsg248", "--s=0.3"]),
        ({"field-area": entry("graticule_diameter", "98")}, ["--graticule-diameter=98"]),
        ({"filter-area": entry("filter_area", "380")}, ["--filter-area=380"]),
        ({"blank": entry("none")}, ["--blank=none"]),
        ({"blank": entry("subtract")}, ["--blank=pooled"]),
        ({"blank": entry("count", "3/200")}, ["--blank=3/200"]),
        ({"lod": entry("density", "5.5")}, ["--lod=5.5"]),
        ({"reporting-limit": entry(text="0.01")}, ["--reporting-limit=0.01"]),
        ({"limit": entry("value", "0.05")}, ["--limit=0.05"]),
        ({"limit": entry("eu")}, ["--limit=eu"]),
        ({"field-blank": entry(text="A-201; A-202;")}, ["--field-blank=A-201", "--field-blank=A-202"]),
        ({"volume-unit": entry("m3"), "decimal": entry("point")}, ["--volume-unit=m3", "--decimal=point"]),
        ({"s": entry(), "sheet": entry(), "blank": entry("count", " ")}, []),
    ],
)
def test_an_entry_gives_the_report_that_its_option_gives(tmp_path, entries, options):
    path = shutil.copy(SHEET, tmp_path / "sheet.csv")
    reply = send("audit", SHEET.read_bytes(), entries=entries)
    assert reply["reports"]["json"] == by_command("audit", path, *options)


def test_an_entry_beats_the_loaded_procedure_and_an_emptied_field_drops_its_term(tmp_path):
    procedure = {"name": "lab.toml", "text": 'blank = "none"\nfilter_area = 380\nreporting_limit = 0.01'}
    entries = {"filter-area": entry("filter_diameter", "22"), "reporting-limit": entry()}
    reply = send("audit", SHEET.read_bytes(), entries=entries, procedure=procedure)
    (tmp_path / "lab.toml").write_text('blank = "none"\nfilter_area = 380')
    path = shutil.copy(SHEET, tmp_path / "sheet.csv")
    assert reply["reports"]["json"] == by_command(
        "audit", path, "--procedure=lab.toml", "--filter-diameter=22"
    )
    notes = {key: each["note"] for key, each in reply["entries"].items()}
    assert (notes["blank"], notes["filter-area"], notes["lod"]) == ("From lab.toml", "Your entry", "Assumed")
    assert notes["field-area"].startswith("From the sheet, line 3")


@pytest.mark.parametrize(
    ("key", "kind"),
    [(key, kind) for key, field in TERMS.items() for kind in field.kinds if kind.name not in ("", "count")],
    ids=lambda value: getattr(value, "name", value),
)
def test_each_choice_comes_back_from_a_saved_procedure(key, kind):
    text = send("ask", entries={key: entry(kind.name, kind.example)})["procedure"]
    shown = send("ask", procedure={"name": "lab.toml", "text": text})["entries"][key]
    assert shown == entry(kind.name, kind.example) | {"note": "From lab.toml"}


@pytest.mark.parametrize(
    ("key", "given", "problem"),
    [
        ("s", entry(text="20"), "it must be a number from 0 to 1 (20% is 0.2)"),
        ("field-area", entry("field_area", "big"), "not a number"),
        ("lod", entry("fibers_in_fields", "10"), "as in 10/100"),
        ("rounding", entry("decimals", "2.5"), "a whole number"),
        ("limit", entry("value", "-1"), "it must be from"),
        ("blank", entry("count", "a/b"), "a count such as 1/100"),
        ("fields", entry(text="0"), "it must be from 1"),
    ],
)
def test_a_bad_entry_is_refused_by_its_label(key, given, problem):
    reply = send("audit", SHEET.read_bytes(), entries={key: given})
    assert reply["field"] == key
    assert reply["error"].startswith(LABELS[key]) and problem in reply["error"]


@pytest.mark.parametrize(
    "headings",
    [
        "Sample,Volume (L),Qq,Fields,Fibers/cc",
        "Näyte,Tilavuus,Kuidut,Kentät,Pitoisuus",
        "Sample,Volume,Fibers,Fibers,f/cc",
    ],
)
def test_a_refused_file_lists_its_columns_and_is_audited_once_they_are_named(headings):
    # One row has too few digits for its numbers to identify the columns.
    content = f"Report,2024\n{headings}\nA,480,24,100,0.025\nEnd of report\n".encode()
    refused = as_on_the_page(send, "audit", content)
    assert "--" not in refused["error"]
    assert [each["heading"] for each in refused["columns"]] == headings.split(",")
    roles = ("sample", "volume", "fibers", "fields", "concentration")
    columns = {role: each["name"] for role, each in zip(roles, refused["columns"], strict=True)}
    assert title(send("audit", content, columns=columns)) == "The arithmetic agrees"


def test_a_sheet_with_an_unchecked_row_is_not_said_to_agree_outright():
    content = b"Sample,Volume,Fibers,Fields,f/cc\nA,480,24,100,0.025\nB,480,Overload,,0.3\n"
    assert title(send("audit", content)) == "Not everything was checked"


def test_the_form_shows_the_limit_that_the_samples_are_held_against():
    content = (ROOT / "tests" / "audit" / "cases" / "clearance-pass.csv").read_bytes()
    assert send("audit", content)["entries"]["limit"]["text"] == "0.01"


@pytest.mark.parametrize(
    "name", ["~$a.csv", "--help", "../a.csv", "..", "", "cmd:a.csv", "é" * 300, "\ud800.csv"], ids=ascii
)
def test_any_name_will_do(name):
    assert title(send("audit", SHEET.read_bytes(), name=name)) == "The arithmetic disagrees"


def test_progress_reaches_the_last_row():
    content, told = b"Sample,Volume,Fibers,Fields\n" + b"A,480,24,100\n" * 600, []
    call("audit", '{"name": "a.csv"}', content, lambda *step: told.append(step))
    assert told == [(500, 600), (600, 600)]


def test_a_file_is_told_by_what_it_holds():
    questions = send("write_sheet", asked_under="")["sheet"]
    values = openpyxl.load_workbook(COUNT_SHEET, data_only=True)
    for name, content, kind in [
        ("a.csv", SHEET.read_bytes(), "results"),
        ("a.xlsx", saved(values), "results"),
        ("a.xlsx", COUNT_SHEET.read_bytes(), "workbook"),
        ("a.xls", xls_with(0.025), "results"),
        ("a.xls", xls_with(xlwt.Formula("C2/D2/0.00785*0.385/B2")), "workbook"),
        ("a.xlsx", b"PK\x03\x04 cut short", "results"),
        ("a.xlsx", questions, "questions"),
        ("LAB.TOML", b"s = 0.2", "procedure"),
        ("lab.toml.txt", "format = 1\r\n".encode("utf-16"), "procedure"),
    ]:
        assert send("describe", content, name=name)["kind"] == kind, (name, kind)
    assert "no key blnk" in send("describe", b'blnk = "none"', name="lab.toml")["error"]


def test_a_workbook_is_judged_under_the_forms_terms():
    given = {"content": COUNT_SHEET.read_bytes(), "name": "a.xlsx"}
    assert "PASS" in title(send("judge_workbook", **given))
    assert "FAIL" in title(send("judge_workbook", **given, entries={"blank": entry("none")}))


def test_typed_answers_get_the_verdict_that_the_command_gives_their_sheet(tmp_path):
    asked = send("ask")
    reply = send("judge_answers", name="LIMS", asked_under=asked["procedure"], answers=answers_to(asked))
    assert "PASS" in title(reply) and 15 <= len(asked["questions"]) <= 25
    (tmp_path / "LIMS.csv").write_bytes(reply["reports"]["answers"])
    expected = by_command("judge", tmp_path / "LIMS.csv", "--grade=reporting")
    by_question = re.sub(rb"line (\d+)", lambda line: b"question %d" % (int(line[1]) - 1), expected)
    assert comparable(reply["reports"]["json"]) == comparable(by_question)


def test_one_mistyped_answer_fails_and_is_pointed_out():
    asked = send("ask")
    first = asked["questions"][0]["id"]
    reply = send(
        "judge_answers", asked_under=asked["procedure"], answers=answers_to(asked) | {first: "0,0325"}
    )
    assert "FAIL" in title(reply) and reply["missed"] == [first]
    assert re.search(r"\(question 1\).*Key this sample in again", reply["verdicts"][0]["sentences"][1])


@pytest.mark.parametrize("habits", [{"subtracts": False}, {"field_area": 0.00754}])
def test_the_same_answers_pass_under_the_suggested_procedure(habits):
    asked = send("ask")
    given = {"asked_under": asked["procedure"], "answers": answers_to(asked, **habits)}
    failed = send("judge_answers", **given)
    procedure = {"name": "the suggestion", "text": failed["suggested"]["text"]}
    assert "FAIL" in title(failed)
    assert "PASS" in title(send("judge_answers", **given, procedure=procedure))


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "-2+3", " +A1"])
def test_an_answer_that_a_spreadsheet_would_run_never_reaches_a_download(text):
    asked = send("ask")
    last = asked["questions"][-1]["id"]
    reply = send("judge_answers", asked_under=asked["procedure"], answers=answers_to(asked) | {last: text})
    assert reply["question"] == last and "reports" not in reply


def test_an_area_is_asked_only_of_a_system_that_takes_it():
    assert "Field area, mm²" not in send("ask")["headings"]
    assert send("ask", entries={"field-area": entry("input")})["headings"][-1] == "Field area, mm²"


def test_a_sheet_with_no_answers_gets_no_verdict():
    sheet = send("write_sheet", asked_under="")["sheet"]
    assert zipfile.is_zipfile(io.BytesIO(sheet))
    assert "no answers yet" in send("judge_sheet", sheet, name="questions.xlsx")["error"]


def test_a_correction_to_a_question_sheet_keeps_the_rest_of_its_procedure():
    asked = send("ask", entries={"field-area": entry("field_area", "0.00754")})
    answers = answers_to(asked, subtracts=False, field_area=0.00754)
    sheet = send("judge_answers", asked_under=asked["procedure"], answers=answers)["reports"]["answers"]
    assert "FAIL" in title(send("judge_sheet", sheet))
    assert "PASS" in title(send("judge_sheet", sheet, entries={"blank": entry("none")}))


def test_the_examples_show_their_planted_mistakes(tmp_path):
    check_examples.write_all(folder := tmp_path / "examples")
    (wrong,) = send("audit", (folder / "clearance.pdf").read_bytes())["lists"]["What is wrong"]
    assert re.match(r'C-3 .*"Pass"', wrong)
    assert "no blank" in send("judge_sheet", (folder / "answers.csv").read_bytes())["suggested"]["words"]


def test_advice_names_the_field_in_place_of_the_option():
    content = b"Sample,Volume (L),Fibers,Fields,Fibers/cc\nA,480,24,100,0.0245\nField blank,,4,100,\n"
    assert b"give --blank=none" in send("audit", content)["reports"]["html"]
    report = as_on_the_page(send, "audit", content)["reports"]["html"].decode()
    assert "give “Blanks” as “Not subtracted”" in report and not re.search(r" --\w+=", report)
