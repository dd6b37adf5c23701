"""Judging a filled-in question sheet."""

import openpyxl
import pytest

from conformance.candidates.answer_sheet import AnswerSheet, layout, selection
from conformance.candidates.answer_sheet.selection import CASES_A_FUNCTION
from conformance.candidates.base import Outcome
from conformance.contract import FUNCTIONS, Tier
from conformance.errors import CandidateError
from conformance.golden.case import case_id
from conformance.golden.plan import Plan
from conformance.golden.tables import Tables
from conformance.lab.procedure import Procedure
from tests.candidates.spreadsheets import (
    answered_rows,
    ask,
    convert,
    fill_xlsx,
    read_csv,
    save_csv,
    started,
    write_questions,
)
from tests.support import run_suite

TABLES = Tables()


@pytest.fixture
def short_rows(tmp_path):
    return answered_rows(tmp_path / "short.csv", "--short", "--profile=niosh7400")


@pytest.fixture
def full_rows(tmp_path):
    return answered_rows(tmp_path / "full.csv", "--function=concentration")


def answers_in(path):
    """The answer to each routine case that the sheet is held to."""
    answers = {}
    with started(AnswerSheet(str(path))) as sheet:
        for name in sheet.offered:
            cases = sheet.narrow(FUNCTIONS[name], TABLES.cases(name))
            cases = [case for case in cases if case.tier is Tier.ROUTINE]
            answers |= zip(cases, ask(sheet, *cases), strict=True)
    return answers


def assert_all_right(path, count, rel=1e-9):
    answers = answers_in(path)
    assert len(answers) == count
    for case, answer in answers.items():
        expected = list(case.expected) if isinstance(case.expected, tuple) else case.expected
        assert answer.value == pytest.approx(expected, rel=rel), case.call


def answer_to(row, path):
    return next(answer for case, answer in answers_in(path).items() if case.id == row["id"])


def first_of(rows, function):
    return next(row for row in rows if row["function"] == function)


def test_a_full_sheet_passes_stress(tmp_path):
    save_csv(tmp_path / "answers.csv", answered_rows(tmp_path / "q.csv", "--grade=stress"))
    result = run_suite("answers.csv", "--impl-grade=stress", cwd=tmp_path)
    assert result.status == 0, result.output
    asked = {name: len(TABLES.cases(name)) for name in FUNCTIONS}
    # With no procedure, a reported result is asked only at the method's usual areas.
    asked["reported_result"] = sum(
        c.arguments[-2:] == (0.00785, 385) for c in TABLES.cases("reported_result")
    )
    # The cases beside a rounding step are not in the tables, but worked out for each procedure.
    planned = Plan(Procedure(), TABLES).cases(FUNCTIONS["reported_result"])
    asked["reported_result"] += sum(case.probe == "near-half" for case in planned)
    assert {name: entry["cases"] for name, entry in result.report["functions"].items()} == asked


def test_a_short_sheet_passes_says_so_and_never_reaches_stress(tmp_path):
    fill_xlsx(write_questions(tmp_path / "answers.xlsx", "--short", "--profile=niosh7400"))
    result = run_suite("answers.xlsx", cwd=tmp_path)
    assert result.status == 0, result.output
    assert "short" in result.output
    assert result.report["short_sheet"] is True
    assert result.report["functions"]["concentration"]["cases"] == CASES_A_FUNCTION
    assert run_suite("answers.xlsx", "--impl-grade=stress", cwd=tmp_path).status != 0


def test_one_empty_row_bars_a_pass(tmp_path, full_rows):
    full_rows[40]["answer"] = ""
    result = run_suite(save_csv(tmp_path / "answers.csv", full_rows), cwd=tmp_path)
    assert (result.status, result.report["verdict"]) == (2, "incomplete")
    assert "line 42" in result.output


def test_a_function_without_any_answer_is_not_offered(tmp_path, short_rows):
    rows = [
        row if row["function"] == "concentration" else row | dict.fromkeys(layout.ANSWER_COLUMNS, "")
        for row in short_rows
    ]
    with started(AnswerSheet(str(save_csv(tmp_path / "a.csv", rows)))) as sheet:
        assert sheet.offered == ["concentration"]


@pytest.mark.parametrize("kind", ["short_rows", "full_rows"])
def test_a_deleted_row_is_unanswered(tmp_path, request, kind):
    rows = request.getfixturevalue(kind)
    deleted = rows.pop(2)
    assert answer_to(deleted, save_csv(tmp_path / "a.csv", rows)).outcome is Outcome.UNANSWERED


def test_a_full_sheet_cannot_be_made_into_a_short_one(tmp_path, full_rows, short_rows):
    real_marker = first_of(short_rows, "concentration")["sheet"]
    for marker in ("fibercheck-1-short", "short", "fibercheck-1-short-00000000", real_marker):
        for kept in (full_rows[-CASES_A_FUNCTION:], full_rows):
            with pytest.raises(CandidateError, match=r"short sheet|marker"):
                answers_in(save_csv(tmp_path / "a.csv", [row | {"sheet": marker} for row in kept]))
    one_row = [full_rows[0] | {"sheet": str(layout.short_marker([full_rows[0]["id"]]))}]
    with pytest.raises(CandidateError, match="not the ones that it was written with"):
        answers_in(save_csv(tmp_path / "a.csv", one_row))


def test_a_short_sheet_cannot_be_made_into_a_full_one(tmp_path, short_rows):
    answers = answers_in(
        save_csv(tmp_path / "a.csv", [row | {"sheet": "fibercheck-1-full"} for row in short_rows])
    )
    assert sum(answer.outcome is Outcome.UNANSWERED for answer in answers.values()) == len(answers) - 30 > 0


def test_a_short_sheet_is_still_judged_when_a_release_chooses_other_cases(tmp_path, short_rows, monkeypatch):
    monkeypatch.setattr(selection, "short_cases", lambda function, table: table[50:56])
    assert_all_right(save_csv(tmp_path / "a.csv", short_rows), 30)


def test_a_format_1_sheet_opens_even_with_a_case_that_has_left_the_tables(tmp_path):
    # Labs keep their sheets, so this text must be read by every release.
    (tmp_path / "a.csv").write_text(
        "id,function,question,answer,lower,upper,background,sd,sheet\n"
        f"{case_id('normal_lod', ['2.5', '1.5'])},normal_lod,background=2.5 fibers/mm2  sd=1.5 fibers/mm2,"
        "7,,,2.5,1.5,fibercheck-1-full\n"
        f"{case_id('normal_lod', ['1.234567', '1'])},normal_lod,"
        "background=1.234567 fibers/mm2  sd=1 fibers/mm2,4.234567,,,1.234567,1,fibercheck-1-full\n"
    )
    answered = {
        case.call: answer.value for case, answer in answers_in(tmp_path / "a.csv").items() if answer.value
    }
    assert answered == {"normal_lod(2.5, 1.5)": 7}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"field_area": "0.00754"}, "line 2: the input field_area was 0.00785, and is now '0.00754'"),
        ({"field_area": "0.0079"}, "field_area was 0.00785"),
        ({"fields": ""}, "fields was 20, and is now missing"),
        ({"fields": "02. Mai"}, "use an xlsx question sheet"),
        ({"question": "fibers=100 fields=100"}, "no longer says fields=20"),
        ({"id": "fiber_density-0000000000"}, "not that of a question"),
        ({"id": ""}, "not those of a question"),
        ({"function": "concentration"}, "not those of a question"),
        ({"sheet": ""}, "in place of the sheet's marker"),
        ({"sheet": "fibercheck-1-full"}, "not both of a short sheet"),
        ({"sheet": "fibercheck-2-other"}, "format 2.*Upgrade"),
        ({"answer": "", "upper": "631.8"}, "goes under answer, not under upper"),
    ],
)
def test_an_edited_row_is_named(tmp_path, short_rows, change, message):
    short_rows[0] |= change
    with pytest.raises(CandidateError, match=message):
        answers_in(save_csv(tmp_path / "a.csv", short_rows))


def test_a_question_cannot_be_answered_twice(tmp_path, short_rows):
    with pytest.raises(CandidateError, match="line 32: it repeats the question of line 2"):
        answers_in(save_csv(tmp_path / "a.csv", [*short_rows, short_rows[0] | {"answer": "1"}]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it is empty"),
        ("Sample,Fibers,Fields\nA-1,10,100\n", "fibercheck audit"),
        ("id,function,answer,answer,sheet\n", "two columns are headed answer"),
        ("cdf-0,cdf,0.5,fibercheck-1-full\n", "line 1: no headings"),
        ("id,function,answer,sheet\ncdf-0,cdf,,fibercheck-1-full\n", "no answers yet"),
        ("id,function,answer,sheet\ncdf-0,cdf,0,5,fibercheck-1-full\n", "decimal comma split a cell"),
        ('"id,function,sheet";\n"cdf-0,cdf,fibercheck-1-full";0,5\n', "all in one column"),
        pytest.param("x" * 20_000_001, "20 MB at most", id="large"),
    ],
)
def test_a_file_that_cannot_be_judged_says_why(tmp_path, text, message):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(CandidateError, match=message):
        answers_in(tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("function", "entries", "outcome", "value"),
    [
        ("concentration", {"answer": "2.695E-03"}, Outcome.VALUE, 0.002695),
        ("concentration", {"answer": "37.5 %"}, Outcome.VALUE, 0.375),
        ("concentration", {"answer": "<0.003"}, Outcome.VALUE, "<0.003"),
        ("concentration", {"answer": "-"}, Outcome.VALUE, "-"),
        ("concentration", {"answer": "#DIV/0!"}, Outcome.ERROR, None),
        ("concentration", {"answer": "#ДЕЛ/0!"}, Outcome.ERROR, None),
        ("concentration", {"answer": "Error: volume"}, Outcome.ERROR, None),
        ("concentration", {"answer": "######"}, Outcome.UNANSWERED, None),
        ("niosh7400_limits", {"lower": "1", "upper": "∞"}, Outcome.VALUE, [1.0, "inf"]),
        ("niosh7400_limits", {"lower": "1", "upper": ""}, Outcome.UNANSWERED, None),
        ("niosh7400_limits", {"lower": "", "upper": "", "answer": "error"}, Outcome.ERROR, None),
        *[
            ("niosh7400_recount_rejected", {"answer": word}, Outcome.VALUE, True)
            for word in ("WAHR", "ИСТИНА", "DOĞRU", "1", "Yes")
        ],
        *[
            ("niosh7400_recount_rejected", {"answer": word}, Outcome.VALUE, False)
            for word in ("FAUX", "YANLIŞ", "0")
        ],
    ],
)
def test_what_an_entry_means(tmp_path, short_rows, function, entries, outcome, value):
    row = first_of(short_rows, function)
    row |= entries
    answer = answer_to(row, save_csv(tmp_path / "a.csv", short_rows))
    assert (answer.outcome, answer.value, type(answer.value)) == (outcome, value, type(value))


@pytest.mark.parametrize(
    ("delimiter", "mark", "encoding"),
    [
        (",", ".", "utf-8-sig"),
        (";", ",", "cp1252"),
        ("\t", ",", "utf-16"),
        (";", ".", "cp1251"),
        (",", ",", "utf-8"),
    ],
)
def test_a_sheet_is_read_as_excel_saves_it_in_any_locale(tmp_path, delimiter, mark, encoding):
    def as_displayed(text):
        try:
            value = float(text)
        except ValueError:
            return text
        return (f"{round(value, 9):.9G}" if 1e-4 <= value < 1 else f"{value:.10G}").replace(".", mark)

    rows = answered_rows(tmp_path / "q.csv", "--function=quantile,niosh7400_limits")
    saved = [{name: as_displayed(text) for name, text in row.items()} for row in rows]
    assert_all_right(save_csv(tmp_path / "a.csv", saved, delimiter, encoding), len(rows), rel=1e-6)


def test_a_decimal_comma_sheet_settles_what_1_250_means(tmp_path):
    path = write_questions(tmp_path / "q.csv", "--short", "--function=fiber_density", "--decimal-comma")
    rows = [row | {"answer": "1,250"} for row in read_csv(path, ";")]
    assert rows[0]["field_area"] == "0,00785"
    assert {answer.value for answer in answers_in(save_csv(path, rows, ";")).values()} == {1.25}
    rows[1]["answer"], rows[2]["answer"] = "0.5", "0,5"
    with pytest.raises(CandidateError, match=r"line 2: .1,250. may be 1250 or 1\.25"):
        answers_in(save_csv(path, rows, ";"))


def test_sorting_moving_columns_and_adding_notes_change_nothing(tmp_path, short_rows):
    rows = [
        {"Initials": "x"} | {f" {name.title()}": row[name] for name in reversed(row)}
        for row in short_rows[::-1]
    ]
    path = save_csv(tmp_path / "a.csv", rows)
    path.write_text(f"Validation of the LIMS\n\n{path.read_text()}\nChecked by,\n")
    assert_all_right(path, 30)


def test_a_workbook_gives_every_digit_however_few_it_displays(tmp_path):
    path = fill_xlsx(write_questions(tmp_path / "a.xlsx", "--short", "--function=osha_cv"))
    book = openpyxl.load_workbook(path)
    for cell in book["Questions"]["D"]:
        cell.number_format = "0%"
    book.save(path)
    assert_all_right(path, CASES_A_FUNCTION)
    book["Questions"]["D2"] = "=1/3"
    book.save(path)
    assert sum(answer.outcome is Outcome.UNANSWERED for answer in answers_in(path).values()) == 1


@pytest.mark.needs("soffice")
@pytest.mark.parametrize("target", ["ods", "xls", "csv:Text - txt - csv (StarCalc):59,34,76"])
def test_a_sheet_saved_again_by_libreoffice(tmp_path, target):
    path = fill_xlsx(write_questions(tmp_path / "a.xlsx", "--function=lod,niosh7400_recount_rejected"))
    assert_all_right(convert(path, target, tmp_path), openpyxl.load_workbook(path)["Questions"].max_row - 1)
