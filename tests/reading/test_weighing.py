"""The numbers choose between readings of a sheet, and never excuse a result."""

import pytest

from conformance.errors import UserError
from tests.reading.made_up import CLEAR, ROWS, UNKNOWN, said, statuses, with_results


def test_clear_headings_are_accused_though_every_row_is_ten_times_too_low(audited):
    rows = with_results("0.00142", "0.00268", "0.00080", "0.0193")
    assert statuses(audited(CLEAR, *rows)) == "DDDD"
    # A working column that is right does not take the result's place.
    working = [
        f"{row},{right}" for row, right in zip(rows, ("0.0142", "0.0268", "0.0080", "0.193"), strict=True)
    ]
    assert statuses(audited(f"{CLEAR},Xq", *working)) == "DDDD"


def test_other_rows_bear_out_an_accusation_under_unknown_headings(audited):
    assert statuses(audited(UNKNOWN, *with_results("0.0142", "0.0268", "0.0080", "0.124"))) == "aaaD"


def test_a_known_fault_in_every_row_bears_out_an_accusation(audited):
    whole_disc = with_results("0.0181", "0.0342", "0.0102", "0.247")  # 490.9 mm²
    assert statuses(audited(UNKNOWN, *whole_disc)) == "DDDD"


def test_an_unexplained_factor_under_unknown_headings_is_asked_about(audited):
    report = audited(UNKNOWN, *with_results("0.0164", "0.0311", "0.00931", "0.224"))  # 16% more
    assert (statuses(report), report["complete"]) == ("----", False)
    assert "known only from their numbers" in said(report)


def test_numbers_that_bear_nothing_out_are_refused(audited):
    with pytest.raises(UserError, match="No column was recognised"):
        audited(UNKNOWN, *with_results("0.3", "0.0011", "0.72", "0.05"))


def test_an_unused_column_that_explains_the_difference_is_named(audited):
    rows = [f"{row},2" for row in with_results("0.0283", "0.0536", "0.0161", "0.387")]
    report = audited(f"{CLEAR},Dilution", *rows)
    assert statuses(report) == "----" and '"Dilution" were a factor' in said(report)


def test_an_unknown_column_of_diameters_is_used_if_it_makes_every_result_right(audited):
    rows = [f"{row},23" for row in with_results("0.0153", "0.0289", "0.00866", "0.209")]  # 415.5 mm²
    assert statuses(audited(f"{CLEAR},Dq", *rows)) == "aaaa"


def test_a_nominal_filter_size_excuses_nothing(audited):
    whole_disc = with_results("0.0181", "0.0342", "0.0102", "0.247")
    assert (
        statuses(audited("Фильтр 25 mm", f"{CLEAR},Filter dia. (mm)", *(f"{row},25" for row in whole_disc)))
        == "DDDD"
    )


def test_a_stated_number_in_unknown_words_is_a_term_if_several_rows_show_it(audited):
    rows = with_results("0.0153", "0.0289", "0.00866", "0.209")
    report = audited("Рабочий диаметр 23 mm", CLEAR, *rows)
    assert statuses(report) == "aaaa" and report["procedure"]["filter_diameter"]["place"] == "line 1"
    report = audited("Рабочий диаметр 23 mm", CLEAR, rows[0])
    assert statuses(report) == "-" and "It would be right if" in said(report)


def test_a_term_that_clear_words_state_is_held_against_the_lab(audited):
    assert statuses(audited("Effective filter diameter: 23 mm", CLEAR, *ROWS)) == "DDDD"


def test_flows_times_blanks_and_words_for_below_are_found_by_their_numbers(audited):
    report = audited(
        "Проба,Расход,Время,Объём,Волокна,Поля,Итог",
        "X-1,3.0,300,900,27,100,0.0142",
        "X-2,2.5,300,750,42,100,0.0268",
        "X-3,5.5,200,1100,19,100,0.0080",
        "X-4,2.0,240,400,42,100,0.0503",  # 2.0 × 240 is 480
        "X-5,4.0,250,1000,3,100,ниже предела",
        "Х-0,,,,1,100,",
    )
    assert statuses(report) == "aaaDab" and "480" in said(report)


@pytest.mark.parametrize("arrangement", ["across", "forms"])
def test_unknown_labels_in_other_arrangements(audited, arrangement):
    cells = [line.split(",") for line in (UNKNOWN, *with_results("0.0142", "0.0268", "0.0080", "0.124"))]
    if arrangement == "across":
        lines = [",".join(column) for column in zip(*cells, strict=True)]
    else:
        lines = [f"{label}:,{cell}" for row in cells[1:] for label, cell in zip(cells[0], row, strict=True)]
    assert statuses(audited(*lines)) == "aaaD"
