"""Lines without a count, between the samples or after them."""

import pytest

from tests.reading.made_up import statuses

HEADINGS = "Sample,Volume (L),Fibers,Fields,f/cc"
ROWS = ["X-1,400,40,100,0.049", "X-2,400,20,100,0.025", "X-3,400,60,100,0.074"]


def claims(report):
    return [claim["status"] for claim in report["claims"]]


@pytest.mark.parametrize("last", ["FIELD BLANK", "L-04 Field blank", '"Field blank, not deducted"'])
def test_a_second_line_says_that_its_row_is_a_blank(audited, last):
    lines = [line for row in ROWS for line in (row, "Boiler room")]
    assert statuses(audited(HEADINGS, *lines, "X-4,,0,100,", last)) == "aaab"


def test_second_lines_name_the_workers_of_a_table_of_twas(audited):
    report = audited(
        "Sample,Minutes,Volume (L),Fibers,Fields,f/cc",
        *("X-1,200,400,40,100,0.049", "Operative A: stripping"),
        *("X-2,200,400,20,100,0.025", "Operative A: bagging"),
        *("X-3,200,400,60,100,0.074", "Operative B: stripping"),
        *("Person,8-hr TWA (f/cc)", "Operative A,0.031", "Operative B,0.074"),
    )
    assert claims(report) == ["agrees", "disagrees"]


def test_a_title_dates_the_rows_below_it_so_each_day_has_its_own_blank(audited):
    first = ['"June 3, 2025"', "X-1,400,40,100,0.044", "Field blank 1,,4,100,"]
    second = ['"June 4, 2025"', "X-2,400,40,100,0.049", "Field blank 2,,0,100,"]
    assert statuses(audited(HEADINGS, *first, *second)) == "abab"


def test_titles_name_the_samples_where_no_column_does(audited):
    report = audited(
        "Volume (L),Fibers,Fields,f/cc",
        *("77-1 NORTH BARRIER", "400,40,100,0.049"),
        *("77-2 DECON", "400,20,100,0.052"),
        *("77-3 FIELD BLANK", "--,0,100,--"),
    )
    assert (statuses(report), [row["sample"] for row in report["rows"]]) == ("aDb", ["77-1", "77-2", "77-3"])


@pytest.mark.parametrize(
    "lines",
    [
        ["Stage 4 is complete.", "Temperature,14 °C,Pressure,1008 mbar"],
        ["Sample,Original (f/mm²),Recount (f/mm²),Outcome", "X-1,51.0,48.2,Accept"],
        ["PEL = 0.1 f/cc as an 8-hr TWA (29 CFR 1926.1101)."],
    ],
)
def test_what_follows_the_table_is_neither_a_sample_nor_an_open_result(audited, lines):
    report = audited(HEADINGS, *ROWS, *lines)
    assert (statuses(report), report["complete"]) == ("aaa", True)


@pytest.mark.parametrize(
    ("sentence", "status"),
    [
        ("All control samples were below 0.01 f/cc.", "agrees"),
        ("All static samples were below 0.01 f/cc.", "agrees"),
        ("All personal samples were below 0.01 f/cc.", "disagrees"),
        ("All samples were below 0.01 f/cc.", "disagrees"),
        ("X-2 was worn. All other results were below 0.01 f/cc.", "agrees"),
        ("All other results were below 0.01 f/cc.", "not_checked"),
        ("All samples taken on the roof were below 0.01 f/cc.", "not_checked"),
        ("All samples taken on the roof were below 0.1 f/cc.", "agrees"),
    ],
)
def test_a_verdict_is_on_the_kind_of_sample_that_it_names(audited, sentence, status):
    rows = ["X-1,1200,12,100,0.005,Control", "X-2,400,40,100,0.049,Personal"]
    assert claims(audited(f"{HEADINGS},Type", *rows, sentence)) == [status]


def test_a_verdict_on_all_results_says_nothing_of_a_void_sample(audited):
    report = audited(HEADINGS, *ROWS, "X-4,400,,,Overloaded", "No result exceeded 0.1 f/cc.")
    assert (claims(report), report["complete"]) == (["agrees"], True)


def test_a_table_with_hours_of_its_own_gives_exposures_and_not_the_samples_results(audited):
    report = audited(
        "Muestra,Tiempo (min),Volumen (l),Fibras,Campos,Fibras/cm³",
        *("X-1,200,400,40,100,0.049", "X-2,200,400,20,100,0.025", "X-3,200,400,60,100,0.074"),
        "Trabajador,Muestra,Exposición (h/día),ED (fibras/cm³)",
        *("T1,X-1,4,0.025", "T2,X-2,6,0.018", "T3,X-3,2,0.074"),
    )
    assert (statuses(report), claims(report)) == ("aaa", ["agrees", "agrees", "disagrees"])


def test_two_tables_are_joined_by_the_cassettes_number(audited):
    sampling = ["Sample,Cowl,Volume (L)", "A1,K74,400", "A2,K70,800"]
    counts = ["Cowl,Fibers,Fields,f/cc", "K70,40,100,0.049", "K74,40,100,0.049"]
    assert statuses(audited(*sampling, *counts)) == "Da"


def test_one_flag_serves_a_density_that_is_printed_as_its_limit(audited):
    headings = "Sample,Volume (L),Fibers,Fields,f/mm2,Qualifier,f/cc"
    assert statuses(audited(headings, "X-1,400,40,100,51.0,,0.049", "X-2,1215,2,100,7.0,<,0.0022")) == "aa"
