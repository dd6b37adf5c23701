"""Other tables, other worksheets and the lines around the samples."""

import pytest

from conformance.api import audit
from conformance.reading import file
from tests.reading.conftest import workbook
from tests.reading.made_up import CLEAR, ROWS, UNKNOWN, said, statuses, with_results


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


def test_counts_and_results_on_two_worksheets_in_unknown_words(tmp_path):
    cells = [row.split(",") for row in (UNKNOWN, *with_results("0.0142", "0.0268", "0.0080", "0.124"))]
    results, counts = ("\n".join(",".join(row[part]) for row in cells) for part in (slice(0, 5, 4), slice(4)))
    workbook(results, counts).save(tmp_path / "job.xlsx")
    report = audit(tmp_path / "job.xlsx")
    assert (statuses(report), report["complete"]) == ("aaaD", True)


def test_a_certificate_in_unknown_words_gives_the_clients_results(tmp_path):
    working = "\n".join([CLEAR, *ROWS])
    shown = "\n".join(
        ["Проба,Место,Итог (вол/cm³)", "X-1,а,0.0142", "X-2,б,0.0268", "X-3,в,0.0080", "X-4,г,0.0193"]
    )
    workbook(shown, working).save(tmp_path / "job.xlsx")
    assert statuses(audit(tmp_path / "job.xlsx")) == "aaaD"


@pytest.mark.parametrize(("last", "is_complete"), [("плохо", True), ("хорошо", False)])
def test_unknown_verdicts_at_odds_with_the_limit_are_not_passed_over(audited, last, is_complete):
    rows = [f"{row},{word}" for row, word in zip(ROWS, ("хорошо", "хорошо", "хорошо", last), strict=True)]
    assert audited(f"{UNKNOWN},Оценка", *rows, "Предел 0.1 вол/cm³")["complete"] is is_complete


@pytest.mark.parametrize("result", ["0.0142 ± 0.004", "0.0142a", "0.0142 (1)", "0.0142 J"])
def test_a_result_may_have_its_uncertainty_or_a_footnotes_mark(audited, result):
    assert statuses(audited(CLEAR, *with_results(result, "0.0286a"))) == "aD"


@pytest.mark.parametrize(("mean", "status"), [("0.0605", "agrees"), ("0.048", "not_checked")])
def test_a_printed_mean(audited, mean, status):
    report = audited(CLEAR, *ROWS, f"Arithmetic mean {mean} f/cc")
    assert [(claim["kind"], claim["status"]) for claim in report["claims"]] == [("mean", status)]


@pytest.mark.parametrize(("twa", "status"), [("0.041", "agrees"), ("0.020", "disagrees")])
def test_a_twa_is_held_to_the_hours_in_its_heading(audited, twa, status):
    samples = [
        "Sample,Badge,Minutes,Volume (L),Fibers,Fields,f/cc",
        *(f"P-{n},E-7,50,200,40,100,0.098" for n in (1, 2)),
    ]
    report = audited("HSG248", *samples, "Badge,Filters,4-hour TWA (f/ml)", f"E-7,P-1 P-2,{twa}")
    assert [(claim["worker"], claim["status"]) for claim in report["claims"]] == [("E-7", status)]


def test_a_box_that_is_not_ticked_states_nothing(audited):
    report = audited("HSG248", "☐ Clearance ☒ Reassurance ☐ Personal", CLEAR, *ROWS)
    assert (statuses(report), report["clearance"]) == ("aaaa", [])


def test_a_work_area_and_a_cassettes_size_are_no_filter_area(audited):
    assert (
        statuses(audited("We inspected the work area and took samples on 25 mm cassettes.", CLEAR, *ROWS))
        == "aaaa"
    )


def test_a_form_with_no_count_lends_nothing_to_the_next(audited):
    void = ["Sample:,A-2", "Volume (L):,500"]
    form = ["Sample:,{0}", "Volume (L):,900", "Fibers:,26", "Fields:,100", "f/cc:,0.0142"]
    first, last = ([line.format(name) for line in form] for name in ("A-1", "A-3"))
    report = audited(*first, *void, *last)
    assert [(row["sample"], row["status"]) for row in report["rows"]] == [
        ("A-1", "agrees"),
        ("A-2", "not_checked"),
        ("A-3", "agrees"),
    ]


def test_a_wrong_less_than_in_the_calculated_column_alone(audited):
    report = audited(
        "Sample,Volume (L),Fibers,Fields,Calculated f/cc,Reported f/cc", "X-1,900,26,100,<0.003,"
    )
    assert statuses(report) == "D" and "It should read 0.014" in said(report)


def test_a_clearance_letter_gives_its_limit_in_any_words(audited):
    rule = "The area is released when each sample is less than or equal to 0.010 fibers per cubic centimeter."
    report = audited("Final clearance", rule, f"{CLEAR},Status", *(f"{row},PASS" for row in ROWS[1:3]))
    assert statuses(report) == "Da"


def test_a_front_sheet_is_no_gap_but_a_worksheet_of_results_is(tmp_path):
    samples = "\n".join([CLEAR, *ROWS])
    workbook("Report,PM-4476\nDate,02/12/2025\nControl limit (f/ml),0.1", samples).save(
        tmp_path / "front.xlsx"
    )
    workbook("Room,Result (f/cc)\nHall,0.2\nStair,0.03", samples).save(tmp_path / "more.xlsx")
    assert [audit(tmp_path / name)["complete"] for name in ("front.xlsx", "more.xlsx")] == [True, False]


def test_a_limit_by_the_labs_own_formula_is_not_accused_and_not_passed(audited):
    lines = [
        '"HSG248, filter diameter 22.4 mm, graticule diameter 99 µm"',
        "Sample,Volume (L),Fields,Fibres,Limit of quant. (f/ml),Result (f/ml)",
        "X-1,320,200,11,0.015,<0.015",
    ]
    assert statuses(audited(*lines)) == "D"
    report = audited(*lines, "Limit of quantification = 96000 / (volume x fields) x 0.01.")
    assert (report["rows"][0]["status"], report["complete"]) == ("not_checked", False)


def test_a_net_count_is_not_taken_for_a_density(audited):
    rows = ["X-1,420,44,100,42,0.0490", "X-2,410,26.5,100,24.5,0.0293", "X-3,380,18,100,16,0.0207"]
    headings = "Código,Volumen (L),N° fibras,N° campos,Qqq,Concentración (f/cc)"
    assert statuses(audited(headings, *rows, "Blanco,,2,100,,")) == "aaab"


def test_a_term_above_an_empty_line_is_not_joined_to_the_headings(audited):
    above = ["Method,NIOSH 7400; filter area 385 mm2", "", "Sample ID,Worker,Volume (L),Fibres,Fields,f/cc"]
    assert statuses(audited(*above, "X-1,E-114,400,40,100,0.049")) == "a"


def test_a_row_that_may_be_a_blank_is_asked_about(audited):
    report = audited("Sample,Volume (L),Fibers,Fields,f/cc", "X-1,400,40,100,0.044", "X-2,,4,100,")
    assert report["rows"][0]["status"] == "not_checked"
    assert "if X-2 (line 3) counted among the field blanks" in report["rows"][0]["findings"][0]["message"]


def test_a_figure_in_a_later_sentence_is_not_a_twa(audited):
    lines = ["Sample,Minutes,Volume (L),Fibers,Fields,f/cc", "X-1,200,400,40,100,0.049"]
    assert audited(*lines, "TWAs are over the whole shift. The analyst's factor is 0.30.")["claims"] == []


def test_a_line_of_units_under_the_headings(audited):
    lines = ["Sample,Flow (L/min),Volume (L),Fibers,Fields,f/cc", ",-,L,,-,-", "X-1,2,400,40,100,0.049"]
    assert statuses(audited(*lines)) == "a"


def test_no_twa_or_verdict_is_accused_on_a_row_in_doubt(audited):
    rows = ["X-1,480,400,84,100,0.098,Pass", "X-2,,,4,100,,"]
    report = audited("Sample,Minutes,Volume (L),Fibers,Fields,f/cc,Status", *rows, "8-hr TWA: 0.098 f/cc")
    assert (report["rows"][0]["status"], report["claims"][0]["status"]) == ("not_checked", "not_checked")
    assert report["verdict"] != "disagrees"


def test_two_blanks_above_the_table_are_pooled_if_the_results_bear_that_out(audited):
    blanks = ["First blank (fibers/100 fields),1", "Second blank (fibers/100 fields),3", ""]
    rows = ["X1,480,22,100,25.5", "X2,480,40,100,48.4"]
    assert statuses(audited(*blanks, "ID,Liters,Fibers,Fields,f/mm2", *rows)) == "aa"


@pytest.mark.parametrize("heading", ["Dose (f/cc·min)", "Value used in TWA"])
def test_the_working_of_a_twa_is_not_accused(audited, heading):
    report = audited(f"ID,Minutes,Liters,Fibers,Fields,f/cc,{heading}", "X1,200,400,40,100,0.049,9.8")
    assert statuses(report) == "a"
