"""Printed averages, verdicts and limits. With this area, n fibers in 100 fields and V litres are n/(2·V)."""

import pytest

AREAS = "--field-area=0.0077"
SHIFT = "Sample,Worker,Minutes,Volume (L),Fibers,Fields,Fibers/cc"
# 0.200 for 100 minutes and 0.050 for 300: Σ(C·T) is 35.
FIRST, SECOND = "A,W1,100,200,80,100,0.200", "B,W1,300,600,60,100,0.050"


@pytest.fixture
def audit(audit):
    return lambda sheet, *options: audit(sheet, AREAS, *options)


@pytest.mark.parametrize(
    ("printed", "fault"),
    [
        ("0.125", "twa-plain-mean"),
        ("0.0875", "twa-over-sampled-time"),
        ("4.38", "twa-hours-divisor"),
        ("0.00122", "twa-hours-over-480"),
        ("0.250", "twa-results-summed"),
        ("0.0417", "twa-last-sample-left-out"),
        ("0.0740", None),
        ("<0.01", None),
    ],
)
def test_a_wrong_twa_is_named_in_a_column_and_on_a_line(audit, printed, fault):
    column = audit(f"{SHIFT},8-hr TWA\n{FIRST},\n{SECOND},{printed}\n")
    assert (column.status, column.statuses, column.faults(1)) == (
        1,
        ["agrees", "disagrees"],
        {fault} - {None},
    )
    line = audit(f"{SHIFT}\n{FIRST}\n{SECOND}\n8-hour TWA:,{printed}\n")
    assert (line.status, line.statuses, line.report["verdict"]) == (1, ["agrees"] * 2, "disagrees")
    assert {each["fault"] for each in line.report["findings"]} - {None} == {fault} - {None}


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("TWA", "0.073", ""),
        ("TWA", "0.0729", "0.0729"),
        ("TWA", "0.042", "0.031"),  # each sample's share
        ("TWA", "0.042", "0.073"),  # the sum so far
        ("TWA", "", "<0.1"),
        ("TWA over sampled time", "0.088", ""),
    ],
)
@pytest.mark.parametrize("worker", ["W1", ""])
def test_a_right_twa_agrees_however_the_column_is_filled(audit, heading, first, second, worker):
    if not worker and (first, second) == ("0.042", "0.073"):
        worker = "W2"  # with no name, nothing shows that a sum runs on
    result = audit(f"{SHIFT},{heading}\n{FIRST},{first}\n{SECOND},{second}\n".replace("W1", worker))
    assert (result.status, result.report["headline"]) == (0, "All 2 checked rows agree.")


def test_a_twa_over_the_sampled_time_is_right_only_where_the_sheet_says_so(audit):
    table = f"{SHIFT}\n{FIRST}\n{SECOND}\n"
    assert audit(f"{table}TWA over the sampled time:,0.088\n").status == 0
    assert audit(f"{table}TWA over the sampled time:,0.073\n").status == 1


@pytest.mark.parametrize(("printed", "status"), [("0.0417", 0), ("0.0435", 0), ("0.0453", 0), ("0.0490", 1)])
def test_a_result_below_the_lod_may_enter_a_twa_as_zero_half_or_the_lod(audit, printed, status):
    # The LOD of 7 fibers/mm² in 465 L is 0.0058.
    assert audit(f"{SHIFT},TWA\n{FIRST},{printed}\nB,W1,300,465,1,100,<0.0058,\n").status == status


def test_each_workers_line_is_held_against_that_workers_samples(audit):
    result = audit(f"{SHIFT}\n{FIRST}\n{SECOND}\nTWA:,0.073\nC,W2,240,480,48,100,0.050\nTWA:,0.050\n")
    assert [each["status"] for each in result.report["claims"]] == ["agrees", "disagrees"]


def test_a_twa_that_cannot_be_recomputed_is_counted_and_accuses_nobody(audit):
    result = audit(
        "Sample,Volume (L),Fibers,Fields,Fibers/cc\nA,200,80,100,0.200\nB,600,60,100,0.050\nTWA:,0.07\n"
    )
    assert (result.status, result.report["unchecked_claims"]) == (0, 1)
    assert result.report["headline"] == "Incomplete: 1 printed TWA was not checked. The 2 checked rows agree."


@pytest.mark.parametrize(("printed", "status"), [("0.090", 0), ("0.0042", 1)])
def test_a_lost_sample_can_only_raise_a_twa(audit, printed, status):
    assert audit(f"{SHIFT},TWA\n{FIRST},{printed}\nB,W1,300,600,Overload,,,\n").status == status


def test_a_pass_for_a_shift_with_a_lost_sample_is_not_confirmed(audit):
    report = audit(f"{SHIFT}\n{FIRST}\nB,W1,300,600,Overload,,\nTWA:,0.042,Pass\n").report
    assert [each["status"] for each in report["claims"]] == ["agrees", "not_checked"]


def test_the_uk_limit_is_over_the_worst_four_hours(audit):
    (average,) = audit(f"{SHIFT}\n{FIRST}\n{SECOND}\n", "--limit=uk").report["twa"]
    assert (average["twa"], average["averaging_minutes"]) == (pytest.approx((20 + 0.05 * 140) / 240), 240)


def test_a_short_term_sample_beside_a_full_shift_is_not_counted_twice(audit):
    rows = "A,W1,480,960,96,100,0.050,Personal\nX,W1,30,60,60,100,0.500,Excursion\n"
    result = audit(f"{SHIFT},Type\n{rows}TWA:,0.050\n")
    assert (result.status, result.report["twa"][0]["twa"]) == (0, pytest.approx(0.05))
    assert (result.column("limit"), result.column("plain_decision")) == ([0.1, 1.0], ["below", "below"])


def clearance(title, counts, verdicts="", footer=""):
    """In 2,500 L, 50 fibers are 0.010 fibers/cc."""
    words = [*verdicts.split(), *[""] * len(counts)]
    rows = "".join(f"C{i},2500,{n},100,{n / 5000:.4f},{words[i]}\n" for i, n in enumerate(counts))
    return f"{title}\nSample,Volume (L),Fibers,Fields,Fibers/cc,Pass/Fail\n{rows}{footer}\n"


@pytest.mark.parametrize(
    ("limit", "counts", "clears"),
    [
        ("ahera", [20, 20, 20, 20, 50], True),
        ("ahera", [20, 20, 20, 20, 51], False),
        ("ahera", [20, 20, 20, 20], None),
        ("nsw", [20, 50], False),
        ("uk-clearance", [20, 20, 20, 20, 60], None),
        ("uk-clearance", [20, 20, 20, 20, 80], False),
    ],
)
def test_a_set_gets_one_decision_by_its_limits_rules(audit, limit, counts, clears):
    result = audit(clearance("Air test", counts), f"--limit={limit}")
    assert (result.status, [each["clears"] for each in result.report["clearance"]]) == (0, [clears])


@pytest.mark.parametrize(
    ("limit", "counts", "verdict", "status"),
    [
        ("0.01", [20, 30], "PASS", 0),
        ("0.01", [20, 30], "FAIL", 1),
        ("0.01", [20, 60], "PASS", 1),
        ("0.01", [20, 60], "FAIL", 0),
        ("ahera", [20, 30], "PASS", 1),
        ("ahera", [20, 30], "FAIL", 0),
        ("uk-clearance", [20, 20, 20, 20, 60], "PASS", 0),
        ("uk-clearance", [20, 20, 20, 20, 80], "PASS", 1),
    ],
)
def test_a_sets_printed_verdict(audit, limit, counts, verdict, status):
    result = audit(
        clearance("Clearance test", counts, footer=f"Clearance result: {verdict}"), f"--limit={limit}"
    )
    assert (result.status, len(result.report["claims"])) == (status, 1)


@pytest.mark.parametrize(
    ("verdicts", "statuses"),
    [
        ("Pass Fail", ["agrees", "agrees"]),
        ("Fail Fail", ["agrees", "agrees"]),  # the set's verdict, beside each sample
        ("Fail Pass", ["disagrees", "disagrees"]),
    ],
)
def test_verdicts_in_a_column(audit, verdicts, statuses):
    assert audit(clearance("Clearance level: 0.01 f/cc", [20, 60], verdicts)).statuses == statuses


def test_a_clearance_with_no_known_limit_is_not_decided(audit):
    result = audit(clearance("Final clearance air test", [20, 60], "Pass Pass"))
    assert (result.status, result.column("decision"), result.column("limit")) == (0, [None] * 2, [None] * 2)
    assert result.report["unchecked_claims"] == 2 and "All" not in result.report["headline"]


def test_a_fail_is_not_refuted_by_a_limit_that_is_only_assumed(audit):
    result = audit(clearance("Air test", [60], "Fail"))
    assert (result.status, result.report["unchecked_claims"]) == (0, 1)


@pytest.mark.parametrize(("fibers", "status"), [(52, 0), (70, 1)])
def test_rounding_excuses_a_pass_only_at_two_figures(audit, fibers, status):
    sheet = (
        f"Limit: 0.01 f/cc\nSample,Volume (L),Fibers,Fields,f/cc,Pass/Fail\nC,2500,{fibers},100,0.01,Pass\n"
    )
    assert audit(sheet).status == status


def test_an_lod_that_rounds_to_the_limit_shows_compliance(audit):
    # 20 fibers in 200 fields and 480 L are 0.0104 here, which is printed as 0.010.
    sheet = (
        "Clearance test to HSG248\nSample,Volume (L),Fibres,Fields,f/ml,Pass/Fail\nC,480,9,200,<0.010,Pass\n"
    )
    report = audit(sheet).report
    assert (report["headline"], report["clearance"][0]["clears"]) == ("The 1 checked row agrees.", True)


def test_one_workers_days_are_told_apart_by_their_averages(audit):
    days = f"{FIRST},0.073\n{SECOND},\nC,W1,240,480,48,100,0.050,{{}}\nD,W1,240,480,48,100,0.050,\n"
    assert [audit(f"{SHIFT},TWA\n{days.format(each)}").status for each in ("0.050", "0.025")] == [0, 1]


def test_a_pass_on_too_little_air_is_not_confirmed(audit):
    sheet = (
        "Clearance level: 0.01 f/cc\nSample,Volume (L),Fibers,Fields,f/cc,Pass/Fail\nC,90,1,100,<0.030,Pass\n"
    )
    report = audit(sheet).report
    assert (report["unchecked_claims"], report["clearance"][0]["clears"]) == (1, None)


@pytest.mark.parametrize(
    ("first", "second", "statuses"),
    [
        ("Yes", "No", ["agrees", "agrees"]),
        ("No", "No", ["agrees", "agrees"]),  # the shift's TWA is 0.073
        ("Yes", "Yes", ["agrees", "disagrees"]),
    ],
)
def test_exceeds_may_be_said_of_the_sample_or_of_its_shift(audit, first, second, statuses):
    assert audit(f"{SHIFT},Exceeds PEL?\n{FIRST},{first}\n{SECOND},{second}\n").statuses == statuses


def test_a_verdict_on_a_twa_line(audit):
    sheet = f"Exposure limit: 0.05 f/cc\n{SHIFT}\n{FIRST}\n{SECOND}\nTWA:,0.073,{{}}\n"
    assert [audit(sheet.format(word)).status for word in ("Fail", "Pass")] == [0, 1]


def test_the_eu_limit_goes_by_the_day_of_sampling(audit):
    rows = "A,2029-12-20,1000,10,100,0.0050\nB,2029-12-21,1000,10,100,0.0050\n"
    result = audit(f"Sample,Date,Volume (L),Fibers,Fields,f/cc\n{rows}", "--limit=eu")
    assert (result.column("limit"), result.column("plain_decision")) == ([0.01, 0.002], ["below", "above"])


@pytest.mark.parametrize(
    ("row", "status", "code"),
    [
        ("900,<5.5,100,<0.003", "agrees", None),
        ("900,<5.5,,<0.003", "agrees", None),
        ("900,ND,100,<0.003", "agrees", None),
        ("900,<10,100,<0.006", "agrees", None),
        ("900,<10,100,<0.003", "disagrees", "lod"),
        ("900,<5.5,100,<0.030", "disagrees", "lod"),
        ("900,<5.5,100,0.003", "disagrees", "lost-less-than"),
        ("900,<5.5,100,0.030", "disagrees", "below-lod"),
        ("900,<5.5,100,<0.00", "disagrees", "less-than-zero"),
    ],
)
def test_a_count_that_is_only_less_than(audit, row, status, code):
    result = audit(f"Sample,Volume (L),Fibers,Fields,f/cc\nL,{row}\n")
    assert result.statuses == [status] and (code is None or code in result.codes())
    assert result.row()["concentration"] is None


@pytest.mark.parametrize(
    ("limit", "status", "code"), [(0.1, 0, "less-than-exceeded"), (0.01, 1, "less-than-crosses-limit")]
)
def test_a_less_than_that_the_result_exceeds(audit, limit, status, code):
    result = audit("Sample,Volume (L),Fibers,Fields,f/cc\nC,190,5,100,<0.01\n", f"--limit={limit}")
    assert result.status == status and code in result.codes()


LIMITS = "Sample,Volume (L),Fibers,Fields,f/cc,LCL,UCL\n"


@pytest.mark.parametrize(
    ("rows", "faults"),
    [
        ("A,500,100,100,0.100,0.051,0.213", {"upper-percent-as-factor"}),
        ("A,500,10,100,0.0100,0.0051,0.0313", {"limits-as-fixed-percentages"}),
        (
            "A,500,20,100,0.0200,0.0150,0.0250\nB,500,80,100,0.0800,0.0600,0.1000",
            {"limits-as-fixed-percentages"},
        ),
    ],
)
def test_limits_made_from_percentages_are_named(audit, rows, faults):
    result = audit(f"{LIMITS}{rows}\n")
    assert (result.status, result.faults()) == (1, faults)


@pytest.mark.parametrize(
    ("method", "row", "status", "code"),
    [
        ("niosh7400_issue3", "50,100,0.0500,0.0293,0.0848", 0, "other-limits"),
        ("niosh7400_issue3", "50,100,0.0500,0.0293,0.0900", 0, "limits-not-checked"),
        ("niosh7400_issue3", "50,100,0.0500,0.0400,0.0848", 1, "limits"),
        ("niosh7400", "50,100,0.0500,0.0293,0.0848", 1, "limits"),
        ("hsg248", "50,100,0.0500,0.0297,0.0848", 0, "other-limits"),
        ("hsg248", "10,100,0.0100,0.00481,0.0213", 0, "other-limits"),
        ("hsg248", "50,100,0.0500,0.0400,0.0600", 0, "limits-not-checked"),
        ("hsg248", "50,100,0.0500,0.0030,0.0085", 1, "limits"),
    ],
)
def test_a_standards_other_limits_are_accepted_and_accuse_only_where_confirmed(
    audit, method, row, status, code
):
    result = audit(f"{LIMITS}A,500,{row}\n", f"--method={method}")
    assert result.status == status and code in result.codes()


@pytest.mark.parametrize(
    ("total", "printed", "status"), [(30, "0.150", "agrees"), (20, "0.100", "disagrees")]
)
def test_a_count_sheets_total_is_checked(audit, total, printed, status):
    fields = ",".join(f"Field {number}" for number in range(1, 21))
    result = audit(f"Sample,Volume (L),{fields},Total fibers,f/cc\nA,500,{'1,2,' * 10}{total},{printed}\n")
    assert (result.statuses, result.row()["fibers"]) == ([status], 30)
