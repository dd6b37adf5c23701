"""The numbers choose between readings of a sheet, and never excuse a result.

Every result here is fibers/fields × 385/(0.00785 × 1000 × litres), unless a test says otherwise.
"""

import pytest

from conformance.api import audit
from conformance.errors import UserError
from conformance.reading import file
from tests.reading.conftest import workbook
from tests.reading.test_reports import statuses

ROWS = ["X-1,900,26,100,0.0142", "X-2,750,41,100,0.0268", "X-3,1100,18,100,0.0080", "X-4,400,101,64,0.193"]
CLEAR, UNKNOWN = "Sample,Volume (L),Fibers,Fields,Fibers/cc", "Проба,Объём,Волокна,Поля,Итог"


@pytest.fixture
def audited(tmp_path):
    def run(*lines, name="sheet.csv"):
        (tmp_path / name).write_text("\n".join(lines), encoding="utf-8")
        return audit(tmp_path / name)

    return run


def with_results(*results, rows=ROWS):
    return [f"{row.rpartition(',')[0]},{result}" for row, result in zip(rows, results, strict=False)]


def said(report):
    return " ".join(each["message"] for part in (report, *report["rows"]) for each in part["findings"])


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


def test_a_column_picks_among_the_areas_that_are_stated(audited):
    microscopes = ["Microscope,Graticule area (mm²)", "M1,0.00785", "M2,0.00817"]
    rows = [
        f"{row},{scope}"
        for row, scope in zip(with_results("0.0142", "0.0258", "0.0080"), ("M1", "M2", "M2"), strict=True)
    ]
    assert statuses(audited(f"{CLEAR},Scope", *rows, *microscopes)) == "aaD"


def test_a_print_file(audited):
    report = audited(
        "AIRBORNE FIBERS   NIOSH 7400",
        "SAMPLE  PLACE          CASS VOLUME FIBERS FLDS    CONC",
        "                         MM LITERS                F/CC",
        "------------------------------------------------------",
        "X-1     NORTH STAIR      25    900   26.0  100  0.0142",
        "X-2     HALL             37    750   41.0  100  0.0595",
        "X-3     PLANT ROOM 2     37   1100   18.0  100  0.0080",
        "EFFECTIVE FILTER AREA: 25 MM = 385 MM2, 37 MM = 855 MM2.",
        name="print.txt",
    )
    assert statuses(report) == "aaD"


def test_a_report_tab_takes_the_terms_and_the_blanks_of_its_data_tab(tmp_path):
    data = "Graticule area (mm²),0.00817\nSample,Volume (L),Fibers,Fields\n"
    data += "X-1,900,27,100\nX-2,750,42,100\nField blank,,1,100"
    workbook(data, f"{CLEAR}\nX-1,900,27,100,0.0136\nX-2,750,42,100,0.0268").save(tmp_path / "job.xlsx")
    report = audit(tmp_path / "job.xlsx")
    assert statuses(report) == "baD" and report["rows"][2]["sheet"] == "Part 2"


def test_a_table_of_workers_in_unknown_words_is_checked_by_its_numbers(audited):
    samples = [
        "1/1,Aaa,200,400,40,100,0.0490",
        "1/2,Aaa,100,200,40,100,0.0981",
        "1/3,Bbb,240,480,30,100,0.0307",
    ]
    samples += ["1/4,Ccc,120,240,50,100,0.102"]
    headings = "Nr,Stanowisko,Czas [min],Objętość [l],Włókna,Pola,Stężenie [wł/cm³]"
    report = audited(
        headings,
        *samples,
        "Stanowisko,Cw [wł/cm³],Krotność",
        "Aaa,0.041,0.41",
        "Bbb,0.015,0.15",
        "Ccc,0.102,1.02",
    )
    assert [claim["status"] for claim in report["claims"]] == ["agrees", "agrees", "disagrees"]


def test_a_twa_over_the_time_of_exposure(audited):
    samples = ["Sample,Worker,Minutes,Volume (L),Fibers,Fields,f/cc", "1,T1,100,200,40,100,0.0981"]
    report = audited(*samples, "Worker,Exposure time (min),8-hr TWA", "T1,240,0.049")
    assert [claim["status"] for claim in report["claims"]] == ["agrees"]


def test_a_legend_says_which_samples_a_clearance_verdict_is_about(audited):
    rows = ["1,W,200,40,100,0.0981", "2,AC,2400,11,100,0.0022"]
    legend, verdict = "W worker; AC air clearance", "Air clearance: acceptable (below 0.01 f/cc)"
    report = audited("Sample,Type,Volume (L),Fibers,Fields,f/cc", *rows, legend, verdict)
    assert [claim["status"] for claim in report["claims"]] == ["agrees"]


def test_only_the_air_test_among_the_stages_is_a_verdict_on_the_samples(audited):
    stages = ["Stage 1 outcome (09:10),PASSED", "Stage 3 outcome (13:05): PASSED."]
    report = audited("HSG248 clearance", stages[0], CLEAR, ROWS[1], stages[1])
    assert [(claim["line"], claim["status"]) for claim in report["claims"]] == [(5, "disagrees")]


def test_a_verdict_after_the_last_form_is_about_them_all(audited):
    form = "Sample {0},{1}\nVolume: {2} L,Fibres counted: {3},Fields counted: 100,Result: {4} f/ml"
    forms = [form.format("W.1", "Hall", 750, 41, "0.027"), form.format("W.2", "Stair", 1100, 18, "0.008")]
    report = audited("Clearance air test to HSG248", *forms, "Outcome: PASS")
    assert [row["sample"] for row in report["rows"]] == ["W.1", "W.2"]
    assert [claim["status"] for claim in report["claims"]] == ["disagrees"]


def test_an_error_of_ours_on_one_worksheet_leaves_the_others(tmp_path, monkeypatch):
    def failing(sheet, wanted, real=file.tables_of):
        return real(sheet, wanted) if sheet.name == "Part 2" else 1 / 0

    monkeypatch.setattr(file, "tables_of", failing)
    monkeypatch.delenv("FIBERCHECK_TRACEBACK")
    workbook(*[f"{CLEAR}\n{ROWS[0]}"] * 2).save(tmp_path / "job.xlsx")
    report = audit(tmp_path / "job.xlsx")
    assert (statuses(report), report["complete"]) == ("a", False)
    assert [each["code"] for each in report["findings"]] == ["our-error"]
