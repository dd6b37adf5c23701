"""`fibercheck questions`, and the choice of the short sheet's cases."""

import os

import numpy as np
import openpyxl
import pytest

from conformance.candidates.answer_sheet.selection import CASES_A_FUNCTION, short_cases
from conformance.cli import main
from conformance.contract import FUNCTIONS, PROFILES, Tier
from conformance.examples import scipy_candidate
from conformance.golden.plan import Plan
from conformance.golden.tables import Tables
from conformance.lab.procedure import Procedure
from tests.candidates.spreadsheets import read_csv, write_questions

TABLES = Tables()


@pytest.mark.parametrize(("options", "tiers"), [((), {Tier.ROUTINE}), (("--grade=stress",), set(Tier))])
def test_the_full_sheet_has_the_inputs_of_every_case_and_nothing_of_its_answer(tmp_path, options, tiers):
    rows = read_csv(write_questions(tmp_path / "q.csv", *options))
    cases = [case for name in FUNCTIONS for case in TABLES.cases(name) if case.tier in tiers]
    beside_halves = [
        c for c in Plan(Procedure(), TABLES).cases(FUNCTIONS["reported_result"]) if c.probe == "near-half"
    ]
    end = (
        max(at for at, c in enumerate(cases) if (c.function, c.tier) == ("reported_result", Tier.ROUTINE)) + 1
    )
    cases[end:end] = beside_halves
    # With no procedure a reported result is asked at the usual areas only.
    cases = [c for c in cases if c.function != "reported_result" or c.inputs[5:] == ("0.00785", "385")]
    for row, case in zip(rows, cases, strict=True):
        inputs = dict(zip(FUNCTIONS[case.function].parameter_names, case.inputs, strict=True))
        assert [term for term in row.pop("question").split() if "=" in term] == [
            f"{name}={text}" for name, text in inputs.items()
        ]
        has_grown = Tier.HARD in tiers and case.function in ("quantile", "decision_count", "lod")
        marker = "fibercheck-1-full-2" if has_grown else "fibercheck-1-full"
        marker += "-3" if case.function == "reported_result" else ""
        filled = {name: cell for name, cell in row.items() if cell}
        assert filled == {"id": case.id, "function": case.function, "sheet": marker, **inputs}


def test_profiles_and_functions_add_up(tmp_path):
    rows = read_csv(write_questions(tmp_path / "q.csv", "--short", "--profile=osha_id160", "--function=lod"))
    assert {row["function"] for row in rows} == {"lod", *PROFILES["osha_id160"].functions}
    assert len(rows) == 3 * CASES_A_FUNCTION


def test_the_xlsx_sheet_holds_numbers_and_no_formula(tmp_path):
    book = openpyxl.load_workbook(write_questions(tmp_path / "q.xlsx", "--short", "--function=concentration"))
    header, first = list(book["Questions"].values)[:2]
    row = dict(zip(header, first, strict=True))
    assert [row[name] for name in ("density", "volume", "filter_area", "answer")] == [7, 1000, 385, None]
    assert ("volume", "air volume", "L") in book["Guide"].values
    assert all(cell.data_type != "f" for sheet in book for cells in sheet.iter_rows() for cell in cells)


def test_the_next_step_can_be_pasted(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_questions("my $lims.csv", "--short")
    name = '"my $lims.csv"' if os.name == "nt" else "'my $lims.csv'"
    assert f"pytest conformance --impl={name} --impl-grade=reporting" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--output=filled.csv"], "may hold answers"),
        (["--output=q.pdf"], "must end in .xlsx or .csv"),
        (["--output=nowhere/q.csv"], "does not exist"),
        (["--short", "--grade=stress"], "no hard cases"),
        (["--function=concentraton"], "Choose from: concentration"),
        (["--function=,"], "No function is named"),
        (["--profile=niosh"], "no profile 'niosh'"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_written(tmp_path, monkeypatch, capsys, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "filled.csv").write_text("a day's work")
    assert main(["questions", *options]) == 2
    assert message in capsys.readouterr().err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"filled.csv": "a day's work"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_short_cases_can_be_keyed_in_and_do_not_depend_on_the_tables_order(name):
    cases = short_cases(FUNCTIONS[name], TABLES.cases(name))
    assert len(set(cases)) == CASES_A_FUNCTION
    assert cases[0].arguments == FUNCTIONS[name].example
    assert all(len(text) <= 7 and "e" not in text for case in cases for text in case.inputs)
    assert cases == short_cases(FUNCTIONS[name], TABLES.cases(name)[::-1])


def agrees(case, arguments):
    try:
        value = getattr(scipy_candidate, case.function)(*arguments)
    except ValueError:
        return False
    if isinstance(value, str):
        return abs(float(value) - case.expected) < 5.1e-4
    return np.allclose(np.array(value, float), np.array(case.expected, float), rtol=1e-3, atol=0)


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name != "reported_result"])
def test_the_short_cases_catch_any_argument_fixed_at_any_everyday_value(name):
    table = TABLES.cases(name)
    cases = short_cases(FUNCTIONS[name], table)
    assert all(agrees(case, case.arguments) for case in cases)
    for i, parameter in enumerate(FUNCTIONS[name].parameter_names):
        for fixed in {case.arguments[i] for case in [*cases, *table] if case.probe == "everyday"}:
            assert not all(
                agrees(case, (*case.arguments[:i], fixed, *case.arguments[i + 1 :])) for case in cases
            ), f"{parameter} fixed at {fixed} passes"


def test_the_short_density_questions_have_a_half_fiber():
    cases = short_cases(FUNCTIONS["fiber_density"], TABLES.cases("fiber_density"))
    assert not all(agrees(case, (*map(int, case.arguments[:4]), case.arguments[4])) for case in cases)
