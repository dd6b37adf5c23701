"""The sheet of about twenty questions for a closed system, and sheets that an earlier release wrote."""

import csv
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from conformance.api import judge
from conformance.candidates.answer_sheet import lab_selection
from conformance.contract import FUNCTIONS
from conformance.faults import catalogue
from conformance.golden.plan import Plan
from conformance.golden.tables import Tables
from conformance.lab.procedure_file import parse_procedure
from tests.candidates.spreadsheets import answered_rows, read_csv, save_csv, write_questions
from tests.judging.lab_program import ARITHMETIC_FAULTS, REPORTING_FAULTS, Program, right_program
from tests.judging.test_true_causes import NOHSC, nohsc, twice

ARGUMENTS = FUNCTIONS["reported_result"].parameter_names


def keyed_in(folder, declared, program, *options):
    """The rows of the sheet for one program's procedure, answered by another."""
    (folder / "lab.toml").write_text(declared.toml())
    rows = read_csv(write_questions(folder / "q.csv", f"--procedure={folder / 'lab.toml'}", *options))
    return [row | {"answer": program(*(float(row[name]) for name in ARGUMENTS))} for row in rows]


def verdict(folder, rows, **options):
    return judge(save_csv(folder / "answers.csv", rows), **options)


@pytest.mark.parametrize("seed", range(12))
def test_a_right_system_passes_on_about_twenty_questions_that_can_be_keyed_in(tmp_path, seed):
    program = right_program(seed)
    rows = keyed_in(tmp_path, program, program)
    assert 16 <= len(rows) <= 24
    assert all(len(row[name]) <= 8 for row in rows for name in ARGUMENTS)
    report = verdict(tmp_path, rows)
    assert (report["verdict"], report["short_sheet"]) == ("pass", True)
    assert report["procedure"]["rounding"]["place"] == "the question sheet"


# What each catalogued fault is in a system that was declared to take its areas as input.
INPUT = Program("input", "input")
FAULTY = {fault: replace(INPUT, faults=(fault,)) for fault in (*ARITHMETIC_FAULTS, *REPORTING_FAULTS)} | {
    "blank-ignored": replace(INPUT, subtracts=False),
    "lod-not-applied": replace(INPUT, lod=None),
    "lod-count-as-density": replace(INPUT, lod=("density", 5.5)),
    "field-area-fixed": replace(INPUT, field_area=0.00785),
    "filter-area-fixed": replace(INPUT, filter_area=385),
    "constant-49": Program(filter_area=49_000 * 0.00785),
}


def test_those_are_all_the_faults_that_can_show_in_a_reported_result():
    of_results = {f.id for f in catalogue().values() if f.topic in ("arithmetic", "reporting", "printing")}
    # These are in averages, limits, recounts, or in steps before a count and a volume are keyed in.
    elsewhere = ("twa-", "cv-", "recount-", "upper-percent", "lab-blanks", "clock-", "diameters-")
    assert {fault for fault in of_results if not fault.startswith(elsewhere)} <= set(FAULTY)


@pytest.mark.parametrize("grade", ["reporting", "numerical"])
@pytest.mark.parametrize("fault", FAULTY)
def test_the_sheet_catches_every_one_of_them_at_three_decimals(tmp_path, fault, grade):
    entry = verdict(tmp_path, keyed_in(tmp_path, INPUT, FAULTY[fault]), grade=grade)["functions"][
        "reported_result"
    ]
    assert entry["status"] == "fail"
    # So few answers may not single a cause out, but they never point to another. 49 is the usual areas.
    allowed = {fault, "less-than-zero"} | (
        {"field-area-fixed", "filter-area-fixed"} if fault == "constant-49" else set()
    )
    assert set(entry["diagnosis"]) <= allowed


@pytest.mark.parametrize("field_area", [0.00785, 0.00754, 0.00817])
@pytest.mark.parametrize("fault", [*ARITHMETIC_FAULTS, *REPORTING_FAULTS])
def test_it_catches_them_with_typed_areas_too(tmp_path, fault, field_area):
    declared = Program(field_area)
    rows = keyed_in(tmp_path, declared, replace(declared, faults=(fault,)))
    assert verdict(tmp_path, rows, grade="reporting")["verdict"] == "fail"


def test_a_system_with_another_procedure_is_told_it_and_then_passes_on_the_same_answers(tmp_path):
    rows = keyed_in(tmp_path, Program(), Program(0.00754, subtracts=False))
    failed = verdict(tmp_path, rows)
    assert (failed["verdict"], "field_area = 0.00754" in failed["suggested_procedure"]) == ("fail", True)
    (tmp_path / "own.toml").write_text(failed["suggested_procedure"])
    assert verdict(tmp_path, rows, procedure=tmp_path / "own.toml")["verdict"] == "pass"


def test_a_deleted_or_empty_row_is_incomplete(tmp_path):
    rows = keyed_in(tmp_path, Program(), Program())
    assert verdict(tmp_path, rows[1:])["verdict"] == "incomplete"
    assert verdict(tmp_path, [rows[0] | {"answer": ""}, *rows[1:]])["verdict"] == "incomplete"


def test_a_sheet_is_judged_on_its_own_questions_when_a_release_would_choose_others(tmp_path, monkeypatch):
    rows = keyed_in(tmp_path, Program(), Program())
    monkeypatch.setattr(lab_selection, "_COUNTS", [(n, 100, 0, 100, 111) for n in range(40, 52)])
    report = verdict(tmp_path, rows)
    assert (report["verdict"], report["functions"]["reported_result"]["cases"]) == ("pass", len(rows))
    assert verdict(tmp_path, [rows[0] | {"answer": "0.025"}, *rows[1:]])["verdict"] == "fail"


def test_answers_typed_into_excel_as_text_or_as_numbers(tmp_path):
    (tmp_path / "lab.toml").write_text("graticule_diameter = 100\nrounding = { decimals = 3 }")
    book = openpyxl.load_workbook(
        write_questions(tmp_path / "q.xlsx", f"--procedure={tmp_path / 'lab.toml'}")
    )
    header, *rows = book["Questions"].iter_rows()
    for number, cells in enumerate(rows):
        named = {heading.value: cell for heading, cell in zip(header, cells, strict=True)}
        program = Program("input", style=("text", "number", "comma")[number % 3])
        named["answer"].value = program(*(named[name].value for name in ARGUMENTS))
    book.save(tmp_path / "q.xlsx")
    assert judge(tmp_path / "q.xlsx")["verdict"] == "pass"


def test_a_full_sheet_from_before_the_cases_beside_a_half_keeps_its_verdict(tmp_path):
    rows = keyed_in(tmp_path, Program(), Program(), "--full")
    cases = Plan(parse_procedure(Program().toml()), Tables()).cases(FUNCTIONS["reported_result"])
    added = {case.id for case in cases if case.probe == "near-half"}
    older = [row for row in rows if row["id"] not in added]
    assert verdict(tmp_path, older)["verdict"] == "incomplete"
    report = verdict(tmp_path, [row | {"sheet": "fibercheck-1-full"} for row in older])
    assert (report["verdict"], f"older than {len(added)} cases" in " ".join(report["scope"])) == (
        "pass",
        True,
    )


@pytest.mark.parametrize("band", [0, 1, 2])
def test_the_sheet_catches_a_second_rounding_in_any_one_band(tmp_path, band):
    (tmp_path / "lab.toml").write_text(NOHSC)
    rows = read_csv(write_questions(tmp_path / "q.csv", f"--procedure={tmp_path / 'lab.toml'}"))
    wrong = nohsc(lambda value, n: twice(value, n) if n == band else f"{value:.{n}f}")
    for program, expected in ((nohsc(), "pass"), (wrong, "fail")):
        answered = [row | {"answer": program(*(float(row[name]) for name in ARGUMENTS))} for row in rows]
        assert verdict(tmp_path, answered)["verdict"] == expected


def test_a_full_sheet_of_version_1_is_not_asked_the_cases_added_since(tmp_path):
    rows = answered_rows(tmp_path / "q.csv", "--function=quantile", "--grade=stress")
    with (Path(__file__).parents[2] / "data/golden/quantile.csv").open() as file:
        added = {row["id"] for row in csv.DictReader(file) if row["probe"] == "exact-step"}
    older = [row for row in rows if row["id"] not in added]
    assert verdict(tmp_path, older, grade="stress")["verdict"] == "incomplete"
    report = verdict(tmp_path, [row | {"sheet": "fibercheck-1-full"} for row in older], grade="stress")
    assert (report["verdict"], report["functions"]["quantile"]["cases"]) == ("pass", 666)
    assert "older than 6 cases of quantile" in " ".join(report["scope"])
